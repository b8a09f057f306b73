"""What an abelian code's defining set tells the engine."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from .. import _limits
from .._work.checkpoint import State
from .._work.run import Run
from ..bernal_simon.ideal import Ideal
from ..distance.definition import Definition, Lead, Summands, digest
from ..distance.engine import Engine
from ..distance.leads import Derivation, Theorem
from ..distance.trusted.divisibility import Weights
from ..distance.weights import MOST_LISTED
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from . import apparent_distance
from .abelian_weights import possible_weights
from .algebraic_bound import AlgebraicBound
from .jensen import Jensen
from .reductions import Reductions
from .zero_patterns import Steps

_LONGEST_FOR_MULTIPLIERS = 4096
_LONGEST_REDUCED = 2**17
_REDUCTION_SECONDS = 0.05
_PATTERN_SECONDS = 0.4
_SURE_WORTH = 20  # the apparent distance is tried if a proof would cost this many times as much
_WORTH = 40  # and likewise the other bounds


class IdealDefinition(Definition):
    """``basis`` may give the ideal's basis more quickly than the ideal would."""

    def __init__(self, ideal: Ideal, basis: Callable[[], Basis] | None = None) -> None:
        super().__init__(ideal.symbols, ideal.length)
        self.ideal = ideal
        self.dimension = ideal.dimension
        self._quicker_basis = basis
        self._apparent: int | None = None

    @cached_property
    def basis(self) -> Basis:
        return self.ideal.basis if self._quicker_basis is None else self._quicker_basis()

    @cached_property
    def symmetry(self) -> Symmetry:
        """The translations and Frobenius."""
        alphabet, group = self.ideal.alphabet, self.ideal.group
        return Symmetry.of_group(alphabet, group, [group.scaling(alphabet.q)])

    @cached_property
    def _affine(self) -> Symmetry:
        with Run() as run:
            linear, _ = self.ideal.linear_automorphisms(run.tick)
        return Symmetry.of_group(self.ideal.alphabet, self.ideal.group, linear)

    def wider_symmetry(self) -> Symmetry:
        return self._affine if self.ideal.length <= _LONGEST_FOR_MULTIPLIERS else self.symmetry

    @cached_property
    def weights(self) -> Weights:
        return possible_weights(self.ideal.zeros)

    @cached_property
    def summands(self) -> Summands:
        """The minimal ideals. Those of high order come first: their words have long orbits."""
        ideal, group = self.ideal, self.ideal.group
        nonzeros = ideal.nonzeros if 2 * ideal.dimension <= ideal.length else ideal.zeros.scaled(-1)
        orders = group.element_orders(group.exponents(nonzeros.leaders))
        listable = nonzeros.orbit_sizes * math.log(ideal.alphabet.q) <= math.log(MOST_LISTED)
        by_order = np.lexsort((-orders, ~listable))
        return Summands(
            lambda: ideal.ambient.minimal_ideals(nonzeros.leaders[by_order]),
            tuple(nonzeros.orbit_sizes[by_order].tolist()),
            int(orders[listable].max(initial=1)),
        )

    def some_word(self) -> np.ndarray:
        """A minimal ideal's word needs no elimination."""
        return np.asarray(self.ideal.ambient.minimal_ideals(self.ideal.nonzeros.leaders[-1:])[0])

    @cached_property
    def owner(self) -> State:
        ideal = self.ideal
        return {
            "field": [ideal.alphabet.p, ideal.alphabet.modulus],
            "orders": ideal.group.orders,
            "dimension": ideal.dimension,
            "words": digest(ideal.systematic()),
        }

    def apparent_distance(self, run: Run) -> int:
        if self._apparent is None:
            with run.showing(lambda: ("apparent distance", 0.0)):
                for bound in apparent_distance.descent(self.ideal.zeros):
                    self._apparent = bound
                    run.tick()
        assert self._apparent is not None
        return self._apparent

    def bound_in_any_field(self, run: Run) -> int:
        return max(self.apparent_distance(run), self.algebraic_bound(run))

    def _by_shape(self) -> Steps:
        # Some translate of a word of weight d has at most d k / n nonzeros on an information set.
        value = -(-self.ideal.length // self.ideal.dimension)
        yield value, "averaging the translates of an information set"

    def _by_apparent_distance(self) -> Steps:
        name = "the BCH bound" if len(self.ideal.group.orders) == 1 else "the apparent distance"
        for value in apparent_distance.descent(self.ideal.zeros):
            yield None if value is None else (value, name)

    @cached_property
    def algebraic(self) -> AlgebraicBound:
        return AlgebraicBound(self.ideal.standard_zeros)

    def algebraic_bound(self, run: Run) -> int:
        if not self.ideal.dimension:
            return self.ideal.length
        with run.showing(lambda: ("bounds from the defining set", 0.0)):
            for _ in self.algebraic.by_patterns():
                run.tick()
        return self.algebraic.best[0]

    def leads(self) -> list[Lead]:
        ideal, orders = self.ideal, self.ideal.group.orders
        leads: list[Lead] = [Theorem(0, 0, self._by_shape)]
        if apparent_distance.cells(orders) <= _limits.APPARENT_DISTANCE_CELLS:
            seconds = apparent_distance.seconds(orders)
            leads.append(Theorem(seconds, _SURE_WORTH * seconds, self._by_apparent_distance))
        if ideal.length <= _LONGEST_REDUCED:
            seconds = _REDUCTION_SECONDS * (1 + ideal.length / 1000)
            leads.append(
                Derivation("reduction", lambda: Reductions(ideal, _engine).find(), seconds)
            )
        seconds = AlgebraicBound.seconds(ideal.group)
        leads.append(Theorem(seconds, _WORTH * seconds, lambda: self.algebraic.by_multipliers()))
        seconds += _PATTERN_SECONDS
        leads.append(Theorem(seconds, _WORTH * seconds, lambda: self.algebraic.by_patterns()))
        return [*leads, Jensen(ideal, _engine)]


def _engine(ideal: Ideal) -> Engine:
    return Engine(IdealDefinition(ideal))
