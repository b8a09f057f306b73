"""Subgroups on generators of their own, and what a defining set shows on them.

Positions and exponents both lie in one ``Group``, and meet in its pairing.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..bernal_simon.defining_set import DefiningSet
from ..groups.group import Group, prime_factors

_MOST_FACTORS = 8  # of prime power order, whose subsets are tried


class Frame(NamedTuple):
    """A subgroup of ``whole`` that is the direct sum of the cyclic groups on the rows ``axes``."""

    whole: Group
    axes: np.ndarray

    @property
    def group(self) -> Group:
        return Group(tuple(self.whole.element_orders(self.axes).tolist()))

    def points(self) -> np.ndarray:
        """The coordinate in ``whole`` of each of the subgroup's own coordinates."""
        return self.whole.ravel(self.group.exponents() @ self.axes)

    def restrict(self, characters: np.ndarray) -> np.ndarray:
        """For coordinates of characters, those of their restrictions to the subgroup."""
        whole, group = self.whole, self.group
        values = whole.pairing(whole.exponents(characters), self.axes)
        return group.ravel(values // (whole.period // np.array(group.orders)))

    def zeros(self, zeros: DefiningSet) -> DefiningSet:
        """The defining set of a code that is punctured down to the subgroup."""
        mask = np.ones(self.group.size, bool)
        mask[self.restrict(np.flatnonzero(~zeros.mask))] = False
        return DefiningSet(zeros.q, self.group, mask)


def frame_of(group: Group, members: np.ndarray) -> Frame:
    """The subgroup with this mask. Each axis has the greatest order that the earlier ones allow."""
    points = group.exponents(np.flatnonzero(members))
    orders = group.element_orders(points)
    axes = np.zeros((0, len(group.orders)), int)
    spanned = np.arange(group.size) == 0
    while spanned.sum() < len(points):
        # A cyclic group meets another subgroup only if one of its elements of prime order does.
        apart = np.ones(len(points), bool)
        for p in prime_factors(group.period):
            apart &= (orders % p != 0) | ~spanned[group.ravel(points * (orders // p)[:, None])]
        axes = np.vstack([axes, points[(orders * apart).argmax()]])
        spanned[Frame(group, axes).points()] = True
    return Frame(group, axes if len(axes) else points[:1])


def annihilator(frame: Frame) -> Frame:
    """All that pairs to zero with a subgroup."""
    return frame_of(frame.whole, frame.restrict(np.arange(frame.whole.size)) == 0)


def axis_splits(group: Group) -> Iterator[tuple[Frame, Frame]]:
    """The ways to deal the axes, each cut into prime powers, between two subgroups."""
    units = np.eye(len(group.orders), dtype=int)
    factors = [
        unit * (r // p**e)
        for unit, r in zip(units, group.orders)
        for p, e in prime_factors(r).items()
    ]
    owner = np.array([int(factor.argmax()) for factor in factors])

    def frame(chosen: np.ndarray) -> Frame:  # the factors of one axis make one cyclic group
        rows = np.array(factors)[chosen]
        return Frame(
            group,
            np.array([rows[owner[chosen] == i].sum(axis=0) for i in np.unique(owner[chosen])]),
        )

    for count in range(1, len(factors) // 2 + 1 if len(factors) <= _MOST_FACTORS else 2):
        for subset in combinations(range(len(factors)), count):
            if 2 * count < len(factors) or 0 in subset:
                chosen = np.isin(np.arange(len(factors)), subset)
                yield frame(chosen), frame(~chosen)


def cyclic_subgroups(group: Group) -> np.ndarray:
    """One generator of each nontrivial cyclic subgroup, in rows."""
    points, seen, generators = group.exponents(), np.arange(group.size) == 0, []
    for coordinate, order in enumerate(group.element_orders(points).tolist()):
        if not seen[coordinate]:
            units = np.flatnonzero(np.gcd(np.arange(order), order) == 1)
            seen[group.ravel(units[:, None] * points[coordinate])] = True
            generators.append(coordinate)
    return points[generators]


def sums(group: Group, left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """In how many ways each element is a sum of members of two masks."""
    spectra = (np.fft.fftn(mask.reshape(group.orders)) for mask in (left, right))
    return np.rint(np.fft.ifftn(next(spectra) * next(spectra)).real).astype(int).ravel()
