"""The units of work of the exhaustive searches. They need no Sage."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._kernels import core
from ...fields.alphabet import Alphabet
from ...groups.profiles import profiles
from ..masks import Blocks, Chain, Shifts, bit_rows, masks_of

Fact = tuple[int, int]  # a word's weight, and a code that holds it


def canonical_unit(chain: Chain, shifts: Shifts, masks: list[int]) -> list[int]:
    """For each code, the one that stands for all that automorphisms and shifts make of it.

    Only the shifts that bring a point of the highest profile to 0 are tried. They give the same
    codes, up to automorphisms, from whichever code of the class we start.
    """
    orbits = shifts.maps.shape[1]
    if len(shifts.maps) == 1:
        return core.canonical(chain, masks, (1 << orbits) - 1)
    rows = bit_rows(masks, orbits)
    values = profiles(rows[:, shifts.orbit_of])[:, shifts.points]
    codes, tried = np.nonzero(values == values.max(axis=1, keepdims=True))
    shifted = masks_of(rows[codes[:, None], shifts.maps[tried]])
    distinct, least = list(set(shifted)), [1 << orbits] * len(masks)
    image = dict(zip(distinct, core.canonical(chain, distinct, (1 << orbits) - 1)))
    for i, mask in zip(codes.tolist(), shifted):
        least[i] = min(least[i], image[mask])
    return least


def growth_unit(orbit_of: np.ndarray, allowed: int, masks: list[int]) -> list[int]:
    """For each code, the ``allowed`` orbits that have the highest profile once they are added.

    Every code is some code with such an orbit added, so these are enough to reach each class.
    """
    orbits, points = np.unique(orbit_of, return_index=True)
    growth = bit_rows([allowed & ~mask for mask in masks], len(orbits))
    codes, added = np.nonzero(growth)
    rows, each = bit_rows(masks, len(orbits))[codes], np.arange(len(codes))
    rows[each, added] = 1
    if len(rows):
        values = np.where(rows, profiles(rows[:, orbit_of])[:, points], -1)
        growth[codes, added] = values[each, added] == values.max(axis=1)
    return masks_of(growth)


def screen_unit(
    blocks: Blocks, checks: np.ndarray | None, masks: list[int], rounds: int, enough: int
) -> list[Fact]:
    """For each code, a light word's weight and a code that holds it: with ``checks``, the least."""
    chosen = bit_rows(masks, int(blocks.owner[-1]) + 1)
    words, _ = blocks.hunt(chosen, np.full(len(masks), enough), rounds)
    holders = masks if checks is None else blocks.holders(checks, words)
    return list(zip(np.count_nonzero(words, axis=1).tolist(), holders))


def pieces_unit(
    alphabet: Alphabet, codes: list[list[np.ndarray]], rounds: int, enough: int
) -> list[int]:
    """For each code, which is given by the bases of its pieces, a light word's weight."""
    words = (core.hunt(alphabet.kernel, np.vstack(x), None, rounds, enough, rounds) for x in codes)
    return [int(np.count_nonzero(word)) for word in words]


class Sieve(NamedTuple):
    """What ``sift_unit`` needs of a space. Row x of ``bits`` has orbit x under each symmetry."""

    blocks: Blocks
    checks: np.ndarray
    bits: np.ndarray


def sift_unit(
    sieve: Sieve,
    thresholds: list[int],
    known: tuple[list[int], list[int]],
    prefixes: list[int],
    span: tuple[int, int],
    rounds: int,
) -> tuple[list[int], list[int], list[Fact]]:
    """The classes of a prefix and some orbits of ``span`` that may beat their threshold.

    With them come their upper bounds, and some of the light words met. ``known`` has the weights
    of light words, ascending, and their holders.
    """
    (alphabet, generators, owner), (weights, holders) = sieve.blocks, known
    masks, uppers, words = core.sift(
        alphabet.kernel,
        generators,
        owner,
        sieve.bits,
        thresholds,
        prefixes,
        holders,
        weights,
        span,
        rounds,
    )
    least = sieve.blocks.holders(sieve.checks, words) if len(words) else []
    return masks, uppers, list(zip(np.count_nonzero(words, axis=1).tolist(), least))
