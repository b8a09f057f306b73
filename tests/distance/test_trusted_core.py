"""The trusted core refuses a plan that would miss words, whatever the estimates have said."""

import math
import random
from itertools import combinations

import brute
import numpy as np
import pytest
from support import KINDS, random_invariant
from test_clusters import sparse_code
from test_proofs import every_proof, no_hunts  # noqa: F401

from sage_abelian import AbelianCode, QuasiAbelianCode
from sage_abelian._kernels import core
from sage_abelian.distance import cluster_planner, costs, join_planner, weights
from sage_abelian.distance.trusted import proofs
from sage_abelian.distance.trusted.batches import Batch, Join, check_cover, joins_of
from sage_abelian.distance.trusted.proofs import Layout, Outline, Proof, Sweep, UnsoundPlan
from sage_abelian.distance.trusted.step import Step


def holds(join, places):
    lows = join.probed + join.tabled
    fits = len(lows) == len(places) and all(x >= low for x, low in zip(places, lows))
    return fits and places[len(join.probed) - 1] < join.high


def is_accepted(outline, joins):
    proof = Proof("averaging", len(outline.lows), (Sweep(outline, np.arange(outline.size)),))
    try:
        check_cover(proof, [Batch(0, 1, tuple(joins), 1, 0, 0)])
    except UnsoundPlan:
        return False
    return True


def test_the_check_of_a_cover_against_listing_every_sum():
    chooser, verdicts = random.Random(0), []
    for _ in range(1500):
        size = chooser.randint(3, 9)
        lows = tuple(sorted(chooser.sample(range(size), chooser.randint(1, min(4, size)))))
        outline, joins = Outline(size, lows), []
        for weight in range(1, len(lows) + 1):
            cuts = [size, *sorted(chooser.choices(range(size + 1), k=weight - 1), reverse=True)]
            joins += joins_of(outline, cuts)
        spoiled = chooser.randrange(len(joins))
        probed, high, tabled = joins[spoiled]
        later = tuple(max(low, tabled[0] + 1) for low in tabled)
        joins[spoiled : spoiled + 1] = chooser.choice(
            [[], [Join(probed, high - 1, tabled)], [Join(probed, high, later)], [joins[spoiled]]]
        )
        sums = (s for w in range(1, len(lows) + 1) for s in combinations(range(size), w))
        wanted = [s for s in sums if all(x >= low for x, low in zip(s, lows))]
        verdicts.append(all(any(holds(join, s) for join in joins) for s in wanted))
        assert is_accepted(outline, joins) == verdicts[-1]
    assert 300 < sum(verdicts) < 1200


def start(definition, proof, batches=None):
    batches = costs.batches(definition.shape, proof) if batches is None else batches
    return Step.start(
        definition.subject(), proof, batches, definition.symmetry, definition.wider_symmetry
    )


def test_work_that_is_left_out_is_noticed():
    definition = AbelianCode(2, 31, [1, 3, 5]).definition
    for proof in every_proof(definition, 6):
        batches = costs.batches(definition.shape, proof)
        start(definition, proof, batches)
        for spoiled in batches[1:], (batches[0]._replace(pieces=0), *batches[1:]):
            with pytest.raises(UnsoundPlan):
                start(definition, proof, spoiled)
    proof = proofs.clusters(definition.symmetry.orbits, 6)
    proof = proof._replace(clusters=proof.clusters._replace(moduli=(2, 3)))
    with pytest.raises(UnsoundPlan, match="pieces"):
        start(definition, proof, (Batch(0, 0, (), 5, 0, 0),))


def test_a_lemma_that_was_told_of_another_group_is_refused():
    definition = QuasiAbelianCode(2, 7, [["1", "x^3 + x + 1", "x + x^2"]]).definition
    order, one_orbit = np.arange(21), np.zeros(21, int)
    layout = Layout(order, np.arange(7))
    true_ring = order.reshape(3, 7).T.ravel()
    swapped = true_ring[[3, 4, 5, 0, 1, 2, *range(6, 21)]]
    mixed_rows = true_ring[[1, 0, *range(2, 21)]]

    def on_ring(positions, block=3):
        ring = proofs.Ring(21, block, block, (0,), (Layout(positions, np.arange(7)),))
        return proofs.cycle_lemma(ring, [12], 5)

    start(definition, on_ring(true_ring))
    for proof, cause in [
        (join_planner.impossible(5).proof, "no lemma"),
        (proofs.transitive_averaging(order, 10, 5), "not transitive"),
        (proofs.transitive_averaging(order // 2, 21, 5), "all the positions"),
        (proofs.averaging(one_orbit, [layout], [10], 5), "orbits"),
        (proofs.flats(one_orbit, "parity flats", 5), "orbits"),
        (proofs.clusters(one_orbit, 5), "orbits"),
        (proofs.multipliers(definition.symmetry.orbits, order // 7 * 7, layout, 7, 5), "suborbits"),
        (on_ring(order, 1), "ring"),
        (on_ring(swapped), "ring"),
        (on_ring(mixed_rows), "ring"),
    ]:
        with pytest.raises(UnsoundPlan, match=cause):
            start(definition, proof)


@pytest.fixture
def absurd_estimates(monkeypatch):
    """Every estimate is drawn at random, and so is every cut, filter and number of pieces."""
    chooser = random.Random(0)

    def seconds(*_):
        return chooser.choice([0.0, 1e-30, 1e-6, 1e-3, 0.5, -1.0])

    def cuts(lows, size, *_):
        places = sorted(chooser.choices(range(size + 1), k=len(lows)), reverse=True)
        if chooser.random() < 0.995:
            places[0] = size
        if chooser.random() < 0.005:
            places = chooser.choice([places[::-1], places[:-1]])
        return [(place, 1.0, 1e-6, chooser.choice([0, 1e-2])) for place in places]

    def forget():
        costs._level.cache_clear()
        costs._sweep_seconds.cache_clear()
        join_planner.typical_seconds.cache_clear()

    for name in "proof_seconds", "elimination_seconds":
        monkeypatch.setattr(costs, name, lambda *_: abs(seconds()) + 1e-30)
    monkeypatch.setattr(costs, "preparing_seconds", seconds)
    monkeypatch.setattr(costs, "pieces_for", lambda _: chooser.choice([1, 1, 2, 5]))
    monkeypatch.setattr(costs, "_filter", lambda *_: (1.0, chooser.choice([1, 2, 4])))
    monkeypatch.setattr(core, "cheapest_cuts", cuts)
    monkeypatch.setattr(cluster_planner, "_VISIT_SECONDS", 1e-30)
    monkeypatch.setattr(weights, "counting_seconds", lambda _: math.inf)
    forget()
    yield
    forget()


@pytest.mark.parametrize("kind", [*KINDS, "sparse"])
def test_absurd_estimates_give_the_distance_or_a_refusal(absurd_estimates, no_hunts, kind):  # noqa: F811
    answered = 0
    for seed in range(25):
        q = (2, 3, 4, 2, 5)[seed % 5]
        code = sparse_code(seed) if kind == "sparse" else random_invariant(kind, q, 2**9, seed)
        try:
            assert code.minimum_distance(threads=1) == brute.distance(code)
            answered += 1
        except UnsoundPlan:
            pass
    assert answered > 15
