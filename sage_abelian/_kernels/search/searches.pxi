# Screening, sifting and drawing many codes at once.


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
