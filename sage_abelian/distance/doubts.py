"""Checkpoints in format 1, and the doubt about their bounds. No other module knows of that doubt.

Format 1 had a fault. Asked whether d reaches a goal of more than twice a proof's target, a join
could stop before it began and count as finished. That needed a filter of two words or more, and
so more than 64 check symbols. A bound that may rest on this is proved again if that is quick.
Otherwise it is reported with a warning, but it never counts as ``sure``, and nothing is derived
from it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .._work.checkpoint import State
from .._work.progress import warn_the_caller
from .._work.run import Run
from .definition import Question
from .engine import Engine
from .trusted.batches import Shape
from .trusted.proofs import FILTER, describe
from .trusted.proved import Bound, Proved
from .trusted.step import Step

FORMAT_1 = "the work stored in a checkpoint of release 1.0.0"
QUICK_SECONDS = 2.0  # to prove a doubted bound again


def _warn(what: str) -> None:
    warn_the_caller(
        f"in the checkpoint, {what} comes from release 1.0.0, which could prove a false lower "
        "bound for a code with more than 64 check symbols; it is kept, as proving it again would "
        "take long. Confirm it without this checkpoint before you rely on it"
    )


def could_be_false(shape: Shape, target: int) -> bool:
    """Whether a proof in format 1 could have missed a word of weight ``target`` or less."""
    checks = shape.length - shape.dimension
    return checks > FILTER and target >= 1 and 2 * target + 1 <= checks


class Doubting(Proved):
    """A doubted bound stands until a lighter word overrules it or a proof overtakes it.

    A doubted ``step`` has finished units that may have been unsound, so it ends in such a bound.
    """

    def __init__(self, proved: Proved) -> None:
        self.doubted = Bound(0, "")
        self.step: Step | None = None
        vars(self).update(vars(proved))

    @property
    def in_doubt(self) -> bool:
        return self.sure.value < self.doubted.value <= self.upper

    @property
    def bound(self) -> Bound:
        return self.doubted if self.in_doubt else self.sure

    def take_doubted(self, value: int, how: str) -> None:
        if (bound := self.rounded(value, how)).value > self.lower:
            self.doubted = bound

    def conclude(self, step: Step) -> None:
        if step is not self.step:
            super().conclude(step)
        elif step.finished():
            self.take_doubted(min(self.upper, step.proof.target + 1), describe(step.proof))


def _doubted_bound(proved: Proved) -> Bound | None:
    return proved.doubted if isinstance(proved, Doubting) and proved.in_doubt else None


def marked(state: State, engine: Engine) -> State:
    """An engine's state, with what is doubted of it."""
    proved = engine.proved
    is_doubted = isinstance(proved, Doubting) and proved.step is engine.step
    step = state["step"] and state["step"] | {"doubted": is_doubted}
    return state | {"doubted": _doubted_bound(proved), "step": step}


def _proved_again(engine: Engine, run: Run, bound: int) -> bool:
    """Decide whether d >= ``bound``, if that is quick."""
    engine.start(run, math.inf)
    if not engine.settled(bound):
        with run.within(math.inf):
            quick = engine.final_plan(run, bound).seconds < QUICK_SECONDS
        with run.within(math.inf if quick else QUICK_SECONDS / 4):
            engine.advance(run, Question(bound))
    return engine.settled(bound)


@contextmanager
def weighed(engine: Engine, run: Run, state: State, step: Step | None) -> Iterator[None]:
    """Prove again or take up what is doubted in a state, and warn when the block has ended."""
    kept = []
    if state["doubted"] and not _proved_again(engine, run, state["doubted"][0]):
        engine.proved = Doubting(engine.proved)
        engine.proved.take_doubted(*state["doubted"])
        kept.append(f"the bound d >= {engine.proved.lower}")
    if step and state["step"]["doubted"] and not _proved_again(engine, run, step.proof.target + 1):
        engine.proved = Doubting(engine.proved)
        engine.proved.step = step
        kept.append(f"the part of a proof that d > {step.proof.target}")
    yield
    if kept:
        _warn(kept[0])


def _step_from_format_1(shape: Shape, state: State) -> State:
    """Its joins had the same pieces as ours. A mirrored one becomes a sweep of its own."""
    method, target, window, old = state["plan"]
    size, order = shape.dimension + window, state["order"]
    step = {"method": method, "target": target, "sweeps": [], "flats": None, "doubted": False}
    if method != "joins":
        batches = [[0, 0, [], pieces, 0.0, seconds] for _, pieces, seconds in old]
        flats = [list(range(shape.length)), 1]
        return step | {"flats": flats, "batches": batches, "done": state["done"]}
    top = max((join[0] + join[2] for joins, *_ in old for join in joins), default=0)
    words = max(1, math.ceil(min(shape.length - size, 3 * (target - top) + 30) / FILTER))
    batches, done = [], []
    for (joins, pieces, seconds), finished in zip(old, state["done"]):
        for side in sorted({join[4] for join in joins}):
            ours = [[[0] * a, high, [low] * b] for a, high, b, low, m in joins if m == side]
            batches.append([int(side), words, ours, pieces, 0.0, seconds * len(ours) / len(joins)])
            done.append(finished)
    outline = [size, list(range(top)), [], []]
    return step | {
        "method": "averaging",
        "sweeps": [[outline, order, True, mirrored] for mirrored in (False, True)],
        "batches": batches,
        "done": done,
        "doubted": could_be_false(shape, target) and any(done),
    }


def from_format_1(engine: Engine, state: State) -> State:
    """An engine's state in format 2."""
    shape, lower = engine.definition.shape, state["lower"]
    # The least target that could have given this bound.
    suspect = could_be_false(shape, engine.proved.weights.down(lower - 1))
    return state | {
        "lower": 1 if suspect else lower,
        "how": FORMAT_1,
        "doubted": [lower, FORMAT_1] if suspect else None,
        "step": state["step"] and _step_from_format_1(shape, state["step"]),
        "leads": {},
    }


class DoubtedBounds:
    """The bounds of an exhaustive search that are doubted, by the masks of its codes."""

    def __init__(self) -> None:
        self.bounds: dict[int, int] = {}
        self._warned = False

    def stored(self) -> State:
        return {"doubted": list(self.bounds.items())}

    def restore(
        self, state: State, version: int, lower: dict[int, int], shape: Callable[[int], Shape]
    ) -> None:
        """Take up those of a checkpoint. In format 1, they come out of its ``lower`` bounds."""
        self.bounds = dict(state.get("doubted", ()))
        for mask in list(lower) if version == 1 else []:
            # The bound may have been rounded up from any lower one.
            if could_be_false(shape(mask), min(1, lower[mask] - 1)):
                self.bounds[mask] = lower.pop(mask)

    def note(self, mask: int, proved: Proved) -> None:
        if bound := _doubted_bound(proved):
            self.bounds[mask] = bound.value

    def serve(
        self, mask: int, wanted: range, seconds: Callable[[], float], code: Callable[[], object]
    ) -> bool:
        """Whether a code's doubted bound lies in a range, and a new proof would be slow."""
        if self.bounds.get(mask, 1) not in wanted or seconds() < QUICK_SECONDS:
            return False
        if not self._warned:
            self._warned = True
            _warn(f"the bound d >= {self.bounds[mask]} for a {code()}")
        return True
