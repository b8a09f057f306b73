"""A *visit* to a group: which families of its next few actions could beat a table?

An action gets a frame only if a first estimate of its odds is good for some cell. Its best families
then draw a few codes, and only those with a near miss are reported. This needs no Sage.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...fields.alphabet import Alphabet
from ...groups.small import SmallGroup
from . import odds
from .actions import Action
from .families import SAMPLED_TYPES, Draws, Family, log_members, outer_kind, short_orbits
from .frames import Frame, Kind, frame_of
from .induced import sampled_actions, twisted_groups
from .prospects import Prospect
from .reach import LARGEST_EXPONENT, Cells, cells_in_reach
from .tails import LONGEST_TAIL, endings, layers

_LEAST_HOPE = 4  # a family must be expected to hold at least exp(-4) records
_ACTIONS_OF_A_VISIT = 10
_FAMILIES_OF_AN_ACTION = 5  # that draw their first codes, for each kind of code
_FAMILIES_OF_A_FRUITFUL_ACTION = 20  # the same, after the action has given a record
_FRUITFUL_FIND_SECONDS = 100.0  # the most that those families may be expected to need for a find
_FIRST_SECONDS = 1.5e-3  # for those codes
_SPARED_DIMENSIONS = 2  # a good type is taken to fix so many fewer dimensions than its share
_SETUP_SECONDS = 0.01  # roughly, for a family
_TRY_SECONDS = 2e-5  # roughly, for one of its codes


class Goals(NamedTuple):
    """Entry (n, k) of ``distances`` would be a record, unless it is 0."""

    distances: np.ndarray
    proof_seconds: float  # the most that a find's proof may be expected to take
    find_seconds: float  # the most that a family may be expected to need for a find


class Visit(NamedTuple):
    """Each prospect comes with its first draws, which it has not yet learned."""

    prospects: list[tuple[Prospect, Draws]]
    families: int  # that drew codes
    tried: int
    is_last: bool


def _guessed_dimensions(action: Action, cores: np.ndarray) -> np.ndarray:
    """Low estimates of the dimensions that each fixer fixes in some cores, which need no frame.

    A normal subgroup whose order is prime to q need not fix anything.
    """
    structure = action.structure
    fixed = np.zeros((len(cores), len(structure.fixers)))
    for column, fixer in zip(fixed.T, structure.fixers):
        share = cores * (fixer.cycles + fixer.points) / action.length - _SPARED_DIMENSIONS
        if fixer.monomial is None:
            column[:] = cores
        elif fixer.prime == action.alphabet.p:
            column[:] = np.maximum(share, cores / fixer.prime)
        elif fixer.normaliser * fixer.prime < structure.order:
            column[:] = np.maximum(share, 0)
    return fixed.round().astype(int)


def _good_dimensions(
    action: Action, kind: Kind, frame: Frame, cells: Cells, random: np.random.Generator
) -> np.ndarray:
    """For each cell, the true dimensions that the fixers fix in the best of some random types."""
    cores, which = np.unique(cells.core_dimensions, return_inverse=True)
    types = frame.random_types(np.repeat(cores, SAMPLED_TYPES), random)
    shape = len(cores), SAMPLED_TYPES, len(action.structure.fixers)
    samples = frame.fixed_dimensions(types).reshape(shape)[which]
    best = short_orbits(action, kind, cells.goals[:, None], samples).argmin(axis=1)
    return np.asarray(samples[np.arange(len(best)), best])


class _Surveyor:
    """The work on one action. Each frame is made when it is first needed."""

    def __init__(self, action: Action, goals: Goals, random: np.random.Generator) -> None:
        self._action, self._goals, self._random = action, goals, random
        self._frames: dict[tuple[Kind, int], Frame] = {}

    def _frame(self, kind: Kind, slot: int = 0) -> Frame:
        if (kind, slot) not in self._frames:
            self._frames[kind, slot] = frame_of(self._action, kind, self._random, slot)
        return self._frames[kind, slot]

    def _seconds(self, kind: Kind, cells: Cells, fixed: np.ndarray) -> np.ndarray:
        """Rough times to a find in each cell, where the fixers fix these dimensions."""
        action = self._action
        q, order = action.alphabet.q, action.structure.order
        short = short_orbits(action, kind, cells.goals, fixed)
        exponents = short + cells.light / odds.telling_group(
            q, order, action.length, cells.dimensions
        )
        members = log_members(action, kind, cells.core_dimensions)
        tails = np.count_nonzero(cells.layers, axis=1)
        doubt = odds.doubt(short, members, tails, cells.proof_seconds, fixed.shape[1])
        seconds = (
            _SETUP_SECONDS + _TRY_SECONDS * odds.bounded_exps(exponents)
        ) * odds.bounded_exps(doubt)
        is_possible = exponents < np.minimum(members + _LEAST_HOPE, LARGEST_EXPONENT)
        return np.where(is_possible, seconds + cells.proof_seconds, np.inf)

    def _hopeful_cells(self, kind: Kind) -> Cells:
        """The cells that pass the first estimate, and for whose dimensions the action has codes."""
        action = self._action
        cells = cells_in_reach(action.alphabet, action.length, kind, self._goals.distances)
        cells = cells.chosen(cells.proof_seconds < self._goals.proof_seconds)
        if len(cells.goals):
            fixed = _guessed_dimensions(action, cells.core_dimensions)
            cells = cells.chosen(self._seconds(kind, cells, fixed) < self._goals.find_seconds)
        if len(cells.goals):
            cells = cells.chosen(self._frame(kind).has_each(cells.core_dimensions))
        for outer in set(cells.outer_kinds[cells.layers[:, 0] > 0].tolist()):
            has_layers = self._frame(Kind(outer)).has_each(cells.layers).all(axis=1)
            cells = cells.chosen(has_layers | (cells.outer_kinds != outer))
        return cells

    def _prospects(self, kind: Kind, most: int) -> Iterator[Prospect]:
        cells = self._hopeful_cells(kind)
        if not len(cells.goals):
            return
        fixed = _good_dimensions(self._action, kind, self._frame(kind), cells, self._random)
        seconds = self._seconds(kind, cells, fixed)
        for row in np.argsort(seconds)[:most].tolist():
            if seconds[row] < self._goals.find_seconds:
                ending = endings(self._action.alphabet)[cells.endings[row]]
                family = Family(self._action, kind, int(cells.dimensions[row]), ending)
                yield Prospect(family, int(cells.goals[row]), tuple(fixed[row].tolist()))

    def first_draws(self, most: int = _FAMILIES_OF_AN_ACTION) -> Iterator[tuple[Prospect, Draws]]:
        """The best families of the action, at ``most`` so many of a kind, each with a few codes."""
        q = self._action.alphabet.q
        for kind in (kind for kind in Kind if kind.exists_over(q)):
            for prospect in self._prospects(kind, most):
                family = prospect.family
                outer, slots = outer_kind(q, family.ending), range(len(layers(family.ending)))
                frames = [self._frame(kind), *(self._frame(outer, 1 + slot) for slot in slots)]
                yield prospect, family.draw_in(frames, prospect.goal, _FIRST_SECONDS, self._random)


def measured_families(action: Action, dimension: int, distance: int) -> list[Prospect]:
    """The families of one dimension, without tails, that an action has."""
    random, found = np.random.default_rng(0), []
    for kind in Kind:
        is_possible = kind is not Kind.SELF_ORTHOGONAL or 2 * dimension <= action.length
        if is_possible and kind.exists_over(action.alphabet.q):
            frame, family = frame_of(action, kind, random), Family(action, kind, dimension)
            if frame.has(dimension):
                goal = family.reachable(distance)
                fixed = frame.fixed_dimensions(family.good_types(frame, goal, random)[0])
                found.append(Prospect(family, goal, tuple(fixed.tolist())))
    return found


def _outcome(drawn: list[tuple[Prospect, Draws]], *, is_last: bool) -> Visit:
    hopeful = [(prospect, draws) for prospect, draws in drawn if not draws.barren]
    return Visit(hopeful, len(drawn), sum(draws.tried for _, draws in drawn), is_last)


def visit(
    alphabet: Alphabet, group: SmallGroup, number: int, goals: Goals, seed: list[int]
) -> Visit:
    """The ``number``-th visit to a group. Visits take its ways to include Frobenius in turn."""
    lengths = tuple(np.flatnonzero(goals.distances.any(axis=1)).tolist())
    if not lengths or (group.name.startswith("SmallGroup") and group.tables.is_metacyclic()):
        return Visit([], 0, 0, True)
    twists = twisted_groups(alphabet, group)
    turn, place = divmod(number, len(twists))
    actions = sampled_actions(twists[place], lengths)
    actions = [action for action in actions if action.length + LONGEST_TAIL >= lengths[0]]
    first, random = turn * _ACTIONS_OF_A_VISIT, np.random.default_rng(seed)
    chosen = actions[first : first + _ACTIONS_OF_A_VISIT]
    drawn = [pair for action in chosen for pair in _Surveyor(action, goals, random).first_draws()]
    is_last = place + 1 == len(twists) and first + _ACTIONS_OF_A_VISIT >= len(actions)
    return _outcome(drawn, is_last=is_last)


def second_look(action: Action, goals: Goals, seed: list[int]) -> Visit:
    """Survey an action again after it has given a record, and take harder families too.

    The record has raised the goals near it, and its action is likelier than most to reach them.
    """
    patient = goals._replace(find_seconds=_FRUITFUL_FIND_SECONDS)
    surveyor = _Surveyor(action, patient, np.random.default_rng(seed))
    return _outcome(list(surveyor.first_draws(_FAMILIES_OF_A_FRUITFUL_ACTION)), is_last=False)
