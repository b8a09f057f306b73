// Decoding up to the apparent distance, along flags (see decoding/flags.py).
//
// A word is an array with one axis for each order, in row-major order. Its symbols are labels of
// the splitting field (see base/logs.hpp).
#pragma once
#include "decoding/line.hpp"

namespace abelian {

// Decode the lines along `axis`, counted among the axes that are left, and keep one component.
struct Stage {
    u32 axis, start, run, component;
};

// The last stage leaves one whole line of the transform, whose components on the other axes have
// so many `conjugates`. It must also vanish at `checks`.
struct Flag {
    vector<Stage> stages;
    vector<u32> checks;
    u32 conjugates;
};

struct FlagDecoder {
    const Logs* field;
    vector<u32> orders, steps;
    vector<u32> points;    // the coordinate of each position of the array with these orders
    vector<u32> embedded;  // each label of the code's field, in the splitting field
    vector<u32> labels;    // and back; past the code's field for an element outside it
    vector<Flag> flags;
    u32 distance;
    vector<vector<u32>> traces;  // by the number of conjugates, and by logarithm
    // These three are for one variable. The first two both give the syndromes.
    XorMap syndromes;
    ByteMatrix checks;
    Evaluation evaluation;
    size_t digit_bits = 8, digits_each = 1;

    bool one_line() const { return orders.size() == 1 && flags.size() == 1; }
    Line line() const {
        return {orders[0], steps[0], flags[0].stages[0].start, flags[0].stages[0].run};
    }

    // The logarithm of the i-th root at which a line must vanish.
    u32 root(const Line& line, const Flag& flag, size_t i) const {
        return field->times(line.step, i < line.run ? line.start + i : flag.checks[i - line.run]);
    }

    FlagDecoder(const Logs* f, const vector<u32>& orders_, const vector<u32>& steps_,
                const vector<u32>& points_, const vector<u32>& embedded_,
                const vector<Flag>& flags_, u32 distance_)
        : field(f),
          orders(orders_),
          steps(steps_),
          points(points_),
          embedded(embedded_),
          labels(f->units + 1, u32(embedded_.size())),
          flags(flags_),
          distance(distance_) {
        const size_t q = embedded.size();
        for (u32 label = 0; label < q; label++)
            labels.at(embedded[label]) = label;
        Poll poll;
        for (const Flag& flag : flags) {
            if (flag.stages.size() != orders.size()) throw std::invalid_argument("bad flag");
            traces.resize(std::max<size_t>(traces.size(), flag.conjugates + 1));
            vector<u32>& trace = traces[flag.conjugates];
            for (u32 l = u32(trace.size()); !one_line() && l < f->units; l++) {
                poll.tick(200);
                trace.push_back(0);
                for (u32 i = 0, power = l; i < flag.conjugates; i++, power = f->times(power, q))
                    trace[l] = f->add(trace[l], f->exp[power]);
            }
        }
        if (!one_line()) return;
        // A digit is eight binary symbols, or four bits of a larger one.
        const size_t n = points.size(), roots = line().run + flags[0].checks.size();
        if (q > 2) {
            digit_bits = 4;
            digits_each = q <= 16 ? 1 : q <= 256 ? 2 : 4;
        }
        vector<u32> position(n);
        for (u32 x = 0; x < n; x++)
            position[points[x]] = x;
        syndromes.tabulate(*f, q == 2 ? (n + 7) / 8 : n * digits_each, digit_bits, roots,
                           [&](size_t digit, size_t bit, size_t i) {
                               const size_t x = q == 2 ? 8 * digit + bit : digit % n,
                                            label = q == 2 ? 1 : 1 << (digit / n * 4 + bit);
                               if (x >= n || label >= q) return 0u;
                               return f->mul(
                                   embedded[label],
                                   f->exp[f->times(root(line(), flags[0], i), position[x])]);
                           });
        if (q > 2)
            checks.tabulate(*f, embedded, n, roots, [&](size_t x, size_t i) {
                return f->exp[f->times(root(line(), flags[0], i), position[x])];
            });
        evaluation.tabulate(*f, line());
    }
};

// One thread's work with a decoder.
class FlagDecoding {
    const FlagDecoder& code;
    const Logs& field;
    const size_t length;
    const Combine combine;
    LineSolver solver;
    Poll poll;
    vector<u32> error, symbols, syndromes, erased, line_symbols, orders, steps, phases;
    vector<u64> doubts, line_doubts, packed;
    vector<u8> digits;

