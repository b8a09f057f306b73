"""A plan under way: its positions, and which of its units are done."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from functools import partial
from time import monotonic
from typing import Any

import numpy as np

from .._work.run import Unit
from ..algebra.systematic import Basis
from . import units
from .plan import Batch, Join, Plan, filter_words


class Step:
    """``order`` lists the coordinates; its earliest information set and window are used."""

    def __init__(self, basis: Basis, plan: Plan, order: np.ndarray) -> None:
        self.basis, self.plan, self.order = basis, plan, order
        self._key = uuid.uuid4().hex
        self._done = [0] * len(plan.batches)  # the pieces below these numbers
        self._done_ahead: set[tuple[int, int]] = set()
        self._resumed: tuple[float, float] | None = None  # when, and with how much left

    def seconds_left(self) -> float:
        batches = zip(self.plan.batches, self._done)
        return sum(batch.seconds * (1 - done / batch.pieces) for batch, done in batches)

    def seconds_at_this_pace(self, workers: int) -> float:
        """``seconds_left``, corrected by how long the units have taken since they were resumed."""
        left = self.seconds_left()
        if self._resumed is None:
            return left
        taken, done = monotonic() - self._resumed[0], self._resumed[1] - left
        return left * taken * workers / done if taken > 1 and done > 0 else left

    def finished(self) -> bool:
        return all(done == batch.pieces for batch, done in zip(self.plan.batches, self._done))

    def mark(self, number: int, piece: int) -> None:
        self._done_ahead.add((number, piece))
        while (number, self._done[number]) in self._done_ahead:
            self._done_ahead.remove((number, self._done[number]))
            self._done[number] += 1

    def _open_pieces(self) -> Iterator[tuple[int, int]]:
        """Two batches start together, so that two workers build their tables side by side."""
        ranges = [range(done, batch.pieces) for batch, done in zip(self.plan.batches, self._done)]
        for first in range(len(ranges) % -2, len(ranges), 2):
            pair = range(max(first, 0), first + 2)
            yield from ((number, piece) for number in pair for piece in ranges[number][:1])
            yield from ((number, piece) for number in pair for piece in ranges[number][1:])

    def units(self, upper: int, enough: int) -> Iterator[tuple[tuple[int, int], Unit]]:
        """The open units. They report words under ``upper``, and may stop at weight ``enough``."""
        self._resumed = (monotonic(), self.seconds_left())
        plan, shared = self.plan, (self.basis, self.order, self._key)
        top = max((j.probed + j.tabled for batch in plan.batches for j in batch.joins), default=0)
        shape = units.shape_of(self.basis)
        # Words above the target are a bonus, looked for only as far as that is nearly free.
        words = filter_words(shape, min(upper - 1, 2 * plan.target) - top)
        below = upper if words == filter_words(shape, upper - 1 - top) else 2 * plan.target + 1
        for number, piece in self._open_pieces():
            batch = plan.batches[number]
            if (number, piece) in self._done_ahead or piece < self._done[number]:
                continue
            share = (piece, batch.pieces)
            if plan.method == "joins":
                unit = partial(units.joins_unit, *shared, plan.window, words, batch.joins)
                yield (number, piece), partial(unit, share, below, enough)
            else:
                yield (number, piece), partial(units.flats_unit, *shared, plan, share)

    def stored(self) -> dict[str, Any]:
        return {"plan": self.plan, "order": self.order.tolist(), "done": list(self._done)}

    @classmethod
    def restored(cls, basis: Basis, state: dict[str, Any]) -> Step:
        method, target, window, stored = state["plan"]
        batches = tuple(Batch(tuple(Join(*j) for j in joins), *rest) for joins, *rest in stored)
        step = cls(basis, Plan(method, target, window, batches), np.array(state["order"]))
        step._done = list(state["done"])
        return step
