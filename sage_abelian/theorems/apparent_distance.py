"""The multivariate BCH bound.

Unrolled, the apparent distance of a 0/1 array is the largest *value* of any of its ones. The
value of a one is the best product, over the orders in which the axes can be fixed, of 1 + the
longest cyclic run of zero hyperplanes in each slice that holds it. Clearing other ones can only
lengthen runs, so it never lowers a value.

Hence a union of orbits with an apparent distance below b holds no one whose value is b or more in
any larger union. The descent clears the orbits of all such ones, lowers b when it can, and ends
at the empty array. It takes at most one step for each orbit.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import gcd, isqrt, prod
from typing import Any

import numpy as np

from .. import _limits
from .._work.run import Run
from ..bernal_simon.defining_set import DefiningSet
from ..groups.group import Group

_MOST_SECONDS_FOR_ROOTS = 3600  # by the estimate


def cells(orders: tuple[int, ...]) -> int:
    """How many slices one step of the descent looks at."""
    return prod(r + 1 for r in orders if r > 1)


def seconds(orders: tuple[int, ...]) -> float:
    """An estimate for a whole descent."""
    steps = 3 if len(orders) == 1 else isqrt(prod(orders))
    return steps * len(orders) * (4e-5 * 2 ** len(orders) + 2e-8 * cells(orders))


def _gaps(present: np.ndarray, axis: int) -> np.ndarray:
    """1 + the longest cyclic run of zeros on each line along ``axis`` that is not all zero."""
    r = present.shape[axis]
    lines = np.moveaxis(present, axis, -1)
    places = np.arange(r, dtype=np.int32)
    latest = np.maximum.accumulate(np.where(lines, places, -r), axis=-1)
    latest = np.maximum(latest, latest[..., -1:] - r)
    return np.moveaxis((places - latest).max(axis=-1, keepdims=True) + 1, -1, axis)


def slices(array: np.ndarray) -> tuple[dict[int, Any], dict[int, Any]]:
    """For each bit mask of fixed axes, which slices hold a one, and the best product so far.

    With all axes fixed, that product is the value of each one.
    """
    axes = range(array.ndim)
    everything = 2**array.ndim - 1
    present: dict[int, Any] = {everything: array}
    for fixed in range(everything - 1, 0, -1):
        free = next(axis for axis in axes if not fixed >> axis & 1)
        present[fixed] = present[fixed | 1 << free].any(axis=free, keepdims=True)
    best = {0: np.ones((1,) * array.ndim, np.int32)}
    for fixed in range(1, everything + 1):
        value = np.zeros(present[fixed].shape, np.int32)
        for axis in axes:
            if fixed >> axis & 1:
                np.maximum(value, best[fixed ^ 1 << axis] * _gaps(present[fixed], axis), out=value)
        best[fixed] = value * present[fixed]
    return present, best


def descent(zeros: DefiningSet, floor: int = 0) -> Iterator[int | None]:
    """Yield ``None`` between the steps, so that a caller can pause, and last the bound itself.

    It ends without a bound once that is seen not to pass ``floor``.
    """
    group = zeros.group
    if cells(group.orders) > _limits.APPARENT_DISTANCE_CELLS:
        raise ValueError(
            f"the apparent distance on {group} has {cells(group.orders)} slices to look at, "
            "past the limit of 2^28"
        )
    shape = [r for r in group.orders if r > 1] or [1]
    leaders = group.orbit_leaders(zeros.q)
    ones, bound = ~zeros.mask, group.size
    while ones.any():
        values = slices(ones.reshape(shape))[1][2 ** len(shape) - 1].ravel()
        bound = min(bound, int(values.max()))
        if bound <= floor:
            return
        cleared = np.zeros(group.size, bool)
        cleared[leaders[values >= bound]] = True
        ones = ones & ~cleared[leaders]
        if ones.any():
            yield None
    yield bound


def choices_of_roots(zeros: DefiningSet) -> list[tuple[int, ...]]:
    """Units (u_1, ..., u_n) that give every apparent distance of the code under other roots.

    Reversing an axis keeps its runs, and multiplying by q keeps the defining set. So each u_i
    matters only up to its sign, and u_1 only up to powers of q as well.
    """
    orders = zeros.group.orders
    units = [[u for u in range(1, max(r // 2, 1) + 1) if gcd(u, r) == 1] for r in orders]
    leaders = Group(orders[:1]).orbit_leaders(zeros.q % orders[0])
    classes = {min(leaders[u % orders[0]], leaders[-u]): u for u in units[0]}
    units[0] = sorted(classes.values())
    count = prod(map(len, units))
    if count * seconds(orders) > _MOST_SECONDS_FOR_ROOTS:
        raise ValueError(
            f"there are {count:,} choices of roots on {zeros.group}, which would take over an "
            "hour; algebraic_bound() tries the promising ones"
        )
    return list(product(*units))


def with_the_best_roots(zeros: DefiningSet, run: Run) -> int:
    choices, best, done = choices_of_roots(zeros), 0, 0
    run.show(lambda: (f"the apparent distance is at least {best}", done / len(choices)))
    for units in choices:
        for bound in descent(zeros.scaled(units), floor=best):
            run.tick()
            best = max(best, bound or 0)
        done += 1
    return best
