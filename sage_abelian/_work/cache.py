"""Tables that the units of one process share."""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any


@dataclass
class _Slot:
    size: float
    lock: threading.Lock = field(default_factory=threading.Lock)
    value: Any = None


class Cache:
    """Keeps the values used last, up to ``capacity`` bytes. Only one thread builds each."""

    def __init__(self, capacity: float) -> None:
        self._capacity = capacity
        self.clear()

    def clear(self) -> None:
        self._lock = threading.Lock()
        self._slots: dict[Hashable, _Slot] = {}

    def get(self, key: Hashable, size: float, build: Callable[[], Any]) -> Any:
        slots = self._slots
        with self._lock:
            slot = slots[key] = slots.pop(key, _Slot(size))
            while len(slots) > 64 or (
                len(slots) > 1 and sum(s.size for s in slots.values()) > self._capacity
            ):
                del slots[next(iter(slots))]
        with slot.lock:
            if slot.value is None:
                slot.value = build()
            return slot.value
