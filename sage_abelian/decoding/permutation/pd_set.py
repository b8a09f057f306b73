"""PD-sets, as users see them."""

from __future__ import annotations

from collections.abc import Iterator

from ... import _sage
from ..._arguments import integer
from ..._pickles import Reduced, by_arguments, stored_as
from ..._sage import Element, Integer, SageObject
from ..._types import IntegerLike
from ..._wording import counted
from ...fields import storage
from .cover import CoverSearch, lower_bound
from .subject import Subject
from .verdict import Mover, error_count


@stored_as("PD-set")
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

    def __init__(
        self,
        images: tuple[tuple[int, ...], ...],
        errors: int,
        redundancy: int,
        proof: str = "a check or a count, in a release that did not record which",
        factors: storage.StoredElements | None = None,
    ) -> None:
        self._images, self._errors, self._redundancy = images, errors, redundancy
        self._proof, self._factors = proof, factors  # the factors as stored, map after map

    def __reduce__(self) -> Reduced:
        return by_arguments(
            self, self._images, self._errors, self._redundancy, self._proof, self._factors
        )

    def _key(self) -> tuple[object, ...]:
        return self._images, self._errors, self._redundancy, self._factors

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PDSet) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._images)

    def __len__(self) -> int:
        return len(self._images)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return iter(self._images)

    def _repr_(self) -> str:
        size = counted(len(self), "monomial map" if self._factors else "permutation")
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

    def permutations(self) -> tuple[Element, ...]:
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

    def factors(self) -> tuple[tuple[Element, ...], ...]:
        r"""
        Return for each map what it multiplies the symbol at each coordinate by, before moving it.

        EXAMPLES::

            sage: from sage_abelian import QuasiAbelianCode
            sage: P = QuasiAbelianCode(GF(3), 4, "x^2 + x + 2", twists=-1).pd_set(1); P
            1-PD-set of 2 monomial maps of 4 positions
            sage: sorted(set(P.factors()[0] + P.factors()[1]))
            [1, 2]
        """
        n = len(self._images[0])
        if self._factors is None:
            return ((Integer(1),) * n,) * len(self)
        entries = storage.restored_elements(self._factors)
        return tuple(tuple(entries[i : i + n]) for i in range(0, len(entries), n))

    def reason(self) -> str:
        r"""
        Return the check or the theorem that proved the set complete.

        EXAMPLES::

            sage: from sage_abelian import AffineInvariantCode
            sage: AffineInvariantCode.reed_muller(GF(2), 1, 6).pd_set(8).reason()
            'Complete by the theorem of Barrolleta and Villanueva, on 9 disjoint affine bases.'
        """
        return f"Complete by {self._proof}."

    def lower_bound(self) -> Integer:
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


def find_pd_set(subject: Subject, mover: Mover, errors: IntegerLike, seed: IntegerLike) -> PDSet:
    errors, seed = error_count(errors, mover.length), integer(seed, "seed", 0)
    require_movable(mover, errors)
    # An abelian code's sets are published with their seeds, so its search must stay as it is.
    patient = subject.axes(None) is None
    images, proof = CoverSearch(mover, errors, seed, patient=patient).find()
    scalars, factors = subject.scalars(mover, images), None
    if scalars is not None:
        factors = storage.stored_field(subject.definition.symbols.field), scalars.ravel().tolist()
    return PDSet(tuple(map(tuple, images.tolist())), errors, mover.redundancy, proof, factors)
