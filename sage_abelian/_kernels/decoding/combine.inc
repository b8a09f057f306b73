// The function `Combine` of linear_maps.hpp, by the byte shuffles of AVX2.

template <size_t Blocks>
ALWAYS_INLINE void combine_blocks(const ByteMatrix& matrix, const u16* scalars, size_t count,
                                  size_t first, u64* out) {
    const __m128i* products = reinterpret_cast<const __m128i*>(matrix.products.get());
    const __m256i* halves = reinterpret_cast<const __m256i*>(matrix.halves.get());
    __m256i sums[Blocks] = {};
    for (size_t j = 0; j < count; j++) {
        const __m256i low = _mm256_broadcastsi128_si256(products[2 * scalars[j]]);
        const __m256i high = _mm256_broadcastsi128_si256(products[2 * scalars[j] + 1]);
        const __m256i* row = halves + 2 * (j * matrix.blocks + first);
        for (size_t b = 0; b < Blocks; b++)
            sums[b] ^=
                _mm256_shuffle_epi8(low, row[2 * b]) ^ _mm256_shuffle_epi8(high, row[2 * b + 1]);
    }
    for (size_t b = 0; b < Blocks; b++)
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(out) + first + b, sums[b]);
}

inline void combine(const ByteMatrix& matrix, const u16* scalars, size_t count, u64* out) {
    size_t first = 0;
    for (; first + 4 <= matrix.blocks; first += 4)
        combine_blocks<4>(matrix, scalars, count, first, out);
    for (; first < matrix.blocks; first++)
        combine_blocks<1>(matrix, scalars, count, first, out);
}