    // Forney's generalised minimum distance. A symbol's doubt, over `scale`, is one less its
    // reliability. Twice a candidate's distance is the sum of the doubts and of twice the
    // reliabilities where it differs. That becomes the new doubt, over scale * (run + 1), which
    // only one candidate can stay below. Erasing the most doubtful symbols finds it.
    u64 correct_line(const Line& line, u64 scale) {
        syndromes.resize(line.run);
        erased.clear();
        for (u32 i = 0; i < line.run; i++) {
            poll.tick(2 * line.length);
            syndromes[i] = field.evaluate(line_symbols.data(), line.length, 1,
                                          field.times(line.step, line.start + i));
        }
        for (u32 x = 0; x < line.length; x++)
            if (line_doubts[x]) erased.push_back(x);
        std::sort(erased.begin(), erased.end(),
                  [&](u32 a, u32 b) { return line_doubts[a] > line_doubts[b]; });
        const u64 total = std::accumulate(line_doubts.begin(), line_doubts.end(), u64(0)),
                  worst = scale * (line.run + 1);
        for (u32 count = 0; total < worst && count <= std::min<size_t>(erased.size(), line.run);
             count++) {
            if (count < erased.size() &&
                line_doubts[erased[count]] == (count ? line_doubts[erased[count - 1]] : scale))
                continue;
            poll.tick(line.length * line.run);
            if (!solver.solve(line, syndromes.data(), erased.data(), count, nullptr)) continue;
            u64 doubt = total;
            for (size_t i = 0; i < solver.places.size(); i++)
                if (solver.values[i]) doubt += 2 * (scale - line_doubts[solver.places[i]]);
            if (doubt >= worst) continue;
            for (size_t i = 0; i < solver.places.size(); i++)
                line_symbols[solver.places[i]] =
                    field.sub(line_symbols[solver.places[i]], solver.values[i]);
            return doubt;
        }
        return worst;
    }

    // Leaves the codeword's line for this flag in `line_symbols`, unless it fails.
    bool follow(const Flag& flag, const u8* erasures) {
        symbols = error;
        orders = code.orders;
        steps = code.steps;
        doubts.assign(length, 0);
        for (size_t x = 0; erasures && x < length; x++)
            doubts[x] = erasures[code.points[x]] != 0;
        u64 scale = 1;
        Line line{};
        for (const Stage& stage : flag.stages) {
            line = {orders.at(stage.axis), steps[stage.axis], stage.start, stage.run};
            const size_t stride = std::accumulate(orders.begin() + stage.axis + 1, orders.end(),
                                                  size_t(1), std::multiplies<>());
            const size_t lines = symbols.size() / line.length;
            line_symbols.resize(line.length);
            line_doubts.resize(line.length);
            for (size_t i = 0; i < lines; i++) {
                poll.tick(6 * line.length);  // no later line starts before i
                const size_t start = i / stride * stride * line.length + i % stride;
                for (u32 x = 0; x < line.length; x++) {
                    line_symbols[x] = symbols[start + x * stride];
                    line_doubts[x] = doubts[start + x * stride];
                }
                doubts[i] = correct_line(line, scale);
                symbols[i] = field.evaluate(line_symbols.data(), line.length, 1,
                                            field.times(line.step, stage.component));
            }
            symbols.resize(lines);
            scale *= line.run + 1;
            orders.erase(orders.begin() + stage.axis);
            steps.erase(steps.begin() + stage.axis);
        }
        // Past the radius, the line might belong to no codeword.
        u64 frobenius = 1;
        for (u32 i = 0; i < flag.conjugates; i++)
            frobenius = frobenius * code.embedded.size() % field.units;
        const auto conjugate = [&](u32 symbol) { return field.power(symbol, frobenius) == symbol; };
        const auto vanishes = [&](u32 e) {
            return !field.evaluate(line_symbols.data(), line.length, 1, field.times(line.step, e));
        };
        poll.tick(2 * line.length * flag.checks.size());
        return doubts[0] < scale &&
               std::all_of(line_symbols.begin(), line_symbols.end(), conjugate) &&
               std::all_of(flag.checks.begin(), flag.checks.end(), vanishes);
    }

    // Takes off the word whose transform is that line and its conjugates.
    void subtract(const Flag& flag) {
        vector<u32> axes(code.orders.size()), turns(axes.size());
        std::iota(axes.begin(), axes.end(), 0);
        for (size_t i = 0; i + 1 < flag.stages.size(); i++) {
            const u32 axis = axes[flag.stages[i].axis];
            turns[axis] =
                field.wrap(field.units - field.times(code.steps[axis], flag.stages[i].component));
            axes.erase(axes.begin() + flag.stages[i].axis);
        }
        const u32 others = u32(length / line_symbols.size() % field.p), zero = field.log[0];
        phases.assign(1, field.wrap(field.units - field.log[others]));
        for (size_t axis = 0; axis < turns.size(); axis++) {
            const u32 r = code.orders[axis];
            phases.resize(phases.size() * r);
            for (size_t i = phases.size() / r; i--;)
                for (u32 x = 0, phase = phases[i], turn = 0; x < r;
                     x++, turn = field.wrap(turn + turns[axis])) {
                    const u32 more = axis == axes[0] ? field.log[line_symbols[x]] : turn;
                    phases[i * r + x] =
                        phase == zero || more == zero ? zero : field.wrap(phase + more);
                }
        }
        const vector<u32>& trace = code.traces[flag.conjugates];
        for (size_t x = 0; x < length; x++)
            if (phases[x] != zero) error[x] = field.sub(error[x], trace[phases[x]]);
    }

