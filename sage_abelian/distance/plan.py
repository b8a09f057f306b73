"""The cheapest way to meet every codeword up to some weight, or a translate of it.

**Joins.** The n translates of a word of weight W put each of its nonzeros on each position once,
so one of them has at most floor(W * K / n) nonzeros on any chosen K positions. We choose an
information set and a window of check positions, and list the codewords that are that light on
them by meeting in the middle (see join.hpp). An empty window is plain enumeration. A window of
nearly all check positions is the syndrome search that suits high rates.

**Flats.** A word of weight at most W is W dependent columns of the parity check matrix. The zeros
of a lightest word are a largest set of columns of rank k - 1 in the generator matrix. Either way
a translate has column 0 among them, and no coefficient is listed (see flats.hpp).

Costs are estimates of seconds on one core. They choose among valid plans, so an error in them
can cost time and nothing else.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..algebra.alphabet import Alphabet

TABLE_BYTES = 120e6
UNIT_SECONDS = 0.04
_MOST_POSITIONS = 65534
_NANOSECOND = 1e-9


class Shape(NamedTuple):
    alphabet: Alphabet
    length: int
    dimension: int


class Join(NamedTuple):
    """Sums of ``probed`` elements below place ``high`` and ``tabled`` later ones from ``low``."""

    probed: int
    high: int
    tabled: int
    low: int
    mirrored: bool


class Batch(NamedTuple):
    """Work that is cut into ``pieces`` units. It has no joins in a plan of flats."""

    joins: tuple[Join, ...]
    pieces: int
    seconds: float


class Plan(NamedTuple):
    """After all its batches, no word of weight ``target`` or less has been missed."""

    method: str  # "joins", "parity flats" or "generator flats"
    target: int
    window: int
    batches: tuple[Batch, ...]

    @property
    def seconds(self) -> float:
        return sum(batch.seconds for batch in self.batches)


def _sums(places: int, count: int, units: int) -> float:
    """How many sums of ``count`` elements there are, capped far beyond any use."""
    if not 0 <= count <= places:
        return 0.0
    logarithm = math.lgamma(places + 1) - math.lgamma(count + 1) - math.lgamma(places - count + 1)
    return math.exp(min(600.0, logarithm + count * math.log(units)))


def filter_words(shape: Shape, allowance: int) -> int:
    """How many 64s of check positions show nearly every word to weigh more than ``allowance``."""
    differ = 1 - 1 / min(shape.alphabet.q, 16)
    margin = 3.7 * math.sqrt(differ * (1 - differ))
    symbols = ((margin + math.sqrt(margin**2 + 4 * differ * max(allowance, 0))) / (2 * differ)) ** 2
    return max(1, math.ceil(min(symbols, shape.length - shape.dimension) / 64))


def table_bytes(shape: Shape, positions: int, words: int, join: Join) -> float:
    entries = _sums(positions - join.low, join.tabled, shape.alphabet.q - 1)
    return entries * (22 + 8 * min(shape.alphabet.planes, 4) * words)


class _JoinCosts:
    """The costs of joins on one set of positions."""

    def __init__(self, shape: Shape, positions: int, words: int) -> None:
        self.shape, self.positions, self.words = shape, positions, words
        alphabet = shape.alphabet
        self.units = alphabet.q - 1
        self.matching = math.exp(-min(40, (positions - shape.dimension) * math.log(alphabet.q)))
        self.addition = words * alphabet.planes * {2: 0.5, 3: 1.0}.get(alphabet.p, 2.5)
        self.comparison = words * (0.22 + 0.1 * min(alphabet.planes, 4))

    def seconds(self, join: Join, sums: float) -> float:
        """The cost of a join that covers so many sums."""
        size = table_bytes(self.shape, self.positions, self.words, join)
        if size > TABLE_BYTES:
            return math.inf
        slowness = 1 if size < 1e6 else 1.4 if size < 2e7 else 2.5
        entries = _sums(self.positions - join.low, join.tabled, self.units)
        probes = _sums(join.high, join.probed, self.units) / self.units
        prefixes = _sums(join.high - 1, join.probed - 1, self.units) / self.units
        matches = sums * self.matching
        return _NANOSECOND * (
            5000
            + entries * (14 + self.addition) * slowness
            + prefixes * (6 + 2 * self.addition)
            + probes * 3 * slowness
            + min(probes, matches + 0.05 * probes) * (9 * slowness + self.addition)
            + matches * self.comparison
        )

    def splittings(self, weight: int) -> Iterator[list[tuple[Join, float]]]:
        """Lists of joins with their costs. Each covers all sums of ``weight`` elements."""
        positions, units = self.positions, self.units
        left = positions // 2
        halves = ((False, left), (True, positions - left))
        everything = _sums(positions, weight, units) / units
        for tabled in range(min(weight - 1, (weight + 1) // 2) + 1):
            probed = weight - tabled
            whole = Join(probed, positions - tabled, tabled, probed, False)
            if table_bytes(self.shape, positions, self.words, whole) > TABLE_BYTES:
                return
            yield [(whole, self.seconds(whole, everything))]
            if not tabled < probed <= min(tabled + 5, left):
                continue
            # A sum has its first `probed` elements in the left half, or its last `probed` in the
            # right half, or else it splits between the halves more evenly than that.
            split, rest = [], everything
            for in_left in range(tabled + 1, probed):
                mirrored, half = halves[2 * in_left < weight]
                more = max(in_left, weight - in_left)
                join = Join(more, half, weight - more, half, mirrored)
                sums = _sums(half, more, units) * _sums(positions - half, weight - more, units)
                split.append((join, self.seconds(join, sums / units)))
                rest -= sums / units
            ends = [Join(probed, half, tabled, probed, mirrored) for mirrored, half in halves]
            yield [(join, self.seconds(join, max(rest, 0) / 2)) for join in ends] + split

    def level(self, weight: int) -> tuple[float, list[tuple[Join, float]]]:
        """The cheapest of the splittings, after its cost."""
        return min((sum(s for _, s in joins), joins) for joins in self.splittings(weight))


def _pieces(seconds: float) -> int:
    # Short work is still cut up, so that it spreads over the cores.
    return math.ceil(max(seconds / UNIT_SECONDS, min(seconds / 1e-3, 8), 1))


def _joins(shape: Shape, target: int) -> Plan | None:
    alphabet, n, k = shape
    best: tuple[float, int, _JoinCosts] | None = None
    for weight in range(target * k // n, target + 1):
        # The most positions on which some translate still has at most `weight` nonzeros.
        positions = min(n, ((weight + 1) * n - 1) // target, _MOST_POSITIONS)
        words = filter_words(shape, target - weight)
        elements = positions * (alphabet.q - 1)
        if positions < k or elements * 8 * (alphabet.planes * words + 1) > TABLE_BYTES:
            break
        costs = _JoinCosts(shape, positions, words)
        seconds = costs.level(weight)[0] if weight else 0.0
        if best is not None and seconds >= best[0]:
            break
        best = (seconds, weight, costs)
    if best is None:
        return None
    seconds, top, costs = best
    window = costs.positions - k
    if seconds > 1e12:
        return Plan("joins", target, window, (Batch((), 1, seconds),))  # an estimate, never run
    joins = [pair for weight in range(1, top + 1) for pair in costs.level(weight)[1]]
    small = [(join, seconds) for join, seconds in joins if seconds < 3e-4]
    preparing = (
        _NANOSECOND * costs.positions * costs.units * (20 + alphabet.planes * costs.addition)
    )
    first = Batch(tuple(join for join, _ in small), 1, preparing + sum(s for _, s in small))
    others = (Batch((join,), _pieces(s), s) for join, s in joins if s >= 3e-4)
    return Plan("joins", target, window, (first, *others))


def _flats(shape: Shape, method: str, target: int, rows: int, rank: int) -> Plan | None:
    n = shape.length
    if rank < 1 or 2 * rank * rows * n > TABLE_BYTES:
        return None
    nodes = max(1.0, _sums(n, rank - 2, 1))
    seconds = 1e-5 + _NANOSECOND * n * (nodes * (6 + 5 * (rows - rank + 1)) + 3 * rank * rows)
    return Plan(method, target, 0, (Batch((), _pieces(min(seconds, 1e12)), seconds),))


@lru_cache(maxsize=4096)
def cheapest(shape: Shape, target: int) -> Plan:
    """The cheapest plan for the weights up to ``target``, which is at most n - k."""
    _, n, k = shape
    plans = (
        _joins(shape, target),
        _flats(shape, "parity flats", target, n - k, target - 1),
        _flats(shape, "generator flats", n, k, k - 1),
    )
    impossible = Plan("joins", target, 0, (Batch((), 1, math.inf),))
    return min((plan for plan in plans if plan), key=lambda plan: plan.seconds, default=impossible)
