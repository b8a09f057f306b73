# Hunts for light words, the searches of the proofs, and counts of weights.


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

    def __cinit__(self, Field field, checks, guard, stabilisers=None):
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
        if stabilisers is not None:
            shape, rows, columns, labels = stabilisers
            entries = _entries(field, shape, rows, columns, labels)
            self.c.get().add_stabilisers(entries)

    cdef ClusterJob job(self, order, starts, u32 target) except *:
        cdef ClusterJob job
        job.order = _indices(order, self.length)
        job.starts = _indices(starts, len(order))
        job.target = target
        job.pruning = True
        if not (0 < target <= 1024 and len(starts) and np.all(np.diff(starts) > 0)):
            raise ValueError("bad search")
        return job

    def search(self, order, starts, u32 target, moduli, residues, bint pruning=True):
        cdef ClusterJob job = self.job(order, starts, target)
        job.pruning = pruning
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
