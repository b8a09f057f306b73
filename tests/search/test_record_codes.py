"""The codes that the manual lists as beating the tables."""

import runpy

import brute
import numpy as np
import pytest
from support import ROOT

from sage_abelian.search.randomised import odds
from sage_abelian.search.randomised.best_known import BestKnown

RECORDS = runpy.run_path(str(ROOT / "scripts" / "records.py"))
ENTRIES = RECORDS["entries"]()
INDEPENDENT = RECORDS["entries"](overtaken=False)
QUICK = [e for e in ENTRIES if odds.proof_seconds(e.q, e.n, e.k, e.d - 1) < 0.02 and e.k > 8]


def each(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda e: f"{e.q}-{e.n}-{e.k}")


def test_the_lists_are_read_whole():
    assert len(ENTRIES) == RECORDS["PAGE"].read_text().count("   # [")
    assert len(INDEPENDENT) >= 100 and len({entry.q for entry in INDEPENDENT}) >= 3
    assert sum(entry.confirmed for entry in INDEPENDENT) >= 40


def test_only_the_codes_of_the_second_list_follow_from_others():
    for entry in ENTRIES:
        cell = (entry.n, entry.k)
        others = {(e.n, e.k): (e.d, None) for e in INDEPENDENT if e.q == entry.q and e != entry}
        table = BestKnown(entry.q, {cell: (entry.table, None)} | others)
        assert entry.table < entry.d
        assert (table.distance(cell) < entry.d) == (entry in INDEPENDENT)


@each(ENTRIES)
def test_each_line_builds_its_code_with_a_word_of_its_distance(entry):
    code = entry.code()
    assert (code.base_ring().order(), code.length(), code.dimension()) == (entry.q, *entry[:2])
    word = RECORDS["light_word"](code, entry.d)
    assert np.count_nonzero(word) == entry.d
    rows = np.array([*map(brute.labels, code.generator_matrix()), word])
    assert code.definition.symbols.matrix(rows).rank() == entry.k


@each(QUICK[:12])
def test_a_quick_sample_is_proved_again(entry, checker):
    claim = f"proved: a [{entry.n}, {entry.k}, {entry.d}] code over GF({entry.q})\n"
    assert checker(entry.code().certificate()) == (0, claim)
