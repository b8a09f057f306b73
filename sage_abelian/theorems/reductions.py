"""Abelian codes that are made of smaller ones: over a subfield, or as copies, or as a product.

The tests look at the nonzeros alone. They do not depend on the group's axes, except that a product
in which neither factor is cyclic is found only along them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain
from math import prod

import numpy as np

from .. import _sage
from .._sage import Element, FiniteField
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.defining_set import DefiningSet
from ..bernal_simon.ideal import Ideal
from ..distance.engine import Engine
from ..distance.leads import Formula
from ..fields.roots import embedding
from ..fields.symbols import element, label
from ..groups.group import cycle_minima
from . import formulas, subgroups
from .abelian_weights import agreeing_points
from .subgroups import Frame

_LONGEST_HIDDEN = 2**13  # of a code in which a product is sought off the axes


def _cyclic_splits(zeros: DefiningSet) -> Iterator[tuple[Frame, Frame]]:
    """The splits into a cyclic subgroup and a complement, on which the code could be a product."""
    group, nonzeros = zeros.group, zeros.group.exponents(np.flatnonzero(~zeros.mask))
    lines = subgroups.cyclic_subgroups(group)
    orders = group.element_orders(lines)
    for line, order in zip(lines[:, None], orders.tolist()):
        dimension = len(np.unique(group.pairing(nonzeros, line)))
        if dimension == order or order == group.size or len(nonzeros) % dimension:
            continue
        faithful = np.gcd(group.pairing(lines, line)[:, 0], group.period) == group.period // order
        for character in lines[faithful & (orders == order)]:
            cosets = cycle_minima(group.translation(character), order)[~zeros.mask]
            if len(np.unique(cosets)) * dimension == len(nonzeros):
                yield Frame(group, line), subgroups.annihilator(Frame(group, character[None]))


class Reductions:
    """``engine`` starts the work on a smaller ideal."""

    def __init__(self, ideal: Ideal, engine: Callable[[Ideal], Engine]) -> None:
        self._ideal, self._engine = ideal, engine
        self._zeros, self._group = ideal.standard_zeros, ideal.group

    def find(self) -> Formula | None:
        if not _sage.on_main_thread() or self._ideal.dimension in (1, self._ideal.length):
            return None
        return self._subfield() or self._copies() or self._repetition() or self._product()

    def _part(
        self, zeros: DefiningSet, field: FiniteField | None = None, embed: Element | None = None
    ) -> Engine:
        """A code on another group or over a subfield, with powers of our standard root."""
        ambient = self._ideal.ambient
        standard = ambient.roots.standard
        roots = [standard.zeta ** (self._group.period // r) for r in zeros.group.orders]
        smaller = Ambient(
            field or ambient.field, zeros.group.orders, roots, embed or standard.embed
        )
        return self._engine(Ideal(smaller, zeros))

    def _subfield(self) -> Formula | None:
        """The words are combinations of a subfield's words, and weigh at least what those do."""
        alphabet, field = self._ideal.alphabet, self._ideal.ambient.field
        for degree in range(1, alphabet.degree):
            size, mask = alphabet.p**degree, self._zeros.mask
            if alphabet.degree % degree == 0 and np.array_equal(
                mask, self._zeros.scaled(size).mask
            ):
                subfield = _sage.GF(size)
                into = embedding(subfield, field)
                embed = self._ideal.ambient.roots.standard.embed * into
                part = self._part(DefiningSet(size, self._group, mask), subfield, embed)
                labels = np.array(
                    [label(into(element(subfield, x))) for x in range(size)], np.uint16
                )
                name = f"spanning a code over the subfield GF({size})"
                return Formula(name, [part], int, lambda word: [labels[word]], True)  # noqa: B023
        return None

    def _copies(self) -> Formula | None:
        """Nonzeros that are cosets of a subgroup give one copy of a code on each of some cosets."""
        group, nonzero = self._group, ~self._zeros.mask
        periods = subgroups.sums(group, nonzero, nonzero[group.scaling(-1)]) == nonzero.sum()
        if periods.sum() == 1:
            return None
        frame = subgroups.annihilator(subgroups.frame_of(group, periods))

        def lift(word: np.ndarray) -> Iterator[np.ndarray]:
            longer = np.zeros(group.size, np.uint16)
            longer[frame.points()] = word
            yield longer

        name = f"the direct sum of {periods.sum()} copies of a code"
        return Formula(name, [self._part(frame.zeros(self._zeros))], int, lift, True)

    def _repetition(self) -> Formula | None:
        """Nonzeros in one coset of a subgroup give the words of a shorter code, repeated.

        The coset must hold a character with values in the field, which scales the repeats.
        """
        group, ideal, nonzeros = self._group, self._ideal, np.flatnonzero(~self._zeros.mask)
        constant = agreeing_points(self._zeros)
        if constant.sum() == 1:
            return None
        frame = subgroups.annihilator(subgroups.frame_of(group, constant))
        coset = group.exponents(frame.points()) + group.exponents(nonzeros[:1])
        rational = coset[group.ravel(coset * (ideal.alphabet.q - 1)) == 0]
        if not len(rational):
            return None
        mask = self._zeros.mask[group.ravel(group.exponents(frame.points()) + rational[0])]
        standard = Ambient(ideal.ambient.field, group.orders)
        scalars = standard.minimal_ideals(group.ravel(rational[:1]))[0]
        sources, times = frame.restrict(np.arange(group.size)), int(constant.sum())

        def lift(word: np.ndarray) -> Iterator[np.ndarray]:
            yield ideal.alphabet.multiply(word[sources], scalars)

        part = self._part(DefiningSet(ideal.alphabet.q, frame.group, mask))
        return Formula(f"repeating {times} times a code", [part], lambda d: times * d, lift, True)

    def _product(self) -> Formula | None:
        """A code lies in the product of its restrictions to two complements, and may fill it."""
        group, zeros = self._group, self._zeros
        hidden = _cyclic_splits(zeros) if group.size <= _LONGEST_HIDDEN else ()
        for frames in chain(subgroups.axis_splits(group), hidden):
            factors = [frame.zeros(zeros) for frame in frames]
            if prod(z.group.size - z.size for z in factors) == self._ideal.dimension:
                rows, columns = (group.exponents(frame.points()) for frame in frames)
                left, right = map(self._part, factors)
                return formulas.product(left, right, group.ravel(rows[:, None] + columns))
        return None
