"""Methods that Sage's codes have, and that Sage gets wrong or cannot load by itself."""

from __future__ import annotations

from math import comb
from typing import Any

from .. import _limits, _sage
from .._arguments import integer
from .._sage import QQ, Integer, LinearCode, PolynomialRing, cached_method
from .._work.run import Run
from ..distance.covering import covering_radius
from .base import CodeBase


class Corrections(CodeBase):
    def support(self) -> list[int]:
        r"""
        Return the weights that occur.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).support()
            [0, 7, 8, 11, 12, 15, 16, 23]
        """
        return [weight for weight, count in enumerate(self.weight_distribution()) if count]

    def binomial_moment(self, i: Any) -> Any:
        r"""
        Return the sum, over the sets of ``i`` positions, of the words within each, up to scalars.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).binomial_moment(4)
            35
        """
        n, size = self.length(), integer(i, "i")
        counts = enumerate(self.low_weight_distribution(size) if 0 <= size <= n else [])
        total = sum(count * comb(n - w, size - w) for w, count in counts if w)
        return Integer(total // (self.base_ring().order() - 1))

    def zeta_function(self, name: str = "T") -> Any:
        r"""
        Return Duursma's zeta function: the zeta polynomial over `(1 - T)(1 - qT)`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(4), 5, [1]).zeta_function()
            1/4/(T^2 - 5/4*T + 1/4)
        """
        t = PolynomialRing(QQ, name).gen()
        return self.zeta_polynomial(name) / ((1 - t) * (1 - self.base_ring().order() * t))

    def chinen_polynomial(self) -> Any:
        r"""
        Return Chinen's zeta polynomial. If it needs `\sqrt q`, that takes Sage's symbolic ring.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(4), 5, [1]).chinen_polynomial()
            2/3*t + 1/3

        """
        q, n, dual = self.base_ring().order(), self.length(), self.dual_code()
        if n % 2 and not q.is_square():
            _sage.load("sage.symbolic.ring", "symbolics", "the square root in this polynomial")
        scale = q ** (self.dimension() - (n + 1) // 2) * (q.sqrt() if n % 2 else 1)
        t, gap = PolynomialRing(QQ, "t").gen(), self.minimum_distance() - dual.minimum_distance()
        ours = self.zeta_polynomial("t") * t ** max(gap, 0)
        theirs = dual.zeta_polynomial("t") * t ** max(-gap, 0)
        return (ours + scale * theirs) / (1 + scale)

    @cached_method
    def covering_radius(self) -> Any:
        r"""
        Return the greatest distance of a word from the code.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(8), 7, [1, 2, 3]).covering_radius()
            3
        """
        alphabet, checks = self._symbols.alphabet, self.length() - self.dimension()
        if checks in (0, self.length()):
            return Integer(checks)
        _limits.check_kernel_field(alphabet.q, "the covering radius")
        if alphabet.q ** int(checks) > _limits.COSETS:
            raise ValueError(
                f"the covering radius is limited to 2^28 cosets, not {alphabet.q}^{checks}"
            )
        rows = self._problem.form.parity()
        with Run() as run:
            return Integer(covering_radius(alphabet, rows, run))

    def is_projective(self) -> bool:
        r"""
        Return whether no column of a generator matrix is zero or a multiple of another.

        EXAMPLES::

            sage: from sage_abelian import InvariantCode
            sage: InvariantCode(LinearCode(matrix(GF(2), [[1, 0, 0], [0, 1, 0]]))).is_projective()
            False
        """
        return all(self.generator_matrix().columns()) and self._plain().is_projective()

    def galois_closure(self, F0: Any) -> Any:
        r"""
        Return the least code that holds this one and all its conjugates over the subfield ``F0``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode.from_nonzeros(GF(8), 7, [1]).galois_closure(GF(2))
            [7, 3] linear code over GF(8)
        """
        field = self.base_ring()
        if F0.characteristic() != field.characteristic() or field.degree() % F0.degree():
            raise ValueError(f"Base field must be an extension of given field {F0}")
        rows = conjugate = self.generator_matrix()
        for _ in range(field.degree() // F0.degree() - 1):
            conjugate = conjugate.apply_map(lambda x: x ** F0.order(), field)
            rows = rows.stack(conjugate)
        return LinearCode(rows)

    @cached_method
    def _canonize(self, equivalence: str) -> Any:
        feature = "a canonical form of a code"
        _sage.gap(feature)
        _sage.load("sage.coding.codecan.codecan", "groups", feature)
        return self._plain()._canonize(equivalence)

    def cosetGraph(self) -> Any:
        r"""
        Return the graph on the cosets, in which two are adjacent if they differ in one position.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).cosetGraph().is_clique()
            True
        """
        _sage.load("sage.graphs.graph", "graphs", "the coset graph")
        return super().cosetGraph()

    def module_composition_factors(self, gp: Any) -> Any:
        r"""
        Return GAP's composition factors of the code as a module for a permutation group.

        Sage 9.5 prints them instead.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.module_composition_factors(C.automorphism_subgroup())
            [ rec(...dimension := 3,...) ]
        """
        _sage.gap("composition factors")
        return super().module_composition_factors(gp)
