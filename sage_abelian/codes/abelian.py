"""The class of abelian codes: Sage's interface to the rest of the package."""

from __future__ import annotations

from functools import partial
from typing import ClassVar, cast

import numpy as np

from .. import _latex, _sage
from .._sage import AbstractLinearCode, Element, Integer, Matrix, SageObject, Vector, cached_method
from .._types import (
    Axes,
    ExponentLike,
    Exponents,
    FieldLike,
    IntegerLike,
    Maps,
    Orders,
    Polynomials,
    Positions,
    SageGroup,
    Scalars,
)
from .._work.run import Run
from ..bernal_simon import lemmas, pictures
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.check_tensor import CheckTensor
from ..bernal_simon.ideal import Ideal
from ..bernal_simon.staircase import Staircase
from ..decoding.erasure_decoders import AlgebraicDecoder, NearestDecoder
from ..decoding.permutation.decoder import PermutationDecoder
from ..decoding.permutation.subject import subject_of
from ..encoding.encoders import BernalSimonEncoder
from ..groups import sage_groups
from ..groups.group import Exponent
from ..theorems.apparent_distance import with_the_best_roots
from . import coders, ideal_algebra, operations, words
from .abelian_definition import AbelianDefinition
from .cross_check import CrossCheck, cross_check
from .holder import code_of, holding, holds, require_code, set_up
from .invariant import InvariantCode

_set_up = partial(set_up, encoder="BernalSimon")


