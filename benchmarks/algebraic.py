"""The algebraic decoder against bchlib, galois and Sage's BCH decoder, on one thread."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sage_abelian import AbelianCode
from sage_abelian._sage import GF

from .tools import agree, target, timed, warm_up

WORDS = 2000  # few enough for one unit of work, and so for one thread
TURNS = 30
TURN_SECONDS = 0.2


def errors(count: int, length: int, weight: int, q: int) -> np.ndarray:
    random, patterns = np.random.default_rng(0), np.zeros((count, length), np.uint8)
    places = random.random(patterns.shape).argsort(axis=1)[:, :weight]
    np.put_along_axis(patterns, places, random.integers(1, q, places.shape), axis=1)
    return patterns


def ours(code: Any, weight: int, count: int = WORDS) -> tuple[np.ndarray, Callable[[], float]]:
    """Received words, and a function that times one of them in a call of ``decode_many``."""
    q, decoder = int(code.base_ring().order()), code.decoder("Algebraic")
    messages = np.random.default_rng(1).integers(0, q, (count, code.dimension()), np.uint8)
    sent = code.encoder().encode_many(messages)
    received = sent ^ errors(count, code.length(), weight, q)
    agree(np.array_equal(decoder.decode_many(received)[0], sent), True)
    return received, partial(seconds_for_each, partial(decoder.decode_many, received), count)


def seconds_for_each(work: Callable[[], Any], count: int) -> float:
    return timed(work)[0] / count


def least_in_turns(*sides: Callable[[], float]) -> list[float]:
    """Each side's least seconds, when the sides take turns of equal length.

    A shared machine can run at half speed for seconds on end. A few short runs of one side could
    all fall into such a spell, so each side's runs are spread over the same long period.
    """
    least = [math.inf] * len(sides)
    for _ in range(TURNS):
        for number, side in enumerate(sides):
            end = time.monotonic() + TURN_SECONDS
            while time.monotonic() < end:
                least[number] = min(least[number], side())
    return least


def against_bchlib() -> None:
    import bchlib

    # It takes whole bytes, so its words have 248 of the 255 bits.
    peer, random = bchlib.BCH(6, m=8), np.random.default_rng(0)
    data = [random.bytes(25) for _ in range(WORDS)]
    sent = np.array([list(message + peer.encode(message)) for message in data], np.uint8)
    received = [row.tobytes() for row in sent ^ np.packbits(errors(WORDS, 248, 6, 2), axis=1)]

    def decode() -> float:
        pairs = [(bytearray(word[:25]), bytearray(word[25:])) for word in received]
        seconds, _ = timed(lambda: [(peer.decode(*pair), peer.correct(*pair)) for pair in pairs])
        agree([message for message, _ in pairs], data)
        return seconds / WORDS

    _, our_side = ours(AbelianCode(2, 255, range(1, 13)), 6)
    seconds, theirs = least_in_turns(our_side, decode)
    print(f"BCH [255, 207], 6 errors: {seconds * 1e6:.2f} us a word, bchlib {theirs * 1e6:.2f} us")
    target("against bchlib", theirs / seconds, ">=", 2)


def against_galois() -> None:
    import galois

    peer = galois.ReedSolomon(255, 223)
    messages = peer.field.Random((200, 223), seed=0)
    received = peer.encode(messages) + peer.field(errors(200, 255, 16, 256))
    agree(np.array_equal(peer.decode(received), messages), True)  # and it is now compiled
    their_side = partial(seconds_for_each, partial(peer.decode, received), 200)
    _, our_side = ours(AbelianCode(256, 255, range(1, 33)), 16)
    seconds, theirs = least_in_turns(our_side, their_side)
    print(f"RS [255, 223], 16 errors: {seconds * 1e6:.2f} us a word, galois {theirs * 1e6:.0f} us")
    target("against galois", theirs / seconds, ">=", 500)


def against_sage() -> None:
    from sage.coding.bch_code import BCHCode

    code, peer = AbelianCode(2, 127, range(1, 21)), BCHCode(GF(2), 127, 21)
    words = [code.ambient_space()(row.tolist()) for row in ours(code, 10, 20)[0]]
    agree(list(map(code.decode_to_code, words)), list(map(peer.decode_to_code, words)))
    seconds, theirs = least_in_turns(
        lambda: seconds_for_each(lambda: list(map(code.decode_to_code, words)), len(words)),
        lambda: seconds_for_each(lambda: list(map(peer.decode_to_code, words)), len(words)),
    )
    print(f"BCH [127, 64], 10 errors: {seconds * 1e6:.0f} us a word, Sage {theirs * 1e6:.0f} us")
    target("decode_to_code against Sage's BCHCode", theirs / seconds, ">=", 100)


def main() -> None:
    warm_up()
    against_bchlib(), against_galois(), against_sage()
    hyperbola = [(a, b) for a in range(1, 41) for b in range(1, 41) if a * b < 41]
    code = AbelianCode(2, (255, 255), hyperbola)
    _, our_side = ours(code, 20, 1)
    print(f"{code}, 20 errors: {min(our_side() for _ in range(9)) * 1e3:.0f} ms a word")
