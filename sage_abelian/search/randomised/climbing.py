"""A search that draws codes, in which each code that is proved raises the next one's aim."""

from __future__ import annotations

import time
from typing import Generic, Protocol, TypeVar

from ..._work.run import Run
from ...codes.invariant import InvariantCode
from ...distance.definition import Question
from ...distance.engine import Engine
from ...distance.trusted.batches import Shape
from .odds import griesmer_allows
from .schedule import Finder

_SIDE_TURNS = 8  # with a goal, one round in so many only tries to better the best code
_SIDE_SHARE = 0.05  # of the time spent, for a proof that falls short of the goal
_QUICK_SECONDS = 0.05  # a proof that is always affordable


class Drawn(Protocol):
    """A code in which a first hunt has met no light word."""

    @property
    def code(self) -> InvariantCode: ...

    @property
    def engine(self) -> Engine: ...

    def proof_seconds(self, run: Run) -> float:
        """What remains to be proved, after a first look at the code."""


Candidate = TypeVar("Candidate", bound=Drawn)


class Climber(Finder, Generic[Candidate]):
    """A subclass says how codes of this ``shape`` are drawn."""

    def __init__(self, shape: Shape, run: Run, goal: int | None) -> None:
        super().__init__(run, goal)
        self.shape, self.length = shape, shape.length
        self.leader: Candidate | None = None  # by its proved bound
        self.contender: Candidate | None = None  # by its lightest known word; too long to prove
        self._start = time.monotonic()
        self.units = self.rounds = self.tried = 0

    def draw_for(self, distance: int) -> Candidate | None:
        """One round of drawing, which ends with the first code that may have this distance."""
        raise NotImplementedError

    def lower(self) -> int:
        return self.leader.engine.proved.lower if self.leader else 0

    def _upper(self) -> int:
        return max(self.lower(), self.contender.engine.proved.upper if self.contender else 0)

    def possible(self, distance: int) -> bool:
        alphabet, n, k = self.shape
        return griesmer_allows(alphabet.q, n, k, distance)

    def judge(self, survivor: Candidate) -> None:
        """Take in what this code's engine knows."""
        proved = survivor.engine.proved
        if proved.lower > self.lower():
            self.leader = survivor
        if proved.upper > self._upper():
            self.contender = survivor

    def _prove(self, survivor: Candidate) -> None:
        """Prove the distance that the lightest word so far suggests, while that is affordable."""
        run, engine = self.run, survivor.engine
        try:
            survivor.proof_seconds(run)
            while engine.proved.upper > self.lower() and run.seconds_left() > 0:
                goal = min(engine.proved.upper, self.goal or self.length)
                if engine.settled(goal):
                    return
                affordable = run.seconds_left() * run.workers
                if goal != self.goal:
                    spent = time.monotonic() - self._start
                    affordable = _QUICK_SECONDS + (_SIDE_SHARE if self.goal else 1) * spent
                if engine.final_plan(run, goal).seconds > affordable:
                    return
                engine.advance(run, Question(goal))
        finally:
            self.judge(survivor)

    def _aim(self) -> int:
        aiming_low = self.rounds % _SIDE_TURNS == _SIDE_TURNS - 2
        if self.goal is None or aiming_low or not self.possible(self.goal):
            return self._upper() + 1
        return self.goal

    def exhausted(self) -> bool:
        return not self.possible(self.lower() + 1)

    def seen(self) -> str:
        return f"{self.tried:,} codes tried; the best has d >= {self.lower()}"

    def _waiting(self) -> Candidate | None:
        """The code that may beat the best, but has been too long to prove."""
        return self.contender if self._upper() > self.lower() else None

    def round(self) -> None:
        if waiting := self._waiting():
            self._prove(waiting)
        hopeless = not self.possible(self._aim())
        if (waiting := self._waiting()) and (hopeless or self.is_late()):
            try:
                self.advance(waiting.engine, min(self._upper(), self.length))
            finally:
                self.judge(waiting)
        elif not (hopeless or self.reached()):
            survivor = self.draw_for(self._aim())
            if survivor is not None:
                self._prove(survivor)
        self.rounds += 1

    def best(self) -> InvariantCode:
        assert self.leader is not None
        return self.leader.code
