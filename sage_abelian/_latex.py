"""Pieces of LaTeX for math mode."""

from __future__ import annotations

from collections.abc import Iterable

_ESCAPES = {c: "\\" + c for c in "&%$#_{}"} | {"^": r"\^{}", "<": "$<$", ">": "$>$", '"': "''"}


def text(words: str) -> str:
    return r"\textnormal{" + "".join(_ESCAPES.get(c, c) for c in words) + "}"


def table(columns: str, header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    body = " \\\\\n".join(" & ".join(row) for row in rows)
    head = " & ".join(header)
    return f"\\begin{{array}}{{{columns}}}\n{head} \\\\ \\hline\n{body}\n\\end{{array}}"
