"""Listings and searches on any algebra and under any condition, against GAP and brute force."""

import pickle
from functools import cache
from itertools import product
from math import comb

import brute
import numpy as np
import pytest
from support import other_modulus

from sage_abelian import (
    AbelianCode,
    GroupCode,
    QuasiAbelianCode,
    _sage,
    abelian_codes,
    best_codes,
    distance_table,
    find_code,
    group_codes,
)
from sage_abelian._sage import GF, MatrixSpace, PolynomialRing
from sage_abelian.linear.monomials import keeps
from sage_abelian.search.exhaustive.by_sectors import LatticeLedger

libgap = _sage.gap("this test")
named = _sage.load("sage.groups.perm_gps.permgroup_named", "gap", "this test")
KINDS = ["self-orthogonal", "self-dual", "lcd"]


def group_21():
    symmetric = named.SymmetricGroup(7)
    return symmetric.subgroup([symmetric("(1,2,3,4,5,6,7)"), symmetric("(2,3,5)(4,7,6)")])


GROUPS = {
    "trivial": lambda: named.SymmetricGroup(1),
    "S3": lambda: named.SymmetricGroup(3),
    "D8": lambda: named.DihedralGroup(4),
    "Q8": lambda: libgap.QuaternionGroup(8),
    "D10": lambda: named.DihedralGroup(5),
    "A4": lambda: named.AlternatingGroup(4),
    "D12": lambda: named.DihedralGroup(6),
    "C7:C3": group_21,
}
ON_GROUPS = [(2, name) for name in GROUPS if name != "C7:C3"] + [
    pytest.param(2, "C7:C3", marks=pytest.mark.slow),
    *[(3, "S3"), (3, "D8"), (3, "Q8"), (3, "A4"), (4, "S3"), (4, "D10"), (4, "Q8")],
    *[(5, "D10"), (5, "S3"), (9, "S3"), (8, "S3")],
]
ON_RINGS = [
    *[(2, (14,), None), (2, (8,), None), (3, (6,), None), (3, (12,), (-1,)), (4, (6,), "a")],
    *[(4, (5,), "a"), (5, (6,), (-1,)), (9, (6,), (-1,)), (2, (2, 4), None), (2, (2, 6), None)],
    *[(3, (3, 3), None), (3, (3, 2), (1, -1)), (3, (2, 2), (-1, -1)), (4, (2, 2), "a")],
    *[(2, (2, 2, 2), None), (2, (1, 2, 1, 3, 2), None), (3, (3, 6), (1, -1)), (2, (1,), (1,))],
    *[(2, (21,), None), (3, (2, 4), None), (4, (3, 3), None), (9, (5,), None), (7, (3,), (2,))],
]


def words_of(code):
    return tuple(code.generator_matrix().echelon_form().list())


def invariant_subspaces(field, matrices):
    """By the MeatAxe's own lattice of submodules."""
    module = libgap.GModuleByMats(matrices, libgap.GF(field.order()))
    bases = libgap.eval("MTX.BasesSubmodules")(module)
    return [
        tuple(basis.matrix(field).echelon_form().list()) if len(basis) else () for basis in bases
    ]


def matrices_of(code):
    n, convert = int(code.length()), code.definition.symbols
    identity = np.eye(n, dtype=np.uint16)
    maps = code.definition.symmetry.maps
    moved = [g.apply(convert.alphabet, identity) for g in maps]
    return list(map(convert.matrix, [identity, *moved]))


def shifts_of(field, orders, twists):
    """The matrices of the multiplications by the variables."""
    exponents, matrices = list(product(*map(range, orders))), []
    for axis, order in enumerate(orders):
        entries = {}
        for i, e in enumerate(exponents):
            moved = (*e[:axis], (e[axis] + 1) % order, *e[axis + 1 :])
            entries[i, exponents.index(moved)] = twists[axis] if twists and not moved[axis] else 1
        matrices.append(MatrixSpace(field, len(exponents))(entries))
    return matrices


def meets(code, where):
    rows, field = code.generator_matrix(), code.base_ring()
    power = field.order().isqrt() if "hermitian" in where else 1
    gram = rows * rows.apply_map(lambda x: x**power, field).T
    if "lcd" in where:
        return gram.rank() == code.dimension()
    return not gram and ("dual" not in where or 2 * code.dimension() == code.length())


def conditions(q, twists=None):
    forms = [("", 2), *([("hermitian ", 1 + round(q**0.5))] if q in (4, 9) else [])]
    return [
        form + kind
        for form, power in forms
        if all(GF(q)(twist) ** power == 1 for twist in twists or ())
        for kind in KINDS
    ]


