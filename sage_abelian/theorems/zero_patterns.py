"""Bounds from patterns among a code's zeros: Hartmann-Tzeng, Roos, and the shift bound.

Each function looks only for bounds above ``floor``, spends a bounded effort, and yields between
its steps either a new bound with its name or ``None``.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from ..bernal_simon.defining_set import DefiningSet
from ..groups.group import Group, orbit_minima

Steps = Iterator[tuple[int, str] | None]

_PATTERN_EFFORT = 2**21  # entries of arrays
_STEP_EFFORT = 2**12  # what one call to NumPy counts as
_LONGEST_SHIFTED = 1024
_SHIFT_EFFORT = 2**31  # multiplications
_LEVEL_EFFORT = 2**22  # what one level of a beam counts as, at least
_BEAM = 24


def steps_of(zeros: DefiningSet) -> np.ndarray:
    """For a cyclic code, the units modulo its length, up to sign and Frobenius."""
    group, n = zeros.group, zeros.group.size
    least = orbit_minima([group.scaling(zeros.q), group.scaling(-1)], n)
    return np.flatnonzero((least == np.arange(n)) & (np.gcd(least, n) == 1))


def _roos(places: np.ndarray, count: int, holes: int, n: int) -> bool:
    """Whether some row has ``count`` places in a cyclic interval with at most so many others."""
    places = np.hstack([places, places[:, : count - 1] + n])
    spans = places[:, count - 1 :] - places[:, : places.shape[1] - count + 1]
    return bool(spans.min() < count + holes)


def _progression(starts: np.ndarray, steps: np.ndarray, count: int) -> bool:
    """Whether a mask has ``count`` members in a progression with one of these steps."""
    at, step = (x.ravel() for x in np.meshgrid(np.flatnonzero(starts), steps))
    for _ in range(count - 1):
        at = (at + step) % len(starts)
        at, step = at[starts[at]], step[starts[at]]
    return bool(len(at))


def runs_of_zeros(zeros: DefiningSet, floor: int) -> Steps:
    """For a nonzero cyclic code in one variable with t runs of m zeros each, d >= m + t.

    For Hartmann and Tzeng the runs start in a progression whose step shares at most a factor m
    with the length. For Roos the step is a unit, and the progression may have m - 1 holes.
    """
    n, effort = zeros.group.size, _PATTERN_EFFORT
    others = np.arange(1, n // 2 + 1)
    common = np.gcd(others, n)
    for step in steps_of(zeros).tolist():
        mask = zeros.mask[np.arange(n) * step % n]
        starts = mask
        for run in range(1, n):
            members = np.flatnonzero(starts)
            effort -= _STEP_EFFORT + n
            if not len(members) or effort < 0:
                break
            # Runs of one zero are progressions, which the BCH bound has covered.
            while run > 1 and 1 < (count := floor - run + 1) <= len(members):
                if len(others) * len(members) > effort:
                    break
                effort -= len(others) * len(members)
                if _progression(starts, others[common <= run], count):
                    name = "the Hartmann-Tzeng bound"
                elif _roos(np.sort(others[common == 1, None] * members % n), count, run - 1, n):
                    name = "the Roos bound"
                else:
                    break
                floor += 1
                yield floor, name
            starts = starts & np.roll(mask, -run)
        yield None
        if effort < 0:
            return


class _Shifting:
    """The search for independent sets of van Lint and Wilson.

    If a word's transform is nonzero at each a_i + s_i, and zero at a_j + s_i for j < i, then it has
    a triangular submatrix. The rank of the whole matrix is the word's weight.
    """

    def __init__(self, group: Group) -> None:
        points = group.exponents()
        self._sums = group.ravel(points[:, None] + points)
        self.effort = _SHIFT_EFFORT

    def reaches(
        self, zeros: np.ndarray, diagonal: np.ndarray, size: int
    ) -> Generator[None, None, bool]:
        """Whether a beam search finds such a triangle, with its diagonal in a mask.

        It yields after each row, so that a caller can pause.
        """
        keeps, meets = (mask.astype(np.float32)[self._sums] for mask in (zeros, diagonal))
        self.effort -= 200 * keeps.size
        shifts = keeps[:1]  # each row holds the s that the a so far allow; the first a is 0
        for _ in range(size - 1):
            self.effort -= max(_LEVEL_EFFORT, 2 * len(shifts) * keeps.size)
            possible = np.flatnonzero(shifts @ meets)
            # Those that leave most shifts come first. No two ranks are equal.
            ranks = possible - (shifts @ keeps).ravel()[possible].astype(int) * shifts.size
            if len(ranks) > 3 * _BEAM:
                ranks = np.partition(ranks, 3 * _BEAM)[: 3 * _BEAM]
            rows, added = np.divmod(np.sort(ranks) % shifts.size, len(keeps))
            if not len(rows) or self.effort < 0:
                return False
            following = shifts[rows] * keeps[added]
            shifts = following[list({row.tobytes(): i for i, row in enumerate(following)}.values())]
            shifts = shifts[:_BEAM]
            yield None
        return True


def shift_bound(zeros: DefiningSet, floor: int) -> Steps:
    """For a nonzero abelian code.

    A triangle whose diagonal lies in one orbit bounds the words that are nonzero there. The other
    words have that orbit as a further zero, and so on until none is left.
    """
    group = zeros.group
    if group.size > _LONGEST_SHIFTED:
        return
    search, leaders = _Shifting(group), group.orbit_leaders(zeros.q)
    while (yield from search.reaches(zeros.mask, ~zeros.mask, floor + 1)):
        known, waiting, failures = zeros.mask, zeros.complement().leaders.tolist()[::-1], 0
        while waiting:
            yield None
            orbit = leaders == waiting[0]
            if (yield from search.reaches(known, orbit, floor + 1)):
                known, waiting, failures = known | orbit, waiting[1:], 0
            elif (failures := failures + 1) == len(waiting) or search.effort < 0:
                return
            else:
                waiting = waiting[1:] + waiting[:1]
        floor += 1
        yield floor, "the shift bound of van Lint and Wilson"
