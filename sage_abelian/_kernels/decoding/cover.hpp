// Small set covers: the greedy cover, then a local search that weights the rows it keeps missing.
//
// A row is a thing to cover, and a column a set. The incidences come as bits, and are held as
// lists, both by column and by row.
#pragma once
#include "base/common.hpp"

namespace abelian {

class CoverSearch {
    using Score = std::int64_t;
    size_t rows, columns;
    vector<vector<u32>> rows_of;
    vector<size_t> row_start;
    vector<u32> columns_of;
    // `owners` is the XOR of a row's chosen columns: the column itself where there is one.
    struct Row {
        u32 count = 0, owners = 0, weight = 1, slot = 0;
    };
    vector<Row> state;
    vector<u32> missed, chosen;
    vector<Score> score;  // the weight that adding gains, or that removing loses
    vector<u64> changed;
    u64 step = 0, work = 0;
    Poll poll;

    void credit(u32 row, Score amount) {
        for (size_t i = row_start[row]; i < row_start[row + 1]; i++)
            score[columns_of[i]] += amount;
        work += row_start[row + 1] - row_start[row];
    }

    void add(u32 column) {
        const Score gain = score[column];
        for (u32 r : rows_of[column]) {
            Row& row = state[r];
            if (row.count == 0) {
                credit(r, -Score(row.weight));
                state[missed[row.slot] = missed.back()].slot = row.slot;
                missed.pop_back();
            } else if (row.count == 1) {
                score[row.owners] -= row.weight;
            }
            row.count++;
            row.owners ^= column;
        }
        score[column] = gain;
        chosen.push_back(column);
        note(column);
    }

    void remove(u32 column) {
        score[column] = 0;
        for (u32 r : rows_of[column]) {
            Row& row = state[r];
            row.count--;
            row.owners ^= column;
            if (row.count == 0) {
                credit(r, row.weight);
                row.slot = u32(missed.size());
                missed.push_back(r);
            } else if (row.count == 1) {
                score[row.owners] += row.weight;
            }
        }
        chosen.erase(std::find(chosen.begin(), chosen.end(), column));
        note(column);
    }

    void note(u32 column) {
        changed[column] = ++step;
        work += 4 * rows_of[column].size() + chosen.size() + 50;
        poll.tick(16 * rows_of[column].size() + 50);
    }

    // The best of some columns to add (sign 1) or remove (sign -1); the oldest wins a tie.
    u32 pick(const u32* from, const u32* to, Score sign, u32 barred) const {
        u32 best = *from;
        for (; from < to; from++) {
            if (*from == barred) continue;
            Score lead = sign * (score[*from] - score[best]);
            if (best == barred || lead > 0 || (lead == 0 && changed[*from] < changed[best]))
                best = *from;
        }
        return best;
    }

    u32 cheapest(u32 barred) const {
        return pick(chosen.data(), chosen.data() + chosen.size(), -1, barred);
    }

public:
    vector<u32> best;

    // Bit c of row r of `incidence` says that column c covers r. The search starts from the
    // columns `start`, and ends at `floor` columns or after `effort` steps of about a nanosecond.
    CoverSearch(const u64* incidence, size_t rows_, size_t words, const vector<u32>& start,
                size_t floor, u64 effort, u64 seed)
        : rows(rows_),
          columns(64 * words),
          rows_of(columns),
          row_start{0},
          state(rows),
          missed(rows),
          score(columns),
          changed(columns) {
        for (u32 r = 0; r < rows; r++) {
            poll.tick(columns);
            for (size_t w = 0; w < words; w++)
                for (u64 bits = incidence[r * words + w]; bits; bits &= bits - 1) {
                    u32 c = u32(64 * w + __builtin_ctzll(bits));
                    columns_of.push_back(c);
                    rows_of[c].push_back(r);
                    score[c]++;
                }
            if (columns_of.size() == row_start.back())
                throw std::invalid_argument("no cover exists");
            row_start.push_back(columns_of.size());
            missed[r] = state[r].slot = r;
        }
        const u32 none = u32(columns);
        for (u32 c : start)
            add(c);
        while (!missed.empty()) {
            vector<u32> useful;
            for (u32 c = 0; c < columns; c++)
                if (!changed[c] && score[c]) useful.push_back(c);
            add(pick(useful.data(), useful.data() + useful.size(), 1, none));
        }
        Random random{seed};
        work = 0;
        for (u32 added = none;;) {
            while (missed.empty()) {
                best = chosen;
                if (chosen.size() <= std::max<size_t>(floor, 1)) return;
                remove(cheapest(none));
            }
            if (work > effort) return;
            const u32 removed = cheapest(added);
            remove(removed);
            const u32 r = missed[random.below(missed.size())];
            added =
                pick(&columns_of[row_start[r]], columns_of.data() + row_start[r + 1], 1, removed);
            add(added);
            for (u32 row : missed) {
                state[row].weight++;
                credit(row, 1);
            }
        }
    }
};

inline vector<u32> small_cover(const u64* incidence, size_t rows, size_t words,
                               const vector<u32>& start, size_t floor, u64 effort, u64 seed) {
    return CoverSearch(incidence, rows, words, start, floor, effort, seed).best;
}

}  // namespace abelian
