"""A call's deadline, and the share of its time that it may spend on planning."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._kernels import core


class Clock:
    """Planning is all that chooses the work and proves nothing, such as weighing proofs."""

    def __init__(self, seconds: float = math.inf) -> None:
        self.deadline = time.monotonic() + seconds
        self._shared_out = math.inf  # the seconds of which planning gets a share
        self._planned = 0.0
        self._planning_since: float | None = None

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def ration_planning(self) -> None:
        """From now on, let planning take only a share of the time that is left."""
        self._shared_out = self.seconds_left()

    def planning_left(self, share: float) -> float:
        """The seconds until planning has had this share of the time, or until time is up."""
        spent = self._planned
        if self._planning_since is not None:
            spent += time.monotonic() - self._planning_since
        return min(share * self._shared_out - spent, self.seconds_left())

    @contextmanager
    def planning(self) -> Iterator[None]:
        """Count the time in this block as planning."""
        if self._planning_since is not None:
            yield
            return
        start = self._planning_since = time.monotonic()
        try:
            yield
        finally:
            self._planning_since = None
            self._planned += time.monotonic() - start

    def attempt(self, work: Callable[[], object], seconds: float) -> bool:
        """Do some planning, but give it up after so many seconds. Returns whether it ended.

        The work must leave everything valid if it is stopped, as it must for Ctrl-C.
        """
        if seconds <= 0:
            return False
        start = time.monotonic()
        with self.planning():
            ended, _ = core.within_budget(seconds, work)
        # Work that was slow to stop must not take the share of the planning that comes after it.
        self._planned -= max(0.0, time.monotonic() - start - seconds)
        return ended
