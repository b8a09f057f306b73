"""Check positions and generator matrices, against Sage's elimination and cyclic codes."""

from __future__ import annotations

from collections.abc import Callable
from math import prod
from typing import Any

from sage_abelian import AbelianCode
from sage_abelian._sage import GF

from .tools import agree, fastest, in_fresh_process, random_leaders, target, timed, warm_up


def half(orders: tuple[int, ...]) -> tuple[tuple[int, ...], list[Any]]:
    """The orders, and a binary defining set for a rate near 1/2."""
    return orders, random_leaders(2, orders, prod(orders) // 2)


def gamma(orders: tuple[int, ...], leaders: list[Any]) -> Callable[[], int]:
    return lambda: len(AbelianCode(2, orders, leaders).check_positions())


def generator(q: int, zeros: list[int], ours: bool) -> Callable[[], int]:
    from sage.coding.cyclic_code import CyclicCode

    warm_up()
    if ours:
        return lambda: AbelianCode(q, 4095, zeros).generator_matrix().nrows()
    return lambda: CyclicCode(field=GF(q), length=4095, D=zeros).generator_matrix().nrows()


def main() -> None:
    orders = (127, 129)
    code = AbelianCode(2, *half(orders))
    matrices = [code.check_tensor().matrix().__copy__() for _ in range(3)]
    theirs, pivots = min(timed(matrix.pivots) for matrix in matrices)
    agree(code.check_positions(order=(1, 0)), tuple(pivots))
    ours = fastest(gamma(*half(orders)), 20)
    print(f"{code}: construction and Gamma {ours * 1e3:.2f} ms, pivots() {theirs:.2f} s")
    target("Gamma against pivots()", theirs / ours, ">=", 100)

    orders = (1023, 1023)
    measured = in_fresh_process(gamma, *half(orders))
    print(f"1023 x 1023: {measured[0]:.2f} s")
    target("peak memory at 1023 x 1023, Sage included", measured[2], "<=", 500, " MB")

    for small, large in [((341, 341), (1023, 1023)), ((3,) * 10, (3,) * 12)]:
        times = [fastest(gamma(*half(orders))) for orders in (small, large)]
        growth = times[1] / times[0] * 10 * prod(small) / prod(large)
        print(f"lengths {prod(small)} and {prod(large)}: {times[0]:.4f} s and {times[1]:.4f} s")
        target(f"time for ten times the length, {len(large)} variables", growth, "<=", 15)

    for q in 2, 4:
        zeros = [e for (e,) in random_leaders(q, (4095,), 2047)]
        ours, theirs = (in_fresh_process(generator, q, zeros, side) for side in (True, False))
        agree(ours[1], theirs[1])
        print(f"[4095, {ours[1]}] over GF({q}): {ours[0]:.2f} s, CyclicCode {theirs[0]:.2f} s")
        target(f"generator_matrix() over GF({q}) against CyclicCode", theirs[0] / ours[0], ">=", 1)

    seconds, _ = timed(lambda: AbelianCode(2, 1019, [1]).generator_matrix())
    tensor, _ = timed(lambda: AbelianCode(2, 1019, [1]).check_tensor().matrix())
    print(f"length 1019, D = Q(1): generator matrix {seconds:.2f} s, check tensor {tensor:.2f} s")
