"""The lemma behind a *descent*, which lists light words through a tower of quotient codes.

Partition the positions of a code into *fibres*, and give each position a nonzero coefficient.
Taking the weighted sum over each fibre maps a codeword x to a shorter word y. The words y form the
*quotient code*, and x is called a *lift* of y.

**Lemma.** If x has weight at most W, then y has some weight w <= W, and x has weight at most W - w
on the fibres where y is zero. The reason is that x has a nonzero in each of the w fibres where y is
nonzero.

So we find all words of weight at most W by listing those of the quotient code and lifting each of
them. A lift is unrestricted on the fibres where y is nonzero, and has low weight on the others. The
words of the quotient code are listed in the same way, from a quotient of its own. This gives a
*tower* of codes, called its *floors*. The lowest floor is the *ground*, and its words are listed
directly. The argument holds for any choice of fibres and coefficients.

**The group.** An automorphism of the code that permutes the weighted sums, up to scalar factors,
also acts on the quotient code. If it maps a listed word to y, then it maps some lift of that word
to x. So it is enough to lift one word from each orbit on each floor. Only the automorphisms that
act on every floor are used.

**The zero word** is the most expensive word to lift, because w = 0 leaves the whole weight W. The
words of the top floor that lie above the zero word of some floor form a subcode, which those
automorphisms preserve. So a search may omit the zero word, provided that a further tower is
searched for that subcode. The search of one tower is called a *climb*.

**Windows.** To lift y, divide the fibres where y is zero into B blocks, in a cyclic order. Window i
consists of the A consecutive blocks from the i-th on. Its search lists the lifts that have weight
at most cap_i on the other blocks, whatever they are inside the window. Each block lies outside
exactly B - A windows, so the weights of a lift outside the B windows add up to at most (B - A)(W -
w). A lift is missed only if each of these weights exceeds its cap. :func:`check_lifting` verifies
that the caps are too large for that to happen.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..._kernels import core
from ...fields.alphabet import Alphabet
from ...linear.monomials import Symmetry
from ...linear.systematic import Basis
from .proofs import Climb, Descent, Fibres, Lifting, UnsoundPlan

GROUP_ENTRIES = 2**21  # the limit on the number of listed maps times the length of the code
_MIXING_ROUNDS = 14  # in each round, half of the checks are changed by a multiple of another


class Maps(NamedTuple):
    """A list of monomial maps, one in each row, with the identity first.

    Each map is scaled so that its factor at position 0 is 1.
    """

    images: np.ndarray
    factors: np.ndarray

    @classmethod
    def of(cls, symmetry: Symmetry) -> Maps:
        _, images, factors = symmetry.listing(GROUP_ENTRIES // symmetry.length)
        return cls(images, factors)

    def chosen(self, rows: np.ndarray) -> Maps:
        return Maps(self.images[rows], self.factors[rows])

    def distinct(self) -> tuple[Maps, np.ndarray]:
        """Return the maps without repeats, and the index of each original map among those."""
        numbers: dict[bytes, int] = {}
        rows = np.hstack([self.images, self.factors])
        places = np.array([numbers.setdefault(bytes(row), len(numbers)) for row in rows])
        return self.chosen(np.unique(places, return_index=True)[1]), places


def leaders_of(fibres: Fibres) -> np.ndarray:
    """Return the first position of each fibre."""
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
    """Return a generator matrix of the quotient code."""
    sums = _sums(alphabet, generator, fibres)
    return core.echelon(alphabet.kernel, sums, np.arange(sums.shape[1]))[0]


def above_zero(alphabet: Alphabet, generator: np.ndarray, cuts: tuple[Fibres, ...]) -> np.ndarray:
    """Return a generator matrix of the subcode that the successive ``cuts`` map to zero."""
    sums = generator
    for fibres in cuts:
        sums = _sums(alphabet, sums, fibres)
    both, width = np.hstack([sums, generator]), sums.shape[1]
    rows, pivots = core.echelon(alphabet.kernel, both, np.arange(both.shape[1]))
    return rows[pivots >= width, width:]


def induced(alphabet: Alphabet, maps: Maps, fibres: Fibres) -> tuple[np.ndarray, Maps]:
    """Return a mask of the maps that act on the quotient code, and the maps that they induce there.

    The second result has a row for every map, but only the rows in the mask are meaningful.
    """
    core.check_budget()
    numbers, coefficients = fibres
    leaders, moved = leaders_of(fibres), numbers.astype(np.uint16)[maps.images]
    core.check_budget()
    images, factors = moved.take(leaders, axis=1), maps.factors.take(leaders, axis=1)
    acts = (moved == images.take(numbers, axis=1)).all(axis=1)
    if alphabet.q > 2:
        scaled = alphabet.multiply(maps.factors, coefficients[maps.images])
        ratios = alphabet.multiply(scaled, alphabet.invert(coefficients))
        acts &= (ratios == ratios[:, leaders[numbers]]).all(axis=1)
        factors = alphabet.multiply(ratios[:, leaders], alphabet.invert(ratios[:, leaders[:1]]))
    return acts, Maps(images, factors)


def _lifting_checks(alphabet: Alphabet, parity: np.ndarray, fibres: Fibres) -> np.ndarray:
    """Return enough parity checks to decide whether a lift of a quotient codeword is a codeword.

    A vector whose sums form a word of the quotient code differs from some codeword by a vector
    whose sums are all zero. So it is enough to keep a maximal set of checks that are linearly
    independent on the vectors with zero sums.
    """
    columns = _scaled(alphabet, parity, alphabet.invert(fibres.coefficients))
    differences = alphabet.difference(columns, columns[:, leaders_of(fibres)[fibres.numbers]])
    return parity[core.echelon(alphabet.kernel, differences.T, np.arange(len(parity)))[1]]


def _mixed(alphabet: Alphabet, checks: np.ndarray) -> np.ndarray:
    """Return checks with the same span, mixed so that any few of them look random.

    If there are no checks, return one zero row.
    """
    if not len(checks):
        return np.zeros((1, checks.shape[1]), np.uint16)
    stream = np.random.RandomState(0)  # NumPy promises never to change this generator's output
    half = len(checks) // 2
    for _ in range(_MIXING_ROUNDS):
        checks = checks[stream.permutation(len(checks))]
        factors = stream.randint(1, alphabet.q, (half, 1)).astype(np.uint16)
        others = _scaled(alphabet, checks[half : 2 * half], factors)
        checks[:half] = alphabet.difference(checks[:half], others)
    return checks


class Floor(NamedTuple):
    """One code of a tower, in the form that ``_kernels/descent/tower.hpp`` takes.

    ``images`` and ``factors`` list the maps of this floor. Map g induces the map with the index
    ``below[g]`` on the floor below. ``turning`` says whether the maps that induce the identity
    there are transitive on each fibre.
    """

    fibres: np.ndarray
    coefficients: np.ndarray
    checks: np.ndarray
    images: np.ndarray
    factors: np.ndarray
    below: np.ndarray
    turning: bool


def _common_maps(alphabet: Alphabet, maps: Maps, cuts: tuple[Fibres, ...]) -> Maps:
    """Return the maps that act on every quotient that the successive ``cuts`` make."""
    lower = maps
    for fibres in cuts:
        acts, lower = induced(alphabet, lower, fibres)
        maps, lower = maps.chosen(acts), lower.chosen(acts)
    return maps


def floors_of(
    alphabet: Alphabet, generator: np.ndarray, maps: Maps, cuts: tuple[Fibres, ...]
) -> list[Floor]:
    """Return the floors of a tower from the ground up. The ``cuts`` are given from the top down."""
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
    """Raise ``UnsoundPlan`` unless the windows of a lifting find every lift.

    On the fibres whose sum is zero, a lift has a total weight of at most ``room``, and its weight
    on each of them is a multiple of ``step``. To be missed by a window, it needs at least the next
    multiple of ``step`` above that window's cap. The sum of these multiples must exceed the bound
    (B - A) * ``room`` of the module's docstring, with ``room`` rounded down to a multiple of
    ``step``.
    """
    blocks, erased = len(lifting.caps), lifting.erased
    escaping = sum(max(0, (cap // step + 1) * step) for cap in lifting.caps)
    if not 0 <= erased <= blocks or escaping <= (blocks - erased) * (room // step * step):
        raise UnsoundPlan("the windows of a lifting leave out a word")


def kernel_of(
    alphabet: Alphabet, floors: list[Floor], guard: np.ndarray | None, climb: Climb, target: int
) -> core.Tower:
    """Check the liftings of a climb, and return its tower as an object of the C++ kernel.

    The kernel itself checks that the floors fit together, and that each weight has a lifting.
    """
    planned = []
    for number, (floor, liftings) in enumerate(zip(floors, climb.liftings, strict=True)):
        # Above the ground, a binary word has even weight on a fibre whose sum is zero.
        step = 2 if number and alphabet.q == 2 else 1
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
    """Return one tower for each climb of a descent.

    Together, the towers reach an image of every word of weight at most ``target``.
    """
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
