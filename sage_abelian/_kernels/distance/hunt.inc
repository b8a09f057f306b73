// Light words from random information sets. Compiled once for each instruction set.

// Holds some rows side by side, so that one step works on as many rows as there are lanes.
//
// A word is the first `length` columns. Any others start at a multiple of 64 and are a guard: a
// word counts only if its guard is nonzero.
class Hunter {
    const Field& field;
    const size_t size, stride, length, weighed;
    size_t rows = 0;
    vector<u64> cells, row, other, scaled, multiples, lightest;
    vector<u32> pivots;  // of each row
    u32 best = 0;
    Random ties{0};
    Poll poll;

    u64* cell(size_t i, size_t r) { return cells.data() + i * stride + r; }
    ALWAYS_INLINE Lanes load(size_t i, size_t r) {
        Lanes v;
        std::memcpy(&v, cell(i, r), sizeof v);
        return v;
    }
    ALWAYS_INLINE void store(size_t i, size_t r, const Lanes& v) {
        std::memcpy(cell(i, r), &v, sizeof v);
    }
    ALWAYS_INLINE void fetch(size_t r, u64* to) {
        for (size_t i = 0; i < size; i++)
            to[i] = *cell(i, r);
    }
    ALWAYS_INLINE void put(size_t r, const u64* from) {
        for (size_t i = 0; i < size; i++)
            *cell(i, r) = from[i];
    }

    ALWAYS_INLINE bool nonzero(size_t r, size_t column) {
        u64 any = 0;
        for (u32 j = 0; j < field.planes; j++)
            any |= *cell(column / 64 * field.planes + j, r);
        return any >> column % 64 & 1;
    }

    // Each row gets those of `multiples` whose planes are set in its symbol at `column`.
    template <u32 P>
    ALWAYS_INLINE void clear_column(size_t column) {
        const u32 planes = P ? P : field.planes;
        const u64* __restrict from = multiples.data();
        const size_t size = this->size, rows = this->rows;
        for (size_t r = 0; r < rows; r += lanes) {
            Lanes chosen[P ? P : max_planes], sum[P ? P : max_planes], term[P ? P : max_planes];
            for (u32 j = 0; j < planes; j++)
                chosen[j] = 0 - (load(column / 64 * planes + j, r) >> column % 64 & 1);
            if (P) {
                for (size_t i = 0; i < size; i++) {
                    Lanes v = load(i, r);
                    for (u32 j = 0; j < planes; j++)
                        v ^= chosen[j] & from[j * size + i];
                    store(i, r, v);
                }
                continue;
            }
            for (size_t i = 0; i < size; i += planes) {
                for (u32 l = 0; l < planes; l++)
                    sum[l] = load(i + l, r);
                for (u32 j = 0; j < planes; j++) {
                    for (u32 l = 0; l < planes; l++)
                        term[l] = chosen[j] & from[j * size + i + l];
                    field.add_lanes(sum, term);
                }
                for (u32 l = 0; l < planes; l++)
                    store(i + l, r, sum[l]);
            }
        }
    }

    // Makes `column` the unit vector of row `r`.
    void pivot(size_t r, size_t column) {
        poll.tick(rows * size * field.planes / lanes + 20);
        pivots[r] = u32(column);
        if (field.q == 2) {
            fetch(r, multiples.data());
            clear_column<1>(column);
            return put(r, multiples.data());
        }
        fetch(r, other.data());
        field.scale(row.data(), other.data(), field.inv(field.get(other.data(), column)), size);
        for (u32 j = 0; j < field.planes; j++)
            field.scale(&multiples[j * size], row.data(), field.neg(field.unit[j]), size);
        if (field.q == 4)
            clear_column<2>(column);
        else if (field.q == 8)
            clear_column<3>(column);
        else
            clear_column<0>(column);
        put(r, row.data());
    }

    void reduce(const vector<u32>& order) {
        size_t rank = 0;
        for (size_t i = 0; i < order.size() && rank < rows; i++) {
            size_t r = rank;
            while (r < rows && !nonzero(r, order[i]))
                r++;
            poll.tick(r - rank);
            if (r == rows) continue;
            for (size_t j = 0; j < size; j++)
                std::swap(*cell(j, r), *cell(j, rank));
            pivot(rank++, order[i]);
        }
        rows = rank;
    }

    __attribute__((noinline)) void meet(size_t r, u32 weight) {
        times += weight == best;
        const bool tie = weight == best && breeding && !ties.below(times);
        if (weight >= best && !tie) return;
        fetch(r, other.data());
        if (weighed < size && std::equal(&scaled[weighed], scaled.data() + size, &other[weighed]))
            return;
        best = weight;
        if (!tie) times = 1;
        field.scale(lightest.data(), other.data(), field.neg(1), size);
        field.add(lightest.data(), lightest.data(), scaled.data(), size);
    }

    // Weighs `scaled` less each of some rows.
    template <u32 P>
    ALWAYS_INLINE void compare_with(size_t first, size_t end) {
        const u32 planes = P ? P : field.planes;
        for (size_t r = first; r < end; r += lanes) {
            Lanes total{};
            for (size_t i = 0; i < weighed; i += planes) {
                Lanes differ{};
                for (u32 j = 0; j < planes; j++)
                    differ |= load(i + j, r) ^ scaled[i + j];
                total += popcount(differ);
            }
            if (!at_most(total, best)) continue;
            u64 weights[lanes];
            std::memcpy(weights, &total, sizeof total);
            for (size_t l = 0; l < lanes && r + l < end; l++)
                if (weights[l] <= best) meet(r + l, u32(weights[l]));
        }
    }

