"""Running the long computation of one call as many short units of work.

A *unit* is a picklable callable without arguments. Units run on threads or on the user's executor.
The calling thread only waits, shows progress and saves checkpoints, so it can always be
interrupted.
"""

from __future__ import annotations

import math
import os
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, suppress
from itertools import chain
from queue import Empty
from typing import TYPE_CHECKING, Any, TypeVar

from .. import _limits
from .._arguments import integer
from .._kernels import core
from .._wording import counted
from .._work.checkpoint import State
from .checkpoint import Checkpoint
from .clock import Clock
from .collector import collect_if_due
from .progress import Progress, duration
from .workers import Delivery, Job, Unit, Workers

if TYPE_CHECKING:
    from .._types import FilePath, IntegerLike

__all__ = ["Hopeless", "Run", "Stalled", "Unit"]

Status = Callable[[], tuple[str, float]]  # a line of text, and the fraction done

_INLINE_SECONDS = 3e-3  # work estimated at fewer seconds than this is not worth a thread
_INLINE_BUDGET_SECONDS = 0.05  # if such work takes longer than this, the rest goes to the workers
_GRACE_SECONDS = 0.1  # how long after a deadline the work under way may still deliver results
_SAVE_SECONDS = 1.0  # the least time between two periodic saves of a checkpoint
Tag = TypeVar("Tag")  # the caller's name for a unit, which is handed back with its result

LONG_SECONDS = 900  # the user is warned of work that is estimated to take longer than this


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _width(executor: Executor) -> int:
    """The number of units that an executor runs at once or, if it does not tell, of cores."""
    if hasattr(executor, "_max_workers"):
        return int(executor._max_workers)
    if hasattr(executor, "_client"):
        return sum(executor._client.nthreads().values()) or _cores()
    return _cores()


class Hopeless(RuntimeError):
    """An exact computation would take too long."""


class Stalled(RuntimeError):
    """An iteration of a loop changed nothing, so the loop would never end."""

    def __str__(self) -> str:
        return f"{self.args[0]} made no progress; this is a fault in sage-abelian: please report it"


