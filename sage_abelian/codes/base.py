"""What every class of codes here supplies to the methods that they share."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from .. import _limits
from .._sage import AbstractLinearCode, Integer, LinearCode, Parent
from ..distance.definition import Lead, Problem, SymmetrySearch
from ..distance.questions import Counts, Distance, HasDistance
from ..distance.trusted.batches import Shape
from ..fields.symbols import Symbols, symbols
from ..linear.given import Given
from ..linear.monomials import Symmetry
from ..linear.sparse import SparseRows
from ..linear.systematic import Basis


class CodeBase(HasDistance, LinearCode):
    """A subclass gives ``_basis`` and ``_symmetry``, and may know more; all on first use."""

    @classmethod
    def _written_class(cls) -> Any:
        """The class without the category that Sage mixes into each instance's."""
        return next(c for c in cls.__mro__ if not c.__name__.endswith("_with_category"))

    @classmethod
    def _blank(cls) -> Any:
        """An object that a method other than ``__init__`` will set up."""
        return Parent.__new__(cls._written_class())

    def _set_up(self, field: Any, length: int, encoder: str = "GeneratorMatrix") -> None:
        # LinearCode's own constructor would echelonize a matrix.
        AbstractLinearCode.__init__(self, field, Integer(length), encoder, "Syndrome")

    @cached_property
    def _symbols(self) -> Symbols:
        return symbols(self.base_ring())

    @cached_property
    def _basis(self) -> Basis:
        raise NotImplementedError

    @cached_property
    def _symmetry(self) -> Symmetry:
        raise NotImplementedError

    @cached_property
    def _dimension(self) -> Any:
        return Integer(self._basis.dimension)

    def _echelon_matrix(self) -> Any:
        basis = self._basis
        _limits.check_matrix(basis.dimension, basis.length, "the generator matrix")
        form = basis.systematic(np.arange(basis.length), self._symbols.echelon)
        return self._symbols.matrix(form.generator())

    def _leads(self) -> list[Lead]:
        return []

    def _derived_counts(self) -> Counts | None:
        return None

    @cached_property
    def _given(self) -> Given | None:
        """The rows that the user gave for the code or its dual."""
        return None

    def _sparse_checks(self) -> SparseRows | None:
        given = self._given
        are_sparse_checks = given is not None and given.dual and given.is_sparse()
        return SparseRows.of(given.rows) if given and are_sparse_checks else None

    def _symmetry_search(self) -> SymmetrySearch | None:
        """What it costs to find ``_symmetry``, if that is worth putting off."""
        return None

    @cached_property
    def _shape(self) -> Shape:
        return Shape(self._symbols.alphabet, int(self.length()), int(self._dimension))

    @cached_property
    def _problem(self) -> Problem:
        return Problem(
            self._shape,
            basis=lambda: self._basis,
            symmetry=lambda: self._symmetry,
            leads=self._leads,
            checks=self._sparse_checks,
            symmetry_search=self._symmetry_search,
        )

    @cached_property
    def _distance(self) -> Distance:
        return Distance(self._problem, self._symbols, self._derived_counts())

    def _summing_to_zero(self) -> CodeBase | None:
        """The subcode of the words whose symbols sum to zero, if the class can hold it."""
        return None

    def _plain(self) -> Any:
        """The same words in Sage's own class."""
        return LinearCode(self.generator_matrix())

    def _an_element_(self) -> Any:
        return self.gens()[0] if self.dimension() else self.zero()


def basis_of(code: Any) -> Basis:
    """A basis of any Sage code."""
    if isinstance(code, CodeBase):
        return code._basis
    convert = symbols(code.base_ring())
    _limits.check_matrix(code.dimension(), code.length(), "the generator matrix")
    rows = convert.matrix_labels(code.generator_matrix())
    return Basis.spanned(convert.alphabet, rows, False, convert.echelon)
