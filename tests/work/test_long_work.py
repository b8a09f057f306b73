"""Stopping, resuming, progress, and work on other executors."""

import io
import json
import os
import signal
import sys
import threading
import time
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from support import code_of, load, python

from sage_abelian import AbelianCode, best_codes, distance_table
from sage_abelian._work import progress, run
from sage_abelian.distance import pace
from sage_abelian.distance.pace import Pace
from sage_abelian.distance.trusted.batches import Batch

HARD = next(case for case in load("distances") if case["n"] == 153)


def hopeless():
    return AbelianCode(2, 431, [1, 3, 5, 9, 11])


def summary(table):
    return {k: (entry.distance, entry.code.defining_set()) for k, entry in table.items()}


def state_of(path):
    text = path.read_text() if path.exists() else ""
    return json.loads(text)["state"] if text else {"light": []}


def interrupt_after(monkeypatch, units):
    """Raise KeyboardInterrupt as Ctrl-C would, once so many units of a proof are done."""
    from sage_abelian.distance.trusted.step import Step

    mark, marked = Step.mark, []

    def counting(self, tag):
        mark(self, tag)
        marked.append((self.proof.target, *tag))
        if len(marked) % units == 0:
            raise KeyboardInterrupt

    monkeypatch.setattr(Step, "mark", counting)
    return marked


@pytest.mark.parametrize("across_processes", [False, True])
def test_interrupted_work_is_never_done_twice(monkeypatch, tmp_path, across_processes):
    marked, code, interrupts = interrupt_after(monkeypatch, 5), code_of(HARD), 0
    while True:
        try:
            if across_processes:
                distance = code_of(HARD).minimum_distance(checkpoint=tmp_path / "d", threads=1)
            else:
                distance = code.minimum_distance(threads=1)
            break
        except KeyboardInterrupt:
            interrupts += 1
    assert distance == HARD["d"] and interrupts >= 2
    assert len(marked) == len(set(marked))
    assert [path.name for path in tmp_path.iterdir()] == ["d"] * across_processes


def test_short_calls_add_up():
    code, lowers = code_of(HARD), []
    for _ in range(500):
        bounds = code.distance_bounds(0.05)
        assert bounds.lower <= HARD["d"] <= bounds.upper == bounds.codeword.hamming_weight()
        lowers.append(bounds.lower)
        if bounds.lower == bounds.upper:
            break
    assert lowers == sorted(lowers) and lowers[-1] == HARD["d"] and bounds.codeword in code


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"seconds": -1}, "at least 0"),
        ({"seconds": "1"}, "number"),
        ({"threads": 0}, "at least 1"),
        ({"executor": 4}, "Executor"),
        ({"progress": "yes"}, "progress"),
        ({"checkpoint": 3}, "path"),
        ({"checkpoint": "no/such/folder"}, "does not exist"),
        ({"checkpoint": "."}, "not a regular file"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises((ValueError, TypeError, OSError), match=cause):
        AbelianCode(2, 23, [1]).distance_bounds(**options)


def test_hopeless_work_says_so():
    code = hopeless()
    with pytest.raises(RuntimeError, match=r"years.*distance_bounds"):
        code.minimum_distance()
    with pytest.raises(RuntimeError, match="years"):
        code.weight_distribution()
    bounds = code.distance_bounds(0.1)
    assert 1 < bounds.lower < bounds.upper
    with pytest.raises(ValueError, match="at most 65536"):
        AbelianCode(65537, 4, [1]).minimum_distance()


def test_long_work_is_announced(monkeypatch):
    monkeypatch.setattr(run, "LONG_SECONDS", 60)  # a fast core needs less than a quarter of an hour
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match=r"(minutes|hours) on 1 worker; distance_bounds"):
            AbelianCode(2, 193, [1]).minimum_distance(threads=1)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "wanted", "doctest", "shown"),
    [
        (Terminal, None, False, True),
        (Terminal, None, True, False),
        (Terminal, False, False, False),
        (io.StringIO, None, False, False),
        (io.StringIO, True, False, True),
    ],
)
def test_progress(monkeypatch, stream, wanted, doctest, shown):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys, "stderr", stream())
    monkeypatch.setitem(sys.modules, "sage.doctest", type("Doctest", (), {"DOCTEST_MODE": doctest}))
    AbelianCode(2, 47, [1]).minimum_distance(progress=wanted)
    assert ("<= d <=" in sys.stderr.getvalue()) == shown