@holds(AbelianDefinition, _set_up)
class AbelianCode(InvariantCode):
    r"""
    An ideal of `F[X_1, \dots, X_n] / (X_i^{r_i} - 1)`, given by its defining set.

    An exponent `e` is in the defining set when every codeword vanishes at
    `(\alpha_1^{e_1}, \dots, \alpha_n^{e_n})`. Coordinates list the exponents in row-major order.

    INPUT:

    - ``field`` -- a finite field, or its size `q`
    - ``orders`` -- the integers `r_i`, each coprime to `q`; or an abelian Sage group, which stands
      for the :doc:`orders of its generators <conventions>`
    - ``defining_set`` -- exponents; the set is closed under multiplication by `q`, so one from
      each orbit is enough
    - ``roots`` -- the `\alpha_i`, of orders `r_i`, in one extension of the field (default: the
      standard roots, which are the same in every process)

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]); C
        [21, 6] abelian code over GF(2) on C3 x C7
        sage: C.is_information_set(C.information_set_bernal_simon())
        True

    In one variable it is a cyclic code::

        sage: AbelianCode(3, 11, [1]) == codes.CyclicCode(field=GF(3), length=11, D=[1])
        True

    The orders must be coprime to `q`::

        sage: AbelianCode(GF(2), (3, 6), [])
        Traceback (most recent call last):
        ...
        ValueError: each order must be coprime to the field's size, but gcd(6, 2) = 2;
        QuasiAbelianCode takes any orders
    """

    definition: AbelianDefinition

    # Sage adds its own encoders and decoders to these; without them it would write into
    # LinearCode's.
    _registered_encoders: ClassVar[dict[str, type]] = {
        "BernalSimon": BernalSimonEncoder,
        "GeneratorMatrix": _sage.LinearCodeGeneratorMatrixEncoder,
    }
    _registered_decoders: ClassVar[dict[str, type]] = {
        "Nearest": NearestDecoder,
        "Algebraic": AlgebraicDecoder,
        "Permutation": PermutationDecoder,
    }

    def __init__(
        self,
        field: FieldLike,
        orders: Orders,
        defining_set: Exponents,
        roots: Scalars | None = None,
    ) -> None:
        ambient = Ambient(field, orders, roots)
        _set_up(self, AbelianDefinition(Ideal(ambient, ambient.closure(defining_set))))

    @property
    def _ideal(self) -> Ideal:
        return self.definition.ideal

    @property
    def _ambient(self) -> Ambient:
        return self.definition.ideal.ambient

    @classmethod
    def from_nonzeros(
        cls, field: FieldLike, orders: Orders, nonzeros: Exponents, roots: Scalars | None = None
    ) -> AbelianCode:
        r"""
        Return the code whose defining set is everything but the orbits of ``nonzeros``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode.from_nonzeros(GF(2), (3, 5), [(1, 1)])
            [15, 4] abelian code over GF(2) on C3 x C5
        """
        ambient = Ambient(field, orders, roots)
        ideal = Ideal(ambient, ambient.closure(nonzeros).complement())
        return holding(cls, AbelianDefinition(ideal))

    @classmethod
    def from_generators(
        cls,
        field: FieldLike,
        orders: Orders,
        polynomials: Polynomials,
        roots: Scalars | None = None,
        *,
        notation: str | None = None,
    ) -> AbelianCode:
        r"""
        Return the ideal that some polynomials generate.

        INPUT:

        - ``polynomials`` -- one or several, each of them one of:

          - an element of a ring with one variable for each order, matched by position
          - a string in ``x, y, z`` or ``X1, X2, ...`` and the name of the field's generator
          - an element of a group algebra whose generators have these orders

        - ``notation`` -- how to read strings of digits, as for :class:`QuasiAbelianCode`

        A list of coefficients is refused, since it could be read from either end.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: R.<x, y> = GF(2)[]
            sage: AbelianCode.from_generators(GF(2), (3, 5), [(x + 1) * (y + 1)])
            [15, 8] abelian code over GF(2) on C3 x C5
            sage: AbelianCode.from_generators(GF(2), 7, "x^3 + x + 1")
            [7, 4] abelian code over GF(2) on C7
            sage: AbelianCode.from_generators(GF(2), 23, "5343", notation="octal")
            [23, 12] abelian code over GF(2) on C23
        """
        ambient = Ambient(field, orders, roots)
        ideal = Ideal(ambient, ambient.zeros_of_generators(polynomials, notation))
        return holding(cls, AbelianDefinition(ideal))

    @classmethod
    def from_code(
        cls, code: AbstractLinearCode, orders: Orders, roots: Scalars | None = None
    ) -> AbelianCode:
        r"""
        Return the abelian code with the same words as a Sage code, which must be an ideal.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode.from_code(codes.BCHCode(GF(2), 15, 5), 15).defining_set()
            ((1,), (2,), (3,), (4,), (6,), (8,), (9,), (12,))
            sage: AbelianCode.from_code(LinearCode(matrix(GF(2), [[1, 1, 0]])), 3)
            Traceback (most recent call last):
            ...
            ValueError: the code is not an ideal on C3: it has dimension 1, and its shifts span
            dimension 2; the order of its positions may be the cause, ...
        """
        require_code(code, "code")
        ideal = Ideal.spanned_by(Ambient(code.base_ring(), orders, roots), code)
        return holding(cls, AbelianDefinition(ideal))

    def _repr_(self) -> str:
        parameters = f"[{self.length()}, {self.dimension()}]"
        return f"{parameters} abelian code over GF({self._ambient.q}) on {self._ideal.group}"

    def _latex_(self) -> str:
        code = _latex.code(self.length(), self.dimension(), "abelian code", self._ambient.q)
        return code + _latex.text(" on ") + _latex.cyclic_groups(self.orders())

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AbelianCode) and self._ideal.shares_algebra(other._ideal):
            return np.array_equal(self._ideal.zeros.mask, other._ideal.zeros_in(self._ambient).mask)
        return bool(super().__eq__(other))

    def __hash__(self) -> int:
        return self._ideal.fingerprint

    def __copy__(self) -> AbelianCode:
        code = holding(type(self), AbelianDefinition(self._ideal))
        coders.with_coders(code, coders.added_coders(self))
        return code

    # Words as polynomials, and as elements of a group algebra
    polynomial_ring = words.polynomial_ring
    codeword_to_polynomial = words.codeword_to_polynomial
    polynomial_to_codeword = words.polynomial_to_codeword
    group_algebra = words.group_algebra
    codeword_to_group_algebra = words.codeword_to_group_algebra
    group_algebra_to_codeword = words.group_algebra_to_codeword

    # The code as an ideal
    minimal_subcodes = ideal_algebra.minimal_subcodes
    fourier_transform = ideal_algebra.fourier_transform
    inverse_fourier_transform = ideal_algebra.inverse_fourier_transform
    groebner_basis = ideal_algebra.groebner_basis
    reshaped = ideal_algebra.reshaped

    def orders(self) -> tuple[int, ...]:
        r"""
        Return the orders `(r_1, \dots, r_n)`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), AbelianGroup([3, 15]), []).orders()
            (3, 15)
        """
        return self._ideal.group.orders

    def defining_set(self) -> tuple[Exponent, ...]:
        r"""
        Return the exponents at whose roots every codeword vanishes, sorted.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).defining_set()
            ((1, 1), (1, 4), (2, 2), (2, 3))
        """
        return self._ideal.zeros.tuples()

    def nonzeros(self) -> tuple[Exponent, ...]:
        r"""
        Return the exponents outside the defining set, sorted.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).nonzeros()
            ((0,), (3,), (5,), (6,))
        """
        return self._ideal.nonzeros.tuples()

    def orbits(self) -> tuple[tuple[Exponent, ...], ...]:
        r"""
        Return the `q`-orbits that make up the defining set, sorted.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 0), (2, 1)]).orbits()
            (((0, 0),), ((1, 2), (2, 1)))
        """
        return self._ideal.zeros.orbits()

    def restricted_representatives(self, order: Axes | None = None) -> tuple[Exponent, ...]:
        r"""
        Return one exponent from each orbit, chosen as the construction requires.

        Each is the least of its orbit when the variables are compared smallest first.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(0, 0), (1, 0), (1, 2)])
            sage: C.restricted_representatives(order=(1, 0))
            ((0, 0), (1, 0), (2, 1))
        """
        return self._ideal.group.tuples(self._ideal.construction(order).representatives())

    def roots_of_unity(self) -> tuple[Element, ...]:
        r"""
        Return the roots `\alpha_i` that the defining set refers to.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), []).roots_of_unity()
            (z4^2 + z4, z4^3)
        """
        return self._ambient.roots.values()

    def field_embedding(self) -> Element:
        r"""
        Return the map from the base field into the field of the roots of unity.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: F.<a> = GF(4)
            sage: AbelianCode(F, 5, [1]).field_embedding()(a)
            z4^2 + z4
        """
        return self._ambient.roots.embed

    def root_set(self) -> tuple[tuple[Element, ...], ...]:
        r"""
        Return the points at which every codeword vanishes, in the order of the defining set.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(7), (2, 3), [(0, 1), (1, 2)]).root_set()
            ((1, 2), (6, 4))
        """
        return self._ideal.root_set()

    def idempotent(self) -> Element:
        r"""
        Return the idempotent polynomial that generates the code.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).idempotent()
            X^4 + X^2 + X
            sage: _ in AbelianCode(GF(2), 7, [1])
            True
        """
        return self._ambient.quotient.polynomial(self._ambient.idempotent(self._ideal.nonzeros))

    def generator_polynomial(self) -> Element:
        r"""
        Return the monic generator of least degree of a code in one variable.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).generator_polynomial()
            X^3 + X + 1
        """
        return self._ambient.vanishing_polynomial(self._ideal.zeros)

    def check_polynomial(self) -> Element:
        r"""
        Return `X^n - 1` divided by the :meth:`generator_polynomial`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).check_polynomial()
            X^4 + X^2 + X + 1
        """
        return self._ambient.vanishing_polynomial(self._ideal.nonzeros)

    def coordinate(self, exponent: ExponentLike) -> int:
        r"""
        Return the coordinate at which a word holds the coefficient of this exponent.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), []).coordinate((1, -1))
            13
        """
        return self._ideal.group.coordinate(
            sage_groups.group_exponent(exponent, self._ambient.sage_group)
        )

    def exponent(self, coordinate: IntegerLike) -> Exponent:
        r"""
        Return the exponent whose coefficient a word holds at this coordinate.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), []).exponent(13)
            (1, 6)
        """
        return self._ideal.group.tuples(np.array([self._ideal.group.position(coordinate)]))[0]

    def _positions(self, mask: np.ndarray, as_tuples: bool) -> Positions:
        coordinates = np.flatnonzero(mask)
        return self._ideal.group.tuples(coordinates) if as_tuples else tuple(coordinates.tolist())

    def check_positions(self, order: Axes | None = None, as_tuples: bool = False) -> Positions:
        r"""
        Return the check positions `\Gamma`, read off the defining set.

        INPUT:

        - ``order`` -- the axes from 0, smallest variable first (default: as they stand)
        - ``as_tuples`` -- whether to give exponents in place of coordinates

        OUTPUT: a sorted tuple

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(0, 0), (1, 0), (1, 2)])
            sage: C.check_positions()
            (0, 1, 2, 5, 6, 7, 10)
            sage: C.check_positions(order=(1, 0), as_tuples=True)
            ((0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (1, 0), (2, 0))
        """
        return self._positions(self._ideal.construction(order).check_mask, as_tuples)

    def information_set_bernal_simon(
        self, order: Axes | None = None, as_tuples: bool = False
    ) -> Positions:
        r"""
        Return the complement of :meth:`check_positions`, which is an information set.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)])
            sage: C.information_set_bernal_simon(as_tuples=True)
            ((0, 6), (1, 6), (2, 3), (2, 4), (2, 5), (2, 6))
        """
        return self._positions(~self._ideal.construction(order).check_mask, as_tuples)

    def information_set(self) -> tuple[int, ...]:
        r"""
        Return the coordinates of the Bernal–Simón information set, for the default order.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).information_set()
            (6, 13, 17, 18, 19, 20)
        """
        return cast(tuple[int, ...], self.information_set_bernal_simon())

    def staircase(self, order: Axes | None = None) -> Staircase:
        r"""
        Return the steps of the construction, as a :class:`~sage_abelian.Staircase`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).staircase()
            Staircase of 15 check positions on C3 x C7, for X1 < X2
              m(0) = 1, m(1) = 2, m(0, 3) = 3, m(1, 1) = 3, m(1, 3) = 3
              M(0) = 3, M(1) = 6
              f[1] = 6, f[2] = 3
              g[1] = 2, g[2] = 3
        """
        return Staircase(self._ideal.construction(order))

    def check_tensor(self, order: Axes | None = None) -> CheckTensor:
        r"""
        Return the :class:`CheckTensor` (Definition 7).

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 5), [(0, 0), (1, 1)])
            sage: C.check_tensor()[2, 3]
            (1, 0, 0, 1, 1)
            sage: (C.check_tensor().matrix() * C.generator_matrix().transpose()).is_zero()
            True
        """
        return CheckTensor(self._ideal, order)

    def is_check_set(self, positions: Exponents) -> bool:
        r"""
        Return whether the check tensor's vectors at ``positions`` are a basis (Lemma 8).

        INPUT:

        - ``positions`` -- coordinates or exponents; repeats count once

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(1, 0)])
            sage: C.is_check_set([(0, 0), (1, 2)]), C.is_check_set([0, 1])
            (True, False)
        """
        return self._ideal.is_check_set(self._ideal.group.positions(positions))

    @cached_method
    def parity_check_matrix(self) -> Matrix:
        r"""
        Return the parity check matrix that is the identity on :meth:`check_positions`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).parity_check_matrix()
            [1 0 0 1 0 1 1]
            [0 1 0 1 1 1 0]
            [0 0 1 0 1 1 1]
        """
        return self._ideal.parity_check_matrix()

    def dual_code(self) -> AbelianCode:
        r"""
        Return the dual, whose defining set is the negatives of the nonzeros.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).dual_code().defining_set()
            ((0,), (1,), (2,), (4,))
        """
        return code_of(self.definition.dual())

    def hermitian_dual(self) -> AbelianCode:
        r"""
        Return the dual under the form `\sum_i a_i b_i^r`, over a field of `r^2` elements.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(4), 5, [1])
            sage: C.hermitian_dual().defining_set(), C.hermitian_dual().is_subcode(C)
            (((0,), (1,), (4,)), True)
        """
        return code_of(self.definition.dual(self._ideal.alphabet.root_of_q()))

    def _zeros_of(self, other: AbstractLinearCode) -> np.ndarray | None:
        """The defining set of ``other`` for our roots; ``None`` if it has another group."""
        operations.require_alike(self, other)
        if isinstance(other, AbelianCode) and self._ideal.shares_algebra(other._ideal):
            return other._ideal.zeros_in(self._ambient).mask
        return None

    def intersection(self, other: AbstractLinearCode) -> InvariantCode:
        r"""
        Return the intersection with ``other``: an abelian code, if both are on one group.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).intersection(AbelianCode(GF(2), 7, [3]))
            [7, 1] abelian code over GF(2) on C7
        """
        zeros, mask = self._ideal.zeros, self._zeros_of(other)
        if mask is None:
            return super().intersection(other)
        return code_of(self.definition.with_zeros(zeros.with_mask(zeros.mask | mask)))

    def sum(self, other: AbstractLinearCode) -> InvariantCode | Vector:
        r"""
        Return the span of this code and ``other``: an abelian code, if both are on one group.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).sum(AbelianCode(GF(2), 7, [0, 3]))
            [7, 6] abelian code over GF(2) on C7
        """
        if operations.are_words(other):
            return super().sum(other)
        zeros, mask = self._ideal.zeros, self._zeros_of(other)
        if mask is None:
            return super().sum(other)
        return code_of(self.definition.with_zeros(zeros.with_mask(zeros.mask & mask)))

    def apparent_distance(self, *, best_roots: bool = False) -> Integer:
        r"""
        Return the multivariate BCH bound on the minimum distance, from the defining set alone.

        INPUT:

        - ``best_roots`` -- whether to take the greatest value over all choices of roots of unity,
          on which the bound :doc:`depends <ideals>`

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 15, [1, 3]).apparent_distance()
            5
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).apparent_distance()
            7
            sage: AbelianCode(GF(2), 63, [5, 15, 25, 35]).apparent_distance(best_roots=True)
            9
        """
        with Run() as run:
            if best_roots:
                return Integer(with_the_best_roots(self._ideal.zeros, run))
            return Integer(self.definition.apparent_distance(run))

    def algebraic_bound(self) -> Integer:
        r"""
        Return the best lower bound on the distance that a short search finds in the defining set.

        It tries the apparent distance under the group's automorphisms, the bounds of Hartmann and
        Tzeng and of Roos for a cyclic group, and the shift bound. The effort is fixed, so the
        result does not depend on the machine.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 255, [7 * i for i in range(1, 31)])
            sage: C.apparent_distance(), C.algebraic_bound()
            (5, 31)
            sage: AbelianCode(GF(2), 23, [1]).algebraic_bound()
            6
        """
        with Run() as run:
            return Integer(self.definition.algebraic_bound(run))

    def automorphism_subgroup(self, group: Maps = "lambda") -> SageGroup:
        r"""
        Return a group of automorphisms as a Sage permutation group, which counts from 1.

        INPUT:

        - ``group`` -- one of:

          - ``"translations"`` -- multiplication by the monomials
          - ``"lambda"`` -- the paper's `\Lambda`: translations and Frobenius
          - ``"affine"`` -- translations and the automorphisms of the underlying group that fix
            the defining set
          - a Sage permutation group, or a list of generators, each a Sage permutation or a tuple
            of 0-based images; they are checked to preserve the code

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0)])
            sage: [C.automorphism_subgroup(g).order() for g in ("translations", "lambda", "affine")]
            [9, 18, 72]
        """
        with Run() as run:
            symmetries = subject_of(self).symmetries(group, run)
        if symmetries.scales:
            raise ValueError("a map that scales symbols is no permutation")
        return symmetries.sage_group()

    def satisfies_lemma_13(self, order: Axes | None = None) -> bool:
        r"""
        Return whether `\Gamma` meets every `q`-orbit, so that `\Lambda` moves any two errors.

        The test is sufficient, not necessary.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 15), [(0, 0), (1, 3), (1, 7), (1, 11)])
            sage: C.satisfies_lemma_13(), C.is_permutation_decodable(2)
            (False, True)
        """
        return lemmas.meets_every_orbit(self._ideal.construction(order))

    def satisfies_lemma_15(self, order: Axes | None = None) -> bool:
        r"""
        Return whether Lemma 15 shows that `\Lambda` moves any three errors.

        It asks that `\Gamma` meet every `q`-orbit and, in two variables, hold both axes. In
        general it must hold one axis, and the hyperplane that the others span.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (5, 13), [(0, 0), (0, 1), (1, 1)]).satisfies_lemma_15()
            True
        """
        return lemmas.meets_every_orbit_and_holds_a_cross(self._ideal.construction(order))

    def plot(self, order: Axes | None = None) -> SageObject:
        r"""
        Return a picture of the check positions, in one to three variables.

        Two variables give a grid with `f` and `g` marked, and three give one slice for each
        exponent of `X_3`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).plot()
            Graphics object consisting of ... graphics primitives
        """
        return self.staircase(order).plot()

    def plot_defining_set(self) -> SageObject:
        r"""
        Return a picture of the defining set, with a colour for each `q`-orbit.

        In a small picture each cell shows its orbit's index in :meth:`orbits`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).plot_defining_set()
            Graphics object consisting of ... graphics primitives
        """
        return pictures.defining_set(self._ideal.zeros)

    def cross_check(self, distance: bool = True) -> CrossCheck:
        r"""
        Have Sage confirm the zeros and the construction, as :meth:`InvariantCode.cross_check`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1), (1, 3)]).cross_check()
            Cross-check of the [21, 6] abelian code over GF(2) on C3 x C7: ok
              passed  dimension         Sage finds 6
              passed  zeros             the words vanish at 15 roots, and leave no room for more
              passed  information set   its 6 columns of the generator matrix have rank 6
              passed  check tensor      it has rank 15 on the 15 check positions
              passed  shifts            multiplying by each variable keeps the code
              passed  minimum distance  7 by Sage's enumeration
        """
        names = ["dimension", "zeros", "information set", "check tensor", "shifts"]
        return cross_check(self, names, bool(distance))
