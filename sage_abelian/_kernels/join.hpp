// The data of a join: a search for the codewords that are light on a chosen set of positions.
//
// The set is an information set followed by a window of check positions. Each position, with
// each nonzero coefficient, is an *element*: a vector on the check positions. A codeword with v
// nonzeros on the set is a sum of v elements that vanishes on the window. We split the sum into
// a *probe* (its first positions) and a table *entry* (its last), which must agree on the window.
#pragma once
#include "field.hpp"

namespace abelian {

struct Elements {
    const Field* field;
    size_t dimension, checks, positions;
    size_t words, size;      // of a vector, which holds the last 64 * words check positions
    vector<u16> redundancy;  // dimension x checks; the window comes first
    vector<u64> keys;        // the start of the window, digit by digit
    vector<u64> vectors;
    u32 key_bits = 0, digit_bits;
    u64 digit_ones = 0, bias = 0;

    Elements(const Field* f, const u16* labels, size_t k, size_t r, size_t window, size_t words_)
        : field(f), dimension(k), checks(r), positions(k + window), words(words_),
          size(words * f->planes), redundancy(labels, labels + k * r) {
        if (window > r || !words || positions > 65534) throw std::invalid_argument("bad window");
        const size_t units = f->q - 1, kept = std::min(r, 64 * words);
        keys.resize(positions * units), vectors.resize(positions * units * size);
        digit_bits = f->p == 2 ? 1 : f->bits + 1;  // a spare bit takes the carry
        const size_t keyed = std::min<size_t>(window, 64 / (digit_bits * f->degree));
        for (size_t i = 0; i < keyed * f->degree; i++, key_bits += digit_bits)
            digit_ones |= u64(1) << key_bits;
        bias = digit_ones * ((1u << f->bits) - f->p);

        vector<u16> row(r);
        vector<u64> packed(size);
        Poll poll;
        for (size_t i = 0; i < positions; i++) {
            for (size_t c = 0; c < r; c++) row[c] = i < k ? redundancy[i * r + c] : c == i - k;
            f->pack(packed.data(), row.data() + (r - kept), kept);
            for (u32 c = 1; c <= units; c++, poll.tick(r + size * f->planes)) {
                size_t e = i * units + c - 1;
                f->scale(&vectors[e * size], packed.data(), c, size);
                for (size_t j = 0; j < keyed; j++)
                    for (u32 d = 0, bits = f->spread[f->mul(c, row[j])]; d < f->degree; d++)
                        keys[e] |= u64(bits >> d * f->bits & ((1u << f->bits) - 1))
                                   << (j * f->degree + d) * digit_bits;
            }
        }
    }

    ALWAYS_INLINE u64 add_keys(u64 a, u64 b) const {
        if (digit_bits == 1) return a ^ b;
        return a + b - ((a + b + bias) >> (digit_bits - 1) & digit_ones) * field->p;
    }
};

// Sums of `count` elements at increasing places of [low, high). Place i is position i, or the
// i-th from the end when `mirrored`. With `monic`, the first coefficient is 1.
struct Sums {
    u32 count, low, high;
    bool mirrored, monic;
};

// Walks over the *prefixes* of some Sums, which lack the last element. They are ranked by their
// places in lexicographic order, then by their coefficients.
class Walk {
    const Elements& elements;
    Sums sums;
    u32 length, units;
    Binomials binomial;
    u64 patterns = 1;  // of coefficients, on one choice of places
    vector<u32> place, coefficient;
    vector<u64> keys, vectors;  // of the first 0, 1, ..., length elements

    template <u32 Size>
    ALWAYS_INLINE void sum_from(u32 level) {
        const size_t size = Size ? Size : elements.size;
        for (u32 i = level; i < length; i++) {
            size_t e = element(place[i]) + coefficient[i];
            keys[i + 1] = elements.add_keys(keys[i], elements.keys[e]);
            elements.field->add(&vectors[(i + 1) * size], &vectors[i * size],
                                &elements.vectors[e * size], size);
        }
    }

public:
    u64 prefixes = 0;

    Walk(const Elements& e, Sums s)
        : elements(e), sums(s), length(s.count ? s.count - 1 : 0), units(e.field->q - 1),
          binomial(s.high, length), place(length), coefficient(length), keys(length + 1),
          vectors((length + 1) * e.size) {
        if (s.high > e.positions) throw std::invalid_argument("bad range");
        if (!s.count || s.low + s.count > s.high) return;
        prefixes = binomial(s.high - 1 - s.low, length);
        for (u32 i = s.monic; i < length; i++) {
            prefixes = prefixes > Binomials::huge / units ? Binomials::huge : prefixes * units;
            patterns *= units;
        }
        if (prefixes >= Binomials::huge) throw std::overflow_error("too many sums");
    }

