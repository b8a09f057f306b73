"""The least weight in every coset of a code, and so its covering radius.

GUAVA's covering radius fails or aborts over fields that are not prime, in GAP 4.12.
"""

from __future__ import annotations

from collections.abc import Callable
from math import comb

import numpy as np

from .._work.run import Run
from ..fields.alphabet import Alphabet

_UNREACHED = 100


class CosetWeights:
    """For each syndrome, the fewest columns that combine to it, among those added so far.

    A syndrome's digits are cut in two, for the row and the column of a table. Adding a vector to
    every syndrome is then two lookups.
    """

    def __init__(self, alphabet: Alphabet, checks: int) -> None:
        self._alphabet = alphabet
        p, size = alphabet.p, checks * alphabet.degree
        self._halves = [np.arange(size // 2), np.arange(size // 2, size)]
        self._places = [p ** np.arange(len(half)) for half in self._halves]
        self._digits = [np.arange(p ** len(each))[:, None] // each % p for each in self._places]
        self._least = np.full([len(rows) for rows in self._digits], _UNREACHED, np.uint8)
        self._least[0, 0] = 0

    def _shifted(self, table: np.ndarray, step: np.ndarray) -> np.ndarray:
        parts = zip(self._digits, self._halves, self._places)
        down, across = ((d + step[half]) % self._alphabet.p @ places for d, half, places in parts)
        return table[down].take(across, axis=1)

    def add(self, column: np.ndarray, tick: Callable[[], None] = lambda: None) -> None:
        alphabet, p = self._alphabet, self._alphabet.p
        line = self._least.copy()  # the least over all multiples of the column
        for i in range(alphabet.degree):
            step = alphabet.digits(alphabet.multiply(column, np.array(p**i))).ravel().astype(int)
            for _ in range((p - 1).bit_length()):  # each round doubles the multiples that are taken
                tick()
                np.minimum(line, self._shifted(line, step), out=line)
                step = 2 * step % p
        line += 1
        np.minimum(self._least, line, out=self._least)

    def greatest(self) -> int:
        return int(self._least.max())

    def first_of_weight_at_least(self, weight: int) -> int:
        """A syndrome, as the number whose digits to the base q are its labels, lowest first."""
        return int(np.argmax(self._least.T.ravel() >= weight))


def covering_radius(alphabet: Alphabet, checks: np.ndarray, run: Run) -> int:
    """``checks`` is a parity check matrix of full rank."""
    weights, done = CosetWeights(alphabet, len(checks)), 0
    run.show(lambda: ("the weights of the cosets", done / checks.shape[1]))
    for column in checks.T:
        weights.add(column, run.tick)
        done += 1
    return weights.greatest()


def few_errors_cover(alphabet: Alphabet, checks: np.ndarray, most: int) -> bool:
    """Whether there are at most so many errors up to the covering radius.

    This goes weight by weight and stops early, so its cost does not grow with the number of cosets
    times the length, as that of the radius itself does.
    """
    q, p, (count, length) = alphabet.q, alphabet.p, checks.shape
    multiples = alphabet.multiply(checks.T[:, None], np.arange(1, q)[:, None]).reshape(-1, count)
    powers = p ** np.arange(count * alphabet.degree)
    steps = np.unique(alphabet.digits(multiples).reshape(len(multiples), -1) @ powers)
    reached, errors = np.arange(q**count) == 0, 1
    frontier = np.zeros(1, int)
    for weight in range(1, length + 1):
        errors += comb(length, weight) * (q - 1) ** weight
        if errors > most:
            return False
        sums = sum((frontier[:, None] // power + steps // power) % p * power for power in powers)
        frontier = np.unique(np.asarray(sums)[~reached[sums]])
        reached[frontier] = True
        if reached.all():
            break
    return True
