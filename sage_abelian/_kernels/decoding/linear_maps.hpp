// Linear maps over a field of characteristic 2, in two forms that are quick to apply.
#pragma once
#include "base/logs.hpp"

namespace abelian {

ALWAYS_INLINE u32 byte_at(const u64* words, size_t i) {
    return words[i / 8] >> i % 8 * 8 & 255;
}

// A linear map as sums of table rows. Its input comes in digits of `bits` bits,
// and its output is field elements in lanes of 8 or 16 bits.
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
        return lane == 8 ? byte_at(out, i) : out[i / 4] >> i % 4 * 16 & 65535;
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

// A matrix over a field of at most 256 elements, for processors that can shuffle bytes. An entry
// is the sum of its low and its high four bits, so two tables of 16 products multiply it by a
// scalar.
struct ByteMatrix {
    static constexpr size_t block = 32;
    size_t blocks = 0;  // in each row
    // For each block of each row: the low halves of its entries, then their high halves.
    Array<u8> halves;
    // For each scalar: its products with the 16 low halves, then with the 16 high halves.
    Array<u8> products;

    bool empty() const { return !blocks; }
    size_t words() const { return blocks * block / 8; }

    // A scalar will be given by its index in `scalars`. Over other fields the matrix stays empty.
    template <class Entry>
    void tabulate(const Logs& field, const vector<u32>& scalars, size_t rows, size_t columns,
                  Entry entry) {
        if (field.p > 2 || field.units > 255) return;
        blocks = (columns + block - 1) / block;
        halves.allocate(rows * blocks * 2 * block);
        u8* next = halves.get();
        for (size_t row = 0; row < rows; row++)
            for (size_t first = 0; first < columns; first += block, next += 2 * block)
                for (size_t i = 0; i < block; i++) {
                    const u32 label = first + i < columns ? entry(row, first + i) : 0;
                    next[i] = u8(label & 15);
                    next[block + i] = u8(label >> 4);
                }
        products.allocate(scalars.size() * 32);
        for (size_t s = 0; s < scalars.size(); s++)
            for (u32 i = 0; i < 32; i++) {
                const u32 half = i < 16 ? i : (i - 16) << 4;
                products[32 * s + i] = u8(half > field.units ? 0 : field.mul(scalars[s], half));
            }
    }
};

// Writes the sum of scalars[j] times row j, for j below `count`, with eight entries in each word.
// paths.hpp has this function for the processors that can run it, and a null pointer otherwise.
using Combine = void (*)(const ByteMatrix&, const u16* scalars, size_t count, u64* out);

}  // namespace abelian
