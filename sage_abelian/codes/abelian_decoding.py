"""The named groups of an abelian code, and the paper's lemmas on its permutation decoding."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _limits
from .._work.run import Run
from ..bernal_simon import lemmas
from ..bernal_simon.construction import Construction
from ..bernal_simon.ideal import HasIdeal, Ideal
from ..decoding.permutation.symmetries import AffineSymmetries, Symmetries
from ..decoding.permutation.verdict import Mover
from ..groups.group import multiplicative_order
from ..linear.user_maps import NAMES, checked_maps
from .permutation_decoding import PermutationDecoding


def symmetries_of(ideal: Ideal, group: Any, run: Run) -> Symmetries:
    """A named group, or a user's own."""
    _limits.check_decoding_length(ideal.length)
    points, q = ideal.group, ideal.alphabet.q
    if not isinstance(group, str):
        return Symmetries(ideal.length, checked_maps(group, ideal.basis, ideal.symbols))
    if group == "translations":
        return AffineSymmetries(points, [points.scaling(1)], 1)
    if group == "lambda":
        return AffineSymmetries(points, [points.scaling(q)], multiplicative_order(q, points.period))
    if group == "affine":
        return AffineSymmetries(points, *ideal.linear_automorphisms(run.tick))
    raise ValueError(f"group must be one of {NAMES}, or permutations; not {group!r}")


class _LambdaMover(Mover):
    """For the paper's check positions, and a group that holds its Lambda."""

    def __init__(self, symmetries: Symmetries, construction: Construction, run: Run) -> None:
        super().__init__(symmetries, construction.check_mask, run)
        self._construction = construction

    def passes_by_a_lemma(self, errors: int) -> bool:
        if errors <= 2:
            return lemmas.meets_every_orbit(self._construction)
        return errors == 3 and lemmas.meets_every_orbit_and_holds_a_cross(self._construction)


def mover_of(symmetries: Symmetries, group: Any, construction: Construction, run: Run) -> Mover:
    if isinstance(group, str) and group != "translations":
        return _LambdaMover(symmetries, construction, run)
    return Mover(symmetries, construction.check_mask, run)


class AbelianDecoding(HasIdeal, PermutationDecoding):
    def _axes_of(self, order: Any) -> tuple[int, ...]:
        return self._ideal.group.axes(order)

    def _check_mask(self, order: Any, information_set: Any) -> np.ndarray:
        if information_set is None:
            return self._ideal.construction(order).check_mask
        if order is not None:
            raise ValueError("give either order or information_set, since each fixes the other")
        return super()._check_mask(None, self._ideal.group.positions(information_set))

    def _mover(self, group: Any, order: Any, information_set: Any, run: Run) -> Mover:
        group = "lambda" if group is None else group
        symmetries = symmetries_of(self._ideal, group, run)
        if information_set is None:
            return mover_of(symmetries, group, self._ideal.construction(order), run)
        return Mover(symmetries, self._check_mask(order, information_set), run)

    def automorphism_subgroup(self, group: Any = "lambda") -> Any:
        r"""
        Return a group of automorphisms as a Sage permutation group, which counts from 1.

        INPUT:

        - ``group`` -- one of:

          - ``"translations"`` -- multiplication by the monomials
          - ``"lambda"`` -- the paper's `\Lambda`: translations and Frobenius
          - ``"affine"`` -- translations and the automorphisms of the underlying group that fix
            the defining set
          - a Sage permutation group, or a list of generators, each a Sage permutation or a tuple
            of 0-based images; they are checked to preserve the code

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 3), [(0, 1), (1, 0)])
            sage: [C.automorphism_subgroup(g).order() for g in ("translations", "lambda", "affine")]
            [9, 18, 72]
        """
        with Run() as run:
            symmetries = symmetries_of(self._ideal, group, run)
        if symmetries.scales:
            raise ValueError("a map that scales symbols is no permutation")
        return symmetries.sage_group()

    def satisfies_lemma_13(self, order: Any = None) -> bool:
        r"""
        Return whether `\Gamma` meets every `q`-orbit, so that `\Lambda` moves any two errors.

        The test is sufficient, not necessary.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (3, 15), [(0, 0), (1, 3), (1, 7), (1, 11)])
            sage: C.satisfies_lemma_13(), C.is_permutation_decodable(2)
            (False, True)
        """
        return lemmas.meets_every_orbit(self._ideal.construction(order))

    def satisfies_lemma_15(self, order: Any = None) -> bool:
        r"""
        Return whether Lemma 15 shows that `\Lambda` moves any three errors.

        It asks that `\Gamma` meet every `q`-orbit and, in two variables, hold both axes. In
        general it must hold one axis, and the hyperplane that the others span.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (5, 13), [(0, 0), (0, 1), (1, 1)]).satisfies_lemma_15()
            True
        """
        return lemmas.meets_every_orbit_and_holds_a_cross(self._ideal.construction(order))
