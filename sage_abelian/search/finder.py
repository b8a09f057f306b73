"""One good code of a given dimension, within a given time."""

from __future__ import annotations

import math
import time
from concurrent.futures import Executor
from typing import Any

import numpy as np

from .. import _limits
from .._arguments import integer
from .._work.run import Run
from ..code import AbelianCode
from ..distance.bounds import time_allowed
from ..distance.engine import Engine
from ..distance.problem import Question
from ..distance.questions import distance_of
from .explorer import Explorer
from .listing import masks_of_dimension
from .sampling import Find, sums_of
from .space import Space

_LISTED = 2000  # up to so many codes, all are tried
_CONTENDERS = 64
_UNITS_FOR_EACH_WORKER = 4  # in one round
_NEAR_SIZES = 2  # the commonest sizes of orbits, by which a candidate's dimension may be off
_FIRST_SLICE = 0.1  # seconds
_LAST_SHARE = 0.25  # of the time, which goes to the most promising proof
_SIDE_SHARE = 0.1  # of the time for proofs, if none of them can reach the goal


def _checked_dimension(space: Space, dimension: Any) -> int:
    k, n, reached = integer(dimension, "dimension", 1), space.group.size, sums_of(space.sizes)[-1]
    if k <= n and reached >> k & 1:
        return k
    below = (reached & (1 << min(k, n + 1)) - 1).bit_length() - 1
    above = next((j for j in range(k, n + 1) if reached >> j & 1), None)
    nearest = f"dimensions are {below} and {above}" if above else f"dimension is {below}"
    raise ValueError(f"no code {space} has dimension {k}; the nearest {nearest}")


def _shares(space: Space, dimension: int) -> np.ndarray:
    """A good code is often an orbit or two away from a symmetric one of another dimension."""
    share = np.zeros(space.group.size + 1)
    for size in np.argsort(-np.bincount(space.sizes, space.sizes), kind="stable")[:_NEAR_SIZES]:
        for steps in (-2, -1, 1, 2) if size in space.sizes else ():
            if 0 < dimension + steps * size < len(share):
                share[dimension + steps * size] += 1 / abs(steps)
    share[dimension] = max(1, share.sum() / 2)
    return share


def _designed(space: Space, dimension: int) -> list[int]:
    """Codes whose zeros lie under a hyperbola, as far as the dimension allows: BCH codes, say."""
    masks = []
    for start in 1, 0:
        cost = np.prod((space.group.exponents() - start) % space.group.orders + 1, axis=1)
        least = np.full(len(space.sizes), space.group.size)
        np.minimum.at(least, space.orbit_of, cost)
        order = np.argsort(least, kind="stable").tolist()
        first = next(
            masks_of_dimension([space.sizes[i] for i in order], dimension, last_first=True)
        )
        masks.append(sum(1 << orbit for i, orbit in enumerate(order) if first >> i & 1))
    return masks


