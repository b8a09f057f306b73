"""Reading a user's own group of automorphisms."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .. import _limits
from .._arguments import integers, is_collection, listed
from ..fields.symbols import Symbols
from .monomials import Monomial, keeps
from .systematic import Basis, Echelon

NAMES = ("translations", "lambda", "affine")


class NotPreserved(ValueError):
    """A user's permutation is no automorphism of the code."""


def checked_images(group: Any, basis: Basis, echelon: Echelon) -> list[np.ndarray]:
    """The generators of a user's own group, which must keep a code."""
    generators = listed_images(group, basis.length)
    test = keeps(basis, echelon)
    return [_checked(images, test) for images in generators]


def checked_maps(group: Any, basis: Basis, symbols: Symbols) -> list[Monomial]:
    """Likewise, where a generator may be a pair of a permutation and the factors of the symbols."""
    maps, test = [], keeps(basis, symbols.echelon)
    for g in _generators(group):
        if isinstance(g, (tuple, list)) and len(g) == 2 and is_collection(g[1]):
            maps.append(Monomial(_images(g[0], basis.length), symbols.word(g[1], basis.length)))
            if not (maps[-1].scalars().all() and test(maps[-1])):
                raise NotPreserved(f"the monomial map {g} does not preserve the code")
        else:
            maps.append(Monomial(_checked(_images(g, basis.length), test)))
    return maps


def _checked(images: np.ndarray, test: Callable[[Monomial], bool]) -> np.ndarray:
    if not test(Monomial(images)):
        raise NotPreserved(
            f"the permutation with images {images.tolist()} does not preserve the code"
        )
    return images


def listed_images(group: Any, length: int) -> list[np.ndarray]:
    """The generators of a user's own group."""
    return [_images(g, length) for g in _generators(group)]


def _generators(group: Any) -> list[Any]:
    if hasattr(group, "gens") and hasattr(group, "domain"):
        group = group.gens()
    elif not is_collection(group) or hasattr(group, "cycle_tuples"):
        raise TypeError(
            f"group must be one of {NAMES}, a permutation group or a list of permutations; "
            f"not {group!r}"
        )
    return listed(group, "the permutations", _limits.LISTED_OBJECTS)


def _images(permutation: Any, length: int) -> np.ndarray:
    """A Sage permutation, which counts from 1, or a sequence of images, which counts from 0."""
    if hasattr(permutation, "cycle_tuples"):
        images = np.arange(length)
        for cycle in permutation.cycle_tuples(singletons=False):
            points = np.array(integers(cycle, "a permutation")) - 1
            if points.min() < 0 or points.max() >= length:
                raise ValueError(f"the permutation {permutation} must act on 1..{length}")
            images[points] = np.roll(points, -1)
        return images
    entries = integers(permutation, "a permutation")
    if sorted(entries) != list(range(length)):
        raise ValueError(f"a permutation must list each of 0..{length - 1} once, not {entries}")
    return np.array(entries)
