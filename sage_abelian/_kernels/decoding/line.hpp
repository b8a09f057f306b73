// Errors and erasures in one line of a word, from a run of its transform: Berlekamp and Massey.
//
// A line is an array of labels of the splitting field. In characteristic 2, its syndromes and the
// search for roots are linear maps, held as tables.
#pragma once
#include "base/logs.hpp"

namespace abelian {

// In characteristic 2, a linear map as sums of table rows. Its input comes in digits of `bits`
// bits, and its output is field elements in lanes of 8 or 16 bits.
class XorMap {
    size_t bits = 0, width = 0;
    Array<u64> rows;  // aligned, so that a row meets as few cache lines as it can

    template <size_t Width>
    void sum(const u8* digits, size_t count, size_t from, u64* out) const {
        u64 total[Width] = {};
        const u64* table = rows.get() + from;
        for (size_t i = 0, jump = width << bits; i < count; i++, table += jump)
            for (size_t j = 0; j < Width; j++)
                total[j] ^= table[digits[i] * width + j];
        std::copy_n(total, Width, out + from);
    }

public:
    static constexpr size_t most_bytes = 1 << 22;
    size_t lane = 8;

    bool empty() const { return !rows.get(); }
    size_t words() const { return width; }
    ALWAYS_INLINE u32 at(const u64* out, size_t i) const {
        return lane == 8 ? out[i / 8] >> i % 8 * 8 & 255 : out[i / 4] >> i % 4 * 16 & 65535;
    }

    // image(digit, bit, output) is what one bit of the input adds. Too large a map stays empty.
    template <class Image>
    void tabulate(const Logs& field, size_t digits, size_t bits_, size_t outputs, Image image) {
        bits = bits_;
        lane = field.units < 256 ? 8 : 16;
        width = (outputs * lane + 127) / 128 * 2;
        if (!width || field.p > 2 || field.units > 65535 ||
            (digits << bits) * width * 8 > most_bytes)
            return;
        rows.allocate((digits << bits) * width);
        std::fill_n(rows.get(), (digits << bits) * width, 0);
        for (size_t digit = 0; digit < digits; digit++)
            for (size_t bit = 0; bit < bits; bit++) {
                u64 *table = rows.get() + (digit << bits) * width, *row = table + (width << bit);
                for (size_t i = 0; i < outputs; i++)
                    row[i * lane / 64] |= u64(image(digit, bit, i)) << i * lane % 64;
                for (size_t i = width; i < width << bit; i++)
                    row[i] = row[i % width] ^ table[i];
            }
    }

    void apply(const u8* digits, size_t count, u64* out) const {
        size_t from = 0;
        for (; from + 16 <= width; from += 16)
            sum<16>(digits, count, from, out);
        for (; from + 4 <= width; from += 4)
            sum<4>(digits, count, from, out);
        if (from < width) sum<2>(digits, count, from, out);
    }
};

// The words of some length that vanish at `run` consecutive powers of g^step, from `start` on.
struct Line {
    u32 length, step, start, run;
};

// It holds its working memory, so each thread needs its own.
class LineSolver {
    const Logs& field;
    vector<u32> locator, earlier, spare, syndrome_logs;
    vector<u8> digits;
    vector<u64> packed;

    // Starts from the erasures' locator, and returns the degree of the whole one. It takes a step
    // at each syndrome if `stride` is 1, and at every other one if it is 2.
    template <bool Even>
    ALWAYS_INLINE u32 find_locator(u32 run, u32 erasures, u32 stride) {
        const u32* __restrict log = field.log.data(), * __restrict exp = field.exp.data();
        const u32* __restrict s = syndrome_logs.data(), units = field.units;
        u32* __restrict now = locator.data(), *before = earlier.data(), *next = spare.data();
        u32 degree = erasures, before_degree = erasures, before_log = 0, gap = 1;
        for (u32 j = 0; j <= erasures; j++)
            before[j] = log[now[j]];
        for (u32 i = erasures; i < run; i += stride, gap += stride) {
            u32 miss = 0;
            for (u32 j = 0; j <= degree; j++) {
                const u32 term = exp[(next[j] = log[now[j]]) + s[i - j]];
                miss = Even ? miss ^ term : field.add(miss, term);
            }
            if (!miss) continue;
            const u32* scaled =
                exp + field.wrap(log[Even ? miss : field.neg(miss)] + units - before_log);
            for (u32 j = 0, *to = now + gap; j <= before_degree; j++)
                to[j] = Even ? to[j] ^ scaled[before[j]] : field.add(to[j], scaled[before[j]]);
            if (2 * degree > i + erasures) continue;
            std::swap(before, next);
            before_degree = degree;
            before_log = log[miss];
            gap = 0;
            degree = i + 1 + erasures - degree;
        }
        return degree;
    }

