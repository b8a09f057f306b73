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
from .proofs import Descent, Fibres, Lifting, UnsoundPlan

GROUP_ENTRIES = 2**21  # of the listed maps, all together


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


def quotient(alphabet: Alphabet, generator: np.ndarray, fibres: Fibres) -> np.ndarray:
    """A generator matrix of the quotient code."""
    length, count = len(fibres.numbers), int(fibres.numbers.max()) + 1
    sums = np.zeros((length, count), np.uint16)
    sums[np.arange(length), fibres.numbers] = fibres.coefficients
    return core.echelon(alphabet.kernel, alphabet.product(generator, sums), np.arange(count))[0]


def induced(alphabet: Alphabet, maps: Maps, fibres: Fibres) -> tuple[np.ndarray, Maps]:
    """Which maps act on the quotient, and how. The rows of the other maps mean nothing."""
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
    columns = alphabet.multiply(parity, alphabet.invert(fibres.coefficients))
    differences = alphabet.difference(columns, columns[:, leaders_of(fibres)[fibres.numbers]])
    return parity[core.echelon(alphabet.kernel, differences.T, np.arange(len(parity)))[1]]


def _mixed(alphabet: Alphabet, checks: np.ndarray) -> np.ndarray:
    """Rows with the same span, of which any few look random. There is at least one."""
    if not len(checks):
        return np.zeros((1, checks.shape[1]), np.uint16)
    stream = np.random.RandomState(0)  # unlike NumPy's newer generators, it will never change
    random = stream.randint(alphabet.q, size=(len(checks), len(checks))).astype(np.uint16)
    identity = np.eye(len(checks), dtype=np.uint16)
    upper = alphabet.product(np.triu(random, 1) + identity, checks)
    return alphabet.product(np.tril(random, -1) + identity, upper)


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


def floors_of(basis: Basis, maps: Maps, cuts: tuple[Fibres, ...]) -> list[Floor]:
    """The floors from the ground up, for fibres that are given from the top down."""
    alphabet, generator, floors = basis.alphabet, basis.generator(), []
    maps = _common_maps(alphabet, maps, cuts)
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


def check_descent(alphabet: Alphabet, descent: Descent, target: int) -> None:
    """The kernel checks for itself that the floors fit, and that each weight has a lifting."""
    for number, liftings in enumerate(descent.liftings):
        step = 2 if number and alphabet.q == 2 else 1  # a binary fibre with sum zero is even
        for weight, lifting in enumerate(liftings):
            check_lifting(lifting, target - weight, step)


def kernel_of(
    basis: Basis, floors: list[Floor], guard: np.ndarray | None, descent: Descent, target: int
) -> core.Tower:
    check_descent(basis.alphabet, descent, target)
    planned = [(*floor, plans) for floor, plans in zip(floors, descent.liftings, strict=True)]
    forms = np.zeros((0, basis.length), np.uint16) if guard is None else guard
    return core.Tower(basis.alphabet.kernel, target, forms, planned)
