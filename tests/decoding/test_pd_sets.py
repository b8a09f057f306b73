"""Automorphism groups, verdicts and PD-sets, against brute force."""

from functools import cache
from itertools import combinations
from math import comb

import pytest
import reference
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.combinat.permutation import Permutation
from support import cases, code_of, codes, load, plain, python, random_code, variable_orders

from sage_abelian import AbelianCode
from sage_abelian.decoding.permutation import cover, symmetries

NAMES = ("translations", "lambda", "affine")
C1 = AbelianCode(2, (5, 9), [(1, 2), (1, 6)])


def assert_complete(code, images, errors, order=None):
    assert (
        reference.first_unmoved(images, code.check_positions(order), code.length(), errors) is None
    )


def assert_unmovable(code, elements, positions, errors, order=None):
    checks = set(code.check_positions(order))
    assert len(set(positions)) == errors
    assert not any(all(g[x] in checks for x in positions) for g in elements)


@cache
def paper_pd_set(name):
    case = next(case for case in load("paper") if case["name"] == name)
    return code_of(case).pd_set(case["errors"])


@cases("paper", having="errors")
@pytest.mark.slow
def test_paper_verdicts_and_pd_sets(case):
    code, errors = code_of(case), case["errors"]
    for group in ("translations", "lambda"):
        assert code.is_permutation_decodable(errors, group) == case[group]
    found = paper_pd_set(case["name"])
    assert found.lower_bound() <= len(found)
    if case["orders"] == [5, 9]:
        assert len(found) == case["greedy_pd_set_size"] == 27  # optimal: see the next test
    else:
        assert len(found) < case["greedy_pd_set_size"]
    assert set(found.images()) <= reference.group_elements(code, "lambda")
    assert_complete(code, found.images(), errors)


def test_no_pd_set_for_the_square_is_smaller_than_27():
    """Nine bundles of pairs, of which no element serves two, each need three elements."""
    checks = set(C1.check_positions())
    sources = {
        frozenset(x for x in range(45) if g[x] in checks)
        for g in reference.group_elements(C1, "lambda")
    }
    bundles = [
        [{C1.coordinate((a, j)), C1.coordinate((b, j + 3))} for a in range(5) for b in range(5)]
        for j in range(9)
    ]
    serving = [[s for s in sources if any(pair <= s for pair in bundle)] for bundle in bundles]
    assert sum(map(len, serving)) == len(sources) == len(set().union(*serving))
    for bundle, elements in zip(bundles, serving):
        for a, b in combinations(elements, 2):
            assert not all(pair <= a or pair <= b for pair in bundle)


@pytest.mark.slow
def test_pd_sets_beat_the_greedy_cover_wherever_they_can():
    improvable = [c for c in load("paper") if "errors" in c and c["orders"] != [5, 9]]
    ratios = [len(paper_pd_set(c["name"])) / c["greedy_pd_set_size"] for c in improvable]
    assert sum(ratios) / len(ratios) <= 0.8


@cases("paper", having="errors")
def test_lemmas_on_the_papers_codes(case):
    code = code_of(case)
    if case["name"][:-1] == "Example 14, C" and case["name"][-1] <= "6":
        assert code.satisfies_lemma_13() and not code.satisfies_lemma_15()
    assert code.satisfies_lemma_15() == case["name"].startswith("Example 16")
    if case["name"] == "Example 14, C8":
        assert not code.satisfies_lemma_13()


@pytest.mark.parametrize("group", NAMES)
@given(st.data())
@pytest.mark.slow
def test_verdicts_against_brute_force(each_path, group, data):
    code = data.draw(
        codes((2, 3, 4, 5, 9), longest=18 if group == "affine" else 32, variables=(1, 3))
    )
    order, errors = (
        data.draw(variable_orders(code)),
        data.draw(st.integers(0, min(4, code.length()))),
    )
    elements = reference.group_elements(code, group)
    expected = (
        reference.first_unmoved(elements, code.check_positions(order), code.length(), errors)
        is None
    )
    verdict, positions = code.is_permutation_decodable(errors, group, order, certificate=True)
    assert verdict == expected
    if not verdict:
        assert_unmovable(code, elements, positions, errors, order)
        with pytest.raises(ValueError, match=f"cannot move the coordinates \\({positions[0]}"):
            code.pd_set(errors, group, order)
    elif errors < 3:
        images = code.pd_set(errors, group, order).images()
        assert set(images) <= elements
        assert_complete(code, images, errors, order)


@given(codes(longest=36, variables=(1, 4)), st.data())
def test_lemmas_are_sufficient(code, data):
    order = data.draw(variable_orders(code))
    errors = 3 if code.satisfies_lemma_15(order) else 2 if code.satisfies_lemma_13(order) else 0
    assert_complete(code, reference.group_elements(code, "lambda"), errors, order)


