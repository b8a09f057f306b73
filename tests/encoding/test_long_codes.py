"""Encoding, membership, idempotents and generators without a dense matrix."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, random_code, variable_orders, with_own_roots

from sage_abelian import AbelianCode
from sage_abelian._sage import GF, MatrixSpace
from sage_abelian.bernal_simon import ambient
from sage_abelian.encoding import ideal_encoding


def messages(code, count, seed=0):
    shape = (count, code.dimension())
    return np.random.default_rng(seed).integers(0, int(code.base_ring().order()), shape)


@pytest.mark.parametrize("longest_division", [2**32, 0])
@given(code=codes(longest=120), seed=st.integers(0, 99), data=st.data())
def test_the_words_are_those_of_the_matrix(longest_division, code, seed, data):
    code = with_own_roots(code, seed) if seed % 2 else code
    order, labels = data.draw(variable_orders(code)), messages(code, 3, seed)
    rows = code.definition.symbols.matrix_labels(code.generator_matrix(order=order))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ideal_encoding, "_SMALL_MATRIX", -1)
        patch.setattr(ideal_encoding, "_LONGEST_DIVISION", longest_division)
        words = code.encoder(order=order).encode_many(labels)
    assert np.array_equal(words, code.definition.symbols.alphabet.product(labels, rows))


@given(codes(longest=120), st.integers(0, 99))
def test_transforms_agree_with_the_characters(code, seed):
    code = with_own_roots(code, seed) if seed % 2 else code
    idempotent, roots = code.idempotent(), code.roots_of_unity() if seed % 2 else None
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ambient, "_FEW_PRODUCTS", -1)
        assert code.idempotent() == idempotent
        again = AbelianCode.from_generators(code.base_ring(), code.orders(), idempotent, roots)
    assert again.defining_set() == code.defining_set()


@pytest.mark.parametrize(
    "make",
    [
        lambda: AbelianCode(2, 65535, range(1, 23)),
        lambda: random_code(2, (255, 255), 32000, 1),
        lambda: random_code(9, (80, 20, 16), 12000, 1),
        lambda: AbelianCode(2, 127 * 337, [1, 3, 5]),
    ],
)
def test_codes_past_the_limit_for_matrices(make):
    code = make()
    word, space = code.random_element(), code.ambient_space()
    assert word in code and word + space.gen(5) not in code
    assert code.encode(code.unencode(word)) == word
    # Sage's own arithmetic confirms one zero.
    labels = code.definition.symbols.word(word, code.length()).reshape(code.orders())
    if code.length() < 50000:
        embed, value = code.field_embedding(), 0
        points = [
            (a**e).powers(r)
            for a, e, r in zip(code.roots_of_unity(), code.defining_set()[-1], code.orders())
        ]
        for place, symbol in zip(
            np.argwhere(labels).tolist(), code.definition.symbols.elements(labels[labels > 0])
        ):
            term = embed(symbol)
            for powers, i in zip(points, place):
                term *= powers[i]
            value += term
        assert value == 0


def test_a_long_idempotent_generates_its_code():
    code = random_code(2, (127, 129), 8000, 1)
    idempotent = code.idempotent()
    assert AbelianCode.from_generators(2, (127, 129), idempotent) == code
    assert code.polynomial_to_codeword(idempotent) in code


def test_encode_many_matches_decode_many():
    code = AbelianCode(GF(4), (3, 5), [(0, 1), (1, 1)])
    encoder, labels = code.encoder(), messages(code, 70000).astype(np.uint8)
    words = encoder.encode_many(labels)
    assert words.dtype == np.uint8 and code.decoder("Algebraic").decode_many(words)[1].all()
    identity = MatrixSpace(GF(4), code.dimension())(1)
    assert encoder.encode_many(identity) == code.generator_matrix()
    with pytest.raises(ValueError, match=f"message of length {code.dimension()}"):
        encoder.encode_many(words)


def test_the_splitting_field_is_a_limit():
    code = AbelianCode(2, (47, 1023), [(0, e) for e in range(1023)] + [(1, e) for e in range(1023)])
    with pytest.raises(ValueError, match=r"splitting field has more than 2\^20"):
        code.random_element()
