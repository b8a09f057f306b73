// The linear algebra of one window of a lifting. Compiled once for each instruction set.
//
// A solver starts from a *base*: some word with the right sums on the fibres. It eliminates the
// erased generators from the syndromes of the base and of the kept generators. What is left of a
// syndrome is its *residue*, and a *key* is a linear image of that. If the base and some kept
// generators have residues that cancel, they and the erased generators make a coset of lifts. The
// erased generators that turn out dependent span that coset's *kernel*.

// The term 1 at one position, and -1 at another unless that is `nowhere`.
struct Generator {
    static constexpr u32 nowhere = ~u32(0);
    u32 position, partner;
};

struct Window {
    const Sparse* word;
    const Lifting* lifting;
    vector<Generator> generators;  // first the erased ones, then the kept ones
    u32 under, erased;             // the first `under` of them lie under the word
};

// A kept generator's number among those, with a coefficient.
struct Summed {
    u32 generator, coefficient;
};

// A short binary word, which is carried along beside a key.
struct Tracked {
    u64 bits[most_tracked_words];
    ALWAYS_INLINE Tracked operator^(const Tracked& other) const {
        Tracked sum;
        for (u32 i = 0; i < most_tracked_words; i++)
            sum.bits[i] = bits[i] ^ other.bits[i];
        return sum;
    }
};

ALWAYS_INLINE Lanes load_lanes(const u64* from) {
    return *(const Unaligned*)from;
}

// The columns lie side by side, word after word. The elimination is Gauss and Jordan's, in place:
// in the end, a column's bit at a pivot is the coefficient of that pivot's generator.
class BinarySolver {
    const Floor& floor;
    const Window* window = nullptr;
    const u32 target, word_size;
    u32 words = 0, tracked = 0, columns = 0, stride = 0;
    vector<u64> cells, pivots, outer_pivots, pivot, lift,
        sum;                     // outer: of fibres not under the word
    vector<u32> owners, kernel;  // the generator of each pivot; the dependent generators

    ALWAYS_INLINE u64& cell(u32 word, u32 column) { return cells[word * stride + column]; }

    ALWAYS_INLINE void add_position(u32 column, u32 x) {
        const u64* checks = floor.checks.row(x);
        for (u32 i = 0; i < words; i++)
            cell(i, column) ^= checks[i];
        if (tracked) cell(words + x / 64, column) ^= u64(1) << x % 64;
    }

    // P is the number of words in a column, or 0 to leave it open.
    template <u32 P>
    void eliminate() {
        const u32 size = P ? P : words + tracked, stride = this->stride, columns = this->columns;
        u64 fixed[P ? P : 1];
        u64 *v = P ? fixed : pivot.data(), *__restrict cells = this->cells.data();
        for (u32 t = 0; t < window->erased; t++) {
            u32 at = 0;
            while (at < words && !(cells[at * stride + t] & ~pivots[at]))
                at++;
            if (at == words) {
                kernel.push_back(t);
                continue;
            }
            const u64 open = cells[at * stride + t] & ~pivots[at], bit = open & (0 - open);
            pivots[at] |= bit;
            outer_pivots[at] |= t < window->under ? 0 : bit;
            owners[64 * at + __builtin_ctzll(bit)] = t;
            for (u32 i = 0; i < size; i++)
                v[i] = cells[i * stride + t] ^ (i == at ? bit : 0);
            for (u32 u = (t + 1) / lanes * lanes; u < columns; u += lanes) {
                const auto has_bit = (load_lanes(cells + at * stride + u) & bit) != 0;
                for (u32 i = 0; i < size; i++) {
                    const Lanes before = load_lanes(cells + i * stride + u);
                    *(Unaligned*)(cells + i * stride + u) = has_bit ? before ^ v[i] : before;
                }
            }
        }
    }

    ALWAYS_INLINE void flip(u64* word, Generator generator) const {
        word[generator.position / 64] ^= u64(1) << generator.position % 64;
        if (generator.partner != Generator::nowhere)
            word[generator.partner / 64] ^= u64(1) << generator.partner % 64;
    }

