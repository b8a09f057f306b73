"""Estimating the time of a cluster search, and dividing the search into pieces.

The search of Dumer, Kovalev and Pryadko grows a partial word, the *cluster*, by adding positions
from the parity checks that it violates. The size of its search tree depends on the checks
themselves, so it is estimated by following random paths from the root.
"""

from __future__ import annotations

import math

import numpy as np

from ..fields.alphabet import Alphabet
from . import costs
from .trusted import proofs
from .trusted.batches import Shape
from .trusted.proofs import Proof
from .trusted.units import Subject, cluster_kernel

_MOST_KEYS = 2**22  # limit on n (q - 1): the search has a key for each multiple of each column
_GREATEST_TARGET = 1024
_SAMPLED_STEPS = 6000
_LIGHT_ROW = 64  # if the checks have a greater average weight, fewer paths are sampled
_VISIT_SECONDS = 2.5e-8  # for each cluster visited
_ENTRY_SECONDS = 1.6e-8  # for each nonzero in the column last added to a cluster
_LOOK_UP_SECONDS = 3e-9
_READING_SECONDS = 1e-7  # to read one nonzero of the matrix, for each nonzero scalar
_GREATEST_MODULUS = 128
_CLUSTERS_IN_A_PIECE = 24  # each piece should get this many clusters, to even out the pieces


class ClusterPlanner:
    """The cluster searches for one code. The kernel is built when the first one is planned."""

    def __init__(self, shape: Shape, subject: Subject) -> None:
        alphabet, n, k = shape
        rows, entries = n - k, (n - k) * n * (1 - 1 / alphabet.q)
        if subject.checks is not None:
            rows, entries = subject.checks.shape[0], len(subject.checks.labels)
        self._subject, self._row_weight = subject, entries / max(rows, 1)
        arithmetic = 1 if alphabet.q == 2 else 2
        self._visit_seconds = _VISIT_SECONDS + _ENTRY_SECONDS * entries / n * arithmetic
        self.preparing_seconds = 1e-4 + _READING_SECONDS * entries * (alphabet.q - 1)

    @staticmethod
    def serves(alphabet: Alphabet, length: int) -> bool:
        return length * (alphabet.q - 1) <= _MOST_KEYS

    def proof(self, orbits: np.ndarray, target: int, slowdown: float = 1.0) -> Proof:
        """Return a cluster search whose estimate is ``slowdown`` times the sampled time.

        The estimate is infinite if the search is too long to be run.
        """
        proof = proofs.clusters(orbits, target)
        search = proof.clusters
        assert search is not None
        if target > _GREATEST_TARGET:
            return proof._replace(clusters=search._replace(seconds=math.inf))
        paths = _SAMPLED_STEPS // (target + 4)
        paths = max(int(paths * min(1, _LIGHT_ROW / (self._row_weight + 1))), min(paths, 4))
        kernel = cluster_kernel(self._subject)
        *visits, look_ups = kernel.count(search.order, search.starts, target, paths)
        seconds = self.preparing_seconds
        seconds += sum(visits) * self._visit_seconds + look_ups * _LOOK_UP_SECONDS
        seconds *= slowdown
        if not seconds <= costs.LONGEST_RUN:  # the estimate may even have overflowed
            return proof._replace(clusters=search._replace(seconds=math.inf))
        moduli = _moduli(visits[: max(1, target - 2)], costs.pieces_for(seconds))
        return proof._replace(clusters=search._replace(moduli=moduli, seconds=seconds))


def _moduli(visits: list[float], pieces: int) -> tuple[int, ...]:
    """Return, for each cluster size, the number of ways in which the search is split there.

    ``visits`` estimates the number of clusters of each size, and the product of the result is the
    number of pieces, ideally about ``pieces``. Each piece must repeat the search down to its own
    clusters, so splitting at several sizes repeats less work than splitting at one large size.
    """
    moduli: list[int] = []
    for size, count in enumerate(visits, 1):
        dealt = math.prod(moduli)
        if dealt >= pieces:
            break
        modulus = min(math.ceil(pieces / dealt), _GREATEST_MODULUS)
        plenty = count / dealt >= _CLUSTERS_IN_A_PIECE * modulus
        moduli.append(modulus if plenty or count == max(visits[size - 1 :]) else 1)
    return tuple(moduli)
