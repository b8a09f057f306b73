"""Proofs under way, as checkpoints hold them."""

from __future__ import annotations

import hashlib
from typing import Any

import numpy as np

from .._work.checkpoint import State
from ..linear.sparse import SparseRows
from .pace import TimedStep
from .trusted.batches import Batch, Join, check_cover
from .trusted.proofs import Clusters, Flats, Outline, Proof, Sweep
from .trusted.step import Step
from .trusted.units import Subject


def _digest(checks: SparseRows | None) -> str | None:
    """The pieces of a search through clusters depend on the checks, and not only on the code."""
    if checks is None:
        return None
    entries = np.array([checks.rows, checks.columns, checks.labels], "<u4")
    return hashlib.sha256(entries.tobytes()).hexdigest()


def _stored_clusters(subject: Subject, search: Clusters) -> State:
    return {
        "checks": _digest(subject.checks),
        "order": search.order.tolist(),
        "starts": search.starts.tolist(),
        "moduli": search.moduli,
        "seconds": search.seconds,
    }


def stored_step(step: Step) -> State:
    method, target, sweeps, flats, clusters, _ = step.proof
    return {
        "method": method,
        "target": target,
        "sweeps": [[s.outline, s.order.tolist(), s.gathered, s.mirrored] for s in sweeps],
        "flats": flats and [flats.order.tolist(), flats.firsts],
        "clusters": clusters and _stored_clusters(step.subject, clusters),
        "batches": step.batches,
        "done": list(step.done),
    }


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def restored_step(subject: Subject, state: State) -> TimedStep | None:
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
    if not any(sweep.mirrored for sweep in proof.sweeps):  # format 1 shared its sums between two
        check_cover(proof, batches)
    step = TimedStep(subject, proof, batches)
    step.done = list(state["done"])
    return step
