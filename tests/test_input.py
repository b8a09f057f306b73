"""What users type is read, and what makes no sense is refused with its cause."""

import numpy as np
import pytest
from sage.groups.abelian_gps.abelian_group import AbelianGroup
from sage.groups.additive_abelian.additive_abelian_group import AdditiveAbelianGroup
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.rational_field import QQ
from support import other_modulus, plain, python

from sage_abelian import AbelianCode
from sage_abelian._sage import GF, ZZ, LinearCode, MatrixSpace, PolynomialRing

EXAMPLE = AbelianCode(GF(2), (3, 7), [(0, 3), (1, 1)])


@pytest.mark.parametrize(
    "make",
    [
        lambda: [[0, 3], [1, 1]],
        lambda: {(0, 3), (1, 1)},
        lambda: (e for e in [(0, 3), (1, 1)]),
        lambda: np.array([[0, 3], [1, 1]]),
        lambda: np.array([[0, 3], [1, 1]], np.uint8),
        lambda: np.array([[0, 3], [1, 1]], np.uint64),
        lambda: np.array([[0.0, 3.0], [1.0, 1.0]]),
        lambda: [np.array([0, 3]), (np.int8(1), np.int64(1))],
        lambda: [(ZZ(0), ZZ(3)), vector(ZZ, [1, 1])],
        lambda: MatrixSpace(ZZ, 2, 2)([0, 3, 1, 1]),
        lambda: [(Zmod(3)(0), Zmod(7)(3)), (QQ(1), GF(7)(1))],
        lambda: [(-3, -4), (4, 1 + 7 * 10**30)],
        lambda: [(0, 3), (0, 3), (0, 6), (1, 1), (2, 2)],
    ],
)
def test_defining_sets(make):
    assert AbelianCode(2, [3, 7], make()).defining_set() == EXAMPLE.defining_set()


@pytest.mark.parametrize("zeros", [[1], [(1,)], {ZZ(2)}, np.array([4]), range(1, 3), [Zmod(7)(1)]])
@pytest.mark.parametrize("orders", [7, ZZ(7), (7,), np.array([7])])
def test_one_variable(orders, zeros):
    assert AbelianCode(2, orders, zeros).defining_set() == ((1,), (2,), (4,))


@pytest.mark.parametrize("field", [2, ZZ(2), np.int64(2), Zmod(2), GF(2)])
def test_fields(field):
    assert AbelianCode(field, (3, 7), [(0, 3), (1, 1)]) == EXAMPLE


@pytest.mark.parametrize("orders", [(1,), (1, 1), (1, 5, 1), (4,)])
def test_empty_and_full_sets(orders):
    full, zero = AbelianCode(3, orders, []), AbelianCode.from_nonzeros(3, orders, np.array([]))
    n = full.length()
    assert (full.dimension(), full.check_positions(), full.minimum_distance()) == (n, (), 1)
    assert (zero.dimension(), zero.information_set(), zero.minimum_distance()) == (0, (), n)
    assert full.dual_code() == zero and full.idempotent() == 1 and zero.idempotent() == 0
    assert full.cross_check().ok and zero.cross_check().ok
    assert full.staircase().f == {} and "Staircase" in repr(zero.staircase())


@pytest.mark.parametrize("make", [AbelianGroup, AdditiveAbelianGroup])
@pytest.mark.parametrize("orders", [[3, 7], [15, 3], [7]])
def test_sage_groups_and_their_algebras(make, orders):
    group = make(orders)
    code = AbelianCode(GF(4), group, [group.gens()[-1]])
    assert code == AbelianCode(GF(4), orders, [[0] * (len(orders) - 1) + [1]])
    algebra = group.algebra(GF(4))
    word = GF(4).gen() * code.gens()[0] + code.gens()[-1]
    element = code.codeword_to_group_algebra(word)
    assert element.parent() == algebra
    assert code.group_algebra_to_codeword(element) == word
    shifted = code.polynomial_ring().gen(0) * code.codeword_to_polynomial(word)
    moved = code.group_algebra_to_codeword(algebra.monomial(group.gens()[0]) * element)
    assert moved == code.polynomial_to_codeword(shifted)


