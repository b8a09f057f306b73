"""The permutation decoder of an abelian code corrects every error up to its radius."""

from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.coding.channel import StaticErrorRateChannel
from sage.coding.decoder import DecodingError
from sage.modules.free_module_element import vector
from support import cases, code_of, codes, other_modulus, random_code, variable_orders

from sage_abelian import AbelianCode
from sage_abelian._sage import GF, MatrixSpace
from sage_abelian.distance.questions import distance_of
from sage_abelian.fields.symbols import symbols

C65 = AbelianCode(2, (5, 13), [(0, 0), (0, 1), (1, 1)])


def noisy(code, weights, seed):
    """Random codewords, and the same with errors of these weights, as Sage matrices."""
    convert, random = symbols(code.base_field()), np.random.default_rng(seed)
    top = min(int(code.base_field().order()), 2**60)
    sent = (
        convert.matrix(random.integers(0, top, (len(weights), int(code.dimension()))))
        * code.generator_matrix()
    )
    errors = np.zeros(sent.dimensions(), int)
    for row, weight in zip(errors, weights):
        row[random.choice(len(row), weight, replace=False)] = random.integers(1, top, weight)
    return sent, sent + convert.matrix(errors)


@cases("paper")
@pytest.mark.slow
def test_every_pattern_up_to_the_radius(each_path, case):
    code = code_of(case)
    decoder = code.decoder("Permutation", order=case["order"])
    radius, n = int(decoder.decoding_radius()), int(code.length())
    assert case.get("errors", 0) <= radius <= (case["d"] - 1) // 2
    assert 2 * radius + 3 > case["d"] or not code.is_permutation_decodable(
        radius + 1, order=case["order"]
    )
    sent = np.array([int(c) for c in sum(code.gens()[::3])], np.uint8)
    words = np.tile(sent, (sum(comb(n, w) for w in range(radius + 1)), 1))
    patterns = (p for w in range(radius + 1) for p in combinations(range(n), w))
    for word, positions in zip(words, patterns):
        word[list(positions)] ^= 1
    decoded, mask = decoder.decode_many(words)
    assert mask.all() and (decoded == sent).all() and decoded.dtype == np.uint8
    assert radius == 0 or (words != sent).any()


@given(codes(longest=40, variables=(1, 3), most_words=10**12), st.data())
def test_random_patterns_on_every_field(each_path, code, data):
    order = data.draw(variable_orders(code))
    t = int(code.minimum_distance() - 1) // 2
    errors = next(
        s for s in range(min(t, 3), -1, -1) if code.is_permutation_decodable(s, order=order)
    )
    decoder = code.decoder("Permutation", errors, order=order)
    assume(code.dimension())
    weights = [w for w in range(min(errors + 4, code.length() + 1)) for _ in range(4)]
    sent, received = noisy(code, weights, data.draw(st.integers(0, 99)))
    decoded, mask = decoder.decode_many(received)
    for weight, word, ours, original, done in zip(weights, received, decoded, sent, mask):
        if weight <= errors:
            assert done and ours == original == decoder.decode_to_code(word)
            assert decoder.connected_encoder().encode(decoder.decode_to_message(word)) == original
        elif done:
            assert ours in code and (ours - word).hamming_weight() <= errors
        else:
            assert ours == word
            with pytest.raises(DecodingError):
                decoder.decode_to_code(word)


@pytest.mark.parametrize(
    ("code", "errors"),
    [
        (random_code(2, (3, 51), 64, 1), 3),
        (random_code(3, (2, 80), 50, 1), 3),
        (AbelianCode(GF(65536), 15, range(8)), 2),
        (AbelianCode(other_modulus(3**10), 11, range(6)), 2),
        (AbelianCode(GF(2**31 - 1), 14, range(8)), 2),
        (AbelianCode(GF(2**20), 15, range(8)), 2),
    ],
    ids=str,
)
def test_long_syndromes_and_large_fields(code, errors):
    sent, received = noisy(code, [errors] * 20, 0)
    decoded, mask = code.decoder("Permutation", errors).decode_many(received)
    assert mask.all() and decoded == sent


