"""How large Sage's table of syndromes would be. It lists errors up to the covering radius."""

from __future__ import annotations

from collections.abc import Callable
from math import comb

import numpy as np

from ..fields.alphabet import Alphabet
from ..linear.systematic import Basis


def lists_at_most(
    alphabet: Alphabet, length: int, checks: int, basis: Callable[[], Basis], most: int
) -> bool:
    """Whether building the table lists at most so many errors."""
    if not checks:
        return True
    q, p = alphabet.q, alphabet.p
    if checks >= most.bit_length() or q**checks > most or length * (q - 1) > most:
        return False
    parity = Basis(alphabet, basis().rows, not basis().dual).generator()
    multiples = alphabet.multiply(parity.T[:, None], np.arange(1, q)[:, None]).reshape(-1, checks)
    powers = p ** np.arange(checks * alphabet.degree)
    steps = np.unique(alphabet.digits(multiples).reshape(len(multiples), -1) @ powers)
    reached, listed = np.arange(q**checks) == 0, 1
    frontier = np.zeros(1, int)
    for weight in range(1, length + 1):
        listed += comb(length, weight) * (q - 1) ** weight
        if listed > most:
            return False
        sums = sum((frontier[:, None] // power + steps // power) % p * power for power in powers)
        frontier = np.unique(np.asarray(sums)[~reached[sums]])
        reached[frontier] = True
        if reached.all():
            break
    return True
