"""Permutation decoding beyond abelian codes: any group, monomial maps, Reed–Muller theorems."""

import pickle
from itertools import combinations
from pathlib import Path

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from sage.coding.golay_code import GolayCode
from support import invariant_codes

from sage_abelian import AbelianCode, AffineInvariantCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF
from sage_abelian.decoding import permutation
from sage_abelian.groups.permutations import closure
from sage_abelian.linear.monomials import Monomial, keeps

reed_muller = AffineInvariantCode.reed_muller


def unmoved(images, information, errors):
    """The sets of positions that every permutation leaves on the information set, in part."""
    spoiled = [
        sum(1 << i for i, g in enumerate(images) if g[x] in information)
        for x in range(len(images[0]))
    ]
    for positions in combinations(range(len(spoiled)), errors):
        union = 0
        for x in positions:
            union |= spoiled[x]
        if union + 1 == 1 << len(images):
            yield positions


def assert_automorphisms(code, pd_set):
    test = keeps(code.definition.basis, code.definition.symbols.echelon)
    for images, factors in zip(pd_set.images(), pd_set.factors()):
        labels = code.definition.symbols.word(factors, len(images))
        assert labels.all() and test(Monomial(np.array(images), labels))


def assert_corrects(code, decoder, patterns):
    alphabet, random = code.definition.symbols.alphabet, np.random.default_rng(0)
    top = min(alphabet.q, 2**15)
    messages = random.integers(top, size=(len(patterns), int(code.dimension())))
    sent = code.definition.encoding.encode(messages.astype(alphabet.dtype))
    noise = np.zeros_like(sent)
    for row, positions in zip(noise, patterns):
        row[list(positions)] = random.integers(1, top, len(positions)).tolist()
    words, decoded = decoder.decode_many(alphabet.sum(np.array([sent, noise])))
    assert decoded.all() and np.array_equal(words, sent)


