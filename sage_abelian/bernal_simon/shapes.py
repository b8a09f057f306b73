"""The construction run backwards: every defining set that has given check positions.

Cut a defining set into slices along the smallest variable. The slice at a is closed under q^m,
where m is the size of a's coset, and has check positions of its own, as have the m - 1 slices
conjugate to it. Over a point of the other axes, Gamma is as high as the number of slices whose
check positions hold that point. So we deal out the heights among the cosets, and recurse.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..groups.group import Exponent
from .construction import coset_sizes


def _neighbours(shape: tuple[int, ...]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """For each axis, the flat indices of points and of their successors."""
    indices = np.arange(np.prod(shape, dtype=int)).reshape(shape)
    for axis in range(len(shape)):
        along = np.moveaxis(indices, axis, 0)
        yield along[:-1].ravel(), along[1:].ravel()


def is_staircase(shape: np.ndarray) -> bool:
    flat = shape.ravel()
    return all((flat[low] >= flat[high]).all() for low, high in _neighbours(shape.shape))


def _layers(heights: np.ndarray, m: int, room: int) -> Iterator[np.ndarray]:
    """The staircases that leave, when taken off m times, falling heights within 0..``room``."""
    flat = heights.ravel()
    brings: list[list[int]] = [[] for _ in flat]
    brought_by: list[list[int]] = [[] for _ in flat]
    for lows, highs in _neighbours(heights.shape):
        for low, high in zip(lows.tolist(), highs.tolist()):
            for x, y in [(high, low)] + [(low, high)] * int(flat[low] - flat[high] < m):
                brings[x].append(y)
                brought_by[y].append(x)

    def closed(known: set[int], new: list[int], arrows: list[list[int]]) -> set[int]:
        known = known | set(new)
        while new:
            fresh = [y for y in arrows[new.pop()] if y not in known]
            known.update(fresh)
            new += fresh
        return known

    inside = closed(set(), np.flatnonzero(flat > room).tolist(), brings)
    outside = closed(set(), np.flatnonzero(flat < m).tolist(), brought_by)
    choices = [] if inside & outside else [(inside, outside)]
    while choices:
        inside, outside = choices.pop()
        point = next((x for x in range(len(flat)) if x not in inside and x not in outside), None)
        if point is None:
            layer = np.zeros(len(flat), bool)
            layer[list(inside)] = True
            yield layer.reshape(heights.shape)
        else:
            choices.append((inside, closed(outside, [point], brought_by)))
            choices.append((closed(inside, [point], brings), outside))


def representatives(q: int, shape: np.ndarray, dead: set[object]) -> Iterator[list[Exponent]]:
    """One list of orbit representatives for each defining set whose Gamma is this staircase.

    The axes stand smallest variable first. ``dead`` collects the states that lead nowhere.
    """
    if not shape.any() or not shape.ndim:
        yield [()] if shape.any() else []
        return
    sizes = coset_sizes(q, len(shape))
    cosets = sorted(((int(sizes[a]), a) for a in np.flatnonzero(sizes).tolist()), reverse=True)
    rooms = (len(shape) - np.cumsum([m for m, _ in cosets])).tolist()
    period = int(np.lcm.reduce(shape.shape))

    def state(done: int, heights: np.ndarray) -> object:
        return q % period, shape.ndim, done, heights.tobytes()

    def slices(i: int, heights: np.ndarray) -> Iterator[tuple[list[Exponent], np.ndarray]]:
        m, a = cosets[i]
        for layer in _layers(heights, m, rooms[i]):
            left = np.asarray(heights - m * layer)
            for rest in representatives(pow(q, m, period), layer, dead):
                if state(i + 1, left) in dead:
                    break
                yield [(a, *e) for e in rest], left

    # A stack, not recursion: an axis can have thousands of cosets.
    start = np.asarray(shape.sum(axis=0))
    found = 0
    stack = [] if state(0, start) in dead else [(slices(0, start), start, found)]
    chosen: list[list[Exponent]] = []
    while stack:
        options, heights, found_before = stack[-1]
        option = next(options, None)
        if option is None:
            stack.pop()
            if found == found_before:
                dead.add(state(len(stack), heights))
            continue
        chosen[len(stack) - 1 :] = [option[0]]
        if option[1].any():
            stack.append((slices(len(stack), option[1]), option[1], found))
        else:
            found += 1
            yield [e for part in chosen for e in part]
