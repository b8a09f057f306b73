"""Distances and weights, as methods of a code."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor

from .. import _limits
from .._arguments import integer
from .._sage import AbstractLinearCode, Integer, Vector
from .._types import FilePath, IntegerLike, Seconds
from .._work.run import Run
from ..distance.bounds import DistanceBounds, time_allowed
from ..distance.definition import digest
from ..distance.questions import Distance, distance_of, engine_of
from ..linear.monomials import Monomial
from ..theorems.outside import Outside
from . import native
from .bare import as_definition, is_ours
from .holder import Code, plain, require_code
from .settable import answers_of


def distance_outside(code: Code, subcode: AbstractLinearCode | None) -> Distance:
    """The work on the words of a code that a user's subcode lacks."""
    definition = code.definition
    if subcode is None:
        return distance_of(definition)
    require_code(subcode, "outside")
    if subcode.base_ring() != code.base_ring() or subcode.length() != code.length():
        raise ValueError(f"outside must have the field and the length of {code}: {subcode}")
    if subcode.dimension() >= code.dimension():
        raise ValueError(
            f"outside must be a proper subcode, but it has dimension {subcode.dimension()} "
            f"and the code has {code.dimension()}"
        )
    part = as_definition(subcode)

    def maps() -> list[Monomial]:
        return part.symmetry.maps if is_ours(subcode) else []

    outside = Outside(engine_of(definition), part.basis, maps, part.given)
    return definition.remembered((Outside, digest(outside.subcode)), lambda: Distance(outside))


def minimum_distance(
    self: Code,
    algorithm: str | None = None,
    *,
    outside: AbstractLinearCode | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    checkpoint: FilePath | None = None,
) -> Integer:
    r"""
    Return the exact minimum distance. The zero code's is its length.

    Work is kept: after an interrupt, the next call goes on from there. If the work would take
    more than a quarter of an hour, a warning gives the estimate. Past a day it is a
    ``RuntimeError``; :meth:`distance_bounds` has no such limit.

    INPUT:

    - ``algorithm`` -- ``None`` for this package's, or Sage's ``"gap"`` or ``"guava"``
    - ``outside`` -- a proper subcode whose words do not count, as for a :doc:`quantum code
      <quantum>`
    - ``threads`` -- how many workers to keep busy (default: all cores, or all the executor's)
    - ``progress`` -- whether to show a bar (default: after two seconds, in a terminal or a
      notebook)
    - ``executor`` -- a :class:`concurrent.futures.Executor` to run the work
    - ``checkpoint`` -- the path of a file that keeps the work across processes

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 103, [1]).minimum_distance()
        19
        sage: AbelianCode(GF(3), 11, [1]).minimum_distance("gap")
        5
        sage: H = AbelianCode(GF(2), 7, [1])
        sage: H.minimum_distance(outside=H.dual_code())
        3

    As in Sage, ``minimum_distance.set_cache(d)`` makes this method return ``d``. No proof
    relies on it.
    """
    if algorithm not in (None, "gap", "guava"):
        raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
    if algorithm is not None and outside is not None:
        raise ValueError(f"the algorithm {algorithm!r} cannot leave out a subcode")

    def compute() -> Integer:
        if algorithm is not None and self.dimension():
            return native.minimum_distance(plain(self), algorithm)
        with Run(threads, progress, executor) as run:
            return Integer(distance_outside(self, outside).exact(run, checkpoint))

    if outside is not None:
        return compute()
    return answers_of(self, "minimum_distance").get(algorithm, compute)


def minimum_weight_codeword(
    self: Code,
    *,
    outside: AbstractLinearCode | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    checkpoint: FilePath | None = None,
) -> Vector:
    r"""
    Return a nonzero codeword of least weight. The options are :meth:`minimum_distance`'s.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 47, [1])
        sage: word = C.minimum_weight_codeword()
        sage: word in C, word.hamming_weight()
        (True, 11)
    """
    if not self.dimension():
        raise ValueError("the zero code has no nonzero codeword")
    with Run(threads, progress, executor) as run:
        return distance_outside(self, outside).bounds(run, checkpoint, exact=True).codeword