class _Finder:
    """Exploring and proving take turns. Only a code's own engine says what its distance is."""

    def __init__(self, space: Space, run: Run, dimension: int, goal: int | None, seed: int) -> None:
        self._space, self._run, self._dimension, self._goal = space, run, dimension, goal
        self._explorer = Explorer(space, _shares(space, dimension), seed)
        self._seconds = run.seconds_left()
        self._codes: dict[int, AbelianCode] = {}  # the best, and the one under proof
        self._contenders: dict[int, int] = {}  # codes that may beat the best, with upper bounds
        self._refuted: dict[int, None] = {}
        self._all_seen = False
        self._credit = self._slice = 0.0  # seconds: earned by exploring, and last given to a proof
        self._best = _designed(space, dimension)[0]

    def _engine(self, mask: int) -> Engine:
        if mask not in self._codes:
            self._codes = {m: code for m, code in self._codes.items() if m == self._best}
            self._codes[mask], self._slice = self._space.code(mask), 0.0
            if mask in self._contenders:
                word = self._explorer.word(mask, self._contenders[mask])
                distance_of(self._codes[mask]).engine.proved.offer(word)
        return distance_of(self._codes[mask]).engine

    def _bounds(self, mask: int) -> tuple[int, int]:
        proved = self._engine(mask).proved
        return proved.lower, min(proved.upper, self._space.group.size)

    def best(self) -> AbelianCode:
        self._engine(self._best).ensure_word()
        return self._codes[self._best]

    def reached(self) -> bool:
        return self._goal is not None and self._bounds(self._best)[0] >= self._goal

    def status(self) -> tuple[str, float]:
        lower, _ = self._bounds(self._best)
        upper = max(self._contenders.values(), default=0)
        hope = f", and one may have {upper}" * (upper > lower)
        text = f"about {self._explorer.candidates:,} codes seen; the best has d >= {lower}{hope}"
        return text, 1 - self._run.seconds_left() / (self._seconds or 1)

    def _bars(self) -> np.ndarray:
        bars = np.full(self._space.group.size + 1, self._space.group.size)
        bars[self._dimension] = self._bounds(self._best)[0]
        return bars

    def _admit(self, finds: list[Find]) -> None:
        contenders, lower = self._contenders, self._bounds(self._best)[0]
        for find in sorted(finds, reverse=True):
            if (
                find.mask not in self._refuted
                and self._space.dimension(find.mask) == self._dimension
            ):
                contenders[find.mask] = min(find.weight, contenders.get(find.mask, find.weight))
        ranked = sorted(
            (m for m in contenders if contenders[m] > lower), key=lambda m: -contenders[m]
        )
        self._contenders = {
            m: contenders[m] for m in ranked[: None if self._all_seen else _CONTENDERS]
        }

    def _judge(self, mask: int) -> None:
        """Take in what this code's engine knows."""
        lower, upper = self._bounds(mask)
        self._contenders[mask] = min(upper, self._contenders.get(mask, upper))
        if (lower, self._contenders[mask]) > self._bounds(self._best):
            self._best = mask
        if upper <= self._bounds(self._best)[0] and len(self._refuted) < _LISTED:
            self._refuted[mask] = None
        self._admit([])

    def _allowance(self, mask: int, hopeful: bool) -> float:
        """The seconds that the top contender gets now."""
        run, engine, share = self._run, self._engine(mask), 1 if hopeful else _SIDE_SHARE
        left = run.seconds_left()
        if self._all_seen or left < share * _LAST_SHARE * self._seconds:
            return left
        open_goal = self._goal and hopeful and self._slice and not engine.settled(self._goal)
        if open_goal and engine.final_plan(self._goal).seconds < left * run.workers:
            return left
        wanted = max(_FIRST_SLICE, 2 * self._slice)
        return min(wanted, left) if share * self._credit > 2 * self._slice else 0.0

    def _prove(self) -> None:
        run = self._run
        while self._contenders and not self.reached():
            mask, upper = next(iter(self._contenders.items()))
            hopeful = upper >= (self._goal or 0)
            if (seconds := self._allowance(mask, hopeful)) <= 0:
                return
            start = time.monotonic()
            try:
                with run.within(seconds):
                    self._engine(mask).advance(run, Question(min(upper, self._goal or upper)))
            finally:
                self._judge(mask)
            self._slice = seconds if next(iter(self._contenders), None) == mask else 0.0
            self._credit -= (time.monotonic() - start) / (1 if hopeful else _SIDE_SHARE)

    def _introduce(self, mask: int) -> None:
        """Enter a code whose algebraic bounds may be far above what a search could prove."""
        engine = self._engine(mask)
        engine.hunt(self._run, self._goal, 0.0)
        engine.ensure_word()
        if not engine.settled():
            if engine.final_plan(None).seconds < min(_FIRST_SLICE, self._run.seconds_left()):
                engine.advance(self._run, Question())
            else:
                engine.start(self._run, math.inf)
        self._judge(mask)

    def search(self) -> None:
        space, run, k = self._space, self._run, self._dimension
        for mask in _designed(space, k) if not self._explorer.units else ():
            if mask not in self._refuted and (mask == self._best or run.seconds_left() > 0):
                self._introduce(mask)
        if not self.reached() and space.counts()[k] <= _LISTED:
            masks = list(masks_of_dimension(space.sizes, k))
            finds, self._all_seen = self._explorer.among(run, self._bars(), masks)
            self._admit(finds)
        self._prove()
        while run.seconds_left() > 0 and not (self.reached() or self._all_seen):
            start, units = time.monotonic(), _UNITS_FOR_EACH_WORKER * run.workers
            self._admit(self._explorer.round(run, self._bars(), units))
            self._credit += time.monotonic() - start
            self._prove()

    def stored(self) -> dict[str, Any]:
        return {
            "root": self._space.ambient.roots.standard.signature,
            "explorer": self._explorer.stored(),
            "contenders": list(self._contenders.items()),
            "refuted": list(self._refuted),
            "best": self._best,
            "codes": [[m, distance_of(code).engine.stored()] for m, code in self._codes.items()],
        }

    def restore(self, state: dict[str, Any], version: int) -> None:
        self._explorer.restore(state["explorer"])
        self._contenders, self._refuted = dict(state["contenders"]), dict.fromkeys(state["refuted"])
        self._best = state["best"]
        for mask, known in sorted(state["codes"], key=lambda pair: pair[0] != self._best):
            # Another standard root gives an equivalent code: the bound holds, but no word does.
            if tuple(state["root"]) != self._space.ambient.roots.standard.signature:
                known = known | {"support": [], "symbols": [], "step": None, "leads": {}}
            self._engine(mask).restore(self._run, known, version)
        for mask in list(self._codes):
            self._judge(mask)


