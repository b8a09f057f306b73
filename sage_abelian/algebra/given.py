"""Matrices as users give them. Their rows may be sparse, which an echelon form would destroy."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .. import _limits
from .._arguments import is_collection, listed, plain_array
from .._sage import GF, ZZ, FiniteField, Matrix
from .symbols import Symbols, finite_field, symbols

_SPARSE_SHARE = 0.2  # of the entries


class Given(NamedTuple):
    """Rows that span a code or, with ``dual``, its dual. They need not be independent."""

    rows: np.ndarray
    dual: bool

    def of_dual(self) -> Given:
        return Given(self.rows, not self.dual)

    def is_sparse(self) -> bool:
        return 0 < int(np.count_nonzero(self.rows)) <= _SPARSE_SHARE * self.rows.size


def _listed_rows(matrix: Any, what: str) -> np.ndarray:
    """An array of the entries of any matrix that is not Sage's."""
    if hasattr(matrix, "toarray"):  # SciPy's sparse matrices
        _limits.check_matrix(matrix.shape[0], matrix.shape[1], what)
        matrix = matrix.toarray()
    if isinstance(matrix, np.ndarray):
        array = plain_array(matrix, what)
        if array.ndim != 2:
            raise ValueError(f"{what} must have rows and columns, not the shape {array.shape}")
        return array
    rows = listed(matrix, what) if is_collection(matrix) else []
    if not (is_collection(matrix) and all(map(is_collection, rows))):
        raise TypeError(f"{what} must be a matrix, not {matrix!r}; read_matrix reads a file")
    rows = [listed(row, f"a row of {what}") for row in rows]
    lengths = sorted({len(row) for row in rows})
    if len(lengths) != 1:
        raise ValueError(f"the rows of {what} must have one length, not {lengths}")
    entries = (entry for row in rows for entry in row)
    return np.fromiter(entries, object, len(rows) * lengths[0]).reshape(len(rows), lengths[0])


def _field_of_entries(entries: np.ndarray, what: str) -> Any:
    """The field that the entries lie in. Zeros and ones that name none are binary."""
    if entries.dtype == object:
        parents = {entry.parent() for entry in entries.flat if hasattr(entry, "parent")}
        if fields := [parent for parent in parents if isinstance(parent, FiniteField)]:
            return max(fields, key=lambda field: field.order())
    if ((entries != 0) & (entries != 1)).any():
        raise ValueError(
            f"{what} has entries other than 0 and 1, and no field: use matrix(GF(q), ...)"
        )
    return GF(2)


def _labels_of_entries(convert: Symbols, entries: np.ndarray) -> np.ndarray:
    """A NumPy array of integers holds labels. In a list, they are read modulo p."""
    if entries.dtype == object:
        return convert.labels([convert.symbol(x) for x in entries.flat]).reshape(entries.shape)
    if entries.dtype.kind == "f" and np.isfinite(entries).all() and not (entries % 1).any():
        entries = entries.astype(np.int64)
    if entries.dtype.kind == "i" and convert.alphabet.degree == 1 and convert.alphabet.compiled:
        entries = np.where(entries < 0, entries.astype(np.int64) + convert.alphabet.p, entries)
    return convert.array_labels(entries)


def user_matrix(matrix: Any, what: str, field: Any = None) -> tuple[Symbols, np.ndarray]:
    """The field and the labels of a Sage matrix, a NumPy or SciPy array, or a list of rows."""
    field = None if field is None else finite_field(field)
    if isinstance(matrix, Matrix):
        _limits.check_matrix(matrix.nrows(), matrix.ncols(), what)
        if field is None and matrix.base_ring() is ZZ:
            field = _field_of_entries(np.array(list(matrix.dict().values()), object), what)
        convert = symbols(field or finite_field(matrix.base_ring()))
        labels = convert.rows(matrix, matrix.ncols(), what)
    else:
        entries = _listed_rows(matrix, what)
        _limits.check_matrix(len(entries), entries.shape[1], what)
        convert = symbols(field or _field_of_entries(entries, what))
        labels = _labels_of_entries(convert, entries)
    if not labels.shape[1]:
        raise ValueError(f"{what} must have a column")
    return convert, labels
