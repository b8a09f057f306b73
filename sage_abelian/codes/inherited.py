"""Methods that Sage's codes have, and that Sage gets wrong or cannot load by itself."""

from __future__ import annotations

from math import comb, log2

from .. import _limits, _sage
from .._arguments import integer
from .._sage import (
    QQ,
    AbstractLinearCode,
    Element,
    Integer,
    Parent,
    PolynomialRing,
    SageObject,
    Vector,
)
from .._types import IntegerLike
from .._work.progress import warn_the_caller
from .._work.run import Run
from ..linear import cosets
from .bare import as_ours
from .holder import Code, plain

_MOST_LISTED = 2**26  # words; as Sage's vectors, more would fill the memory
_QUICK_CANONICAL_BITS = 20  # the logarithm of the size of a code or its dual, whichever is less
_LARGEST_GRAPH = 2**30  # vertices times positions


def support(self: Code) -> list[int]:
    r"""
    Return the weights that occur.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 23, [1]).support()
        [0, 7, 8, 11, 12, 15, 16, 23]
    """
    return [weight for weight, count in enumerate(self.weight_distribution()) if count]


def binomial_moment(self: Code, i: IntegerLike) -> Integer:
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


def zeta_function(self: Code, name: str = "T") -> Element:
    r"""
    Return Duursma's zeta function: the zeta polynomial over `(1 - T)(1 - qT)`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(4), 5, [1]).zeta_function()
        1/4/(T^2 - 5/4*T + 1/4)
    """
    t = PolynomialRing(QQ, name).gen()
    return self.zeta_polynomial(name) / ((1 - t) * (1 - self.base_ring().order() * t))


def chinen_polynomial(self: Code) -> Element:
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


def covering_radius(self: Code) -> Integer:
    r"""
    Return the greatest distance of a word from the code.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(8), 7, [1, 2, 3]).covering_radius()
        3
    """
    alphabet, checks = self.definition.alphabet, self.length() - self.dimension()
    if checks in (0, self.length()):
        return Integer(checks)
    _limits.check_kernel_field(alphabet.q, "the covering radius")
    if alphabet.q ** int(checks) > _limits.COSETS:
        raise ValueError(
            f"the covering radius is limited to 2^28 cosets, not {alphabet.q}^{checks}"
        )
    rows = self.definition.form.parity()
    with Run() as run:
        return Integer(cosets.covering_radius(alphabet, rows, run))


def is_projective(self: Code) -> bool:
    r"""
    Return whether no column of a generator matrix is zero or a multiple of another.

    EXAMPLES::

        sage: from sage_abelian import InvariantCode
        sage: InvariantCode(LinearCode(matrix(GF(2), [[1, 0, 0], [0, 1, 0]]))).is_projective()
        False
    """
    return all(self.generator_matrix().columns()) and plain(self).is_projective()


def canonize(self: Code, equivalence: str) -> object:
    """Sage's search for a canonical form, on which several of its methods rest."""
    feature, (alphabet, n, k) = "a canonical form of a code", self.definition.shape
    if min(k, n - k) * log2(alphabet.q) > _QUICK_CANONICAL_BITS:
        warn_the_caller(
            f"Sage's search for a canonical form may need hours for the {self}; is_equivalent "
            "compares two codes without one"
        )
    _sage.gap(feature)
    _sage.load("sage.coding.codecan.codecan", "groups", feature)
    return plain(self)._canonize(equivalence)


def canonical_representative(
    self: Code, equivalence: str = "semilinear"
) -> tuple[AbstractLinearCode, Element]:
    r"""
    Return Sage's canonical form of the code as an :class:`InvariantCode`, and the map onto it.

    INPUT:

    - ``equivalence`` -- ``"permutational"``, ``"linear"`` or ``"semilinear"``

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: forms = [AbelianCode(GF(2), 7, [e]).canonical_representative()[0] for e in (1, 3)]
        sage: forms[0] == forms[1], forms[0].distance_bounds()
        (True, 3 <= d <= 3)
    """
    form, transporter = AbstractLinearCode.canonical_representative(self, equivalence)
    return as_ours(form), transporter


def list_of_words(self: Code) -> list[Vector]:
    r"""
    Return the list of all codewords, of which there may be at most `2^{26}`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 3, [1]).list()
        [(0, 0, 0), (1, 1, 1)]
    """
    q, k = self.base_ring().order(), self.dimension()
    if k >= _MOST_LISTED.bit_length() or q**k > _MOST_LISTED:
        raise ValueError(
            f"list() is limited to 2^26 words, not {q}^{k}; iterate over the code, or over "
            "codewords_of_weight(w)"
        )
    return list(self.__iter__())


def cosetGraph(self: Code) -> SageObject:
    r"""
    Return the graph on the cosets, in which two are adjacent if they differ in one position.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 7, [1]).cosetGraph().is_clique()
        True
    """
    alphabet, n, k = self.definition.shape
    if n - k >= _LARGEST_GRAPH.bit_length() or alphabet.q ** (n - k) * n > _LARGEST_GRAPH:
        raise ValueError(
            f"the coset graph is limited to 2^30 for its vertices times the length, and it has "
            f"{alphabet.q}^{n - k} vertices"
        )
    _sage.load("sage.graphs.graph", "graphs", "the coset graph")
    return AbstractLinearCode.cosetGraph(self)


def module_composition_factors(self: Code, gp: Parent) -> Element:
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
    return AbstractLinearCode.module_composition_factors(self, gp)