def test_it_is_a_sage_decoder():
    decoder = C65.decoder("Permutation")
    assert "Permutation" in C65.decoders_available() and "hard-decision" in decoder.decoder_type()
    assert decoder.decoding_radius() == 3 and decoder.input_space() == C65.ambient_space()
    channel = StaticErrorRateChannel(C65.ambient_space(), 3)
    for _ in range(20):
        message = decoder.message_space().random_element()
        received = channel(C65.encode(message))
        assert C65.decode_to_message(received, "Permutation", errors=3) == message
        assert C65.decode_to_code(received, "Permutation") == C65.encode(message)


def test_partial_decoding_and_a_known_distance():
    code = AbelianCode(2, (5, 13), [(0, 0), (1, 1), (1, 2)])  # d = 10
    assert code.decoder("Permutation").decoding_radius() == 3
    assert code.decoder("Permutation", errors=1).decoding_radius() == 1
    with pytest.raises(ValueError, match="cannot move"):
        code.decoder("Permutation", errors=4)
    with pytest.raises(ValueError, match="cannot correct 5"):
        code.decoder("Permutation", errors=5)
    fresh = AbelianCode(2, (5, 13), code.defining_set())
    assert fresh.decoder("Permutation", minimum_distance=5).decoding_radius() == 2
    assert "engine" not in vars(distance_of(fresh.definition))
    with pytest.raises(ValueError, match="a codeword has weight"):
        fresh.decoder("Permutation", minimum_distance=30)


def test_a_radius_that_cannot_be_settled_is_said_to_be_so():
    with pytest.warns(UserWarning, match="more may be possible"):
        decoder = AbelianCode.from_nonzeros(2, 255, [1, 3, 5]).decoder("Permutation")
    sent, received = noisy(decoder.code(), [int(decoder.decoding_radius())] * 50, 0)
    assert decoder.decoding_radius() >= 10 and decoder.decode_many(received)[0] == sent


def test_containers():
    code = AbelianCode(9, 20, range(1, 8))
    decoder, convert = code.decoder("Permutation", 2), symbols(GF(9))
    sent, received = noisy(code, [2] * 6, 0)
    labels = convert.matrix_labels(received)
    for words in (
        labels.astype(np.int8),
        np.asfortranarray(labels.astype(int)),
        labels.astype(object),
    ):
        decoded, _ = decoder.decode_many(words)
        assert decoded.dtype == words.dtype and (decoded == convert.matrix_labels(sent)).all()
        assert (words == labels).all()
    elements = np.fromiter(received.list(), object).reshape(labels.shape)
    assert list(decoder.decode_many(elements)[0].flat) == sent.list()
    assert decoder.decode_many(labels[:0])[0].shape == (0, 20)
    assert (
        decoder.decode_to_code(received[0].list()) == decoder.decode_to_code(labels[0]) == sent[0]
    )
    many = np.tile(labels, (20000, 1))
    assert (decoder.decode_many(many)[0] == np.tile(convert.matrix_labels(sent), (20000, 1))).all()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (np.zeros((2, 64), int), "length 65"),
        (np.zeros(65, int), "each row"),
        (np.full((1, 65), 2), "labels 0..1"),
        (np.full((1, 65), -1), "labels 0..1"),
        (np.zeros((1, 65)), "integers"),
        (MatrixSpace(GF(3), 1, 65)(0), "must be over"),
        (MatrixSpace(GF(4), 1, 65)(0), "must be over"),
        ([[0] * 65], "NumPy array or a Sage matrix"),
    ],
)
def test_bad_batches(words, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        C65.decoder("Permutation").decode_many(words)


@pytest.mark.parametrize(
    ("word", "cause"),
    [(vector(GF(2), 64), "length 65"), (vector(GF(3), 65), "over"), (5, "vector")],
)
def test_bad_words(word, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        C65.decoder("Permutation").decode_to_code(word)


def test_trivial_codes():
    full, zero = AbelianCode(3, 4, []), AbelianCode.from_nonzeros(3, 5, [])
    word = vector(GF(3), [1, 2, 0, 1])
    assert full.decoder("Permutation").decode_to_code(word) == word
    assert zero.decoder("Permutation").decode_to_code([0, 1, 0, 2, 0]) == 0
