"""Text means what was typed, or is refused with the way to write it."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.coding.hamming_code import HammingCode
from support import guava, other_modulus

from sage_abelian import AbelianCode, QuasiAbelianCode, _sage
from sage_abelian._sage import GF, LinearCode, PolynomialRing
from sage_abelian.fields.conway import conway_modulus
from sage_abelian.fields.symbols import element


def read(field, orders, text, **options):
    return QuasiAbelianCode(field, orders, text, **options).generators()[0, 0]


@pytest.mark.parametrize(
    ("q", "orders", "text", "meant"),
    [
        (2, (3, 5), "X_{1}^{2} + X_{2}", "X1^2 + X2"),
        (2, (3, 5), r"$x \cdot y + \left(x + 1\right)\,y^{2}$", "X1*X2^2 + X1*X2 + X2^2"),
        (2, (3, 5), "x₂² + x", "X2^2 + X1"),
        (2, 7, "x^3 + x + 1;\n", "X^3 + X + 1"),
        (2, 7, "x^3 +\n x\r\n + 1", "X^3 + X + 1"),
        (2, 15, "x_1^1\\\n0+Z(2)^0", "X^10 + 1"),
        (3, 4, "x^3 + -1", "X^3 + 2"),
        (3, 4, "x^3 - -1 + 5x", "X^3 + 2*X + 1"),
        (2, (3, 5, 7), "x_1+Z(2)^0", "X1 + 1"),
        (4, 5, "x_1^2+Z(2^2)^2*x_1+Z(4)+0*Z(2)", "X^2 + (z2 + 1)*X + z2"),
        (7, 5, "Z(7)^2*x+Z(7)", "2*X + 3"),
        (16, 5, "Z(4)", "z4^2 + z4"),
        (2, 7, "x^9999999999999999999", f"X^{9999999999999999999 % 7}"),
        (11, 5, "10", "10"),
        (9, 4, "2 z2", "2*z2"),
    ],
)
def test_what_was_meant(q, orders, text, meant):
    assert str(read(q, orders, text)) == meant


@pytest.mark.parametrize(
    ("q", "orders", "text", "advice"),
    [
        (2, 7, "1101", "notation="),
        (2, 7, "001", "notation="),
        (2, 7, "(11)(1101)", "notation="),
        (3, 7, "7", "notation="),
        (GF(4, "a"), 7, "1aa", "notation="),
        (GF(4, "a"), 7, "10a", "notation="),
        (4, 7, "x^2+2x+3", "could be a label"),
        (9, 7, "x + 5", "could be a label"),
        (2, (3, 5), "x2y+x+1", r"x\^2 for the power"),
        (2, (3, 5, 7), "X3+X+1", r"X\^3 for the power"),
        (2, (3, 5), "x(1)^2+x(2)", "x_1 for a variable"),
        (2, 15, "x{10}+1", r"\^10 for a power"),
        (3, 7, "(x+1)(2)", r"\^2 for a power"),
        (2, 7, "x^3+x+1\nx^2+1", "several polynomials"),
        (2, 7, "x^3+x\tx^2+1", "several polynomials"),
        (2, 7, "x^3+x+1 x^2+1", "several polynomials"),
        (2, 7, "(x+1)\r\n(x^2+1)", "several polynomials"),
        (3, 7, "x^3+1\n-x^2+1", "several polynomials"),
        (2, 7, "x+1; x^2+1", "found ';'"),
        (2, (3, 5, 7), "x+Z(4)", "no element of GF"),
    ],
)
def test_what_is_ambiguous(q, orders, text, advice):
    for make in QuasiAbelianCode, AbelianCode.from_generators:
        with pytest.raises(ValueError, match=f"(?s)cannot read the polynomial.*{advice}"):
            make(q, orders, [[text, "1"]] if make is QuasiAbelianCode else [text])


@pytest.mark.parametrize(("q", "exponent"), [(2, 1023), (3, 728), (4, 1000), (257, 1023)])
def test_high_powers(q, exponent):
    x = PolynomialRing(GF(q), "X").gen()
    assert read(q, 1031, f"(x+1)^{exponent}") == (x + 1) ** exponent


def test_huge_exponents_under_a_twist():
    a = GF(4).gen()
    x, e = PolynomialRing(GF(4), "X").gen(), 10**25 + 7
    assert read(4, 5, f"x^{e}", twists=a) == pow(x, e % 15, x**5 - a)


def test_gaps_generator_under_another_modulus():
    field = other_modulus(9)
    root = read(field, 2, "Z(9)")[0]
    assert PolynomialRing(field, "t")(conway_modulus(3, 2))(root) == 0


T = PolynomialRing(GF(2), "t").gen()
HAMMING = HammingCode(GF(2), 3)


@pytest.mark.parametrize(
    ("generators", "advice"),
    [
        ((T**7 - 1).factor(), r"value\(\)"),
        ([(T**7 - 1).factor()], r"value\(\)"),
        (list((T**7 - 1).factor()), r"value\(\)"),
        (HAMMING, "InvariantCode"),
        (HAMMING.generator_matrix(), "InvariantCode"),
        (HAMMING.generator_matrix().rows(), "InvariantCode"),
        (np.array(HAMMING.generator_matrix().rows(), int), "InvariantCode"),
        ([[1, 1, 0, 1]], "write a polynomial as"),
    ],
)
def test_other_descriptions_are_not_taken_for_blocks(generators, advice):
    with pytest.raises((TypeError, ValueError), match=advice):
        QuasiAbelianCode(2, 7, generators)


def test_constant_blocks_keep_their_meaning():
    assert QuasiAbelianCode(2, 7, [[1, 1]]).minimum_distance() == 2
    assert QuasiAbelianCode(2, 7, [["1", "1", "0", "1"]]).minimum_distance() == 3
    assert QuasiAbelianCode(2, 1, HAMMING.generator_matrix()) == HAMMING


@given(st.sampled_from([2, 3, 4, 7, 9, 13, 16]), st.integers(0, 2**32))
def test_digits_are_labels(q, seed):
    chooser, field = random.Random(seed), other_modulus(q)
    labels = [chooser.randrange(q) for _ in range(chooser.randint(1, 17))]
    meant = PolynomialRing(field, "X")([element(field, label) for label in labels])
    text = "".join(f"{label:X}" for label in labels)
    assert read(field, 17, text, notation="ascending") == meant
    assert read(field, 17, " ".join(text[::-1]), notation="descending") == meant
    by_digits = AbelianCode.from_generators(field, 17, text, notation="ascending")
    assert by_digits == AbelianCode.from_generators(field, 17, meant)


def test_letters_over_gf4():
    assert str(read(4, 5, "ab01", notation="ascending")) == "X^3 + (z2 + 1)*X + z2"


@pytest.mark.parametrize(("order", "row"), [(7, [1, 13, 15, 77]), (9, [1, 127]), (12, [1, 573])])
def test_octal_as_guava_reads_it(order, row):
    libgap = guava()
    theirs = LinearCode(libgap.QuasiCyclicCode(row, order).GeneratorMat().matrix(GF(2)))
    for written in row, list(map(str, row)):
        ours = QuasiAbelianCode(2, order, [written], notation="octal")
        assert ours.is_permutation_equivalent(theirs)
    assert order != 7 or ours.minimum_distance() == 12


@pytest.mark.parametrize(
    ("q", "orders", "text", "notation", "cause"),
    [
        (2, 7, "1201", "ascending", "digits 01, and found '2'"),
        (2, 7, "18", "octal", "found '8'"),
        (2, 7, "x + 1", "descending", "found 'x'"),
        (2, 7, "", "ascending", "found nothing"),
        (2, 7, "1101 1011", "ascending", "several strings"),
        (2, 7, "11011011011", "ascending", "above the order 7"),
        (2, 7, 1101, "ascending", "leading zeros"),
        (3, 7, "13", "octal", r"for GF\(2\)"),
        (37, 7, "13", "ascending", "q <= 36"),
        (2, (3, 5), "11", "ascending", "one variable"),
        (2, 7, "11", "hex", "notation must be"),
    ],
)
def test_bad_digits(q, orders, text, notation, cause):
    for make in QuasiAbelianCode, AbelianCode.from_generators:
        with pytest.raises(ValueError, match=cause):
            make(q, orders, text, notation=notation)


@pytest.mark.parametrize("p", [2, 3, 7, 257, 1009])
def test_conway_polynomials_are_sages(p):
    for degree in range(1, 420):
        known = _sage.exists_conway_polynomial(p, degree)
        expected = _sage.conway_polynomial(p, degree).list() if known else None
        assert conway_modulus(p, degree) == expected
