# cython: language_level=3, boundscheck=False, wraparound=False
"""The Python face of the kernels. core.pyi describes each function."""

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from libc.stdint cimport uint8_t as u8, uint16_t as u16, uint32_t as u32, uint64_t as u64
from libc.string cimport memcpy
from libcpp.map cimport map
from libcpp.memory cimport unique_ptr
from libcpp.string cimport string
from libcpp.vector cimport vector

import gc

import numpy as np


cdef extern from *:
    """
    #include "kernels.hpp"

    static PyObject* overrun_class;
    static void translate() {
        try { throw; }
        catch (const abelian::Overran&) { PyErr_SetNone(overrun_class); }
        catch (const abelian::Stopped&) {
            if (!PyErr_Occurred()) PyErr_SetString(PyExc_InterruptedError, "the work was stopped");
        }
        catch (const std::bad_alloc&) { PyErr_NoMemory(); }
        catch (const std::exception& error) { PyErr_SetString(PyExc_ValueError, error.what()); }
    }

    // A handler's exception stays set while the kernel unwinds to translate().
    static int python_signal_pending() {
        PyGILState_STATE state = PyGILState_Ensure();
        int failed = PyErr_CheckSignals();
        PyGILState_Release(state);
        return failed;
    }
    static void listen_for_signals() { abelian::signal_pending = python_signal_pending; }
    """
    PyObject* overrun_class
    void translate()
    void listen_for_signals()


