"""Two-block codes, subsystem codes and the question whether d is reached, against brute force."""

import pickle
import random
from itertools import product

import brute
import numpy as np
import pytest
from hypothesis import given
from support import hypergraph_product, invariant_codes, ring_checks

from sage_abelian import GroupCode, InvariantCode, StabilizerCode, _sage
from sage_abelian._sage import GF, ZZ, MatrixSpace
from sage_abelian.fields.symbols import element
from sage_abelian.linear.monomials import keeps


def dressed_parameters(code):
    """From the definitions, by listing all the operators that commute with the centre."""
    rows, n = code.generator_matrix(), int(code.length())
    twisted = rows[:, n:].augment(-rows[:, :n])
    group = rows.row_space()
    centre = group.intersection(twisted.right_kernel()).basis_matrix()
    normaliser = centre[:, n:].augment(-centre[:, :n]).right_kernel()
    k = (normaliser.dimension() - group.dimension()) // 2
    words = brute.word_set(InvariantCode(normaliser.basis_matrix()))
    words -= brute.word_set(InvariantCode(rows)) if k else {bytes(4 * n)}
    operators = np.frombuffer(b"".join(words), np.uint16).reshape(-1, 2, n)
    return k, int(operators.any(axis=1).sum(axis=1).min())


def check(make):
    k, d = dressed_parameters(make())
    assert (make().dimension(), make().minimum_distance()) == (k, d)
    assert make().distance_at_least(d) and not make().distance_at_least(d + 1)
    copy = pickle.loads(pickle.dumps(make()))
    assert copy == make() and (repr(copy), copy.minimum_distance()) == (repr(make()), d)
    return k, d


@pytest.mark.parametrize("q", [2, 3, 4, 5])
@pytest.mark.parametrize("is_css", [False, True])
def test_subsystem_codes(q, is_css):
    chooser, seen = random.Random(q), set()
    for _ in range(12):
        n = chooser.randint(2, {2: 7, 3: 4}.get(q, 3))

        def rows(count, width):
            entries = [element(GF(q), chooser.randrange(q)) for _ in range(count * width - 1)]
            return MatrixSpace(GF(q), count, width)([1, *entries])

        if is_css:
            x, z = rows(chooser.randint(1, n), n), rows(chooser.randint(1, n), n)
            seen.add(check(lambda x=x, z=z: StabilizerCode.css(x, z, gauge=True)))
        else:
            both = rows(chooser.randint(1, 2 * n - 1), 2 * n)
            seen.add(check(lambda both=both: StabilizerCode(both, gauge=True)))
    assert len(seen) > 1


@pytest.mark.parametrize(("rows", "columns", "q"), [(3, 5, 2), (3, 3, 3), (6, 5, 2), (2, 4, 4)])
def test_bacon_shor_codes(rows, columns, q):
    x = ring_checks(q, rows)[1:].tensor_product(MatrixSpace(GF(q), columns).one())
    z = MatrixSpace(GF(q), rows).one().tensor_product(ring_checks(q, columns)[1:])
    code = StabilizerCode.css(x, z, gauge=True)
    assert repr(code) == f"[[{rows * columns}, 1]] subsystem code over GF({q})"
    assert code.minimum_distance() == min(rows, columns)
    mixed = code.generator_matrix().__copy__()
    mixed.add_multiple_of_row(0, mixed.nrows() - 1, 1)
    assert StabilizerCode(mixed, gauge=True).minimum_distance() == min(rows, columns)
    with pytest.raises(ValueError, match="do not commute"):
        StabilizerCode.css(x, z)


def test_generators_that_commute_give_a_stabiliser_code():
    strings = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]
    assert repr(StabilizerCode(strings, gauge=True)) == repr(StabilizerCode(strings))
    assert StabilizerCode("XXII, IIXX, ZIZI, IZIZ", gauge=True).minimum_distance() == 2


@pytest.mark.parametrize(
    ("q", "group", "a", "b"),
    [
        (2, (3, 2), "1 + x", "1 + y"),
        (2, 6, "1 + x + x^2", "1 + x^2 + x^4"),
        (2, [[2, 1], [-1, 2]], "1 + x", "1 + y^-1"),
        (3, [[2, 1], [0, 2]], "1 - x", "1 - y"),
        (3, 4, "1 + x", "x^2 - 1"),
        (4, 3, "z2 + x", "1 + z2^2*x"),
        (2, (2, 1, 2), "1 + x*y", "x + z"),
        (2, 3, 0, 0),
    ],
)
def test_small_two_block_codes(q, group, a, b):
    check(lambda: StabilizerCode.two_block(q, group, a, b))
    logicals = StabilizerCode.two_block(q, group, a, b)._logicals
    for checks in logicals.x_checks, logicals.z_checks:
        assert all(map(keeps(checks.definition.basis), checks.definition.maps))
    assert logicals._mirror() is logicals._hint


