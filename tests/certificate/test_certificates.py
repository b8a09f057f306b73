"""The checker must accept what is true, refuse all that is false, and never crash."""

import random
import subprocess

import brute
import numpy as np
import pytest
from hypothesis import given
from support import invariant_codes, other_modulus, random_linear

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode
from sage_abelian.certificate.certificates import certificate_text, text_with_parts
from sage_abelian.certificate.parts import Parts, best_parts, choices
from sage_abelian.fields.symbols import symbols
from sage_abelian.groups.small import Metacyclic
from sage_abelian.linear.monomials import Monomial, Symmetry
from sage_abelian.search.randomised.frames import Frame, Kind
from sage_abelian.search.randomised.induced import sampled_actions, twisted_groups


def claiming(code, word):
    """A certificate that is sound in all but, perhaps, that its word is a lightest one."""
    return certificate_text(code.definition.basis, code.definition.symmetry, word)


def proof_of(code, distance):
    q = code.base_ring().order()
    return 0, f"proved: a [{code.length()}, {code.dimension()}, {distance}] code over GF({q})\n"


@given(code=invariant_codes())
def test_the_true_distance_passes_and_each_greater_weight_fails(checker, code):
    if not code.dimension():
        with pytest.raises(ValueError, match="zero code"):
            code.certificate()
        return
    assert checker(code.certificate()) == proof_of(code, brute.distance(code))
    words = brute.words(code)
    weights, firsts = np.unique(np.count_nonzero(words, axis=1), return_index=True)
    for weight, first in list(zip(weights, firsts))[2:4]:
        failure = f"not proved: the code has a word of weight under {weight}\n"
        assert checker(claiming(code, words[first])) == (1, failure)


@pytest.mark.parametrize(
    "make",
    [
        lambda: AbelianCode(2, 47, [1]).extended_code(),
        lambda: AbelianCode(2, (3, 3, 1, 3, 3), [(1, 0, 0, 0, 0), (0, 1, 0, 1, 1)]),
        lambda: AbelianCode(other_modulus(27), 13, [1, 2, 3, 4]),
        lambda: AbelianCode(257, 8, [1, 2, 3, 4, 5]),
        lambda: AbelianCode(65521, 5, [1, 2, 3]),
        lambda: AbelianCode(2**16, 5, [1, 2, 3]),
        lambda: AbelianCode(2, 7, []),
        lambda: QuasiAbelianCode(3, 10, "x^4 + x^3 - x + 1", twists=-1).dual_code(),
        lambda: AbelianCode(2, 1023, [1]).dual_code(),
    ],
)
def test_other_fields_and_shapes(checker, make):
    assert checker(make().certificate()) == proof_of(make(), make().minimum_distance())


@pytest.mark.parametrize(
    ("q", "size", "blocks"), [(2, 31, 3), (2, 1, 60), (2, 26, 3), (3, 19, 3), (4, 13, 4), (9, 7, 4)]
)
def test_one_planted_orbit_is_always_met(checker, q, size, blocks):
    """These are long enough for a listing to have a head, a table and shares."""
    generator, field = np.random.default_rng(size), GF(q)
    for _ in range(12):
        n = size * blocks
        rows = generator.integers(q, size=(25 if size == 1 else 1, n))
        weight = {31: 17, 1: 9, 26: 14, 19: 16, 13: 19, 7: 12}[size]
        rows[0] = 0
        rows[0, generator.permutation(n)[:weight]] = generator.integers(1, q, weight)
        digits = [["".join(map(str, block)) for block in row.reshape(-1, size)] for row in rows]
        code = QuasiAbelianCode(field, size, digits, notation="ascending")
        distance = code.minimum_distance()
        assert checker(code.certificate()) == proof_of(code, distance)
        heavier = (word for w in range(distance + 1, n) for word in code.codewords_of_weight(w))
        word = brute.labels(next(heavier))
        assert "a word of weight under" in checker(claiming(code, word))[1]


@pytest.mark.parametrize(
    ("rows", "word"),
    [
        (["11110000", "01111000"], "11110000"),  # weights 4 and 4, but their sum has 2
        (["1111000", "0000110"], "1111000"),
        (["11000", "00001"], "11000"),
    ],
)
def test_divisibility_is_not_assumed(checker, rows, word):
    labels = np.array([list(map(int, row)) for row in [word, *rows]])
    code = InvariantCode(LinearCode(symbols(GF(2)).matrix(labels[1:])))
    assert "a word of weight under" in checker(claiming(code, labels[0]))[1]


