"""Closing in on a minimum distance: light words from above, proofs from below."""

from __future__ import annotations

import math
import warnings
from bisect import bisect_right
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from .. import _limits
from .._work.run import Hopeless, Run, Unit
from ..algebra.ideal import Ideal
from ..algebra.systematic import Basis
from ..combinatorics import apparent_distance
from . import units, weights
from .divisibility import possible_weights
from .plan import UNIT_SECONDS, Plan, cheapest
from .step import Step

_HUNTING_SHARE = 0.04  # of the cost of the next proof
_HUNTING_BEFORE_AN_ESTIMATE = 1.5  # seconds
_LONG = 900  # seconds


class Engine:
    """What is known of the distance of one nonzero code. It stays valid if a call is interrupted.

    ``lower`` is proved, and ``word`` is the lightest codeword met.
    """

    def __init__(self, ideal: Ideal, basis: Basis) -> None:
        zeros = ideal.zeros
        self._ideal, self._basis, self._zeros = ideal, basis, zeros
        self._counting_open, self._warned = True, False
        self._shape = units.shape_of(basis)
        self._weights = possible_weights(zeros)
        self.word: np.ndarray | None = None
        # Some translate of a word of weight d has at most d k / n nonzeros on an information set.
        self.lower = self._weights.up(-(-basis.length // basis.dimension))
        self._step: Step | None = None
        self._hunts = 0
        self._hunted = self._proved = 0.0  # estimated seconds spent
        self._descent: Iterator[int | None] | None = None
        self._apparent_open = apparent_distance.cells(zeros.group.orders) <= (
            _limits.APPARENT_DISTANCE_CELLS
        )
        if not zeros.size:
            self.offer(np.eye(1, basis.length, dtype=np.uint16)[0])

    @property
    def upper(self) -> int:
        return self._basis.length + 1 if self.word is None else int(np.count_nonzero(self.word))

    def offer(self, word: np.ndarray | None) -> bool:
        """Keep a codeword if it is the lightest yet."""
        if word is None or not 0 < np.count_nonzero(word) < self.upper:
            return False
        self.word = word
        return True

    def _raise_lower(self, bound: int) -> None:
        self.lower = max(self.lower, self._weights.up(bound))

    def status(self, run: Run) -> tuple[str, float]:
        text, step = f"{self.lower} <= d <= {min(self.upper, self._basis.length)}", self._step
        if step is None:
            return text, 0.0
        bound = min(self.upper, self._weights.up(step.plan.target + 1))
        left = run.estimate(step.seconds_at_this_pace(run.workers))
        return f"{text}; d >= {bound} in {left}", 1 - step.seconds_left() / step.plan.seconds

    def advance(self, run: Run, goal: int | None = None, *, give_up: bool = True) -> None:
        """Work until the bounds meet, they decide whether d >= ``goal``, or time is up.

        With ``give_up``, work that would take too long raises ``Hopeless`` instead.
        """
        try:
            while not self._settled(goal) and run.seconds_left() > 0:
                self._act(run, goal, give_up)
        finally:
            if self._step is None or self._settled(goal):
                units.TABLES.clear()
        if self.lower > self.upper:
            raise AssertionError(f"a word of weight {self.upper} contradicts d >= {self.lower}")

    def _settled(self, goal: int | None) -> bool:
        return self.lower >= self.upper or (
            goal is not None and not self.lower < goal <= self.upper
        )

    def _act(self, run: Run, goal: int | None, give_up: bool) -> None:
        _, n, k = self._shape
        if self.word is None or self.upper > n - k + 1:  # any systematic row does better
            return self._hunt(run, goal, 0.0)
        final = cheapest(self._shape, self._weights.down(min(self.upper, goal or n + 1) - 1))
        if self._apparent_open and final.seconds > self._apparent_seconds():
            return self.use_apparent_distance(run)
        # Counting cannot be resumed, so it must be short.
        room = min(final.seconds / 4, run.seconds_left(), 60)
        if self._counting_open and room > 0.01 and weights.counting_seconds(self._ideal) < room:
            return self._count(run)
        plan = self._next_plan(run, final)
        hunting = min(_HUNTING_SHARE * plan.seconds, 600.0) - self._hunted
        if give_up and final.seconds > _LONG * run.workers and self._proved + plan.seconds > 1:
            # An estimate is worth giving only once lighter words have had their chance.
            if self._hunted < _HUNTING_BEFORE_AN_ESTIMATE:
                return self._hunt(run, goal, _HUNTING_BEFORE_AN_ESTIMATE - self._hunted)
            self._announce(run, final, warn=goal is None)
        if plan.seconds > 1e12 or hunting > 2e-4:
            return self._hunt(run, goal, max(hunting, 10 * (plan.seconds > 1e12)))
        if self._step is None or self._step.plan is not plan:
            order = np.random.default_rng([plan.target, self._hunts]).permutation(n)
            self._step = Step(self._basis, plan, order)
        return self._prove(run, goal, self._step)

    def _announce(self, run: Run, final: Plan, warn: bool) -> None:
        """Refuse hopeless work, and warn once of long work."""
        message = (
            f"the minimum distance lies in {self.lower}..{self.upper}, and settling it "
            f"would take {run.estimate(final.seconds)}; distance_bounds(seconds=...) "
            "improves the bounds for as long as you allow"
        )
        if run.hopeless(final.seconds):
            raise Hopeless(message)
        if warn and not self._warned:
            self._warned = True
            warnings.warn(message, stacklevel=6)

    def _count(self, run: Run) -> None:
        self._raise_lower(weights.least_weight(self._ideal, run))
        self._counting_open = run.seconds_left() <= 0

    def _apparent_seconds(self) -> float:
        orders = self._zeros.group.orders
        rounds = 1 if len(orders) == 1 else math.isqrt(self._basis.length)
        return (
            rounds
            * len(orders)
            * (2e-5 * 2 ** len(orders) + 2e-8 * apparent_distance.cells(orders))
        )

    def use_apparent_distance(self, run: Run) -> None:
        """Raise the lower bound to the apparent distance, unless time runs out first."""
        if not self._apparent_open:
            return
        # It is put back only after a whole step: an interrupted generator is dead.
        descent, self._descent = self._descent or apparent_distance.descent(self._zeros), None
        overdue = min(run.seconds_left(), 0) - 0.1  # even a call that is out of time has a try
        while (bound := next(descent)) is None:
            run.tick()
            if run.seconds_left() < overdue:
                self._descent = descent
                return
        self._raise_lower(bound)
        self._apparent_open = False

    def _next_plan(self, run: Run, final: Plan) -> Plan:
        """The step under way, the final one, or a cheaper one that may turn up lighter words."""
        step = self._step
        if step and step.plan.target >= self.lower and step.seconds_left() <= final.seconds:
            return step.plan
        allowance = min(
            max(2e-3, 4 * (self._hunted + self._proved)), run.seconds_left() * run.workers / 2
        )
        if final.seconds <= min(50 * allowance, run.seconds_left()):
            return final
        _, n, k = self._shape
        targets = range(self.lower, min(final.target, self.upper - 1, n - k) + 1)
        fitting = bisect_right(targets, allowance, key=lambda t: cheapest(self._shape, t).seconds)
        plan = cheapest(self._shape, self._weights.down(targets[max(fitting - 1, 0)]))
        return final if final.seconds <= min(12 * plan.seconds, run.seconds_left()) else plan

    def _enough(self, goal: int | None) -> int:
        """The weight of a word that would end the work."""
        return max(self.lower, (goal or 0) - 1)

    def _hunt(self, run: Run, goal: int | None, seconds: float) -> None:
        """Look for lighter words for about ``seconds``, or until one turns up."""
        start, each = units.hunt_seconds(self._shape)
        share = min(max(seconds / 12, start), max(UNIT_SECONDS / 2, 3 * start))
        rounds = 1 + int(share / each)
        cost = start + rounds * each
        count = min(max(1, round(seconds / cost)), 64 * run.workers)

        def hunts() -> Iterator[tuple[None, Unit]]:
            for _ in range(count):
                work = (self._zeros.group, self._hunts, rounds, self._enough(goal))
                self._hunts += 1
                yield None, partial(units.hunt_unit, self._basis, *work)

        def accept(_: None, word: np.ndarray | None) -> bool:
            self._hunted += cost
            return self.offer(word)

        run.perform(hunts(), accept, cost * count)

    def _prove(self, run: Run, goal: int | None, step: Step) -> None:
        enough, plan = self._enough(goal), step.plan

        def accept(tag: tuple[int, int], word: np.ndarray | None) -> bool:
            lighter = self.offer(word)
            batch = plan.batches[tag[0]]
            self._proved += batch.seconds / batch.pieces
            # A unit that stopped early, or that reports any word and not its lightest, is no proof.
            if word is not None and plan.method == "parity flats":
                self._step = None
                return True
            if word is None or np.count_nonzero(word) > enough:
                step.mark(*tag)
            return lighter or self._settled(goal)

        run.perform(step.units(self.upper, enough), accept, step.seconds_left())
        if step.finished():
            self._raise_lower(min(self.upper, plan.target + 1))
            self._step = None

    def stored(self) -> dict[str, Any]:
        word = np.zeros(0, int) if self.word is None else self.word
        return {
            "lower": self.lower,
            "support": np.flatnonzero(word).tolist(),
            "symbols": word[word != 0].tolist(),
            "hunts": self._hunts,
            "seconds": [self._hunted, self._proved],
            "step": self._step and self._step.stored(),
        }

    def restore(self, state: dict[str, Any]) -> None:
        """Add what a checkpoint knows to what is known here."""
        word = np.zeros(self._basis.length, np.uint16)
        word[state["support"]] = state["symbols"]
        self.offer(word)
        self._raise_lower(state["lower"])
        self._hunts = max(self._hunts, state["hunts"])
        self._hunted, self._proved = map(max, (self._hunted, self._proved), state["seconds"])
        steps = [self._step, state["step"] and Step.restored(self._basis, state["step"])]
        useful = [step for step in steps if step and step.plan.target >= self.lower]
        self._step = max(useful, key=lambda s: s.plan.seconds - s.seconds_left(), default=None)
