"""Finding a small PD-set, and proving it complete."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import cycle, islice
from math import comb

import numpy as np

from ..._kernels import core
from ..._work.run import Unit
from ...groups.group import Group
from ...groups.permutations import closure
from .verdict import NO_BUDGET, Mover, Positions, TooManyPatterns, moved_bits, padded

MOST_PATTERNS = 2 * 10**10
_MOST_CANDIDATES = 4096
_MOST_INCIDENCES = 2 * 10**7  # pairs of a pattern and an element that moves it
_MOST_BITS = 2**30  # such pairs, moved or not
_MOST_EFFORT = 2 * 10**8
_PATIENT_ORDERS = range(3, 8)
_PATIENT_TURNS = 12
_PATIENT_EFFORT = 1
_LARGEST_SUBGROUP = 16


def lower_bound(length: int, redundancy: int, errors: int) -> int:
    """The Gordon–Schönheim bound on the size of a PD-set."""
    bound = 1
    for i in reversed(range(errors)):
        bound = -(-bound * (length - i) // (redundancy - i))
    return bound


def _all_patterns(length: int, errors: int) -> np.ndarray:
    patterns = np.arange(length - errors + 1)[:, None]
    for column in range(1, errors):
        counts = length - errors + column - patterns[:, -1]
        patterns = np.repeat(patterns, counts, axis=0)
        steps = np.arange(len(patterns)) - np.repeat(np.cumsum(counts) - counts, counts)
        patterns = np.column_stack([patterns, patterns[:, -1] + 1 + steps])
    return patterns


def _incidence(moved: np.ndarray, patterns: np.ndarray) -> np.ndarray:
    return reduce(np.bitwise_and, (moved[column] for column in patterns.T))


class CoverSearch:
    """The search for one number of errors, which the group is known to move.

    Effort is counted in steps and not in time, so the result depends on the seed alone.
    """

    def __init__(
        self, mover: Mover, errors: int, seed: int, effort: float = 1, *, patient: bool = False
    ) -> None:
        self._patient = patient
        self._mover, self._errors, self._effort = mover, errors, effort
        self._random = np.random.default_rng(seed)
        self._patterns = comb(mover.length, errors)
        self._floor = lower_bound(mover.length, mover.redundancy, errors)

    def _distinct(self, elements: np.ndarray) -> np.ndarray:
        """The first of each lot of elements that move the same positions."""
        sources = np.packbits(self._mover.checks[elements], axis=1)
        first = {row.tobytes(): g for g, row in reversed(list(enumerate(sources)))}
        return elements[sorted(first.values())]

    def _search(
        self, incidence: np.ndarray, effort: float, start: int = 0, floor: int = 1
    ) -> list[int]:
        """Columns that cover the rows, starting from the first ``start`` of them."""
        steps = min(effort * self._effort * _MOST_EFFORT, 1000 * 64 * incidence.size)
        seed = int(self._random.integers(2**63))
        return sorted(core.small_cover(incidence, np.arange(start), floor, int(steps), seed))

    def _subgroups(self) -> list[np.ndarray]:
        """Small cyclic subgroups, one for each order and number of fixed points met."""
        elements, n = self._mover.elements, self._mover.length
        found = {}
        for g in self._random.integers(len(elements), size=200):
            powers = closure([elements[g]], 4 * _LARGEST_SUBGROUP)
            for size in range(2, _LARGEST_SUBGROUP + 1):
                if powers is not None and len(powers) % size == 0:
                    subgroup = powers[:: len(powers) // size]
                    found[size, int((subgroup == np.arange(n)).sum())] = subgroup
        return list(found.values())[:12]

    def _symmetric_cover(
        self,
        candidates: np.ndarray,
        patterns: np.ndarray,
        subgroup: np.ndarray,
        effort: float = 0.15,
    ) -> np.ndarray:
        """A union of cosets that moves all patterns. One pattern of each orbit is enough."""
        checks, weights = self._mover.checks, self._mover.length ** np.arange(self._errors)
        keys = [np.sort(h[patterns], axis=1) @ weights for h in subgroup]
        leaders = patterns[keys[0] == np.min(keys, axis=0)]
        sources = np.packbits(checks[candidates[:, subgroup]], axis=2)
        cosets = candidates[
            list({min(map(bytes, rows)): g for g, rows in enumerate(sources)}.values())
        ]
        moved = moved_bits(cosets, checks)
        incidence = reduce(np.bitwise_or, (_incidence(moved, h[leaders]) for h in subgroup))
        chosen = cosets[self._search(incidence, effort)]
        return self._distinct(chosen[:, subgroup].reshape(-1, len(checks)))

    def _cover_all(self, candidates: np.ndarray, patterns: np.ndarray) -> np.ndarray:
        """The local search does best from a cover that has some symmetry, and is then set free."""
        covers = [self._cover(candidates, patterns, 1)]
        if (
            self._effort < 1
            or len(covers[0]) <= self._floor
            or self._mover.length**self._errors >= 2**63
        ):
            return covers[0]
        candidates = self._distinct(np.vstack([covers[0], candidates]))
        starts = [self._symmetric_cover(candidates, patterns, h) for h in self._subgroups()]
        for start in sorted(starts, key=len)[:3]:
            pool = self._distinct(np.vstack([start, candidates]))
            incidence = _incidence(moved_bits(pool, self._mover.checks), patterns)
            covers.append(pool[self._search(incidence, 0.7, len(start), self._floor)])
        return min(covers, key=len)

    def _improved(self, cover: np.ndarray, patterns: np.ndarray) -> np.ndarray:
        """A patient search gives the small subgroups more time, and other candidates."""
        elements = self._distinct(self._mover.elements)
        subgroups = [h for h in self._subgroups() if len(h) in _PATIENT_ORDERS]
        for subgroup in islice(cycle(subgroups), _PATIENT_TURNS):
            if len(cover) <= self._floor or self._mover.length**self._errors >= 2**63:
                break
            candidates = self._random.permutation(elements)[: 2 * _MOST_CANDIDATES]
            pool = np.vstack([cover, candidates])
            found = self._symmetric_cover(pool, patterns, subgroup, _PATIENT_EFFORT)
            cover = min(cover, self._cover(found, patterns, 0.1), key=len)
        return cover

    def _cover(self, candidates: np.ndarray, patterns: np.ndarray, effort: float) -> np.ndarray:
        """A few elements that move the patterns: candidates, and others where none of them does."""
        mover = self._mover
        incidence = _incidence(moved_bits(candidates, mover.checks), patterns)
        missed = patterns[~incidence.any(axis=1)]
        if len(missed):
            extra = []
            while len(missed):
                serving = mover.checks[mover.elements[:, missed[0]]].all(axis=1)
                if not serving.any():
                    if not mover.add_element_for(padded(missed[0], self._errors)):
                        raise AssertionError("the group cannot move a set, against its verdict")
                    continue
                extra.append(mover.elements[serving.argmax()])
                missed = missed[~mover.checks[extra[-1][missed]].all(axis=1)]
            return self._cover(np.vstack([candidates, *extra]), patterns, effort)
        floor = self._floor if len(patterns) == self._patterns else 1
        return candidates[self._search(incidence, effort, floor=floor)]

    def _missed(
        self, chosen: np.ndarray, firsts: list[int], wanted: int
    ) -> dict[int, list[Positions]]:
        """Some of the sets that ``chosen`` cannot move, by their first positions."""
        n, errors, run = self._mover.length, self._errors, self._mover.run
        search = partial(core.unmoved, moved_bits(chosen, self._mover.checks), len(chosen))
        missed: dict[int, list[Positions]] = {}
        seen = 0

        def units() -> Iterator[tuple[int, Unit]]:
            for x in firsts:
                yield x, partial(search, [x], np.arange(x + 1, n), errors - 1, wanted, NO_BUDGET)

        def accept(first: int, result: tuple[list[list[int]], int]) -> None:
            nonlocal seen
            seen += 1
            if result[0]:
                missed[first] = [padded(positions, errors) for positions in result[0]]

        run.show(lambda: (f"checking {len(chosen)} permutations", seen / len(firsts)))
        run.perform(units(), accept, 1e-9 * min(self._patterns, MOST_PATTERNS))
        return dict(sorted(missed.items()))

    def _by_covering(self) -> np.ndarray:
        n, errors = self._mover.length, self._errors
        candidates = self._random.permutation(self._distinct(self._mover.elements))[
            :_MOST_CANDIDATES
        ]
        share = comb(self._mover.redundancy, errors) / self._patterns
        room = int(
            min(
                _MOST_INCIDENCES / max(1, share * len(candidates)),
                _MOST_BITS / len(candidates),
                2**21,
            )
        )
        if self._patterns <= room:
            chosen = self._cover_all(candidates, _all_patterns(n, errors))
            if self._patient:
                chosen = self._improved(self._distinct(chosen), _all_patterns(n, errors))
        else:
            sample = self._random.integers(0, n, (room, errors))
            chosen = self._cover(candidates, sample, 0.1)
        # The proof. Adding elements keeps every first position that has passed.
        firsts = list(range(n))
        while missed := self._missed(chosen, firsts, max(1, room // len(firsts))):
            firsts = list(missed)
            patterns = np.array([positions for found in missed.values() for positions in found])
            chosen = np.vstack([chosen, self._cover(candidates, patterns, 0.1)])
        return chosen

    def _lightest_translation(self, group: Group) -> Callable[[np.ndarray], np.ndarray]:
        """Gives a new translation that leaves the least of some weights in the information set."""
        spectrum = np.fft.fftn(~self._mover.checks.reshape(group.orders))
        ties = 1e-6 * self._random.permutation(group.size) / group.size

        def choose(weights: np.ndarray) -> np.ndarray:
            product = spectrum * np.fft.fftn(weights.reshape(group.orders)).conj()
            shift = (np.fft.ifftn(product).real.ravel() + ties).argmin()
            ties[shift] = np.inf
            return group.translation(group.exponents(np.asarray(shift))).astype(np.uint16)

        return choose

    def _lightest_element(self) -> Callable[[np.ndarray], np.ndarray]:
        """Likewise among the listed elements."""
        elements = self._random.permutation(self._mover.elements)[:_MOST_CANDIDATES]
        left = (~self._mover.checks[elements]).astype(np.float32)
        return lambda weights: elements[(left @ weights.astype(np.float32)).argmin()]

    def _by_counting(self, most: float) -> np.ndarray | None:
        """Up to ``most`` elements, of which any ``errors`` positions spoil fewer than all.

        That is a proof in itself. Each step takes the element that leaves the least loaded
        positions in the information set.
        """
        group = self._mover.symmetries.translations
        choose = self._lightest_translation(group) if group else self._lightest_element()
        load = np.zeros(self._mover.length, int)
        chosen: list[np.ndarray] = []
        while np.sort(load)[-self._errors :].sum() >= len(chosen):
            if len(chosen) >= most:
                return None
            self._mover.run.tick()
            chosen.append(choose(4.0 ** (load - load.max())))
            load += ~self._mover.checks[chosen[-1]]
        return self._distinct(np.array(chosen)) if group is None else np.array(chosen)

    def find(self) -> tuple[np.ndarray, str]:
        """The permutations, one in each row, and what proves them complete."""
        mover, errors = self._mover, self._errors
        if not errors or mover.redundancy == mover.length:
            return np.arange(mover.length, dtype=np.uint16)[None], "the definition"
        if (least := mover.least_pd_set(errors)) is not None:
            return least
        coverable = self._patterns <= MOST_PATTERNS
        found = []
        if mover.passes_by_counting(errors) and (mover.symmetries.translations or not coverable):
            counted = self._by_counting(20 * self._floor if coverable else mover.length)
            if counted is not None:
                found.append((counted, f"counting: any {errors} positions spoil only some maps"))
        if coverable and not (found and len(found[0][0]) == self._floor):
            found.append((self._by_covering(), f"a check of all sets of {errors} positions"))
        if not found and (large := mover.large_pd_set(errors)) is not None:
            found.append(large)
        if not found:
            raise TooManyPatterns(mover.length, errors, "proving a PD-set")
        return min(found, key=lambda pair: len(pair[0]))
