"""Sparse matrices of labels, and elimination on them with a bit plane for each bit of a label."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet

_BLOCK_ENTRIES = 2**22  # of the dense pieces that a large matrix is handled in


def blocks(count: int, size: int) -> Iterator[slice]:
    """Slices of ``count`` rows or columns of this size, each small enough to hold densely."""
    step = max(1, _BLOCK_ENTRIES // max(size, 1))
    return (slice(start, min(count, start + step)) for start in range(0, count, step))


class SparseRows(NamedTuple):
    """The nonzero ``labels`` of a matrix with their ``rows`` and ``columns``, row after row."""

    shape: tuple[int, int]
    rows: np.ndarray
    columns: np.ndarray
    labels: np.ndarray

    @classmethod
    def of(cls, dense: np.ndarray) -> SparseRows:
        rows, columns = np.divmod(np.flatnonzero(dense != 0), max(dense.shape[1], 1))
        return cls(dense.shape, rows, columns, dense[rows, columns])

    @classmethod
    def sorted(
        cls, shape: tuple[int, int], rows: np.ndarray, columns: np.ndarray, labels: np.ndarray
    ) -> SparseRows:
        """From entries at distinct places, in any order. Zeros are left out."""
        order = np.lexsort((columns, rows))
        order = order[labels[order] != 0]
        return cls(shape, rows[order].astype(int), columns[order].astype(int), labels[order])

    @classmethod
    def stacked(cls, parts: list[SparseRows]) -> SparseRows:
        starts = np.cumsum([0, *(part.shape[0] for part in parts)]).tolist()
        rows = np.concatenate([part.rows + start for part, start in zip(parts, starts)])
        columns = np.concatenate([part.columns for part in parts])
        labels = np.concatenate([part.labels for part in parts])
        return cls((starts[-1], parts[0].shape[1]), rows, columns, labels)

    def dense(self) -> np.ndarray:
        array = np.zeros(self.shape, self.labels.dtype)
        array[self.rows, self.columns] = self.labels
        return array

    def widened(self, before: int, after: int) -> SparseRows:
        """With so many zero columns on each side."""
        shape = (self.shape[0], before + self.shape[1] + after)
        return self._replace(shape=shape, columns=self.columns + before)

    def row_set(self, images: np.ndarray) -> set[bytes]:
        """The distinct rows, once the entry in each column x has moved to ``images[x]``."""
        moved = SparseRows.sorted(self.shape, self.rows, images[self.columns], self.labels)
        entries = moved.columns << 16 | moved.labels
        return set(map(bytes, np.split(entries, np.flatnonzero(np.diff(moved.rows)) + 1)))


def first_nonzero_product(
    alphabet: Alphabet, left: SparseRows, right: SparseRows
) -> tuple[int, int] | None:
    """The first row of ``left`` and row of ``right`` that are not orthogonal, if there are any."""
    by_column = np.argsort(right.columns, kind="stable")
    starts = np.searchsorted(right.columns[by_column], np.arange(right.shape[1] + 1))
    meetings = np.diff(starts)[left.columns]  # for each entry, those of `right` in its column
    busiest = int(np.bincount(left.rows, meetings).max(initial=0))
    for block in blocks(left.shape[0], busiest * alphabet.degree):
        entries = np.arange(*np.searchsorted(left.rows, [block.start, block.stop]))
        counts = meetings[entries]
        ours = np.repeat(entries, counts)
        turns = np.arange(len(ours)) - np.repeat(np.cumsum(counts) - counts, counts)
        theirs = by_column[starts[left.columns[ours]] + turns]
        pairs = left.rows[ours] * right.shape[0] + right.rows[theirs]
        pairs, which = np.unique(pairs, return_inverse=True)
        sums = np.zeros((len(pairs), alphabet.degree), int)
        terms = alphabet.multiply(left.labels[ours], right.labels[theirs])
        np.add.at(sums, which, alphabet.digits(terms))
        if len(nonzero := pairs[alphabet.labels(sums) != 0]):
            return divmod(int(nonzero[0]), right.shape[0])
    return None


class PackedEchelon:
    """The reduced echelon form of a sparse matrix, for the columns in some ``order``.

    Row i has the pivot ``pivots[i]``. The ``free`` columns have none, and ascend.
    """

    def __init__(self, alphabet: Alphabet, matrix: SparseRows, order: np.ndarray) -> None:
        self._alphabet, self.length = alphabet, matrix.shape[1]
        self._packed = core.Packed(alphabet.kernel, *matrix)
        self.pivots = self._packed.reduce(order)
        self.free = np.delete(np.arange(self.length), self.pivots)

    def entries(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return self._packed.entries(rows, columns)

    def annulled(self, free: np.ndarray) -> np.ndarray:
        """For each of some free columns, the kernel's word that is 1 there and 0 at the rest."""
        words = np.zeros((len(free), self.length), np.uint16)
        words[np.arange(len(free)), free] = 1
        on_pivots = self.entries(np.arange(len(self.pivots)), free)
        words[:, self.pivots] = self._alphabet.negative(on_pivots).T
        return words
