"""Affine-invariant codes, to which the paper's sequels apply its construction."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from .. import _limits
from .._arguments import integer, integers
from .._sage import Integer
from .._work.run import Run
from ..bernal_simon import sequels
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.defining_set import DefiningSet
from ..bernal_simon.ideal import Ideal
from ..bernal_simon.staircase import Staircase
from ..bernal_simon.stored_ideal import restored_ideal, stored_ideal
from ..distance.definition import Lead, Problem
from ..distance.questions import Distance
from ..distance.trusted.divisibility import Weights
from ..fields.symbols import finite_field
from ..linear.given import Given
from ..linear.monomials import Symmetry
from ..rings.affine_space import AffineSpace
from ..theorems.reed_muller import ReedMullerFormula, affine_symmetry
from .abelian import AbelianCode
from .cross_check import CrossCheck, cross_check
from .invariant import InvariantCode

_MOST_VARIABLES = 25


def _cyclic_algebra(field: Any, variables: Any) -> tuple[Ambient, int]:
    field, m = finite_field(field), integer(variables, "variables", 1)
    q = int(field.order())
    if m > _MOST_VARIABLES or q**m > _limits.LENGTH:
        raise ValueError(f"the length {q}^{m} is past the limit of 2^25")
    return Ambient(field, q**m - 1), m


class _KnownDistance(Distance):
    """A distance that a formula gives needs neither a matrix nor a word."""

    value: int

    def exact(self, run: Run, checkpoint: Any = None) -> int:
        return self.value

    def at_least(self, run: Run, bound: int) -> bool:
        return self.value >= bound


class AffineInvariantCode(InvariantCode):
    r"""
    An extended cyclic code of length `q^m` that the maps `x \mapsto ax + b` of `GF(q^m)` keep.

    Coordinate `t` is `\alpha^t`, for the :doc:`standard root <conventions>` `\alpha`, and the last
    coordinate is 0.

    INPUT:

    - ``field`` -- a finite field, or its size `q`
    - ``variables`` -- the number `m`
    - ``defining_set`` -- exponents whose `q`-orbits define the cyclic code of length `q^m - 1`. By
      Kasami, Lin and Peterson, with an exponent it must hold each positive one whose digits, to
      the base of the characteristic, are no larger.

    EXAMPLES::

        sage: from sage_abelian import AffineInvariantCode
        sage: C = AffineInvariantCode(GF(2), 4, [1, 3]); C
        [16, 7] affine-invariant code over GF(2)
        sage: C.minimum_distance(), C.automorphism_subgroup().order()
        (6, 960)
        sage: AffineInvariantCode(GF(2), 4, [3])
        Traceback (most recent call last):
        ...
        ValueError: the affine maps do not keep this code: the defining set holds 3, so it must
        hold 2, whose base-2 digits are no larger
    """

    def __init__(self, field: Any, variables: Any, defining_set: Any) -> None:
        ambient, m = _cyclic_algebra(field, variables)
        zeros, p = sequels.extended_zeros(ambient.closure(defining_set).mask), ambient.alphabet.p
        if (pair := sequels.missing_exponent(p, zeros)) is not None:
            held, missing = pair
            cause = f"holds {held}, so it must hold {missing}, whose base-{p} digits are no larger"
            if held == len(zeros) - 1:
                cause = f"holds 0, so it must hold all exponents, also {missing}; leave 0 out"
            raise ValueError(f"the affine maps do not keep this code: the defining set {cause}")
        self._hold(ambient, m, zeros)

    def _hold(self, ambient: Ambient, variables: int, zeros: np.ndarray) -> None:
        self._ambient, self._zeros = ambient, zeros
        self._space = AffineSpace(ambient.roots, variables)
        self._dimension = Integer(len(zeros) - np.count_nonzero(zeros))
        self._set_up(ambient.field, len(zeros))

    @classmethod
    def _from_zeros(
        cls, ambient: Ambient, variables: int, zeros: np.ndarray
    ) -> AffineInvariantCode:
        code: AffineInvariantCode = cls._blank()
        code._hold(ambient, variables, zeros)
        return code

    @classmethod
    def reed_muller(cls, field: Any, order: Any, variables: Any) -> AffineInvariantCode:
        r"""
        Return the generalised Reed–Muller code: the values of the polynomials up to this degree.

        It knows its distance by the formula, and the whole affine group `AGL(m, q)`.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: C = AffineInvariantCode.reed_muller(GF(3), 3, 4); C
            [81, 31] Reed-Muller code of order 3 over GF(3)
            sage: C.minimum_distance()
            18
        """
        ambient, m = _cyclic_algebra(field, variables)
        degree, greatest = integer(order, "order", 0), m * (ambient.q - 1)
        if degree > greatest:
            raise ValueError(f"order must be at most m (q - 1) = {greatest}, not {degree}")
        return cls._from_zeros(ambient, m, sequels.reed_muller_zeros(ambient.q, m, degree))

    @classmethod
    def bch(cls, field: Any, variables: Any, designed_distance: Any) -> AffineInvariantCode:
        r"""
        Return the extension of the BCH code with the zeros `1, \dots, \delta - 1`.

        So `\delta` is the ``designed_distance`` of the cyclic code, and the extension has one more.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: C = AffineInvariantCode.bch(GF(2), 6, 7)
            sage: C.dimension(), C.minimum_distance()
            (45, 8)
        """
        ambient, m = _cyclic_algebra(field, variables)
        designed, n = integer(designed_distance, "designed_distance", 1), ambient.group.size
        if designed > n:
            raise ValueError(f"designed_distance must be at most q^m - 1 = {n}, not {designed}")
        cyclic = ambient.closure(np.arange(1, designed))
        return cls._from_zeros(ambient, m, sequels.extended_zeros(cyclic.mask))

    @cached_property
    def _order(self) -> int | None:
        return sequels.reed_muller_order(self._ambient.q, self._space.variables, self._zeros)

    @cached_property
    def _cyclic_zeros(self) -> DefiningSet:
        return DefiningSet(self._ambient.q, self._ambient.group, sequels.cyclic_zeros(self._zeros))

    @cached_property
    def _code(self) -> InvariantCode:
        """The same words. The whole space is in the class as a dual, but extends no code."""
        if self._zeros[0]:
            return AbelianCode._from_ideal(Ideal(self._ambient, self._cyclic_zeros)).extended_code()
        no_check = np.zeros((1, len(self._zeros)), self._ambient.alphabet.dtype)
        return InvariantCode._of_rows(self.base_ring(), Given(no_check, True))

    @property
    def _is_a_matrix(self) -> bool:
        return False

    @cached_property
    def _symmetry(self) -> Symmetry:
        _limits.check_kernel_field(self._ambient.q, "the affine group")
        return affine_symmetry(self._space, self._zeros)

    def _leads(self) -> list[Lead]:
        return [] if self._order is None else [ReedMullerFormula(self._space, self._order)]

    @cached_property
    def _distance(self) -> Distance:
        if self._order is None:
            return self._code._distance
        problem = Problem(self._shape, lambda: self._basis, lambda: self._symmetry, self._leads)
        problem.weights = Weights()  # it would need a matrix, and adds nothing to the formula
        distance = _KnownDistance(problem, self._symbols, self._code._derived_counts())
        q, m = self._ambient.q, self._space.variables
        distance.value = sequels.reed_muller_distance(q, m, self._order)
        return distance

    def _first_order_space(self) -> AffineSpace | None:
        return self._space if self._order == 1 and self._ambient.alphabet.compiled else None

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        cyclic = stored_ideal(Ideal(self._ambient, self._cyclic_zeros))
        return _restore, (cyclic, self._space.variables, bool(self._zeros[0]))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, AffineInvariantCode) and self.base_ring() == other.base_ring():
            ours, theirs = self._ambient.roots, other._ambient.roots
            if ours.given is theirs.given is None:
                return np.array_equal(self._zeros, other._zeros)
        return bool(super().__eq__(other))

    def __hash__(self) -> int:
        return super().__hash__()

    def _kind(self) -> str:
        if self._order is None:
            return "affine-invariant code"
        return f"Reed-Muller code of order {self._order}"

    def _repr_(self) -> str:
        return f"[{self.length()}, {self.dimension()}] {self._kind()} over GF({self._ambient.q})"

    def _latex_(self) -> str:
        return (
            rf"[{self.length()}, {self.dimension()}]\textnormal{{ {self._kind()} over }}"
            rf"\mathbf{{F}}_{{{self._ambient.q}}}"
        )

    def defining_set(self) -> tuple[int, ...]:
        r"""
        Return the defining set of the cyclic code that this one extends, sorted.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 2, 4).defining_set()
            (1, 2, 4, 8)
        """
        return tuple(np.flatnonzero(self._cyclic_zeros.mask).tolist())

    def points(self) -> tuple[Any, ...]:
        r"""
        Return the element of `GF(q^m)` at each coordinate.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 1, 2).points()
            (1, z2, z2 + 1, 0)
        """
        if self.length() > _limits.LISTED_NUMBERS:
            raise ValueError(f"points() is limited to length 2^22, not {self.length()}")
        (alpha,) = self._ambient.roots.values()
        return (*alpha.powers(self.length() - 1), alpha.parent().zero())

    def field_embedding(self) -> Any:
        r"""
        Return the map from the base field into the field of the :meth:`points`.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(4), 1, 2).field_embedding()(GF(4).gen())
            z4^2 + z4
        """
        return self._ambient.roots.embed

    def dual_code(self) -> AffineInvariantCode:
        r"""
        Return the dual, which is affine-invariant too.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 1, 5).dual_code()
            [32, 26] Reed-Muller code of order 3 over GF(2)
        """
        zeros = sequels.dual_zeros(self._zeros)
        return AffineInvariantCode._from_zeros(self._ambient, self._space.variables, zeros)

    def _factors(self, factors: Any) -> tuple[int, ...]:
        if factors is None:
            return sequels.best_factors(self._ambient.q, self._space.variables)
        given, n = integers(factors, "factors"), self._ambient.group.size
        fitting = 0 < len(given) <= _limits.VARIABLES and min(given) > 0
        if not (fitting and math.prod(given) == math.lcm(*given) == n):
            raise ValueError(f"factors must be coprime, with product q^m - 1 = {n}; not {given}")
        return given

    def information_set_bernal_simon(self, factors: Any = None) -> tuple[int, ...]:
        r"""
        Return the coordinates of an information set, read off the defining set with no matrix.

        The dual, punctured at 0, is an abelian code on the ``factors``. The set has the `t` whose
        remainders lie in that code's `\Gamma`, and the last coordinate.

        INPUT:

        - ``factors`` -- coprime integers with product `q^m - 1`. The default is the pair for which
          :ref:`the sequels <sequels>` decode most errors, or `q^m - 1` alone if there is none.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 1, 4).information_set_bernal_simon((3, 5))
            (0, 1, 6, 10, 15)
        """
        exponents = sequels.information_exponents(
            self._ambient.q, self._zeros, self._factors(factors)
        )
        return (*exponents.tolist(), len(self._zeros) - 1) if self.dimension() else ()

    def information_set(self) -> tuple[int, ...]:
        r"""
        Return :meth:`information_set_bernal_simon` for the default factors.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 1, 4).information_set()
            (0, 3, 6, 12, 15)
        """
        return self.information_set_bernal_simon()

    def staircase(self, factors: Any = None) -> Staircase:
        r"""
        Return the steps to the `\Gamma` of :meth:`information_set_bernal_simon`.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: dict(AffineInvariantCode.reed_muller(GF(2), 2, 6).staircase((7, 9)).f)
            {1: 4, 2: 3}
        """
        return Staircase(sequels.construction(self._ambient.q, self._zeros, self._factors(factors)))

    def plot(self, factors: Any = None) -> Any:
        r"""
        Return a picture of that `\Gamma`, for up to three factors.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 2, 6).plot((7, 9))
            Graphics object consisting of ... graphics primitives
        """
        return self.staircase(factors).plot()

    def cross_check(self, distance: bool = True) -> CrossCheck:
        r"""
        Have Sage's own algorithms confirm this code's answers, as :meth:`AbelianCode.cross_check`.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(3), 2, 2).cross_check().ok
            True
        """
        return cross_check(self, ["zeros", "information set", "affine maps"], bool(distance))


def _restore(cyclic: dict[str, Any], variables: int, sums_to_zero: bool) -> AffineInvariantCode:
    """Pickles name this function, so it must stay here."""
    ideal = restored_ideal(cyclic)
    zeros = sequels.extended_zeros(ideal.zeros.mask)
    zeros[0] = sums_to_zero
    return AffineInvariantCode._from_zeros(ideal.ambient, variables, zeros)
