"""The group that permutation decoding draws on. Only how its maps move positions matters here."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from ... import _limits, _sage
from ..._types import SageGroup
from ...fields.alphabet import Alphabet
from ...groups import permutations
from ...groups.group import Group
from ...linear.monomials import Monomial, Symmetry

_MOST_ENTRIES = 2**26  # of the listed elements, all together
_MOST_ELEMENTS = 2**16
_SAMPLE = 4096
_MIXING_STEPS = 200
_MOST_STABILISING = 64


class DecodingGroup(Symmetry):
    """A group whose elements are listed or drawn. It ``scales`` if a map multiplies symbols."""

    translations: Group | None = None  # if the positions are a group whose translations it holds

    def __init__(self, alphabet: Alphabet, length: int, maps: Sequence[Monomial]) -> None:
        _limits.check_decoding_length(length)
        super().__init__(alphabet, length, maps)
        self.scales = any((g.scalars() != 1).any() for g in maps)
        # These keep their repeats, on which the PD-set for a given seed depends.
        images = [g.images for g in maps] or [np.arange(length)]
        self.generators = [g.astype(np.uint16) for g in images]

    def _all_elements(self, most: int) -> np.ndarray | None:
        return permutations.closure(self.generators, most)

    @cached_property
    def elements(self) -> tuple[np.ndarray, bool]:
        """Elements, one in each row, and whether they are all. A large group gives a sample."""
        most = min(_MOST_ELEMENTS, _MOST_ENTRIES // self.length)
        if (elements := self._all_elements(most)) is not None:
            return elements, True
        stream = permutations.random_elements(self.generators)
        sample = islice(stream, _MIXING_STEPS, _MIXING_STEPS + min(most, _SAMPLE))
        return np.array(list(sample)), False

    def stabiliser(self, point: int) -> list[np.ndarray]:
        """Some elements that fix ``point``: all that are cheaply known."""
        elements = self.elements[0]
        return list(elements[elements[:, point] == point][:_MOST_STABILISING])

    def sage_group(self) -> SageGroup:
        symmetric = _sage.symmetric_group(self.length)
        return symmetric.subgroup([symmetric((g + 1).tolist()) for g in self.generators])


class AffineGroup(DecodingGroup):
    """The translations of an abelian group, and a group of so many of its automorphisms."""

    translations: Group

    def __init__(
        self, alphabet: Alphabet, group: Group, linear: list[np.ndarray], order: int
    ) -> None:
        super().__init__(alphabet, group.size, [Monomial(g) for g in group.shifts() + linear])
        self.translations, self._linear, self._linear_order = group, linear, order

    def _all_elements(self, most: int) -> np.ndarray | None:
        group = self.translations
        if self._linear_order * group.size > most:
            return None
        linear = permutations.closure(self._linear, most)
        assert linear is not None
        translations = np.array([group.translation(e) for e in group.exponents()], np.uint16)
        return translations[:, linear].swapaxes(0, 1).reshape(-1, group.size)

    def stabiliser(self, point: int) -> list[np.ndarray]:
        return self._linear if point == 0 else super().stabiliser(point)
