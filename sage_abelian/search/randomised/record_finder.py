"""The search for codes that beat a table. It always does what promises the next find soonest."""

from __future__ import annotations

import hashlib
import math
import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..._sage import FiniteField
from ..._work.checkpoint import State
from ..._work.run import Run, Unit
from ...distance.definition import Question
from ...fields.symbols import symbols
from . import survey
from .agenda import Agenda
from .best_known import BestKnown, Cell
from .families import Draws, Family
from .induced import InducedAction
from .itinerary import Itinerary, Stop
from .prospects import Prospect
from .stored_searches import restored_prospects, stored_prospects
from .survivors import Survivor

_UNITS_FOR_EACH_WORKER = 8  # in one round
_VISITS_FOR_EACH_WORKER = 4
_SURVEY_SHARE = 0.4  # of the time, while groups are left,
_PATIENCE = 0.25  # and all of it, while the best task would take this share of the time spent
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
        longest = max(n for n, _ in cells)
        self._goals = np.zeros((longest + 1, longest + 1), np.int16)  # 0 where there is none
        for cell in cells:
            self._goals[cell] = table.goal(cell) or 0
        self._scope = hashlib.sha256(self._goals.astype("<i2").tobytes()).hexdigest()
        self._itinerary = Itinerary(self._alphabet.q, self._alphabet.p, longest, seed)
        self._agenda = Agenda()
        self._spent = self._surveying = 0.0  # seconds
        self._prospects: dict[Family, Prospect] = {}  # the spent ones too
        self._survivors: dict[Survivor, Family | None] = {}  # neither refuted nor overtaken
        self._fruitful: list[InducedAction] = []  # those with a find since the last survey
        self._records: list[State] = []  # as stored
        self._ring_families: list[object] = []  # as a checkpoint in format 3 had them
        self._units = 0
        self.tried = 0
        self.proving: Survivor | None = None

    def _goal(self, cell: Cell) -> int:
        """The distance that would now be a record, or 0 if the cell is closed or not wanted."""
        return int(self._goals[cell]) if cell[0] < len(self._goals) else 0

    def _take_in(self, survivor: Survivor) -> None:
        """Raise the table by a proved code, and report the code if that changes anything."""
        risen = self._table.add(survivor.blueprint.cell, survivor.engine.proved.lower)
        self._goals = self._goals.copy()  # units under way hold the old array
        for cell in filter(self._goal, risen):
            self._goals[cell] = self._table.goal(cell) or 0
        if risen:
            self._report(survivor, risen)

    def _next_prospects(self, wanted: int) -> list[Prospect]:
        """Takes families off the agenda, until a proof comes first. Goals may have changed."""
        chosen: list[Prospect] = []
        while len(chosen) < wanted and (prospect := self._agenda.next_prospect()):
            family = prospect.family
            goal = family.reachable(self._goal((family.length, family.dimension)))
            if goal == prospect.goal:
                chosen.append(prospect)
            elif 0 < goal < prospect.goal or (goal and prospect.survivors):
                self._prospects[family] = Prospect(family, goal, prospect.fixed)
                self._agenda.add_prospect(self._prospects[family])
        return chosen

    def _learn(self, prospect: Prospect, draws: Draws) -> None:
        self._agenda.learn(prospect, draws)
        if draws.survivor is not None:
            family = prospect.family
            self._admit(Survivor.drawn(self._field, family, prospect.goal, draws.survivor), family)

    def _next_seed(self) -> list[int]:
        self._units += 1
        return [self._seed, self._units]

    def _survey(self, run: Run) -> None:
        start = time.monotonic()
        affordable = _PROOF_SHARE * run.seconds_left() * run.workers
        goals = survey.Goals(self._goals, affordable, self._itinerary.find_seconds)

        def units() -> Iterator[tuple[Stop | None, Unit]]:
            while self._fruitful:
                action = self._fruitful.pop()
                yield None, partial(survey.second_look, action, goals, self._next_seed())
            if self._itinerary.is_over():
                return
            for stop in self._itinerary.stops(_VISITS_FOR_EACH_WORKER * run.workers):
                yield stop, partial(survey.visit, self._alphabet, *stop, goals, self._next_seed())

        def accept(stop: Stop | None, visit: survey.Visit) -> None:
            if stop is not None:
                self._itinerary.note(stop, visit)
            self.tried += visit.tried
            for prospect, draws in visit.prospects:
                known = self._prospects.get(prospect.family)
                if known is None or known.goal != prospect.goal:
                    self._prospects[prospect.family] = prospect
                    self._learn(prospect, draws)
                    self._agenda.add_prospect(prospect)

        run.perform(units(), accept)
        self._surveying += time.monotonic() - start

    def _draw(self, run: Run) -> None:
        prospects = self._next_prospects(_UNITS_FOR_EACH_WORKER * run.workers)

        def accept(prospect: Prospect, draws: Draws) -> None:
            self.tried += draws.tried
            self._learn(prospect, draws)

        try:
            run.perform(((each, each.unit(self._next_seed())) for each in prospects), accept)
        finally:
            for prospect in prospects:
                self._agenda.add_prospect(prospect)

    def _admit(self, survivor: Survivor, family: Family | None = None) -> None:
        self._survivors[survivor] = family
        self._agenda.add_proof(survivor, 0.0)

    def _prove(self, run: Run, survivor: Survivor, planned: float) -> None:
        """Prove a survivor, unless its proof turns out to cost more than was ``planned``."""
        is_wanted = 0 < self._goal(survivor.blueprint.cell) <= survivor.goal
        seconds = survivor.proof_seconds(run) if is_wanted else math.inf
        if seconds == math.inf or survivor.refuted():
            return self._drop(survivor, is_refuted=is_wanted)
        if seconds > planned:
            return self._agenda.add_proof(survivor, seconds)
        if seconds > run.seconds_left() * run.workers:
            return  # a checkpoint keeps it for a longer run
        start = time.monotonic()
        if survivor.prove(run):
            self._finish(run, survivor, time.monotonic() - start)
        elif survivor.refuted():
            self._drop(survivor, is_refuted=True)

    def _drop(self, survivor: Survivor, *, is_refuted: bool) -> None:
        """A family whose light words escape its hunts would give such survivors again and again."""
        family = self._survivors.pop(survivor)
        if is_refuted and family is not None:
            self._prospects[family].learn(Draws(barren=1))

    def _finish(self, run: Run, survivor: Survivor, seconds: float) -> None:
        """Find the exact distance if that is quick, and report the code even if interrupted."""
        allowed = _LEAST_EXACT_SECONDS + _EXACT_FACTOR * seconds
        try:
            with run.within(min(allowed, max(run.seconds_left(), _LEAST_EXACT_SECONDS))):
                survivor.engine.advance(run, Question())
        finally:
            self._records.append(survivor.stored())
            family = self._survivors.pop(survivor)
            if family is not None and isinstance(family.action, InducedAction):
                self._itinerary.favour(family.action.twisted.group)
                if family.action not in self._fruitful:
                    self._fruitful.append(family.action)
            self._take_in(survivor)

    def _can_survey(self) -> bool:
        is_any_left = bool(self._fruitful) or not self._itinerary.is_over()
        return bool(self._goals.any()) and is_any_left

    def has_work(self) -> bool:
        return self._can_survey() or self._agenda.next_seconds() < math.inf

    def _survey_is_due(self, run: Run) -> bool:
        behind = self._surveying < _SURVEY_SHARE * self._spent
        wanting = self._agenda.next_seconds() > _PATIENCE * max(self._spent, 1) * run.workers
        return self._can_survey() and (behind or wanting)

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
        return {
            "units": self._units,
            "tried": self.tried,
            "seconds": [self._spent, self._surveying],
            "scope": self._scope,
            "itinerary": self._itinerary.stored(),
            "prospects": stored_prospects(self._prospects.values()),
            "seen": self._ring_families,
            "records": self._records,
            "survivors": [survivor.stored() for survivor in self._survivors],
        }

    def _restore_families(self, state: State) -> None:
        """With other bounds, the groups are visited anew, but the families stay known."""
        if state["scope"] == self._scope:
            self._itinerary.restore(state["itinerary"])
            self._spent, self._surveying = state["seconds"]
        for prospect in restored_prospects(self._alphabet, state["prospects"]):
            self._prospects[prospect.family] = prospect
            self._agenda.recall(prospect)
        for prospect in self._prospects.values():
            self._agenda.add_prospect(prospect)

    def restore(self, run: Run, state: State, version: int) -> None:
        """The stored records are reported again, as far as they beat this table."""
        self._units, self.tried = state["units"], state["tried"]
        self._ring_families = state["seen"]
        if version > 3:
            self._restore_families(state)
        for stored in state["records"]:
            survivor = Survivor.restored(self._field, run, stored, version)
            self._records.append(survivor.stored())
            if self._goal(survivor.blueprint.cell) and survivor.prove(run):
                self._take_in(survivor)
        for stored in state["survivors"]:
            self._admit(Survivor.restored(self._field, run, stored, version))
