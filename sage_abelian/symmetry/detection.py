"""The symmetry of a code that came as a matrix. Every map is checked before it is used."""

from __future__ import annotations

from math import gcd
from typing import NamedTuple

import numpy as np

from .. import _sage
from .._sage import AbstractLinearCode, FiniteField
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.ideal import Ideal
from ..distance.costs import elimination_seconds
from ..distance.trusted.batches import Shape
from ..fields.roots import StandardRoot
from ..groups.grid import find_grid, merit
from ..groups.group import Group
from ..linear.given import Given
from ..linear.monomials import Monomial, Symmetry
from ..linear.systematic import Basis
from . import graphs
from .probes import Probes
from .shifts import Shift, find_shifts, grid_of
from .substitutions import find_inversion, find_multipliers, may_have_an_inversion

_SHIFT_SECONDS = 1.5e-3  # to try every shift on a short code,
_POSITION_SECONDS = 4e-6  # and for each position
_GRAPH_SECONDS = 0.01  # to start on a Tanner graph,
_EDGE_SECONDS = 3e-6  # and for each edge
MULTIPLIER_SECONDS = 4e-3


class Detected(NamedTuple):
    symmetry: Symmetry
    shifts: list[Shift]


def _has_a_tanner_graph(given: Given | None) -> bool:
    """An echelon form may be sparse too, but it shows little symmetry."""
    if given is None or not given.is_sparse():
        return False
    private_columns = np.count_nonzero(given.rows, axis=0) == 1
    rows_with_one = np.count_nonzero(given.rows[:, private_columns].any(axis=1))
    return bool(rows_with_one < len(given.rows))


def looking_seconds(shape: Shape, given: Given | None) -> float:
    """An estimate for :func:`detect`, on a code in which it finds nothing."""
    seconds = _SHIFT_SECONDS + _POSITION_SECONDS * shape.length + elimination_seconds(shape)
    if given is not None and _has_a_tanner_graph(given):
        seconds += _GRAPH_SECONDS + _EDGE_SECONDS * np.count_nonzero(given.rows)
    return float(seconds)


def detect(basis: Basis, given: Given | None, known: list[Monomial]) -> Detected:
    """The ``known`` maps, those that show in the coordinates, and those of sparse rows."""
    alphabet, n = basis.alphabet, basis.length
    if not alphabet.compiled or n == 1:
        return Detected(Symmetry(alphabet, n, known), [])
    probes, others = Probes(basis), list(known)
    if given is not None and _has_a_tanner_graph(given):
        maps = map(Monomial, graphs.tanner_automorphisms(alphabet, given.rows))
        others += filter(probes.confirm, maps)
    shifts = find_shifts(probes)
    if not shifts:
        return Detected(Symmetry(alphabet, n, others), [])
    grid = grid_of(shifts)
    visible = [shift.monomial(n) for shift in shifts]
    visible += find_multipliers(probes, grid, [shift.twist for shift in shifts])
    if may_have_an_inversion(grid, n, basis.dimension):
        visible += find_inversion(probes, grid[0])
    if others:
        rival = find_grid([g.images for g in visible + others], n)
        grid = max(grid, rival, key=lambda each: merit(each[0].size, each.size, n))
    return Detected(Symmetry(alphabet, n, visible + others, grid), shifts)


def as_ideal(field: FiniteField, basis: Basis, shifts: list[Shift]) -> Ideal | None:
    """The same words as an abelian code, if the shifts show that they are one."""
    group = Group(tuple(shift.order for shift in shifts))
    if group.size != basis.length or any(shift.twist != 1 for shift in shifts) or not shifts:
        return None
    if gcd(basis.alphabet.q, group.size) > 1 or not StandardRoot.affordable(field, group.period):
        return None
    ambient = Ambient(field, group.orders)
    zeros = ambient.common_zeros(basis.rows, np.arange(basis.length))
    ideal = Ideal(ambient, zeros.dual() if basis.dual else zeros)
    if ideal.dimension != basis.dimension:
        raise AssertionError("the shifts keep a code that is no ideal")
    return ideal


def ideal_of_cyclic_code(code: AbstractLinearCode) -> Ideal | None:
    """One of Sage's cyclic codes as an ideal. That needs no matrix, which Sage is slow to make."""
    if not _sage.is_cyclic_code(code):
        return None
    field, n = code.base_ring(), int(code.length())
    if gcd(field.order(), n) > 1 or not StandardRoot.affordable(field, n):
        return None
    ambient = Ambient(field, n)
    return Ideal(ambient, ambient.zeros_of_generators([code.generator_polynomial()], None))
