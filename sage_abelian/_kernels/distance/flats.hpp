// The largest set of a matrix's columns that has a given rank and holds one of the first `firsts`
// columns: a *flat*. Its cost does not grow with the field, so it serves where coefficients are too
// many to list.
//
// The matrix is held as labels, row by row, once for each column chosen so far.
#pragma once
#include "base/field.hpp"

namespace abelian {

class FlatSearch {
    const Field& field;
    size_t rows, columns, depth;  // depth: columns chosen before the last, which is counted
    Binomials binomial;
    vector<vector<u16>> residual;  // the matrix modulo the first 0, 1, ... chosen columns
    vector<u64> hashes;
    vector<std::pair<u64, u32>> classes;
    u64 begin, end;
    Poll poll;

    bool eliminate(size_t level, size_t column) {
        const u16* from = residual[level].data();
        u16* to = residual[level + 1].data();
        size_t height = rows - level, lead = 0;
        while (lead < height && !from[lead * columns + column])
            lead++;
        if (lead == height) return false;
        const u16* source = from + lead * columns;
        const u32 scale = field.neg(field.inv(source[column]));
        for (size_t r = 0; r < height; r++, from += columns) {
            if (r == lead) continue;
            const u32 c = field.mul(scale, from[column]);
            for (size_t j = 0; j < columns; j++)
                *to++ = u16(field.add(from[j], field.mul(c, source[j])));
        }
        poll.tick(4 * height * columns);
        return true;
    }

    // The flats over the chosen columns are the zero columns and one class of proportional ones.
    // Classes are told apart by a hash, which is exact for two rows. With more, a collision could
    // only report too large a flat, and the caller's solving for a codeword would show it.
    void count_classes() {
        const u16* m = residual[depth].data();
        size_t zeros = 0, largest = 0;
        u64 winner = 0;
        std::fill(classes.begin(), classes.end(), std::pair<u64, u32>());
        for (size_t j = 0; j < columns; j++) {
            u64 hash = 0;
            for (size_t r = 0, scale = 0; r < rows - depth; r++) {
                u32 symbol = m[r * columns + j];
                if (!scale && symbol) scale = field.inv(symbol);
                hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15 + field.mul(symbol, u32(scale));
            }
            if (!(hashes[j] = hash)) {
                zeros++;
                continue;
            }
            size_t i = hash * 0x9e3779b97f4a7c15 >> 32;
            while (classes[i &= classes.size() - 1].second && classes[i].first != hash)
                i++;
            classes[i].first = hash;
            if (++classes[i].second > largest) {
                largest = classes[i].second;
                winner = hash;
            }
        }
        if (zeros + largest <= flat.size()) return;
        flat.clear();
        for (u32 j = 0; j < columns; j++)
            if (!hashes[j] || hashes[j] == winner) flat.push_back(j);
    }

    // `rank` numbers the first choice of columns below this node, in lexicographic order.
    void descend(size_t level, size_t column, u64 rank) {
        if (level == depth) return count_classes();
        for (; column + depth - level <= columns && rank < end; column++) {
            u64 below = binomial(columns - 1 - column, depth - 1 - level);
            if (rank + below > begin && eliminate(level, column))
                descend(level + 1, column + 1, rank);
            rank += below;
        }
    }

public:
    vector<u32> flat;

    FlatSearch(const Field* f, const u16* labels, size_t rows_, size_t columns_, size_t rank,
               size_t firsts, u64 piece, u64 pieces)
        : field(*f),
          rows(rows_),
          columns(columns_),
          depth(rank - 1),
          binomial(columns, rank),
          hashes(columns) {
        if (!rank || rank > rows || firsts > columns) throw std::invalid_argument("bad rank");
        u64 total = !depth;
        for (size_t first = 0; depth && first < firsts; first++)
            total = std::min(Binomials::huge, total + binomial(columns - 1 - first, depth - 1));
        if (total >= Binomials::huge) throw std::overflow_error("too many flats");
        begin = piece_start(total, piece, pieces);
        end = piece_start(total, piece + 1, pieces);
        size_t slots = 4;
        while (slots < 2 * columns)
            slots *= 2;
        classes.resize(slots);
        residual.emplace_back(labels, labels + rows * columns);
        for (size_t level = 1; level <= depth; level++)
            residual.emplace_back((rows - level) * columns);
        // The choices that start with such a column are the first `total`.
        if (begin < end) descend(0, 0, 0);
    }
};

inline vector<u32> largest_flat(const Field* f, const u16* labels, size_t rows, size_t columns,
                                size_t rank, size_t firsts, u64 piece, u64 pieces) {
    return FlatSearch(f, labels, rows, columns, rank, firsts, piece, pieces).flat;
}

}  // namespace abelian
