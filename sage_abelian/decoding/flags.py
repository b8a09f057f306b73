"""The order in which the algebraic decoder finds a codeword's transform.

Let Z be the entries that are still unknown, at first the nonzeros. A *flag* is an axis with a run
of hyperplanes that miss Z, a hyperplane that meets Z, and a flag within that hyperplane. Its value
is the product of one more than each run. Every nonempty Z has a flag whose value is at least the
apparent distance. Decoding along it gives a whole line of the transform, and Frobenius gives its
conjugates. They leave Z, and so on until Z is empty. The flags depend on the code alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..bernal_simon.defining_set import DefiningSet
from ..groups.group import Group, multiplicative_order
from ..theorems.apparent_distance import slices


class Stage(NamedTuple):
    """``axis`` counts among those left. ``run`` hyperplanes from ``start`` on miss Z."""

    axis: int
    start: int
    run: int
    component: int


class Flag(NamedTuple):
    """Its line has so many ``conjugates``, and must vanish at ``checks`` as well as on its run."""

    stages: list[Stage]
    checks: list[int]
    conjugates: int


def _longest_run(present: np.ndarray) -> tuple[int, int]:
    """The start and the length of the longest cyclic run of zeros."""
    ones = np.flatnonzero(present)
    lengths = np.diff(ones, append=ones[0] + len(present)) - 1
    return int(ones[lengths.argmax()] + 1) % len(present), int(lengths.max())


def flags(zeros: DefiningSet, distance: int) -> Iterator[Flag]:
    """Flags of value ``distance`` or more, which is at most the apparent distance."""
    group, q = zeros.group, zeros.q
    leaders, unknown = group.orbit_leaders(q), ~zeros.mask
    coordinates, everything = (
        np.arange(group.size).reshape(group.orders),
        2 ** len(group.orders) - 1,
    )
    while unknown.any():
        present, best = slices(unknown.reshape(group.orders))
        ready = np.flatnonzero(best[everything] >= distance)
        if not len(ready):
            raise AssertionError("no flag reaches the apparent distance")
        while len(ready):
            point = group.exponents(ready[:1])[0].tolist()

            def at(array: np.ndarray, free: int = -1, point: list[int] = point) -> np.ndarray:
                index = (
                    slice(None) if i == free else e % r
                    for i, (e, r) in enumerate(zip(point, array.shape))
                )
                return array[tuple(index)]

            # The best value was reached by fixing the axes in some order; find it from its end.
            fixed = everything
            path: list[tuple[int, int, int]] = []
            while fixed:
                for axis in (i for i in range(len(point)) if fixed >> i & 1):
                    start, run = _longest_run(at(present[fixed], axis))
                    if at(best[fixed ^ 1 << axis]) * (run + 1) == at(best[fixed]):
                        break
                path.insert(0, (axis, start, run))
                fixed ^= 1 << axis
            left = [sorted(axis for axis, _, _ in path[i:]) for i in range(len(path))]
            stages = [Stage(axes.index(a), s, r, point[a]) for axes, (a, s, r) in zip(left, path)]

            last, start, run = path[-1]
            line, r = at(coordinates, last), group.orders[last]
            others = np.array(point)
            others[last] = 0
            conjugates = multiplicative_order(q, int(group.element_orders(others)))
            cosets = Group((r,)).orbit_leaders(pow(q, conjugates, r))
            checks = np.setdiff1d(cosets[~unknown[line]], cosets[(start + np.arange(run)) % r])
            yield Flag(stages, checks.tolist(), conjugates)

            cleared = np.zeros(group.size, bool)
            cleared[leaders[line]] = True
            unknown = unknown & ~cleared[leaders]
            ready = ready[unknown[ready]]