def test_generators_from_any_ring():
    x, y = PolynomialRing(ZZ, "x,y").gens()
    code = AbelianCode.from_generators(2, (3, 7), [x**4 + 3, (y**3 + y + 1) * x])
    assert code.defining_set() == ((0, 1), (0, 2), (0, 4))
    assert AbelianCode.from_generators(2, (3, 7), []).dimension() == 0
    assert AbelianCode.from_generators(2, (3, 7), 1).dimension() == 21
    t = PolynomialRing(GF(2), "t").gen()
    residue = t.parent().quotient(t**7 - 1)(t**3 + t + 1)
    assert AbelianCode.from_generators(2, 7, residue) == AbelianCode(2, 7, [1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: AbelianCode(2, (3, 4), []), r"gcd\(4, 2\)"),
        (lambda: AbelianCode(9, 6, []), r"gcd\(6, 9\)"),
        (lambda: AbelianCode(6, 5, []), "prime power"),
        (lambda: AbelianCode(QQ, 5, []), "finite field"),
        (lambda: AbelianCode(Zmod(4), 5, []), "finite field"),
        (lambda: AbelianCode("GF(2)", 5, []), "field"),
        (lambda: AbelianCode(2, (), []), "1 to 30"),
        (lambda: AbelianCode(2, (3, -3), []), "at least 1"),
        (lambda: AbelianCode(2, {3, 5}, []), "no order"),
        (lambda: AbelianCode(2, AbelianGroup([3, 0]), []), "finite"),
        (lambda: AbelianCode(2, (3, 7), [(1, 2, 3)]), "2 entries"),
        (lambda: AbelianCode(2, (3, 7), (1, 1)), "2 entries"),
        (lambda: AbelianCode(2, (3, 7), np.zeros((2, 3), int)), "2 entries"),
        (lambda: AbelianCode(2, (3, 7), [(1, 1.5)]), "integer"),
        (lambda: AbelianCode(2, (3, 7), [(1, QQ(1) / 2)]), "integer"),
        (lambda: AbelianCode(2, 7, ["1"]), "integer"),
        (lambda: AbelianCode(2, 7, [GF(4).gen()]), "integer"),
        (lambda: AbelianCode(2, 3, np.array([True, False, True])), "integer"),
        (lambda: AbelianCode(2, 7, None), "collection"),
        (lambda: AbelianCode(2, 7, [1], roots=[GF(8)(1)]), "order 7"),
        (lambda: AbelianCode(2, (3, 7), [], roots=[GF(8).gen()]), "2 entries"),
        (lambda: AbelianCode(2, 7, [1], roots=[GF(29)(7)]), "extension"),
        (lambda: AbelianCode(4, 7, [1], roots=[other_modulus(8).gen()]), "extension"),
        (lambda: AbelianCode(2, (10**9 + 1, 10**9 + 1), []), "limit"),
        (lambda: AbelianCode(2, (255, 255), [(1, 1)]).generator_matrix(), "limit"),
        (lambda: AbelianCode(2, (1023, 1023), [(1, 1)]).dual_code().parity_check_matrix(), "limit"),
        (lambda: AbelianCode(2, 1000003, []).roots_of_unity(), "limit"),
        (lambda: EXAMPLE.check_positions(order=(1, 2)), "permutation of the axes"),
        (lambda: EXAMPLE.staircase(order=(0,)), "permutation of the axes"),
        (lambda: EXAMPLE.encoder(order="yx"), "order"),
        (lambda: EXAMPLE.exponent(21), r"0\.\.20"),
        (lambda: EXAMPLE.is_check_set([-1]), r"0\.\.20"),
        (lambda: EXAMPLE.codeword_to_polynomial([1, 0]), "length 21"),
        (lambda: EXAMPLE.codeword_to_polynomial(vector(GF(3), 21)), "over"),
        (lambda: EXAMPLE.polynomial_to_codeword(GF(2)["t"].gen()), "2 variables"),
        (lambda: EXAMPLE.polynomial_to_codeword(GF(3)["s,t"].gen()), "not an element"),
        (lambda: EXAMPLE.group_algebra_to_codeword(1), "algebra"),
        (lambda: EXAMPLE.sum(AbelianCode(4, (3, 7), [])), "one field"),
        (lambda: AbelianCode.from_code(plain(EXAMPLE), (7, 3)), "not an ideal"),
        (lambda: AbelianCode.from_code(plain(EXAMPLE), (5, 3)), "length 15"),
        (
            lambda: AbelianCode.from_code(LinearCode(MatrixSpace(GF(2), 1, 3)([1, 0, 0])), 3),
            "ideal",
        ),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        call()


def test_gamma_needs_no_splitting_field():
    code = AbelianCode(2, 1000003, [0])
    assert code.check_positions() == (0,) and code.dimension() == 1000002
    assert AbelianCode(2, (4097, 4097), [(1, 1)]).dimension() == 4097**2 - 24


def test_it_can_be_imported_first():
    source = """
        import sage_abelian
        from sage.rings.finite_rings.finite_field_constructor import GF
        print(sage_abelian.AbelianCode(GF(4), 5, [1]).minimum_distance())
    """
    assert python(source) == "3"


def test_roots_from_different_conway_fields():
    roots = (GF(4, "a").gen(), GF(8).gen())
    assert AbelianCode(2, (3, 7), EXAMPLE.defining_set(), roots) == EXAMPLE
    assert AbelianCode(4, 7, [1], GF(8).gen()) == AbelianCode(4, 7, [1])


def test_without_sage_the_error_gives_the_command():
    source = """
        import sys
        sys.modules["sage"] = None
        try:
            import sage_abelian
        except ImportError as error:
            print(error)
    """
    assert 'pip install ".[passagemath]"' in python(source)
