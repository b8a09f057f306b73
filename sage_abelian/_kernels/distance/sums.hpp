// The sums that a join lists (see join.hpp), and a walk that visits them in a fixed order.
//
// Each element has a vector of bit planes on the check columns, and a key that packs its symbols on
// the window. The elements of one place lie together, by their coefficients.
#pragma once
#include "base/field.hpp"

namespace abelian {

// Adds keys, which are digits modulo p with a spare bit each for the carry, or bits if p is 2.
struct KeyAdder {
    u64 ones = 0, bias = 0, p;
    u32 digit_bits;

    template <bool Binary = false>
    ALWAYS_INLINE u64 add(u64 a, u64 b) const {
        if (Binary || digit_bits == 1) return a ^ b;
        return a + b - ((a + b + bias) >> (digit_bits - 1) & ones) * p;
    }

    u64 times(u64 key, u32 count) const {
        u64 total = 0;
        for (; count; count /= 2, key = add(key, key))
            if (count % 2) total = add(total, key);
        return total;
    }

    u64 random_key(Random& random) const {
        u64 key = 0;
        for (u64 rest = ones; rest; rest &= rest - 1)
            key |= u64(random.below(p)) << __builtin_ctzll(rest);
        return key;
    }

    // For keys of as many digits as fit.
    static KeyAdder widest(const Field& field) {
        KeyAdder adder{0, 0, field.p, field.p == 2 ? 1 : field.bits + 1};
        for (u32 bit = 0; bit + adder.digit_bits <= 64; bit += adder.digit_bits)
            adder.ones |= u64(1) << bit;
        adder.bias = adder.ones * ((1u << field.bits) - field.p);
        return adder;
    }
};

// A systematic form has `dimension` information columns and then `checks` others. The places of a
// join are the information columns and the first check columns, its *window*, in any order. Each
// place, with each nonzero coefficient, is an *element*: a vector on the check columns.
struct Elements {
    const Field* field;
    size_t dimension, checks, positions;
    size_t words, size;       // of a vector, which holds the 64 * words columns after the window
    Matrix rows, guards;      // each information column's checks, and its guard
    vector<u32> coordinates;  // of each column
    vector<u32> columns;      // of each place
    vector<u8> leads;         // whether a probe may start at each place
    vector<u64> keys;         // the start of the window, digit by digit
    vector<u64> vectors;
    u32 key_bits = 0;
    KeyAdder adder;

    Elements(const Field* f, const u16* redundancy, size_t k, size_t r, const u16* guard, size_t g,
             const vector<u32>& coordinates_, const vector<u32>& columns_,
             const vector<u32>& leaders, size_t words_)
        : field(f),
          dimension(k),
          checks(r),
          positions(columns_.size()),
          words(words_),
          size(words * f->planes),
          rows(f, redundancy, k, r),
          guards(f, guard, k, g),
          coordinates(coordinates_),
          columns(columns_),
          leads(positions) {
        if (positions < k || positions > k + r || !words || positions > 65534)
            throw std::invalid_argument("bad window");
        for (u32 place : leaders)
            leads[place] = 1;
        const size_t window = positions - k, units = f->q - 1, kept = std::min(r, 64 * words);
        keys.resize(positions * units + 8);
        vectors.resize(positions * units * size);
        const u32 digit_bits = adder.digit_bits = f->p == 2 ? 1 : f->bits + 1;
        const size_t keyed = std::min<size_t>(window, 64 / (digit_bits * f->degree));
        for (size_t i = 0; i < keyed * f->degree; i++, key_bits += digit_bits)
            adder.ones |= u64(1) << key_bits;
        adder.p = f->p;
        adder.bias = adder.ones * ((1u << f->bits) - f->p);

        // A short vector goes on into the window, where a true match is zero.
        vector<u16> row(r), turned(r);
        vector<u64> packed(size);
        Poll poll;
        for (size_t place = 0; place < positions; place++) {
            const size_t i = columns[place];
            for (size_t c = 0; c < r; c++)
                row[c] = i < k ? redundancy[i * r + c] : c == i - k;
            std::rotate_copy(row.begin(), row.begin() + window, row.end(), turned.begin());
            f->pack(packed.data(), turned.data(), kept);
            for (u32 c = 1; c <= units; c++) {
                poll.tick(r + size * f->planes);
                size_t e = place * units + c - 1;
                f->scale(&vectors[e * size], packed.data(), c, size);
                for (size_t j = 0; j < keyed; j++)
                    for (u32 d = 0, bits = f->spread[f->mul(c, row[j])]; d < f->degree; d++)
                        keys[e] |= u64(bits >> d * f->bits & ((1u << f->bits) - 1))
                                   << (j * f->degree + d) * digit_bits;
            }
        }
    }
};

// Sums of elements at increasing places below `high`, of which the i-th is at lows[i] or later.
// If they are `leading`, the first has coefficient 1 and a place that leads.
struct Sums {
    vector<u32> lows;
    u32 high;
    bool leading;
};

// Walks over the *prefixes* of some Sums, which lack the last element. They are ranked by their
// places in lexicographic order, then by their coefficients. Checkpoints depend on this ranking.
class Walk {
    const Elements& elements;
    const Sums sums;
    const u32 length, units;
    u64 patterns = 1;  // of coefficients, on one choice of places
    vector<u64> table;
    vector<u32> place, coefficient;
    vector<u64> keys, vectors;  // of the first 0, 1, ..., length elements

