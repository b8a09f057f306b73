"""Every code's encoders, on arrays and on long codes."""

import random

import brute
import numpy as np
import pytest
from sage.misc.persist import dumps, loads
from support import plain, python, random_code

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode, MatrixSpace
from sage_abelian.encoding.parent_encoding import PuncturedEncoding, ShortenedEncoding
from sage_abelian.fields.symbols import symbols

PARENT = AbelianCode(4, (3, 5), [(1, 1), (0, 1)])
CODES = [
    PARENT,
    PARENT.extended_code(),
    PARENT.punctured([0, 4]),
    PARENT.shortened([1, 14]),
    PARENT.shortened([1]).dual_code().extended_code(),
    PARENT.direct_sum(PARENT),
    PARENT.u_u_plus_v_code(PARENT.dual_code()),
    InvariantCode(PARENT),
    InvariantCode(LinearCode(MatrixSpace(GF(5), 2, 4)([2, 3, 1, 0, 1, 1, 4, 4]))),
    QuasiAbelianCode(3, 6, [["x + 1", "x^2 + 2"]], -1),
    AbelianCode(65537, 4, [1]).extended_code(),
]


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize("code", CODES, ids=str)
def test_batches_agree_with_the_generator_matrix(code):
    convert, field = symbols(code.base_ring()), code.base_ring()
    labels = np.random.default_rng(0).integers(0, field.order(), (5, code.dimension()))
    messages = convert.matrix(labels)
    for name in code.encoders_available():
        encoder = code.encoder(name)
        words = messages * encoder.generator_matrix()
        assert encoder.encode_many(messages) == words
        assert (encoder.encode_many(np.matrix(labels)) == convert.matrix_labels(words)).all()
        assert loads(dumps(encoder)).encode_many(messages) == words
        assert [encoder.unencode(word) for word in words] == messages.rows()


@pytest.mark.parametrize(
    ("q", "orders"), [(2, (21,)), (2, (3, 3, 3)), (3, (4, 5)), (4, (3, 5)), (9, (2, 2, 2, 2))]
)
def test_cut_codes_keep_their_messages_through_the_parent(q, orders):
    chooser, n = random.Random(q), int(np.prod(orders))
    for seed in range(12):
        parent = random_code(q, orders, chooser.randint(4, n), seed)
        removed = sorted(chooser.sample(range(n), chooser.randint(0, n - 2)))
        for kind, method in (PuncturedEncoding, "punctured"), (ShortenedEncoding, "shortened"):
            encoding = kind(parent._ideal, np.array(removed, int))
            rows = parent.generator_matrix()
            if method == "shortened":
                rows = rows.matrix_from_columns(removed).left_kernel().basis_matrix() * rows
            rows = rows.delete_columns(removed).echelon_form()
            expected = [brute.labels(row).tolist() for row in rows if row]
            assert encoding.encode(np.eye(len(expected), dtype=np.uint16)).tolist() == expected


def test_a_broadcast_standards_code():
    code = AbelianCode(2, 65535, range(1, 25)).shortened(range(32400, 65535))
    labels = np.random.default_rng(0).integers(0, 2, (1, 32208))
    message = code.definition.symbols.vector(labels[0])
    word = code.encode(message)
    assert word[:32208] == message and word in code
    assert code.encoder().encode_many(labels)[0].tolist() == list(word)
    for position in range(0, 32400, 2700):
        word[position] += 1
    assert word not in code and code.decode_to_message(word) == message


@pytest.mark.parametrize("cut", ["extended_code", "punctured", "shortened"])
@pytest.mark.slow
def test_children_of_a_code_past_the_matrix_limit(cut):
    parent = AbelianCode(2, (255, 255), [(i, j) for i in range(255) for j in range(1, 12)])
    assert min(parent.dimension(), 65025 - parent.dimension()) * 65025 > 2**28
    code = parent.extended_code() if cut == "extended_code" else getattr(parent, cut)([0, 65024])
    messages = np.random.default_rng(0).integers(0, 2, (1, code.dimension()))
    word = code.definition.symbols.vector(code.encoder().encode_many(messages)[0])
    assert list(code.unencode(word)) == messages[0].tolist()
    ends = [(0, 0), (0, 1), (1, 0), (1, 1)][: 1 if cut == "shortened" else 4]
    padded = [word[:-1]] if cut == "extended_code" else [[a, *word, b] for a, b in ends]
    assert any(parent.ambient_space()(list(each)) in parent for each in padded)


def test_encoding_stops_on_an_interrupt():
    source = """
        import numpy
        from sage_abelian import AbelianCode
        from sage_abelian._work.run import Run
        parent = AbelianCode(2, 255, [1])
        def interrupt(run):
            raise KeyboardInterrupt
        Run.tick = interrupt
        made = [parent.extended_code(), parent.punctured([0]), parent.direct_sum(parent)]
        for code in parent, *made:
            try:
                code.encoder().encode_many(numpy.zeros((10000, code.dimension()), "u1"))
            except KeyboardInterrupt:
                print("stopped", end=" ")
    """
    assert python(source).split() == ["stopped"] * 4


@pytest.mark.parametrize("hold", [list, tuple, np.array])
@pytest.mark.parametrize("cut", [lambda c: c, lambda c: c.extended_code(), InvariantCode])
def test_the_default_decoder_takes_lists_and_arrays(hold, cut):
    code = cut(AbelianCode(2, 7, [1]))
    word = code.encode(code.encoder().message_space()([1, 0, 1, 1]))
    received = hold([1 - int(word[0]), *map(int, word[1:])])
    assert code.decode_to_code(received) == word
    assert list(code.decode_to_message(received)) == [1, 0, 1, 1]


@pytest.mark.parametrize("name", ["Algebraic", "Nearest", "Permutation"])
@pytest.mark.filterwarnings("ignore:the matrix subclass")
def test_subclasses_of_arrays(name):
    code, errors = AbelianCode(2, 7, [1]), np.eye(7, dtype=int)
    for hold in np.matrix, np.ma.masked_array:
        words, decoded = code.decoder(name).decode_many(hold(errors))
        assert decoded.all() and not words.any()
    masked = np.ma.masked_equal(errors, 1)
    for call in (
        lambda: code.decoder(name).decode_many(masked),
        lambda: code.decode_to_code(masked[0], name),
        lambda: code.encoder().encode_many(masked[:, :4]),
        lambda: code.decoder("Nearest").decode_many(errors, masked),
        lambda: AbelianCode(2, 7, masked[0]),
    ):
        with pytest.raises(ValueError, match="masked entries"):
            call()


def test_a_cut_codes_parity_check_matrix_is_sages():
    for code in PARENT.punctured([0, 4]), PARENT.shortened([1, 14]):
        assert code.parity_check_matrix() == plain(code).parity_check_matrix()
