"""A nearest codeword for any word, with no table of syndromes.

An error that is light on an information set is found by listing the light patterns there: each
fixes the rest of the error. The sets are spread evenly over the positions, as the translates of one
set are. So every error of weight W has at most its average share on one of them, and once those
patterns are listed, no nearer codeword can have been missed (see nearest.hpp).

Over a large field, the patterns can be more than all the information sets together. Then each set
is tried with no error on it, since some lightest error misses an information set.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import cached_property
from itertools import combinations

import numpy as np

from .. import _limits
from .._kernels import core
from .._work.progress import duration, warn_the_caller
from .._work.run import Hopeless, Run
from ..fields.symbols import Symbols
from ..linear.systematic import Basis
from .algebraic import BoundedCorrector

_FORMS_BYTES = 2**28
_FORMS_SYMBOLS = 2**27  # in all their matrices, which take time to make
_FORMS, _FORMS_WITH_ERASURES = 24, 8  # at rates near 1/2
_PATTERNS_AT_ONCE = 2e7  # of one machine word each
_SECONDS_BEFORE_AN_ESTIMATE = 1.5
_LONG_SECONDS = 900
_SET_SECONDS, _WIDE_SET_SECONDS = 1e-4, 3e-3  # to try one information set


class NearestCorrector:
    """``bounded`` is tried first, if the code has one."""

    def __init__(
        self, basis: Callable[[], Basis], symbols: Symbols, bounded: BoundedCorrector | None
    ) -> None:
        self._make_basis, self._symbols, self._bounded = basis, symbols, bounded
        self._alphabet = symbols.alphabet

    @cached_property
    def _parity(self) -> np.ndarray:
        basis = self._make_basis()
        _limits.check_matrix(basis.length - basis.dimension, basis.length, "a nearest codeword")
        return Basis(basis.alphabet, basis.rows, not basis.dual).generator(self._symbols.echelon)

    def _cosets(self, erased: np.ndarray, usual: int) -> core.Cosets | None:
        """``None`` if the kernel cannot hold the multiples of an information set's columns."""
        alphabet, (r, n) = self._alphabet, self._parity.shape
        each = 16 * alphabet.planes * (r // 64 + 1) * ((n - r) * (alphabet.q - 1) + n)
        if not alphabet.compiled or each > _FORMS_BYTES:
            return None
        wanted = max(usual, 4 * n // r, min(n // max(1, n - r), 4 * usual))
        count = max(1, min(wanted, n, _FORMS_BYTES // each, _FORMS_SYMBOLS // (r * n)))
        return core.Cosets(alphabet.kernel, self._parity, erased.tobytes(), count)

    @cached_property
    def _plain_cosets(self) -> core.Cosets | None:
        return self._cosets(np.zeros(self._parity.shape[1], bool), _FORMS)

    def correct(self, words: np.ndarray, erased: np.ndarray | None) -> np.ndarray:
        """Correct the rows in place. All are decoded."""
        done = np.zeros(len(words), bool)
        if self._bounded is not None:
            done = self._bounded.correct(words, erased)
        if done.all() or not len(self._parity):
            return np.ones(len(words), bool)
        alphabet, none = self._alphabet, np.zeros(words.shape[1], bool)
        with Run() as run:
            row = 0
            run.show(lambda: ("decoding", row / len(words)))
            for row in np.flatnonzero(~done).tolist():
                run.tick()
                error = self._error(run, words[row], none if erased is None else erased[row])
                words[row] = alphabet.sum(np.array([words[row], alphabet.negative(error)]))
        return np.ones(len(words), bool)

    def _error(self, run: Run, word: np.ndarray, erased: np.ndarray) -> np.ndarray:
        """An error that explains the word, and is lightest outside the erasures."""
        r, erasures = len(self._parity), int(np.count_nonzero(erased))
        cosets = self._cosets(erased, _FORMS_WITH_ERASURES) if erasures else self._plain_cosets
        if cosets is None:
            return self._by_every_set(run, word, erased)
        # Within half the distance there is no second codeword.
        enough = max(0, self._bounded.distance - 1 - erasures) // 2 if self._bounded else 0
        search = core.CosetSearch(cosets, word, int(np.count_nonzero(word[~erased])), enough)
        budget = _PATTERNS_AT_ONCE / (self._alphabet.planes * (r // 64 + 1))
        start, listed, announced, seconds = time.monotonic(), 0.0, False, 0.0

        def status() -> tuple[str, float]:
            return f"a nearest codeword in {duration(seconds)}", taken / (taken + seconds)

        while left := search.advance(budget):
            listed, taken = listed + budget, time.monotonic() - start
            seconds = left * taken / listed
            if self._every_set_seconds(erased) < min(seconds, 10 * taken):
                return self._by_every_set(run, word, erased)
            if taken > _SECONDS_BEFORE_AN_ESTIMATE and not announced:
                if self._every_set_seconds(erased) < seconds:
                    return self._by_every_set(run, word, erased)
                announced, nearest = True, np.count_nonzero(search.error()[~erased])
                _announce(
                    f"a codeword lies at distance {nearest}, and proving none nearer", seconds
                )
            with run.showing(status):
                run.tick()
        return search.error()

    def _every_set_seconds(self, erased: np.ndarray) -> float:
        r, n = self._parity.shape
        erasures = int(np.count_nonzero(erased))
        each = _SET_SECONDS if self._alphabet.compiled else _WIDE_SET_SECONDS
        return (
            float(min(math.comb(n - erasures, max(0, r - erasures)), 10**60))
            * each
            * (1 + r * r * n / 1e5)
        )

    def _by_every_set(self, run: Run, word: np.ndarray, erased: np.ndarray) -> np.ndarray:
        alphabet, echelon, parity = self._alphabet, self._symbols.echelon, self._parity
        seconds = self._every_set_seconds(erased)
        _announce("finding a nearest codeword", seconds)
        n, first, free = len(word), np.flatnonzero(erased), np.flatnonzero(~erased)
        rows = np.hstack([parity, alphabet.product(parity, word[:, None])])
        rank = np.isin(echelon(parity, np.concatenate([first, free]))[1], first).sum()
        best, start = word, time.monotonic()
        with run.showing(lambda: ("a nearest codeword", (time.monotonic() - start) / seconds)):
            for checks in combinations(free.tolist(), len(parity) - rank):
                run.tick()
                head = np.concatenate([first, np.array(checks, int)])
                reduced, pivots = echelon(
                    rows, np.concatenate([head, np.setdiff1d(range(n + 1), head)])
                )
                error = np.zeros_like(word)
                error[pivots] = reduced[:, n]
                best = min(best, error, key=lambda e: np.count_nonzero(e[free]))
        return best


def _announce(task: str, seconds: float) -> None:
    """Refuse hopeless work, and warn of long work."""
    message = (
        f"{task} would take {duration(seconds)}; a decoder with a radius, such as "
        'decoder("Algebraic"), gives up at once'
    )
    if seconds > _limits.SECONDS:
        raise Hopeless(message)
    if seconds > _LONG_SECONDS:
        warn_the_caller(message)