GOLAY = AbelianCode(3, 11, [1])


def on_a_cycle(word):
    """A certificate of the Golay code whose parts are its positions, in the order of the shift."""
    shift, positions = Monomial(np.roll(np.arange(11), -1)), np.arange(11)
    parts = Parts(shift, 11, 1, positions, [], positions)
    return text_with_parts(GOLAY.definition.basis, word, parts)


def golay_word(weight):
    return next(w for w in brute.words(GOLAY) if np.count_nonzero(w) == weight)


@pytest.mark.parametrize(
    ("keyword", "line", "cause"),
    [
        ("sage-abelian", "sage-abelian certificate 3", "version is out of range"),
        ("field", "field 4 1 1", "no field"),
        ("field", "field 3 2 2 0", "no field"),
        ("field", "field 257 2 3 0", "too large"),
        ("field", "field 5 1 3", "not in the code|does not keep"),
        ("code", "code 11 6 6", "weight is not d"),
        ("code", "code 11 6 4", "weight is not d"),
        ("code", "code 11 5 5", "expected 'word'"),
        ("code", "code 12 6 5", "wrong length"),
        ("code", "code 65536 65536 5", "too large"),
        ("code", "code 11 6 -5", "out of range"),
        ("word", "word 11111000000", "not in the code"),
        ("images", "images 0 0 1 2 3 4 5 6 7 8 9", "not monomial"),
        ("images", "images 1 0 2 3 4 5 6 7 8 9 10", "does not keep"),
        ("images", "images 0 1 2 3 4 5 6 7 8 9 10", "does not move the parts"),
        ("factors", "factors 00000000000", "not monomial"),
        ("factors", "factors 11111111112", "does not keep"),
        ("parts", "parts 11 2", "does not divide"),
        ("parts", "parts 11 11", "does not move the parts"),
        ("parts", "parts 10 1", "does not move the parts"),
        ("group", "group 1 images 1 2 3 4 5 6 7 8 9 10 0 factors " + "1" * 11, "keep the parts"),
        ("group", "group 1 images 0 1 2 3 4 5 6 7 8 9 10 factors 11111111112", "keep the code"),
        ("group", "group 1 images 0 1 2 3 4 5 6 7 8 9 9 factors " + "1" * 11, "not monomial"),
        ("group", "group 65", "out of range"),
        ("ranks", "ranks 11" + " 0" * 10, "out of range"),
        ("end", "end and more", "text after the end"),
        ("end", "", "ends before"),
    ],
)
def test_each_field_is_checked(checker, keyword, line, cause):
    lines = on_a_cycle(golay_word(5)).splitlines()
    status, output = checker("\n".join(line if x.startswith(keyword) else x for x in lines))
    assert status == 1 and any(part in output for part in cause.split("|"))


