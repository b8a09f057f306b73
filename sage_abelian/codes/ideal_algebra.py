"""An abelian code as an ideal: its minimal ideals, its spectra and its Gröbner bases."""

from __future__ import annotations

import numpy as np

from .. import _limits
from .._sage import AbstractLinearCode, Element, Vector
from .._types import Axes, Orders, WordLike
from .._work.run import Run
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.corners import corners
from ..bernal_simon.defining_set import DefiningSet
from ..bernal_simon.ideal import Ideal
from ..encoding.ideal_encoding import IdealEncoding
from ..fields.inclusions import embedded, preimages
from ..fields.symbols import symbols
from ..groups.reshaping import Reshaping
from ..rings import fourier
from .abelian_definition import code_of_ideal, ideal_of
from .holder import Code


def minimal_subcodes(self: Code) -> tuple[AbstractLinearCode, ...]:
    r"""
    Return the minimal ideals whose direct sum is this code: one for each `q`-orbit of nonzeros.

    They come in the order of their least nonzeros. Their idempotents are the primitive ones.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: [M.nonzeros() for M in C.minimal_subcodes()]
        [((0,),), ((3,), (5,), (6,))]
        sage: sum(M.idempotent() for M in C.minimal_subcodes()) == C.idempotent()
        True
    """
    ideal = ideal_of(self)
    leaders = ideal.nonzeros.leaders
    _limits.check_matrix(len(leaders), ideal.length, "listing the minimal subcodes")
    leader_of = ideal.group.orbit_leaders(ideal.alphabet.q)
    defining_sets = (ideal.zeros.with_mask(leader_of != leader) for leader in leaders)
    return tuple(code_of_ideal(ideal.with_zeros(zeros)) for zeros in defining_sets)


def fourier_transform(self: Code, word: WordLike) -> Vector:
    r"""
    Return the Mattson–Solomon transform of a word of the ambient space, at this code's roots.

    The entry at the coordinate of `e` is the value of the word's polynomial at
    `(\alpha_1^{e_1}, \dots, \alpha_n^{e_n})`. So a word lies in the code exactly when its
    transform vanishes on the defining set.

    OUTPUT: a vector over the field of the :meth:`roots_of_unity`

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: C.fourier_transform([1, 1, 0, 1, 0, 0, 0])
        (1, 0, 0, z3^2 + z3, 0, z3^2, z3)
    """
    ideal = ideal_of(self)
    labels = ideal.symbols.word(word, ideal.length)
    roots, embed = ideal.ambient.roots.values(), ideal.ambient.roots.embed
    with Run() as run:
        spectrum = fourier.transform(ideal.group, roots, embedded(labels, embed), run)
    return symbols(embed.codomain()).vector(spectrum)


def inverse_fourier_transform(self: Code, spectrum: WordLike) -> Vector:
    r"""
    Return the word whose :meth:`fourier_transform` is ``spectrum``.

    There is one exactly if, for each exponent `e`, the entry at `qe` is the `q`-th power of the
    entry at `e`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: C.inverse_fourier_transform([1, 0, 0, 1, 0, 1, 1])
        (0, 1, 1, 0, 1, 0, 0)
        sage: C.inverse_fourier_transform([0, 1, 0, 0, 0, 0, 0])
        Traceback (most recent call last):
        ...
        ValueError: no word over GF(2) has this spectrum: the entry at 2e must be the entry at e
        to the power 2, for each exponent e
    """
    ideal = ideal_of(self)
    roots, embed = ideal.ambient.roots.values(), ideal.ambient.roots.embed
    values = symbols(embed.codomain()).word(spectrum, ideal.length)
    with Run() as run:
        multiple = fourier.transform(ideal.group, [1 / root for root in roots], values, run)
    labels, q = preimages(multiple, embed), ideal.alphabet.q
    if labels is None:
        raise ValueError(
            f"no word over GF({q}) has this spectrum: the entry at {q}e must be the entry at e "
            f"to the power {q}, for each exponent e"
        )
    return ideal.symbols.vector(labels) / ideal.ambient.field(ideal.length)


def groebner_basis(self: Code, order: Axes | None = None) -> tuple[Element, ...]:
    r"""
    Return the reduced Gröbner basis, for the lexicographic order, of the code's ideal.

    That ideal of the :meth:`polynomial_ring` holds the codewords and each `X_i^{r_i} - 1`. Its
    standard monomials are the :meth:`check_positions` `\Gamma`.

    INPUT:

    - ``order`` -- the axes from 0, smallest variable first (default: `X_1 < \dots < X_n`)

    OUTPUT: a tuple of polynomials, by descending leading monomials in that order. The ring's own
    term order decides only how they print.

    ALGORITHM:

    Each least monomial outside `\Gamma` leads one element: the codeword that the systematic encoder
    gives for it, or `X_i^{r_i} - 1` if it is `X_i^{r_i}`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 7, [1]).groebner_basis()
        (X^3 + X + 1,)
        sage: AbelianCode(GF(2), (3, 3), [(0, 0), (1, 1)]).groebner_basis()
        (X1 + X2, X1^3 + 1)
    """
    ideal = ideal_of(self)
    group, quotient = ideal.group, ideal.ambient.quotient
    construction = ideal.construction(order)
    leading = corners(construction)
    is_inside = (leading < group.orders).all(axis=1)
    _limits.check_matrix(len(leading), ideal.length, "the Gröbner basis")
    encoding = IdealEncoding(ideal, construction.axes)
    messages = group.ravel(leading[is_inside])[:, None] == encoding.information
    words = iter(encoding.encode(messages.astype(ideal.alphabet.dtype)))
    variables = quotient.polynomial_ring().gens()
    basis = []
    for exponent, inside in zip(leading, np.asarray(is_inside)):
        if inside:
            basis.append(quotient.polynomial(next(words)))
        else:
            axis = int(exponent.argmax())
            basis.append(variables[axis] ** group.orders[axis] - 1)
    return tuple(basis)


def reshaped(self: Code, orders: Orders) -> tuple[AbstractLinearCode, tuple[int, ...]]:
    r"""
    Return the same code on an isomorphic group, and the map of positions.

    The isomorphism keeps residues: from `C_{15}` to `C_3 \times C_5` it is
    `t \mapsto (t \bmod 3, t \bmod 5)`. The new code has the standard roots.

    OUTPUT: a pair of an :class:`AbelianCode` and a tuple, whose entry `i` is the new coordinate of
    the old coordinate `i`

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 15, [1, 3])
        sage: D, positions = C.reshaped((3, 5)); D
        [15, 7] abelian code over GF(2) on C3 x C5
        sage: D.exponent(positions[7])
        (1, 2)
        sage: LinearCode(D.generator_matrix().matrix_from_columns(positions)) == C
        True
    """
    ideal = ideal_of(self)
    ambient = Ambient(ideal.ambient.field, orders)
    reshaping = Reshaping(ideal.group, ambient.group)
    mask = np.empty(ideal.length, bool)
    mask[reshaping.characters()] = ideal.standard_zeros.mask
    code = code_of_ideal(Ideal(ambient, DefiningSet(ambient.q, ambient.group, mask)))
    return code, tuple(reshaping.positions().tolist())
