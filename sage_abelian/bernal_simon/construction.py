"""The Bernal–Simón construction of check positions from a defining set.

Inside this module the axes stand in the chosen order, the smallest variable first. The
construction climbs through the axes to find the restricted representatives and the values m. It
then descends again, and each list (u_n, ..., u_j) of the paper becomes one row of an array.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..groups.group import Group
from .defining_set import DefiningSet


class Prefixes(NamedTuple):
    """The restricted representatives, projected onto the first few axes, in ascending order."""

    flat: np.ndarray  # row-major, within those axes
    parent: np.ndarray  # the number of each one's projection onto one axis fewer
    m: np.ndarray


class Steps(NamedTuple):
    """The values f along one axis, for all lists u of the larger axes."""

    sums: np.ndarray  # M or mu: a row for each list u, a column for each prefix below this axis
    row: np.ndarray  # the list u that each value f continues
    f: np.ndarray  # descending within a row


def coset_sizes(q: int, r: int) -> np.ndarray:
    """The size of each q-cyclotomic coset modulo r at its least element, and 0 elsewhere."""
    return np.bincount(Group((r,)).orbit_leaders(q % r), minlength=r).astype(np.int32)


class Construction:
    """The construction for one defining set and one order of the variables."""

    def __init__(self, zeros: DefiningSet, axes: tuple[int, ...]) -> None:
        self.zeros = zeros
        self.axes = axes
        self.orders = tuple(zeros.group.orders[axis] for axis in axes)

    @cached_property
    def prefixes(self) -> list[Prefixes]:
        """One level for each axis.

        Each entry is the least of its coset, so equal cosets get equal representatives: that is
        the paper's restriction.
        """
        projections = [self.zeros.array().transpose(self.axes).reshape(-1, self.orders[-1])]
        for r in self.orders[-2::-1]:
            projections.append(projections[-1].any(axis=1).reshape(-1, r))
        index, gamma = np.zeros(1, np.int64), np.ones(1, np.int64)
        levels = []
        for r, present in zip(self.orders, reversed(projections)):
            gammas = np.flatnonzero(np.bincount(gamma))
            powers = [pow(self.zeros.q, g, r) for g in gammas.tolist()]
            sizes = np.array([coset_sizes(power, r) for power in powers], np.int32)
            m = sizes.reshape(-1, r)[np.searchsorted(gammas, gamma)] * present[index]
            parent, entry = np.nonzero(m)
            levels.append(Prefixes(index[parent] * r + entry, parent, m[parent, entry]))
            index, gamma = levels[-1].flat, gamma[parent] * levels[-1].m
        return levels

    def steps(self) -> Iterator[Steps]:
        """One level for each axis, from the largest; on the smallest, the sums are the values g."""
        if not self.zeros.size:
            return
        counted = np.ones((1, len(self.prefixes[-1].m)), bool)
        for level, r in zip(self.prefixes[::-1], self.orders[::-1]):
            starts = np.flatnonzero(np.diff(level.parent, prepend=-1))
            sums = np.add.reduceat(counted * level.m, starts, axis=1, dtype=np.int32)
            occurs = np.zeros((len(sums), r + 1), bool)
            occurs[np.arange(len(sums))[:, None], r - sums] = True
            row, gap = np.nonzero(occurs[:, :r])
            yield Steps(sums, row, r - gap)
            counted = sums[row] >= (r - gap)[:, None]

    @cached_property
    def check_mask(self) -> np.ndarray:
        """Gamma, as one truth value for each coordinate."""
        if not self.zeros.size:
            return self.zeros.mask
        # Each point of the axes done so far lies under one list u, or under none: -1.
        under = np.zeros(1, np.int32)
        for steps, r in zip(self.steps(), self.orders[::-1]):
            # Entry i falls to the least f above it, which is the last such f in its row.
            step = np.full((len(steps.sums) + 1, r), -1, np.int32)
            step[steps.row, r - steps.f] = np.arange(len(steps.f))
            under = np.maximum.accumulate(step, axis=1)[:, ::-1][under].ravel()
        mask = (
            (under >= 0).reshape(self.orders[::-1]).transpose(np.argsort(self.axes[::-1])).ravel()
        )
        mask.flags.writeable = False
        return mask

    def prefix_exponents(self, count: int) -> np.ndarray:
        """The prefixes on the first ``count`` axes, with their entries in the code's own order."""
        exponents = Group(self.orders[:count]).exponents(self.prefixes[count - 1].flat)
        return exponents[:, np.argsort(self.axes[:count])]

    def representatives(self) -> np.ndarray:
        """The coordinates of the restricted representatives, ascending."""
        return np.sort(self.zeros.group.ravel(self.prefix_exponents(len(self.axes))))
