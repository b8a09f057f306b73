"""Families of quasi-abelian codes. Each draws candidates and states its odds, without Sage.

A subclass of ``Family`` says which summands its codes may have, and what divides their weights.

The codes are built from the concatenated structure of a quasi-cyclic code (Jensen; Ling and Solé).
The ring is a direct sum of *components*, and a code is the direct sum of one *constituent* for each
component: a linear code of length ``blocks`` over that component. A *type* says what dimension each
constituent has, and a code of that type is drawn by choosing the constituents at random.

The odds are those of the Gilbert–Varshamov argument. A random [n, k] code has on average
L = q^(k - n) * sum over 0 < w < d of C(n, w) (q - 1)^(w - 1) words under weight d, up to scalars.
A group G gathers those words into orbits, and the orbits are nearly independent. So by the Poisson
approximation, a code has no light word with chance about exp(-E), where E is the expected number of
light orbits. That is L / |G| for the orbits of full length, plus a term for the short orbits.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import ClassVar, NamedTuple

import numpy as np

from ..._kernels import core
from ...distance.hunting import hunt_seconds
from ...distance.trusted.batches import Shape
from ...rings.ring import Multiplier, Ring, components, order_of, product_table
from . import odds
from .odds import Odds
from .summands import (
    MIXED_ROW,
    Option,
    Piece,
    Summand,
    fixed_dimensions,
    least_fixed_dimensions,
    log_counts,
    mixer_of,
    random_types,
    subgroups,
    summand,
)
from .tails import GREATEST_TAIL_DIMENSION, Tail

_TYPES = 48  # in one batch
_EXPONENT_SPREAD = 2  # types that look worse than the best by more than this are not tried
_MOST_ORTHOGONAL_ROWS = 6  # in one component
_THOROUGHNESS = 8  # a code survives once a hunt would have met a light orbit so many times
_LONGEST_HUNT_SECONDS = 2.0
_SPEED = 3  # of a round here, against one in a hunt of the engine
_SYMBOL_SECONDS = 1.5e-9  # to make one entry of a generator matrix
_ELIMINATION_ROUNDS = 3  # the cost of an echelon form


class Draws(NamedTuple):
    """What became of some codes. ``hunted`` and ``longest`` are as in ``_kernels/search/draw.hpp``.

    A survivor has the generators of its code, or of the subcode and then the rest if it has a tail.
    """

    tried: int
    hunted: int
    longest: int
    seconds: float  # estimated
    survivor: tuple[np.ndarray, np.ndarray] | None


class Counts(NamedTuple):
    """By dimension: the logarithms of how many codes, and how many additions to them, there are.

    ``fixed`` is as in ``least_fixed_dimensions``.
    """

    codes: np.ndarray
    additions: np.ndarray
    fixed: np.ndarray


@dataclass(frozen=True)
class Family:
    """The submodules of ring^blocks of one dimension whose generators a multiplier fixes.

    With a ``tail``, each comes with a subcode for Construction X. Over GF(2), this class has the
    codes with words of odd weight.
    """

    ring: Ring
    multiplier: Multiplier
    blocks: int
    dimension: int
    tail: Tail = Tail()  # noqa: RUF009

    name: ClassVar[str] = "plain"

    @classmethod
    def exists_on(cls, ring: Ring) -> bool:
        return ring.is_principal

    @classmethod
    def divisor(cls, q: int) -> int:
        """Of the weights of the code, or of its subcode if it has a tail."""
        return 1

    @classmethod
    def choices(cls, ring: Ring, multiplier: Multiplier, blocks: int) -> list[list[Option]]:
        """For each component, the constituents that it may have. A code takes one of each."""
        choices = list(_all_choices(ring, multiplier, blocks))
        if ring.alphabet.q == 2:
            odd = _odd_component(ring, multiplier)
            choices[odd] = choices[odd][ring.layers :]  # those that hold a word of odd weight
        return choices

    @property
    def length(self) -> int:
        return self.ring.size * self.blocks + self.tail.length

    def reachable(self, distance: int) -> int:
        """The least goal from ``distance`` on that suits the weights."""
        return distance + -distance % self.divisor(self.ring.alphabet.q)

    @classmethod
    @lru_cache(maxsize=512)
    def counts(cls, ring: Ring, multiplier: Multiplier, blocks: int) -> Counts:
        choices, length = cls.choices(ring, multiplier, blocks), ring.size * blocks
        additions = log_counts(_all_choices(ring, multiplier, blocks), GREATEST_TAIL_DIMENSION)
        fixed = least_fixed_dimensions(choices, length, ring, multiplier)
        return Counts(log_counts(choices, length)[-1], additions[-1], fixed)

    def _counts(self) -> Counts:
        return self.counts(self.ring, self.multiplier, self.blocks)

    def has_members(self) -> bool:
        inner, outer, _ = self._counts()
        extra = self.tail.dimension
        if not extra < self.dimension <= self.ring.size * self.blocks:
            return False
        return bool(inner[self.dimension - extra] + outer[extra] > -np.inf)

    @classmethod
    def outer_weight(cls, q: int, tail: Tail) -> tuple[int, int]:
        """A modulus and a residue for the weights outside the subcode, without their tails."""
        if q > 2:
            return 1, 0
        modulus = cls.divisor(q) if tail.dimension == 1 else min(cls.divisor(q), 2)
        return modulus, -tail.distance % modulus

    def _log_members(self) -> float:
        """The number of codes, divided by the equivalences that permute and scale the blocks."""
        inner, outer, _ = self._counts()
        every = inner[self.dimension - self.tail.dimension] + outer[self.tail.dimension]
        return float(max(every - odds.log_alike(self.ring.alphabet.q, self.blocks), 0))

    def round_seconds(self) -> float:
        """A *round* of a hunt lists the words with one or two nonzeros on an information set."""
        n = self.ring.size * self.blocks
        return hunt_seconds(Shape(self.ring.alphabet, n, self.dimension))[1] / _SPEED

    def rounds_per_code(self) -> float:
        """What it costs to make a generator matrix and its echelon form, counted in rounds."""
        entries = self.dimension * self.ring.size * self.blocks
        return _ELIMINATION_ROUNDS + entries * _SYMBOL_SECONDS / self.round_seconds()

    def _short_orbits(self, goal: int, fixed: Iterable[float]) -> float:
        """The expected number of light orbits that are shorter than the group.

        Each word of such an orbit is fixed by a subgroup of prime order, so it is constant on the
        cycles of that subgroup. Those words form the *fixed subcode*, whose dimension ``fixed``
        gives for each subgroup. We treat it as a random code, on which the normaliser acts.
        """
        ring, q, blocks = self.ring, self.ring.alphabet.q, self.blocks
        order = order_of(ring.orders, self.multiplier)
        bound = goal - self.divisor(q) + 1  # a light word weighs less than this
        total = 0.0
        for (_, prime, points, _), dimension in zip(subgroups(ring, self.multiplier), fixed):
            cycles = (ring.size - points) // prime  # in one block, beside its fixed points
            words = odds.log_light_fixed_words(q, cycles * blocks, prime, points * blocks, bound)
            normaliser = order * (points or ring.size) / prime  # modulo the subgroup itself
            group = odds.telling_group(q, normaliser, (cycles + points) * blocks, dimension)
            if dimension:
                total += odds.bounded_exp(words + dimension * math.log(q)) / group
        return total

    def _light_words(self, goal: int) -> float:
        """L, the expected number of words under the goal, up to scalars.

        In Construction X, a word outside the subcode gains at least the tail's distance. So it is
        light only if it weighs that much less than the goal.
        """
        q, k, tail = self.ring.alphabet.q, self.dimension, self.tail
        n = self.ring.size * self.blocks
        inner = odds.log_light_words(q, n, self.divisor(q))[min(goal, n + 1)]
        light = odds.bounded_exp(inner + (k - tail.dimension) * math.log(q))
        if tail.dimension:
            modulus, residue = self.outer_weight(q, tail)
            outer = odds.log_light_words(q, n, modulus, residue)[goal - tail.distance]
            share_outside = 1 - q**-tail.dimension
            light += odds.bounded_exp(outer + k * math.log(q)) * share_outside
        return light

    def _proof_seconds(self, goal: int) -> float:
        """To prove the distance of the subcode and, if there is a tail, of the whole code."""
        q, k, tail = self.ring.alphabet.q, self.dimension, self.tail
        n = self.ring.size * self.blocks
        seconds = odds.proof_seconds(q, n, k - tail.dimension, goal - self.divisor(q))
        if tail.dimension:
            seconds += odds.proof_seconds(q, n, k, max(goal - tail.distance - 1, 0))
        return seconds * max(1, k / self.ring.size)  # the shifts help less in a larger dimension

    def odds(self, goal: int) -> Odds:
        """``goal`` is a reachable distance, at most the length less the tail."""
        ring, k, q = self.ring, self.dimension, self.ring.alphabet.q
        n, inner_dimension = ring.size * self.blocks, k - self.tail.dimension
        group = ring.size * order_of(ring.orders, self.multiplier)  # the shifts and the multiplier

        full_orbits = self._light_words(goal) / odds.telling_group(q, group, n, k)
        short_orbits = self._short_orbits(goal, self._counts().fixed[inner_dimension].tolist())
        exponent = full_orbits + short_orbits

        # As in Lee and Brickell's decoding, a round meets a given word with a hypergeometric
        # chance, and it may meet any word of an orbit. A bad code falls at its first light orbit.
        detection = odds.meeting_chance(n, inner_dimension, goal - self.divisor(q)) * group
        rounds_to_refute = 1 + 1 / (detection * max(exponent, 1))
        try_seconds = (self.rounds_per_code() + rounds_to_refute) * self.round_seconds()

        members = odds.bounded_exp(self._log_members())
        return Odds(exponent, detection, members, try_seconds, self._proof_seconds(goal))

    def trials(self, goal: int, patience: float) -> list[tuple[int, bool, int, int]]:
        """The hunts of draw.hpp: in the words that subgroups fix, and then in all."""
        n, k = self.ring.size * self.blocks, self.dimension
        longest = 1 + min(patience, _LONGEST_HUNT_SECONDS) / self.round_seconds()
        rounds = math.ceil(min(1 + _THOROUGHNESS / self.odds(goal).detection, longest))
        aims = [(False, goal)]
        if self.tail.dimension:
            aims.append((True, goal - self.tail.distance))
        trials = []
        for number, (_, prime, _, _) in enumerate(subgroups(self.ring, self.multiplier)):
            chance = odds.meeting_chance(n // prime, k // prime, goal // prime)
            few = math.ceil(min(_THOROUGHNESS / 4 / chance, rounds))
            trials += [(number, outer, distance, few) for outer, distance in aims]
        return trials + [(-1, outer, distance, rounds) for outer, distance in aims]

    def _types(
        self, goal: int, random: np.random.Generator
    ) -> tuple[list[Summand], list[list[int]]]:
        """Summands, and some random types as lists of their numbers."""
        ring, multiplier, extra = self.ring, self.multiplier, self.tail.dimension
        choices = self.choices(ring, multiplier, self.blocks)
        drawn = random_types(choices, self.dimension - extra, _TYPES, random)
        exponents = [self._short_orbits(goal, fixed_dimensions(t, ring, multiplier)) for t in drawn]
        worst = min(exponents) + _EXPONENT_SPREAD
        inner = [pieces for pieces, exponent in zip(drawn, exponents) if exponent <= worst]
        outer: list[list[Piece]] = [[]] * _TYPES
        if extra:
            outer = random_types(_all_choices(ring, multiplier, self.blocks), extra, _TYPES, random)
        numbers: dict[tuple[Piece, bool], int] = {}

        def number(piece: Piece, is_outer: bool = False) -> int:
            return numbers.setdefault((piece, is_outer), len(numbers))

        types = [
            [*map(number, inside), *(number(piece, True) for piece in outside)]
            for inside, outside in zip(inner, outer)
        ]
        mixers = {
            p: number(mixer_of(ring, multiplier, p)) for p, _ in list(numbers) if any(p.start)
        }
        q, summands = ring.alphabet.q, []
        for piece, is_outer in numbers:
            part = summand(ring, multiplier, piece._replace(start=(0, 0)))
            if piece in mixers:
                part = part._replace(rule=MIXED_ROW, mixer=mixers[piece], start=piece.start)
            weight = self.outer_weight(q, self.tail) if is_outer else (self.divisor(q), 0)
            summands.append(part._replace(weight=weight, outer=is_outer))
        return summands, types

    def _generators(self, summands: list[Summand], rows: np.ndarray, outer: bool) -> np.ndarray:
        """Rows from different components can share one generator."""
        earlier: Counter[int] = Counter()
        groups: dict[int, list[np.ndarray]] = {}
        for part, row in zip(summands, rows):
            if part.outer == outer:
                groups.setdefault(earlier[part.component], []).append(row)
                earlier[part.component] += 1
        sums = [self.ring.alphabet.sum(np.array(group)) for group in groups.values()]
        return np.array(sums, np.uint16).reshape(-1, rows.shape[1])

    def draw(self, goal: int, seconds: float, seed: list[int], patience: float = math.inf) -> Draws:
        """Try codes for about ``seconds``, or until one shows no word under the goal.

        No hunt takes more than ``patience`` seconds.
        """
        random, each = np.random.default_rng(seed), self.round_seconds()
        summands, types = self._types(goal, random)
        tried, hunted, longest, rounds, found = core.draw(
            self.ring.alphabet.kernel,
            *product_table(self.ring),
            self.blocks,
            summands,
            types,
            self.trials(goal, patience),
            seconds / each,
            self.rounds_per_code(),
            int(random.integers(2**63)),
        )
        if found is None:
            return Draws(tried, hunted, longest, rounds * each, None)
        parts, rows = [summands[number] for number in types[found[0]]], found[1]
        survivor = self._generators(parts, rows, False), self._generators(parts, rows, True)
        return Draws(tried, hunted, longest, rounds * each, survivor)


@dataclass(frozen=True)
class EvenFamily(Family):
    """Binary codes whose weights are all even."""

    name: ClassVar[str] = "even"

    @classmethod
    def exists_on(cls, ring: Ring) -> bool:
        return ring.alphabet.q == 2 and ring.is_principal

    @classmethod
    def divisor(cls, q: int) -> int:
        return 2

    @classmethod
    def choices(cls, ring: Ring, multiplier: Multiplier, blocks: int) -> list[list[Option]]:
        choices = list(_all_choices(ring, multiplier, blocks))
        odd = _odd_component(ring, multiplier)
        choices[odd] = choices[odd][:-1]
        return choices


@dataclass(frozen=True)
class SelfOrthogonalFamily(Family):
    """Doubly even codes, ternary self-orthogonal ones, and Hermitian ones over GF(4).

    Their weights are divisible, so the heaviest and commonest of the light words cannot occur.
    """

    name: ClassVar[str] = "self-orthogonal"

    @classmethod
    def exists_on(cls, ring: Ring) -> bool:
        return ring.alphabet.q <= 4 and ring.layers == 1

    @classmethod
    def divisor(cls, q: int) -> int:
        return {2: 4, 3: 3, 4: 2}[q]

    @classmethod
    def choices(cls, ring: Ring, multiplier: Multiplier, blocks: int) -> list[list[Option]]:
        """A component is orthogonal to all but its conjugate, so the two are chosen together."""
        q, p, choices = ring.alphabet.q, ring.alphabet.p, []
        odd = _odd_component(ring, multiplier) if q == 2 else None
        for number, (_, size, conjugate) in enumerate(components(ring, multiplier)):
            if number == odd:  # a block of ones weighs 1 or 3 modulo 4
                ways = _isotropic_spaces(number, min(blocks // 4, 1), p, blocks)
            elif number == conjugate:
                ways = _isotropic_spaces(number, blocks // p, p, blocks)
            elif number < conjugate:
                ways = _orthogonal_pairs(number, conjugate, p, blocks)
            else:
                continue
            scale = size * math.log(q) / order_of(ring.orders, multiplier)
            choices.append(
                [Option(pieces, rows * size, free * scale) for pieces, rows, free in ways]
            )
        return choices

    def rounds_per_code(self) -> float:
        products = self.blocks * len(components(self.ring, self.multiplier)) * self.ring.size**2
        if self.dimension > self.ring.size:
            products *= self.blocks
        return super().rounds_per_code() + products * _SYMBOL_SECONDS / 4 / self.round_seconds()


COMPILED_FAMILIES = (Family, EvenFamily, SelfOrthogonalFamily)


@lru_cache(maxsize=64)
def _all_choices(ring: Ring, multiplier: Multiplier, blocks: int) -> list[list[Option]]:
    """Each component any number of times, with repeated roots in as few summands as can be."""
    per_dimension = math.log(ring.alphabet.q) / order_of(ring.orders, multiplier)
    layers, choices = ring.layers, []
    for number, component in enumerate(components(ring, multiplier)):
        options = []
        for total in range(blocks * layers + 1):
            whole, rest = divmod(total, layers)
            pieces = (Piece((number,), layers),) * whole
            if rest:
                pieces += (Piece((number,), rest),)
            dimension = total * component.size
            # A Gaussian binomial: about Q^(r (blocks - r)) subspaces of rank r, over Q elements.
            log_count = dimension * (blocks - total / layers) * per_dimension
            options.append(Option(pieces, dimension, log_count))
        choices.append(options)
    return choices


def _odd_component(ring: Ring, multiplier: Multiplier) -> int:
    """The one component of a binary ring that has elements of odd weight."""
    return next(i for i, c in enumerate(components(ring, multiplier)) if c.idempotent.sum() % 2)


# Some pieces, how many times they take a component's size, and their free parameters over it.
_Ways = Iterator[tuple[tuple[Piece, ...], int, float]]


def _isotropic_spaces(component: int, most: int, p: int, blocks: int) -> _Ways:
    """In a component that is its own conjugate. Rows of p ones on different blocks span one."""
    for rank in range(min(most, _MOST_ORTHOGONAL_ROWS) + 1):
        pieces = tuple(Piece((component,), start=(p * row, p)) for row in range(rank))
        if rank == 1:
            pieces = (Piece((component,), isotropic=True),)
        # Of the r (blocks - r) parameters of a subspace, isotropy takes about r^2 / 2.
        yield pieces, rank, rank * (blocks - 1.5 * rank)


def _orthogonal_pairs(one: int, other: int, p: int, blocks: int) -> _Ways:
    """A space in one component, and one orthogonal to it in the conjugate."""
    ranks = range(min(blocks, _MOST_ORTHOGONAL_ROWS) + 1)
    for first, second in product(ranks, ranks):
        owners = [one] * first + [other] * second
        if not (first and second):
            pieces = tuple(Piece((owner,)) for owner in owners)
        elif blocks < max(first + second, p):
            continue
        elif first == second == 1:
            pieces = (Piece((one, other), isotropic=True),)
        else:
            pieces = tuple(Piece((owner,), start=(row, 1)) for row, owner in enumerate(owners))
        # Any subspace of the first rank, and then one of the second rank within its dual.
        yield pieces, len(owners), first * (blocks - first) + second * (blocks - len(owners))
