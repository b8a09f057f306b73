"""Light words from random information sets, in a code and in subcodes that its group suggests."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..groups.group import Group, prime_factors
from ..linear.monomials import Symmetry, identity
from ..linear.sparse import PackedEchelon, SparseRows, blocks
from ..linear.systematic import Basis
from .costs import UNIT_SECONDS, capped, log_sums
from .trusted.batches import Shape

_HUNTED_ROWS = 512
_MOST_SUMMED = 2**22  # symbols
_SHORTEST_BRED = 257  # from this length on, every other hunt breeds its information sets
_BRED_ROUNDS = 250
_HUNTS_IN_A_SPELL = 12  # so that each kind of subcode has its turns
_LONG_ENTRY_SECONDS = 1e-8  # for each entry of a sparse matrix, to eliminate it
_LONG_ROUND_SECONDS = 0.03
_THOROUGH = 5  # times the wait for one given word


class Hunter(NamedTuple):
    """``unit`` takes a seed, the rounds and a weight that is enough. The others are seconds."""

    unit: Callable[[int, int, int], np.ndarray | None]
    start: float
    each_round: float


def _spanning_rows(basis: Basis, order: np.ndarray) -> np.ndarray:
    """Rows that span the code, or a long code shortened on the start of ``order``."""
    if not basis.dual:
        return basis.rows
    columns = order[-len(basis.rows) - min(_HUNTED_ROWS, 2**25 // basis.length) :]
    part = Basis(basis.alphabet, basis.rows[:, columns], True).systematic(np.arange(len(columns)))
    generator = part.generator()
    rows = np.zeros((len(generator), basis.length), np.uint16)
    rows[:, columns] = generator
    return rows


def _subgroup_last(grid: np.ndarray, order: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """An order whose information set meets a subgroup of translations as little as it can."""
    group = Group(grid.shape[1:])
    if group.period == 1:
        return order
    count = random.integers(1, len(group.orders) + 1)
    characters = random.integers(0, group.orders, (count, len(group.orders)))
    characters *= group.period // random.choice(list(prime_factors(group.period)), (count, 1))
    inside = np.zeros(len(order), bool)
    inside[grid.reshape(len(grid), -1)] = ~group.pairing(characters, group.exponents()).any(axis=0)
    return order[np.argsort(inside[order], kind="stable")]


def _symmetrised(rows: np.ndarray, symmetry: Symmetry, random: np.random.Generator) -> np.ndarray:
    """The rows summed over a small group of multipliers or translations: they span a subcode."""
    alphabet, multipliers = symmetry.alphabet, symmetry.multipliers
    if multipliers and random.integers(2):
        step = multipliers[random.integers(len(multipliers))]
        period = step.period()
        sizes = [d for d in range(2, min(period, symmetry.length) + 1) if period % d == 0]
    else:
        step = identity(symmetry.length)
        for g in symmetry.maps:
            if not any(g is h for h in multipliers):
                step = step.then(alphabet, g.power(alphabet, int(random.integers(symmetry.length))))
        period = step.period()
        sizes = list(prime_factors(period))
    if not sizes or (size := int(random.choice(sizes))) * rows.size > _MOST_SUMMED:
        return rows
    step, images = step.power(alphabet, period // size), [rows]
    for _ in range(size - 1):
        images.append(step.apply(alphabet, images[-1]))
    return alphabet.sum(np.array(images))


def hunt_unit(
    basis: Basis,
    guard: np.ndarray | None,
    symmetry: Symmetry,
    number: int,
    rounds: int,
    enough: int,
) -> np.ndarray | None:
    """A light word on which the guard is nonzero. ``number`` is the seed, and picks a subcode."""
    random = np.random.default_rng(number)
    order = random.permutation(basis.length)
    if number % 3 == 2:
        order = _subgroup_last(symmetry.grid, order, random)
    rows = _spanning_rows(basis, order)
    if number % 3 == 1:
        rows = _symmetrised(rows, symmetry, random)
    support = order[np.count_nonzero(rows, axis=0)[order] > 0]
    if not len(support):
        return None
    values = None if guard is None else basis.alphabet.product(rows, guard.T)
    breeding = basis.length >= _SHORTEST_BRED and number % 2 == 1
    word = np.zeros(basis.length, np.uint16)
    word[support] = core.hunt(
        basis.alphabet.kernel, rows[:, support], values, rounds, enough, number, breeding
    )
    return word


def long_hunt_unit(
    alphabet: Alphabet, checks: SparseRows, guard: np.ndarray, number: int, rounds: int, enough: int
) -> np.ndarray | None:
    """As :func:`hunt_unit` with no basis: each round weighs the words of single free positions."""
    random, length = np.random.default_rng(number), checks.shape[1]
    form = PackedEchelon(alphabet, checks, random.permutation(length))
    free, lightest = random.permutation(form.free), None
    for block in islice(blocks(len(free), length), rounds):
        core.check_budget()
        words = form.annulled(free[block])
        weights = np.count_nonzero(words, axis=1)
        weights[~alphabet.product(words, guard.T).any(axis=1)] = length + 1
        if weights.min() < (length + 1 if lightest is None else np.count_nonzero(lightest)):
            lightest = words[weights.argmin()].copy()
            if weights.min() <= enough:
                break
    return lightest


def long_hunt_seconds(shape: Shape) -> tuple[float, float]:
    """As :func:`hunt_seconds`, for :func:`long_hunt_unit`."""
    _, n, k = shape
    return _LONG_ENTRY_SECONDS * n * (n - k), _LONG_ROUND_SECONDS


def hunt_seconds(shape: Shape) -> tuple[float, float]:
    """Estimates of the cost of starting a hunt, and of each of its rounds."""
    alphabet, n, k = shape
    if 2 * k > n:
        n, k = min(n, n - k + _HUNTED_ROWS), min(k, _HUNTED_ROWS)
    row = 2e-9 * (1 + alphabet.planes * (n // 64 + 1) * (0.5 if alphabet.p == 2 else 1.5))
    pairs = min(k, 256) ** 2 / 2 * (alphabet.q - 1) if alphabet.q <= 64 else 0
    start = 2e-4 + 5e-9 * k * n + max(k, min(n - k, shape.dimension)) ** 2 * row
    return start, (pairs + 24 * k * alphabet.planes) * row


def thorough_seconds(shape: Shape, symmetry: Symmetry, weight: int) -> float:
    """About how long hunts must go on to make a word of this weight unlikely.

    A round meets it if one of its images has two nonzeros on the information set.
    """
    _, n, k = shape
    if k < 2 or not 2 <= weight <= n - k + 2:
        return 0.0
    chance = log_sums(k, 2, 1) + log_sums(n - k, weight - 2, 1) - log_sums(n, weight, 1)
    return _THOROUGH * hunt_seconds(shape)[1] * capped(-chance) / symmetry.grid[0].size


def unit_seconds(hunter: Hunter, length: int, seconds: float) -> float:
    """The estimated length of each hunt in a spell. Breeding needs many rounds in a row."""
    _, start, each = hunter
    plain = min(max(seconds / _HUNTS_IN_A_SPELL, start), max(UNIT_SECONDS / 2, 3 * start))
    if length < _SHORTEST_BRED:
        return plain
    return max(plain, min(seconds / 4, _BRED_ROUNDS * each, 4 * UNIT_SECONDS))
