"""Every call ends. Each question is asked first on a fresh object, and has a deadline."""

import os
import random
import signal
import warnings
from contextlib import contextmanager
from math import comb, inf, log

import brute
import numpy as np
import pytest
from degenerate import long_recipe, small_recipe, subcode_recipe
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sage.coding.bch_code import BCHCode
from sage.coding.hamming_code import HammingCode
from sage.matrix.constructor import matrix
from support import hypergraph_product, plain, python, random_code, random_linear, ring_checks

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode, StabilizerCode, find_code
from sage_abelian._kernels import core
from sage_abelian._sage import GF, LinearCode
from sage_abelian._work.clock import Clock
from sage_abelian._work.run import Run, Stalled
from sage_abelian.distance import cluster_planner, engine, hunting
from sage_abelian.distance.definition import QUICK_SECONDS, Lead
from sage_abelian.distance.join_planner import JoinPlanner, Plan, impossible
from sage_abelian.distance.leads import Derivation
from sage_abelian.distance.planner import Distrust
from sage_abelian.distance.questions import distance_of
from sage_abelian.distance.trusted import proofs
from sage_abelian.fields.symbols import symbols
from sage_abelian.symmetry import detection
from sage_abelian.theorems import zero_patterns

CODES = int(os.environ.get("DEGENERATE_CODES", 120))
DEADLINE = 120  # seconds: far more than any of these needs, so that only a hang meets it


@pytest.fixture(autouse=True)
def with_a_deadline():
    with deadline():
        yield


@contextmanager
def deadline():
    def give_up(*_):
        raise TimeoutError("the call hangs")

    earlier = signal.signal(signal.SIGALRM, give_up)
    signal.alarm(DEADLINE)
    try:
        yield
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, earlier)


def with_a_zero_column():
    return InvariantCode(LinearCode(matrix(GF(2), [[1, 1, 0]])))


def hamming():
    return AbelianCode(2, 2047, [1])


@pytest.mark.parametrize(
    ("make", "distance"),
    [
        (lambda: hamming().extended_code(), 4),
        (lambda: hamming().punctured([0]), 2),
        (lambda: AbelianCode(2, 9, [1]).shortened([0, 1]).extended_code(), 4),
        (lambda: with_a_zero_column().extended_code(), 2),
        (lambda: InvariantCode(HammingCode(GF(2), 10)).extended_code(), 4),
        (lambda: with_a_zero_column().direct_sum(with_a_zero_column()), 2),
        (lambda: with_a_zero_column().juxtapose(with_a_zero_column()), 4),
        (lambda: with_a_zero_column().u_u_plus_v_code(with_a_zero_column()), 2),
    ],
)
def test_parts_that_a_hunt_sees_only_in_part(make, distance):
    assert make().minimum_distance() == distance


def test_outside_the_dual_of_a_long_code():
    code = hamming()
    assert code.minimum_distance(outside=code.dual_code()) == 3


def test_a_quantum_code_with_an_idle_qubit():
    x = QuasiAbelianCode(2, (12, 6), [["x^3 + y + y^2", "y^3 + x + x^2"]])
    z = QuasiAbelianCode(2, (12, 6), [["y^-3 + x^-1 + x^-2", "x^-3 + y^-1 + y^-2"]])
    x_checks = x.generator_matrix().block_sum(matrix(GF(2), [[1]]))
    z_checks = z.generator_matrix().block_sum(matrix(GF(2), 0, 1))
    code = InvariantCode(LinearCode(x_checks).dual_code())
    assert code.minimum_distance(outside=LinearCode(z_checks)) == 12


@pytest.mark.parametrize("enough", [3, 4, 1000])
def test_a_hunt_does_a_round_whatever_is_enough(enough, each_path):
    rows = np.array([[1, 1, 1]], np.uint16)
    assert core.hunt(symbols(GF(2)).alphabet.kernel, rows, None, 1, enough, 0).tolist() == [1, 1, 1]