@given(codes((2, 3, 4, 5, 7), longest=24, variables=(1, 3)), st.sampled_from(NAMES))
def test_automorphism_subgroups(code, name):
    assume(0 < code.dimension() < code.length())
    group = code.automorphism_subgroup(name)
    assert group.order() == len(reference.group_elements(code, name))
    assert all(plain(code).is_permutation_automorphism(g) for g in group.gens())


def test_affine_group_with_own_roots_and_unequal_orders():
    roots = AbelianCode(2, (3, 9), []).roots_of_unity()
    for seed in range(6):
        zeros = random_code(2, (3, 9), 14, seed).defining_set()
        code = AbelianCode(2, (3, 9), zeros, [roots[0] ** 2, roots[1]])
        group = code.automorphism_subgroup("affine")
        assert group.order() == len(reference.group_elements(code, "affine"))
        assert all(map(code.is_permutation_automorphism, group.gens()))


def test_a_group_too_large_to_list():
    code = AbelianCode(2, (3, 3, 3, 3), [(0, 0, 0, 0)])
    assert code.automorphism_subgroup("affine").order() == 81 * 24261120
    assert code.is_permutation_decodable(1, "affine")


@given(codes((2, 3, 4), longest=21, variables=(1, 3)), st.integers(1, 4))
def test_verdicts_from_a_sample_of_the_group(code, errors):
    assume(errors <= code.length())
    expected = code.is_permutation_decodable(errors, "affine")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(symmetries, "_MOST_ELEMENTS", 2)
        assert code.is_permutation_decodable(errors, "affine") == expected
        if expected:
            assert_complete(code, code.pd_set(errors, "affine").images(), errors)


def test_own_groups():
    hamming = AbelianCode(2, 7, [1])
    whole = plain(hamming).permutation_automorphism_group()
    as_lists = [[g(i + 1) - 1 for i in range(7)] for g in whole.gens()]
    as_permutations = [Permutation([x + 1 for x in images]) for images in as_lists]
    for group in (whole, list(whole.gens()), as_lists, as_permutations):
        assert hamming.automorphism_subgroup(group).order() == 168
        assert hamming.is_permutation_decodable(2, group)
        assert not hamming.is_permutation_decodable(3, group)
        assert hamming.decoder("Permutation", group=group).decoding_radius() == 1
    assert hamming.is_permutation_decodable(1, [], certificate=True) == (False, (3,))
    frobenius = [[2 * i % 7 for i in range(7)]]
    assert hamming.is_permutation_decodable(1, frobenius, certificate=True) == (False, (3,))
    assert C1.is_permutation_decodable(2, C1.pd_set(2))


def test_more_patterns_than_are_held_at_once(monkeypatch):
    monkeypatch.setattr(cover, "_MOST_INCIDENCES", 20000)
    code = AbelianCode(2, (5, 13), [(0, 1), (1, 1)])
    assert_complete(code, code.pd_set(3).images(), 3)


def test_low_rates_are_settled_by_counting():
    code = AbelianCode.from_nonzeros(2, 255, [1])
    found = code.pd_set(20)
    assert comb(255, 20) > 10**29 and len(found) == found.lower_bound() == 21
    information = set(code.information_set())
    assert all(sum(g[x] in information for g in found) <= 1 for x in range(255))


@pytest.mark.slow
def test_seeds_and_sage_permutations():
    found = C1.pd_set(2, seed=5)
    source = """
        from sage_abelian import AbelianCode
        print(AbelianCode(2, (5, 9), [(1, 2), (1, 6)]).pd_set(2, seed=5).images())
    """
    assert python(source) == str(found.images())
    assert found != C1.pd_set(2, seed=6)
    for g, images in zip(found.permutations(), found.images()):
        assert [g(i + 1) - 1 for i in range(45)] == list(images)
        assert C1.is_permutation_automorphism(g)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: C1.pd_set(2, "frobenius"), "group must be"),
        (lambda: C1.pd_set(2, 5), "group must be"),
        (lambda: C1.pd_set(-1), "at least 0"),
        (lambda: C1.pd_set(46), "at most the length"),
        (lambda: C1.pd_set(2, [[1, 0, *range(2, 45)]]), "does not preserve"),
        (lambda: C1.pd_set(2, [list(range(1, 46))]), r"0\.\.44"),
        (lambda: C1.pd_set(2, [Permutation([*range(2, 47), 1])]), r"1\.\.45"),
        (lambda: AbelianCode(2, (255, 255), []).is_permutation_decodable(1), "limited to length"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()
