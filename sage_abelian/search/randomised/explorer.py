"""A search that is never complete: symmetric codes, and then the neighbours of the best so far."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from ..._work.checkpoint import State
from ..._work.run import Run, Unit
from ...distance.costs import UNIT_SECONDS
from ...distance.hunting import hunt_seconds
from ...distance.trusted.batches import Shape
from ..masks import bit_rows
from ..space import Space
from . import sampling
from .sampling import Candidate, Orbits, Targets

_WAITING = 24  # finds of one dimension, whose neighbours are still to be tried
_MOST_IN_A_UNIT = 4096
_MOST_PARENTS = 12
_MOST_FRUITFUL = 32
_TURNS = 4  # of so many units, one tries neighbours and one tries new maps
_NEIGHBOURS = 400  # of one parent, if it has so many
_MOST_REMEMBERED = 2**16


class Explorer:
    """``share[k]`` is the part of the candidates that has dimension k.

    A candidate is judged by its lightest word met, and then by how seldom that weight was met,
    which tells how many such words it has. The same seed and rounds give the same finds.
    """

    def __init__(self, space: Space, share: np.ndarray, seed: int) -> None:
        self._space, self._share, self._seed = space, share, seed
        sizes, n = np.array(space.sizes), space.group.size
        self._orbits = Orbits(space.group, space.blocks, sizes, space.orbit_of, space.rational)
        typical = round(share @ np.arange(n + 1) / share.sum())
        each = hunt_seconds(Shape(space.ambient.alphabet, n, typical))[1] * (1 + typical / 32)
        self._count = int(np.clip(UNIT_SECONDS / each, 2, _MOST_IN_A_UNIT))
        self.units = 0
        self._waiting: dict[int, list[Candidate]] = defaultdict(list)
        self._tried: dict[int, None] = {}  # the kinds of past parents, the latest last
        self._fruitful: list[int] = []  # maps that lately kept a good code of a new kind

    @property
    def candidates(self) -> int:
        """About how many codes were looked at."""
        return self.units * self._count

    def _targets(self, thresholds: np.ndarray) -> Targets:
        floor = np.ones(len(thresholds), int)
        for k, finds in self._waiting.items():
            if len(finds) == _WAITING:
                floor[k] = min(finds[-1].weight, thresholds[k] + 1)
        return Targets(self._share, floor, thresholds)

    def _keep(self, finds: list[Candidate]) -> None:
        for find in finds:
            waiting = self._waiting[self._space.dimension(find.mask)]
            if find.kind not in self._tried and all(find.kind != other.kind for other in waiting):
                waiting[:] = sorted([*waiting, find], reverse=True)[:_WAITING]
                if find.symmetry and find in waiting:
                    self._fruitful = [find.symmetry, *self._fruitful[:_MOST_FRUITFUL]]

    def _parents(self, random: np.random.Generator) -> list[Candidate]:
        parents, neighbours = [], min(_NEIGHBOURS, len(self._space.sizes) ** 2 // 4 + 1)
        for _ in range(np.clip(self._count // neighbours, 1, _MOST_PARENTS)):
            if stocked := [k for k in sorted(self._waiting) if self._waiting[k]]:
                chances = self._share[stocked]
                find = self._waiting[random.choice(stocked, p=chances / chances.sum())].pop(0)
                self._tried[find.kind] = None
                parents.append(find)
        while len(self._tried) > _MOST_REMEMBERED:
            del self._tried[next(iter(self._tried))]
        return parents

    def _perform(self, run: Run, units: Iterator[Unit]) -> tuple[list[Candidate], bool]:
        found: list[Candidate] = []
        finished = run.perform(
            ((None, u) for u in units), lambda _, f: found.extend(f), in_order=True
        )
        return found, finished

    def round(self, run: Run, thresholds: np.ndarray, units: int) -> list[Candidate]:
        """The finds of some units. A code of dimension k must beat ``thresholds[k]``."""
        targets = self._targets(thresholds)

        def work() -> Iterator[Unit]:
            for _ in range(units):
                self.units += 1
                arguments = (self._orbits, targets, self._count, [self._seed, self.units])
                random = np.random.default_rng([self._seed, self.units, 1])
                if self.units % _TURNS == 0 and (parents := self._parents(random)):
                    yield partial(sampling.neighbours_unit, *arguments, parents)
                else:
                    again = sampling.MAPS if self.units % _TURNS > 1 and self._fruitful else 0
                    maps = random.choice(self._fruitful, again).tolist()
                    yield partial(sampling.symmetric_unit, *arguments, maps)

        found, _ = self._perform(run, work())
        self._keep(found)
        return found

    def among(
        self, run: Run, thresholds: np.ndarray, masks: list[int]
    ) -> tuple[list[Candidate], bool]:
        """The finds among some codes, and whether there was time for them all."""
        unit = partial(
            sampling.listed_unit, self._orbits, Targets(self._share, thresholds + 1, thresholds)
        )
        size = max(1, self._count // 8)
        return self._perform(
            run, (partial(unit, masks[i : i + size]) for i in range(0, len(masks), size))
        )

    def word(self, mask: int, weight: int) -> np.ndarray:
        """The word of a find. Hunts in one code always go the same way, so they meet it again."""
        row = bit_rows([mask], len(self._space.sizes))
        for rounds in sampling.ROUNDS:
            word = self._orbits.blocks.hunt(row, np.array([weight]), rounds)[0][0]
            if np.count_nonzero(word) <= weight:
                break
        return np.asarray(word)

    def stored(self) -> State:
        waiting = [find for finds in self._waiting.values() for find in finds]
        tried, fruitful = list(self._tried), self._fruitful
        return {"units": self.units, "waiting": waiting, "tried": tried, "fruitful": fruitful}

    def restore(self, state: State) -> None:
        self.units = state["units"]
        self._keep([Candidate(*find) for find in state["waiting"]])
        self._tried, self._fruitful = dict.fromkeys(state["tried"]), state["fruitful"]