def test_the_engine_needs_no_luck_in_its_hunts(monkeypatch):
    monkeypatch.setattr(hunting, "hunt_unit", lambda *_: None)
    code = AbelianCode(2, 23, [1])
    assert code.extended_code().minimum_distance() == 8
    assert code.minimum_distance(outside=code.dual_code()) == 7


def test_a_turn_without_progress_is_an_error():
    class Idle(Lead):
        def follow(self, *_):
            return True

    code = InvariantCode(plain(AbelianCode(2, 7, [1])))
    code.definition.leads = lambda: [Idle()]
    with pytest.raises(Stalled, match="made no progress"):
        code.minimum_distance()


@pytest.mark.parametrize("ask", ["minimum_distance", "distance_bounds"])
def test_a_proof_that_cannot_be_run_is_an_error(monkeypatch, ask):
    monkeypatch.setattr(engine, "_MOST_HUNT_SECONDS", 0.05)
    monkeypatch.setattr(engine.costs, "LONGEST_RUN", 0)
    code = InvariantCode(random_linear(GF(2), 90, 45, random.Random(0)))
    with pytest.raises(RuntimeError, match="the minimum distance lies in"):
        code.minimum_distance() if ask == "minimum_distance" else code.distance_bounds(inf)


def check_small(seed):
    recipe, chooser = small_recipe(seed), random.Random(seed)
    code = recipe()
    n, k, counts = int(code.length()), int(code.dimension()), brute.weights(code)
    distance, words = brute.distance(code), brute.word_set(code)
    assert recipe().minimum_distance() == distance
    bounds = recipe().distance_bounds(0)
    assert bounds.lower <= distance <= bounds.upper
    bounds = recipe().distance_bounds(DEADLINE * 2)
    assert bounds.lower == distance == bounds.upper
    assert recipe().weight_distribution() == counts
    most = chooser.randint(0, n)
    assert recipe().low_weight_distribution(most) == counts[: most + 1]
    assert len(list(recipe().codewords_of_weight(distance))) == counts[distance]
    if k:
        word = recipe().minimum_weight_codeword()
        assert word.hamming_weight() == distance and bytes(brute.labels(word)) in words
        subcode = subcode_recipe(code, chooser.randrange(k), chooser)
        assert recipe().minimum_distance(outside=subcode()) == brute.distance(code, subcode())
        message = (code.base_ring() ** k)([chooser.randrange(9) for _ in range(k)])
        encoded = brute.labels(message * code.generator_matrix())
        assert (recipe().encoder().encode_many(brute.labels(message)[None]) == encoded).all()
        assert recipe().decode_to_message(encoded, "Nearest") == message


def macwilliams(counts, q, weight):
    n = len(counts) - 1
    return sum(
        count * (-1) ** i * (q - 1) ** (weight - i) * comb(w, i) * comb(n - w, weight - i)
        for w, count in enumerate(counts)
        for i in range(weight + 1)
    ) // sum(counts)


def check_long(seed):
    recipe = long_recipe(seed)
    code = recipe()
    checks, q = code.dual_code(), int(code.base_ring().order())
    assert code.dimension() > 512
    counts = [macwilliams(brute.weights(checks), q, weight) for weight in range(8)]
    distance = next(weight for weight in range(1, 8) if counts[weight])
    assert recipe().minimum_distance() == distance
    assert recipe().low_weight_distribution(distance) == counts[: distance + 1]
    word = recipe().minimum_weight_codeword()
    assert word.hamming_weight() == distance and not checks.generator_matrix() * word
    # Outside the span of one lightest word, the others are all that can be as light.
    outside = recipe().minimum_distance(outside=LinearCode(matrix([word])))
    assert outside == next(w for w in range(1, 8) if counts[w] > (q - 1) * (w == distance))


@pytest.mark.parametrize("first", range(0, CODES, 20))
@pytest.mark.slow
def test_degenerate_codes(first):
    """One in twenty is long."""
    for seed in range(first, first + 20):
        with deadline():
            check_small(seed) if seed % 20 else check_long(seed)


