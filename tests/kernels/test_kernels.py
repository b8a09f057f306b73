"""The kernels on matrices with no symmetry, where a missed word has no translate to stand in."""

from itertools import combinations, product

import numpy as np
import pytest
from support import other_modulus

from sage_abelian._kernels import core
from sage_abelian._sage import GF
from sage_abelian.distance.trusted.batches import Batch, joins_of
from sage_abelian.distance.trusted.proofs import Outline, Sweep
from sage_abelian.distance.trusted.units import Subject, Wanted, joins_unit
from sage_abelian.fields.symbols import symbols
from sage_abelian.linear.systematic import Basis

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
    both = convert.alphabet.product(left, right)
    entrywise = convert.alphabet.multiply(left, convert.alphabet.invert(np.maximum(right[:, 0], 1)))
    assert convert.elements(entrywise[0]) == [
        a / (b or 1) for a, b in zip(convert.elements(left[0]), convert.elements(right[:, 0]))
    ]
    assert convert.matrix(both) == convert.matrix(left) * convert.matrix(right)
    reduced, pivots = core.echelon(convert.alphabet.kernel, both, np.arange(70))
    theirs = convert.matrix(both).echelon_form()
    assert tuple(pivots) == theirs.pivots()
    assert convert.matrix(reduced) == theirs[: len(pivots)]


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("checks", [20, 63, 64, 65, 127, 128, 129, 255, 256, 257, 511, 512, 513])
def test_joins_meet_a_planted_word_wherever_it_lies(each_path, field, checks):
    """The planted word has `weight` nonzeros on the places, and two elsewhere."""
    alphabet, q = symbols(field).alphabet, int(field.order())
    random = np.random.default_rng([q, checks])
    k = 20 if q == 2 else 10 if q < 10 else 6
    for _ in range(8 if checks > 20 else 30):
        weight = int(random.integers(1, 8 if q == 2 else 6 if q < 6 else 4 if q < 30 else 3))
        size = k + int(random.integers(0, 9))
        support = random.choice(size, weight, replace=False)
        support[0] = support[0] if support.min() < k else random.integers(k)
        word = np.zeros(k + checks, np.uint16)
        word[support] = random.integers(1, q, weight)
        word[random.choice(range(size, k + checks), 2, replace=False)] = 1
        rows = np.hstack(
            [np.eye(k, dtype=np.uint16), random_labels(field, (k, checks), random.integers(999))]
        )
        rows[support.min()] = word
        order = np.concatenate([random.permutation(size), np.arange(size, k + checks)])
        # The outline is as tight as the word allows, or a little looser.
        places = np.flatnonzero(word[order[:size]])
        lows = np.maximum(places - random.integers(3), np.arange(weight))
        outline = Outline(size, tuple(lows.tolist()), (int(lows[0]), int(places[0])))
        cuts = [size, *sorted(random.integers(0, size + 1, weight - 1).tolist(), reverse=True)]
        subject, words = (
            Subject(alphabet, Basis(alphabet, rows, False), None),
            random.integers(checks // 64 + 1),
        )
        pieces, found = int(random.integers(1, 4)), []
        for join, piece in product(joins_of(outline, cuts), range(pieces)):
            batch = Batch(0, int(words) + 1, (join,), pieces, 0, 0)
            sweep, wanted = Sweep(outline, order), Wanted(weight + 3)
            outcome = joins_unit(subject, sweep, weight + 2, batch, piece, wanted)
            assert outcome.finished
            found += [outcome.word] * (outcome.word is not None)
        assert found, (outline, cuts)
        for w in found:
            assert 0 < np.count_nonzero(w) <= weight + 2
            assert len(core.echelon(alphabet.kernel, np.vstack([rows, w]), order)[1]) == k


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
            core.largest_flat(convert.alphabet.kernel, labels, rank, 1, piece, 3)
            for piece in range(3)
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


@pytest.mark.parametrize("density", [0, 0.002, 0.03, 0.5])
@pytest.mark.parametrize("rows, columns", [(0, 5), (7, 0), (1, 1), (40, 77)])
def test_binary_products_of_long_rows(rows, columns, density):
    chooser = np.random.default_rng(rows)
    left = (chooser.random((rows, 300)) < density).astype(np.uint16)
    right = chooser.integers(0, 2, (columns, 300), np.uint16).T
    product = symbols(GF(2)).alphabet.product(left, right)
    assert np.array_equal(product, left @ right % 2)
