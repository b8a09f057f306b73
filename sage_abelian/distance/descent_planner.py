"""Choosing a tower for a descent, and estimating what the descent costs.

The cost is the number of light words on each floor, times what it costs to lift them. Counting as
for random codes ranks the towers. But sparse checks fill the quotients with light words, so the
best towers are also tried at lower weights, and their counts are carried on from there.
"""

from __future__ import annotations

import math
import time
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from . import costs
from .tower_search import Quotient
from .trusted import proofs
from .trusted.proofs import Descent, Fibres, Lifting, Proof
from .trusted.towers import GROUP_ENTRIES, Floor, Maps, floors_of, kernel_of
from .trusted.units import WHOLE_DESCENT

LONGEST = 4096  # positions
GREATEST_TARGET = 255
_WORD_SECONDS = 3e-8  # to pass a word on to the next floor; over other fields than GF(2), times 8
_COLOUR_SECONDS = 4e-9  # for each nonzero of a ground word, to compare it with its first images
_TOWERS_OF_A_CODE = 6
_TOWERS = 12
_RANKED_WITHIN = 6  # targets that differ by no more share one list of towers
_TRIAL_SHARE = 0.015  # of a tower's estimate, for its trials
_ALL_TRIALS_SHARE = 0.06  # of the best estimate
_LEAST_TRIAL_SECONDS, _MOST_TRIAL_SECONDS = 1e-3, 2.0
_GREATEST_GROWTH = 3.0  # of the words that no random code would have, from one weight to the next


class Link(NamedTuple):
    """A floor, with its fibres and their quotient unless it is the ground."""

    code: Quotient
    fibres: Fibres | None = None
    below: Quotient | None = None


Chain = tuple[float, tuple[Link, ...]]  # estimated seconds, and the links from the ground up


@lru_cache(maxsize=2**12)
def _liftings(
    alphabet: Alphabet, length: int, fibres: int, size: int, checks: int, turning: bool, target: int
) -> tuple[tuple[Lifting, ...], np.ndarray]:
    shape = {"q": alphabet.q, "planes": alphabet.planes, "length": length, "fibres": fibres}
    shape |= {"size": size, "checks": checks, "ground": size == 1, "turning": turning}
    liftings = tuple(Lifting(*each) for each in core.cheapest_liftings(shape, target))
    return liftings, np.array([lifting.seconds for lifting in liftings])


def _plans(link: Link, target: int) -> tuple[tuple[Lifting, ...], np.ndarray]:
    """The liftings onto a floor, and their seconds, by the weight of the word below."""
    code, fibres, below = link
    checks = code.length - code.dimension
    if fibres is None or below is None:
        return _liftings(code.alphabet, code.length, code.length, 1, checks, False, target)
    checks -= below.length - below.dimension
    size = int(np.bincount(fibres.numbers).max())
    return _liftings(code.alphabet, code.length, below.length, size, checks, True, target)


@lru_cache(maxsize=2**12)
def _random_words(q: int, n: int, k: int, is_even: bool, target: int) -> np.ndarray:
    """How many words of each weight a random code has, up to scalars."""
    weights = range(min(n, target) + 1)
    logarithms = (costs.log_sums(n, w, q - 1) - (n - k) * math.log(q) for w in weights)
    words = np.array(list(map(costs.capped, logarithms))) / (q - 1)
    if is_even:
        words[::2], words[1::2] = 2 * words[::2], 0
    return words


def _random_orbits(code: Quotient, order: float, target: int) -> np.ndarray:
    words = _random_words(code.alphabet.q, code.length, code.dimension, code.is_even, target)
    return np.concatenate([[1.0], words[1:] / order])


def _passing_seconds(link: Link, orbits: np.ndarray, order: float) -> np.ndarray:
    """What it costs to pass on the words of each weight. On the ground, all images are met."""
    seconds = _WORD_SECONDS * orbits * (1 if link.code.alphabet.q == 2 else 8)
    if link.fibres is None:
        return order * seconds * (1 + _COLOUR_SECONDS / _WORD_SECONDS * np.arange(len(orbits)))
    return seconds


