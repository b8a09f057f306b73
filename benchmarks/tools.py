"""Timing, fresh processes, and targets."""

from __future__ import annotations

import gc
import json
import multiprocessing
import os
import platform
import random
import resource
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from sage_abelian import AbelianCode, _sage

try:
    from sage_abelian.codes import native as native
    from sage_abelian.fields.symbols import symbols as symbols
except ImportError:  # this process runs a release, which has them under their earlier names
    from sage_abelian.algebra.symbols import symbols as symbols

    from sage_abelian import native as native

ROOT = Path(__file__).parents[1]
RELEASES = {"1.0.0": "21304e0", "1.1.0": "784a5df", "1.2.0": "489fd9f"}
MISSED: list[str] = []


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    return f"{next(names, platform.machine())}, {os.cpu_count()} cores"


def timed(function: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def fastest(function: Callable[[], Any], repeats: int = 5) -> float:
    return min(timed(function)[0] for _ in range(repeats))


def agree(ours: Any, theirs: Any) -> None:
    if ours != theirs:
        sys.exit(f"the results differ: ours {ours}, the peer's {theirs}")


def target(what: str, value: float, relation: str, bound: float, unit: str = "x") -> None:
    met = value >= bound if relation == ">=" else value <= bound
    figure = f"{value:,.0f}" if value >= 100 else f"{value:.2f}"
    print(
        f"[{'met' if met else 'MISSED'}] {what}: {figure}{unit} (target {relation} {bound}{unit})"
    )
    sys.stdout.flush()
    if not met:
        MISSED.append(what)


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")  # on Linux, ru_maxrss is inherited from the parent
    if status.exists():
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def _child(pipe: Any, prepare: Callable[..., Callable[[], Any]], arguments: Any) -> None:
    os.setsid()  # so that GUAVA's own process ends with this one
    work = prepare(*arguments)
    pipe.send("ready")
    pipe.send((*timed(work), _peak_megabytes()))


def in_fresh_process(
    prepare: Callable[..., Callable[[], Any]],
    *arguments: Any,
    cap: float | None = None,
    start: str = "spawn",
) -> tuple[float, Any, float] | None:
    """The seconds, result and peak megabytes of the work that ``prepare`` returns.

    ``None`` means that it was stopped after ``cap`` seconds. With ``start="fork"``, the process
    begins with what this one has imported.
    """
    context = multiprocessing.get_context(start)
    ours, theirs = context.Pipe()
    process = context.Process(target=_child, args=(theirs, prepare, arguments))
    process.start()
    theirs.close()
    try:
        ours.recv()
        return ours.recv() if ours.poll(cap) else None
    finally:
        if process.is_alive():
            os.killpg(process.pid, signal.SIGKILL)
        process.join()


@cache
def release_folder(version: str) -> str:
    """The folder in which a release is built, from this repository's history."""
    commit = RELEASES[version]
    folder = ROOT / "build" / f"release-{commit}"
    if not folder.exists():
        with tempfile.TemporaryDirectory() as source:
            archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
            subprocess.run(["tar", "-xC", source], input=archive, check=True)
            pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps"]
            subprocess.run([*pip, "--target", folder, source], check=True)
    return str(folder)


def _from_release(prepare: Callable[..., Any], folder: str, *arguments: Any) -> Any:
    if not _sage.__file__.startswith(folder):
        raise AssertionError("this process has not imported the release")
    return prepare(*arguments)


def in_release(
    prepare: Callable[..., Any], *arguments: Any, cap: float | None = None, version: str = "1.0.0"
) -> Any:
    """As :func:`in_fresh_process`, with a release in our place."""
    folder = release_folder(version)
    sys.path.insert(0, folder)
    try:
        return in_fresh_process(_from_release, prepare, folder, *arguments, cap=cap)
    finally:
        sys.path.remove(folder)


def _fork_on_request(pipe: Any, prepare: Callable[..., Any], arguments: Any) -> None:
    work = prepare(*arguments)
    pipe.send("ready")
    while pipe.recv():
        if os.fork() == 0:
            try:
                warm_up()  # a fork copies each page of memory when it first writes to it
                pipe.send(timed(work))
                os._exit(0)
            except BaseException:
                traceback.print_exc()
                os._exit(1)
        if os.wait()[1]:
            return


@contextmanager
def forks_of(
    prepare: Callable[..., Any], *arguments: Any, version: str | None = None
) -> Iterator[Callable[[], tuple[float, Any]]]:
    """A function that gives the seconds and the result of the work that ``prepare`` returns.

    Each call runs in a new fork of one prepared process, so no run gains from an earlier one.
    That process imports the release ``version``, if one is named.
    """
    search_path = sys.path.copy()
    if version:
        folder = release_folder(version)
        sys.path.insert(0, folder)
        prepare, arguments = _from_release, (prepare, folder, *arguments)
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=_fork_on_request, args=(theirs, prepare, arguments))
    process.start()
    sys.path[:] = search_path
    theirs.close()

    def run() -> tuple[float, Any]:
        ours.send(True)
        return ours.recv()

    try:
        ours.recv()
        yield run
    finally:
        process.kill()
        process.join()


def in_pairs(
    first: Callable[[], tuple[float, Any]], second: Callable[[], tuple[float, Any]], pairs: int
) -> tuple[float, float, Any]:
    """The first side's median seconds, the median of its time over the second's, and the result.

    A shared machine changes its speed from one second to the next. So the two sides of a pair run
    one straight after the other, and take turns at going first. Each comes from :func:`forks_of`.
    """
    seconds, ratios = [], []
    for pair in range(pairs):
        sides = [first, second] if pair % 2 else [second, first]
        runs = {side: side() for side in sides}
        agree(runs[first][1], runs[second][1])
        seconds.append(runs[first][0])
        ratios.append(runs[first][0] / runs[second][0])
    return median(seconds), median(ratios), runs[first][1]


def cases(name: str) -> list[dict[str, Any]]:
    return json.loads((ROOT / "tests/data" / f"{name}.json").read_text())


def code_of(case: dict[str, Any]) -> AbelianCode:
    return AbelianCode(case["q"], case["orders"], case["orbits"])


def warm_up() -> None:
    """Pay the costs that a process pays only once, at some arbitrary moment. See start.py."""
    for q, n in (2, 7), (3, 4), (4, 5):  # these load what Sage and NumPy import lazily
        AbelianCode(q, n, [1]).minimum_distance()
    np.unique([0])  # this imports numpy.ma
    gc.collect()  # the first full collection examines all of Sage's objects


def random_leaders(q: int, orders: tuple[int, ...], size: int) -> list[tuple[int, ...]]:
    """One exponent from each of some random orbits, which hold up to ``size`` exponents."""
    orbits = list(AbelianCode.from_nonzeros(q, orders, []).orbits())
    random.Random(1).shuffle(orbits)
    leaders = []
    for orbit in orbits:
        if len(orbit) <= size:
            leaders.append(orbit[0])
            size -= len(orbit)
    return leaders


def guava_distance(code: Any) -> Callable[[], int]:
    """GUAVA's search on a binary or ternary code, with its matrix already in GAP."""
    libgap, q = _sage.guava("the benchmark"), code.base_field().order()
    matrix = libgap(code.generator_matrix())
    even = all(row.hamming_weight() % 2 == 0 for row in code.gens())

    def work() -> int:
        in_guava = matrix.GeneratorMatCode(libgap.GF(q))
        in_guava.IsCyclicCode()
        if q == 2:  # in GUAVA's favour: to learn this itself, it may list the whole code
            in_guava.SetIsEvenCode(even)
        return int(in_guava.MinimumWeight())

    return work
