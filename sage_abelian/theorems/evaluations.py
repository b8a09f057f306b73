"""Codes of the values of polynomials, whose distances are known: Reed–Muller and Reed–Solomon."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate
from math import log

import numpy as np

from .._work.run import Run
from ..distance.costs import elimination_seconds
from ..distance.definition import QUICK_SECONDS, Definition, Lead, Question
from ..distance.trusted.proved import Proved
from ..fields.alphabet import Alphabet
from ..linear.systematic import Basis

Known = tuple[int, str]  # a distance, and what gives it
_GREATEST_PRIME = 256  # for which a matrix is recognised


def reed_muller_distance(q: int, variables: int, degree: int) -> Known:
    whole, rest = divmod(degree, q - 1)
    distance = (q - rest) * q ** (variables - whole - 1) if whole < variables else 1
    return distance, "the formula for Reed–Muller codes"


def _coefficients(alphabet: Alphabet, values: np.ndarray, variables: int) -> np.ndarray:
    """Each row's polynomial, whose exponents are the digits of the coordinates."""
    p = alphabet.p
    powers = np.array([[pow(x, e, p) for x in range(p)] for e in range(p)], np.uint16)
    both = Basis(alphabet, np.hstack([powers, np.eye(p, dtype=np.uint16)]), False)
    interpolation = both.systematic(np.arange(2 * p)).redundancy
    for _ in range(variables):
        terms = alphabet.product(values.reshape(-1, p), interpolation)
        values = terms.reshape(len(values), -1, p).swapaxes(1, 2).reshape(values.shape)
    return values


def of_reed_muller_matrix(definition: Definition) -> Known | None:
    """Over a prime field, with the digits of each coordinate as its point."""
    alphabet, n, k = definition.shape
    p, variables = alphabet.p, round(log(n, alphabet.p))
    if alphabet.degree > 1 or p > _GREATEST_PRIME or p**variables != n:
        return None
    degrees = np.zeros(1, int)
    for _ in range(variables):
        degrees = np.add.outer(degrees, np.arange(p)).ravel()
    dimensions = list(accumulate(np.bincount(degrees).tolist()))
    if k not in dimensions:
        return None
    degree, basis = dimensions.index(k), definition.basis
    # The dual of a Reed–Muller code is one too.
    allowed = variables * (p - 1) - 1 - degree if basis.dual else degree
    for rows in basis.rows[:1], basis.rows:
        if len(rows) and _coefficients(alphabet, rows, variables)[:, degrees > allowed].any():
            return None
    return reed_muller_distance(p, variables, degree)


class KnownDistance(Lead):
    """``find`` may give the distance. In these codes, a row of the echelon form has that weight."""

    def __init__(self, definition: Definition, find: Callable[[], Known | None]) -> None:
        self._definition, self._find, self._open = definition, find, True

    @cached_property
    def _seconds(self) -> float:
        return elimination_seconds(self._definition.shape)

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        if self._open and self._seconds <= max(QUICK_SECONDS, min(seconds, run.seconds_left())):
            self._work(proved)

    def _work(self, proved: Proved) -> bool:
        if (known := self._find()) is not None:
            proved.by_theorem(*known)
            proved.offer(self._definition.lightest_row())
        self._open = False
        return known is not None

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        return self._open and self._seconds <= run.seconds_left() and self._work(proved)

    def progress(self) -> bool:
        return self._open


def reed_muller_lead(definition: Definition) -> Lead:
    return KnownDistance(definition, lambda: of_reed_muller_matrix(definition))
