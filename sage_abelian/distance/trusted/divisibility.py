"""The weights that a code's words can have."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...linear.systematic import Basis

_MOST_PRODUCTS = 2**28  # of two symbols


class Weights(NamedTuple):
    """Every weight is a multiple of ``repeats``, and is one of ``residues`` modulo ``modulus``."""

    repeats: int = 1
    modulus: int = 1
    residues: tuple[int, ...] = (0,)

    def allows(self, weight: int) -> bool:
        return weight % self.repeats == 0 and weight % self.modulus in self.residues

    def up(self, weight: int) -> int:
        weight += -weight % self.repeats
        while not self.allows(weight):
            weight += self.repeats
        return weight

    def down(self, weight: int) -> int:
        weight -= weight % self.repeats
        while not self.allows(weight):
            weight -= self.repeats
        return weight


def possible_weights(basis: Basis) -> Weights:
    """What the inner products of a basis show of a code's weights, where they are cheap.

    Over GF(3), and GF(4) with the Hermitian form, a word's product with itself is its weight modulo
    p. Over GF(2), the weight of a sum is that of its terms less twice their overlaps.
    """
    alphabet, q, k = basis.alphabet, basis.alphabet.q, basis.dimension
    if q > 4 or len(basis.rows) ** 2 * basis.length > _MOST_PRODUCTS:
        return Weights()
    form = basis.systematic(np.arange(basis.length))
    weights = 1 + np.count_nonzero(form.redundancy, axis=1)
    fallback = Weights(1, 2) if q == 2 and not (weights % 2).any() else Weights()
    if 2 * k > basis.length + 1:
        return fallback
    rows = form.generator()
    gram = alphabet.product(rows, (alphabet.multiply(rows, rows) if q == 4 else rows).T)
    if q > 2:
        rank = len(Basis(alphabet, gram, False).systematic(np.arange(k)).information)
        residues = sorted({0, *(weights % alphabet.p).tolist()})
        greatest_rank = 1 if q == 3 else 0
        return Weights(1, alphabet.p, tuple(residues)) if rank <= greatest_rank else fallback
    # The even words must be orthogonal to the code, and have a basis with weights divisible by 4.
    odd = weights % 2 == 1
    even = rows ^ odd[:, None] * rows[odd.argmax()]
    if not np.array_equal(gram, np.outer(odd, odd)) or (even.sum(axis=1) % 4).any():
        return fallback
    return Weights(1, 4, tuple(sorted({0, *(weights % 4).tolist()})))
