"""Bounds and reductions that come from the defining set, against brute force and known codes."""

import math
import random

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from support import codes, every_code, other_modulus, random_code

from sage_abelian import AbelianCode
from sage_abelian._work.run import Run
from sage_abelian.distance.engine import Engine
from sage_abelian.groups import automorphisms
from sage_abelian.groups.group import Group
from sage_abelian.theorems import ideals, subgroups, zero_patterns
from sage_abelian.theorems.jensen import Jensen
from sage_abelian.theorems.reductions import Reductions


def best(steps):
    return max(filter(None, steps), default=(1, ""))


@given(codes(longest=64, most_words=2**13))
def test_the_algebraic_bound_against_brute_force(code):
    bound = code.algebraic_bound()
    assert code.apparent_distance() <= bound <= brute.distance(code)
    fresh = AbelianCode(code.base_ring(), code.orders(), code.defining_set())
    assert fresh.distance_bounds(0).lower >= bound == fresh.algebraic_bound()


@pytest.mark.parametrize(
    ("q", "n"), [(2, 21), (2, 31), (2, 35), (2, 39), (3, 13), (3, 22), (4, 17)]
)
def test_each_pattern_alone_on_every_cyclic_code(q, n):
    """The distances come from counting all words. Each search starts just under the truth too."""
    for code in every_code(q, (n,)):
        if 0 < code.dimension() < n:
            zeros, distance = code._ideal.zeros, code.support()[1]
            for floor in {code.apparent_distance(), distance}:
                assert best(zero_patterns.runs_of_zeros(zeros, floor))[0] <= distance
            assert best(zero_patterns.shift_bound(zeros, max(1, distance - 1)))[0] <= distance


@pytest.mark.parametrize(
    ("n", "zeros", "bound", "name"),
    [
        (255, [7 * i for i in range(1, 31)], 31, "BCH bound for another root"),
        (17, [1], 5, "Hartmann-Tzeng"),
        (21, [1, 3, 7, 9], 8, "Roos"),
        (23, [1], 6, "shift bound"),
    ],
)
def test_each_bound_is_reached(n, zeros, bound, name):
    code = AbelianCode(2, n, zeros)
    assert code.algebraic_bound() == bound and name in code.definition.algebraic.best[1]


def test_a_bch_code_under_another_root():
    code = AbelianCode(2, 255, [7 * i for i in range(1, 31)])
    assert code.apparent_distance() == 5 and code.minimum_distance() == 31
    assert code.distance_bounds(0).reason == "d >= 31 by the BCH bound for another root."


def hidden(code, seed):
    """The image of a code under a random automorphism of its group."""
    group, chooser = Group(code.orders()), random.Random(seed)
    moves, _ = automorphisms.stabiliser(group, np.ones(group.size, bool), lambda: None)
    zeros = np.array(code.defining_set(), int).reshape(-1, len(group.orders))
    for move in chooser.choices(moves, k=12) if moves else ():
        zeros = zeros @ move % group.orders
    return AbelianCode(code.base_ring(), code.orders(), zeros)


def product(left, right):
    nonzeros = [a + b for a in left.nonzeros() for b in right.nonzeros()]
    return AbelianCode.from_nonzeros(left.base_ring(), left.orders() + right.orders(), nonzeros)


@pytest.fixture
def no_long_proof(monkeypatch):
    """No proof is run on a code longer than the fixture's `longest`."""
    prove, limit = Engine._prove, {}

    def short_only(engine, *arguments):
        alphabet, length, _ = engine.definition.shape
        assert length <= limit["longest"] and alphabet.q == 2
        prove(engine, *arguments)

    monkeypatch.setattr(Engine, "_prove", short_only)
    return limit


GOLAY, RESIDUES = AbelianCode(2, 23, [1]), AbelianCode(2, 103, [1])


@pytest.mark.parametrize(
    ("make", "longest", "distance", "name"),
    [
        (lambda: product(GOLAY, GOLAY), 23, 49, "product"),
        (lambda: hidden(product(GOLAY, GOLAY), 1), 23, 49, "product"),
        (lambda: AbelianCode(4, 103, [1]), 103, 19, "subfield"),
        (lambda: product(AbelianCode(2, 3, []), RESIDUES), 103, 19, "3 copies"),
    ],
)
def test_structure_comes_before_search(no_long_proof, tmp_path, make, longest, distance, name):
    code, no_long_proof["longest"] = make(), longest
    word = code.minimum_weight_codeword(checkpoint=tmp_path / "d")
    assert word in code and word.hamming_weight() == distance
    no_long_proof["longest"] = 0
    bounds = make().distance_bounds(0, checkpoint=tmp_path / "d")
    assert bounds.lower == bounds.upper == distance and name in bounds.reason


