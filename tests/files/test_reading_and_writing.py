"""Reading matrices as people save them, and writing codes for other systems."""

import gzip
import io
import os
import random
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.matrix.constructor import matrix
from support import guava, other_modulus, random_linear

from sage_abelian import AbelianCode, InvariantCode, _limits, read_matrix
from sage_abelian._sage import GF, LinearCode
from sage_abelian.fields.roots import conway_root
from sage_abelian.files.writing import FORMATS

SMALL = matrix(GF(2), [[1, 0, 1, 1], [0, 1, 1, 0], [1, 1, 0, 0]])
BANNER = "%%MatrixMarket matrix coordinate integer general\n"
PLACES = [(1, 1), (1, 3), (1, 4), (2, 2), (2, 3), (3, 1), (3, 2)]
MTX = BANNER + "% a remark\n3 4 7\n" + "".join(f"{i} {j} 1\n" for i, j in PLACES)
ALIST = "4 3\n2 3\n2 2 2 1\n3 2 2\n1 3\n2 3\n1 2\n1 0\n1 3 4\n2 3 0\n1 2 0\n"
WAYS = [
    MTX,
    ALIST,
    ALIST.replace(" 0", ""),
    MTX.replace("3 4 7", "3 4 9") + "2 1 1\n2 1 1\n",
    MTX.replace("integer", "pattern").replace(" 1\n", "\n"),
    MTX.replace("integer", "real").replace(" 1\n", " 1.000e+00\n"),
    "%%MatrixMarket matrix array integer general\n3 4\n" + "\n".join("101011110100"),
    "1011\n0110\n1100\n",
    "4,3,1\n1011\n0110\n1100",
    "3 4\n1 0 1 1\n0 1 1 0\n1 1 0 0",
    "10|11\n01|10\n11|00",
    "1.11\n.11.\n11..",
    " 1 . 1 1\n . 1 1 .\n 1 1 . .",
    "1,0,1,1\n0,1,1,0\n1,1,0,0",
    'c1;c2;c3;c4\n"1";"0";"1";"1"\n"0";"1";"1";"0"\n"1";"1";"0";"0"',
    "1.0\t0.0\t1.0\t1.0\n0.0\t1.0\t1.0\t0.0\n1.0\t1.0\t0.0\t0.0",
    "[1 0|1 1]\n[---+---]\n[0 1|1 0]\n[1 1|0 0]",
    "G = [1 0 1 1]\n    [0 1 1 0]\n    [1 1 0 0]",
    "[4, 3, 1] Linear Code over GF(2)\nGenerator matrix:\n[1 0 1 1]\n[0 1 1 0]\n[1 1 0 0]",
    "[[4,3,1]]_2\n[ 1, 0, 1,\n  1 ]\n[ 0, 1,\n 1, 0 ]\n[ 1, 1, 0, 0 ]\nlast modified: 2001-01-30",
    "[(1, 0, 1, 1), (0, 1, 1, 0), (1, 1, 0, 0)]",
    "array([[1., 0., 1., 1.],\n       [0., 1., 1., 0.],\n       [1., 1., 0., 0.]])",
    "G := Matrix(GF(2), [[1,0,1,1],\n[0,1,1,0],\n[1,1,0,0]]);",
    "G := [[1,0,1,1],[0,1,1,0],[1,1,0,0]] * Z(2);;",
    "H = [1 0 1 1; 0 1 1 0; 1 1 0 0];",
    "\\begin{pmatrix}\n1 & 0 & 1 & 1 \\\\\n0 & 1 & 1 & 0 \\\\\n1 & 1 & 0 & 0\n\\end{pmatrix}",
    "[ [ Z(2)^0, 0*Z(2), Z(2)^0, Z(2\\\n)^0 ], [ 0*Z(2), Z(2)^0, Z(2)^0, 0*Z(2) ],\n"
    "  [ Z(2)^0, Z(2)^0, 0*Z(2), 0*Z(2) ] ]",
]


