"""Affine-invariant codes, against Sage's Reed–Muller codes, brute force and the sequels' values."""

import pickle
from itertools import combinations, product
from math import prod

import brute
import numpy as np
import pytest
from sage.coding.reed_muller_code import ReedMullerCode
from support import all_orbits, other_modulus, plain

from sage_abelian import AbelianCode, AffineInvariantCode
from sage_abelian._sage import GF, LinearCode
from sage_abelian.fields.symbols import label, symbols
from sage_abelian.groups.group import multiplicative_order, prime_factors
from sage_abelian.linear.monomials import keeps

reed_muller = AffineInvariantCode.reed_muller
SIZES = [(q, m) for q in (2, 3, 4, 5, 8, 9) for m in range(1, 11) if q**m <= 1024]


def vectors(code, m):
    """Each point in the basis 1, alpha, ..., by listing all combinations."""
    points, embed, field = code.points(), code.field_embedding(), code.base_field()
    basis = [points[i % (len(points) - 1)] for i in range(m)]
    combined = {sum(embed(c) * b for c, b in zip(v, basis)): v for v in product(field, repeat=m)}
    return [combined[x] for x in points]


def evaluations(code, m):
    """The labels of each monomial's values, with its degree."""
    field, q = code.base_field(), int(code.base_field().order())
    _, products = brute.tables(field)
    coordinates = np.array([list(map(label, v)) for v in vectors(code, m)])
    rows, degrees = np.ones((1, len(coordinates)), np.uint16), np.zeros(1, int)
    for column in coordinates.T:
        layers = [rows]
        for _ in range(q - 1):
            layers.append(products[layers[-1], column])
        rows, degrees = np.vstack(layers), np.add.outer(np.arange(q), degrees).ravel()
    return rows, degrees


def splittings(n):
    powers = [p**e for p, e in prime_factors(n).items()]
    for owners in product(range(len(powers)), repeat=len(powers)):
        if set(owners) == set(range(max(owners, default=-1) + 1)):
            parts = (prod(r for r, o in zip(powers, owners) if o == i) for i in sorted(set(owners)))
            yield tuple(parts) or (1,)


@pytest.mark.parametrize(
    ("q", "m", "order", "factors", "exponents"),
    [
        (2, 4, 1, (3, 5), (0, 1, 6, 10)),
        (2, 6, 1, (7, 9), (0, 1, 9, 28, 36, 37)),
        (3, 3, 1, (13, 2), (0, 2, 14)),
        (2, 4, 2, (3, 5), (0, 1, 2, 3, 5, 6, 7, 10, 11, 12)),
        (5, 3, 2, (4, 31), (0, 1, 4, 32, 33, 36, 64, 93, 96)),
    ],
)
def test_worked_information_sets(q, m, order, factors, exponents):
    assert reed_muller(q, order, m).information_set_bernal_simon(factors) == (*exponents, q**m - 1)


@pytest.mark.parametrize(("q", "m"), SIZES)
@pytest.mark.slow
def test_every_splitting_gives_an_information_set_of_the_polynomials(q, m):
    rows, degrees = evaluations(reed_muller(q, 0, m), m)
    convert = symbols(GF(q))
    for order in range(m * (q - 1) + 1):
        code, chosen = reed_muller(q, order, m), rows[degrees <= order]
        assert code.dimension() == len(chosen)
        for positions in {code.information_set_bernal_simon(f) for f in splittings(q**m - 1)}:
            square = chosen[:, positions]
            assert len(convert.echelon(square, np.arange(len(chosen)))[1]) == len(positions)
            assert len(positions) == len(chosen)
        if q**m <= 81:
            assert plain(code) == LinearCode(convert.matrix(chosen))


@pytest.mark.parametrize(
    ("q", "m", "order"), [(2, 5, 2), (3, 3, 2), (4, 2, 3), (5, 2, 3), (9, 2, 2)]
)
def test_the_words_are_those_of_sage(q, m, order):
    code, theirs = reed_muller(q, order, m), ReedMullerCode(GF(q), order, m)
    encoder = theirs.encoder("EvaluationPolynomial")
    columns = list(zip(*(encoder.encode(x) for x in encoder.message_space().gens())))
    matched = theirs.generator_matrix()[:, [columns.index(v) for v in vectors(code, m)]]
    assert LinearCode(matched) == plain(code)
    assert matched[:, list(code.information_set())].rank() == theirs.dimension()
    assert code.minimum_distance() == theirs.minimum_distance()