cdef extern from * namespace "abelian" nogil:
    cppclass Mask:
        u64& operator[](size_t)
    cppclass StopFlag:
        void raise_flag()
        bint is_raised()
    void watch(StopFlag*)
    cppclass Budget:
        Budget within(double, bint)
        bint spent()
    Budget time_budget
    cppclass CField "abelian::Field":
        CField(u32, vector[u32]) except +translate
        u32 q
        vector[u16] exp
    cppclass Matrix:
        Matrix(CField*, const u16*, size_t, size_t) except +translate
        Matrix(CField*, size_t, size_t) except +translate
        size_t rows, columns
        u64* row(size_t)
        u32 at(size_t, size_t)
        void put(size_t, size_t, u32)
        void unpack(u64*, u16*)
    cppclass CElements "abelian::Elements":
        CElements(CField*, const u16*, size_t, size_t, const u16*, size_t, vector[u32]&,
                  vector[u32]&, vector[u32]&, size_t) except +translate
    cppclass CTable "abelian::Table":
        CTable(CElements*, vector[u32]&) except +translate
    cppclass COrbits "abelian::Orbits":
        COrbits(CField*, vector[u32]&, const u16*, size_t, vector[u32]&) except +translate
    cppclass CDecoder "abelian::Decoder":
        CDecoder(CField*, const u16*, size_t, size_t, const u32*, const u32*, size_t, u32) except +translate
        size_t length
        vector[u16] factors, inverses
    cppclass Probing:
        vector[u32] lows
        u32 high, below, enough, least
        long limit
        u64 piece, pieces
        const COrbits* orbits
    cppclass JoinResult:
        vector[u16] lightest
        map[string, u64] orbits
        bint finished
    ctypedef struct Price:
        double entry, prefix, probe, visit, match
    ctypedef struct Prices:
        double join, matching, entry_bytes, near_bytes, far_bytes, most_bytes
        Price near, far
    ctypedef struct Cut:
        u32 place
        double entries, building, probing
    vector[Cut] c_cheapest_cuts "abelian::cheapest_cuts"(
        vector[u32]&, u32, vector[u32]&, u32, u32, Prices&) except +translate
    cppclass Unmoved:
        const u64* moved
        size_t words, permutations, more, wanted
        vector[u32] fixed, pool
        u64 budget
    cppclass UnmovedSets:
        vector[vector[u32]] sets
        u64 work
    cppclass Level:
        vector[vector[u8]] moves
        vector[u64] colours
    cppclass CLogs "abelian::Logs":
        CLogs(u32, vector[u32]&) except +translate
        u32 units
        vector[u32] log
    ctypedef struct Stage:
        u32 axis, start, run, component
    cppclass Flag:
        vector[Stage] stages
        vector[u32] checks
        u32 conjugates
    cppclass CFlagDecoder "abelian::FlagDecoder":
        CFlagDecoder(CLogs*, vector[u32]&, vector[u32]&, vector[u32]&, vector[u32]&, vector[Flag]&,
                     u32) except +translate
        vector[u32] points, embedded
    void c_transform "abelian::transform"(CLogs&, u32*, vector[u32]&, vector[u32]&) except +translate
    void c_complete "abelian::complete"(
        CLogs&, const u8*, vector[u32]&, vector[u32]&, u64, u32*, size_t) except +translate
    void decode_by_flags(CFlagDecoder&, u16*, const u8*, size_t, u8*) except +translate
    cppclass CosetForm:
        pass
    cppclass CCosetSearch "abelian::CosetSearch":
        CCosetSearch(vector[CosetForm]*, const u16*, u32, u32) except +translate
        vector[u16] error
    cppclass Sifting:
        const Matrix* blocks
        vector[u32] owner, thresholds, weights
        const u64* bits
        size_t orbits, symmetries
        vector[u64] prefixes, holders
        u32 lowest, highest, rounds
    cppclass Sifted:
        vector[u64] masks
        vector[u32] uppers
        vector[u16] words
    cppclass Summand:
        u32 component, rule, modulus, residue, mixer, first, ones
        bint outer
        vector[u16] elements
        vector[u32] monomials
        vector[vector[u16]] fixed
    cppclass Trial:
        int subgroup
        bint outer
        u32 goal, rounds
    cppclass Drawing:
        const CField* field
        u32 size, blocks
        vector[u16] images, factors
        vector[Summand] summands
        vector[vector[u32]] types
        vector[Trial] trials
        double budget, rounds_per_code
        u64 seed
    cppclass Drawn:
        u64 tried, hunted
        u32 longest
        double work
        int type
        vector[u16] rows
    cppclass Path:
        string name
        vector[u32] reduce(Matrix&, vector[u32]&) except +translate
        u32 hunt(Matrix&, size_t, vector[u32]&, u32, u32, u64, bint, u16*) except +translate
        void screen(Matrix&, vector[u32]&, const u8*, size_t, vector[u32]&, u32, u64, u16*,
                    u32*) except +translate
        JoinResult join(CTable&, Probing&) except +translate
        vector[u64] histogram(Matrix&, Matrix&, u64, u64) except +translate
        UnmovedSets unmoved(Unmoved&) except +translate
        void decode(CDecoder&, u16*, size_t, u8*) except +translate
        vector[CosetForm] coset_forms(Matrix&, vector[u8]&, size_t) except +translate
        double seek_nearest(CCosetSearch&, double) except +translate
        Sifted sift(Sifting&) except +translate
        Drawn draw(Drawing&) except +translate
    cppclass Entries:
        size_t count, length
        vector[u32] rows, columns, symbols
    cppclass CSparseChecks "abelian::SparseChecks":
        CSparseChecks(CField*, Entries&, const u16*, size_t) except +translate

    cppclass ClusterJob:
        vector[u32] order, starts, moduli, residues
        u32 target

    vector[u16] search_clusters(CSparseChecks&, ClusterJob&) except +translate
    vector[double] count_clusters(CSparseChecks&, ClusterJob&, size_t) except +translate

    ctypedef struct Shift:
        u32 start, stop, order, stride

    vector[u32] c_passing_twists "abelian::passing_twists"(
        CField&, const u16*, const u16*, size_t, size_t, vector[Shift]&) except +translate

    vector[Path] available_paths()
    vector[u32] c_largest_flat "abelian::largest_flat"(
        CField*, const u16*, size_t, size_t, size_t, size_t, u64, u64) except +translate
    vector[u32] c_small_cover "abelian::small_cover"(
        const u64*, size_t, size_t, vector[u32]&, size_t, u64, u64) except +translate
    void canonicalise(vector[Level]&, Mask&, vector[Mask]&) except +translate


listen_for_signals()
cdef vector[Path] _paths = available_paths()
cdef Path* _path = &_paths.back()


