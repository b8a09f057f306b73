"""Modules over F[X1..Xn]/(Xi^ri - twist_i), for any orders."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from .. import _latex, _sage
from .._pickles import Recipe, stored_as
from .._sage import AbstractLinearCode, Element, Matrix, MatrixSpace, Vector
from .._types import Axes, FieldLike, Orders, Polynomials, Positions, Scalars
from .._wording import counted
from .._work.checkpoint import State
from ..distance.costs import elimination_seconds
from ..distance.definition import Definition, SymmetrySearch
from ..fields.inclusions import preimages
from ..fields.roots import embedding
from ..groups import sage_groups
from ..groups.group import Group
from ..linear.given import Given
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from ..rings.module import Module, twisted_ring
from ..symmetry.detection import MULTIPLIER_SECONDS
from ..symmetry.probes import Probes
from ..symmetry.substitutions import find_multipliers
from .cross_check import CrossCheck, cross_check
from .holder import code_of, holds, set_up
from .invariant import InvariantCode


class ModuleDefinition(Definition):
    def __init__(self, module: Module) -> None:
        super().__init__(module.ring.symbols, module.length)
        self.module = module

    def recipe(self) -> Recipe:
        return Recipe("quasi-abelian code", (self.module.stored(),))

    @cached_property
    def basis(self) -> Basis:
        return self.module.basis

    @cached_property
    def given(self) -> Given | None:
        return self.module.sparse_rows()

    @cached_property
    def _shifts(self) -> Symmetry:
        return self.module.symmetry()

    @cached_property
    def symmetry(self) -> Symmetry:
        """The shifts, and the multipliers that turn out to keep the code."""
        shifts, ring = self._shifts, self.module.ring
        if not self.alphabet.compiled:
            return shifts
        found = find_multipliers(Probes(self.basis), shifts.grid, list(ring.on_labels.twists))
        return Symmetry(self.alphabet, self.length, shifts.maps + found, shifts.grid)

    def symmetry_search(self) -> SymmetrySearch:
        seconds = MULTIPLIER_SECONDS + elimination_seconds(self.shape)
        return SymmetrySearch(seconds, lambda: self._shifts)

    def in_this_family(
        self, result: Definition, partner: Definition | None = None
    ) -> Definition | None:
        """Its twists are ours or, in a Schur product, ours times the partner's."""
        ring = self.module.ring
        ours = np.array(ring.on_labels.twists, self.alphabet.dtype)
        candidates = [ours]
        if isinstance(partner, ModuleDefinition) and partner.module.ring.orders == ring.orders:
            theirs = np.array(partner.module.ring.on_labels.twists, self.alphabet.dtype)
            candidates.append(self.alphabet.multiply(ours, theirs))
        field = result.symbols.field
        for labels in candidates:
            twists = preimages(labels, embedding(field, ring.field))
            if twists is not None:
                quotient = twisted_ring(field, ring.group, result.symbols.elements(twists))
                module = Module(quotient, result.form.parity(), checking=True)
                if module.basis.dimension == result.dimension:
                    return ModuleDefinition(module)
        return None

    def word_of_polynomials(self, value: object) -> np.ndarray | None:
        ring, entries = self.module.ring, [value]
        if isinstance(value, (list, tuple, Vector)) and len(value) == self.module.blocks:
            entries = list(value)
        words = list(map(ring.word_if_polynomial, entries))
        if all(word is None for word in words):
            return None
        return np.concatenate(
            [ring.word(ring.terms(e)) if word is None else word for e, word in zip(entries, words)]
        )