    // The element with coefficient 1 at a place; the other coefficients follow it.
    ALWAYS_INLINE size_t element(u32 at) const {
        return (sums.mirrored ? elements.positions - 1 - at : at) * units;
    }
    ALWAYS_INLINE u32 next_place() const { return length ? place[length - 1] + 1 : sums.low; }
    u32 first_place(u32 last) const { return length ? place[0] : last; }
    u32 last_coefficients() const { return sums.monic && !length ? 1 : units; }
    ALWAYS_INLINE u64 key() const { return keys[length]; }
    ALWAYS_INLINE const u64* sum() const { return &vectors[length * elements.size]; }

    void seek(u64 rank) {
        u64 pattern = rank % patterns;
        rank /= patterns;
        for (u32 i = length; i--; pattern /= units) coefficient[i] = u32(pattern % units);
        for (u32 i = 0, at = sums.low; i < length; place[i++] = at++)
            for (u64 below; rank >= (below = binomial(sums.high - 2 - at, length - 1 - i)); at++)
                rank -= below;
        sum_from<0>(0);
    }

    // Moves to the next rank, which must exist.
    template <u32 Size = 0>
    ALWAYS_INLINE void advance() {
        if (units > 1)
            for (u32 i = length; i-- > u32(sums.monic);) {
                if (++coefficient[i] < units) return sum_from<Size>(i);
                coefficient[i] = 0;
            }
        u32 i = length - 1;
        while (place[i] + length - i == sums.high - 1) i--;
        place[i]++;
        for (u32 j = i + 1; j < length; j++) place[j] = place[j - 1] + 1;
        sum_from<Size>(units > 1 ? 0 : i);
    }

    // Appends the elements of the sum with this prefix and last element.
    void spell(u64 rank, size_t last, vector<size_t>& out) {
        seek(rank);
        for (u32 i = 0; i < length; i++) out.push_back(element(place[i]) + coefficient[i]);
        out.push_back(last);
    }
};

// All sums of some elements, in buckets by key. Within a bucket the first places descend, so the
// entries that lie wholly after a probe come first.
struct Table {
    struct Bucket { u32 start, top; };  // top: the first place of its first entry, or 0
    struct Origin { u32 rank, last; };
    static constexpr size_t padding = 32;  // vector loads run past the last entry

    const Elements* elements;
    Sums sums;
    u32 kept;  // planes: four already tell nearly all symbols apart, and fewer only lower a weight
    u32 shift;
    u64 multiplier;
    size_t entries, stride;
    vector<Bucket> buckets;
    vector<u16> first;
    vector<Origin> origin;
    vector<u64> data;

    ALWAYS_INLINE u32 bucket(u64 key) const { return u32(key * multiplier >> shift); }

    Table(const Elements* e, u32 count, u32 low, bool mirrored)
        : elements(e), sums{count, low, u32(e->positions), mirrored, false},
          kept(std::min(e->field->planes, 4u)) {
        const u32 units = e->field->q - 1;
        double exact = low > sums.high ? 0 : double(Binomials(sums.high, count)(sums.high - low, count));
        for (u32 i = 0; i < count; i++) exact *= units;
        if (exact > 1 << 28) throw std::overflow_error("the table is too large");
        entries = size_t(exact), stride = entries + padding;

        // Keys in characteristic 2 are dense, and number the buckets themselves if they fit.
        u32 bits = 1;
        while ((size_t(1) << bits) < entries && bits < e->key_bits) bits++;
        shift = 64 - bits;
        multiplier = e->key_bits <= bits ? u64(1) << shift : 0x9e3779b97f4a7c15;
        make_table(buckets, (size_t(1) << bits) + 1);
        make_table(first, stride), make_table(origin, entries), make_table(data, stride * kept * e->words);
        if (!count) {  // the empty sum comes after every probe
            first[0] = 65535;
            for (Bucket& b : buckets) b = {1, 0};
            buckets[0] = {0, 65535};
            return;
        }

        // A counting sort: the first pass finds where the buckets end, the second fills them
        // backwards.
        pass<false>();
        for (size_t b = 1; b < buckets.size(); b++) buckets[b].start += buckets[b - 1].start;
        pass<true>();
    }

private:
    // Entries wait in a queue, so that the places they go to are fetched ahead of use.
    static constexpr size_t capacity = 64;
    struct Waiting { u32 target, first; Origin origin; };

