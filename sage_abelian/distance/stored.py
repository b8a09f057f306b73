"""Proofs under way, as checkpoints hold them.

Format 1 had a fault. Asked whether d reaches a goal of more than twice a proof's target, a join
could stop before it began and count as finished. That needed a filter of two words or more, and
so more than 64 check symbols.
"""

from __future__ import annotations

import hashlib
import math
from typing import Any

import numpy as np

from ..linear.sparse import SparseRows
from .costs import Batch, Shape
from .trusted.proofs import FILTER, Clusters, Flats, Join, Outline, Proof, Sweep
from .trusted.step import Step
from .trusted.units import Subject

FORMAT_1 = "the work stored in a checkpoint of release 1.0.0"
QUICK_SECONDS = 2.0  # to prove a doubted bound again
DOUBT = (
    "comes from release 1.0.0, which could prove a false lower bound for a code with more than 64 "
    "check symbols; it is kept, as proving it again would take long. Confirm it without this "
    "checkpoint before you rely on it"
)


def could_be_false(shape: Shape, target: int) -> bool:
    """Whether a proof in format 1 could have missed a word of weight ``target`` or less."""
    checks = shape.length - shape.dimension
    return checks > FILTER and target >= 1 and 2 * target + 1 <= checks


def _digest(checks: SparseRows | None) -> str | None:
    """The pieces of a search through clusters depend on the checks, and not only on the code."""
    if checks is None:
        return None
    entries = np.array([checks.rows, checks.columns, checks.labels], "<u4")
    return hashlib.sha256(entries.tobytes()).hexdigest()


def _stored_clusters(subject: Subject, search: Clusters) -> dict[str, Any]:
    return {
        "checks": _digest(subject.checks),
        "order": search.order.tolist(),
        "starts": search.starts.tolist(),
        "moduli": search.moduli,
        "seconds": search.seconds,
    }


def stored_step(step: Step) -> dict[str, Any]:
    method, target, sweeps, flats, clusters = step.proof
    return {
        "method": method,
        "target": target,
        "sweeps": [[s.outline, s.order.tolist(), s.gathered, s.mirrored] for s in sweeps],
        "flats": flats and [flats.order.tolist(), flats.firsts],
        "clusters": clusters and _stored_clusters(step.subject, clusters),
        "batches": step.batches,
        "done": list(step.done),
        "doubted": step.doubted,
    }


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def restored_step(subject: Subject, state: dict[str, Any]) -> Step | None:
    """``None`` for a search on other checks than the subject's, or one that needs a basis."""
    clusters = None
    if subject.basis is None and not state.get("clusters"):
        return None
    if search := state.get("clusters"):
        if search["checks"] != _digest(subject.checks):
            return None
        order, starts = np.array(search["order"]), np.array(search["starts"])
        clusters = Clusters(order, starts, tuple(search["moduli"]), search["seconds"])
    sweeps = (Sweep(Outline(*_tuples(o)), np.array(x), *rest) for o, x, *rest in state["sweeps"])
    flats = state["flats"] and Flats(np.array(state["flats"][0]), state["flats"][1])
    batches = tuple(
        Batch(sweep, words, tuple(Join(*join) for join in joins), *rest)
        for sweep, words, joins, *rest in _tuples(state["batches"])
    )
    proof = Proof(state["method"], state["target"], tuple(sweeps), flats, clusters)
    step = Step(subject, proof, batches)
    step.done, step.doubted = list(state["done"]), state["doubted"]
    return step


def _step_from_format_1(shape: Shape, state: dict[str, Any]) -> dict[str, Any]:
    """Its joins had the same pieces as ours. A mirrored one becomes a sweep of its own."""
    method, target, window, old = state["plan"]
    size, order = shape.dimension + window, state["order"]
    step = {"method": method, "target": target, "sweeps": [], "flats": None, "doubted": False}
    if method != "joins":
        batches = [[0, 0, [], pieces, 0.0, seconds] for _, pieces, seconds in old]
        flats = [list(range(shape.length)), 1]
        return step | {"flats": flats, "batches": batches, "done": state["done"]}
    top = max((join[0] + join[2] for joins, *_ in old for join in joins), default=0)
    words = max(1, math.ceil(min(shape.length - size, 3 * (target - top) + 30) / FILTER))
    batches, done = [], []
    for (joins, pieces, seconds), finished in zip(old, state["done"]):
        for side in sorted({join[4] for join in joins}):
            ours = [[[0] * a, high, [low] * b] for a, high, b, low, m in joins if m == side]
            batches.append([int(side), words, ours, pieces, 0.0, seconds * len(ours) / len(joins)])
            done.append(finished)
    outline = [size, list(range(top)), [], []]
    return step | {
        "method": "averaging",
        "sweeps": [[outline, order, True, mirrored] for mirrored in (False, True)],
        "batches": batches,
        "done": done,
        "doubted": could_be_false(shape, target) and any(done),
    }


def from_format_1(shape: Shape, state: dict[str, Any], target: int) -> dict[str, Any]:
    """An engine's state in format 2. ``target`` is the least that could have given its bound."""
    bound = [state["lower"], FORMAT_1]
    suspect = could_be_false(shape, target)
    return state | {
        "lower": 1 if suspect else state["lower"],
        "how": FORMAT_1,
        "doubted": bound if suspect else None,
        "step": state["step"] and _step_from_format_1(shape, state["step"]),
        "leads": {},
    }
