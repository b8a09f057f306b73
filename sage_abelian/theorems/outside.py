"""The words of a code that lie outside a subcode, whose least weight is a quantum distance."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from .._kernels import core
from ..distance.definition import Lead, Problem, SymmetrySearch, digest
from ..distance.engine import Engine
from ..distance.leads import Derivation, Formula
from ..distance.questions import Distance
from ..distance.trusted.batches import Shape
from ..distance.trusted.divisibility import Weights
from ..linear.monomials import Monomial, Symmetry, keeps
from ..linear.systematic import Basis
from .formulas import direct_sum


def _guard(code: Problem, subcode: Basis) -> np.ndarray:
    """Linear forms that all vanish on a codeword exactly if it lies in the subcode."""
    alphabet, form = subcode.alphabet, code.form
    if subcode.dual:  # those of its checks that are independent on the code
        values = form.values(subcode.rows)
        guard = subcode.rows[core.echelon(alphabet.kernel, values, np.arange(len(subcode.rows)))[1]]
        contained = len(guard) == code.shape.dimension - subcode.dimension
    else:  # the checks that tell its messages from the code's other messages
        checks = Basis(alphabet, subcode.rows[:, form.information], True).generator()
        guard = np.zeros((len(checks), subcode.length), np.uint16)
        guard[:, form.information] = checks
        contained = not form.syndromes(subcode.rows).any()
    if not contained:
        raise ValueError("outside must be a proper subcode, but it has words that the code lacks")
    return guard


class OutsideProblem(Problem):
    """``whole`` works on the code. ``maps`` gives some that keep the subcode, and may keep both."""

    guard: np.ndarray

    def __init__(self, whole: Engine, subcode: Basis, maps: Callable[[], list[Monomial]]) -> None:
        self._whole, self._subcode = whole, subcode
        code = whole.problem
        super().__init__(
            code.shape,
            basis=lambda: code.basis,
            symmetry=lambda: self._common_symmetry(code.symmetry, maps()),
            leads=self._leads,
            checks=lambda: code.checks,
            symmetry_search=self._looking_for_both,
        )
        self.subcode = subcode.systematic(np.arange(subcode.length))
        self.guard = _guard(code, subcode)

    def _looking_for_both(self) -> SymmetrySearch | None:
        search = self._whole.problem.symmetry_search
        if search is None:
            return None
        return SymmetrySearch(2 * search.seconds, lambda: self._common_symmetry(search.known(), []))

    def _common_symmetry(self, of_code: Symmetry, of_subcode: list[Monomial]) -> Symmetry:
        alphabet, length, _ = self.shape
        ours = of_code.where(keeps(self._subcode)) if of_code.maps else of_code
        if (ours is of_code and ours.maps) or not of_subcode:
            return ours
        theirs = Symmetry(alphabet, length, of_subcode).where(keeps(self.basis))
        return Symmetry(alphabet, length, ours.maps + theirs.maps)

    @cached_property
    def weights(self) -> Weights:
        return self._whole.problem.weights

    @cached_property
    def owner(self) -> dict[str, Any]:
        return self._whole.problem.owner | {"outside": digest(self.subcode)}

    def _leads(self) -> list[Lead]:
        def lift(word: np.ndarray) -> list[np.ndarray]:
            return [word] if self.shape.alphabet.product(word[None], self.guard.T).any() else []

        formula = Formula("the whole code", [self._whole], int, lift, exact=False)
        return [Derivation("whole", lambda: formula)]


def _side_by_side(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.vstack(
        [np.pad(left, ((0, 0), (0, right.shape[1]))), np.pad(right, ((0, 0), (left.shape[1], 0)))]
    )


class LighterProblem(Problem):
    """The direct sum of two problems of one length: the X and the Z operators of a CSS code."""

    def __init__(self, left: Distance, right: Distance) -> None:
        self._parts = left, right
        alphabet, length, _ = left.problem.shape
        dimension = left.problem.shape.dimension + right.problem.shape.dimension
        super().__init__(
            Shape(alphabet, 2 * length, dimension),
            basis=self._both_bases,
            symmetry=lambda: Symmetry(alphabet, 2 * length),
            leads=lambda: [Derivation("parts", self._formula)],
        )
        self.weights = Weights()

    @cached_property
    def guard(self) -> np.ndarray:  # type: ignore[override]
        def forms(problem: Problem) -> np.ndarray:
            if problem.guard is not None:
                return problem.guard
            return np.eye(problem.shape.length, dtype=np.uint16)[problem.form.information]

        return _side_by_side(*(forms(part.problem) for part in self._parts))

    def _both_bases(self) -> Basis:
        rows = _side_by_side(*(part.problem.basis.generator() for part in self._parts))
        return Basis.spanned(self.shape.alphabet, rows, False)

    def _formula(self) -> Formula | None:
        if not all(part.problem.shape.dimension for part in self._parts):
            return None
        formula = direct_sum(*(part.engine for part in self._parts))
        return formula._replace(name="the X and the Z operators")

    @cached_property
    def owner(self) -> dict[str, Any]:
        return {"parts": [part.problem.owner for part in self._parts]}
