// Distances between vectors of bit planes: one at a time, or `lanes` at a time from a table.
// Compiled once for each instruction set, after that set's Lanes, popcount and at_most.

// Not memcpy: GCC would pass the vector through the stack in halves, which stalls the load.
typedef Lanes Unaligned __attribute__((aligned(8), may_alias));

ALWAYS_INLINE u32 distance(const u64* a, const u64* b, size_t size, u32 planes) {
    u32 total = 0;
    if (planes == 1) {
        for (size_t i = 0; i < size; i++)
            total += __builtin_popcountll(a[i] ^ b[i]);
        return total;
    }
    for (size_t i = 0; i < size; i += planes) {
        u64 differ = 0;
        for (u32 j = 0; j < planes; j++)
            differ |= a[i + j] ^ b[i + j];
        total += __builtin_popcountll(differ);
    }
    return total;
}

// The lesser of two small counts in each lane.
ALWAYS_INLINE Lanes least(Lanes a, Lanes b) {
    typedef int Halves __attribute__((vector_size(sizeof(Lanes))));
    return Lanes(Halves(a) < Halves(b) ? Halves(a) : Halves(b));
}

// The distances from `v` to the next `lanes` entries of a table. The table holds the first
// `kept` planes of each word of its entries, each in an array of its own, `stride` apart.
ALWAYS_INLINE Lanes distances(const u64* v, u32 planes, const u64* table, size_t stride, u32 kept,
                              size_t words) {
    Lanes total{};
    for (size_t w = 0; w < words; w++) {
        Lanes differ{};
        for (u32 j = 0; j < kept; j++)
            differ |= *(const Unaligned*)(table + (w * kept + j) * stride) ^ v[w * planes + j];
        total += popcount(differ);
    }
    return total;
}
