"""The search through connected clusters, alone and through the engine."""

import json
import pickle
import random

import brute
import numpy as np
import pytest
from support import hypergraph_product, other_modulus, ring_checks
from test_proofs import no_hunts, run_alone  # noqa: F401

from sage_abelian import InvariantCode, QuasiAbelianCode, StabilizerCode
from sage_abelian._kernels import core
from sage_abelian._sage import GF, LinearCode
from sage_abelian._work.run import Run
from sage_abelian.codes.measures import distance_outside
from sage_abelian.distance import costs, stored_steps
from sage_abelian.distance.engine import Engine
from sage_abelian.distance.trusted import proofs, units
from sage_abelian.distance.trusted.step import Step
from sage_abelian.distance.trusted.units import Wanted
from sage_abelian.fields.symbols import symbols
from sage_abelian.linear.sparse import SparseRows

FIELDS = (2, 2, 2, 3, 4, 5, 2, 8, 9, 3)


def sparse_code(seed):
    """Circulant blocks with few terms, perhaps twisted. Some columns are zero or repeated."""
    chooser, q = random.Random(seed), FIELDS[seed % 10]
    convert = symbols(other_modulus(q))
    for _ in range(1000):
        size, twist = chooser.choice([1, 1, 2, 3, 4, 5]), chooser.choice([1, q - 1])
        blocks = chooser.randint(3, 22 if size == 1 else 6)
        first = np.zeros((blocks - chooser.randint(0, 3) or 1, blocks, size), np.uint16)
        for row in first.reshape(len(first), -1):
            places = chooser.sample(range(len(row)), chooser.randint(2, min(4, len(row))))
            row[places] = [chooser.randrange(1, q) for _ in places]
        shifts = [first]
        for _ in range(size - 1):
            shifts.append(np.roll(shifts[-1], 1, axis=2))
            shifts[-1][..., 0] = convert.alphabet.multiply(shifts[-1][..., 0], np.array(twist))
        checks = convert.matrix(np.vstack(shifts).reshape(-1, blocks * size))
        code = InvariantCode.from_checks(checks)
        if 1 < q ** code.dimension() <= 2**11:
            code.definition.checks = SparseRows.of(
                code.definition.given.rows
            )  # however dense they are
            return code


def assert_sharp(definition, distance, words):
    """With the group and without, whole and in pieces, at the targets d - 1, d and d + 2."""
    n = definition.shape.length
    for orbits in definition.symmetry.orbits, np.arange(n):
        for target in {distance - 1, distance, min(n, distance + 2)} - {0}:
            for moduli in (), (2, 3, 1, 2):
                proof = proofs.clusters(orbits, target)
                proof = proof._replace(clusters=proof.clusters._replace(moduli=moduli))
                proved = run_alone(definition, proof, n + 1, resumed=bool(moduli))
                if target < distance:
                    assert (proved.lower, proved.word) == (distance, None)
                else:
                    assert proved.lower == 1 and distance <= proved.upper <= target
                    assert bytes(proved.word) in words


@pytest.mark.parametrize("first", range(0, 120, 30))
@pytest.mark.slow
def test_clusters_alone_against_brute_force(first):
    distances = set()
    for code in map(sparse_code, range(first, first + 30)):
        distance, words = brute.distance(code), brute.word_set(code)
        if distance > 7:
            continue
        assert_sharp(code.definition, distance, words)
        distances.add(distance)
        lightest = code.ambient_space().span(list(code.codewords_of_weight(distance)))
        for rows in lightest.basis_matrix(), lightest.basis_matrix()[1:]:
            if 0 < rows.nrows() < code.dimension():
                subcode = LinearCode(rows)
                if (outside := brute.distance(code, subcode)) <= 7:
                    definition = distance_outside(code, subcode).definition
                    assert_sharp(definition, outside, words - brute.word_set(subcode))
    assert len(distances) > 3


@pytest.mark.parametrize("q", [2, 3, 4])
def test_a_single_light_word_is_found_wherever_it_lies(q):
    """Checks along disjoint paths leave one word on each. The positions are shuffled."""
    convert, chooser = symbols(GF(q)), np.random.default_rng(q)
    for weight in range(1, 9):
        rows, start = [], 0
        for length in weight + 1, weight, weight + 2:
            for x in range(start, start + length - 1):
                rows.append(np.zeros(3 * weight + 3, np.uint16))
                rows[-1][[x, x + 1]] = chooser.integers(1, q, 2)
            start += length
        for _ in range(6):
            checks = chooser.permutation(np.array(rows), axis=1)
            code = InvariantCode.from_checks(convert.matrix(checks))
            code.definition.checks = SparseRows.of(checks)
            assert_sharp(code.definition, weight, brute.word_set(code))


def toric(rows, columns, q=2):
    return hypergraph_product(ring_checks(q, rows), ring_checks(q, columns))


