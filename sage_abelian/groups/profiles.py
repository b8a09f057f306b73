"""Numbers that tell apart the points of a group, as a subset sees them."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from .group import Group

_SCRAMBLE = np.array([pow(3, (i + 99) ** 3, 2**20 + 7) for i in range(4093)], float)
_DENSE_POINTS = 512  # up to here, a product with a matrix is quicker than a fast transform


@lru_cache(8)
def _hartley_matrix(group: Group) -> np.ndarray:
    points = group.exponents()
    angles = 2 * np.pi * group.pairing(points, points) / group.period
    return np.asarray(np.cos(angles) + np.sin(angles))


@lru_cache(8)
def _negatives(group: Group) -> np.ndarray:
    return group.scaling(-1)


def _hartley(group: Group, rows: np.ndarray) -> np.ndarray:
    """Its own inverse, but for a factor. It makes a convolution with an even function a product."""
    if group.size <= _DENSE_POINTS:
        return np.asarray(rows @ _hartley_matrix(group))
    axes = range(1, 1 + len(group.orders))
    spectrum = np.fft.fftn(rows.reshape(-1, *group.orders), axes=axes).reshape(rows.shape)
    return np.asarray(spectrum.real - spectrum.imag)


def profiles(sets: np.ndarray) -> np.ndarray:
    """For masks on a group along the first axis, a row each with a number for every point.

    An affine map that takes one set to another takes each point to one with the same number. The
    number is a hash of whether the point is a member, and of how often its differences from the
    members occur among the members. It is exact: the sums stay far below 2^53.
    """
    group, rows = Group(sets.shape[1:]), sets.reshape(len(sets), -1).astype(float)

    def hashed(spectrum: np.ndarray) -> np.ndarray:
        counts = np.rint(_hartley(group, spectrum) / group.size).astype(int)
        return _SCRAMBLE.take(counts % len(_SCRAMBLE))

    spectrum = _hartley(group, rows)
    power = (spectrum**2 + spectrum[:, _negatives(group)] ** 2) / 2
    seen = hashed(_hartley(group, hashed(power)) * spectrum)
    return np.asarray(seen * (1 + rows * 2**20)).astype(int)
