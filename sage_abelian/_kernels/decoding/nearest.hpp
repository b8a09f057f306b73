// The data of a search for a nearest codeword (see decoding/nearest.py and nearest.inc).
//
// Syndromes and the columns of a parity check matrix are vectors of bit planes; an error is an
// array of labels.
#pragma once
#include <cmath>

#include "base/field.hpp"

namespace abelian {

// One information set, and the parity check matrix that is the identity on the other positions.
// An erased position is in no information set, and its check symbol is not weighed.
struct CosetForm {
    vector<u32> information, checks;
    u32 coverage;  // the most that this set and the earlier ones hold any one position
    Matrix columns;
    vector<u64> weighed;         // a mask of the check symbols that count
    vector<u64> vectors, table;  // each information column times each unit: by rows, and by words
    size_t elements, stride;

    CosetForm(const Matrix& reduced, const vector<u32>& pivots, const vector<u8>& erased,
              vector<u32>& usage)
        : checks(pivots),
          columns(reduced.field, reduced.columns, reduced.rows),
          weighed(columns.size) {
        const Field& field = *reduced.field;
        const size_t size = columns.size, units = field.q - 1;
        vector<u8> taken = erased;
        vector<u16> column(reduced.rows);
        Poll poll;
        for (size_t r = 0; r < pivots.size(); r++) {
            taken[pivots[r]] = 1;
            for (u32 j = 0; j < field.planes; j++)
                weighed[r / 64 * field.planes + j] |= u64(!erased[pivots[r]]) << r % 64;
        }
        for (u32 x = 0; x < reduced.columns; x++) {
            poll.tick(4 * column.size());
            for (size_t r = 0; r < column.size(); r++)
                column[r] = u16(reduced.at(r, x));
            field.pack(columns.row(x), column.data(), column.size());
            if (!taken[x]) {
                information.push_back(x);
                usage[x]++;
            }
        }
        coverage = *std::max_element(usage.begin(), usage.end());
        elements = information.size() * units;
        stride = elements + 8;
        vectors.resize(elements * size);
        table.resize(stride * size);
        for (size_t e = 0; e < elements; e++) {
            poll.tick(size * field.planes);
            field.scale(&vectors[e * size], columns.row(information[e / units]), u32(e % units + 1),
                        size);
            for (size_t j = 0; j < size; j++)
                table[j * stride + e] = vectors[e * size + j] &= weighed[j];
        }
    }
};

// The search for the lightest error that one word can have. It can pause between any two steps.
struct CosetSearch {
    const vector<CosetForm>* forms;
    vector<u16> error;  // the lightest so far, at first the word itself
    u32 weight, enough;
    vector<u32> levels;  // for each form, the patterns of every lower weight are done
    // The form under way, the elements of its current pattern but the last, and their partial sums.
    size_t form = 0;
    bool under_way = false;
    vector<size_t> chosen;
    vector<u64> syndrome, sums;

    CosetSearch(const vector<CosetForm>* f, const u16* word, u32 weight_, u32 enough_)
        : forms(f),
          error(word, word + f->at(0).columns.rows),
          weight(weight_),
          enough(enough_),
          levels(f->size()) {}

    double patterns(u32 level) const {
        const CosetForm& first = forms->front();
        double count = 1;
        for (size_t i = 0, k = first.information.size(); i < level; i++)
            count *= i < k ? double(k - i) / double(i + 1) * (first.columns.field->q - 1) : 0;
        return std::min(count, 1e200);
    }

    // Picks the next form, and returns how many patterns are left; 0 once no error can be lighter.
    //
    // A lighter error that every one of the first m forms missed would have at least the sum of
    // their levels as its weight, counted as often as they cover each position.
    double plan() {
        if (weight <= enough) return 0;
        const size_t k = forms->front().information.size();
        vector<double> before{0};  // the patterns of all lower levels
        for (u32 level = 0; level <= std::min<size_t>(k, weight); level++)
            before.push_back(before.back() + patterns(level));
        const auto cost = [&](size_t level) { return before[std::min(level, before.size() - 1)]; };
        double least = INFINITY;
        size_t best = 0, lowest = 0, done = 0;
        for (size_t m = 1; m <= levels.size(); m++) {
            const size_t needed = size_t((*forms)[m - 1].coverage) * (weight - 1) + 1;
            if ((done += levels[m - 1]) >= needed || levels[m - 1] > k) return 0;
            if (levels[m - 1] < levels[lowest]) lowest = m - 1;
            double left = 1;
            for (size_t i = 0; i < m; i++)
                left += std::max(0.0, cost((needed + m - 1 - i) / m) - cost(levels[i]));
            if (left < least) {
                least = left;
                best = lowest;
            }
        }
        // While it costs little, all the forms go along: each may hold a light pattern of the
        // error.
        if (!under_way)
            form = patterns(levels[lowest]) * double(levels.size()) < least ? lowest : best;
        return least;
    }
};

}  // namespace abelian
