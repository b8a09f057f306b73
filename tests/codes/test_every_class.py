"""Each class of codes has every method that makes sense for it, and its results are ours."""

import copy
import io
import pickle
import random
from itertools import product

import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import invariant_codes, plain, random_linear

import sage_abelian
from sage_abelian import (
    AbelianCode,
    AffineInvariantCode,
    InvariantCode,
    QuasiAbelianCode,
    StabilizerCode,
    _sage,
)
from sage_abelian._sage import GF, LinearCode, MatrixSpace
from sage_abelian.linear.monomials import keeps

F = GF(4)
MAKERS = {
    "abelian": lambda: AbelianCode(F, (3, 3), [(0, 1), (1, 0), (1, 1), (2, 2), (0, 0)]),
    "quasi-twisted": lambda: QuasiAbelianCode(F, 3, [[1, "x + 1", "x^2 + x"]], twists=F.gen()),
    "dual of a wrapped twist": lambda: InvariantCode(MAKERS["quasi-twisted"]()).dual_code(),
    "affine": lambda: AffineInvariantCode.reed_muller(F, 1, 2),
    "matrix": lambda: InvariantCode(random_linear(F, 8, 3, random.Random(1)).generator_matrix()),
    "checks": lambda: InvariantCode.from_checks([[1, 1, 0, 1], [1, 1, 0, 1]], field=F),
    "sage": lambda: InvariantCode(random_linear(F, 7, 3, random.Random(2))),
    "extended": lambda: AbelianCode(F, 5, [1]).extended_code(),
    "punctured": lambda: AbelianCode(F, 5, [1]).punctured([1]),
    "shortened": lambda: AbelianCode(F, 5, [1]).shortened([1]),
    "dual": lambda: AbelianCode(F, 5, [1]).extended_code().dual_code(),
    "product": lambda: AbelianCode(F, 3, [1]).product_code(AbelianCode(F, 3, [0])),
    "zero": lambda: InvariantCode([[0, 0, 0]], field=F),
    "whole": lambda: InvariantCode([[0, 1], [1, 0]], field=F),
}
every_class = pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)


def span(code):
    return code.ambient_space().span(code.generator_matrix().rows())


def assert_ours(code, space):
    """Our class, these words, a true group, a true distance, and the same matrix when stored."""
    assert isinstance(code, InvariantCode) and span(code) == space
    if 1 < code.cardinality() <= 2**14:
        assert code.distance_bounds().lower == brute.distance(code)
    assert all(map(keeps(code.definition.basis), code.definition.symmetry.maps))
    for other in pickle.loads(pickle.dumps(code)), copy.copy(code):
        assert other.generator_matrix() == code.generator_matrix()
    message = code.encoder().message_space().random_element()
    assert code.encode(message) == message * code.generator_matrix()


@every_class
def test_cross_check(make):
    assert make().cross_check().ok


def test_cross_check_notices_wrong_matrices_and_maps(monkeypatch):
    code, other = MAKERS["matrix"](), MAKERS["matrix"]().dual_code()
    monkeypatch.setattr(code, "parity_check_matrix", other.parity_check_matrix)
    monkeypatch.setattr(code, "automorphism_subgroup", lambda: _sage.symmetric_group(8))
    assert code.cross_check().failed == ("matrices", "automorphisms")


@every_class
def test_hermitian_dual(make):
    conjugate = make().generator_matrix().apply_map(lambda x: x**2, F)
    assert_ours(make().hermitian_dual(), conjugate.right_kernel())


@every_class
def test_sum_and_intersection(make):
    n = int(make().length())
    foreign = random_linear(F, n, 1, random.Random(n))
    for other in foreign, make(), make().hermitian_dual(), InvariantCode([[0] * n], field=F):
        assert_ours(make().sum(other), span(make()) + span(other))
        assert_ours(make().intersection(other), span(make()).intersection(span(other)))
    assert make().sum(make().gens()) == sum(make().gens(), make().zero())
    for method in make().sum, make().intersection:
        with pytest.raises(ValueError, match="one field and one length"):
            method(AbelianCode(2, 23, [1]))


@every_class
def test_galois_closure(make):
    rows = make().generator_matrix()
    closed = rows.stack(rows.apply_map(lambda x: x**2, F)).row_space()
    assert_ours(make().galois_closure(GF(2)), closed)


@given(invariant_codes(most_words=2**9), st.randoms(use_true_random=False))
def test_a_permuted_code_keeps_its_group(code, chooser):
    n = int(code.length())
    p = _sage.symmetric_group(n)(chooser.sample(range(1, n + 1), n))
    permuted = code.permuted_code(p)
    assert_ours(permuted, span(plain(code).permuted_code(p)))
    assert len(set(permuted.definition.symmetry.orbits)) <= len(
        set(code.definition.symmetry.orbits)
    )
    if code.dimension():
        assert permuted.generator_matrix() == plain(code).permuted_code(p).generator_matrix()
        assert isinstance(code.standard_form()[0], InvariantCode)


def test_quasi_abelian_codes_of_one_ring_stay_in_their_class():
    first, second = (QuasiAbelianCode(3, (2, 3), [[f, "x + y"]]) for f in ("y - 1", "x + 1"))
    for left, right in product((first, first.dual_code()), (second, second.dual_code())):
        assert isinstance(left.sum(right), QuasiAbelianCode)
        assert isinstance(left.intersection(right), QuasiAbelianCode)
        assert span(left.sum(right)) == span(left) + span(right)
        assert span(left.intersection(right)) == span(left).intersection(span(right))


