"""Distances and weights, against the data, the plain reference and Sage."""

import pytest
import reference
from hypothesis import assume, given
from sage.coding.bch_code import BCHCode
from support import (
    FIELD_SIZES,
    cases,
    code_of,
    codes,
    every_code,
    guava,
    other_modulus,
    plain,
    python,
    random_code,
)

from sage_abelian import AbelianCode
from sage_abelian._sage import GF
from sage_abelian.codes import native
from sage_abelian.theorems.abelian_weights import possible_weights


def assert_distance(code, expected):
    assert code.minimum_distance() == expected
    word = code.minimum_weight_codeword()
    assert word in code and word.hamming_weight() == expected


@cases("distances")
def test_known_distances(case):
    code = code_of(case)
    assert (code.length(), code.dimension()) == (case["n"], case["k"])
    assert_distance(code, case["d"])
    assert code.apparent_distance() <= case["d"]


@given(codes(longest=50, most_words=2 * 10**5))
def test_against_the_reference(each_path, code):
    assume(code.dimension())
    assert_distance(code, reference.minimum_distance(code))


@given(codes(longest=90, most_words=2 * 10**4))
def test_weights_against_sage(each_path, code):
    theirs = native.weight_distribution(plain(code))
    assert code.weight_distribution() == theirs
    if code.dimension():
        assert code.minimum_distance() == next(w for w, a in enumerate(theirs) if w and a)


@given(codes(FIELD_SIZES[:-1], longest=45, most_words=10**5))
def test_high_rates_against_sage(code):
    dual = code.dual_code()
    assume(dual.dimension())
    assert_distance(dual, native.affordable_distance(plain(dual))[0])
    assert sum(dual.weight_distribution()) == dual.cardinality()


@pytest.mark.parametrize(("q", "orders"), [(2, (3, 7)), (3, (2, 5)), (4, (3, 3))])
def test_macwilliams_against_sage(q, orders):
    for seed in range(6):
        code = random_code(q, orders, 6 + seed, seed)
        assert code.weight_distribution() == native.weight_distribution(plain(code))


@pytest.mark.parametrize(
    ("q", "orders", "k"),
    [
        (2, (93,), 21),
        (2, (3, 3, 15), 22),
        (3, (8, 8), 13),
        (4, (5, 15), 11),
        (9, (8, 5), 7),
        (7, (6, 8), 8),
    ],
)
@pytest.mark.slow
def test_weights_by_orbits_of_cosets(each_path, q, orders, k):
    code = random_code(q, orders, k, seed=2)
    assert code.weight_distribution() == native.weight_distribution(plain(code))


@pytest.mark.parametrize(
    ("q", "orders", "k"),
    [
        *[(2, (3, 25), k) for k in (9, 11, 13)],
        (2, (73,), 9),
        (2, (73,), 10),
        *[(2, (7, 21), k) for k in (18, 19, 20)],
        *[(2, (3, 91), k) for k in (16, 17, 18)],
        *[(2, (15, 35), k) for k in (12, 13, 14)],
        *[(3, (7, 10), k) for k in (5, 6, 7)],
        *[(4, (3, 45), k) for k in (6, 7, 8)],
        *[(5, (2, 130 + 1), k) for k in (1, 2)],
        *[(3, (2, 260), k) for k in (7, 8, 9)],
        *[(25, (2, 2, 65 + 1), k) for k in (3,)],
    ],
)
def test_redundancy_around_word_boundaries(each_path, q, orders, k):
    code = random_code(q, orders, k, seed=k)
    theirs = native.weight_distribution(plain(code))
    assert_distance(code, next(w for w, a in enumerate(theirs) if w and a))
    assert code.weight_distribution() == theirs