    // How many choices of places the levels from this one on have, from `at` on.
    u64& ways(u32 level, u32 at) { return table[size_t(level) * (sums.high + 1) + at]; }

    bool open(u32 level, u32 at) const {
        return at >= sums.lows[level] && (level || !sums.leading || elements.leads[at]);
    }

    template <u32 Size>
    ALWAYS_INLINE void sum_from(u32 level) {
        const size_t size = Size ? Size : elements.size;
        for (u32 i = level; i < length; i++) {
            size_t e = element(place[i]) + coefficient[i];
            keys[i + 1] = elements.adder.add(keys[i], elements.keys[e]);
            elements.field->add(&vectors[(i + 1) * size], &vectors[i * size],
                                &elements.vectors[e * size], size);
        }
    }

    ALWAYS_INLINE void advance_binary() {
        u32* __restrict at = place.data();
        u64* __restrict key_sums = keys.data(), * __restrict sums_ = vectors.data();
        const u64 *more_keys = elements.keys.data(), *more = elements.vectors.data();
        const u32 *lows = sums.lows.data(), count = length;
        u32 i = count - 1, next = at[i] + 1;
        while (next + count - i == sums.high)
            next = at[--i] + 1;
        while (!i && !open(0, next))
            next++;
        for (u64 key = key_sums[i], sum = sums_[i]; i < count; next = std::max(next + 1, lows[i])) {
            at[i++] = next;
            key_sums[i] = key ^= more_keys[next];
            sums_[i] = sum ^= more[next];
        }
    }

    void locate(u64 rank) {
        u64 pattern = rank % patterns;
        rank /= patterns;
        for (u32 i = length; units > 1 && i--; pattern /= units)
            coefficient[i] = u32(pattern % units);
        for (u32 i = 0, at = 0; i < length; place[i++] = at++) {
            const u64 left = ways(i, at) - rank;  // the choices from ours on
            while (ways(i, at + 1) >= left)
                at++;
            rank = ways(i, at) - left;
        }
    }

public:
    u64 prefixes = 0;

    Walk(const Elements& e, const Sums& s)
        : elements(e),
          sums(s),
          length(s.lows.empty() ? 0 : u32(s.lows.size() - 1)),
          units(e.field->q - 1),
          place(length),
          coefficient(length),
          keys(length + 1),
          vectors((length + 1) * e.size) {
        if (s.high > e.positions) throw std::invalid_argument("bad range");
        if (s.lows.empty() || s.lows.back() >= s.high) return;
        table.resize(size_t(length + 1) * (s.high + 1));
        for (u32 at = 0; at < s.high; at++)
            ways(length, at) = 1;
        for (u32 level = length; level--;)
            for (u32 at = s.high; at--;)
                ways(level, at) =
                    std::min(Binomials::huge,
                             ways(level, at + 1) + open(level, at) * ways(level + 1, at + 1));
        prefixes = ways(0, 0);
        for (u32 i = s.leading; prefixes && i < length; i++) {
            prefixes = prefixes > Binomials::huge / units ? Binomials::huge : prefixes * units;
            patterns *= units;
        }
        if (prefixes >= Binomials::huge) throw std::overflow_error("too many sums");
    }

    // How many sums start at each place or later, where they are not leading.
    vector<double> totals() const {
        vector<double> from(sums.high + 1, 1), next(sums.high + 1);
        for (size_t level = sums.lows.size(); level--; from.swap(next)) {
            next[sums.high] = 0;
            for (u32 at = sums.high; at--;)
                next[at] = next[at + 1] + (at >= sums.lows[level] ? units * from[at + 1] : 0);
        }
        return from;
    }

    // The element with coefficient 1 at a place; the other coefficients follow it.
    ALWAYS_INLINE size_t element(u32 at) const { return size_t(at) * units; }
    ALWAYS_INLINE u32 next_place() const {
        return std::max(length ? place[length - 1] + 1 : 0, sums.lows[length]);
    }
    ALWAYS_INLINE u64 key() const { return keys[length]; }
    ALWAYS_INLINE const u64* sum() const { return &vectors[length * elements.size]; }

    void seek(u64 rank) {
        locate(rank);
        sum_from<0>(0);
    }

    // Moves to the next rank, which must exist.
    template <u32 Size = 0>
    ALWAYS_INLINE void advance() {
        if (Size == 1) return advance_binary();
        if (units > 1)
            for (u32 i = length; i-- > u32(sums.leading);) {
                if (++coefficient[i] < units) return sum_from<Size>(i);
                coefficient[i] = 0;
            }
        u32 i = length - 1;
        while (place[i] + length - i == sums.high - 1)
            i--;
        place[i]++;
        while (!i && !open(0, place[0]))
            place[0]++;
        for (u32 j = i + 1; j < length; j++)
            place[j] = std::max(place[j - 1] + 1, sums.lows[j]);
        sum_from<Size>(units > 1 ? 0 : i);
    }

    // Appends the elements of the sum with this prefix and last element.
    void spell(u64 rank, size_t last, vector<size_t>& out) {
        locate(rank);
        for (u32 i = 0; i < length; i++)
            out.push_back(element(place[i]) + coefficient[i]);
        out.push_back(last);
    }
};

}  // namespace abelian
