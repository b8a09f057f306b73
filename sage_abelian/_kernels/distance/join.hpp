// A join: a search for the codewords that are light on some places, by meeting in the middle.
//
// A codeword with v nonzeros on the places is a sum of v elements that vanishes on the window (see
// sums.hpp). We split the sum into a *probe* (its first places) and a table *entry* (its last),
// which must agree on the window. Pairs that also nearly agree on the next columns are encoded.
#pragma once
#include <map>
#include <string>

#include "distance/orbits.hpp"
#include "distance/table.hpp"

namespace abelian {

// One piece of a join. It looks for words lighter than `below` that weigh at most `limit` on the
// columns of the elements' vectors. It keeps the lightest, and may stop at one of weight `enough`.
// With `orbits`, it keeps instead one word from each orbit of weight `least` or more.
struct Probing {
    vector<u32> lows;
    u32 high, below, enough, least;
    long limit;
    u64 piece, pieces;
    const Orbits* orbits;

    Sums sums() const { return {lows, high, true}; }
};

struct JoinResult {
    vector<u16> lightest;               // empty if none was met
    std::map<std::string, u64> orbits;  // the bytes of a sparse word, and its orbit's size
    bool finished;                      // whether every pair of this piece was looked at
};

// Decides on the pairs that the inner loop lets through. A word is always encoded afresh from its
// message, so a chance match of two keys can cost time but cannot give a wrong word.
class Sieve {
    static constexpr size_t most_orbits = 1 << 22;
    const Table& table;
    const Elements& e;
    const Probing& job;
    Walk probes, entries;
    vector<size_t> terms;
    vector<std::pair<u32, u32>> message;  // information columns with their symbols
    vector<u64> sum, scaled;
    u32 below;
    JoinResult caught;

    // Leaves the message times `m` in `sum`, and returns its weight.
    u32 encode(const Matrix& m) {
        const Field& field = *e.field;
        sum.assign(m.size, 0);
        scaled.resize(m.size);
        for (auto [column, symbol] : message) {
            if (symbol != 1) field.scale(scaled.data(), m.row(column), symbol, m.size);
            field.add(sum.data(), sum.data(), symbol == 1 ? m.row(column) : scaled.data(), m.size);
        }
        u32 weight = 0;
        for (size_t i = 0; i < m.size; i += field.planes) {
            u64 nonzero = 0;
            for (u32 j = 0; j < field.planes; j++)
                nonzero |= sum[i + j];
            weight += __builtin_popcountll(nonzero);
        }
        return weight;
    }

    template <class Visit>
    void each_nonzero(Visit visit) const {
        for (auto [column, symbol] : message)
            visit(e.coordinates[column], symbol);
        for (size_t c = 0; c < e.checks; c++)
            if (u32 symbol = e.field->get(sum.data(), c))
                visit(e.coordinates[e.dimension + c], symbol);
    }

public:
    u64 work;  // what the last pair cost, in rough nanoseconds

    Sieve(const Table& t, const Probing& j)
        : table(t),
          e(*t.elements),
          job(j),
          probes(e, j.sums()),
          entries(e, t.sums),
          below(j.below) {
        if (j.orbits && j.orbits->length != e.coordinates.size())
            throw std::invalid_argument("the lengths differ");
    }

    // What a word that is still wanted may weigh on the vectors; negative if there is none.
    ALWAYS_INLINE long allowance() const {
        return std::min(job.limit,
                        long(below) - 1 - long(job.lows.size() + table.sums.lows.size()));
    }

    bool has_enough() const { return !caught.lightest.empty() && below <= job.enough; }

    JoinResult result(bool finished) {
        caught.finished = finished;
        return std::move(caught);
    }

    __attribute__((noinline)) void consider(u64 rank, size_t last, size_t entry) {
        const Field& field = *e.field;
        terms.clear();
        message.clear();
        probes.spell(rank, last, terms);
        const size_t added = terms.size();
        table.spell(entries, entry, terms);
        for (size_t t = 0; t < terms.size(); t++) {  // the word is the probe minus the entry
            const u32 term = u32(terms[t]), units = field.q - 1;
            const u32 column = e.columns[units > 1 ? term / units : term];
            const u32 symbol = units > 1 ? term % units + 1 : 1;
            if (column < e.dimension)
                message.emplace_back(column, t < added ? symbol : field.neg(symbol));
        }
        work = 2 * e.positions + terms.size() * e.rows.size * field.planes;
        if (message.empty() || (e.guards.columns && !encode(e.guards))) return;
        const u32 weight = u32(message.size()) + encode(e.rows);
        if (weight >= below || weight < job.least) return;
        if (!job.orbits) {
            below = weight;
            caught.lightest.assign(e.coordinates.size(), 0);
            each_nonzero([&](u32 x, u32 symbol) { caught.lightest[x] = u16(symbol); });
            return;
        }
        Sparse word;
        each_nonzero([&](u32 x, u32 symbol) { word.push_back(x << 16 | symbol); });
        const u64 size = job.orbits->choose(word);
        caught.orbits.emplace(std::string((const char*)word.data(), 4 * word.size()), size);
        work += weight * weight * (job.orbits->order / job.orbits->length + 1);
        if (caught.orbits.size() > most_orbits)
            throw std::overflow_error("the words are past the limit of 2^22 orbits");
    }
};

}  // namespace abelian
