"""The units of work of a proof. A *unit* is one short call that a thread or a worker runs.

This module does not need Sage.
"""

from __future__ import annotations

import struct
import uuid
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np

from ..._kernels import core
from ..._work.cache import Cache
from ...fields.alphabet import Alphabet
from ...linear.monomials import Symmetry
from ...linear.sparse import SparseRows, first_nonzero_product
from ...linear.systematic import Basis, Systematic
from .batches import Batch
from .proofs import Proof, Sweep, UnsoundPlan
from .table_sizes import TABLE_BYTES, elements_bytes, table_bytes
from .towers import GROUP_ENTRIES, towers_of

TABLES = Cache(3.4 * TABLE_BYTES)
LISTED_ENTRIES = 2**24  # the limit on the number of listed group elements times the code's length


class Bundle(NamedTuple):
    """A set of words that wait to be lifted onto one ``floor`` in one ``climb`` of a descent.

    ``tasks`` holds the words, as a ``TaskStack`` of ``_kernels/descent/tower.hpp``. ``loads`` says
    how many words there are of each weight.
    """

    climb: int
    floor: int
    tasks: bytes
    loads: Sequence[float]


EMPTY_WORD = struct.pack("<5If", 0, 0, 0, 0, 2**32 - 1, 1)  # the task with which a climb starts


class Outcome(NamedTuple):
    """The result of a unit.

    ``finished`` is false if the unit stopped early, so that it proves nothing. ``word`` is the
    lightest word that it found. If orbits of words were asked for (see ``Wanted``), ``orbits`` has
    those that it found.
    """

    finished: bool
    word: np.ndarray | None
    orbits: dict[bytes, int]
    seconds: float  # the running time, without the time to build tables
    rest: Sequence[Bundle] = ()  # in a descent, the work that the unit leaves for later units


class Wanted(NamedTuple):
    """What a unit should report.

    Normally it reports the lightest word of weight less than ``below``, and may stop at a word of
    weight at most ``enough``. If a ``group`` is given, it instead reports one word from each orbit
    of that group, among the words of weight at least ``least``.
    """

    below: int
    enough: int = 0
    group: Symmetry | None = None
    least: int = 0


def _new_key() -> str:
    return uuid.uuid4().hex


@dataclass(eq=False)
class KernelSlot:
    """The place where all the proofs about one code keep their kernel for cluster searches.

    A copy that is sent to another process is empty. That process finds its own kernel by the key.
    """

    key: str = field(default_factory=_new_key)
    kernel: core.SparseChecks | None = None

    def __reduce__(self) -> tuple[type[KernelSlot], tuple[str]]:
        return KernelSlot, (self.key,)


@dataclass(frozen=True, eq=False)
class Subject:
    """The code that a proof is about, in the form that its units need.

    If there is a ``guard``, its rows are linear forms, and the search ignores the subcode on which
    they all vanish. ``checks`` are sparse parity checks, and ``stabilizers`` are sparse words of
    the ignored subcode. Without a ``basis``, only a cluster search can be run. ``key`` identifies
    the cached tables that the units of one proof share.
    """

    alphabet: Alphabet
    basis: Basis | None
    guard: np.ndarray | None
    checks: SparseRows | None = None
    stabilizers: SparseRows | None = None
    slot: KernelSlot = field(default_factory=KernelSlot)
    key: str = field(default_factory=_new_key)

    def form(self, number: int, order: np.ndarray) -> Systematic:
        assert self.basis is not None
        build = partial(self.basis.systematic, order)
        return TABLES.get((self.key, number), self.basis.rows.nbytes, build)


def cluster_kernel(subject: Subject) -> core.SparseChecks:
    """Return the kernel's object for cluster searches, which is built once for each code."""
    slot = subject.slot
    if slot.kernel is None:
        slot.kernel = TABLES.get(slot.key, TABLE_BYTES, partial(_new_cluster_kernel, subject))
    return slot.kernel


def _new_cluster_kernel(subject: Subject) -> core.SparseChecks:
    """Build the kernel's object for a cluster search, after checking the stabilisers.

    If the subject has no sparse checks, the parity checks of the systematic form on the earliest
    information set are used.
    """
    alphabet, checks, guard = subject.alphabet, subject.checks, subject.guard
    if checks is None:
        assert subject.basis is not None
        checks = SparseRows.of(subject.basis.systematic(np.arange(subject.basis.length)).parity())
    stabilizers = subject.stabilizers if alphabet.q == 2 else None
    if stabilizers is not None and (
        guard is None
        or first_nonzero_product(alphabet, stabilizers, checks)
        or first_nonzero_product(alphabet, stabilizers, SparseRows.of(guard))
    ):
        raise UnsoundPlan("a stabiliser does not lie in the subcode that the search leaves out")
    return core.SparseChecks(alphabet.kernel, checks, guard, stabilizers)


def within_budget(seconds: float, unit: Callable[[], Outcome]) -> Outcome | None:
    """Run a unit and return its outcome.

    Return ``None`` if it runs out of memory, or needs more than ``seconds`` of processor time.
    """
    try:
        outcome: Outcome | None = core.within_budget(seconds, unit, True)[1]
    except MemoryError:
        return None
    return outcome


