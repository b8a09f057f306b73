"""The first encoding of a long code of rate 1/2, against release 1.0.0."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from sage_abelian import AbelianCode

from .construction import half
from .tools import agree, in_fresh_process, in_release, symbols, target, warm_up


class _Word:
    """A codeword, which leaves its process as a checksum, after the clock has stopped."""

    def __init__(self, word: Any) -> None:
        self._word = word

    def __reduce__(self) -> tuple[Any, ...]:
        return int, (zlib.crc32(bytes(map(int, self._word))),)


def first_encoding(orders: tuple[int, ...], leaders: list[Any]) -> Callable[[], _Word]:
    warm_up()
    code = AbelianCode(2, orders, leaders)
    bits = np.random.default_rng(0).integers(0, 2, int(code.dimension()))
    message = symbols(code.base_ring()).vector(bits)
    return lambda: _Word(code.encode(message))


def main() -> None:
    old, new = (run(first_encoding, *half((127, 129))) for run in (in_release, in_fresh_process))
    agree(new[1], old[1])
    print(f"127 x 129: {new[0]:.3f} s, release 1.0.0 {old[0]:.1f} s")
    target("against the release", old[0] / new[0], ">=", 30)
    small, large = (in_fresh_process(first_encoding, *half((r, r))) for r in (255, 1023))
    print(f"255 x 255: {small[0]:.2f} s; 1023 x 1023: {large[0]:.2f} s")
    target("1023 x 1023 against 255 x 255", large[0] / small[0], "<=", 100)
    target("peak memory, Sage included", large[2], "<=", 1024, " MB")