class Tower:
    """Its ``links`` go from the ground up."""

    def __init__(self, basis: Basis, links: tuple[Link, ...]) -> None:
        self._basis, self.links = basis, links
        self.cuts = tuple(link.fibres for link in links[:0:-1] if link.fibres is not None)
        self._counts: list[np.ndarray] = []  # of the last trial that ended
        self.tried_to, self.trial_seconds = -1, 0.0
        self._slowdown = 1.0  # above 1 if a trial ran out of time
        self._priced: dict[int, Descent] = {}

    @cached_property
    def _orders(self) -> list[float]:
        """Of the maps that act on all floors, as they act on each."""
        orders = [float(self.links[0].code.order)]
        for code, fibres, _ in self.links[1:]:
            assert fibres is not None
            orders.append(min(code.order, orders[-1] * np.bincount(fibres.numbers).max()))
        return orders

    def _orbits(self, floor: int, target: int) -> np.ndarray:
        code = self.links[floor].code
        orbits = _random_orbits(code, self._orders[floor], target)
        if not self._counts:
            return orbits
        met = self._counts[floor][: len(orbits)]
        unexpected = np.cumsum(np.maximum(met - 1.5 * orbits[: len(met)], 0))
        orbits[: len(met)] = met
        step, span = 1 + code.is_even, min(4, len(met) - 1)
        growth = min(
            (unexpected[-1] / unexpected[-1 - span].clip(1)) ** (1 / max(span, 1)), _GREATEST_GROWTH
        )
        for weight in range(len(met), len(orbits)):
            if weight % step == 0 and growth > 1:
                beyond = weight - (len(met) - 1) // step * step
                orbits[weight] += unexpected[-1] * growth**beyond * (1 - growth**-step)
        return np.minimum(orbits, costs.capped(code.dimension * math.log(code.alphabet.q)))

    def priced(self, target: int) -> Descent:
        """Each word that is lifted is charged its own lifting, and its share of the work above."""
        if target not in self._priced:
            floors = range(len(self.links))
            orbits = [np.ones(1), *(self._orbits(floor, target) for floor in floors)]
            plans = [_plans(link, target) for link in self.links]
            charges, above = [], 0.0
            for floor in reversed(floors):
                passing = _passing_seconds(
                    self.links[floor], orbits[floor + 1], self._orders[floor]
                )
                own = np.minimum(plans[floor][1], costs.LONGEST_RUN**2) * self._slowdown
                total = float(own @ orbits[floor])
                above += float(passing.sum())
                charges.append(tuple((own * (1 + above / total)).tolist()))
                above += total
            liftings = tuple(each for each, _ in plans)
            self._priced[target] = Descent((), self.cuts, liftings, tuple(charges[::-1]))
        return self._priced[target]

    def seconds(self, target: int) -> float:
        return self.priced(target).seconds

    @cached_property
    def _floors(self) -> list[Floor]:
        return floors_of(self._basis, self.links[-1].code.maps, self.cuts)

    def next_trial(self, target: int) -> int | None:
        """The weight of a further trial, if one costs little beside the descent."""
        allowed = np.clip(
            _TRIAL_SHARE * self.seconds(target), _LEAST_TRIAL_SECONDS, _MOST_TRIAL_SECONDS
        )
        if self._slowdown > 1 and self.trial_seconds > allowed:
            return None
        chosen = None
        for weight in range(max(self.tried_to + 2, 2), target - 1, 2):
            if self.seconds(weight) > (allowed if self._counts else _LEAST_TRIAL_SECONDS / 4):
                break
            chosen = weight
            if weight >= (self.tried_to + 4 if self._counts else target // 2):
                break
        return chosen

    def try_at(self, weight: int) -> None:
        """Count the words of each floor up to a weight, unless that takes far too long."""
        start, descent = time.monotonic(), self.priced(weight)
        kernel = kernel_of(self._basis, self._floors, None, descent, weight)
        allowed = 5 * descent.seconds + 2 * _LEAST_TRIAL_SECONDS
        try:
            climb = partial(kernel.climb, [WHOLE_DESCENT[:2]], allowed, 0, 0)
            ended, outcome = core.within_budget(4 * allowed, climb)
        except MemoryError:
            ended = False
        if ended and not outcome[3]:
            self._counts = [np.array(counts, float) for counts in outcome[4]]
            self.tried_to, self._slowdown = weight, 1.0
        else:
            self._slowdown *= 2 * allowed / descent.seconds
        self.trial_seconds += time.monotonic() - start
        self._priced = {}


class DescentPlanner:
    """The descents for one code. It stays valid if it is stopped."""

    def __init__(self, basis: Basis, symmetry: Symmetry) -> None:
        self._basis, self._symmetry = basis, symmetry
        self._towers: dict[tuple[int, ...], Tower] = {}
        self._ranked: dict[int, list[Tower]] = {}
        self._proofs: dict[int, tuple[Descent, Proof]] = {}

    @staticmethod
    def serves(symmetry: Symmetry, target: int) -> bool:
        return bool(symmetry.maps) and symmetry.length <= LONGEST and target <= GREATEST_TARGET

    @cached_property
    def _listed(self) -> tuple[Symmetry, Quotient]:
        group, *maps = self._symmetry.listing(GROUP_ENTRIES // self._basis.length)
        return group, Quotient(self._basis.alphabet, self._basis.generator(), Maps(*maps))

    def _chains(self, code: Quotient, target: int, known: dict[int, list[Chain]]) -> list[Chain]:
        """The cheapest few towers with this code at the top, as if all codes were random."""
        if id(code) not in known:
            ground = Link(code)
            passing = _passing_seconds(ground, _random_orbits(code, code.order, target), code.order)
            chains: list[Chain] = [(float(_plans(ground, target)[1][0] + passing.sum()), (ground,))]
            for fibres, below in code.ways_down:
                link, orbits = Link(code, fibres, below), _random_orbits(below, below.order, target)
                each = np.minimum(_plans(link, target)[1], costs.LONGEST_RUN**2) + _WORD_SECONDS
                lifting = float(each @ orbits)
                lower = self._chains(below, target, known)
                chains += [(seconds + lifting, (*links, link)) for seconds, links in lower]
            known[id(code)] = _varied(chains, code is self._listed[1])
        return known[id(code)]

    def _ranked_near(self, target: int) -> list[Tower] | None:
        near = [other for other in self._ranked if abs(other - target) <= _RANKED_WITHIN]
        return self._ranked[min(near, key=lambda other: abs(other - target))] if near else None

    def towers(self, target: int) -> list[Tower]:
        if (ranked := self._ranked_near(target)) is not None:
            return ranked
        towers = []
        for _, links in self._chains(self._listed[1], target, {}):
            key = tuple(id(link.code) for link in links)
            if len(links) > 1:
                towers.append(self._towers.setdefault(key, Tower(self._basis, links)))
        self._ranked[target] = towers
        return towers

    def try_towers(self, target: int, rival: float) -> None:
        """Make trials of whichever tower looks best, while it may beat ``rival`` seconds."""
        towers = self.towers(target)
        while towers:
            best = min(towers, key=lambda tower: tower.seconds(target))
            spent = sum(tower.trial_seconds for tower in towers)
            if best.seconds(target) > min(rival, costs.LONGEST_RUN):
                return
            tried = [tower for tower in towers if tower.tried_to > 0]
            if tried and spent > _ALL_TRIALS_SHARE * min(tower.seconds(target) for tower in tried):
                best = min(tried, key=lambda tower: tower.seconds(target))
            if (weight := best.next_trial(target)) is None:
                return
            best.try_at(weight)

    def proof(self, target: int) -> Proof | None:
        """The best descent by what is known so far. Towers that were tried go before the others."""
        towers = self._ranked_near(target) or []
        furthest = max((tower.tried_to for tower in towers), default=0)
        candidates = [tower for tower in towers if tower.tried_to >= furthest - 4 or furthest < 0]
        if not candidates:
            return None
        best = min(candidates, key=lambda tower: tower.seconds(target))
        descent = best.priced(target)
        if target not in self._proofs or self._proofs[target][0] is not descent:
            whole = descent._replace(maps=tuple(self._listed[0].maps))
            self._proofs[target] = descent, proofs.descent(whole, target)
        return self._proofs[target][1]


def _varied(chains: list[Chain], is_top: bool) -> list[Chain]:
    """The cheapest chains, with only one for each choice of the two highest quotients."""
    best: dict[tuple[int, ...], Chain] = {}
    for seconds, links in sorted(chains, key=lambda chain: chain[0]):
        best.setdefault(tuple(id(link.code) for link in links[-3:]), (seconds, links))
    return list(best.values())[: _TOWERS if is_top else _TOWERS_OF_A_CODE]
