"""The longest proofs of the frontier, and the estimates that announce them."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any

from sage_abelian import AbelianCode
from sage_abelian._work import run
from sage_abelian.distance import engine

from .frontier import name
from .tools import agree, cases, in_fresh_process, target, warm_up


def announced(case: dict[str, Any]) -> Callable[[], tuple[int, float]]:
    """The distance, and the last estimate over the time that was then left."""
    warm_up()
    estimates = []
    run.LONG_SECONDS = 0
    engine.Engine._announce = lambda _, run, goal, seconds: estimates.append(
        (time.perf_counter(), seconds / run.workers)
    )

    def work() -> tuple[int, float]:
        code = AbelianCode(case["q"], case["orders"], case["orbits"])
        distance, (then, estimate) = int(code.minimum_distance(progress=False)), estimates[-1]
        return distance, estimate / (time.perf_counter() - then)

    return work


def main() -> None:
    for case in cases("frontier"):
        if not case["timed"]:
            seconds, (distance, share), megabytes = in_fresh_process(announced, case)
            agree(distance, case["d"])
            target(name(case), seconds, "<=", 1800, " s")
            target("peak memory, Sage included", megabytes, "<=", 1024, " MB")
            target(
                f"its estimate, {share:.2f} of the time, is off by", max(share, 1 / share), "<=", 2
            )
