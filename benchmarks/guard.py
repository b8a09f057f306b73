"""Side by side with release 1.2.0: nothing may take over 10% longer."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode, distance_table
from sage_abelian._sage import GF, LinearCode

from .families import bicycle
from .tools import cases, code_of, forks_of, in_pairs, random_leaders, symbols, target, warm_up

PAIRS = 41
Work = Callable[[], Any]


def check_positions() -> Work:
    zeros = random_leaders(2, (1023, 1023), 2**19)
    return lambda: len(AbelianCode(2, (1023, 1023), zeros).check_positions())


def generator_matrix() -> Work:
    zeros = random_leaders(2, (4095,), 2048)
    return lambda: int(AbelianCode(2, 4095, zeros).generator_matrix().nrows())


def encoding() -> Work:
    code = AbelianCode(2, (1023, 1023), random_leaders(2, (1023, 1023), 2**19))
    messages = np.ones((1, code.dimension()), np.uint8)
    return lambda: int(code.encoder().encode_many(messages).sum())


def distances(name: str, longest: float) -> Work:
    chosen = [case for case in cases(name) if "d" in case and np.prod(case["orders"]) <= longest]
    codes = (code_of(case) for case in chosen)
    return lambda: [int(code.minimum_distance()) for code in codes]


def quasi_cyclic() -> Work:
    x = GF(2)["x"].gen()
    row = [1, *(x.parent()(r.tolist()) for r in np.random.default_rng(1).integers(2, size=(2, 57)))]
    return lambda: int(QuasiAbelianCode(2, 57, [row]).minimum_distance())


def no_symmetry() -> Work:
    code = LinearCode(symbols(GF(2)).matrix(np.random.default_rng(1).integers(2, size=(50, 140))))
    return lambda: int(InvariantCode(code).minimum_distance())


def weights() -> Work:
    return lambda: int(AbelianCode(2, 137, [1]).low_weight_distribution(21)[21])


def decoding(name: str, orders: Any, zeros: Any, count: int) -> Work:
    code = AbelianCode(2, orders, zeros)
    noise = np.random.default_rng(0).random((count, code.length())) < 0.025
    return lambda: int(code.decoder(name).decode_many(noise.astype(np.uint8))[1].sum())


def pd_set() -> Work:
    return lambda: AbelianCode(2, (5, 13), [(0, 1), (1, 1)]).pd_set(3).images()


def table(q: int, orders: Any) -> Work:
    return lambda: [int(entry.distance) for entry in distance_table(q, orders).values()]


TASKS = {
    "check positions": (check_positions,),
    "a generator matrix": (generator_matrix,),
    "encoding": (encoding,),
    "the distances against GUAVA": (distances, "distances", np.inf),
    "the hard distances up to length 170": (distances, "frontier", 170),
    "a quasi-cyclic code": (quasi_cyclic,),
    "a code with no symmetry": (no_symmetry,),
    "the [[288, 12, 18]] code": (bicycle,),
    "light words": (weights,),
    "algebraic decoding": (decoding, "Algebraic", 255, list(range(1, 13)), 10**5),
    "permutation decoding": (decoding, "Permutation", (5, 13), [(0, 0), (0, 1), (1, 1)], 10**6),
    "a PD-set": (pd_set,),
    "the table on C127": (table, 2, 127),
    "the table on C3 x C3 x C3 over GF(4)": (table, 4, (3, 3, 3)),
}


def prepared(name: str) -> Work:
    warm_up()
    prepare, *arguments = TASKS[name]
    return prepare(*arguments)


def compare(name: str) -> None:
    with forks_of(prepared, name) as ours, forks_of(prepared, name, version="1.2.0") as theirs:
        seconds, ratio, _ = in_pairs(ours, theirs, PAIRS)
    target(f"{name}, {seconds:.2f} s, against 1.2.0", ratio, "<=", 1.1)


def main() -> None:
    for name in TASKS:
        compare(name)
