"""Each proof of a lower bound alone, with the hunt for light words off."""

import json
import random

import brute
import numpy as np
import pytest
from support import KINDS, plain, random_code, random_invariant, random_linear

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode
from sage_abelian._work.run import Run
from sage_abelian.codes.measures import distance_outside
from sage_abelian.distance import costs, join_planner, stored_steps
from sage_abelian.distance.engine import Engine
from sage_abelian.distance.questions import distance_of
from sage_abelian.distance.trusted import proofs
from sage_abelian.distance.trusted.batches import Batch
from sage_abelian.distance.trusted.divisibility import Weights
from sage_abelian.distance.trusted.proved import Proved
from sage_abelian.distance.trusted.step import Step
from sage_abelian.distance.trusted.units import Outcome, Wanted
from sage_abelian.groups.permutations import closure

FIELDS = (2, 2, 3, 2, 4, 5, 2, 3, 8, 9)


def samples(kind, count=12, most_words=2**12):
    return (random_invariant(kind, FIELDS[i % 10], most_words, i) for i in range(count))


def every_proof(definition, target, affordable=0.01):
    """All the proofs that the planner weighs, and not only the cheapest."""
    found, descend = [], join_planner._descend

    def recording(shape, target, options, patience=2):
        options = [proof for _, proof in zip(range(6), options)]
        found.extend(options)
        return descend(shape, target, options, patience)

    plans = join_planner.JoinPlanner(
        definition.basis, definition.symmetry, definition.wider_symmetry
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(join_planner, "_descend", recording)
        plans.by_cycle_lemma(target, 3), plans.by_multipliers(target)
        for number in 1, 2, 3:
            plans.by_averaging(target, number), plans.by_parts(target, number + 1)
    if definition.guard is None:
        methods = ("parity flats", "generator flats")
        found += [proofs.flats(definition.symmetry.orbits, method, target) for method in methods]
    return [proof for proof in found if costs.proof_seconds(definition.shape, proof) < affordable]


def run_alone(definition, proof, below, resumed=False):
    """What one proof shows by itself, given a word of weight `below` from nowhere."""
    proved, n = Proved(definition.shape.length, Weights()), definition.shape.length
    if below <= n:
        proved.offer((np.arange(n) < below).astype(np.uint16))
    subject = definition.subject()
    batches = costs.batches(definition.shape, proof)
    step = Step.start(subject, proof, batches, definition.symmetry, definition.wider_symmetry)
    while not step.finished():
        for tag, unit in step.units(Wanted(proved.upper)):
            outcome = unit()
            proved.by_search(step, tag, outcome)
            if not outcome.finished:
                return proved
            if resumed:
                state = json.loads(json.dumps(stored_steps.stored_step(step)))
                step = stored_steps.restored_step(step.subject, state)
                break
    proved.conclude(step)
    return proved


@pytest.fixture
def odd_costs(monkeypatch):
    """Tiny tables and units, so that small codes get many joins, each in pieces."""

    def forget():
        costs._level.cache_clear(), costs._sweep_seconds.cache_clear()
        join_planner.typical_seconds.cache_clear()

    prices = costs._prices
    tiny = {"join": 1e-12, "most_bytes": 2000}
    monkeypatch.setattr(costs, "_prices", lambda *arguments: prices(*arguments) | tiny)
    monkeypatch.setattr(costs, "pieces_for", lambda seconds: 3 if seconds > 2e-6 else 1)
    monkeypatch.setattr(costs, "_SMALL_JOIN_SECONDS", 2e-6)
    forget()
    yield
    forget()


def assert_sharp(definition, distance, words=None, affordable=0.01):
    """At target d each proof finds a word of weight d, and at d - 1 none. Returns their kinds."""
    methods = set()
    for target in range(max(1, distance - 1), distance + 1):
        for number, proof in enumerate(every_proof(definition, target, affordable)):
            proved = run_alone(definition, proof, distance + 1, resumed=number % 7 == 0)
            if target == distance:
                assert proved.upper == distance, proof
                assert words is None or bytes(proved.word) in words
            else:
                assert proved.upper >= proved.lower == distance, proof
            methods.add(proof.method + "s" * (len(proof.sweeps) > 1))
    return methods


@pytest.mark.parametrize("kind", KINDS)
def test_each_proof_against_brute_force(odd_costs, kind):
    methods = set()
    for code in samples(kind):
        methods |= assert_sharp(code.definition, brute.distance(code), brute.word_set(code))
    assert methods >= {"averaging", "cycle lemma", "parity flats", "generator flats"}
    assert "multipliers" in methods or kind not in ("abelian", "cyclic", "extended")
    assert methods >= {"averagings", "cycle lemmas"} or kind in ("abelian", "cyclic", "extended")


@pytest.mark.parametrize("kind", ["abelian", "twisted", "no group"])
def test_each_proof_outside_a_subcode(odd_costs, kind):
    for code in samples(kind, 12):
        lightest = code.minimum_weight_codeword()
        rows = (
            [lightest]
            if kind == "no group"
            else code.codewords_of_weight(lightest.hamming_weight())
        )
        subcode = LinearCode(code.ambient_space().span(list(rows)).basis_matrix())
        if subcode.dimension() < code.dimension():
            words = brute.word_set(code) - brute.word_set(subcode)
            definition = distance_outside(code, subcode).definition
            assert_sharp(definition, brute.distance(code, subcode), words)


@pytest.mark.parametrize(("q", "orders", "step"), [(2, (21,), 7), (3, (20,), 5), (4, (3, 5), 5)])
def test_each_proof_outside_a_subcode_that_the_group_moves(odd_costs, q, orders, step):
    """The lightest words are independent translates, and the subcode has all of them but one."""
    n, (*rest, last) = int(np.prod(orders)), orders
    nonzeros = [(*[0] * len(rest), e * last // step) for e in range(step)]
    code = AbelianCode.from_nonzeros(q, orders, nonzeros)
    rows = code.generator_matrix().echelon_form()
    for left_out in range(step):
        subcode = LinearCode(rows.delete_rows([left_out]))
        words = brute.word_set(code) - brute.word_set(subcode)
        assert_sharp(distance_outside(code, subcode).definition, n // step, words)


@pytest.mark.parametrize("q", [2, 3])
def test_each_proof_outside_a_subcode_whose_group_moves_the_code(odd_costs, q):
    """The subcode is cyclic. The code has one more generator, which no shift keeps."""
    subcode = AbelianCode.from_nonzeros(q, 13, [0])
    for places in (0, 1, 2), (3, 7, 12), (10, 11, 12), (0, 6, 9):
        word = subcode.ambient_space()([int(x in places) for x in range(13)])
        code = InvariantCode(LinearCode(subcode.generator_matrix().stack(word)))
        definition = distance_outside(code, subcode).definition
        assert_sharp(definition, 3, brute.word_set(code) - brute.word_set(subcode))


def planted(q, orders, blocks, weight, seed):
    """A module with one light generator and one random one, so it has one orbit of light words."""
    chooser, size = random.Random(seed), int(np.prod(orders))
    light = np.zeros(size * blocks, int)
    light[chooser.sample(range(len(light)), weight)] = 1
    heavy = np.array([chooser.randrange(q) for _ in light]) % GF(q).characteristic()
    ring = AbelianCode(101, orders, [])
    rows = [
        [str(ring.codeword_to_polynomial(block.tolist())) for block in word.reshape(blocks, size)]
        for word in (light, heavy)
    ]
    return QuasiAbelianCode(q, orders, rows)


@pytest.mark.parametrize(
    ("q", "orders", "blocks", "weight"),
    [
        (2, (16,), 7, 12),
        (2, (13,), 14, 22),
        (2, (4, 4), 8, 13),
        (2, (3, 6), 6, 11),
        (3, (9,), 11, 14),
        (4, (7,), 14, 14),
        (5, (2, 2), 25, 17),
    ],
)
def test_planted_words_with_more_than_64_checks(q, orders, blocks, weight):
    for seed in range(2):
        code = planted(q, orders, blocks, weight, seed)
        assert code.length() - code.dimension() > 64
        for definition in code.definition, InvariantCode(plain(code)).definition:
            found = {
                run_alone(definition, p, weight + 1).upper for p in every_proof(definition, weight)
            }
            assert len(found) == 1 and found.pop() <= weight


def is_listed(proof, supports):
    """For each row of a mask, whether some sweep's outline allows a word with that support."""
    listed = np.zeros(len(supports), bool)
    for (size, lows, leaders, budgets), order, *_ in proof.sweeps:
        counts = supports[:, order].cumsum(axis=1)
        fits = (counts[:, :size] <= np.searchsorted(lows, np.arange(size), "right")).all(axis=1)
        if leaders:
            fits &= np.isin((counts > 0).argmax(axis=1), leaders) | (counts[:, size - 1] == 0)
        for i, budget in enumerate(budgets):
            fits &= counts[:, min(size + proofs.FILTER * (i + 1), len(order)) - 1] <= budget
        listed |= fits
    return listed


@pytest.mark.parametrize("kind", KINDS)
def test_every_light_support_has_an_image_that_is_listed(monkeypatch, kind):
    """The lemmas alone, on all sets of positions and not only the supports of words."""
    monkeypatch.setattr(proofs, "FILTER", 3)
    monkeypatch.setattr(costs, "proof_seconds", lambda *_: 0)
    for code in samples(kind, 10):
        definition, n = code.definition, int(code.length())
        generators = [g.images.astype(int) for g in definition.wider_symmetry().maps]
        group = closure([np.arange(n), *generators], 400)
        if group is None:
            continue
        chooser = np.random.default_rng(n)
        for target in {min(n, 2), min(n, 5), n // 3 + 1}:
            supports = chooser.permuted(np.tile(np.arange(n) < target, (40, 1)), axis=1)
            images = supports[:, group].reshape(-1, n)
            for proof in every_proof(definition, target):
                if proof.flats is None:
                    if len(proof.sweeps) == 1:  # a support as even as can be, in the sweep's order
                        supports[0, proof.sweeps[0].order] = np.diff(np.arange(n + 1) * target // n)
                        images[: len(group)] = supports[0, group]
                    covered = is_listed(proof, images).reshape(len(supports), -1).any(axis=1)
                    assert covered.all(), proof


@pytest.mark.parametrize("kind", KINDS)
def test_each_proof_lists_every_light_word(odd_costs, kind):
    for code in samples(kind, 10, 2**10):
        counts = brute.weights(code)
        most = min(brute.distance(code) + 2, int(code.length()))
        listing = distance_of(code.definition).listing(1, most)
        definition = InvariantCode(plain(code)).definition
        definition.symmetry = listing._group
        for proof in every_proof(definition, most)[::2]:
            if proof.flats is None:
                listing._plan, listing._step, listing._orbits = (
                    join_planner.Plan(0, proof),
                    None,
                    {},
                )
                listing._target = most
                with Run(1) as run:
                    listing.complete(run)
                assert [1, *map(listing.counts().__getitem__, range(1, most + 1))] == counts[
                    : most + 1
                ]


@pytest.fixture
def no_hunts(monkeypatch):
    """The engine starts from a systematic row, and has no leads."""

    def offer_a_row(engine, run, goal, seconds):
        engine.hunting_spent += seconds
        engine.proved.offer(engine.definition.form.row(0))

    monkeypatch.setattr(Engine, "hunt", offer_a_row)
    monkeypatch.setattr(Engine, "_follow_a_lead", lambda *_: False)


@pytest.mark.parametrize("kind", KINDS)
def test_questions_with_a_goal(no_hunts, kind):
    for code in samples(kind, 10):
        distance = brute.distance(code)
        for goal in {1, distance - 1, distance, distance + 1, 2 * distance + 3, None} - {0}:
            engine = Engine(code.definition)
            with Run(1) as run:
                engine.decide(run, goal)
            lower, upper = engine.proved.lower, engine.proved.upper
            assert lower <= distance <= upper
            assert lower == upper if goal is None else (lower >= goal or upper < goal)


def issue_code(seed):
    """Over 64 checks, and the indicator of C2 x C2 is a word of weight 4."""
    orders, chooser = (2, 2, 80, 4, 8), random.Random(seed)
    points = (tuple(map(chooser.randrange, orders)) for _ in range(40))
    return AbelianCode(3, orders, [z for z in points if any(z[:2]) and z[2] % 5])


@pytest.mark.parametrize("seed", [3, 1])
def test_a_far_goal_proves_no_false_bound(seed):
    code = issue_code(seed)
    with pytest.raises(ValueError, match="cannot correct 5 errors"):
        code.decoder("Permutation", errors=5)
    assert code.distance_bounds(0).lower <= 4


@pytest.mark.parametrize("enough", [6, 9, 60])
def test_a_unit_stops_only_for_a_word_and_says_so(enough):
    definition = InvariantCode(random_linear(GF(2), 60, 28, random.Random(1))).definition
    proof = Engine(definition)._planner.joins.by_averaging(12, 2).proof
    step = Step(definition.subject(), proof, costs.batches(definition.shape, proof))
    complete, hasty = (dict(step.units(Wanted(13, stop))) for stop in (0, enough))
    outcomes = [(complete[tag](), hasty[tag]()) for tag in complete]
    for whole, part in outcomes:
        assert whole.finished and (whole.word is None) == (part.word is None)
        if part.finished and part.word is not None:
            assert np.count_nonzero(part.word) == np.count_nonzero(whole.word)
    assert enough < 60 or not all(part.finished for _, part in outcomes)


def test_only_finished_units_raise_the_bound():
    step = Step(None, proofs.Proof("averaging", 6), (Batch(0, 1, (), 2, 0, 0),))
    proved = Proved(20, Weights())
    for piece, finished, lower in (1, True, 1), (0, False, 1), (1, True, 1), (0, True, 7):
        proved.by_search(step, (0, piece), Outcome(finished, None, {}, 0))
        assert proved.lower == lower
    with pytest.raises(AssertionError, match="contradicts"):
        proved.offer(np.arange(20) < 6)


@pytest.mark.parametrize("kind", KINDS)
def test_only_impossible_weights_are_skipped(kind):
    golay = [AbelianCode(q, n, z) for q, n in ((2, 23), (3, 11), (4, 5)) for z in ([1], [0, 1])]
    for code in [*samples(kind, 30), *golay]:
        present = np.flatnonzero(brute.weights(code)).tolist()
        for definition in code.definition, InvariantCode(plain(code)).definition:
            assert all(map(definition.weights.allows, present))
    assert [InvariantCode(plain(code)).definition.weights[1:] for code in golay] == [
        (4, (0, 3)),
        (4, (0,)),
        (3, (0, 2)),
        (3, (0,)),
        (1, (0,)),
        (2, (0,)),
    ]


def test_flats_over_large_fields():
    for seed in range(3):
        code = random_code(257, (2, 8), 7 + seed, seed)
        distance = code.minimum_distance()
        assert assert_sharp(code.definition, distance) >= {"parity flats", "generator flats"}
