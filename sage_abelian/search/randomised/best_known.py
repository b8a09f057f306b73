"""A table of the best known distances, with all that follows from it by the trivial rules.

From an [n, k, d] code come [n - 1, k, d - 1] by puncturing, [n - 1, k - 1, d] by shortening,
[n, k - 1, d] as a subcode and [n + 1, k, d] by extending, where an odd binary d gains one.
"""

from __future__ import annotations

import numpy as np

from ...files.bound_tables import Bounds
from .odds import griesmer_allows

Cell = tuple[int, int]  # a length and a dimension


class BestKnown:
    """Only the cells that ``bounds`` lists can be improved."""

    def __init__(self, q: int, bounds: Bounds) -> None:
        self._q, self._bounds = q, bounds
        size = max(n for n, _ in bounds) + 2
        self._lower = np.tri(size, dtype=np.int16)  # by length and dimension
        self._listed = np.zeros((size, size), bool)
        for cell, (lower, _) in bounds.items():
            self._lower[cell] = max(lower, 1)
            self._listed[cell] = True
        self._close()

    def _close(self) -> None:
        """Extending first and then cutting gives all that any order of the rules does."""
        lower = self._lower
        for n in range(2, len(lower)):
            shorter = lower[n - 1] + lower[n - 1] % 2 if self._q == 2 else lower[n - 1]
            lower[n] = np.maximum(lower[n], shorter)
        for n in range(len(lower) - 1, 0, -1):
            lower[n] = np.maximum.accumulate(lower[n, ::-1])[::-1]
            lower[n - 1, :n] = np.maximum(lower[n - 1, :n], lower[n, :n] - 1)
            lower[n - 1, :n] = np.maximum(lower[n - 1, :n], lower[n, 1 : n + 1])

    def distance(self, cell: Cell) -> int:
        return int(self._lower[cell])

    def goal(self, cell: Cell) -> int | None:
        """The least distance that would be a record, unless no code can have it."""
        if cell not in self._bounds:
            return None
        goal, upper = self.distance(cell) + 1, self._bounds[cell][1]
        if (upper is not None and goal > upper) or not griesmer_allows(self._q, *cell, goal):
            return None
        return goal

    def add(self, cell: Cell, distance: int) -> dict[Cell, tuple[int, int]]:
        """Take in a code, and return the listed cells that rise, with their old and new values."""
        before = self._lower.copy()
        self._lower[cell] = max(distance, self._lower[cell])
        self._close()
        risen = np.argwhere((self._lower > before) & self._listed).tolist()
        return {(n, k): (int(before[n, k]), int(self._lower[n, k])) for n, k in risen}