@given(code=invariant_codes())
@pytest.mark.slow
def test_verdicts_sets_and_decoders_against_brute_force(code):
    n = int(code.length())
    elements = closure(
        [np.arange(n), *(g.images.astype(int) for g in code.definition.symmetry.maps)], 3000
    )
    assume(elements is not None and n <= 30 and not isinstance(code, AbelianCode))
    information, best = set(code.information_set()), 0
    for errors in range(1, min(n, 3) + 1):
        missed = list(unmoved(elements.tolist(), information, errors))
        verdict, positions = code.is_permutation_decodable(errors, certificate=True)
        assert verdict == (not missed) and (verdict or positions in missed)
        if verdict:
            pd_set, best = code.pd_set(errors), errors
            assert not list(unmoved(pd_set.images(), information, errors))
            assert_automorphisms(code, pd_set)
            assert pickle.loads(pickle.dumps(pd_set)) == pd_set
    radius = min(best, (brute.distance(code) - 1) // 2)
    decoder = pickle.loads(pickle.dumps(code.decoder("Permutation", errors=radius)))
    assert_corrects(code, decoder, list(combinations(range(n), radius)))


@pytest.mark.parametrize(
    ("q", "order", "row", "twist"),
    [
        (3, 10, ["x^4 + x^3 - x + 1"], -1),
        (3, 7, ["1", "x^3 + x^2 + 2*x + 1", "x^4 + x^2 + x + 1"], -1),
        (7, 5, ["1", "x^2 + 3*x + 1", "x^3 + 2*x + 5"], 3),
        (65537, 5, ["1", "x^2 + 3*x + 1", "x^3 + 2*x + 5"], 3),
    ],
)
def test_monomial_maps_decode_quasi_twisted_codes(q, order, row, twist, each_path):
    code = QuasiAbelianCode(q, order, [row], twist)
    n = int(code.length())
    spread = np.argsort((np.arange(n) % order + np.arange(n) // order * 2) % order, kind="stable")
    information = code.definition.basis.systematic(
        spread, code.definition.symbols.echelon
    ).information.tolist()
    errors = 1 if len(row) == 1 else 2
    options = {"information_set": information}
    pd_set = code.pd_set(errors, **options)
    assert "monomial maps" in repr(pd_set) and not list(
        unmoved(pd_set.images(), information, errors)
    )
    assert_automorphisms(code, pd_set)
    given = list(zip(pd_set.images(), pd_set.factors()))
    decoder = code.decoder("Permutation", errors, given, minimum_distance=2 * errors + 1, **options)
    assert_corrects(code, decoder, list(combinations(range(n), errors)))


@pytest.mark.parametrize("whole_group", [False, True])
@pytest.mark.slow
def test_the_extended_golay_code(whole_group):
    code = (
        InvariantCode(GolayCode(GF(2))) if whole_group else AbelianCode(2, 23, [1]).extended_code()
    )
    group = code.permutation_automorphism_group() if whole_group else None
    pd_set = code.pd_set(3, group)
    assert pd_set.lower_bound() == 14 <= len(pd_set) <= 20
    assert not list(unmoved(pd_set.images(), code.information_set(), 3))
    assert_automorphisms(code, pd_set)
    assert_corrects(
        code, code.decoder("Permutation", group=group), list(combinations(range(24), 3))
    )
    if whole_group:  # M24 has two orbits on sets of six, and the checks hold a set of each
        assert code.is_permutation_decodable(6, group)
        verdict, positions = code.is_permutation_decodable(12, group, certificate=True)
        assert not verdict and len(positions) == 12


def test_the_extended_residue_code_of_length_48():
    code = AbelianCode(2, 47, [1]).extended_code()
    elements = closure([g.images for g in code.definition.symmetry.maps], 10**5)
    checks = ~np.isin(np.arange(48), code.information_set())
    assert len(elements) == 48 * 47 * 23
    for errors in 5, 10:
        verdict, positions = code.is_permutation_decodable(errors, certificate=True)
        assert verdict == (errors == 5)
    assert not checks[elements[:, positions]].all(axis=1).any()
    random = np.random.default_rng(0)
    assert_corrects(
        code, code.decoder("Permutation"), [random.permutation(48)[:5] for _ in range(500)]
    )


def test_a_group_too_large_to_list():
    code = reed_muller(2, 2, 8)
    for errors, reason in (3, "a check of all sets"), (6, "counting"):
        pd_set = code.pd_set(errors)
        assert reason in pd_set.reason()
        assert_automorphisms(code, pd_set)
    loads = np.isin(pd_set.images(), code.information_set()).sum(axis=0)
    assert np.sort(loads)[-6:].sum() < len(pd_set)


def spread_evenly(n, r1, errors):
    """Positions that go round the columns, and down each as far apart as can be."""
    r2, at = n // r1, {(t % r1, t % (n // r1)): t for t in range(n)}
    counts = [len(range(column, errors, r2)) for column in range(r2)]
    return [at[i * r1 // count, j] for j, count in enumerate(counts) for i in range(count)]


@pytest.mark.parametrize(("m", "r1", "errors"), [(6, 9, 13), (8, 17, 44), (10, 11, 185)])
def test_first_order_codes_correct_the_errors_of_the_sequels(m, r1, errors):
    code, n, random = reed_muller(2, 1, m), 2**m - 1, np.random.default_rng(m)
    decoder = pickle.loads(pickle.dumps(code.decoder("Permutation")))
    assert decoder.decoding_radius() == errors
    patterns = [spread_evenly(n, r1, errors), [n, *spread_evenly(n, r1, errors - 1)], range(errors)]
    assert_corrects(
        code, decoder, patterns + [random.permutation(n + 1)[:errors] for _ in range(20)]
    )
    gamma = np.array(code.information_set()[:-1])
    for count in errors, errors + 1:
        moved = (np.array(spread_evenly(n, r1, count)) + np.arange(n)[:, None]) % n
        assert np.isin(moved, gamma).any(axis=1).all() == (count > errors)
    word = np.zeros((1, n + 1), int)
    word[0, spread_evenly(n, r1, errors + 1)] = 1
    assert not decoder.decode_many(word)[1][0]


@pytest.mark.parametrize(("q", "m"), [(2, 1), (2, 3), (2, 4), (3, 2), (4, 2), (5, 1), (9, 1)])
def test_small_first_order_codes_in_full(q, m):
    code, n = reed_muller(q, 1, m), q**m
    radius = code.decoder("Permutation").decoding_radius()
    assert_corrects(code, code.decoder("Permutation"), list(combinations(range(n), radius))[::7])
    for errors in range(n + 1) if n <= 9 else ():
        searched = code.is_permutation_decodable(errors, code.automorphism_subgroup())
        assert code.is_permutation_decodable(errors) == searched


@pytest.mark.parametrize(("q", "m"), [(2, 3), (2, 4), (2, 7), (2, 8), (3, 3), (4, 2)])
def test_disjoint_bases_give_the_least_pd_sets(q, m):
    code, errors = reed_muller(q, 1, m), q**m // (m + 1) - 1
    pd_set = code.pd_set(errors)
    assert len(pd_set) == errors + 1 and "Barrolleta" in pd_set.reason()
    assert np.isin(pd_set.images(), code.information_set()).sum(axis=0).max() == 1
    assert_automorphisms(code, pd_set)


def test_the_pd_set_of_the_sequels():
    code, random = reed_muller(2, 1, 6), np.random.default_rng(0)
    pd_set = code.pd_set(13)
    assert len(pd_set) == 14 * 63 and "Bernal" in pd_set.reason()
    assert_automorphisms(code, pd_set)
    spoiled = np.isin(pd_set.images(), code.information_set())
    patterns = [spread_evenly(63, 9, 13), *(random.permutation(64)[:13] for _ in range(2000))]
    assert not any(spoiled[:, positions].any(axis=1).all() for positions in patterns)


def test_an_abelian_code_takes_another_information_set():
    code = AbelianCode(2, 15, [1, 3])
    information = [0, 1, 2, 3, 4, 5, 6]
    pd_set = code.pd_set(2, information_set=information)
    assert not list(unmoved(pd_set.images(), information, 2))
    decoder = code.decoder("Permutation", information_set=information)
    assert_corrects(code, decoder, list(combinations(range(15), 2)))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"information_set": [0, 1, 2]}, "must be 4 different coordinates"),
        ({"information_set": [0, 1, 2, 2]}, "must be 4 different coordinates"),
        ({"information_set": [0, 1, 2, 8]}, "must be 4 different coordinates"),
        ({"information_set": [0, 1, 3, 7]}, "its columns are dependent"),
        ({"group": "lambda"}, "only an AbelianCode has a group named"),
        ({"order": [0]}, "only an AbelianCode has an order"),
        ({"group": [(range(8), [0] * 8)]}, "does not preserve"),
        ({"group": [(1, 0, 2, 3, 4, 5, 6, 7)]}, "does not preserve"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(ValueError, match=cause):
        AbelianCode(2, 7, [1]).extended_code().pd_set(1, **options)


def test_only_the_subject_knows_an_ideal():
    files = [p for p in Path(permutation.__file__).parent.glob("*.py") if p.stem != "subject"]
    assert files and not [path for path in files if "ideal" in path.read_text().lower()]
