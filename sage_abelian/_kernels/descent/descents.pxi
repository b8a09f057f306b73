# Towers of quotient codes, their prices, and the descent through them.

cdef CLifting _lifting(lifting) except *:
    cdef CLifting c
    caps, erased, table, words, tracked, scanning, sieve_bits, seconds, _ = lifting
    c.caps, c.erased, c.table, c.words = caps, erased, table, words
    c.tracked, c.scanning, c.sieve_bits, c.seconds = tracked, scanning, sieve_bits, seconds
    return c


def cheapest_liftings(FloorShape shape, u32 target):
    cdef vector[CLifting] found
    if not (0 < shape.fibres <= shape.length and shape.size > (not shape.ground) and target <= 1024):
        raise ValueError("bad floor")
    with nogil:
        found = c_cheapest_liftings(shape, target)
    return [
        (tuple(x.caps), x.erased, x.table, x.words, x.tracked, x.scanning, x.sieve_bits, x.seconds,
         x.sieving)
        for x in found
    ]


cdef class Tower:
    cdef unique_ptr[CTower] c
    cdef Field field

    def __cinit__(self, Field field, u32 target, guard, floors):
        cdef const u16[:, ::1] view = field.checked(guard.T)
        cdef vector[CLifting] liftings
        cdef unique_ptr[CFloor] made
        cdef size_t length, q = field.c.get().q
        self.field = field
        self.c.reset(new CTower(field.c.get(), target, &view[0, 0], view.shape[0], view.shape[1]))
        for number, floor in enumerate(floors):
            fibres, coefficients, checks, images, factors, below, turning, plans = floor
            length = len(fibres)
            view = field.checked(checks.T)
            if <size_t>view.shape[0] != length:
                raise ValueError("the lengths differ")
            liftings.clear()
            for plan in plans:
                liftings.push_back(_lifting(plan))
            made.reset(new CFloor(
                field.c.get(), _indices(fibres, length), _indices(coefficients, q), &view[0, 0],
                view.shape[1], _indices(images.ravel(), length), _indices(factors.ravel(), q),
                _indices(below, len(below)), number == 0, turning, liftings))
            self.c.get().add(made.get()[0])

    def climb(self, bundles, double seconds, u32 below, u32 enough, Orbits orbits=None,
              u32 least=0):
        cdef Climb job
        cdef Bundle bundle
        cdef const u32[::1] tasks
        for floor, data in bundles:
            tasks = np.frombuffer(data, "<u4").astype(np.uint32)
            bundle.floor = floor
            bundle.tasks.assign(&tasks[0], &tasks[0] + tasks.shape[0])
            job.bundles.push_back(bundle)
        job.seconds, job.below, job.enough, job.least = seconds, below, enough, least
        job.orbits = NULL
        if orbits is not None:
            job.orbits = orbits.c.get()
        cdef Climbed found
        with nogil:
            found = _path.descend(self.c.get()[0], job)
        rest = []
        cdef size_t i
        for i in range(found.rest.size()):
            data = (<char*>found.rest[i].tasks.data())[: 4 * found.rest[i].tasks.size()]
            data = np.frombuffer(data, np.uint32).astype("<u4").tobytes()
            rest.append((found.rest[i].floor, data, found.rest[i].loads))
        word = None if found.lightest.empty() else _labels(found.lightest)
        return found.finished, word, found.orbits, rest, found.counts
