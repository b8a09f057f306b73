"""Verdicts and PD-sets, for every code."""

from __future__ import annotations

from typing import Any

import numpy as np

from .. import _limits
from .._arguments import integers
from .._work.run import Run
from ..decoding.permutation.first_order import FirstOrderMover
from ..decoding.permutation.pd_set import PDSet, pd_set
from ..decoding.permutation.subject import HasMover, form_of
from ..decoding.permutation.symmetries import Symmetries
from ..decoding.permutation.verdict import Mover, error_count
from ..linear.user_maps import checked_maps
from .base import CodeBase


class PermutationDecoding(CodeBase, HasMover):
    def _check_mask(self, order: Any, information_set: Any) -> np.ndarray:
        if order is not None:
            raise ValueError("only an AbelianCode has an order of variables; use information_set")
        n, k = int(self.length()), int(self.dimension())
        if information_set is None:
            return ~np.isin(np.arange(n), self.information_set())
        if isinstance(information_set, (set, frozenset)):
            information_set = list(information_set)
        positions = integers(information_set, "information_set")
        checks = ~np.isin(np.arange(n), positions)
        if not len(positions) == n - np.count_nonzero(checks) == k:
            raise ValueError(
                f"information_set must be {k} different coordinates in 0..{n - 1}, not {positions}"
            )
        if checks[form_of(self, checks).information].any():
            raise ValueError(f"{positions} is no information set: its columns are dependent")
        return checks

    def _mover(self, group: Any, order: Any, information_set: Any, run: Run) -> Mover:
        if isinstance(group, str):
            raise ValueError(f"only an AbelianCode has a group named {group!r}")
        n = int(self.length())
        _limits.check_decoding_length(n)
        checks = self._check_mask(order, information_set)
        if group is not None:
            return Mover(
                Symmetries(n, checked_maps(group, self._basis, self._symbols)), checks, run
            )
        symmetries, space = Symmetries(n, self._symmetry.maps), self._first_order_space()
        if space is not None:
            return FirstOrderMover(space, symmetries, checks, run)
        return Mover(symmetries, checks, run)

    def is_permutation_decodable(
        self,
        errors: Any,
        group: Any = None,
        order: Any = None,
        certificate: bool = False,
        *,
        information_set: Any = None,
    ) -> Any:
        r"""
        Return whether the group moves every set of ``errors`` positions off the information set.

        The answer is exact. It says nothing of whether the code corrects that many errors.

        INPUT:

        - ``group``, ``order``, ``information_set`` -- as for :meth:`pd_set`
        - ``certificate`` -- whether to return a pair, whose second entry is ``None`` or a tuple
          of coordinates that cannot be moved

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (5, 9), [(1, 2), (1, 6)])
            sage: C.is_permutation_decodable(2)
            True
            sage: C.is_permutation_decodable(2, "translations", certificate=True)
            (False, (0, 4))
        """
        with Run() as run:
            count = error_count(errors, int(self.length()))
            positions = self._mover(group, order, information_set, run).unmovable(count)
        return (positions is None, positions) if certificate else positions is None

    def pd_set(
        self,
        errors: Any,
        group: Any = None,
        order: Any = None,
        seed: Any = 0,
        *,
        information_set: Any = None,
    ) -> PDSet:
        r"""
        Return a small PD-set for ``errors`` errors, proved complete.

        INPUT:

        - ``group`` -- as for :meth:`automorphism_subgroup`, where a generator may also be a pair
          of a permutation and a vector of factors. The default is `\Lambda` for an abelian code,
          and for any other all its known maps, also those that scale symbols.
        - ``order`` -- for an abelian code, as for :meth:`AbelianCode.check_positions`
        - ``information_set`` -- coordinates (default: the code's ``information_set()``)
        - ``seed`` -- of the local search; the same seed gives the same set

        OUTPUT: a :class:`~sage_abelian.decoding.permutation.pd_set.PDSet`

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), (5, 9), [(1, 2), (1, 6)])
            sage: C.pd_set(2)
            2-PD-set of 27 permutations of 45 positions
            sage: C.pd_set(2, "translations")
            Traceback (most recent call last):
            ...
            ValueError: the group has no 2-PD-set: it cannot move the coordinates (0, 4) into the
            check positions
            sage: AbelianCode(GF(2), 23, [1]).extended_code().pd_set(2)
            2-PD-set of 6 permutations of 24 positions
        """
        with Run() as run:
            return pd_set(self, self._mover(group, order, information_set, run), errors, seed)
