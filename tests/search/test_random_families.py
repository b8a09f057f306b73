"""Random quasi-abelian codes: the rings, the families and find_code, against brute force."""

import pickle
from concurrent.futures import ProcessPoolExecutor
from functools import reduce
from itertools import combinations, product
from multiprocessing import get_context

import brute
import numpy as np
import pytest
from support import other_modulus, rebuilt

from sage_abelian import InvariantCode, QuasiAbelianCode, find_code
from sage_abelian._sage import GF, LinearCode, PolynomialRing
from sage_abelian._work.run import Run
from sage_abelian.distance.questions import engine_of
from sage_abelian.fields.symbols import element, symbols
from sage_abelian.linear.monomials import keeps
from sage_abelian.rings.ring import Ring, idempotents, multipliers
from sage_abelian.search.randomised import odds, survey
from sage_abelian.search.randomised.families import (
    COMPILED_FAMILIES,
    EvenFamily,
    Family,
    SelfOrthogonalFamily,
)
from sage_abelian.search.randomised.prospects import Prospect
from sage_abelian.search.randomised.submodules import AllSubmodules
from sage_abelian.search.randomised.survivors import Survivor
from sage_abelian.search.randomised.tails import Tail, tail_rows, tails

RINGS = [
    (2, (7,), (1,)),
    (2, (15,), (1,)),
    (2, (12,), (1,)),
    (2, (3, 3), (1, 1)),
    (2, (2, 6), (1, 1)),
    (2, (3, 1, 2, 1, 2), (1, 1, 1, 1, 1)),
    (3, (10,), (2,)),
    (3, (6,), (2,)),
    (3, (11,), (1,)),
    (4, (9,), (2,)),
    (4, (5,), (1,)),
    (4, (6,), (3,)),
    (5, (2, 4), (2, 1)),
    (7, (8,), (3,)),
    (8, (7,), (2,)),
    (9, (6,), (3,)),
    (49, (4,), (8,)),
]


def ring_of(q, orders, twists):
    return Ring(symbols(GF(q)).alphabet, orders, twists)


@pytest.mark.parametrize(("q", "orders", "twists"), [r for r in RINGS if len(r[1]) == 1])
def test_the_idempotents_match_the_factors_that_sage_finds(q, orders, twists):
    x = PolynomialRing(GF(q), "x").gen()
    modulus = x ** orders[0] - element(GF(q), twists[0])
    rows, degrees = idempotents(ring_of(q, orders, twists))
    found = [x.parent()([element(GF(q), int(c)) for c in row]) for row in rows]
    assert sorted(degrees) == sorted(factor.degree() for factor, _ in modulus.factor())
    assert sum(found) == 1 and all(e * e % modulus == e for e in found)


@pytest.mark.parametrize(("q", "orders", "twists"), RINGS)
def test_every_family_draws_what_it_says(q, orders, twists):
    ring, random, drawn = ring_of(q, orders, twists), np.random.default_rng(0), 0
    for kind in (kind for kind in (*COMPILED_FAMILIES, AllSubmodules) if kind.exists_on(ring)):
        units = multipliers(ring)[: 1 if kind is AllSubmodules else None]
        choices = product(units, (1, 2, 4), range(1, 4 * ring.size + 1))
        families = [f for f in (kind(ring, *choice) for choice in choices) if f.has_members()]
        for number in random.permutation(len(families))[:5]:
            family = families[number]
            generators = family.draw(family.reachable(1), 0.01, [0]).survivor
            if generators is None:
                continue
            survivor, drawn = Survivor(GF(q), family, 1, generators), drawn + 1
            code = rebuilt(survivor.source())
            assert code == survivor.code and code.dimension() == family.dimension
            g = ring.substitution(family.multiplier)
            on_blocks = g
            for _ in range(family.blocks - 1):
                on_blocks = on_blocks.beside(g)
            assert keeps(code.definition.basis)(on_blocks)
            if q**family.dimension < 2**14:
                weights = np.flatnonzero(brute.weights(code))
                assert not (weights % kind.divisor(q)).any()
    assert drawn >= 5


