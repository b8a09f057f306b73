"""Searches, against the paper, the data and loops over all codes."""

from collections import defaultdict
from functools import cache
from itertools import islice, permutations
from math import prod

import numpy as np
import pytest
import reference
from support import cases, code_of, every_code, guava, load, plain, python

from sage_abelian import (
    AbelianCode,
    abelian_codes,
    abelian_groups,
    best_codes,
    codes_with_check_positions,
    distance_table,
)
from sage_abelian._work.run import Run
from sage_abelian.codes import native
from sage_abelian.groups.automorphisms import stabiliser
from sage_abelian.groups.group import Group
from sage_abelian.search.exhaustive import best
from sage_abelian.search.exhaustive.ledger import Ledger
from sage_abelian.search.space import Space

SMALL = [
    (2, (3, 3)),
    (2, (21,)),
    (2, (3, 9)),
    (2, (5, 5)),
    (3, (2, 4)),
    (3, (2, 2, 2)),
    (3, (2, 10)),
    (4, (3, 3)),
    (4, (3, 5)),
    (5, (1,)),
]
small_groups = pytest.mark.parametrize(("q", "orders"), SMALL)


@cache
def distances(q, orders):
    """Every nonzero code, with its distance by Sage."""
    return {
        c: native.affordable_distance(plain(c))[0] for c in every_code(q, orders) if c.dimension()
    }


@cache
def automorphisms(orders):
    return list(reference.automorphisms(orders))


def class_of(code):
    zeros = [code.coordinate(e) for e in code.defining_set()]
    return min(tuple(sorted(images[x] for x in zeros)) for images in automorphisms(code.orders()))


def test_the_papers_searches():
    six = {code_of(case) for case in load("paper") if case["orders"] == [5, 9]}
    found = best_codes(2, (5, 9), 5, errors=2)
    assert len(found) == 6 and set(found) == six
    assert {c.dimension() for c in best_codes(2, (3, 15), 5, errors=2)} == {32}
    assert {c.dimension() for c in best_codes(2, (3, 15), 5, errors=2, group="translations")} == {
        31
    }
    assert [c.dimension() for c in best_codes(2, (5, 13), 7, errors=3)] == [41] * 4
    assert {c.dimension() for c in best_codes(2, (65,), 7, errors=3)} == {37}
    assert max(best_codes(2, orders, 5)[0].dimension() for orders in abelian_groups(45)) == 32


@cases("tables")
def test_known_tables(case):
    table = distance_table(case["q"], case["orders"])
    assert {str(k): entry.distance for k, entry in table.items()} == case["best"]
    for k, entry in table.items():
        assert (entry.code.dimension(), entry.code.minimum_distance()) == (k, entry.distance)


@small_groups
@pytest.mark.slow
def test_tables_against_all_codes(q, orders):
    expected = defaultdict(int)
    for code, d in distances(q, orders).items():
        expected[code.dimension()] = max(expected[code.dimension()], d)
    table = distance_table(q, orders)
    assert {k: entry.distance for k, entry in table.items()} == expected
    assert all(distances(q, orders)[entry.code] == entry.distance for entry in table.values())


def highest(codes):
    top = max((code.dimension() for code in codes), default=0)
    return [code for code in codes if code.dimension() == top]


def walked(q, orders, distance, way):
    """The result of one of the search's two walks alone."""
    space = Space(q, orders)
    with Run() as run:
        decodable = best._Decodable(space, run, None, "lambda", None)
        walk = getattr(best._Search(Ledger(space, run, {}, None), distance, decodable), way)()
        try:
            while True:
                next(walk)
        except StopIteration as end:
            return set(map(space.code, end.value))


@small_groups
def test_best_codes_against_all_codes(q, orders):
    for distance in sorted({*distances(q, orders).values(), 3, prod(orders) + 1}):
        expected = highest([code for code, d in distances(q, orders).items() if d >= distance])
        found = best_codes(q, orders, distance)
        assert sorted(map(class_of, found)) == sorted(set(map(class_of, expected)))
        assert walked(q, orders, distance, "_from_above") == set(found)
        assert walked(q, orders, distance, "_from_below") == set(found)


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (3, 9)), (2, (5, 5)), (3, (2, 4)), (4, (3, 3)), (3, (2, 2, 2))]
)
@pytest.mark.parametrize("group", ["translations", "lambda", "affine"])
@pytest.mark.slow
def test_decodable_best_codes_against_all_codes(q, orders, group):
    order = tuple(reversed(range(len(orders))))
    for distance, errors in [(3, 1), (3, 2), (4, 3)]:
        good = [code for code, d in distances(q, orders).items() if d >= distance]
        expected = highest([c for c in good if c.is_permutation_decodable(errors, group, order)])
        found = best_codes(q, orders, distance, errors=errors, group=group, order=order)
        assert len(found) == len(expected) and set(found) == set(expected)


def test_best_codes_for_ones_own_group():
    group = AbelianCode(2, 7, [1]).permutation_automorphism_group()
    assert best_codes(2, 7, 3, errors=1, group=group) == [AbelianCode(2, 7, [1])]


