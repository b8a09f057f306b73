// Elimination on bit planes. Compiled once for each instruction set.
//
// It works in place, on the rows of a Matrix (see field.hpp).

// Multiples of one row, made when first used. A scalar is split into bytes of its planes, so
// large fields need 256 multiples a byte and not q.
class Multiples {
    const Field& field;
    size_t size, slots;
    vector<u64> base, store;
    vector<u8> ready;

public:
    explicit Multiples(const Matrix& m)
        : field(*m.field),
          size(m.size),
          slots(field.planes < 8 ? 1 << field.planes : 256 * ((field.planes + 7) / 8)),
          base(size),
          store(std::min(slots, 3 * m.rows) * size),
          ready(slots),
          slot(slots) {}

    const u64* reset(const u64* row, u32 factor) {
        field.scale(base.data(), row, factor, size);
        std::fill(ready.begin(), ready.end(), 0);
        used = 0;
        return base.data();
    }

    ALWAYS_INLINE void add_to(u64* row, u32 c) {
        for (u32 rest = field.spread[c], byte = 0; rest; rest >>= 8, byte++) {
            if (!(rest & 255)) continue;
            size_t i = byte * 256 + (rest & 255);
            if (!ready[i]) {
                slot[i] = &store[used++ * size];
                field.scale(slot[i], base.data(), field.label((rest & 255) << 8 * byte), size);
                ready[i] = 1;
            }
            field.add(row, row, slot[i], size);
        }
    }

private:
    vector<u64*> slot;
    size_t used = 0;
};

// Makes `column` the unit vector of `row`.
inline void pivot(Matrix& m, size_t row, size_t column, Multiples& multiples, Poll& poll) {
    const Field& field = *m.field;
    const size_t size = m.size, rows = m.rows;
    if (field.q == 2) {
        const u64* __restrict source = m.row(row);
        for (size_t r = 0; r < rows; r++) {
            if (r == row) continue;
            u64* __restrict target = m.row(r);
            u64 chosen = 0 - (target[column / 64] >> column % 64 & 1);
            if (size > 8 && !chosen) continue;  // short rows cost less than a wrong branch
            for (size_t i = 0; i < size; i++)
                target[i] ^= source[i] & chosen;
        }
        return poll.tick(rows * size);
    }
    std::copy_n(multiples.reset(m.row(row), field.inv(m.at(row, column))), size, m.row(row));
    for (size_t r = 0; r < rows; r++) {
        poll.tick(4 * size);
        if (r != row) multiples.add_to(m.row(r), field.neg(m.at(r, column)));
    }
}

// Reduced echelon form, trying the columns in the given order. Drops the zero rows and returns
// each remaining row's pivot.
inline vector<u32> reduce(Matrix& m, const vector<u32>& order) {
    vector<u32> pivots;
    Multiples multiples(m);
    Poll poll;
    for (u32 column : order) {
        size_t rank = pivots.size(), r = rank;
        if (rank == m.rows) break;
        while (r < m.rows && !m.at(r, column))
            r++;
        poll.tick(m.rows);
        if (r == m.rows) continue;
        if (r != rank) std::swap_ranges(m.row(r), m.row(r) + m.size, m.row(rank));
        pivot(m, rank, column, multiples, poll);
        pivots.push_back(column);
    }
    m.rows = pivots.size();
    return pivots;
}
