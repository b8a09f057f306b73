"""Monomial and semilinear maps between codes, from graphs of their words of low weight.

The method is that of graphs.py. Here the graph has a vertex, called a *point*, for each pair of a
position and a nonzero symbol. Multiplication by a primitive element joins the points of each
position into a directed cycle. So the graph's automorphisms are the monomial maps that preserve the
set of words. Every map that the graph gives is checked.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .._work.run import Run
from ..distance.questions import Distance
from ..fields.alphabet import Alphabet
from ..linear.monomials import Monomial, carries, keeps
from ..linear.systematic import Basis
from .graphs import growing_sets
from .labelling import Graph, canonical_orders, generators


class Semilinear(NamedTuple):
    """The map that raises each symbol to ``power``, a power of p, and then applies ``monomial``."""

    power: int
    monomial: Monomial


def on_points(alphabet: Alphabet, g: Monomial) -> np.ndarray:
    """The permutation of the points that a monomial map induces.

    Point i n + x is the pair of the position x and the i-th power of the primitive element.
    """
    n, logarithms = len(g.images), np.arange(alphabet.q - 1)[:, None]
    shifts = np.argsort(alphabet.kernel.powers())[g.scalars() - 1]
    return np.asarray((logarithms + shifts) % (alphabet.q - 1) * n + g.images).ravel()


def _map_of(alphabet: Alphabet, points: np.ndarray) -> Monomial | None:
    """The inverse of :func:`on_points`; ``None`` if no monomial map permutes the points so."""
    n = len(points) // (alphabet.q - 1)
    logarithms, images = np.divmod(points[:n], n)
    g = Monomial(images, alphabet.kernel.powers()[logarithms])
    return g if np.array_equal(on_points(alphabet, g), points) else None


def _graph(alphabet: Alphabet, words: np.ndarray) -> Graph:
    """The coloured graph of a set of words, in which each word is joined to its points.

    The graph is undirected. So for q > 3, each arc of a directed cycle becomes a path through two
    extra vertices, whose different colours show its direction.
    """
    count, n = words.shape
    points = np.arange((alphabet.q - 1) * n)
    size, following = len(points), np.roll(points, -n)
    if alphabet.q <= 3:  # a cycle of two points has no direction
        arcs, colours = [(points[n:], following[n:])], 1
    else:
        tails, heads = points + size, points + 2 * size
        arcs, colours = [(tails, points), (heads, tails), (heads, following)], 3
    rows, columns = np.nonzero(words)
    logarithms = np.argsort(alphabet.kernel.powers())[words[rows, columns] - 1]
    edges = [*arcs, (rows + colours * size, logarithms * n + columns)]
    cuts = [*range(0, colours * size + 1, size), colours * size + count]
    return Graph(np.vstack([np.column_stack(pair) for pair in edges]), sorted(set(cuts)))


def _map_between(
    alphabet: Alphabet, ours: np.ndarray, theirs: np.ndarray, run: Run
) -> Monomial | None:
    """A monomial map that carries one set of words onto another, if there is one."""
    ranks = canonical_orders([_graph(alphabet, words) for words in (ours, theirs)], run)
    g = _map_of(alphabet, ranks[1][np.argsort(ranks[0])])
    if g is None or set(map(bytes, g.apply(alphabet, ours))) != set(map(bytes, theirs)):
        return None
    return g


def _carries(g: Semilinear, source: Basis, target: Basis) -> bool:
    alphabet = source.alphabet
    conjugate = Basis(alphabet, alphabet.power(source.rows, g.power), source.dual)
    return carries(conjugate, target)(g.monomial)


def automorphisms(distance: Distance, semilinear: bool, run: Run) -> list[Semilinear]:
    """Generators of the monomial, or else the ``semilinear``, automorphism group of a nonzero code.

    Only the last generator may apply a field automorphism to the symbols.
    """
    basis = distance.definition.basis
    alphabet, test = basis.alphabet, keeps(basis)
    for (words,) in growing_sets([distance], run):
        maps = [_map_of(alphabet, points) for points in generators(_graph(alphabet, words), run)]
        found = [Semilinear(1, g) for g in maps if g is not None and test(g)]
        if len(found) == len(maps):
            break
    else:
        raise AssertionError("the group of all words does not keep the code")

    # The set of words now has the same monomial group as the code. So if one monomial map from the
    # conjugated words to the words carries the conjugated code to the code, then all of them do.
    for step in range(1, alphabet.degree if semilinear else 1):
        if alphabet.degree % step == 0:
            power = alphabet.p**step
            g = _map_between(alphabet, alphabet.power(words, power), words, run)
            if g is not None and _carries(Semilinear(power, g), basis, basis):
                return [*found, Semilinear(power, g)]
    return found


def isomorphism(
    source: Distance, target: Distance, semilinear: bool, run: Run
) -> Semilinear | None:
    """A monomial or ``semilinear`` map from one nonzero code onto another; ``None`` if none exists.

    The codes must have the same field, length and dimension.
    """
    alphabet = source.definition.alphabet
    powers = [alphabet.p**step for step in range(alphabet.degree if semilinear else 1)]
    for ours, theirs in growing_sets([source, target], run):
        if ours.shape != theirs.shape or np.count_nonzero(ours) != np.count_nonzero(theirs):
            return None
        for power in list(powers) if len(ours) else []:
            g = _map_between(alphabet, alphabet.power(ours, power), theirs, run)
            if g is None:
                powers.remove(power)
            elif _carries(Semilinear(power, g), source.definition.basis, target.definition.basis):
                return Semilinear(power, g)
        if not powers:
            return None
    return None
