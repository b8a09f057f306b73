"""Choosing the cheapest proof by joins: a lemma of ``trusted/proofs.py``, and positions for it.

Each lemma shows that every word up to the target weight has an image under the group with few
nonzeros on some chosen positions, called *places*. A *sweep* enumerates the codewords of that form,
by the meet-in-the-middle *joins* that ``costs.py`` describes. A *layout* is an order of all
positions that begins with the places. A *ring* is a cyclic sequence of blocks of positions that an
automorphism shifts by one block, as the cycle lemma needs.

A *lever* is one strategy for choosing the lemma and the places. Evaluating a lever takes Gaussian
eliminations. So it is evaluated only if the best proof so far costs much more than these, and if
the call has time left for planning.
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

_WORTH = 30  # a lever is evaluated if the best proof costs this many times the lever's eliminations
_LEVER_SECONDS = 0.03  # the proof must also cost this much, as an evaluation takes milliseconds
GOOD_SECONDS = 3e-3  # once a proof is this cheap, no cheaper one is sought
_MOST_MISSING = 20  # the places of a sweep may have rank k - r only if r log2(q) is at most this
_MOST_RINGS = 64
_MOST_SETS = 64
_PARTS = (2, 3, 4, 6, 8, 12, 16)  # the numbers of parts into which a ring's blocks may be cut
_REFINED_SECONDS = 0.1  # for a longer proof, slightly smaller sets of places are tried too
_MULTIPLIER_SECONDS = 10.0  # for a longer proof, the lever that uses multipliers is tried too
# Once planning has used _LEVER_SHARE of a call's time limit, only the leading lever is evaluated.
# Once it has used _LEADING_SHARE, none is.
_LEVER_SHARE = 0.1
_LEADING_SHARE = 0.16


class Effort(Enum):
    """Which levers to evaluate. The *leading* lever is the one that last improved a plan."""

    NONE = 0
    LEADING = 1
    FULL = 2


class Plan(NamedTuple):
    """A proof with its estimated seconds on one core."""

    seconds: float
    proof: Proof


def least(*plans: Plan) -> Plan:
    return min(plans, key=lambda plan: plan.seconds)


def impossible(target: int) -> Plan:
    """Return a placeholder plan of infinite cost, which loses to every real one."""
    return Plan(math.inf, Proof("averaging", target))


def _descend(shape: Shape, target: int, options: Iterable[Proof], patience: int = 2) -> Plan:
    """Return the cheapest of ``options``, which are proofs on increasing numbers of places.

    Their cost is expected to fall and then rise. The scan stops after ``patience`` options in a row
    bring no gain, at an option that costs over ``patience`` times the best, or once the best is
    cheaper than ``GOOD_SECONDS``.
    """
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
    """Return the least number of a layout's first positions whose rank is close enough to k."""
    missing = int(_MOST_MISSING / math.log2(shape.alphabet.q))
    full = int(layout.pivots[-1]) + 1
    return (
        full
        if full == shape.dimension
        else int(layout.pivots[max(-len(layout.pivots), -1 - missing)]) + 1
    )


def _ring_sizes(ring: Ring, target: int, fewest: int) -> Iterator[list[int]]:
    """Yield increasing numbers of places to try on a ring, as lists with one for each sweep.

    With one sweep, each number is the largest before the bound on the nonzeros among the places
    would rise. With several, each list adds one more part of a block to every sweep.
    """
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
    # On whole blocks, the group also restricts where the first nonzero can lie.
    if ring.rows < ring.block:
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
    """Return the cheapest plan by the cycle lemma for a cyclic or constacyclic code.

    Any k consecutive positions of such a code are an information set, so no Gaussian elimination is
    needed.
    """
    ring = Ring(shape.length, 1, 1, (0,), (Layout(order, np.arange(shape.dimension)),))
    return _on_ring(shape, ring, target)


