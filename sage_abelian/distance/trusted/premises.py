"""The check that a code's group is what the lemma behind a proof takes it for.

A lemma of proofs.py is handed orbits or a ring by whoever plans the proof, and notes them as its
premise. Here they are compared with the code's own group, before any unit is run.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...groups.group import orbit_minima
from ...linear.monomials import Symmetry
from .proofs import Proof, Ring, UnsoundPlan

_MOST_SINGLE_MULTIPLIERS = 3  # whose powers are offered as subgroups, and so many powers of each


def suborbits_of(symmetry: Symmetry) -> list[np.ndarray]:
    """The orbits of all known multipliers together, and of a few powers of single ones."""
    n, subgroups = symmetry.length, [symmetry.multipliers]
    for g in symmetry.multipliers[:_MOST_SINGLE_MULTIPLIERS]:
        period = g.period()
        divisors = [d for d in range(1, min(period, n)) if period % d == 0]
        subgroups += [[g.power(symmetry.alphabet, d)] for d in divisors[:_MOST_SINGLE_MULTIPLIERS]]
    found = (orbit_minima((g.images for g in maps), n) for maps in subgroups if maps)
    return list({suborbits.tobytes(): suborbits for suborbits in found}.values())


def _is_a_ring_of(ring: Ring, grid: np.ndarray) -> bool:
    """Whether the translations of a grid move the blocks of a ring as ``Ring`` says.

    They do if the number of a position's block does not depend on its row, and changes by a
    constant with each step along an axis.
    """
    order = ring.layouts[0].order[: ring.length]
    if (ring.length, ring.rows) != (grid.size, len(grid)) or ring.block % ring.rows:
        return False
    place = np.full(len(ring.layouts[0].order), -1)
    place[order] = np.arange(ring.length)
    places = place[grid]
    blocks, count = places // ring.block, ring.length // ring.block
    if places.min() < 0 or (blocks != blocks[0]).any():
        return False
    for axis in range(grid.ndim - 1):
        if np.ptp((np.roll(blocks[0], 1, axis) - blocks[0]) % count):
            return False
    if np.ptp(places.reshape(ring.rows, -1) % ring.rows, axis=1).any():
        return False
    if ring.starts[0] or (len(ring.starts) > 1 and ring.rows != ring.block):
        return False
    rotated = (np.roll(order, -start) for start in ring.starts)
    return all(np.array_equal(x.order[: ring.length], y) for x, y in zip(ring.layouts, rotated))


def check_premise(proof: Proof, symmetry: Symmetry, wider: Callable[[], Symmetry]) -> None:
    """Raise ``UnsoundPlan`` unless ``symmetry`` bears out the premise of a proof.

    Multipliers may come from the ``wider`` group, if they keep the orbits.
    """
    premise, n = proof.premise, symmetry.length
    if premise is None:
        raise UnsoundPlan("it comes from no lemma")
    for sweep in proof.sweeps:
        if len(sweep.order) != n or not np.bincount(sweep.order, minlength=n).all():
            raise UnsoundPlan("a sweep does not order all the positions")
    if premise.transitive and not symmetry.transitive:
        raise UnsoundPlan("the group is not transitive")
    if premise.orbits is not None:
        needs_no_group = np.array_equal(premise.orbits, np.arange(n))
        if not (needs_no_group or np.array_equal(premise.orbits, symmetry.orbits)):
            raise UnsoundPlan("its orbits are not the group's")
    if premise.suborbits is not None:
        known = any(np.array_equal(premise.suborbits, each) for each in suborbits_of(wider()))
        if not (known and np.array_equal(symmetry.orbits[premise.suborbits], symmetry.orbits)):
            raise UnsoundPlan("its suborbits are not those of some multipliers")
    if not all(any(g is h for h in symmetry.maps) for g in premise.maps):
        raise UnsoundPlan("its maps are not the group's")
    if premise.ring is not None and not _is_a_ring_of(premise.ring, symmetry.grid):
        raise UnsoundPlan("the group does not turn its ring")
