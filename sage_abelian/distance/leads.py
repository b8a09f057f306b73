"""Two general kinds of lead: a theorem, and a formula in the distances of other codes."""

from __future__ import annotations

import json
import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._work.run import Run
from .definition import QUICK_SECONDS, SEARCH_SHARE, Lead, Question
from .engine import Engine
from .pace import TimedStep
from .stored_engines import restore_engine, stored_engine
from .trusted.proved import Proved

Steps = Iterator[tuple[int, str] | None]

_OVERDUE_SECONDS = 0.15  # how long after a deadline the slower leads may still work
# A formula that is not expected to answer the question gets _SIDE_SHARE of the time that the engine
# would need. In a call without a deadline it gets at most _SIDE_SECONDS.
_SIDE_SHARE = 0.1
_SIDE_SECONDS = 1.0
_LEAST_SIDE_SECONDS = 2e-3


class Theorem(Lead):
    """Lower bounds from a theorem, whose computation can be paused and resumed.

    ``steps()`` yields each bound with its reason, and yields ``None`` at other points where it can
    pause. The computation takes about ``seconds``. It is worthwhile if the engine would otherwise
    need more than ``rival`` seconds, or would miss the deadline.
    """

    def __init__(self, seconds: float, rival: float, steps: Callable[[], Steps]) -> None:
        self._seconds, self._rival, self._steps = seconds, rival, steps
        self._paused: Steps | None = None
        self._open = True
        self._served: Run | None = None  # the last run that gave it time

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        if self._seconds <= QUICK_SECONDS:
            self._work(run, proved, math.inf)
        elif self._seconds <= seconds:
            self._work(run, proved, _OVERDUE_SECONDS)

    def _work(self, run: Run, proved: Proved, overdue: float) -> None:
        """Continue the computation, at most until ``overdue`` seconds after the deadline."""
        if not self._open or run.seconds_left() < -overdue:
            return
        # An interrupted generator cannot be resumed, so it is saved only after a complete step.
        steps, self._paused = self._paused or self._steps(), None
        for bound in steps:
            if bound is not None:
                proved.by_theorem(*bound)
            run.tick()
            if run.seconds_left() < -overdue or proved.lower >= proved.upper:
                self._paused = steps
                return
        self._open = False

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        left = run.seconds_left()
        worth = rival > min(self._rival, left * run.workers)
        had_its_turn = self._served is run and left < math.inf
        if had_its_turn or not (self._open and worth):
            return False
        with run.within(left / 2):  # leave half of the time for hunts and proofs
            self._work(run, proved, 0)
        self._served = run
        return True

    def progress(self) -> bool:
        return self._open


class Formula(NamedTuple):
    """A lower bound on a code's distance in terms of the distances of other codes, its ``parts``.

    ``bound`` takes one distance for each part, and must be nondecreasing in each. ``lift`` takes
    one word of each part, and builds words of the code from them. If the formula is ``exact``, the
    lightest of these weighs at most ``bound`` of the weights of the given words, so the formula
    gives the distance itself.
    """

    name: str
    parts: Sequence[Engine]
    bound: Callable[..., int]
    lift: Callable[..., Iterable[np.ndarray]]
    exact: bool


def side_seconds(run: Run, rival: float) -> float:
    """Return the seconds to spend on a lead that is not expected to answer the question.

    ``rival`` is the number of seconds that the engine would need without the lead.
    """
    left = run.seconds_left()
    if rival > left * run.workers:  # the engine would not finish anyway
        return left / 2
    return min(_SIDE_SHARE * rival / run.workers, _SIDE_SECONDS if left == math.inf else left / 2)


