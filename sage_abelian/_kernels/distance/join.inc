// The inner loop of a join (see join.hpp). Compiled once for each instruction set.

// P and W fix the planes and the words of a vector at compile time; 0 leaves them open.
//
// Probes pass in batches through plain loops: one finds their buckets, one marks the probes that
// have an entry there, one gathers those, and one compares. So memory is fetched ahead of use, and
// no store waits for a slow load, which some processors would make every later load wait for.
template <u32 P, u32 W>
class Prober {
    static constexpr u32 capacity = 256, slot_bits = 9, ahead = 6;
    // A probe's tag: the least number of an entry after it, its last element, its prefix's slot.
    struct Visit {
        u64 tag;
        u32 start, size;
    };

    const Table& table;
    const Elements& elements;
    const Probing& job;
    Sieve sieve;
    Poll poll;
    u64 queued_buckets[capacity + lanes], queued_tags[capacity + lanes], ranks[capacity + 1];
    Visit visits[capacity + lanes + ahead] = {};
    vector<u64> tags, prefixes, scratch;

    ALWAYS_INLINE u32 planes() const { return P ? P : elements.field->planes; }
    ALWAYS_INLINE size_t words() const { return W ? W : elements.words; }
    ALWAYS_INLINE size_t size() const { return planes() * words(); }
    static size_t last_of(u64 tag) { return u32(tag) >> slot_bits; }
    static size_t slot_of(u64 tag) { return tag % (1 << slot_bits); }

    __attribute__((noinline)) void inspect(Visit visit, size_t i, u32 hits) {
        for (; hits; hits &= hits - 1) {
            const size_t entry = i + __builtin_ctz(hits);
            if (entry >= visit.start + visit.size || table.numbers[entry] < visit.tag >> 32) break;
            sieve.consider(ranks[slot_of(visit.tag)], last_of(visit.tag), entry);
            poll.tick(sieve.work);
        }
    }

    void compare(u32 first, u32 last) {
        const u64 *data = table.data.get(), *sums = prefixes.data(),
                  *vectors = elements.vectors.data();
        const u32* numbers = table.numbers.get();
        const size_t stride = table.stride, entries = table.entries;
        const u64 reciprocal = (u64(1) << 32) / std::max<size_t>(entries, 1) + 1;
        const u32 kept = P ? P : table.kept;
        const long limit = sieve.allowance();
        const bool far = entries * size() > 1 << 15, crowded = entries >> (64 - table.shift) > 16;
        // About how many of a bucket's entries lie after the probe.
        const auto expected = [=](const Visit& visit) {
            const u64 share = (entries - (visit.tag >> 32)) * reciprocal;
            return std::min<size_t>(visit.size, (visit.size * share >> 32) + 2);
        };
        u64 fixed[P && W ? P * W : 1], work = 0;
        u64* v = P && W ? fixed : scratch.data();
        for (const Visit* visit = visits + first; visit < visits + last; visit++) {
            const size_t soon = visit[ahead].start;
            if (far)
                __builtin_prefetch(numbers + soon + (crowded ? expected(visit[ahead]) : lanes));
            for (size_t j = 0; far && j < std::min<size_t>(kept * words(), 4); j++) {
                const u64* from = data + j * stride + soon;
                __builtin_prefetch(from);
                __builtin_prefetch(from + 7);
                if (crowded) {
                    __builtin_prefetch(from + 15);
                    __builtin_prefetch(from + 23);
                    __builtin_prefetch(from + 31);
                }
            }

            const u64 *a = sums + slot_of(visit->tag) * size(),
                      *b = vectors + last_of(visit->tag) * size();
            if (P == 1)
                for (size_t j = 0; j < size(); j++)
                    v[j] = a[j] ^ b[j];
            else
                elements.field->add(v, a, b, size());
            const auto near = [&](size_t at) {
                return distances(v, planes(), data + at, stride, kept, words());
            };
            size_t i = visit->start;
            const size_t end = i + visit->size, likely = i + expected(*visit);
            for (; i + 3 * lanes < likely; i += 4 * lanes) {
                const Lanes w = near(i), x = near(i + lanes), y = near(i + 2 * lanes),
                            z = near(i + 3 * lanes);
                if (__builtin_expect(!at_most(least(least(w, x), least(y, z)), limit), 1)) continue;
                inspect(*visit, i,
                        at_most(w, limit) | at_most(x, limit) << lanes |
                            at_most(y, limit) << 2 * lanes | at_most(z, limit) << 3 * lanes);
            }
            for (; i < likely || (i < end && numbers[i] >= visit->tag >> 32); i += lanes)
                if (u32 hits = at_most(near(i), limit); __builtin_expect(hits, 0))
                    inspect(*visit, i, hits);
            work += i - visit->start;
        }
        poll.tick(work * size() / 2);
    }

