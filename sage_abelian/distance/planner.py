"""Choosing the cheapest proof for a target, among joins, flats, clusters and descents.

Any estimate may be far too low. The engine reports the work that overran, and the planner then
takes every proof of that kind for so much slower.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

import numpy as np

from .._work.clock import Clock
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from . import costs
from .cluster_planner import ClusterPlanner
from .descent_planner import DescentPlanner
from .few_checks import GREATEST_WEIGHT, has_few_checks
from .join_planner import (
    GOOD_SECONDS,
    Effort,
    JoinPlanner,
    Plan,
    by_flats,
    impossible,
    least,
    typical_seconds,
)
from .tower_prices import promised_seconds
from .trusted.batches import Shape
from .trusted.proofs import Proof
from .trusted.units import Subject

_SPARSE_WORTH = 10  # clusters that cost no more than so many eliminations are taken at once
_LEAST_HANDICAP = 2  # measured on LDPC codes, as are the next figure and the fourth power
_HARMLESS_SPARSITY = 1.5  # a random code's nonzeros over this code's; joins keep their pace so far
_GREATEST_HANDICAP = 300  # about what it costs a join if every pair passes its filter
_FIRST_SLOWDOWN = 4
# Choosing a tower gets a share of the cost of the best proof so far. It also gets no more than some
# seconds, and a share of the time that has passed. It gets more if the group promises a great gain.
_TOWERS_SHARE, _TOWERS_SECONDS = 0.05, 0.03
_LIKELY_TOWERS_SHARE, _LIKELY_TOWERS_SECONDS, _GREAT_GAIN = 0.3, 0.4, 8
_TOWERS_SHARE_OF_THE_PAST = 0.25
_LEAST_GAIN = 3  # that the group must promise
_NO_TOWERS_SECONDS = 0.12  # for a proof that is this short, no tower is looked for,
_ANY_TOWERS_SECONDS = 10.0  # and for one this long, one is looked for whatever the group promises
_TOWERS_TIMED_SHARE = 0.15  # of a timed call; once planning has had it, no tower is looked for
_LEAST_TOWERS_SECONDS, _TOWERS_ELIMINATIONS = 4e-3, 5  # no tower is found in less than their sum
_BEYOND_DESCENTS = 1e30  # seconds of joins, at which no descent is within reach
_BEST_CASE_MARGIN = 10  # no group makes a proof so many times cheaper than a cyclic code's


def _kind(proof: Proof) -> str:
    if proof.descent is not None:
        return "descent"
    if proof.clusters is not None:
        return "clusters"
    return "joins" if proof.flats is None else "flats"


class Distrust:
    """How many times slower than their estimates the proofs of each kind have turned out."""

    def __init__(self) -> None:
        self.slowdowns = {"joins": 1.0, "flats": 1.0, "clusters": 1.0, "descent": 1.0}
        self.overruns = 0

    def of(self, proof: Proof) -> float:
        return self.slowdowns[_kind(proof)]

    def raise_by(self, proof: Proof, factor: float) -> None:
        """Take the proofs of this kind for so many times slower than until now.

        Joins are mostly slow because too much passes their filters. Once they are distrusted at
        all they get wider filters, so their first overrun says little of their next pace.
        """
        if _kind(proof) == "joins" and self.of(proof) == 1:
            factor = min(factor, _FIRST_SLOWDOWN)
        self.slowdowns[_kind(proof)] *= factor
        self.overruns += 1


class Planner:
    """The proofs for one nonzero code. ``wider`` gives a larger group, which is slow to find.

    Clusters are searched only if there is a ``subject``, and with no ``basis`` only they serve.
    """

    def __init__(
        self,
        shape: Shape,
        basis: Basis | None,
        symmetry: Symmetry,
        wider: Callable[[], Symmetry],
        *,
        flats: bool,
        subject: Subject | None = None,
        distrust: Distrust | None = None,
    ) -> None:
        self.joins = None if basis is None else JoinPlanner(basis, symmetry, wider)
        self._shape = shape
        self._orbits = symmetry.orbits
        self._with_flats = flats
        self._clusters = None
        self._is_sparse = False
        if subject is not None and ClusterPlanner.serves(shape.alphabet, shape.length):
            self._is_sparse = subject.checks is not None
            if self._is_sparse or has_few_checks(shape):
                self._clusters = ClusterPlanner(shape, subject)
        self._cluster_plans: dict[tuple[int, float], Plan] = {}
        self._flat_plans: dict[int, Plan] = {}
        self._slowdowns = (distrust or Distrust()).slowdowns
        self._handicap: float | None = None
        self._descents = None if basis is None else DescentPlanner(basis, symmetry)
        self._symmetry = symmetry
        self._towers_seconds = 0.0  # spent on choosing towers
        self._made_at = time.monotonic()

    def is_out_of_reach(self, target: int, seconds: float) -> bool:
        """Whether joins could not prove this target in so many core seconds, with any group."""
        if seconds > costs.LONGEST_RUN:
            return False
        return typical_seconds(self._shape, target, True) > _BEST_CASE_MARGIN * seconds

    def cheapest(
        self,
        target: int,
        clock: Clock | None = None,
        effort: Effort = Effort.FULL,
        *,
        towers: bool = True,
    ) -> Plan:
        """The cheapest way to miss no word of weight ``target`` or less; that is 1 or more.

        With a ``clock``, it is the cheapest that there is time to find.
        """
        clock = clock or Clock()
        with clock.planning():
            known = self._by_descent(target)
            rival = self._by_other_proofs(target, clock, effort, known.seconds)
            rival = least(rival, self._by_few_checks(target, rival.seconds))
            if towers:
                self._weigh_towers(target, clock, least(rival, known).seconds, rival.seconds)
            return least(rival, self._by_descent(target))

    def _by_other_proofs(self, target: int, clock: Clock, effort: Effort, descent: float) -> Plan:
        """Joins are weighed only as far as they may beat a ``descent`` of so many seconds."""
        sparse = self.by_clusters(target) if self._is_sparse else impossible(target)
        if self.joins is None:
            return sparse
        if sparse.seconds < max(GOOD_SECONDS, _SPARSE_WORTH * self.joins.elimination):
            return sparse
        rival = least(sparse, self._by_flats(target))
        handicap = self._handicap_of(self.joins, clock)
        # Weighing the joins takes eliminations, and none beats a cyclic code's by much.
        if self._is_sparse:
            best_case = typical_seconds(self._shape, target, True)
            if sparse.seconds < handicap * best_case or best_case > costs.LONGEST_RUN:
                return rival
        slowdown = self._slowdowns["joins"]
        dense = self.joins.best(target, clock, effort, min(rival.seconds, descent) / slowdown)
        if dense.seconds * max(handicap, slowdown) <= rival.seconds:
            return Plan(dense.seconds * slowdown, dense.proof)
        return rival

    def _by_few_checks(self, target: int, rival: float) -> Plan:
        """Clusters in dense checks: all positions but the last are tried, and that is looked up."""
        clusters = self._clusters
        if self._is_sparse or clusters is None or target > GREATEST_WEIGHT:
            return impossible(target)
        if rival < _SPARSE_WORTH * clusters.preparing_seconds:
            return impossible(target)
        return self.by_clusters(target)

    def _weigh_towers(self, target: int, clock: Clock, best: float, rival: float) -> None:
        """Look for towers and try them, for a share of the seconds of the ``best`` proof so far."""
        descents, start = self._descents, time.monotonic()
        if descents is None or not descents.serves(self._symmetry, target):
            return
        if (
            best < _NO_TOWERS_SECONDS
            or typical_seconds(self._shape, target, True) > _BEYOND_DESCENTS
        ):
            return
        if clock.planning_left(_TOWERS_TIMED_SHARE) <= 0:
            return
        promised = promised_seconds(self._shape, self._symmetry.grid[0].size, target)
        if rival < min(_LEAST_GAIN * promised, _ANY_TOWERS_SECONDS):
            return
        share, patience = _TOWERS_SHARE, _TOWERS_SECONDS
        if _GREAT_GAIN * promised < rival:
            share, patience = _LIKELY_TOWERS_SHARE, _LIKELY_TOWERS_SECONDS
        patience += _TOWERS_SHARE_OF_THE_PAST * (start - self._made_at)
        eliminations = _TOWERS_ELIMINATIONS * costs.elimination_seconds(self._shape)
        seconds = min(share * best, patience + eliminations) - self._towers_seconds
        if seconds < _LEAST_TOWERS_SECONDS + eliminations:
            return
        seconds = min(seconds, clock.planning_left(_TOWERS_TIMED_SHARE))
        rival /= self._slowdowns["descent"]
        clock.attempt(partial(descents.weigh, target, rival, seconds), seconds)
        self._towers_seconds += time.monotonic() - start

    def _by_descent(self, target: int) -> Plan:
        proof = None if self._descents is None else self._descents.proof(target)
        if proof is None:
            return impossible(target)
        seconds = costs.setup_seconds(self._shape, proof) + costs.proof_seconds(self._shape, proof)
        return Plan(seconds * self._slowdowns["descent"], proof)

    def best_within(self, targets: list[int], seconds: float, clock: Clock) -> Plan:
        """The plan for the greatest of some ascending targets that fits in so many seconds.

        If none does, it is the first one's. Most targets are judged by the leading lever alone.
        """

        def fits(index: int, effort: Effort = Effort.LEADING) -> bool:
            if index >= len(targets):
                return False
            return self.cheapest(targets[index], clock, effort).seconds <= seconds

        fitting = -1
        while fits(fitting + 1, Effort.FULL):
            fitting, stride = fitting + 1, 1
            while fits(fitting + stride):
                fitting += stride
                stride *= 2
            while stride := stride // 2:
                fitting += stride * fits(fitting + stride)
        return self.cheapest(targets[max(fitting, 0)], clock)

    def by_clusters(self, target: int) -> Plan:
        if self._clusters is None:
            return impossible(target)
        key = (target, self._slowdowns["clusters"])
        if key not in self._cluster_plans:
            proof = self._clusters.proof(self._orbits, *key)
            self._cluster_plans[key] = Plan(costs.proof_seconds(self._shape, proof), proof)
        return self._cluster_plans[key]

    def _by_flats(self, target: int) -> Plan:
        if not self._with_flats:
            return impossible(target)
        if target not in self._flat_plans:
            self._flat_plans[target] = by_flats(self._shape, self._orbits, target)
        seconds, proof = self._flat_plans[target]
        return Plan(seconds * self._slowdowns["flats"], proof)

    def _handicap_of(self, joins: JoinPlanner, clock: Clock) -> float:
        """About how much a join's estimate falls short on a code with sparse checks.

        The estimate takes symbols for random. Those of such a code are mostly zero, so that far
        more sums pass the join's filter.
        """
        if not self._is_sparse:
            return 1.0
        if self._handicap is None:
            joins.attempt(lambda: self._measure_handicap(joins), 1, clock, leading=True)
        return self._handicap or _GREATEST_HANDICAP

    def _measure_handicap(self, joins: JoinPlanner) -> None:
        redundancy = joins.random_form().redundancy
        expected = redundancy.size * (1 - 1 / self._shape.alphabet.q)
        sparsity = expected / (1 + np.count_nonzero(redundancy))
        handicap = (sparsity / _HARMLESS_SPARSITY) ** 4
        self._handicap = float(np.clip(handicap, _LEAST_HANDICAP, _GREATEST_HANDICAP))
