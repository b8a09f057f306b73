"""Choosing the cheapest proof that finds or rules out the words up to a target weight.

There are four kinds of proof.

  - *Joins* enumerate the words with few nonzeros on chosen positions, as in the Brouwer-Zimmermann
  algorithm, by a meet-in-the-middle search (``join_planner.py``).
  - A search through *flats* looks for large sets of columns of low rank in a generator or parity
  check matrix. It does not enumerate coefficients, so it suits large fields.
  - A *cluster* search grows the support of a word along violated parity checks
  (``cluster_planner.py``).
  - A *descent* lists the light words of quotient codes and lifts them (``descent_planner.py``).

Any estimate may be far too low. When the engine reports that a proof has overrun, the planner
raises its estimates for all proofs of that kind.
"""

from __future__ import annotations

import math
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

# A cluster search that costs less than this many Gaussian eliminations is chosen at once. In dense
# checks, one is planned only if the best other proof costs this many times its preparation.
_SPARSE_WORTH = 10
# On sparse checks, joins are no longer planned once planning has used this share of a time limit.
_SPARSE_JOINS_SHARE = 0.17
# The handicap is the factor by which joins are slower than estimated on a code with sparse checks.
# _LEAST_HANDICAP, _HARMLESS_SPARSITY and the exponent in _measure_handicap were measured on LDPC
# codes.
_LEAST_HANDICAP = 2
_HARMLESS_SPARSITY = 1.5  # joins keep their speed on a matrix this many times sparser than random
_GREATEST_HANDICAP = 300  # about the slowdown of a join if every pair passes its filter
_FIRST_SLOWDOWN = 4  # the first overrun of a join raises the estimates by at most this factor
# Choosing a tower for a descent may take _TOWERS_SHARE of the time of the best proof so far. It is
# also limited to about _TOWERS_SECONDS plus _TOWERS_SHARE_OF_THE_PAST of the planner's age. The
# larger _LIKELY values apply if a descent is predicted to be _GREAT_GAIN times faster than the
# other proofs.
_TOWERS_SHARE, _TOWERS_SECONDS = 0.05, 0.03
_LIKELY_TOWERS_SHARE, _LIKELY_TOWERS_SECONDS, _GREAT_GAIN = 0.3, 0.4, 8
_TOWERS_SHARE_OF_THE_PAST = 0.25
# Before a long proof, a poor tower costs far more than a trial does. So that limit grows further by
# this share of the proof's time, but by no more than all other work has taken so far.
_TOWERS_SHARE_OF_THE_STAKE = 0.02
_LEAST_GAIN = 3  # a tower is sought only if a descent is predicted to be this many times faster
_NO_TOWERS_SECONDS = 0.12  # no tower is sought if the best proof is shorter than this
_ANY_TOWERS_SECONDS = 10.0  # _LEAST_GAIN is waived if the other proofs take at least this long
# No tower is sought once planning has used this share of a call's time limit.
_TOWERS_TIMED_SHARE = 0.15
# Finding a tower takes at least this many seconds plus this many Gaussian eliminations.
_LEAST_TOWERS_SECONDS, _TOWERS_ELIMINATIONS = 4e-3, 5
_BEYOND_DESCENTS = 1e30  # if joins would take more seconds than this, a descent is hopeless too
# No group is expected to make a proof this many times cheaper than that for a cyclic code of the
# same length and dimension.
_BEST_CASE_MARGIN = 10


def _kind(proof: Proof) -> str:
    if proof.descent is not None:
        return "descent"
    if proof.clusters is not None:
        return "clusters"
    return "joins" if proof.flats is None else "flats"


class Distrust:
    """For each kind of proof, the factor by which it has proved slower than its estimates."""

    def __init__(self) -> None:
        self.slowdowns = {"joins": 1.0, "flats": 1.0, "clusters": 1.0, "descent": 1.0}
        self.overruns = 0
        self._cluster_target = math.inf  # the least target of a cluster search that has overrun

    def of_clusters(self, target: int) -> float:
        """Return the slowdown of a cluster search for the weights up to ``target``.

        The error in sampling a search tree grows about exponentially with its depth. So a search
        that is shallower than all those that overran gets only a root of their slowdown.
        """
        share = min(1.0, target / self._cluster_target)
        return float(self.slowdowns["clusters"] ** share)

    def of(self, proof: Proof) -> float:
        return self.slowdowns[_kind(proof)]

    def raise_by(self, proof: Proof, factor: float) -> None:
        """Record an overrun, and multiply the slowdown of this kind of proof by ``factor``.

        Joins are usually slow because too many candidates pass their filters. After the first
        overrun they get wider filters, so that overrun says little about their later speed, and its
        factor is capped.
        """
        if _kind(proof) == "joins" and self.of(proof) == 1:
            factor = min(factor, _FIRST_SLOWDOWN)
        if _kind(proof) == "clusters":
            self._cluster_target = min(self._cluster_target, proof.target)
        self.slowdowns[_kind(proof)] *= factor
        self.overruns += 1