    __attribute__((noinline)) void flush(u32 queued) {
        const Table::Bucket* buckets = table.buckets.get();
        u64 alive[capacity / 64];
        for (u32 base = 0; base < queued; base += 64) {
            u64 chosen = 0;
            for (u32 i = std::min(queued, base + 64); i-- > base;)
                chosen = 2 * chosen + (buckets[queued_buckets[i]].top > u32(queued_tags[i] >> 32));
            alive[base / 64] = chosen;
        }
        u32 live = 0;
        u64 entries = 0;
        for (u32 base = 0; base < queued; base += 64)
            for (u64 chosen = alive[base / 64]; chosen; chosen &= chosen - 1) {
                const size_t i = base + __builtin_ctzll(chosen);
                const Table::Bucket* bucket = buckets + queued_buckets[i];
                visits[live++] = {queued_tags[i], bucket->start, bucket[1].start - bucket->start};
                entries += visits[live - 1].size;
            }
        // Sparse checks can put most entries into a few buckets. Each visit then needs a poll.
        const u32 step = entries > 1 << 20 ? 1 : live;
        for (u32 first = 0; first < live; first += step)
            compare(first, first + step);
        poll.tick(8 * capacity * size());
    }

public:
    Prober(const Table& t, const Probing& j)
        : table(t),
          elements(*t.elements),
          job(j),
          sieve(t, j),
          tags(elements.keys.size()),
          prefixes((capacity + 1) * t.elements->size),
          scratch(t.elements->size) {
        if (tags.size() >> (32 - slot_bits)) throw std::overflow_error("too many elements");
        for (size_t place = 0, e = 0; place < elements.positions; place++)
            for (u32 c = 1; c < elements.field->q; c++, e++)
                tags[e] = u64(t.after[place]) << 32 | e << slot_bits;
    }

    // A piece takes every `pieces`-th chunk of prefixes, which evens out their unequal work.
    JoinResult run() {
        Walk walk(elements, job.sums());
        const u64 chunk = std::clamp<u64>(walk.prefixes / job.pieces / 64, 1, 512);
        const u64 *keys = elements.keys.data(), *tagged = tags.data(),
                  multiplier = table.multiplier;
        const KeyAdder adder = elements.adder;
        const u32 shift = table.shift;
        u32 queued = 0, slot = 0;
        // Queues the probes that end in the elements [last, end).
        const auto queue = [&](u64 rank, size_t last, size_t end) __attribute__((always_inline)) {
            const u64 key = walk.key();
            for (; last < end; slot++) {
                if (queued >= capacity) {
                    flush(queued);
                    queued = slot = 0;
                }
                ranks[slot] = rank;
                for (size_t i = 0; i < size(); i++)
                    prefixes[slot * size() + i] = walk.sum()[i];
                const size_t count = std::min<size_t>(end - last, capacity - queued);
                for (size_t i = 0; i < count; i += lanes) {
                    const Lanes own = *(const Unaligned*)(keys + last + i);
                    Lanes sum = own ^ key;
                    if (P != 1 && adder.digit_bits > 1)
                        sum = own + key -
                              ((own + key + adder.bias) >> (adder.digit_bits - 1) & adder.ones) *
                                  adder.p;
                    *(Unaligned*)(queued_buckets + queued + i) = sum * multiplier >> shift;
                    *(Unaligned*)(queued_tags + queued + i) =
                        *(const Unaligned*)(tagged + last + i) + slot;
                }
                queued += u32(count);
                last += count;
            }
        };
        const size_t end = walk.element(job.high);
        for (u64 start = job.piece * chunk; start < walk.prefixes; start += job.pieces * chunk) {
            if (sieve.has_enough()) return sieve.result(false);
            if (sieve.allowance() < 0) break;  // no lighter word has this many nonzeros here
            for (u64 rank = start, stop = std::min(walk.prefixes, start + chunk); rank < stop;
                 rank++) {
                if (rank == start)
                    walk.seek(rank);
                else
                    walk.template advance<P * W>();
                if (job.lows.size() > 1)
                    queue(rank, walk.element(walk.next_place()), end);
                else
                    for (u32 place = walk.next_place(); place < job.high; place++)
                        queue(rank, walk.element(place),
                              walk.element(place) + elements.leads[place]);
            }
        }
        flush(queued);
        return sieve.result(true);
    }
};

template <u32 P>
JoinResult join_with_planes(const Table& table, const Probing& job) {
    switch (P ? table.elements->words : 0) {
        case 1:
            return Prober<P, 1>(table, job).run();
        case 2:
            return Prober < P, P <= 2 ? 2 : 0 > (table, job).run();
        case 3:
            return Prober < P, P == 1 ? 3 : 0 > (table, job).run();
        default:
            return Prober<P, 0>(table, job).run();
    }
}

inline JoinResult join(const Table& table, const Probing& job) {
    switch (table.elements->field->planes) {
        case 1:
            return join_with_planes<1>(table, job);
        case 2:
            return join_with_planes<2>(table, job);
        case 3:
            return join_with_planes<3>(table, job);
        case 4:
            return join_with_planes<4>(table, job);
        default:
            return join_with_planes<0>(table, job);
    }
}