    ALWAYS_INLINE void add_pivots(u64* word, u32 i, u64 bits) const {
        for (bits &= pivots[i]; bits; bits &= bits - 1)
            flip(word, window->generators[owners[64 * i + __builtin_ctzll(bits)]]);
    }

    ALWAYS_INLINE u64 key_of(u32 column) {
        u64 key = 0;
        for (u32 i = 0; i < words; i++)
            key = (key << 27 | key >> 37) ^ (cell(i, column) & ~pivots[i]);
        return key;
    }

    ALWAYS_INLINE Tracked word_of(u32 column) {
        Tracked word{};
        for (u32 i = 0; i < tracked; i++)
            word.bits[i] = cell(words + i, column);
        return word;
    }

    ALWAYS_INLINE bool is_light() const {
        u32 weight = 0;
        for (u32 i = 0; i < word_size; i++)
            weight += u32(__builtin_popcountll(lift[i]));
        return weight <= target;
    }

    // No more than a lift weighs on the erased fibres that are not under the word.
    ALWAYS_INLINE int outer_weight() const {
        int ones = 0;
        for (u32 i = 0; i < words; i++)
            ones += __builtin_popcountll(sum[i] & outer_pivots[i]);
        return floor.widest == 2 ? 2 * ones : ones;
    }

public:
    static constexpr bool binary = true;
    Sparse found;

    BinarySolver(const Floor& f, u32 target_)
        : floor(f), target(target_), word_size((f.length + 63) / 64), lift(word_size) {}

    u64 solve(const Window& w) {
        window = &w;
        words = std::min(w.lifting->words, u32(floor.checks.size));
        tracked = w.lifting->tracked && word_size <= most_tracked_words ? word_size : 0;
        columns = u32(w.generators.size()) + 1;  // the base is the last
        stride = (columns + lanes - 1) / lanes * lanes;
        cells.assign((words + tracked) * stride, 0);
        pivots.assign(words, 0);
        pivot.resize(words + tracked);
        owners.resize(64 * words);
        kernel.clear();
        outer_pivots.assign(words, 0);
        for (u32 t = 0; t + 1 < columns; t++) {
            add_position(t, w.generators[t].position);
            if (!floor.ground) add_position(t, w.generators[t].partner);
        }
        for (u32 entry : *w.word)
            add_position(columns - 1, floor.fibres[entry >> 16][0]);
        const u32 size = words + tracked;
        size == 1   ? eliminate<1>()
        : size == 2 ? eliminate<2>()
        : size == 3 ? eliminate<3>()
        : size == 4 ? eliminate<4>()
                    : eliminate<0>();
        return 50 + u64(columns) * size * (2 + w.erased / 8);
    }

    u32 tracked_words() const { return tracked; }
    u32 kernel_dimension() const { return u32(kernel.size()); }
    ALWAYS_INLINE u64 add(u64 a, u64 b) const { return a ^ b; }
    ALWAYS_INLINE u64 key(Summed term) { return key_of(window->erased + term.generator); }
    ALWAYS_INLINE u64 bits(Summed term, u32 i) {
        return cell(words + i, window->erased + term.generator);
    }
    u64 base_key() { return key_of(columns - 1); }
    Tracked base_word() { return word_of(columns - 1); }
    Tracked kernel_word(u32 d) { return word_of(kernel[d]); }

    // Passes on a light word as `found`, unless it fails a check that no key has seen.
    template <class Emit>
    ALWAYS_INLINE void confirm(const u64* word, Emit&& emit) {
        found.resize(target);
        u32* entry = found.data();
        for (u32 i = 0; i < word_size; i++)
            for (u64 bits = word[i]; bits; bits &= bits - 1)
                *entry++ = (64 * i + u32(__builtin_ctzll(bits))) << 16 | 1;
        found.resize(entry - found.data());
        for (size_t i = 0; i < floor.checks.size && floor.checks.size > 1; i++) {
            u64 syndrome = 0;
            for (u32 one : found)
                syndrome ^= floor.checks.row(one >> 16)[i];
            if (syndrome) return;
        }
        emit();
    }

