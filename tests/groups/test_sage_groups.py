"""Any abelian Sage group may stand for the orders."""

import pickle

import pytest

from sage_abelian import AbelianCode, QuasiAbelianCode, _sage, abelian_codes, find_code
from sage_abelian._sage import GF, MatrixSpace

named = _sage.load("sage.groups.perm_gps.permgroup_named", "gap", "this test")
Permutations = _sage.load("sage.groups.perm_gps.permgroup", "gap", "this test").PermutationGroup
Matrices = _sage.load("sage.groups.matrix_gps.finitely_generated", "gap", "this test").MatrixGroup

GROUPS = {
    "cyclic": (lambda: named.CyclicPermutationGroup(7), (7,)),
    "trivial": (lambda: named.CyclicPermutationGroup(1), (1,)),
    "dependent": (
        lambda: Permutations(["(1,2,3)(4,5,6)", "(1,2,3)(7,8,9,10,11)", "(4,5,6)"]),
        (3, 3, 5),
    ),
    "matrices": (lambda: Matrices([MatrixSpace(GF(7), 2)([2, 1, 0, 2])]), (21,)),
}


@pytest.mark.parametrize(("make", "orders"), GROUPS.values(), ids=GROUPS)
def test_elements_multiply_as_their_exponents_add(make, orders):
    group = make()
    code = AbelianCode(2, group, [group.gens()[0] if group.gens() else group.one()])
    assert code.orders() == orders and pickle.loads(pickle.dumps(code)) == code
    exponent = {g: code.exponent(code.coordinate(g)) for g in group}
    assert len(set(exponent.values())) == group.order()
    for g in group:
        for h in group.gens():
            sums = ((a + b) % r for a, b, r in zip(exponent[g], exponent[h], orders))
            assert exponent[g * h] == tuple(sums)
    algebra = code.group_algebra()
    for word in code.gens()[:2]:
        element = code.codeword_to_group_algebra(word)
        assert code.group_algebra_to_codeword(element) == word
        assert all(algebra(g) * element in code for g in group.gens())


def test_every_entry_takes_a_permutation_group():
    group = named.CyclicPermutationGroup(7)
    assert AbelianCode(2, group, [1]) == AbelianCode(2, 7, [1])
    (x,) = group.algebra(GF(2)).gens()
    assert AbelianCode.from_generators(2, group, x**3 + x + 1) == AbelianCode(2, 7, [1])
    assert QuasiAbelianCode(2, named.KleinFourGroup(), "x + y").orders() == (2, 2)
    assert list(abelian_codes(2, group)) == list(abelian_codes(2, 7))
    assert find_code(2, group, 4, minimum_distance=3).minimum_distance() == 3


def test_groups_and_elements_that_are_refused():
    with pytest.raises(ValueError, match="must be abelian"):
        AbelianCode(5, named.SymmetricGroup(3), [])
    with pytest.raises(ValueError, match="not an element"):
        AbelianCode(2, named.CyclicPermutationGroup(7), [named.SymmetricGroup(7)((1, 2))])
