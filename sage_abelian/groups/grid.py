"""Finding translations in a permutation group.

A *grid* is an array of positions, of shape (rows, r1, ..., rn), such that one step along any of the
last n axes, in all rows at once, is an element of the group. It may leave some positions out.
"""

from __future__ import annotations

from itertools import islice

import numpy as np

from .group import cycle_minima
from .permutations import random_elements

_TRIED = 24  # random elements


def cycle_lengths(permutation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least point of each cycle, and the cycle's length."""
    sizes = np.bincount(cycle_minima(permutation, len(permutation)))
    return np.flatnonzero(sizes), sizes[sizes > 0]


def _along(permutation: np.ndarray, cells: np.ndarray, steps: int) -> np.ndarray:
    layers = [cells]
    for _ in range(steps - 1):
        layers.append(permutation[layers[-1]])
    return np.stack(layers, axis=1)


def merit(order: int, moved: int, length: int) -> float:
    """The worth of so many translations. Leaving out positions weakens every bound."""
    return order * (moved / length) ** 12


def _first_axis(permutation: np.ndarray) -> tuple[float, np.ndarray, int]:
    """A merit, and the cycles of one length."""
    starts, lengths = cycle_lengths(permutation)
    options = [(e, starts[lengths == e]) for e in sorted(set(lengths.tolist()))]
    rated = [(merit(e, e * len(s), len(permutation)), s, e) for e, s in options]
    return max(rated, key=lambda option: option[0])


def _extended(grid: np.ndarray, axes: list[np.ndarray], step: np.ndarray) -> np.ndarray | None:
    """The grid with ``step`` as one more axis, if it is independent of the others and commutes."""
    row_of = np.full(len(step), -1)
    row_of[grid.reshape(len(grid), -1)] = np.arange(len(grid))[:, None]
    if (row_of[step[grid]] < 0).any():
        return None
    if not all(np.array_equal(step[axis[grid]], axis[step[grid]]) for axis in axes):
        return None
    starts, lengths = cycle_lengths(row_of[step[grid.reshape(len(grid), -1)[:, 0]]])
    if lengths[0] == 1 or (lengths != lengths[0]).any():
        return None
    longer = _along(step, grid[starts], int(lengths[0]))
    return longer if np.array_equal(step[longer[:, -1]], longer[:, 0]) else None


def find_grid(generators: list[np.ndarray], length: int) -> np.ndarray:
    """A large grid, found greedily. The trivial one has a row for each position."""
    if not generators:
        return np.arange(length)[:, None]
    tried = [*generators, *islice(random_elements(generators), 20, 20 + _TRIED)]
    options = [_first_axis(permutation) for permutation in tried]
    best = max(range(len(tried)), key=lambda i: options[i][0])
    grid, axes = _along(tried[best], *options[best][1:]), [tried[best]]
    for step in tried:
        if (longer := _extended(grid, axes, step)) is not None:
            grid = longer
            axes.append(step)
    return grid
