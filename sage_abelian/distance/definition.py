"""What the engine is told about a code: a basis, a group, and whatever else its class knows."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from .._work.run import Run
from ..linear.monomials import Symmetry
from ..linear.sparse import SparseRows
from ..linear.systematic import Basis, Systematic
from . import hunting
from .pace import TimedStep
from .trusted.batches import Shape
from .trusted.divisibility import Weights, possible_weights
from .trusted.proved import Proved
from .trusted.units import Subject

SEARCH_SHARE = 0.13  # of a timed call; once planning has had it, no group is looked for
QUICK_SECONDS = 0.1  # a lead that needs no more is followed before any search


class Question(NamedTuple):
    """Whether d >= ``goal``, or with no goal, what d is.

    ``announce`` is told the core seconds of long work before it starts, and may refuse it. Without
    it, work goes on until time is up.
    """

    goal: int | None = None
    announce: Callable[[float], None] | None = None


class Lead:
    """A way to better bounds other than the engine's own hunts and proofs."""

    name = ""  # its key in a checkpoint, if it stores anything

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        """Do what takes about ``seconds`` at most. What is quick is done even if time is up."""

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        """Do some work if that is worth it, and say so. The engine would need ``rival`` seconds."""
        return False

    def progress(self) -> Any:
        """A value that changes whenever ``follow`` works, and does so only finitely often."""
        return None

    def under_way(self) -> TimedStep | None:
        return None

    def stored(self) -> Any:
        return None

    def restore(self, run: Run, proved: Proved, state: Any) -> None:
        """Add what ``stored`` gave to what is known."""


class Summands(NamedTuple):
    """A basis of the smaller of a code and its dual. Its first ``sizes`` span invariant subcodes.

    If there are any, they span it all. ``orbit`` is the length of a typical orbit in the first.
    """

    rows: Callable[[], np.ndarray]
    sizes: tuple[int, ...] = ()
    orbit: int = 1


class SymmetrySearch(NamedTuple):
    """A code's group takes about ``seconds`` to find. Until then, its ``known`` part serves."""

    seconds: float
    known: Callable[[], Symmetry]


def _nothing() -> None:
    return None


class Problem:
    """One code, whose parts are made when first needed. Subclasses know more.

    The basis is of the smaller of the code and its dual. With a ``guard``, a word counts only if
    one of those linear forms is nonzero on it; the group must then keep the words that count.
    ``checks`` may give sparse rows that span the dual.
    """

    guard: np.ndarray | None = None
    has_basis = True  # a code that is too long for one has sparse checks and a guard

    def __init__(
        self,
        shape: Shape,
        basis: Callable[[], Basis],
        symmetry: Callable[[], Symmetry],
        leads: Callable[[], list[Lead]] = list,
        checks: Callable[[], SparseRows | None] = _nothing,
        symmetry_search: Callable[[], SymmetrySearch | None] = _nothing,
    ) -> None:
        self._checks, self._symmetry_search = checks, symmetry_search
        self.shape, self._basis, self._symmetry, self.leads = shape, basis, symmetry, leads

    @cached_property
    def basis(self) -> Basis:
        return self._basis()

    @cached_property
    def symmetry(self) -> Symmetry:
        return self._symmetry()

    @cached_property
    def checks(self) -> SparseRows | None:
        return self._checks()

    @cached_property
    def symmetry_search(self) -> SymmetrySearch | None:
        return self._symmetry_search()

    def wider_symmetry(self) -> Symmetry:
        """A group that holds ``symmetry``, and that takes some milliseconds to find."""
        return self.symmetry

    @cached_property
    def form(self) -> Systematic:
        """The systematic form on the earliest information set, which only the words determine."""
        return self.basis.systematic(np.arange(self.shape.length))

    @cached_property
    def weights(self) -> Weights:
        return possible_weights(self.basis)

    @cached_property
    def summands(self) -> Summands:
        return Summands(lambda: self.basis.rows)

    def bound_in_any_field(self, run: Run) -> int:
        """A lower bound that needs no kernel."""
        return 1

    def subject(self) -> Subject:
        """What the units of one proof need."""
        basis = self.basis if self.has_basis else None
        return Subject(self.shape.alphabet, basis, self.guard, self.checks)

    def hunter(self, symmetry: Symmetry) -> hunting.Hunter:
        unit = partial(hunting.hunt_unit, self.basis, self.guard, symmetry)
        return hunting.Hunter(unit, *hunting.hunt_seconds(self.shape))

    def some_word(self) -> np.ndarray:
        """A word that counts, found without a search."""
        return self.lightest_row()

    def lightest_row(self) -> np.ndarray:
        """A word that counts and weighs at most n - k + 1."""
        weights = np.count_nonzero(self.form.redundancy, axis=1)
        if self.guard is not None:
            weights[~self.form.values(self.guard).any(axis=1)] = self.shape.length
        return self.form.row(int(weights.argmin()))

    @cached_property
    def owner(self) -> dict[str, Any]:
        """What ties a checkpoint to these words."""
        alphabet, length, dimension = self.shape
        field = [alphabet.p, alphabet.modulus]
        return {
            "field": field,
            "length": length,
            "dimension": dimension,
            "words": digest(self.form),
        }


def digest(form: Systematic) -> str:
    words = hashlib.sha256(form.checks.astype("<u4").tobytes())
    words.update(form.redundancy.astype("<u2").tobytes())
    return words.hexdigest()
