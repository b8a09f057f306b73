// A splitting field of at most 2^20 elements, by tables of logarithms, and its Fourier transform.
//
// An element is its label, as in field.hpp. Arrays with several axes are in row-major order.
#pragma once
#include "base/common.hpp"

namespace abelian {

class Logs {
    vector<u32> zech;  // the logarithm of 1 + g^i
    u64 reciprocal;    // 2^64 / units, rounded up

    u32 add_digits(u32 a, u32 b) const {
        if (p == 2) return a ^ b;
        u32 sum = 0;
        for (u32 place = 1; a || b; a /= p, b /= p, place *= p)
            sum += (a % p + b % p) % p * place;
        return sum;
    }

    // The images of all the labels whose digits stand for these images.
    vector<u32> span(const u32* images, size_t count) const {
        vector<u32> all{0};
        for (size_t i = 0; i < count; i++)
            for (size_t j = 0, end = all.size() * (p - 1); j < end; j++)
                all.push_back(add_digits(all[j], images[i]));
        return all;
    }

public:
    const u32 p;
    u32 units;
    vector<u32> log, exp;  // the logarithm of zero is 2 * units, and from there on exp is zero

    // `images` holds the labels of g, g x, g x^2, ..., for a generator g of the units.
    Logs(u32 p_, const vector<u32>& images) : p(p_) {
        u64 q = 1;
        for (size_t i = 0; i < images.size(); i++)
            if (p < 2 || (q *= p) > 1 << 20) throw std::invalid_argument("unsupported field");
        for (u32 image : images)
            if (image >= q) throw std::invalid_argument("a label lies outside the field");
        if (q < 2) throw std::invalid_argument("unsupported field");
        units = u32(q - 1);
        reciprocal = ~u64(0) / units + 1;
        log.assign(q, 2 * units);
        exp.resize(4 * size_t(units) + 1);
        const size_t half = images.size() / 2;
        const vector<u32> low = span(images.data(), half),
                          high = span(images.data() + half, images.size() - half);
        for (u32 i = 0, power = 1, split = u32(low.size()); i < units; i++) {
            if (!power || log[power] < units)
                throw std::invalid_argument("no generator of the units");
            exp[i] = exp[i + units] = power;
            log[power] = i;
            power = add_digits(low[power % split], high[power / split]);
        }
        for (u32 i = 0; p > 2 && i < units; i++)
            zech.push_back(log[exp[i] % p + 1 < p ? exp[i] + 1 : exp[i] + 1 - p]);
    }

    ALWAYS_INLINE u32 mul(u32 a, u32 b) const { return exp[log[a] + log[b]]; }
    ALWAYS_INLINE u32 over(u32 a, u32 b) const { return exp[log[a] + units - log[b]]; }
    ALWAYS_INLINE u32 neg(u32 a) const { return p == 2 ? a : exp[log[a] + units / 2]; }
    ALWAYS_INLINE u32 add(u32 a, u32 b) const {
        if (p == 2) return a ^ b;
        if (!a || !b) return a | b;
        return exp[log[a] + zech[wrap(log[b] + units - log[a])]];
    }
    ALWAYS_INLINE u32 sub(u32 a, u32 b) const { return add(a, neg(b)); }
    u32 power(u32 a, u64 exponent) const {
        return a ? exp[log[a] * (exponent % units) % units] : 0;
    }

    // A logarithm below 2 * units, reduced.
    ALWAYS_INLINE u32 wrap(u32 l) const { return l >= units ? l - units : l; }
    ALWAYS_INLINE u32 times(u64 l, u64 factor) const {  // a division would cost ten multiplications
        const u64 product = l * factor;
        return u32(product >> 32 ? product % units
                                 : (unsigned __int128)(product * reciprocal) * units >> 64);
    }

    // The sum of values[i * stride] g^(i * step).
    u32 evaluate(const u32* values, size_t count, size_t stride, u32 step) const {
        u32 sum = 0;
        for (u32 i = 0, l = 0; i < count; i++, l = wrap(l + step))
            sum = add(sum, exp[log[values[i * stride]] + l]);
        return sum;
    }
};

// The values of a polynomial of some length at the powers of g^step, by Cooley and Tukey.
class Fourier {
    const Logs& field;
    vector<u32> sums;
    Poll poll;

public:
    explicit Fourier(const Logs& f) : field(f) {}

    void run(const u32* in, size_t stride, u32* out, u32 length, u32 step) {
        if (length == 1) {
            *out = *in;
            return;
        }
        u32 radix = 2;
        while (length % radix)
            radix = radix * radix > length ? length : radix + 1;
        const u32 rest = length / radix, turn = field.times(step, rest);
        for (u32 j = 0; j < radix; j++)
            if (rest == 1)
                out[j] = in[j * stride];
            else
                run(in + j * stride, stride * radix, out + j * rest, rest,
                    field.times(step, radix));
        for (u32 k = 0, twiddle = 0; k < rest; k++, twiddle = field.wrap(twiddle + step)) {
            sums.assign(radix, 0);
            for (u32 j = 0, t = 0, s = 0; j < radix;
                 j++, t = field.wrap(t + twiddle), s = field.wrap(s + turn)) {
                if (!out[j * rest + k]) continue;
                u32 l = field.wrap(field.log[out[j * rest + k]] + t);
                for (u32& sum : sums) {
                    sum = field.add(sum, field.exp[l]);
                    l = field.wrap(l + s);
                }
                poll.tick(2 * radix);
            }
            for (u32 i = 0; i < radix; i++)
                out[i * rest + k] = sums[i];
        }
    }
};

// The transform of an array in place, where axis i has the root g^steps[i].
inline void transform(const Logs& field, u32* values, const vector<u32>& orders,
                      const vector<u32>& steps) {
    const size_t size =
        std::accumulate(orders.begin(), orders.end(), size_t(1), std::multiplies<>());
    Fourier fourier(field);
    for (size_t axis = 0, stride = size; axis < orders.size(); axis++) {
        const u32 r = orders[axis];
        vector<u32> line(r);
        stride /= r;
        for (size_t outer = 0; outer < size; outer += r * stride)
            for (u32 *start = values + outer, *end = start + stride; start < end; start++) {
                fourier.run(start, stride, line.data(), r, steps[axis]);
                for (u32 i = 0; i < r; i++)
                    start[i * stride] = line[i];
            }
    }
}

}  // namespace abelian
