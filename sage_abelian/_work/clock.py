"""A call's deadline, and the share of its time that it may spend on planning."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._kernels import core


class Clock:
    """The deadline of one call, and an account of the time that the call has spent on planning.

    *Planning* is any work that only chooses what to do and proves nothing itself, such as
    estimating the costs of different proofs.
    """

    def __init__(self, seconds: float = math.inf) -> None:
        self.deadline = time.monotonic() + seconds
        self._shared_out = math.inf  # planning may use a share of this many seconds
        self._planned = 0.0
        self._planning_since: float | None = None

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def ration_planning(self) -> None:
        """From now on, let planning take only a share of the time that is left."""
        self._shared_out = self.seconds_left()

    def planning_left(self, share: float, grace: float = 0.0) -> float:
        """The seconds until planning has used up ``share`` of the time, or until the deadline.

        Whichever comes first counts. The share is of the time that was left at the call of
        :meth:`ration_planning`; without that call, only the deadline applies. Planning may take
        ``grace`` seconds in all, however short the call is, and even after its deadline.
        """
        spent = self._planned
        if self._planning_since is not None:
            spent += time.monotonic() - self._planning_since
        ration = max(share * self._shared_out, grace)
        return min(ration - spent, max(self.seconds_left(), grace))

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
        """Run ``work`` as planning for at most ``seconds``, and return whether it finished.

        The work must leave all data valid if it is stopped, just as it must for Ctrl-C.
        """
        if seconds <= 0:
            return False
        start = time.monotonic()
        with self.planning():
            ended, _ = core.within_budget(seconds, work)
        # If the work was slow to stop, do not charge the overrun to the share of later planning.
        self._planned -= max(0.0, time.monotonic() - start - seconds)
        return ended