@pytest.mark.parametrize(
    ("q", "size", "twist", "blocks", "k"),
    [(2, 11, 1, 4, 20), (2, 7, 1, 5, 12), (3, 5, 2, 6, 8), (3, 11, 1, 4, 15), (4, 7, 2, 4, 12)],
)
def test_self_orthogonal_codes_with_several_generators(q, size, twist, blocks, k):
    family = SelfOrthogonalFamily(ring_of(q, (size,), (twist,)), (1,), blocks, k)
    codes = [
        Survivor(GF(q), family, 1, family.draw(2 * family.divisor(q), 1, [seed]).survivor).code
        for seed in range(3)
    ]
    for code in codes:
        dual = code.hermitian_dual() if q == 4 else code.dual_code()
        assert code.dimension() == k and code.is_subcode(dual)
    assert len(set(codes)) == 3


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
def test_tails_have_their_parameters(q):
    alphabet = symbols(GF(q)).alphabet
    for length, dimension, distance in tails(alphabet):
        code = LinearCode(symbols(GF(q)).matrix(tail_rows(alphabet, dimension, distance)))
        assert (code.length(), code.dimension()) == (length, dimension)
        assert brute.distance(code) >= distance
    assert q > 2 or Tail(8, 4, 4) in tails(alphabet)


@pytest.mark.parametrize(
    ("kind", "q", "size", "blocks", "k", "tail", "goal"),
    [
        (EvenFamily, 2, 7, 3, 7, Tail(4, 3, 2), 8),
        (EvenFamily, 2, 5, 4, 5, Tail(3, 1, 3), 10),
        (Family, 3, 8, 2, 6, Tail(3, 2, 2), 8),
        (Family, 4, 5, 3, 5, Tail(1, 1, 1), 8),
    ],
)
def test_a_survivor_with_a_tail_reaches_its_goal(kind, q, size, blocks, k, tail, goal, each_path):
    family = kind(ring_of(q, (size,), (1,)), (1,), blocks, k, tail)
    survivor = Survivor(GF(q), family, goal, family.draw(goal, 1, [0]).survivor)
    with Run() as run:
        assert survivor.prove(run)
    code = rebuilt(survivor.source())
    assert (code.length(), code.dimension()) == (size * blocks + tail.length, k)
    assert brute.distance(code) >= goal


def test_a_false_survivor_is_not_proved():
    family = Family(ring_of(2, (7,), (1,)), (1,), 2, 7)
    survivor = Survivor(GF(2), family, 6, family.draw(1, 1, [0]).survivor)
    with Run() as run:
        assert not survivor.prove(run) and survivor.refuted()


def test_the_odds_count_the_light_words_of_random_codes():
    random, found = np.random.default_rng(0), []
    for _ in range(200):
        messages = np.array(list(product(range(3), repeat=6)))[1:]
        weights = np.count_nonzero(messages @ random.integers(3, size=(6, 16)) % 3, axis=1)
        found.append(np.count_nonzero(weights < 7) / 2)
    assert np.exp(odds.log_light_words(3, 16)[7]) * 3**6 == pytest.approx(np.mean(found), rel=0.1)


def test_a_family_that_fails_falls_behind():
    prospect = Prospect(Family(ring_of(2, (23,), (1,)), (2,), 3, 23), 25)
    hopeful = Prospect(prospect.family, 13)
    before = prospect.search_seconds()
    prospect.learn(prospect.unit([0])())
    assert prospect.seen.tried and prospect.search_seconds() > before > hopeful.search_seconds()


def test_the_survey_has_each_class_of_twists_and_groups():
    found = {ring[1:] for ring in survey.rings(symbols(GF(7)).alphabet, 18)}
    assert {orders for orders, _ in found} == {(18,), (3, 6)}
    twists = [GF(7)(twists[0]) for orders, twists in found if orders == (18,)]
    assert sorted(twist.multiplicative_order() for twist in twists) == [1, 2, 3, 6]


