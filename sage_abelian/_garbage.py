"""Keeps Python's cycle collector on the main thread while our work has other threads running.

The collector runs on whichever thread happens to allocate. PARI's memory belongs to the main
thread, and Sage crashes if a forgotten PARI object is freed on another. So a collection that starts
elsewhere is given nothing to look at, and the main thread makes up for it.
"""

from __future__ import annotations

import gc
import sys
import time
from threading import get_ident, main_thread
from typing import Any
from weakref import WeakSet

_CATCH_UP_SECONDS = 60

_executors: WeakSet[Any] = WeakSet()
_frozen = False
_owed_since: float | None = None


def _guard(phase: str, _info: dict[str, int]) -> None:
    global _frozen, _owed_since
    if phase == "stop":
        if _frozen:
            _frozen = False
            gc.unfreeze()
    # Dask's threads start with its client, before we are given an executor.
    elif get_ident() != main_thread().ident and (_executors or "distributed" in sys.modules):
        _frozen, _owed_since = True, _owed_since or time.monotonic()
        gc.freeze()


def install() -> None:
    """Called once, when Sage starts."""
    gc.callbacks.append(_guard)


def guard_while_alive(executor: Any) -> None:
    _executors.add(executor)


def catch_up() -> None:
    """Now and then, collect what other threads were kept from collecting."""
    global _owed_since
    overdue = _owed_since is not None and time.monotonic() - _owed_since > _CATCH_UP_SECONDS
    if overdue and get_ident() == main_thread().ident:
        _owed_since = None
        gc.collect()
