"""Record codes from nothing, the gain from a second worker, and a table if BOUNDS names one."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

from sage_abelian import find_code, find_records
from sage_abelian._sage import GF
from sage_abelian._work.run import Run
from sage_abelian.algebra.quotient import Quotient
from sage_abelian.combinatorics.group import Group
from sage_abelian.search.randomised.quasi_finder import QuasiFinder

from .tools import in_fresh_process, target, warm_up

# q, the order, the blocks, k and d
RECORDS = [(8, 13, 4, 13, 29), (7, 31, 3, 16, 55), (2, 43, 4, 43, 46), (2, 37, 3, 37, 27)]


def finding(q: int, order: int, blocks: int, k: int, d: int, seed: int) -> Callable[[], int]:
    warm_up()
    return lambda: int(find_code(q, order, k, d, blocks=blocks, seed=seed, seconds=600).length())


def codes_tried(**options: Any) -> int:
    """In ten seconds, towards a distance that is out of reach."""
    with Run(seconds=10, **options) as run:
        finder = QuasiFinder(Quotient(GF(2), Group((41,))), 4, run, 41, 50, 0)
        finder.search()
        return int(re.sub(r"\D", "", finder.status()[0].split()[0]))


def main() -> None:
    for q, order, blocks, k, d in RECORDS:
        times = [in_fresh_process(finding, q, order, blocks, k, d, seed)[0] for seed in range(3)]
        name = f"[{order * blocks}, {k}, {d}] over GF({q})"
        print(f"{name}: {', '.join(f'{seconds:.1f}' for seconds in times)} s")
        target(f"{name}, the slowest seed", max(times), "<=", 60, " s")
    one = codes_tried(threads=1)
    print(f"one thread tries {one / 10:,.0f} codes [164, 41] a second")
    target("a second thread", codes_tried(threads=2) / one, ">=", 1.8)
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        find_code(2, 7, 3, 8, blocks=2, executor=executor)  # so that the workers have started
        target("two worker processes", codes_tried(executor=executor) / one, ">=", 1.8)
    if "BOUNDS" not in os.environ:
        print("not run: find_records, which needs a table of binary codes as BOUNDS")
        return
    found = len(list(find_records(2, os.environ["BOUNDS"], seconds=600)))
    target("codes that beat the table in ten minutes", found, ">=", 40, "")
