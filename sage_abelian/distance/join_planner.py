"""Choosing the cheapest proof by joins: which lemma of proofs.py, on which places.

A *lever* is one way to lay out such a proof. Weighing a lever takes eliminations, so it is weighed
only if the best proof so far costs many of them, and if the call has time left for planning.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from enum import Enum
from functools import cached_property, lru_cache, partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._kernels import core
from .._wording import counted
from .._work.clock import Clock
from ..groups.group import Group
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis, Systematic
from . import costs
from .trusted import proofs
from .trusted.batches import Shape
from .trusted.premises import suborbits_of
from .trusted.proofs import Layout, Proof, Ring

_WORTH = 30  # a lever is tried if the best proof so far costs this many of its eliminations
_LEVER_SECONDS = 0.03  # and at least this, since weighing its proofs takes milliseconds
GOOD_SECONDS = 3e-3  # no proof is sought that is cheaper than this
_MOST_MISSING = 20  # bits of rank that a sweep's places may lack
_MOST_RINGS = 64
_MOST_SETS = 64
_PARTS = (2, 3, 4, 6, 8, 12, 16)  # of a block
_REFINED_SECONDS = 0.1  # from here on, neighbouring sizes are tried
_MULTIPLIER_SECONDS = 10.0  # and from here on, multipliers
_LEVER_SHARE = 0.1  # of a timed call; once planning has had it, only the leading lever is weighed,
_LEADING_SHARE = 0.16  # and from here on, none


class Effort(Enum):
    """Which levers are weighed. The leading one is that which has won last."""

    NONE = 0
    LEADING = 1
    FULL = 2


class Plan(NamedTuple):
    seconds: float
    proof: Proof


def least(*plans: Plan) -> Plan:
    return min(plans, key=lambda plan: plan.seconds)


def impossible(target: int) -> Plan:
    return Plan(math.inf, Proof("averaging", target))


def _descend(shape: Shape, target: int, options: Iterable[Proof], patience: int = 2) -> Plan:
    """The cheapest of some proofs on ever more places, whose cost falls and then rises."""
    best, worse = impossible(target), 0
    for proof in options:
        core.check_budget()
        plan = Plan(costs.proof_seconds(shape, proof), proof)
        worse = 0 if plan.seconds < best.seconds else worse + 1
        if worse >= patience or plan.seconds > patience * best.seconds:
            break
        if (best := least(best, plan)).seconds < GOOD_SECONDS:
            break
    return best


def _fewest(shape: Shape, layout: Layout) -> int:
    """The fewest places of a layout that are worth a try."""
    missing = int(_MOST_MISSING / math.log2(shape.alphabet.q))
    full = int(layout.pivots[-1]) + 1
    return (
        full
        if full == shape.dimension
        else int(layout.pivots[max(-len(layout.pivots), -1 - missing)]) + 1
    )


def _ring_sizes(ring: Ring, target: int, fewest: int) -> Iterator[list[int]]:
    """Ascending sizes for sweeps on a ring: each is the last before a cap would rise."""
    if len(ring.starts) > 1:
        parts, cuts = len(ring.starts), np.array(ring.starts)
        for count in range(
            max(1, fewest * parts // ring.block), ring.length // ring.block * parts + 1
        ):
            turns, last = np.divmod(np.arange(parts) + count, parts)
            yield (turns * ring.block + cuts[last] - cuts).tolist()
        return
    sizes = np.arange(0, ring.length + 1, ring.rows)
    ends = np.arange(0, ring.length + 1, ring.block)
    caps = np.interp(sizes, ends, ends * target // ring.length + 1e-9).astype(int)
    last = sizes[np.diff(caps, append=target + 1) > 0]
    yield from ([size] for size in last[last >= min(fewest, ring.length)].tolist())


def _on_ring(shape: Shape, ring: Ring, target: int) -> Plan:
    def best_of(sizes: Iterable[list[int]], patience: int = 2) -> Plan:
        options = (proofs.cycle_lemma(ring, each, target) for each in sizes)
        return _descend(shape, target, options, patience)

    fewest = _fewest(shape, ring.layouts[0])
    patience = 3 if fewest < ring.layouts[0].pivots[-1] else 2
    best = best_of(_ring_sizes(ring, target, fewest), patience)
    if len(ring.starts) > 1 or not best.proof.sweeps:
        return best
    if ring.rows < ring.block:  # whole blocks have leaders
        first = min(fewest + -fewest % ring.block, ring.length)
        return least(best, best_of(([s] for s in range(first, ring.length + 1, ring.block)), 3))
    if _REFINED_SECONDS < best.seconds < costs.LONGEST_RUN:
        size = min(best.proof.sweeps[0].outline.size, ring.length)
        return least(best, best_of([s] for s in range(size, fewest - 1, -ring.rows)[:8]))
    return best


def _transitive(shape: Shape, target: int, order: np.ndarray) -> Plan:
    _, n, k = shape
    # The most places on which some image still has at most `weight` nonzeros.
    sizes = (min(n, ((weight + 1) * n - 1) // target) for weight in range(target * k // n, target))
    options = (proofs.transitive_averaging(order, size, target) for size in chain(sizes, [n]))
    return _descend(shape, target, options, 1)


def _cyclic(shape: Shape, target: int, order: np.ndarray) -> Plan:
    """Any k consecutive positions of a cyclic or constacyclic code are an information set."""
    ring = Ring(shape.length, 1, 1, (0,), (Layout(order, np.arange(shape.dimension)),))
    return _on_ring(shape, ring, target)


def by_flats(shape: Shape, orbits: np.ndarray, target: int) -> Plan:
    """The cheaper of the two searches through flats, which compete with the joins."""
    firsts = int(np.count_nonzero(orbits == np.arange(len(orbits))))
    methods = ("parity flats", "generator flats")
    seconds, method = min((costs.flats_seconds(shape, m, target, firsts), m) for m in methods)
    if seconds == math.inf:
        return impossible(target)
    return Plan(seconds, proofs.flats(orbits, method, target))


@lru_cache(maxsize=4096)
def typical_seconds(shape: Shape, target: int, cyclic: bool) -> float:
    """The cost of a proof for a transitive code, from its shape alone."""
    plan = (_cyclic if cyclic else _transitive)(shape, target, np.arange(shape.length))
    return least(plan, by_flats(shape, np.zeros(shape.length, int), target)).seconds


def _counts(sizes: np.ndarray, sets: int, target: int, total: int | np.ndarray) -> np.ndarray:
    """The places that sets may have in orbits of these sizes, for a share under ``total``."""
    return np.asarray(np.clip((total * sizes - 1) // target, 0, sets * sizes))


def _totals(sizes: np.ndarray, sets: int, target: int, fewest: float) -> list[int]:
    """The totals at which the sets gain places, once they have at least ``fewest``."""
    orbits = np.bincount(sizes)  # how many there are of each size
    distinct = np.flatnonzero(orbits)
    totals = np.arange(1, sets * target + 2)
    places = _counts(distinct, sets, target, totals[:, None]) @ orbits[distinct]
    return list(totals[(np.diff(places, prepend=0) > 0) & (places >= fewest)].tolist())


class _Lever(NamedTuple):
    """``plan`` takes a target and the seconds to beat, and needs about so many eliminations."""

    name: str
    eliminations: int
    plan: Callable[[int, float], Plan]


class JoinPlanner:
    """The joins for one nonzero code. ``wider`` gives a larger group, which is slow to find."""

    def __init__(self, basis: Basis, symmetry: Symmetry, wider: Callable[[], Symmetry]) -> None:
        self._basis, self._symmetry, self._wider = basis, symmetry, wider
        self._shape = Shape(basis.alphabet, basis.length, basis.dimension)
        self.elimination = costs.elimination_seconds(self._shape)
        self._plans: dict[int, Plan] = {}
        self._weighed: set[tuple[int, str]] = set()  # targets with the names of levers
        self._leading: str | None = None
        self._layouts: dict[bytes, Layout] = {}

    def best(self, target: int, clock: Clock, effort: Effort, rival: float) -> Plan:
        """The cheapest joins that there is time to find. Another proof takes ``rival`` seconds."""
        if target not in self._plans:
            self._plans[target] = self._first_plan(target, clock, effort)
        if effort is Effort.NONE:
            return self._plans[target]
        levers = sorted(self._levers(target), key=lambda lever: lever.name != self._leading)
        for number, lever in enumerate(levers if effort is Effort.FULL else levers[:1]):
            seconds = min(self._plans[target].seconds, rival)
            if (target, lever.name) not in self._weighed and self._is_worth(lever, seconds):
                weigh = partial(self._weigh, lever, target, seconds)
                self.attempt(weigh, lever.eliminations, clock, leading=number == 0)
        return self._plans[target]

    def attempt(
        self, work: Callable[[], None], eliminations: int, clock: Clock, *, leading: bool
    ) -> None:
        """Do some planning if there is time for it."""
        seconds = clock.planning_left(_LEADING_SHARE if leading else _LEVER_SHARE)
        if seconds > eliminations * self.elimination / 2:
            clock.attempt(work, seconds)

    def _weigh(self, lever: _Lever, target: int, seconds: float) -> None:
        plan = lever.plan(target, seconds)
        self._weighed.add((target, lever.name))
        if plan.seconds < self._plans[target].seconds:
            self._plans[target] = plan
            self._leading = lever.name

    @cached_property
    def _is_cyclic(self) -> bool:
        rows, *orders = self._symmetry.grid.shape
        return rows == 1 and math.lcm(*orders) == self._shape.length

    def _first_plan(self, target: int, clock: Clock, effort: Effort) -> Plan:
        """Some plan, even with no time for an elimination."""
        if self._is_cyclic:
            return self.by_cycle_lemma(target, 1)
        if self._symmetry.transitive:
            return self.by_averaging(target, 1)
        found: list[Plan] = []
        if effort is not Effort.NONE and self._leading is None:
            self.attempt(lambda: found.append(self.by_averaging(target, 1)), 1, clock, leading=True)
        if found:
            self._weighed.add((target, "1 set"))
            return found[0]
        # On all the positions, a word's share is its whole weight, with any group or none.
        everywhere = proofs.transitive_averaging(self._shuffled, self._shape.length, target)
        return Plan(costs.proof_seconds(self._shape, everywhere), everywhere)

    def _is_worth(self, lever: _Lever, seconds: float) -> bool:
        """Whether to weigh a lever, if the best proof so far takes so many seconds."""
        if lever.name == "multipliers" and not _MULTIPLIER_SECONDS < seconds < costs.LONGEST_RUN:
            return False
        if lever.name in ("1 set", self._leading):
            return seconds > max(2 * lever.eliminations * self.elimination, GOOD_SECONDS)
        return seconds > max(_WORTH * lever.eliminations * self.elimination, _LEVER_SECONDS)

    def _levers(self, target: int) -> Iterator[_Lever]:
        """Those that suit this code's group, the likeliest first."""
        symmetry = self._symmetry
        rows, *orders = symmetry.grid.shape
        if not self._is_cyclic and max(orders) > 1:
            yield _Lever("rings", 1, self._by_rings)
        if np.bincount(symmetry.orbits).max() < 2 * target and not symmetry.transitive:
            for sets in self._numbers_of_sets():
                yield self._averaging_lever(sets)
            for parts in _PARTS:
                if parts <= rows and parts * math.lcm(*orders) <= 3 * target:
                    yield self._parts_lever(parts)
        if not symmetry.transitive:
            yield self._averaging_lever(1)
        yield _Lever("multipliers", 50, lambda target, _: self.by_multipliers(target))

    def _averaging_lever(self, sets: int) -> _Lever:
        name = counted(sets, "set")
        return _Lever(name, sets, lambda target, _: self.by_averaging(target, sets))

    def _parts_lever(self, parts: int) -> _Lever:
        name = counted(parts, "part")
        return _Lever(name, 2 * parts, lambda target, _: self.by_parts(target, parts))

    def _by_rings(self, target: int, seconds: float) -> Plan:
        """The longer the proof, the more rings are compared."""
        rings = min(_MOST_RINGS, seconds / self.elimination / (2 * _WORTH) + 1)
        return self.by_cycle_lemma(target, int(rings))

    def random_form(self) -> Systematic:
        return self._basis.systematic(self._shuffled)

    def _layout(self, start: np.ndarray) -> Layout:
        """The layout that begins with some distinct positions."""
        key = start.tobytes()
        if key not in self._layouts:
            core.check_budget()
            missing = np.bincount(start, minlength=self._shape.length)[self._shuffled] == 0
            order = np.concatenate([start, self._shuffled[missing]])
            information = self._basis.systematic(order).information
            self._layouts[key] = Layout(order, np.sort(np.argsort(order)[information]))
        return self._layouts[key]

    @cached_property
    def _shuffled(self) -> np.ndarray:
        return np.random.default_rng(0).permutation(self._shape.length)

    def _numbers_of_sets(self) -> list[int]:
        alphabet, n, k = self._shape
        windows = (int(bits / math.log2(alphabet.q)) for bits in (0, 6, 12, 20))
        numbers = {2, n // k + 1, *(n // (k + window) for window in windows)}
        return sorted({min(number, _MOST_SETS) for number in numbers if number > 1}, reverse=True)

    def _spread(self, order: np.ndarray, counts: np.ndarray) -> np.ndarray:
        """``counts[x]`` positions from the orbit of each leader x, evenly mixed.

        Each orbit is taken in the given order, and again from its start if need be.
        """
        orbits, sizes = self._symmetry.orbits, np.bincount(self._symmetry.orbits)
        grouped = order[np.argsort(orbits[order], kind="stable")]
        leaders = np.repeat(np.arange(len(sizes)), counts)
        turn = np.arange(len(leaders)) - (np.cumsum(counts) - counts)[leaders]
        chosen = grouped[(np.cumsum(sizes) - sizes)[leaders] + turn % sizes[leaders]]
        return chosen[np.lexsort((np.argsort(order)[chosen], (turn + 1) / sizes[leaders]))]

    def by_averaging(self, target: int, sets: int) -> Plan:
        shape, orbits = self._shape, self._symmetry.orbits
        if self._symmetry.transitive and sets == 1:
            return _transitive(shape, target, self._shuffled)
        order, sizes = self._shuffled, np.bincount(orbits)
        if sets == 1:  # within each orbit, independent positions first
            mixed = self._layout(self._spread(order, sizes))
            order = np.concatenate(
                [mixed.order[mixed.pivots], np.delete(mixed.order, mixed.pivots)]
            )
        missing = _MOST_MISSING / math.log2(shape.alphabet.q)

        def options() -> Iterator[Proof]:
            for total in _totals(sizes, sets, target, sets * max(1, shape.dimension - missing)):
                counts = _counts(sizes, sets, target, total)
                runs = np.array_split(self._spread(order, counts), sets)
                runs = [run[np.sort(np.unique(run, return_index=True)[1])] for run in runs]
                layouts = [self._layout(run) for run in runs]
                lacking = max((x.pivots >= len(run)).sum() for x, run in zip(layouts, runs))
                if lacking <= missing:
                    yield proofs.averaging(orbits, layouts, list(map(len, runs)), target)

        return _descend(shape, target, options(), 3 if sets == 1 else 1)

    def _rings(self, count: int) -> Iterator[tuple[np.ndarray, int]]:
        """Orders of the grid's positions in as many blocks as can be, each with its block size.

        A block is where one character of the translations has one value.
        """
        grid = self._symmetry.grid
        group, cells = Group(grid.shape[1:]), grid.reshape(len(grid), -1).T
        points, block = group.exponents(), grid.size // group.period
        if len(grid) > 1:
            cells = cells[:, self._shuffled[self._shuffled < len(grid)]]
        faithful = np.flatnonzero(group.element_orders(points) == group.period)
        seen: set[bytes] = set()
        for character in faithful[np.argsort(self._shuffled[: len(faithful)])][: 8 * count]:
            labels = group.pairing(points[character][None], points)[0]
            if len(seen) < count and (kernel := (labels == 0).tobytes()) not in seen:
                seen.add(kernel)
                yield cells[np.argsort(labels, kind="stable")].ravel(), block

    def by_cycle_lemma(self, target: int, count: int) -> Plan:
        """The best of ``count`` rings is the one whose first blocks lack least rank."""
        shape, rings = self._shape, list(self._rings(count))
        order, block = rings[0]
        if block == 1 and len(order) == shape.length:
            return _cyclic(shape, target, order)
        layout = min((self._layout(order) for order, _ in rings), key=lambda x: x.pivots.sum())
        ring = Ring(len(order), block, len(self._symmetry.grid), (0,), (layout,))
        return _on_ring(shape, ring, target)

    def by_parts(self, target: int, parts: int) -> Plan:
        """The cycle lemma within blocks, for a cyclic group with short cycles or none."""
        order, block = next(self._rings(1))
        if block != len(self._symmetry.grid) or block < parts:
            return impossible(target)
        starts = tuple(i * block // parts for i in range(parts))
        layouts = tuple(self._layout(np.roll(order, -start)) for start in starts)
        return _on_ring(self._shape, Ring(len(order), block, block, starts, layouts), target)

    @cached_property
    def _suborbits(self) -> list[np.ndarray]:
        return suborbits_of(self._wider())

    def by_multipliers(self, target: int) -> Plan:
        shape, orbits, best = self._shape, self._symmetry.orbits, impossible(target)
        for suborbits in self._suborbits:
            if not np.array_equal(orbits[suborbits], orbits):
                continue
            # The long suborbits first, taken in turn from the orbits.
            mixed = self._spread(self._shuffled, np.bincount(orbits))
            first = np.full(len(orbits), len(orbits))
            np.minimum.at(first, suborbits, np.argsort(mixed))
            layout = self._layout(
                np.lexsort((first[suborbits], -np.bincount(suborbits)[suborbits]))
            )
            ends = np.flatnonzero(np.diff(suborbits[layout.order], append=-1)) + 1
            sizes = ends[ends >= _fewest(shape, layout)].tolist()
            options = (proofs.multipliers(orbits, suborbits, layout, s, target) for s in sizes)
            best = least(best, _descend(shape, target, options, 4))
        return best
