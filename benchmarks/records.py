"""Record codes from nothing, the gain from a second worker, and a table if BOUNDS names one."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import geometric_mean
from typing import Any

from sage_abelian import find_code, find_records
from sage_abelian._sage import GF
from sage_abelian._work.run import Run
from sage_abelian.groups.group import Group
from sage_abelian.rings.quotient import Quotient
from sage_abelian.search.randomised.quasi_finder import QuasiFinder

from .tools import in_fresh_process, target, warm_up

# q, the order, the blocks, k and d
RECORDS = [(8, 13, 4, 13, 29), (7, 31, 3, 16, 55), (2, 43, 4, 43, 46), (2, 37, 3, 37, 27)]
# q, the order, and a distance that four blocks do not reach
OUT_OF_REACH = [(2, 41, 50), (2, 47, 56), (8, 13, 31)]


def finding(q: int, order: int, blocks: int, k: int, d: int, seed: int) -> Callable[[], int]:
    warm_up()
    return lambda: int(find_code(q, order, k, d, blocks=blocks, seed=seed, seconds=600).length())


def codes_tried(q: int, order: int, d: int, **options: Any) -> int:
    """In ten seconds, in four blocks."""
    with Run(seconds=10, **options) as run:
        finder = QuasiFinder(Quotient(GF(q), Group((order,))), 4, run, order, d, 0)
        finder.search()
        return int(re.sub(r"\D", "", finder.status()[0].split()[0]))


def second_worker() -> None:
    """Two workers draw from more families than one, at other costs, so one ring may mislead."""
    by_threads, by_processes = [], []
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        find_code(2, 7, 3, 8, blocks=2, executor=executor)  # so that the workers have started
        for q, order, d in OUT_OF_REACH:
            one = codes_tried(q, order, d, threads=1)
            by_threads.append(codes_tried(q, order, d, threads=2) / one)
            by_processes.append(codes_tried(q, order, d, executor=executor) / one)
            print(
                f"[{4 * order}, {order}] over GF({q}): {one / 10:,.0f} codes a second on one "
                f"thread; two threads {by_threads[-1]:.2f}x, two processes {by_processes[-1]:.2f}x"
            )
    target("a second thread", geometric_mean(by_threads), ">=", 1.8)
    target("two worker processes", geometric_mean(by_processes), ">=", 1.8)


def main() -> None:
    for q, order, blocks, k, d in RECORDS:
        times = [in_fresh_process(finding, q, order, blocks, k, d, seed)[0] for seed in range(3)]
        name = f"[{order * blocks}, {k}, {d}] over GF({q})"
        print(f"{name}: {', '.join(f'{seconds:.1f}' for seconds in times)} s")
        target(f"{name}, the slowest seed", max(times), "<=", 60, " s")
    second_worker()
    if "BOUNDS" not in os.environ:
        print("not run: find_records, which needs a table of binary codes as BOUNDS")
        return
    found = len(list(find_records(2, os.environ["BOUNDS"], seconds=600)))
    target("codes that beat the table in ten minutes", found, ">=", 40, "")
