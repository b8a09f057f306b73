"""Every pickle names one function, ``sage_abelian._restore``, so any other name may move.

That function takes a *kind*, which is a fixed phrase, the version of the format, and a *state*:
the arguments of the function that is registered for that kind.
"""

from __future__ import annotations

import copyreg
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

VERSION = 2

Rebuild = TypeVar("Rebuild", bound=Callable[..., object])
Reduced = tuple[Any, ...]  # what ``__reduce__`` returns

_REBUILDERS: dict[str, Callable[..., object]] = {}


def stored_as(kind: str) -> Callable[[Rebuild], Rebuild]:
    """Register a class or a function that rebuilds objects. A released kind must never change."""

    def register(rebuild: Rebuild) -> Rebuild:
        _REBUILDERS[kind] = rebuild
        return rebuild

    return register


def rebuilder(kind: str) -> Callable[..., Any]:
    package = import_module(__package__)
    for name in package.__all__:  # each of them imports modules that register further kinds
        if kind not in _REBUILDERS:
            getattr(package, name)
    if kind not in _REBUILDERS:
        raise ValueError(f"this sage-abelian knows no stored object of kind {kind!r}: upgrade it")
    return _REBUILDERS[kind]


def kind_of(cls: type) -> str | None:
    """The kind of one of our classes. A user's subclass has none."""
    return next((kind for kind, rebuild in _REBUILDERS.items() if rebuild is cls), None)


def restore(kind: str, version: int, state: tuple[object, ...]) -> object:
    if version > VERSION:
        raise ValueError(
            f"this {kind} was stored in format {version}, and this sage-abelian reads "
            f"formats up to {VERSION}: upgrade it"
        )
    return rebuilder(kind)(*state)


restore.__module__, restore.__qualname__ = __package__, "_restore"


class Recipe(NamedTuple):
    """How to rebuild an object."""

    kind: str
    state: tuple[object, ...]

    def reduced(self) -> Reduced:
        return restore, (self.kind, VERSION, self.state)

    def rebuilt(self) -> Any:
        return rebuilder(self.kind)(*self.state)


def by_arguments(value: object, *arguments: object) -> Reduced:
    """A pickle that calls an object's class."""
    kind = kind_of(type(value))
    return (type(value), arguments) if kind is None else Recipe(kind, arguments).reduced()


def by_state(value: object) -> Reduced:
    """A pickle that makes a blank object of the same class, and sets its state."""
    kind, state = kind_of(type(value)), value.__getstate__()
    if kind is None:
        return copyreg.__newobj__, (type(value),), state  # type: ignore[attr-defined]
    return (*Recipe("blank", (kind,)).reduced(), state)


@stored_as("blank")
def _blank(kind: str) -> object:
    cls: Any = rebuilder(kind)
    return cls.__new__(cls)
