"""Codes that come as matrices against our own forms, and sparse checks against plain Python."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from math import prod
from typing import Any

import numpy as np
from sage.coding.bch_code import BCHCode
from scipy import sparse

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode, StabilizerCode
from sage_abelian._sage import GF, LinearCode
from sage_abelian.codes.bare import Bare
from sage_abelian.fields.symbols import symbols

from .tools import agree, fastest, in_fresh_process, target, timed, warm_up

BICYCLE = (["x^3 + y^2 + y^7", "y^3 + x + x^2"], ["y^-3 + x^-1 + x^-2", "x^-3 + y^-2 + y^-7"])


def circulants(q: int, order: int, blocks: int, twist: int = 1) -> QuasiAbelianCode:
    chooser = random.Random(order)
    digits = ("".join(str(chooser.randrange(q)) for _ in range(order)) for _ in range(blocks - 1))
    return QuasiAbelianCode(q, order, [["1", *digits]], twist, notation="ascending")


def bicycle() -> list[QuasiAbelianCode]:
    return [QuasiAbelianCode(2, (12, 12), [row]) for row in BICYCLE]


def in_turns(*functions: Callable[[], Any], repeats: int) -> list[float]:
    """The least time of each. They take turns, so that a busy moment hits them alike."""
    runs = [[timed(function) for function in functions] for _ in range(repeats)]
    for _, result in runs[0]:
        agree(runs[0][0][1], result)
    return [min(seconds for seconds, _ in each) for each in zip(*runs)]


def against_our_form(name: str, ours: Callable[[], Any], theirs: Callable[[], Any]) -> None:
    own, given = in_turns(
        lambda: ours().minimum_distance(), lambda: theirs().minimum_distance(), repeats=3
    )
    print(f"{name}: {own:.2f} s in our form, {given:.2f} s as given")
    target(f"{name}, less 0.1 s", (given - 0.1) / own, "<=", 1.5)


def matrices() -> None:
    for name, make in [
        ("quasi-cyclic [159, 53]", partial(circulants, 2, 53, 3)),
        ("ternary quasi-twisted [76, 38]", partial(circulants, 3, 38, 2, -1)),
        ("ternary constacyclic [82, 42]", negacyclic),
    ]:
        against_our_form(name, make, partial(InvariantCode, LinearCode(make().generator_matrix())))
    checks = [symbols(GF(2)).matrix(code.definition.given.rows) for code in bicycle()]
    against_our_form(
        "bicycle [[288, 12]]",
        lambda: StabilizerCode.css(*bicycle()),
        lambda: StabilizerCode.css(*checks),
    )
    for n, designed in (127, 21), (255, 21), (1023, 11):
        against_our_form(
            f"BCHCode({n}, {designed})",
            partial(AbelianCode, 2, n, range(1, designed)),
            partial(InvariantCode, BCHCode(GF(2), n, designed)),
        )


def negacyclic() -> QuasiAbelianCode:
    x = GF(3)["x"].gen()
    factors = [f for f, _ in (x**82 + 1).factor() if f.degree() == 8]
    return QuasiAbelianCode(3, 82, prod(factors[:5]), -1)


def cost_of_looking() -> None:
    """The looking is timed alone, since the noise in a whole distance is greater."""
    for n, k in (90, 45), (110, 55), (130, 50):
        rows = symbols(GF(2)).matrix(np.random.default_rng(n).integers(0, 2, (k, n)))
        plain, code = LinearCode(rows), InvariantCode(LinearCode(rows))
        whole = fastest(lambda plain=plain: InvariantCode(plain).minimum_distance(), 3)
        code.minimum_distance()
        looked = "detected" in vars(code.definition)
        looking = fastest(partial(Bare.detected.func, code.definition)) if looked else 0.0
        print(f"random [{n}, {k}]: {whole:.3f} s, of which {looking * 1e3:.1f} ms is looking")
        target(f"looking at a random [{n}, {k}] code", 100 * looking / whole, "<=", 5, "%")


def product_code(first: np.ndarray, second: np.ndarray) -> list[np.ndarray]:
    """The X and the Z checks of a binary hypergraph product."""
    (r, m), (s, n), one = first.shape, second.shape, partial(np.eye, dtype=int)
    x = np.hstack([np.kron(first, one(n)), np.kron(one(r), second.T)])
    return [x, np.hstack([np.kron(one(m), second), np.kron(first.T, one(s))])]


def circulant(n: int, exponents: list[int]) -> np.ndarray:
    return sum(np.roll(np.eye(n, dtype=int), e, axis=1) for e in exponents)


def python_distance(checks: np.ndarray, others: np.ndarray) -> Callable[[int], bool]:
    """Whether a word of this weight or less passes ``checks`` and is no sum of ``others``."""
    rows = [np.flatnonzero(row).tolist() for row in checks]
    columns = [sum(1 << i for i in np.flatnonzero(column).tolist()) for column in checks.T]
    heaviest, pivots = max(column.bit_count() for column in columns), {}

    def reduced(word: int) -> int:
        while word and word.bit_length() in pivots:
            word ^= pivots[word.bit_length()]
        return word

    for row in others:
        if word := reduced(sum(1 << i for i in np.flatnonzero(row).tolist())):
            pivots[word.bit_length()] = word

    def grow(first: int, word: int, syndrome: int, left: int) -> bool:
        if not syndrome:
            return bool(reduced(word))
        if syndrome.bit_count() > left * heaviest:
            return False
        for x in rows[syndrome.bit_length() - 1]:
            free = x > first and not word >> x & 1
            if free and grow(first, word | 1 << x, syndrome ^ columns[x], left - 1):
                return True
        return False

    return lambda weight: any(grow(x, 1 << x, s, weight - 1) for x, s in enumerate(columns))


def in_python(x: np.ndarray, z: np.ndarray) -> int:
    searches = python_distance(x, z), python_distance(z, x)
    return next(w for w in range(1, x.shape[1]) if any(search(w) for search in searches))


def sparse_checks() -> None:
    for name, first, second in [
        ("toric 12 x 50", circulant(12, [0, 1]), circulant(50, [0, 1])),
        ("hypergraph product 15 x 45", circulant(15, [0, 1, 2]), circulant(45, [0, 1, 2])),
    ]:
        checks = product_code(first, second)
        theirs, distance = timed(partial(in_python, *checks))
        given = list(map(symbols(GF(2)).matrix, checks))

        def ours(given: list[Any] = given) -> Any:
            return StabilizerCode.css(*given).minimum_distance(threads=1)

        agree(ours(), distance)
        took = fastest(ours, 3)
        print(f"{name}, length {checks[0].shape[1]}, d = {distance}: {took:.2f} s; {theirs:.0f} s")
        target(f"{name} against Python", theirs / took, ">=", 100)
    x, z = map(symbols(GF(2)).matrix, product_code(circulant(4, [0, 1]), circulant(150, [0, 1])))
    took, distance = timed(lambda: StabilizerCode.css(x, z).minimum_distance(threads=1))
    agree(distance, 4)
    target("toric 4 x 150", took, "<=", 1, " s")


def long_toric_code(side: int) -> Callable[[], str]:
    ring = sparse.csr_matrix(circulant(side, [0, 1]))
    one = sparse.eye(side, dtype=int)
    x = sparse.hstack([sparse.kron(ring, one), sparse.kron(one, ring.T)])
    z = sparse.hstack([sparse.kron(one, ring), sparse.kron(ring.T, one)])
    return lambda: str(StabilizerCode.css(x, z).distance_bounds(10))


def memory() -> None:
    _, bounds, megabytes = in_fresh_process(long_toric_code, 100)
    target(f"toric 100 x 100, to {bounds} in 10 s", megabytes, "<=", 500, " MB")


def main() -> None:
    warm_up()
    matrices()
    cost_of_looking()
    sparse_checks()
    memory()