@pytest.mark.parametrize(("rows", "columns", "q"), [(4, 150, 2), (11, 9, 2), (7, 8, 3), (6, 5, 4)])
@pytest.mark.slow
def test_toric_codes_with_no_hunts(no_hunts, rows, columns, q):  # noqa: F811
    x, z = toric(rows, columns, q)
    bounds = InvariantCode.from_checks(x).distance_bounds(100, outside=LinearCode(z))
    assert bounds.lower == bounds.upper == min(rows, columns)
    assert "clusters" in bounds.reason
    assert not x * bounds.codeword and bounds.codeword not in z.row_space()


def test_the_dual_of_sparse_generators_has_sparse_checks():
    x = QuasiAbelianCode(2, (9, 40), [["1 + x", "1 + y"]])
    z = QuasiAbelianCode(2, (9, 40), [["1 + y^-1", "1 + x^-1"]])
    bounds = x.dual_code().distance_bounds(100, outside=z)
    assert (bounds.lower, bounds.upper) == (9, 9) and "clusters" in bounds.reason


def test_twisted_generators_give_checks_of_their_dual():
    code = QuasiAbelianCode(5, 20, [["1 + x", "2 + x^3"]], twists=2)
    for dual in code.dual_code(), InvariantCode(code).dual_code():
        assert (
            InvariantCode.from_checks(
                dual.definition.symbols.matrix(dual.definition.checks.dense())
            )
            == dual
        )


def test_the_estimate_is_near_the_count():
    """A path in a toric code has three ways on, less those that close a plaquette."""
    checks = symbols(GF(2)).matrix_labels(toric(12, 12)[0])
    kernel = core.SparseChecks(symbols(GF(2)).alphabet.kernel, SparseRows.of(checks), None)
    visits = kernel.count(np.arange(288), np.array([0]), 8, 2000)
    assert visits[:3] == pytest.approx([1, 3, 9]) and 100 < visits[5] <= 243


def test_random_paths_get_far_over_a_large_field():
    """On a ring of checks, one symbol of the 30 goes on at each step, and the others end there."""
    checks = symbols(GF(31)).matrix_labels(ring_checks(31, 40))
    kernel = core.SparseChecks(symbols(GF(31)).alphabet.kernel, SparseRows.of(checks), None)
    assert kernel.count(np.arange(40), np.array([0]), 30, 10)[20] >= 30


def test_a_search_resumes_only_on_the_same_checks():
    x, z = toric(13, 13)
    problems = [
        distance_outside(InvariantCode.from_checks(rows), LinearCode(z)).definition
        for rows in (x, x[::-1])
    ]
    ours, other = (p.subject() for p in problems)
    proof = Engine(problems[0])._planner.by_clusters(12).proof
    step = Step(ours, proof, costs.batches(problems[0].shape, proof))
    tag, unit = next(step.units(Wanted(20)))
    assert unit().finished
    step.mark(tag)
    state = json.loads(json.dumps(stored_steps.stored_step(step)))
    assert stored_steps.restored_step(ours, state).units_done == 1 < step.batches[0].pieces
    assert stored_steps.restored_step(other, state) is None


def test_a_checkpoint_carries_a_css_code_on(tmp_path):
    path, checks = tmp_path / "toric", toric(15, 15)
    with Run(1) as run:
        distance = StabilizerCode.css(*checks)._logicals.distance
        distance._start(run, path).decide(run, 12)
    assert StabilizerCode.css(*checks).distance_bounds(0, checkpoint=path).lower >= 12
    assert StabilizerCode.css(*checks).minimum_distance(checkpoint=path) == 15


@pytest.mark.parametrize("q", [2, 3, 4])
def test_bred_hunts_return_words_that_count(q, each_path):
    x, z = toric(7, 9, q)
    definition = distance_outside(InvariantCode.from_checks(x), LinearCode(z)).definition
    rows, alphabet = definition.basis.generator(), definition.shape.alphabet
    word = core.hunt(
        alphabet.kernel, rows, alphabet.product(rows, definition.guard.T), 60, 0, 1, True
    )
    vector = symbols(GF(q)).vector(word)
    assert not x * vector and vector not in z.row_space() and vector.hamming_weight() == 7


def test_clusters_are_chosen_only_where_they_are_faster():
    """Joins are far faster if the checks weigh 12, and far slower on a toric code."""
    a, b = "1 + x + x^5 + x^12 + x^31 + x^40", "1 + x^3 + x^9 + x^20 + x^28 + x^47"
    bicycle = StabilizerCode.two_block(2, 67, a, b)._logicals.distance.definition._parts[0].engine
    assert bicycle.definition.checks is not None and bicycle._planner.cheapest(14).proof.sweeps
    x, z = toric(20, 20)
    surface = distance_outside(InvariantCode.from_checks(x), LinearCode(z)).engine
    surface.use_whole_group()
    assert surface._planner.cheapest(19).proof.method == "clusters"


