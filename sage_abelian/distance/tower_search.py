"""Finding the quotient codes from which towers are built (see ``descent_planner.py``).

The fibres of each quotient are the cycles of an automorphism of prime order.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from math import log2

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..groups.group import prime_factors
from .trusted.proofs import Fibres
from .trusted.towers import Maps, above_zero, induced, quotient

GREATEST_PRIME = 31
# The number of partitions into fibres that are tried for each prime, and the number of quotients of
# one code that are kept. The three entries are for the top code, for one floor down, and for all
# lower floors.
_TRIED = 12, 4, 2
_KEPT = 7, 4, 2
_MOST_CODES = 160  # once this many quotients are known, each further code keeps only one
_GROUND_BITS = 10  # a code of no more than 2^10 words needs no quotient
_SAMPLED = 8  # the order of a permutation is first tested on about this many positions


def _of_order(images: np.ndarray, numbers: np.ndarray, p: int) -> np.ndarray:
    """Return those ``numbers`` of rows of ``images`` whose p-th power is the identity.

    Most permutations already fail on a few positions, so those are tested first.
    """
    positions = np.arange(images.shape[1])
    for tested in (positions[:: 1 + len(positions) // _SAMPLED], positions):
        powers = tested[None]
        for _ in range(p):
            core.check_budget()
            powers = images[numbers[:, None], powers]
        numbers = numbers[(powers == tested).all(axis=1)]
    return numbers


def _cycles_of_prime_order(maps: Maps, most: int) -> Iterator[tuple[int, np.ndarray]]:
    """Yield the automorphisms of prime order that move more than half of the positions.

    Only one is yielded for each partition into cycles, and at most ``most`` for each prime. Each
    comes as its index in ``maps`` and an array whose row t holds the images of the positions under
    its t-th power.
    """
    identity = maps.images[0]
    moving = np.flatnonzero(2 * (maps.images != identity).sum(axis=1) > len(identity))
    for p in [p for p in prime_factors(len(maps.images)) if p <= GREATEST_PRIME]:
        seen: set[bytes] = set()
        for number in _of_order(maps.images, moving, p).tolist():
            core.check_budget()
            cycles = [identity]
            for _ in range(p - 1):
                cycles.append(maps.images[number][cycles[-1]])
            if (key := np.min(cycles, axis=0).tobytes()) not in seen:
                seen.add(key)
                yield number, np.array(cycles)
            if len(seen) == most:
                break


def _fibres(alphabet: Alphabet, cycles: np.ndarray, factors: np.ndarray) -> Fibres | None:
    """Return the cycles of a monomial map as fibres, or ``None`` if no coefficients suit them.

    The coefficients are chosen so that the map multiplies the weighted sum over each nontrivial
    cycle by the same scalar. That scalar is a p-th root of the product of the map's factors round a
    cycle of length p, and the field may have no such root.
    """
    leaders, numbers = np.unique(cycles.min(axis=0), return_inverse=True)
    coefficients = np.ones(len(numbers), np.uint16)
    if (factors == 1).all():
        return Fibres(numbers, coefficients)
    steps = cycles[:, leaders[cycles[1, leaders] != leaders]]
    once_round = np.ones(1, np.uint16)
    for position in steps[:, 0]:
        once_round = alphabet.multiply(once_round, factors[position])
    units = np.arange(1, alphabet.q, dtype=np.uint16)
    roots = units[alphabet.power(units, len(cycles)) == once_round]
    if not len(roots):
        return None
    for here, there in pairwise(steps):
        ratios = alphabet.multiply(roots[:1], alphabet.invert(factors[here]))
        coefficients[there] = alphabet.multiply(coefficients[here], ratios)
    return Fibres(numbers, coefficients)


class Quotient:
    """A code in a tower, with the list ``maps`` of its automorphisms.

    ``labels`` gives the position of this code to which each position of the top code is mapped.
    ``known`` is a cache of the quotients found so far, which they all share.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        generator: np.ndarray,
        maps: Maps,
        labels: np.ndarray | None = None,
        known: dict[bytes, Quotient] | None = None,
    ) -> None:
        self.alphabet, self.generator, self.maps = alphabet, generator, maps
        self.dimension, self.length = generator.shape
        self.order = len(maps.images)
        self.is_even = alphabet.q == 2 and not (generator.sum(axis=1) % 2).any()
        self._labels = np.arange(self.length) if labels is None else labels
        self._depth = min(sum(prime_factors(len(self._labels) // self.length).values()), 2)
        self._known = {} if known is None else known

    def _below(self, fibres: Fibres) -> Quotient:
        """Return the quotient by ``fibres``.

        Different sequences of quotients often lead to the same code, and then share one object.
        """
        alphabet, labels = self.alphabet, fibres.numbers[self._labels]
        acts, maps = induced(alphabet, self.maps, fibres)
        core.check_budget()
        maps, generator = maps.chosen(acts).distinct()[0], None
        key = labels.tobytes() + len(maps.images).to_bytes(4, "little")
        if alphabet.q > 2:  # the coefficients may differ
            generator = quotient(alphabet, self.generator, fibres)
            key += generator.tobytes()
        if key not in self._known:
            if generator is None:
                generator = quotient(alphabet, self.generator, fibres)
            self._known[key] = Quotient(alphabet, generator, maps, labels, self._known)
        return self._known[key]

    def above_zero(self, fibres: Fibres) -> Quotient:
        """Return the subcode of the words whose sum over every fibre is zero."""
        key = b"zero" + self._labels.tobytes() + fibres.numbers.tobytes() + self.generator.tobytes()
        if key not in self._known:
            maps = self.maps.chosen(induced(self.alphabet, self.maps, fibres)[0])
            generator = above_zero(self.alphabet, self.generator, (fibres,))
            self._known[key] = Quotient(self.alphabet, generator, maps)
        return self._known[key]

    @cached_property
    def ways_down(self) -> list[tuple[Fibres, Quotient]]:
        """The most promising quotients of this code, each with its fibres.

        The list takes one quotient for each fibre size in turn. Within one size, the quotients with
        the fewest orbits of words come first.
        """
        if self.dimension * log2(self.alphabet.q) <= _GROUND_BITS:
            return []
        ways = []
        for number, cycles in _cycles_of_prime_order(self.maps, _TRIED[self._depth]):
            core.check_budget()
            fibres = _fibres(self.alphabet, cycles, self.maps.factors[number])
            if fibres is not None:
                ways.append((len(cycles), fibres, self._below(fibres)))
        ways.sort(key=lambda way: way[2].dimension * log2(self.alphabet.q) - log2(way[2].order))
        ranks = [[size for size, _, _ in ways[:i]].count(way[0]) for i, way in enumerate(ways)]
        turns = sorted(range(len(ways)), key=lambda i: (ranks[i], ways[i][0]))
        kept = _KEPT[self._depth] if len(self._known) < _MOST_CODES else 1
        return [ways[i][1:] for i in turns[:kept]]
