"""One call's worth of long work, cut into short units.

A unit is a picklable callable without arguments. Units go to threads or to the user's executor,
and the calling thread only waits, shows progress and saves, so it can always be interrupted.
"""

from __future__ import annotations

import math
import os
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from queue import Empty, SimpleQueue
from typing import Any

from .. import _garbage, _limits
from .._arguments import integer
from .._kernels import core
from .checkpoint import Checkpoint
from .progress import Progress, duration

Unit = Callable[[], Any]
Status = Callable[[], tuple[str, float]]  # a line of text, and the fraction done

_INLINE_SECONDS = 5e-4  # less work than this is not worth a thread
_GRACE_SECONDS = 0.3  # past a deadline, for the units under way
_SAVE_SECONDS = 1.0


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _width(executor: Executor) -> int:
    """How many units an executor runs at once, as far as it tells."""
    if hasattr(executor, "_max_workers"):
        return int(executor._max_workers)
    if hasattr(executor, "_client"):
        return sum(executor._client.nthreads().values()) or _cores()
    return _cores()


def _perform(unit: Unit, _ticket: str) -> Any:
    """The ticket keeps Dask from taking a unit for an equal one that was cancelled."""
    return unit()


class Hopeless(RuntimeError):
    """An exact computation would take too long."""


class Run:
    """The workers, the clock, the progress bar and the checkpoint of one call."""

    def __init__(
        self,
        threads: Any = None,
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
        else:
            self.workers = _cores() if executor is None else _width(executor)
        self.deadline = time.monotonic() + seconds
        self._status: Status = lambda: ("working", 0.0)
        self._executor = executor
        if executor is not None:
            _garbage.guard_while_alive(executor)
        self._pool: ThreadPoolExecutor | None = None
        self._progress = Progress(progress)
        self._save: Callable[[], None] | None = None
        self._next_show = self._next_save = 0.0

    def __enter__(self) -> Run:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            if self._pool is not None:
                self._pool.shutdown()
                self._pool = None
            if self._save is not None:
                self._save()
        finally:
            self._progress.close()

    def save_to(self, checkpoint: Checkpoint, state: Callable[[], Any]) -> None:
        """Write ``state()`` now, at intervals, and however the run ends."""
        checkpoint.write(state())
        self._save = lambda: checkpoint.write(state())
        self._next_save = time.monotonic() + _SAVE_SECONDS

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

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def hopeless(self, core_seconds: float) -> bool:
        return core_seconds / self.workers > _limits.SECONDS

    def estimate(self, core_seconds: float) -> str:
        plural = "s" * (self.workers > 1)
        return f"{duration(core_seconds / self.workers)} on {self.workers} worker{plural}"

    def tick(self) -> None:
        """Show progress and save, if it is time."""
        _garbage.catch_up()
        now = time.monotonic()
        if now >= self._next_show and self._progress.due():
            self._progress.show(*self._status())
            self._next_show = now + 0.2
        if self._save is not None and now >= self._next_save:
            self._save()
            took = time.monotonic() - now
            self._next_save = now + max(_SAVE_SECONDS, 20 * took)

    def perform(
        self,
        units: Iterable[tuple[Any, Unit]],
        accept: Callable[[Any, Any], bool | None],
        core_seconds: float = math.inf,
        *,
        in_order: bool = False,
    ) -> bool:
        """Run tagged units, passing each tag and result to ``accept`` as it arrives.

        Returns whether all were run: ``accept`` ends the work by returning true, as does the
        deadline. ``core_seconds`` is an estimate for them all. With ``in_order``, results are
        passed in the order of the units, so the outcome does not depend on timing.
        """
        if core_seconds < _INLINE_SECONDS:
            for tag, unit in units:
                self.tick()
                if accept(tag, unit()):
                    return False
            return True
        waiting = iter(units)
        pending: dict[Future[Any], Any] = {}
        arrived: SimpleQueue[Future[Any]] = SimpleQueue()
        stop = core.Stop()
        try:
            upcoming = next(waiting, None)
            while True:
                # Twice as many as the workers, so that none waits for this thread.
                while upcoming and len(pending) < 2 * self.workers and self.seconds_left() > 0:
                    future = self._submit(upcoming[1], stop)
                    pending[future] = upcoming[0]
                    future.add_done_callback(arrived.put)
                    upcoming = next(waiting, None)
                if not pending or self.seconds_left() < -_GRACE_SECONDS:
                    return not pending and upcoming is None
                self.tick()
                with suppress(Empty):
                    arrived.get(timeout=0.05)
                for future in list(pending):
                    if future.done():
                        if accept(pending.pop(future), future.result()):
                            return False
                    elif in_order:
                        break
        finally:
            stop.request()
            for future in pending:
                future.cancel()

    def _submit(self, unit: Unit, stop: core.Stop) -> Future[Any]:
        if self._executor is not None:
            return self._executor.submit(_perform, unit, uuid.uuid4().hex)
        if self._pool is None:
            self._pool = ThreadPoolExecutor(self.workers, "sage-abelian")
            _garbage.guard_while_alive(self._pool)
        return self._pool.submit(stop.call, unit)
