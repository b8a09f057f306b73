"""The longest proofs of the frontier, and the estimates that announce them."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Any, NamedTuple

from sage_abelian._work import run
from sage_abelian.distance import engine

from .frontier import name
from .own_codes import circulants
from .tools import agree, cases, code_of, in_fresh_process, target, warm_up

# Users are given an estimate only for long work. When a proof is nearly over, the ratio of its
# estimate to the time left depends on its last few units, and says nothing about long work.
LEAST_SECONDS_LEFT = 10


class Estimate(NamedTuple):
    """The seconds that were announced, and the seconds that were really left."""

    announced: float
    left: float


def announced(
    make: Callable[..., Any], *arguments: Any
) -> Callable[[], tuple[int, Estimate | None]]:
    """The distance, and the last estimate.

    There is no estimate if the proof ends while its speed is still being measured.
    """
    warm_up()
    estimates = []
    run.LONG_SECONDS = 0
    engine.Engine._announce = lambda _, run, goal, seconds: estimates.append(
        (time.perf_counter(), seconds / run.workers)
    )

    def work() -> tuple[int, Estimate | None]:
        distance = int(make(*arguments).minimum_distance(progress=False))
        if not estimates:
            return distance, None
        then, seconds = estimates[-1]
        return distance, Estimate(seconds, time.perf_counter() - then)

    return work


def judge(estimates: dict[str, Estimate | None]) -> None:
    """Print each code's estimate, and check those of long work. There must be at least one."""
    errors = []
    for code, estimate in estimates.items():
        if estimate is None:
            continue
        print(f"{code} announced {estimate.announced:.1f} s when {estimate.left:.1f} s were left")
        if estimate.left >= LEAST_SECONDS_LEFT:
            share = estimate.announced / estimate.left
            errors.append(max(share, 1 / share))
    target("the worst estimate is off by", max(errors), "<=", 2)


def main() -> None:
    estimates = {}
    for case in cases("frontier"):
        if not case["timed"]:
            seconds, (distance, estimate), megabytes = in_fresh_process(announced, code_of, case)
            agree(distance, case["d"])
            target(name(case), seconds, "<=", 1800, " s")
            target("peak memory, Sage included", megabytes, "<=", 1024, " MB")
            estimates[name(case)] = estimate
    seconds, (distance, estimate), _ = in_fresh_process(announced, circulants, 3, 60, 2)
    print(f"a long descent, for a ternary quasi-cyclic [120, 60, {distance}] code: {seconds:.1f} s")
    estimates["the long descent"] = estimate
    judge(estimates)
