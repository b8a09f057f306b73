"""Tables of best codes, against a loop of GUAVA calls."""

from __future__ import annotations

import random
from collections.abc import Callable

from sage_abelian import AbelianCode, abelian_codes, distance_table

from .tools import agree, guava_distance, in_fresh_process, target, timed, warm_up

SAMPLE = 200


def table(orders: tuple[int, ...], threads: int | None) -> Callable[[], dict[int, int]]:
    warm_up()

    def work() -> dict[int, int]:
        found = distance_table(2, orders, threads=threads, progress=False)
        return {k: int(entry.distance) for k, entry in found.items()}

    return work


def main() -> None:
    codes = [code for code in abelian_codes(2, (3, 15)) if code.dimension()]
    guava_distance(AbelianCode(2, 7, [1]))()
    spent = 0.0
    for code in random.Random(0).sample(codes, SAMPLE):
        seconds, distance = timed(guava_distance(code))
        agree(code.minimum_distance(), distance)
        spent += seconds
    loop, ours = spent / SAMPLE * len(codes), in_fresh_process(table, (3, 15), None)[0]
    print(f"(3, 15): {ours:.2f} s; GUAVA's loop {loop:.0f} s, from a random {SAMPLE} of its codes")
    target("the table on (3, 15) against the loop", loop / ours, ">=", 500)

    runs = {o: in_fresh_process(table, o, 2) for o in [(9, 9), (3, 21), (5, 15), (127,)]}
    for orders, (seconds, rows, megabytes) in runs.items():
        print(f"{orders}: {len(rows)} dimensions in {seconds:.2f} s, {megabytes:.0f} MB")
    target("peak memory, Sage included", max(run[2] for run in runs.values()), "<=", 2048, " MB")
    longest = max(runs, key=lambda orders: runs[orders][0])
    alone = in_fresh_process(table, longest, 1)
    agree(runs[longest][1], alone[1])
    print(f"{longest}: {alone[0]:.2f} s on one worker")
    target("two workers against one", alone[0] / runs[longest][0], ">=", 1.7)
