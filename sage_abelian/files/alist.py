"""MacKay's alist: a parity check matrix, listed by column and then again by row.

It starts with the numbers of columns and rows, the greatest weights of each, and all their weights.
Lists count from 1, and may be padded with zeros. Over a larger field the first line ends with q,
and each index is followed by a label.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..algebra.symbols import label
from .entries import Spelling
from .sparse import SparseMatrix, check_shape, natural
from .text import BadFile, Line


def _is_numbers(line: Line, *counts: int) -> bool:
    fields = line.text.split()
    return all(re.fullmatch("[0-9]+", x) for x in fields) and len(fields) in counts


def header_index(lines: list[Line]) -> int | None:
    """Where the two lines are that start an alist, after any title."""
    start = next((i for i, line in enumerate(lines) if not re.search("[A-Za-z#%]", line.text)), 0)
    if len(lines) < start + 3:
        return None
    return start if _is_numbers(lines[start], 2, 3) and _is_numbers(lines[start + 1], 2) else None


class _Numbers:
    """The numbers of a file in turn. ``line`` is where the last one stood."""

    def __init__(self, lines: list[Line]) -> None:
        self.line = lines[0].number
        self._stream = self._read(lines)

    def _read(self, lines: list[Line]) -> Iterator[int]:
        for self.line, text in lines:
            if not text.lstrip().startswith(("#", "%")):
                yield from (natural(field, "a number", self.line) for field in text.split())

    def take(self, *, nonzero: bool = False) -> int:
        number = next(filter(None, self._stream) if nonzero else self._stream, None)
        if number is None:
            raise BadFile("the alist ends early", self.line)
        return number

    def end(self) -> None:
        if any(self._stream):
            raise BadFile("the alist goes on past its last row", self.line)


def _lists(
    numbers: _Numbers, weights: list[int], bound: int, q: int | None
) -> dict[tuple[int, int], tuple[int, int]]:
    """For the number of a list and each index in it, the value and the line."""
    entries = {}
    for number, weight in enumerate(weights):
        for _ in range(weight):
            index = numbers.take(nonzero=True)
            if index > bound or (number, index - 1) in entries:
                raise BadFile(f"the index {index} is repeated or above {bound}", numbers.line)
            value = 1 if q is None else numbers.take()
            if not 0 < value < (q or 2):
                raise BadFile(f"{value} is no nonzero label of GF({q})", numbers.line)
            entries[number, index - 1] = value, numbers.line
    return entries


def read(lines: list[Line], start: int, field: Any) -> Any:
    notes, header = lines[:start], lines[start]
    numbers = _Numbers(lines[start:])
    columns, rows = numbers.take(), numbers.take()
    check_shape(rows, columns, header.number)
    q = numbers.take() if _is_numbers(header, 3) else None
    if q is not None:
        notes = [Line(header.number, f"Field: GF({q})")]
    spelling = Spelling(notes, field)
    greatest = numbers.take(), numbers.take()
    weights = [[numbers.take() for _ in range(count)] for count in (columns, rows)]
    if any(max(each, default=0) > most for each, most in zip(weights, greatest)):
        raise BadFile("a weight is above the greatest that the alist declares", numbers.line)
    by_column = _lists(numbers, weights[0], rows, q)
    by_row = _lists(numbers, weights[1], columns, q)
    numbers.end()
    matrix = SparseMatrix(spelling.field, rows, columns)
    for (row, column), (value, line) in by_row.items():
        if by_column.pop((column, row), (0, 0))[0] != value:
            raise BadFile(f"row {row + 1} and column {column + 1} disagree on their entry", line)
        matrix.add(row, column, 1 if value == 1 else label(spelling.of_label(value)))
    for (column, row), (_, line) in by_column.items():
        raise BadFile(f"row {row + 1} and column {column + 1} disagree on their entry", line)
    return matrix.in_sage()