def test_dependent_rows_and_missing_parts(checker):
    lines = on_a_cycle(golay_word(5)).splitlines()
    assert "dependent" in checker("\n".join([*lines[:5], lines[4], *lines[6:]]))[1]
    lines = on_a_cycle(golay_word(6)).splitlines()
    assert "weight under 6" in checker("\n".join([*lines[:-4], "11 " * 11, *lines[-3:]]))[1]


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_one_orbit_of_light_words_is_met_with_every_choice_of_parts(checker, q):
    """The codes are small modules of non-abelian groups, so their lightest words are few."""
    random, alphabet, with_further_maps = np.random.default_rng(q), symbols(GF(q)).alphabet, 0
    for presentation in (7, 3, 0, 2), (5, 4, 0, 2), (9, 3, 0, 4), (4, 2, 2, 3):
        twisted = twisted_groups(alphabet, Metacyclic(*presentation).group())[0]
        for action in sampled_actions(twisted, (30, 45))[:3]:
            frame = Frame(action, Kind.ANY, 0)
            k = max(k for k in range(1, 14) if frame.has(k) and q**k < 10**5)
            rows = frame.rows[frame.random_types(np.array([k]), random)[0]]
            code = InvariantCode(symbols(GF(q)).matrix(alphabet.product(rows, frame.movers[0])))
            words = brute.words(code)
            weights, firsts = np.unique(np.count_nonzero(words, axis=1), return_index=True)
            symmetry = Symmetry(alphabet, action.length, action.structure.linear_maps)
            every = list(choices(symmetry, k))
            every += [parts._replace(ranks=random.permutation(action.length)) for parts in every]
            for number in [0, len(every) // 2, *random.permutation(len(every))[:5]]:
                with_further_maps += bool(every[number].keeping) and every[number].count > 1
                texts = [
                    text_with_parts(code.definition.basis, w, every[number])
                    for w in words[firsts[1:3]]
                ]
                assert checker(texts[0]) == proof_of(code, weights[1])
                assert all("a word of weight under" in checker(text)[1] for text in texts[1:])
    assert with_further_maps > 5


@pytest.mark.parametrize(
    ("q", "rows"),
    [
        (3, ["111000", "011100"]),  # weights 3 and 3, but their difference has 2
        (4, ["1111000", "0001111", "0001123"]),  # even rows, but two of them differ in 2 places
        (4, ["111100", "111010"]),
        (4, ["1123000", "1120100", "0000011"]),
        # The checker looks at the rows of the echelon form, so these are in that form already.
        (3, ["1011", "0111"]),
        (4, ["1001110", "0100123", "0011033"]),
    ],
)
def test_divisibility_is_not_assumed_in_other_fields(checker, q, rows):
    code = InvariantCode(symbols(GF(q)).matrix(np.array([list(map(int, row)) for row in rows])))
    words = brute.words(code)
    _, firsts = np.unique(np.count_nonzero(words, axis=1), return_index=True)
    word, positions = words[firsts[2]], np.arange(code.length())
    assert "a word of weight under" in checker(claiming(code, word))[1]
    # Two parts would list the same words for the weights 2 and 3, but one part tells them apart.
    one_part = Parts(Monomial(positions), 1, 1, np.zeros_like(positions), [], positions)
    text = text_with_parts(code.definition.basis, word, one_part)
    assert "a word of weight under" in checker(text)[1]


def test_a_hopeless_listing_is_refused(checker):
    code = InvariantCode(random_linear(GF(2), 600, 300, random.Random(0)))
    assert "too many words" in checker(claiming(code, code.definition.basis.generator()[0]))[1]


def test_files_as_editors_save_them(checker):
    text = GOLAY.certificate()
    assert checker("\ufeff" + text.replace("\n", " \r\n\r\n")) == proof_of(GOLAY, 5)
    assert subprocess.run([checker.program], capture_output=True).returncode == 1
    assert subprocess.run([checker.program, "/"], capture_output=True).returncode == 1


@pytest.mark.parametrize("q", [2, 4, 11])
def test_no_damage_makes_a_false_claim_pass(checker, q):
    chooser = random.Random(q)
    code = QuasiAbelianCode(q, 3, [["1", "x + 1", "x^2 + 1"]])
    words = brute.words(code)[1:]
    for _ in range(250):
        text = list(claiming(code, words[chooser.randrange(len(words))]))
        for _ in range(chooser.randint(1, 3)):
            text[chooser.randrange(26, len(text))] = chooser.choice(["", "9" * 12, *"0001112 3-\0"])
        status, output = checker("".join(text))
        assert (status, output[:10]) in [(0, "proved: a "), (1, "not proved")]
        if status == 0:
            rows = "".join(text).split("rows")[1].split("word")[0].split()
            labels = np.array(list(map(int, rows if q > 9 else "".join(rows)))).reshape(-1, 9)
            stated = LinearCode(symbols(GF(q)).matrix(labels))
            assert (status, output) == proof_of(stated, brute.distance(stated))


def test_parts_are_judged_by_all_their_sweeps():
    """With two unequal parts, the first sweep is short and the second a million times as long."""
    rows = np.random.default_rng(0).integers(2, size=(2, 61)).tolist()
    code = QuasiAbelianCode(2, 61, [[1, *map(GF(2)["x"], rows)]])
    parts = best_parts(code.definition.basis, code.definition.symmetry, 38)
    assert (parts.count, parts.step) == (61, 1)