def test_the_checks_are_those_of_the_definition():
    field, cells = GF(5), list(product(range(3), range(4)))

    def matrix(*terms):
        entries = {
            (g, cells.index(((i + u) % 3, (j + v) % 4))): c
            for g, (i, j) in enumerate(cells)
            for c, u, v in terms
        }
        return MatrixSpace(field, 12)(entries)

    a, b = matrix((1, 0, 0), (2, 1, 0)), matrix((3, 0, 1), (1, -1, 2))
    for group in (3, 4), [[3, 0], [0, 4]], MatrixSpace(ZZ, 2)([[3, 4], [-3, 0]]):
        rows = StabilizerCode.two_block(5, group, "1 + 2*x", "3*y + y^2*x^-1").generator_matrix()
        assert rows[:12, :24] == a.augment(b) and rows[12:, 24:] == b.T.augment(-a.T)


@pytest.mark.parametrize("q", [2, 3])
def test_two_blocks_on_a_group_that_is_not_abelian(q):
    named = _sage.load("sage.groups.perm_gps.permgroup_named", "gap", "this test")
    empty = GroupCode(q, named.SymmetricGroup(3), [])
    elements, algebra = empty.group_elements(), empty.group_algebra()
    a, b = 1 - algebra(elements[1]), algebra(elements[2]) - algebra(elements[3])
    rows = StabilizerCode.two_block(q, empty.group(), a, b).generator_matrix()
    for row, g in zip(rows, map(algebra, elements)):
        assert list(row[:12]) == [x[h] for x in (a * g, g * b) for h in elements]
    if q == 2:
        check(lambda: StabilizerCode.two_block(q, empty.group(), a, b))


def test_a_twisted_torus_from_the_literature():
    """Liang, Liu, Song and Chen, arXiv:2503.03827."""
    code = StabilizerCode.two_block(2, [[7, 7], [0, 21]], "1 + x + x^-3*y", "1 + y + x*y^-3")
    assert (code.length(), code.dimension()) == (294, 10)
    assert code.distance_at_least(16) and not code.distance_at_least(21)


def test_a_long_toric_code():
    code = StabilizerCode.two_block(2, (5, 500), "1 + x", "1 + y")
    assert (code.dimension(), code.minimum_distance()) == (2, 5)


@pytest.mark.parametrize(
    ("group", "error", "message"),
    [
        ([[1, 2], [2, 4]], ValueError, "dependent"),
        ([[1, 2, 3], [2, 4, 5]], ValueError, "square"),
        (MatrixSpace(GF(7), 2)([3, 0, 0, 3]), ValueError, "integers"),
        ([[1.5, 0], [0, 2]], ValueError, "integer"),
        ((10**4, 10**4), ValueError, "limit"),
        ((0, 3), ValueError, "order"),
    ],
)
def test_bad_groups(group, error, message):
    with pytest.raises(error, match=message):
        StabilizerCode.two_block(2, group, "1 + x", "1 + y")


def shuffled_css(x, z):
    order = random.Random(0).sample(range(x.ncols()), x.ncols())
    return StabilizerCode.css(x[:, order], z[:, order])


def test_one_side_serves_only_if_a_map_exchanges_them():
    def line(n):
        return ring_checks(2, n)[1:]

    square = shuffled_css(*hypergraph_product(line(19), line(19)))
    assert square._logicals._mirror() is not None and square.minimum_distance() == 19
    assert "exchanges X and Z" in square.distance_bounds(0).reason
    for shape in (12, 9), (9, 12):
        oblong = shuffled_css(*hypergraph_product(*map(line, shape)))
        assert oblong._logicals._mirror() is None and oblong.minimum_distance() == 9


def test_a_wrong_hint_is_not_believed():
    """Each side has one check, and the distances are 1 and 2."""
    for x, z in ([1, 1, 1, 1], [1, 1, 0, 0]), ([1, 1, 0, 0], [1, 1, 1, 1]):
        assert StabilizerCode.css([x], [z])._logicals._mirror() is None


@given(invariant_codes(most_words=2**10))
def test_distance_at_least(code):
    d = brute.distance(code)
    copies = (pickle.loads(pickle.dumps(code)) for _ in range(4))
    answers = [copy.distance_at_least(x) for copy, x in zip(copies, (0, d, d + 1, 10**30))]
    assert answers == [True, True, False, False]
