"""The lemma behind a descent, and the tower of quotient codes that it climbs.

Cut the positions of a code into *fibres*, and give each position a nonzero coefficient. The
weighted sums over the fibres turn each word x into a word y of the *quotient code*.

**Lemma.** If x weighs at most W, then y weighs some w <= W, and x weighs at most W - w on the
fibres where y is zero. For x is nonzero somewhere on each of the w fibres where y is not.

So all words up to weight W are found by listing those of the quotient and *lifting* each. A lift is
free on the fibres under y, and light on the others. The quotient's words are listed in the same
way, down to a *ground* code whose words are listed outright. That holds for any fibres at all.

**The group.** A map of the code that permutes the weighted sums, up to factors, also acts on the
quotient. If y is an image of a listed word, then x is an image of a lift of that word. So one word
from each orbit is enough on each floor. Only the maps that act on all floors are used.

**The zero word** is the costliest to lift, as all of W is left. The top words above it form a
subcode, which the maps keep. So it may be left out, if another tower is climbed for that one.

**Windows.** Cut the fibres where y is zero into B blocks. Window i leaves the A blocks from the
i-th on free as well, and lists the lifts that weigh at most cap_i on the rest. A block is outside
B - A windows, so the weights outside the windows add up to at most (B - A)(W - w). A lift escapes
only if each of them is above its cap, and :func:`check_lifting` sees that this cannot be.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._kernels import core
from ...fields.alphabet import Alphabet
from ...linear.monomials import Symmetry
from ...linear.systematic import Basis
from .proofs import Climb, Descent, Fibres, Lifting, UnsoundPlan

GROUP_ENTRIES = 2**21  # of the listed maps, all together
_MIXING_ROUNDS = 14  # in each, half of the checks get a multiple of another


class Maps(NamedTuple):
    """Monomial maps in rows, the identity first. Each has 1 as the factor of position 0."""

    images: np.ndarray
    factors: np.ndarray

    @classmethod
    def of(cls, symmetry: Symmetry) -> Maps:
        _, images, factors = symmetry.listing(GROUP_ENTRIES // symmetry.length)
        return cls(images, factors)

    def chosen(self, rows: np.ndarray) -> Maps:
        return Maps(self.images[rows], self.factors[rows])

    def distinct(self) -> tuple[Maps, np.ndarray]:
        """The maps without repeats, and the number that each has among those."""
        numbers: dict[bytes, int] = {}
        rows = np.hstack([self.images, self.factors])
        places = np.array([numbers.setdefault(bytes(row), len(numbers)) for row in rows])
        return self.chosen(np.unique(places, return_index=True)[1]), places


def leaders_of(fibres: Fibres) -> np.ndarray:
    """The first position of each fibre."""
    return np.unique(fibres.numbers, return_index=True)[1]


def _scaled(alphabet: Alphabet, rows: np.ndarray, factors: np.ndarray) -> np.ndarray:
    return rows if (factors == 1).all() else alphabet.multiply(rows, factors)


def _sums(alphabet: Alphabet, generator: np.ndarray, fibres: Fibres) -> np.ndarray:
    order, sizes = np.argsort(fibres.numbers, kind="stable"), np.bincount(fibres.numbers)
    places = np.arange(len(order)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    terms = np.zeros((sizes.max(), len(sizes), len(generator)), np.uint16)
    terms[places, fibres.numbers[order]] = _scaled(alphabet, generator, fibres.coefficients).T[
        order
    ]
    return alphabet.sum(terms).T


def quotient(alphabet: Alphabet, generator: np.ndarray, fibres: Fibres) -> np.ndarray:
    """A generator matrix of the quotient code."""
    sums = _sums(alphabet, generator, fibres)
    return core.echelon(alphabet.kernel, sums, np.arange(sums.shape[1]))[0]


def above_zero(alphabet: Alphabet, generator: np.ndarray, cuts: tuple[Fibres, ...]) -> np.ndarray:
    """A generator matrix of the words that become zero when they are summed by each cut in turn."""
    sums = generator
    for fibres in cuts:
        sums = _sums(alphabet, sums, fibres)
    both, width = np.hstack([sums, generator]), sums.shape[1]
    rows, pivots = core.echelon(alphabet.kernel, both, np.arange(both.shape[1]))
    return rows[pivots >= width, width:]


def induced(alphabet: Alphabet, maps: Maps, fibres: Fibres) -> tuple[np.ndarray, Maps]:
    """Which maps act on the quotient, and how. The rows of the other maps mean nothing."""
    core.check_budget()
    numbers, coefficients = fibres
    leaders, moved = leaders_of(fibres), numbers.astype(np.uint16)[maps.images]
    images, factors = moved[:, leaders], maps.factors[:, leaders]
    acts = (moved == images[:, numbers]).all(axis=1)
    if alphabet.q > 2:
        scaled = alphabet.multiply(maps.factors, coefficients[maps.images])
        ratios = alphabet.multiply(scaled, alphabet.invert(coefficients))
        acts &= (ratios == ratios[:, leaders[numbers]]).all(axis=1)
        factors = alphabet.multiply(ratios[:, leaders], alphabet.invert(ratios[:, leaders[:1]]))
    return acts, Maps(images, factors)


def _lifting_checks(alphabet: Alphabet, parity: np.ndarray, fibres: Fibres) -> np.ndarray:
    """Checks that tell whether a word is a codeword, if its sums are one of the quotient.

    Such a word differs from a codeword by a word with zero sums. So the checks that are
    independent on those words are enough.
    """
    columns = _scaled(alphabet, parity, alphabet.invert(fibres.coefficients))
    differences = alphabet.difference(columns, columns[:, leaders_of(fibres)[fibres.numbers]])
    return parity[core.echelon(alphabet.kernel, differences.T, np.arange(len(parity)))[1]]


def _mixed(alphabet: Alphabet, checks: np.ndarray) -> np.ndarray:
    """Rows with the same span, of which any few look random. There is at least one."""
    if not len(checks):
        return np.zeros((1, checks.shape[1]), np.uint16)
    stream = np.random.RandomState(0)  # unlike NumPy's newer generators, it will never change
    half = len(checks) // 2
    for _ in range(_MIXING_ROUNDS):
        checks = checks[stream.permutation(len(checks))]
        factors = stream.randint(1, alphabet.q, (half, 1)).astype(np.uint16)
        others = _scaled(alphabet, checks[half : 2 * half], factors)
        checks[:half] = alphabet.difference(checks[:half], others)
    return checks


class Floor(NamedTuple):
    """As in ``_kernels/descent/tower.hpp``. ``below`` has each map's number one floor down."""

    fibres: np.ndarray
    coefficients: np.ndarray
    checks: np.ndarray
    images: np.ndarray
    factors: np.ndarray
    below: np.ndarray
    turning: bool


