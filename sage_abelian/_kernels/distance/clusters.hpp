// The search for a light word among the connected clusters of a sparse parity check matrix.
//
// A *cluster* is a few positions with their symbols. It grows by a position of a check that it
// violates (distance/trusted/proofs.py says why no lightest word is missed). The matrix is held
// twice, as lists by column and by row. A syndrome also has a *key*, a random linear image in 64
// bits, so the last position of a word is found by a look-up. A word is confirmed without its key.
#pragma once
#include "distance/sums.hpp"

namespace abelian {

struct Term {
    u32 index, symbol;
};

// The nonzero entries of a matrix with `count` rows, row after row.
struct Entries {
    size_t count, length;
    vector<u32> rows, columns, symbols;
};

// What all the pieces of one search share.
class SparseChecks {
    static constexpr u64 mixer = 0x9e3779b97f4a7c15;
    // A Bloom filter of the keys in `closers`. Each sets two bits of one word, so that a look-up
    // reads memory once, and the filter of a long code stays in the cache.
    vector<u64> filter;
    u32 filter_shift = 64 - 6;

    ALWAYS_INLINE static u64 filter_bits(u64 mixed) {
        return u64(1) << (mixed >> 24 & 63) | u64(1) << (mixed >> 30 & 63);
    }

    void make_keys() {
        adder = KeyAdder::widest(*field);
        Random random{1};
        vector<u64> digit_keys(rows.size() * field->degree);  // of each digit of each check
        for (u64& key : digit_keys)
            key = adder.random_key(random);
        keys.resize(columns.size() * units);
        Poll poll;
        for (size_t x = 0; x < columns.size(); x++)
            for (u32 c = 1; c <= units; c++) {
                u64& key = keys[x * units + c - 1];
                for (Term term : columns[x]) {
                    const u64* digit_key = &digit_keys[term.index * field->degree];
                    for (u32 rest = field->mul(c, term.symbol); rest; rest /= field->p)
                        key = adder.add(key, adder.times(*digit_key++, rest % field->p));
                }
                poll.tick(20 * columns[x].size());
            }
    }

    void make_closers() {
        closers.push_back({0, {0, 0}});  // a zero syndrome needs no further position
        for (u32 x = 0; x < columns.size(); x++)
            for (u32 c = 1; c <= units && !columns[x].empty(); c++)
                closers.push_back({key_of({x, field->neg(c)}), {x, c}});
        std::stable_sort(closers.begin(), closers.end());
        while (u64(1) << (64 - filter_shift) < closers.size() / 2)
            filter_shift--;
        filter.resize(u64(1) << (64 - filter_shift));
        for (const Closer& closer : closers) {
            const u64 mixed = closer.key * mixer;
            filter[mixed >> filter_shift] |= filter_bits(mixed);
        }
    }

public:
    // A position and a symbol that would clear a syndrome with this key.
    struct Closer {
        u64 key;
        Term term;
        bool operator<(const Closer& other) const { return key < other.key; }
    };

    const Field* field;
    u32 units;
    vector<vector<Term>> columns;
    vector<vector<u32>> rows;
    size_t heaviest_column = 0;
    Matrix guards;  // a row for each position; if it has columns, a word's sum must not be zero
    KeyAdder adder;
    vector<u64> keys;
    vector<Closer> closers;
    vector<vector<u32>> stabilisers;  // supports of binary codewords that do not count

    SparseChecks(const Field* f, const Entries& checks, const u16* guard, size_t forms)
        : field(f),
          units(f->q - 1),
          columns(checks.length),
          rows(checks.count),
          guards(f, guard, checks.length, forms) {
        for (size_t i = 0; i < checks.rows.size(); i++) {
            const u32 r = checks.rows[i], x = checks.columns[i];
            rows[r].push_back(x);
            columns[x].push_back({r, checks.symbols[i]});
            heaviest_column = std::max(heaviest_column, columns[x].size());
        }
        make_keys();
        make_closers();
    }

    void add_stabilisers(const Entries& words) {
        if (units != 1 || words.length != columns.size()) throw std::invalid_argument("bad words");
        stabilisers.resize(words.count);
        for (size_t i = 0; i < words.rows.size(); i++)
            stabilisers[words.rows[i]].push_back(words.columns[i]);
    }

    ALWAYS_INLINE u64 key_of(Term term) const { return keys[term.index * units + term.symbol - 1]; }

