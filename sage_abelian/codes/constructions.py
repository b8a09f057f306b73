"""The methods that make codes from a code. Each result keeps what survives of the group."""

from __future__ import annotations

from collections.abc import Iterable

from .._arguments import integers
from .._sage import AbstractLinearCode, PuncturedCode
from .._types import IntegerLike
from . import combined, derived
from .holder import Code, code_of, plain


def dual_code(self: Code) -> AbstractLinearCode:
    r"""
    Return the dual, with the same group.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 7, [1]).extended_code().dual_code().minimum_distance()
        4
    """
    return derived.dual_of(self)


def hermitian_dual(self: Code) -> AbstractLinearCode:
    r"""
    Return the dual under the form `\sum_i a_i b_i^r`, over a field of `r^2` elements.

    EXAMPLES::

        sage: from sage_abelian import InvariantCode
        sage: F.<a> = GF(4)
        sage: C = InvariantCode(matrix(F, [[1, a]]))
        sage: C.hermitian_dual() == C, C.dual_code() == C
        (True, False)
    """
    return derived.dual_of(self, self.definition.alphabet.root_of_q())


def extended_code(self: Code) -> AbstractLinearCode:
    r"""
    Return the code with one more symbol, which makes the sum of each word zero.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 71, [1]).extended_code().minimum_distance()
        12
    """
    return derived.extension_of(self)


def _positions(code: Code, positions: Iterable[IntegerLike]) -> tuple[int, ...]:
    listed = list(positions) if isinstance(positions, (set, frozenset)) else positions
    chosen = tuple(dict.fromkeys(integers(listed, "the positions")))
    if chosen and not 0 <= min(chosen) <= max(chosen) < code.length():
        raise ValueError(f"the positions must lie in 0..{code.length() - 1}, not {list(chosen)}")
    return chosen


def punctured(self: Code, L: Iterable[IntegerLike]) -> AbstractLinearCode:
    r"""
    Return the code with the coordinates in ``L`` deleted.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 47, [1]).punctured([0]).minimum_distance()
        10
    """
    positions = _positions(self, L)
    if len(positions) == self.length():  # only Sage's own classes hold a code with no position
        return PuncturedCode(self, set(positions))
    return derived.punctured_at(self, positions)


def shortened(self: Code, L: Iterable[IntegerLike]) -> AbstractLinearCode:
    r"""
    Return the words that are zero at the coordinates in ``L``, with those deleted.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 47, [1]).shortened([0, 1]); C
        [45, 22] linear code over GF(2)
        sage: C.minimum_distance()
        11
    """
    positions = _positions(self, L)
    if len(positions) == self.length():
        return plain(self).shortened(positions)
    return derived.shortened_at(self, positions)


def direct_sum(self: Code, other: AbstractLinearCode) -> AbstractLinearCode:
    r"""
    Return the code of the words `(u \mid v)`, for `u` in this code and `v` in ``other``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: H = AbelianCode(GF(2), 7, [1])
        sage: H.direct_sum(H.dual_code()).minimum_distance()
        3
    """
    return code_of(combined.DirectSum(self, other))


def product_code(self: Code, other: AbstractLinearCode) -> AbstractLinearCode:
    r"""
    Return the tensor product with ``other``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: G = AbelianCode(GF(2), 23, [1])
        sage: G.product_code(G).minimum_distance()
        49
    """
    return code_of(combined.Product(self, other))


def juxtapose(self: Code, other: AbstractLinearCode) -> AbstractLinearCode:
    r"""
    Return the code whose generator matrix is this one's beside that of ``other``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: H = AbelianCode(GF(2), 7, [1])
        sage: H.juxtapose(H).minimum_distance()
        6
    """
    return code_of(combined.Juxtaposed(self, other))


def u_u_plus_v_code(self: Code, other: AbstractLinearCode) -> AbstractLinearCode:
    r"""
    Return the code of the words `(u \mid u + v)`, for `u` in this code and `v` in ``other``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: H = AbelianCode(GF(2), 7, [1])
        sage: H.u_u_plus_v_code(AbelianCode(GF(2), 7, [1, 3])).minimum_distance()
        6
    """
    return code_of(combined.Plotkin(self, other))


def construction_x(
    self: Code, other: AbstractLinearCode, aux: AbstractLinearCode
) -> AbstractLinearCode:
    r"""
    Return Construction X: each coset of the subcode ``other`` gets a tail from ``aux``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: H = AbelianCode(GF(2), 7, [1])
        sage: H.construction_x(H.dual_code(), AbelianCode(GF(2), 1, [])).minimum_distance()
        4
    """
    return code_of(combined.ConstructionX(self, other, aux))


def construction_xx(
    self: Code,
    first: AbstractLinearCode,
    second: AbstractLinearCode,
    first_aux: AbstractLinearCode,
    second_aux: AbstractLinearCode,
) -> AbstractLinearCode:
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
    return code_of(combined.ConstructionXX(self, first, second, first_aux, second_aux))
