// A field of at most 65,536 elements, and vectors over it as bit planes.
//
// The label of an element is its polynomial's value at p. A vector keeps 64 symbols in
// `planes` consecutive words, one for each bit of each base-p digit of the labels. Two symbols
// differ exactly when some plane does, so distances need no arithmetic.
#pragma once
#include "base/common.hpp"

namespace abelian {

constexpr u32 max_planes = 20;  // reached by GF(3^10)

class Field {
    vector<u16> zech;  // the label of 1 + g^i

    u32 add_digits(u32 a, u32 b, u32 times) const {
        u32 sum = 0;
        for (u32 place = 1; a || b; a /= p, b /= p, place *= p)
            sum += (a % p + u64(b % p) * times) % p * place;
        return sum;
    }

    // Fills the tables and returns true if `g` generates the units.
    bool tabulate(u32 g, u32 x_to_degree) {
        u32 power = 1;
        for (u32 i = 0; i + 1 < q; i++) {
            if (power == 0 || (i && power == 1)) return false;
            exp[i] = exp[i + q - 1] = u16(power);
            log[power] = u16(i);
            u32 product = 0;
            for (u32 rest = g; rest; rest /= p) {
                product = add_digits(product, power, rest % p);
                if (rest >= p)
                    power = add_digits(power % (q / p) * p, x_to_degree, power / (q / p));
            }
            power = product;
        }
        return true;
    }

public:
    u32 p, degree, q = 1, bits = 1, planes;
    vector<u16> log, exp;
    vector<u32> spread;                  // a label's bit in each plane
    std::array<u32, max_planes> unit{};  // the label that has one plane's bit alone

    // `modulus` holds the coefficients below the leading 1, the constant first.
    Field(u32 p_, const vector<u32>& modulus) : p(p_), degree(u32(modulus.size())) {
        u32 x_to_degree = 0;
        for (u32 c : modulus) {
            if (p < 2 || u64(q) * p > 65536) throw std::invalid_argument("unsupported field");
            x_to_degree += (p - c % p) % p * q;
            q *= p;
        }
        while ((1u << bits) < p)
            bits++;
        planes = bits * degree;
        log.resize(q);
        exp.resize(2 * q);
        spread.resize(q);
        zech.resize(q);
        for (u32 g = degree > 1 ? p : 1; !tabulate(g, x_to_degree);)
            if (++g >= q) throw std::invalid_argument("the modulus is reducible");
        for (u32 a = 1; a < q; a++) {
            spread[a] = spread[a / p] << bits | a % p;
            zech[a - 1] = u16(add_digits(exp[a - 1], 1, 1));
        }
        for (u32 j = 0, place = 1; j < planes; j++) {
            if (j && j % bits == 0) place *= p;
            unit[j] = place << j % bits;
        }
    }

    ALWAYS_INLINE u32 mul(u32 a, u32 b) const { return a && b ? exp[log[a] + log[b]] : 0; }
    ALWAYS_INLINE u32 inv(u32 a) const { return exp[q - 1 - log[a]]; }
    ALWAYS_INLINE u32 neg(u32 a) const { return mul(a, p - 1); }
    ALWAYS_INLINE u32 add(u32 a, u32 b) const {
        if (p == 2) return a ^ b;
        if (degree == 1) return a + b >= p ? a + b - p : a + b;
        if (!a || !b) return a | b;
        return mul(a, zech[log[b] >= log[a] ? log[b] - log[a] : log[b] + q - 1 - log[a]]);
    }

    u32 label(u32 plane_bits) const {
        u32 value = 0;
        for (; plane_bits; plane_bits &= plane_bits - 1)
            value += unit[__builtin_ctz(plane_bits)];
        return value;
    }

    ALWAYS_INLINE u32 get(const u64* v, size_t column) const {
        u32 value = 0;
        v += column / 64 * planes;
        for (u32 j = 0; j < planes; j++)
            value += u32(v[j] >> column % 64 & 1) * unit[j];
        return value;
    }

    template <class Label>
    void pack(u64* v, const Label* labels, size_t length) const {
        for (size_t start = 0; start < length; start += 64, v += planes)
            for (u32 j = 0; j < planes; j++) {
                u64 word = 0;
                for (size_t i = start; i < std::min(length, start + 64); i++)
                    word |= u64(spread[labels[i]] >> j & 1) << (i - start);
                v[j] = word;
            }
    }

    // out = a + b, on `size` words. `out` may be `a`.
    ALWAYS_INLINE void add(u64* out, const u64* a, const u64* b, size_t size) const {
        if (p > 3)
            add_by_carries(out, a, b, size);
        else
            add_without_carries(out, a, b, size);
    }

    // sum += term, on one word of each plane, where a word may be a vector of words.
    template <class Word>
    ALWAYS_INLINE void add_lanes(Word* sum, const Word* term) const {
        if (p > 3)
            add_with_carries(sum, sum, term, planes);
        else
            add_without_carries(sum, sum, term, planes);
    }

