"""Long codes with few checks, and the formulas for MDS and Reed–Muller codes."""

from itertools import combinations

import brute
import numpy as np
import pytest
from sage.coding.grs_code import GeneralizedReedSolomonCode
from sage.coding.reed_muller_code import ReedMullerCode
from test_proofs import run_alone

from sage_abelian import AbelianCode, InvariantCode, StabilizerCode
from sage_abelian._sage import GF
from sage_abelian._work.run import Run
from sage_abelian.distance import weights
from sage_abelian.distance.trusted import proofs
from sage_abelian.theorems import evaluations


def crc_columns(polynomial, length):
    degree, columns = polynomial.bit_length() - 1, [1]
    while len(columns) < length:
        shifted = 2 * columns[-1]
        columns.append(shifted ^ polynomial * (shifted >> degree))
    return columns


def crc_code(polynomial, length):
    bits = (
        np.array(crc_columns(polynomial, length)) >> np.arange(polynomial.bit_length() - 1)[:, None]
    )
    return InvariantCode.from_checks(bits & 1)


def least_dependence(columns):
    """Up to 4, by sums of two; else 5."""
    sums = [a ^ b for a, b in combinations(columns, 2)]
    tests = 0 in columns, 0 in sums, not set(sums).isdisjoint(columns), len(set(sums)) < len(sums)
    return [*tests, True].index(True) + 1


@pytest.mark.parametrize(
    ("polynomial", "length"), [(0x11021, 1100), (0x104C11DB7, 1100), (0x1002D, 1200), (0x409, 1024)]
)
def test_few_checks_against_sums_of_columns(polynomial, length):
    expected = least_dependence(crc_columns(polynomial, length))
    assert crc_code(polynomial, length).distance_at_least(expected)
    definition = crc_code(polynomial, length).definition
    for target in range(1, min(expected, 4) + 1):
        proved = run_alone(definition, proofs.clusters(np.arange(length), target), length + 1)
        assert proved.upper == (expected if target == expected else length + 1)
    if expected < 5:
        assert crc_code(polynomial, length).minimum_distance() == expected


@pytest.mark.slow
def test_the_longest_lengths_of_crc_32():
    """Koopman's tables: d is 5 up to 2,974 data bits, and 4 up to 91,607."""
    assert crc_code(0x104C11DB7, 2975 + 32).minimum_distance() == 4
    assert crc_code(0x104C11DB7, 91608 + 32).minimum_distance() == 3


@pytest.mark.slow
def test_a_long_ternary_cyclic_code():
    code = AbelianCode(3, 3**11 - 1, [1, 256])
    word = code.minimum_weight_codeword()
    assert word.hamming_weight() == 4 and word in code


def reed_solomon(q, n, k):
    points = list(GF(q))[:n] if q < 1000 else list(map(GF(q), range(n)))
    return GeneralizedReedSolomonCode(points, k, [x or GF(q)(1) for x in points])


@pytest.mark.parametrize(("q", "n"), [(2, 2), (4, 4), (5, 5), (7, 5), (8, 5), (9, 4)])
def test_the_weights_of_mds_codes_against_brute_force(q, n):
    for k in range(1, n + 1):
        code = reed_solomon(q, n, k)
        with Run() as run:
            shape = InvariantCode(code).definition.shape
            assert weights.of_mds_code(shape, n, run) == brute.weights(code)
        assert InvariantCode(code).weight_distribution() == brute.weights(code)
        assert InvariantCode(code).dual_code().minimum_distance() == (k + 1 if k < n else n)


def test_long_mds_codes():
    for code in InvariantCode(reed_solomon(256, 200, 100)), AbelianCode(64, 63, range(1, 31)):
        q, n, k = code.base_ring().order(), code.length(), code.dimension()
        counts = code.weight_distribution()
        assert sum(counts) == q**k and not any(counts[1 : n - k + 1])
        bounds = code.distance_bounds()
        assert bounds.lower == bounds.upper == n - k + 1 and bounds.codeword in code
    assert InvariantCode(reed_solomon(1000003, 30, 12)).minimum_distance() == 19


def test_a_code_that_is_nearly_mds_is_counted():
    rows = reed_solomon(32, 12, 6).generator_matrix()
    code = InvariantCode(rows.augment(rows[:, :1]))
    assert code.weight_distribution()[7] > 0 and sum(code.weight_distribution()) == 32**6


@pytest.mark.parametrize(("q", "m"), [(2, 1), (2, 4), (3, 2), (5, 1), (3, 1)])
def test_reed_muller_matrices_against_brute_force(q, m):
    points = np.array(np.unravel_index(np.arange(q**m), (q,) * m))
    for degree in range(m * (q - 1) + 1):
        exponents = points.T[points.sum(axis=0) <= degree]
        rows = np.prod(points ** exponents[:, :, None], axis=1) % q
        code = InvariantCode(rows, field=q)
        assert evaluations.of_reed_muller_matrix(code.definition)[0] == brute.distance(code)
        rows[-1, -1] = (rows[-1, -1] + 1) % q
        other = InvariantCode(rows, field=q)
        if known := other.dimension() and evaluations.of_reed_muller_matrix(other.definition):
            assert known[0] == brute.distance(other)


@pytest.mark.parametrize(("q", "r", "m", "d"), [(2, 3, 8, 32), (4, 3, 4, 64), (7, 4, 3, 147)])
def test_long_reed_muller_codes(q, r, m, d):
    theirs = ReedMullerCode(GF(q), r, m)
    codes = [InvariantCode(theirs), *[InvariantCode(theirs.generator_matrix())] * (q != 4)]
    for code in codes:
        bounds = code.distance_bounds(60)
        assert (bounds.lower, bounds.upper) == (d, d) and bounds.codeword in code
        assert "Reed–Muller" in bounds.reason


@pytest.mark.parametrize(
    ("r", "m", "d"), [(3, 8, 16), pytest.param(4, 10, 32, marks=pytest.mark.slow)]
)
def test_reed_muller_codes_inside_css(r, m, d):
    rows = ReedMullerCode(GF(2), r, m).generator_matrix()
    bounds = StabilizerCode.css(rows, rows).distance_bounds(60)
    assert (bounds.lower, bounds.upper) == (d, d) and "Reed–Muller" in bounds.reason