def by_flats(shape: Shape, orbits: np.ndarray, target: int) -> Plan:
    """Return the cheaper search through flats: in a parity check or in a generator matrix."""
    firsts = int(np.count_nonzero(orbits == np.arange(len(orbits))))
    methods = ("parity flats", "generator flats")
    seconds, method = min((costs.flats_seconds(shape, m, target, firsts), m) for m in methods)
    if seconds == math.inf:
        return impossible(target)
    return Plan(seconds, proofs.flats(orbits, method, target))


@lru_cache(maxsize=4096)
def typical_seconds(shape: Shape, target: int, cyclic: bool) -> float:
    """Estimate the time of a proof from q, n and k alone, for a cyclic or a transitive code."""
    plan = (_cyclic if cyclic else _transitive)(shape, target, np.arange(shape.length))
    return least(plan, by_flats(shape, np.zeros(shape.length, int), target)).seconds


def _counts(sizes: np.ndarray, sets: int, target: int, total: int | np.ndarray) -> np.ndarray:
    """Return how many places ``sets`` sets may have together in orbits of the given ``sizes``.

    The numbers are the largest for which a word of weight ``target`` has, on average over the
    group, fewer than ``total`` nonzeros on the sets.
    """
    return np.asarray(np.clip((total * sizes - 1) // target, 0, sets * sizes))


def _totals(sizes: np.ndarray, sets: int, target: int, fewest: float) -> list[int]:
    """Return the totals at which :func:`_counts` gives more places, and at least ``fewest``."""
    orbits = np.bincount(sizes)  # the number of orbits of each size
    distinct = np.flatnonzero(orbits)
    totals = np.arange(1, sets * target + 2)
    places = _counts(distinct, sets, target, totals[:, None]) @ orbits[distinct]
    return list(totals[(np.diff(places, prepend=0) > 0) & (places >= fewest)].tolist())


class _Lever(NamedTuple):
    """A strategy for planning joins, which costs about ``eliminations`` Gaussian eliminations.

    ``plan`` takes the target and the seconds of the best proof so far.
    """

    name: str
    eliminations: int
    plan: Callable[[int, float], Plan]


class JoinPlanner:
    """The choice of a proof by joins for one nonzero code.

    ``wider()`` returns a group that contains ``symmetry`` but is slow to find.
    """

    def __init__(self, basis: Basis, symmetry: Symmetry, wider: Callable[[], Symmetry]) -> None:
        self._basis, self._symmetry, self._wider = basis, symmetry, wider
        self._shape = Shape(basis.alphabet, basis.length, basis.dimension)
        self.elimination = costs.elimination_seconds(self._shape)
        self._plans: dict[int, Plan] = {}
        self._weighed: set[tuple[int, str]] = set()  # the (target, lever) pairs already evaluated
        self._leading: str | None = None
        self._layouts: dict[bytes, Layout] = {}

    def best(self, target: int, clock: Clock, effort: Effort, rival: float) -> Plan:
        """Return the cheapest plan by joins that there is time to find.

        ``rival`` is the time of the best proof of another kind.
        """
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
        """Run the planning ``work`` if the time left for planning may cover its eliminations."""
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
        """Return a valid plan, even if there is no time for a Gaussian elimination."""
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
        # If every position is a place, the bound on the nonzeros is the target itself. That needs
        # no group.
        everywhere = proofs.transitive_averaging(self._shuffled, self._shape.length, target)
        return Plan(costs.proof_seconds(self._shape, everywhere), everywhere)

    def _is_worth(self, lever: _Lever, seconds: float) -> bool:
        """Return whether to evaluate a lever, given that the best proof takes ``seconds``."""
        if lever.name == "multipliers" and not _MULTIPLIER_SECONDS < seconds < costs.LONGEST_RUN:
            return False
        if lever.name in ("1 set", self._leading):
            return seconds > max(2 * lever.eliminations * self.elimination, GOOD_SECONDS)
        return seconds > max(_WORTH * lever.eliminations * self.elimination, _LEVER_SECONDS)

    def _levers(self, target: int) -> Iterator[_Lever]:
        """Yield the levers that suit this code's group, the most promising first."""
        symmetry = self._symmetry
        rows, *orders = symmetry.grid.shape
        if not self._is_cyclic and max(orders) > 1:
            yield _Lever("rings", 1, self._by_rings)
        if self._useful_sizes.max() < 2 * target and not symmetry.transitive:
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
        """Plan by the cycle lemma, and compare more rings the longer the best proof takes."""
        rings = min(_MOST_RINGS, seconds / self.elimination / (2 * _WORTH) + 1)
        return self.by_cycle_lemma(target, int(rings))

    def random_form(self) -> Systematic:
        return self._basis.systematic(self._shuffled)

    def _layout(self, start: np.ndarray) -> Layout:
        """Return the layout that begins with the distinct positions ``start``."""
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

    @cached_property
    def _useful_sizes(self) -> np.ndarray:
        """The size of each orbit, at its least position, or 0 if its columns are zero.

        A zero column among a sweep's places rules out no sum, although the estimates assume that it
        does. Only a generator matrix is examined, since codes of high rate have few such columns.
        """
        sizes = np.bincount(self._symmetry.orbits)
        if not self._basis.dual:
            sizes[~self._basis.rows[:, : len(sizes)].any(axis=0)] = 0
        return sizes

    def _numbers_of_sets(self) -> list[int]:
        alphabet, _, k = self._shape
        n = int(self._useful_sizes.sum())
        windows = (int(bits / math.log2(alphabet.q)) for bits in (0, 6, 12, 20))
        numbers = {2, n // k + 1, *(n // (k + window) for window in windows)}
        return sorted({min(number, _MOST_SETS) for number in numbers if number > 1}, reverse=True)

    def _spread(self, order: np.ndarray, counts: np.ndarray) -> np.ndarray:
        """Return ``counts[x]`` positions from the orbit whose least position is x, for each x.

        The orbits are interleaved evenly. The positions of each are taken in the given ``order``,
        and repeat from the start if the count exceeds the size of the orbit.
        """
        orbits, sizes = self._symmetry.orbits, np.bincount(self._symmetry.orbits)
        grouped = order[np.argsort(orbits[order], kind="stable")]
        leaders = np.repeat(np.arange(len(sizes)), counts)
        turn = np.arange(len(leaders)) - (np.cumsum(counts) - counts)[leaders]
        chosen = grouped[(np.cumsum(sizes) - sizes)[leaders] + turn % sizes[leaders]]
        return chosen[np.lexsort((np.argsort(order)[chosen], (turn + 1) / sizes[leaders]))]

    def by_averaging(self, target: int, sets: int) -> Plan:
        """Plan by the Brouwer-Zimmermann bound on ``sets`` sets, averaged over the group."""
        shape, orbits = self._shape, self._symmetry.orbits
        if self._symmetry.transitive and sets == 1:
            return _transitive(shape, target, self._shuffled)
        order, sizes = self._shuffled, self._useful_sizes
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
        """Yield up to ``count`` rings, each as an order of positions and a block size.

        A block is a set of positions on which a character of the translation group is constant.
        Characters of the greatest order are used, since they give the most blocks.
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
        """Plan by the cycle lemma, on the one of ``count`` rings whose rank grows fastest."""
        shape, rings = self._shape, list(self._rings(count))
        order, block = rings[0]
        if block == 1 and len(order) == shape.length:
            return _cyclic(shape, target, order)
        layout = min((self._layout(order) for order, _ in rings), key=lambda x: x.pivots.sum())
        ring = Ring(len(order), block, len(self._symmetry.grid), (0,), (layout,))
        return _on_ring(shape, ring, target)

    def by_parts(self, target: int, parts: int) -> Plan:
        """Plan by the cycle lemma with each block cut into ``parts`` parts.

        This suits a cyclic group of translations that has short orbits or is trivial.
        """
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
        """Plan by averaging on a union of *suborbits*, which are the orbits of a subgroup."""
        shape, orbits, best = self._shape, self._symmetry.orbits, impossible(target)
        for suborbits in self._suborbits:
            if not np.array_equal(orbits[suborbits], orbits):
                continue
            # Put the long suborbits first, and take those of equal length from the orbits in turn.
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