def _elements(subject: Subject, number: int, sweep: Sweep, words: int) -> core.Elements:
    form, size = subject.form(number, sweep.order), sweep.outline.size
    coordinates = np.concatenate([form.information, form.checks])
    places = np.arange(size) if sweep.gathered else np.argsort(coordinates)[sweep.order[:size]]
    if places.max() >= size:
        raise UnsoundPlan("the places of a sweep contain no information set")
    guard = form.redundancy[:, :0] if subject.guard is None else form.values(subject.guard)
    places = places[::-1] if sweep.mirrored else places
    leaders = sweep.outline.leaders or np.arange(size)
    kernel = form.alphabet.kernel
    return core.Elements(kernel, form.redundancy, guard, coordinates, places, leaders, words)


def _orbits(group: Symmetry) -> core.Orbits:
    _, images, factors = group.listing(LISTED_ENTRIES // group.length)
    return core.Orbits(group.alphabet.kernel, images, factors, group.orbits)


def _shared_orbits(subject: Subject, group: Symmetry | None) -> core.Orbits | None:
    if group is None:
        return None
    orbits: core.Orbits = TABLES.get(subject.key, 6 * LISTED_ENTRIES, partial(_orbits, group))
    return orbits


def joins_unit(
    subject: Subject,
    sweep: Sweep,
    target: int,
    batch: Batch,
    piece: int,
    wanted: Wanted,
    bonus: int = 0,
) -> Outcome:
    """Run one piece of a batch of joins.

    The unit also examines every sum that has at most ``bonus`` nonzeros on the filter. That can
    only add to the words that it finds.
    """
    alphabet, outline, words = subject.alphabet, sweep.outline, batch.words
    key = (subject.key, batch.sweep, words)
    build = partial(_elements, subject, batch.sweep, sweep, words)
    elements = TABLES.get(key, elements_bytes(alphabet, outline.size, words), build)
    below, enough, group, least = wanted
    orbits = _shared_orbits(subject, group)
    lightest, seconds = None, 0.0
    listed: dict[bytes, int] = {}
    for join in batch.joins:
        make = partial(core.Table, elements, join.tabled)
        if batch.pieces == 1:
            table = make()
        else:
            size = table_bytes(alphabet, outline.size, words, join.tabled)
            table = TABLES.get((key, join.tabled), size, make)
        limit = max(outline.allowance(target, len(join.probed + join.tabled), words), bonus)
        start, share = perf_counter(), (piece, batch.pieces)
        finished, word, met = table.join(
            join.probed, join.high, limit, below, enough, share, orbits, least
        )
        seconds += perf_counter() - start
        listed |= met
        if word is not None:
            lightest, below = word, int(np.count_nonzero(word))
        if not finished:
            return Outcome(False, lightest, listed, seconds)
    return Outcome(True, lightest, listed, seconds)


def flats_unit(subject: Subject, proof: Proof, batch: Batch, piece: int) -> Outcome:
    """Run one piece of a search through flats."""
    assert proof.flats is not None
    if subject.guard is not None:
        raise UnsoundPlan("a search through flats cannot leave out a subcode")
    order, firsts = proof.flats
    form, alphabet, start = subject.form(0, order), subject.alphabet, perf_counter()
    word = np.zeros(len(order), np.uint16)
    if proof.method == "generator flats":
        rows = form.generator()[:, order]
        flat = core.largest_flat(alphabet.kernel, rows, len(rows) - 1, firsts, piece, batch.pieces)
        # The flat's columns take the first k - 1 pivots, so the last row is zero on all of them.
        word[order] = core.echelon(alphabet.kernel, rows, [*flat, *range(len(order))])[0][-1]
        return Outcome(True, word, {}, perf_counter() - start)
    rows = form.parity()[:, order]
    flat = core.largest_flat(alphabet.kernel, rows, proof.target - 1, firsts, piece, batch.pieces)
    if len(flat) < proof.target:
        return Outcome(True, None, {}, perf_counter() - start)
    columns = flat[: proof.target]
    dependence = Basis(alphabet, rows[:, columns], True).systematic(np.arange(len(columns)))
    word[order[columns]] = dependence.row(0)
    # This word weighs at most the target but need not be the lightest, so the unit proves nothing.
    return Outcome(False, word, {}, 0.0)


def clusters_unit(subject: Subject, proof: Proof, piece: int) -> Outcome:
    """Run one piece of a cluster search, which stops at any word of weight at most the target."""
    search = proof.clusters
    assert search is not None
    kernel = cluster_kernel(subject)
    residues = []
    for modulus in search.moduli:
        piece, residue = divmod(piece, modulus)
        residues.append(residue)
    start = perf_counter()
    order, starts, moduli, _, pruning = search
    word = kernel.search(order, starts, proof.target, moduli, residues, pruning)
    return Outcome(word is None, word, {}, perf_counter() - start)


def descent_unit(
    subject: Subject, proof: Proof, bundles: list[Bundle], seconds: float, wanted: Wanted
) -> Outcome:
    """Lift the words of some bundles for about ``seconds``, and return the rest in the outcome.

    Only the bundles that belong to the same climb as the first one are worked on.
    """
    assert subject.basis is not None and proof.descent is not None
    build = partial(towers_of, subject.basis, subject.guard, proof.descent, proof.target)
    towers = TABLES.get((subject.key, "towers"), 8 * GROUP_ENTRIES, build)
    below, enough, group, least = wanted
    orbits = _shared_orbits(subject, group)
    start, climb = perf_counter(), bundles[0].climb
    tasks = [(bundle.floor, bundle.tasks) for bundle in bundles if bundle.climb == climb]
    finished, word, met, left, _ = towers[climb].climb(tasks, seconds, below, enough, orbits, least)
    rest = [bundle for bundle in bundles if bundle.climb != climb]
    rest += [Bundle(climb, *each) for each in left]
    return Outcome(finished, word, met, perf_counter() - start, rest)
