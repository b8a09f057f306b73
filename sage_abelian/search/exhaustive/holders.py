"""Light words that rule out many codes: each is known by the least code that holds it."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..masks import bit_rows
from .sifting import Fact

_KEPT = 256
_COMPARED = 2**12  # codes at once


class Holders:
    """The light words with the smallest holders, since the most codes contain those."""

    def __init__(self, orbits: int) -> None:
        self._orbits = orbits
        self._weights: dict[int, int] = {}

    def add(self, facts: Iterable[Fact]) -> None:
        known = self._weights
        for weight, holder in facts:
            known[holder] = min(weight, known.get(holder, weight))
        if len(known) > 2 * _KEPT:
            self._weights = {h: known[h] for h in sorted(known, key=int.bit_count)[:_KEPT]}

    def within(self, masks: list[int], enough: int) -> dict[int, Fact]:
        """The codes that hold a known word of weight ``enough`` or less, each with such a word."""
        light = sorted((h for h, w in self._weights.items() if w <= enough), key=int.bit_count)
        inside, found = bit_rows(light, self._orbits).T.astype(np.float32), {}
        for start in range(0, len(masks) if light else 0, _COMPARED):
            chunk = masks[start : start + _COMPARED]
            lacking = (1 - bit_rows(chunk, self._orbits)).astype(np.float32) @ inside
            for i in np.flatnonzero(lacking.min(axis=1) == 0).tolist():
                holder = light[lacking[i].argmin()]
                found[chunk[i]] = (self._weights[holder], holder)
        return found