    template <bool Filling>
    void pass() {
        const Elements& e = *elements;
        const u32 units = e.field->q - 1;
        Walk walk(e, sums);
        Waiting queue[capacity];
        vector<u64> vectors(capacity * e.size);
        size_t queued = 0;
        Poll poll;
        for (u64 rank = 0; rank < walk.prefixes; rank++) {
            rank ? walk.advance() : walk.seek(0);
            for (u32 at = walk.next_place(); at < sums.high; at++)
                for (u32 last = u32(walk.element(at)), end = last + units; last < end; last++) {
                    const u32 b = bucket(e.add_keys(walk.key(), e.keys[last]));
                    __builtin_prefetch(&buckets[b], 1);
                    queue[queued] = {b, walk.first_place(at), {u32(rank), last}};
                    if (Filling)
                        e.field->add(&vectors[queued * e.size], walk.sum(), &e.vectors[last * e.size], e.size);
                    if (++queued < capacity) continue;
                    place<Filling>(queue, vectors.data(), queued);
                    queued = 0, poll.tick(capacity * 10 * e.size);
                }
        }
        place<Filling>(queue, vectors.data(), queued);
    }

    template <bool Filling>
    void place(Waiting* queue, const u64* vectors, size_t queued) {
        for (Waiting* w = queue; w < queue + queued; w++) {
            Bucket& b = buckets[w->target];
            if (!Filling) {
                b.start++;
                continue;
            }
            b.top = w->first, w->target = --b.start;
            __builtin_prefetch(&first[w->target], 1);
            __builtin_prefetch(&origin[w->target], 1);
            __builtin_prefetch(&data[w->target], 1);
        }
        const size_t words = elements->words, planes = elements->field->planes;
        for (size_t i = 0; Filling && i < queued; i++, vectors += words * planes) {
            const size_t at = queue[i].target;
            first[at] = u16(queue[i].first), origin[at] = queue[i].origin;
            for (size_t w = 0; w < words; w++)
                for (size_t j = 0; j < kept; j++) data[(w * kept + j) * stride + at] = vectors[w * planes + j];
        }
    }
};

// The lightest codeword met so far. It is always encoded afresh from its message, so a chance
// match of two keys can cost time but cannot give a wrong word.
class Lightest {
    const Table& table;
    Walk probes, entries;
    vector<size_t> terms;
    vector<u16> checks;

public:
    u32 weight;
    vector<u16> word;  // information positions, then check positions; empty if none was met

    Lightest(const Table& t, Sums probe_sums, u32 below)
        : table(t), probes(*t.elements, probe_sums), entries(*t.elements, t.sums),
          checks(t.elements->checks), weight(below) {}

    __attribute__((noinline)) void consider(u64 rank, size_t last, size_t entry) {
        const Elements& e = *table.elements;
        const Field& field = *e.field;
        terms.clear();
        probes.spell(rank, last, terms);
        const size_t added = terms.size(), units = field.q - 1;
        if (table.sums.count) entries.spell(table.origin[entry].rank, table.origin[entry].last, terms);
        std::fill(checks.begin(), checks.end(), 0);
        u32 found = 0;
        for (size_t t = 0; t < terms.size(); t++) {
            if (terms[t] / units >= e.dimension) continue;
            const u16* row = e.redundancy.data() + terms[t] / units * e.checks;
            const u32 c = coefficient(t, added);
            for (size_t j = 0; j < e.checks; j++)
                checks[j] = u16(field.add(checks[j], field.mul(c, row[j])));
            found++;
        }
        for (u16 symbol : checks) found += symbol != 0;
        if (!found || found >= weight) return;
        weight = found;
        word.assign(e.dimension, 0);
        for (size_t t = 0; t < terms.size(); t++)
            if (terms[t] / units < e.dimension) word[terms[t] / units] = u16(coefficient(t, added));
        word.insert(word.end(), checks.begin(), checks.end());
    }

private:
    // The word is the probe minus the entry.
    u32 coefficient(size_t term, size_t added) const {
        const Field& field = *table.elements->field;
        u32 c = u32(terms[term] % (field.q - 1) + 1);
        return term < added ? c : field.neg(c);
    }
};

// One piece of a join: its probes have `count` elements, at places below `high`.
struct Probing {
    u32 count, high, below, enough;
    u64 piece, pieces;
};

}  // namespace abelian
