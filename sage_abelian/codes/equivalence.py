"""A code's group of permutations, and equivalence under permutations."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _limits, _sage
from .._sage import AbstractLinearCode, LinearCode
from .._work.run import Run
from ..bernal_simon.ideal import HasIdeal, ideal_of
from ..distance.definition import Problem
from ..distance.questions import Distance
from ..distance.trusted.batches import Shape
from ..fields.symbols import symbols
from ..linear.monomials import Symmetry
from ..symmetry import graphs, multipliers
from .base import CodeBase, basis_of


def _smaller_side(code: Any) -> Distance:
    """The code or its dual, which have the same permutations."""
    convert, n, k = symbols(code.base_ring()), int(code.length()), int(code.dimension())
    _limits.check_kernel_field(convert.alphabet.q, "a search among all permutations")
    if isinstance(code, CodeBase):
        return (code if 2 * k <= n else code.dual_code())._distance
    basis = basis_of(code) if 2 * k <= n else basis_of(code).of_dual()
    shape = Shape(convert.alphabet, n, basis.dimension)
    return Distance(Problem(shape, lambda: basis, lambda: Symmetry(convert.alphabet, n)), convert)


class Equivalence(CodeBase):
    def permutation_automorphism_group(self, algorithm: str = "partition") -> Any:
        r"""
        Return the group of all permutations that keep the code. It counts from 1.

        It comes from a graph on the light words of the code or its dual, and is checked.

        INPUT:

        - ``algorithm`` -- ``"codecan"`` for Sage's; its other names all stand for this method

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).permutation_automorphism_group().order()
            10200960
        """
        if algorithm not in ("partition", "gap", "gap+verbose", "codecan"):
            raise NotImplementedError(f"there is no algorithm {algorithm!r} for this group")
        symmetric = _sage.symmetric_group(self.length())
        if self.dimension() in (0, self.length()):
            return symmetric
        if algorithm == "codecan":
            generators = self.automorphism_group_gens("permutational")[0]
            return symmetric.subgroup([g.get_perm() for g in generators])
        with Run() as run:
            maps = graphs.automorphisms(_smaller_side(self), run)
        return symmetric.subgroup([symmetric((images + 1).tolist()) for images in maps])

    def is_permutation_equivalent(self, other: Any, algorithm: str | None = None) -> Any:
        r"""
        Return whether a permutation of the positions carries this code onto ``other``.

        Abelian codes on one group are first compared under its automorphisms. Fields that differ
        only in the name of their generator count as one.

        INPUT:

        - ``algorithm`` -- with ``"verbose"``, equivalent codes give ``(True, p)``, where
          ``self.permuted_code(p) == other``

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C, D = AbelianCode(GF(2), 47, [1]), AbelianCode(GF(2), 47, [5])
            sage: C.permuted_code(C.is_permutation_equivalent(D, "verbose")[1]) == D
            True
            sage: AbelianCode(GF(3), 2, [0]).is_permutation_equivalent(AbelianCode(GF(3), 2, [1]))
            False
        """
        if not isinstance(other, AbstractLinearCode):
            raise TypeError(f"other must be a Sage linear code, not {other!r}")
        shapes = {(c.base_ring().order(), c.length(), c.dimension()) for c in (self, other)}
        images = None
        if len(shapes) == 1:
            with Run() as run:
                images = self._permutation_onto(self._over_our_field(other), run)
        if images is None or algorithm != "verbose":
            return images is not None
        return True, _sage.symmetric_group(self.length())((np.argsort(images) + 1).tolist())

    def _over_our_field(self, other: Any) -> Any:
        """A code over a field of our size, whose generator may have another name."""
        if other.base_ring() == self.base_ring():
            return other
        theirs = symbols(other.base_ring())
        if theirs.alphabet != self._symbols.alphabet:
            raise ValueError(
                f"the fields have the moduli {self.base_ring().modulus()} and "
                f"{other.base_ring().modulus()}, and the answer depends on how one is mapped to "
                "the other: put both codes over one field"
            )
        if not other.dimension():
            return self
        return LinearCode(self._symbols.matrix(theirs.matrix_labels(other.generator_matrix())))

    def _permutation_onto(self, other: Any, run: Run) -> np.ndarray | None:
        if self == other:
            return np.arange(int(self.length()))
        if isinstance(self, HasIdeal) and isinstance(other, HasIdeal):
            ours, theirs = ideal_of(self), ideal_of(other)
            if ours.shares_algebra(theirs):
                images, complete = multipliers.by_multiplier(ours, theirs, run)
                if images is not None or (complete and multipliers.multipliers_decide(ours.group)):
                    return images
        return graphs.isomorphism(_smaller_side(self), _smaller_side(other), run)
