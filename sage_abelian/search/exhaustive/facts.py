"""What an exhaustive search knows of its codes' distances, each code under an integer *mask*."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..._work.run import Run, Unit
from ...distance.costs import UNIT_SECONDS
from ...distance.engine import Engine
from ...distance.hunting import hunt_seconds
from ...distance.join_planner import typical_seconds
from ...distance.trusted.batches import Shape
from ...fields.alphabet import Alphabet
from .sifting import Fact


class Facts:
    """``light[mask]`` is a word's weight and a subcode that holds it; ``lower[mask]`` is proved."""

    def __init__(self, alphabet: Alphabet, length: int, run: Run, cyclic: bool = False) -> None:
        self.alphabet, self.length, self.run, self._cyclic = alphabet, length, run, cyclic
        self.light: dict[int, Fact] = {}
        self.lower: dict[int, int] = {}
        self.proving: tuple[int, Engine] | None = None

    def new_engine(self, mask: int) -> Engine:
        raise NotImplementedError

    def screen(self, masks: list[int], dimension: int, rounds: int, enough: int) -> None:
        """Look for light words in codes of one dimension. A word of weight ``enough`` will do."""
        raise NotImplementedError

    def reaches(self, mask: int, distance: int) -> bool:
        """Whether this code has at least this distance; if not, a lighter word is noted."""
        raise NotImplementedError

    def engine_for(self, mask: int) -> Engine:
        if self.proving is None or self.proving[0] != mask:
            self.proving = (mask, self.new_engine(mask))
        return self.proving[1]

    def is_proving(self, mask: int) -> bool:
        return self.proving is not None and self.proving[0] == mask

    def upper(self, mask: int) -> int:
        return self.light[mask][0] if mask in self.light else self.length + 1

    def note(self, mask: int, weight: int, holder: int) -> None:
        if weight < self.upper(mask):
            self.light[mask] = (weight, holder)

    def in_chunks(
        self,
        unit_for: Callable[[list[int]], Unit],
        masks: list[int],
        each: float,
        accept: Callable[[list[int], Any], None],
    ) -> None:
        """Run one unit for each chunk of ``masks``, each of which costs about ``each`` seconds."""
        seconds = each * len(masks)
        pieces = max(seconds / UNIT_SECONDS, min(2 * self.run.workers, seconds / 1e-3), 1)
        size = max(1, math.ceil(len(masks) / pieces))
        chunks = (masks[i : i + size] for i in range(0, len(masks), size))
        self.run.perform(((chunk, unit_for(chunk)) for chunk in chunks), accept, seconds / 2)

    def shape(self, dimension: int) -> Shape:
        return Shape(self.alphabet, self.length, dimension)

    def round_seconds(self, dimension: int) -> float:
        return hunt_seconds(self.shape(dimension))[1]

    def proof_seconds(self, dimension: int, distance: int) -> float:
        target = min(distance - 1, self.length - dimension)
        return typical_seconds(self.shape(dimension), target, self._cyclic) if target > 0 else 0.0
