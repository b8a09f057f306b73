"""Finding a word that is orthogonal to its own multiples, where such words are too rare to draw.

The words form a space over a field K, on which the form is symmetric or Hermitian. On the line
u + t w, its value is a multiple of t^2 + b t + a, for all t that the conjugation of K fixes. A
root is found as Cantor and Zassenhaus find one, through a divisor of zero in the ring
K[t] / (t^2 + b t + a). The elements of K and of that ring are held as the matrices of the
multiplication by them.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..._kernels import core
from ...fields.alphabet import Alphabet
from ...rings.algebra import random_members


def _coordinates(alphabet: Alphabet, basis: np.ndarray, rows: np.ndarray) -> np.ndarray | None:
    """How the rows are combined from some basis; ``None`` if it is no basis for them."""
    columns = np.vstack([basis, rows]).T
    solved, pivots = core.echelon(alphabet.kernel, columns, np.arange(columns.shape[1]))
    return solved[:, len(basis) :].T if pivots.tolist() == list(range(len(basis))) else None


def _power(alphabet: Alphabet, matrix: np.ndarray, exponent: int) -> np.ndarray:
    result = matrix
    for bit in f"{exponent:b}"[1:]:
        result = alphabet.product(result, result)
        if bit == "1":
            result = alphabet.product(result, matrix)
    return result


def _divisors_of_zero(alphabet: Alphabet, element: np.ndarray, size: int) -> np.ndarray:
    """Rows of matrices that are likely to be singular, for a field K of this ``size``.

    The first serves for two roots and the second for a double one.
    """
    if alphabet.p == 2:
        squares = [element]
        while len(squares) < size.bit_length():
            squares.append(alphabet.product(squares[-1], squares[-1]))
        splitting, frobenius = alphabet.sum(np.array(squares[:-1])), squares[-1]
    else:
        sign = _power(alphabet, element, (size - 1) // 2)
        splitting = alphabet.difference(sign, np.eye(len(sign), dtype=np.uint16))
        frobenius = alphabet.product(alphabet.product(sign, sign), element)
    return np.array([splitting[0], alphabet.difference(frobenius, element)[0]])


def isotropic_candidates(
    alphabet: Alphabet,
    u: np.ndarray,
    w: np.ndarray,
    line: Callable[[np.ndarray], np.ndarray],
    products: Callable[[np.ndarray, np.ndarray], np.ndarray],
    random: np.random.Generator,
) -> np.ndarray:
    """Words on the line through u and w that may be isotropic. The caller must check them.

    ``line`` multiplies a word by each element of a basis of K. ``products(rows, word)`` gives the
    form's value on each row with a word, as a row of labels.
    """
    on_u, on_w = line(u), line(w)
    degree, scale = len(on_w), products(on_w, w)
    constant = products(on_u, u)
    linear = alphabet.sum(np.array([products(on_u, w), products(on_w, u)]))
    drawn = [products(line(x), w) for x in random_members(alphabet, on_w, 2, random)]
    values = np.vstack([constant, linear, *drawn])
    coordinates = _coordinates(alphabet, scale, values)
    if coordinates is None:  # the form is zero on w
        return w[None]

    a, b, c, d = np.split(coordinates, 4)
    da, db = alphabet.product(d, a), alphabet.product(d, b)
    c_plus_dt = np.block([[c, d], [alphabet.negative(da), alphabet.difference(c, db)]])
    # A divisor of zero x + y t is a multiple of t - root, so y u - x w is one of u + root w.
    divisors = _divisors_of_zero(alphabet, c_plus_dt, alphabet.q**degree)
    return alphabet.product(divisors, np.vstack([alphabet.negative(on_w), on_u]))
