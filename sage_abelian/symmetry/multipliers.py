"""Equivalence of abelian codes under the automorphisms of their group."""

from __future__ import annotations

from math import gcd

import numpy as np

from .._work.run import Run
from ..bernal_simon.ideal import Ideal
from ..groups import automorphisms
from ..groups.group import Group, prime_factors

_MOST_ENTRIES = 2**26  # of the defining sets that are looked at, all together


def multipliers_decide(group: Group) -> bool:
    """Whether codes on this group are equivalent only by multipliers: n is coprime to phi(n).

    This is Pálfy's theorem on cyclic objects.
    """
    factors = prime_factors(group.size)
    return all(e == 1 and gcd(p - 1, group.size) == 1 for p, e in factors.items())


def by_multiplier(source: Ideal, target: Ideal, run: Run) -> tuple[np.ndarray | None, bool]:
    """A permutation that carries one code onto the other, and whether all were tried."""
    group = source.group
    start, goal = source.standard_zeros.mask, target.standard_zeros.mask
    matrices, _ = automorphisms.stabiliser(group, np.ones(group.size, bool), run.tick)
    moves = [(a, automorphisms.permutation(group, a)) for a in matrices]
    # Each mask stands with the matrix A that carries it back to the source's zeros.
    found, seen = [(start, np.eye(len(group.orders), dtype=int))], {start.tobytes()}
    for mask, matrix in found:
        run.tick()
        if np.array_equal(mask, goal):
            return automorphisms.permutation(group, automorphisms.adjoint(group, matrix)), True
        if len(seen) * group.size > _MOST_ENTRIES:
            return None, False
        for step, images in moves:
            if (key := mask[images].tobytes()) not in seen:
                seen.add(key)
                found.append((mask[images], step @ matrix % group.orders))
    return None, True
