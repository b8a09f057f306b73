"""The covering radius, from the least weight in every coset.

GUAVA's own fails or aborts over fields that are not prime, in GAP 4.12.
"""

from __future__ import annotations

import numpy as np

from .._work.run import Run
from ..fields.alphabet import Alphabet

_UNREACHED = 100


def covering_radius(alphabet: Alphabet, checks: np.ndarray, run: Run) -> int:
    """``checks`` is a parity check matrix of full rank.

    The table has, for each syndrome, the least weight of a word on the positions taken so far. A
    syndrome's digits are cut in two, for the row and the column, so a shift is two lookups.
    """
    p, size, done = alphabet.p, len(checks) * alphabet.degree, 0
    halves = [np.arange(size // 2), np.arange(size // 2, size)]
    places = [p ** np.arange(len(half)) for half in halves]
    digits = [np.arange(p ** len(values))[:, None] // values % p for values in places]
    least = np.full([len(rows) for rows in digits], _UNREACHED, np.uint8)
    least[0, 0] = 0
    run.show(lambda: ("the weights of the cosets", done / checks.shape[1]))
    for column in checks.T:
        line = least.copy()  # the least over all multiples of the column
        for i in range(alphabet.degree):
            step = alphabet.digits(alphabet.multiply(column, np.array(p**i))).ravel().astype(int)
            for _ in range((p - 1).bit_length()):
                run.tick()
                down, across = ((d + step[h]) % p @ v for d, h, v in zip(digits, halves, places))
                np.minimum(line, line[down].take(across, axis=1), out=line)
                step = 2 * step % p
        line += 1
        np.minimum(least, line, out=least)
        done += 1
    return int(least.max())
