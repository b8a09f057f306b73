"""The search for codes that beat a table."""

import copy
import json
import math
import pickle
import random
import shutil
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path

import brute
import numpy as np
import pytest
from support import ROOT, other_modulus, rebuilt

from sage_abelian import find_records
from sage_abelian._work.run import Run
from sage_abelian.groups import library
from sage_abelian.search.randomised import itinerary, survey
from sage_abelian.search.randomised.best_known import BestKnown
from sage_abelian.search.randomised.record_finder import RecordFinder

# The best binary codes have 2 more in each cell.
WEAK = {(21, 6): 6, (22, 7): 6, (24, 7): 8, (24, 12): 6, (23, 11): 6, (30, 10): 9, (31, 11): 9}


def following(q, codes, longest):
    """All parameters that follow from some, by one trivial rule at a time."""
    seen, waiting = set(codes), list(codes)
    for n, k, d in waiting:
        longer = (n + 1, k, d + (q == 2 and d % 2))
        for code in longer, (n - 1, k, d - 1), (n - 1, k - 1, d), (n, k - 1, d), (n, k, d - 1):
            if code not in seen and min(code) > 0 and code[1] <= code[0] <= longest:
                seen.add(code)
                waiting.append(code)
    return seen


@pytest.mark.parametrize("q", [2, 3])
def test_the_table_holds_all_that_follows_and_no_more(q):
    chooser = random.Random(q)
    for _ in range(30):
        cells = [(n, chooser.randint(1, n)) for n in chooser.choices(range(2, 14), k=6)]
        bounds = {(n, k): (chooser.randint(1, n - k + 1), None) for n, k in cells}
        table, codes = BestKnown(q, bounds), [(*cell, d) for cell, (d, _) in bounds.items()]
        codes += [(n, n, 1) for n in range(1, 15)]
        n, k = cells[0]
        before = following(q, codes, 20)
        after = following(q, [*codes, (n, k, n - k + 1)], 20)
        old, new = (
            {c: max(d for *x, d in s if tuple(x) == c) for c in cells} for s in (before, after)
        )
        assert {cell: table.distance(cell) for cell in cells} == old
        risen = {cell: (old[cell], new[cell]) for cell in cells if new[cell] > old[cell]}
        assert table.add((n, k), n - k + 1) == risen


@pytest.mark.parametrize(
    ("field", "bounds"),
    [
        (2, WEAK),
        (3, {(20, 6): 8, (21, 6): 9, (14, 7): 4}),
        (4, {(18, 6): 7, (12, 6): 4}),
        (other_modulus(9), {(12, 3): 7, (10, 4): 5}),
        (41, {(8, 2): 5}),
    ],
)
def test_each_find_is_true_and_new(field, bounds):
    search, known = find_records(field, bounds, seconds=60), [(*c, d) for c, d in bounds.items()]
    for _, code in zip(range(4), search):
        (n, k, d), cells, source = code.record
        q = int(code.base_ring().order())
        assert (code.length(), code.dimension(), brute.distance(code)) == (n, k, d)
        assert np.array_equal(*(brute.words(each) for each in (rebuilt(source), code)))
        assert code.distance_bounds(0).lower == d == cells[n, k][1]
        before = following(q, known, 40)
        known.append((n, k, d))
        assert set(cells) == {c[:2] for c in following(q, known, 40) - before} & set(bounds)
    assert search.codes


def test_an_optimal_table_ends_the_search_at_once():
    assert list(find_records(2, {(7, 4): 3, (24, 12): (8, 8)}, seconds=float("inf"))) == []


def test_lengths_and_dimensions_choose_the_cells():
    codes = list(islice(find_records(2, WEAK, lengths=range(20, 25), dimensions={7, 12}), 3))
    assert codes and {code.record.parameters[:2] for code in codes} <= {(22, 7), (24, 7), (24, 12)}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"lengths": [99]}, "no cell with these lengths"),
        ({"dimensions": 2.5}, "must be an integer"),
        ({"seconds": -1}, "seconds"),
        ({"threads": 0}, "threads"),
        ({"seed": -1}, "seed"),
    ],
)
def test_bad_options_are_refused_before_the_first_code(options, cause):
    with pytest.raises(ValueError, match=cause):
        find_records(2, WEAK, **options)


def test_a_checkpoint_yields_its_finds_again_and_goes_on(tmp_path):
    path = tmp_path / "records"
    search = find_records(2, WEAK, checkpoint=path)
    first = [next(search), next(search)]
    again = find_records(2, WEAK, seconds=0, checkpoint=path)
    assert [code.record for code in again] == [code.record for code in first]
    better = WEAK | {code.record.parameters[:2]: code.record.parameters[2] for code in first}
    later = next(find_records(2, better, checkpoint=path))
    assert later.record.parameters not in [code.record.parameters for code in first]
    assert len(list(find_records(2, WEAK, seconds=0, checkpoint=path))) == 3
    with pytest.raises(ValueError, match="another code or search"):
        next(find_records(3, WEAK, checkpoint=path))


