"""Checkpoints of release 1.0.0: their proofs resume, and bounds that could be false are doubted."""

import json
import shutil
import warnings

import numpy as np
import pytest
from support import DATA
from test_proofs import issue_code

from sage_abelian import AbelianCode, best_codes
from sage_abelian._work import checkpoint
from sage_abelian.distance import doubts, stored_steps
from sage_abelian.distance.trusted.step import Step
from sage_abelian.distance.trusted.units import Wanted

FOLDER = DATA / "format_1"


def copied(tmp_path, name, **changes):
    content = json.loads((FOLDER / name).read_text())
    content["state"] |= changes
    content["sha256"] = checkpoint._checksum(content["owner"], content["state"])
    (tmp_path / name).write_text(json.dumps(content))
    return tmp_path / name


def test_a_false_bound_is_overruled(tmp_path):
    path = copied(tmp_path, "false.checkpoint")
    assert json.loads(path.read_text())["state"]["lower"] == 5
    code = issue_code(3)
    with warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("always")
        bounds = code.distance_bounds(0, checkpoint=path)
    assert bounds.lower <= 4 or any("false lower bound" in str(w.message) for w in warned)
    assert code.minimum_distance() <= 4


def test_a_bound_that_is_slow_to_prove_is_kept_with_a_warning(tmp_path):
    """The code has d = 27. Its file claims 27, and has no word."""
    path = copied(tmp_path, "long.checkpoint", lower=27, step=None, support=[], symbols=[])
    for _ in range(2):  # the doubt is stored again
        with pytest.warns(UserWarning, match="d >= 27 comes from release 1.0.0"):
            bounds = AbelianCode(2, 191, [1]).distance_bounds(0, checkpoint=path)
        assert bounds.lower == 27 and "release 1.0.0" in bounds.reason


def test_a_lighter_word_overrules_a_doubted_bound(tmp_path):
    path = copied(tmp_path, "long.checkpoint", lower=31, step=None)
    bounds = AbelianCode(2, 191, [1]).distance_bounds(0, checkpoint=path)
    assert bounds.lower < bounds.upper == 27


def test_a_quick_bound_is_proved_again(tmp_path):
    path = copied(tmp_path, "long.checkpoint", lower=16, step=None)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        bounds = AbelianCode(2, 191, [1]).distance_bounds(0, checkpoint=path)
    assert bounds.lower >= 16 and "exhaustive search" in bounds.reason


def test_a_proof_resumes_with_its_finished_units(monkeypatch, tmp_path):
    path = shutil.copy(DATA / "stored/1.0.0/distance.checkpoint", tmp_path)
    state = json.loads((tmp_path / "distance.checkpoint").read_text())["state"]["step"]
    left = sum(pieces - done for (_, pieces, _), done in zip(state["plan"][3], state["done"]))
    mark, marked = Step.mark, []
    monkeypatch.setattr(Step, "mark", lambda step, tag: (marked.append(tag), mark(step, tag)))
    monkeypatch.setattr("sage_abelian.distance.costs.proof_seconds", lambda *_: 0.03)
    assert AbelianCode(2, 103, [1]).minimum_distance(checkpoint=path) == 19
    assert len(marked) == left


def test_the_pieces_are_those_of_release_1_0_0():
    """For a ternary proof, the file has the weight of the lightest word that 1.0.0 met in each."""
    known = json.loads((FOLDER / "pieces.json").read_text())
    definition = AbelianCode(3, 37, [1]).definition
    state = doubts._step_from_format_1(definition.shape, known["step"])
    step = stored_steps.restored_step(definition.subject(), state)
    words = (unit().word for _, unit in sorted(step.units(Wanted(38)), key=lambda pair: pair[0]))
    assert [0 if word is None else np.count_nonzero(word) for word in words] == known["weights"]


def test_a_search_doubts_its_stored_bounds(monkeypatch, tmp_path):
    """Each code in the file claims a distance that none of dimension above 1 has."""
    expected = best_codes(2, 73, 40)
    claims = [[mask, 40] for mask in range(1, 2**9) if mask.bit_count() < 8]
    path = copied(tmp_path, "search.checkpoint", lower=claims, light=[], proof=None)
    monkeypatch.setattr(
        "sage_abelian.search.exhaustive.ledger.Ledger.screen", lambda *_, **__: None
    )
    monkeypatch.setattr(doubts, "FILTER", 0)
    monkeypatch.setattr(doubts, "QUICK_SECONDS", 1e99)
    assert best_codes(2, 73, 40, checkpoint=path) == expected
    path = copied(tmp_path, "search.checkpoint", lower=claims, light=[], proof=None)
    monkeypatch.setattr(doubts, "QUICK_SECONDS", 0)
    with pytest.warns(UserWarning, match="d >= 40 for a .* comes from release 1.0.0"):
        best_codes(2, 73, 40, checkpoint=path)