def _common_maps(alphabet: Alphabet, maps: Maps, cuts: tuple[Fibres, ...]) -> Maps:
    """Those that act on every floor."""
    lower = maps
    for fibres in cuts:
        acts, lower = induced(alphabet, lower, fibres)
        maps, lower = maps.chosen(acts), lower.chosen(acts)
    return maps


def floors_of(
    alphabet: Alphabet, generator: np.ndarray, maps: Maps, cuts: tuple[Fibres, ...]
) -> list[Floor]:
    """The floors from the ground up, for fibres that are given from the top down."""
    maps, floors = _common_maps(alphabet, maps, cuts), []
    for fibres in *cuts, None:
        length = generator.shape[1]
        parity = Basis(alphabet, generator, False).systematic(np.arange(length)).parity()
        if fibres is None:
            ones, below = np.ones(length, np.uint16), np.zeros(len(maps.images), int)
            floors.append(
                Floor(np.arange(length), ones, _mixed(alphabet, parity), *maps, below, False)
            )
            break
        checks = _mixed(alphabet, _lifting_checks(alphabet, parity, fibres))
        lower, below = induced(alphabet, maps, fibres)[1].distinct()
        reached = np.bincount(maps.images[below == 0][:, leaders_of(fibres)].ravel(), None, length)
        floors.append(Floor(*fibres, checks, *maps, below, bool(reached.all())))
        generator, maps = quotient(alphabet, generator, fibres), lower
    return floors[::-1]


def check_lifting(lifting: Lifting, room: int, step: int) -> None:
    """Raise ``UnsoundPlan`` unless the windows miss no lift.

    A lift weighs at most ``room`` on the zero fibres, and a multiple of ``step`` on each.
    """
    blocks, erased = len(lifting.caps), lifting.erased
    escaping = sum(max(0, (cap // step + 1) * step) for cap in lifting.caps)
    if not 0 <= erased <= blocks or escaping <= (blocks - erased) * (room // step * step):
        raise UnsoundPlan("the windows of a lifting leave out a word")


def kernel_of(
    alphabet: Alphabet, floors: list[Floor], guard: np.ndarray | None, climb: Climb, target: int
) -> core.Tower:
    """The kernel checks for itself that the floors fit, and that each weight has a lifting."""
    planned = []
    for number, (floor, liftings) in enumerate(zip(floors, climb.liftings, strict=True)):
        step = 2 if number and alphabet.q == 2 else 1  # a binary fibre with sum zero is even
        for weight, lifting in enumerate(liftings):
            check_lifting(lifting, target - weight, step)
        if number == climb.without_zero:
            liftings = (Lifting((-1,), 0), *liftings[1:])
        planned.append((*floor, liftings))
    forms = np.zeros((0, len(floors[-1].fibres)), np.uint16) if guard is None else guard
    return core.Tower(alphabet.kernel, target, forms, planned)


def towers_of(
    basis: Basis, guard: np.ndarray | None, descent: Descent, target: int
) -> list[core.Tower]:
    """One for each climb. Between them, they reach an image of every word up to the target."""
    alphabet, generator, towers = basis.alphabet, basis.generator(), []
    maps = Maps.of(Symmetry(alphabet, basis.length, descent.maps))
    for climb in descent.climbs:
        floors = floors_of(alphabet, generator, maps, climb.cuts)
        towers.append(kernel_of(alphabet, floors, guard, climb, target))
        if climb.without_zero is None:
            return towers
        if not 0 < climb.without_zero < len(floors):
            break
        cuts = climb.cuts[: len(floors) - climb.without_zero]
        generator, maps = above_zero(alphabet, generator, cuts), _common_maps(alphabet, maps, cuts)
    raise UnsoundPlan("no climb lifts the zero word")
