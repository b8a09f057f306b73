"""What is proved of a minimum distance. This is the only place where a lower bound rises."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .divisibility import Weights
from .proofs import describe
from .step import Step, Tag
from .units import Outcome


class Bound(NamedTuple):
    """``how`` ends the sentence "d >= value by"."""

    value: int
    how: str


class Proved:
    """A lower bound, and the lightest ``word`` met, of weight ``upper``.

    ``sure`` is proved. ``doubted`` rests on work that may have been unsound (see stored.py); it
    stands as the bound until a lighter word overrules it or a proof overtakes it.
    """

    def __init__(self, length: int, weights: Weights) -> None:
        self.weights, self._length = weights, length
        self._lightest: tuple[int, np.ndarray | None] = (length + 1, None)
        self.sure = self.doubted = Bound(0, "")
        self.by_theorem(1, "the definition")

    @property
    def upper(self) -> int:
        return self._lightest[0]

    @property
    def word(self) -> np.ndarray | None:
        return self._lightest[1]

    @property
    def in_doubt(self) -> bool:
        return self.sure.value < self.doubted.value <= self.upper

    @property
    def bound(self) -> Bound:
        return self.doubted if self.in_doubt else self.sure

    @property
    def lower(self) -> int:
        return self.bound.value

    def offer(self, word: np.ndarray | None) -> bool:
        """Keep a word if it is the lightest yet."""
        weight = 0 if word is None else int(np.count_nonzero(word))
        if not 0 < weight < self.upper:
            return False
        self._lightest = (weight, word)
        self._check()
        return True

    def by_theorem(self, value: int, how: str, *, doubted: bool = False) -> None:
        """Take a bound that holds for every word, rounded up to a weight that can occur."""
        rounded = self.weights.up(value)
        if rounded > value:
            how += ", and the divisibility of the weights"
        bound = Bound(rounded, how)
        if doubted and rounded > self.lower:
            self.doubted = bound
        elif not doubted and rounded > self.sure.value:
            self.sure = bound
            self._check()

    def by_search(self, step: Step, tag: Tag, outcome: Outcome) -> bool:
        """Take the outcome of one unit of a proof, and return whether its word was lighter.

        A unit that finished has reported its lightest word under the upper bound, if one weighs no
        more than the target. One that stopped has shown nothing.
        """
        lighter = self.offer(outcome.word)
        if outcome.finished:
            step.mark(tag)
        self.conclude(step)
        return lighter

    def conclude(self, step: Step) -> None:
        if step.finished():
            value = min(self.upper, step.proof.target + 1)
            self.by_theorem(value, describe(step.proof), doubted=step.doubted)

    def _check(self) -> None:
        if self.sure.value > self.upper:
            raise AssertionError(
                f"a word of weight {self.upper} contradicts d >= {self.sure.value}"
            )
