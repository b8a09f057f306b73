"""What the two searches of ``find_code`` share: the clock, the goal, and the order of the work."""

from __future__ import annotations

from ..._work.run import Run
from ...distance.definition import Question
from ...distance.engine import Engine

_LAST_SHARE = 0.25  # of the time, which goes to the most promising proof


class Finder:
    """A search that takes rounds until its goal is proved, time is up or nothing is left to try.

    Only a code's own engine says what its distance is. A subclass says what a round does.
    """

    def __init__(self, run: Run, goal: int | None) -> None:
        self.run, self.goal = run, goal
        self.seconds = max(run.seconds_left(), 0)  # all that the search has

    def lower(self) -> int:
        """The proved bound of the best code so far."""
        raise NotImplementedError

    def begin(self) -> None:
        """Have some code, even if time is up."""
        raise NotImplementedError

    def round(self) -> None:
        """Look at some more codes, and prove what is worth it."""
        raise NotImplementedError

    def exhausted(self) -> bool:
        """Whether no further round can find a better code."""
        raise NotImplementedError

    def seen(self) -> str:
        """The start of the line of progress."""
        raise NotImplementedError

    def reached(self) -> bool:
        return self.goal is not None and self.lower() >= self.goal

    def is_late(self, share: float = 1.0) -> bool:
        """Whether the rest of the time belongs to a proof that deserves this share of it."""
        return self.run.seconds_left() < share * _LAST_SHARE * self.seconds

    def advance(self, engine: Engine, upper: int) -> None:
        """Work on whether a code reaches its upper bound, or the goal if that is lower."""
        engine.advance(self.run, Question(min(upper, self.goal or upper)))

    def status(self) -> tuple[str, float]:
        return self.seen(), 1 - self.run.seconds_left() / (self.seconds or 1)

    def search(self) -> None:
        self.begin()
        while self.run.seconds_left() > 0 and not (self.reached() or self.exhausted()):
            self.round()
