"""An isomorphism between two products of cyclic groups, by the Chinese remainder theorem."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .group import Group, prime_factors


def _primary_parts(group: Group) -> list[tuple[int, int]]:
    """The order of each cyclic factor of prime power order, and its axis; sorted."""
    factors = map(prime_factors, group.orders)
    return sorted((p**e, axis) for axis, powers in enumerate(factors) for p, e in powers.items())


class Reshaping:
    """It matches the primary parts of equal order in turn, and keeps the residues modulo each.

    So from Z_15 to Z_3 x Z_5 it is t -> (t mod 3, t mod 5), as in Remark 2(c) of the paper.
    """

    def __init__(self, source: Group, target: Group) -> None:
        ours, theirs = _primary_parts(source), _primary_parts(target)
        if [order for order, _ in ours] != [order for order, _ in theirs]:
            raise ValueError(f"{target} is not isomorphic to {source}")
        self._source, self._target = source, target
        self._matches = [(order, old, new) for (order, old), (_, new) in zip(ours, theirs)]

    def _images(self, factor: Callable[[int, int, int], int]) -> np.ndarray:
        """``factor(order, old cofactor, new cofactor)`` multiplies the residue modulo a part."""
        exponents = self._source.exponents()
        images = np.zeros((self._source.size, len(self._target.orders)), np.int64)
        for order, old, new in self._matches:
            before, after = self._source.orders[old] // order, self._target.orders[new] // order
            residues = exponents[:, old].astype(np.int64) * factor(order, before, after) % order
            idempotent = after * pow(after, -1, order)  # 1 on this part, and 0 on the others
            images[:, new] += residues * idempotent
        return self._target.ravel(images)

    def positions(self) -> np.ndarray:
        """The new coordinate of each old one."""
        return self._images(lambda order, before, after: 1)

    def characters(self) -> np.ndarray:
        """For each exponent e, the new one whose standard root gives the words the same values.

        On a part of order P, an axis of order r pairs e and x to e x (r / P)^-1 / P, modulo 1.
        """
        return self._images(lambda order, before, after: after * pow(before, -1, order) % order)
