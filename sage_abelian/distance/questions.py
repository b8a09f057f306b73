"""The questions that a code's methods ask about its distance and weights."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import Any

import numpy as np

from .. import _limits
from .._sage import Integer
from .._work.run import Run
from ..fields.symbols import Symbols
from . import weights
from .bounds import DistanceBounds
from .definition import Problem, Question
from .engine import Engine
from .light_words import Listing
from .stored_engines import restore_engine, stored_engine

Counts = Callable[[Run, int], list[int]]  # the numbers of words of each weight up to some bound

_QUICK_COUNT_SECONDS = 0.02  # below this, counting all words is not weighed against listing


class Distance:
    """The work on one code, which is kept from call to call.

    ``derived`` gives its numbers of words from those of other codes.
    """

    def __init__(self, problem: Problem, symbols: Symbols, derived: Counts | None = None) -> None:
        self.problem, self._symbols, self._derived = problem, symbols, derived
        self._counts = [1]
        self._listing: Listing | None = None

    @cached_property
    def engine(self) -> Engine:
        _limits.check_kernel_field(self.problem.shape.alphabet.q, "the minimum distance")
        return Engine(self.problem)

    def _start(self, run: Run, checkpoint: Any) -> Engine:
        engine = self.engine
        run.show(lambda: engine.status(run))
        if checkpoint is not None:
            owner = {"task": "minimum distance"} | self.problem.owner
            run.resume(
                checkpoint,
                owner,
                partial(restore_engine, engine, run),
                partial(stored_engine, engine),
            )
        return engine

    def exact(self, run: Run, checkpoint: Any = None) -> int:
        if not self.problem.shape.dimension:
            return self.problem.shape.length
        engine = self._start(run, checkpoint)
        engine.decide(run)
        return engine.proved.upper

    def at_least(self, run: Run, bound: int) -> bool:
        """Whether d >= ``bound``, which can be far cheaper to decide than d."""
        alphabet, length, dimension = self.problem.shape
        if not dimension:
            return length >= bound
        if not alphabet.compiled and self.problem.bound_in_any_field(run) >= bound:
            return True
        engine = self._start(run, None)
        engine.decide(run, bound)
        return engine.proved.lower >= bound

    def bounds(self, run: Run, checkpoint: Any = None, *, exact: bool = False) -> DistanceBounds:
        if not self.problem.shape.dimension:
            length = Integer(self.problem.shape.length)
            return DistanceBounds(length, length, None, "The zero code's distance is its length.")
        engine = self._start(run, checkpoint)
        if exact:
            engine.decide(run)
        else:
            run.clock.ration_planning()
            engine.start(run)
            engine.advance(run, Question())
            engine.start(run, math.inf)  # the slower leads have a last try
        engine.ensure_word()
        proved = engine.proved
        word = self._symbols.vector(np.asarray(proved.word))
        word.set_immutable()
        reason = f"d >= {proved.lower} by {proved.bound.how}."
        return DistanceBounds(Integer(proved.lower), Integer(proved.upper), word, reason)

    def listing(self, least: int, most: int) -> Listing:
        """The search for the words of these weights; the last one is kept."""
        if self._listing is None or not self._listing.answers(least, most):
            self._listing = Listing(self.problem, least, most)
        return self._listing

    def counts(self, run: Run, most: int) -> list[int]:
        """The number of words of each weight up to ``most``."""
        needed = min(most, self.problem.shape.length) + 1
        if len(self._counts) < needed and self.problem.shape.dimension:
            self._counts = (self._derived or self._count)(run, needed - 1)
        return self._counts[: most + 1] + [0] * (most + 1 - len(self._counts))

    def _count(self, run: Run, most: int) -> list[int]:
        alphabet, n, k = self.problem.shape
        _limits.check_kernel_field(alphabet.q, "the weight distribution")
        seconds = weights.counting_seconds(self.problem)
        if most < n <= _limits.LISTING_LENGTH and seconds > _QUICK_COUNT_SECONDS:
            listing = self.listing(1, most)
            crowded = listing.expected_orbits() > _limits.LISTED_ORBITS / 2
            if listing.seconds() < seconds and not (crowded and not run.hopeless(seconds)):
                listing.complete(run)
                found = listing.counts()
                return [1, *(found[weight] for weight in range(1, most + 1))]
        if most * min(k * math.log2(alphabet.q), most * math.log2(n * alphabet.q)) > 2**33:
            raise ValueError(
                "the weight distribution's numbers are past the limit of 2^33 bits in all"
            )
        return list(islice(weights.distribution(self.problem, run), None if n < 4096 else most + 1))

    def words(self, run: Run, weight: int) -> Iterator[Any]:
        """Find the words of one weight, and return an iterator over them."""
        alphabet, n, k = self.problem.shape
        if weight == 0:
            return iter([self._symbols.vector(np.zeros(n, alphabet.dtype))])
        if not (k and 0 < weight <= n):
            return iter([])
        listing = self.listing(weight, weight)
        listing.complete(run)
        return (
            self._symbols.vector(word)
            for words in listing.orbits(weight)
            for scalar in range(1, alphabet.q)
            for word in alphabet.multiply(words, np.array(scalar))
        )


class HasDistance:
    """A code with our methods for distances. Other packages use :func:`distance_of`."""

    @cached_property
    def _distance(self) -> Distance:
        raise NotImplementedError


def distance_of(code: Any) -> Distance:
    if not isinstance(code, HasDistance):
        raise TypeError(f"code must be an InvariantCode, not {code!r}")
    return code._distance
