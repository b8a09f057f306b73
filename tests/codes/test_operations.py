"""Every operation against Sage's linear algebra, with the class and the group that it keeps."""

import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import codes, invariant_codes, random_code, random_linear, with_own_roots

from sage_abelian import AbelianCode, AffineInvariantCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, MatrixSpace, VectorSpace
from sage_abelian.fields.roots import embedding
from sage_abelian.linear.monomials import keeps

seeds = st.integers(0, 2**32)


def span(code):
    return code.ambient_space().span(code.generator_matrix().rows())


def assert_is(code, space, cls):
    assert isinstance(code, cls) and span(code) == space and code.dimension() == space.dimension()
    assert all(map(keeps(code.definition.basis), code.definition.symmetry.maps))
    assert pickle.loads(pickle.dumps(code)).generator_matrix() == code.generator_matrix()


def assert_binary_operations(code, other, cls):
    products = [u.pairwise_product(v) for u in code.gens() for v in other.gens()]
    assert_is(code.schur_product(other), code.ambient_space().span(products), cls)
    assert_is(code.sum(other), span(code) + span(other), cls)
    assert_is(code.intersection(other), span(code).intersection(span(other)), cls)


def assert_hulls(code, cls):
    field, rows = code.base_field(), code.generator_matrix()
    assert_is(code.hull(), span(code).intersection(rows.right_kernel()), cls)
    if field.degree() % 2 == 0:
        conjugate = rows.apply_map(lambda x: x ** field.order().isqrt(), field)
        assert_is(code.hull(hermitian=True), span(code).intersection(conjugate.right_kernel()), cls)


def assert_subfield_operations(code, cls):
    field, n = code.base_field(), code.length()
    for degree in field.degree().divisors():
        small = GF(field.characteristic() ** degree)
        embed, s, space = embedding(small, field), field.degree() // degree, VectorSpace(small, n)
        back = {embed(x): x for x in small}
        trace = {x: back[sum(x ** small.order() ** i for i in range(s))] for x in field}
        traces = [[trace[b * x] for x in row] for row in code.gens() for b in field.gen().powers(s)]
        assert_is(code.trace_code(small), space.span(traces), cls)
        # The subfield subcode is the greatest code over the subfield whose words are codewords.
        subcode, conjugates = code.subfield_subcode(small.order()), span(code)
        whole, r = code.ambient_space(), small.order()
        for _ in range(s):
            images = whole.span([[x**r for x in row] for row in conjugates.basis()])
            conjugates = conjugates.intersection(images)
        assert whole.span([list(map(embed, row)) for row in subcode.gens()]) == conjugates
        assert_is(subcode, span(subcode), cls)


@settings(max_examples=25)
@given(codes(sizes=(2, 3, 4, 8, 9, 16), longest=16), seeds)
def test_abelian_codes(code, seed):
    other = random_code(code.base_field(), code.orders(), seed % 5, seed)
    code = with_own_roots(code, seed) if seed % 2 else code
    assert_binary_operations(code, other, AbelianCode)
    assert_hulls(code, AbelianCode)
    assert_subfield_operations(code, AbelianCode)


@pytest.mark.slow
@settings(max_examples=30)
@given(invariant_codes(sizes=(2, 3, 4, 4, 8, 9), most_words=2**9), seeds)
def test_any_code(code, seed):
    other = random_linear(code.base_field(), int(code.length()), 2, random.Random(seed))
    for each in other, code:
        assert_binary_operations(code, each, InvariantCode)
    assert_hulls(code, InvariantCode)
    assert_subfield_operations(code, InvariantCode)


def test_quasi_abelian_codes_keep_their_class():
    code = QuasiAbelianCode(GF(9, "a"), 3, [["x + 1", "a*x^2 + a*x"]], twists=-1)
    other = QuasiAbelianCode(GF(9, "a"), 3, [["x^2 - x + 1", "0"]], twists=-1)
    assert_binary_operations(code, other, QuasiAbelianCode)
    assert code.schur_product(other).twists() == (1,)
    assert_hulls(code, QuasiAbelianCode)
    assert_subfield_operations(code, QuasiAbelianCode)


def test_affine_invariant_codes_keep_their_class():
    code, other = AffineInvariantCode.bch(4, 2, 7), AffineInvariantCode.reed_muller(4, 1, 2)
    assert_binary_operations(code, other, AffineInvariantCode)
    assert_hulls(code, AffineInvariantCode)
    assert_subfield_operations(code, AffineInvariantCode)
    assert other.schur_product(other) == AffineInvariantCode.reed_muller(4, 2, 2)
    assert code.intersection(other).generator_matrix() == span(code.intersection(other)).matrix()


def test_the_surviving_group_is_kept():
    p = [3, 1, 4, 0, 5, 2, 6, 8, 7]
    rows = AbelianCode(4, 9, [0, 1, 3]).generator_matrix().matrix_from_columns(p)
    code = InvariantCode(rows, [[p.index((x + 1) % 9) for x in p]])
    for each in code.hull(), code.schur_product(code), code.trace_code(2), code.subfield_subcode(2):
        assert each.definition.known_symmetry().transitive


def test_large_fields_and_fields_that_are_refused():
    field = GF(65537**2, "a")
    code = InvariantCode(MatrixSpace(field, 2, 3)([1, 2, 3, 0, field.gen(), 1]))
    assert code.subfield_subcode(65537) == InvariantCode([[1, 2, 3]], field=65537)
    assert code.trace_code(65537).dimension() == code.schur_product(code).dimension() == 3
    with pytest.raises(ValueError, match=r"GF\(4\) is no subfield of GF\(8\)"):
        AbelianCode(8, 7, [1]).trace_code(4)
    with pytest.raises(ValueError, match="square size"):
        AbelianCode(8, 7, [1]).hull(hermitian=True)
