"""What is proved of a minimum distance. This is the only place where a lower bound rises."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._work.run import Unit
from .divisibility import Weights
from .proofs import describe
from .step import Step, Tag
from .units import Outcome, Wanted


class Bound(NamedTuple):
    """``how`` ends the sentence "d >= value by"."""

    value: int
    how: str


class Proved:
    """A lower bound, and the lightest ``word`` met, of weight ``upper``.

    The bound that is ``sure`` is the one that is reported, unless a subclass knows of a higher one.
    """

    def __init__(self, length: int, weights: Weights) -> None:
        self.weights, self._length = weights, length
        self._lightest: tuple[int, np.ndarray | None] = (length + 1, None)
        self.sure = Bound(0, "")
        self.by_theorem(1, "the definition")

    @property
    def upper(self) -> int:
        return self._lightest[0]

    @property
    def word(self) -> np.ndarray | None:
        return self._lightest[1]

    @property
    def bound(self) -> Bound:
        return self.sure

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

    def rounded(self, value: int, how: str) -> Bound:
        """A bound, rounded up to a weight that can occur."""
        rounded = self.weights.up(value)
        return Bound(rounded, how + ", and the divisibility of the weights" * (rounded > value))

    def by_theorem(self, value: int, how: str) -> None:
        """Take a bound that holds for every word."""
        if (bound := self.rounded(value, how)).value > self.sure.value:
            self.sure = bound
            self._check()

    def units(self, step: Step, enough: int) -> Iterator[tuple[Tag, Unit]]:
        """The open units of a proof. Each reports any word under the upper bound that it meets."""
        return step.units(Wanted(self.upper, enough))

    def by_search(self, step: Step, tag: Tag, outcome: Outcome) -> bool:
        """Take the outcome of one unit of a proof, and return whether its word was lighter.

        A unit that finished has reported its lightest word under the upper bound, if one weighs no
        more than the target. One that stopped has shown nothing.
        """
        lighter = self.offer(outcome.word)
        if outcome.finished:
            step.take(tag, outcome)
        self.conclude(step)
        return lighter

    def conclude(self, step: Step) -> None:
        if step.finished():
            value = min(self.upper, step.proof.target + 1)
            self.by_theorem(value, describe(step.proof))

    def _check(self) -> None:
        if self.sure.value > self.upper:
            raise AssertionError(
                f"a word of weight {self.upper} contradicts d >= {self.sure.value}"
            )
