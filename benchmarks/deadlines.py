"""Timed calls keep their deadlines, plan briefly, and prove more in more time."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial, wraps
from typing import Any

import numpy as np
from sage.coding.bch_code import BCHCode

from sage_abelian import (
    AbelianCode,
    AffineInvariantCode,
    InvariantCode,
    QuasiAbelianCode,
    StabilizerCode,
    find_code,
)
from sage_abelian._sage import GF, LinearCode
from sage_abelian._work.clock import Clock
from sage_abelian.distance import costs, planner
from sage_abelian.fields.symbols import symbols
from sage_abelian.symmetry import detection

from .own_codes import circulant, circulants, product_code
from .tools import in_fresh_process, random_leaders, target, warm_up

SECONDS = (0.5, 1, 2, 4)
MOST_PLANNING = 25  # percent of the time allowed

# All that chooses a proof: weighing proofs, cutting one into units, and looking for a group.
PLANNING = [
    (planner.Planner, "cheapest"),
    (planner.Planner, "by_clusters"),
    (planner.Planner, "is_out_of_reach"),
    (Clock, "attempt"),
    (costs, "batches"),
    (detection, "detect"),
]


def random_matrix(q: int, n: int, k: int) -> InvariantCode:
    labels = np.random.default_rng(n).integers(0, q, (k, n))
    return InvariantCode(LinearCode(symbols(GF(q)).matrix(labels)))


def sparse_checks(q: int, n: int, checks: int, column: int) -> InvariantCode:
    random, labels = np.random.default_rng(n), np.zeros((checks, n), int)
    for x in range(n):
        labels[random.choice(checks, column, replace=False), x] = random.integers(1, q, column)
    return InvariantCode.from_checks(symbols(GF(q)).matrix(labels))


def toric(side: int) -> StabilizerCode:
    ring = circulant(side, [0, 1])
    return StabilizerCode.css(*product_code(ring, ring))


def bicycle(orders: tuple[int, int], a: str, b: str) -> StabilizerCode:
    def inverted(polynomial: str) -> str:
        return polynomial.replace("^", "^-")

    x = QuasiAbelianCode(2, orders, [[a, b]])
    return StabilizerCode.css(x, QuasiAbelianCode(2, orders, [[inverted(b), inverted(a)]]))


def css_of_bch(n: int, designed: int) -> StabilizerCode:
    checks = AbelianCode(2, n, range(1, designed)).parity_check_matrix()
    return StabilizerCode.css(checks, checks)


def abelian(q: int, orders: tuple[int, ...], zeros: int) -> AbelianCode:
    return AbelianCode(q, orders, random_leaders(q, orders, zeros))


def graph_state(n: int) -> StabilizerCode:
    upper = np.triu(np.random.default_rng(n).integers(0, 2, (n, n)), 1)
    return StabilizerCode(np.hstack([np.eye(n, dtype=int), upper + upper.T]))


CODES: dict[str, Callable[[], Any]] = {
    "cyclic [191, 96]": partial(AbelianCode, 2, 191, [1]),
    "cyclic of length 4095": partial(abelian, 2, (4095,), 2048),
    "abelian on 15 x 21": partial(abelian, 2, (15, 21), 160),
    "ternary abelian on 8 x 8 x 8": partial(abelian, 3, (8, 8, 8), 300),
    "extended BCH [512, 367]": partial(AffineInvariantCode.bch, 2, 9, 33),
    "shortened [251, 127]": lambda: abelian(2, (255,), 124).shortened(range(4)),
    "Sage's BCH [255, 131]": lambda: InvariantCode(BCHCode(GF(2), 255, 37)),
    "quasi-cyclic [303, 101]": partial(circulants, 2, 101, 3),
    "quasi-twisted [120, 40] over GF(5)": partial(circulants, 5, 40, 3, 2),
    "random [200, 100]": partial(random_matrix, 2, 200, 100),
    "random [2000, 1000]": partial(random_matrix, 2, 2000, 1000),
    "random [300, 40] over GF(7)": partial(random_matrix, 7, 300, 40),
    "random [1280, 640] over GF(256)": partial(random_matrix, 256, 1280, 640),
    "sparse checks, length 140 over GF(31)": partial(sparse_checks, 31, 140, 130, 3),
    "sparse checks, length 1000": partial(sparse_checks, 2, 1000, 600, 5),
    "toric 32 x 32": partial(toric, 32),
    "bicycle [[756, 16]]": partial(bicycle, (21, 18), "x^3 + y^10 + y^17", "y^5 + x^3 + x^19"),
    "CSS of a BCH [255, 223] matrix": partial(css_of_bch, 255, 9),
    "CSS of a BCH [255, 199] matrix": partial(css_of_bch, 255, 15),
    "graph state [[80, 0]]": partial(graph_state, 80),
}


class Stopwatch:
    """The time inside some functions, which may call each other."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self._depth = 0

    def timing(self, function: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(function)
        def timed(*arguments: Any, **options: Any) -> Any:
            start = time.perf_counter()
            self._depth += 1
            try:
                return function(*arguments, **options)
            finally:
                self._depth -= 1
                if not self._depth:
                    self.seconds += time.perf_counter() - start

        return timed


def timed_call(name: str, seconds: float) -> Callable[[], Any]:
    warm_up()
    code, watch = CODES[name](), Stopwatch()
    for home, function in PLANNING:
        setattr(home, function, watch.timing(getattr(home, function)))

    def work() -> tuple[int, int, float]:
        bounds = code.distance_bounds(seconds)
        return int(bounds.lower), int(bounds.upper), watch.seconds

    return work


def timed_search(seconds: float) -> Callable[[], Any]:
    warm_up()
    return lambda: int(find_code(2, 1023, 1023, blocks=2, seconds=seconds).length())


def overrun(took: float, seconds: float) -> float:
    """The time past a deadline, in percent of what is allowed: 0.3 s or a fifth."""
    return 100 * (took - seconds) / max(0.3, seconds / 5)


def main() -> None:
    overruns, planning, falls = [], [], 0
    for name in CODES:
        cells, lowers = [], []
        for seconds in SECONDS:
            took, (lower, upper, planned), _ = in_fresh_process(timed_call, name, seconds)
            overruns.append(overrun(took, seconds))
            planning.append(100 * planned / seconds)
            lowers.append(lower)
            cells.append(f"{lower}..{upper} in {took:.2f} s, {planning[-1]:.0f}%".ljust(26))
        falls += lowers != sorted(lowers)
        print(name.ljust(38), *cells, flush=True)
    for seconds in SECONDS:
        took = in_fresh_process(timed_search, seconds)[0]
        overruns.append(overrun(took, seconds))
        print(f"find_code on 2 blocks of C1023, given {seconds} s: {took:.2f} s")
    target("the worst overrun, of 0.3 s or a fifth", max(overruns), "<=", 100, "%")
    target("the largest share of planning", max(planning), "<=", MOST_PLANNING, "%")
    target("codes whose bound fell with more time", falls, "<=", 0, "")
