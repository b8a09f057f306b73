"""Finding the multipliers of a code whose shifts are known, and the inversion of a residue code."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations, product
from math import gcd, prod

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..groups.group import Group, prime_factors
from ..groups.permutations import closure
from ..linear.monomials import Monomial
from .probes import Probes

_MOST_PRODUCTS = 2**21  # of two symbols, to try all candidates on one probe
_MOST_PERMUTED_BLOCKS = 4
_MOST_ROTATED_BLOCKS = 12
_MOST_GENERATORS = 8
_MOST_ELEMENTS = 2**12  # of the group of multipliers, while it is listed to choose generators


def _powers(alphabet: Alphabet, label: int) -> np.ndarray:
    """The distinct powers of a nonzero element, from 1 on."""
    powers = np.ones(1, np.uint16)
    while 1 not in powers[1:]:
        step = alphabet.multiply(powers[-1], np.array(label))
        powers = np.concatenate([powers, alphabet.multiply(powers, step)])
    return powers[: 1 + int(np.argmax(powers[1:] == 1))]


def _exponents(orders: Sequence[int], periods: Sequence[int], q: int, most: int) -> np.ndarray:
    """Rows u for the substitutions X_i -> X_i^(u_i). Each must keep X_i^r = twist."""
    each = [
        [u for u in range(1, r * period + 1, period) if gcd(u, r) == 1]
        for r, period in zip(orders, periods)
    ]
    if prod(map(len, each)) <= most:
        return np.array(list(product(*each)))
    moduli = [r * period for r, period in zip(orders, periods)]
    likely = [1, -1, *(q**i for i in range(1, 16))]
    rows = [[(u - 1) % modulus + 1 for modulus in moduli] for u in likely]
    return np.array([row for row in rows if all(u in units for u, units in zip(row, each))])


def _block_permutations(blocks: int) -> np.ndarray:
    """The identity first."""
    if blocks <= _MOST_PERMUTED_BLOCKS:
        return np.array(list(permutations(range(blocks))))
    turns = range(blocks if blocks <= _MOST_ROTATED_BLOCKS else 1)
    return np.array([np.roll(np.arange(blocks), turn) for turn in turns])


def _passing(
    probes: Probes, cells: np.ndarray, images: np.ndarray, factors: np.ndarray, targets: np.ndarray
) -> np.ndarray:
    """Which substitutions (rows) pass with which permutations of the blocks (columns)."""
    alphabet, blocks = probes.alphabet, len(cells)
    fixed = np.delete(np.arange(probes.length), cells)
    pairs, places = np.unique(np.arange(blocks) * blocks + targets, return_inverse=True)
    sources, ends = np.divmod(pairs, blocks)
    passing = np.ones((len(images), len(targets)), bool)
    quiet = 0  # how many probes in a row have ruled nothing out
    for word, check in zip(probes.words, probes.checks):
        core.check_budget()
        alive, before = np.flatnonzero(passing.any(axis=1)), passing.sum()
        scaled = alphabet.multiply(word[cells[sources]][:, None], factors[alive])
        by_pair = probes.products(scaled, check[cells[ends]][:, images[alive]])
        totals = alphabet.sum(by_pair[places.reshape(targets.shape).T])
        on_fixed = probes.products(word[None, fixed], check[None, fixed])
        passing[alive] &= alphabet.negative(on_fixed) == totals.T
        quiet = quiet + 1 if passing.sum() == before else 0
        if alphabet.q**quiet > 2**10:
            break
    return passing


def find_multipliers(probes: Probes, grid: np.ndarray, twists: Sequence[int]) -> list[Monomial]:
    """Generators of the substitutions X_i -> X_i^u that keep a code, and may permute its blocks.

    The blocks are the rows of ``grid``, and ``twists`` has a label for each of its axes.
    """
    alphabet, n = probes.alphabet, probes.length
    group, cells = Group(grid.shape[1:]), grid.reshape(len(grid), -1)
    powers = [_powers(alphabet, twist) for twist in twists]
    targets = _block_permutations(len(cells))
    most = _MOST_PRODUCTS // (n * min(len(targets), len(cells)))
    units = _exponents(group.orders, list(map(len, powers)), alphabet.q, most)
    exponents = units[:, None] * group.exponents()
    images = group.ravel(exponents)
    factors = np.ones(images.shape, np.uint16)
    for axis, (r, values) in enumerate(zip(group.orders, powers)):
        factors = alphabet.multiply(factors, values[exponents[..., axis] // r % len(values)])

    def monomial(unit: int, target: np.ndarray) -> Monomial:
        moved, scalars = np.arange(n), np.ones(n, np.uint16)
        moved[cells] = cells[target][:, images[unit]]
        scalars[cells] = factors[unit]
        return Monomial(moved, None if (scalars == 1).all() else scalars)

    passing = np.argwhere(_passing(probes, cells, images, factors, targets).T)
    found: list[Monomial] = []
    known = {np.arange(n).tobytes()}
    for target, unit in passing.tolist():
        g = monomial(unit, targets[target])
        if g.images.tobytes() in known or not probes.confirm(g):
            continue
        found.append(g)
        elements = closure([g.images for g in found], _MOST_ELEMENTS)
        if elements is None or len(found) == _MOST_GENERATORS:
            break
        known = set(map(bytes, elements))
    return found


def may_have_an_inversion(grid: np.ndarray, length: int, dimension: int) -> bool:
    """Whether a code has the shape of an extended quadratic residue code."""
    p = length - 1
    return 2 * dimension == length and grid.shape == (1, p) and prime_factors(p) == {p: 1}


def find_inversion(probes: Probes, cycle: np.ndarray) -> list[Monomial]:
    """The map t -> -1/t of Gleason and Prange, if it keeps a code with one further position.

    It multiplies by the quadratic character of t. Its factors at 0 and at infinity depend on how
    the code was extended, so they are solved for.
    """
    alphabet, p = probes.alphabet, len(cycle)
    zero, (infinity,) = cycle[0], np.delete(np.arange(p + 1), cycle)
    images = np.empty(p + 1, int)
    images[cycle[1:]] = cycle[[-pow(t, -1, p) for t in range(1, p)]]
    images[[zero, infinity]] = infinity, zero
    factors = np.full(p + 1, alphabet.p - 1, np.uint16)
    factors[cycle[np.arange(1, p) ** 2 % p]] = 1
    factors[[zero, infinity]] = 1
    terms = alphabet.multiply(alphabet.multiply(probes.words, factors), probes.checks[:, images])
    rest = alphabet.negative(alphabet.sum(terms[:, cycle[1:]].T))
    system = np.column_stack([terms[:, zero], terms[:, infinity], rest])
    solved, pivots = core.echelon(alphabet.kernel, system, np.arange(3))
    if pivots.tolist() != [0, 1] or not solved[:, 2].all():
        return []
    factors[[zero, infinity]] = solved[:, 2]
    inversion = Monomial(images, None if (factors == 1).all() else factors)
    return [inversion] if probes.confirm(inversion) else []
