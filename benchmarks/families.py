"""Codes that are not abelian: against GUAVA, and a quantum distance."""

from __future__ import annotations

import random
from collections.abc import Callable
from statistics import geometric_mean
from typing import Any

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode, MatrixSpace, PolynomialRing, balanced_product

from .tools import agree, guava_distance, in_fresh_process, target, timed, warm_up

CAP = 30
# The field's size, the order and the blocks; one block is a repeated-root code near rate 1/3.
MODULES = [(2, 64, 2), (2, 66, 2), (2, 69, 2), (2, 45, 3), (2, 48, 3), (3, 39, 2), (3, 42, 2)]
MODULES += [(2, 186, 1), (2, 254, 1)]
RANDOM = [
    (2, 128, 64),
    (2, 132, 60),
    (2, 130, 44),
    (2, 160, 40),
    (2, 140, 90),
    (3, 78, 39),
    (3, 84, 30),
]


def module(q: int, order: int, blocks: int) -> Callable[[], Any]:
    chooser, ring = random.Random(0), PolynomialRing(GF(q), "x")
    row = [1, *(ring([chooser.randrange(q) for _ in range(order)]) for _ in range(blocks - 1))]
    if blocks == 1:
        factors = [f for f, times in (ring.gen() ** order - 1).factor() for _ in range(times)]
        row = [balanced_product(chooser.sample(factors, 2 * len(factors) // 3))]
    return lambda: QuasiAbelianCode(q, order, [row])


def linear(q: int, n: int, k: int) -> Callable[[], Any]:
    chooser = random.Random(0)
    code = LinearCode(MatrixSpace(GF(q), k, n)([chooser.randrange(q) for _ in range(n * k)]))
    return lambda: InvariantCode(code)


def ours(family: Callable[..., Any], *arguments: int) -> Callable[[], int]:
    warm_up()
    make = family(*arguments)
    return lambda: int(make().minimum_distance(progress=False))


def guava(family: Callable[..., Any], *arguments: int) -> Callable[[], int]:
    guava_distance(AbelianCode(2, 7, [1]))()
    return guava_distance(family(*arguments)())


def against_guava(what: str, family: Callable[..., Any], shapes: Any, least: int) -> float:
    ratios, peak = [], 0.0
    for shape in shapes:
        seconds, distance, megabytes = in_fresh_process(ours, family, *shape)
        theirs, peak = in_fresh_process(guava, family, *shape, cap=CAP), max(peak, megabytes)
        agree(distance, theirs[1] if theirs else distance)
        took, bound = (theirs[0], "") if theirs else (CAP, "at least ")
        if took > 1:
            ratios.append(took / seconds)
        print(f"{family(*shape)()}, d = {distance}: {seconds:.3f} s, GUAVA {bound}{took:.1f} s")
    target(f"{what} that take GUAVA over a second", len(ratios), ">=", 6, "")
    target(f"geometric mean on {what}", geometric_mean(ratios), ">=", least)
    return peak


def bicycle() -> Callable[[], int]:
    """The [[288, 12, 18]] code of Bravyi et al., arXiv:2308.07915."""
    warm_up()
    x = QuasiAbelianCode(2, (12, 12), [["x^3 + y^2 + y^7", "y^3 + x + x^2"]])
    z = QuasiAbelianCode(2, (12, 12), [["y^-3 + x^-1 + x^-2", "x^-3 + y^-2 + y^-7"]])
    return lambda: int(x.dual_code().minimum_distance(outside=z, progress=False))


def main() -> None:
    seconds, distance, peak = in_fresh_process(bicycle)
    agree(distance, 18)
    target("the [[288, 12, 18]] code", seconds, "<=", 120, " s")
    peak = max(peak, against_guava("quasi-cyclic and repeated-root codes", module, MODULES, 200))
    peak = max(peak, against_guava("random codes", linear, RANDOM, 20))
    target("peak memory, Sage included", peak, "<=", 1024, " MB")

    seconds, counts = timed(lambda: AbelianCode(2, 137, [1]).low_weight_distribution(22))
    print(f"[137, 69]: {counts[21:]} words of weights 21 and 22 in {seconds:.1f} s")
    AbelianCode(2, 7, [1]).permutation_automorphism_group()  # starts GAP
    for code in AbelianCode(2, 47, [1]), AbelianCode(2, 127, range(1, 21)):
        seconds, group = timed(code.permutation_automorphism_group)
        print(f"{code}: {group.order()} permutations in {seconds:.1f} s")
