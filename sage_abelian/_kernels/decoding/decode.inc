// Permutation decoding (see decode.hpp). Compiled once for each instruction set.

inline bool decode_binary(const Decoder& d, u16* word) {
    const u64* columns = d.columns.data.data();
    u64 syndrome = 0;
    for (size_t x = 0; x < d.length; x++)
        syndrome ^= columns[x] & (0 - u64(word[x]));
    const u64* table = d.by_byte.data();
    for (size_t g = 0; g < d.count; g++) {
        u64 error = 0;
        for (size_t b = 0; b < d.bytes; b++, table += 256)
            error ^= table[syndrome >> 8 * b & 255];
        if (u32(__builtin_popcountll(error)) > d.radius) continue;
        for (; error; error &= error - 1)
            word[d.backward[g * d.checks + __builtin_ctzll(error)]] ^= 1;
        return true;
    }
    return false;
}

// Adds the syndrome of one symbol at one position.
ALWAYS_INLINE void add_column(const Decoder& d, u64* syndrome, size_t position, u32 symbol) {
    const Field& field = *d.field;
    for (u32 bits = field.spread[symbol]; bits; bits &= bits - 1) {
        const u64* column = d.columns.row(position * field.planes + __builtin_ctz(bits));
        field.add(syndrome, syndrome, column, d.columns.size);
    }
}

// `scratch` holds three vectors, of which the last is zero.
inline bool decode_any(const Decoder& d, u16* word, u64* scratch, Poll& poll) {
    const Field& field = *d.field;
    const size_t size = d.columns.size, planes = field.planes;
    u64 *syndrome = scratch, *error = scratch + size, *zero = scratch + 2 * size;
    std::fill_n(syndrome, size, 0);
    for (size_t x = 0; x < d.length; x++)
        add_column(d, syndrome, x, word[x]);
    const bool scaling = !d.factors.empty();
    for (size_t g = 0; g < d.count; g++) {
        poll.tick(d.checks * size * planes);
        std::fill_n(error, size, 0);
        for (size_t i = 0; scaling && i < d.checks; i++) {
            const u32 symbol = field.mul(field.get(syndrome, i), d.factors[g * d.checks + i]);
            add_column(d, error, d.forward[g * d.checks + i], symbol);
        }
        for (size_t i = 0; !scaling && i < size; i++) {
            const u32* images = d.forward.data() + g * d.checks + i / planes * 64;
            const size_t plane = i % planes;
            for (u64 bits = syndrome[i]; bits; bits &= bits - 1)
                field.add(error, error,
                          d.columns.row(images[__builtin_ctzll(bits)] * planes + plane), size);
        }
        if (distance(error, zero, size, u32(planes)) > d.radius) continue;
        for (size_t i = 0; i < d.checks; i++) {
            u16& symbol = word[d.backward[g * d.checks + i]];
            const u32 factor = scaling ? d.inverses[g * d.checks + i] : 1;
            symbol = u16(field.add(symbol, field.neg(field.mul(field.get(error, i), factor))));
        }
        return true;
    }
    return false;
}

// Corrects the words in place, and marks those that it could.
inline void decode(const Decoder& d, u16* words, size_t count, u8* decoded) {
    vector<u64> scratch(3 * d.columns.size);
    Poll poll;
    for (size_t i = 0; i < count; i++, words += d.length) {
        poll.tick(d.length + d.count);
        decoded[i] = d.by_byte.empty() ? decode_any(d, words, scratch.data(), poll)
                                       : decode_binary(d, words);
    }
}
