"""Estimates for random codes: their light words, a hunt's chance, and the cost of a proof.

They rank families, and cannot make a result wrong. Counts are given as natural logarithms.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ... import _limits

_LARGEST_EXPONENT = 100.0  # odds that are worse are all the same to us
# The logarithm of a proof's seconds, fitted to the planner's on codes of lengths 50 to 250:
# a constant, and the weights of the sums listed, of a hunt's rounds, and of the field's size.
_PROOF_FIT = (-19.3, 0.275, 1.166, 1.65)
_LOG_FACTORIALS = np.cumsum(np.log(np.maximum(np.arange(2 * _limits.SEARCH_LENGTH), 1)))


class Odds(NamedTuple):
    """A code of a family reaches its goal with chance about exp(-``exponent``)."""

    exponent: float
    detection: float  # how often one round of a hunt meets an orbit of light words
    members: float  # about how many inequivalent codes the family has
    try_seconds: float
    proof_seconds: float


def bounded_exp(logarithm: float) -> float:
    return math.exp(min(logarithm, _LARGEST_EXPONENT))


def _log_binomial(n: np.ndarray | int, k: np.ndarray | int) -> np.ndarray:
    return np.asarray(_LOG_FACTORIALS[n] - _LOG_FACTORIALS[k] - _LOG_FACTORIALS[n - k])


def _log_words(q: int, n: int) -> np.ndarray:
    """The vectors of each weight, up to scalars."""
    weights = np.arange(n + 1)
    return np.asarray(_log_binomial(n, weights) + (weights - 1) * math.log(q - 1))


@lru_cache(maxsize=4096)
def log_light_words(q: int, n: int, modulus: int = 1, residue: int = 0) -> np.ndarray:
    """Entry d, plus k log q, counts the words under weight d in a random code of dimension k.

    All its weights have this residue. Words are counted up to scalars.
    """
    weights = np.arange(n + 1)
    allowed = (weights % modulus == residue) & (weights > 0)
    terms = np.where(allowed, _log_words(q, n) + math.log(modulus) - n * math.log(q), -np.inf)
    return np.concatenate([[-np.inf], np.logaddexp.accumulate(terms)])


@lru_cache(maxsize=2**16)
def log_light_fixed_words(q: int, cycles: int, order: int, points: int, goal: int) -> float:
    """Likewise among the words that are constant on ``cycles`` of this ``order``.

    They are free on the other ``points``.
    """
    on_cycles = np.arange(min(cycles, (goal - 1) // order) + 1)
    on_points = np.logaddexp.accumulate(_log_words(q, points)) + math.log(q - 1)
    room = np.minimum(goal - 1 - order * on_cycles, points)
    terms = _log_words(q, cycles)[on_cycles] + on_points[room]
    if not points:
        terms[0] = -np.inf  # the zero word
    return float(np.logaddexp.reduce(terms)) - (cycles + points) * math.log(q)


def log_alike(q: int, blocks: int) -> float:
    """The ways to permute and scale the blocks, which all give the same weights."""
    return math.lgamma(blocks + 1) + (blocks - 1) * math.log(q - 1)


def telling_group(q: int, order: float, n: int, k: float) -> float:
    """How much of a group counts in the odds.

    The weights of a code with few orbits of words, or of checks, are far from independent.
    """
    return max(min(order, bounded_exp(min(k, n - k) * math.log(q) / 3)), 1)


@lru_cache(maxsize=2**16)
def meeting_chance(n: int, k: int, weight: int) -> float:
    """That a word has one or two nonzeros on a random information set, so that a hunt meets it."""
    chances = [
        _log_binomial(k, hits) + _log_binomial(n - k, weight - hits) - _log_binomial(n, weight)
        for hits in (1, 2)
        if hits <= k and 0 <= weight - hits <= n - k
    ]
    return max(sum(map(math.exp, chances)), math.exp(-_LARGEST_EXPONENT)) if chances else 1.0


@lru_cache(maxsize=2**16)
def proof_seconds(q: int, n: int, k: int, weight: int) -> float:
    """To rule out the words up to this weight, in a code with a large group, on one core."""
    hits = min(weight, n) * k / n
    sums = math.lgamma(k + 1) - math.lgamma(hits + 1) - math.lgamma(k - hits + 1)
    sums += (hits - 1) * math.log(q - 1)
    terms = (1, sums, -math.log(meeting_chance(n, k, weight)), math.log(q))
    return bounded_exp(sum(factor * term for factor, term in zip(_PROOF_FIT, terms)))


def griesmer_allows(q: int, n: int, k: int, d: int) -> bool:
    """Whether n is at least the sum of the first k of d, d / q, d / q^2, ..., each rounded up."""
    while k and d > 1:
        n -= d
        k -= 1
        d = -(-d // q)
    return n >= k
