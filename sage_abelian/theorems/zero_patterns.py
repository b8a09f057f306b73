"""Bounds from patterns among a code's zeros: the Hartmann-Tzeng, Roos and shift bounds.

Each search looks only for bounds above ``floor``, and does a limited amount of work. It is a
generator that yields each new bound with its name, and yields ``None`` where the caller may pause.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator

import numpy as np

from ..bernal_simon.defining_set import DefiningSet
from ..groups.group import Group, orbit_minima

Steps = Iterator[tuple[int, str] | None]

_PATTERN_EFFORT = 2**21  # the work allowed for runs of zeros, in array entries
_STEP_EFFORT = 2**12  # the fixed cost of one pass through NumPy, in array entries
_LONGEST_SHIFTED = 1024
_SHIFT_EFFORT = 2**31  # the work allowed for the shift bound, in multiplications
_LEVEL_EFFORT = 2**22  # the least cost of one level of the beam search, in multiplications
_BEAM = 24


def steps_of(zeros: DefiningSet) -> np.ndarray:
    """Return the units modulo the length of a cyclic code, up to sign and multiplication by q."""
    group, n = zeros.group, zeros.group.size
    least = orbit_minima([group.scaling(zeros.q), group.scaling(-1)], n)
    return np.flatnonzero((least == np.arange(n)) & (np.gcd(least, n) == 1))


def _roos(places: np.ndarray, count: int, holes: int, n: int) -> bool:
    """Return whether some row of ``places`` has ``count`` entries in a short interval modulo n.

    The rows are sorted, and the interval may contain at most ``holes`` other residues.
    """
    places = np.hstack([places, places[:, : count - 1] + n])
    spans = places[:, count - 1 :] - places[:, : places.shape[1] - count + 1]
    return bool(spans.min() < count + holes)


def _progression(starts: np.ndarray, steps: np.ndarray, count: int) -> bool:
    """Return whether a mask contains a progression of ``count`` terms with one of these steps."""
    at, step = (x.ravel() for x in np.meshgrid(np.flatnonzero(starts), steps))
    for _ in range(count - 1):
        at = (at + step) % len(starts)
        at, step = at[starts[at]], step[starts[at]]
    return bool(len(at))


def runs_of_zeros(zeros: DefiningSet, floor: int) -> Steps:
    """Yield the Hartmann-Tzeng and Roos bounds of a nonzero cyclic code in one variable.

    Both say that d >= m + t if the code has t suitably placed runs of m consecutive zeros. For
    Hartmann and Tzeng, the runs start at the terms of an arithmetic progression whose step s has
    gcd(s, n) <= m. For Roos, the step is a unit, and the runs start at t out of at most t + m - 1
    consecutive terms.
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
            # Runs of length 1 would form a progression of zeros, which the BCH bound covers.
            while run > 1 and 1 < (count := floor - run + 1) <= len(members):
                if len(others) * len(members) > effort:
                    break
                effort -= len(others) * len(members)
                yield None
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
    """The search for the independent sets of van Lint and Wilson.

    Let F be the Fourier transform of a word. The rank of the matrix with the entries F(a + s) is
    the weight of the word. Suppose that F(a_i + s_i) is nonzero for i = 1, ..., t, and that F(a_j +
    s_i) is zero for all j < i. These entries form a *triangle*, a nonsingular triangular submatrix,
    so the word has weight at least t.
    """

    def __init__(self, group: Group) -> None:
        points = group.exponents()
        self._sums = group.ravel(points[:, None] + points)
        self.effort = _SHIFT_EFFORT

    def reaches(
        self, zeros: np.ndarray, diagonal: np.ndarray, size: int
    ) -> Generator[None, None, bool]:
        """Return whether a beam search finds a triangle of this ``size``.

        The mask ``zeros`` marks where F is zero, and the sums a_i + s_i must lie in the mask
        ``diagonal``. The generator yields after each row, so that a caller can pause.
        """
        keeps, meets = (mask.astype(np.float32)[self._sums] for mask in (zeros, diagonal))
        self.effort -= 200 * keeps.size
        # Each row is one choice of the a_j so far, starting with a_1 = 0. It marks the shifts s for
        # which every a_j + s is a zero.
        shifts = keeps[:1]
        for _ in range(size - 1):
            self.effort -= max(_LEVEL_EFFORT, 2 * len(shifts) * keeps.size)
            possible = np.flatnonzero(shifts @ meets)
            # The choices that leave the most shifts come first, and their indices break ties.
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
    """Yield the shift bounds of a nonzero abelian code.

    A triangle (see ``_Shifting``) whose diagonal lies in one q-orbit bounds the weight of the words
    whose transform is nonzero on that orbit. The other words have that orbit as a further zero,
    which helps to find a triangle for another orbit. The bound is proved when no orbit is left.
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
