// The tables of a permutation decoder.
//
// The parity check matrix is the identity on the check positions, so a word's syndrome, written
// on those positions, is another word of its coset. We permute that short word, not the input.
#pragma once
#include "base/field.hpp"

namespace abelian {

struct Decoder {
    const Field* field;
    size_t length, checks, count;
    u32 radius;
    Matrix columns;        // row x * planes + j: the syndrome of plane j's unit at position x
    vector<u32> forward;   // count x checks: where a permutation sends each check position
    vector<u32> backward;  // count x checks: the position that it sends there
    // For maps that scale symbols, count x checks: the factors going forward, and coming back.
    vector<u16> factors, inverses;
    // Binary syndromes of one word: each permutation's effect on each byte of the syndrome.
    size_t bytes;
    vector<u64> by_byte;

    Decoder(const Field* f, const u16* transposed, size_t n, size_t r, const u32* forward_,
            const u32* backward_, size_t count_, u32 radius_)
        : field(f),
          length(n),
          checks(r),
          count(count_),
          radius(radius_),
          columns(f, n * f->planes, r),
          forward(forward_, forward_ + count * r),
          backward(backward_, backward_ + count * r),
          bytes((r + 7) / 8) {
        const Matrix plain(f, transposed, n, r);
        for (size_t i = 0; i < columns.rows; i++)
            f->scale(columns.row(i), plain.row(i / f->planes), f->unit[i % f->planes], plain.size);
        if (f->q != 2 || plain.size != 1 || count * bytes > 8192) return;
        by_byte.resize(count * bytes * 256);
        for (size_t g = 0; g < count; g++)
            for (size_t i = 0; i < r; i++) {
                u64* table = &by_byte[(g * bytes + i / 8) * 256];
                for (size_t bit = size_t(1) << i % 8, low = 0; low < bit; low++)
                    table[bit + low] = table[low] ^ *plain.row(forward[g * r + i]);
            }
    }
};

}  // namespace abelian
