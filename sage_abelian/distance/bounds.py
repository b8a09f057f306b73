"""A code's minimum distance, as far as it is known."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from .._sage import Integer, SageObject, VectorSpace
from ..fields import storage

_UNRECORDED = "The release that stored these bounds did not record how they were proved."


@dataclass(frozen=True, repr=False)
class DistanceBounds(SageObject):
    r"""
    Proved bounds on a minimum distance.

    It has ``lower``, ``upper``, and a ``codeword`` of weight ``upper``. The zero code has both
    bounds equal to its length, and ``None`` as its codeword. ``reason`` says in one sentence how
    the lower bound was proved.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: bounds = AbelianCode(GF(2), 23, [1]).distance_bounds(seconds=60); bounds
        7 <= d <= 7
        sage: bounds.lower, bounds.upper, bounds.codeword.hamming_weight()
        (7, 7, 7)
    """

    lower: Any
    upper: Any
    codeword: Any
    reason: str = field(default=_UNRECORDED, compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        word = self.codeword
        entries = None if word is None else storage.stored_elements(word.base_ring(), word)
        return _restore, (int(self.lower), int(self.upper), entries, self.reason)

    def _repr_(self) -> str:
        return f"{self.lower} <= d <= {self.upper}"

    def _latex_(self) -> str:
        return rf"{self.lower} \leq d \leq {self.upper}"


def _restore(lower: int, upper: int, entries: Any, reason: str = _UNRECORDED) -> DistanceBounds:
    """Pickles name this function, so it must stay here."""
    word = None
    if entries is not None:
        symbols = storage.restored_elements(entries)
        word = VectorSpace(symbols[0].parent(), len(symbols))(symbols)
        word.set_immutable()
    return DistanceBounds(Integer(lower), Integer(upper), word, reason)


def time_allowed(seconds: Any) -> float:
    """A user's ``seconds``, checked."""
    if isinstance(seconds, (str, bool)) or not (
        isinstance(seconds, Real) or hasattr(seconds, "__float__")
    ):
        raise TypeError(f"seconds must be a number, not {seconds!r}")
    if seconds > sys.float_info.max:
        return math.inf
    if seconds < 0 or math.isnan(seconds):
        raise ValueError(f"seconds must be at least 0, not {seconds}")
    return float(seconds)
