"""The weights that an abelian code's words can have, proved from its defining set."""

from __future__ import annotations

import numpy as np

from ..bernal_simon.defining_set import DefiningSet
from ..distance.trusted.divisibility import Weights
from ..groups.group import Group
from .subgroups import sums

_LONGEST_FOR_SUMS = 2**16
_DENSEST_FOR_SUMS = 0.42
_LARGEST_PRIME = 7


def agreeing_points(zeros: DefiningSet) -> np.ndarray:
    """A mask of the translations that multiply every word by one scalar.

    They are the points at which all the nonzeros' characters agree. Supports are their cosets.
    """
    group = zeros.group
    nonzeros = np.flatnonzero(~zeros.mask)
    if 2 * len(nonzeros) > group.size:
        return np.arange(group.size) == 0
    differences = group.exponents(nonzeros) - group.exponents(nonzeros[:1])
    points = group.exponents()
    while len(differences) and len(points) > 1:
        batch = max(1, 4096 // len(points))
        points = points[~group.pairing(differences[:batch], points).any(axis=0)]
        differences = differences[batch:]
    return np.bincount(group.ravel(points), minlength=group.size) > 0


def _mceliece(group: Group, p: int, nonzero: np.ndarray) -> int:
    """McEliece's theorem, in Delsarte's form for abelian codes over a prime field.

    Let j (p - 1) be the least positive multiple of p - 1 such that so many nonzeros, repeats
    allowed, sum to zero. Then p^(j - 1) divides every weight.
    """
    if group.size > _LONGEST_FOR_SUMS or not nonzero.any():
        return 1
    step = nonzero
    for _ in range(p - 2):
        step = sums(group, step, nonzero) > 0
    modulus, reached = 1, step
    while not reached[0]:
        modulus, reached = modulus * p, sums(group, reached, step) > 0
    return modulus


def possible_weights(zeros: DefiningSet) -> Weights:
    """What is known of the weights of a nonzero code."""
    q, group, nonzero = zeros.q, zeros.group, ~zeros.mask
    repeats = int(agreeing_points(zeros).sum())
    if q > 4:
        prime = q <= _LARGEST_PRIME and 2 * nonzero.sum() < group.size
        return Weights(repeats, _mceliece(group, q, nonzero) if prime else 1)
    # The nonzeros that pair with a nonzero under the Euclidean form, or for q = 4 the Hermitian.
    paired = np.flatnonzero(nonzero & nonzero[group.scaling(-2 if q == 4 else -1)])
    # For q = 3 and 4, the form takes a word to its weight modulo p. For q = 2, let w be the weight
    # of a word that is orthogonal to its translates. It meets each in an even number of places,
    # the same for g and -g, and these numbers sum to w(w - 1) over g != 0. So 4 divides w.
    modulus = {2: 4, 3: 3, 4: 2}[q]
    # With the word of all ones, w becomes n - w. Among many nonzeros, a few sum to zero.
    most_paired = 1 if q == 2 else 0
    if q < 4 and len(paired) <= most_paired and nonzero.mean() <= _DENSEST_FOR_SUMS:
        modulus = max(modulus, _mceliece(group, q, nonzero & (np.arange(group.size) > 0)))
    if not len(paired):
        return Weights(repeats, modulus)
    # One paired character adds, orthogonally, a word of full weight.
    if len(paired) == 1:
        return Weights(repeats, modulus, (0, group.size % modulus))
    # A binary word's value at the root (1, ..., 1) is its weight modulo 2.
    return Weights(repeats, 2 if q == 2 and zeros.mask[0] else 1)