def paths():
    return tuple([_paths[i].name.decode() for i in range(_paths.size())])


def use_path(name):
    global _path
    _path = &_paths[paths().index(name)]


cdef class Stop:
    cdef StopFlag flag

    def request(self):
        self.flag.raise_flag()

    def requested(self):
        return self.flag.is_raised()

    def call(self, function):
        watch(&self.flag)
        try:
            return function()
        finally:
            watch(NULL)


class Overrun(Exception):
    pass


overrun_class = <PyObject*>Overrun


def check_budget():
    if time_budget.spent():
        raise Overrun


def within_budget(double seconds, function, bint on_processor=False):
    global time_budget
    cdef Budget outer = time_budget
    time_budget = outer.within(seconds, on_processor)
    try:
        return True, function()
    except Overrun:
        if outer.spent():
            raise
        return False, None
    finally:
        time_budget = outer


cdef int _withholding = 0  # how many calls keep automatic collection off


cdef class Call:
    cdef bint withholding

    def __enter__(self):
        return self

    def __exit__(self, *_):
        global _withholding
        try:
            self.close()
        finally:
            if self.withholding:
                self.withholding = False
                _withholding -= 1
                if not _withholding:
                    gc.enable()

    def withhold_collection(self):
        global _withholding
        if not self.withholding and (_withholding or gc.isenabled()):
            self.withholding = True
            _withholding += 1
            gc.disable()


def collection_is_withheld():
    return _withholding > 0


cdef class Field:
    cdef unique_ptr[CField] c

    def __cinit__(self, u32 p, vector[u32] modulus):
        self.c.reset(new CField(p, modulus))

    def generator(self):
        return self.c.get().exp[1]

    def powers(self):
        return np.array(<list>self.c.get().exp, np.uint16)[: self.c.get().q - 1]

    cdef const u16[:, ::1] checked(self, labels):
        """The kernels index tables by label, so none may be too large."""
        labels = np.ascontiguousarray(labels, dtype=np.uint16)
        if labels.size and labels.max() >= self.c.get().q:
            raise ValueError("a label lies outside the field")
        return labels

    cdef Matrix* matrix(self, labels) except NULL:
        cdef const u16[:, ::1] view = self.checked(labels)
        cdef Matrix* m
        with nogil:
            m = new Matrix(self.c.get(), &view[0, 0], view.shape[0], view.shape[1])
        return m


cdef vector[u32] _indices(values, size_t bound) except *:
    cdef const u32[::1] view = np.ascontiguousarray(values, dtype=np.uint32)
    cdef vector[u32] result
    for i in range(view.shape[0]):
        if view[i] >= bound:
            raise IndexError("an index is out of range")
        result.push_back(view[i])
    return result


cdef _labels(vector[u16]& values):
    labels = np.empty(values.size(), np.uint16)
    cdef u16[::1] view = labels
    if values.size():
        memcpy(&view[0], values.data(), 2 * values.size())
    return labels


cdef Mask _mask(value) except *:
    cdef Mask mask
    for i in range(4):
        mask[i] = 0
        if value:
            mask[i] = value & 0xFFFFFFFFFFFFFFFF
            value >>= 64
    return mask


cdef vector[Mask] _masks(values) except *:
    cdef vector[Mask] masks
    for value in values:
        masks.push_back(_mask(value))
    return masks


cdef _integer(Mask& mask):
    cdef object value = 0
    cdef u64 word
    for i in range(4):
        word = mask[3 - i]
        value = (value << 64 | word) if value else word
    return value


def echelon(Field field, rows, order):
    cdef unique_ptr[Matrix] m
    m.reset(field.matrix(rows))
    cdef vector[u32] columns = _indices(order, rows.shape[1]), pivots
    with nogil:
        pivots = _path.reduce(m.get()[0], columns)
    reduced = np.empty((pivots.size(), rows.shape[1]), np.uint16)
    cdef u16[:, ::1] view = reduced
    cdef size_t r
    for r in range(pivots.size()):
        m.get().unpack(m.get().row(r), &view[r, 0])
        PyErr_CheckSignals()
    return reduced, np.array(<list>pivots, dtype=np.int64)