class Planner:
    """The choice among all kinds of proof for one nonzero code.

    ``wider()`` returns a group that contains ``symmetry`` but is slow to find. Cluster searches are
    considered only if there is a ``subject``. If there is no ``basis``, they are the only proofs
    available.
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
        self._distrust = distrust or Distrust()
        self._slowdowns = self._distrust.slowdowns
        self._handicap: float | None = None
        self._descents = None if basis is None else DescentPlanner(basis, symmetry)
        self._symmetry = symmetry
        self._towers_seconds = 0.0  # spent on choosing towers
        self._made_at = time.monotonic()

    def is_out_of_reach(self, target: int, seconds: float) -> bool:
        """Return whether a proof would far exceed ``seconds`` even if the code were cyclic.

        Only joins and flats are considered.
        """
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
        """Return the cheapest plan that misses no word of weight at most ``target``.

        The target must be at least 1. With a ``clock``, the result is the cheapest plan that can be
        found in the time allowed for planning.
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
        """Return the cheapest plan by joins, flats or a cluster search in sparse checks.

        ``descent`` is the time of the best known descent. The lower it is, the less time is spent
        on planning joins.
        """
        sparse = self.by_clusters(target) if self._is_sparse else impossible(target)
        if self.joins is None:
            return sparse
        if sparse.seconds < max(GOOD_SECONDS, _SPARSE_WORTH * self.joins.elimination):
            return sparse
        rival = least(sparse, self._by_flats(target))
        joins, plans = self.joins, [rival]

        def weigh_joins() -> None:
            handicap, slowdown = self._handicap_of(joins, clock), self._slowdowns["joins"]
            if self._is_sparse and self._joins_must_lose(target, sparse.seconds / handicap):
                return
            dense = joins.best(target, clock, effort, min(rival.seconds, descent) / slowdown)
            if dense.seconds * max(handicap, slowdown) <= rival.seconds:
                plans.append(Plan(dense.seconds * slowdown, dense.proof))

        if self._is_sparse:
            clock.attempt(weigh_joins, clock.planning_left(_SPARSE_JOINS_SHARE))
        else:
            weigh_joins()
        return plans[-1]

    def _joins_must_lose(self, target: int, rival: float) -> bool:
        """Return whether joins are hopeless, or would take more than ``rival`` seconds.

        Planning joins takes Gaussian eliminations. So this looks only at a cyclic code's joins,
        which are nearly the best case.
        """
        if rival < costs.elimination_seconds(self._shape):
            return True
        return typical_seconds(self._shape, target, True) > min(rival, costs.LONGEST_RUN)

    def _by_few_checks(self, target: int, rival: float) -> Plan:
        """Return the plan of a cluster search in a few dense checks, or an impossible plan.

        The search enumerates all the positions of a word but the last, which it looks up from the
        syndrome. It is planned only for low targets, and only if the best other proof, of ``rival``
        seconds, is slow enough to justify that.
        """
        clusters = self._clusters
        if self._is_sparse or clusters is None or target > GREATEST_WEIGHT:
            return impossible(target)
        if rival < _SPARSE_WORTH * clusters.preparing_seconds:
            return impossible(target)
        return self.by_clusters(target)

    def _weigh_towers(self, target: int, clock: Clock, best: float, rival: float) -> None:
        """Spend some time on finding and testing towers for a descent, if that is likely to pay.

        ``best`` is the time of the best proof so far, and ``rival`` that of the best proof that is
        not a descent.
        """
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
        past = start - self._made_at
        patience += _TOWERS_SHARE_OF_THE_PAST * past
        patience += min(_TOWERS_SHARE_OF_THE_STAKE * best, past - self._towers_seconds)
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
        """Return the plan for the greatest of the ascending ``targets`` that fits in ``seconds``.

        If none fits, return the plan for the first. To save time, most targets are planned only
        with ``Effort.LEADING``.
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
        key = (target, self._distrust.of_clusters(target))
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
        """Return about how many times slower than estimated the joins will be on this code.

        The estimates assume uniformly random check symbols. If the code has sparse checks, its
        check symbols are mostly zero, so far more candidates pass a join's filter.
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
