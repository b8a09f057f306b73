"""Codes over any finite group, against Sage's own group algebras and brute force."""

import pickle
import random

import brute
import pytest

from sage_abelian import GroupCode, _sage
from sage_abelian._sage import GF, ZZ
from sage_abelian.fields.symbols import element
from sage_abelian.linear.monomials import keeps

libgap = _sage.gap("this test")
named = _sage.load("sage.groups.perm_gps.permgroup_named", "gap", "this test")
linear = _sage.load("sage.groups.matrix_gps.linear", "gap", "this test")

GROUPS = {
    "trivial": lambda: named.SymmetricGroup(1),
    "S3": lambda: named.SymmetricGroup(3),
    "D8": lambda: named.DihedralGroup(4),
    "A4": lambda: named.AlternatingGroup(4),
    "C2 x C4": lambda: _sage.abelian_group((2, 4)),
    "GL(2, 2)": lambda: linear.GL(2, 2),
    "Q8 from GAP": lambda: libgap.QuaternionGroup(8),
}


@pytest.mark.parametrize("q", [2, 3, 4])
@pytest.mark.parametrize("blocks", [1, 2])
@pytest.mark.parametrize("name", GROUPS)
def test_against_sages_algebra(name, blocks, q):
    chooser, empty = random.Random(f"{name}{blocks}{q}"), GroupCode(q, GROUPS[name](), [])
    group, algebra, field = empty.group(), empty.group_algebra(), GF(q)
    assert not empty.dimension() and len(set(empty.group_elements())) == group.cardinality()

    def draw():
        return sum(
            element(field, chooser.randrange(q)) * algebra(g) for g in empty.group_elements()
        )

    g = empty.group_elements()[-1]
    divisor = sum(algebra(g**i) for i in range(g.order()))
    row = [draw() * divisor for _ in range(blocks)]
    code = GroupCode(field, group, [row])
    multiples = [[algebra(h) * x for x in row] for h in code.group_elements()]
    words = [[x[h] for x in each for h in code.group_elements()] for each in multiples]
    space = code.ambient_space().span(words)
    assert code.generator_matrix().row_space() == space
    for each, word in zip(multiples, words):
        assert each in code and list(code.group_algebra_to_codeword(each)) == word
        assert code.codeword_to_group_algebra(word) == (tuple(each) if blocks > 1 else each[0])
    assert code.dual_code().generator_matrix().row_space() == space.basis_matrix().right_kernel()
    for each in code, code.dual_code(), code.hull(), code.trace_code(field.prime_subfield()):
        assert isinstance(each, GroupCode)
        assert all(map(keeps(each.definition.basis), each.definition.symmetry.maps))
        loaded = pickle.loads(pickle.dumps(each))
        assert loaded == each and loaded.group_elements() == each.group_elements()
        if 1 < each.cardinality() <= 2**13:
            assert each.minimum_distance() == brute.distance(each)


def test_an_ideal_over_s4_decodes():
    group, chooser = named.SymmetricGroup(4), random.Random(0)
    algebra = _sage.group_algebra(group, GF(2))
    supports = (chooser.sample(sorted(group), 8) for _ in range(20000))
    candidates = (GroupCode(2, group, sum(map(algebra, support))) for support in supports)
    code = next(c for c in candidates if c.dimension() < 17 and c.minimum_distance() >= 4)
    word, error = code.gens()[0], code.ambient_space().gen(5)
    assert code.decoder("Permutation", errors=1).decode_to_code(word + error) == word
    assert code.cross_check().ok and code.automorphism_subgroup().order() == 24


def test_refusals():
    group = named.SymmetricGroup(3)
    with pytest.raises(ValueError, match="order 4096, not 40320"):
        GroupCode(2, named.SymmetricGroup(8), 1)
    with pytest.raises(TypeError, match="finite Sage or GAP group"):
        GroupCode(2, 7, 1)
    with pytest.raises(TypeError, match="finite Sage or GAP group"):
        GroupCode(2, ZZ, 1)
    with pytest.raises(ValueError, match="not an element"):
        GroupCode(2, group, named.DihedralGroup(4).algebra(GF(2)).an_element())
    with pytest.raises(ValueError, match="coefficients of words"):
        GroupCode(2, group, [1, 1, 0, 0, 0, 0])
    with pytest.raises(ValueError, match="one nonzero length"):
        GroupCode(2, group, [[1, 1], [1]])
    with pytest.raises((ValueError, TypeError), match="size 2"):
        GroupCode(2, group, 2 * _sage.group_algebra(group, GF(3)).one())