def random_css(seed):
    """Small two-block codes and hypergraph products, whose stabilisers weigh 2 to 8."""
    chooser = random.Random(seed)
    if seed % 4 == 0:
        first, second = (
            symbols(GF(2)).matrix(np.random.default_rng([seed, i]).integers(2, size=(3, 4)))
            for i in range(2)
        )
        x, z = hypergraph_product(first, second)
        return symbols(GF(2)).matrix_labels(x), symbols(GF(2)).matrix_labels(z)
    orders = chooser.choice([(3, 3), (2, 6), (3, 4), (1, 14), (3, 5), (1, 15), (4, 4)])
    points = [f"x^{i}*y^{j}" for i in range(orders[0]) for j in range(orders[1])]
    a, b = ("+".join(chooser.sample(points, chooser.randint(2, 4))) for _ in range(2))
    logicals = StabilizerCode.two_block(2, orders, a, b)._logicals
    return logicals.x_checks.definition.given.rows, logicals.z_checks.definition.given.rows


@pytest.mark.parametrize("first", range(0, 240, 60))
def test_pruning_by_stabilisers_against_brute_force(first):
    distances = []
    for seed in range(first, first + 60):
        x, z = (np.random.default_rng(seed).permutation(rows, axis=1) for rows in random_css(seed))
        code, subcode = InvariantCode.from_checks(x), InvariantCode(z)
        if 0 < subcode.dimension() < code.dimension() <= 17:
            definition = distance_outside(code, subcode).definition
            definition.checks, definition.stabilizers = SparseRows.of(x), SparseRows.of(z)
            words = brute.word_set(code) - brute.word_set(subcode)
            distances.append(brute.distance(code, subcode))
            assert_sharp(definition, distances[-1], words)
    assert len(distances) > 10 and max(distances) >= 4


@pytest.mark.parametrize(
    ("orders", "a", "b", "distance"),
    [
        ((15, 3), "x^9 + y + y^2", "1 + x^2 + x^7", 10),
        ((9, 6), "x^3 + y + y^2", "y^3 + x + x^2", 10),
        ((12, 6), "x^3 + y + y^2", "y^3 + x + x^2", 12),
        ((12, 12), "x^3 + y^2 + y^7", "y^3 + x + x^2", 18),
    ],
)
def test_pruning_alone_on_published_bicycle_codes(orders, a, b, distance):
    """Bravyi et al., arXiv:2308.07915."""
    code = StabilizerCode.two_block(2, orders, a, b)
    definition = code._logicals.distance.definition._parts[0].definition
    assert definition.stabilizers is not None
    for target, upper in (distance - 1, definition.length + 1), (distance, distance):
        proof = proofs.clusters(definition.symmetry.orbits, target)
        assert run_alone(definition, proof, definition.length + 1).upper == upper


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("leaves", [3, 4, 5])
def test_pruning_keeps_a_word_whose_packing_is_tight(q, leaves):
    """Two checks tie each leaf to the centre, so the centre packs exactly as many as are left."""
    star = np.hstack([np.ones((leaves, 1)), np.eye(leaves)]).astype(np.uint16)
    checks = np.vstack([star, star])
    code = InvariantCode.from_checks(symbols(GF(q)).matrix(checks))
    code.definition.checks = SparseRows.of(checks)
    assert_sharp(code.definition, leaves + 1, brute.word_set(code))


def test_a_word_that_counts_is_refused_as_a_stabiliser():
    x, z = toric(6, 6)
    definition = distance_outside(InvariantCode.from_checks(x), InvariantCode(z)).definition
    for row in definition.lightest_row(), np.eye(72, dtype=np.uint16)[0]:
        definition.stabilizers = SparseRows.of(row[None])
        with pytest.raises(proofs.UnsoundPlan, match="stabiliser"):
            run_alone(definition, proofs.clusters(np.arange(72), 3), 73)


def test_a_search_of_release_1_2_0_goes_on_without_pruning():
    x, z = toric(13, 13)
    definition = distance_outside(InvariantCode.from_checks(x), InvariantCode(z)).definition
    proof = Engine(definition)._planner.by_clusters(12).proof
    step = Step(definition.subject(), proof, costs.batches(definition.shape, proof))
    state = json.loads(json.dumps(stored_steps.stored_step(step)))
    other = distance_outside(InvariantCode.from_checks(x), InvariantCode(z[::-1] * 1)).definition
    assert stored_steps.restored_step(step.subject, state).proof.clusters.pruning
    assert stored_steps.restored_step(other.subject(), state) is None
    del state["clusters"]["pruning"], state["clusters"]["stabilizers"]
    assert not stored_steps.restored_step(other.subject(), state).proof.clusters.pruning


def test_all_the_cluster_searches_of_a_call_share_one_kernel(monkeypatch):
    built, build = [], units._new_cluster_kernel
    monkeypatch.setattr(units, "_new_cluster_kernel", lambda s: built.append(s) or build(s))
    x, _ = hypergraph_product(ring_checks(2, 12), ring_checks(2, 12))
    code = InvariantCode.from_checks(x)
    assert code.minimum_distance() == 4
    units.TABLES.clear()
    subject = code.definition.subject()
    assert units.cluster_kernel(subject) is subject.slot.kernel
    assert len(built) == 1
    sent = pickle.loads(pickle.dumps(subject))
    assert (sent.slot.key, sent.slot.kernel) == (subject.slot.key, None)
