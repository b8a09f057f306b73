"""The algebraic and the nearest-codeword decoders, and the default route to them."""

import random
import warnings
from itertools import product
from math import lcm

import brute
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sage.coding.channel import ErrorErasureChannel
from sage.misc.persist import loads
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from support import (
    codes,
    invariant_codes,
    other_modulus,
    plain,
    python,
    random_code,
    with_own_roots,
)

from sage_abelian import AbelianCode, QuasiAbelianCode
from sage_abelian._sage import GF, DecodingError, MatrixSpace
from sage_abelian.codes.coders import default_decoder_is_quick
from sage_abelian.decoding import algebraic, nearest
from sage_abelian.fields.splitting import splitting

seeds = st.integers(0, 2**32)


def sent(code, count, seed):
    """Random codewords, as labels."""
    alphabet, rows = (
        code.definition.symbols.alphabet,
        code.definition.symbols.matrix_labels(code.generator_matrix()),
    )
    messages = np.random.default_rng(seed).integers(0, min(alphabet.q, 2**60), (count, len(rows)))
    return alphabet.product(messages.astype(alphabet.dtype), rows)


def spoiled(words, q, mixes, seed):
    """Each row gets so many errors and erasures; an erased symbol is anything."""
    chooser, received, erased = random.Random(seed), words.copy(), np.zeros(words.shape, bool)
    for word, marks, (errors, erasures) in zip(received, erased, mixes, strict=True):
        places = chooser.sample(range(len(word)), errors + erasures)
        if chooser.random() < 0.3:  # a burst, which fills whole lines
            places = [(places[0] + i) % len(word) for i in range(len(places))] if places else []
        for i, x in enumerate(places):
            word[x] = (int(word[x]) + chooser.randrange(i < errors, q)) % q
            marks[x] = i >= errors
    return received, erased


def orders_of(code):
    return code.orders() if isinstance(code, AbelianCode) else code.definition.parent.orders()