cdef Entries _entries(Field field, shape, rows, columns, labels) except *:
    cdef Entries entries
    entries.count, entries.length = shape
    entries.rows = _indices(rows, entries.count)
    entries.columns = _indices(columns, entries.length)
    entries.symbols = _indices(labels, field.c.get().q)
    if not len(rows) == len(columns) == len(labels):
        raise ValueError("the shapes differ")
    if not (np.all(labels) and np.all(np.diff(rows * shape[1] + columns) > 0)):
        raise ValueError("the entries must be nonzero, and in order")
    return entries


cdef class Packed:
    cdef unique_ptr[Matrix] m
    cdef Field field

    def __cinit__(self, Field field, shape, rows, columns, labels):
        cdef Entries entries = _entries(field, shape, rows, columns, labels)
        cdef size_t i
        self.field = field
        self.m.reset(new Matrix(field.c.get(), entries.count, entries.length))
        for i in range(entries.rows.size()):
            self.m.get().put(entries.rows[i], entries.columns[i], entries.symbols[i])

    def reduce(self, order):
        cdef vector[u32] columns = _indices(order, self.m.get().columns), pivots
        with nogil:
            pivots = _path.reduce(self.m.get()[0], columns)
        return np.array(<list>pivots, dtype=np.int64)

    def entries(self, rows, columns):
        cdef Matrix* m = self.m.get()
        cdef vector[u32] down = _indices(rows, m.rows), across = _indices(columns, m.columns)
        labels = np.empty((down.size(), across.size()), np.uint16)
        cdef u16[:, ::1] view = labels
        cdef size_t i, j
        with nogil:
            for i in range(down.size()):
                for j in range(across.size()):
                    view[i, j] = m.at(down[i], across[j])
        return labels


def hunt(Field field, rows, guard, u32 rounds, u32 enough, u64 seed, bint breeding=False):
    cdef size_t length = rows.shape[1]
    if guard is not None:
        rows = np.hstack([rows, np.zeros((len(rows), -rows.shape[1] % 64), np.uint16), guard])
    cdef unique_ptr[Matrix] m
    m.reset(field.matrix(rows))
    cdef vector[u32] columns = _indices(np.arange(length), length)
    word = np.zeros(length, np.uint16)
    cdef u16[::1] view = word
    with nogil:
        _path.hunt(m.get()[0], length, columns, rounds, enough, seed, breeding, &view[0])
    return word


def screen(Field field, blocks, owner, const u8[:, ::1] chosen, enough, u32 rounds, u64 seed):
    cdef unique_ptr[Matrix] m
    m.reset(field.matrix(blocks))
    cdef vector[u32] owners = _indices(owner, chosen.shape[1]), stops = _indices(enough, 2**31)
    if owners.size() != m.get().rows or stops.size() != <size_t>chosen.shape[0]:
        raise ValueError("the shapes differ")
    words = np.zeros((stops.size(), blocks.shape[1]), np.uint16)
    times = np.zeros(stops.size(), np.uint32)
    cdef u16[:, ::1] view = words
    cdef u32[::1] counts = times
    with nogil:
        _path.screen(m.get()[0], owners, &chosen[0, 0], chosen.shape[1], stops, rounds, seed,
                     &view[0, 0], &counts[0])
    return words, times


def sift(Field field, blocks, owner, const u64[:, ::1] bits, thresholds, prefixes, holders, weights, span,
         u32 rounds):
    cdef unique_ptr[Matrix] m
    m.reset(field.matrix(blocks))
    cdef Sifting job
    job.blocks, job.bits, job.rounds = m.get(), &bits[0, 0], rounds
    job.orbits, job.symmetries = bits.shape[0], bits.shape[1]
    job.owner, job.thresholds = _indices(owner, job.orbits), _indices(thresholds, 2**31)
    job.prefixes, job.holders, job.weights = prefixes, holders, _indices(weights, 2**31)
    job.lowest, job.highest = span
    fitting = all([prefix >> job.orbits == 0 and prefix % 2 ** span[1] == 0 for prefix in prefixes])
    if not (fitting and job.highest <= job.orbits < 64 and job.holders.size() == job.weights.size()
            and job.owner.size() == m.get().rows == job.thresholds.size() - 1):
        raise ValueError("the shapes differ")
    cdef Sifted found
    with nogil:
        found = _path.sift(job)
    return found.masks, found.uppers, _labels(found.words).reshape(-1, blocks.shape[1])


