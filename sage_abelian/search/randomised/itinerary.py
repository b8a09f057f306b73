"""Which group a search for records visits next.

The metacyclic groups are built here, and GAP's library supplies the others where it is installed.
An order is drawn first and then a group, so the many groups of order 128 do not crowd out the rest.
"""

from __future__ import annotations

import math
from collections import Counter
from enum import Enum
from random import Random
from typing import NamedTuple

from ..._work.checkpoint import State
from ...groups import library
from ...groups.group import prime_factors
from ...groups.small import Metacyclic, SmallGroup, metacyclic_groups
from .reach import GREATEST_ORDER
from .survey import Visit

_GREATEST_LIBRARY_ORDER = 400
_VISITS_WITHOUT_GAP = 60  # come first, since GAP takes a second or more to start
# The group order that gave most records. It shrinks to the greatest length if that is less, and
# grows with the square root of that length if it is more.
_BEST_ORDER = 75
_ORDER_SPREAD = 0.85  # the standard deviation of the logarithm of the order
_BINARY_EVEN_CHANCE = 0.1  # for each factor 2 of the order over GF(2), where odd orders pay best
_EVEN_CHANCE = 0.5  # the same over other fields
_MODULAR_CHANCE = 0.6  # for each factor p of the order, if p is odd
# An order with more groups is drawn more often, by this power of their number.
_COUNT_EXPONENT = 0.4
_RETURN_CHANCE = 0.3  # of a visit to a group that has given a find
_FAMILIES_OF_A_VISIT = 8  # that should draw codes, on average
_ADJUSTMENT = 0.008  # of the logarithm of ``find_seconds``, for each family more or less
_FIRST_FIND_SECONDS, _MOST_FIND_SECONDS = 30.0, 1e4
_MOST_VISITS_IN_VAIN = 2000  # in a row without a hopeful family, after which the survey ends


class Stop(NamedTuple):
    """The ``number``-th visit to a group."""

    group: SmallGroup
    number: int


class _Source(Enum):
    """The kinds of groups. Each value is a factor in the chance that such a group is drawn.

    A metacyclic group is *strong* if conjugation by b has order 3 or more. In searches over GF(2)
    to GF(9), such a group gave about ten times as many records as any other.
    """

    STRONG_METACYCLIC = 8.0
    OTHER_METACYCLIC = 1.0
    LIBRARY = 0.7


def _source_of(group: Metacyclic) -> _Source:
    is_strong = (group.r**2 - 1) % group.m
    return _Source.STRONG_METACYCLIC if is_strong else _Source.OTHER_METACYCLIC


class _Shelf:
    """The groups of one order that are left, from one source."""

    def __init__(self, order: int, chance: float, source: _Source) -> None:
        self.order, self._chance, self._source = order, chance * source.value, source
        self.left: list[Metacyclic | int] | None = None  # not listed until it is first drawn

    def weight(self) -> float:
        return self._chance * (2 if self.left is None else len(self.left)) ** _COUNT_EXPONENT

    def listed(self) -> list[Metacyclic | int]:
        if self.left is None and self._source is _Source.LIBRARY:
            self.left = list(range(1, 1 + library.count(self.order)))
        elif self.left is None:
            groups = metacyclic_groups(self.order)
            self.left = [group for group in groups if _source_of(group) is self._source]
        return self.left

    def name(self, entry: Metacyclic | int) -> str:
        return library.name(self.order, entry) if isinstance(entry, int) else entry.name

    def group(self, entry: Metacyclic | int) -> SmallGroup:
        return library.group(self.order, entry) if isinstance(entry, int) else entry.group()