    ALWAYS_INLINE bool may_close(u64 key) const {
        const u64 mixed = key * mixer, bits = filter_bits(mixed);
        return (filter[mixed >> filter_shift] & bits) == bits;
    }
};

// One piece of a search. `order` lists the positions orbit by orbit, from the `starts`. The
// clusters of i + 1 positions are counted off, and every moduli[i]-th is taken, from residues[i]
// on.
struct ClusterJob {
    vector<u32> order, starts, moduli, residues;
    u32 target;
    bool pruning;  // by packing and by stabilisers, which changes the pieces
};

template <bool Binary>
class ClusterSearch {
    static constexpr size_t long_check = 256;  // positions
    const SparseChecks& checks;
    const Field& field;
    const ClusterJob& job;
    vector<Term> cluster;
    vector<u16> syndrome, scratch;
    vector<u8> barred;
    vector<u32> free_positions;    // of each check
    vector<u32> bars;              // the barred positions, in turn
    vector<vector<u32>> violated;  // by the first 0, 1, 2, ... positions of the cluster
    vector<u64> met;               // how many clusters of each size
    vector<u64> sum, scaled;
    Poll poll;

    // A position costs a stabiliser 2, or 1 if it is the stabiliser's earliest. A wanted word costs
    // each less than its weight.
    vector<vector<Term>> costs;  // of each position: its stabilisers, and what it costs them
    vector<u32> earliest;        // position of each stabiliser
    vector<int> funds;           // what each stabiliser can still afford
    vector<u64> claimed;         // the last packing in which a check met a packed one
    u64 packings = 0;

    // While `sampling`, only one branch of each cluster is followed, and stands for `paths` of
    // them.
    bool sampling = false;
    double paths = 0;
    Random random{0};

    u32 units() const { return Binary ? 1 : checks.units; }

    ALWAYS_INLINE void bar(u32 x) {
        barred[x] = 1;
        bars.push_back(x);
        for (Term term : checks.columns[x])
            free_positions[term.index]--;
    }

    ALWAYS_INLINE void lift_bars(size_t kept) {
        for (; bars.size() > kept; bars.pop_back()) {
            barred[bars.back()] = 0;
            for (Term term : checks.columns[bars.back()])
                free_positions[term.index]++;
        }
    }

    ALWAYS_INLINE u16 plus(u32 value, u32 a, u32 b) const {
        return u16(Binary ? value ^ 1 : field.add(value, field.mul(a, b)));
    }

    ALWAYS_INLINE void add_column(vector<u16>& to, u32 x, u32 symbol) const {
        for (Term term : checks.columns[x])
            to[term.index] = plus(to[term.index], symbol, term.symbol);
    }

    bool guard_passes() {
        const Matrix& guards = checks.guards;
        sum.assign(guards.size, 0);
        for (Term term : cluster) {
            if (!Binary)
                field.scale(scaled.data(), guards.row(term.index), term.symbol, sum.size());
            const u64* addend = Binary ? guards.row(term.index) : scaled.data();
            field.add(sum.data(), sum.data(), addend, sum.size());
        }
        return !guards.columns ||
               std::any_of(sum.begin(), sum.end(), [](u64 bits) { return bits; });
    }

    bool is_codeword() {
        for (Term term : cluster)
            add_column(scratch, term.index, term.symbol);
        bool zero = true;
        for (Term term : cluster)
            for (Term entry : checks.columns[term.index]) {
                zero &= !scratch[entry.index];
                scratch[entry.index] = 0;
            }
        return zero;
    }

    // Whether `next` and at most one more position make a wanted word, which is left in `cluster`.
    __attribute__((noinline)) bool closes(Term next, u64 key) {
        cluster.push_back(next);
        const auto [first, last] = std::equal_range(checks.closers.begin(), checks.closers.end(),
                                                    SparseChecks::Closer{key, {}});
        for (auto closer = first; closer != last; closer++) {
            const Term term = closer->term;
            if (term.symbol && (barred[term.index] || term.index == next.index)) continue;
            if (term.symbol) cluster.push_back(term);
            if (guard_passes() && is_codeword()) return true;
            if (term.symbol) cluster.pop_back();
            poll.tick(10 * cluster.size());
        }
        cluster.pop_back();
        return false;
    }

