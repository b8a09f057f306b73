"""Weight distributions.

Split a code as T + R, where T is a sum of minimal ideals. Translations, Frobenius and scalars
keep weights and keep both parts, so the coset t + R has the weights of each of its images. It is
enough to count one coset for each orbit of nonzero t, and then R itself in the same way.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from .. import _limits
from .._kernels import core
from .._work.run import Hopeless, Run, Unit
from ..algebra.alphabet import Alphabet
from ..algebra.ideal import Ideal
from ..combinatorics.group import Group, orbit_minima
from .plan import UNIT_SECONDS

_MOST_LISTED = 2**21  # words of T
_ORBIT_SECONDS = 4e-7  # to sort one word of T into its orbit


class Cosets(NamedTuple):
    """The words offset + span(basis), each standing for ``times`` words."""

    offsets: np.ndarray
    basis: np.ndarray
    times: int

    def seconds(self, alphabet: Alphabet) -> float:
        return len(self.offsets) * _span_seconds(alphabet, *self.basis.shape)


def _span_seconds(alphabet: Alphabet, rows: int, length: int) -> float:
    each = 1e-9 * (0.5 + 0.2 * alphabet.planes * (length // 64 + 1))
    return each * math.exp(min(600, rows * math.log(alphabet.q)))


def _images(alphabet: Alphabet, matrix: np.ndarray) -> np.ndarray:
    """For each message m, numbered by its digits, the number of m * ``matrix``."""
    p, degree = alphabet.p, alphabet.degree
    units = np.kron(np.eye(len(matrix), dtype=int), p ** np.arange(degree)[:, None])
    steps = alphabet.digits(alphabet.product(units, matrix)).reshape(len(units), -1)
    numbers = np.zeros(p ** len(units), np.int64)
    if p == 2:
        for i, step in enumerate(steps @ 2 ** np.arange(len(units))):
            numbers[2**i : 2 ** (i + 1)] = numbers[: 2**i] ^ step
        return numbers
    for place, column in enumerate(steps.T):
        digit = np.zeros(1, np.int64)
        for step in column:
            digit = (np.arange(p)[:, None] * step + digit).ravel()
        numbers += digit % p * p**place
    return numbers


def _orbit_cosets(
    alphabet: Alphabet, group: Group, top: np.ndarray, rest: np.ndarray
) -> Iterator[Cosets]:
    q = alphabet.q
    top, pivots = core.echelon(alphabet.kernel, top, np.arange(group.size))
    maps = [top[:, images[pivots]] for images in (*group.shifts(), group.scaling(q))]
    if q > 2:
        maps.append(alphabet.kernel.generator() * np.eye(len(top), dtype=int))
    least = orbit_minima((_images(alphabet, matrix) for matrix in maps), q ** len(top))
    sizes = np.bincount(least)
    sizes[0] = 0
    for size in np.unique(sizes[sizes > 0]).tolist():
        messages = np.flatnonzero(sizes == size)[:, None] // q ** np.arange(len(top)) % q
        yield Cosets(alphabet.product(messages, top), rest, size)


def _cosets(ideal: Ideal) -> Iterator[Cosets]:
    """Cosets that hold every nonzero word once, counted with their ``times``."""
    alphabet, group, nonzeros = ideal.alphabet, ideal.group, ideal.nonzeros
    q, n = alphabet.q, group.size
    # The characters of high order come first: their words have the longest orbits.
    orders = group.element_orders(group.exponents(nonzeros.leaders))
    listable = nonzeros.orbit_sizes * math.log(q) <= math.log(_MOST_LISTED)
    by_order = np.lexsort((-orders, ~listable))
    rows = ideal.ambient.minimal_ideals(nonzeros.leaders[by_order])
    sizes = nonzeros.orbit_sizes[by_order].tolist()
    while sizes and q ** sizes[0] <= _MOST_LISTED:
        plain = _span_seconds(alphabet, len(rows), n) / (q - 1)
        if plain < 1e-3 + 2 * _ORBIT_SECONDS * q ** sizes[0]:
            break
        top = sizes.pop(0)
        # A larger T lengthens the orbits, as long as listing it stays a small part of the work.
        while sizes and q ** (top + sizes[0]) <= min(2**16, plain / n / _ORBIT_SECONDS):
            top += sizes.pop(0)
        yield from _orbit_cosets(alphabet, group, rows[:top], rows[top:])
        rows = rows[top:]
    for i in range(len(rows)):  # up to scalars: the first nonzero coefficient is 1
        yield Cosets(rows[i : i + 1], rows[i + 1 :], q - 1)


def _count(alphabet: Alphabet, cosets: Cosets, piece: int, pieces: int) -> list[int]:
    return core.histogram(alphabet.kernel, cosets.basis, cosets.offsets, piece, pieces)


def _enumerate(ideal: Ideal, run: Run) -> Counter[int] | None:
    """The weights of all words; ``None`` if the run's time is up first."""
    alphabet, n = ideal.alphabet, ideal.length

    def refuse_if_hopeless(seconds: float, qualifier: str) -> None:
        if run.hopeless(seconds):
            raise Hopeless(
                f"the weight distribution has {alphabet.q}^{ideal.dimension} words to count, and "
                f"would take {run.estimate(seconds)}{qualifier}; "
                "distance_bounds(seconds=...) bounds the least weight"
            )

    symmetries = (alphabet.q - 1) * n * int(ideal.nonzeros.orbit_sizes.max(initial=1))
    refuse_if_hopeless(_span_seconds(alphabet, ideal.dimension, n) / symmetries, " or more")
    work = list(_cosets(ideal))
    seconds = sum(cosets.seconds(alphabet) for cosets in work)
    refuse_if_hopeless(seconds, "")
    counts, done = Counter({0: 1}), 0.0

    def units() -> Iterator[tuple[tuple[int, float], Unit]]:
        for cosets in work:
            cost = cosets.seconds(alphabet)
            pieces = math.ceil(cost / min(UNIT_SECONDS, max(seconds / 8, 1e-3)))
            for piece in range(pieces):
                yield (
                    (cosets.times, cost / pieces),
                    partial(_count, alphabet, cosets, piece, pieces),
                )

    def accept(tag: tuple[int, float], histogram: list[int]) -> None:
        nonlocal done
        counts.update({weight: tag[0] * count for weight, count in enumerate(histogram) if count})
        done += tag[1]

    with run.showing(lambda: ("counting words by weight", done / (seconds or 1))):
        if not run.perform(units(), accept, seconds / 4):
            return None
    if counts.total() != alphabet.q**ideal.dimension:
        raise AssertionError("the weights do not add up to the size of the code")
    return counts


