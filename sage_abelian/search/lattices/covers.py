"""Growing a submodule by one composition factor at a time. This needs no Sage.

A *cover* of a submodule C is a submodule D with D / C simple. Let s be a nonzero vector of a simple
module S. The covers with D / C = S are generated over C by the words v outside C for which every
relation of s sends v into C. Modulo C, those words form a vector space over the field K of S, and
the covers are its points. A subcode of a self-orthogonal code is self-orthogonal, so that condition
prunes at every step.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._kernels import core
from ...fields.alphabet import Alphabet
from ...linear.systematic import Basis, Systematic
from ...rings.algebra import Algebra, Simple, independent, random_members, reduced
from ...rings.ring import left_kernel
from ..conditions import Condition
from .isotropic import isotropic_candidates

_WORDS_AT_ONCE = 2**10
_SAMPLES = 32  # random words, among which isotropic ones are looked for before any is solved for
_SOLVED_LINES = 12  # each yields an isotropic word with a chance of about one in four


class Pool(NamedTuple):
    """Kinds of steps of one ``dimension``, of which a code takes at most ``capacity`` in all."""

    kinds: tuple[int, ...]
    dimension: int
    capacity: int


def all_members(alphabet: Alphabet, offset: np.ndarray, rows: np.ndarray) -> Iterator[np.ndarray]:
    """The offset plus each combination of the rows, some at a time."""
    count, places = alphabet.q ** len(rows), alphabet.q ** np.arange(len(rows))
    for start in range(0, count, _WORDS_AT_ONCE):
        numbers = np.arange(start, min(count, start + _WORDS_AT_ONCE))
        digits = numbers[:, None] // places % alphabet.q
        coefficients = np.column_stack([np.ones_like(numbers), digits])
        yield alphabet.product(coefficients, np.vstack([offset, rows]))


class Growth:
    """Steps from a submodule of algebra^``blocks`` to larger ones. Each is in echelon form."""

    def __init__(self, algebra: Algebra, blocks: int, condition: Condition) -> None:
        self.algebra, self.alphabet, self.blocks = algebra, algebra.alphabet, blocks
        self.condition, self.length = condition, algebra.size * blocks

    def zero(self) -> np.ndarray:
        return np.zeros((0, self.length), np.uint16)

    def form(self, code: np.ndarray) -> Systematic:
        return Basis(self.alphabet, code, False).systematic(np.arange(self.length))

    def dual(self, code: np.ndarray) -> np.ndarray:
        return self.form(self.condition.conjugate(self.alphabet, code)).parity()

    @cached_property
    def pools(self) -> list[Pool]:
        raise NotImplementedError

    def random_steps(
        self, code: np.ndarray, kind: int, random: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, list[int]]]:
        """Some larger codes that begin with a step of this kind, each with all its steps' kinds."""
        raise NotImplementedError