def assert_reduction(code):
    """A formula that is found gives the distance and a word, from its parts' true distances."""
    formula = Reductions(code._ideal, ideals._engine).find()
    if formula is None:
        return None
    with Run(1) as run:
        for part in formula.parts:
            part.decide(run)
    (word,) = formula.lift(*(part.proved.word for part in formula.parts))
    assert code.definition.symbols.vector(word) in code
    bound = formula.bound(*(part.proved.upper for part in formula.parts))
    assert bound == np.count_nonzero(word) == code.support()[1]
    return formula.name


@pytest.mark.parametrize(
    ("field", "orders"),
    [(2, (3, 9)), (2, (45,)), (3, (2, 8)), (4, (3, 3)), (4, (15,)), (other_modulus(9), (10,))],
    ids=str,
)
def test_reductions_on_all_codes_of_a_group(field, orders):
    all_codes = [code for code in every_code(field, orders) if code.dimension()]
    names = {assert_reduction(code) for code in all_codes[:: len(all_codes) // 60 + 1]}
    assert len(names) > 2


@given(codes((2, 3, 4, 8, 9), longest=9, variables=(1, 1), most_words=30), st.integers(0, 99))
def test_hidden_products_are_found_under_any_roots(left, seed):
    field = left.base_ring()
    right = random_code(field, left.orders() * (1 + seed % 2), 3, seed)
    assume(1 < left.dimension() < left.length() and 0 < right.dimension() < right.length())
    code = hidden(product(left, right), seed)
    roots = [root ** (-1) ** axis for axis, root in enumerate(code.roots_of_unity())]
    assert assert_reduction(AbelianCode(field, code.orders(), code.defining_set(), roots))


def jensen(code):
    lead = Jensen(code._ideal, ideals._engine)
    splits = subgroups.axis_splits(code._ideal.group)
    with Run(1) as run:
        return [lead.bound(run, *s[::way], 0, 0.5) for s in splits for way in (1, -1)]


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (3, 7)), (2, (45,)), (2, (5, 5)), (3, (4, 4)), (4, (3, 5))]
)
def test_jensens_bound_against_counting(q, orders):
    sample = [random_code(q, orders, 6 + seed % 7, seed) for seed in range(14)]
    gaps = [code.support()[1] - max(jensen(code)) for code in sample]
    assert min(gaps) == 0


def test_distance_bounds_uses_jensens_bound():
    """Two Reed-Solomon codes over GF(32), around the [31, 5, 16] and [31, 10, 12] binary codes."""
    nonzeros = [(1, e) for e in range(12)] + [(3, 7 * e) for e in range(5)]
    code = AbelianCode.from_nonzeros(2, (31, 31), nonzeros)
    assert max(jensen(code)) == min(20 * 16, 27 * 12) > code.algebraic_bound()
    bounds = next(b for b in map(code.distance_bounds, [1] * 60) if b.lower >= 320)
    assert "Jensen" in bounds.reason


def test_jensens_bound_gives_up_a_split_with_thousands_of_inner_codes_at_the_deadline(monkeypatch):
    ideal = AbelianCode(3, 3**11 - 1, [1, 256])._ideal
    lead, asked = Jensen(ideal, None), []

    def using_up_the_time(run, zeros, seconds):
        asked.append(zeros)
        run.clock.deadline = -math.inf
        return 1

    monkeypatch.setattr(lead, "_lower", using_up_the_time)
    splits = [pair for split in subgroups.axis_splits(ideal.group) for pair in (split, split[::-1])]
    inner, outer = max(splits, key=lambda pair: pair[0].group.size)
    with Run() as run:
        assert lead.bound(run, inner, outer, 1, 1.0) == 1
    assert len(asked) == 1


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (31,)), (2, (3, 15)), (3, (26,)), (5, (31,)), (7, (48,))]
)
def test_mcelieces_divisibility(q, orders):
    moduli = set()
    for seed in range(40):
        code = random_code(q, orders, 1 + seed % 11, seed)
        if code.dimension():
            assert all(map(code.definition.weights.allows, code.support()))
            moduli.add(code.definition.weights.modulus)
    assert max(moduli) > min(q, 4) or q in moduli
    assert AbelianCode.from_nonzeros(2, 31, [1]).definition.weights.modulus == 16