class Derivation(Lead):
    """A lead that bounds the distances of a formula's parts, and applies the formula to them.

    ``find()`` takes about ``seconds``, and returns the formula or ``None``. If ``seconds`` is
    negative, ``find`` is called without a time limit.
    """

    def __init__(self, name: str, find: Callable[[], Formula | None], seconds: float = -1) -> None:
        self.name, self._find, self._seconds = name, find, seconds
        self._sought = False
        self._given_up_after = 0.0  # seconds allowed to the last call of find that timed out
        self._formula: Formula | None = None
        self._lifted: list[int] = []  # the weights of the words last lifted
        self._served: Run | None = None  # the last run that gave the parts a limited time

    def _found(self) -> Formula | None:
        if not self._sought:
            self._formula, self._sought = self._find(), True
        return self._formula

    def _found_within(self, run: Run, seconds: float) -> Formula | None:
        """Return the formula, or ``None`` if none is found within ``seconds``."""
        if self._seconds < 0:
            return self._found()
        worth_a_try = not self._sought and seconds > 2 * self._given_up_after
        if worth_a_try and not run.clock.attempt(self._found, seconds):
            self._given_up_after = seconds
        return self._formula

    def _absorb(self, formula: Formula, proved: Proved) -> None:
        """Lift the parts' lightest words, and apply the formula to the parts' lower bounds."""
        parts = [part.proved for part in formula.parts]
        uppers = [part.upper for part in parts]
        if uppers != self._lifted and all(part.word is not None for part in parts):
            for word in formula.lift(*(part.word for part in parts)):
                proved.offer(word)
            self._lifted = uppers
        shown = " and ".join(f"at least {p.sure.value} (by {p.sure.how})" for p in parts)
        how = f"{formula.name}, whose distance{' is' if len(parts) == 1 else 's are'} {shown}"
        proved.by_theorem(formula.bound(*(part.sure.value for part in parts)), how)

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        affordable = max(QUICK_SECONDS, min(seconds, run.seconds_left() + _OVERDUE_SECONDS))
        formula = self._formula
        if self._seconds <= affordable:
            allowed = run.clock.planning_left(SEARCH_SHARE, QUICK_SECONDS)
            formula = self._found_within(run, allowed)
        if formula:
            for part in formula.parts:
                part.start(run, seconds)
                if formula.exact:
                    part.ensure_word()
            self._absorb(formula, proved)

    @staticmethod
    def _goals(formula: Formula, wanted: int) -> list[tuple[Engine, int]]:
        """Return the parts that still need work, each with a goal for its distance.

        A part's goal is the least distance with which the formula gives ``wanted``, if the other
        parts attain their upper bounds. Once all those goals are decided, the goals are the upper
        bounds themselves.
        """
        uppers = [part.proved.upper for part in formula.parts]

        def least(i: int) -> int:
            def bound(value: int) -> int:
                return formula.bound(*uppers[:i], value, *uppers[i + 1 :])

            return 1 + bisect_left(range(1, uppers[i]), wanted, key=bound)

        for goals in list(map(least, range(len(uppers)))), uppers:
            if pairs := [(p, g) for p, g in zip(formula.parts, goals) if not p.settled(g)]:
                return pairs
        return []

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        formula = self._formula
        if rival > self._seconds:
            formula = self._found_within(run, run.clock.planning_left(SEARCH_SHARE))
        if formula is None or not (formula.exact or rival > _LEAST_SIDE_SECONDS):
            return False
        before = (proved.lower, proved.upper)
        try:
            self._absorb(formula, proved)
            if before != (proved.lower, proved.upper):
                return True
            return self._work(
                formula, run, min(proved.upper, question.goal or proved.upper), question, rival
            )
        finally:
            self._absorb(formula, proved)

    def _work(
        self, formula: Formula, run: Run, wanted: int, question: Question, rival: float
    ) -> bool:
        for part in formula.parts:
            if part.proved.word is None:
                part.advance(run, Question(part.definition.shape.length + 1))
                return True
        goals = self._goals(formula, wanted)
        if not goals:
            return False
        decisive = formula.exact or (
            formula.bound(*(part.proved.upper for part in formula.parts)) >= wanted
            and sum(part.final_plan(run, goal).seconds for part, goal in goals) <= rival
        )
        goals.sort(key=lambda pair: pair[0].definition.shape.dimension)
        if decisive and run.seconds_left() == math.inf:
            goals[0][0].advance(run, Question(goals[0][1], question.announce))
            return True
        seconds = run.seconds_left() if decisive else side_seconds(run, rival)
        if not decisive and (self._served is run or seconds < _LEAST_SIDE_SECONDS):
            return False
        self._served = run
        for part, goal in goals:  # with a deadline, every part has its turn
            with run.within(min(seconds / len(goals), run.seconds_left())):
                part.advance(run, Question(goal))
        return True

    def progress(self) -> object:
        parts = self._formula.parts if self._formula else ()
        return self._served, [part.progress() for part in parts]

    def under_way(self) -> TimedStep | None:
        parts = self._formula.parts if self._formula else ()
        return next(filter(None, (part.under_way() for part in parts)), None)

    def stored(self) -> Any:
        parts = self._formula.parts if self._formula else ()
        return [[part.definition.owner, stored_engine(part)] for part in parts] or None

    def restore(self, run: Run, proved: Proved, state: Any) -> None:
        if formula := self._found():
            for part, (owner, known) in zip(formula.parts, state):
                if json.loads(json.dumps(part.definition.owner)) == owner:
                    restore_engine(part, run, known)
            self._absorb(formula, proved)
