"""Divisibility conditions on the weights of an abelian code, proved from its defining set.

The *nonzeros* of a code are the characters that are not in its defining set.
"""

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
    """Return a mask of the group elements at which all the code's nonzeros take the same value.

    These elements form a subgroup. Translation by one of them multiplies every codeword by the same
    scalar, so the support of a codeword is a union of cosets of the subgroup.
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
    """Return the divisor of all weights that McEliece's theorem gives, or 1 for a very long code.

    This is Delsarte's form of the theorem, for abelian codes over the prime field GF(p). Let j be
    the least positive integer such that some j (p - 1) nonzeros, with repeats allowed, sum to zero.
    Then p^(j - 1) divides every weight.
    """
    if group.size > _LONGEST_FOR_SUMS or not nonzero.any():
        return 1
    if p > 2 and (nonzero & nonzero[group.scaling(-1)]).any():
        return 1  # p - 1 is even, so copies of a nonzero and of its negative give j = 1
    step = nonzero
    for _ in range(p - 2):
        step = sums(group, step, nonzero) > 0
    modulus, reached = 1, step
    while not reached[0]:
        modulus, reached = modulus * p, sums(group, reached, step) > 0
    return modulus


def possible_weights(zeros: DefiningSet) -> Weights:
    """Return the divisibility conditions on the weights of a nonzero code with these zeros."""
    q, group, nonzero = zeros.q, zeros.group, ~zeros.mask
    repeats = int(agreeing_points(zeros).sum())
    if q > 4:
        prime = q <= _LARGEST_PRIME and 2 * nonzero.sum() < group.size
        return Weights(repeats, _mceliece(group, q, nonzero) if prime else 1)
    # A nonzero e is *paired* if -e is a nonzero too, or -2e for q = 4. A code without paired
    # nonzeros is self-orthogonal under the Euclidean form, or for q = 4 the Hermitian form.
    paired = np.flatnonzero(nonzero & nonzero[group.scaling(-2 if q == 4 else -1)])
    # For q = 3 and 4, the inner product of a word with itself is its weight modulo p. For q = 2,
    # let w be the weight of a word that is orthogonal to all its translates. It meets each
    # translate in an even number of positions, and this number is the same for g and -g. These
    # numbers sum to w(w - 1) over all g != 0. Since w is even, 4 divides w.
    modulus = {2: 4, 3: 3, 4: 2}[q]
    # McEliece's theorem is applied without the trivial character. In a binary code, that character
    # adds the all-ones word, which turns a weight w into n - w. The theorem is skipped if the
    # nonzeros are dense, since a few of them then sum to zero and it gives little.
    most_paired = 1 if q == 2 else 0
    if q < 4 and len(paired) <= most_paired and nonzero.mean() <= _DENSEST_FOR_SUMS:
        modulus = max(modulus, _mceliece(group, q, nonzero & (np.arange(group.size) > 0)))
    if not len(paired):
        return Weights(repeats, modulus)
    # A single paired nonzero adds a word of full weight that is orthogonal to the other ideals.
    if len(paired) == 1:
        return Weights(repeats, modulus, (0, group.size % modulus))
    # A binary word's value at the root (1, ..., 1) is its weight modulo 2.
    return Weights(repeats, 2 if q == 2 and zeros.mask[0] else 1)