def read(text, field=None):
    return read_matrix(io.BytesIO(text) if isinstance(text, bytes) else io.StringIO(text), field)


def as_saved(text):
    yield from (text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"))
    yield from (text.replace("\n", end).encode() for end in ("\r\n", "\r", " \t\n"))
    yield gzip.compress(text.encode("utf-16"))
    yield f"\n\nCódigo de prueba, 2026\n\n{text}\n\n\x1a".encode("cp1252")
    yield text.replace(" ", "\xa0").encode()
    if "\\\n)" not in text:
        yield text.replace("\n", "\n\n").encode()


@pytest.mark.parametrize("text", WAYS)
def test_each_way_to_save_one_matrix(text, tmp_path):
    path = tmp_path / "matrix"
    for content in as_saved(text.replace("\\\n)", ")") if "\\\n)" in text else text):
        path.write_bytes(content)
        assert read_matrix(path) == read_matrix(str(path), 2) == SMALL, content
        with path.open(encoding="utf-8") as file:
            assert read_matrix(file) == SMALL, content
    assert read(text) == SMALL and read(text).base_ring() is GF(2) and read(text).is_mutable()


W = GF(4, "w").gen()


@pytest.mark.parametrize(
    "text",
    [
        "[    1     w w + 1]\n[    0 w + 1     1]",
        "[  1   w w^2]\n[  0 w^2   1]",
        "(1 $.1 $.1^2)\n(0 $.1^2 1)",
        "1 ω ω²\n0 ω² 1",
        "123\n031",
        "z = Z(4)\n   1 z^1 z^2\n   . z^2   1",
        "[ [ Z(2)^0, Z(2^2), Z(2^2)^2 ], [ 0*Z(2), Z(4)^2, Z(2)^0 ] ]",
        BANNER + "% Field: GF(4) Format: PowerInt\n"
        "2 3 6\n1 1 0\n1 2 1\n1 3 2\n2 1 -1\n2 2 2\n2 3 0",
        BANNER + "% Field: GF(2^2) Format: VectorInt\n2 3 5\n1 1 1\n1 2 2\n1 3 3\n2 2 3\n2 3 1",
        "3 2 4\n2 3\n1 2 2\n3 2\n1 1 0 0\n1 2 2 3\n1 3 2 1\n1 1 2 2 3 3\n2 3 3 1 0 0"
        "\n# Format: VectorInt",
    ],
)
def test_elements_of_an_extension(text):
    assert read(text, W.parent()) == matrix([[1, W, W**2], [0, W**2, 1]])
    if re.search(r"Z\(|GF|^3 2 4", text):
        assert read(text) == read(text, 4)


def test_fields_that_a_file_names():
    assert read(BANNER + "% Field: GF(7)\n1 2 3\n1 1 -1\n1 2 9\n1 2 3") == matrix(GF(7), [[6, 5]])
    assert read("A code over GF(3):\n1 2\n0 \u22121").base_ring() is GF(3)
    assert read("12 0 10\n1 1 3", 13) == matrix(GF(13), [[12, 0, 10], [1, 1, 3]])
    own = read("# Field: GF(8) Modulus: x^3+x^2+1\n1 w w^3")
    assert own[0, 2] == own[0, 1] ** 2 + 1


def test_pairs_and_triangles():
    pairs = BANNER.replace("integer", "complex") + "1 2 2\n1 1 1 0\n1 2 -1 1"
    assert read(pairs, 5) == matrix(GF(5), [[1, -1, 0, 1]])
    lower = BANNER.replace("general", "skew-symmetric") + "2 2 1\n2 1 1"
    assert read(lower, 3) == matrix(GF(3), [[0, -1], [1, 0]])
    array = "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n0"
    assert read(array, 3) == matrix(GF(3), [[1, 2], [2, 0]])


@pytest.mark.parametrize("gap", ["", " "])
def test_wrapped_rows(gap):
    rows = np.random.default_rng(0).integers(0, 2, (5, 100))
    lines = (gap.join(map(str, row[i : i + 36])) for row in rows for i in range(0, 100, 36))
    assert read("\n".join(lines)) == matrix(GF(2), rows.tolist())


def test_a_large_sparse_matrix():
    checks = read(BANNER + "% Field: GF(3)\n9000 9001 2\n1 1 1\n9000 9001 2")
    assert checks.is_sparse() and checks.dict() == {(0, 0): 1, (8999, 9000): 2}


@pytest.mark.parametrize(
    ("text", "field", "cause"),
    [
        ("", None, "empty"),
        ("only words", None, "line 1: no row"),
        ("101\n012", None, "line 2: .*name the field"),
        ("1 0\n1 w", None, "line 2: .*name the field"),
        ("1 0\n1 w", 3, "line 2: .*no generator"),
        ("101\n013", 3, "line 2: .*no element of GF"),
        ("1 5", 9, "label or a logarithm"),
        ("0110", 11, "need spaces"),
        ("1 a w", 4, "cannot both"),
        ("1 w", GF(9, "t", modulus=[1, 0, 1]), "modulus of its own"),
        ("GF(9, modulus=x^2+1) code\n1 w", None, "modulus of its own"),
        ("1 0.5", 3, "no integer"),
        ("1011\n011\n1100", None, "line 2: this row has 3"),
        ("1O11\n0110", None, "line 1: cannot read the entry '1O11'"),
        ("1 0 nan 1\n0 1 1 0", None, "line 1: .*a row or a remark"),
        ("0 1 1 0\n1 0 nan 1", None, "line 2: .*a row or a remark"),
        ("first row: 1 0 1 1\n0 1 1 0", None, "line 1: .*a row or a remark"),
        ("HX\n1011\nHZ\n0110", None, "line 3: .*one matrix"),
        ("4,3,1\n1011\n0110", None, "line 2: this row has 4"),
        ("1,,1\n0,1,1", None, "line 1: an entry is missing"),
        ("1,0;0,0\n0,0;1,0", None, "line 1: a semicolon"),
        ("[[1 0 ... 1]\n [0 1 ... 1]]", None, "line 1: cannot read the entry '...'"),
        ("[[1, 0],\n[0, 1]", None, "line 1: this bracket is never closed"),
        ("[1, 0,\n 0, 1]", None, "one row or several"),
        ("[[1, 0], [0, 1]] * Z(3)", 3, "multiplied"),
        ("[[1, __import__('os').getpid()]]", None, "line 1"),
        ("over GF(6)\n1 0", None, "line 1: no finite field"),
        ("Field: GF(3)\n1 0", 5, r"names GF\(3\), and the call GF\(5\)"),
        (MTX.replace("3 4 7", "3 4 8"), None, "line 3: 8 entries are declared, and 7"),
        (MTX.replace("3 2 1", "3 5 1"), None, "line 10: .*outside"),
        (MTX.replace("3 2 1", "3 2 -1"), None, "line 10: .*name the field"),
        (MTX.replace("3 2 1", "3 2"), None, "line 10: expected 3 numbers"),
        (MTX.replace("general", "hermitian"), None, "line 1: expected general"),
        (MTX + MTX, None, "line 11: a second matrix"),
        (MTX.replace("3 4 7", "1000000000 4 7"), None, "line 3: .*limit"),
        (BANNER + "% Field: GF(4)\n1 1 1\n1 1 3", None, "line 4: .*exponents"),
        (ALIST.replace("4 3", "4 1000000000"), None, "line 1: .*limit"),
        (ALIST.replace("1 2 0", "1 4 0"), None, "line 11: .*disagree"),
        (ALIST[:-6], None, "ends early"),
        (b"PK\x03\x04", None, "spreadsheet"),
        (gzip.compress(b"1011")[:-5], None, "damaged"),
        (b"10\x0111", None, "line 1: this is no text"),
    ],
    ids=lambda value: repr(value)[-25:] if isinstance(value, str) else "",
)
def test_what_is_broken_or_ambiguous(text, field, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, field)


def test_the_size_limit_holds_after_unpacking(monkeypatch):
    monkeypatch.setattr(_limits, "FILE_BYTES", 1000)
    with pytest.raises(ValueError, match="limit"):
        read(gzip.compress(b"1" * 2000))


def test_text_is_no_path():
    with pytest.raises(ValueError, match="StringIO"):
        read_matrix("101\n011")


@given(
    st.sampled_from([2, 3, 4, 7, 8, 9, 11, 16, 25, 65537]),
    st.sampled_from(FORMATS),
    st.integers(0, 2**32),
)
def test_round_trip(q, name, seed):
    chooser = random.Random(seed)
    field, n = chooser.choice([GF(q), other_modulus(q)]), chooser.randint(1, 12)
    code = InvariantCode(random_linear(field, n, chooser.randint(1, n), chooser))
    code = code.dual_code() if chooser.random() < 0.3 else code
    expected = code.parity_check_matrix() if name == "alist" else code.generator_matrix()
    expected = expected if expected.nrows() else matrix(field, 1, n)
    assert read(code.export(name), field) == expected
    # With no field given, the entries may lie in another, but an isomorphism matches them all.
    alone = read(code.export(name))
    assert any(alone.apply_map(f, field) == expected for f in embeddings(alone.base_ring(), field))
    if q < 100:
        assert read(str(expected), field) == read(str(expected.rows()), field) == expected


def embeddings(small, large):
    if small.degree() == 1:
        return [large]
    roots = small.modulus().change_ring(large).roots(multiplicities=False)
    return [small.hom([root], large) for root in roots]


@pytest.mark.parametrize(
    "field", [GF(2), GF(7), GF(4), other_modulus(8), other_modulus(9)], ids=str
)
def test_gap_reads_ours_and_we_read_gaps(field, tmp_path):
    libgap, q = guava(), field.order()
    code = InvariantCode(random_linear(field, 30, 3, random.Random(0)))
    (tmp_path / "code.g").write_text(code.export("gap"))
    libgap.Read(str(tmp_path / "code.g"))
    assert libgap.eval("WeightDistribution(C)").sage() == code.weight_distribution()
    rows = [
        [f"Z({q})^{x.log(conway_root(field))}" if x else f"0*Z({q})" for x in r]
        for r in code.gens()
    ]
    assert all(libgap.eval(f"Codeword([{','.join(row)}], C) in C") for row in rows)
    libgap.eval(f'PrintTo("{tmp_path / "printed"}", GeneratorMat(C))')
    assert LinearCode(read_matrix(tmp_path / "printed", field)) == code


def test_gap_reads_the_zero_code():
    libgap = guava()
    assert libgap.eval(AbelianCode(3, 2, [0, 1]).export("gap")).Dimension() == 0


def test_an_unknown_format():
    with pytest.raises(ValueError, match="format must be one of"):
        AbelianCode(2, 7, [1]).export("csv")


@pytest.mark.filterwarnings("ignore:.*read (as|over)")
def test_fuzzed_files_give_a_matrix_or_a_clear_error():
    """Set FUZZED_FILES for a longer run."""
    chooser = random.Random(0)
    code = InvariantCode(random_linear(other_modulus(9), 5, 2, chooser))
    texts = [*WAYS, *map(code.export, FORMATS)]
    pieces = [*"0129 \n\n[](),;.|^*+-#%\\wZ\0é", "GF(4)", "Z(3)", "10" * 20, "Field: ", "1e99", ""]
    for _ in range(int(os.environ.get("FUZZED_FILES", 3000))):
        text = chooser.choice(texts)
        for _ in range(chooser.randint(1, 3)):
            start = chooser.randrange(len(text) + 1)
            piece = chooser.choice([*pieces, chooser.choice(texts)[:start]])
            text = text[:start] + piece + text[start + chooser.choice([0, 1, 1, 5]) :]
        try:
            assert read(text.encode(), chooser.choice([None, None, 2, 3, 4, 9, 13])).ncols() >= 0
        except ValueError as error:
            assert re.match(r"line \d+: |the file ", str(error)), text
