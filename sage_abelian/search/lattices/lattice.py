"""What listings and searches need to know of all the codes on one algebra."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..._work.checkpoint import State
from ...codes.invariant import InvariantCode
from ...fields.alphabet import Alphabet
from ..conditions import Condition
from .sectors import Choice, Sectors, first_of_each_class


class Lattice:
    """The codes that meet a condition. ``place`` ends the phrase "the codes ..." in messages."""

    sectors: Sectors

    def __init__(self, alphabet: Alphabet, length: int, condition: Condition, place: str) -> None:
        self.alphabet, self.length, self.condition, self.place = alphabet, length, condition, place

    def piece_rows(self, piece: int) -> np.ndarray:
        """A basis of one piece."""
        raise NotImplementedError

    def code(self, choice: Choice) -> InvariantCode:
        raise NotImplementedError

    @cached_property
    def moves(self) -> list[list[int]]:
        """How generators of the algebra's automorphisms permute the pieces."""
        raise NotImplementedError

    def owner_of_checkpoint(self) -> State:
        raise NotImplementedError

    def __str__(self) -> str:
        return f"{self.condition.adjective()}codes {self.place}"

    @cached_property
    def bases(self) -> list[np.ndarray]:
        return list(map(self.piece_rows, range(len(self.sectors.dimensions))))

    def choices(self, dimension: int | None, up_to_equivalence: bool) -> Iterator[Choice]:
        choices = self.sectors.all() if dimension is None else self.sectors.of_dimension(dimension)
        return first_of_each_class(choices, self.moves) if up_to_equivalence else choices
