"""Automorphisms of a finite abelian group that keep a subset of it.

An automorphism is a matrix: its rows are the images of the axes' generators, so an exponent e goes
to e * matrix.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .group import Group, orbit_minima, prime_factors


class Automorphisms(NamedTuple):
    """Generators of a group of automorphisms, and its order."""

    matrices: list[np.ndarray]
    order: int


def permutation(group: Group, matrix: np.ndarray) -> np.ndarray:
    """Where an automorphism sends each coordinate."""
    return group.ravel(group.exponents() @ matrix)


def adjoint(group: Group, matrix: np.ndarray) -> np.ndarray:
    """The map on positions that goes with a map on characters: <eA, j> = <e, j adjoint(A)>."""
    orders = np.array(group.orders)
    return (matrix * orders[:, None] // orders).T


def _heights(group: Group, points: np.ndarray) -> np.ndarray:
    """For each point, the largest divisor of the period by which it can be divided.

    An embedding of a subgroup that keeps these extends to the whole group, by Ulm's theorem.
    """
    heights = np.ones(len(points), np.int64)
    for p, times in prime_factors(group.period).items():
        for i in range(1, times + 1):
            heights[~(points % np.gcd(p**i, group.orders)).any(axis=1)] *= p
    return heights


def _colours(group: Group, mask: np.ndarray) -> np.ndarray:
    """Numbers for the points, which every automorphism that keeps the subset must keep."""
    spectrum = np.fft.fftn(mask.reshape(group.orders))
    differences = np.rint(np.fft.ifftn(spectrum * spectrum.conj()).real).ravel()
    sums = np.rint(np.fft.ifftn(spectrum * spectrum).real).ravel()
    points = group.exponents()
    traits = [group.element_orders(points), _heights(group, points), mask, differences, sums]
    return np.unique(np.stack(traits, axis=1), axis=0, return_inverse=True)[1].ravel()


def stabiliser(group: Group, mask: np.ndarray, tick: Callable[[], None]) -> Automorphisms:
    """The automorphisms that keep the subset ``mask``.

    From the last axis to the first, we find one that fixes the earlier generators for each image
    of this axis's generator that those already found do not reach.
    """
    orders, points = group.orders, group.exponents()
    colours = _colours(group, mask)
    identity = np.eye(len(orders), dtype=np.int64) % orders
    generators = group.ravel(identity)
    candidates = [np.flatnonzero(colours == colours[g]).tolist() for g in generators]

    def grown(span: np.ndarray, image: np.ndarray, r: int) -> np.ndarray:
        return (span[:, None] + np.arange(r)[:, None] * image).reshape(-1, len(orders))

    spans = [np.zeros((1, len(orders)), np.int64)]
    for row, r in zip(identity, orders):
        spans.append(grown(spans[-1], row, r))
    wanted = [colours[group.ravel(span)] for span in spans]

    def completed(rows: list[np.ndarray], span: np.ndarray, image: int) -> np.ndarray | None:
        # Only 0 has order 1, so a map that keeps the colours is injective.
        tick()
        rows = [*rows, points[image]]
        span = grown(span, points[image], orders[len(rows) - 1])
        if not np.array_equal(colours[group.ravel(span)], wanted[len(rows)]):
            return None
        if len(rows) == len(orders):
            return np.array(rows)
        attempts = (completed(rows, span, following) for following in candidates[len(rows)])
        return next((matrix for matrix in attempts if matrix is not None), None)

    matrices: list[np.ndarray] = []
    permutations: list[np.ndarray] = []
    order = 1
    for axis in reversed(range(len(orders))):
        least = orbit_minima(permutations, group.size)
        failed = np.zeros(group.size, bool)
        for image in candidates[axis]:
            if least[image] == least[generators[axis]] or failed[image]:
                continue
            matrix = completed(list(identity[:axis]), spans[axis], image)
            if matrix is None:
                failed |= least == least[image]
            else:
                matrices.append(matrix)
                permutations.append(permutation(group, matrix))
                least = orbit_minima(permutations, group.size)
        order *= int(np.count_nonzero(least == least[generators[axis]]))
    return Automorphisms(matrices, order)
