"""Descents alone, with no hunt and no other proof: their words against brute force and joins."""

import json
import os
import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from multiprocessing import get_context

import brute
import numpy as np
import pytest
from support import KINDS, random_invariant, random_module

from sage_abelian import GroupCode, InvariantCode, QuasiAbelianCode, _sage
from sage_abelian._sage import GF, LinearCode
from sage_abelian._work.run import Run
from sage_abelian.codes.measures import distance_outside
from sage_abelian.distance import descent_planner, planner, stored_steps, tower_prices, tower_search
from sage_abelian.distance.definition import Question
from sage_abelian.distance.engine import Engine
from sage_abelian.distance.pace import TimedDescent
from sage_abelian.distance.trusted import proofs, towers, units
from sage_abelian.distance.trusted.proofs import Climb, Descent, Fibres, Lifting, UnsoundPlan
from sage_abelian.distance.trusted.units import Wanted
from sage_abelian.linear.monomials import Monomial


@pytest.fixture(autouse=True)
def towers_of_small_codes(monkeypatch):
    monkeypatch.setattr(tower_search, "_GROUND_BITS", 0)


def random_cuts(code, chooser):
    """Cycles of the code's maps, and now and then fibres that have nothing to do with them."""
    cuts, q = [], code.alphabet.q
    while code.ways_down and (not cuts or chooser.random() < 0.8):
        fibres, code = chooser.choice(code.ways_down)
        cuts.append(fibres)
    if code.length > 1 and chooser.random() < (0.2 if cuts else 0.9):
        labels = [x // chooser.choice([2, 2, 3]) for x in range(code.length)]
        numbers = np.unique(chooser.sample(labels, len(labels)), return_inverse=True)[1]
        cuts.append(Fibres(numbers, np.array([chooser.randrange(1, q) for _ in labels], np.uint16)))
    return tuple(cuts)


def random_modes(chooser):
    return {
        "words": chooser.choice([1, 1, 2, 9]),
        "tracked": chooser.random() < 0.6,
        "scanning": chooser.random() < 0.5,
        "sieve_bits": chooser.choice([0, 32, 64]),
    }


def random_lifting(room, step, chooser):
    """Windows with uneven caps that are just enough."""
    blocks = chooser.randint(1, 5)
    erased = chooser.randint(0 if room <= 3 * step else blocks // 2, blocks)
    shares = Counter(chooser.choices(range(blocks), k=(blocks - erased) * (room // step) + 1))
    caps = tuple((shares[i] - 1) * step + chooser.randrange(step) for i in range(blocks))
    table = chooser.randint(0, min(max(caps), 4))
    return Lifting(caps, erased, table, **random_modes(chooser))


def random_climb(code, target, chooser, any_windows):
    cuts, alphabet = random_cuts(code, chooser), code.alphabet
    liftings, seconds = [], 0
    for number, floor in enumerate(towers.floors_of(alphabet, code.generator, code.maps, cuts)):
        sizes = np.bincount(floor.fibres)
        if number and sizes.max() == 1:
            return random_climb(code, target, chooser, any_windows)
        shape = len(floor.fibres), len(sizes), int(sizes.max()), len(floor.checks)
        plans = tower_prices.cheapest_plans(alphabet, *shape, target).liftings
        step = 2 if number and alphabet.q == 2 else 1
        if any_windows:
            own = [random_lifting(target - w, step, chooser) for w in range(len(plans))]
        else:
            own = [x._replace(**random_modes(chooser) | {"words": x.words}) for x in plans]
        liftings.append(tuple(own))
        seconds += sum(x.seconds for x in plans)
    return Climb(cuts, tuple(liftings), tuple((seconds,) * len(each) for each in liftings))


def random_descent(definition, target, chooser, *, any_windows):
    """Half of the climbs leave a zero word to a further one."""
    alphabet, maps = definition.alphabet, towers.Maps.of(definition.symmetry)
    generator, climbs = definition.basis.generator(), []
    while not climbs or climbs[-1].without_zero:
        climb = random_climb(
            tower_search.Quotient(alphabet, generator, maps), target, chooser, any_windows
        )
        if climb.cuts and chooser.random() < 0.5:
            depth = chooser.randint(1, len(climb.cuts))
            climb = climb._replace(without_zero=len(climb.cuts) + 1 - depth)
            generator = towers.above_zero(alphabet, generator, climb.cuts[:depth])
            maps = towers._common_maps(alphabet, maps, climb.cuts[:depth])
        climbs.append(climb)
    return proofs.descent(Descent(tuple(definition.symmetry.maps), tuple(climbs)), target)


def outcomes(definition, proof, wanted, how="whole"):
    """Unless it is "whole", the first units put their work off at once."""
    step = TimedDescent.begin(definition.subject(), proof, definition.symmetry)
    hasty_turns = {"whole": 0, "in bits": 200, "stored": 10}[how]
    while not step.finished():
        if how == "stored":
            state = json.loads(json.dumps(stored_steps.stored_step(step)))
            step = stored_steps.restored_step(step.subject, state)
        hasty_turns -= 1
        step.next_bundles = (lambda x: (x[-2:], 0.0)) if hasty_turns >= 0 else (lambda x: (x, 9.0))
        tag, unit = next(step.units(wanted))
        outcome = unit()
        assert outcome.finished
        step.take(tag, outcome)
        yield outcome


def counted(definition, proof, how="whole"):
    group = definition.symmetry.listing(towers.GROUP_ENTRIES // definition.length)[0]
    orbits = {}
    for outcome in outcomes(definition, proof, Wanted(proof.target + 1, 0, group, 1), how):
        orbits |= outcome.orbits
    counts = [1] + [0] * proof.target
    for word, size in orbits.items():
        counts[len(word) // 4] += size
    return counts


def lightest(definition, proof):
    words = (x.word for x in outcomes(definition, proof, Wanted(proof.target + 1)))
    return min((x for x in words if x is not None), key=np.count_nonzero, default=None)


def check_against_brute_force(code, seed):
    chooser, weights = random.Random(seed), brute.weights(code)
    n, q, d = len(weights) - 1, int(code.base_ring().order()), brute.distance(code)
    target = min(n, max(1, d + chooser.choice([-1, 0, 0, 1, 2, 3, 5])))
    any_windows = q**n < 2**27 or (q * n) ** target < 2**30
    proof = random_descent(code.definition, target, chooser, any_windows=any_windows)
    if any_windows or proof.descent.seconds < 0.01:
        how = ("whole", "in bits", "stored")[seed % 3]
        assert counted(code.definition, proof, how) == weights[: target + 1], (code, seed)
        return 1
    return 0


def module_with_prime(p, seed):
    chooser = random.Random(f"{p} {seed}")
    q = chooser.choice([2, 2, 2, 2, 3, 3, 4, 5, 7, 8, 9])
    longest = {2: 42, 3: 24, 4: 20}.get(q, 15)
    shapes = [(p * m,) for m in range(1, 9)] + [(p, p), (p, 2), (2 * p, 2), (p, 3), (p, 2, 2)]
    orders = chooser.choice([s for s in shapes if np.prod(s) <= longest])
    blocks = chooser.randint(1, min(4, longest // int(np.prod(orders))))
    return random_module(GF(q), orders, blocks, q > 2 and seed % 2, 2**12, chooser)


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_counts_against_brute_force(p, each_path):
    start = 30 * sum(map(ord, each_path))
    assert (
        sum(check_against_brute_force(module_with_prime(p, s), s) for s in range(start, start + 30))
        > 20
    )


@pytest.mark.slow
@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_counts_of_many_codes(p):
    seeds = range(int(os.environ.get("DESCENT_CODES", 750)))
    checked = sum(check_against_brute_force(module_with_prime(p, s), s) for s in seeds)
    assert checked > 0.75 * len(seeds)


@pytest.mark.parametrize("kind", KINDS)
def test_counts_with_multipliers_and_fixed_positions(kind):
    codes = (random_invariant(kind, (2, 3, 2, 4, 2, 5)[s % 6], 2**10, s) for s in range(24))
    assert sum(check_against_brute_force(code, s) for s, code in enumerate(codes)) > 10


@pytest.mark.parametrize("q", [2, 3, 4])
def test_counts_on_groups_that_are_not_abelian(q):
    named = _sage.load("sage.groups.perm_gps.permgroup_named", "gap", "this test")
    checked = 0
    for group in named.SymmetricGroup(3), named.AlternatingGroup(4), named.DihedralGroup(5):
        empty, chooser = GroupCode(q, group, []), random.Random(q)
        elements = list(map(empty.group_algebra(), empty.group_elements()))
        for seed in range(6):
            row = [sum(chooser.sample(elements, 3)) * (1 - elements[1]) for _ in range(2)]
            code = GroupCode(q, group, [row])
            if code.dimension() > 0 and q ** code.dimension() <= 2**14:
                checked += check_against_brute_force(code, seed)
    assert checked > 5


def sparse_module(q, orders, blocks, terms, seed):
    chooser, names = random.Random(seed), "xy"

    def monomial():
        return "*".join(f"{name}^{chooser.randrange(r)}" for name, r in zip(names, orders))

    row = ["+".join(monomial() for _ in range(terms)) for _ in range(blocks)]
    return QuasiAbelianCode(q, orders, [row])


@pytest.mark.parametrize(
    ("q", "orders", "blocks", "terms", "target"),
    [
        (2, (48,), 2, 15, 15),
        (2, (6, 12), 2, 3, 12),
        (2, (90,), 2, 3, 12),
        (2, (10, 10), 3, 2, 10),
        (2, (12, 10), 2, 3, 12),
        (2, (21, 6), 3, 2, 8),
        (3, (24,), 2, 9, 11),
        (3, (6, 12), 2, 2, 7),
        (4, (18,), 2, 7, 9),
        (5, (36,), 2, 2, 6),
    ],
)
@pytest.mark.slow
def test_counts_of_long_codes_against_joins(
    q, orders, blocks, terms, target, each_path, monkeypatch
):
    """These have more than 64 checks, or words of several machine words."""
    monkeypatch.setattr(descent_planner, "LONGEST", 0)
    code, chooser = sparse_module(q, orders, blocks, terms, 1), random.Random(each_path)
    expected = sparse_counts(q, orders, blocks, terms, target)
    descents = [
        random_descent(code.definition, target, chooser, any_windows=False) for _ in range(6)
    ]
    proof = min(descents, key=lambda proof: proof.descent.seconds)
    assert sum(expected) > 1 and counted(code.definition, proof) == expected


@cache
def sparse_counts(q, orders, blocks, terms, target):
    return sparse_module(q, orders, blocks, terms, 1).low_weight_distribution(target)


@pytest.mark.parametrize("p", [2, 3, 5])
def test_outside_a_subcode(p):
    checked = 0
    for seed in range(40):
        code = module_with_prime(p, seed)
        shift = code.definition.symmetry.maps[0]
        rows, convert = code.definition.basis.generator(), code.definition.symbols
        smaller = convert.matrix(shift.apply(convert.alphabet, rows)) - convert.matrix(rows)
        if not 0 < smaller.rank() < code.dimension():
            continue
        subcode = LinearCode(smaller)
        definition, d = distance_outside(code, subcode).definition, brute.distance(code, subcode)
        at_d, below_d = (
            random_descent(definition, target, random.Random(seed), any_windows=False)
            for target in (d, max(d - 1, 1))
        )
        if at_d.descent.seconds < 0.01:
            word = convert.vector(lightest(definition, at_d))
            assert word.hamming_weight() == d and word in code and word not in subcode
            assert d == 1 or lightest(definition, below_d) is None
            checked += 1
    assert checked > 5


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.parametrize("tracked", [False, True])
def test_a_lift_must_pass_the_checks_that_were_left_out(q, tracked):
    """With 70 fibres erased and only 64 checks in use, each word has many false lifts."""
    code = InvariantCode([[1] * 70 + [0] * 70], field=q)
    fibres = Fibres(np.arange(140) % 70, np.ones(140, np.uint16))
    liftings = (Lifting((0,), 1, words=2),), (Lifting((0,), 1, words=1, tracked=tracked),) * 71
    climb = Climb((fibres,), liftings, ((1.0,), (1.0,) * 71))
    counts = counted(code.definition, proofs.descent(Descent((), (climb,)), 70))
    assert counts == brute.weights(code)[:71]


def test_unsound_plans_are_refused():
    code = QuasiAbelianCode(2, 12, [[1, "1 + x + x^3 + x^4 + x^5 + x^6 + x^8"]]).definition
    proof = random_descent(code, 8, random.Random(0), any_windows=True)
    descent = proof.descent
    climb = descent.climbs[0]._replace(without_zero=None)

    def run(**changes):
        return counted(
            code, proofs.descent(descent._replace(climbs=[climb._replace(**changes)]), 8)
        )

    assert run()[8] == 759
    for floor, liftings in enumerate(climb.liftings):
        caps = liftings[0].caps
        lowered = liftings[0]._replace(caps=(max(caps) - 2, *sorted(caps)[:-1]))
        with pytest.raises(UnsoundPlan, match="windows"):
            run(
                liftings=[
                    *climb.liftings[:floor],
                    (lowered, *liftings[1:]),
                    *climb.liftings[floor + 1 :],
                ]
            )
        with pytest.raises(UnsoundPlan, match="zero word"):
            run(without_zero=floor)
    with pytest.raises(ValueError, match="do not fit"):
        run(liftings=[*climb.liftings[:-1], climb.liftings[-1][:-1]])
    stranger = Monomial(np.roll(np.arange(24), 1))
    with pytest.raises(UnsoundPlan, match="maps"):
        counted(code, proofs.descent(descent._replace(maps=(stranger,)), 8))


def quasi_cyclic(order=60):
    bits = np.random.default_rng(1).integers(2, size=order).tolist()
    return QuasiAbelianCode(2, order, [[1, GF(2)["x"](bits)]])


@pytest.fixture
def only_descents(monkeypatch):
    """The other proofs look slow, and no hunt finds a word.

    Without hunts the upper bound stays far too high, so a timed estimate would be meaningless.
    """
    monkeypatch.setattr(Engine, "_is_to_be_announced", lambda *_: False)
    other = planner.Planner._by_other_proofs
    monkeypatch.setattr(
        planner.Planner, "_by_other_proofs", lambda *a: other(*a)._replace(seconds=100.0)
    )
    monkeypatch.setattr(Engine, "hunt", lambda self, *_: setattr(self, "hunting_spent", 1e9))


@cache
def distance_by_joins(order):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(descent_planner, "LONGEST", 0)
        code = quasi_cyclic(order)
        return code.minimum_distance(), code.low_weight_distribution(code.minimum_distance() + 1)


@pytest.mark.parametrize("workers", [1, 3, "processes"])
def test_through_the_engine(workers, request):
    d, counts = distance_by_joins(60)
    request.getfixturevalue("only_descents")
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        how = {"executor": executor} if workers == "processes" else {"threads": workers}
        code = quasi_cyclic()
        assert code.minimum_distance(**how) == d
        assert "quotient" in code.distance_bounds(0).reason
        code = quasi_cyclic()
        assert code.low_weight_distribution(d + 1, **how) == counts
        assert isinstance(distance_outside(code, None)._listing._step, TimedDescent)
        assert len(set(map(tuple, code.codewords_of_weight(d)))) == counts[d]


def test_a_listing_whose_descent_overflows_goes_on_with_joins(request, monkeypatch):
    d, counts = distance_by_joins(60)
    request.getfixturevalue("only_descents")
    overflows = []

    def overflowing(*arguments):
        overflows.append(arguments)
        raise MemoryError

    monkeypatch.setattr(units, "descent_unit", overflowing)
    assert quasi_cyclic().low_weight_distribution(d + 1) == counts and overflows


def test_a_matrix_whose_symmetry_is_found(request):
    d, _ = distance_by_joins(72)
    request.getfixturevalue("only_descents")
    code = InvariantCode(quasi_cyclic(72).generator_matrix())
    assert code.minimum_distance() == d and "quotient" in code.distance_bounds(0).reason


def test_a_checkpoint_keeps_a_descent(tmp_path, request, monkeypatch):
    d, _ = distance_by_joins(72)
    request.getfixturevalue("only_descents")
    take, path = TimedDescent.take, tmp_path / "descent"

    def interrupted(self, *arguments):
        take(self, *arguments)
        if self.proof.target >= d - 2 and self.pending:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(TimedDescent, "take", interrupted)
        patch.setattr(TimedDescent, "next_bundles", lambda self, free: (free[-1:], 0.0))
        with pytest.raises(KeyboardInterrupt):
            quasi_cyclic(72).minimum_distance(checkpoint=path)
    stored = json.loads(path.read_text())["state"]["step"]["descent"]
    code = quasi_cyclic(72)
    code.distance_bounds(0, checkpoint=path)
    assert len(distance_outside(code, None).engine.step.pending) == len(stored["pending"]) > 0
    assert code.minimum_distance(checkpoint=path) == d


@pytest.mark.parametrize("factor", [1e-4, 1e3])
@pytest.mark.slow
def test_absurd_estimates_change_no_result(factor, request, monkeypatch):
    d, _ = distance_by_joins(60)
    request.getfixturevalue("only_descents")
    plans = tower_prices.Link.plans

    def absurd(*arguments):
        liftings, seconds, sieving = plans(*arguments)
        return tower_prices.Plans(liftings, factor * seconds, factor * sieving)

    monkeypatch.setattr(tower_prices.Link, "plans", absurd)
    engine = Engine(quasi_cyclic().definition)
    with Run() as run:
        engine.advance(run, Question())
    assert (engine.proved.lower, engine.proved.upper) == (d, d)


def test_a_long_descent_is_chosen_among_more_towers(monkeypatch):
    definition = sparse_module(2, (6, 12), 2, 3, 1).definition
    descents = descent_planner.DescentPlanner(definition.basis, definition.symmetry)
    few = list(descents.towers(12))
    for tower in few:
        tower.tried_to = 4
    assert descents.towers(12) == few
    monkeypatch.setattr(descent_planner, "_LONG_SECONDS", 0)
    more = descents.towers(12)
    assert set(few) < set(more)
    more[-1].tried_to = 10
    assert descents.proof(12).descent.climbs[0].cuts is more[-1].cuts


def test_a_descent_that_turns_out_long_is_not_started_again(only_descents):
    engine = Engine(quasi_cyclic(80).definition)
    engine.ensure_word()
    with Run(threads=1) as run:
        final = engine.final_plan(run, 20)
        step = engine.step = TimedDescent.begin(
            engine.definition.subject(), final.proof, engine._symmetry
        )
        step.slow_down(1000)
        fresh = final._replace(proof=final.proof._replace())
        assert step.seconds_left() > fresh.seconds
        assert engine._continued(fresh).proof is step.proof
        assert engine._continued(final._replace(proof=proofs.Proof("averaging", 19))) is None


@pytest.mark.parametrize("p", [2, 3, 5])
def test_a_sample_of_positions_does_not_decide_the_order_of_a_map(p):
    # Each map moves only five positions, so most of them fix all of the sample.
    random, images = np.random.default_rng(p), np.tile(np.arange(60), (300, 1))
    for row in images:
        moved = random.choice(60, 5, replace=False)
        row[moved] = random.permutation(moved)
    powers = np.tile(np.arange(60), (300, 1))
    for _ in range(p):
        powers = np.take_along_axis(images, powers, axis=1)
    expected = np.flatnonzero((powers == np.arange(60)).all(axis=1))
    assert 0 < len(expected) < 300
    assert tower_search._of_order(images, np.arange(300), p).tolist() == expected.tolist()
