"""Descents and pruned clusters against release 1.2.0, and short ways to long codes."""

from __future__ import annotations

from collections.abc import Callable
from statistics import geometric_mean, median
from typing import Any

import numpy as np

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode, StabilizerCode
from sage_abelian._sage import GF

from .tools import agree, forks_of, in_fresh_process, in_release, target, warm_up

ROUNDS = 11
LONGEST_RUN = 300  # seconds; past this, the release's own estimate stands for its time
# Bivariate bicycle codes, by their lengths: the orders and the exponents of a and of b. The first
# three are from arXiv:2308.07915, and the two open ones from Webster, Jacob and Higgott.
BICYCLES = {
    288: ((12, 12), [(3, 0), (0, 2), (0, 7)], [(0, 3), (1, 0), (2, 0)]),
    360: ((30, 6), [(9, 0), (0, 1), (0, 2)], [(0, 3), (25, 0), (26, 0)]),
    756: ((21, 18), [(3, 0), (0, 10), (0, 17)], [(0, 5), (3, 0), (19, 0)]),
    648: ((18, 18), [(6, 0), (0, 10), (0, 17)], [(0, 16), (15, 0), (4, 0)]),
    864: ((12, 36), [(7, 0), (0, 23), (0, 21)], [(0, 1), (3, 0), (2, 0)]),
}


def polynomials(length: int, sign: int = 1) -> list[str]:
    return ["+".join(f"x^{sign * i}*y^{sign * j}" for i, j in x) for x in BICYCLES[length][1:]]


def two_block(length: int) -> StabilizerCode:
    return StabilizerCode.two_block(2, BICYCLES[length][0], *polynomials(length))


def one_side(length: int) -> tuple[Any, Any]:
    """A code and a subcode, as release 1.2.0 takes a bicycle code."""
    x = QuasiAbelianCode(2, BICYCLES[length][0], [polynomials(length)])
    z = QuasiAbelianCode(2, BICYCLES[length][0], [polynomials(length, -1)[::-1]])
    return x.dual_code(), z


def yardstick() -> Callable[[], int]:
    warm_up()

    def work() -> int:
        code, subcode = one_side(288)
        return int(code.minimum_distance(outside=subcode, threads=1))

    return work


def from_polynomials() -> Callable[[], int]:
    warm_up()
    return lambda: int(two_block(360).minimum_distance(threads=1))


def from_shuffled_checks() -> Callable[[], int]:
    warm_up()
    rows, random = np.array(two_block(360).generator_matrix(), np.uint8), np.random.default_rng(0)
    columns = random.permutation(360)
    x, z = (random.permutation(block[:, columns]) for block in (rows[:180, :360], rows[180:, 360:]))
    return lambda: int(StabilizerCode.css(x, z).minimum_distance(threads=1))


def bicycle_of_length_360() -> None:
    with (
        forks_of(yardstick, version="1.2.0") as theirs,
        forks_of(from_polynomials) as plain,
        forks_of(from_shuffled_checks) as shuffled,
    ):
        rounds = [(theirs(), plain(), shuffled()) for _ in range(ROUNDS)]
    agree({tuple(distance for _, distance in each) for each in rounds}, {(18, 24, 24)})
    seconds = np.array(rounds)[:, :, 0]
    print(f"[[288, 12, 18]] in 1.2.0: {median(seconds[:, 0]):.2f} s")
    for column, what, limit in (1, "polynomials", 3), (2, "shuffled checks", 6):
        name = f"[[360, 12, 24]] from {what}, {median(seconds[:, column]):.2f} s, against that"
        target(name, median(seconds[:, column] / seconds[:, 0]), "<=", limit)


def quasi_cyclic(order: int, seed: int) -> Any:
    bits = np.random.default_rng(seed).integers(2, size=order).tolist()
    return QuasiAbelianCode(2, order, [[1, GF(2)["x"](bits)]])


def quasi_cyclic_distance(order: int, seed: int) -> Callable[[], int]:
    warm_up()
    return lambda: int(quasi_cyclic(order, seed).minimum_distance(progress=False))


def estimate_in_release(
    make: Callable[..., Any], goal: int, *arguments: int
) -> Callable[[], float]:
    """The core seconds that release 1.2.0 plans for d >= ``goal``, with the code's whole group."""
    made = make(*arguments)
    code, subcode = made if isinstance(made, tuple) else (made, None)
    engine = code._distance_outside(subcode).engine
    engine.use_whole_group()
    return lambda: float(engine.final_plan(goal).seconds)


def quasi_cyclic_codes() -> None:
    ratios = []
    for order in 80, 90, 96:
        for seed in 1, 2, 3:
            runs = sorted(in_fresh_process(quasi_cyclic_distance, order, seed) for _ in range(3))
            seconds, distance, _ = runs[1]
            arguments = quasi_cyclic, distance, order, seed
            theirs, how = (
                in_release(estimate_in_release, *arguments, version="1.2.0")[1] / 2,
                "plans",
            )
            if theirs <= LONGEST_RUN:
                theirs, found, _ = in_release(quasi_cyclic_distance, order, seed, version="1.2.0")
                agree(distance, found)
                how = "takes"
            ratios.append(theirs / seconds)
            print(
                f"[{2 * order}, {order}, {distance}]: {seconds:.2f} s; 1.2.0 {how} {theirs:.1f} s"
            )
    target("quasi-cyclic codes against 1.2.0, geometric mean", geometric_mean(ratios), ">=", 10)


def by_clusters_alone() -> Callable[[], bool]:
    from sage_abelian.distance import descent_planner

    warm_up()
    descent_planner.LONGEST = 0
    code, subcode = one_side(756)
    return lambda: code.distance_at_least(23, outside=subcode, threads=1, progress=False)


def longer_bicycle() -> Callable[[], bool]:
    warm_up()
    return lambda: two_block(756).distance_at_least(28, progress=False)


def bicycle_of_length_756() -> None:
    theirs = in_release(estimate_in_release, one_side, 23, 756, version="1.2.0")[1]
    seconds, proved, _ = in_fresh_process(by_clusters_alone)
    agree(proved, True)
    name = f"clusters exclude weight 22 at length 756, {seconds:.1f} s; 1.2.0 plans {theirs:,.0f} s"
    target(name, theirs / seconds, ">=", 100)
    seconds, proved, megabytes = in_fresh_process(longer_bicycle)
    agree(proved, True)
    target(f"d >= 28 at length 756, in {megabytes:.0f} MB", seconds, "<=", 600, " s")


def long_cyclic_code() -> Callable[[], int]:
    warm_up()
    return lambda: int(AbelianCode(3, 3**11 - 1, [1, 256]).minimum_distance(progress=False))


def crc_32() -> Callable[[], int]:
    warm_up()
    columns = [1]
    while len(columns) < 91607 + 32:
        columns.append(2 * columns[-1] ^ 0x104C11DB7 * (columns[-1] >> 31))
    checks = np.array(columns) >> np.arange(32)[:, None] & 1
    return lambda: int(InvariantCode.from_checks(checks).minimum_distance(progress=False))


def main() -> None:
    bicycle_of_length_360()
    for name, prepare, limit in ("length 3^11 - 1", long_cyclic_code, 10), ("CRC-32", crc_32, 30):
        seconds, distance, _ = in_fresh_process(prepare)
        agree(distance, 4)
        target(f"few checks, {name}", seconds, "<=", limit, " s")
    quasi_cyclic_codes()
    bicycle_of_length_756()
