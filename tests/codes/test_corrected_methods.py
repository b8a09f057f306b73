"""The inherited methods that Sage gets wrong or cannot load, against brute force."""

import inspect
from itertools import combinations

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from sage.coding.linear_code import LinearCodeSyndromeDecoder
from sage.coding.linear_code_no_metric import LinearCodeSystematicEncoder
from sage.misc.persist import loads
from support import invariant_codes, other_modulus, plain, python

from sage_abelian import AbelianCode, InvariantCode
from sage_abelian._sage import GF, QQ, LinearCode, MatrixSpace, PolynomialRing

T = PolynomialRing(QQ, "T").gen()


@given(invariant_codes(most_words=500))
def test_support_and_projectivity(code):
    assert code.support() == np.flatnonzero(brute.weights(code)).tolist()
    rows = code.generator_matrix()
    pairs = combinations(range(code.length()), min(2, code.length()))
    independent = all(rows.matrix_from_columns(pair).rank() == len(pair) for pair in pairs)
    assert code.is_projective() == independent


def test_the_golay_codes_characteristic_polynomial():
    x = PolynomialRing(QQ, "x").gen()
    expected = 2048 * (1 - x / 8) * (1 - x / 12) * (1 - x / 16)
    assert AbelianCode(2, 23, [1]).characteristic_polynomial() == expected


SMALL = [
    AbelianCode(2, (3, 3), [(0, 1), (1, 0)]),
    AbelianCode(3, 8, [0, 1, 2]),
    AbelianCode(4, 5, [1]),
    AbelianCode(4, 7, [0, 1]),
    AbelianCode(other_modulus(9), 4, [1, 2]),
    AbelianCode(5, 4, []),
    AbelianCode.from_nonzeros(3, 4, []),
]


def farthest(code):
    """The greatest distance of any word from the code."""
    space = brute.words(LinearCode(MatrixSpace(code.base_ring(), code.length())(1)))
    return np.min([(space != word).sum(axis=1) for word in brute.words(code)], axis=0).max()


@pytest.mark.parametrize("code", SMALL, ids=str)
def test_binomial_moments_and_covering_radius(code):
    words, n, q = brute.words(code), code.length(), code.base_ring().order()
    for size in range(n + 1):
        within = (~np.delete(words, s, axis=1).any(axis=1) for s in combinations(range(n), size))
        assert code.binomial_moment(size) == sum(int(x.sum()) - 1 for x in within) // (q - 1)
    assert code.covering_radius() == farthest(code)


@given(invariant_codes(most_words=500))
def test_the_covering_radius_of_any_short_code(code):
    assume(code.base_ring().order() ** code.length() <= 10**4)
    assert code.covering_radius() == farthest(code)


def test_known_covering_radii_and_the_limit():
    assert AbelianCode(2, 31, [1, 3, 5]).covering_radius() == 5
    assert AbelianCode(3, 11, [1]).covering_radius() == 2
    assert AbelianCode(2, 23, [1]).extended_code().covering_radius() == 4
    assert AbelianCode(257, 16, [1, 2]).covering_radius() == 2  # n - k, as for Reed-Solomon codes
    with pytest.raises(ValueError, match=r"2\^28 cosets, not 2\^35"):
        AbelianCode(2, 71, [1]).covering_radius()


@given(invariant_codes(most_words=500))
def test_the_zeta_function_gives_the_weights(code):
    """Duursma's definition, at y = 1."""
    n, d, q = code.length(), code.minimum_distance(), code.base_ring().order()
    assume(d > 1 and code.dimension() < n and code.dual_code().minimum_distance() > 1)
    zeta = code.zeta_function()
    ring = PolynomialRing(PolynomialRing(QQ, "x"), "T")
    x, t = ring.base_ring().gen(), ring.gen()
    series = zeta.numerator() * zeta.denominator().inverse_series_trunc(n + 1)
    coefficient = (ring(series.list()) * (x * t + 1 - t) ** n)[n - d]
    counts = brute.weights(code)
    assert coefficient * (q - 1) == sum(a * x ** (n - w) for w, a in enumerate(counts) if w)


@pytest.mark.parametrize("code", SMALL[2:5], ids=str)
def test_chinens_polynomial_is_its_own_dual(code):
    polynomial, q = code.chinen_polynomial(), code.base_ring().order()
    scale = q.sqrt() ** polynomial.degree() * T ** polynomial.degree()
    assert polynomial(1) == 1 and polynomial(1 / (q * T)) * scale == polynomial(T)