def distance_bounds(
    self: Code,
    seconds: Seconds = 10,
    *,
    outside: AbstractLinearCode | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    checkpoint: FilePath | None = None,
) -> DistanceBounds:
    r"""
    Return proved bounds on the minimum distance, within about ``seconds``.

    Each call goes on from the last. The other options are :meth:`minimum_distance`'s.

    OUTPUT: a :class:`DistanceBounds`

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: bounds = AbelianCode(GF(2), 255, range(1, 37)).distance_bounds(seconds=0.1)
        sage: bounds.lower
        37
        sage: bounds.codeword.hamming_weight() == bounds.upper
        True
    """
    with Run(threads, progress, executor, time_allowed(seconds)) as run:
        return distance_outside(self, outside).bounds(run, checkpoint)


def distance_at_least(
    self: Code,
    d: IntegerLike,
    *,
    outside: AbstractLinearCode | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    checkpoint: FilePath | None = None,
) -> bool:
    r"""
    Return whether the minimum distance is at least ``d``, as soon as either answer is proved.

    One lighter word is enough for a no, and a yes needs no word at all. So this can be far quicker
    than :meth:`minimum_distance`, whose options it takes.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 337, [1, 3, 5, 7, 9, 11, 13, 15])
        sage: C.distance_at_least(12), C.distance_at_least(60)
        (True, False)
    """
    bound = integer(d, "d", 0)
    with Run(threads, progress, executor) as run:
        return distance_outside(self, outside).at_least(run, bound, checkpoint)


def weight_distribution(
    self: Code,
    algorithm: str | None = None,
    *,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
) -> list[Integer]:
    r"""
    Return the list of the numbers of codewords of each weight, from 0 to the length.

    INPUT:

    - ``algorithm`` -- ``None`` for this package's, or Sage's ``"binary"``, ``"gap"`` or
      ``"leon"``
    - ``threads``, ``progress``, ``executor`` -- as for :meth:`minimum_distance`

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(3), 11, [1]).weight_distribution()
        [1, 0, 0, 0, 0, 132, 132, 0, 330, 110, 0, 24]
    """

    def compute() -> list[Integer]:
        if algorithm is not None:
            return native.weight_distribution(plain(self), algorithm)
        with Run(threads, progress, executor) as run:
            return list(map(Integer, distance_of(self.definition).counts(run, self.length())))

    counts: list[Integer] = answers_of(self, "weight_distribution").get(algorithm, compute)
    return counts


def low_weight_distribution(
    self: Code,
    max_weight: IntegerLike,
    *,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
) -> list[Integer]:
    r"""
    Return the exact numbers of codewords of each weight from 0 to ``max_weight``.

    It costs about as much as proving that no word is that light. The options are
    :meth:`minimum_distance`'s.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 73, [1, 3, 9, 25]).low_weight_distribution(14)[13:]
        [1533, 6570]
    """
    most = integer(max_weight, "max_weight", 0)
    _limits.check_length(most)
    with Run(threads, progress, executor) as run:
        return list(map(Integer, distance_of(self.definition).counts(run, most)))


def codewords_of_weight(
    self: Code,
    w: IntegerLike,
    *,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
) -> Iterator[Vector]:
    r"""
    Iterate over the codewords of weight ``w``, each once.

    The call finds one word from each orbit of the code's group; the others are made as they
    are asked for. The options are :meth:`minimum_distance`'s.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: words = list(AbelianCode(GF(3), 11, [1]).codewords_of_weight(5))
        sage: len(words), words[0].hamming_weight()
        (132, 5)
    """
    with Run(threads, progress, executor) as run:
        return distance_of(self.definition).words(run, integer(w, "w", 0))