def sparse_checks(q, n, k, column, seed):
    chooser, labels = np.random.default_rng(seed), np.zeros((n - k, n), int)
    for x in range(n):
        labels[chooser.choice(n - k, column, replace=False), x] = chooser.integers(1, q, column)
    return symbols(GF(q)).matrix(labels)


@settings(max_examples=40)
@given(
    st.sampled_from([3, 4, 5, 7, 8, 9, 11, 16, 25, 31]),
    st.integers(40, 140),
    st.integers(2, 3),
    st.integers(0, 2**32),
)
@pytest.mark.slow
def test_sparse_checks_over_several_fields(q, n, column, seed):
    k = 1 + seed % int(log(3 * 10**4, q))
    checks = sparse_checks(q, n, k, column, seed)
    code = InvariantCode.from_checks(checks)
    assume(q ** code.dimension() < 10**5)
    distance = brute.distance(code)
    assert InvariantCode.from_checks(checks).minimum_distance() == distance
    bounds = InvariantCode.from_checks(checks).distance_bounds(0.1)
    assert bounds.lower <= distance <= bounds.upper


@pytest.fixture
def clusters_seem_free(monkeypatch):
    for name in "_VISIT_SECONDS", "_ENTRY_SECONDS", "_LOOK_UP_SECONDS":
        monkeypatch.setattr(cluster_planner, name, 1e-40)


def few_words_and_sparse_checks():
    """Clusters would need ages for this code, which has at most 31^3 words."""
    checks = (sparse_checks(31, 120, -6, 3, seed) for seed in range(100))
    return InvariantCode.from_checks(next(rows for rows in checks if 0 < 120 - rows.rank() <= 3))


def test_work_that_overruns_its_estimate_is_planned_again(clusters_seem_free):
    code = few_words_and_sparse_checks()
    assert code.minimum_distance() == brute.distance(code)
    assert distance_of(code.definition).engine._distrust.slowdowns["clusters"] > 1


def test_work_that_seems_short_keeps_the_deadline(clusters_seem_free, monkeypatch):
    monkeypatch.setattr(engine.Engine, "_slack", lambda *_: inf)
    bounds = few_words_and_sparse_checks().distance_bounds(0.2)
    assert bounds.lower < bounds.upper


def test_budgets_nest():
    def endless():
        while True:
            core.check_budget()

    inner = core.within_budget(inf, lambda: core.within_budget(0.01, endless))
    assert inner == (True, (False, None))
    assert core.within_budget(0.01, lambda: core.within_budget(inf, endless)) == (False, None)
    assert core.within_budget(0.01, endless, True) == (False, None)
    assert core.within_budget(inf, core.check_budget) == (True, None)


def test_a_search_for_symmetry_that_overruns_is_given_up(monkeypatch):
    """A timed call then proves what it can without the group."""

    def endless(*_):
        while True:
            core.check_budget()

    monkeypatch.setattr(detection, "detect", endless)
    code = StabilizerCode.css(*hypergraph_product(ring_checks(2, 9), ring_checks(2, 9)))
    assert code.distance_bounds(8).lower == 9
    code = InvariantCode(random_linear(GF(2), 110, 55, random.Random(0)))
    assert code.distance_bounds(3).lower > 3


def test_with_no_time_to_plan_a_proof_needs_no_elimination(monkeypatch):
    code = InvariantCode(random_linear(GF(3), 22, 11, random.Random(0)))
    monkeypatch.setattr(Clock, "planning_left", lambda *_: 0.0)
    monkeypatch.setattr(JoinPlanner, "_layout", None)
    bounds = code.distance_bounds(DEADLINE)
    assert bounds.lower == bounds.upper == InvariantCode(plain(code)).minimum_distance("gap")


def test_a_long_count_is_announced():
    code = random_code(2, (105,), 52, 0)
    assert code.dimension() >= 50
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match=r"2\^5. words to count, and would take about"):
            code.weight_distribution(threads=1)


