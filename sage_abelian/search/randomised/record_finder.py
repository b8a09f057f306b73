"""The search for codes that beat a table. It always does what promises the next find soonest."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from ..._sage import FiniteField
from ..._work.checkpoint import State
from ..._work.run import Run, Unit
from ...distance.definition import Question
from ...fields.symbols import symbols
from . import survey
from .agenda import Agenda
from .best_known import BestKnown, Cell
from .families import Draws, Family
from .prospects import Prospect, restored_family, stored_family
from .survivors import Survivor

_UNITS_FOR_EACH_WORKER = 12  # in one round
_SITES_FOR_EACH_WORKER = 2
_SURVEY_SHARE = 0.5  # of the time, while rings are left
_PATIENCE = (
    0.25  # and all of it, while the best task would take more than this share of the time spent
)
_PROOF_SHARE = 0.5  # of all the time, at most, is expected of one proof
_EXACT_FACTOR = 30  # times a proof's seconds may go to showing that the code is better still
_LEAST_EXACT_SECONDS = 1.0


class RecordFinder:
    """``report`` gets each record as soon as it is proved, with the cells that it improves."""

    def __init__(
        self,
        field: FiniteField,
        table: BestKnown,
        cells: list[Cell],
        seed: int,
        report: Callable[[Survivor, dict[Cell, tuple[int, int]]], None],
    ) -> None:
        self._field, self._alphabet = field, symbols(field).alphabet
        self._table, self._seed, self._report = table, seed, report
        self._goals: survey.Goals = {}
        for n, k in cells:
            if (goal := table.goal((n, k))) is not None:
                self._goals.setdefault(n, {})[k] = goal
        self._cells = set(cells)
        self._sites = dict.fromkeys(survey.sites(self._alphabet, self._goals))  # not yet surveyed
        self._agenda = Agenda()
        self._spent = self._surveying = 0.0  # seconds
        self._seen: dict[tuple[Family, int], Draws] = {}
        self._survivors: dict[Survivor, None] = {}  # all that are neither refuted nor overtaken
        self._records: list[State] = []  # as stored
        self._units = 0
        self.tried = 0
        self.proving: Survivor | None = None

    def _enter(self, prospect: Prospect) -> None:
        if (earlier := self._seen.get((prospect.family, prospect.goal))) is not None:
            self._agenda.learn(prospect, earlier)
        self._agenda.add_prospect(prospect)

    def _goal(self, family: Family) -> int | None:
        cell = (family.length, family.dimension)
        goal = self._table.goal(cell) if cell in self._cells else None
        return None if goal is None else family.reachable(goal)

    def _next_prospects(self, wanted: int) -> list[Prospect]:
        """Takes families off the agenda, until a proof comes first. Goals may have risen."""
        chosen: list[Prospect] = []
        while len(chosen) < wanted and (prospect := self._agenda.next_prospect()):
            family, goal = prospect.family, self._goal(prospect.family)
            if goal == prospect.goal:
                chosen.append(prospect)
            elif goal is not None and goal <= family.length - family.tail.length:
                self._enter(Prospect(family, goal))
        return chosen

    def _survey(self, run: Run) -> None:
        affordable = _PROOF_SHARE * run.seconds_left() * run.workers

        def units() -> Iterator[tuple[Any, Unit]]:
            for ring, blocks in list(islice(self._sites, _SITES_FOR_EACH_WORKER * run.workers)):
                goals = survey.goals_near(self._alphabet, self._goals, ring.size * blocks)
                yield (ring, blocks), partial(survey.survey_unit, ring, blocks, goals, affordable)

        def accept(site: Any, prospects: list[Prospect]) -> None:
            del self._sites[site]
            for prospect in prospects:
                self._enter(prospect)

        start = time.monotonic()
        run.perform(units(), accept)
        self._surveying += time.monotonic() - start

    def _draw(self, run: Run) -> None:
        prospects = self._next_prospects(_UNITS_FOR_EACH_WORKER * run.workers)

        def units() -> Iterator[tuple[Prospect, Unit]]:
            for prospect in prospects:
                self._units += 1
                yield prospect, prospect.unit([self._seed, self._units])

        def accept(prospect: Prospect, draws: Draws) -> None:
            self._agenda.learn(prospect, draws)
            self._seen[prospect.family, prospect.goal] = prospect.seen
            self.tried += draws.tried
            if draws.survivor is not None:
                self._admit(Survivor(self._field, prospect.family, prospect.goal, draws.survivor))

        try:
            run.perform(units(), accept)
        finally:
            for prospect in prospects:
                self._agenda.add_prospect(prospect)

    def _admit(self, survivor: Survivor) -> None:
        self._survivors[survivor] = None
        self._agenda.add_proof(survivor, 0.0)

    def _prove(self, run: Run, survivor: Survivor, planned: float) -> None:
        """Prove a survivor, unless its proof turns out to cost more than was ``planned``."""
        goal = self._goal(survivor.family)
        seconds = survivor.proof_seconds(run) if goal and goal <= survivor.goal else math.inf
        if seconds == math.inf or survivor.refuted():
            del self._survivors[survivor]
            return
        if seconds > planned:
            return self._agenda.add_proof(survivor, seconds)
        if seconds > run.seconds_left() * run.workers:
            return  # a checkpoint keeps it for a longer run
        start = time.monotonic()
        if survivor.prove(run):
            self._finish(run, survivor, time.monotonic() - start)
        elif survivor.refuted():
            del self._survivors[survivor]

    def _finish(self, run: Run, survivor: Survivor, seconds: float) -> None:
        """Find the exact distance if that is quick, and report the code even if interrupted."""
        allowed = _LEAST_EXACT_SECONDS + _EXACT_FACTOR * seconds
        try:
            with run.within(min(allowed, max(run.seconds_left(), _LEAST_EXACT_SECONDS))):
                survivor.engine.advance(run, Question())
        finally:
            cell = (survivor.family.length, survivor.family.dimension)
            self._records.append(survivor.stored())
            del self._survivors[survivor]
            self._report(survivor, self._table.add(cell, survivor.engine.proved.lower))

    def has_work(self) -> bool:
        return bool(self._sites) or self._agenda.next_seconds() < math.inf

    def _survey_is_due(self, run: Run) -> bool:
        behind = self._surveying <= _SURVEY_SHARE * self._spent
        wanting = self._agenda.next_seconds() > _PATIENCE * self._spent * run.workers
        return bool(self._sites) and (behind or wanting)

    def step(self, run: Run) -> None:
        start = time.monotonic()
        if self._survey_is_due(run):
            self._survey(run)
        elif (proof := self._agenda.next_proof()) is None:
            self._draw(run)
        else:
            planned, self.proving = proof
            try:
                self._prove(run, self.proving, planned)
            except BaseException:
                if self.proving in self._survivors:
                    self._agenda.add_proof(self.proving, planned)
                raise
            finally:
                self.proving = None
        self._spent += time.monotonic() - start

    def stored(self) -> State:
        seen = self._seen.items()
        return {
            "units": self._units,
            "tried": self.tried,
            "seen": [[stored_family(family), goal, *draws[:4]] for (family, goal), draws in seen],
            "records": self._records,
            "survivors": [survivor.stored() for survivor in self._survivors],
        }

    def restore(self, run: Run, state: State, version: int) -> None:
        """The stored records are reported again, as far as they beat this table."""
        self._units, self.tried = state["units"], state["tried"]
        for family, goal, tried, hunted, longest, seconds in state["seen"]:
            draws = Draws(tried, hunted, longest, seconds, None)
            self._seen[restored_family(self._alphabet, family), goal] = draws
        self._records = state["records"]
        for record in self._records:
            survivor = Survivor.restored(self._field, run, record, version)
            cell = (survivor.family.length, survivor.family.dimension)
            if cell in self._cells and survivor.prove(run):
                cells = self._table.add(cell, survivor.engine.proved.lower)
                if cells:
                    self._report(survivor, cells)
        for stored in state["survivors"]:
            self._admit(Survivor.restored(self._field, run, stored, version))