    // The light words of the coset of a tracked word under the first `inner` words of the kernel.
    template <class Emit>
    ALWAYS_INLINE void lifts(const Tracked& word, u32 inner, Emit&& emit) {
        for (u32 i = 0; i < word_size; i++)
            lift[i] = word.bits[i];
        for (u32 step = 1;; step++) {
            if (is_light()) confirm(lift.data(), emit);
            if (step >> inner) return;
            for (u32 i = 0; i < word_size; i++)
                lift[i] ^= cell(words + i, kernel[__builtin_ctz(step)]);
        }
    }

    // The same for the base plus some terms, and plus `digits` times the later words of the kernel.
    // The terms leave so much `room` for the erased fibres that are not under the word.
    template <class Emit>
    void lifts(const vector<Summed>& terms, const vector<u32>& digits, u32 inner, int room,
               Emit&& emit) {
        const auto for_each_column = [&](u32 chosen, auto&& use) {
            for (Summed term : terms)
                use(window->erased + term.generator);
            for (size_t d = 0; d < digits.size(); d++)
                if (digits[d]) use(kernel[inner + d]);
            for (; chosen; chosen &= chosen - 1)
                use(kernel[__builtin_ctz(chosen)]);
        };
        const auto add_column = [&](u32 column) {
            for (u32 i = 0; i < words; i++)
                sum[i] ^= cell(i, column);
        };
        sum.resize(words);
        for (u32 i = 0; i < words; i++)
            sum[i] = cell(i, columns - 1);
        for_each_column(0, add_column);
        for (u32 step = 0;; add_column(kernel[__builtin_ctz(step)])) {
            if (outer_weight() <= room) {
                std::fill(lift.begin(), lift.end(), 0);
                for (u32 entry : *window->word)
                    flip(lift.data(), {floor.fibres[entry >> 16][0], Generator::nowhere});
                for_each_column(step ^ step >> 1,
                                [&](u32 column) { flip(lift.data(), window->generators[column]); });
                for (u32 i = 0; i < words; i++)
                    add_pivots(lift.data(), i, sum[i]);
                if (is_light()) confirm(lift.data(), emit);
            }
            if (++step >> inner) return;
        }
    }
};

// Each generator is a row of bit planes: its syndrome, and then its word.
class GeneralSolver {
    const Floor& floor;
    const Field& field;
    const Window* window = nullptr;
    const u32 target, word_size;
    const KeyAdder adder;
    u32 check_size = 0;  // the words of a row's syndrome
    Matrix rows;
    vector<u32> kernel, keyed;  // the dependent generators; the checks that a key is made of
    vector<u8> is_pivot;
    vector<u64> lift, scaled, steps;

    void add_multiple(u64* to, const u64* row, u32 c, size_t size) {
        if (!c) return;
        field.scale(scaled.data(), row, c, size);
        field.add(to, to, scaled.data(), size);
    }

    void add_position(size_t row, u32 x, u32 term) {
        const u32 symbol = field.mul(term, floor.inverses[x]);
        add_multiple(rows.row(row), floor.checks.row(x), symbol, check_size);
        rows.put(row, check_size / field.planes * 64 + x, symbol);
    }

    u64 support(const u64* planes) const {
        u64 any = 0;
        for (u32 j = 0; j < field.planes; j++)
            any |= planes[j];
        return any;
    }

    void eliminate() {
        Multiples multiples(rows);
        Poll poll;
        for (u32 t = 0; t < window->erased; t++) {
            u32 at = 0;
            while (at < check_size && !support(rows.row(t) + at))
                at += field.planes;
            if (at == check_size) {
                kernel.push_back(t);
                continue;
            }
            const u32 check = at / field.planes * 64 + __builtin_ctzll(support(rows.row(t) + at));
            is_pivot[check] = 1;
            multiples.reset(rows.row(t), field.neg(field.inv(rows.at(t, check))));
            for (size_t u = t + 1; u < rows.rows; u++)
                multiples.add_to(rows.row(u), rows.at(u, check));
            poll.tick(4 * rows.rows * rows.size);
        }
    }

    u64 key_of(size_t row, u32 coefficient) const {
        u64 key = 0;
        for (u32 check : keyed) {
            const u32 planes = field.spread[field.mul(rows.at(row, check), coefficient)];
            for (u32 digit = 0; digit < field.degree; digit++)
                key = key << adder.digit_bits |
                      (planes >> digit * field.bits & ((1u << field.bits) - 1));
        }
        return key;
    }

