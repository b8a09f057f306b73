"""The best bound from a defining set alone, within a bounded effort."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, product
from math import prod

import numpy as np

from .. import _limits
from ..bernal_simon.defining_set import DefiningSet
from ..groups import automorphisms
from ..groups.group import Group
from . import apparent_distance, zero_patterns
from .subgroups import Frame
from .zero_patterns import Steps

_MOST_FRAMES = 128
_FRAME_EFFORT = 2**22  # slices of the apparent distance, for all frames together
_SLICE_OVERHEAD = 2**10  # what each set of axes counts as
_CYCLIC_EFFORT = 2**24  # positions, for all steps together
_LONGEST_MIXED = 4096  # of a group whose axes are mixed


def _bch_bounds(zeros: DefiningSet) -> Iterator[tuple[int, int]]:
    """For a cyclic code in one variable, BCH bounds, each with the step of its run of zeros."""
    n = zeros.group.size
    for step in zero_patterns.steps_of(zeros)[: max(1, _CYCLIC_EFFORT // n)].tolist():
        nonzeros = np.flatnonzero(~zeros.mask[np.arange(n) * step % n])
        yield max(int(np.diff(nonzeros).max(initial=0)), int(nonzeros[0] + n - nonzeros[-1])), step


def _other_axes(zeros: DefiningSet, count: int) -> Iterator[np.ndarray]:
    """Up to ``count`` other choices of axes for the group: multiples of its own, then any."""
    group, random = zeros.group, np.random.default_rng(0)
    units = [[u for u in range(1, max(2, r // 2 + 1)) if np.gcd(u, r) == 1] for r in group.orders]
    longest = int(np.argmax(group.orders))  # Frobenius, on all axes at once, changes nothing
    line = Group((group.orders[longest],))
    units[longest] = zero_patterns.steps_of(
        DefiningSet(zeros.q, line, np.zeros(line.size, bool))
    ).tolist()
    mixed = group.size <= _LONGEST_MIXED and group.period < group.size
    scalings = count // 2 if mixed else count
    if prod(map(len, units)) <= scalings:
        yield from map(np.diag, islice(product(*units), 1, None))
    else:
        yield from (np.diag([random.choice(u) for u in units]) for _ in range(scalings))
    if mixed:
        moves, order = automorphisms.stabiliser(group, np.ones(group.size, bool), lambda: None)
        axes = np.eye(len(group.orders), dtype=int)
        for _ in range(min(count // 2, 2 * order)):
            for i in random.integers(len(moves), size=4).tolist():
                axes = axes @ moves[i] % group.orders
            yield axes


def _frames(group: Group) -> int:
    """How many choices of axes are tried."""
    variables = len(group.orders)
    if variables == 1:
        return 0
    each = apparent_distance.cells(group.orders) * variables + _SLICE_OVERHEAD * 2**variables
    return min(_MOST_FRAMES, _FRAME_EFFORT // each)


class AlgebraicBound:
    """The bounds of one nonzero code, whose zeros are given for the standard roots.

    ``best`` is the best so far, with its name. On the axes of ``frame``, the apparent distance is
    ``apparent``. Each search ends by giving ``best``, and is not repeated.
    """

    def __init__(self, zeros: DefiningSet) -> None:
        group = zeros.group
        self._zeros, self._cyclic = zeros, group.period == group.size
        self.frame = Frame(group, np.eye(len(group.orders), dtype=int) % group.orders)
        self.apparent, self.best = 0, (1, "the definition")
        self._multiplied = self._patterned = False

    @staticmethod
    def seconds(group: Group) -> float:
        """An estimate for :meth:`by_multipliers`."""
        cyclic = 3e-4 + 1e-8 * min(group.size**2 / 8, _CYCLIC_EFFORT)
        return cyclic + (1 + _frames(group) / 6) * apparent_distance.seconds(group.orders)

    def _line(self) -> Frame:
        """A cyclic group on one axis."""
        group = self._zeros.group
        return Frame(group, np.ones((1, len(group.orders)), int) % group.orders)

    def _improve(self, frame: Frame, value: int, name: str) -> None:
        if value > self.apparent:
            self.frame, self.apparent = frame, value
            self.best = (value, name) if value > self.best[0] else self.best

    def by_multipliers(self) -> Steps:
        """The apparent distance, under the group's automorphisms."""
        zeros, group = self._zeros, self._zeros.group
        affordable = apparent_distance.cells(group.orders) <= _limits.APPARENT_DISTANCE_CELLS
        if not self._multiplied and affordable and len(group.orders) > 1:
            own = np.eye(len(group.orders), dtype=int) % group.orders
            for number, axes in enumerate([own, *_other_axes(zeros, _frames(group))]):
                frame = Frame(group, axes)
                name = "the apparent distance"
                if number > 0:
                    name += " under an automorphism"
                for value in apparent_distance.descent(frame.zeros(zeros), self.apparent):
                    self._improve(frame, value or 0, name)
                    yield None
        if not self._multiplied and self._cyclic:
            line = self._line()
            for value, step in _bch_bounds(line.zeros(zeros)):
                if value > self.apparent:
                    frame = Frame(group, line.axes * pow(step, -1, group.size) % group.orders)
                    name = "the BCH bound for another root" if step > 1 else "the BCH bound"
                    self._improve(frame, value, name)
                yield None
        self._multiplied = True
        yield self.best

    def by_patterns(self) -> Steps:
        """The bounds that go beyond that."""
        yield from self.by_multipliers()
        floor = max(self.apparent, 1)
        searches = [(zero_patterns.shift_bound, self._zeros)]
        if self._cyclic:
            searches.insert(0, (zero_patterns.runs_of_zeros, self._line().zeros(self._zeros)))
        if self._patterned:
            return
        for search, zeros in searches:
            for step in search(zeros, floor):
                if step is not None:
                    floor, self.best = step[0], max(self.best, step)
                yield step
        self._patterned = True
        yield self.best
