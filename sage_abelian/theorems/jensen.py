"""Jensen's bound, which views an abelian code as a generalised concatenated code.

Split the group as A x B, so that a word is an array with one column for each element of B. Every
column lies in a direct sum of minimal ideals on A, the *inner* codes. The components of the columns
in one inner code form a word of an *outer* code on B, over an extension field.

Take the inner codes in any order, and suppose that the i-th is the last in which a word has a
nonzero component. Then the word has at least as many nonzero columns as the distance of the i-th
outer code, and each of these columns lies in the sum of the first i inner codes. The bound is the
minimum over i of the product of these two distances.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from .. import _limits, _sage
from .._work.run import Run
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.defining_set import DefiningSet
from ..bernal_simon.ideal import Ideal
from ..distance.definition import Lead, Question
from ..distance.engine import Engine
from ..distance.leads import side_seconds
from ..distance.trusted.proved import Proved
from . import apparent_distance, subgroups
from .subgroups import Frame

_LEAST_SECONDS = 0.1
# The share of the usual time that this bound gets in a call without a deadline, where only the
# exact distance is of use.
_EXACT_SHARE = 0.2
_SMALL_CODE_SHARE = 0.125  # the share of the bound's time that one inner or outer code gets


class Jensen(Lead):
    """Jensen's bound for an ideal. ``engine`` returns a distance engine for a smaller ideal."""

    def __init__(self, ideal: Ideal, engine: Callable[[Ideal], Engine]) -> None:
        self._ideal, self._engine = ideal, engine
        self._engines: dict[object, Engine] = {}
        self._served: Run | None = None

    def _lower(self, run: Run, zeros: DefiningSet, seconds: float) -> int:
        """Return a lower bound for an inner or outer code, after at most about ``seconds``.

        The choice of roots does not matter, because other roots give an equivalent code.
        """
        if zeros.q > _limits.KERNEL_FIELD or run.seconds_left() <= 0:
            *_, bound = apparent_distance.descent(zeros)
            return bound or 1
        key = (zeros.q, zeros.group, zeros.mask.tobytes())
        if key not in self._engines:
            self._engines[key] = self._engine(Ideal(Ambient(zeros.q, zeros.group.orders), zeros))
        with run.within(min(seconds, run.seconds_left())):
            self._engines[key].advance(run, Question())
        return self._engines[key].proved.sure.value

    def bound(self, run: Run, inner: Frame, outer: Frame, floor: int, seconds: float) -> int:
        """Return the bound for the split of the group into ``inner`` and ``outer``.

        If the bound is at most ``floor``, the result is only some number that is at most ``floor``.
        So is the result if the deadline passes while many inner and outer codes are still to come.
        """
        zeros = self._ideal.zeros
        nonzeros = np.flatnonzero(~zeros.mask)
        is_zero = np.ones((inner.group.size, outer.group.size), bool)
        is_zero[inner.restrict(nonzeros), outer.restrict(nonzeros)] = False
        present, outers = inner.zeros(zeros).complement(), []
        for leader, size in zip(present.leaders.tolist(), present.orbit_sizes.tolist()):
            mask = is_zero[leader].copy()  # a view would keep the whole table in ``_engines``
            outers.append((DefiningSet(zeros.q**size, outer.group, mask), leader))
        # Skip this split if even codes that meet the Singleton bound would not beat the floor.
        most = sorted(code.size + 1 for code, _ in outers)
        if most[-1] * (inner.group.size - present.size + 1) <= floor:
            return floor
        distances = []
        for code, leader in outers:
            if run.is_overdue():
                return floor
            distances.append((self._lower(run, code, seconds), leader))
        best, leaders = self._ideal.length, []
        for distance, leader in sorted(distances):
            if run.is_overdue():
                return floor
            leaders.append(leader)
            total = DefiningSet.closure(zeros.q, inner.group, np.array(leaders)).complement()
            best = min(best, distance * self._lower(run, total, seconds))
            if best <= floor:
                break
        return best

    def progress(self) -> Run | None:
        return self._served

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        seconds = side_seconds(run, rival * (_EXACT_SHARE if run.seconds_left() == math.inf else 1))
        if self._served is run or seconds < _LEAST_SECONDS or not _sage.on_main_thread():
            return False
        self._served = run
        with run.within(seconds):
            for split in subgroups.axis_splits(self._ideal.group):
                for inner, outer in split, split[::-1]:
                    if run.seconds_left() > 0 and proved.lower < proved.upper:
                        value = self.bound(
                            run, inner, outer, proved.lower, _SMALL_CODE_SHARE * seconds
                        )
                        how = f"Jensen's concatenation bound, with inner codes on {inner.group}"
                        if value > proved.lower:
                            proved.by_theorem(value, how)
        return True
