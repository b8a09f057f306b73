// A quick test of which shifts may keep a code.
//
// A shift moves the positions from `start` to below `stop`, and fixes the others. It reads them as
// an array of shape (any, `order`, `stride`), and takes one step along the middle axis. A symbol
// that wraps round is multiplied by a twist. If the shift keeps the code, the image of each of some
// codewords is orthogonal to a word of the dual. Both come as rows of labels.
#pragma once

#include "base/field.hpp"

namespace abelian {

struct Shift {
    u32 start, stop, order, stride;
};

// The only twist that passes the test, or 0 if none does.
inline u32 passing_twist(const Field& field, const u16* words, const u16* checks, size_t pairs,
                         size_t length, Shift shift) {
    const size_t span = size_t(shift.order) * shift.stride, inner = span - shift.stride;
    u32 twist = 0;
    for (size_t pair = 0; pair < pairs; pair++, words += length, checks += length) {
        const auto product = [&](u32 sum, size_t from, size_t to, size_t count) {
            for (size_t i = 0; i < count; i++) {
                const u32 a = words[from + i], b = checks[to + i];
                sum = field.q == 2 ? sum ^ (a & b) : field.add(sum, field.mul(a, b));
            }
            return sum;
        };
        u32 plain = product(0, 0, 0, shift.start), wrapped = 0;
        plain = product(plain, shift.stop, shift.stop, length - shift.stop);
        for (size_t x = shift.start; x < shift.stop; x += span) {
            plain = product(plain, x, x + shift.stride, inner);
            wrapped = product(wrapped, x + inner, x, shift.stride);
        }
        if (wrapped && !twist) twist = field.mul(field.neg(plain), field.inv(wrapped));
        if ((wrapped && !twist) || field.add(plain, field.mul(twist, wrapped))) return 0;
    }
    return twist ? twist : 1;
}

inline vector<u32> passing_twists(const Field& field, const u16* words, const u16* checks,
                                  size_t pairs, size_t length, const vector<Shift>& shifts) {
    vector<u32> twists;
    Poll poll;
    for (Shift shift : shifts) {
        const size_t span = size_t(shift.order) * shift.stride;
        if (shift.start > shift.stop || shift.stop > length || !span ||
            (shift.stop - shift.start) % span)
            throw std::invalid_argument("a shift does not fit its positions");
        twists.push_back(passing_twist(field, words, checks, pairs, length, shift));
        poll.tick(4 * length);
    }
    return twists;
}

}  // namespace abelian
