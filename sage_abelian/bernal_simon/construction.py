"""Section III: the check positions Gamma(C), from the defining set D(C) alone.

Inside this module the axes stand in the chosen order, so that X_1 < ... < X_n.

The construction first climbs through the axes. On axis t it finds the projections of the restricted
representatives onto the first t axes, which we call *prefixes*, and m(e) for each prefix e. It then
descends again, and finds the sequences f[u_n, ..., u_j, 1] > f[u_n, ..., u_j, 2] > ... and at last
g[u_n, ..., u_2]. Each list u = (u_n, ..., u_j) of the paper becomes one row of an array.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..groups.group import Group
from .defining_set import DefiningSet


class Prefixes(NamedTuple):
    """The paper's D-bar_t(C), in ascending order. R(e) is the set of those with the parent e."""

    flat: np.ndarray  # row-major, within those axes
    parent: np.ndarray  # the number of each one's projection onto one axis fewer
    m: np.ndarray  # m(e), the size of the last entry's q^gamma-cyclotomic coset


class Steps(NamedTuple):
    """The values f along one axis, for all lists u of the larger axes."""

    sums: np.ndarray  # M(e) or mu_u(e): a row for each list u, and a column for each prefix e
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
        the paper's restriction. By Remarks 1 and 2(b), any other choice gives the same Gamma.
        """
        # D_n(C), D_(n-1)(C), ...: a row for each point of the axes before the last
        projections = [self.zeros.array().transpose(self.axes).reshape(-1, self.orders[-1])]
        for r in self.orders[-2::-1]:
            projections.append(projections[-1].any(axis=1).reshape(-1, r))
        index = np.zeros(1, np.int64)  # of each prefix so far; at first there is the empty one
        gamma = np.ones(1, np.int64)  # gamma_(t+1)(e), the product of m along the prefix e
        levels = []
        for r, present in zip(self.orders, reversed(projections)):
            gammas = np.flatnonzero(np.bincount(gamma))
            powers = [pow(self.zeros.q, g, r) for g in gammas.tolist()]
            sizes = np.array([coset_sizes(power, r) for power in powers], np.int32)
            # m(e, a) = |C_(q^gamma, r)(a)| where (e, a) is a prefix, and 0 elsewhere
            m = sizes.reshape(-1, r)[np.searchsorted(gammas, gamma)] * present[index]
            parent, entry = np.nonzero(m)
            levels.append(Prefixes(index[parent] * r + entry, parent, m[parent, entry]))
            index = levels[-1].flat
            gamma = gamma[parent] * levels[-1].m
        return levels

    def steps(self) -> Iterator[Steps]:
        """One level for each axis, from the largest; on the smallest, the sums are the values g."""
        if not self.zeros.size:
            return
        # Entry (u, (e, a)) says whether a lies in Omega_u(e). For M(e), all of R(e) counts.
        counted = np.ones((1, len(self.prefixes[-1].m)), bool)
        for level, r in zip(self.prefixes[::-1], self.orders[::-1]):
            starts = np.flatnonzero(np.diff(level.parent, prepend=-1))
            # M(e) or mu_u(e): the sum of m(e, a) over the a that count
            sums = np.add.reduceat(counted * level.m, starts, axis=1, dtype=np.int32)
            # f[u, 1] > f[u, 2] > ...: the different positive sums in the row u
            occurs = np.zeros((len(sums), r + 1), bool)
            occurs[np.arange(len(sums))[:, None], r - sums] = True
            row, gap = np.nonzero(occurs[:, :r])
            f = r - gap
            yield Steps(sums, row, f)
            counted = sums[row] >= f[:, None]

    @cached_property
    def check_mask(self) -> np.ndarray:
        """Gamma(C) of equation (2), or of (3) in two variables: a truth value for each position."""
        if not self.zeros.size:
            return self.zeros.mask
        # Each point of the axes done so far lies under one list u, or under none: -1.
        under = np.zeros(1, np.int32)
        for steps, r in zip(self.steps(), self.orders[::-1]):
            # f[u, j + 1] <= i < f[u, j] holds for the last value f in the row u that exceeds i.
            step = np.full((len(steps.sums) + 1, r), -1, np.int32)
            step[steps.row, r - steps.f] = np.arange(len(steps.f))
            under = np.maximum.accumulate(step, axis=1)[:, ::-1][under].ravel()
        largest_first = (under >= 0).reshape(self.orders[::-1])
        mask = largest_first.transpose(np.argsort(self.axes[::-1])).ravel()
        mask.flags.writeable = False
        return mask

    def prefix_exponents(self, count: int) -> np.ndarray:
        """The prefixes on the first ``count`` axes, with their entries in the code's own order."""
        exponents = Group(self.orders[:count]).exponents(self.prefixes[count - 1].flat)
        return exponents[:, np.argsort(self.axes[:count])]

    def representatives(self) -> np.ndarray:
        """The coordinates of the restricted representatives, ascending."""
        return np.sort(self.zeros.group.ravel(self.prefix_exponents(len(self.axes))))
