"""Groups of permutations and equivalence, against all permutations and known groups."""

import random
import shutil
from itertools import combinations, permutations

import brute
import pytest
from support import every_code, other_modulus, plain, random_code, random_linear

from sage_abelian import AbelianCode, InvariantCode, _sage
from sage_abelian._sage import GF, LinearCode
from sage_abelian.symmetry import labelling


@pytest.fixture(params=["the default", "nauty"])
def each_library(request, monkeypatch):
    if request.param == "nauty":
        program = _sage.dreadnaut() or pytest.skip("nauty is not installed")
        monkeypatch.setattr(labelling, "_nauty", lambda: program)


def carrying(source, target):
    """How many permutations carry one code onto the other."""
    rows, words = [brute.labels(row) for row in source.gens()], brute.word_set(target)
    images = map(list, permutations(range(source.length())))
    return sum(all(bytes(row[p]) in words for row in rows) for p in images)


def shuffled(code, seed):
    order = random.Random(seed).sample(range(code.length()), code.length())
    return LinearCode(code.generator_matrix().matrix_from_columns(order))


def assert_equivalent(code, other):
    verdict, permutation = code.is_permutation_equivalent(other, "verbose")
    assert verdict and code.permuted_code(permutation) == other


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_against_all_permutations(each_library, q):
    chooser = random.Random(q)
    for k in range(1, 6):
        pair = [InvariantCode(random_linear(GF(q), 6, k, chooser)) for _ in range(2)]
        code, other = pair
        assert code.permutation_automorphism_group().order() == carrying(code, code)
        assert_equivalent(code, shuffled(code, k))
        if code.dimension() == other.dimension():
            assert code.is_permutation_equivalent(other) == bool(carrying(code, other))


@pytest.mark.parametrize(("q", "orders"), [(3, (2,)), (2, (7,)), (4, (5,)), (3, (2, 2)), (5, (4,))])
def test_abelian_codes_against_all_permutations(q, orders):
    for code, other in combinations(every_code(q, orders), 2):
        equivalent = code.dimension() == other.dimension() and bool(carrying(code, other))
        assert code.is_permutation_equivalent(other) == equivalent
        if equivalent:
            assert_equivalent(code, other)


def test_codes_that_differ_by_signs_are_not_equivalent():
    assert not AbelianCode(3, 8, [0, 1]).is_permutation_equivalent(AbelianCode(3, 8, [4, 5]))


@pytest.mark.parametrize(("q", "orders"), [(2, (7, 7)), (2, (3, 15)), (4, (3, 9)), (3, (4, 8))])
def test_multipliers_give_the_permutation(monkeypatch, q, orders):
    monkeypatch.setattr("sage_abelian.symmetry.graphs.isomorphism", None)
    code = random_code(q, orders, 13, 1)
    (r, s), zeros = orders, code.defining_set()
    assert_equivalent(code, AbelianCode(q, orders, [(a + b, -b) for a, b in zeros]))
    assert_equivalent(code, AbelianCode(q, orders, [(-a, b + a * s // r) for a, b in zeros]))


@pytest.mark.parametrize(
    ("code", "order"),
    [
        (AbelianCode(2, (3, 5), [(0, 1), (1, 1)]), 360),
        (AbelianCode(2, 47, [1]), 47 * 23),
        (AbelianCode(2, 47, [1]).extended_code(), 47 * 23 * 48),
        (AbelianCode(3, 11, [1]), 660),
        (AbelianCode(2, 31, [1]), 9999360),
        (AbelianCode(2, 127, range(1, 21)), 127 * 7),
        (AbelianCode(2, 5, []), 120),
    ],
    ids=str,
)
@pytest.mark.slow
def test_known_groups(code, order):
    group = code.permutation_automorphism_group()
    assert group.order() == order and all(map(code.is_permutation_automorphism, group.gens()))


@pytest.mark.slow
def test_a_shuffled_code_of_middle_size():
    code = AbelianCode(2, 47, [1])
    assert_equivalent(code, shuffled(code, 1))
    bch = AbelianCode(2, 31, [1, 3, 5])
    assert not InvariantCode(plain(bch)).is_permutation_equivalent(AbelianCode(2, 31, [1, 5, 7]))


def test_a_long_code_with_each_library(each_library):
    code = AbelianCode(2, 63, range(1, 11))
    assert code.permutation_automorphism_group().order() == 63 * 6
    assert_equivalent(code, shuffled(code, 2))


def test_a_failure_of_nauty_is_reported(monkeypatch):
    monkeypatch.setattr(labelling, "_nauty", lambda: shutil.which("false"))
    with pytest.raises(RuntimeError, match="failed in"):
        AbelianCode(2, 7, [1]).permutation_automorphism_group()


def test_sages_canonical_forms_agree():
    code = AbelianCode(3, 8, [0, 1])
    group = code.permutation_automorphism_group("codecan")
    assert group == code.permutation_automorphism_group() <= _sage.symmetric_group(8)


def test_equivalent_by_no_multiplier():
    """Pálfy's theorem does not hold on this group."""
    code = AbelianCode(3, (2, 4), [(0, 0), (0, 2), (1, 0), (1, 1), (1, 2)])
    assert_equivalent(code, AbelianCode(3, (2, 4), [(0, 0), (0, 1), (1, 1), (1, 2)]))


def test_fields_that_differ_in_name_or_modulus():
    code = AbelianCode(GF(8, "a"), 7, [1, 2])
    assert code.is_permutation_equivalent(AbelianCode(GF(8, "b"), 7, [3, 6]))
    assert not code.is_permutation_equivalent(AbelianCode(GF(8, "b"), 7, [0, 1]))
    assert not code.is_permutation_equivalent(AbelianCode(GF(29), 7, [1, 2]))
    with pytest.raises(ValueError, match="moduli"):
        code.is_permutation_equivalent(AbelianCode(other_modulus(8), 7, [1, 2]))


@pytest.mark.parametrize("seconds", [0, 1])
def test_nauty_goes_first_and_bliss_takes_over(monkeypatch, seconds):
    monkeypatch.setattr(labelling, "_LARGE", 0)
    monkeypatch.setattr(labelling, "_LOADING_SECONDS", seconds - 1e-3)
    code = AbelianCode(3, 11, [1])
    assert code.permutation_automorphism_group().order() == 660
    assert_equivalent(code, shuffled(code, 0))