def test_the_time_left_follows_the_pace(monkeypatch):
    monkeypatch.setattr(pace, "MACHINE", Pace())
    work, other = (pace.TimedStep(None, None, (Batch(0, 1, (), 4, 0, 8.0),)) for _ in range(2))
    assert work.seconds_at_this_pace() == 8
    work.mark((0, 0))
    work.clock((0, 0), 10)
    assert work.seconds_at_this_pace() == pytest.approx(30, 0.01)
    assert other.seconds_at_this_pace() == pytest.approx(40, 0.01)


@pytest.fixture
def nothing_inline(monkeypatch):
    """Even the least work goes to the workers."""
    monkeypatch.setattr(run, "_INLINE_SECONDS", 0)


@pytest.mark.parametrize(
    "make", [lambda: ThreadPoolExecutor(3), lambda: ProcessPoolExecutor(2, get_context("spawn"))]
)
def test_executors(make, nothing_inline):
    with make() as executor:
        assert code_of(HARD).minimum_distance(executor=executor) == HARD["d"]
        code = AbelianCode.from_nonzeros(2, 93, [1, 3, 5, 7])
        assert (
            code.weight_distribution(executor=executor)
            == AbelianCode(2, 93, code.defining_set()).weight_distribution()
        )
        assert best_codes(2, (9, 9), 10, executor=executor) == best_codes(2, (9, 9), 10, threads=1)


def test_results_do_not_depend_on_the_workers(nothing_inline):
    tables = [summary(distance_table(2, (3, 21), threads=threads)) for threads in (1, 2, 5)]
    assert tables[0] == tables[1] == tables[2]


@pytest.mark.parametrize(
    ("search", "shown"),
    [
        (
            "distance_table(2, (3, 33), checkpoint=path)",
            "{k: (e.distance, e.code.defining_set()) for k, e in found.items()}",
        ),
        ("best_codes(2, (3, 33), 14, checkpoint=path)", "[c.defining_set() for c in found]"),
    ],
)
@pytest.mark.slow
def test_a_killed_search_resumes(tmp_path, search, shown):
    source = f"""
        import sys, time
        from sage_abelian import best_codes, distance_table
        from sage_abelian._work import run
        from sage_abelian.search.exhaustive.ledger import Ledger
        path, mode = sys.argv[1:]
        screen, screened = Ledger.screen, []
        def counting(self, masks, *args, **options):
            screened.extend(masks)
            screen(self, masks, *args, **options)
            while mode == "wait" and len(screened) > 100:  # stays in mid-search until it is killed
                self.run.tick()
                time.sleep(0.01)
        Ledger.screen = counting
        found = {search}
        print(len(screened))
        print({shown})
    """
    path = tmp_path / "search"
    process = python(source, path, "wait", wait=False)
    try:
        while process.poll() is None and len(state_of(path)["light"]) <= 50:
            time.sleep(0.05)
    finally:
        process.kill()
    assert process.wait() == -signal.SIGKILL and process.stdout.read() == ""
    resumed, fresh = (python(source, p, "run").split("\n") for p in (path, tmp_path / "fresh"))
    assert resumed[1] == fresh[1] and int(resumed[0]) < int(fresh[0])


@pytest.mark.slow
def test_dask_with_a_worker_killed_in_mid_run(nothing_inline):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 2, "threads_per_worker": 1, "processes": True, "host": "127.0.0.1"}
    quiet = {
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    }
    with (
        distributed.LocalCluster(**options, **quiet) as cluster,
        distributed.Client(cluster) as client,
    ):
        executor = client.get_executor()
        submit, submitted, victims = executor.submit, [], []

        def killing(*arguments):
            submitted.append(submit(*arguments))
            if len(submitted) == 8:
                victims.append(min(client.run(os.getpid).values()))
                threading.Timer(0.01, os.kill, (victims[-1], signal.SIGKILL)).start()
            return submitted[-1]

        executor.submit = killing
        assert code_of(HARD).minimum_distance(executor=executor) == HARD["d"]
        client.wait_for_workers(2, timeout=60)
        submitted.clear()
        assert summary(distance_table(2, (3, 15), executor=executor)) == summary(
            distance_table(2, (3, 15))
        )
        client.wait_for_workers(2, timeout=60)
        assert len(victims) == 2 and not set(victims) & set(client.run(os.getpid).values())
        assert not any(client.run(lambda: "sage_abelian._sage" in sys.modules).values())
