"""Cutting a typed polynomial into tokens, whatever printed it: Sage, GAP, LaTeX or a PDF."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SIGNS = str.maketrans("−–·⋅×{}", "--***()")

# Each pattern with what it stands for, in the order in which they are replaced.
_SPELLINGS = [
    (r"\\\r?\n", ""),  # GAP wraps a long line anywhere
    (r"\\(?:cdot|times)", "*"),
    (r"\\(?:left|right)(?=[()])|\\[,;! ]", ""),
    (r"_\{([0-9]+)\}", r"_\1"),
    (r"\*\*", "^"),
]


class Token(NamedTuple):
    """``gap`` is the white space before it."""

    text: str
    gap: str

    @property
    def is_number(self) -> bool:
        return self.text.isascii() and self.text.isdigit()

    @property
    def starts_a_line(self) -> bool:
        """A tab counts too: it parts the cells of a pasted table."""
        return any(character in self.gap for character in "\n\r\t\v\f\x85\u2028\u2029")


def plain(text: str) -> str:
    """The text in ASCII's operators, without what closes a statement or a formula."""
    text = text.strip().lstrip("\ufeff").rstrip(";").strip().strip("$")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda run: "^" + run[0].translate(_RAISED), text)
    text = re.sub("_?([₀₁₂₃₄₅₆₇₈₉]+)", lambda run: "_" + run[1].translate(_LOWERED), text)
    for pattern, meaning in _SPELLINGS:
        text = re.sub(pattern, meaning, text)
    return text.translate(_SIGNS).strip()


def tokens(text: str, names: Iterable[str]) -> list[Token]:
    """The tokens of a plain text, and an empty one for its end."""
    # A name takes its digits with it, so that "x3" is never read as x times 3.
    longest_first = sorted(names, key=len, reverse=True)
    name = "|".join(rf"{re.escape(each)}(?![\d_])" for each in longest_first)
    pattern = rf"(\s*)(Z\([0-9]{{1,30}}(?:\^[0-9]{{1,3}})?\)|{name}|[0-9]{{1,4000}}|\w+|\S)"
    found = [Token(token, gap) for gap, token in re.findall(pattern, text)]
    return [*found, Token("", "")]
