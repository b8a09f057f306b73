"""Automorphisms and canonical orders of coloured graphs, from the best library at hand.

Neither bliss nor nauty is always the faster. On words with many different symbols nauty is some ten
times ahead, because bliss needs the graph as Sage's object first. On binary words that form a
design it can be forty times behind. So nauty goes first on large graphs with several symbols, for
as long as bliss would need to start. Sage's own refinement is the last resort: it can take minutes.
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
_LOADING_SECONDS = 2e-5  # for one edge, on the way to bliss
_LARGE = 2**15  # edges


class Graph(NamedTuple):
    """Each colour is a run of vertices, from one of the ``cuts`` to the next."""

    edges: np.ndarray
    cuts: list[int]


def _nauty() -> str | None:
    """The path of nauty's program, if it is the only library."""
    return None if _sage.has_bliss() else _sage.dreadnaut()


def _try_nauty(graph: Graph, commands: str, run: Run) -> list[np.ndarray] | None:
    """``None`` if another library should do it."""
    if program := _nauty():
        return _by_nauty(program, graph, commands, run, math.inf)
    several_symbols = len(graph.cuts) > 3
    if several_symbols and len(graph.edges) > _LARGE and (program := _sage.dreadnaut()):
        return _by_nauty(program, graph, commands, run, _LOADING_SECONDS * len(graph.edges))
    return None


def _by_nauty(
    program: str, graph: Graph, commands: str, run: Run, seconds: float
) -> list[np.ndarray] | None:
    """The permutations that the commands print; ``None`` if they take more than ``seconds``."""
    size = graph.cuts[-1]
    tails, heads = graph.edges[np.argsort(graph.edges[:, 0], kind="stable")].T
    starts = np.searchsorted(tails, np.arange(size + 1)).tolist()
    names = np.array(list(map(str, range(size))), object)[heads].tolist()
    lists = ";\n".join(" ".join(names[start:end]) for start, end in pairwise(starts))
    cells = "|".join(f"{start}:{end - 1}" for start, end in pairwise(graph.cuts))
    with tempfile.TemporaryFile("w+") as script, tempfile.TemporaryFile("w+") as output:
        # With y=0 it branches on the first colour, which is far smaller than the last.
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
    """Generators of the automorphisms, on the vertices of the first colour."""
    n = graph.cuts[1]
    if (found := _try_nauty(graph, "+a x", run)) is not None:
        return [images[:n] for images in found]
    made, cells = _in_sage(graph)
    group = made.automorphism_group(partition=cells)
    return [np.array([g(x) for x in range(n)]) for g in group.gens()]


def generators_within(graph: Graph, run: Run, seconds: float) -> list[np.ndarray]:
    """As :func:`generators`, but none if nauty takes longer or there is no library."""
    if program := _sage.dreadnaut():
        found = _by_nauty(program, graph, "+a x", run, seconds)
        return [images[: graph.cuts[1]] for images in found or ()]
    return generators(graph, run) if _sage.has_bliss() and _sage.on_main_thread() else []


def canonical_orders(graphs: list[Graph], run: Run) -> list[np.ndarray]:
    """Orders of the first colour that an isomorphism matches. One library makes them all."""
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
