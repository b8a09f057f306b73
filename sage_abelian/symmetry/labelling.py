"""Automorphisms and canonical labellings of coloured graphs, by nauty, bliss or Sage.

Neither bliss nor nauty is always the faster. On the graph of words with many different symbols,
nauty is about ten times as fast, because the graph must be built as a Sage object before bliss can
start. On binary words that form a design, nauty can be forty times as slow. So if both are
installed, nauty is tried first on large graphs with more than two colours, but only for as long as
it would take to hand the graph to bliss. Sage's own partition refinement is the last resort,
because it can take minutes.
"""

from __future__ import annotations

import math
import subprocess
import tempfile
import time
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import _sage
from .._work.run import Run

FEATURE = "a search among all permutations"
_LOADING_SECONDS = 2e-5  # the estimated time for each edge to hand a graph to bliss
_LARGE = 2**15  # a graph with more edges than this counts as large


class Graph(NamedTuple):
    """A graph with coloured vertices, whose ``edges`` are the rows of an array.

    The vertices of colour i are those from ``cuts[i]`` to below ``cuts[i + 1]``.
    """

    edges: np.ndarray
    cuts: list[int]


def _nauty() -> str | None:
    """The path of nauty's program, if nauty is installed and bliss is not; otherwise ``None``."""
    return None if _sage.has_bliss() else _sage.dreadnaut()


def _try_nauty(graph: Graph, commands: str, run: Run) -> list[np.ndarray] | None:
    """Call :func:`_by_nauty` if nauty is the better choice for this graph.

    Returns ``None`` if nauty was not chosen or ran out of time, so that Sage must do the work.
    """
    if program := _nauty():
        return _by_nauty(program, graph, commands, run, math.inf)
    several_symbols = len(graph.cuts) > 3
    if several_symbols and len(graph.edges) > _LARGE and (program := _sage.dreadnaut()):
        return _by_nauty(program, graph, commands, run, _LOADING_SECONDS * len(graph.edges))
    return None


def _by_nauty(
    program: str, graph: Graph, commands: str, run: Run, seconds: float
) -> list[np.ndarray] | None:
    """Run ``commands`` on the graph in nauty's dreadnaut, and return the permutations printed.

    Returns ``None`` if that takes more than ``seconds``.
    """
    run.tick()
    size = graph.cuts[-1]
    tails, heads = graph.edges[np.argsort(graph.edges[:, 0], kind="stable")].T
    starts = np.searchsorted(tails, np.arange(size + 1)).tolist()
    names = np.array(list(map(str, range(size))), object)[heads].tolist()
    run.tick()
    lists = ";\n".join(" ".join(names[start:end]) for start, end in pairwise(starts))
    cells = "|".join(f"{start}:{end - 1}" for start, end in pairwise(graph.cuts))
    with tempfile.TemporaryFile("w+") as script, tempfile.TemporaryFile("w+") as output:
        # With y=0, nauty branches on the first colour, which is far smaller than the last.
        script.write(f"As y=0 -m +p l=0 n={size} g\n{lists}.\nf=[{cells}] {commands} q\n")
        script.seek(0)
        with subprocess.Popen([program], stdin=script, stdout=output, stderr=output) as process:
            try:
                deadline = time.monotonic() + seconds
                while process.returncode is None:
                    if time.monotonic() > deadline:
                        return None
                    run.tick()
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.01)
            finally:
                process.kill()
        output.seek(0)
        text = output.read()
    if process.returncode or "grpsize=" not in text:
        raise RuntimeError(f"{FEATURE} failed in {program}: {text[:200]}")
    lines = [line for line in text.splitlines() if line.replace(" ", "").isdigit()]
    return [np.array(line.split(), int) for line in lines]


def _in_sage(graph: Graph) -> tuple[_sage.SageObject, list[list[int]]]:
    made = _sage.load("sage.graphs.graph", "graphs", FEATURE).Graph(graph.cuts[-1])
    made.add_edges(map(tuple, graph.edges.tolist()))
    return made, [list(range(*cell)) for cell in pairwise(graph.cuts)]


def generators(graph: Graph, run: Run) -> list[np.ndarray]:
    """Generators of the graph's automorphism group, restricted to its first colour's vertices."""
    n = graph.cuts[1]
    if (found := _try_nauty(graph, "+a x", run)) is not None:
        return [images[:n] for images in found]
    made, cells = _in_sage(graph)
    group = made.automorphism_group(partition=cells)
    return [np.array([g(x) for x in range(n)]) for g in group.gens()]


def generators_within(graph: Graph, run: Run, seconds: float) -> list[np.ndarray]:
    """Like :func:`generators`, but return an empty list if nauty takes more than ``seconds``.

    If nauty is not installed, bliss is used with no time limit, but only on the main thread. If
    neither can be used, the list is empty.
    """
    if program := _sage.dreadnaut():
        found = _by_nauty(program, graph, "+a x", run, seconds)
        return [images[: graph.cuts[1]] for images in found or ()]
    return generators(graph, run) if _sage.has_bliss() and _sage.on_main_thread() else []


def canonical_orders(graphs: list[Graph], run: Run) -> list[np.ndarray]:
    """For each graph, the vertices of its first colour in a canonical order.

    If two graphs are isomorphic, some isomorphism maps the one order to the other. Libraries differ
    in their canonical orders, so the same library is used for all the graphs.
    """
    n, orders = graphs[0].cuts[1], []
    for graph in graphs:
        if (found := _try_nauty(graph, "-a +c x b", run)) is None:
            return [_canonical_order_in_sage(graph) for graph in graphs]
        orders.append(found[0][:n])
    return orders


def _canonical_order_in_sage(graph: Graph) -> np.ndarray:
    made, cells = _in_sage(graph)
    labels = made.canonical_label(partition=cells, certificate=True)[1]
    return np.argsort([labels[x] for x in range(graph.cuts[1])])