def _macwilliams(counts: Counter[int], n: int, q: int) -> Iterator[int]:
    """The dual's distribution, through the recurrence of the Krawtchouk polynomials."""
    size, weights = counts.total(), np.array(list(counts), object)
    previous, values = 0 * weights, np.array(list(counts.values()), object)
    for j in range(n + 1):
        yield values.sum() // size
        following = ((q - 1) * (n - j) + j - q * weights) * values - (q - 1) * (
            n - j + 1
        ) * previous
        previous, values = values, following // (j + 1)


def _smaller(ideal: Ideal) -> Ideal:
    return ideal if 2 * ideal.dimension <= ideal.length else ideal.with_zeros(ideal.zeros.dual())


def _distribution(ideal: Ideal, run: Run) -> Iterator[int]:
    """It is counted in the smaller of the code and its dual, and is empty if time is up."""
    counted = _smaller(ideal)
    counts = _enumerate(counted, run)
    if counts is not None and counted is ideal:
        yield from (counts[weight] for weight in range(ideal.length + 1))
    elif counts is not None:
        yield from _macwilliams(counts, ideal.length, ideal.alphabet.q)


def weight_distribution(ideal: Ideal, run: Run) -> list[int]:
    """The number of words of each weight."""
    _limits.check_kernel_field(ideal.alphabet.q, "the weight distribution")
    if ideal.length * ideal.dimension * math.log2(ideal.alphabet.q) > 2**33:
        raise ValueError("the weight distribution's numbers are past the limit of 2^33 bits in all")
    return list(_distribution(ideal, run))


def least_weight(ideal: Ideal, run: Run) -> int:
    """The distance of a nonzero code by counting all words; 1 if time is up first."""
    return next((w for w, count in enumerate(_distribution(ideal, run)) if w and count), 1)


def counting_seconds(ideal: Ideal) -> float:
    """An estimate for :func:`least_weight`, which beats enumeration on long codes of low rate."""
    alphabet, group = ideal.alphabet, ideal.group
    nonzeros = _smaller(ideal).nonzeros
    seconds = _span_seconds(alphabet, nonzeros.size, group.size) / (alphabet.q - 1)
    listable = nonzeros.orbit_sizes * math.log(alphabet.q) <= math.log(_MOST_LISTED)
    order = int(group.element_orders(group.exponents(nonzeros.leaders[listable])).max(initial=1))
    return 5e-3 + 1e-7 * group.size * nonzeros.size + seconds / max(1, order // (alphabet.q - 1))