def test_galois_closure():
    closed = AbelianCode.from_nonzeros(16, 15, [1]).galois_closure(GF(2))
    assert closed == AbelianCode.from_nonzeros(16, 15, [1, 2, 4, 8])


def test_the_binary_algorithm_needs_a_binary_code():
    with pytest.raises(ValueError, match=r"GF\(2\), not GF\(3\)"):
        AbelianCode(3, 11, [1]).weight_distribution("binary")


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("A(8, 7, [1, 2, 3]).covering_radius()", "3"),
        (
            "*map(A.minimum_distance, (C.extended_code(), C.punctured([0]), C.shortened([0])))",
            "6 4 5",
        ),
        ("C.permutation_automorphism_group().order()", "360"),
        ("C.automorphism_group_gens()[1]", "360"),
        ("C.canonical_representative()[0].dimension()", "7"),
        ("A(2, 7, [1]).cosetGraph().size(), C.binomial_moment(5)", "28 18"),
        (
            "C.is_permutation_equivalent(C.dual_code().dual_code().punctured([]), 'verbose')[0]",
            "True",
        ),
        ("C.standard_form()[0].dimension(), C.zeta_polynomial()(1), C.divisor()", "7 1 1"),
    ],
)
@pytest.mark.slow
def test_in_a_process_that_has_imported_nothing_else(call, expected):
    source = f"""
        from sage_abelian import AbelianCode as A
        C = A(2, (3, 5), [(0, 1), (1, 1)])
        print({call})
    """
    assert python(source) == expected


@pytest.mark.slow
def test_no_method_fails_for_want_of_an_import():
    """Each runs in a child of a process that has imported nothing else."""
    source = """
        import contextlib, inspect, io, os, warnings
        from sage_abelian import AbelianCode
        from sage_abelian._sage import AbstractLinearCode

        warnings.simplefilter("ignore")
        code = AbelianCode(3, 5, [1]).dual_code()
        code.generator_matrix()
        coding = [c for c in AbstractLinearCode.__mro__ if "coding" in c.__module__]
        names = sorted({name for c in coding for name in vars(c) if name[0] != "_"})
        for name in names:
            if os.fork():
                os.wait()
                continue
            try:
                with contextlib.redirect_stdout(io.StringIO()):
                    getattr(code, name)()
            except TypeError as error:
                print(*[name] * ("argument" not in str(error)), flush=True)
            except Exception as error:
                print(*[name, error] * ("pip install passagemath-" not in str(error)), flush=True)
            os._exit(0)
        print(len(names) > 50)
    """
    assert python(source) == "True"


def test_added_coders_are_pickled_and_can_be_several():
    for code in AbelianCode(2, 7, [1]), AbelianCode(2, 7, [1]).extended_code():
        code.add_decoder("One", LinearCodeSyndromeDecoder)
        code.add_decoder("Two", LinearCodeSyndromeDecoder)
        code.add_encoder("Three", LinearCodeSystematicEncoder)
        loaded = loads(code.dumps())
        assert isinstance(loaded.decoder("Two"), LinearCodeSyndromeDecoder)
        assert isinstance(loaded.encoder("Three"), LinearCodeSystematicEncoder)
        assert "One" not in AbelianCode(2, 7, [1]).decoders_available()
        with pytest.raises(ValueError, match="already"):
            loaded.add_decoder("One", LinearCodeSyndromeDecoder)
    code.add_decoder("Local", lambda code: None)
    with pytest.warns(UserWarning, match="leaves out the decoder 'Local'"):
        assert loads(code.dumps()) == code


def test_a_set_distance_is_returned_and_proves_nothing():
    code = InvariantCode(plain(AbelianCode(2, 23, [1])))
    assert not code.minimum_distance.is_in_cache()
    code.minimum_distance.set_cache(9)
    assert code.minimum_distance() == 9 and code.distance_bounds(9).lower == 7
    code.minimum_distance.clear_cache()
    assert code.minimum_distance() == 7 and code.minimum_distance.is_in_cache()
    assert "threads" in inspect.signature(code.minimum_distance).parameters


def test_the_permutation_decoder_never_fails_within_its_radius():
    assert "might-fail" not in AbelianCode(2, 7, [1]).decoder("Permutation").decoder_type()


@pytest.mark.parametrize("method", ["list", "cosetGraph"])
def test_what_would_fill_the_memory_is_refused(method):
    with pytest.raises(ValueError, match=r"limited to 2\^.* 2\^5[12]"):
        getattr(AbelianCode(2, 103, [1]), method)()