cdef vector[u16] _flat(rows, size_t width, size_t bound) except *:
    """The entries of some rows of this width, all of which must be under the bound."""
    if rows.shape[1] != width:
        raise ValueError("the shapes differ")
    if rows.size and rows.max() >= bound:
        raise IndexError("an index is out of range")
    cdef const u16[::1] view = np.ascontiguousarray(rows, dtype=np.uint16).ravel()
    cdef vector[u16] entries
    entries.resize(view.shape[0])
    if entries.size():
        memcpy(entries.data(), &view[0], 2 * entries.size())
    return entries


cdef Summand _summand(part, size_t size, size_t q, size_t subgroups) except *:
    cdef Summand summand
    summand.component = part.component
    summand.rule = part.rule
    summand.modulus, summand.residue = part.weight
    summand.outer = part.outer
    summand.mixer = part.mixer
    summand.first, summand.ones = part.start
    summand.elements = _flat(part.elements, size, q)
    summand.monomials = _indices(part.monomials, size)
    for words in part.fixed:
        summand.fixed.push_back(_flat(words, summand.monomials.size(), q))
        if len(words) > len(part.monomials):
            raise ValueError("the shapes differ")
    if not (summand.elements.size() and summand.monomials.size() and summand.modulus
            and summand.fixed.size() == subgroups):
        raise ValueError("the shapes differ")
    return summand


def draw(Field field, images, factors, u32 blocks, summands, types, trials, double budget,
         double rounds_per_code, u64 seed):
    cdef Drawing job
    job.field = field.c.get()
    job.size = len(images)
    job.blocks = blocks
    job.images = _flat(images, job.size, job.size)
    job.factors = _flat(factors, job.size, job.field.q)
    if not (blocks and len(types) and rounds_per_code > 0 and images.shape == factors.shape
            and (images == 0).any(axis=1).all()):
        raise ValueError("the shapes differ")
    subgroups = len(summands[0].fixed)
    for part in summands:
        job.summands.push_back(_summand(part, job.size, job.field.q, subgroups))
        if part.mixer >= len(summands) or sum(part.start) > blocks:
            raise IndexError("an index is out of range")
    job.types = types
    if max([max(type_) for type_ in types]) >= len(summands):
        raise IndexError("an index is out of range")
    cdef Trial trial
    for subgroup, outer, goal, rounds in trials:
        if subgroup >= subgroups or goal < 1:
            raise IndexError("an index is out of range")
        trial.subgroup = subgroup
        trial.outer = outer
        trial.goal = goal
        trial.rounds = rounds
        job.trials.push_back(trial)
    job.budget = budget
    job.rounds_per_code = rounds_per_code
    job.seed = seed
    cdef Drawn drawn
    with nogil:
        drawn = _path.draw(job)
    rows = _labels(drawn.rows).reshape(-1, job.size * blocks)
    survivor = None if drawn.type < 0 else (drawn.type, rows)
    return drawn.tried, drawn.hunted, drawn.longest, drawn.work, survivor


cdef class Elements:
    cdef unique_ptr[CElements] c
    cdef Field field

    def __cinit__(self, Field field, redundancy, guard, coordinates, places, leaders, size_t words):
        cdef const u16[:, ::1] view = field.checked(redundancy), guards = field.checked(guard)
        cdef size_t length = view.shape[0] + view.shape[1]
        if <size_t>len(coordinates) != length or guards.shape[0] != view.shape[0]:
            raise ValueError("the shapes differ")
        cdef vector[u32] columns = _indices(coordinates, length)
        cdef vector[u32] listed = _indices(places, len(places))
        cdef vector[u32] leading = _indices(leaders, len(places))
        self.field = field
        with nogil:
            self.c.reset(new CElements(
                field.c.get(), &view[0, 0], view.shape[0], view.shape[1], &guards[0, 0],
                guards.shape[1], columns, listed, leading, words))


