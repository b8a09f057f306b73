"""InvariantCode, QuasiAbelianCode and the constructions, against brute force and Sage."""

import copy
import random
from itertools import product

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.coding.bch_code import BCHCode
from sage.misc.persist import loads
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from support import (
    KINDS,
    codes,
    invariant_codes,
    plain,
    random_invariant,
    random_linear,
    variable_orders,
)

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode, _sage
from sage_abelian._sage import GF, LinearCode, MatrixSpace, PolynomialRing
from sage_abelian.distance import questions
from sage_abelian.linear.monomials import keeps

MODULES = ("module", "twisted")
seeds = st.integers(0, 2**32)


def assert_measures(code):
    """Each method for distances and weights, the first from a fresh start."""
    counts, distance = brute.weights(code), brute.distance(code)
    bounds = code.distance_bounds(0)
    assert bounds.lower <= distance <= bounds.upper and code.minimum_distance() == distance
    assert all(map(keeps(code.definition.basis), code.definition.symmetry.maps))
    if code.dimension():
        word = code.minimum_weight_codeword()
        assert word in plain(code) and word.hamming_weight() == distance
    assert code.low_weight_distribution(distance + 1) == [*counts, 0][: distance + 2]
    assert code.weight_distribution() == counts


@given(invariant_codes())
def test_measures_against_brute_force(code):
    assert_measures(code)


@given(invariant_codes(most_words=2**10), st.integers(0, 3))
def test_light_words_against_brute_force(code, above):
    weight = brute.distance(code) + above
    expected = [bytes(w) for w in brute.words(code) if np.count_nonzero(w) == weight]
    found = [bytes(brute.labels(word)) for word in code.codewords_of_weight(weight)]
    assert sorted(found) == sorted(expected)
    assert list(code.codewords_of_weight(0)) == [code.zero()]
    with pytest.MonkeyPatch.context() as patch:  # so that small codes are listed too
        patch.setattr(questions.weights, "counting_seconds", lambda _: 1e9)
        assert code.low_weight_distribution(weight) == (brute.weights(code) + [0] * 3)[: weight + 1]


