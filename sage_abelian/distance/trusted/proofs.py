"""The lemmas that say which words must be listed so that none up to a target weight is missed.

Each lemma gives *sweeps*. A sweep lists the codewords whose nonzeros on some *places* lie as its
outline allows. Every word of weight at most the target has an image, under the group and the
scalars, that some sweep lists. The lemmas hold for any choice of places, so nothing here knows what
a choice costs.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...linear.monomials import Monomial

FILTER = 64  # positions in one word of a join's filter
_BUDGETED_WORDS = 3


class UnsoundPlan(AssertionError):
    """A plan for a proof would miss some words, so it is not run."""

    def __str__(self) -> str:
        return f"a proof was refused, as {self.args[0]}: please report this fault in sage-abelian"


class Layout(NamedTuple):
    """An ``order`` of all positions, and the indices in it of its earliest information set."""

    order: np.ndarray
    pivots: np.ndarray


class Outline(NamedTuple):
    """On ``size`` places, at most len(lows) nonzeros, the i-th at place ``lows[i]`` or later.

    If there are ``leaders``, the first nonzero is at one of them. ``budgets[i]`` bounds the weight
    on the places and the next i + 1 filter words together.
    """

    size: int
    lows: tuple[int, ...]
    leaders: tuple[int, ...] = ()
    budgets: tuple[int, ...] = ()

    def allowance(self, target: int, weight: int, words: int) -> int:
        """What a word with ``weight`` nonzeros on the places may weigh on the filter."""
        return min((target, *self.budgets[words - 1 : words])) - weight


class Sweep(NamedTuple):
    """The places are the start of ``order``, and hold an information set.

    With ``gathered``, the earliest information set is first moved to the front. With ``mirrored``,
    the places are then numbered from their end.
    """

    outline: Outline
    order: np.ndarray
    gathered: bool = False
    mirrored: bool = False


class Flats(NamedTuple):
    """A search among the columns in ``order``, for sets that hold one of the first ``firsts``."""

    order: np.ndarray
    firsts: int


class Clusters(NamedTuple):
    """A search from each of the ``starts`` in ``order``, among the later positions.

    The ``moduli`` cut it into pieces (see clusters.hpp), and ``seconds`` is an estimate. It lists
    the same words whatever those two are. Releases up to 1.2.0 did no ``pruning``, and their
    unfinished searches go on without it, since it changes the pieces.
    """

    order: np.ndarray
    starts: np.ndarray
    moduli: tuple[int, ...] = ()
    seconds: float = 0.0
    pruning: bool = True


class Fibres(NamedTuple):
    """The number of each position's fibre, and its coefficient in that fibre's sum."""

    numbers: np.ndarray
    coefficients: np.ndarray


class Lifting(NamedTuple):
    """The windows for words of one weight: see towers.py. tower.hpp explains the other fields."""

    caps: tuple[int, ...]
    erased: int
    table: int = 0
    words: int = 1
    tracked: bool = False
    scanning: bool = False
    sieve_bits: int = 0
    seconds: float = 0.0
    sieving: float = 0.0


class Climb(NamedTuple):
    """A search through the quotients that the ``cuts`` make, one after another from the top.

    ``liftings[i][w]`` lifts a word of weight w onto floor i, where 0 is the ground, and
    ``charges[i][w]`` estimates the seconds for that and all that follows. If there is a floor
    ``without_zero``, the zero word is not lifted onto it, and the next climb has those words.
    """

    cuts: tuple[Fibres, ...]
    liftings: tuple[tuple[Lifting, ...], ...]
    charges: tuple[tuple[float, ...], ...]
    without_zero: int | None = None


class Descent(NamedTuple):
    """The ``maps`` generate its group. Each climb after the first is on a subcode."""

    maps: tuple[Monomial, ...]
    climbs: tuple[Climb, ...]

    @property
    def seconds(self) -> float:
        return sum(climb.charges[0][0] for climb in self.climbs)


class Ring(NamedTuple):
    """``length`` positions in blocks of ``block``, which an automorphism moves on by one block.

    Blocks are cut into parts at ``starts``, and each start has a layout that goes once round from
    there. If there are several, the automorphism keeps the order within a block. A subgroup keeps
    each block, and is transitive on its places that agree modulo ``rows``.
    """

    length: int
    block: int
    rows: int
    starts: tuple[int, ...]
    layouts: tuple[Layout, ...]

    def caps(self, start: int, target: int) -> np.ndarray:
        """The cycle lemma: the most nonzeros from ``start`` up to each place, for some start.

        At the boundaries of parts, let P(j) count the nonzeros before j, and let F(j) be
        j * target / length plus a tiny amount for each block's end up to j. Then P - F falls with
        each turn. From where it is last at its greatest, P grows by less than F does.
        """
        turns, offsets = np.divmod(start + np.arange(self.length), self.block)
        boundaries = np.array([*self.starts, self.block])
        ends = turns * self.block + boundaries[np.searchsorted(boundaries, offsets, "right")]
        return ((ends - start) * target - (ends < self.block)) // self.length


class Premise(NamedTuple):
    """What a lemma was told of the group. premises.py checks it."""

    orbits: np.ndarray | None = None
    suborbits: np.ndarray | None = None
    ring: Ring | None = None
    transitive: bool = False
    maps: tuple[Monomial, ...] = ()


class Proof(NamedTuple):
    """Once its sweeps or its other search are done, no word up to ``target`` has been missed."""

    method: str
    target: int
    sweeps: tuple[Sweep, ...] = ()
    flats: Flats | None = None
    clusters: Clusters | None = None
    premise: Premise | None = None
    descent: Descent | None = None


def _sweep(
    layout: Layout,
    caps: np.ndarray,
    leaders: Sequence[int] = (),
    later_caps: np.ndarray | None = None,
) -> Sweep:
    """The words with at most ``caps[x]`` nonzeros on the first x + 1 positions of a layout.

    Positions that complete an information set become further places, and may all be nonzero.
    """
    size, order = len(caps), layout.order
    free = layout.pivots[layout.pivots >= size]
    if len(free):
        order = np.concatenate([order[:size], order[free], np.delete(order[size:], free - size)])
        caps = np.concatenate([caps, (caps[-1] if size else 0) + np.arange(1, len(free) + 1)])
    levels = np.arange(min(caps[-1], len(caps)))
    lows = np.maximum.accumulate(np.searchsorted(caps, levels + 1) - levels) + levels
    leaders = (*leaders, *range(size, len(caps))) if len(leaders) else ()
    budgets = []
    if later_caps is not None:
        budgets = (later_caps[len(caps) + FILTER - 1 :: FILTER] + len(free)).tolist()
    outline = Outline(
        len(caps), tuple(lows[lows < len(caps)].tolist()), leaders, tuple(budgets[:_BUDGETED_WORDS])
    )
    return Sweep(outline, order)


def _share(orbits: np.ndarray, sets: Sequence[np.ndarray], target: int) -> int:
    """Some image of a word has at most this many nonzeros on the sets, counted set by set.

    The average over the group is the sum, over the orbits, of the word's weight on the orbit times
    the share of the orbit that the sets cover.
    """
    sizes = np.bincount(orbits)
    covered = np.bincount(orbits[np.concatenate(sets)], minlength=len(sizes))
    return int((target * covered // np.maximum(sizes, 1)).max())


def averaging(
    orbits: np.ndarray, layouts: Sequence[Layout], sizes: Sequence[int], target: int
) -> Proof:
    """The bound of Brouwer and Zimmermann, averaged over a group with these ``orbits``.

    An image that had more nonzeros than its cap on every set would exceed its share.
    """
    sets = [layout.order[:size] for layout, size in zip(layouts, sizes)]
    total = _share(orbits, sets, target) + 1
    caps = [(total + len(sets) - 1 - i) // len(sets) - 1 for i in range(len(sets))]
    sweeps = (
        _sweep(layout, np.full(size, cap))
        for layout, size, cap in zip(layouts, sizes, caps)
        if cap >= 0
    )
    return Proof("averaging", target, tuple(sweeps), premise=Premise(orbits))


def transitive_averaging(order: np.ndarray, size: int, target: int) -> Proof:
    """Averaging where one orbit makes all sets of a size alike, so no rank need be known.

    The set of all positions needs no group.
    """
    outline = Outline(size, tuple(range(min(size, target * size // len(order)))))
    sweep = Sweep(outline, order, gathered=True)
    return Proof("averaging", target, (sweep,), premise=Premise(transitive=size < len(order)))


def multipliers(
    orbits: np.ndarray, suborbits: np.ndarray, layout: Layout, size: int, target: int
) -> Proof:
    """Averaging on a union of the ``suborbits`` of a subgroup.

    The subgroup keeps the weight on that set, and moves the first nonzero to its suborbit's start.
    """
    places = layout.order[:size]
    names, leaders = np.unique(suborbits[places], return_index=True)
    if np.isin(suborbits, names).sum() != size:
        raise UnsoundPlan("the subgroup does not keep its places")
    caps = np.full(size, _share(orbits, [places], target))
    sweep = _sweep(layout, caps, sorted(leaders.tolist()))
    return Proof("multipliers", target, (sweep,), premise=Premise(orbits, suborbits))


def cycle_lemma(ring: Ring, sizes: Sequence[int], target: int) -> Proof:
    """One sweep from each start of a ring, on the given numbers of places."""
    sweeps = []
    for start, layout, size in zip(ring.starts, ring.layouts, sizes, strict=True):
        later = ring.caps(start, target)
        caps, leaders, part = later[:size].copy(), [], size % ring.block
        # The subgroup that keeps the blocks has one further use, but not two.
        if ring.rows < ring.block and len(ring.starts) == 1:
            if not part:  # it moves the first nonzero to the start of its block
                leaders = np.flatnonzero(np.arange(size) % ring.block < ring.rows).tolist()
            elif not part % ring.rows:  # it leaves a part of the last block its average share
                before = caps[size - part - 1] if size > part else 0
                caps[size - part :] = before + (caps[-1] - before) * part // ring.block
        sweeps.append(_sweep(layout, caps, leaders, later))
    return Proof("cycle lemma", target, tuple(sweeps), premise=Premise(ring=ring))


def flats(orbits: np.ndarray, method: str, target: int) -> Proof:
    """A search that lists columns and no coefficients, with a word's image on an orbit's leader.

    For ``"parity flats"``, a word of weight at most the target is that many dependent columns of a
    parity check matrix. For ``"generator flats"``, the zeros of a lightest word are a largest set
    of columns of rank k - 1 in a generator matrix, so the search settles the distance.
    """
    others = orbits != np.arange(len(orbits))
    search = Flats(np.argsort(others, kind="stable"), int(np.count_nonzero(~others)))
    reach = len(orbits) if method == "generator flats" else target
    return Proof(method, reach, flats=search, premise=Premise(orbits))


def clusters(orbits: np.ndarray, target: int) -> Proof:
    """The search of Dumer, Kovalev and Pryadko, which is quick if the checks are sparse.

    A lightest word is no sum of two codewords with disjoint supports. That holds outside a subcode
    too, since one of the two would be outside and lighter. So each proper part of it violates a
    check, and that check holds another of its positions. It can thus be grown from any position,
    and an image of it has the symbol 1 at the start of the first orbit that it meets.

    Two rules prune the search. Violated checks that share no position that is still free need a
    position each. And over GF(2), take the lightest word that comes first in the search's order.
    It covers at most half of a *stabiliser*, a codeword that does not count, or their sum would
    be lighter. If it covers half, it has the stabiliser's earliest position, or their sum would
    come before it.
    """
    order = np.lexsort((orbits, -np.bincount(orbits)[orbits]))
    starts = np.flatnonzero(np.diff(orbits[order], prepend=-1))
    return Proof("clusters", target, clusters=Clusters(order, starts), premise=Premise(orbits))


def descent(search: Descent, target: int) -> Proof:
    """The light words of a code lie above light words of its quotients. towers.py has the lemma."""
    return Proof("descent", target, descent=search, premise=Premise(maps=search.maps))


def describe(proof: Proof) -> str:
    """The end of the sentence "d >= ... by"."""
    how = {
        "averaging": "the Brouwer-Zimmermann bound, averaged over the automorphisms",
        "multipliers": "averaging over the automorphisms, up to multipliers",
        "cycle lemma": "the cycle lemma",
        "parity flats": "the dependent sets of columns of a parity check matrix",
        "generator flats": "the hyperplanes that columns of a generator matrix span",
        "clusters": "the connected clusters of the sparse checks",
        "descent": "the light words of a tower of quotient codes",
    }
    return f"an exhaustive search for lighter words, through {how[proof.method]}"
