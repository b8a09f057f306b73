"""A proof under way, and which of its units are done."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..._work.run import Unit
from ..costs import MACHINE, Batch, Pace
from . import units
from .proofs import Proof
from .units import Subject, Wanted

Tag = tuple[int, int]  # a batch and one of its pieces

_SLOWEST_MACHINE = 6  # a unit that takes more times its estimate says nothing of the machine


class Step:
    """A step is ``doubted`` if some of its finished units may have been unsound."""

    def __init__(self, subject: Subject, proof: Proof, batches: tuple[Batch, ...]) -> None:
        self.subject, self.proof, self.batches = subject, proof, batches
        self.done = [0] * len(batches)  # the pieces below these numbers
        self.doubted = False
        self.pace = Pace()
        self._done_ahead: set[Tag] = set()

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

    def finished(self) -> bool:
        return all(done == batch.pieces for batch, done in zip(self.batches, self.done))

    @property
    def units_done(self) -> int:
        return sum(self.done) + len(self._done_ahead)

    def mark(self, tag: Tag) -> None:
        self._done_ahead.add(tag)
        while (following := (tag[0], self.done[tag[0]])) in self._done_ahead:
            self.done[tag[0]] += 1
            self._done_ahead.remove(following)

    def _open_pieces(self) -> Iterator[Tag]:
        """The costly batches first, so that the first seconds show the pace of the whole.

        Each batch starts one turn early, so that its table is built while others use the last.
        """
        numbers = sorted(range(len(self.batches)), key=lambda i: -self.batches[i].probing)
        ranges = [(i, range(self.done[i], self.batches[i].pieces)) for i in numbers]
        behind: tuple[int, range] = (0, range(0))
        for number, pieces in [*filter(lambda pair: pair[1], ranges), behind]:
            yield from ((number, piece) for piece in pieces[:1])
            yield from ((behind[0], piece) for piece in behind[1])
            behind = (number, pieces[1:])

    def units(self, wanted: Wanted) -> Iterator[tuple[Tag, Unit]]:
        subject, proof = self.subject, self.proof
        for tag in self._open_pieces():
            batch, piece = self.batches[tag[0]], tag[1]
            if tag in self._done_ahead or piece < self.done[tag[0]]:
                continue
            if proof.clusters is not None:
                yield tag, partial(units.clusters_unit, subject, proof, piece)
            elif proof.flats is not None:
                yield tag, partial(units.flats_unit, subject, proof, batch, piece)
            else:
                sweep = proof.sweeps[batch.sweep]
                yield (
                    tag,
                    partial(units.joins_unit, subject, sweep, proof.target, batch, piece, wanted),
                )
