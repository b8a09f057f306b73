"""The interface through which the algorithms see a code: its basis, group and known theorems.

Worker processes import this module, so it must not start Sage.
"""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Hashable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from .. import _limits
from .._pickles import Recipe
from .._work.checkpoint import State
from .._work.run import Run
from ..linear.matrix_encoding import BoundedCorrector, Encoding, FormEncoding
from ..linear.monomials import Symmetry
from ..linear.sparse import SparseRows
from ..linear.systematic import Basis, Systematic
from . import hunting
from .pace import TimedStep
from .trusted.batches import Shape
from .trusted.divisibility import Weights, possible_weights
from .trusted.proved import Proved
from .trusted.units import KernelSlot, Subject

if TYPE_CHECKING:
    from .._sage import Matrix
    from ..fields.symbols import Symbols
    from ..linear.given import Given
    from ..rings.affine_space import AffineSpace

# A function that returns the number of words of each weight, from 0 up to its second argument.
Counts = Callable[[Run, int], list[int]]
Remembered = TypeVar("Remembered")

# Searches for a group or a formula stop once planning has used this share of a call's time limit.
SEARCH_SHARE = 0.13
QUICK_SECONDS = 0.1  # a lead that needs at most this time is followed before any search


class Question(NamedTuple):
    """The question whether d >= ``goal`` or, if there is no goal, what d is.

    Before long work starts, ``announce`` is called with its estimated seconds on one core, and may
    refuse the work by raising an exception. Without ``announce``, no estimate is reported.
    """

    goal: int | None = None
    announce: Callable[[float], None] | None = None


class Lead:
    """A source of bounds other than the engine's own hunts and proofs, such as a theorem."""

    name = ""  # the lead's key in a checkpoint, if it stores anything

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        """Add the bounds that take at most about ``seconds`` to ``proved``.

        Quick work is done even if the deadline has passed.
        """

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        """Do some work if it is worthwhile, and return whether any was done.

        ``rival`` is the number of seconds that the engine would need without this lead.
        """
        return False

    def progress(self) -> object:
        """Return a value that changes whenever ``follow`` does work, but only finitely often."""
        return None

    def under_way(self) -> TimedStep | None:
        return None

    def stored(self) -> Any:
        return None

    def restore(self, run: Run, proved: Proved, state: Any) -> None:
        """Merge a ``state`` that ``stored`` returned earlier into what is known now."""


class Summands(NamedTuple):
    """A basis of the smaller of a code and its dual, split into invariant subcodes if possible.

    ``rows()`` returns the basis. Consecutive groups of rows, of the given ``sizes``, span subcodes
    that the group preserves. ``sizes`` is either empty or accounts for all the rows. ``orbit`` is
    the size of a typical orbit of words in the first subcode.
    """

    rows: Callable[[], np.ndarray]
    sizes: tuple[int, ...] = ()
    orbit: int = 1


class SymmetrySearch(NamedTuple):
    """A postponed search for a code's group, which would take about ``seconds``.

    Until the search has run, the subgroup that ``known()`` returns is used instead.
    """

    seconds: float
    known: Callable[[], Symmetry]


