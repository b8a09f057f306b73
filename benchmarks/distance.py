"""Minimum distances against GUAVA, and weight distributions against Sage."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import comb
from statistics import geometric_mean
from typing import Any

import numpy as np

from sage_abelian import AbelianCode
from sage_abelian._kernels import core
from sage_abelian._sage import GF, LinearCode

from .tools import (
    agree,
    cases,
    code_of,
    fastest,
    forks_of,
    guava_distance,
    in_fresh_process,
    in_pairs,
    native,
    random_leaders,
    symbols,
    target,
    timed,
    warm_up,
)

CASES = cases("distances")
CAP = 60
PAIRS = 11


def ours(case: dict[str, Any], threads: int | None = None) -> Callable[[], int]:
    """From the field and the defining set on, with no splitting field or table yet made."""
    warm_up()
    arguments = (GF(case["q"]), case["orders"], case["orbits"])
    return lambda: int(AbelianCode(*arguments).minimum_distance(threads=threads, progress=False))


def long_run(threads: int | None) -> Callable[[], bool]:
    """A proof of several seconds.

    The length is prime, so no descent competes, and every run chooses the same proof.
    """
    warm_up()
    return lambda: AbelianCode(3, 107, [1]).distance_at_least(21, threads=threads, progress=False)


def guava(case: dict[str, Any]) -> Callable[[], int]:
    guava_distance(AbelianCode(2, 7, [1]))()
    return guava_distance(code_of(case))


def against_guava() -> float:
    ratios, peak = [], 0.0
    for case in CASES:
        seconds, distance, megabytes = sorted(in_fresh_process(ours, case) for _ in range(3))[1]
        agree(distance, case["d"])
        peak = max(peak, megabytes)
        name = f"[{case['n']}, {case['k']}, {distance}] over GF({case['q']})"
        line = f"{name:<26}{seconds * 1e3:8.1f} ms"
        if case["q"] <= 3:
            theirs = in_fresh_process(guava, case, cap=CAP)
            took, least = (theirs[0], "") if theirs else (CAP, "at least ")
            line += f"   GUAVA {least}{took:.2f} s   {least}{took / seconds:,.0f}x"
            line += f"   (GUAVA says {theirs[1]})" if theirs and theirs[1] != distance else ""
            if took > 1:
                ratios.append(took / seconds)
        print(line, flush=True)
    target(f"geometric mean over the {len(ratios)} slow codes", geometric_mean(ratios), ">=", 1000)
    target("least ratio among them", min(ratios), ">=", 20)
    return peak


def word_seconds(q: int) -> float:
    """The cost of one word of a plain enumeration, with 64 check symbols, on one core.

    The shapes give every field up to a few billion words, in long runs through a table.
    """
    k, probed, tabled = {2: (100, 3, 3), 3: (50, 3, 3), 4: (36, 3, 3)}.get(q, (320 // q, 3, 2))
    redundancy = np.random.default_rng(0).integers(0, q, (k, 64))
    kernel, places = symbols(GF(q)).alphabet.kernel, np.arange(k)
    elements = core.Elements(
        kernel, redundancy, redundancy[:, :0], np.arange(k + 64), places, places, 1
    )
    table, weight = core.Table(elements, [probed] * tabled), tabled + probed
    seconds = fastest(partial(table.join, [0] * probed, k - tabled, 4, weight + 5, 0, (0, 1)), 3)
    return seconds / (comb(k, weight) * (q - 1) ** (weight - 1))


def weights(q: int, orders: tuple[int, ...], dimension: int) -> None:
    nonzeros = random_leaders(q, orders, dimension) if q > 2 else [1, 5, 7]
    code = AbelianCode.from_nonzeros(q, orders, nonzeros)
    agree(code.dimension(), dimension)
    theirs, expected = timed(
        partial(native.weight_distribution, LinearCode(code.generator_matrix()))
    )
    agree(code.weight_distribution(), expected)
    took = fastest(lambda: AbelianCode.from_nonzeros(q, orders, nonzeros).weight_distribution())
    print(f"{code}: weights {took * 1e3:.1f} ms, Sage {theirs:.2f} s")
    target(f"weight_distribution() on {code.orders()}", theirs / took, ">=", 50)


def main() -> None:
    peak = against_guava()

    with forks_of(long_run, 1) as one, forks_of(long_run, 2) as two:
        seconds, gain, is_proved = in_pairs(one, two, PAIRS)
    agree(is_proved, True)
    print(f"d >= 21 in the ternary [107, 54] code: {seconds:.1f} s on one thread")
    target("two threads against one", gain, ">=", 1.8)
    peak = max(peak, in_fresh_process(long_run, None)[2])
    target("peak memory, Sage included", peak, "<=", 1024, " MB")

    binary = word_seconds(2)
    print(f"plain enumeration over GF(2): {1e-9 / binary:.1f} billion words a second on one core")
    for q in 3, 4, 5, 7, 8, 9, 11, 13, 16:
        target(f"cost of a word over GF({q})", word_seconds(q) / binary, "<=", 4 if q <= 4 else 10)

    for n, designed in (255, 37), (1023, 21):
        code = AbelianCode(2, n, range(1, designed))
        seconds, bounds = timed(partial(code.distance_bounds, 0))
        print(f"{code}: {bounds} after {seconds * 1e3:.0f} ms")

    native.weight_distribution(LinearCode(AbelianCode(3, 4, [1]).generator_matrix()))  # starts GAP
    weights(2, (93,), 30)
    weights(3, (8, 8), 16)
    weights(3, (4, 4, 4), 16)