    void find_roots(const Line& line, u32 degree, const XorMap* search) {
        if (!search || search->empty()) {
            for (u32 x = 0, l = 0; x < line.length && places.size() < degree; x++) {
                if (!field.evaluate(locator.data(), degree + 1, 1, l)) places.push_back(x);
                l = field.wrap(l + field.units - line.step);
            }
            return;
        }
        const size_t each = search->lane / 4, lanes = 64 / search->lane;
        digits.resize(each * (degree + 1));
        packed.resize(search->words());
        for (size_t j = 0, i = 0; j <= degree; j++)
            for (size_t k = 0; k < each; k++)
                digits[i++] = locator[j] >> 4 * k & 15;
        search->apply(digits.data(), digits.size(), packed.data());
        // The top bits of the zero lanes of eight words are merged, as a branch on each would often
        // be mispredicted. Word w + k has its marks shifted down by k.
        const u64 low = each == 2 ? 0x7f7f7f7f7f7f7f7f : 0x7fff7fff7fff7fff;
        const size_t log_lane = each == 2 ? 3 : 4;
        for (size_t w = 0; w < packed.size(); w += 8) {
            u64 marks = 0;
            for (size_t k = 0; k < 8 && w + k < packed.size(); k++)
                marks |= ~(((packed[w + k] & low) + low) | packed[w + k] | low) >> k;
            for (; marks; marks &= marks - 1) {
                const size_t bit = __builtin_ctzll(marks), k = 7 - bit % 8;
                const size_t x = (w + k) * lanes + (bit >> log_lane);
                if (x < line.length) places.push_back(u32(x));
            }
        }
    }

    // Forney's formula.
    template <bool Even>
    ALWAYS_INLINE void find_values(const Line& line, u32 degree) {
        const u32* __restrict log = field.log.data(), * __restrict exp = field.exp.data(),
                              units = field.units;
        u32* __restrict evaluator = earlier.data(), * __restrict slope = spare.data();
        for (u32 j = 0; j <= degree; j++)
            slope[j] = log[locator[j]];
        for (u32 i = 0; i < degree; i++) {
            u32 sum = 0;
            for (u32 j = 0; j <= i; j++) {
                const u32 term = exp[slope[j] + syndrome_logs[i - j]];
                sum = Even ? sum ^ term : field.add(sum, term);
            }
            evaluator[i] = log[sum];
        }
        evaluator[degree] = log[0];
        for (u32 j = 0; j < degree; j++)
            slope[j] = Even ? slope[j + 1] : log[field.mul(locator[j + 1], (j + 1) % field.p)];
        const u32 twist = field.times(line.step, line.length + 1 - line.start);
        for (u32 x : places) {
            const u32 back = field.wrap(units - field.times(line.step, x));
            u32 above = 0, below = 0;
            if (Even) {  // the slope has even powers only, and so has each half of the evaluator
                u32 odd = 0;
                for (u32 j = 0, l = 0, twice = field.wrap(2 * back); j < degree;
                     j += 2, l = std::min(l + twice, l + twice - units)) {
                    above ^= exp[evaluator[j] + l];
                    odd ^= exp[evaluator[j + 1] + l];
                    below ^= exp[slope[j] + l];
                }
                above ^= exp[log[odd] + back];
            }
            for (u32 j = 0, l = 0; !Even && j < degree; j++, l = field.wrap(l + back)) {
                above = field.add(above, exp[evaluator[j] + l]);
                below = field.add(below, exp[slope[j] + l]);
            }
            values.push_back(field.neg(exp[log[field.over(above, below)] + field.times(twist, x)]));
        }
    }

public:
    vector<u32> places, values;  // of the error that was found; an erasure's value may be zero

    explicit LineSolver(const Logs& f) : field(f) {}

    // The map from a locator's coefficients to its values at the inverses of a line's points.
    static XorMap root_search(const Logs& field, const Line& line) {
        XorMap map;
        const size_t each = field.units < 256 ? 2 : 4;
        map.tabulate(field, each * (line.run + 1), 4, line.length,
                     [&](size_t digit, size_t bit, size_t x) {
                         const u32 label = 1u << (digit % each * 4 + bit),
                                   l = field.times(line.step, digit / each * x);
                         return label > field.units ? 0 : field.over(label, field.exp[l]);
                     });
        return map;
    }

    // Finds the one error with these syndromes that has t nonzeros outside the s erased places,
    // where 2 t + s is at most the run, or returns false. `binary` says that the word is.
    bool solve(const Line& line, const u32* syndromes, const u32* erased, u32 erasures,
               const XorMap* search, bool binary = false) {
        places.clear();
        values.clear();
        if (erasures > line.run) return false;
        if (std::all_of(syndromes, syndromes + line.run, [](u32 s) { return !s; })) return true;
        const size_t room = 2 * size_t(line.run) + 2;
        locator.assign(room, 0);
        earlier.resize(room);
        spare.resize(room);
        syndrome_logs.resize(line.run);
        for (u32 i = 0; i < line.run; i++)
            syndrome_logs[i] = field.log[syndromes[i]];
        locator[0] = 1;
        for (u32 i = 0; i < erasures; i++)
            for (u32 j = i + 1, point = field.exp[field.times(line.step, erased[i])]; j; j--)
                locator[j] = field.sub(locator[j], field.mul(point, locator[j - 1]));
        // If the syndromes satisfy S(2j) = S(j)^2, then those of even index never change the
        // locator, and each error value is its own square, so it is 1 (Berlekamp).
        const bool squares = binary && line.start == 1 && !erasures;
        const u32 degree = field.p == 2 ? find_locator<true>(line.run, erasures, squares ? 2 : 1)
                                        : find_locator<false>(line.run, erasures, 1);
        if (2 * degree > line.run + erasures) return false;
        find_roots(line, degree, search);
        if (places.size() != degree) return false;
        if (squares)
            values.assign(degree, 1);
        else if (field.p == 2)
            find_values<true>(line, degree);
        else
            find_values<false>(line, degree);
        return true;
    }
};

}  // namespace abelian
