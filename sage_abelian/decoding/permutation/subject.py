"""What permutation decoding asks of a code."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from ..._work.run import Run
from ...fields.symbols import Symbols
from ...linear.systematic import Basis, Systematic
from ...rings.affine_space import AffineSpace
from .factors import factors_of
from .verdict import Mover


class HasMover:
    """``group``, ``order`` and ``information_set`` are as a user gave them."""

    @cached_property
    def _basis(self) -> Basis:
        raise NotImplementedError

    @cached_property
    def _symbols(self) -> Symbols:
        raise NotImplementedError

    def _mover(self, group: Any, order: Any, information_set: Any, run: Run) -> Mover:
        raise NotImplementedError

    def _check_mask(self, order: Any, information_set: Any) -> np.ndarray:
        raise NotImplementedError

    def _axes_of(self, order: Any) -> tuple[int, ...] | None:
        """The order of the variables, for a code that has any."""
        return None

    def _first_order_space(self) -> AffineSpace | None:
        """The points of a first-order Reed–Muller code."""
        return None


def form_of(code: HasMover, checks: np.ndarray) -> Systematic:
    return code._basis.systematic(np.argsort(checks, kind="stable"), code._symbols.echelon)


def scalars_of(code: HasMover, mover: Mover, images: np.ndarray) -> np.ndarray | None:
    """The factors of the maps with these images, unless the group has only permutations."""
    if not mover.symmetries.scales:
        return None
    form = form_of(code, mover.checks)
    return factors_of(form, code._basis, code._symbols.echelon, images, mover.run.tick)