def test_an_interrupt_loses_no_find(monkeypatch):
    step = RecordFinder.step

    def interrupted(self, run):
        step(self, run)
        if len(search.codes) == 2:
            monkeypatch.undo()
            raise KeyboardInterrupt

    monkeypatch.setattr(RecordFinder, "step", interrupted)
    search = find_records(2, WEAK)
    with pytest.raises(KeyboardInterrupt) as caught:
        list(search)
    assert len(caught.value.codes) == 2 and next(search) is caught.value.codes[1]
    assert next(search).record.cells


def test_progress_shows_the_codes_tried_and_found(capsys):
    list(find_records(2, {(48, 20): 14}, seconds=0.5, progress=True))
    assert "codes tried, 0 found" in capsys.readouterr().err


def test_workers_need_no_sage():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        assert next(find_records(2, WEAK, executor=executor)).record.cells
        loaded = executor.submit(eval, "list(__import__('sys').modules)").result()
    assert "sage_abelian.search.randomised.survey" in loaded and "sage_abelian._sage" not in loaded


def test_a_find_keeps_its_record_and_its_group_in_a_pickle():
    code = next(find_records(3, {(20, 6): 8}))
    for again in pickle.loads(pickle.dumps(code)), copy.copy(code):
        assert again == code and again.record == code.record
        assert again.record.group == code.record.group and " on " in again.record.group
        assert (again.record.table, again.record.date, again.record.confirmed) == (8, None, False)
        head = getattr(again.definition, "parts", [again.definition])[0]
        assert head.symmetry_search().known().maps


def test_the_action_of_a_find_is_surveyed_again_against_the_raised_table(monkeypatch):
    looks, second_look = [], survey.second_look

    def noting(action, goals, seed):
        looks.append((action, goals.distances))
        return second_look(action, goals, seed)

    monkeypatch.setattr(survey, "second_look", noting)
    search = find_records(2, WEAK)
    n, k, d = next(search).record.parameters
    (action,) = search._finder._fruitful
    with Run(threads=1) as run:
        search._finder._survey(run)
        search._finder._survey(run)
    ((surveyed, goals),) = looks
    assert surveyed == action and not 0 < goals[n, k] <= d


HARD = {(48, 20): 14, (60, 30): 12, (63, 21): 18, (64, 22): 18}


def test_a_resumed_search_draws_at_once_and_repeats_no_visit(tmp_path, monkeypatch):
    visits, visit, path = [], survey.visit, tmp_path / "records"

    def noting(alphabet, group, number, *others):
        result = visit(alphabet, group, number, *others)
        visits.append((group.name, number))
        return result

    def steps(count, seed, bounds=HARD):
        finder = find_records(2, bounds, seed=seed, checkpoint=path)._finder
        with Run(threads=1) as run:
            run.resume(path, {}, partial(finder.restore, run), finder.stored)
            known = {family: each.seen[:4] for family, each in finder._prospects.items()}
            has_tasks = finder._agenda.next_seconds() < math.inf
            for _ in range(count):
                finder._survey(run)
                finder._draw(run)
        return known, has_tasks, {f: each.seen[:4] for f, each in finder._prospects.items()}

    monkeypatch.setattr(survey, "visit", noting)
    _, _, learned = steps(8, 0)
    known, has_tasks, _ = steps(8, 0)
    assert learned and known == learned and has_tasks
    assert len(visits) == len(set(visits)) > 40
    assert set(known) <= set(steps(0, 1, HARD | {(50, 20): 14})[0])
    assert json.loads(path.read_text())["state"]["itinerary"]["visits"] == {}


@pytest.mark.parametrize("has_gap", [False, True])
def test_the_library_is_used_only_where_it_is_installed(has_gap, monkeypatch):
    monkeypatch.setattr(library, "is_available", lambda: has_gap)
    route = itinerary.Itinerary(3, 3, 40, 0)
    names = [stop.group.name for _ in range(20) for stop in route.stops(10)]
    assert any(name.startswith("SmallGroup") for name in names) == has_gap
    assert any(name.startswith("<a, b") for name in names)


def test_a_search_with_no_hope_ends():
    """No code has these parameters, but Griesmer's bound allows them."""
    assert list(find_records(2, {(8, 5): 2}, seconds=float("inf"))) == []


def test_finds_with_tails_from_release_1_2_0_open(tmp_path):
    """That release wrote the file, and gave these numbers of words of the weights 8 to 11."""
    path = shutil.copy(ROOT / "tests" / "data" / "tails_of_1_2_0.checkpoint", tmp_path)
    families = json.loads(Path(path).read_text())["state"]["seen"]
    for _ in range(2):  # the second time, the file is in today's format
        codes = list(find_records(3, {(23, 9): 7}, seconds=0, checkpoint=path))
        counts = [list(brute.weights(code)[8:12]) for code in codes]
        assert counts == [[120, 170, 280, 860], [0, 202, 252, 756]]
        assert [code.record.parameters for code in codes] == [(23, 9, 8), (23, 9, 9)]
    assert families and json.loads(Path(path).read_text())["state"]["seen"] == families


def test_an_odd_binary_distance_is_found_where_no_longer_code_is_wanted():
    assert next(find_records(2, {(23, 12): 6}, seconds=60)).record.parameters == (23, 12, 7)
