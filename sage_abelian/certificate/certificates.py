"""The text of a certificate, and the choice of parts that makes it quickest to check.

The opening of check.cpp says what the parts must satisfy. A poor choice only costs time.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..groups.group import cycle_minima
from ..linear.monomials import Monomial, Symmetry, identity
from ..linear.systematic import Basis

VERSION = 1
LONGEST = 2**16
MOST_ENTRIES = 2**26
_MOST_MAPS = 6  # generators that are tried
_MOST_SWEEPS = 32


class Parts(NamedTuple):
    """The ``automorphism`` moves the parts by ``step``. A position in none has part ``count``."""

    automorphism: Monomial
    count: int  # type: ignore[assignment]
    step: int
    part_of: np.ndarray


def _automorphisms(symmetry: Symmetry) -> list[Monomial]:
    """The product of the shifts may have longer cycles than any one of them."""
    alphabet, nothing = symmetry.alphabet, identity(symmetry.length)
    moving_all = [g for g in symmetry.maps if not any(g is h for h in symmetry.multipliers)]
    products = [
        reduce(lambda g, h: g.then(alphabet, h), maps, nothing)
        for maps in (moving_all, symmetry.maps[: symmetry.grid.ndim - 1])
    ]
    return [*products, *symmetry.maps[:_MOST_MAPS], nothing]


def _cycles(automorphism: Monomial) -> np.ndarray:
    """In columns, the cycles of the length that covers most positions."""
    images = automorphism.images
    leaders, lengths = np.unique(cycle_minima(images, len(images)), return_counts=True)
    length = int(np.bincount(lengths, lengths).argmax())
    rows = [np.random.default_rng(0).permutation(leaders[lengths == length])]
    for _ in range(length - 1):
        rows.append(images[rows[-1]])
    return np.array(rows)


def _choices(symmetry: Symmetry, dimension: int) -> Iterator[Parts]:
    """Each cycle runs through every step-th part. Parts larger than k would waste their caps."""
    for automorphism in _automorphisms(symmetry):
        cycles = _cycles(automorphism)
        length, number = cycles.shape
        least = math.ceil(number / dimension)
        for step in sorted({min(step, number, _MOST_SWEEPS) for step in (1, least, 2 * least)}):
            part_of = np.full(symmetry.length, length * step)
            part_of[cycles] = np.arange(length)[:, None] * step + np.arange(number) * step // number
            yield Parts(automorphism, length * step, step, part_of)


def _log_words(basis: Basis, parts: Parts, weight: int) -> float:
    """The logarithm of how many words the checker lists, if all sweeps are like the first."""
    turns = np.minimum(parts.part_of + 1, parts.count)
    information = basis.systematic(np.argsort(turns, kind="stable")).information
    ways = np.zeros(1)  # by weight
    for cap in (turns[information] * weight // parts.count).tolist():
        grown = np.append(-np.inf, ways + math.log(basis.alphabet.q - 1))
        ways = np.logaddexp(np.append(ways, -np.inf), grown)[: cap + 1]
    return float(np.logaddexp.reduce(ways)) + math.log(parts.step)


def _numbers(values: Iterable[int]) -> str:
    return " ".join(map(str, values))


def certificate_text(basis: Basis, symmetry: Symmetry, word: np.ndarray) -> str:
    """``word`` is a lightest one."""
    alphabet, n, k = basis.alphabet, basis.length, basis.dimension
    distance = int(np.count_nonzero(word))
    parts = min(_choices(symmetry, k), key=lambda parts: _log_words(basis, parts, distance - 1))

    def symbols(labels: np.ndarray) -> str:
        text = _numbers(labels.tolist())
        return text.replace(" ", "") if alphabet.q <= 9 else text

    lines = [
        f"sage-abelian certificate {VERSION}",
        f"field {alphabet.p} {alphabet.degree} {_numbers(alphabet.modulus)}",
        f"code {n} {k} {distance}",
        "rows",
        *map(symbols, basis.systematic(np.arange(n)).generator()),
        f"word {symbols(word)}",
        f"images {_numbers(parts.automorphism.images.tolist())}",
        f"factors {symbols(parts.automorphism.scalars())}",
        f"parts {parts.count} {parts.step}",
        _numbers(parts.part_of.tolist()),
        "end",
    ]
    return "\n".join(lines) + "\n"
