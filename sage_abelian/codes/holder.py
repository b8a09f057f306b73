"""A code is one Sage object that holds one ``Definition``. This module puts the two together."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

from .._sage import AbstractLinearCode, Integer, LinearCode, Parent
from ..distance.definition import Definition

Holder = TypeVar("Holder")


class Code(Protocol):
    """An :class:`InvariantCode`, as the modules that supply its methods see it."""

    definition: Definition

    def __getattr__(self, name: str) -> Any:
        """Its public methods, and Sage's."""


def set_up(code: Code, definition: Definition, encoder: str = "GeneratorMatrix") -> None:
    """Give a new object its definition. ``LinearCode.__init__`` would echelonize a matrix."""
    code.definition = definition
    field, length = definition.symbols.field, Integer(definition.length)
    AbstractLinearCode.__init__(code, field, length, encoder, "Syndrome")


class _Holder(NamedTuple):
    cls: type
    set_up: Callable[..., None]


_HOLDERS: dict[type[Definition], _Holder] = {}


def holds(
    kind: type[Definition], set_up: Callable[..., None] = set_up
) -> Callable[[type[Holder]], type[Holder]]:
    """Make a class the one in which :func:`code_of` presents definitions of this kind."""

    def register(cls: type[Holder]) -> type[Holder]:
        _HOLDERS[kind] = _Holder(cls, set_up)
        return cls

    return register


def _holder_of(definition: Definition) -> _Holder:
    return next(_HOLDERS[kind] for kind in type(definition).__mro__ if kind in _HOLDERS)


def holding(cls: type[Holder], definition: Definition) -> Holder:
    """A new code of a class, made without its ``__init__``, which would read a user's input."""
    # Sage mixes a category into the class of each instance.
    written = next(c for c in cls.__mro__ if not c.__name__.endswith("_with_category"))
    code = Parent.__new__(written)
    _holder_of(definition).set_up(code, definition)
    return code


def code_of(definition: Definition) -> Any:
    """A new code, of the class that suits its definition."""
    return holding(_holder_of(definition).cls, definition)


def plain(code: Code) -> LinearCode:
    """The same words in Sage's own class."""
    return LinearCode(code.generator_matrix())


def require_code(value: object, name: str) -> None:
    if not isinstance(value, AbstractLinearCode):
        raise TypeError(f"{name} must be a Sage linear code, not {value!r}")