def twists_of(q, orders, twists):
    return (GF(q).gen(),) * len(orders) if twists == "a" else twists


def check_listing(listing, wheres):
    """By dimension and by condition, against all the codes."""
    codes = list(listing())
    for k in {0, 1, codes[0].length() // 2, codes[0].length() - 1, codes[0].length()}:
        expected = [words_of(code) for code in codes if code.dimension() == k]
        assert sorted(map(words_of, listing(dimension=k))) == sorted(expected)
    for where in wheres:
        expected = [code for code in codes if meets(code, where)]
        assert sorted(map(words_of, listing(where=where))) == sorted(map(words_of, expected)), where
        k = codes[0].length() // 2
        found = listing(where=where, dimension=k)
        assert len(list(found)) == sum(code.dimension() == k for code in expected)
    return codes


@pytest.mark.parametrize(("q", "name"), ON_GROUPS)
def test_group_codes_against_the_meataxe(q, name):
    group = GROUPS[name]()
    codes = check_listing(lambda **how: group_codes(q, group, **how), conditions(q))
    assert all(isinstance(code, GroupCode) for code in codes)
    assert sorted(map(words_of, codes)) == sorted(invariant_subspaces(GF(q), matrices_of(codes[0])))


@pytest.mark.parametrize(("q", "orders", "twists"), ON_RINGS)
@pytest.mark.slow
def test_ideals_of_rings_against_the_meataxe(q, orders, twists):
    twists = twists_of(q, orders, twists)
    codes = check_listing(
        lambda **how: abelian_codes(q, orders, twists=twists, **how), conditions(q, twists)
    )
    semisimple = twists is None and np.gcd(np.prod(orders), q) == 1
    assert all(isinstance(x, AbelianCode if semisimple else QuasiAbelianCode) for x in codes)
    expected = invariant_subspaces(GF(q), shifts_of(GF(q), orders, twists))
    assert sorted(map(words_of, codes)) == sorted(expected)


@pytest.mark.slow
def test_against_all_subspaces():
    field, group = GF(2), GROUPS["S3"]()
    matrices = matrices_of(GroupCode(field, group, 1))
    spaces = (x for k in range(7) for x in (field**6).subspaces(k))
    kept = [x for x in spaces if all(row * g in x for g in matrices for row in x.basis())]
    assert {code.generator_matrix().row_space() for code in group_codes(field, group)} == set(kept)


@pytest.mark.parametrize(
    ("q", "name", "count"), [(2, "S3", 15), (3, "D8", 96), (2, "A4", 99), (2, "C7:C3", 1024)]
)
def test_known_counts(q, name, count):
    assert len(set(group_codes(q, GROUPS[name]()))) == count


def test_a_field_with_its_own_modulus():
    field = other_modulus(9)
    codes = list(group_codes(field, GROUPS["D10"](), dimension=2))
    assert len(set(codes)) == len(list(group_codes(9, GROUPS["D10"](), dimension=2))) == 21
    assert all(code.dimension() == 2 and code.base_ring() is field for code in codes)


def test_cyclic_codes_are_the_divisors():
    x = PolynomialRing(GF(2), "X").gen()
    generators = [code.generators()[0, 0] or x**136 - 1 for code in abelian_codes(2, 136)]
    assert len(set(generators)) == len(generators) == 729
    assert not any((x**136 - 1) % generator for generator in generators)


def test_listings_leave_gaps_random_state_alone():
    state = "List([GlobalMersenneTwister, GlobalRandomSource], State)"
    group = GROUPS["A4"]()
    GroupCode(2, group, 1)
    before = str(libgap.eval(state))
    first = list(group_codes(2, group, where="lcd"))
    assert str(libgap.eval(state)) == before
    libgap.eval("Random(1, 10^9)")
    assert list(group_codes(2, group, where="lcd")) == first


def classes_under(codes, permutations):
    orbits = (
        frozenset(tuple(code.generator_matrix()[:, p].echelon_form().list()) for p in permutations)
        for code in codes
    )
    return set(orbits)


@pytest.mark.parametrize("where", [None, "self-orthogonal", "lcd"])
@pytest.mark.parametrize(("q", "name"), [(2, "D8"), (3, "S3"), (2, "A4"), (3, "D8")])
def test_classes_of_group_codes(q, name, where):
    group = GROUPS[name]()
    elements = [libgap(g) for g in GroupCode(q, group, 1).group_elements()]
    maps = libgap(group).AutomorphismGroup().Elements()
    permutations = [[elements.index(a.Image(g)) for g in elements] for a in maps]
    found = list(group_codes(q, group, where=where, up_to_equivalence=True))
    classes = classes_under(group_codes(q, group, where=where), permutations)
    assert classes_under(found, permutations) == classes and len(found) == len(classes)


@pytest.mark.parametrize(
    ("q", "n", "where"), [(2, 14, None), (2, 31, "self-orthogonal"), (3, 24, "lcd"), (4, 10, None)]
)
def test_classes_of_cyclic_codes(q, n, where):
    permutations = [[u * i % n for i in range(n)] for u in range(n) if np.gcd(u, n) == 1]
    found = list(abelian_codes(q, n, where=where, up_to_equivalence=True))
    classes = classes_under(abelian_codes(q, n, where=where), permutations)
    assert classes_under(found, permutations) == classes and len(found) == len(classes)


@pytest.mark.parametrize(("orders", "twists"), [(10, -1), ((2, 2), (-1, -1)), ((3, 6), (1, -1))])
def test_classes_of_twisted_codes_miss_no_weights(orders, twists):
    every, found = (
        list(abelian_codes(3, orders, twists=twists, up_to_equivalence=x)) for x in (False, True)
    )
    assert len(found) <= len(every)
    weights = [{tuple(code.weight_distribution()) for code in codes} for codes in (every, found)]
    assert weights[0] == weights[1]


@cache
def distance(code):
    """By brute force, and at high rates from the dual's weights by MacWilliams's identities."""
    n, q = int(code.length()), int(code.base_ring().order())
    if 2 * code.dimension() <= n:
        return brute.distance(code)
    dual = brute.weights(code.dual_code())

    def krawtchouk(w, i):
        return sum(
            (-1) ** j * (q - 1) ** (w - j) * comb(i, j) * comb(n - i, w - j) for j in range(w + 1)
        )

    return next(w for w in range(1, n + 1) if sum(a * krawtchouk(w, i) for i, a in enumerate(dual)))


@cache
def searches():
    on_groups = [(2, "C7:C3"), (2, "A4"), (3, "S3"), (4, "S3"), (2, "Q8")]
    on_rings = [(2, 14, None), (3, 10, -1), (2, (2, 6), None), (2, 15, None), (4, 6, None)]
    return [(q, GROUPS[name](), None) for q, name in on_groups] + on_rings


@pytest.mark.parametrize("where", [None, "self-orthogonal", "self-dual", "lcd", "hermitian lcd"])
@pytest.mark.parametrize("case", range(10))
@pytest.mark.slow
def test_searches_against_brute_force(case, where):
    q, group, twists = searches()[case]
    if where == "hermitian lcd" and q != 4:
        where = "self-orthogonal"
    how = {"twists": twists, "where": where}
    codes = group_codes(q, group, where=where) if case < 5 else abelian_codes(q, group, **how)
    best = {}
    for code in filter(lambda code: code.dimension(), codes):
        best[code.dimension()] = max(best.get(code.dimension(), 0), distance(code))
    table = distance_table(q, group, **how)
    assert {k: entry.distance for k, entry in table.items()} == best
    assert repr(pickle.loads(pickle.dumps(table))) == repr(table)
    for k, d in best.items():
        for code in table[k].code, find_code(q, group, k, d, **how):
            assert (code.dimension(), distance(code)) == (k, d)
            assert where is None or meets(code, where)
    for d in range(1, max(best.values(), default=0) + 2):
        found = best_codes(q, group, d, **how)
        top = [max(k for k in best if best[k] >= d)] if d <= max(best.values(), default=0) else []
        assert sorted({code.dimension() for code in found}) == top
        assert all(distance(code) >= d for code in found)


def test_tables_with_no_hunts(monkeypatch):
    """Only proofs then tell the codes apart."""
    expected = {k: entry.distance for k, entry in distance_table(2, 30).items()}
    monkeypatch.setattr(LatticeLedger, "screen", lambda *_: None)
    assert {k: entry.distance for k, entry in distance_table(2, 30).items()} == expected


def test_best_codes_that_are_decodable():
    found = best_codes(2, 14, 4, errors=1)
    decodable = [
        code
        for code in abelian_codes(2, 14)
        if code.dimension() and brute.distance(code) >= 4 and code.is_permutation_decodable(1)
    ]
    top = max(code.dimension() for code in decodable)
    assert set(found) == {code for code in decodable if code.dimension() == top}


def test_the_best_codes_on_the_group_of_order_21():
    table = distance_table(2, group_21())
    assert (table[5].distance, table[9].distance) == (10, 8)


@pytest.mark.parametrize("seed", range(3))
def test_the_golay_code_and_the_one_of_length_48(seed):
    golay = find_code(2, named.SymmetricGroup(4), 12, 8, seed=seed)
    assert brute.weights(golay)[:9] == [1, 0, 0, 0, 0, 0, 0, 0, 759]
    code = find_code(2, named.DihedralGroup(24), 24, 12, where="self-dual", seed=seed)
    assert meets(code, "self-dual") and code.low_weight_distribution(12)[1:] == [0] * 11 + [17296]


@pytest.mark.parametrize(
    ("q", "group", "blocks", "k", "where"),
    [
        (2, 59, 2, 59, "self-dual"),
        (3, 29, 4, 56, "self-orthogonal"),
        (4, 23, 2, 23, "hermitian self-dual"),
        (13, 17, 2, 17, "self-dual"),
        (5, lambda: named.DihedralGroup(23), 2, 44, "self-orthogonal"),
        (256, 1, 6, 3, "self-dual"),
        (1009, 1, 6, 3, "self-dual"),
        (2, 12, 3, 12, "lcd"),
        (3, GROUPS["A4"], 2, 9, "lcd"),
        (2, GROUPS["S3"], 3, 7, None),
    ],
)
def test_finds_with_blocks(q, group, blocks, k, where):
    """In the first cases, a random word is hardly ever orthogonal to its multiples."""
    code = find_code(q, group() if callable(group) else group, k, 2, blocks=blocks, where=where)
    assert code.dimension() == k and (where is None or meets(code, where))
    assert all(map(keeps(code.definition.basis), code.definition.symmetry.maps))


def test_checkpoints(tmp_path, monkeypatch):
    group, path = GROUPS["A4"](), tmp_path / "table"
    first = distance_table(2, group, checkpoint=path)
    with pytest.raises(ValueError, match="another code or search"):
        distance_table(2, group, where="lcd", checkpoint=path)
    monkeypatch.setattr(LatticeLedger, "new_engine", None)
    assert repr(distance_table(2, group, checkpoint=path)) == repr(first)
    found = find_code(2, named.SymmetricGroup(4), 12, 8, checkpoint=tmp_path / "find")
    again = find_code(2, named.SymmetricGroup(4), 12, 8, seconds=0, checkpoint=tmp_path / "find")
    assert again == found


@pytest.mark.parametrize(
    ("q", "group"),
    [
        (2, lambda: named.SymmetricGroup(5)),
        (2, lambda: named.DihedralGroup(47)),
        (2, lambda: _sage.abelian_group((2,) * 6)),
        (13, lambda: named.SymmetricGroup(4)),
        (2, lambda: named.DihedralGroup(63)),
    ],
)
def test_too_many_to_list(q, group):
    with pytest.raises(RuntimeError, match="too many to list"):
        group_codes(q, group())


def test_a_few_dimensions_of_a_large_lattice():
    group = _sage.abelian_group((2,) * 6)
    for k in 2, 62:
        assert [code.dimension() for code in group_codes(2, group, dimension=k)] == [k] * 63


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: abelian_codes(2, 7, where="selfdual"), ValueError, "where must be"),
        (lambda: abelian_codes(2, 7, where=bool), TypeError, "where must be"),
        (lambda: abelian_codes(2, 7, where="hermitian lcd"), ValueError, "square size"),
        (lambda: abelian_codes(5, 4, twists=2, where="lcd"), ValueError, "other twists"),
        (lambda: abelian_codes(2, GROUPS["S3"]()), ValueError, "group_codes"),
        (lambda: abelian_codes(2, 4096), ValueError, "limited to length 2048"),
        (lambda: group_codes(2, named.SymmetricGroup(6)), ValueError, "limited to length 512"),
        (lambda: group_codes(2, 6), TypeError, "finite Sage or GAP group"),
        (lambda: group_codes(2, GROUPS["S3"](), dimension=7), ValueError, "at most the length"),
        (lambda: best_codes(3, GROUPS["S3"](), 2, twists=-1), ValueError, "twists need"),
        (lambda: distance_table(2, 254), RuntimeError, "too large"),
        (lambda: find_code(2, 7, 3, where="self-dual"), ValueError, "there is no self-dual code"),
        (lambda: find_code(2, 14, 6, where="self-dual"), ValueError, "nearest dimension is 7"),
        (
            lambda: find_code(3, 1, 1, blocks=2, where="self-dual", seconds=0),
            TimeoutError,
            "there may be none",
        ),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