    void compare(size_t first, size_t end) {
        poll.tick((end - first) * size / lanes + 10);
        switch (field.planes) {
            case 1:
                return compare_with<1>(first, end);
            case 2:
                return compare_with<2>(first, end);
            case 3:
                return compare_with<3>(first, end);
            default:
                return compare_with<0>(first, end);
        }
    }

    // A new pivot for a row, unless the column that is drawn is one to be avoided.
    bool try_swap(size_t r, Random& random) {
        size_t column = random.below(length);
        while (!nonzero(r, column))
            column = random.below(length);
        if (breeding && field.get(lightest.data(), column)) return false;
        pivot(r, column);
        return true;
    }

    void leave_lightest_word(Random& random) {
        constexpr u32 tries = 5;
        for (size_t r = 0; r < rows; r++)
            for (u32 i = 0; i < tries && field.get(lightest.data(), pivots[r]); i++)
                try_swap(r, random);
    }

public:
    // With `breeding`, each information set avoids the lightest word so far. Words that share most
    // of its positions then turn up, and in a code with sparse checks some of those are lighter.
    bool breeding = false;
    u32 times = 0;                      // how often the last hunt met its lightest weight
    u32 rounds_done = 0, rank_met = 0;  // in the last hunt

    // It can hold any of the rows of `m`.
    Hunter(const Matrix& m, size_t length_)
        : field(*m.field),
          size(m.size),
          stride((m.rows / 8 + 2) * 8),
          length(length_),
          weighed((length + 63) / 64 * field.planes),
          cells(size * stride),
          row(size),
          other(size),
          scaled(size),
          multiples(field.planes * size),
          lightest(size),
          pivots(stride) {}

    void add(const u64* words) { put(rows++, words); }

    // The weight of the lightest word met in the span of the rows added since the last hunt, or 0
    // for none. Each round tries single rows and pairs of rows, and then swaps some pivots. The
    // first information set is the earliest in `order`. Stops at weight `enough`.
    u32 hunt(const vector<u32>& order, u32 rounds, u32 enough, u64 seed) {
        reduce(order);
        const size_t rank = rows, paired = field.q > 64 ? 0 : std::min<size_t>(rank, 256);
        const size_t swaps = std::clamp<size_t>(std::min(rank, length - rank) / 3, 1, 24);
        Random random{seed};
        best = u32(length + 1);
        times = 0;
        std::fill(lightest.begin(), lightest.end(), 0);
        enough = std::min(enough, u32(length));  // only a word that was met can be light enough
        rank_met = u32(rank);
        for (rounds_done = 0; rank && rounds_done < rounds && best > enough; rounds_done++) {
            for (size_t s = 0; rounds_done && s < swaps; s++)
                try_swap(random.below(rank), random);
            if (breeding) leave_lightest_word(random);
            std::fill(scaled.begin(), scaled.end(), 0);
            compare(0, rank);
            const size_t start = random.below(rank - paired + 1);
            for (size_t r = start + 1; r < start + paired && best > enough; r++) {
                fetch(r, scaled.data());
                compare(start, r);
                if (field.q > 2) fetch(r, row.data());
                for (u32 c = 2; c < field.q; c++) {
                    field.scale(scaled.data(), row.data(), c, size);
                    compare(start, r);
                }
            }
        }
        rows = 0;
        return best > length ? 0 : best;
    }

    // The same, from a random information set.
    u32 hunt(vector<u32>& order, u32 rounds, u32 enough, Random& random) {
        for (u32 i = 0; i < order.size(); i++) {
            order[i] = i;
            std::swap(order[i], order[random.below(i + 1)]);
        }
        return hunt(order, rounds, enough, random.next());
    }

    void write(u16* word) const {
        for (size_t c = 0; c < length; c++)
            word[c] = u16(field.get(lightest.data(), c));
    }
};

inline u32 hunt(Matrix& m, size_t length, const vector<u32>& order, u32 rounds, u32 enough,
                u64 seed, bool breeding, u16* word) {
    Hunter hunter(m, length);
    hunter.breeding = breeding;
    for (size_t r = 0; r < m.rows; r++)
        hunter.add(m.row(r));
    const u32 weight = hunter.hunt(order, rounds, enough, seed);
    hunter.write(word);
    return weight;
}

// Hunts in many codes. Code i is spanned by the rows of `blocks` whose owner is marked in row i of
// `chosen`, and its hunt stops at weight enough[i].
inline void screen(const Matrix& blocks, const vector<u32>& owner, const u8* chosen, size_t orbits,
                   const vector<u32>& enough, u32 rounds, u64 seed, u16* words, u32* times) {
    vector<u32> order(blocks.columns);
    Hunter hunter(blocks, blocks.columns);
    for (size_t i = 0; i < enough.size(); i++, chosen += orbits, words += blocks.columns) {
        Random random{seed};
        for (size_t r = 0; r < blocks.rows; r++)
            if (chosen[owner[r]]) {
                hunter.add(blocks.row(r));
                random.state = random.next() ^ r;
            }
        hunter.hunt(order, rounds, enough[i], random);
        hunter.write(words);
        times[i] = hunter.times;
    }
}