def best_by_brute_force(q, orders, blocks, twists):
    """The best distance of each dimension, over all sums of the modules of single words."""
    n = blocks * int(np.prod(orders))
    words, places = np.array(list(product(range(q), repeat=n))), q ** np.arange(n)[::-1]
    sums = (words[:, None] + words) % q @ places  # q is prime, and a word is its number

    def span(module, word):
        for _ in range(q - 1):
            module = module.union(sums[word, list(module)].tolist())
        return module

    def shifts(word):
        found = [words[word].reshape(blocks, *orders)]
        for axis, order in enumerate(orders, 1):
            for earlier in found[:]:
                for _ in range(order - 1):
                    earlier = np.roll(earlier, 1, axis)
                    earlier.swapaxes(0, axis)[0] *= twists[axis - 1] if twists else 1
                    found.append(earlier)
        return [int(shift.ravel() % q @ places) for shift in found]

    simple = [list(m) for m in {reduce(span, shifts(w), frozenset([0])) for w in range(1, q**n)}]
    modules = fresh = set(map(frozenset, simple))
    while fresh:
        pairs = ((list(a), b) for a in fresh for b in simple if not a.issuperset(b))
        fresh = {frozenset(np.unique(sums[np.ix_(a, b)]).tolist()) for a, b in pairs} - modules
        modules = modules | fresh
    best = {}
    for module in modules:
        k, d = round(np.log(len(module)) / np.log(q)), (words[list(module - {0})] > 0).sum(1).min()
        best[k] = max(int(d), best.get(k, 0))
    return best


@pytest.mark.parametrize(
    ("q", "orders", "blocks", "twists"),
    [
        (2, (3,), 2, None),
        (2, (4,), 2, None),
        (2, (5,), 2, None),
        (2, (2, 4), 1, None),
        (3, (3,), 2, None),
        (3, (2,), 3, (2,)),
        (5, (2,), 2, (2,)),
    ],
)
def test_the_optimum_of_brute_force_is_reached(q, orders, blocks, twists):
    best = best_by_brute_force(q, orders, blocks, twists)
    for k in range(1, blocks * int(np.prod(orders)) + 1):
        if k not in best:
            with pytest.raises(ValueError, match=f"has dimension {k}; the nearest"):
                find_code(q, orders, k, blocks=blocks, twists=twists)
            continue
        code = find_code(q, orders, k, best[k], blocks=blocks, twists=twists, threads=1)
        assert isinstance(code, QuasiAbelianCode) and code.orders() == orders
        assert (code.dimension(), brute.distance(code)) == (k, best[k])


def test_a_record_code_is_found_and_knows_its_multiplier():
    code = find_code(8, 13, 13, 29, blocks=4, seconds=200)
    assert InvariantCode(LinearCode(code.generator_matrix())).minimum_distance() == 29
    assert code.automorphism_subgroup().order() > 13


def test_the_search_ends_at_the_griesmer_bound():
    bounds = find_code(2, 7, 3, blocks=3, seconds=float("inf")).distance_bounds(0)
    assert bounds.lower == bounds.upper == 12


@pytest.mark.parametrize("seconds", [0, 0.3])
@pytest.mark.parametrize(("field", "orders"), [(2, 11), (other_modulus(9), (2, 3)), (2, (2, 4))])
def test_a_timeout_holds_the_best_code_and_its_line(field, orders, seconds):
    k = int(np.prod(orders))
    with pytest.raises(TimeoutError, match="no code was proved") as caught:
        find_code(field, orders, k, 2 * k + 1, blocks=3, seconds=seconds)
    code = caught.value.code
    line = str(caught.value).split(", which ")[1].removesuffix(" builds")
    rows = [list(map(brute.labels, c.generator_matrix())) for c in (rebuilt(line), code)]
    assert np.array_equal(*rows)
    assert code.distance_bounds(0).lower <= pickle.loads(pickle.dumps(code)).minimum_distance()


def test_a_long_code_comes_in_time_with_the_bound_that_was_proved():
    code = find_code(2, 127, 127, blocks=4, seconds=1)
    bounds = code.distance_bounds(0)
    assert bounds.lower < bounds.upper and bounds.codeword in code


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"blocks": 0}, "blocks must be at least 1"),
        ({"blocks": 10**9}, "limited to length 2048"),
        ({"twists": 0}, "twists must be one nonzero element"),
        ({"twists": [1, 1]}, "twists must be one nonzero element"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ValueError, match=cause):
        find_code(3, 4, 2, **options)


