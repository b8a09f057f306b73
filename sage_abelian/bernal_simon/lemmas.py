"""Section VI: two sufficient conditions for Lambda to hold a PD-set (Definition 11).

Lambda is the group that the translations T_i and the Frobenius map sigma generate.
"""

from __future__ import annotations

import numpy as np

from .construction import Construction


def meets_every_orbit(construction: Construction) -> bool:
    """Lemma 13. Translate one error to 0; then a power of Frobenius moves the other."""
    zeros = construction.zeros
    leaders = zeros.group.orbit_leaders(zeros.q)
    met = np.zeros(zeros.group.size, bool)
    met[leaders[construction.check_mask]] = True
    return bool(met[leaders].all())


def meets_every_orbit_and_holds_a_cross(construction: Construction) -> bool:
    """Lemma 15. In two variables the cross is f[1] = r2 and g[s] = r1.

    In general it is an axis, and the hyperplane on which that variable's exponent is 0. One
    translation puts an error on each, and Frobenius keeps them there while it moves the third.
    """
    checks = construction.check_mask.reshape(construction.zeros.group.orders)
    views = (np.moveaxis(checks, axis, 0).reshape(r, -1) for axis, r in enumerate(checks.shape))
    cross = any(view[0].all() and view[:, 0].all() for view in views)
    return cross and meets_every_orbit(construction)