def test_a_timed_call_starts_with_an_easy_proof(monkeypatch):
    """The final proof is expected to fit in the time, and no unit of it gets to finish."""
    code = InvariantCode(random_linear(GF(2), 127, 70, random.Random(0)))
    work, prove = distance_of(code.definition).engine, engine.Engine._prove

    def only_easy_ones(self, run, goal, plan):
        if plan.proof is self.final_plan(run, goal).proof:
            raise KeyboardInterrupt
        prove(self, run, goal, plan)

    with Run() as run:
        work.hunt(run, None, 0.2)
        seconds = work.final_plan(run, None).seconds
    monkeypatch.setattr(engine.Engine, "_prove", only_easy_ones)
    monkeypatch.setattr(Run, "seconds_left", lambda _: 2 * seconds)
    with pytest.raises(KeyboardInterrupt):
        code.distance_bounds(60)
    assert work.proved.lower > 2


@pytest.mark.parametrize("left", [0.5, 1.4, 1.5, 1.6])
def test_a_first_proof_that_is_mostly_preparation_rules_out_more_than_one_weight(monkeypatch, left):
    labels = np.random.default_rng(0).integers(0, 2, (1000, 2000))
    code = InvariantCode(LinearCode(symbols(GF(2)).matrix(labels)))
    targets = []

    def only_the_first(self, run, goal, plan):
        targets.append(plan.proof.target)
        raise KeyboardInterrupt

    monkeypatch.setattr(engine.Engine, "_prove", only_the_first)
    monkeypatch.setattr(Run, "seconds_left", lambda _: left)
    with pytest.raises(KeyboardInterrupt):
        code.distance_bounds(DEADLINE, threads=1)
    assert targets == [2]


def test_an_overrun_of_a_deep_cluster_search_hardly_slows_a_shallow_one():
    distrust = Distrust()
    distrust.raise_by(proofs.clusters(np.arange(100), 30), 1000)
    slowdowns = [distrust.of_clusters(target) for target in (10, 20, 30, 40)]
    assert slowdowns == pytest.approx([10, 100, 1000, 1000])


@pytest.mark.parametrize(("pace", "hunts_first"), [(1, False), (5, True)])
def test_a_proof_precedes_its_hunts_if_it_can_end_in_time(monkeypatch, pace, hunts_first):
    code = InvariantCode(random_linear(GF(2), 400, 200, random.Random(0)))
    work = engine.Engine(code.definition)
    monkeypatch.setattr(engine.MACHINE, "factor", lambda: pace)
    monkeypatch.setattr(Run, "seconds_left", lambda _: 4.0)
    easier, final = Plan(1.0, proofs.clusters(np.arange(400), 9)), impossible(50)
    with Run(threads=1) as run:
        assert (work._hunting_allowance(run, easier, final) >= 1) == hunts_first


def test_a_short_proof_on_a_long_code_does_not_wait_for_a_hunt(monkeypatch):
    labels = np.random.default_rng(0).integers(0, 2, (700, 1500))
    code = InvariantCode(LinearCode(symbols(GF(2)).matrix(labels)))
    work, done = engine.Engine(code.definition), []
    monkeypatch.setattr(engine.Engine, "hunt", lambda *_: done.append("hunt"))
    monkeypatch.setattr(engine.Engine, "_prove", lambda *_: done.append("proof"))
    with Run(threads=1) as run:
        for seconds in 0.1, 10.0:
            plan = Plan(seconds, proofs.clusters(np.arange(1500), 3))
            work._hunt_or_prove(run, None, plan, plan)
    assert done == ["proof", "hunt"]


def test_a_cluster_search_that_overruns_leaves_time_for_an_easier_one(monkeypatch):
    work = engine.Engine(few_words_and_sparse_checks().definition)
    plan = Plan(1e-3, proofs.clusters(np.arange(120), 20))
    monkeypatch.setattr(Run, "seconds_left", lambda _: 0.25)
    with Run(threads=1) as run:
        assert work._slack(run, plan) == pytest.approx(0.05)


def test_joins_are_not_planned_on_sparse_checks_once_the_time_for_planning_is_spent(monkeypatch):
    planner = engine.Engine(few_words_and_sparse_checks().definition)._planner
    monkeypatch.setattr(planner, "_with_flats", False)
    assert planner.cheapest(40, Clock(0)).proof.clusters is not None
    assert planner.cheapest(40, Clock()).proof.sweeps