@pytest.mark.parametrize("q", [2, 9, 65537])
def test_a_bare_matrix_keeps_its_rows(q):
    rows = [[1, 1, 0, 1], [1, 0, 1, 0]]
    matrix = MatrixSpace(GF(q), 2, 4)(rows)
    for code in InvariantCode(matrix), InvariantCode(np.array(rows), field=q):
        assert code.generator_matrix() == matrix and code == LinearCode(matrix)
        assert code.encoder().encode_many(np.array([[1, 0]])).tolist() == rows[:1]
    assert InvariantCode(rows + rows, field=GF(q)).generator_matrix() == matrix.echelon_form()
    assert InvariantCode.from_checks(rows, field=q) == LinearCode(matrix).dual_code()


def test_a_field_that_contradicts_the_input():
    ternary = AbelianCode(3, 4, [0, 1])
    with pytest.raises(ValueError, match="size 5, but code is over"):
        InvariantCode(ternary, field=5)
    with pytest.raises(ValueError, match="size 5, but the X checks are over"):
        StabilizerCode.css(ternary, ternary, field=5)
    with pytest.raises((ValueError, TypeError), match="size 3"):
        InvariantCode(ternary.generator_matrix(), field=5)
    with pytest.raises(ValueError, match="field="):
        InvariantCode([[1, 2]])
    assert StabilizerCode.css([[1, 1, 1]], [[1, 2, 0]], field=3).base_field() is GF(3)


def test_monomial_automorphisms_in_every_form():
    p = _sage.symmetric_group(10)([3, 1, 4, 10, 5, 9, 2, 6, 8, 7])
    scrambled = plain(QuasiAbelianCode(3, 10, "x^4 + x^3 - x + 1", twists=-1)).permuted_code(p)
    rows, checks = scrambled.generator_matrix(), scrambled.parity_check_matrix()
    _sage.load("sage.coding.codecan.codecan", "groups", "this test")
    sages = scrambled.automorphism_group_gens("linear")[0]
    units = scrambled.ambient_space().basis()
    matrices = [MatrixSpace(GF(3), 10)([g * unit for unit in units]) for g in sages]
    pairs = [([row.support()[0] for row in m], [sum(row) for row in m]) for m in matrices]
    assert not InvariantCode(rows).definition.symmetry.transitive
    for maps in sages, matrices, pairs:
        for code in (
            InvariantCode(rows, maps),
            InvariantCode.from_checks(checks, automorphisms=maps),
        ):
            for each in code, pickle.loads(pickle.dumps(code)):
                assert each.definition.known_symmetry().transitive
                assert each.minimum_distance() == brute.distance(scrambled)


def test_maps_that_are_refused():
    code, space = AbelianCode(F, 5, [1]), MatrixSpace(F, 5)
    with pytest.raises(ValueError, match="does not preserve"):
        InvariantCode(code, [((1, 2, 3, 4, 0), (1, 1, 1, 1, F.gen()))])
    with pytest.raises(ValueError, match="one nonzero entry"):
        InvariantCode(code, [space([1] * 25)])
    with pytest.raises(ValueError, match="5 x 5"):
        InvariantCode(code, [MatrixSpace(F, 4).one()])
    with pytest.raises(ValueError, match="conjugates"):
        InvariantCode(code, code.automorphism_group_gens("semilinear")[0])


def test_results_have_their_classes_at_the_top_level():
    code = AbelianCode(2, 7, [1])
    results = {
        "AlgebraicDecoder": code.decoder("Algebraic"),
        "BernalSimonEncoder": code.encoder(),
        "CheckTensor": code.check_tensor(),
        "CrossCheck": code.cross_check(),
        "DistanceBounds": code.distance_bounds(),
        "DistanceTable": sage_abelian.distance_table(2, 7),
        "NearestDecoder": code.decoder("Nearest"),
        "PDSet": code.pd_set(1),
        "PermutationDecoder": code.decoder("Permutation"),
        "Record": next(sage_abelian.find_records(2, {(7, 4): 2}, lengths=7)).record,
        "Staircase": code.staircase(),
    }
    for name, result in results.items():
        assert isinstance(result, getattr(sage_abelian, name))
        assert_stored_through_the_top_level(result)


class Naming(pickle.Unpickler):
    def find_class(self, module, name):
        if module.startswith("sage_abelian"):
            assert (module, name) == ("sage_abelian", "_restore")
        return super().find_class(module, name)


def assert_stored_through_the_top_level(value):
    loaded = Naming(io.BytesIO(pickle.dumps(value))).load()
    assert repr(loaded) == repr(value) and type(loaded) is type(value)


@every_class
def test_new_pickles_name_only_the_top_level(make):
    code = make()
    code.add_decoder("Mine", sage_abelian.NearestDecoder)
    assert_stored_through_the_top_level(code)
    if 0 < code.dimension() < code.length():
        ours = set(code.decoders_available()) - {"Syndrome", "NearestNeighbor", "InformationSet"}
        for coder in *map(code.encoder, code.encoders_available()), *map(code.decoder, ours):
            assert_stored_through_the_top_level(coder)


def test_pickles_of_quantum_codes_and_of_unknown_kinds():
    hexacode = AbelianCode(F, 5, [1]).extended_code()
    assert_stored_through_the_top_level(StabilizerCode(["XZ", "ZX"]))
    assert_stored_through_the_top_level(StabilizerCode(["XX", "ZZ"]))
    assert_stored_through_the_top_level(StabilizerCode.hermitian(hexacode))
    with pytest.raises(ValueError, match=r"'polar code'.*upgrade"):
        sage_abelian._restore("polar code", 2, ())
