"""A family with a goal, and what its codes so far say about the time to the next find."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

from ..._work.run import Unit
from ...fields.alphabet import Alphabet
from ...groups.group import prime_factors
from ...rings.ring import Ring, order_of
from .families import COMPILED_FAMILIES, Draws, Family, SelfOrthogonalFamily
from .odds import bounded_exp
from .submodules import AllSubmodules
from .tails import Tail

Sort = tuple[bool, ...]

_EASY_PROOF_SECONDS = 1e-3  # others have searched such cells through
_FIRST_UNIT_SECONDS = 0.01
_LONGEST_UNIT_SECONDS = 0.15
_START_SECONDS = 0.03  # of a family that is taken up
_FEWEST_MEMBERS = 200  # the count of a small family is not believed below this
_KINDS = {kind.name: kind for kind in (*COMPILED_FAMILIES, AllSubmodules)}


def stored_family(family: Family) -> list[Any]:
    _, orders, twists = family.ring
    numbers = [family.blocks, family.dimension]
    return [
        family.name,
        list(orders),
        list(twists),
        list(family.multiplier),
        *numbers,
        *family.tail,
    ]


def restored_family(alphabet: Alphabet, state: list[Any]) -> Family:
    name, orders, twists, multiplier, blocks, dimension, *tail = state
    ring = Ring(alphabet, tuple(orders), tuple(twists))
    return _KINDS[name](ring, tuple(multiplier), blocks, dimension, Tail(*tail))


class Prospect:
    """``seen`` adds up the draws so far. Its seconds are estimates, so no clock steers a search."""

    __slots__ = ("family", "goal", "odds", "seen")

    def __init__(self, family: Family, goal: int) -> None:
        self.family = family
        self.goal = goal
        self.odds = family.odds(goal)
        self.seen = Draws(0, 0, 0, 0.0, None)

    def unit(self, seed: list[int], patience: float = math.inf) -> Unit:
        """A family gets longer turns as it goes on."""
        seconds = min(max(self.seen.seconds, _FIRST_UNIT_SECONDS), _LONGEST_UNIT_SECONDS)
        return partial(self.family.draw, self.goal, seconds, seed, patience)

    def learn(self, draws: Draws) -> None:
        seen = self.seen
        tried, hunted = seen.tried + draws.tried, seen.hunted + draws.hunted
        longest = max(seen.longest, draws.longest)
        self.seen = Draws(tried, hunted, longest, seen.seconds + draws.seconds, None)

    def _exponent(self) -> float:
        """If even the luckiest code fell early, the codes have more light words than was thought.

        A code survives r rounds with chance exp(-exponent (1 - exp(-detection r))).
        """
        if self.seen.hunted <= 2:
            return self.odds.exponent
        met = -math.expm1(-self.odds.detection * self.seen.longest)
        return max(self.odds.exponent, math.log(self.seen.hunted / 2) / met)

    def sort(self) -> Sort:
        """Families of one sort tend to fall short of their odds alike."""
        ring, multiplier = self.family.ring, self.family.multiplier
        return (
            isinstance(self.family, SelfOrthogonalFamily),
            len(ring.orders) > 1,
            len(prime_factors(ring.size)) > 1 or ring.layers > 1,
            order_of(ring.orders, multiplier) % 2 == 0,
            self.family.blocks == 1,
            self.family.tail.dimension > 2,
            self.odds.proof_seconds < _EASY_PROOF_SECONDS,
        )

    def search_seconds(self) -> float:
        """The expected time to the next code that reaches the goal."""
        odds, seen = self.odds, self.seen
        tries, members = bounded_exp(self._exponent()), max(odds.members, _FEWEST_MEMBERS)
        each = (seen.seconds + odds.try_seconds) / (seen.tried + 1)
        # Many families have light words for a reason that the odds know nothing of.
        doubt = (1 + seen.tried / bounded_exp(odds.exponent)) ** 2
        repeating = bounded_exp(seen.tried / members / 4)
        start = _START_SECONDS * max(1, tries / members)
        return (tries * each * doubt + start + seen.seconds) * repeating