@given(invariant_codes(most_words=2**9))
def test_duals_of_high_rate(code):
    dual, n = code.dual_code(), code.length()
    assume(dual.dimension())
    assert plain(dual) == plain(code).dual_code() and all(
        map(keeps(dual.definition.basis), dual.definition.symmetry.maps)
    )
    x = PolynomialRing(_sage.ZZ, "x").gen()
    q, counts = code.base_ring().order(), brute.weights(code)
    macwilliams = sum(a * (1 - x) ** w * (1 + (q - 1) * x) ** (n - w) for w, a in enumerate(counts))
    assert dual.minimum_distance() == macwilliams.exponents()[1]
    assert dual.weight_distribution() == (macwilliams // sum(counts)).padded_list(n + 1)


@given(invariant_codes(most_words=2**11), seeds)
def test_outside_against_brute_force(code, seed):
    """The subcode is spanned by the lightest words, or by a few that the group does not keep."""
    chooser, lightest = random.Random(seed), list(code.codewords_of_weight(code.minimum_distance()))
    rows = lightest if chooser.random() < 0.5 else chooser.choices(lightest, k=3)
    subcode = LinearCode(code.ambient_space().span(rows).basis_matrix())
    if subcode.dimension() == code.dimension():
        with pytest.raises(ValueError, match="proper subcode"):
            code.minimum_distance(outside=subcode)
        return
    distance, bounds = brute.distance(code, subcode), code.distance_bounds(0, outside=subcode)
    assert bounds.lower <= distance <= bounds.upper and bounds.codeword not in subcode
    word = code.minimum_weight_codeword(outside=subcode)
    assert word in code and word not in subcode and word.hamming_weight() == distance
    assert code.minimum_distance(outside=subcode) == distance
    assert code.minimum_distance() == brute.distance(code)


def bicycle(orders, a, b):
    inverted = [f.replace("^", "^-") for f in (b, a)]
    return QuasiAbelianCode(2, orders, [[a, b]]), QuasiAbelianCode(2, orders, [inverted])


@pytest.mark.parametrize(
    ("orders", "parameters"), [((6, 6), (72, 12, 6)), ((12, 6), (144, 12, 12))]
)
def test_bivariate_bicycle_codes(orders, parameters, tmp_path):
    """Bravyi et al., arXiv:2308.07915."""
    (x, z), path = bicycle(orders, "x^3 + y^1 + y^2", "y^3 + x^1 + x^2"), tmp_path / "d"
    distance = x.dual_code().minimum_distance(outside=z, checkpoint=path)
    assert (x.length(), x.length() - x.dimension() - z.dimension(), distance) == parameters
    assert x.dual_code().distance_bounds(0, outside=z, checkpoint=path).lower == distance
    with pytest.raises(ValueError, match="another code"):
        x.dual_code().minimum_distance(checkpoint=path)


def test_the_full_space_outside_a_code():
    even = AbelianCode(2, 7, [0])
    assert AbelianCode(2, 7, []).minimum_distance(outside=even) == 1
    assert even.minimum_distance(outside=AbelianCode.from_nonzeros(2, 7, [])) == 2


def test_there_are_nine_binary_cyclic_codes_of_length_eight():
    ring = PolynomialRing(GF(2), "x")
    found = {QuasiAbelianCode(2, 8, ring(list(c))) for c in product((0, 1), repeat=8)}
    pairs = sorted((code.dimension(), code.minimum_distance()) for code in found)
    assert pairs == list(enumerate([8, 8, 4, 4, 2, 2, 2, 2, 1]))


@pytest.mark.parametrize(("p", "distance"), [(71, 12), (103, 20), (137, 22)])
def test_extended_quadratic_residue_codes(p, distance):
    assert AbelianCode(2, p, [1]).extended_code().minimum_distance() == distance


@pytest.mark.slow
def test_the_light_words_of_the_137_69_code():
    """OEIS A076710."""
    assert AbelianCode(2, 137, [1]).low_weight_distribution(22) == [1, *[0] * 20, 51238, 270164]


@given(invariant_codes(MODULES))
def test_modules_against_sage(code):
    assert code.cross_check().ok
    dual = code.dual_code()
    assert isinstance(dual, QuasiAbelianCode) and dual.dual_code() == code
    assert dual.cross_check(distance=False).ok and plain(dual) == plain(code).dual_code()
    assert (
        QuasiAbelianCode(code.base_ring(), code.orders(), dual.generators(), dual.twists()) == dual
    )


@given(invariant_codes(MODULES, (4, 9, 16)))
def test_hermitian_duals_of_modules(code):
    r, dual = _sage.ZZ(code.base_ring().order()).isqrt(), code.hermitian_dual()
    assert dual.dimension() + code.dimension() == code.length() and dual.cross_check(False).ok
    assert not any(sum(a * b**r for a, b in zip(u, v)) for u in code.gens() for v in dual.gens())


@given(codes(longest=40), st.data())
def test_the_footprint_is_gamma(code, data):
    module = QuasiAbelianCode(code.base_ring(), code.orders(), code.idempotent())
    order = data.draw(variable_orders(code))
    assert module == code == module and hash(module) == hash(code)
    assert module.check_positions(order, True) == code.check_positions(order, True)


def test_a_module_over_a_field_that_the_kernels_do_not_serve():
    code = QuasiAbelianCode(65537, 4, [["x^2 - 3", "x^3 - 3*x"]], twists=9)
    assert code.dimension() == 2 and code.dual_code().cross_check(False).ok
    assert loads(code.dumps()) == code == InvariantCode(plain(code))


def made_from(code, other, aux, chooser):
    """Each construction's name and arguments."""
    n, k, field = code.length(), code.dimension(), code.base_ring()
    positions = chooser.sample(range(n), min(n - 1, chooser.choice([0, 2, 3])))
    alike = [code, random_linear(field, k + 3, k, chooser)]
    yield from [("extended_code", ()), ("direct_sum", (other,)), ("product_code", (aux,))]
    for name in ("punctured", "shortened") * (n > 1):
        yield from [(name, ([chooser.randrange(n)],)), (name, (positions,))]
    yield from (("juxtapose", (c,)) for c in alike if c.dimension() == k)
    yield "u_u_plus_v_code", (chooser.choice([code, random_linear(field, n, 2, chooser)]),)
    if k > aux.dimension():
        subcode = LinearCode(code.generator_matrix()[aux.dimension() :])
        yield "construction_x", (subcode, aux)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("seed", "q"), list(enumerate([2, 2, 3, 4, 5])))