class Covers(Growth):
    """The kind of a step is the number of its simple module."""

    def __init__(
        self, algebra: Algebra, blocks: int, condition: Condition, simples: list[Simple]
    ) -> None:
        super().__init__(algebra, blocks, condition)
        self.simples = simples
        identity = np.eye(blocks, dtype=np.uint16)
        # Entry [i][x] has the unit word at x times each relation of simple module i.
        self._relations = []
        for simple in simples:
            matrices = [np.kron(identity, algebra.left_matrix(r)) for r in simple.relations]
            stacked = np.array(matrices, np.uint16).reshape(-1, self.length, self.length)
            self._relations.append(stacked.swapaxes(0, 1))

    def words(self, form: Systematic, kind: int, orthogonal: bool) -> np.ndarray:
        """A basis, modulo a code, of the words that generate covers of one kind."""
        core.check_budget()
        images = self._relations[kind][form.checks]
        syndromes = form.syndromes(images.reshape(-1, self.length))
        conditions = syndromes.reshape(len(images), images.shape[1] * len(form.checks))
        if orthogonal:
            redundancy = self.condition.conjugate(self.alphabet, form.redundancy)
            conditions = np.hstack([conditions, redundancy.T])
        kernel = left_kernel(self.alphabet, conditions)
        words = np.zeros((len(kernel), self.length), np.uint16)
        words[:, form.checks] = kernel
        return words

    def count(self, kind: int, words: np.ndarray) -> int:
        """How many points the space of these words has."""
        q = self.alphabet.q
        return int((q ** len(words) - 1) // (q ** len(self.simples[kind].scalars) - 1))

    def line(self, kind: int, word: np.ndarray) -> np.ndarray:
        """A basis of the multiples of a word by the field K."""
        simple = self.simples[kind]
        return self.alphabet.product(simple.scalars, self.algebra.multiples(word, simple.spanning))

    def points(self, form: Systematic, kind: int, words: np.ndarray) -> Iterator[np.ndarray]:
        """One word for each cover that keeps the condition, some at a time."""
        degree = len(self.simples[kind].scalars)
        if degree > 1 and len(words):  # make it a basis that has one line after another
            lines = np.vstack([self.line(kind, word) for word in words])
            words = lines[independent(self.alphabet, form.syndromes(lines))]
        for start in range(0, len(words), degree):
            for some in all_members(self.alphabet, words[start], words[:start]):
                yield self._admitted(kind, some)

    def _admitted(self, kind: int, words: np.ndarray) -> np.ndarray:
        """For a self-orthogonal code, a word must be orthogonal to its own multiples."""
        if not self.condition.is_orthogonal:
            return words
        alphabet = self.alphabet
        for monomial in self.simples[kind].spanning:
            multiples = self.algebra.multiples(words, monomial[None])[:, 0]
            terms = alphabet.multiply(multiples, self.condition.conjugate(alphabet, words))
            words = words[alphabet.sum(terms.T) == 0]
            if not len(words):
                break
        return words

    def grown(self, code: np.ndarray, kind: int, word: np.ndarray) -> np.ndarray:
        multiples = self.algebra.multiples(word, self.simples[kind].spanning)
        return reduced(self.alphabet, np.vstack([code, multiples]))

    def _partner(self, kind: int) -> int:
        """The kind of the dual module, which is what the dual of a minimal submodule lacks."""
        word = self.words(self.form(self.zero()), kind, False)[0]
        dual = self.form(self.dual(self.grown(self.zero(), kind, word)))
        return next(i for i in range(len(self.simples)) if len(self.words(dual, i, False)))

    @cached_property
    def pools(self) -> list[Pool]:
        """Each factor of a self-orthogonal code has its dual among those above the code's dual."""
        pools = []
        for kind, simple in enumerate(self.simples):
            capacity = simple.multiplicity * self.blocks
            if not self.condition.is_orthogonal:
                pools.append(Pool((kind,), simple.dimension, capacity))
            elif (partner := self._partner(kind)) == kind:
                pools.append(Pool((kind,), simple.dimension, capacity // 2))
            elif kind < partner:
                pools.append(Pool((kind, partner), simple.dimension, capacity))
        return pools

    def _solved(
        self, form: Systematic, kind: int, words: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """Isotropic words on a random line of the space, if it has any."""
        first, second = random_members(self.alphabet, words, 2, random)
        spanning = self.simples[kind].spanning

        def products(left: np.ndarray, right: np.ndarray) -> np.ndarray:
            multiples = self.algebra.multiples(left, spanning).reshape(-1, self.length)
            values = self.condition.products(self.alphabet, multiples, right[None])
            return values.reshape(len(left), len(spanning))

        found = isotropic_candidates(
            self.alphabet, first, second, lambda word: self.line(kind, word), products, random
        )
        return self._admitted(kind, found[form.syndromes(found).any(axis=1)])

    def random_steps(
        self, code: np.ndarray, kind: int, random: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, list[int]]]:
        form = self.form(code)
        words = self.words(form, kind, self.condition.is_orthogonal)
        count = self.count(kind, words)
        if not count:
            return
        if count <= _SAMPLES:
            found = random.permutation(np.vstack(list(self.points(form, kind, words))))
        else:
            samples = random_members(self.alphabet, words, _SAMPLES, random)
            found = self._admitted(kind, samples[samples.any(axis=1)])
            for _ in range(_SOLVED_LINES):
                found = found if len(found) else self._solved(form, kind, words, random)
        for word in found:
            yield self.grown(code, kind, word), [kind]
