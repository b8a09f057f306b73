"""What a search through connected clusters costs, and how it is cut into pieces.

The cost depends on the checks themselves, so it is estimated from random paths through the search.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from .._kernels import core
from ..fields.alphabet import Alphabet
from . import costs
from .trusted import proofs
from .trusted.batches import Shape
from .trusted.proofs import Proof
from .trusted.units import Subject, cluster_kernel

_MOST_KEYS = 2**22  # one for each position with each nonzero symbol
_GREATEST_TARGET = 1024
_SAMPLED_STEPS = 6000
_LIGHT_ROW = 64  # nonzeros; through heavier checks, fewer paths are sampled
_VISIT_SECONDS = 2.5e-8  # for a cluster,
_ENTRY_SECONDS = 1.6e-8  # and for each nonzero in its last column
_LOOK_UP_SECONDS = 3e-9
_READING_SECONDS = 1e-7  # for each nonzero of the matrix, with each symbol
_GREATEST_MODULUS = 128
_CLUSTERS_IN_A_PIECE = 24  # at the size where they are dealt out, so that the pieces are even


class ClusterPlanner:
    """The searches for one code. Nothing is built before the first is asked for."""

    def __init__(self, shape: Shape, subject: Subject) -> None:
        alphabet, n, k = shape
        rows, entries = n - k, (n - k) * n * (1 - 1 / alphabet.q)
        if subject.checks is not None:
            rows, entries = subject.checks.shape[0], len(subject.checks.labels)
        self._subject, self._row_weight = subject, entries / max(rows, 1)
        arithmetic = 1 if alphabet.q == 2 else 2
        self._visit_seconds = _VISIT_SECONDS + _ENTRY_SECONDS * entries / n * arithmetic
        self.preparing_seconds = 1e-4 + _READING_SECONDS * entries * (alphabet.q - 1)

    @cached_property
    def _kernel(self) -> core.SparseChecks:
        return cluster_kernel(self._subject)

    @staticmethod
    def serves(alphabet: Alphabet, length: int) -> bool:
        return length * (alphabet.q - 1) <= _MOST_KEYS

    def proof(self, orbits: np.ndarray, target: int, slowdown: float = 1.0) -> Proof:
        """Its estimate is ``slowdown`` times what the random paths suggest."""
        proof = proofs.clusters(orbits, target)
        search = proof.clusters
        assert search is not None
        if target > _GREATEST_TARGET:
            return proof._replace(clusters=search._replace(seconds=math.inf))
        paths = _SAMPLED_STEPS // (target + 4)
        paths = max(int(paths * min(1, _LIGHT_ROW / (self._row_weight + 1))), min(paths, 4))
        *visits, look_ups = self._kernel.count(search.order, search.starts, target, paths)
        seconds = self.preparing_seconds
        seconds += sum(visits) * self._visit_seconds + look_ups * _LOOK_UP_SECONDS
        seconds *= slowdown
        if not seconds <= costs.LONGEST_RUN:  # the estimate may even have overflowed
            return proof._replace(clusters=search._replace(seconds=math.inf))
        moduli = _moduli(visits[: max(1, target - 2)], costs.pieces_for(seconds))
        return proof._replace(clusters=search._replace(moduli=moduli, seconds=seconds))


def _moduli(visits: list[float], pieces: int) -> tuple[int, ...]:
    """Clusters are dealt out at several sizes, since each piece must walk to its own."""
    moduli: list[int] = []
    for size, count in enumerate(visits, 1):
        dealt = math.prod(moduli)
        if dealt >= pieces:
            break
        modulus = min(math.ceil(pieces / dealt), _GREATEST_MODULUS)
        plenty = count / dealt >= _CLUSTERS_IN_A_PIECE * modulus
        moduli.append(modulus if plenty or count == max(visits[size - 1 :]) else 1)
    return tuple(moduli)
