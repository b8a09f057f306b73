"""Verdicts and PD-sets, for every code."""

from __future__ import annotations

from .._types import Axes, Exponents, IntegerLike, Maps
from .._work.run import Run
from ..decoding.permutation.pd_set import PDSet, find_pd_set
from ..decoding.permutation.subject import subject_of
from ..decoding.permutation.verdict import error_count
from .holder import Code


def is_permutation_decodable(
    self: Code,
    errors: IntegerLike,
    group: Maps | None = None,
    order: Axes | None = None,
    certificate: bool = False,
    *,
    information_set: Exponents | None = None,
) -> bool | tuple[bool, tuple[int, ...] | None]:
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
    subject = subject_of(self)
    with Run() as run:
        count = error_count(errors, int(self.length()))
        positions = subject.mover(group, order, information_set, run).unmovable(count)
    return (positions is None, positions) if certificate else positions is None


def pd_set(
    self: Code,
    errors: IntegerLike,
    group: Maps | None = None,
    order: Axes | None = None,
    seed: IntegerLike = 0,
    *,
    information_set: Exponents | None = None,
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

    OUTPUT: a :class:`PDSet`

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
    subject = subject_of(self)
    with Run() as run:
        return find_pd_set(subject, subject.mover(group, order, information_set, run), errors, seed)
