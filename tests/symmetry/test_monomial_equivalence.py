"""Monomial and semilinear maps, against all such maps and against Sage's own method."""

import random
from itertools import permutations, product

import brute
import numpy as np
import pytest
from support import other_modulus, plain, random_code, random_linear

from sage_abelian import AbelianCode, InvariantCode, _limits, _sage
from sage_abelian._sage import GF, LinearCode
from sage_abelian.fields.symbols import element, label
from sage_abelian.symmetry import labelling, monomial_graphs

KINDS = ["permutational", "linear", "semilinear"]


def carrying(source, target, kind):
    """How many maps of a kind carry one code onto the other."""
    field, n = source.base_ring(), source.length()
    q, products = field.order(), brute.tables(field)[1]
    factors = np.array(list(product(range(1, 2 if kind == "permutational" else q), repeat=n)))
    places = q ** np.arange(n)
    members, count = brute.words(target) @ places, 0
    for step in range(field.degree() if kind == "semilinear" else 1):
        power = field.characteristic() ** step
        rows = np.array([[label(x**power) for x in row] for row in source.gens()], int)
        scaled = products[factors[:, None], rows.reshape(-1, n)]
        for p in permutations(range(n)):
            count += np.isin(scaled[..., p] @ places, members).all(axis=1).sum()
    return count


def moved(code, chooser, kind):
    field, n = code.base_ring(), code.length()
    rows = code.generator_matrix()[:, chooser.sample(range(n), n)]
    if kind == "semilinear":
        rows = rows.apply_map(lambda x: x ** field.characteristic(), field)
    for i in range(n if kind != "permutational" else 0):
        rows.rescale_col(i, element(field, chooser.randrange(1, field.order())))
    return LinearCode(rows)


def check_group(code, kind, expected):
    maps, order = code.automorphism_group_gens(kind)
    assert order == expected
    assert all(g * word in code for g in maps for word in code.gens())
    return maps


def check_equivalent(code, other, kind):
    verdict, g = code.is_equivalent(other, kind, certificate=True)
    assert verdict and LinearCode(g * code.generator_matrix()) == other
    assert kind == "semilinear" or g.get_autom().is_identity()
    assert kind != "permutational" or set(g.get_v()) == {1}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("library", ["the default", "nauty"])
@pytest.mark.parametrize(("q", "n"), [(2, 5), (3, 5), (4, 5), (5, 4), (8, 4), (9, 4), (16, 3)])
def test_against_all_maps(q, n, library, kind, monkeypatch):
    if library == "nauty":
        program = _sage.dreadnaut() or pytest.skip("nauty is not installed")
        monkeypatch.setattr(labelling, "_nauty", lambda: program)
    chooser, field = random.Random(f"{q}{library}{kind}"), other_modulus(q)
    for k in range(1, n):
        code, other = (InvariantCode(random_linear(field, n, k, chooser)) for _ in range(2))
        check_group(code, kind, carrying(code, code, kind))
        check_equivalent(code, moved(code, chooser, kind), kind)
        same = code.dimension() == other.dimension() and bool(carrying(code, other, kind))
        assert code.is_equivalent(other, kind) == same


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("zeros", [[], [0, 1, 2], [0]])
def test_the_generators_give_a_group_of_that_order(zeros, kind):
    code = AbelianCode(GF(4), 3, zeros)
    maps = check_group(code, kind, carrying(code, code, kind))
    group = {g * g**-1 for g in maps}
    while more := {g * h for g in maps for h in group} - group:
        group |= more
    assert len(group) == carrying(code, code, kind)
    assert code.is_equivalent(code, kind)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("q", "orders", "k"), [(3, 11, 6), (4, 9, 4), (8, 7, 3), (9, 8, 5)])
def test_against_sages_method(q, orders, k, kind):
    code = random_code(GF(q), (orders,), k, 0)
    _sage.gap("this test")
    _sage.load("sage.coding.codecan.codecan", "groups", "this test")
    theirs, order = plain(code).automorphism_group_gens(kind)
    assert check_group(code, kind, order)[0].parent() == theirs[0].parent()


def test_conjugates_that_no_linear_map_matches():
    chooser = random.Random(1)
    code = InvariantCode(random_linear(GF(8), 9, 3, chooser))
    other = moved(code, chooser, "semilinear")
    assert code.is_equivalent(other) and not code.is_equivalent(other, "linear")
    assert code.is_equivalent(other, "linear", certificate=True) == (False, None)


def test_a_wrong_answer_of_the_graph_library_is_not_passed_on(monkeypatch):
    def wrong(graph, run):
        return [np.array([1, 0, *range(2, graph.cuts[1])])]

    monkeypatch.setattr(monomial_graphs, "generators", wrong)
    with pytest.raises(AssertionError, match="does not keep the code"):
        AbelianCode(GF(3), 8, [0, 1, 2]).automorphism_group_gens()


def test_past_the_limit_sage_answers(monkeypatch):
    monkeypatch.setattr(_limits, "GRAPH_EDGES", 10)
    with pytest.warns(UserWarning, match="Sage's own method"):
        assert AbelianCode(GF(3), 11, [1]).automorphism_group_gens()[1] == 2 * 7920


def test_bad_arguments():
    code = AbelianCode(GF(3), 4, [1])
    with pytest.raises(ValueError, match="equivalence must be"):
        code.is_equivalent(code, "monomial")
    with pytest.raises(TypeError, match="linear code"):
        code.is_equivalent(code.generator_matrix())
    assert not code.is_equivalent(AbelianCode(GF(5), 4, [1, 3]))
