// The weights of all words in some cosets of a code. Compiled once for each instruction set.
//
// The words of a small subcode lie in a table, plane by plane. Each other word is compared with all
// of them.

// P and W fix the planes and the words of a vector at compile time; 0 leaves them open.
template <u32 P, u32 W>
void tally(const u64* __restrict v, u32 planes, size_t words, const u64* __restrict table,
           size_t entries, size_t stride, u64* __restrict counts) {
    if (P) planes = P;
    if (W) words = W;
    // Four interleaved histograms, so that equal weights do not wait for each other.
    u64 weights[256 + lanes];
    for (size_t start = 0; start < entries; start += 256) {
        size_t count = std::min<size_t>(256, entries - start);
        for (size_t i = 0; i < count; i += lanes)
            *(Unaligned*)(weights + i) =
                distances(v, planes, table + start + i, stride, planes, words);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++)
            counts[4 * weights[i] + i % 4]++;
    }
}

// Counts by weight one piece of the words offset + c, for c in the span of `basis`.
inline vector<u64> histogram(const Matrix& basis, const Matrix& offsets, u64 piece, u64 pieces) {
    const Field& field = *basis.field;
    const size_t size = basis.size, words = size / field.planes, rank = basis.rows * field.degree;
    Matrix steps(&field, rank, basis.columns);  // a basis over the prime field
    for (size_t i = 0; i < rank; i++)
        field.scale(steps.row(i), basis.row(i / field.degree),
                    field.unit[i % field.degree * field.bits], size);

    size_t inner = 0, entries = 1;
    while (inner < rank && entries * field.p * size <= (entries < 16 ? 1u << 20 : 1u << 12)) {
        inner++;
        entries *= field.p;
    }
    u64 per_offset = 1;
    for (size_t i = inner; i < rank; i++) {
        if (per_offset > Binomials::huge / field.p / std::max<size_t>(1, offsets.rows))
            throw std::overflow_error("too many words");
        per_offset *= field.p;
    }

    // Counting in base p: a digit that wraps has added its row p times, which is zero.
    vector<u64> v(size);
    const size_t stride = entries + lanes;
    vector<u64> table(size * stride);
    for (size_t e = 0; e < entries; e++) {
        for (size_t i = 0; i < size; i++)
            table[i * stride + e] = v[i];
        for (size_t i = 0, rest = e + 1; i < inner; i++, rest /= field.p) {
            field.add(v.data(), v.data(), steps.row(i), size);
            if (rest % field.p) break;
        }
    }

    auto run = tally<0, 0>;
    if (field.planes == 1) run = words == 1 ? tally<1, 1> : words == 2 ? tally<1, 2> : tally<1, 0>;
    if (field.planes == 2) run = words == 1 ? tally<2, 1> : tally<2, 0>;

    vector<u64> counts(4 * (basis.columns + 1)), term(size);
    Poll poll;
    const u64 total = per_offset * offsets.rows, first = piece_start(total, piece, pieces);
    for (u64 index = first, end = piece_start(total, piece + 1, pieces); index < end; index++) {
        u64 rest = index % per_offset;
        if (index == first || rest == 0) {
            std::copy_n(offsets.row(index / per_offset), size, v.data());
            for (size_t i = inner; rest; i++, rest /= field.p) {
                field.scale(term.data(), steps.row(i), u32(rest % field.p), size);
                field.add(v.data(), v.data(), term.data(), size);
            }
        } else {
            for (size_t i = inner;; i++, rest /= field.p) {
                field.add(v.data(), v.data(), steps.row(i), size);
                if (rest % field.p) break;
            }
        }
        // The table is a subspace, so v - t and v + t run over the same words.
        run(v.data(), field.planes, words, table.data(), entries, stride, counts.data());
        poll.tick(entries * size);
    }
    vector<u64> merged(basis.columns + 1);
    for (size_t i = 0; i < counts.size(); i++)
        merged[i / 4] += counts[i];
    return merged;
}