def test_zero_columns_are_no_places_of_a_sweep():
    labels = np.random.default_rng(0).integers(0, 5, (12, 80))
    labels[:, ::4] = 0
    definition = InvariantCode(LinearCode(symbols(GF(5)).matrix(labels))).definition
    joins = JoinPlanner(definition.basis, definition.symmetry, definition.wider_symmetry)
    for sets in 1, 2, 4:
        sweeps = joins.by_averaging(20, sets).proof.sweeps
        assert len(sweeps) == sets
        assert all((sweep.order[: sweep.outline.size] % 4).all() for sweep in sweeps)


def test_the_leads_of_a_call_with_no_time_share_one_allowance(monkeypatch):
    allowances = []

    def in_vain(clock, work, seconds):
        allowances.append(seconds)
        clock._planned += seconds
        return False

    monkeypatch.setattr(Clock, "attempt", in_vain)
    with Run(seconds=0) as run:
        run.clock.ration_planning()
        for _ in range(5):
            Derivation("slow", lambda: None, 0).start(run, None, QUICK_SECONDS)
    assert allowances == [QUICK_SECONDS]


def test_a_bch_matrix_gets_a_bound():
    assert InvariantCode(BCHCode(GF(2), 127, 15)).distance_bounds(4).lower >= 5


def test_a_reduction_goes_before_the_shift_bound(monkeypatch):
    shift_bound = zero_patterns.shift_bound

    def only_on_the_part(zeros, floor):
        assert zeros.group.size == 127
        return shift_bound(zeros, floor)

    monkeypatch.setattr(zero_patterns, "shift_bound", only_on_the_part)
    residues = {i * i % 127 for i in range(1, 127)}
    code = AbelianCode(2, (5, 127), [(i, e) for i in range(5) for e in residues])
    bounds = code.distance_bounds(100)
    assert (bounds.lower, bounds.upper) == (19, 19) and "5 copies" in bounds.reason


def test_a_wild_estimate_of_a_proof_in_progress_buys_no_more_hunts():
    subject = engine.Engine(AbelianCode(2, 103, [1]).definition)
    with Run() as run:
        final = subject.final_plan(run, 19)
        wild = final._replace(seconds=1e4)
        assert subject._hunting_allowance(run, wild, final) < final.seconds / 10


def test_a_slow_theorem_stops_at_the_deadline(monkeypatch):
    """The clock moves on by 10 ms with each step of the shift bound, and at no other time."""
    steps, shift_bound = [], zero_patterns.shift_bound

    def counted(*arguments):
        for step in shift_bound(*arguments):
            steps.append(step)
            yield step

    monkeypatch.setattr(zero_patterns, "shift_bound", counted)
    monkeypatch.setattr(Run, "seconds_left", lambda _: -0.01 * len(steps))
    code = AbelianCode(2, 511, range(1, 60, 3))
    code.distance_bounds(0)
    assert 0 < len(steps) < 50
    assert code.algebraic_bound() and len(steps) > 100


def test_the_first_distance_reads_no_whole_table_of_conway_polynomials():
    source = """
        from sage_abelian import AbelianCode
        import sage.databases.conway
        sage.databases.conway.ConwayPolynomials.__init__ = None
        print(AbelianCode(2, 103, [1]).minimum_distance())
        print(AbelianCode(3, 11, [1]).generator_polynomial())
    """
    pytest.importorskip("conway_polynomials", reason="this Sage has no such table to parse")
    assert python(source) == "19\nX^5 + X^4 + 2*X^3 + X^2 + 2"  # as Sage's CyclicCode has it


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: find_code(2, 23, 12, 10**30), "the length is only 23"),
        (lambda: repr(QuasiAbelianCode(2, 2**25, "x + 1")), "16777216 x 33554432 matrix"),
        (lambda: AbelianCode(2, 7, [1]).minimum_distance(threads=10**400), "limit"),
    ],
)
def test_huge_numbers_are_refused_with_their_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