@pytest.mark.parametrize(("q", "m"), [(q, m) for q, m in SIZES if m > 1] + [(2, 12), (3, 8)])
def test_closed_forms_of_orders_one_and_two(q, m):
    n = q**m - 1
    for r1, r2 in (factors for factors in splittings(n) if len(factors) == 2):
        a = multiplicative_order(q, r1)
        b = m // a
        heights = {1: [b] * a}
        if r1 == q**a - 1:
            heights[2] = [b * b] * (a * (a - 1) // 2) + [b * (b + 1) // 2] * a + [b] * a * (q > 2)
        for order, expected in heights.items():
            found = reed_muller(q, order, m).information_set_bernal_simon((r1, r2))[:-1]
            cells = {(i, j) for i, height in enumerate(expected) for j in range(height)}
            assert {(t % r1, t % r2) for t in found} == cells


def test_the_default_splitting_and_the_longest_length():
    for m, factors in (6, (9, 7)), (8, (17, 15)), (10, (11, 93)), (5, (31,)):
        code = reed_muller(2, 2, m)
        assert code.information_set() == code.information_set_bernal_simon(factors)
    code = reed_muller(2, 2, 24)
    assert len(set(code.information_set())) == code.dimension() == 301
    assert code.minimum_distance() == 2**22
    assert "basis" not in vars(code.definition)


@pytest.mark.parametrize(
    ("field", "m"), [(2, 4), (3, 2), (4, 1), (other_modulus(9), 1), (4, 2), (2, 1)]
)
@pytest.mark.slow
def test_exactly_the_codes_that_a_translation_keeps_are_taken(field, m):
    q = field if isinstance(field, int) else int(field.order())
    leaders = [orbit[0][0] for orbit in all_orbits(q, (q**m - 1,))]
    points = reed_muller(field, 0, m).points()
    moved = [points.index(x + 1) for x in points]
    for chosen in (c for size in range(len(leaders) + 1) for c in combinations(leaders, size)):
        extended = AbelianCode(field, q**m - 1, chosen).extended_code()
        rows = extended.generator_matrix()
        if rows.stack(rows[:, moved]).rank() > rows.nrows():
            with pytest.raises(ValueError, match=r"so it must hold (all exponents, also )?\d+"):
                AffineInvariantCode(field, m, chosen)
            continue
        code = AffineInvariantCode(field, m, chosen)
        assert (
            code == extended
            and hash(code) == hash(extended)
            and extended.definition.symmetry.transitive
        )
        dual = code.dual_code()
        assert isinstance(dual, AffineInvariantCode) and dual == extended.dual_code()
        for each in code, dual:
            assert pickle.loads(pickle.dumps(each)) == each
            assert all(map(keeps(each.definition.basis), each.definition.symmetry.maps))
            if each.dimension() > 0 and q ** each.dimension() < 10**5:
                assert each.cross_check().ok
                assert each.minimum_distance() == brute.distance(each)
                assert each.weight_distribution() == brute.weights(each)
                assert each.minimum_weight_codeword().hamming_weight() == brute.distance(each)


@pytest.mark.parametrize(("q", "m"), [(2, 2), (2, 5), (3, 3), (4, 2), (5, 2), (9, 1)])
def test_reed_muller_codes_know_the_whole_affine_group_and_a_lightest_word(q, m):
    size = q**m * prod(q**m - q**i for i in range(m))
    for order in range(m * (q - 1) + 1):
        bounds = reed_muller(q, order, m).distance_bounds(0)
        code = reed_muller(q, order, m)
        assert bounds.lower == bounds.upper == code.minimum_distance() and bounds.codeword in code
        assert code.automorphism_subgroup().order() == size


@pytest.mark.parametrize(
    ("make", "order"),
    [
        (lambda: AbelianCode(2, 15, [1, 3]), 960),
        (lambda: AbelianCode(2, 15, [7, 3]), 960),
        (lambda: AbelianCode(2, (3, 5), [(1, 2)]), 322560),
        (lambda: AbelianCode(2, 15, [1, 3], roots=GF(16).gen() ** 7), 960),
        (lambda: AbelianCode(3, (2, 13), [(1, 2)]), 27 * 26 * 24 * 18),
        (lambda: AbelianCode(2, 15, [3]), 60),
        (lambda: AbelianCode(2, 15, [0, 1]), 60),
    ],
)
def test_an_extended_code_gets_the_affine_group_when_it_has_it(make, order):
    code = make().extended_code()
    assert all(map(keeps(code.definition.basis), code.definition.symmetry.maps))
    assert code.automorphism_subgroup().order() == order


@pytest.mark.parametrize(
    ("q", "m", "designed", "errors"), [(2, 7, 11, 5), (4, 3, 7, 3), (3, 4, 8, 3)]
)
def test_bch_codes_decode_through_their_parent(q, m, designed, errors):
    code = AffineInvariantCode.bch(q, m, designed)
    assert code == AbelianCode(q, q**m - 1, range(1, designed)).extended_code()
    word, noise = code.random_element(), sum(code.ambient_space().gens()[-errors:])
    assert code.decoder("Algebraic").decode_to_code(word + noise) == word
    assert code.encode(code.decode_to_message(word + noise)) == word


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: AffineInvariantCode(2, 4, [0, 1]), "leave 0 out"),
        (lambda: AffineInvariantCode(4, 2, [3]), "holds 3, so it must hold 2"),
        (lambda: AffineInvariantCode(2, 0, []), "variables must be at least 1"),
        (lambda: reed_muller(2, 1, 10**9), "past the limit of 2\\^25"),
        (lambda: reed_muller(3, 5, 2), "at most m \\(q - 1\\) = 4"),
        (lambda: AffineInvariantCode.bch(2, 4, 16), "at most q\\^m - 1 = 15"),
        (lambda: reed_muller(2, 1, 6).information_set_bernal_simon((3, 21)), "must be coprime"),
        (lambda: reed_muller(2, 1, 6).staircase((7, 5)), "with product q\\^m - 1 = 63"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