@holds(ModuleDefinition)
class QuasiAbelianCode(InvariantCode):
    r"""
    A submodule of `R^\ell`, for `R = F[X_1, \dots, X_n] / (X_i^{r_i} - \lambda_i)`.

    The orders need not be coprime to `q`. This covers repeated-root, constacyclic, quasi-cyclic
    and quasi-twisted codes. Coordinates run block after block, each in row-major order.

    INPUT:

    - ``field`` -- a finite field, or its size `q`
    - ``orders`` -- the integers `r_i`, or a Sage abelian group
    - ``generators`` -- a list of rows or a Sage matrix; a row is `\ell` polynomials, in any form
      that :meth:`AbelianCode.from_generators` takes. A bare polynomial is one row of one.
    - ``twists`` -- the nonzero field elements `\lambda_i` (default: all 1)
    - ``notation`` -- how to read polynomials in one variable that are strings of digits:

      - ``"ascending"`` or ``"descending"`` -- one character for each coefficient, from the constant
        or from the leading one. It is the :doc:`label <conventions>`, with letters from 10 on. Over
        GF(4), ``a`` and ``b`` are the generator and its square.
      - ``"octal"`` -- the bits of a binary polynomial, the leading one first

    EXAMPLES:

    A cyclic code of even length, and a negacyclic code::

        sage: from sage_abelian import QuasiAbelianCode
        sage: QuasiAbelianCode(GF(2), 14, "(x + 1) * (x^3 + x + 1)^2")
        [14, 7] quasi-abelian code over GF(2) on 1 block of C14
        sage: QuasiAbelianCode(GF(3), 10, "x^4 + x^3 - x + 1", twists=-1).minimum_distance()
        4

    The extended Golay code is quasi-cyclic::

        sage: C = QuasiAbelianCode(GF(2), 12, [[1, "1 + x + x^3 + x^4 + x^5 + x^6 + x^8"]])
        sage: C.dimension(), C.minimum_distance()
        (12, 8)

    Papers print polynomials as digits::

        sage: C = QuasiAbelianCode(GF(2), 7, [["1", "13", "15", "77"]], notation="octal")
        sage: C.length(), C.dimension(), C.minimum_distance()
        (28, 7, 12)
        sage: QuasiAbelianCode(GF(4), 3, [["1", "a11"]], notation="ascending").minimum_distance()
        4

    A flat list could be one row or one column::

        sage: QuasiAbelianCode(GF(2), 7, ["x + 1", "x^2 + 1"])
        Traceback (most recent call last):
        ...
        ValueError: a flat list of generators is ambiguous: write [[a, b]] for one row of two
        blocks, or [[a], [b]] for two generators of one block
    """

    definition: ModuleDefinition

    def __init__(
        self,
        field: FieldLike,
        orders: Orders,
        generators: Polynomials | Iterable[Polynomials] | Matrix,
        twists: Scalars | None = None,
        *,
        notation: str | None = None,
    ) -> None:
        group = Group.checked(sage_groups.orders_of(orders), 1)
        set_up(self, ModuleDefinition(Module.read(field, group, generators, twists, notation)))

    @property
    def _module(self) -> Module:
        return self.definition.module

    def _description(self) -> str:
        return f"{counted(self._module.blocks, 'block')} of"

    def _repr_(self) -> str:
        ring = self._module.ring
        twists = f", twisted by {', '.join(map(str, ring.twists))}" if ring.twists else ""
        return (
            f"[{self.length()}, {self.dimension()}] quasi-abelian code over "
            f"GF({ring.field.order()}) on {self._description()} {ring.group}{twists}"
        )

    def _latex_(self) -> str:
        ring = self._module.ring
        group = _latex.cyclic_groups(ring.orders)
        if ring.twists:
            group += r"\textnormal{, twisted by }" + ", ".join(map(_sage.latex, ring.twists))
        code = _latex.code(
            self.length(), self.dimension(), "quasi-abelian code", ring.field.order()
        )
        return code + _latex.text(f" on {self._description()} ") + group

    def orders(self) -> tuple[int, ...]:
        r"""
        Return the orders `(r_1, \dots, r_n)`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(2), (2, 6), "x + y").orders()
            (2, 6)
        """
        return self._module.ring.orders

    def twists(self) -> tuple[Element, ...]:
        r"""
        Return the constants `(\lambda_1, \dots, \lambda_n)`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(5), 2, "x - 2", twists=-1).twists()
            (4,)
        """
        ring = self._module.ring
        return ring.twists or (ring.field.one(),) * len(ring.orders)

    def generators(self) -> Matrix:
        r"""
        Return a matrix of polynomials whose rows generate the module.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(2), 4, [["x^5", "x + 1"]]).generators()
            [    X X + 1]
        """
        ring, rows = self._module.ring, self._module.generators()
        entries = list(map(ring.polynomial, rows.reshape(-1, ring.group.size)))
        return MatrixSpace(ring.polynomial_ring(), len(rows), self._module.blocks)(entries)

    def generator_polynomial(self) -> Element:
        r"""
        Return the monic generator that divides `X^r - \lambda`, for one variable and one block.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: C = QuasiAbelianCode(GF(2), 6, "x^3 + x")
            sage: C.generator_polynomial(), C.dual_code().generator_polynomial()
            (X^2 + 1, X^4 + X^2 + 1)
        """
        return self._module.generator_polynomial()

    def check_polynomial(self) -> Element:
        r"""
        Return `X^r - \lambda` divided by the :meth:`generator_polynomial`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(3), 4, "x^2 + x + 2", twists=-1).check_polynomial()
            X^2 + 2*X + 2
        """
        generator = self.generator_polynomial()
        return self._module.modulus() // generator

    def dual_code(self) -> QuasiAbelianCode:
        r"""
        Return the dual, whose twists are the inverses.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(5), 3, "x - 3", twists=2).dual_code()
            [3, 1] quasi-abelian code over GF(5) on 1 block of C3, twisted by 3
        """
        return code_of(ModuleDefinition(self._module.dual(1)))

    def hermitian_dual(self) -> QuasiAbelianCode:
        r"""
        Return the dual under the form `\sum_i a_i b_i^r`, over a field of `r^2` elements.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: F.<a> = GF(4)
            sage: hexacode = QuasiAbelianCode(F, 3, [[1, "x^2 + x + a"]])
            sage: hexacode.hermitian_dual() == hexacode
            True
        """
        conjugation = self.definition.alphabet.root_of_q()
        return code_of(ModuleDefinition(self._module.dual(conjugation)))

    def _shares_ring(self, other: object) -> bool:
        if not isinstance(other, QuasiAbelianCode):
            return False
        ours, theirs = ((c.base_ring(), c.length(), c.orders(), c.twists()) for c in (self, other))
        return ours == theirs

    def sum(self, other: AbstractLinearCode) -> InvariantCode | Vector:
        r"""
        Return the span of this code and ``other``: a quasi-abelian code, if both have one ring.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: C = QuasiAbelianCode(GF(2), 4, [["1", "x + 1"]])
            sage: C.sum(QuasiAbelianCode(GF(2), 4, [["0", "x^2 + 1"]]))
            [8, 6] quasi-abelian code over GF(2) on 2 blocks of C4
        """
        if not self._shares_ring(other):
            return super().sum(other)
        words = np.vstack([self._module.generators(), other.definition.module.generators()])
        return code_of(ModuleDefinition(Module(self._module.ring, words)))

    def intersection(self, other: AbstractLinearCode) -> InvariantCode:
        r"""
        Return the intersection with ``other``: a quasi-abelian code, if both have one ring.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: C = QuasiAbelianCode(GF(2), 6, "x^2 + 1")
            sage: C.intersection(QuasiAbelianCode(GF(2), 6, "x^3 + 1"))
            [6, 2] quasi-abelian code over GF(2) on 1 block of C6
        """
        if not self._shares_ring(other):
            return super().intersection(other)
        return self.dual_code().sum(other.dual_code()).dual_code()

    def check_positions(self, order: Axes | None = None, as_tuples: bool = False) -> Positions:
        r"""
        Return the lexicographic footprint of a code with one block.

        These are the monomials that lead no codeword. For an abelian code they are `\Gamma`. The
        arguments are those of :meth:`AbelianCode.check_positions`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(2), (2, 4), "x + y^2").check_positions(as_tuples=True)
            ((0, 0), (0, 1), (1, 0), (1, 1))
        """
        group, blocks = self._module.ring.group, self._module.blocks
        if blocks > 1:
            raise ValueError(
                f"a footprint needs one block, and this code has {blocks}; "
                "information_set() serves any code"
            )
        descending = np.lexsort(group.exponents().T[list(group.axes(order))])[::-1]
        form = self.definition.basis.systematic(descending, self.definition.symbols.echelon)
        checks = np.sort(form.checks)
        return group.tuples(checks) if as_tuples else tuple(checks.tolist())

    def information_set(self) -> tuple[int, ...]:
        r"""
        Return an information set. With one block, it is the complement of :meth:`check_positions`.

        With several blocks it is the earliest one. The default encoder always shows its message on
        the earliest information set.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: C = QuasiAbelianCode(GF(2), 7, "x^3 + x + 1")
            sage: C.check_positions(), C.information_set()
            ((0, 1, 2), (3, 4, 5, 6))
        """
        if self._module.blocks > 1:
            return tuple(super().information_set())
        return tuple(np.setdiff1d(np.arange(self.length()), self.check_positions()).tolist())

    def cross_check(self, distance: bool = True) -> CrossCheck:
        r"""
        Have Sage confirm the generators and the shifts, as :meth:`InvariantCode.cross_check`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(2), 8, "(x + 1)^3").cross_check()
            Cross-check of the [8, 5] quasi-abelian code over GF(2) on 1 block of C8: ok
              passed  generators        their multiples span dimension 5
              passed  shifts            multiplying by each variable keeps the code
              passed  check positions   the other 5 columns have rank 5
              passed  minimum distance  2 by Sage's weight distribution of the dual, ...
        """
        names = ["generators", "shifts"]
        if self._module.blocks == 1:
            names.append("check positions")
        return cross_check(self, names, bool(distance))


@stored_as("quasi-abelian code")
def _restored(state: State) -> QuasiAbelianCode:
    return code_of(ModuleDefinition(Module.restored(state)))
