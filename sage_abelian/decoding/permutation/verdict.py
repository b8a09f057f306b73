"""Whether a group moves every set of s positions into the check positions.

That is, whether it is an s-PD-set, by Definition 11 of the paper.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from math import comb

import numpy as np

from ... import _limits
from ..._arguments import integer
from ..._kernels import core
from ..._types import IntegerLike
from ..._work.run import Run, Unit
from ...groups.group import orbit_minima
from .symmetries import DecodingGroup

Positions = tuple[int, ...]
NO_BUDGET = 2**63
_TRIAL_BUDGET = 10**9  # about a second
_MOST_IN_ORBIT = 2**21


class TooManyPatterns(RuntimeError):
    """There are more error patterns than can be gone through."""

    def __init__(self, length: int, errors: int, task: str) -> None:
        super().__init__(
            f"{task} means going through the C({length}, {errors}) sets of {errors} positions, "
            "which is past the limit; ask for fewer errors"
        )


def error_count(errors: IntegerLike, length: int) -> int:
    """A user's ``errors``, checked."""
    count = integer(errors, "errors", 0)
    if count > length:
        raise ValueError(f"errors must be at most the length {length}, not {count}")
    return count


def moved_bits(elements: np.ndarray, checks: np.ndarray) -> np.ndarray:
    """Bit g of row x says that element g sends x to a check position."""
    bits = np.zeros((len(checks), -(-len(elements) // 64) * 64), bool)
    bits[:, : len(elements)] = checks[elements].T
    return np.packbits(bits, axis=1, bitorder="little").view("<u8")


def padded(positions: Iterable[int], size: int) -> Positions:
    """A set that cannot be moved, filled up to ``size`` positions, which cannot be either."""
    chosen = set(map(int, positions))
    spare = [x for x in range(size) if x not in chosen]
    return tuple(sorted([*chosen, *spare[: size - len(chosen)]]))


class Mover:
    """A group and a set of check positions.

    ``elements`` are the whole group or, for a large one, a sample. A set that the sample cannot
    move is then followed through its orbit, which refutes the group or adds the missing element.
    """

    def __init__(self, symmetries: DecodingGroup, checks: np.ndarray, run: Run) -> None:
        self.symmetries, self.checks, self.run = symmetries, checks, run
        self.length, self.redundancy = len(checks), int(np.count_nonzero(checks))
        self._added: list[np.ndarray] = []

    @property
    def elements(self) -> np.ndarray:
        listed = self.symmetries.elements[0]
        return np.vstack([listed, *self._added]) if self._added else listed

    def passes_by_counting(self, errors: int) -> bool:
        """A position's chance to land in the information set is that set's share of its orbit."""
        orbits = self.symmetries.orbits
        inside, sizes = np.bincount(orbits, ~self.checks), np.bincount(orbits)
        return bool((errors * inside[orbits] < sizes[orbits]).all())

    def passes_by_a_lemma(self, errors: int) -> bool:
        """Subclasses know sufficient conditions for their codes."""
        return False

    def least_pd_set(self, errors: int) -> tuple[np.ndarray, str] | None:
        """A PD-set that none is smaller than, if a theorem gives one, and that theorem."""
        return None

    def large_pd_set(self, errors: int) -> tuple[np.ndarray, str] | None:
        """Likewise any PD-set, for when a search would be past the limit."""
        return None

    def _starts(self, errors: int) -> Iterator[tuple[list[int], np.ndarray]]:
        """First positions, each with a pool for the rest, that cover all sets up to the group.

        A set can be made to hold the least point of the first orbit that it meets, and then, with
        that point fixed, the least point of the first orbit of the stabiliser that it meets.
        """
        points = np.arange(self.length)
        orbits = self.symmetries.orbits
        for first in np.unique(orbits).tolist():
            later = (orbits >= first) & (points != first)
            if errors <= 2:
                yield [first], points[later]
                continue
            suborbits = orbit_minima(self.symmetries.stabiliser(first), self.length)
            for second in np.unique(suborbits[later]).tolist():
                yield [first, second], points[later & (suborbits >= second) & (points != second)]

    def _missed(self, errors: int) -> Positions | None:
        """A set that ``elements`` cannot move, among those of :meth:`_starts`."""
        elements = self.elements
        search = partial(core.unmoved, moved_bits(elements, self.checks), len(elements))
        starts = list(self._starts(errors))
        sizes = [comb(len(pool), errors - len(fixed)) for fixed, pool in starts]
        # Pruning often settles far more sets than could be listed, so it gets a short trial.
        budget = NO_BUDGET if sum(sizes) <= _limits.ERROR_PATTERNS else _TRIAL_BUDGET
        missed: list[list[int]] = []
        done = spent = 0

        def accept(size: int, result: tuple[list[list[int]], int]) -> bool:
            nonlocal done, spent
            missed.extend(result[0])
            done, spent = done + size, spent + result[1]
            if not missed and spent > budget:
                raise TooManyPatterns(self.length, errors, "the verdict")
            return bool(missed)

        units: list[tuple[int, Unit]] = [
            (size, partial(search, fixed, pool, errors - len(fixed), 1, budget))
            for size, (fixed, pool) in zip(sizes, starts)
        ]
        with self.run.showing(lambda: (f"moving {errors} errors", done / max(1, sum(sizes)))):
            self.run.perform(units, accept, 1e-9 * min(sum(sizes), 10**12), in_order=True)
        return padded(missed[0], errors) if missed else None

    def unmovable(self, errors: int) -> Positions | None:
        """A set of ``errors`` positions that the group cannot move, if there is one."""
        if errors > self.redundancy:
            return tuple(range(errors))
        if not errors or self.passes_by_counting(errors) or self.passes_by_a_lemma(errors):
            return None
        while (positions := self._missed(errors)) is not None:
            if self.symmetries.elements[1] or not self.add_element_for(positions):
                return positions
        return None

    def add_element_for(self, positions: Positions) -> bool:
        """Add an element that moves these positions, if the group has one."""
        generators = self.symmetries.generators
        maps, checks = [g.tolist() for g in generators], self.checks.tolist()
        came_from: dict[Positions, tuple[Positions, int] | None] = {positions: None}
        queue = [positions]
        for current in queue:
            if all(checks[x] for x in current):
                element = np.arange(self.length, dtype=np.uint16)
                while (arrow := came_from[current]) is not None:
                    current, element = arrow[0], element[generators[arrow[1]]]
                self._added.append(element)
                return True
            for number, images in enumerate(maps):
                image = tuple(sorted(images[x] for x in current))
                if image not in came_from:
                    came_from[image] = (current, number)
                    queue.append(image)
            if len(queue) > _MOST_IN_ORBIT:
                raise TooManyPatterns(self.length, len(positions), "the verdict for this group")
            self.run.tick()
        return False
