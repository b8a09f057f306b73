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


def announced(case: dict[str, Any]) -> Callable[[], tuple[int, float | None]]:
    """The distance, and the last estimate over the time that was then left.

    There is no estimate if the proof ends while its speed is still being measured.
    """
    warm_up()
    estimates = []
    run.LONG_SECONDS = 0
    engine.Engine._announce = lambda _, run, goal, seconds: estimates.append(
        (time.perf_counter(), seconds / run.workers)
    )

    def work() -> tuple[int, float | None]:
        code = AbelianCode(case["q"], case["orders"], case["orbits"])
        distance = int(code.minimum_distance(progress=False))
        if not estimates:
            return distance, None
        then, estimate = estimates[-1]
        return distance, estimate / (time.perf_counter() - then)

    return work


def main() -> None:
    errors = []
    for case in cases("frontier"):
        if not case["timed"]:
            seconds, (distance, share), megabytes = in_fresh_process(announced, case)
            agree(distance, case["d"])
            target(name(case), seconds, "<=", 1800, " s")
            target("peak memory, Sage included", megabytes, "<=", 1024, " MB")
            if share is not None:
                print(f"its estimate was {share:.2f} of the time that was left")
                errors.append(max(share, 1 / share))
    target("the worst estimate is off by", max(errors), "<=", 2)