@pytest.mark.parametrize(
    "field", [GF(65521), GF(65536), other_modulus(3**10), GF(251**2), GF(257)], ids=str
)
def test_large_fields(field):
    n = next(n for n in range(8, 99) if (field.order() - 1) % n == 0)
    for seed in range(4):
        code = random_code(field, (n,), n // 2 + seed - 1, seed)
        assert_distance(code, reference.distance_by_ranks(code))
    assert AbelianCode.from_nonzeros(field, n, [0, 1]).weight_distribution()[n - 1] == n * (
        field.order() - 1
    )


def test_zero_code_full_space_and_dimension_one():
    zero, full = AbelianCode.from_nonzeros(5, (4, 3), []), AbelianCode(5, (4, 3), [])
    assert zero.minimum_distance() == zero.minimum_distance("gap") == zero.apparent_distance() == 12
    assert zero.distance_bounds(1).codeword is None
    assert zero.weight_distribution() == [1] + [0] * 12
    with pytest.raises(ValueError, match="zero code"):
        zero.minimum_weight_codeword()
    assert_distance(full, 1)
    assert full.weight_distribution()[:3] == [1, 48, 66 * 16]
    assert_distance(AbelianCode.from_nonzeros(5, (4, 3), [(1, 0)]), 12)


@pytest.mark.parametrize("algorithm", ["gap", "guava"])
@pytest.mark.parametrize("field", [GF(2), GF(3), GF(4), other_modulus(8)], ids=str)
def test_sages_algorithms(algorithm, field):
    if algorithm == "guava":
        guava()
    code = random_code(field, (5, 7), 5, seed=1)
    assert code.minimum_distance(algorithm) == reference.minimum_distance(code)


@pytest.mark.parametrize(
    ("q", "orders"),
    [
        (2, (21,)),
        (2, (3, 7)),
        (2, (23,)),
        (2, (7, 7)),
        (3, (13,)),
        (3, (2, 4)),
        (4, (5,)),
        (4, (3, 3)),
        (5, (2, 4)),
    ],
)
def test_divisibility_holds(q, orders):
    for code in (
        every_code(q, orders)
        if orders != (7, 7)
        else (random_code(2, orders, 15, s) for s in range(60))
    ):
        if code.dimension():
            weights = possible_weights(code._ideal.zeros)
            present = [w for w, a in enumerate(native.weight_distribution(plain(code))) if a]
            assert all(map(weights.allows, present)), code.defining_set()


def test_divisibility_is_found():
    assert possible_weights(AbelianCode(2, 23, [1])._ideal.zeros) == (1, 4, (0, 3))
    assert possible_weights(AbelianCode(2, 23, [0, 1])._ideal.zeros) == (1, 4, (0,))
    assert possible_weights(AbelianCode(3, 11, [0, 1])._ideal.zeros) == (1, 3, (0,))
    assert possible_weights(AbelianCode(2, 17, [0, 1])._ideal.zeros) == (1, 2, (0,))
    assert possible_weights(AbelianCode.from_nonzeros(2, 21, [0, 3, 9])._ideal.zeros).repeats == 3


@given(codes(longest=64))
@pytest.mark.slow
def test_apparent_distance_against_the_listing(code):
    assume(len(code.dual_code().orbits()) <= 5)
    assert code.apparent_distance() == reference.apparent_distance(code)
    assert code.apparent_distance() <= code.distance_bounds(5).upper


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (3, 3, 3)), (2, (3, 15)), (3, (2, 4, 4)), (2, (5, 7, 3))]
)
def test_apparent_distance_needs_the_descent(q, orders):
    for seed in range(12):
        code = random_code(q, orders, 8 + seed // 4, seed)
        assert code.apparent_distance() == reference.apparent_distance(code)


@given(codes(longest=100, variables=(1, 1)))
def test_apparent_distance_is_the_bch_bound(code):
    assume(code.dimension())
    marks = "".join("z" if (e,) in code.defining_set() else " " for e in range(code.length()))
    assert code.apparent_distance() == 1 + max(map(len, (2 * marks).split(" ")))


@pytest.mark.parametrize(("n", "k", "designed"), [(255, 131, 37), (1023, 923, 21)])
def test_bch_codes_get_their_designed_distance_at_once(n, k, designed):
    code = AbelianCode(2, n, range(1, designed))
    bounds = code.distance_bounds(seconds=0)
    assert code.dimension() == k and bounds.lower >= designed
    assert bounds.codeword in code and bounds.codeword.hamming_weight() == bounds.upper


def test_the_bch_bound_is_there_on_the_first_call_of_a_process():
    source = """
        from sage_abelian import AbelianCode
        print(AbelianCode(2, 1023, range(1, 21)).distance_bounds(seconds=0).lower)
    """
    assert python(source) == "21"


def test_inherited_enumerators_use_the_kernels():
    code = AbelianCode.from_code(BCHCode(GF(2), 63, 11), 63)  # 2^36 words
    assert code.weight_enumerator(bivariate=False).coefficients()[1] == 5670
    assert code.spectrum() == code.weight_distribution() and code.divisor() == 1


@pytest.mark.parametrize(("m", "distance"), [(10, 480), (14, 8064)])
def test_long_codes_of_low_rate(m, distance):
    """The dual of the double-error-correcting BCH code has d = 2^(m - 1) - 2^(m / 2), m even."""
    assert_distance(AbelianCode.from_nonzeros(2, 2**m - 1, [1, 3]), distance)


def test_long_codes_of_high_rate():
    """The Melas code has d = 5 for odd m and d = 3 for even m; the BCH bound gives only 3."""
    assert AbelianCode(2, 2**13 - 1, [1, -1]).minimum_distance() == 5
    assert AbelianCode(2, 2**12 - 1, [1, -1]).minimum_distance() == 3
