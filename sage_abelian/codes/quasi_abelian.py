"""Modules over F[X1..Xn]/(Xi^ri - twist_i), for any orders."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from .. import _sage
from .._sage import MatrixSpace
from .._wording import counted
from ..distance.costs import elimination_seconds
from ..distance.definition import SymmetrySearch
from ..fields import storage
from ..groups.group import Group
from ..linear.given import Given
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from ..rings.module import Module
from ..symmetry.detection import MULTIPLIER_SECONDS
from ..symmetry.probes import Probes
from ..symmetry.substitutions import find_multipliers
from .cross_check import CrossCheck, cross_check
from .invariant import InvariantCode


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

    def __init__(
        self,
        field: Any,
        orders: Any,
        generators: Any,
        twists: Any = None,
        *,
        notation: str | None = None,
    ) -> None:
        group = Group.checked(_sage.orders_of(orders), 1)
        self._hold(Module.read(field, group, generators, twists, notation))

    def _hold(self, module: Module) -> None:
        self._module = module
        self._set_up(module.ring.field, module.length)

    @classmethod
    def _from_module(cls, module: Module) -> QuasiAbelianCode:
        code: QuasiAbelianCode = cls._blank()
        code._hold(module)
        return code

    @cached_property
    def _basis(self) -> Basis:
        return self._module.basis

    @cached_property
    def _symmetry(self) -> Symmetry:
        known, alphabet = self._plain_symmetry, self._symbols.alphabet
        if not alphabet.compiled:
            return known
        twists = self._symbols.labels(list(self.twists())).tolist()
        found = find_multipliers(Probes(self._basis), known.grid, twists)
        return Symmetry(alphabet, known.length, known.maps + found, known.grid)

    @cached_property
    def _plain_symmetry(self) -> Symmetry:
        return self._module.symmetry()

    def _symmetry_search(self) -> SymmetrySearch:
        seconds = MULTIPLIER_SECONDS + elimination_seconds(self._shape)
        return SymmetrySearch(seconds, lambda: self._plain_symmetry)

    @cached_property
    def _given(self) -> Given | None:
        return self._module.sparse_rows()

    @cached_property
    def _generator_matrix(self) -> Any:
        return self._echelon_matrix()

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        return _restore, (storage.VERSION, self._module.stored())

    def _word_of_polynomials(self, value: Any) -> np.ndarray | None:
        ring = self._module.ring
        is_a_sequence = isinstance(value, (list, tuple, _sage.Vector))
        entries = list(value) if is_a_sequence and len(value) == self._module.blocks else [value]
        words = list(map(ring.word_if_polynomial, entries))
        if all(word is None for word in words):
            return None
        return np.concatenate(
            [ring.word(ring.terms(e)) if word is None else word for e, word in zip(entries, words)]
        )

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
        group = r" \times ".join(f"C_{{{r}}}" for r in ring.orders)
        if ring.twists:
            group += r"\textnormal{, twisted by }" + ", ".join(map(_sage.latex, ring.twists))
        return (
            rf"[{self.length()}, {self.dimension()}]\textnormal{{ quasi-abelian code over }}"
            rf"\mathbf{{F}}_{{{ring.field.order()}}}\textnormal{{ on {self._description()} }}"
            f"{group}"
        )

    def orders(self) -> tuple[int, ...]:
        r"""
        Return the orders `(r_1, \dots, r_n)`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(2), (2, 6), "x + y").orders()
            (2, 6)
        """
        return self._module.ring.orders

    def twists(self) -> tuple[Any, ...]:
        r"""
        Return the constants `(\lambda_1, \dots, \lambda_n)`.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(5), 2, "x - 2", twists=-1).twists()
            (4,)
        """
        ring = self._module.ring
        return ring.twists or (ring.field.one(),) * len(ring.orders)

    def generators(self) -> Any:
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

    def dual_code(self) -> QuasiAbelianCode:
        r"""
        Return the dual, whose twists are the inverses.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: QuasiAbelianCode(GF(5), 3, "x - 3", twists=2).dual_code()
            [3, 1] quasi-abelian code over GF(5) on 1 block of C3, twisted by 3
        """
        return QuasiAbelianCode._from_module(self._module.dual(1))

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
        return QuasiAbelianCode._from_module(self._module.dual(self._symbols.alphabet.root_of_q()))

    def check_positions(self, order: Any = None, as_tuples: bool = False) -> tuple[Any, ...]:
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
        checks = np.sort(self._basis.systematic(descending, self._symbols.echelon).checks)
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
        Have Sage's own algorithms confirm this code's answers, as :meth:`AbelianCode.cross_check`.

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


def _restore(version: int, state: dict[str, Any]) -> QuasiAbelianCode:
    """Pickles name this function, so it must stay here."""
    storage.check_version(version)
    return QuasiAbelianCode._from_module(Module.restored(state))