def find_code(
    field: Any,
    orders: Any,
    dimension: Any,
    minimum_distance: Any = None,
    *,
    seconds: Any = 60,
    seed: Any = 0,
    threads: int | None = None,
    progress: bool | None = None,
    executor: Executor | None = None,
    checkpoint: Any = None,
) -> AbelianCode:
    r"""
    Return a good code of this dimension, where there are too many to try them all.

    The code's ``distance_bounds(0)`` has what was proved of it, and its lightest known word.

    INPUT:

    - ``field``, ``orders`` -- as for :class:`AbelianCode`
    - ``dimension`` -- the code's dimension
    - ``minimum_distance`` -- if given, return as soon as a code is proved to reach it; otherwise
      return the code with the highest proved bound when time is up
    - ``seconds`` -- the time for this call; the call ends sooner if it has tried every code
    - ``seed`` -- a natural number that picks the candidates
    - ``threads``, ``progress``, ``executor``, ``checkpoint`` -- as for
      :meth:`AbelianCode.minimum_distance`

    If no code is proved to reach ``minimum_distance``, a ``TimeoutError`` names the best one seen,
    and holds it as ``code``. That says nothing on whether there is a better one.

    EXAMPLES::

        sage: from sage_abelian import find_code
        sage: C = find_code(GF(4), (3, 15), 12, 20); C
        [45, 12] abelian code over GF(4) on C3 x C15
        sage: C.distance_bounds(0).lower >= 20
        True
        sage: find_code(GF(2), 23, 12).distance_bounds(0)
        7 <= d <= 7
        sage: find_code(GF(2), 23, 13)
        Traceback (most recent call last):
        ...
        ValueError: no code over GF(2) on C23 has dimension 13; the nearest dimensions are 12 and 22
    """
    space, allowed = Space(field, orders), time_allowed(seconds)
    space.check_searchable()
    k, seed = _checked_dimension(space, dimension), integer(seed, "seed", 0)
    goal = None if minimum_distance is None else integer(minimum_distance, "minimum_distance", 1)
    if goal is not None and goal > _limits.LENGTH:
        raise ValueError(f"minimum_distance is {goal}, and the length is only {space.group.size}")
    with Run(threads, progress, executor, allowed) as run:
        finder = _Finder(space, run, k, goal, seed)
        run.show(finder.status)
        if checkpoint is not None:
            owner = {"task": "find code", "dimension": k} | space.owner_of_checkpoint()
            run.resume(checkpoint, owner, finder.restore, finder.stored)
        finder.search()
        code = finder.best()
    if goal is None or finder.reached():
        return code
    proved, zeros = distance_of(code).engine.proved, list(code.restricted_representatives())
    error = TimeoutError(
        f"in the {allowed:g} s allowed, no code was proved to reach d >= {goal}; the best seen, "
        f"this error's `code`, is the {code} with {proved.lower} <= d <= {proved.upper}, whose "
        f"defining set has the orbits of {zeros}"
    )
    vars(error)["code"] = code
    raise error