cdef class Orbits:
    cdef unique_ptr[COrbits] c
    cdef Field field

    def __cinit__(self, Field field, images, factors, bases):
        cdef const u16[:, ::1] view = field.checked(factors)
        cdef size_t length = images.shape[1]
        if images.shape != factors.shape:
            raise ValueError("the shapes differ")
        cdef vector[u32] moves = _indices(images.ravel(), length), first = _indices(bases, length)
        self.field = field
        with nogil:
            self.c.reset(new COrbits(field.c.get(), moves, &view[0, 0], length, first))


cdef class Table:
    cdef unique_ptr[CTable] c
    cdef Elements elements

    def __cinit__(self, Elements elements, vector[u32] lows):
        self.elements = elements
        with nogil:
            self.c.reset(new CTable(elements.c.get(), lows))

    def join(self, vector[u32] lows, u32 high, long limit, u32 below, u32 enough, share,
             Orbits orbits=None, u32 least=0):
        cdef Probing job
        job.lows, job.high, job.limit, job.below, job.enough = lows, high, limit, below, enough
        job.piece, job.pieces = share
        job.least = least
        job.orbits = NULL
        if orbits is not None:
            job.orbits = orbits.c.get()
        if lows.empty() or job.piece >= job.pieces:
            raise ValueError("bad join")
        cdef JoinResult found
        with nogil:
            found = _path.join(self.c.get()[0], job)
        word = None if found.lightest.empty() else _labels(found.lightest)
        return found.finished, word, found.orbits


def cheapest_cuts(vector[u32] lows, u32 places, vector[u32] leaders, u32 units, u32 step,
                  Prices prices):
    cdef vector[Cut] cuts = c_cheapest_cuts(lows, places, leaders, units, step, prices)
    return [(cut.place, cut.entries, cut.building, cut.probing) for cut in cuts]


def largest_flat(Field field, matrix, size_t rank, size_t firsts, u64 piece, u64 pieces):
    cdef const u16[:, ::1] view = field.checked(matrix)
    cdef vector[u32] flat
    with nogil:
        flat = c_largest_flat(
            field.c.get(), &view[0, 0], view.shape[0], view.shape[1], rank, firsts, piece, pieces)
    return flat


cdef class SparseChecks:
    cdef unique_ptr[CSparseChecks] c
    cdef Field field
    cdef size_t length

    def __cinit__(self, Field field, checks, guard):
        cdef Entries entries = _entries(field, checks[0], checks[1], checks[2], checks[3])
        self.field = field
        self.length = entries.length
        if guard is None:
            guard = np.zeros((0, self.length), np.uint16)
        cdef const u16[:, ::1] forms = field.checked(guard.T)
        if <size_t>forms.shape[0] != self.length:
            raise ValueError("the lengths differ")
        with nogil:
            self.c.reset(new CSparseChecks(field.c.get(), entries, &forms[0, 0], forms.shape[1]))

    cdef ClusterJob job(self, order, starts, u32 target) except *:
        cdef ClusterJob job
        job.order = _indices(order, self.length)
        job.starts = _indices(starts, len(order))
        job.target = target
        if not (0 < target <= 1024 and len(starts) and np.all(np.diff(starts) > 0)):
            raise ValueError("bad search")
        return job

    def search(self, order, starts, u32 target, moduli, residues):
        cdef ClusterJob job = self.job(order, starts, target)
        if not all([0 <= r < m for r, m in zip(residues, moduli, strict=True)]):
            raise ValueError("bad piece")
        job.moduli = moduli
        job.residues = residues
        cdef vector[u16] word
        with nogil:
            word = search_clusters(self.c.get()[0], job)
        return None if word.empty() else _labels(word)

    def count(self, order, starts, u32 target, size_t paths):
        cdef ClusterJob job = self.job(order, starts, target)
        cdef vector[double] counts
        with nogil:
            counts = count_clusters(self.c.get()[0], job, paths)
        return counts


