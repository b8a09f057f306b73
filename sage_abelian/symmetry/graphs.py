"""Permutation automorphisms and equivalences of codes, from graphs of their words of low weight.

An automorphism of a code permutes its words of each weight, and also those of each *kind*, which is
a finer invariant (see ``_kinds``). So the group of such a set of words contains the code's group,
and equals it if every generator preserves the code. That happens at the latest when the words span
the code. Every permutation that the graph library returns is checked, here or by the caller.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest

import numpy as np

from .. import _limits, _sage
from .._kernels import core
from .._work.run import Hopeless, Run
from ..distance.questions import Distance
from ..fields.alphabet import Alphabet
from ..linear.monomials import Monomial, carries, keeps
from ..linear.sparse import SparseRows
from .labelling import FEATURE, Graph, canonical_orders, generators, generators_within

# The words of one weight are sorted into kinds only if that takes fewer multiplications than this.
_MOST_OVERLAPS = 2**33
_GROWTH = 4  # within one weight, the factor by which the set of words grows between two graphs
_MOST_TANNER_EDGES = 2**20  # a Tanner graph with more edges is not searched
_MOST_TANNER_GENERATORS = 24  # automorphisms of a Tanner graph that are kept
_TANNER_SECONDS = 0.5  # the time that nauty may spend on a Tanner graph
_TANNER_EDGE_SECONDS = 5e-5  # the further time that it may spend for each edge


def _orbits(distance: Distance, weight: int, run: Run) -> list[np.ndarray]:
    """The codewords of one weight, up to scalars, with an array for each orbit of the group.

    The group is that of the automorphisms which are already known.
    """
    listing = distance.listing(weight, weight)
    listing.complete(run)
    if (
        count := listing.counts()[weight]
    ) * distance.definition.shape.length > _limits.MATRIX_ENTRIES:
        raise Hopeless(f"{FEATURE} needs {count} words, past the limit of 2^28 symbols in all")
    return list(listing.orbits(weight))


def _kinds(orbits: list[np.ndarray], run: Run) -> list[np.ndarray]:
    """Sort the words of these orbits into kinds, and return the kinds from the smallest up.

    Two words are of the same kind if, for each i, their supports meet equally many of the words'
    supports in exactly i positions.
    """
    supports = (np.vstack(orbits) != 0).astype(np.float32)
    kinds = defaultdict(list)
    for words in orbits:
        run.tick()
        overlaps = supports @ (words[0] != 0).astype(np.float32)
        kinds[tuple(np.bincount(overlaps.astype(int)).tolist())].append(words)
    return [np.vstack(kinds[k]) for k in sorted(kinds, key=lambda k: (sum(map(len, kinds[k])), k))]


def growing_sets(codes: list[Distance], run: Run) -> Iterator[list[np.ndarray]]:
    """Yield ever larger sets of words of low weight, as lists with one array for each code.

    Each set is closed under scalar multiples. A permutation or monomial map that carries one of the
    codes onto another also carries its set onto the other's set.
    """
    alphabet, n, _ = codes[0].definition.shape
    chosen = [np.zeros((0, n), np.uint16) for _ in codes]
    scalars = np.arange(1, alphabet.q)[:, None, None]
    for weight in range(min(code.exact(run) for code in codes), n + 1):
        listed = [_orbits(code, weight, run) for code in codes]
        quick = all(len(x) * sum(map(len, x)) * n < _MOST_OVERLAPS for x in listed)
        kinds = [(_kinds(x, run) if quick else [np.vstack(x)]) if x else [] for x in listed]
        tried, count = len(chosen[0]), max(map(len, kinds))
        for number, more in enumerate(zip_longest(*kinds, fillvalue=chosen[0][:0]), 1):
            if (
                np.count_nonzero(chosen[0]) + len(more[0]) * weight * len(scalars)
                > _limits.GRAPH_EDGES
            ):
                raise Hopeless(
                    f"{FEATURE} needs words of weight {weight} past the limit of 2^23 nonzero "
                    "symbols in all"
                )
            multiples = (alphabet.multiply(words, scalars).reshape(-1, n) for words in more)
            chosen = [np.vstack(pair) for pair in zip(chosen, multiples)]
            if number == count or len(chosen[0]) > max(_GROWTH * tried, 2 * n):
                tried = len(chosen[0])
                yield chosen


def _graph(words: np.ndarray, q: int) -> Graph:
    """A coloured graph whose automorphisms are the permutations that preserve a set of words.

    There is a vertex for each word, and one for each pair of a position and a nonzero symbol. A
    word is joined to the pairs that occur in it. The pairs with the symbol 1 come first and stand
    for the positions themselves, and every other pair is joined to its position.
    """
    (count, n), first_word = words.shape, (q - 1) * words.shape[1]
    rows, columns = np.nonzero(words)
    symbols = (words[rows, columns].astype(int) - 1) * n + columns
    others = np.arange(n, first_word)
    edges = np.column_stack([np.r_[others, rows + first_word], np.r_[others % n, symbols]])
    return Graph(edges, [*range(0, first_word + 1, n), first_word + count])


def automorphisms(distance: Distance, run: Run) -> list[np.ndarray]:
    """Generators of the full permutation automorphism group of a nonzero code."""
    _sage.gap(FEATURE)
    alphabet, test = distance.definition.shape.alphabet, keeps(distance.definition.basis)
    for (words,) in growing_sets([distance], run):
        maps = generators(_graph(words, alphabet.q), run)
        if all(test(Monomial(images)) for images in maps):
            return maps
    raise AssertionError("the group of all words does not keep the code")


def tanner_automorphisms(alphabet: Alphabet, rows: np.ndarray) -> list[np.ndarray]:
    """Some permutations that preserve a set of rows, up to scalars. The caller must check them.

    The list is empty if the graph of the rows is too large, or its search takes too long.
    """
    units = alphabet.q - 1
    edges = units * (np.count_nonzero(rows) + rows.shape[1])
    if edges > _MOST_TANNER_EDGES or units * rows.size > _limits.MATRIX_ENTRIES:
        return []
    multiples = [alphabet.multiply(rows, np.array(scalar)) for scalar in range(2, alphabet.q)]
    distinct = {bytes(row): row for row in np.vstack([rows, *multiples])}
    core.check_budget()
    graph = _graph(np.array(list(distinct.values())), alphabet.q)
    return _tanner_generators(graph)


def _tanner_generators(graph: Graph) -> list[np.ndarray]:
    with Run(progress=False) as run:
        seconds = _TANNER_SECONDS + _TANNER_EDGE_SECONDS * len(graph.edges)
        found = generators_within(graph, run, seconds)
    return found[-_MOST_TANNER_GENERATORS:]  # the first ones fix the most positions


def automorphisms_of_checks(kinds: Sequence[SparseRows]) -> list[np.ndarray]:
    """Some permutations that preserve the set of supports of the rows of each matrix in ``kinds``.

    The caller must check whether they preserve the code.
    """
    checks, n = SparseRows.stacked(list(kinds)), kinds[0].shape[1]
    if len(checks.labels) > _MOST_TANNER_EDGES:
        return []
    cuts = np.cumsum([0, n, *(kind.shape[0] for kind in kinds)])
    edges = np.column_stack([checks.rows + n, checks.columns])
    return _tanner_generators(Graph(edges, sorted(set(map(int, cuts)))))


def exchanges_of_checks(first: SparseRows, second: SparseRows) -> list[np.ndarray]:
    """Some permutations that preserve or exchange the sets of supports of two matrices' rows.

    The caller must check whether they preserve the code. In the graph, the rows of each matrix are
    joined to one extra vertex. The two extra vertices have the same colour, so an automorphism may
    swap them.
    """
    checks, (count, n) = SparseRows.stacked([first, second]), first.shape
    if count != second.shape[0] or not 0 < 2 * len(first.labels) == len(checks.labels):
        return []
    if len(checks.labels) > _MOST_TANNER_EDGES:
        return []
    vertices = n + np.arange(2 * count)
    hubs = n + 2 * count + np.repeat([0, 1], count)
    edges = np.column_stack([np.r_[checks.rows + n, hubs], np.r_[checks.columns, vertices]])
    return _tanner_generators(Graph(edges, [0, n, n + 2 * count, n + 2 * count + 2]))


def isomorphism(source: Distance, target: Distance, run: Run) -> np.ndarray | None:
    """A permutation that carries one nonzero code onto another, or ``None`` if there is none.

    The codes must have the same field, length and dimension.
    """
    alphabet = source.definition.shape.alphabet
    for ours, theirs in growing_sets([source, target], run):
        if ours.shape != theirs.shape or np.count_nonzero(ours) != np.count_nonzero(theirs):
            return None
        if not len(ours):
            continue
        ranks = canonical_orders([_graph(words, alphabet.q) for words in (ours, theirs)], run)
        images = ranks[1][np.argsort(ranks[0])]
        if carries(source.definition.basis, target.definition.basis)(Monomial(images)):
            return images
        if set(map(bytes, Monomial(images).apply(alphabet, ours))) != set(map(bytes, theirs)):
            return None
    return None
