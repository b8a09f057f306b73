"""Hard distances against release 1.0.0, and codes whose structure makes them easy."""

from __future__ import annotations

from statistics import geometric_mean
from typing import Any

from .distance import ours
from .tools import agree, cases, forks_of, in_fresh_process, in_pairs, in_release, target

PAIRS = 21


def name(case: dict[str, Any]) -> str:
    return f"[{case['n']}, {case['k']}, {case['d']}] over GF({case['q']}) on {case['orders']}"


def once(case: dict[str, Any]) -> tuple[float, float, float]:
    """The release's seconds, ours and our megabytes, from one fresh process each."""
    old, new = in_release(ours, case), in_fresh_process(ours, case)
    agree([new[1], old[1]], [case["d"]] * 2)
    print(f"{name(case):<42}{old[0]:8.3f} s {new[0]:8.3f} s {old[0] / new[0]:6.1f}x", flush=True)
    return old[0], new[0], new[2]


def share_of_release(case: dict[str, Any]) -> float:
    """Our time over the release's, for a code that takes milliseconds."""
    with forks_of(ours, case) as new, forks_of(ours, case, version="1.0.0") as old:
        seconds, share, distance = in_pairs(new, old, PAIRS)
    agree(distance, case["d"])
    print(f"{name(case):<42}{'':10} {seconds:8.3f} s {1 / share:6.1f}x", flush=True)
    return share


def main() -> None:
    print(f"{'':<42}{'1.0.0':>10} {'now':>10}")
    hard = [(len(c["orders"]) == 1, *once(c)) for c in cases("frontier") if c["timed"]]
    for cyclic, what, least in (True, "cyclic", 10), (False, "other", 3):
        mean = geometric_mean(old / new for kind, old, new, _ in hard if kind == cyclic)
        target(f"geometric mean on the {what} codes", mean, ">=", least)
    target("peak memory, Sage included", max(row[3] for row in hard), "<=", 1024, " MB")

    shares = [share_of_release(case) for case in cases("distances")]
    target("greatest share of the release's time", max(shares), "<=", 1.2)

    for what, case in [
        ("the [103, 52] code", {"q": 2, "orders": 103, "orbits": [1]}),
        ("the same over GF(4)", {"q": 4, "orders": 103, "orbits": [1]}),
        ("three copies of it", {"q": 2, "orders": (3, 103), "orbits": [(0, 1), (1, 1), (2, 1)]}),
        ("a BCH code under another root", {"q": 2, "orders": 255, "orbits": range(7, 211, 7)}),
        (
            "the product of two Golay codes",
            {
                "q": 2,
                "orders": (23, 23),
                "orbits": [e for i in range(23) for e in ((1, i), (i, 1))],
            },
        ),
    ]:
        seconds, distance, _ = in_fresh_process(ours, case)
        print(f"{what}: d = {distance} in {seconds:.3f} s")