def assert_full_radius(code, seed, repeats=3):
    decoder, q = code.decoder("Algebraic"), int(code.base_ring().order())
    distance = min(int(decoder.designed_distance()), int(code.length()) + 1)
    mixes = [(t, s) for s in range(distance) for t in {(distance - 1 - s) // 2, 0}] * repeats
    if splitting(code.base_ring(), lcm(*map(int, orders_of(code)))) is None:  # slow, in Python
        mixes = random.Random(seed).sample(mixes, min(len(mixes), 4))
    words = sent(code, len(mixes), seed)
    decoded, done = decoder.decode_many(*spoiled(words, q, mixes, seed))
    assert done.all() and np.array_equal(decoded, words)


@given(codes(longest=90, variables=(1, 4)), seeds)
def test_every_mix_up_to_the_radius(code, seed):
    code = with_own_roots(code, seed) if seed % 2 else code
    assert code.decoder("Algebraic").designed_distance() >= code.apparent_distance()
    assert_full_radius(code, seed, 1)


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize(
    ("q", "orders", "k"),
    [
        (2, (5, 5), 5),
        (2, (3, 3, 3), 7),
        (3, (4, 4), 4),
        (4, (3, 3), 3),
        (5, (4, 2, 2), 3),
        (9, (8,), 3),
    ],
)
def test_both_arithmetics(monkeypatch, wide, q, orders, k):
    if wide:
        monkeypatch.setattr(algebraic, "splitting", lambda *_: None)
    for seed in range(3):
        code = random_code(other_modulus(q), orders, k, seed)
        assert_full_radius(code, seed, 2)
        assert_exact_answers(code, sent(AbelianCode(code.base_ring(), orders, []), 30, seed), seed)


@pytest.mark.parametrize(
    ("q", "length", "zeros"),
    [
        (2, 63, range(1, 9)),
        (2, 255, range(21)),
        (4, 3, [1, 2]),
        (4, 85, range(3, 11)),
        (8, 63, range(5, 12)),
        (16, 17, range(6, 12)),
        (32, 31, range(2, 30)),
        (128, 127, range(40)),
        (256, 51, range(7, 40)),
        (256, 255, range(9, 179)),
        (512, 511, range(1, 12)),
    ],
)
def test_lines_of_characteristic_two_on_each_path(each_path, q, length, zeros):
    """Fields of up to 256 elements use byte shuffles on some paths, and tables on the others."""
    assert_full_radius(AbelianCode(other_modulus(q), length, zeros), length, 1)


@pytest.mark.parametrize(("q", "length", "nonzeros"), [(4, 15, [1, 3]), (16, 15, [2, 7])])
def test_lines_beyond_the_radius_on_each_path(each_path, q, length, nonzeros):
    code = AbelianCode.from_nonzeros(q, length, nonzeros)
    mixes = [(i % 11, 0) for i in range(220)]
    received, _ = spoiled(sent(code, len(mixes), 0), q, mixes, 0)
    assert_exact_answers(code, received, 0)


def assert_exact_answers(code, received, seed, erased=None):
    """A word is decoded exactly if a codeword lies within the radius, and then to that one."""
    decoder, words = code.decoder("Algebraic"), brute.words(code)
    if erased is None:
        erased = np.random.default_rng(seed).random(received.shape) < 0.1
    twice = np.array([np.where(erased, 1, 2 * (received != word)).sum(axis=1) for word in words])
    within = twice.min(axis=0) < decoder.designed_distance()
    decoded, done = decoder.decode_many(received, erased)
    assert np.array_equal(done, within)
    assert np.array_equal(decoded, np.where(within[:, None], words[twice.argmin(axis=0)], received))


@pytest.mark.parametrize(
    "code",
    [
        AbelianCode(2, 9, [1]),
        AbelianCode(2, (3, 3), [(0, 0), (0, 1), (1, 0)]),
        AbelianCode(3, (2, 4), [(0, 1), (1, 0), (1, 2), (0, 0)]),
        AbelianCode(4, 5, [0, 1]),
        AbelianCode(5, (2, 2), [(0, 0), (0, 1), (1, 0)]),
        AbelianCode(3, 8, [1, 2, 5]),
        AbelianCode(2, 7, [1]).extended_code(),
        AbelianCode(4, 5, [1]).extended_code(),
        AbelianCode(3, 8, [0, 1, 2]).shortened([1]).punctured([4]),
        AbelianCode.from_nonzeros(2, 5, []),
        AbelianCode(3, 1, []),
    ],
    ids=str,
)
def test_every_word_of_a_small_space(code):
    q, n = int(code.base_ring().order()), int(code.length())
    received = np.array(list(product(range(q + 1), repeat=n)), np.uint16)
    assert_exact_answers(code, received % q, 0, received == q)


@pytest.mark.parametrize("zeros", [[1, 3], [1, 3, 5], [0, 1, 3], [3, 7], [3, 5], [1, 7], [1, 5]])
@pytest.mark.slow
def test_every_binary_word_without_erasures(zeros):
    """A run of zeros that starts at 1 takes a shorter way."""
    received = np.array(list(product(range(2), repeat=15)), np.uint16)
    assert_exact_answers(AbelianCode(2, 15, zeros), received, 0, np.zeros(received.shape, bool))


@given(codes(longest=40, most_words=300), seeds)
@pytest.mark.slow
def test_beyond_the_radius(code, seed):
    distance, n = int(code.decoder("Algebraic").designed_distance()), int(code.length())
    mixes = [(min(n, distance // 2 + i % 3), 0) for i in range(20)]
    received, _ = spoiled(sent(code, 20, seed), int(code.base_ring().order()), mixes, seed)
    assert_exact_answers(code, received, seed)


@given(codes(longest=50), seeds)
@pytest.mark.slow
def test_derived_codes_decode_through_their_parent(code, seed):
    assume(code.length() > 4)
    positions = random.Random(seed).sample(range(code.length()), 2)
    for derived in code.shortened(positions), code.punctured(positions), code.extended_code():
        if derived.decoder("Algebraic").designed_distance():
            assert_full_radius(derived, seed, 1)


BCH = AbelianCode(2, 15, [1, 3])
PRODUCT = [a + b for a in BCH.nonzeros() for b in BCH.nonzeros()]


@pytest.mark.parametrize(
    ("code", "dimension", "errors", "erasures"),
    [
        (AbelianCode(2, 127, range(1, 21)), 64, 10, 0),
        (AbelianCode(2, 255, range(1, 13)).shortened(range(215, 255)), 167, 6, 0),
        (AbelianCode(256, 255, range(1, 33)), 223, 16, 0),
        (AbelianCode(256, 255, range(1, 33)), 223, 10, 12),
        (AbelianCode.from_nonzeros(2, (15, 15), PRODUCT), 49, 12, 0),
        (AbelianCode(2, 255, [7 * i for i in range(1, 31)]), 139, 15, 0),
        (AbelianCode(1024, 1023, range(5, 25)), 1003, 9, 2),
        (AbelianCode(2, 47, [1]), 24, 2, 0),
        (AbelianCode(65537, 16, range(6)), 10, 2, 2),
    ],
    ids=str,
)
@pytest.mark.slow
def test_named_codes(code, dimension, errors, erasures):
    decoder, words = code.decoder("Algebraic"), sent(code, 20, 0)
    assert code.dimension() == dimension and decoder.decoding_radius(erasures) == errors
    received, erased = spoiled(words, int(code.base_ring().order()), [(errors, erasures)] * 20, 0)
    assert np.array_equal(decoder.decode_many(received, erased)[0], words)
    word = code.random_element()
    pair = ErrorErasureChannel(code.ambient_space(), errors, erasures)(word)
    assert code.decode_to_code(pair) == word == code.encode(decoder.decode_to_message(pair))


def test_a_code_of_high_rate_on_255_by_255_corrects_20_errors():
    hyperbola = [(a, b) for a in range(1, 41) for b in range(1, 41) if a * b < 41]
    code = AbelianCode(2, (255, 255), hyperbola)
    decoder = code.decoder("Algebraic")
    assert decoder.decoding_radius() >= 20 and code.dimension() > 64000
    word = code.encoder().encode_many(
        np.random.default_rng(0).integers(0, 2, (2, code.dimension()))
    )
    assert np.array_equal(decoder.decode_many(spoiled(word, 2, [(20, 0)] * 2, 1)[0])[0], word)


def assert_nearest(code, seed, count=12):
    q, random_ = int(code.base_ring().order()), np.random.default_rng(seed)
    received = random_.integers(0, q, (count, code.length())).astype(np.uint16)
    erased = random_.random(received.shape) < random_.choice([0, 0, 0.1, 0.7], (count, 1))
    words, (decoded, done) = (
        brute.words(code),
        code.decoder("Nearest").decode_many(received, erased),
    )
    for word, marks, found in zip(received, erased, decoded):
        assert (words == found).all(axis=1).any() and done.all()
        assert ((found != word) & ~marks).sum() == ((words != word) & ~marks).sum(axis=1).min()


@given(invariant_codes(), seeds)
def test_nearest_against_brute_force(each_path, code, seed):
    assert_nearest(code, seed)


def test_nearest_in_small_steps_and_through_every_set(monkeypatch):
    monkeypatch.setattr(nearest, "_PATTERNS_AT_ONCE", 50)
    monkeypatch.setattr(nearest, "_SET_SECONDS", 1e9)
    for q, orders, k in (2, (31,), 15), (3, (4, 4), 8), (2, (3, 35), 12):
        assert_nearest(random_code(q, orders, k, 1), 1, 6)
    monkeypatch.undo()
    monkeypatch.setattr(nearest, "_FORMS_BYTES", 0)
    for code in random_code(7, (8,), 3, 1), QuasiAbelianCode(2, 4, [["x + 1", 1]]):
        assert_nearest(code, 2)


def test_nearest_over_large_fields():
    for q, n in (65537, 8), (65536, 5), (257, 8):
        code = AbelianCode(q, n, range(3))
        word = code.ambient_space()(
            [code.base_ring().multiplicative_generator() ** (i**3) for i in range(n)]
        )
        found = code.decode_to_code(word)
        assert found in code and (found - word).hamming_weight() <= 3


@pytest.mark.parametrize(
    ("code", "errors"),
    [(AbelianCode(2, 47, [1]), 5), (AbelianCode(2, (5, 13), [(0, 1), (1, 1)]), 3)],
    ids=str,
)
def test_the_default_route_needs_no_table(code, errors):
    words = sent(code, 20, 0)
    for word, received in zip(words, spoiled(words, 2, [(errors, 0)] * 20, 0)[0]):
        word, received = map(code.definition.symbols.vector, (word, received))
        assert (
            code.decode_to_code(received) == word == code.encode(code.decode_to_message(received))
        )


@pytest.mark.parametrize("q", [2, 3])
def test_a_quick_table_keeps_its_results(q):
    code = AbelianCode(q, 15 if q == 2 else 8, [0, 1])
    theirs = plain(code)
    for received in map(
        code.definition.symbols.vector, sent(AbelianCode(q, code.length(), []), 30, 0)
    ):
        assert code.decode_to_code(received) == theirs.decode_to_code(received)
    assert "Nearest" not in {key[1] for key in code._coders}
    copies = AbelianCode(2, (15, 7), [(i, 1) for i in range(0, 15, 3)])
    assert not default_decoder_is_quick(copies)


def test_sages_decoder_warns_of_a_huge_table():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match="Nearest"):
            AbelianCode(2, 127, range(1, 21)).decoder()
        assert "Syndrome" in repr(AbelianCode(2, 23, [1]).decoder())


@pytest.mark.slow
def test_hopeless_searches_are_refused_and_long_ones_stop():
    source = """
        from sage_abelian import AbelianCode
        from cysignals.alarm import alarm
        code = AbelianCode(2, 431, [1, 3, 5, 9, 11])
        word = code.ambient_space()([i * i % 431 % 2 for i in range(431)])
        decoder = code.decoder("Nearest")
        for seconds in 0.3, 100:
            try:
                alarm(seconds)
                decoder.decode_to_code(word)
            except (KeyboardInterrupt, RuntimeError) as error:
                print(type(error).__name__, "years" in str(error))
    """
    assert python(source).split() == ["AlarmInterrupt", "False", "Hopeless", "True"]


@pytest.mark.parametrize("name", ["Algebraic", "Nearest"])
def test_sages_contracts(name):
    for code in BCH, BCH.shortened([0]), BCH.punctured([0]), BCH.extended_code():
        decoder = code.decoder(name)
        SageTestSuite(decoder).run(raise_on_failure=True, catch=False)
        assert loads(decoder.dumps()) == decoder != code.decoder("NearestNeighbor")
        assert (
            hash(loads(decoder.dumps())) == hash(decoder)
            and "error-erasure" in decoder.decoder_type()
        )
        assert decoder.connected_encoder() is code.encoder()
        rows = code.generator_matrix()
        noise = MatrixSpace(GF(2), *rows.dimensions())({(0, 1): 1})
        assert decoder.decode_many(rows + noise, noise)[0] == rows
    punctured = BCH.punctured([0])
    assert punctured.decode_to_code(punctured.ambient_space().gen(3), "OriginalCode") == 0
    assert "Algebraic" not in QuasiAbelianCode(2, 4, "x + 1").extended_code().decoders_available()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda d: d.decode_to_code([0] * 14), "length 15"),
        (lambda d: d.decode_to_code(([0] * 15, [3, 4])), "one entry for each symbol"),
        (lambda d: d.decode_to_code(([0] * 15, range(15))), "vector, a matrix or an array"),
        (lambda d: d.decode_to_code(([0] * 15, list(range(15)))), "1 at each erased"),
        (lambda d: d.decode_many(np.zeros((2, 15), int), np.zeros((1, 15))), "shape"),
        (lambda d: d.decode_many(np.full((2, 15), 2)), "labels"),
        (lambda d: d.decoding_radius(5), "too many"),
        (lambda d: d.decode_to_code(([0] * 15, [1] * 5 + [0] * 10)), r"2t \+ s < 5"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises((ValueError, TypeError, DecodingError), match=cause):
        call(BCH.decoder("Algebraic"))


@pytest.mark.parametrize("name", ["Algebraic", "Nearest"])
@pytest.mark.parametrize(
    ("q", "orders"), [(2, 7), (2, 1), (4, 5), (2, (3, 3)), (3, 4), (5, (2, 2))]
)
def test_the_whole_space_and_the_zero_code(each_path, name, q, orders):
    whole, zero = AbelianCode(q, orders, []), AbelianCode.from_nonzeros(q, orders, [])
    words = np.eye(whole.length(), dtype=np.uint16)
    decoded, succeeded = whole.decoder(name).decode_many(words)
    assert succeeded.all() and (decoded == words).all()
    assert whole.decoder(name).decode_many(words[:0])[0].shape == (0, whole.length())
    if name == "Nearest" or whole.length() > 1:
        decoded, succeeded = zero.decoder(name).decode_many(words, words > 0)
        assert succeeded.all() and not decoded.any()
    for code in whole, zero:
        decoded, succeeded = code.decoder(name).decode_many(words, np.ones_like(words, bool))
        assert succeeded.tolist() == [name == "Nearest"] * len(words)
