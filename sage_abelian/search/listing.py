"""Listing groups and codes."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product, zip_longest
from math import prod

import numpy as np

from .. import _limits
from .._arguments import integer
from .._types import Axes, Exponents, FieldLike, IntegerLike, Orders
from ..bernal_simon import shapes
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.ideal import Ideal
from ..codes.abelian import AbelianCode
from ..codes.abelian_definition import code_of_ideal
from ..groups.group import prime_factors
from .masks import members
from .space import Space


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    if not total:
        yield ()
    for first in range(min(total, largest), 0, -1):
        yield from ((first, *rest) for rest in _partitions(total - first, first))


def abelian_groups(length: IntegerLike) -> list[tuple[int, ...]]:
    r"""
    Return the ``orders`` of each abelian group of this size, the cyclic group first.

    Each order divides the next.

    EXAMPLES::

        sage: from sage_abelian import abelian_groups
        sage: abelian_groups(45)
        [(45,), (3, 15)]
        sage: abelian_groups(81)
        [(81,), (3, 27), (9, 9), (3, 3, 9), (3, 3, 3, 3)]
    """
    size = integer(length, "length", 1)
    _limits.check_length(size)
    parts = [
        [[p**e for e in partition] for partition in _partitions(exponent, exponent)]
        for p, exponent in prime_factors(size).items()
    ]
    groups = (map(prod, zip_longest(*choice, fillvalue=1)) for choice in product(*parts))
    return sorted((tuple(orders)[::-1] or (1,) for orders in groups), key=lambda g: (len(g), g))


def masks_of_dimension(
    sizes: list[int], dimension: int, *, last_first: bool = False
) -> Iterator[int]:
    """The sets of orbits with this total size: ascending, or with ``last_first`` descending."""

    def reaches(count: int, total: int) -> bool:
        """Whether some of the first ``count`` orbits have sizes with this sum."""
        return bool(reachable[count] >> total & 1)

    reachable = [1]
    for size in sizes:
        reachable.append((reachable[-1] | reachable[-1] << size) & (2 << dimension) - 1)
    stack = [(len(sizes), dimension, 0)] if reaches(len(sizes), dimension) else []
    while stack:
        count, total, mask = stack.pop()
        if not total:
            yield mask
            continue
        size = sizes[count - 1]
        taken, left = (count - 1, total - size, mask | 1 << count - 1), (count - 1, total, mask)
        for step in (left, taken) if last_first else (taken, left):
            if step[1] >= 0 and reaches(*step[:2]):
                stack.append(step)


def _classes(space: Space, dimension: int | None) -> Iterator[int]:
    """One mask of each class, grown an orbit at a time from classes that are already known."""
    sizes = space.sizes

    def completes(mask: int, total: int) -> bool:
        if dimension is None:
            return True
        sums = 1
        for i in members(space.full ^ mask):
            sums |= sums << sizes[i]
        return total <= dimension and bool(sums >> dimension - total & 1)

    stack, seen = [(0, 0)], {0}
    while stack:
        mask, total = stack.pop()
        if dimension in (None, total):
            yield mask
        free = [
            i
            for i in members(space.full ^ mask)
            if dimension is None or total + sizes[i] <= dimension
        ]
        for i, child in zip(free, space.equivalence.canonical(mask | 1 << i for i in free)):
            if child not in seen:
                seen.add(child)
                if completes(child, total + sizes[i]):
                    stack.append((child, total + sizes[i]))
        if len(seen) > _limits.SEARCH_CLASSES:
            raise RuntimeError(f"the listing of codes {space} has passed the limit of 2^22 classes")


def abelian_codes(
    field: FieldLike,
    orders: Orders,
    *,
    dimension: IntegerLike | None = None,
    up_to_equivalence: bool = False,
) -> Iterator[AbelianCode]:
    r"""
    Iterate lazily over the abelian codes on a group, the zero code and the full space included.

    INPUT:

    - ``field``, ``orders`` -- as for :class:`AbelianCode`
    - ``dimension`` -- if given, only the codes of this dimension
    - ``up_to_equivalence`` -- whether to give one code for each orbit of the group's automorphisms

    EXAMPLES::

        sage: from sage_abelian import abelian_codes
        sage: len(list(abelian_codes(GF(2), (3, 3))))
        32
        sage: len(list(abelian_codes(GF(2), (3, 3), dimension=4)))
        6
        sage: list(abelian_codes(GF(2), (3, 3), dimension=4, up_to_equivalence=True))
        [[9, 4] abelian code over GF(2) on C3 x C3]
    """
    space = Space(field, orders)
    if up_to_equivalence:
        space.check_orbit_count()
    if dimension is None:
        return map(
            space.code, _classes(space, None) if up_to_equivalence else range(space.full + 1)
        )
    n, k = space.group.size, integer(dimension, "dimension", 0)
    if k > n:
        raise ValueError(f"dimension must be at most the length {n}, not {k}")
    # A set of orbits has the classes of its complement, so list whichever is smaller.
    flip, smaller = (space.full, n - k) if 2 * k > n else (0, k)
    if len(space.sizes) * smaller > 2**32:
        raise ValueError(
            f"listing by dimension {space} is past the limit: orbits * dimension > 2^32"
        )
    masks = (
        _classes(space, smaller) if up_to_equivalence else masks_of_dimension(space.sizes, smaller)
    )
    return (space.code(mask ^ flip) for mask in masks)


def codes_with_check_positions(
    field: FieldLike, orders: Orders, positions: Exponents, order: Axes | None = None
) -> Iterator[AbelianCode]:
    r"""
    Iterate over the abelian codes whose check positions `\Gamma` are exactly ``positions``.

    The codes are built from the shape. There are none unless it is a staircase.

    INPUT:

    - ``field``, ``orders`` -- as for :class:`AbelianCode`
    - ``positions`` -- exponents, or coordinates
    - ``order`` -- as for :meth:`AbelianCode.check_positions`

    EXAMPLES::

        sage: from sage_abelian import codes_with_check_positions
        sage: square = [(i, j) for i in range(4) for j in range(4)]
        sage: found = list(codes_with_check_positions(GF(2), (5, 9), square))
        sage: len(found), found[0].check_positions(as_tuples=True) == tuple(square)
        (6, True)
    """
    ambient = Ambient(field, orders)
    group = ambient.group
    axes = group.axes(order)
    mask = np.zeros(group.size, bool)
    mask[group.positions(positions)] = True
    shape = mask.reshape(group.orders).transpose(axes)
    found = shapes.representatives(ambient.q, shape, set()) if shapes.is_staircase(shape) else ()
    exponents = (np.array(e, int).reshape(-1, len(axes))[:, np.argsort(axes)] for e in found)
    return (code_of_ideal(Ideal(ambient, ambient.closure(e))) for e in exponents)
