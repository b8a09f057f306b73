"""A matrix that is being read entry by entry."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .. import _limits
from .._sage import MatrixSpace
from ..algebra.symbols import element, label, symbols
from .text import BadFile, shown

_MOST_DENSE = 2**22  # entries; a larger matrix with few nonzeros is Sage's sparse kind
_SPARSE_SHARE = 1 / 16


def natural(text: str, what: str, line: int) -> int:
    if not re.fullmatch("[0-9]{1,30}", text):
        raise BadFile(f"expected {what}, and found {shown(text)}", line)
    return int(text)


def check_shape(rows: int, columns: int, line: int) -> None:
    if max(rows, columns) > _limits.LENGTH or rows * columns > _limits.MATRIX_ENTRIES:
        raise BadFile(
            f"a {rows} x {columns} matrix is past the limit of 2^28 entries and 2^25 on a side",
            line,
        )


class SparseMatrix:
    def __init__(self, field: Any, rows: int, columns: int) -> None:
        self._field, self._shape = field, (rows, columns)
        self._labels: dict[tuple[int, int], int] = {}

    def add(self, row: int, column: int, value: int) -> None:
        """Add the element with this label to an entry."""
        if earlier := self._labels.get((row, column)):
            value = label(element(self._field, earlier) + element(self._field, value))
        if value or earlier:
            self._labels[row, column] = value

    def in_sage(self) -> Any:
        convert, size = symbols(self._field), self._shape[0] * self._shape[1]
        values = np.array(list(self._labels.values()), convert.alphabet.dtype)
        if size > _MOST_DENSE and len(values) < _SPARSE_SHARE * size:
            entries = dict(zip(self._labels, convert.elements(values)))
            return MatrixSpace(self._field, *self._shape, sparse=True)(entries)
        labels = np.zeros(self._shape, convert.alphabet.dtype)
        rows, columns = np.array(list(self._labels), int).reshape(-1, 2).T
        labels[rows, columns] = values
        return convert.matrix(labels).__copy__()
