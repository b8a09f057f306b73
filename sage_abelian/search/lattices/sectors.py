"""Counting and listing codes that are sums of pieces. This needs no Sage.

An algebra is a direct sum of two-sided ideals, which are called *sectors* here. A left ideal is the
sum of its parts in the sectors, and a nonzero part is a *piece*. The pieces are numbered sector
after sector, and a code is the ascending tuple of its pieces.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, chain, product
from math import prod
from operator import mul
from random import Random

import numpy as np

from ... import _limits

Choice = tuple[int, ...]


class Sectors:
    """``dimensions[s]`` has those of the pieces in sector s. With ``whole``, no part is zero."""

    def __init__(self, dimensions: list[list[int]], whole: bool) -> None:
        self.dimensions = [dimension for sector in dimensions for dimension in sector]
        starts = accumulate(map(len, dimensions), initial=0)
        self._options: list[list[Choice]] = []  # for each sector, no piece or one
        for start, sector in zip(starts, dimensions):
            pieces: list[Choice] = [(piece,) for piece in range(start, start + len(sector))]
            self._options.append(pieces if whole else [(), *pieces])

    def dimension(self, choice: Choice) -> int:
        return sum(self.dimensions[piece] for piece in choice)

    def total(self) -> int:
        return prod(map(len, self._options))

    @cached_property
    def _by_dimension(self) -> list[dict[int, list[Choice]]]:
        grouped: list[dict[int, list[Choice]]] = [{} for _ in self._options]
        for groups, options in zip(grouped, self._options):
            for option in options:
                groups.setdefault(self.dimension(option), []).append(option)
        return grouped

    @cached_property
    def _counts(self) -> list[np.ndarray]:
        """Entry [s][k] is the number of codes of dimension k within the first s sectors."""
        counts = [np.ones(1, object)]
        for groups in self._by_dimension:
            earlier = counts[-1]
            counts.append(np.zeros(len(earlier) + max(groups, default=0), object))
            for dimension, options in groups.items():
                counts[-1][dimension : dimension + len(earlier)] += len(options) * earlier
        return counts

    def count(self, dimension: int, sectors: int = -1) -> int:
        counts = self._counts[sectors]
        return int(counts[dimension]) if 0 <= dimension < len(counts) else 0

    def all(self) -> Iterator[Choice]:
        return (tuple(chain(*options)) for options in product(*self._options))

    def of_dimension(self, dimension: int) -> Iterator[Choice]:
        reachable = [1]  # bit k of entry s: whether the first s sectors have a code of dimension k
        for groups in self._by_dimension:
            reachable.append(0)
            for step in groups:
                reachable[-1] |= reachable[-2] << step & (2 << dimension) - 1
        stack: list[tuple[int, int, Choice]] = []
        if reachable[-1] >> dimension & 1:
            stack.append((len(self._options), dimension, ()))
        while stack:
            sectors, left, chosen = stack.pop()
            if not sectors:
                yield chosen
                continue
            for step, options in reversed(self._by_dimension[sectors - 1].items()):
                if step <= left and reachable[sectors - 1] >> left - step & 1:
                    stack += [(sectors - 1, left - step, x + chosen) for x in reversed(options)]

    def random(self, dimension: int, random: Random) -> Choice:
        """A code of a dimension that occurs. Each is as likely."""
        chosen: Choice = ()
        rank = random.randrange(self.count(dimension))
        for sector, groups in reversed(list(enumerate(self._by_dimension))):
            for step, options in groups.items():
                ways = len(options) * self.count(dimension - step, sector)
                if rank < ways:
                    rank, index = divmod(rank, len(options))
                    chosen, dimension = options[index] + chosen, dimension - step
                    break
                rank -= ways
        return chosen

    @cached_property
    def _values(self) -> dict[int, int]:
        radices = accumulate(map(len, self._options), mul, initial=1)
        return {
            piece: radix * digit
            for radix, options in zip(radices, self._options)
            for digit, option in enumerate(options)
            for piece in option
        }

    def number(self, choice: Choice) -> int:
        """The integer that stands for a code. It has one digit for each sector."""
        return sum(self._values[piece] for piece in choice)

    def choice(self, number: int) -> Choice:
        chosen: Choice = ()
        for options in self._options:
            number, digit = divmod(number, len(options))
            chosen += options[digit]
        return chosen


def orbit(choice: Choice, moves: list[list[int]]) -> list[Choice]:
    """The images of a code under the group that some permutations of the pieces generate."""
    found, seen = [choice], {choice}
    for known in found:
        for move in moves:
            image = tuple(sorted([move[piece] for piece in known]))
            if image not in seen:
                seen.add(image)
                found.append(image)
        if len(found) > _limits.SEARCH_CLASSES:
            raise RuntimeError("a class of codes has more than 2^22 members")
    return found


def first_of_each_class(choices: Iterable[Choice], moves: list[list[int]]) -> Iterator[Choice]:
    """``choices`` must hold every class whole, if at all."""
    coming: set[Choice] = set()
    for choice in choices:
        if choice not in coming:
            coming.update(orbit(choice, moves))
            if len(coming) > _limits.SEARCH_CLASSES:
                raise RuntimeError("sorting codes into classes is limited to 2^22 codes at a time")
            yield choice
        coming.remove(choice)