    // The last two positions: one of this check, and one that is looked up.
    ALWAYS_INLINE bool finish(u32 check, u64 key) {
        const vector<u32>& row = checks.rows[check];
        poll.tick(2 * row.size() * units());
        if (sampling) {
            look_ups += paths * double(row.size()) * units();
            return false;
        }
        // On average, the first half of a long check is barred because it has started clusters.
        auto from = row.begin();
        if (row.size() > long_check)
            from = std::find_if(row.begin(), row.end(), [this](u32 x) { return !barred[x]; });
        for (; from != row.end(); from++)
            for (u32 x = *from, c = 1; c <= units(); c++) {
                const u64 more = checks.adder.add<Binary>(key, checks.keys[x * units() + c - 1]);
                if (checks.may_close(more) && !barred[x] && closes({x, c}, more)) return true;
            }
        return false;
    }

    // Each free position of a check in turn. Once it has had its turn, it stays barred.
    bool branch(u32 check, u64 key) {
        const size_t kept = bars.size();
        if (sampling)
            follow_one_branch(check, key);
        else
            for (u32 x : checks.rows[check]) {
                if (barred[x]) continue;
                bar(x);
                for (u32 c = 1; c <= units(); c++)
                    if (visit({x, c}, key)) return true;
            }
        lift_bars(kept);
        return false;
    }

    // At a check's last free position, all symbols but the one that clears the check are dead ends.
    // They are counted and not followed, or few random paths would get far over a large field.
    __attribute__((noinline)) void follow_one_branch(u32 check, u64 key) {
        if (!free_positions[check]) return;
        visits[cluster.size()] += paths * (units() - 1);
        const u32 count = (free_positions[check] - 1) * units() + 1;
        u32 chosen = random.below(count);
        paths *= count;
        for (u32 x : checks.rows[check]) {
            if (barred[x]) continue;
            bar(x);
            if (chosen < units()) {
                visit({x, free_positions[check] ? chosen + 1 : clearing_symbol(check, x)}, key);
                return;
            }
            chosen -= units();
        }
    }

    u32 clearing_symbol(u32 check, u32 x) const {
        const vector<Term>& column = checks.columns[x];
        const auto is_there = [check](Term term) { return term.index == check; };
        const u32 entry = std::find_if(column.begin(), column.end(), is_there)->symbol;
        return field.mul(field.neg(syndrome[check]), field.inv(entry));
    }

    // Adds a position's column to the syndrome, lists the violated checks, and counts them.
    ALWAYS_INLINE size_t list_violated(Term next, size_t before) {
        const u32* earlier = violated[cluster.size() - 1].data();
        u32* listed = violated[cluster.size()].data();
        size_t count = 0;
        for (Term term : checks.columns[next.index]) {
            u16& value = syndrome[term.index];
            listed[count] = term.index;
            count += !value;
            value = plus(value, next.symbol, term.symbol);
        }
        for (size_t i = 0; i < before; i++) {
            listed[count] = earlier[i];
            count += syndrome[earlier[i]] != 0;
        }
        return count;
    }

    // Whether more than `left` violated checks share no free position, so that each needs its own.
    ALWAYS_INLINE bool packs_more(const u32* listed, size_t count, size_t left) {
        const u64 mark = ++packings;
        for (size_t i = count, packed = 0; packed + i > left; i--) {
            const u32 check = listed[i - 1];
            if (claimed[check] == mark) continue;
            if (++packed > left) return true;
            for (u32 x : checks.rows[check])
                if (!barred[x])
                    for (Term term : checks.columns[x])
                        claimed[term.index] = mark;
            const size_t work = checks.rows[check].size() * checks.heaviest_column;
            if (sampling) look_ups += paths * double(work) / 2;
            poll.tick(work);
        }
        return false;
    }

    // Charges a position to its stabilisers, or refunds it, and says whether all could afford it.
    ALWAYS_INLINE bool charge(u32 x, int sign) {
        int signs = 0;
        for (Term cost : costs[x])
            signs |= funds[cost.index] -= sign * int(cost.symbol);
        return signs >= 0;
    }

    ALWAYS_INLINE void bar_unaffordable(u32 position) {
        for (Term cost : costs[position])
            if (const int left = funds[cost.index]; left < 2)
                for (u32 x : checks.stabilisers[cost.index])
                    if (!barred[x] && (!left || x != earliest[cost.index])) bar(x);
    }

