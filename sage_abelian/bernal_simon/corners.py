"""The least monomials outside Gamma(C).

Gamma(C) is the set of standard monomials of the ideal for the lexicographic order. So its
complement is the initial ideal, and a reduced Gröbner basis has one element for each of these.
"""

from __future__ import annotations

import numpy as np

from .construction import Construction


def corners(construction: Construction) -> np.ndarray:
    """Their exponents, in descending lexicographic order. An entry may be r_i itself."""
    orders = construction.zeros.group.orders
    standard = construction.check_mask.reshape(orders)
    least, edges = ~standard, []
    for axis, r in enumerate(orders):
        below = np.roll(standard, 1, axis)
        np.moveaxis(below, axis, 0)[0] = True  # no monomial lies below the exponent 0
        least &= below
        unit = np.eye(len(orders), dtype=int)[axis]
        if standard[tuple((r - 1) * unit)]:
            edges.append(r * unit)
    exponents = np.vstack([np.argwhere(least), *edges])
    return exponents[np.lexsort(exponents.T[list(construction.axes)])[::-1]]