def passing_twists(Field field, words, checks, const u32[:, ::1] shifts):
    cdef const u16[:, ::1] left = field.checked(words)
    cdef const u16[:, ::1] right = field.checked(checks)
    if words.shape != checks.shape or shifts.shape[1] != 4:
        raise ValueError("the shapes differ")
    cdef vector[Shift] listed
    cdef Py_ssize_t i
    for i in range(shifts.shape[0]):
        listed.push_back(Shift(shifts[i, 0], shifts[i, 1], shifts[i, 2], shifts[i, 3]))
    cdef vector[u32] twists
    with nogil:
        twists = c_passing_twists(
            field.c.get()[0], &left[0, 0], &right[0, 0], left.shape[0], left.shape[1], listed)
    return twists


def histogram(Field field, basis, offsets, u64 piece, u64 pieces):
    if basis.shape[1] != offsets.shape[1]:
        raise ValueError("the lengths differ")
    cdef unique_ptr[Matrix] rows, starts
    rows.reset(field.matrix(basis))
    starts.reset(field.matrix(offsets))
    cdef vector[u64] counts
    with nogil:
        counts = _path.histogram(rows.get()[0], starts.get()[0], piece, pieces)
    return counts


def unmoved(const u64[:, ::1] moved, size_t permutations, fixed, pool, size_t more,
            size_t wanted, u64 budget):
    if permutations > 64 * <size_t>moved.shape[1]:
        raise ValueError("more permutations than bits")
    cdef Unmoved job
    job.moved, job.words, job.permutations = &moved[0, 0], moved.shape[1], permutations
    job.fixed, job.pool = _indices(fixed, moved.shape[0]), _indices(pool, moved.shape[0])
    job.more, job.wanted, job.budget = more, wanted, budget
    cdef UnmovedSets result
    with nogil:
        result = _path.unmoved(job)
    return result.sets, result.work


def small_cover(const u64[:, ::1] incidence, start, size_t floor, u64 effort, u64 seed):
    cdef vector[u32] first = _indices(start, 64 * incidence.shape[1]), cover
    with nogil:
        cover = c_small_cover(
            &incidence[0, 0], incidence.shape[0], incidence.shape[1], first, floor, effort, seed)
    return cover


cdef class Decoder:
    cdef unique_ptr[CDecoder] c
    cdef Field field

    def __cinit__(self, Field field, columns, forward, backward, u32 radius, scalars):
        cdef const u16[:, ::1] view = field.checked(columns)
        if not forward.shape == backward.shape == (len(forward), view.shape[1]):
            raise ValueError("the shapes differ")
        cdef vector[u32] there = _indices(forward.ravel(), view.shape[0])
        cdef vector[u32] back = _indices(backward.ravel(), view.shape[0])
        self.field = field
        self.c.reset(new CDecoder(field.c.get(), &view[0, 0], view.shape[0], view.shape[1],
                                  there.data(), back.data(), len(forward), radius))
        if scalars is not None and field.c.get().q > 2:
            factors, inverses = scalars
            if not factors.shape == inverses.shape == forward.shape:
                raise ValueError("the shapes differ")
            self.c.get().factors = _flat(factors, view.shape[1], field.c.get().q)
            self.c.get().inverses = _flat(inverses, view.shape[1], field.c.get().q)

    def decode(self, u16[:, ::1] words):
        if <size_t>words.shape[1] != self.c.get().length:
            raise ValueError("the words have the wrong length")
        self.field.checked(words)
        decoded = np.empty(words.shape[0], np.bool_)
        cdef u8[::1] view = decoded.view(np.uint8)
        with nogil:
            _path.decode(self.c.get()[0], &words[0, 0], words.shape[0], &view[0])
        return decoded


