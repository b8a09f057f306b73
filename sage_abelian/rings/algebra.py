"""A group algebra, or a twisted ring, given by its table of products. It needs no Sage.

An element is a row of labels, with one for each monomial. A word has one or more such blocks, and
the algebra acts on it from the left.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..linear.monomials import Monomial
from .ring import Ring, idempotents, left_kernel, product_table


def reduced(alphabet: Alphabet, rows: np.ndarray) -> np.ndarray:
    """The reduced echelon form of some rows, which only their span determines."""
    return core.echelon(alphabet.kernel, rows, np.arange(rows.shape[1]))[0]


def independent(alphabet: Alphabet, rows: np.ndarray) -> np.ndarray:
    """The numbers of the rows that are no combinations of earlier ones."""
    return core.echelon(alphabet.kernel, rows.T, np.arange(len(rows)))[1]


def random_members(
    alphabet: Alphabet, rows: np.ndarray, count: int, random: np.random.Generator
) -> np.ndarray:
    """So many random combinations of some rows."""
    return alphabet.product(random.integers(alphabet.q, size=(count, len(rows))), rows)


@dataclass(frozen=True, eq=False)
class Algebra:
    """Monomial g times monomial h is monomial ``images[g, h]``, times ``factors[g, h]`` if given.

    Monomial 0 is the identity. An algebra with factors must be commutative.
    """

    alphabet: Alphabet
    images: np.ndarray
    factors: np.ndarray | None = None

    @property
    def size(self) -> int:
        return len(self.images)

    def one(self) -> np.ndarray:
        return np.eye(1, self.size, dtype=np.uint16)[0]

    def left_matrix(self, element: np.ndarray) -> np.ndarray:
        """Row h is the element times monomial h."""
        values = element[:, None]
        if self.factors is not None:
            values = self.alphabet.multiply(values, self.factors)
        matrix = np.empty((self.size, self.size), np.uint16)
        matrix[np.arange(self.size), self.images] = values
        return matrix

    def times(self, element: np.ndarray, words: np.ndarray) -> np.ndarray:
        """The element times each of some words."""
        blocks = words.reshape(-1, self.size)
        return self.alphabet.product(blocks, self.left_matrix(element)).reshape(words.shape)

    @cached_property
    def _sources(self) -> np.ndarray:
        return np.argsort(self.images, axis=1)

    def multiples(self, words: np.ndarray, monomials: np.ndarray | None = None) -> np.ndarray:
        """Some monomials, by default all, times each word. They form a new axis before the last."""
        chosen = np.arange(self.size) if monomials is None else monomials
        sources, leading = self._sources[chosen], words.shape[:-1]
        blocks = words.reshape(*leading, words.shape[-1] // self.size, self.size)
        moved = blocks[..., sources]
        if self.factors is not None:
            moved = self.alphabet.multiply(moved, self.factors[chosen[:, None], sources])
        return moved.swapaxes(-2, -3).reshape(*leading, len(chosen), words.shape[-1])

    @cached_property
    def inversion(self) -> Monomial:
        """The linear map that sends each monomial to its inverse."""
        inverses = self._sources[:, 0]
        if self.factors is None:
            return Monomial(inverses)
        products = self.factors[np.arange(self.size), inverses]
        return Monomial(inverses, self.alphabet.invert(products))

    def adjoint(self, elements: np.ndarray, conjugation: int) -> np.ndarray:
        """With the monomials inverted, and the coefficients raised to the power ``conjugation``."""
        return self.inversion.apply(self.alphabet, self.alphabet.power(elements, conjugation))

    @cached_property
    def centre(self) -> np.ndarray:
        """A basis of the centre: the sums of the conjugacy classes."""
        conjugates = self.images[self.images, self.inversion.images[:, None]]
        leaders = conjugates.min(axis=0)
        return (np.unique(leaders)[:, None] == leaders).astype(np.uint16)


class Simple(NamedTuple):
    """A simple module, described by what the algebra does to one nonzero vector s of it.

    The maps of the module to itself form a field K, which may be larger than the base field.
    """

    multiples: np.ndarray  # row g is monomial g times s
    relations: np.ndarray  # they generate the left ideal of all elements that annul s
    spanning: np.ndarray  # monomials whose products with s are a basis of the module
    scalars: np.ndarray  # combinations of those products that are a basis of K s
    multiplicity: int  # among the composition factors of the algebra

    @property
    def dimension(self) -> int:
        return len(self.spanning)


def simple_module(algebra: Algebra, multiples: np.ndarray, multiplicity: int) -> Simple:
    alphabet, random = algebra.alphabet, np.random.default_rng(0)
    annihilator = left_kernel(alphabet, multiples)
    relations = span = annihilator[:0]
    while len(span) < len(annihilator):
        relation = random_members(alphabet, annihilator, 1, random)
        wider = reduced(alphabet, np.vstack([span, algebra.multiples(relation[0])]))
        if len(wider) > len(span):
            relations, span = np.vstack([relations, relation]), wider

    # K s consists of the vectors that every relation annuls.
    spanning = independent(alphabet, multiples)
    values = [alphabet.product(algebra.left_matrix(r)[spanning], multiples) for r in relations]
    scalars = left_kernel(alphabet, np.hstack([multiples[spanning, :0], *values]))
    return Simple(multiples, relations, spanning, scalars, multiplicity)


def algebra_of_ring(ring: Ring) -> Algebra:
    images, factors = product_table(ring)
    return Algebra(ring.alphabet, images, factors if ring.is_twisted else None)


def simple_modules_of_ring(ring: Ring) -> list[Simple]:
    """Each local factor has one minimal ideal: its multiples of the radical's highest powers."""
    algebra, vectors = algebra_of_ring(ring), idempotents(ring)[0]
    for generator, repeats in zip(ring.radical(), (m for m in ring.repeats if m > 1)):
        for _ in range(repeats - 1):
            vectors = algebra.times(generator, vectors)
    return [simple_module(algebra, algebra.multiples(s), ring.layers) for s in vectors]
