"""Encoding an extended, shortened or punctured code through the code that it is made from.

A shortened or punctured code shows its message on its earliest information set. That set is the
parent's earliest, but for a few positions that the removed ones take away or bring in.
A shortened code can also keep the parent's own information set, that of Bernal and Simón.
"""

from __future__ import annotations

import numpy as np

from .. import _limits
from ..bernal_simon.ideal import Ideal
from ..fields.alphabet import Alphabet
from ..linear.matrix_encoding import Encoding, in_batches
from ..linear.systematic import Basis
from .ideal_encoding import IdealEncoding


class ExtendedEncoding(Encoding):
    """The parent's word, and the negative of its sum."""

    def __init__(self, parent: Encoding, alphabet: Alphabet) -> None:
        self._parent, self._alphabet, self.length = parent, alphabet, parent.length + 1

    def _encode(self, messages: np.ndarray) -> np.ndarray:
        words = self._parent.encode(messages)
        return np.column_stack([words, self._alphabet.negative(self._alphabet.sum(words.T))])

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return in_batches(self._encode, messages, self.length)

    def messages(self, words: np.ndarray) -> np.ndarray:
        return self._parent.messages(words[:, :-1])


def _row_major(ideal: Ideal) -> tuple[int, ...]:
    """With the first axis largest, the construction gives the latest information set."""
    return tuple(reversed(range(len(ideal.group.orders))))


def _unit_words(encoding: Encoding, positions: np.ndarray) -> np.ndarray:
    """For each of some information positions, the word that is 1 there and 0 at the others."""
    _limits.check_matrix(len(positions), encoding.length, "taking out these positions")
    return encoding.encode((encoding.information == positions[:, None]).astype(np.uint16))


class _EarliestEncoding(Encoding):
    """An ideal's encoding on the least monomials that are an information set.

    The construction gives the greatest ones, and reversing a word negates its zeros.
    """

    def __init__(self, ideal: Ideal, axes: tuple[int, ...]) -> None:
        self._mirror = IdealEncoding(ideal.with_zeros(ideal.zeros.scaled(-1)), axes)
        self.length = ideal.length
        self.information = self.length - 1 - self._mirror.information[::-1]

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return self._mirror.encode(messages[:, ::-1])[:, ::-1]


class _CutEncoding(Encoding):
    """``_shown`` has the parent's information positions that are not ``removed``."""

    def __init__(self, ideal: Ideal, removed: np.ndarray, parent: Encoding) -> None:
        self._alphabet, self._parent = ideal.alphabet, parent
        self._kept = np.delete(np.arange(ideal.length), removed)
        self._shown = np.setdiff1d(self._parent.information, removed)
        self.length = len(self._kept)

    def _parents_words(self, on_shown: np.ndarray) -> np.ndarray:
        """The words with these symbols, and zeros on the rest of the information set."""
        information = self._parent.information
        messages = np.zeros((len(on_shown), len(information)), on_shown.dtype)
        messages[:, np.searchsorted(information, self._shown)] = on_shown
        return self._parent.encode(messages)[:, self._kept]

    def _encode(self, messages: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def encode(self, messages: np.ndarray) -> np.ndarray:
        return in_batches(self._encode, messages, self._parent.length)


class ShortenedEncoding(_CutEncoding):
    """A removed check symbol must be zero, which is a condition on the parent's message.

    The message stands on the earliest information set. With ``axes``, it stands on the parent's for
    that order of the variables, less the least monomials that the conditions fix.
    """

    def __init__(
        self, ideal: Ideal, removed: np.ndarray, axes: tuple[int, ...] | None = None
    ) -> None:
        of_dual = ideal.with_zeros(ideal.zeros.dual())
        dual: Encoding
        if axes is None:
            super().__init__(ideal, removed, _EarliestEncoding(ideal, _row_major(ideal)))
            dual = IdealEncoding(of_dual, _row_major(ideal))
            preferred = np.arange(len(self._shown))
        else:
            super().__init__(ideal, removed, IdealEncoding(ideal, axes))
            dual = _EarliestEncoding(of_dual, axes)
            preferred = np.lexsort(ideal.group.exponents(self._shown).T[list(axes)])[::-1]
        conditions = _unit_words(dual, np.intersect1d(dual.information, removed))[:, self._shown]
        basis = Basis(self._alphabet, conditions.astype(self._alphabet.dtype), True)
        form = basis.systematic(preferred, ideal.symbols.echelon)
        ascending = np.argsort(form.information)
        self._allowed = form._replace(
            information=form.information[ascending], redundancy=form.redundancy[ascending]
        )
        self.information = np.searchsorted(self._kept, self._shown[self._allowed.information])

    def _encode(self, messages: np.ndarray) -> np.ndarray:
        return self._parents_words(self._allowed.encode(messages))


class PuncturedEncoding(_CutEncoding):
    """The word of a removed information position frees one of the check symbols."""

    def __init__(self, ideal: Ideal, removed: np.ndarray) -> None:
        super().__init__(ideal, removed, _EarliestEncoding(ideal, _row_major(ideal)))
        lost = _unit_words(self._parent, np.intersect1d(self._parent.information, removed))
        self._rows, self._freed = ideal.symbols.echelon(lost[:, self._kept], np.arange(self.length))
        self._old = np.searchsorted(self._kept, self._shown)
        self.information = np.union1d(self._old, self._freed)

    def _encode(self, messages: np.ndarray) -> np.ndarray:
        alphabet = self._alphabet
        words = self._parents_words(messages[:, np.searchsorted(self.information, self._old)])
        wanted = messages[:, np.searchsorted(self.information, self._freed)]
        change = alphabet.sum(np.array([wanted, alphabet.negative(words[:, self._freed])]))
        return alphabet.sum(np.array([words, alphabet.product(change, self._rows)]))
