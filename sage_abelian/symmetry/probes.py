"""Random words of a code and of its dual, which rule out most maps at a glance.

If a map keeps the code, the image of each codeword is orthogonal to each word of the dual. Passing
that test proves nothing, so whatever passes is then checked on a basis.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ..linear.monomials import Monomial, keeps
from ..linear.systematic import Basis

_PAIRS = 48


class Probes:
    """Row i of ``words`` lies in the code, and row i of ``checks`` in its dual."""

    def __init__(self, basis: Basis) -> None:
        self.alphabet, self.length = basis.alphabet, basis.length
        self.dimension = basis.dimension
        self._basis = basis
        random, q = np.random.default_rng(0), basis.alphabet.q
        orthogonal = Basis(basis.alphabet, basis.rows, True).systematic(np.arange(basis.length))
        coefficients = random.integers(0, q, (_PAIRS, basis.length), np.uint16)
        inside = basis.alphabet.product(coefficients[:, : len(basis.rows)], basis.rows)
        outside = orthogonal.encode(coefficients[:, len(basis.rows) :])
        self.words, self.checks = (outside, inside) if basis.dual else (inside, outside)

    @cached_property
    def _keeps(self) -> Callable[[Monomial], bool]:
        return keeps(self._basis)

    def confirm(self, g: Monomial) -> bool:
        """Whether a map does keep the code."""
        return self._keeps(g)

    def products(self, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """The inner products along the last axis; the others are broadcast."""
        return self.alphabet.sum(np.moveaxis(self.alphabet.multiply(left, right), -1, 0))
