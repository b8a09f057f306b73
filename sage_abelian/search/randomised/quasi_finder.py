"""One good quasi-abelian code on a given ring, within a given time."""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from ... import _limits
from ..._work.checkpoint import State
from ..._work.run import Run, Unit
from ...distance.trusted.batches import Shape
from ...rings.quotient import Quotient
from ...rings.ring import Multiplier, multipliers
from .climbing import Climber
from .families import COMPILED_FAMILIES, Draws, Family
from .prospects import Prospect
from .submodules import AllSubmodules
from .survivors import Survivor

_UNITS_FOR_EACH_WORKER = 8  # in one round
_NEAR_FACTOR = 2  # families whose expected time is within this of the best share a round
_EXPLORED_LENGTH = 48  # up to here, some units draw from all submodules
_TURNS = 4  # of so many units, one does that
_HUNT_SHARE = 0.02  # of the time, at most, for the hunt in one candidate
_SURVEY_SHARE = 0.25  # of the time, at most, for listing the families


class QuasiFinder(Climber[Survivor]):
    """Its codes come from the families whose odds promise the next find soonest."""

    def __init__(
        self, quotient: Quotient, blocks: int, run: Run, dimension: int, goal: int | None, seed: int
    ) -> None:
        self._ring = ring = quotient.on_labels
        super().__init__(Shape(ring.alphabet, ring.size * blocks, dimension), run, goal)
        self._field, self._seed = quotient.field, seed
        _limits.check_kernel_field(ring.alphabet.q, "a search")
        if self.length > _limits.SEARCH_LENGTH:
            raise ValueError(
                f"a search with blocks, twists or repeated roots is limited to length "
                f"{_limits.SEARCH_LENGTH}, not {self.length}"
            )
        self._all = AllSubmodules(ring, (1,) * len(ring.orders), blocks, dimension)
        self._prospects: dict[int, list[Prospect]] = {}  # by the distance that is aimed at
        self._families: list[Family] | None = None

    def dimensions(self) -> int:
        """Bit k says whether some code has dimension k."""
        codes = AllSubmodules.counts(self._ring, self._all.multiplier, self._all.blocks).codes
        return sum(1 << k for k in np.flatnonzero(codes > -np.inf).tolist())

    def owner_of_checkpoint(self) -> State:
        alphabet, orders, twists = self._ring
        field = [alphabet.p, alphabet.modulus]
        return {"field": field, "orders": orders, "twists": twists, "blocks": self._all.blocks}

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
            prospects = [Prospect(family, goal) for family, goal in goals if self.possible(goal)]
            self._prospects[distance] = [Prospect(self._all, distance), *prospects]
        every, *compiled = self._prospects[distance]
        compiled.sort(key=Prospect.search_seconds)
        near = [
            p for p in compiled if p.search_seconds() <= _NEAR_FACTOR * compiled[0].search_seconds()
        ]
        chosen = list(islice(cycle(near or [every]), _UNITS_FOR_EACH_WORKER * self.run.workers))
        if self.length <= _EXPLORED_LENGTH and self.rounds % _TURNS == _TURNS - 1:
            chosen[::2] = [every] * len(chosen[::2])
        return chosen

    def _draw(self, prospects: list[Prospect]) -> Survivor | None:
        """The first code that survives."""
        survivors: list[Survivor] = []

        def units() -> Iterator[tuple[Prospect, Unit]]:
            for prospect in prospects:
                self.units += 1
                yield (
                    prospect,
                    prospect.unit([self._seed, self.units], _HUNT_SHARE * self.seconds),
                )

        def accept(prospect: Prospect, draws: Draws) -> bool:
            prospect.learn(draws)
            self.tried += draws.tried
            if draws.survivor is not None:
                survivors.append(
                    Survivor(self._field, prospect.family, prospect.goal, draws.survivor)
                )
            return bool(survivors)

        self.run.perform(units(), accept)
        return survivors[0] if survivors else None

    def begin(self) -> None:
        for family in [*self._families_with(self._all.multiplier)[:1], self._all]:
            if self.leader is not None:
                return
            with self.run.within(np.inf):
                survivor = self._draw([Prospect(family, family.reachable(1))])
            if survivor is not None:
                survivor.proof_seconds(self.run)
                self.judge(survivor)

    def draw_for(self, distance: int) -> Survivor | None:
        return self._draw(self._chosen(distance))

    def described(self) -> str:
        assert self.leader is not None
        return f"which {self.leader.source()} builds"

    def stored(self) -> State:
        codes = [survivor.stored() for survivor in (self.leader, self.contender) if survivor]
        return {"units": self.units, "tried": self.tried, "codes": codes}

    def restore(self, state: State, version: int) -> None:
        self.units, self.tried = state["units"], state["tried"]
        for stored in state["codes"]:
            self.judge(Survivor.restored(self._field, self.run, stored, version))