    // Goes on from a cluster with so many violated checks, and so many positions left to add.
    ALWAYS_INLINE bool grow(Term last, size_t count, size_t left, u64 key) {
        const u32* listed = violated[cluster.size()].data();
        const bool packing = job.pruning && left > 2 && count > left;
        if (packing && packs_more(listed, count, left)) return false;
        const size_t kept = bars.size();
        bool found = false;
        if (charge(last.index, 1)) {
            bar_unaffordable(last.index);
            u64 tightest = ~u64(0);  // its free positions, and then its number
            for (size_t i = 0; i < count; i++)
                tightest = std::min(tightest, u64(free_positions[listed[i]]) << 32 | listed[i]);
            key = checks.adder.add<Binary>(key, checks.key_of(last));
            found = left == 2 ? finish(u32(tightest), key) : branch(u32(tightest), key);
        }
        lift_bars(kept);
        charge(last.index, -1);
        return found;
    }

    // Whether the cluster, with one more position, grows into a wanted word.
    bool visit(Term next, u64 key) {
        const size_t size = cluster.size(), left = job.target - size - 1;
        if (size < job.moduli.size() && met[size]++ % job.moduli[size] != job.residues[size])
            return false;
        if (sampling) visits[size] += paths;
        cluster.push_back(next);
        const size_t count = counts[size + 1] = list_violated(next, counts[size]);
        poll.tick(20 + 2 * count);
        if (!count) {
            if (!sampling && guard_passes()) return true;
        } else if (count <= left * checks.heaviest_column) {
            if (grow(next, count, left, key)) return true;
        }
        add_column(syndrome, next.index, Binary ? 1 : field.neg(next.symbol));
        cluster.pop_back();
        return false;
    }

    // Bars the orbits before this one, and its first position.
    Term start(size_t orbit) {
        while (bars.size() <= job.starts[orbit])
            bar(job.order[bars.size()]);
        return {bars.back(), 1};
    }

    vector<size_t> counts;  // of `violated`

public:
    vector<double> visits;  // estimates for each size of cluster, after `sample`
    double look_ups = 0;

    ClusterSearch(const SparseChecks& c, const ClusterJob& j)
        : checks(c),
          field(*c.field),
          job(j),
          syndrome(c.rows.size()),
          scratch(c.rows.size()),
          barred(c.columns.size()),
          met(j.moduli.size()),
          scaled(c.guards.size),
          costs(c.columns.size()),
          claimed(c.rows.size()),
          counts(j.target + 1),
          visits(j.target) {
        for (const vector<u32>& row : c.rows)
            free_positions.push_back(u32(row.size()));
        for (size_t size = 0; size <= j.target; size++)
            violated.emplace_back(std::min(size * c.heaviest_column, c.rows.size()) +
                                  c.heaviest_column + 1);
        vector<u32> rank(c.columns.size());
        for (u32 i = 0; i < j.order.size(); i++)
            rank[j.order[i]] = i;
        for (u32 s = 0; j.pruning && s < c.stabilisers.size(); s++) {
            const vector<u32>& support = c.stabilisers[s];
            const auto earlier = [&](u32 a, u32 b) { return rank[a] < rank[b]; };
            const auto first = std::min_element(support.begin(), support.end(), earlier);
            earliest.push_back(support.empty() ? 0 : *first);
            funds.push_back(int(support.size()) - 1);
            for (u32 x : support)
                costs[x].push_back({s, x == *first ? 1u : 2u});
        }
    }

    // A wanted word of at most the target's weight; it is empty if this piece has none.
    vector<u16> search() {
        vector<u16> word;
        for (size_t orbit = 0; orbit < job.starts.size() && word.empty(); orbit++)
            if (visit(start(orbit), 0)) {
                word.resize(checks.columns.size());
                for (Term term : cluster)
                    word[term.index] = u16(term.symbol);
            }
        return word;
    }

    // Knuth's estimate of the size of the search, from random paths.
    void sample(size_t count) {
        sampling = true;
        for (size_t i = 0; i < count; i++) {
            paths = double(job.starts.size()) / double(count);
            visit(start(i * job.starts.size() / count), 0);
        }
    }
};

inline vector<u16> search_clusters(const SparseChecks& checks, const ClusterJob& job) {
    if (checks.units == 1) return ClusterSearch<true>(checks, job).search();
    return ClusterSearch<false>(checks, job).search();
}

// The clusters of each size from 1 to the target, and then the look-ups.
inline vector<double> count_clusters(const SparseChecks& checks, const ClusterJob& job,
                                     size_t paths) {
    ClusterSearch<false> search(checks, job);
    search.sample(paths);
    search.visits.push_back(search.look_ups);
    return search.visits;
}

}  // namespace abelian
