"""Tables of bounds, as people save them."""

import io
import random

import pytest

from sage_abelian.files.bound_tables import read_bounds

LOWER = {(24, 12): 8, (32, 12): 10, (40, 12): 14, (40, 13): 12}
FORMS = [
    "n,k,lower\n24,12,8\n32,12,10\n40,12,14\n40,13,12\n",
    "Codes, 2024\n\nLength;Dimension;Lower bound;\n24;12;8;\n32;12;10,0;\n40;12;14;\n40;13;12;",
    '"k","n","d"\n"12","24","8"\n"12","32","10"\n"12","40","14"\n"13","40","12-13"\n,,\n',
    "q\tn\tk\tlb\tub\tsource\n2\t24\t12\t8\t8\tGolay, 1949\n3\t24\t12\t9\t9\t\n"
    "2\t32\t12\t10\t\t\n2\t40\t12\t14\t14\t\n2\t40\t13\t12\t13\t\n2\t40\t13\t11\t13\t\n",
    "# n k d_min\n24 12 8\n32  12 10\n# a comment\n40 12 14\n40 13 12 - 13\n41 13 -\n",
    "| n | k | d |\n|---|---|---|\n| 24 | 12 | 8 |\n| 32 | 12 | 10 |\n|40|12|14|\n|40|13|12|",
    ",n,k,d_lower\n0,24,12,8.0\n1,32,12,10.0\n2,40,12,14.0\n3,40,13,12.0\n4,41,13,\n",
    "n/k,12,13\n24,8,\n32,10\n40,14,12–13\n",
    "Bounds on codes\n\t12\t13\n24\t8\t\n32\t10\t\n40\t14\t12-13\n",
    "k\\n;24;32;40\n12;8;10;14\n13;;;12-13\n",
    "n/k 12 13\n24 8 -\n32 10 -\nn/k 12 13\n40 14 12-13\n",
    'n,12,13\n24,8,\n32,10,\n40,14,="12-13"\n',
]


def lower_bounds(source, q=2):
    return {cell: bounds[0] for cell, bounds in read_bounds(source, q).items()}


@pytest.mark.parametrize("text", FORMS)
@pytest.mark.parametrize(
    ("encoding", "end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("cp1252", "\r")],
)
def test_every_form_gives_the_same_table(tmp_path, text, encoding, end):
    (tmp_path / "bounds").write_bytes(text.replace("\n", end).encode(encoding))
    assert lower_bounds(tmp_path / "bounds") == LOWER


def test_upper_bounds_and_other_fields():
    assert read_bounds(io.StringIO(FORMS[3]), 3) == {(24, 12): (9, 9)}
    assert read_bounds(io.StringIO(FORMS[7]), 2)[40, 13] == (12, 13)
    assert read_bounds({(40, 13): (12, 13), (7, 4): 3}, 2) == {
        (40, 13): (12, 13),
        (7, 4): (3, None),
    }


@pytest.mark.parametrize(
    "date",
    ["14-Dec", "Dec-14", "12/14/2024", "2024-12-14", "14. Dez", "14.12.2024", "45640", "12/14"],
)
@pytest.mark.parametrize("form", ["n;k;d\n7;4;3\n50;20;{}\n", "n/k;4;20\n7;3\n50;26;{}\n"])
def test_a_date_is_named_as_one(date, form):
    with pytest.raises(ValueError, match=r"line 3: .* is a date, which a spreadsheet made"):
        read_bounds(io.StringIO(form.format(date)), 2)


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("7,4,3\n8,4,4\n", "found no headings"),
        ("n,k,upper\n7,4,3\n", "none of lower bounds"),
        ("n,k,d,lower\n7,4,3,3\n", "could mean the same"),
        ("n,k,d\n7,4\n", "line 2: it has 2 cells"),
        ("n,k,d\n7,4,3,5\n", "line 2: it has 4 cells"),
        ("n,k,d\n#REF!,4,3\n8,4,4\n", "line 2: expected a length"),
        ("n,k,d\n7,4,3.5\n", "line 2: expected a distance"),
        ("n,k,d\n4,7,3\n", r"no code has the parameters \[4, 7, 3\]"),
        ("n,k,d\n7,4,5\n", r"no code has the parameters \[7, 4, 5\]"),
        ("n,k,d\n17,4,8-7\n", "under the lower"),
        ("n,k,d\n99999,4,8\n", "past the limit of 2048"),
        ("q,n,k,d\n3,7,4,3\n", r"no cell for GF\(2\)"),
        ("n/k 3 4 5\n9 4 3\n", "spaces do not show which"),
        ("n,k,d\n7,4,__import__('os')\n", "expected a distance"),
        ({(7, 4, 1): 3}, "must be a pair"),
        ({(7, 4): 2.5}, "must be an integer"),
        ({}, "no cell"),
    ],
)
def test_refusals(source, cause):
    with pytest.raises(ValueError, match=cause):
        read_bounds(io.StringIO(source) if isinstance(source, str) else source, 2)


def test_damaged_files_give_a_table_or_our_own_error():
    chooser, refused = random.Random(0), 0
    for _ in range(3000):
        text = list(chooser.choice(FORMS))
        for _ in range(chooser.randint(1, 3)):
            text[chooser.randrange(len(text))] = chooser.choice(["", *'\n\t ,;|"#-/.0129nk²٣'])
        try:
            read_bounds(io.StringIO("".join(text)), 2)
        except ValueError as error:
            assert type(error).__name__ == "BadFile", text
            refused += 1
    assert 0 < refused < 3000
