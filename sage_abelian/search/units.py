"""The units of work of a search. They need no Sage."""

from __future__ import annotations

import numpy as np

from .._kernels import core
from ..algebra.alphabet import Alphabet


def supports(
    alphabet: Alphabet, checks: np.ndarray, owner: np.ndarray, words: np.ndarray
) -> list[int]:
    """For each word, the mask of the least code that holds it."""
    values = alphabet.product(words, checks.T) != 0
    bits = np.logical_or.reduceat(values, np.flatnonzero(np.diff(owner, prepend=-1)), axis=1)
    return [int.from_bytes(row, "little") for row in np.packbits(bits, axis=1, bitorder="little")]


def screen_unit(
    alphabet: Alphabet,
    generators: np.ndarray,
    checks: np.ndarray | None,
    owner: np.ndarray,
    masks: list[int],
    rounds: int,
    enough: int,
) -> list[tuple[int, int]]:
    """For each code, a light word's weight and a code that holds it: with ``checks``, the least."""
    words = core.screen(alphabet.kernel, generators, owner, masks, rounds, enough, rounds)
    holders = masks if checks is None else supports(alphabet, checks, owner, words)
    return list(zip(np.count_nonzero(words, axis=1).tolist(), holders))
