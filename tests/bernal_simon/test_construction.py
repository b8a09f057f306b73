"""Check positions, roots and matrices of random codes, against independent descriptions."""

from itertools import product
from math import gcd, prod

import pytest
import reference
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.coding.cyclic_code import CyclicCode
from support import (
    FIELD_SIZES,
    codes,
    exponents,
    groups,
    other_modulus,
    plain,
    python,
    random_code,
    variable_orders,
)

from sage_abelian import AbelianCode
from sage_abelian._sage import GF, MODULAR, LinearCode, exists_conway_polynomial


def zeros_of(code, word):
    """The exponents at whose roots a word vanishes, by Sage's arithmetic."""
    roots, embed, points = code.roots_of_unity(), code.field_embedding(), exponents(code.orders())
    terms = [(j, embed(c)) for j, c in zip(points, word) if c]
    powers = [[a**i for i in range(r)] for a, r in zip(roots, code.orders())]

    def monomial(e, j):
        return prod(p[x * y % len(p)] for p, x, y in zip(powers, e, j))

    return {e for e in points if not sum(c * monomial(e, j) for j, c in terms)}


def assert_vanishes_exactly_on_the_defining_set(code):
    zeros = set(code.defining_set())
    generator = code.polynomial_to_codeword(code.idempotent())
    assert generator in code
    assert zeros_of(code, generator) == zeros
    assert zeros_of(code, sum(code.gens()[::2], code.zero())) >= zeros


@pytest.mark.parametrize("q", FIELD_SIZES)
@given(st.data())
def test_gamma_is_the_lexicographic_footprint(q, data):
    code = data.draw(codes([q], longest=72))
    order = data.draw(variable_orders(code))
    checks = code.check_positions(order)
    assert checks == reference.lexicographic_pivots(code, order)
    assert sorted(checks + code.information_set_bernal_simon(order)) == list(range(code.length()))
    assert code.check_positions(order, as_tuples=True) == tuple(map(code.exponent, checks))


