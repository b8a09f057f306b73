"""Finding light words in a long code with few parity checks, where syndromes often collide.

Hunts on random information sets seldom find these words, because they use only a few hundred
information positions at a time. A cluster search does better: it looks up the last position of a
word from the syndrome, among all the positions at once.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from .._kernels import core
from .._work.run import Run
from . import costs
from .cluster_planner import ClusterPlanner
from .definition import Definition, Lead, Question
from .trusted.batches import Shape
from .trusted.proved import Proved
from .trusted.units import cluster_kernel

GREATEST_WEIGHT = 8  # the greatest weight for which a cluster search is run on dense checks
_LEAST_LENGTH = 1024
_GREATEST_SHARE = 1 / 16  # the checks are few if (n - k) / n is at most this
_MOST_ENTRIES = 2**24  # limit on the number of entries of the parity check matrix
_LOOK_UP_SECONDS = 4e-9
_PATIENCE = 10  # a search may take this many times the expected time to find a word
_MOST_SECONDS = 20.0


def has_few_checks(shape: Shape) -> bool:
    alphabet, n, k = shape
    is_small = 0 < n - k <= min(_GREATEST_SHARE * n, _MOST_ENTRIES / n)
    return n >= _LEAST_LENGTH and is_small and ClusterPlanner.serves(alphabet, n)


class Collisions(Lead):
    """Short searches for words of the lowest weights that a random code is expected to have."""

    def __init__(self, definition: Definition) -> None:
        self._definition = definition
        self._tried: set[int] = set()

    def _weight(self, proved: Proved) -> int | None:
        alphabet, n, k = self._definition.shape
        for weight in range(proved.lower, min(proved.upper, GREATEST_WEIGHT + 1)):
            is_likely = costs.log_sums(n, weight, alphabet.q - 1) > (n - k) * math.log(alphabet.q)
            if is_likely and proved.weights.allows(weight) and weight not in self._tried:
                return weight
        return None

    def follow(self, run: Run, proved: Proved, question: Question, rival: float) -> bool:
        alphabet, n, k = self._definition.shape
        look_ups = costs.capped((n - k) * math.log(alphabet.q)) / n / (alphabet.q - 1)
        seconds = _PATIENCE * _LOOK_UP_SECONDS * (look_ups + n * alphabet.q * (n - k))
        weight = self._weight(proved)
        if weight is None or seconds > min(rival / 4, run.seconds_left() / 2, _MOST_SECONDS):
            return False

        def search() -> np.ndarray | None:
            kernel = cluster_kernel(self._definition.subject())
            work = partial(kernel.search, np.arange(n), np.arange(n), weight, (), ())
            word: np.ndarray | None = core.within_budget(seconds, work)[1]
            return word

        if core.within_budget(run.seconds_left(), lambda: proved.offer(search()))[0]:
            self._tried.add(weight)
        return True

    def progress(self) -> int:
        return len(self._tried)