def test_constructions_against_sage_and_brute_force(kind, seed, q):
    code, chooser = random_invariant(kind, q, 64, seed), random.Random(seed)
    field = code.base_ring()
    other = QuasiAbelianCode(field, 4, [["x^2 + 1", "x^3 + x"]])
    aux = QuasiAbelianCode(field, 3, "x - 1")
    for name, arguments in made_from(code, other, aux, chooser):
        ours = getattr(code, name)(*arguments)
        theirs = getattr(LinearCode, name)(code, *arguments)
        assert isinstance(ours, InvariantCode), name
        assert name == "shortened" or isinstance(ours, type(theirs).__mro__[1]), name
        assert repr(ours) == repr(theirs) and ours.generator_matrix() == theirs.generator_matrix()
        assert plain(loads(ours.dumps())) == plain(ours) == plain(copy.copy(ours))
        if name == "shortened":
            assert plain(ours) == plain(code).shortened(*arguments)
        assert_measures(ours)


def test_symmetry_survives():
    golay, simplex = AbelianCode(2, 23, [1]), AbelianCode.from_nonzeros(2, 7, [3])
    hamming, negacyclic = AbelianCode(2, 7, [1]), QuasiAbelianCode(3, 4, "x^2 + x - 1", -1)
    for code, order in [
        (golay.extended_code(), 253),
        (golay.punctured([5]), 11),
        (golay.shortened([0]), 11),
        (golay.direct_sum(simplex), 253 * 21),
        (simplex.product_code(simplex), 21 * 21),
        (hamming.u_u_plus_v_code(simplex), 21),
        (simplex.juxtapose(simplex), 21),
        (negacyclic.juxtapose(negacyclic), 4),
        (hamming.construction_x(simplex, AbelianCode(2, 3, [1])), 21),
    ]:
        assert len(code.definition.symmetry.listing(10**4)[1]) % order == 0, code


@pytest.mark.parametrize("q", [3, 4])
def test_sages_coders_on_extended_and_punctured_codes(q):
    code = AbelianCode(q, 11, [1])
    message = code.encoder().message_space().gen(0)
    extended, punctured = code.extended_code(), code.punctured([2])
    word = extended.encode(message)
    noisy = word + extended.ambient_space().gen(1)
    assert extended.decode_to_code(noisy, "OriginalDecoder") == word
    whole = code.encode(message).list()
    assert punctured.encode(message, original_encode=True).list() == whole[:2] + whole[3:]
    assert extended.original_code() is code and punctured.punctured_positions() == {2}


def test_an_invariant_code_keeps_the_matrix_and_takes_groups():
    bch = BCHCode(GF(2), 15, 5)
    same = AbelianCode.from_code(bch, 15)
    for group in (), [[*range(1, 15), 0]], same.automorphism_subgroup():
        code = InvariantCode(bch, group)
        for other in code, loads(code.dumps()):
            assert other.generator_matrix() == bch.generator_matrix() and other == same
            assert hash(other) == hash(same) and other.minimum_distance() == 5
            assert other.definition.known_symmetry().transitive == (group != ())
            assert other.definition.symmetry.transitive


def test_a_grid_is_found_in_a_users_group():
    code = AbelianCode(2, (3, 9), [(1, 1)])
    shuffled = np.random.default_rng(0).permutation(27)
    rows = code.generator_matrix().matrix_from_columns(shuffled.tolist())
    group = [np.argsort(shuffled)[g.images[shuffled]] for g in code.definition.symmetry.maps]
    assert sorted(InvariantCode(LinearCode(rows), group).definition.symmetry.grid.shape) == [
        1,
        3,
        9,
    ]


@pytest.mark.parametrize("kind", KINDS[2:])
def test_sages_test_suite(kind):
    code = random_invariant(kind, 3, 81, 1)
    SageTestSuite(code).run(raise_on_failure=True, catch=False)
    assert "code" in _sage.latex(code)