@given(codes(longest=3000), st.data())
def test_gamma_is_the_defining_set_slid_down(code, data):
    order = data.draw(variable_orders(code))
    assert code.check_positions(order) == reference.slid_down(code, order)


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (3, 3, 3, 3, 5)), (4, (3, 5, 3, 3, 3)), (3, (2, 4, 2, 5, 2))]
)
def test_five_true_variables(q, orders):
    code = random_code(q, orders, prod(orders) // 2, seed=1)
    for order in [(0, 1, 2, 3, 4), (4, 3, 2, 1, 0), (2, 4, 0, 3, 1)]:
        assert code.check_positions(order) == reference.lexicographic_pivots(code, order)


@given(codes(longest=400, variables=(2, 5)), st.data())
def test_formula_2_rebuilds_gamma_from_f_and_g(code, data):
    order = data.draw(variable_orders(code))
    staircase = code.staircase(order)

    def f(u):
        return staircase.f.get(u if len(u) > 1 else u[0], 0)

    points = set()
    for key, g in staircase.g.items():
        u = key if isinstance(key, tuple) else (key,)
        sides = [range(f((*u[:i], u[i] + 1)), f(u[: i + 1])) for i in range(len(u))]
        for point in product(range(g), *reversed(sides)):
            points.add(tuple(point[order.index(axis)] for axis in range(len(order))))
    assert points == set(code.check_positions(order, as_tuples=True))


@pytest.mark.parametrize("q", FIELD_SIZES)
def test_codewords_vanish_exactly_on_the_root_set(q):
    @given(codes([q], longest=26))
    def check(code):
        assert_vanishes_exactly_on_the_defining_set(code)
        roots = code.roots_of_unity()
        expected = [tuple(a**x for a, x in zip(roots, e)) for e in code.defining_set()]
        assert list(code.root_set()) == expected

    check()


@pytest.mark.parametrize(
    ("field", "orders"),
    [
        (GF(2), (107,)),
        (GF(4), (107,)),
        (other_modulus(9), (83,)),
        (GF(257), (23, 2)),
        (GF(65536), (3, 5)),
        (GF(3**11), (23,)),
        (GF(2**31 - 1), (3, 4)),
        (GF(2**89 - 1), (3, 5)),
        (GF(2**70, "b"), (3, 7)),
    ],
    ids=str,
)
def test_large_fields_and_fields_without_conway_polynomials(field, orders):
    code = random_code(field, orders, prod(orders) * 2 // 3, seed=3)
    assert_vanishes_exactly_on_the_defining_set(code)
    assert code.cross_check(distance=False).ok
    assert AbelianCode.from_code(plain(code), orders) == code
    assert code.is_check_set(code.check_positions())


@pytest.mark.parametrize("q", FIELD_SIZES)
@given(st.data())
@pytest.mark.slow
def test_one_variable_is_sages_cyclic_code(q, data):
    field = GF(q) if data.draw(st.booleans()) else GF(q, "a")
    lengths = [
        n
        for n in range(2, 46)
        if n % field.characteristic()
        and exists_conway_polynomial(
            field.characteristic(),
            field.degree() * next(m for m in range(1, n + 1) if pow(q, m, n) == 1),
        )
    ]
    n = data.draw(st.sampled_from(lengths))
    zeros = data.draw(st.lists(st.integers(1, n - 1), min_size=1, max_size=4))
    # SageMath 9.5 cannot build a CyclicCode whose roots lie in a prime field.
    assume(MODULAR or field.degree() > 1 or (q - 1) % n)
    cyclic = CyclicCode(field=field, length=n, D=zeros)
    code = AbelianCode(field, n, zeros)
    assert code == cyclic
    assert [e for (e,) in code.defining_set()] == cyclic.defining_set()


def test_length_1019():
    code = AbelianCode(GF(2), 1019, [1])
    assert code.generator_matrix().list() == [1] * 1019
    assert code.dual_code().generator_matrix().rank() == 1018
    assert code.check_tensor().matrix().rank() == 1018


@pytest.mark.slow
def test_standard_roots_are_the_same_in_every_process():
    source = """
        import sys
        from sage_abelian import AbelianCode
        from sage_abelian._sage import GF
        from sage.misc.randstate import set_random_seed
        set_random_seed(int(sys.argv[1]))
        x = GF(2)["x"].gen()
        for field, n in [(GF(8, "w", modulus=x**3 + x**2 + 1), 9), (GF(4), 107), (GF(2), 321)]:
            print(AbelianCode(field, n, [1]).idempotent())
    """
    assert python(source, 1) == python(source, 2)


@given(codes(longest=30), st.data())
def test_own_roots(code, data):
    orders, field = code.orders(), code.base_field()
    units = [
        data.draw(st.sampled_from([u for u in range(1, r + 1) if gcd(u, r) == 1])) for r in orders
    ]
    roots = [a**u for a, u in zip(code.roots_of_unity(), units)]
    other = AbelianCode(field, orders, code.defining_set(), roots)
    assert other.roots_of_unity() == tuple(roots)
    assert_vanishes_exactly_on_the_defining_set(other)
    scaled = AbelianCode(
        field, orders, [[x * u for x, u in zip(e, units)] for e in code.defining_set()]
    )
    assert other == scaled and hash(other) == hash(scaled)
    assert (other == code) == (plain(other) == plain(code))
    assert other.sum(code) == LinearCode(other.generator_matrix().stack(code.generator_matrix()))


def test_roots_in_a_larger_field_of_the_users_own():
    extension = other_modulus(2**12)
    roots = [extension.zeta(3), extension.zeta(5) ** 2]
    assert_vanishes_exactly_on_the_defining_set(AbelianCode(GF(4, "a"), (3, 5), [(1, 1)], roots))


@given(codes(longest=40), st.data())
def test_check_tensor_and_lemma_8(code, data):
    tensor = code.check_tensor(data.draw(variable_orders(code)))
    n, r = int(code.length()), len(code.defining_set())
    assert tensor.matrix().dimensions() == (r, n)
    assert (
        [tensor[e] for e in exponents(code.orders())] == tensor.matrix().columns() == list(tensor)
    )
    assert (tensor.matrix() * code.generator_matrix().transpose()).is_zero()
    shuffled = data.draw(st.permutations(range(n)))
    others = code.generator_matrix().matrix_from_columns(shuffled[r:])
    assert code.is_check_set(shuffled[:r]) == (others.rank() == n - r)
    assert r == n or not code.is_check_set(shuffled[: r + 1])


@given(codes(longest=40), st.data())
def test_systematic_encoder(code, data):
    order = data.draw(variable_orders(code))
    encoder = code.encoder("BernalSimon", order=order)
    positions = list(code.information_set_bernal_simon(order))
    assert encoder.generator_matrix().matrix_from_columns(positions) == 1
    assert LinearCode(encoder.generator_matrix()) == plain(code)
    message = encoder.message_space()([i * i for i in positions]) * code.base_field().gen()
    assert encoder.unencode(encoder.encode(message)) == message
    assert code.parity_check_matrix().matrix_from_columns(list(code.check_positions())) == 1
    assert (code.parity_check_matrix() * code.generator_matrix().transpose()).is_zero()


@given(groups(longest=30), st.integers(0, 999))
def test_dual_sum_and_intersection(group, seed):
    n = prod(group[1])
    a, b = random_code(*group, n // 2, seed), random_code(*group, 2 * n // 3, seed + 1)
    spaces = [code.generator_matrix().row_space() for code in (a, b)]
    for ours, theirs in [
        (a.dual_code(), a.generator_matrix().right_kernel()),
        (a.sum(b), spaces[0] + spaces[1]),
        (a.intersection(b), spaces[0].intersection(spaces[1])),
    ]:
        assert isinstance(ours, AbelianCode)
        assert ours.generator_matrix().row_space() == theirs
    assert (a == b) == (spaces[0] == spaces[1]) != (a != b)


@given(codes(longest=40))
def test_constructors_agree(code):
    field, orders = code.base_field(), code.orders()
    assert AbelianCode(field, orders, code.restricted_representatives()) == code
    assert AbelianCode.from_nonzeros(field, orders, code.nonzeros()) == code
    assert AbelianCode.from_generators(field, orders, code.idempotent()) == code
    rows = [code.codeword_to_polynomial(row) for row in code.gens()]
    assert AbelianCode.from_generators(field, orders, rows) == code
    assert AbelianCode.from_code(plain(code), orders) == code
    assert sorted(e for orbit in code.orbits() for e in orbit) == list(code.defining_set())
    square = code.polynomial_to_codeword(code.idempotent() ** 2)
    assert square == code.polynomial_to_codeword(code.idempotent())


def test_equal_codes_on_different_groups_hash_alike():
    codes = [
        AbelianCode(2, 15, [0]),
        AbelianCode(2, (3, 5), [(0, 0)]),
        AbelianCode(2, (5, 1, 3), [(0, 0, 0)]),
    ]
    assert len(set(codes)) == 1
    assert codes[0].intersection(codes[1]) == codes[2]
