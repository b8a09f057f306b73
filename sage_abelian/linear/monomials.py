"""Known groups of automorphisms of a code, as monomial maps on arrays of labels."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..groups.grid import cycle_lengths, find_grid
from ..groups.group import Group, orbit_minima
from .systematic import Basis, Echelon

_MOST_TARGETS = 32  # positions of a set that the search for its stabiliser tries


class Monomial(NamedTuple):
    """The map that carries the symbol at x to ``images[x]``, times ``factors[x]`` if given."""

    images: np.ndarray
    factors: np.ndarray | None = None

    def scalars(self) -> np.ndarray:
        return np.ones(len(self.images), np.uint16) if self.factors is None else self.factors

    def apply(self, alphabet: Alphabet, words: np.ndarray) -> np.ndarray:
        scaled = words if self.factors is None else alphabet.multiply(words, self.factors)
        sources = np.empty(len(self.images), np.intp)
        sources[self.images] = np.arange(len(sources))
        return scaled.take(sources, axis=-1)

    def then(self, alphabet: Alphabet, other: Monomial) -> Monomial:
        if self.factors is other.factors is None:
            return Monomial(other.images[self.images])
        factors = alphabet.multiply(self.scalars(), other.scalars()[self.images])
        return Monomial(other.images[self.images], factors)

    def inverse(self, alphabet: Alphabet) -> Monomial:
        back = np.argsort(self.images)
        return Monomial(back, None if self.factors is None else alphabet.invert(self.factors)[back])

    def on_dual(self, alphabet: Alphabet) -> Monomial:
        """The map that keeps the dual of each code that this one keeps."""
        return (
            self if self.factors is None else Monomial(self.images, alphabet.invert(self.factors))
        )

    def power(self, alphabet: Alphabet, exponent: int) -> Monomial:
        result = Monomial(np.arange(len(self.images)))
        for bit in f"{exponent:b}":
            result = result.then(alphabet, result)
            result = result.then(alphabet, self) if bit == "1" else result
        return result

    def period(self) -> int:
        """The order of its permutation."""
        return math.lcm(*set(cycle_lengths(self.images)[1].tolist()))

    def on(self, kept: np.ndarray) -> Monomial:
        """The map on some ascending positions, which it must permute."""
        factors = None if self.factors is None else self.factors[kept]
        return Monomial(np.searchsorted(kept, self.images[kept]), factors)

    def repeated(self, blocks: int) -> Monomial:
        """This map on each of so many blocks of a word."""
        starts = len(self.images) * np.arange(blocks)[:, None]
        factors = None if self.factors is None else np.tile(self.factors, blocks)
        return Monomial((starts + self.images).ravel(), factors)

    def beside(self, other: Monomial) -> Monomial:
        """This map on the first positions of a word, and ``other`` on the rest."""
        images = np.concatenate([self.images, other.images + len(self.images)])
        if self.factors is other.factors is None:
            return Monomial(images)
        return Monomial(images, np.concatenate([self.scalars(), other.scalars()]))


def identity(length: int) -> Monomial:
    return Monomial(np.arange(length))


class Symmetry:
    """The group that ``maps`` generate. Its ``grid`` (see grid.py) is found if not given."""

    def __init__(
        self,
        alphabet: Alphabet,
        length: int,
        maps: Iterable[Monomial] = (),
        grid: np.ndarray | None = None,
    ) -> None:
        self.alphabet, self.length = alphabet, length
        moving = (g for g in maps if (g.images != np.arange(length)).any())
        keyed = {(g.images.astype(int).tobytes(), g.scalars().tobytes()): g for g in moving}
        self.maps = list(keyed.values())
        self._grid = grid

    @classmethod
    def of_group(cls, alphabet: Alphabet, group: Group, linear: Iterable[np.ndarray]) -> Symmetry:
        """The translations of a group, and some of its automorphisms."""
        grid = np.arange(group.size).reshape(1, *group.orders)
        return cls(alphabet, group.size, map(Monomial, [*group.shifts(), *linear]), grid)

    @property
    def grid(self) -> np.ndarray:
        if self._grid is None:
            self._grid = find_grid([g.images for g in self.maps], self.length)
        return self._grid

    @cached_property
    def orbits(self) -> np.ndarray:
        """The least position in each position's orbit."""
        if self._grid is not None and self._grid[0].size == self.length:
            return np.zeros(self.length, int)
        return orbit_minima((g.images for g in self.maps), self.length)

    @cached_property
    def transitive(self) -> bool:
        return not self.orbits.any()

    @cached_property
    def multipliers(self) -> list[Monomial]:
        """The generators that fix a position."""
        return [g for g in self.maps if (g.images == np.arange(self.length)).any()]

    def on_dual(self) -> Symmetry:
        maps = (g.on_dual(self.alphabet) for g in self.maps)
        return Symmetry(self.alphabet, self.length, maps, self._grid)

    def conjugated(self, power: int) -> Symmetry:
        """The group of the code whose symbols are raised to a power of the characteristic."""
        if power == 1:
            return self
        maps = (
            g if g.factors is None else Monomial(g.images, self.alphabet.power(g.factors, power))
            for g in self.maps
        )
        return Symmetry(self.alphabet, self.length, maps, self._grid)

    def where(self, holds: Callable[[Monomial], bool]) -> Symmetry:
        """A subgroup with a property: of each generator, the least power that has it."""
        maps = []
        for g in self.maps:
            period = g.period()
            divisors = (d for d in range(1, min(period, self.length + 1)) if period % d == 0)
            powers = (g.power(self.alphabet, d) if d > 1 else g for d in divisors)
            maps += [next(filter(holds, powers), identity(self.length))]
        if all(g is h for g, h in zip(maps, self.maps)):
            return self
        return Symmetry(self.alphabet, self.length, maps)

    def permutations(self) -> list[np.ndarray]:
        """Generators of some elements that scale all symbols alike, and so are permutations."""
        return [g.images for g in self.where(lambda g: len(set(g.scalars().tolist())) == 1).maps]

    def carrier(self, target: int) -> Callable[[int], Monomial]:
        """A function that gives an element which carries a position of its orbit to ``target``."""
        steps = []
        for g in self.maps:  # with these squares, every position is a few steps away
            for _ in range(min(g.period(), self.length).bit_length()):
                steps.append(g)
                g = g.then(self.alphabet, g)
        toward = np.full(self.length, -1)
        reached = np.arange(self.length) == target
        while True:
            before = reached.sum()
            for number, step in enumerate(steps):
                fresh = reached[step.images] & ~reached
                toward[fresh], reached = number, reached | fresh
            if reached.sum() == before:
                break

        def carry(position: int) -> Monomial:
            element = identity(self.length)
            while (at := element.images[position]) != target:
                if toward[at] < 0:
                    raise AssertionError("the positions lie in different orbits")
                element = element.then(self.alphabet, steps[toward[at]])
            return element

        return carry

    def without(self, positions: np.ndarray) -> Symmetry:
        """Some elements that keep a set of positions, as they act on the others."""
        inside = np.isin(np.arange(self.length), positions)
        if not len(positions):
            return self
        alphabet, first = self.alphabet, int(positions[0])
        carry = self.carrier(first)
        targets = positions[self.orbits[positions] == self.orbits[first]][:_MOST_TARGETS]
        maps = [carry(x) for x in targets.tolist()]
        homeward = [g.then(alphabet, carry(g.images[first])) for g in self.maps]
        maps += [g.then(alphabet, h.inverse(alphabet)) for h in maps[:] for g in homeward]
        kept = (
            g.on(np.flatnonzero(~inside))
            for g in maps + self.maps
            if inside[g.images[positions]].all()
        )
        found = Symmetry(alphabet, self.length - len(positions), kept)
        return Symmetry(alphabet, found.length, found.maps[:_MOST_TARGETS])

    def listing(self, most: int) -> tuple[Symmetry, np.ndarray, np.ndarray]:
        """A subgroup of at most ``most`` elements up to scalars, with their images and factors.

        Each generator in turn adds cosets of the group so far, or is left out if they are too many.
        """
        alphabet, n = self.alphabet, self.length
        table = np.stack([np.arange(n), np.ones(n, int)])[None].astype(np.uint16)

        def times(elements: np.ndarray, g: Monomial) -> np.ndarray:
            factors = elements[:, 1]
            if g.factors is not None:
                factors = alphabet.multiply(factors, g.factors[elements[:, 0]])
                factors = alphabet.multiply(factors, alphabet.invert(factors[:, :1]))
            return np.stack([g.images[elements[:, 0]], factors], axis=1).astype(np.uint16)

        used: list[Monomial] = []
        for generator in self.maps:
            cosets, seen = [table], set(map(bytes, table))
            for coset in cosets:
                core.check_budget()
                for g in [*used, generator]:
                    if len(seen) <= most and bytes(times(coset[:1], g)) not in seen:
                        cosets.append(times(coset, g))
                        seen.update(map(bytes, cosets[-1]))
            if len(table) < len(seen) <= most:
                table = np.concatenate(cosets)
                used.append(generator)
        whole = len(used) == len(self.maps)
        return self if whole else Symmetry(alphabet, n, used), table[:, 0], table[:, 1]


def keeps(basis: Basis, echelon: Echelon | None = None) -> Callable[[Monomial], bool]:
    """The test whether a map keeps a code."""
    alphabet, rows = basis.alphabet, basis.rows
    span = Basis(alphabet, rows, False).systematic(np.arange(basis.length), echelon)

    def test(g: Monomial) -> bool:
        core.check_budget()
        images = (g.on_dual(alphabet) if basis.dual else g).apply(alphabet, rows)
        return not (span.syndromes(images[:1]).any() or span.syndromes(images).any())

    return test
