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
QUICK = [e for e in ENTRIES if odds.proof_seconds(e.q, e.n, e.k, e.d - 1) < 0.02 and e.k > 8]


def each(entries):
    return pytest.mark.parametrize("entry", entries, ids=lambda e: f"{e.q}-{e.n}-{e.k}")


def test_the_list_is_read_whole_and_none_follows_from_another():
    assert len(ENTRIES) == RECORDS["PAGE"].read_text().count("   # [") >= 100
    assert sum(entry.confirmed for entry in ENTRIES) >= 40 and len({e.q for e in ENTRIES}) >= 3
    for entry in ENTRIES:
        others = {(e.n, e.k): (e.d, None) for e in ENTRIES if e.q == entry.q and e is not entry}
        table = BestKnown(entry.q, others | {(entry.n, entry.k): (entry.table, None)})
        assert table.distance((entry.n, entry.k)) < entry.d


@each(ENTRIES)
def test_each_line_builds_its_code_with_a_word_of_its_distance(entry):
    code = entry.code()
    assert (code.base_ring().order(), code.length(), code.dimension()) == (entry.q, *entry[:2])
    word = RECORDS["light_word"](code, entry.d)
    assert np.count_nonzero(word) == entry.d
    rows = np.array([*map(brute.labels, code.generator_matrix()), word])
    assert code._symbols.matrix(rows).rank() == entry.k


@each(QUICK[:12])
def test_a_quick_sample_is_proved_again(entry, checker):
    claim = f"proved: a [{entry.n}, {entry.k}, {entry.d}] code over GF({entry.q})\n"
    assert checker(entry.code().certificate()) == (0, claim)