def _chance(order: int, q: int, p: int, longest: int) -> float:
    """Scalars may make up a part of the group, and add nothing to it."""
    scalars = math.gcd(order, q - 1)
    best = min(longest, math.sqrt(_BEST_ORDER * longest))
    deviation = math.log(order / math.sqrt(scalars) / best) / _ORDER_SPREAD
    factors = prime_factors(order // scalars)
    chance = math.exp(-(deviation**2) / 2)
    chance *= (_BINARY_EVEN_CHANCE if q == 2 else _EVEN_CHANCE) ** factors.get(2, 0)
    return chance * _MODULAR_CHANCE ** (factors.get(p, 0) if p > 2 else 0)


class Itinerary:
    """It lists groups for codes over GF(``q``) of lengths up to ``longest``."""

    def __init__(self, q: int, p: int, longest: int, seed: int) -> None:
        greatest = min(GREATEST_ORDER, longest**2)
        self._chances = {order: _chance(order, q, p, longest) for order in range(1, greatest + 1)}
        self._shelves = [
            _Shelf(order, chance, source)
            for order, chance in self._chances.items()
            for source in (_Source.STRONG_METACYCLIC, _Source.OTHER_METACYCLIC)
        ]
        self._weights = [shelf.weight() for shelf in self._shelves]
        self._has_asked_gap = False
        self._random = Random(seed)
        self._visits: Counter[str] = Counter()  # that have ended
        self._exhausted: set[str] = set()
        self._fruitful: list[SmallGroup] = []
        self._planned = self._in_vain = 0
        self.find_seconds = _FIRST_FIND_SECONDS  # as in the ``Goals`` of a visit

    def is_over(self) -> bool:
        return self._in_vain >= _MOST_VISITS_IN_VAIN or not any(self._weights)

    def _add_the_library(self) -> None:
        self._has_asked_gap = True
        if library.is_available():
            orders = [order for order in self._chances if 1 < order <= _GREATEST_LIBRARY_ORDER]
            self._shelves += [_Shelf(n, self._chances[n], _Source.LIBRARY) for n in orders]
            self._weights = [shelf.weight() for shelf in self._shelves]

    def _random_group(self) -> SmallGroup | None:
        if self._fruitful and self._random.random() < _RETURN_CHANCE:
            group = self._random.choice(self._fruitful)
            if group.name not in self._exhausted:
                return group
            self._fruitful.remove(group)
        while any(self._weights):
            (place,) = self._random.choices(range(len(self._shelves)), self._weights)
            shelf = self._shelves[place]
            entries = shelf.listed()
            if not entries:
                self._weights[place] = 0.0
                continue
            entry = entries[self._random.randrange(len(entries))]
            is_exhausted = shelf.name(entry) in self._exhausted
            if is_exhausted:
                entries.remove(entry)
            self._weights[place] = shelf.weight()
            if not is_exhausted:
                return shelf.group(entry)
        return None

    def stops(self, count: int) -> list[Stop]:
        """Up to so many visits to different groups. One that never ends is planned again later."""
        if self._planned >= _VISITS_WITHOUT_GAP and not self._has_asked_gap:
            self._add_the_library()
        self._planned += count
        groups = dict.fromkeys(filter(None, (self._random_group() for _ in range(count))))
        return [Stop(group, self._visits[group.name]) for group in groups]

    def note(self, stop: Stop, visit: Visit) -> None:
        """Visits become choosier while they find many families, and less so while they find few."""
        self._visits[stop.group.name] = stop.number + 1
        self._in_vain = 0 if visit.prospects else self._in_vain + 1
        if visit.is_last:
            self._exhausted.add(stop.group.name)
        change = math.exp(_ADJUSTMENT * (_FAMILIES_OF_A_VISIT - visit.families))
        self.find_seconds = min(self.find_seconds * change, _MOST_FIND_SECONDS)

    def favour(self, group: SmallGroup) -> None:
        """A group that has given one find tends to give more."""
        self._fruitful.append(group)

    def stored(self) -> State:
        return {
            "visits": self._visits,
            "exhausted": sorted(self._exhausted),
            "find seconds": self.find_seconds,
        }

    def restore(self, state: State) -> None:
        self._visits, self._exhausted = Counter(state["visits"]), set(state["exhausted"])
        self.find_seconds = state["find seconds"]
