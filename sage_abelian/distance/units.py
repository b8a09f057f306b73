"""The units of work of a distance computation. Each returns a codeword, or ``None``."""

from __future__ import annotations

from functools import partial

import numpy as np

from .._kernels import core
from .._work.cache import Cache
from ..algebra.systematic import Basis, Systematic
from ..combinatorics.group import Group, multiplicative_order, prime_factors
from .plan import TABLE_BYTES, Join, Plan, Shape, table_bytes

TABLES = Cache(3.2 * TABLE_BYTES)
_HUNTED_ROWS = 512


def shape_of(basis: Basis) -> Shape:
    return Shape(basis.alphabet, basis.length, basis.dimension)


def _form(basis: Basis, order: np.ndarray, key: str) -> Systematic:
    return TABLES.get(key, basis.rows.nbytes, partial(basis.systematic, order))


def joins_unit(
    basis: Basis,
    order: np.ndarray,
    key: str,
    window: int,
    words: int,
    joins: tuple[Join, ...],
    piece: tuple[int, int],
    below: int,
    enough: int,
) -> np.ndarray | None:
    """The lightest word under ``below`` in one piece of some joins; ``key`` names their tables."""
    form, alphabet = _form(basis, order, key), basis.alphabet
    positions = basis.dimension + window
    elements = TABLES.get(
        (key, words),
        positions * alphabet.q * 8 * (alphabet.planes * words + 1),
        partial(core.Elements, alphabet.kernel, form.redundancy, window, words),
    )
    lightest = None
    for join in joins:
        layout = (join.tabled, join.low, join.mirrored)
        build = partial(core.Table, elements, *layout)
        size = table_bytes(shape_of(basis), positions, words, join)
        table = TABLES.get((key, words, layout), size, build) if piece[1] > 1 else build()
        found = table.join(join.probed, join.high, below, enough, *piece)
        if found is not None:
            lightest = np.empty_like(found)
            lightest[np.concatenate([form.information, form.checks])] = found
            below = int(np.count_nonzero(found))
    return lightest


def flats_unit(
    basis: Basis, order: np.ndarray, key: str, plan: Plan, piece: tuple[int, int]
) -> np.ndarray | None:
    """The lightest word that one piece of a plan of flats gives."""
    form, alphabet = _form(basis, order, key), basis.alphabet
    if plan.method == "generator flats":
        generator = form.generator()
        flat = core.largest_flat(alphabet.kernel, generator, len(generator) - 1, *piece)
        if not flat:
            return None
        # The last row, once the flat's columns have had their k - 1 pivots, is zero on them all.
        return core.echelon(alphabet.kernel, generator, [*flat, *range(basis.length)])[0][-1]
    parity = form.parity()
    flat = core.largest_flat(alphabet.kernel, parity, plan.target - 1, *piece)
    if len(flat) < plan.target:
        return None
    columns = flat[: plan.target]
    dependence = Basis(alphabet, parity[:, columns], True).systematic(np.arange(len(columns)))
    word = np.zeros(basis.length, np.uint16)
    word[columns] = dependence.generator()[0]
    return word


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


def _subgroup_last(group: Group, order: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """An order whose information set meets a subgroup as little as it can."""
    primes = list(prime_factors(group.period))
    count = random.integers(1, len(group.orders) + 1)
    characters = random.integers(0, group.orders, (count, len(group.orders)))
    characters *= group.period // random.choice(primes, (count, 1))
    inside = ~group.pairing(characters, group.exponents(order)).any(axis=0)
    return order[np.argsort(inside, kind="stable")]


def _symmetrised(
    basis: Basis, rows: np.ndarray, group: Group, random: np.random.Generator
) -> np.ndarray:
    """The rows summed over a translation or a power of Frobenius: they span a small subcode."""
    q = basis.alphabet.q
    frobenius = multiplicative_order(q, group.period)
    if frobenius > 1 and random.integers(2):
        size = int(random.choice([d for d in range(2, frobenius + 1) if frobenius % d == 0]))
        step = group.scaling(pow(q, frobenius // size, group.period))
    else:
        size = int(random.choice(list(prime_factors(group.period))))
        step = group.translation(random.integers(0, group.orders) * (group.period // size))
    if size * rows.size > 2**22:
        return rows
    images = [rows]
    for _ in range(size - 1):
        images.append(images[-1][:, step])
    return basis.alphabet.sum(np.array(images))


def hunt_unit(
    basis: Basis, group: Group, number: int, rounds: int, enough: int
) -> np.ndarray | None:
    """A light word from random information sets, in the code or in a small subcode of it."""
    random = np.random.default_rng(number)
    order = random.permutation(basis.length)
    if number % 3 == 2:
        order = _subgroup_last(group, order, random)
    rows = _spanning_rows(basis, order)
    if number % 3 == 1:
        rows = _symmetrised(basis, rows, group, random)
    support = order[np.count_nonzero(rows, axis=0)[order] > 0]
    if not len(support):
        return None
    kernel, first = basis.alphabet.kernel, np.arange(len(support))
    word = np.zeros(basis.length, np.uint16)
    word[support] = core.hunt(kernel, rows[:, support], first, rounds, enough, number)
    return word


def hunt_seconds(shape: Shape) -> tuple[float, float]:
    """Estimates of the cost of starting a hunt, and of each of its rounds."""
    alphabet, n, k = shape
    if 2 * k > n:
        n, k = min(n, n - k + _HUNTED_ROWS), min(k, _HUNTED_ROWS)
    row = 1e-9 * (1 + alphabet.planes * (n // 64 + 1) * (0.5 if alphabet.p == 2 else 1.5))
    pairs = min(k, 256) ** 2 / 2 * (alphabet.q - 1) if alphabet.q <= 64 else 0
    start = 1e-4 + 5e-9 * k * n + max(k, min(n - k, shape.dimension)) ** 2 * row
    return start, (pairs + 24 * k * alphabet.planes) * row
