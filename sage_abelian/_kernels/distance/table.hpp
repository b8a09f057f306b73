// The table of a join (see join.hpp): the sums of its last few elements, in buckets by their keys.
//
// Entries lie bucket after bucket. Each plane of each word of their vectors has an array of its
// own, so that one load fetches it for several entries.
#pragma once
#include "distance/sums.hpp"

namespace abelian {

// All sums of some elements, in buckets by key. A sum's *number* is its turn in the walk, so it
// rises with its first place. Within a bucket the numbers descend, and the entries that lie wholly
// after a probe come first.
struct Table {
    struct Bucket {
        u32 start, top;
    };                                     // top: one more than its greatest number, or 0
    static constexpr size_t padding = 64;  // vector loads run past the last entry or element

    const Elements* elements;
    Sums sums;
    u32 kept;  // planes: four already tell nearly all symbols apart, and fewer only lower a weight
    u32 shift;
    u64 multiplier;
    size_t entries, stride;
    Array<Bucket> buckets;
    Array<u32> numbers;
    Array<u64> data;
    vector<u32> starts;  // the number of each prefix's first sum
    vector<u32> after;   // for each place, the least number of a sum that lies wholly after it

    Table(const Elements* e, const vector<u32>& lows)
        : elements(e), sums{lows, u32(e->positions), false}, kept(std::min(e->field->planes, 4u)) {
        Walk walk(*e, sums);
        const vector<double> from = walk.totals();
        if (from[0] > 1 << 28) throw std::overflow_error("the table is too large");
        entries = size_t(from[0]);
        stride = entries + padding;
        for (size_t place = 0; place < e->positions; place++)
            after.push_back(u32(from[0] - from[place + 1]));

        // Keys in characteristic 2 are dense, and number the buckets themselves if they fit.
        u32 bits = 1;
        while ((size_t(1) << bits) < entries && bits < e->key_bits)
            bits++;
        shift = 64 - bits;
        multiplier = e->key_bits <= bits ? u64(1) << shift : 0x9e3779b97f4a7c15;
        const size_t count = (size_t(1) << bits) + 1;
        buckets.allocate(count);
        numbers.allocate(stride);
        data.allocate(stride * kept * e->words);
        std::fill_n(buckets.get(), count, Bucket{0, 0});
        std::fill_n(numbers.get() + entries, padding, 0);
        for (size_t i = 0; i < kept * e->words; i++)
            std::fill_n(&data[i * stride + entries], padding, 0);

        // A counting sort, in plain loops that fetch ahead. `slots` holds each sum's bucket, and
        // then its index. The empty sum has key 0.
        Array<u32> slots;
        slots.allocate(stride);
        std::fill_n(slots.get() + entries - lows.empty(), padding, 0);
        e->size == 1 ? find_buckets<1>(walk, slots.get()) : find_buckets<0>(walk, slots.get());
        sort(slots.get(), count);
        if (lows.empty()) numbers[0] = 0;
        for (size_t i = 0; lows.empty() && i < kept * e->words; i++)
            data[i * stride] = 0;
        e->size == 1 ? fill<1>(walk, slots.get()) : fill<0>(walk, slots.get());
    }

    // Appends the elements of an entry's sum.
    void spell(Walk& walk, size_t entry, vector<size_t>& out) const {
        if (sums.lows.empty()) return;
        const size_t rank =
            std::upper_bound(starts.begin(), starts.end(), numbers[entry]) - starts.begin() - 1;
        walk.spell(rank, 0, out);
        out.back() = walk.element(walk.next_place()) + numbers[entry] - starts[rank];
    }

private:
    static constexpr size_t ahead = 24;

    template <u32 Size>
    void find_buckets(Walk& walk, u32* __restrict slots) {
        const u64 *keys = elements->keys.data(), times = multiplier;
        const KeyAdder adder = elements->adder;
        const size_t end = walk.element(sums.high), down = shift;
        Poll poll;
        starts.resize(walk.prefixes);
        for (size_t rank = 0, number = 0; rank < walk.prefixes; rank++) {
            if (rank)
                walk.advance<Size>();
            else
                walk.seek(0);
            starts[rank] = u32(number);
            const u64 key = walk.key();
            for (size_t last = walk.element(walk.next_place()); last < end; last++)
                slots[number++] = u32(adder.add<Size == 1>(keys[last], key) * times >> down);
            poll.tick(2 * (number - starts[rank]) + 20);
        }
    }

    void sort(u32* __restrict slots, size_t count) {
        Bucket* __restrict b = buckets.get();
        in_stretches([&](size_t i) {
            __builtin_prefetch(b + slots[i + ahead], 1);
            Bucket& bucket = b[slots[i]];
            bucket = {bucket.start + 1, u32(i + 1)};
        });
        u32 total = 0;
        for (size_t i = 0; i < count; i++)
            b[i].start = total += b[i].start;
        in_stretches([&](size_t i) {
            __builtin_prefetch(b + slots[i + ahead], 1);
            slots[i] = --b[slots[i]].start;
        });
    }

    // Visits each entry's number, and polls now and then.
    template <class Visit>
    ALWAYS_INLINE void in_stretches(Visit visit) const {
        constexpr size_t stretch = 1 << 16;
        Poll poll;
        for (size_t start = 0; start < entries; start += stretch) {
            for (size_t i = start, end = std::min<size_t>(entries, start + stretch); i < end; i++)
                visit(i);
            poll.tick(4 * stretch);
        }
    }

    template <u32 Size>
    void fill(Walk& walk, const u32* __restrict slots) {
        const Elements& e = *elements;
        const size_t end = walk.element(sums.high), planes = e.field->planes;
        const u64* __restrict vectors = e.vectors.data();
        u64* __restrict out = data.get();
        u32* __restrict numbered = numbers.get();
        vector<u64> sum(e.size);
        Poll poll;
        for (size_t rank = 0, number = 0; rank < walk.prefixes; rank++) {
            if (rank)
                walk.advance<Size>();
            else
                walk.seek(0);
            const u64 prefix = *walk.sum();
            for (size_t last = walk.element(walk.next_place()); last < end; last++, number++) {
                const size_t at = slots[number], later = slots[number + ahead];
                __builtin_prefetch(out + later, 1);
                __builtin_prefetch(numbered + later, 1);
                numbered[at] = u32(number);
                if (Size == 1) {
                    out[at] = prefix ^ vectors[last];
                    continue;
                }
                if (kept > 1) __builtin_prefetch(out + stride + later, 1);
                e.field->add(sum.data(), walk.sum(), vectors + last * e.size, e.size);
                for (size_t w = 0; w < e.words; w++)
                    for (size_t j = 0; j < kept; j++)
                        out[(w * kept + j) * stride + at] = sum[w * planes + j];
            }
            poll.tick(10 * e.size * (number - starts[rank]));
        }
    }
};

}  // namespace abelian
