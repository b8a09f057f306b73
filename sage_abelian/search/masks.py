"""Abelian codes as bit masks, one bit for each orbit, and as rows of bits. This needs no Sage."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet

Chain = list[tuple[list[bytes], list[int]]]


def members(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1


def bit_rows(masks: list[int], orbits: int) -> np.ndarray:
    """One row of bits for each mask."""
    size = orbits // 8 + 1
    packed = np.frombuffer(b"".join(mask.to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(-1, size), axis=1, count=orbits, bitorder="little")


def masks_of(rows: np.ndarray) -> list[int]:
    """The inverse of :func:`bit_rows`."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    data, size = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[i : i + size], "little") for i in range(0, len(data), size)]


def images(masks: list[int], maps: np.ndarray) -> list[int]:
    """Each mask under all the elements of a group, mask after mask."""
    orbits = maps.shape[1]
    return masks_of(bit_rows(masks, orbits)[:, maps].reshape(-1, orbits))


class Shifts(NamedTuple):
    """Row i of ``maps`` permutes the orbits by adding the character at ``points[i]``."""

    maps: np.ndarray
    points: np.ndarray
    orbit_of: np.ndarray  # of each exponent, in the shape of the group


class Blocks(NamedTuple):
    """The rows that span each orbit's minimal ideal, and the ``owner`` of each row."""

    alphabet: Alphabet
    generators: np.ndarray
    owner: np.ndarray

    def hunt(self, chosen: np.ndarray, enough: np.ndarray, rounds: int) -> tuple[np.ndarray, ...]:
        """For each row of bits, its code's lightest word met, and how often that weight was met."""
        kernel, rows = self.alphabet.kernel, np.ascontiguousarray(chosen, np.uint8)
        return core.screen(kernel, self.generators, self.owner, rows, enough, rounds, rounds)

    def holders(self, checks: np.ndarray, words: np.ndarray) -> list[int]:
        """For each word, the mask of the least code that holds it."""
        values = self.alphabet.product(words, checks.T) != 0
        starts = np.flatnonzero(np.diff(self.owner, prepend=-1))
        return masks_of(np.logical_or.reduceat(values, starts, axis=1))