cdef class Logs:
    cdef unique_ptr[CLogs] c

    def __cinit__(self, u32 p, vector[u32] images):
        self.c.reset(new CLogs(p, images))

    def logarithm(self, u32 label):
        return self.c.get().log.at(label)

    cdef check(self, values, orders, steps, size):
        units = self.c.get().units
        fitting = [r and s < units and r * s % units == 0 for r, s in zip(orders, steps, strict=True)]
        if not all(fitting) or np.prod(orders) != size or np.max(values, initial=0) > units:
            raise ValueError("the array does not fit its orders or its field")

    def transform(self, u32[::1] values, vector[u32] orders, vector[u32] steps):
        self.check(values, orders, steps, values.shape[0])
        with nogil:
            c_transform(self.c.get()[0], &values[0], orders, steps)

    def complete(self, const u8[::1] zeros, vector[u32] orders, vector[u32] steps, u64 q,
                 u32[:, ::1] words):
        self.check(words, orders, steps, zeros.shape[0])
        if words.shape[1] != zeros.shape[0]:
            raise ValueError("the words have the wrong length")
        with nogil:
            c_complete(self.c.get()[0], &zeros[0], orders, steps, q, &words[0, 0], words.shape[0])


cdef class FlagDecoder:
    cdef unique_ptr[CFlagDecoder] c
    cdef Logs logs

    def __cinit__(self, Logs logs, vector[u32] orders, vector[u32] steps, points, embedded, flags,
                  u32 distance):
        logs.check(embedded, orders, steps, len(points))
        cdef vector[u32] coordinates = _indices(points, len(points))
        cdef vector[u32] images = _indices(embedded, 2**20)
        cdef vector[Flag] listed
        cdef Stage stage
        listed.resize(len(flags))
        for i, (stages, checks, conjugates) in enumerate(flags):
            listed[i].checks, listed[i].conjugates = _indices(checks, len(points)), conjugates
            for stage.axis, stage.start, stage.run, stage.component in stages:
                listed[i].stages.push_back(stage)
        self.logs = logs
        with nogil:
            self.c.reset(
                new CFlagDecoder(logs.c.get(), orders, steps, coordinates, images, listed, distance))

    def decode(self, u16[:, ::1] words, const u8[:, ::1] erasures):
        cdef const u8* erased = NULL
        if erasures is not None:
            if erasures.shape[0] != words.shape[0] or erasures.shape[1] != words.shape[1]:
                raise ValueError("the shapes differ")
            erased = &erasures[0, 0]
        if <size_t>words.shape[1] != self.c.get().points.size():
            raise ValueError("the words have the wrong length")
        if np.asarray(words).max(initial=0) >= self.c.get().embedded.size():
            raise ValueError("a label lies outside the field")
        decoded = np.empty(words.shape[0], np.bool_)
        cdef u8[::1] view = decoded.view(np.uint8)
        with nogil:
            decode_by_flags(self.c.get()[0], &words[0, 0], erased, words.shape[0], &view[0])
        return decoded


cdef class Cosets:
    cdef vector[CosetForm] forms
    cdef Field field
    cdef size_t length

    def __cinit__(self, Field field, parity, vector[u8] erased, size_t count):
        cdef unique_ptr[Matrix] m
        m.reset(field.matrix(parity))
        self.field, self.length = field, parity.shape[1]
        if erased.size() != self.length or not len(parity):
            raise ValueError("the shapes differ")
        with nogil:
            self.forms = _path.coset_forms(m.get()[0], erased, count)


cdef class CosetSearch:
    cdef unique_ptr[CCosetSearch] c
    cdef Cosets cosets

    def __cinit__(self, Cosets cosets, word, u32 weight, u32 enough):
        cdef const u16[:, ::1] view = cosets.field.checked(word.reshape(1, -1))
        if <size_t>view.shape[1] != cosets.length:
            raise ValueError("the word has the wrong length")
        self.cosets = cosets
        self.c.reset(new CCosetSearch(&cosets.forms, &view[0, 0], weight, enough))

    def advance(self, double budget):
        cdef double left
        with nogil:
            left = _path.seek_nearest(self.c.get()[0], budget)
        return left

    def error(self):
        return _labels(self.c.get().error)


def canonical(levels, masks, full):
    cdef vector[Level] chain
    chain.resize(len(levels))
    for i, (moves, colours) in enumerate(levels):
        chain[i].moves = moves
        chain[i].colours = colours
    cdef vector[Mask] sets = _masks(masks)
    cdef Mask everything = _mask(full)
    with nogil:
        canonicalise(chain, everything, sets)
    return [_integer(sets[j]) for j in range(sets.size())]
