"""The family of all submodules of one dimension. It is slow, but leaves out no code on any ring."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..._kernels import core
from ...linear.systematic import Basis, Systematic
from ...rings.ring import Multiplier, Ring, idempotents, independent_multiples, left_kernel
from .families import Draws, Family
from .summands import Option, Piece, random_types

_STEP_SECONDS = 3e-4  # for each dimension, beside the eliminations


@dataclass(frozen=True)
class AllSubmodules(Family):
    """Each code is grown along a random composition series. The multiplier is the identity."""

    name: ClassVar[str] = "all"

    @classmethod
    def exists_on(cls, ring: Ring) -> bool:
        return True

    @classmethod
    def choices(cls, ring: Ring, multiplier: Multiplier, blocks: int) -> list[list[Option]]:
        """A piece is one step of the series. Every list of composition factors is as likely."""
        steps = range(blocks * ring.layers + 1)
        return [
            [Option((Piece((number,)),) * count, count * degree, 0.0) for count in steps]
            for number, degree in enumerate(idempotents(ring)[1])
        ]

    def _form(self, rows: np.ndarray) -> Systematic:
        return Basis(self.ring.alphabet, rows, False).systematic(np.arange(self.length))

    def _with_multiples(self, code: Systematic, word: np.ndarray) -> Systematic:
        blocks = word.reshape(self.blocks, -1)
        multiples = np.hstack([self.ring.multiples(block) for block in blocks])
        return self._form(np.vstack([code.generator(), multiples]))

    def _next_word(
        self, code: Systematic, idempotent: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """A random word outside the code, in one component, that the radical sends into it."""
        ring, alphabet = self.ring, self.ring.alphabet
        ideal = ring.multiples(idempotent, independent_multiples(ring, idempotent))
        words = np.kron(np.eye(self.blocks, dtype=np.uint16), ideal)
        for generator in ring.radical():
            kernel = left_kernel(alphabet, code.syndromes(ring.times(words, generator)))
            words = alphabet.product(kernel, words)
        while True:  # at least half of them lie outside
            word = alphabet.product(random.integers(alphabet.q, size=(1, len(words))), words)
            if code.syndromes(word).any():
                return word[0]

    def _few_generators(self, series: list[np.ndarray]) -> np.ndarray:
        code, generators = self._form(np.zeros((1, self.length), np.uint16)), []
        for word in reversed(series):
            if code.syndromes(word[None]).any():
                generators.append(word)
                code = self._with_multiples(code, word)
        return np.array(generators)

    def draw(self, goal: int, seconds: float, seed: list[int], patience: float = math.inf) -> Draws:
        random, ring = np.random.default_rng(seed), self.ring
        each = self.dimension * (_STEP_SECONDS + self.rounds_per_code() * self.round_seconds())
        choices = self.choices(ring, self.multiplier, self.blocks)
        types = random_types(choices, self.dimension, math.ceil(seconds / each), random)
        rounds = self.trials(goal, patience)[-1][-1]
        for tried, pieces in enumerate(types, 1):
            code, series = self._form(np.zeros((1, self.length), np.uint16)), []
            for piece in pieces:
                idempotent = idempotents(ring)[0][piece.components[0]]
                series.append(self._next_word(code, idempotent, random))
                code = self._with_multiples(code, series[-1])
            rows = code.generator()
            word = core.hunt(ring.alphabet.kernel, rows, None, rounds, goal - 1, tried)
            if np.count_nonzero(word) >= goal:
                generators = self._few_generators(series)
                return Draws(tried, 0, 0, tried * each, (generators, generators[:0]))
        return Draws(len(types), 0, 0, len(types) * each, None)
