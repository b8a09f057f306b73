"""The work of a proof as batches of units, and the check that they leave nothing out.

Estimates choose where a sum is cut into a join, how wide a filter is, and into how many pieces a
batch falls. Whatever they choose, :func:`check_cover` decides whether the batches may be run.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...fields.alphabet import Alphabet
from .proofs import Outline, Proof, UnsoundPlan


class Shape(NamedTuple):
    alphabet: Alphabet
    length: int
    dimension: int


class Join(NamedTuple):
    """Sums of elements at or after the places ``probed`` and below ``high``, then ``tabled``."""

    probed: tuple[int, ...]
    high: int
    tabled: tuple[int, ...]

    def is_empty(self, size: int) -> bool:
        no_entry = self.tabled and self.tabled[0] + len(self.tabled) > size
        return bool(no_entry) or self.probed[-1] >= self.high


class Batch(NamedTuple):
    """Joins of one sweep with a filter of ``words``, in ``pieces`` units; or another search."""

    sweep: int
    words: int
    joins: tuple[Join, ...]
    pieces: int
    building: float  # estimated seconds for its tables
    probing: float  # and for the rest


def weights_of(outline: Outline, target: int) -> range:
    """How many nonzeros a word that a sweep must list can have on its places."""
    return range(1, min(len(outline.lows), target) + 1)


def joins_of(outline: Outline, cuts: Sequence[int]) -> Iterator[Join]:
    """One join for each cut. If the cuts start at the last place and do not rise, they cover the
    sums of len(cuts) elements, each once.

    The places of a sum rise and the cuts do not. So there is one a such that its a-th element lies
    below the a-th cut and its next does not lie below the next cut.
    """
    weight, lows = len(cuts), outline.lows
    for a, (cut, following) in enumerate(pairwise([*cuts, 0]), 1):
        tabled = tuple(max(low, following) for low in lows[a:weight])
        yield Join(lows[:a], min(cut, outline.size - (weight - a)), tabled)


def _is_well_formed(join: Join, outline: Outline) -> bool:
    """Whether a join asks no more of a sum than where its last probed element and the next lie."""
    a, lows = len(join.probed), outline.lows
    tabled = tuple(max(low, join.tabled[0]) for low in lows[a : a + len(join.tabled)])
    return join.probed == lows[:a] and join.tabled == tabled


def _after_the_first(places: int) -> int:
    """Of a set of places as bits: all the places after its least one."""
    return -2 * (places & -places)


def _leaves_out_a_sum(outline: Outline, weight: int, joins: dict[int, Join]) -> bool:
    """``joins[a]`` probes the first a elements of a sum of this weight.

    Bit x of ``escaping`` says that some sum has its a-th element at place x, and lies in none of
    the joins before the a-th.
    """
    everywhere = (1 << outline.size) - 1
    escaping = everywhere & -(1 << outline.lows[0])
    for a in range(1, weight):
        following = _after_the_first(escaping)
        if (join := joins.get(a)) is not None:
            too_high = escaping & -(1 << max(join.high, 0))
            too_low = (1 << join.tabled[0]) - 1
            following = _after_the_first(too_high) | following & too_low
        escaping = following & everywhere & -(1 << outline.lows[a])
    return escaping >> (max(joins[weight].high, 0) if weight in joins else 0) != 0


def _check_sweeps(proof: Proof, batches: Sequence[Batch]) -> None:
    joins: dict[tuple[int, int], dict[int, Join]] = defaultdict(dict)  # by sweep and weight
    for batch in batches:
        for join in batch.joins:
            if _is_well_formed(join, proof.sweeps[batch.sweep].outline):
                joins[batch.sweep, len(join.probed + join.tabled)][len(join.probed)] = join
    for number, (outline, *_) in enumerate(proof.sweeps):
        for weight in weights_of(outline, proof.target):
            if _leaves_out_a_sum(outline, weight, joins[number, weight]):
                raise UnsoundPlan(f"its joins leave out a sum of {weight} elements")


def check_cover(proof: Proof, batches: Sequence[Batch]) -> None:
    """Raise ``UnsoundPlan`` unless the units of the batches are all the work of the proof."""
    if proof.descent is not None:
        raise UnsoundPlan("a descent has no batches")
    if any(batch.pieces < 1 for batch in batches):
        raise UnsoundPlan("a batch has no piece")
    if proof.clusters is not None:
        moduli = proof.clusters.moduli
        if min(moduli, default=1) < 1 or [b.pieces for b in batches] != [math.prod(moduli)]:
            raise UnsoundPlan("its pieces are not those of its clusters")
    elif proof.flats is not None:
        if not batches:
            raise UnsoundPlan("it has no work")
    else:
        _check_sweeps(proof, batches)
