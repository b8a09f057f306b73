"""The group of an affine-invariant code, and the distance of a Reed–Muller code."""

from __future__ import annotations

import math
from itertools import islice

import numpy as np

from .._work.run import Run
from ..bernal_simon import sequels
from ..bernal_simon.ideal import Ideal
from ..distance.definition import Lead, Question
from ..distance.trusted.proved import Proved
from ..fields.roots import Roots
from ..groups.group import Group
from ..linear.monomials import Monomial, Symmetry
from ..rings.affine_space import AffineSpace

_MOST_ENTRIES = 2**24  # of the defining sets that are tried for one extended code


def affine_symmetry(space: AffineSpace, zeros: np.ndarray) -> Symmetry:
    """The maps x -> ax + b and x -> x^q; for a Reed–Muller code, all affine maps over GF(q)."""
    alphabet = space.alphabet
    maps = [space.multiplication(1), space.frobenius(), space.translation(0)]
    if sequels.reed_muller_order(alphabet.q, space.variables, zeros) is not None:
        maps += space.linear_generators()
    return Symmetry(alphabet, space.size, map(Monomial, maps), np.arange(space.size - 1)[None])


def symmetry_of_extension(ideal: Ideal) -> Symmetry | None:
    """The affine group, if it keeps the extended code for some choice of the primitive element."""
    group, q, n = ideal.group, ideal.alphabet.q, ideal.length
    variables = round(math.log(n + 1, q))
    if q**variables != n + 1 or group.period != n or n * variables > _MOST_ENTRIES:
        return None
    # Position t is the monomial with exponents t, where the root of an axis is alpha^(n / r).
    cyclic = np.zeros(n, bool)
    cyclic[group.exponents() @ (n // np.array(group.orders)) % n] = ideal.standard_zeros.mask
    # Unless it is empty, such a defining set holds 1. Here that is some unit u.
    units = (u for u in np.flatnonzero(cyclic).tolist() if math.gcd(u, n) == 1)
    steps = np.arange(n)
    tried = list(islice(units, _MOST_ENTRIES // n)) if cyclic.any() else [1]
    for u in tried:
        zeros = sequels.extended_zeros(cyclic[steps * u % n])
        if sequels.missing_exponent(ideal.alphabet.p, zeros) is None:
            space = AffineSpace(Roots(ideal.ambient.field, Group((n,))), variables)
            known = affine_symmetry(space, zeros)
            # With alpha^u as the primitive element, the point alpha^s stands at t = s / u.
            exponents = np.repeat(steps[:, None] * pow(u, -1, n), len(group.orders), axis=1)
            place = np.append(group.ravel(exponents), n)
            maps = (Monomial(place[g.images][np.argsort(place)]) for g in known.maps)
            return Symmetry(ideal.alphabet, n + 1, maps, place[known.grid])
    return None


class ReedMullerFormula(Lead):
    """The distance by the formula of Kasami, Lin and Peterson, and a word that has it."""

    def __init__(self, space: AffineSpace, order: int) -> None:
        self._space, self._order = space, order

    def start(self, run: Run, proved: Proved, seconds: float) -> None:
        space = self._space
        distance = sequels.reed_muller_distance(space.alphabet.q, space.variables, self._order)
        proved.offer(space.lightest_polynomial(self._order))
        proved.by_theorem(distance, "the formula for Reed–Muller codes")

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        self.start(run, proved, rival)
        return True