def test_a_checkpoint_keeps_the_best_code(tmp_path):
    path = tmp_path / "find"
    first = find_code(3, 13, 13, 12, blocks=3, checkpoint=path)
    again = find_code(3, 13, 13, blocks=3, seconds=0, checkpoint=path)
    assert again == first and again.distance_bounds(0).lower >= 12
    with pytest.raises(ValueError, match="another code or search"):
        find_code(3, 13, 13, blocks=2, checkpoint=path)


def test_workers_need_no_sage():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert find_code(2, 12, 12, 8, blocks=2, executor=executor).minimum_distance() == 8
        loaded = executor.submit(eval, "list(__import__('sys').modules)").result()
    assert "sage_abelian.search.randomised.families" in loaded
    assert "sage_abelian._sage" not in loaded


@pytest.mark.parametrize("q", [2, 3, 4])
def test_construction_xx_meets_its_bound_and_brute_force(q):
    random, convert = np.random.default_rng(q), symbols(GF(q))
    for _ in range(6):
        rows = np.hstack([np.eye(5, dtype=int), random.integers(q, size=(5, 6))])
        kept = [list(c) for size in (3, 4) for c in combinations(range(5), size)]
        first, second = (kept[i] for i in random.integers(len(kept), size=2))
        code, *subcodes = (LinearCode(convert.matrix(rows[s])) for s in (range(5), first, second))
        auxiliary = [
            LinearCode(convert.matrix(tail_rows(convert.alphabet, 5 - len(chosen), distance)))
            for chosen, distance in ((first, 2), (second, 3))
        ]
        made = InvariantCode(code).construction_xx(*subcodes, *auxiliary)
        common = LinearCode(convert.matrix(rows[sorted(set(first) & set(second))]))
        d, (d1, d2) = brute.distance(code), map(brute.distance, subcodes)
        bound = min(brute.distance(common), d1 + 3, d2 + 2, d + 5)
        formula = made.definition.formula(*map(engine_of, made.definition.parts))
        distances = [d, d1, d2, 2, 3, brute.distance(common)]
        assert formula.bound(*distances) == bound <= brute.distance(made) == made.minimum_distance()
        assert made.dimension() == 5 and pickle.loads(pickle.dumps(made)) == made


def test_construction_xx_gives_each_subcode_the_tail_of_the_other():
    """The rows have the weights 1, 5 and 9, and the subcodes share the last."""
    rows = np.repeat(np.eye(3, dtype=int), [1, 5, 9], axis=1)
    code, first, second = (
        InvariantCode(LinearCode(symbols(GF(2)).matrix(rows[chosen])))
        for chosen in ([0, 1, 2], [0, 2], [1, 2])
    )
    tails = QuasiAbelianCode(2, 3, "1 + x + x^2"), QuasiAbelianCode(2, 1, "1")
    made = code.construction_xx(first, second, *tails)
    assert (
        made.definition.formula(*map(engine_of, made.definition.parts)).bound(1, 1, 5, 3, 1, 9)
        == brute.distance(made)
        == 2
    )
    assert made.minimum_distance() == 2


def test_construction_xx_refuses_what_does_not_fit():
    code, other = QuasiAbelianCode(2, 7, "x^3+x+1"), QuasiAbelianCode(2, 7, "x^3+x^2+1")
    even, one = QuasiAbelianCode(2, 7, "(x+1)*(x^3+x+1)"), QuasiAbelianCode(2, 1, "1")
    with pytest.raises(ValueError, match="is not a subcode"):
        code.construction_xx(even, other, one, one)
    with pytest.raises(ValueError, match="codimension 1 needs a tail of that dimension"):
        code.construction_xx(even, even, one, code)
    with pytest.raises(ValueError, match="over one field"):
        code.construction_xx(even, even, one, QuasiAbelianCode(3, 1, "1"))
