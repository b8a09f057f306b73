"""Systematic forms of a code, as arrays of labels."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .._kernels import core
from .alphabet import Alphabet

Echelon = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


class Systematic(NamedTuple):
    """The codeword of a message m is m on ``information`` and m * ``redundancy`` on ``checks``."""

    alphabet: Alphabet
    information: np.ndarray
    checks: np.ndarray
    redundancy: np.ndarray

    def generator(self) -> np.ndarray:
        return _with_identity(self.redundancy, self.information, self.checks)

    def parity(self) -> np.ndarray:
        negated = self.alphabet.negative(self.redundancy).T
        return _with_identity(negated, self.checks, self.information)


def _with_identity(block: np.ndarray, units: np.ndarray, others: np.ndarray) -> np.ndarray:
    joined = np.hstack([np.eye(len(units), dtype=block.dtype), block])
    return joined.take(np.argsort(np.concatenate([units, others])), axis=1)


@dataclass(frozen=True, eq=False)
class Basis:
    """A code, given by independent rows that span it or, with ``dual``, its dual."""

    alphabet: Alphabet
    rows: np.ndarray
    dual: bool

    @property
    def length(self) -> int:
        return int(self.rows.shape[1])

    @property
    def dimension(self) -> int:
        return self.length - len(self.rows) if self.dual else len(self.rows)

    def systematic(self, order: np.ndarray, echelon: Echelon | None = None) -> Systematic:
        """The form on the earliest information set in ``order``; both parts keep that order.

        Its complement is the latest information set of the dual.
        """
        tried = order[::-1] if self.dual else order
        if echelon is None:
            reduced, pivots = core.echelon(self.alphabet.kernel, self.rows, tried)
        else:
            reduced, pivots = echelon(self.rows, tried)
        free = np.ones(self.length, bool)
        free[pivots] = False
        others = order[free[order]]
        block = reduced.take(others, axis=1)
        if self.dual:
            return Systematic(
                self.alphabet, others, pivots[::-1], self.alphabet.negative(block[::-1].T)
            )
        return Systematic(self.alphabet, pivots, others, block)
