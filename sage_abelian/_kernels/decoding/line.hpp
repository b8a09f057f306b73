// Errors and erasures in one line of a word, from a run of its transform: Berlekamp and Massey.
//
// A line is an array of labels of the splitting field. In characteristic 2, its syndromes and the
// search for roots are linear maps, held as tables.
#pragma once
#include "decoding/linear_maps.hpp"

namespace abelian {

// The words of some length that vanish at `run` consecutive powers of g^step, from `start` on.
struct Line {
    u32 length, step, start, run;
};

// The map from a polynomial's coefficients to its values at the inverses of a line's points.
struct Evaluation {
    XorMap sums;
    ByteMatrix powers;

    void tabulate(const Logs& field, const Line& line) {
        const size_t each = field.units < 256 ? 2 : 4;
        sums.tabulate(field, each * (line.run + 1), 4, line.length,
                      [&](size_t digit, size_t bit, size_t x) {
                          const u32 label = 1u << (digit % each * 4 + bit),
                                    l = field.times(line.step, digit / each * x);
                          return label > field.units ? 0 : field.over(label, field.exp[l]);
                      });
        vector<u32> labels(std::min(field.units + 1, 256u));
        std::iota(labels.begin(), labels.end(), 0);
        powers.tabulate(field, labels, line.run + 1, line.length, [&](size_t j, size_t x) {
            return field.over(1, field.exp[field.times(line.step, j * x)]);
        });
    }
};

// It holds its working memory, so each thread needs its own.
class LineSolver {
    const Logs& field;
    const Combine combine;
    vector<u32> locator, earlier, spare, syndrome_logs;
    vector<u8> digits;
    vector<u16> scalars;
    vector<u64> packed, packed_slopes;

    bool can_shuffle(const Evaluation* tables) const {
        return combine && tables && !tables->powers.empty();
    }

    // The values of the polynomial whose coefficients are in `scalars`, one in each byte.
    void evaluate_by_shuffles(const Evaluation& tables, vector<u64>& out) const {
        out.resize(tables.powers.words());
        combine(tables.powers, scalars.data(), scalars.size(), out.data());
    }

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

    // Takes as places the lanes of `packed` that are zero, where a lane has 8 or 16 bits. The marks
    // of eight words are merged, as a branch on each word would often be mispredicted. Word w + k
    // has its marks shifted down by k from the top bits of the lanes.
    void take_zero_lanes(const Line& line, size_t lane) {
        const u64 low = lane == 8 ? 0x7f7f7f7f7f7f7f7f : 0x7fff7fff7fff7fff;
        const size_t log_lane = lane == 8 ? 3 : 4;
        for (size_t w = 0; w < packed.size(); w += 8) {
            u64 marks = 0;
            for (size_t k = 0; k < 8 && w + k < packed.size(); k++)
                marks |= ~(((packed[w + k] & low) + low) | packed[w + k] | low) >> k;
            for (; marks; marks &= marks - 1) {
                const size_t bit = __builtin_ctzll(marks), k = 7 - bit % 8;
                const size_t x = (64 * (w + k) + bit) >> log_lane;
                if (x < line.length) places.push_back(u32(x));
            }
        }
    }

    void find_roots(const Line& line, u32 degree, const Evaluation* tables) {
        if (can_shuffle(tables)) {
            scalars.assign(locator.begin(), locator.begin() + degree + 1);
            evaluate_by_shuffles(*tables, packed);
            return take_zero_lanes(line, 8);
        }
        if (!tables || tables->sums.empty()) {
            for (u32 x = 0, l = 0; x < line.length && places.size() < degree; x++) {
                if (!field.evaluate(locator.data(), degree + 1, 1, l)) places.push_back(x);
                l = field.wrap(l + field.units - line.step);
            }
            return;
        }
        const size_t each = tables->sums.lane / 4;
        digits.resize(each * (degree + 1));
        packed.resize(tables->sums.words());
        for (size_t j = 0, i = 0; j <= degree; j++)
            for (size_t k = 0; k < each; k++)
                digits[i++] = locator[j] >> 4 * k & 15;
        tables->sums.apply(digits.data(), digits.size(), packed.data());
        take_zero_lanes(line, tables->sums.lane);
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

    // Forney's formula, with both of its polynomials evaluated at all the points.
    void find_values_by_shuffles(const Line& line, u32 degree, const Evaluation& tables) {
        const u32* __restrict exp = field.exp.data(), * __restrict s = syndrome_logs.data();
        u32* __restrict locator_logs = spare.data();
        scalars.resize(degree);
        for (u32 i = 0; i < degree; i++) {
            locator_logs[i] = field.log[locator[i]];
            u32 sum = 0;
            for (u32 j = 0; j <= i; j++)
                sum ^= exp[locator_logs[j] + s[i - j]];
            scalars[i] = u16(sum);
        }
        evaluate_by_shuffles(tables, packed);
        for (u32 j = 0; j < degree; j++)
            scalars[j] = u16(j % 2 ? 0 : locator[j + 1]);
        evaluate_by_shuffles(tables, packed_slopes);
        const u32 twist = field.times(line.step, line.length + 1 - line.start);
        for (u32 x : places) {
            const u32 ratio =
                field.over(byte_at(packed.data(), x), byte_at(packed_slopes.data(), x));
            values.push_back(exp[field.log[ratio] + field.times(twist, x)]);
        }
    }

public:
    vector<u32> places, values;  // of the error that was found; an erasure's value may be zero

    LineSolver(const Logs& f, Combine c) : field(f), combine(c) {}

    // Finds the one error with these syndromes that has t nonzeros outside the s erased places,
    // where 2 t + s is at most the run, or returns false. `binary` says that the word is.
    bool solve(const Line& line, const u32* syndromes, const u32* erased, u32 erasures,
               const Evaluation* tables, bool binary = false) {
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
        find_roots(line, degree, tables);
        if (places.size() != degree) return false;
        if (squares)
            values.assign(degree, 1);
        else if (can_shuffle(tables))
            find_values_by_shuffles(line, degree, *tables);
        else if (field.p == 2)
            find_values<true>(line, degree);
        else
            find_values<false>(line, degree);
        return true;
    }
};

}  // namespace abelian