    template <class Word>
    ALWAYS_INLINE void add_without_carries(Word* out, const Word* a, const Word* b,
                                           size_t size) const {
        if (p == 2) {
            for (size_t i = 0; i < size; i++)
                out[i] = a[i] ^ b[i];
            return;
        }
        for (size_t i = 0; i + 1 < size; i += 2) {
            Word mixed = (a[i] | b[i + 1]) ^ (a[i + 1] | b[i]), ones = a[i] | b[i];
            out[i] = (a[i + 1] | b[i + 1]) ^ mixed;
            out[i + 1] = ones ^ mixed;
        }
    }

    // Adds 64 digits at a time, and takes p off those that reach it.
    template <class Word>
    ALWAYS_INLINE void add_with_carries(Word* out, const Word* a, const Word* b,
                                        size_t size) const {
        for (size_t i = 0; i < size; i += bits) {
            Word reduced[16], carry{}, borrow{};
            for (u32 j = 0; j < bits; j++) {
                const u64 of_p = 0 - u64(p >> j & 1);
                Word half = a[i + j] ^ b[i + j], sum = half ^ carry;
                carry = (a[i + j] & b[i + j]) | (half & carry);
                reduced[j] = sum ^ of_p ^ borrow;
                borrow = (~sum & (of_p | borrow)) | (of_p & borrow);
                out[i + j] = sum;
            }
            Word reached = carry | ~borrow;
            for (u32 j = 0; j < bits; j++)
                out[i + j] ^= (out[i + j] ^ reduced[j]) & reached;
        }
    }

    void add_by_carries(u64* out, const u64* a, const u64* b, size_t size) const {
        add_with_carries(out, a, b, size);
    }

    template <u32 P>
    ALWAYS_INLINE void scale_by_xor(u64* out, const u64* v, u32 c, size_t size) const {
        u32 products[P];
        for (u32 j = 0; j < P; j++)
            products[j] = mul(c, 1 << j);
        for (size_t i = 0; i < size; i += P)
            for (u32 l = 0; l < P; l++) {
                u64 sum = 0;
                for (u32 j = 0; j < P; j++)
                    sum ^= v[i + j] & (0 - u64(products[j] >> l & 1));
                out[i + l] = sum;
            }
    }

    // out = c * v, as the sum over the planes of c * unit where that plane is set.
    void scale(u64* out, const u64* v, u32 c, size_t size) const {
        if (c == 1) {
            std::copy_n(v, size, out);
            return;
        }
        if (q == 4) return scale_by_xor<2>(out, v, c, size);
        if (q == 8) return scale_by_xor<3>(out, v, c, size);
        if (q == 16) return scale_by_xor<4>(out, v, c, size);
        if (q == 3 && c) {
            for (size_t i = 0; i < size; i++)
                out[i] = v[i ^ 1];
            return;
        }
        u64 term[max_planes];
        std::fill_n(out, size, 0);
        for (u32 j = 0; j < planes; j++) {
            u32 product = spread[mul(c, unit[j])];
            for (size_t i = 0; i < size; i += planes) {
                for (u32 l = 0; l < planes; l++)
                    term[l] = product >> l & 1 ? v[i + j] : 0;
                add(out + i, out + i, term, planes);
            }
        }
    }
};

// Rows of bit planes.
struct Matrix {
    const Field* field;
    size_t rows, columns, size;  // size: words in a row
    vector<u64> data;

    Matrix(const Field* f, size_t rows_, size_t columns_)
        : field(f),
          rows(rows_),
          columns(columns_),
          size((columns + 63) / 64 * f->planes),
          data(rows * size) {}
    Matrix(const Field* f, const u16* labels, size_t rows_, size_t columns_)
        : Matrix(f, rows_, columns_) {
        Poll poll;
        for (size_t r = 0; r < rows; r++) {
            poll.tick(size * 64);
            f->pack(row(r), labels + r * columns, columns);
        }
    }
    u64* row(size_t r) { return data.data() + r * size; }
    const u64* row(size_t r) const { return data.data() + r * size; }
    ALWAYS_INLINE u32 at(size_t r, size_t c) const { return field->get(row(r), c); }
    // The entry must be zero until now.
    void put(size_t r, size_t c, u32 label) {
        u64* v = row(r) + c / 64 * field->planes;
        for (u32 j = 0; j < field->planes; j++)
            v[j] |= u64(field->spread[label] >> j & 1) << c % 64;
    }
    void unpack(const u64* v, u16* labels) const {
        std::fill_n(labels, columns, 0);
        for (size_t start = 0; start < columns; start += 64, v += field->planes)
            for (u32 j = 0; j < field->planes; j++)
                for (u64 bits = v[j]; bits; bits &= bits - 1)
                    labels[start + __builtin_ctzll(bits)] += u16(field->unit[j]);
    }
};

}  // namespace abelian
