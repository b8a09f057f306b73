"""The short codes that Construction X appends. This needs no Sage."""

from __future__ import annotations

from functools import lru_cache
from itertools import count
from typing import NamedTuple

import numpy as np

from ...fields.alphabet import Alphabet
from ...linear.cosets import CosetWeights

_MOST_SYNDROMES = 2**10
_MOST_REPEATS = 8  # of a tail of dimension 1
GREATEST_TAIL_DIMENSION = 12
_GREATEST_DISTANCE = 4  # of a tail of higher dimension


class Tail(NamedTuple):
    """The parameters of a short code."""

    length: int = 0
    dimension: int = 0
    distance: int = 0


def _greedy_columns(alphabet: Alphabet, checks: int, wanted: int, distance: int) -> np.ndarray:
    """Up to ``wanted`` columns. Any ``distance`` - 1 of them and the units are independent."""
    weights = CosetWeights(alphabet, checks)
    for unit in np.eye(checks, dtype=np.uint16):
        weights.add(unit)
    places = alphabet.q ** np.arange(checks)
    columns: list[np.ndarray] = []
    while len(columns) < wanted and weights.greatest() >= distance - 1:
        columns.append(weights.first_of_weight_at_least(distance - 1) // places % alphabet.q)
        weights.add(columns[-1])
    return np.array(columns, np.uint16).reshape(len(columns), checks)


@lru_cache(maxsize=256)
def tail_rows(alphabet: Alphabet, dimension: int, distance: int) -> np.ndarray | None:
    """A generator matrix of a short code with these parameters, if one is quick to find."""
    if dimension == 1:
        return np.ones((1, distance), np.uint16)
    identity = np.eye(dimension, dtype=np.uint16)
    if distance <= 2:
        return np.hstack([identity, np.ones((dimension, distance - 1), np.uint16)])
    for checks in count(distance - 1):
        if alphabet.q**checks > _MOST_SYNDROMES:
            break
        redundancy = _greedy_columns(alphabet, checks, dimension, distance)
        if len(redundancy) == dimension:
            return np.hstack([identity, redundancy])
    return None


@lru_cache(maxsize=16)
def tails(alphabet: Alphabet) -> list[Tail]:
    """Those that are worth trying. Over GF(2), an odd distance is only an even one punctured."""
    found = [Tail(distance, 1, distance) for distance in range(1, _MOST_REPEATS + 1)]
    step = 2 if alphabet.q == 2 else 1
    for dimension in count(2):
        if alphabet.q**dimension > 2**GREATEST_TAIL_DIMENSION:
            break
        for distance in range(step, _GREATEST_DISTANCE + 1, step):
            if (rows := tail_rows(alphabet, dimension, distance)) is not None:
                found.append(Tail(rows.shape[1], dimension, distance))
    return found
