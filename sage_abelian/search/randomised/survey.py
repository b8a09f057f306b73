"""Which families could beat a table: every ring, number of blocks and multiplier is weighed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...fields.alphabet import Alphabet
from ...groups.group import prime_factors
from ...rings.ring import Ring, multipliers, order_of
from . import odds
from .families import COMPILED_FAMILIES, EvenFamily, Family
from .prospects import Prospect
from .tails import Tail, tails

Goals = dict[int, dict[int, int]]  # by length and dimension, the distance that would be a record

_LARGEST_EXPONENT = 13  # so at least one code in about 400,000 must be a record
_LEAST_HOPE = 4  # a family must be expected to hold at least exp(-4) records
_FAMILIES_IN_A_CELL = 6  # from one ring
_USUAL_BLOCKS = range(2, 7)
_MOST_BLOCKS = 16
_FEW_POSITIONS = 64  # up to this length, there may be any number of blocks


def _groups(size: int, p: int, first: int = 1) -> Iterator[tuple[int, ...]]:
    """Abelian groups by their invariant factors, of which only the last may be divisible by p."""
    yield (size,)
    for factor in range(max(first, 2), math.isqrt(size) + 1):
        if factor % first == 0 and factor % p and size % factor**2 == 0:
            yield from ((factor, *rest) for rest in _groups(size // factor, p, factor))


def rings(alphabet: Alphabet, size: int) -> Iterator[Ring]:
    """Rings of this dimension. A twist counts only up to size-th powers, and powers of itself."""
    for orders in _groups(size, alphabet.p):
        yield Ring(alphabet, orders, (1,) * len(orders))
    classes = math.gcd(size, alphabet.q - 1)
    powers = alphabet.kernel.powers()
    # The twists' orders have no other primes than the size, which leaves the most multipliers.
    rest = alphabet.q - 1
    for prime in prime_factors(classes):
        rest //= prime ** prime_factors(rest)[prime]
    for divisor in range(1, classes):
        if classes % divisor == 0:
            yield Ring(alphabet, (size,), (int(powers[divisor * rest]),))


def sites(alphabet: Alphabet, goals: Goals) -> list[tuple[Ring, int]]:
    """The rings and numbers of blocks that can give a wanted length; the likeliest first."""
    extras = {0, *(tail.length for tail in tails(alphabet))}
    lengths = {n - extra for n in goals for extra in extras if n > extra}
    found = [
        (ring, blocks)
        for n in sorted(lengths)
        for blocks in range(1, 1 + (n if n <= _FEW_POSITIONS else _MOST_BLOCKS))
        if n % blocks == 0
        for ring in rings(alphabet, n // blocks)
    ]

    def rank(site: tuple[Ring, int]) -> tuple[Any, ...]:
        ring, blocks = site
        usual = len(ring.orders) == 1 and blocks in _USUAL_BLOCKS
        divisors = sum(prime_factors(ring.size).values())
        return not usual, ring.layers > 1, divisors, -ring.size

    return sorted(found, key=rank)


def goals_near(alphabet: Alphabet, goals: Goals, length: int) -> Goals:
    """Those that codes of this length can reach, with a tail or without."""
    longest = length + max(tail.length for tail in tails(alphabet))
    return {n: goals[n] for n in range(length, longest + 1) if n in goals}


def _useful_tails(kind: type[Family], ring: Ring) -> list[Tail]:
    """A binary code gains most from a tail if its subcode is even."""
    if ring.layers > 1 or (ring.alphabet.q == 2 and kind is Family):
        return [Tail()]
    return [Tail(), *tails(ring.alphabet)]


def _cells(
    kind: type[Family], ring: Ring, blocks: int, goals: Goals, seconds: float
) -> Iterator[tuple[Tail, int, int, float]]:
    """Tails, dimensions and goals that are not hopeless, with a low count of their light words."""
    q, n, divisor = ring.alphabet.q, ring.size * blocks, kind.divisor(ring.alphabet.q)
    group = ring.size * max(order_of(ring.orders, multiplier) for multiplier in multipliers(ring))
    for tail in _useful_tails(kind, ring):
        row = goals.get(n + tail.length, {})
        if kind is EvenFamily and tail.length == 1:  # the same codes as without the parity bit
            row = {k: goal for k, goal in row.items() if k not in goals.get(n, {})}
        dimensions, distances = np.array(list(row), int), np.array(list(row.values()), int)
        distances += -distances % divisor
        light = odds.log_light_words(q, n, divisor)[np.minimum(distances, n + 1)]
        light += (dimensions - tail.dimension) * math.log(q)
        if tail.dimension:
            outside = odds.log_light_words(q, n, *kind.outer_weight(q, tail))
            outside = outside[np.clip(distances - tail.distance, 0, n + 1)]
            light = np.logaddexp(light, outside + dimensions * math.log(q) - math.log(2))
        hopeful = light < math.log(group * _LARGEST_EXPONENT)
        hopeful &= (tail.distance < distances) & (distances <= n)
        hopeful &= (tail.dimension < dimensions) & (dimensions <= n)
        if q == 2 and kind is Family:  # an even code does as well, and more often
            hopeful &= distances % 2 == 1
        chosen = (dimensions[hopeful], distances[hopeful], np.exp(light[hopeful]))
        for k, goal, words in zip(*(column.tolist() for column in chosen)):
            few = words < _LARGEST_EXPONENT * odds.telling_group(q, group, n, k)
            if few and odds.proof_seconds(q, n, k - tail.dimension, goal - divisor) < seconds:
                yield tail, k, goal, words


def _prospects(
    kind: type[Family], ring: Ring, blocks: int, goals: Goals, seconds: float
) -> Iterator[Prospect]:
    cells = list(_cells(kind, ring, blocks, goals, seconds))
    alike = odds.log_alike(ring.alphabet.q, blocks)
    for multiplier in multipliers(ring):
        order = order_of(ring.orders, multiplier)
        group = ring.size * order
        likely = [cell for cell in cells if cell[-1] < _LARGEST_EXPONENT * group]
        if order % 2 == 0:  # such families seldom pay, and their tails have not
            likely = [cell for cell in likely if not cell[0].dimension]
        if not likely:
            continue
        codes, additions, _ = kind.counts(ring, multiplier, blocks)
        log_codes, log_additions = codes.tolist(), additions.tolist()
        for tail, k, goal, words in likely:
            every = log_codes[k - tail.dimension] + log_additions[tail.dimension]
            if every > -math.inf and words / group < max(every - alike, 0) + _LEAST_HOPE:
                yield Prospect(kind(ring, multiplier, blocks, k, tail), goal)


def survey_unit(ring: Ring, blocks: int, goals: Goals, seconds: float) -> list[Prospect]:
    """The best families on one ring whose proofs take no more than about ``seconds``."""
    by_cell: dict[tuple[int, int], list[Prospect]] = defaultdict(list)
    for kind in (kind for kind in COMPILED_FAMILIES if kind.exists_on(ring)):
        for prospect in _prospects(kind, ring, blocks, goals, seconds):
            if prospect.odds.exponent < _LARGEST_EXPONENT:
                by_cell[prospect.family.length, prospect.family.dimension].append(prospect)
    return [
        prospect
        for prospects in by_cell.values()
        for prospect in sorted(prospects, key=Prospect.search_seconds)[:_FAMILIES_IN_A_CELL]
    ]