class Run(core.Call):
    """The workers, the clock, the progress bar and the checkpoint of one call."""

    def __init__(
        self,
        threads: IntegerLike | None = None,
        progress: bool | None = None,
        executor: Executor | None = None,
        seconds: float = math.inf,
    ) -> None:
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, not {executor!r}; "
                "for Dask, pass client.get_executor()"
            )
        if threads is not None:
            self.workers = integer(threads, "threads", 1)
            if self.workers > _limits.WORKERS:
                raise ValueError(f"threads is {self.workers}, past the limit of 2^20")
        else:
            self.workers = _cores() if executor is None else _width(executor)
        self.clock = Clock(seconds)
        self._status: Status = lambda: ("working", 0.0)
        self._workers = Workers(self.workers, executor)
        self._job: Job | None = None
        self._progress = Progress(progress)
        self._checkpoint: Checkpoint | None = None
        self._state: Callable[[], State] | None = None
        self._next_show = self._next_save = 0.0
        self._saving_fails = False

    def close(self) -> None:
        """Stop the workers, save and close the checkpoint, and remove the progress bar.

        This is called however the ``with`` block ends. Each step runs even if an earlier one
        raises.
        """
        with ExitStack() as steps:
            steps.callback(self._progress.close)
            if self._checkpoint is not None:
                steps.callback(self._checkpoint.close)
            steps.callback(self._save)
            steps.callback(self._workers.close)
            if self._job is not None:
                self._workers.give_up(self._job)

    def resume(
        self,
        path: FilePath | None,
        owner: State,
        restore: Callable[[State, int], None],
        state: Callable[[], State],
    ) -> None:
        """Resume from the checkpoint at ``path``, and keep it up to date from now on.

        If the file holds a state, ``restore`` is called with that state and the version of its
        format. The value of ``state()`` is then written at once, at intervals, and when the run
        ends for any reason.
        """
        checkpoint = self._checkpoint = Checkpoint(path, owner)
        if (stored := checkpoint.open()) is not None:
            restore(*stored)
        checkpoint.write(state())
        self._state, self._next_save = state, time.monotonic() + _SAVE_SECONDS

    def _save(self) -> None:
        if self._checkpoint is None or self._state is None:
            return
        try:
            self._checkpoint.write(self._state())
            self._saving_fails = False
        except OSError as error:
            if not self._saving_fails:
                self._saving_fails = True
                warnings.warn(
                    f"the checkpoint {self._checkpoint.path} could not be saved: {error}; "
                    "the work goes on, and saving will be tried again",
                    stacklevel=2,
                )

    def show(self, status: Status) -> None:
        """Let the progress bar show ``status`` from now on."""
        self._status = status

    @contextmanager
    def showing(self, status: Status) -> Iterator[None]:
        """Show ``status`` during one part of the work."""
        outer, self._status = self._status, status
        try:
            yield
        finally:
            self._status = outer

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Set the deadline to ``seconds`` from now for the duration of a ``with`` block."""
        outer, self.clock.deadline = self.clock.deadline, time.monotonic() + seconds
        try:
            yield
        finally:
            self.clock.deadline = outer

    def seconds_left(self) -> float:
        return self.clock.seconds_left()

    def is_overdue(self) -> bool:
        """Whether the deadline is so long past that even the work under way must be given up."""
        return self.seconds_left() < -_GRACE_SECONDS

    def hopeless(self, core_seconds: float) -> bool:
        return core_seconds / self.workers > _limits.SECONDS

    def is_long(self, core_seconds: float) -> bool:
        """Whether the user should be warned before this work starts."""
        return core_seconds / self.workers > LONG_SECONDS

    def estimate(self, core_seconds: float) -> str:
        return f"{duration(core_seconds / self.workers)} on {counted(self.workers, 'worker')}"

    def tick(self) -> None:
        """Check the time budget, and collect garbage, show progress and save if these are due."""
        core.check_budget()
        collect_if_due()
        now = time.monotonic()
        if now >= self._next_show and self._progress.due():
            self._progress.show(*self._status())
            self._next_show = now + 0.2
        if self._state is not None and now >= self._next_save:
            self._save()
            took = time.monotonic() - now
            self._next_save = now + max(_SAVE_SECONDS, 20 * took)

    def perform(
        self,
        units: Iterable[tuple[Tag, Unit]],
        accept: Callable[[Tag, Any], bool | None],
        core_seconds: float = math.inf,
        *,
        in_order: bool = False,
    ) -> bool:
        """Run the units of some pairs (tag, unit), and call ``accept(tag, result)`` for each.

        The work ends early if ``accept`` returns true or the deadline passes. The return value is
        true if it did not end early. ``core_seconds`` estimates the time for all the units on one
        core. Results are passed on as they arrive or, with ``in_order``, in the order of the units,
        so that the outcome does not depend on timing.
        """
        if core_seconds >= _INLINE_SECONDS:
            return self._perform_on_workers(units, accept, in_order)
        waiting, end = iter(units), time.monotonic() + _INLINE_BUDGET_SECONDS
        for tag, unit in waiting:
            self.tick()
            seconds = end - time.monotonic()
            ended, value = core.within_budget(seconds, unit) if seconds > 0 else (False, None)
            if not ended:
                return self._perform_on_workers(chain([(tag, unit)], waiting), accept, in_order)
            if accept(tag, value):
                return False
        return True

    def _perform_on_workers(
        self,
        units: Iterable[tuple[Tag, Unit]],
        accept: Callable[[Tag, Any], bool | None],
        in_order: bool,
    ) -> bool:
        self.withhold_collection()
        waiting = enumerate(units)
        pending: dict[int, Tag] = {}
        arrived: dict[int, Delivery] = {}
        job = self._job = Job()
        try:
            upcoming = None
            while True:
                upcoming = upcoming or next(waiting, None)  # a result may have led to more units
                # Keep two units pending for each worker, so that no worker waits for this thread.
                while upcoming and len(pending) < 2 * self.workers and self.seconds_left() > 0:
                    number, (pending[number], unit) = upcoming
                    self._workers.submit(job, number, unit)
                    upcoming = next(waiting, None)
                if not pending or self.is_overdue():
                    return not pending and upcoming is None
                self.tick()
                with suppress(Empty):
                    delivery = job.deliveries.get(timeout=0.02)
                    arrived[delivery.number] = delivery
                for number in list(pending):
                    if number in arrived:
                        _, value, error = arrived.pop(number)
                        if error is not None:
                            raise error
                        if accept(pending.pop(number), value):
                            return False
                    elif in_order:
                        break
        finally:
            self._workers.give_up(job)
