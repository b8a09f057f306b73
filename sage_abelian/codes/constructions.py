"""The methods that make codes from a code. Each result keeps what survives of the group."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .. import codes  # whose `derived` is complete only later: see codes/__init__.py
from .base import CodeBase

if TYPE_CHECKING:
    from .invariant import InvariantCode


class Constructions(CodeBase):
    def dual_code(self) -> InvariantCode:
        r"""
        Return the dual, with the same group.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).extended_code().dual_code().minimum_distance()
            4
        """
        return codes.derived.Dual(self)

    def extended_code(self) -> InvariantCode:
        r"""
        Return the code with one more symbol, which makes the sum of each word zero.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 71, [1]).extended_code().minimum_distance()
            12
        """
        return codes.derived.Extended(self)

    def punctured(self, L: Any) -> InvariantCode:
        r"""
        Return the code with the coordinates in ``L`` deleted.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 47, [1]).punctured([0]).minimum_distance()
            10
        """
        return codes.derived.punctured(self, L)

    def shortened(self, L: Any) -> InvariantCode:
        r"""
        Return the words that are zero at the coordinates in ``L``, with those deleted.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 47, [1]).shortened([0, 1]); C
            [45, 22] linear code over GF(2)
            sage: C.minimum_distance()
            11
        """
        return codes.derived.shortened(self, L)

    def direct_sum(self, other: Any) -> InvariantCode:
        r"""
        Return the code of the words `(u \mid v)`, for `u` in this code and `v` in ``other``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: H = AbelianCode(GF(2), 7, [1])
            sage: H.direct_sum(H.dual_code()).minimum_distance()
            3
        """
        return codes.derived.DirectSum(self, other)

    def product_code(self, other: Any) -> InvariantCode:
        r"""
        Return the tensor product with ``other``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: G = AbelianCode(GF(2), 23, [1])
            sage: G.product_code(G).minimum_distance()
            49
        """
        return codes.derived.Product(self, other)

    def juxtapose(self, other: Any) -> InvariantCode:
        r"""
        Return the code whose generator matrix is this one's beside that of ``other``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: H = AbelianCode(GF(2), 7, [1])
            sage: H.juxtapose(H).minimum_distance()
            6
        """
        return codes.derived.Juxtaposed(self, other)

    def u_u_plus_v_code(self, other: Any) -> InvariantCode:
        r"""
        Return the code of the words `(u \mid u + v)`, for `u` in this code and `v` in ``other``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: H = AbelianCode(GF(2), 7, [1])
            sage: H.u_u_plus_v_code(AbelianCode(GF(2), 7, [1, 3])).minimum_distance()
            6
        """
        return codes.derived.Plotkin(self, other)

    def construction_x(self, other: Any, aux: Any) -> InvariantCode:
        r"""
        Return Construction X: each coset of the subcode ``other`` gets a tail from ``aux``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: H = AbelianCode(GF(2), 7, [1])
            sage: H.construction_x(H.dual_code(), AbelianCode(GF(2), 1, [])).minimum_distance()
            4
        """
        return codes.derived.ConstructionX(self, other, aux)

    def construction_xx(
        self, first: Any, second: Any, first_aux: Any, second_aux: Any
    ) -> InvariantCode:
        r"""
        Return Alltop's Construction XX: Construction X with two subcodes, each with its own tail.

        The dimension of ``first_aux`` is the codimension of the subcode ``first``, and likewise for
        ``second``. If the tails have distances `a_1` and `a_2`, the result reaches the least of
        `d(C_1 \cap C_2)`, `d(C_1) + a_2`, `d(C_2) + a_1` and `d(C) + a_1 + a_2`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C, tail = AbelianCode(GF(4), 15, [1, 2]), AbelianCode(GF(4), 1, [])
            sage: first, second = (AbelianCode(GF(4), 15, [1, 2, z]) for z in (0, 5))
            sage: X = C.construction_xx(first, second, tail, tail); X
            [17, 11] linear code over GF(4)
            sage: C.minimum_distance(), X.minimum_distance()
            (3, 4)
        """
        return codes.derived.ConstructionXX(self, first, second, first_aux, second_aux)
