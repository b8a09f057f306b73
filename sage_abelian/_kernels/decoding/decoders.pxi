# PD-sets, and the permutation, algebraic and nearest-codeword decoders.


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
            decode_by_flags(
                self.c.get()[0], _path.combine, &words[0, 0], erased, words.shape[0], &view[0])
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