class Definition:
    """The mathematical description of one code. Each part is computed when it is first needed.

    Words and matrices are NumPy arrays of *labels*, the integers that stand for field elements.

    Each family of codes and each construction is a subclass, which must provide ``basis``,
    ``symmetry`` and ``recipe``. Everything else has a default that a subclass may improve on.

    A ``guard`` is a matrix of linear forms. If there is one, a codeword *counts* towards the
    distance only if one of these forms is nonzero on it. This gives the minimum weight outside a
    subcode, as quantum codes need. The group must then preserve the set of words that count.
    """

    guard: np.ndarray | None = None
    stabilizers: SparseRows | None = None  # sparse codewords on which the guard vanishes
    # False if the code is too long for a dense basis. It must then have sparse checks and a guard.
    has_basis = True

    def __init__(self, symbols: Symbols, length: int) -> None:
        self.symbols = symbols
        self.alphabet = symbols.alphabet
        self.length = int(length)
        self._remembered: dict[Hashable, Any] = {}

    # What every subclass gives

    @cached_property
    def basis(self) -> Basis:
        """A basis of the smaller of the code and its dual."""
        raise NotImplementedError

    @cached_property
    def symmetry(self) -> Symmetry:
        """A group of automorphisms of the code. Proofs are valid only if these preserve it."""
        raise NotImplementedError

    def recipe(self) -> Recipe:
        """Return the data from which a pickle rebuilds the code."""
        raise NotImplementedError

    # Matrices

    @cached_property
    def dimension(self) -> int:
        return self.basis.dimension

    @cached_property
    def shape(self) -> Shape:
        return Shape(self.alphabet, self.length, self.dimension)

    @cached_property
    def given(self) -> Given | None:
        """The rows that the user gave for the code or its dual."""
        return None

    @cached_property
    def checks(self) -> SparseRows | None:
        """A sparse parity check matrix, or ``None`` if none is known."""
        given = self.given
        if given is None or not given.dual or not given.is_sparse():
            return None
        return SparseRows.of(given.rows)

    @cached_property
    def form(self) -> Systematic:
        """The systematic form on the lexicographically first information set.

        It depends only on the set of codewords, and not on the basis.
        """
        return self.basis.systematic(np.arange(self.length), self.symbols.echelon)

    @cached_property
    def generator_matrix(self) -> Matrix:
        _limits.check_matrix(self.dimension, self.length, "the generator matrix")
        return self.symbols.matrix(self.form.generator())

    def parity_check_matrix(self) -> Matrix | None:
        """Return the parity check matrix for users, or ``None`` to let Sage compute one."""
        return None

    def in_this_family(
        self, result: Definition, partner: Definition | None = None
    ) -> Definition | None:
        """Return ``result`` as a member of this code's family if possible, or else ``None``.

        ``result`` comes from an operation on this code and, if the operation takes two codes, on
        ``partner``. The generator matrix of the returned code must be in echelon form.
        """
        return None

    # Encoding and decoding

    @cached_property
    def encoding(self) -> Encoding:
        """The default encoder's map, which must agree with the code's ``generator_matrix()``."""
        return FormEncoding(self.form)

    @cached_property
    def abelian_form(self) -> Definition | None:
        """This code as an abelian code in the same coordinates, if it is known to be one."""
        return None

    def decodes_algebraically(self) -> bool:
        """Return whether there is a ``bounded_corrector``, without the cost of building it."""
        return self.abelian_form is not None

    @cached_property
    def bounded_corrector(self) -> BoundedCorrector | None:
        return None if self.abelian_form is None else self.abelian_form.bounded_corrector

    def unshortened(self) -> tuple[Definition, np.ndarray | None]:
        """Return the code before any shortening, and the removed positions (``None`` if none)."""
        return self, None

    def first_order_space(self) -> AffineSpace | None:
        """Return the affine space of a first-order Reed–Muller code, or ``None`` for other codes.

        Theorems give PD-sets for these codes in terms of that space.
        """
        return None

    def word_of_polynomials(self, value: object) -> np.ndarray | None:
        """Return the labels of a word given by polynomials, or ``None`` if that does not apply."""
        return None

    # Distances and weights

    def leads(self) -> list[Lead]:
        """Return new leads for the theorems and formulas that bound this code's distance."""
        return []

    def known_distance(self) -> int | None:
        """Return the distance if a formula gives it without a matrix or a codeword, or ``None``."""
        return None

    def derived_counts(self) -> Counts | None:
        """Return a function that derives the weight distribution from other codes', or ``None``."""
        return None

    def measured_as(self) -> Definition:
        """Return the definition, with the same codewords, on which distances are computed."""
        return self

    def symmetry_search(self) -> SymmetrySearch | None:
        """Describe the search for ``symmetry`` if it is worth postponing, or return ``None``."""
        return None

    def wider_symmetry(self) -> Symmetry:
        """Return a group that contains ``symmetry``. Finding it may take some milliseconds."""
        return self.symmetry

    @cached_property
    def weights(self) -> Weights:
        return possible_weights(self.basis)

    @cached_property
    def summands(self) -> Summands:
        return Summands(lambda: self.basis.rows)

    def bound_in_any_field(self, run: Run) -> int:
        """Return a lower bound on the distance that does not need the compiled field arithmetic."""
        return 1

    @cached_property
    def _slot(self) -> KernelSlot:
        return KernelSlot()

    def subject(self) -> Subject:
        """Return the data about this code that the units of one proof need."""
        basis = self.basis if self.has_basis else None
        return Subject(self.alphabet, basis, self.guard, self.checks, self.stabilizers, self._slot)

    def hunter(self, symmetry: Symmetry) -> hunting.Hunter:
        unit = partial(hunting.hunt_unit, self.basis, self.guard, symmetry)
        return hunting.Hunter(unit, *hunting.hunt_seconds(self.shape))

    def some_word(self) -> np.ndarray:
        """Return a nonzero codeword that counts (see ``guard``), without a search."""
        return self.lightest_row()

    def lightest_row(self) -> np.ndarray:
        """Return the lightest row of the systematic generator matrix among those that count.

        Its weight is at most n - k + 1.
        """
        weights = np.count_nonzero(self.form.redundancy, axis=1)
        if self.guard is not None:
            weights[~self.form.values(self.guard).any(axis=1)] = self.length
        return self.form.row(int(weights.argmin()))

    @cached_property
    def owner(self) -> State:
        """The field, length, dimension and digest that identify this code in a checkpoint."""
        alphabet, length, dimension = self.shape
        field = [alphabet.p, alphabet.modulus]
        return {
            "field": field,
            "length": length,
            "dimension": dimension,
            "words": digest(self.form),
        }

    def remembered(self, key: Hashable, make: Callable[[], Remembered]) -> Remembered:
        """Return the value cached with this code under ``key``, calling ``make`` the first time."""
        if key not in self._remembered:
            self._remembered[key] = make()
        return self._remembered[key]


def definition_of(code: object) -> Definition:
    """Return the definition of a user's code, or raise ``TypeError`` if it has none."""
    definition = getattr(code, "definition", None)
    if not isinstance(definition, Definition):
        raise TypeError(f"code must be an InvariantCode, such as an AbelianCode; not {code!r}")
    return definition


def digest(form: Systematic) -> str:
    words = hashlib.sha256(form.checks.astype("<u4").tobytes())
    words.update(form.redundancy.astype("<u2").tobytes())
    return words.hexdigest()
