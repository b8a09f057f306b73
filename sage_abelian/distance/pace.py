"""How fast the work of a proof really goes, beside its estimates."""

from __future__ import annotations

from functools import cached_property

from .costs import quiet_limit
from .trusted.batches import Batch
from .trusted.proofs import FILTER
from .trusted.step import Step, Tag

_SLOWEST_MACHINE = 6  # a unit that takes more times its estimate says nothing of the machine
_PRIOR_SECONDS = 0.02  # of work at the expected pace, with which each measurement starts


class Pace:
    """How much longer than their estimates some units have taken."""

    def __init__(self) -> None:
        self.estimated = 0.0
        self.measured = 0.0

    def note(self, estimated: float, measured: float) -> None:
        self.estimated += estimated
        self.measured += measured

    def factor(self, prior: float = 1.0) -> float:
        return (self.measured + prior * _PRIOR_SECONDS) / (self.estimated + _PRIOR_SECONDS)


MACHINE = Pace()


class TimedStep(Step):
    """A proof under way, with its estimates and its pace."""

    @cached_property
    def pace(self) -> Pace:
        return Pace()

    @property
    def seconds(self) -> float:
        return sum(batch.building + batch.probing for batch in self.batches)

    def seconds_left(self) -> float:
        batches = zip(self.batches, self.done)
        return sum((b.building + b.probing) * (1 - done / b.pieces) for b, done in batches)

    def seconds_at_this_pace(self) -> float:
        return self.seconds_left() * self.pace.factor(MACHINE.factor())

    def clock(self, tag: Tag, seconds: float) -> float:
        """Note how long a unit took, and return its estimate."""
        batch = self.batches[tag[0]]
        estimate = batch.probing / batch.pieces
        self.pace.note(estimate, seconds)
        MACHINE.note(estimate, min(seconds, _SLOWEST_MACHINE * estimate + 1e-3))
        return (batch.building + batch.probing) / batch.pieces

    def unit_seconds(self, tag: Tag) -> float:
        """The estimate for a unit that has to build its tables."""
        batch = self.batches[tag[0]]
        return batch.building + batch.probing / batch.pieces

    def slow_down(self, factor: float) -> None:
        """Take the work for so many times as long as was estimated."""
        self.batches = tuple(b._replace(probing=factor * b.probing) for b in self.batches)
        self.pace = Pace()

    def bonus(self, batch: Batch) -> int:
        sweep = self.proof.sweeps[batch.sweep]
        symbols = min(FILTER * batch.words, len(sweep.order) - sweep.outline.size)
        return quiet_limit(self.subject.alphabet.q, symbols)
