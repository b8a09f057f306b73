"""One good quasi-abelian code on a given ring, within a given time."""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from ... import _limits
from ..._work.checkpoint import State
from ..._work.run import Run, Unit
from ...codes.invariant import InvariantCode
from ...distance.definition import Question
from ...rings.quotient import Quotient
from ...rings.ring import Multiplier, multipliers
from .families import COMPILED_FAMILIES, Draws, Family
from .odds import griesmer_allows
from .prospects import Prospect
from .schedule import Finder
from .submodules import AllSubmodules
from .survivors import Survivor

_UNITS_FOR_EACH_WORKER = 8  # in one round
_NEAR_FACTOR = 2  # families whose expected time is within this of the best share a round
_EXPLORED_LENGTH = 48  # up to here, some units draw from all submodules
_TURNS = 4  # of so many units, one does that
_SIDE_TURNS = 8  # with a goal, one round in so many only tries to better the best code
_SIDE_SHARE = 0.05  # of the time spent, for a proof that falls short of the goal
_HUNT_SHARE = 0.02  # of the time, at most, for the hunt in one candidate
_QUICK_SECONDS = 0.05  # a proof that is always affordable
_SURVEY_SHARE = 0.25  # of the time, at most, for listing the families


class QuasiFinder(Finder):
    """Each code that is proved raises the distance that the next must reach."""

    def __init__(
        self, quotient: Quotient, blocks: int, run: Run, dimension: int, goal: int | None, seed: int
    ) -> None:
        super().__init__(run, goal)
        self._ring = ring = quotient.on_labels
        self._field, self._seed = quotient.field, seed
        self._length = ring.size * blocks
        _limits.check_kernel_field(ring.alphabet.q, "a search")
        if self._length > _limits.SEARCH_LENGTH:
            raise ValueError(
                f"a search with blocks, twists or repeated roots is limited to length "
                f"{_limits.SEARCH_LENGTH}, not {self._length}"
            )
        self._all = AllSubmodules(ring, (1,) * len(ring.orders), blocks, dimension)
        self._prospects: dict[int, list[Prospect]] = {}  # by the distance that is aimed at
        self._families: list[Family] | None = None
        self._best: Survivor | None = None  # by its proved bound
        self._contender: Survivor | None = None  # by its lightest known word; too long to prove
        self._start = time.monotonic()
        self._units = self._rounds = self._tried = 0

    def dimensions(self) -> int:
        """Bit k says whether some code has dimension k."""
        codes = AllSubmodules.counts(self._ring, self._all.multiplier, self._all.blocks).codes
        return sum(1 << k for k in np.flatnonzero(codes > -np.inf).tolist())

    def owner_of_checkpoint(self) -> State:
        alphabet, orders, twists = self._ring
        field = [alphabet.p, alphabet.modulus]
        return {"field": field, "orders": orders, "twists": twists, "blocks": self._all.blocks}

    def lower(self) -> int:
        return self._best.engine.proved.lower if self._best else 0

    def _upper(self) -> int:
        return max(self.lower(), self._contender.engine.proved.upper if self._contender else 0)

    def _possible(self, distance: int) -> bool:
        return griesmer_allows(self._ring.alphabet.q, self._length, self._all.dimension, distance)

    def _families_with(self, multiplier: Multiplier) -> list[Family]:
        ring, blocks, k = self._ring, self._all.blocks, self._all.dimension
        kinds = [kind for kind in COMPILED_FAMILIES if kind.exists_on(ring)]
        families = [kind(ring, multiplier, blocks, k) for kind in kinds]
        return [family for family in families if family.has_members()]

    def _compiled_families(self) -> list[Family]:
        """The families of as many multipliers as a part of the time allows."""
        if self._families is None:
            end = time.monotonic() + _SURVEY_SHARE * self.run.seconds_left()
            families: list[Family] = []
            for multiplier in multipliers(self._ring):  # the identity comes first
                self.run.tick()
                if families and time.monotonic() > end:
                    break
                families += self._families_with(multiplier)
            self._families = families
        return self._families

    def _chosen(self, distance: int) -> list[Prospect]:
        """The families for the units of one round."""
        if distance not in self._prospects:
            goals = [(family, family.reachable(distance)) for family in self._compiled_families()]
            prospects = [Prospect(family, goal) for family, goal in goals if self._possible(goal)]
            self._prospects[distance] = [Prospect(self._all, distance), *prospects]
        every, *compiled = self._prospects[distance]
        compiled.sort(key=Prospect.search_seconds)
        near = [
            p for p in compiled if p.search_seconds() <= _NEAR_FACTOR * compiled[0].search_seconds()
        ]
        chosen = list(islice(cycle(near or [every]), _UNITS_FOR_EACH_WORKER * self.run.workers))
        if self._length <= _EXPLORED_LENGTH and self._rounds % _TURNS == _TURNS - 1:
            chosen[::2] = [every] * len(chosen[::2])
        return chosen

    def _draw(self, prospects: list[Prospect]) -> Survivor | None:
        """The first code that survives."""
        survivors: list[Survivor] = []

        def units() -> Iterator[tuple[Prospect, Unit]]:
            for prospect in prospects:
                self._units += 1
                yield (
                    prospect,
                    prospect.unit([self._seed, self._units], _HUNT_SHARE * self.seconds),
                )

        def accept(prospect: Prospect, draws: Draws) -> bool:
            prospect.learn(draws)
            self._tried += draws.tried
            if draws.survivor is not None:
                survivors.append(
                    Survivor(self._field, prospect.family, prospect.goal, draws.survivor)
                )
            return bool(survivors)

        self.run.perform(units(), accept)
        return survivors[0] if survivors else None

    def _judge(self, survivor: Survivor) -> None:
        """Take in what this code's engine knows."""
        proved = survivor.engine.proved
        if proved.lower > self.lower():
            self._best = survivor
        if proved.upper > self._upper():
            self._contender = survivor

    def _prove(self, survivor: Survivor) -> None:
        """Prove the distance that the lightest word so far suggests, while that is affordable."""
        run, engine = self.run, survivor.engine
        try:
            survivor.proof_seconds(run)
            while engine.proved.upper > self.lower() and run.seconds_left() > 0:
                goal = min(engine.proved.upper, self.goal or self._length)
                if engine.settled(goal):
                    return
                affordable = run.seconds_left() * run.workers
                if goal != self.goal:
                    spent = time.monotonic() - self._start
                    affordable = _QUICK_SECONDS + (_SIDE_SHARE if self.goal else 1) * spent
                if engine.final_plan(run, goal).seconds > affordable:
                    return
                engine.advance(run, Question(goal))
        finally:
            self._judge(survivor)

    def begin(self) -> None:
        for family in [*self._families_with(self._all.multiplier)[:1], self._all]:
            if self._best is not None:
                return
            with self.run.within(np.inf):
                survivor = self._draw([Prospect(family, family.reachable(1))])
            if survivor is not None:
                survivor.proof_seconds(self.run)
                self._judge(survivor)

    def _aim(self) -> int:
        aiming_low = self._rounds % _SIDE_TURNS == _SIDE_TURNS - 2
        if self.goal is None or aiming_low or not self._possible(self.goal):
            return self._upper() + 1
        return self.goal

    def exhausted(self) -> bool:
        return not self._possible(self.lower() + 1)

    def seen(self) -> str:
        return f"{self._tried:,} codes tried; the best has d >= {self.lower()}"

    def _waiting(self) -> Survivor | None:
        """The code that may beat the best, but has been too long to prove."""
        return self._contender if self._upper() > self.lower() else None

    def round(self) -> None:
        if waiting := self._waiting():
            self._prove(waiting)
        hopeless = not self._possible(self._aim())
        if (waiting := self._waiting()) and (hopeless or self.is_late()):
            try:
                self.advance(waiting.engine, min(self._upper(), self._length))
            finally:
                self._judge(waiting)
        elif not (hopeless or self.reached()):
            survivor = self._draw(self._chosen(self._aim()))
            if survivor is not None:
                self._prove(survivor)
        self._rounds += 1

    def best(self) -> InvariantCode:
        assert self._best is not None
        return self._best.code

    def described(self) -> str:
        assert self._best is not None
        return f"which {self._best.source()} builds"

    def stored(self) -> State:
        codes = [survivor.stored() for survivor in (self._best, self._contender) if survivor]
        return {"units": self._units, "tried": self._tried, "codes": codes}

    def restore(self, state: State, version: int) -> None:
        self._units, self._tried = state["units"], state["tried"]
        for stored in state["codes"]:
            self._judge(Survivor.restored(self._field, self.run, stored, version))
