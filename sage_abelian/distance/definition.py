"""The mathematics of one code: a basis, a group, and whatever else its family knows.

Workers import this module, so it must not start Sage.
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
from .trusted.units import Subject

if TYPE_CHECKING:
    from .._sage import Matrix
    from ..fields.symbols import Symbols
    from ..linear.given import Given
    from ..rings.affine_space import AffineSpace

Counts = Callable[[Run, int], list[int]]  # the numbers of words of each weight up to some bound
Remembered = TypeVar("Remembered")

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

    def progress(self) -> object:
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


class Definition:
    """One code, on arrays of labels. Each of its parts is made when it is first needed.

    Each family and each construction is a subclass. It must give ``basis``, ``symmetry`` and
    ``recipe``. Everything else has a default, which a subclass replaces if it knows better.

    With a ``guard``, a word counts only if one of those linear forms is nonzero on it; the group
    must then keep the words that count.
    """

    guard: np.ndarray | None = None
    stabilizers: SparseRows | None = None  # some sparse codewords that do not count
    has_basis = True  # a code that is too long for one has sparse checks and a guard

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
        """Maps that keep the code. Proofs rely on this."""
        raise NotImplementedError

    def recipe(self) -> Recipe:
        """What a pickle of the code holds."""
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
        """Sparse rows that span the dual."""
        given = self.given
        if given is None or not given.dual or not given.is_sparse():
            return None
        return SparseRows.of(given.rows)

    @cached_property
    def form(self) -> Systematic:
        """The systematic form on the earliest information set, which only the words determine."""
        return self.basis.systematic(np.arange(self.length), self.symbols.echelon)

    @cached_property
    def generator_matrix(self) -> Matrix:
        _limits.check_matrix(self.dimension, self.length, "the generator matrix")
        return self.symbols.matrix(self.form.generator())

    def parity_check_matrix(self) -> Matrix | None:
        """The matrix that users get, unless Sage is to find one."""
        return None

    def in_this_family(
        self, result: Definition, partner: Definition | None = None
    ) -> Definition | None:
        """The result of an operation on this code and a ``partner``, if it is of our family.

        Its generator matrix must then be in echelon form.
        """
        return None

    # Encoding and decoding

    @cached_property
    def encoding(self) -> Encoding:
        """The default encoder's. It must agree with the code's ``generator_matrix()``."""
        return FormEncoding(self.form)

    @cached_property
    def abelian_form(self) -> Definition | None:
        """The same words as an abelian code, if they are known to be one in these coordinates."""
        return None

    def decodes_algebraically(self) -> bool:
        """Whether there is a ``bounded_corrector``, which may take far longer to make."""
        return self.abelian_form is not None

    @cached_property
    def bounded_corrector(self) -> BoundedCorrector | None:
        return None if self.abelian_form is None else self.abelian_form.bounded_corrector

    def unshortened(self) -> tuple[Definition, np.ndarray | None]:
        """The code before any shortening, and the positions that it has lost since."""
        return self, None

    def first_order_space(self) -> AffineSpace | None:
        """The points of a first-order Reed–Muller code, whose PD-sets theorems give."""
        return None

    def word_of_polynomials(self, value: object) -> np.ndarray | None:
        """The labels of a word that is given by polynomials, if the code has any."""
        return None

    # Distances and weights

    def leads(self) -> list[Lead]:
        """The theorems and formulas that bound the distance. Each engine gets new ones."""
        return []

    def known_distance(self) -> int | None:
        """The distance, if a formula gives it with neither a matrix nor a word."""
        return None

    def derived_counts(self) -> Counts | None:
        """The numbers of words, if they follow from those of other codes."""
        return None

    def measured_as(self) -> Definition:
        """The definition of the same words on which the work for distances is done."""
        return self

    def symmetry_search(self) -> SymmetrySearch | None:
        """What it costs to find ``symmetry``, if that is worth putting off."""
        return None

    def wider_symmetry(self) -> Symmetry:
        """A group that holds ``symmetry``, and that takes some milliseconds to find."""
        return self.symmetry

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
        return Subject(self.alphabet, basis, self.guard, self.checks, self.stabilizers)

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
            weights[~self.form.values(self.guard).any(axis=1)] = self.length
        return self.form.row(int(weights.argmin()))

    @cached_property
    def owner(self) -> State:
        """What ties a checkpoint to these words."""
        alphabet, length, dimension = self.shape
        field = [alphabet.p, alphabet.modulus]
        return {
            "field": field,
            "length": length,
            "dimension": dimension,
            "words": digest(self.form),
        }

    def remembered(self, key: Hashable, make: Callable[[], Remembered]) -> Remembered:
        """Work that a higher layer keeps for this code, made on first use."""
        if key not in self._remembered:
            self._remembered[key] = make()
        return self._remembered[key]


def definition_of(code: object) -> Definition:
    """The definition of a code that a user passed."""
    definition = getattr(code, "definition", None)
    if not isinstance(definition, Definition):
        raise TypeError(f"code must be an InvariantCode, such as an AbelianCode; not {code!r}")
    return definition


def digest(form: Systematic) -> str:
    words = hashlib.sha256(form.checks.astype("<u4").tobytes())
    words.update(form.redundancy.astype("<u2").tobytes())
    return words.hexdigest()
