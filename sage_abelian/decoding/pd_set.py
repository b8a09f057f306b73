"""PD-sets, as users see them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from .. import _sage
from .._arguments import integer
from .._sage import Integer, SageObject
from .cover import CoverSearch, lower_bound
from .verdict import Mover, error_count


class PDSet(SageObject):
    r"""
    Automorphisms of a code, one of which moves any given errors into the check positions.

    It has a length, and iterating over it gives :meth:`images`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: P = AbelianCode(GF(2), 7, [1]).pd_set(1); P
        1-PD-set of 3 permutations of 7 positions
        sage: len(P)
        3
    """

    def __init__(self, images: tuple[tuple[int, ...], ...], errors: int, redundancy: int) -> None:
        self._images, self._errors, self._redundancy = images, errors, redundancy

    def __reduce__(self) -> tuple[Any, ...]:
        return PDSet, (self._images, self._errors, self._redundancy)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PDSet) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self._images)

    def __len__(self) -> int:
        return len(self._images)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self._images)

    def _repr_(self) -> str:
        size = f"{len(self)} permutation{'s' * (len(self) > 1)}"
        return f"{self._errors}-PD-set of {size} of {len(self._images[0])} positions"

    def _latex_(self) -> str:
        return rf"\textnormal{{{self._repr_()}}}"

    def images(self) -> tuple[tuple[int, ...], ...]:
        r"""
        Return the permutations as tuples: entry `i` is where coordinate `i` goes.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: any(g[5] in C.check_positions() for g in C.pd_set(1).images())
            True
        """
        return self._images

    def permutations(self) -> tuple[Any, ...]:
        r"""
        Return the permutations as elements of Sage's symmetric group, which counts from 1.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: all(C.is_permutation_automorphism(g) for g in C.pd_set(1).permutations())
            True
        """
        symmetric = _sage.symmetric_group(len(self._images[0]))
        return tuple(symmetric([x + 1 for x in images]) for images in self._images)

    def lower_bound(self) -> Any:
        r"""
        Return the Gordon–Schönheim bound: no PD-set with these parameters is smaller.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (5, 9), [(1, 2), (1, 6)]).pd_set(2).lower_bound()
            9
        """
        return Integer(lower_bound(len(self._images[0]), self._redundancy, self._errors))


def require_movable(mover: Mover, errors: int) -> None:
    positions = mover.unmovable(errors)
    if positions is not None:
        raise ValueError(
            f"the group has no {errors}-PD-set: it cannot move the coordinates {positions} "
            "into the check positions"
        )


def pd_set(mover: Mover, errors: Any, seed: Any) -> PDSet:
    errors, seed = error_count(errors, mover.length), integer(seed, "seed", 0)
    require_movable(mover, errors)
    images = CoverSearch(mover, errors, seed).find()
    return PDSet(tuple(map(tuple, images.tolist())), errors, mover.redundancy)