HAMMING = AbelianCode(2, 7, [1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: AbelianCode(2, 8, []), "QuasiAbelianCode"),
        (lambda: InvariantCode("hamming.txt"), "Sage linear code"),
        (lambda: InvariantCode(HAMMING, [(1, 0, 2, 3, 4, 5, 6)]), "does not preserve"),
        (lambda: InvariantCode(HAMMING, [(1, 2, 0)]), "each of 0..6"),
        (lambda: InvariantCode(plain(HAMMING), "lambda"), "only an AbelianCode"),
        (lambda: QuasiAbelianCode(2, 4, ["x", "1"]), "ambiguous"),
        (lambda: QuasiAbelianCode(2, 4, [["x"], ["1", "x"]]), "one nonzero length"),
        (lambda: QuasiAbelianCode(2, 4, [[[1, 1, 0]]]), "write a polynomial as"),
        (lambda: QuasiAbelianCode(2, 4, 0b101), "write a polynomial as"),
        (lambda: QuasiAbelianCode(3, 4, "x", twists=0), "nonzero"),
        (lambda: QuasiAbelianCode(3, (2, 4), "x", twists=2), "for each order"),
        (lambda: QuasiAbelianCode(2, 2**24, [[1] * 4]), "limit"),
        (lambda: QuasiAbelianCode(2, 4, [[1, 1]]).check_positions(), "one block"),
        (lambda: QuasiAbelianCode(2, 4, "x").hermitian_dual(), "square"),
        (lambda: HAMMING.minimum_distance(outside=HAMMING), "proper subcode"),
        (lambda: HAMMING.minimum_distance(outside=AbelianCode(2, 7, [0, 3])), "proper subcode"),
        (lambda: HAMMING.minimum_distance(outside=AbelianCode(2, 9, [1])), "length"),
        (lambda: HAMMING.minimum_distance("gap", outside=HAMMING.dual_code()), "cannot leave"),
        (lambda: HAMMING.distance_bounds(outside=MatrixSpace(GF(2), 1, 7)(0)), "linear code"),
        (lambda: HAMMING.low_weight_distribution(-1), "at least 0"),
        (lambda: HAMMING.codewords_of_weight(1.5), "integer"),
        (lambda: HAMMING.punctured([7]), r"0\.\.6"),
        (lambda: HAMMING.direct_sum(3), "linear code"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()


def test_too_many_light_words_are_refused():
    with pytest.raises(RuntimeError, match="would take"):
        AbelianCode(2, 431, [1, 3, 5, 9, 11]).low_weight_distribution(70)
    with pytest.raises(RuntimeError, match="limit of 2"):
        AbelianCode(2, 255, [1]).codewords_of_weight(8)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_construction_x_completes_the_subcode_with_the_rows_that_sage_takes(q):
    code, tail = AbelianCode(q, 13, []), AbelianCode(q, 1, [])
    for subcode in AbelianCode(q, 13, [0]), AbelianCode(q, 13, [1]):
        theirs = LinearCode.construction_x(code, subcode, tail)
        assert code.construction_x(subcode, tail).generator_matrix() == theirs.generator_matrix()
    with pytest.raises(ValueError, match="is not a subcode"):
        subcode.construction_x(code, tail)
    with pytest.raises(ValueError, match="greater dimension"):
        subcode.construction_x(subcode, code)


def test_construction_x_with_too_short_a_tail():
    """Some cosets get no tail, so the usual bound of 5 does not hold."""
    parts = AbelianCode(2, 7, [1]), AbelianCode(2, 7, [1, 3]), AbelianCode(2, 3, [1])
    code = parts[0].construction_x(*parts[1:])
    assert code.distance_bounds(0).lower <= brute.distance(code) <= 3
    assert code.minimum_distance() == brute.distance(code)


def test_puncturing_that_lowers_the_dimension():
    assert AbelianCode(2, 7, []).punctured([0]).weight_distribution() == [1, 6, 15, 20, 15, 6, 1]


def test_factors_are_inverted_on_the_dual():
    field = GF(4, "a")
    dual = InvariantCode(QuasiAbelianCode(field, 5, "x^2+x+a", twists=field.gen())).dual_code()
    words = [bytes(brute.labels(word)) for word in dual.codewords_of_weight(4)]
    assert len(words) == 15 and set(words) < brute.word_set(dual)
