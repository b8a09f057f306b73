"""The kernels on matrices with no symmetry, where a missed word has no translate to stand in."""

from itertools import combinations

import numpy as np
import pytest
from support import other_modulus

from sage_abelian._kernels import core
from sage_abelian._sage import GF
from sage_abelian.algebra.symbols import symbols
from sage_abelian.algebra.systematic import Basis
from sage_abelian.distance import plan, units

FIELDS = [
    GF(2),
    GF(3),
    GF(4),
    GF(5),
    GF(7),
    other_modulus(8),
    other_modulus(9),
    GF(16),
    GF(27),
    GF(257),
]
LARGE = [GF(65521), GF(65536), GF(3**10), GF(251**2)]


def random_labels(field, shape, seed=0):
    return np.random.default_rng(seed).integers(0, int(field.order()), shape).astype(np.uint16)


@pytest.mark.parametrize("field", FIELDS + LARGE, ids=str)
def test_echelon_and_product_against_sage(each_path, field):
    convert = symbols(field)
    left, right = random_labels(field, (9, 6)), random_labels(field, (6, 70), 1)
    product = convert.alphabet.product(left, right)
    assert convert.matrix(product) == convert.matrix(left) * convert.matrix(right)
    reduced, pivots = core.echelon(convert.alphabet.kernel, product, np.arange(70))
    theirs = convert.matrix(product).echelon_form()
    assert tuple(pivots) == theirs.pivots()
    assert convert.matrix(reduced) == theirs[: len(pivots)]


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("checks", [20, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513])
def test_joins_meet_a_planted_word_wherever_it_lies(each_path, field, checks):
    """The planted word has `weight` nonzeros on the chosen positions, and two elsewhere."""
    alphabet, q = symbols(field).alphabet, int(field.order())
    random = np.random.default_rng([q, checks])
    k = 20 if q == 2 else 10 if q < 10 else 6
    for _ in range(8 if checks > 20 else 30):
        weight = int(random.integers(1, 8 if q == 2 else 6 if q < 6 else 5 if q < 30 else 3))
        window = int(random.integers(0, 9))
        support = random.choice(k + window, weight, replace=False)
        support[0] = support[0] if support.min() < k else random.integers(k)
        word = np.zeros(k + checks, np.uint16)
        word[support] = random.integers(1, q, weight)
        word[random.choice(range(k + window, k + checks), 2, replace=False)] = 1
        rows = np.hstack(
            [np.eye(k, dtype=np.uint16), random_labels(field, (k, checks), random.integers(999))]
        )
        rows[support.min()] = word
        basis = Basis(alphabet, rows, False)
        shape = units.shape_of(basis)
        words = int(random.integers(1, checks // 64 + 2))
        for joins in plan._JoinCosts(shape, k + window, words).splittings(weight):
            pieces = int(random.integers(1, 4))
            found = [
                units.joins_unit(
                    basis,
                    np.arange(k + checks),
                    str(random.random()),
                    window,
                    words,
                    (join,),
                    (piece, pieces),
                    weight + 3,
                    0,
                )
                for join, _ in joins
                for piece in range(pieces)
            ]
            found = [w for w in found if w is not None]
            assert found, (weight, window, joins)
            for w in found:
                assert 0 < np.count_nonzero(w) <= weight + 2
                assert (
                    len(
                        core.echelon(alphabet.kernel, np.vstack([rows, w]), np.arange(k + checks))[
                            1
                        ]
                    )
                    == k
                )


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_largest_flat_against_ranks(field):
    convert = symbols(field)
    labels = random_labels(field, (5, 10)) % 3
    labels[0, 0] = 1
    labels %= min(3, int(field.order()))
    matrix = convert.matrix(labels)
    for rank in range(1, matrix.rank()):
        sizes = [
            size
            for size in range(1, 11)
            for others in combinations(range(1, 10), size - 1)
            if matrix.matrix_from_columns([0, *others]).rank() <= rank
        ]
        flats = [
            core.largest_flat(convert.alphabet.kernel, labels, rank, piece, 3) for piece in range(3)
        ]
        assert max(map(len, flats)) >= max(sizes)
        assert all(matrix.matrix_from_columns(flat).rank() <= rank for flat in flats)


def test_kernels_refuse_what_would_overrun():
    kernel = symbols(GF(3)).alphabet.kernel
    with pytest.raises(ValueError, match="outside the field"):
        core.echelon(kernel, np.full((1, 2), 3), [0, 1])
    with pytest.raises(IndexError):
        core.echelon(kernel, np.ones((1, 2)), [2])
    with pytest.raises(ValueError, match="reducible"):
        core.Field(2, [1, 0])
