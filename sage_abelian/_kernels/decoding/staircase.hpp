// Systematic encoding along the staircase, with no matrix.
//
// A check symbol depends only on the symbols of greater monomials, so a codeword can be streamed
// from its greatest monomial down. A *column* is a line along the smallest variable. The columns'
// transforms at each exponent e stream a word of a code with one variable less: the slice at e.
// Where such a slice is at a check position, it dictates its value. A column has as many check
// positions as it has dictated values, and they come first, so one division fills them.
#pragma once
#include "base/logs.hpp"

namespace abelian {

class Stream {
    // The slice of a cyclotomic coset's leader. One with no zeros is left out, and one with
    // nothing else has no stream.
    struct Slice {
        u32 leader;
        std::unique_ptr<Stream> stream;
    };
    const Logs& field;
    const u32 length, step;
    const u64 frobenius;  // the symbols are fixed by this power
    vector<Slice> slices;
    vector<u8> dictating;
    vector<u32> column, divisor{1};  // the latter vanishes where values are dictated
    u32 left = 0;                    // symbols of this column that are still to come
    bool filled = false;

    u32 height() const { return u32(divisor.size() - 1); }

    template <class Visit>
    void each_conjugate(u32 leader, Visit visit) const {
        u32 e = leader;
        do
            visit(e);
        while ((e = u32(e * frobenius % length)) != leader);
    }

    void start_column(Poll& poll) {
        vector<u8> now;
        for (Slice& slice : slices)
            now.push_back(!slice.stream || slice.stream->at_check(poll));
        left = length;
        filled = false;
        dictating.resize(now.size());
        for (size_t i = 0; i < now.size(); i++)
            if (dictating[i] > now[i]) {
                divisor.assign(1, 1);
                dictating.assign(now.size(), 0);
            }
        for (size_t i = 0; i < now.size(); i++)
            if (now[i] > dictating[i])
                each_conjugate(slices[i].leader, [&](u32 e) {
                    const u32 root = field.neg(field.exp[field.times(step, e)]);
                    divisor.insert(divisor.begin(), 0);
                    for (size_t j = 0; j + 1 < divisor.size(); j++)
                        divisor[j] = field.add(divisor[j], field.mul(root, divisor[j + 1]));
                    poll.tick(2 * divisor.size());
                });
        dictating = now;
    }

    // The checks are the remainder of (a word with the dictated values) - (the message).
    void fill(Poll& poll) {
        const u32 h = height();
        vector<u32> values(length), rest(length);
        bool any = false;
        for (size_t i = 0; i < slices.size(); i++) {
            u32 value = dictating[i] && slices[i].stream ? slices[i].stream->dictated(poll) : 0;
            any |= value != 0;
            each_conjugate(slices[i].leader, [&](u32 e) {
                values[e] = field.over(value, length % field.p);
                value = field.power(value, frobenius);
            });
        }
        if (any)
            Fourier(field).run(values.data(), 1, rest.data(), length,
                               field.wrap(field.units - step));
        for (u32 x = h; x < length; x++)
            rest[x] = field.sub(rest[x], column[x]);
        vector<u32> logs(h);
        for (u32 j = 0; j < h; j++)
            logs[j] = field.log[divisor[j]];
        for (u32 x = length; x-- > h; poll.tick(h)) {
            u32* __restrict low = &rest[x - h];
            const u32* __restrict by = divisor.data(), * __restrict exp =
                                                           field.exp.data() +
                                                           field.log[field.neg(rest[x])];
            if (!rest[x]) continue;
            if (field.p > 2)
                for (u32 j = 0; j < h; j++)
                    low[j] = field.add(low[j], exp[logs[j]]);
            else if (rest[x] == 1)
                for (u32 j = 0; j < h; j++)
                    low[j] ^= by[j];
            else
                for (u32 j = 0; j < h; j++)
                    low[j] ^= exp[logs[j]];
        }
        std::copy_n(rest.begin(), h, column.begin());
        filled = true;
    }

public:
    // `zeros` is an array with these `orders`, the smallest variable first. `frobenius` is reduced
    // modulo the number of units.
    Stream(const Logs& f, const u8* zeros, size_t size, const u32* orders, const u32* steps,
           u64 frobenius_)
        : field(f), length(*orders), step(*steps), frobenius(frobenius_), column(length) {
        const size_t part = size / length;
        vector<u8> seen(length);
        for (u32 e = 0; e < length; e++, zeros += part) {
            if (seen[e]) continue;
            u64 power = 1;
            each_conjugate(e, [&](u32 x) {
                seen[x] = 1;
                power = power * frobenius % f.units;
            });
            const size_t count = std::count(zeros, zeros + part, 1);
            if (count == part)
                slices.push_back({e, nullptr});
            else if (count)
                slices.push_back(
                    {e, std::make_unique<Stream>(f, zeros, part, orders + 1, steps + 1, power)});
        }
    }

    // Whether the next symbol is a check.
    bool at_check(Poll& poll) {
        if (!left) start_column(poll);
        return left <= height();
    }

    u32 dictated(Poll& poll) {
        if (!filled) fill(poll);
        return column[left - 1];
    }

    void push(u32 symbol, Poll& poll) {
        column[--left] = symbol;
        if (left ||
            std::none_of(slices.begin(), slices.end(), [](Slice& s) { return bool(s.stream); }))
            return;
        vector<u32> values(length);
        Fourier(field).run(column.data(), 1, values.data(), length, step);
        for (Slice& slice : slices)
            if (slice.stream) slice.stream->push(values[slice.leader], poll);
        poll.tick(50 * length);
    }
};

// Fills the check positions of words in which the smallest variable runs fastest.
inline void complete(const Logs& field, const u8* zeros, const vector<u32>& orders,
                     const vector<u32>& steps, u64 q, u32* words, size_t count) {
    const size_t size =
        std::accumulate(orders.begin(), orders.end(), size_t(1), std::multiplies<>());
    Stream stream(field, zeros, size, orders.data(), steps.data(), q % field.units);
    Poll poll;
    for (size_t i = size * count; i--; poll.tick(4)) {
        if (stream.at_check(poll)) words[i] = stream.dictated(poll);
        stream.push(words[i], poll);
    }
}

}  // namespace abelian