@pytest.mark.parametrize(
    ("p", "powers"), [(3, (1, 1, 1, 2)), (2, (1, 1, 1, 1, 3)), (2, (3, 1, 2, 1, 2)), (5, (1, 1, 2))]
)
def test_all_automorphisms_of_a_group_are_found_without_dead_ends(p, powers):
    group, steps, ordered = Group(tuple(p**e for e in powers)), [], sorted(powers)
    found = stabiliser(group, np.ones(group.size, bool), lambda: steps.append(None))
    expected = 1  # the formula of Hillar and Rhea
    for i, e in enumerate(ordered):
        first, last = ordered.index(e), sum(f <= e for f in ordered)
        expected *= p**last - p**i
        expected *= p ** (e * (len(powers) - last) + (e - 1) * (len(powers) - first))
    assert found.order == expected
    assert len(steps) <= len(found.matrices) * len(powers) * group.size


def test_groups_too_large_for_a_table():
    assert best_codes(2, (15, 15), 4)[0].minimum_distance() >= 4
    assert best_codes(2, 255, 120)[0].dimension() == 12
    for search in (lambda: distance_table(2, (15, 15)), lambda: best_codes(2, (15, 15), 30)):
        with pytest.raises(RuntimeError, match=r"2\^59 codes.* classes"):
            search()
    with pytest.raises(RuntimeError, match=r"too large: for the \[431, 215\] .* would take"):
        distance_table(2, 431)
    with pytest.raises(ValueError, match="256 orbits"):
        distance_table(2, (63, 63))


@small_groups
def test_listings(q, orders):
    everything = list(every_code(q, orders))
    for k in [None, *range(prod(orders) + 1)]:
        expected = [code for code in everything if k in (None, code.dimension())]
        listed = abelian_codes(q, orders, dimension=k)
        assert sorted(c.defining_set() for c in listed) == sorted(
            c.defining_set() for c in expected
        )
        classes = abelian_codes(q, orders, dimension=k, up_to_equivalence=True)
        assert sorted(map(class_of, classes)) == sorted(set(map(class_of, expected)))


def test_listings_are_lazy():
    for options in ({}, {"dimension": 112}, {"dimension": 112, "up_to_equivalence": True}):
        assert len(set(islice(abelian_codes(2, (15, 15), **options), 5))) == 5
    assert next(abelian_codes(2, (255, 255), dimension=30000)).dimension() == 30000


def test_classes_under_a_large_group():
    # The orbits other than {0} are the 40 points of PG(3, 3). Three are collinear or not; four
    # are a line, three on a line, a frame of a plane, or a basis.
    counts = [
        len(list(abelian_codes(2, (3,) * 4, dimension=k, up_to_equivalence=True)))
        for k in (2, 4, 6, 8, 73)
    ]
    assert counts == [1, 1, 2, 4, 4]


@pytest.mark.parametrize(("q", "orders"), [*SMALL, (2, (3, 7)), (2, (3, 3, 1, 1)), (3, (2, 5, 2))])
def test_prescribed_check_positions(q, orders):
    everything = list(every_code(q, orders))
    for order in islice(permutations(range(len(orders))), 0, None, 1 + len(orders) // 3 * 2):
        by_shape = defaultdict(list)
        for code in everything:
            by_shape[code.check_positions(order, as_tuples=True)].append(code.defining_set())
        for shape, expected in by_shape.items():
            found = codes_with_check_positions(q, orders, shape, order)
            assert sorted(code.defining_set() for code in found) == sorted(expected)


def test_shapes_that_no_code_has_and_large_shapes():
    assert list(codes_with_check_positions(2, (3, 5), [(0, 1)])) == []
    assert list(codes_with_check_positions(2, (3, 5), [(0, 0), (0, 1)])) == []
    shape = AbelianCode(2, (255, 255), [(1, 1), (3, 7), (0, 5), (85, 1)]).check_positions()
    found = list(islice(codes_with_check_positions(2, (255, 255), shape), 20))
    assert len(set(found)) == 20 and all(code.check_positions() == shape for code in found)


def test_abelian_groups():
    counts = [len(abelian_groups(n)) for n in (1, 2, 4, 8, 16, 32, 36, 72, 720)]
    assert counts == [1, 1, 2, 3, 5, 7, 4, 6, 10]
    assert abelian_groups(1) == [(1,)] and abelian_groups(36) == [(36,), (2, 18), (3, 12), (6, 6)]


def test_tables_print_beside_guavas():
    guava()
    table = distance_table(2, 23)
    assert "GUAVA's tables" in repr(table) and "<table>" in table._repr_html_()
    assert repr(table).splitlines()[4].split()[:3] == ["12", "7", "7"]
    assert "GUAVA" not in repr(distance_table(5, 4))


def test_without_guava_a_table_prints_quietly():
    source = """
        from sage_abelian import AbelianCode, _sage, distance_table
        _sage.gap("this test").eval("Unbind(GAPInfo.PackagesInfo.guava)")
        print(distance_table(2, 7))
        try:
            AbelianCode(2, 7, [1]).minimum_distance("guava")
        except ImportError as error:
            print(error)
    """
    *table, error = python(source).splitlines()
    assert len(table) == 7 and "guava" not in "".join(table).lower()
    assert error.startswith("the algorithm 'guava' needs GAP's package GUAVA")