    const u64* word_of(size_t row) const { return rows.row(row) + check_size; }

    template <class Emit>
    void confirm(Emit&& emit) {
        found.clear();
        vector<u64> syndrome(floor.checks.size);
        for (u32 i = 0; i < word_size; i += field.planes)
            for (u64 bits = support(&lift[i]); bits; bits &= bits - 1) {
                const u32 x = i / field.planes * 64 + __builtin_ctzll(bits);
                const u32 symbol = field.get(lift.data(), x);
                found.push_back(x << 16 | symbol);
                add_multiple(syndrome.data(), floor.checks.row(x), symbol, syndrome.size());
            }
        if (std::none_of(syndrome.begin(), syndrome.end(), [](u64 bits) { return bits; })) emit();
    }

public:
    static constexpr bool binary = false;
    Sparse found;

    GeneralSolver(const Floor& f, u32 target_)
        : floor(f),
          field(*f.field),
          target(target_),
          word_size((f.length + 63) / 64 * field.planes),
          adder(KeyAdder::widest(field)),
          rows(f.field, 0, 0),
          scaled(f.checks.size + word_size) {}

    u64 solve(const Window& w) {
        window = &w;
        check_size =
            u32(std::min<size_t>(size_t(w.lifting->words) * field.planes, floor.checks.size));
        const size_t checks = check_size / field.planes * 64, count = w.generators.size();
        rows = Matrix(&field, count + 1, checks + floor.length);
        for (size_t t = 0; t < count; t++) {
            add_position(t, w.generators[t].position, 1);
            if (!floor.ground) add_position(t, w.generators[t].partner, field.neg(1));
        }
        for (u32 entry : *w.word)
            add_position(count, floor.fibres[entry >> 16][0], entry & 65535);
        kernel.clear();
        keyed.clear();
        steps.clear();
        is_pivot.assign(checks, 0);
        eliminate();
        const size_t most = 64 / adder.digit_bits / field.degree;
        for (u32 check = 0; check < std::min(checks, floor.checks.columns); check++)
            if (!is_pivot[check] && keyed.size() < most) keyed.push_back(check);
        return 300 + rows.rows * rows.size * (10 + w.erased);
    }

    u32 tracked_words() const { return 0; }
    u32 kernel_dimension() const { return u32(kernel.size()); }
    ALWAYS_INLINE u64 add(u64 a, u64 b) const { return adder.add(a, b); }
    u64 key(Summed term) { return key_of(window->erased + term.generator, term.coefficient); }
    u64 base_key() { return key_of(rows.rows - 1, 1); }

    // As in BinarySolver. The kernel is walked as a space over the prime field, in a Gray code.
    template <class Emit>
    void lifts(const vector<Summed>& terms, const vector<u32>& digits, u32 inner, int,
               Emit&& emit) {
        lift.assign(word_of(rows.rows - 1), word_of(rows.rows - 1) + word_size);
        for (Summed term : terms)
            add_multiple(lift.data(), word_of(window->erased + term.generator), term.coefficient,
                         word_size);
        for (size_t d = 0; d < digits.size(); d++)
            add_multiple(lift.data(), word_of(kernel[inner + d]), digits[d], word_size);
        const u32 count = inner * field.degree;
        for (u32 i = u32(steps.size()) / word_size; i < count; i++) {
            const u32 unit = field.unit[i % field.degree * field.bits];
            field.scale(scaled.data(), word_of(kernel[i / field.degree]), unit, word_size);
            steps.insert(steps.end(), scaled.begin(), scaled.begin() + word_size);
        }
        for (u32 step = 1;; step++) {
            u32 weight = 0, changed = 0;
            for (u32 i = 0; i < word_size; i += field.planes)
                weight += u32(__builtin_popcountll(support(&lift[i])));
            if (weight <= target) confirm(emit);
            for (u32 rest = step; rest % field.p == 0; rest /= field.p)
                changed++;
            if (changed == count) return;
            field.add(lift.data(), lift.data(), &steps[changed * word_size], word_size);
        }
    }
};