    bool decode_array(u16* word, const u8* erasures) {
        error.resize(length);
        for (size_t x = 0; x < length; x++)
            error[x] = code.embedded[word[code.points[x]]];
        for (const Flag& flag : code.flags) {
            if (!follow(flag, erasures)) return false;
            subtract(flag);
        }
        size_t twice = 0;
        for (size_t x = 0; x < length; x++)
            twice += erasures && erasures[code.points[x]] ? 1 : 2 * (error[x] != 0);
        if (twice >= code.distance) return false;
        for (size_t x = 0; x < length; x++) {
            u16& symbol = word[code.points[x]];
            symbol = u16(code.labels[field.sub(code.embedded[symbol], error[x])]);
        }
        return true;
    }

    void find_syndromes(const u16* __restrict word, const Line& line) {
        const Flag& flag = code.flags[0];
        syndromes.resize(line.run + flag.checks.size());
        if (combine && !code.checks.empty()) {
            packed.resize(code.checks.words());
            combine(code.checks, word, length, packed.data());
            for (size_t i = 0; i < syndromes.size(); i++)
                syndromes[i] = byte_at(packed.data(), i);
            return;
        }
        if (code.syndromes.empty()) {
            error.resize(length);
            for (size_t x = 0; x < length; x++)
                error[x] = code.embedded[word[code.points[x]]];
            for (size_t i = 0; i < syndromes.size(); i++) {
                poll.tick(2 * length);
                syndromes[i] = field.evaluate(error.data(), length, 1, code.root(line, flag, i));
            }
            return;
        }
        digits.resize(length * code.digits_each + 8);
        packed.resize(code.syndromes.words());
        u8* __restrict out = digits.data();
        size_t count = length * code.digits_each;
        for (size_t k = 0, n = length; k < code.digits_each; k++)
            for (size_t x = 0; x < n; x++)
                out[k * n + x] = word[x] >> 4 * k & 15;
        if (code.digit_bits == 8) {
            std::fill_n(out + length, 8, 0);
            for (count = 0; 8 * count < length; count++) {
                u64 eight = 0;
                for (size_t i = 0; i < 8; i++)
                    eight |= u64(out[8 * count + i]) << 8 * i;
                out[count] = u8(eight * 0x0102040810204080 >> 56);
            }
        }
        code.syndromes.apply(out, count, packed.data());
        for (size_t i = 0; i < syndromes.size(); i++)
            syndromes[i] = code.syndromes.at(packed.data(), i);
    }

    // In one variable there is one trial, and only the syndromes are needed.
    bool decode_line(u16* word, const u8* erasures) {
        const Line line = code.line();
        find_syndromes(word, line);
        erased.clear();
        for (u32 x = 0; erasures && x < length; x++)
            if (erasures[code.points[x]]) erased.push_back(x);
        const u32 erasure_count = u32(erased.size());
        const bool binary = code.embedded.size() == 2;
        if (!solver.solve(line, syndromes.data(), erased.data(), erasure_count, &code.evaluation,
                          binary))
            return false;
        const vector<u32>&places = solver.places, &values = solver.values;
        for (size_t i = line.run; i < syndromes.size(); i++) {
            u32 rest = syndromes[i];
            for (size_t j = 0, root = code.root(line, code.flags[0], i); j < places.size(); j++)
                rest =
                    field.sub(rest, field.mul(values[j], field.exp[field.times(root, places[j])]));
            if (rest) return false;
        }
        for (u32 value : values)
            if (code.labels[value] == code.embedded.size()) return false;
        for (size_t j = 0; j < places.size(); j++) {
            u16& symbol = word[code.points[places[j]]];
            symbol = u16(code.labels[field.sub(code.embedded[symbol], values[j])]);
        }
        return true;
    }

public:
    FlagDecoding(const FlagDecoder& d, Combine c)
        : code(d), field(*d.field), length(d.points.size()), combine(c), solver(field, c) {}

    // Corrects the words in place, and marks those that it could. `erasures` may be null.
    void decode(u16* words, const u8* erasures, size_t count, u8* decoded) {
        for (size_t i = 0; i < count; i++, words += length) {
            poll.tick(10 * length);
            const u8* own = erasures ? erasures + i * length : nullptr;
            decoded[i] = code.one_line() ? decode_line(words, own) : decode_array(words, own);
        }
    }
};

inline void decode_by_flags(const FlagDecoder& code, Combine combine, u16* words,
                            const u8* erasures, size_t count, u8* decoded) {
    FlagDecoding(code, combine).decode(words, erasures, count, decoded);
}

}  // namespace abelian
