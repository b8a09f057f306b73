// Lifting one word to the next floor. Compiled once for each instruction set.
//
// In a window, an *item* is a pattern on a kept fibre. A lift is the base plus items on distinct
// fibres whose keys cancel the base's. The longest tail of those items that weighs no more than
// the table allows is an *entry* of the table, and the items before it are a *probe*.

// `Sink` takes each lift with `take`, and unfinished work with `put_off`.
template <class Solver, class Sink>
class Lifter {
    static constexpr u64 mixer = 0x9e3779b97f4a7c15;
    static constexpr u32 no_block = most_blocks;       // for the fibres under the word
    static constexpr size_t swept_words = 1 << 10;     // of the kernel, for each match
    static constexpr size_t scanned_entries = 1 << 9;  // up to here, the kernel joins the table
    static constexpr size_t most_entries = 1 << 23;

    struct Item {
        u64 key;
        u32 weight, next;  // next: the number of the following kept fibre
        Summed term;
        int rest;  // the item without that term, or -1
    };
    struct Entry {
        u32 weight, item, rest;
    };

    const Floor& floor;
    const u32 number, target;
    Sink& sink;
    Stint& stint;
    Solver solver;
    Orderly orderly;

    const Task* task = nullptr;
    Task lift;
    Window window;
    Sparse prepared_word;
    u32 index = most_blocks, anchor = Orderly::no_anchor;  // index: of the window that is prepared
    vector<u32> block_of, kept;
    int cap = 0, table_cap = 0;
    u32 lightest_item = 1, inner = 0, tracked = 0;
    bool scanning = false;

    vector<Item> items;
    vector<Tracked> item_words;
    vector<u32> first_item;  // of each kept fibre
    vector<Entry> entries;
    vector<u64> keys, entry_words[most_tracked_words], filter;
    vector<u32> ends, open, heads, links;  // ends[f]: how many entries start at fibre f or later
    u32 shift = 0, folded = 0;  // the first `folded` words of the kernel are in the table

    vector<u32> path, digits, chosen;
    vector<Summed> terms;
    float share = 1;

    void add_generators(u32 fibre, u32 from = 0) {
        const vector<u32>& positions = floor.fibres[fibre];
        if (floor.ground) window.generators.push_back({positions[0], Generator::nowhere});
        for (size_t t = from + 1; t < positions.size(); t++)
            window.generators.push_back({positions[t], positions[from]});
    }

    bool is_erased(u32 block, u32 in_window) const {
        const u32 blocks = u32(window.lifting->caps.size());
        return (block < in_window ? block + blocks : block) - in_window < window.lifting->erased;
    }

    // Over GF(2), a fibre under the word holds an odd number of ones. If the floor is turning, one
    // such fibre may be taken to have a one at its first position, the *anchor*.
    void choose_generators() {
        window.generators.clear();
        anchor = Orderly::no_anchor;
        block_of.assign(floor.fibres.size(), 0);
        for (u32 entry : task->word) {
            const u32 fibre = entry >> 16;
            const bool anchors =
                floor.turning && anchor == Orderly::no_anchor && floor.generators(fibre);
            if (anchors) anchor = floor.fibres[fibre][0];
            add_generators(fibre, anchors);
            block_of[fibre] = no_block;
        }
        window.under = u32(window.generators.size());
        kept.clear();
        const u32 blocks = u32(window.lifting->caps.size());
        if (window.lifting->erased || cap >= int(lightest_item)) {
            u32 block = 0;
            for (u32 fibre : floor.shuffled) {
                if (block_of[fibre] == no_block) continue;
                block_of[fibre] = block;
                if (is_erased(block, index))
                    add_generators(fibre);
                else if (cap >= int(lightest_item))
                    kept.push_back(fibre);
                block = block + 1 == blocks ? 0 : block + 1;
            }
        }
        window.erased = u32(window.generators.size());
        for (u32 fibre : kept)
            add_generators(fibre);
    }

    void list_items() {
        size_t most = 0;
        for (u32 fibre : kept)
            most += floor.patterns[floor.generators(fibre)].size();
        if (items.size() < most) items.resize(most);
        if (tracked && item_words.size() < most) item_words.resize(most);
        first_item.resize(kept.size() + 1);
        u32 generators = 0, count = 0, number = 0;
        for (u32 fibre : kept) {
            const u32 first = first_item[number++] = count;
            for (const Pattern& pattern : floor.patterns[floor.generators(fibre)]) {
                if (int(pattern.weight) > cap) break;
                Item& item = items[count];
                item.weight = pattern.weight;
                item.next = number;
                item.term = {generators + pattern.generator, pattern.coefficient};
                item.rest = pattern.rest < 0 ? -1 : int(first) + pattern.rest;
                item.key =
                    solver.add(solver.key(item.term), item.rest < 0 ? 0 : items[item.rest].key);
                if constexpr (Solver::binary)
                    for (u32 i = 0; i < tracked; i++)
                        item_words[count].bits[i] =
                            solver.bits(item.term, i) ^
                            (item.rest < 0 ? 0 : item_words[item.rest].bits[i]);
                count++;
            }
            generators += floor.generators(fibre);
            stint.tick((Solver::binary ? 4 : 100) * (count - first));
        }
        first_item.back() = count;
    }

    void list_entries() {
        entries.assign(1, {0, 0, 0});
        open.assign(1, 0);  // the entries that have room for another item
        ends.assign(kept.size() + 1, 1);
        for (size_t fibre = table_cap < int(lightest_item) ? 0 : kept.size(); fibre--;) {
            const size_t later = open.size(), before = entries.size();
            for (u32 i = first_item[fibre]; i < first_item[fibre + 1]; i++)
                for (size_t j = 0; j < later; j++) {
                    const u32 weight = items[i].weight + entries[open[j]].weight;
                    if (int(weight) > table_cap) continue;
                    if (int(weight + lightest_item) <= table_cap)
                        open.push_back(u32(entries.size()));
                    entries.push_back({weight, i, open[j]});
                    if (entries.size() > most_entries) throw std::bad_alloc();
                }
            ends[fibre] = u32(entries.size());
            stint.tick(8 * (entries.size() - before));
        }
    }

    // Entry e is at the places e << folded and on, once for each word of a part of the kernel.
    void fill_table() {
        const size_t copies = size_t(1) << folded, size = entries.size() << folded;
        keys.resize(size + lanes);
        std::fill_n(keys.begin(), copies, 0);
        for (size_t e = 1; e < entries.size(); e++) {
            const u64 key = solver.add(items[entries[e].item].key, keys[entries[e].rest << folded]);
            std::fill_n(&keys[e << folded], copies, key);
        }
        if constexpr (Solver::binary)
            for (u32 i = 0; i < tracked; i++) {
                entry_words[i].resize(size + lanes);
                u64* words = entry_words[i].data();
                words[0] = 0;
                for (u32 d = 0; d < folded; d++) {
                    const u64 bits = solver.kernel_word(d).bits[i];
                    for (size_t j = 0; j < size_t(1) << d; j++)
                        words[(size_t(1) << d) + j] = words[j] ^ bits;
                }
                for (size_t e = 1; e < entries.size(); e++) {
                    const u64 bits = item_words[entries[e].item].bits[i];
                    const u64* __restrict from = words + (entries[e].rest << folded);
                    u64* __restrict to = words + (e << folded);
                    for (size_t j = 0; j < copies; j++)
                        to[j] = from[j] ^ bits;
                }
            }
    }

    // Each key sets two bits in one word of the filter, which has 32 bits for each bucket.
    ALWAYS_INLINE u64 marks_of(u64 hash) const {
        return u64(1) << (hash >> shift) % 64 | u64(1) << (hash >> (shift - 6)) % 64;
    }

    void index_table() {
        shift = 64 - 6;
        while (size_t(1) << (64 - shift - 5) < entries.size())
            shift--;
        heads.assign(size_t(1) << (64 - shift - 5), 0);
        filter.assign(heads.size() / 2, 0);
        links.resize(entries.size());
        for (size_t e = entries.size(); e--;) {  // so that each chain ascends
            const u64 hash = keys[e] * mixer, bit = hash >> shift;
            filter[bit / 64] |= marks_of(hash);
            links[e] = heads[bit / 32];
            heads[bit / 32] = u32(e + 1);
            stint.tick(8);
        }
    }

    void prepare(u32 wanted) {
        const bool is_resumed = !task->path.empty();
        window.word = &task->word;
        if (is_resumed && index == wanted && prepared_word == task->word) return;
        index = wanted;
        prepared_word = task->word;
        const Lifting& lifting = *window.lifting;
        cap = lifting.caps[index];
        table_cap = std::min(cap, int(lifting.table));
        const double start = is_resumed || lifting.seconds > 1e-3 ? Stint::now() : 0;
        choose_generators();
        stint.tick(solver.solve(window));
        tracked = solver.tracked_words();
        scanning = tracked && lifting.scanning;
        list_items();
        list_entries();
        inner = 0;
        size_t size = scanning ? entries.size() : 1;
        while (inner < solver.kernel_dimension() &&
               (size *= floor.field->q) <= (scanning ? scanned_entries : swept_words))
            inner++;
        folded = scanning ? inner : 0;
        fill_table();
        if (!scanning) index_table();
        if (start) stint.amortise(start);
    }

    // Whether an earlier window has listed a lift.
    bool is_repeated(const Sparse& word) const {
        const vector<int>& caps = window.lifting->caps;
        int weights[no_block + 1] = {};
        for (u32 entry : word)
            weights[block_of[floor.fibre_of[entry >> 16]]]++;
        const u32 blocks = u32(caps.size()), erased = window.lifting->erased;
        int outside = std::accumulate(weights + erased, weights + blocks, 0);
        bool repeated = false;
        for (u32 earlier = 0; earlier < index; earlier++) {
            repeated |= outside <= caps[earlier];
            const u32 entering = earlier + erased;  // the next window erases this block instead
            outside += weights[earlier] - weights[entering < blocks ? entering : entering - blocks];
        }
        return repeated;
    }

    // Whether the lift has other ones beside the anchor, so that it may be met in several turns.
    bool crowds_anchor(const Sparse& word) const {
        if (floor.widest == 2) return false;
        u32 ones = 0;
        for (u32 entry : word)
            ones += floor.fibre_of[entry >> 16] == floor.fibre_of[anchor];
        return ones > 1;
    }

    __attribute__((noinline)) void emit() {
        const Sparse& word = solver.found;
        stint.tick(30);
        if (task->word.empty() && !word.empty() && (word[0] & 65535) != 1) return;  // a multiple
        if (index && is_repeated(word)) return;
        lift.word.swap(solver.found);
        lift.stabiliser.clear();
        const bool is_alone =
            anchor != Orderly::no_anchor && task->stabiliser.empty() && !crowds_anchor(lift.word);
        if (sink.is_top(number) || is_alone || orderly.keeps(lift, task->stabiliser, anchor, stint))
            sink.take(number, lift);
    }

    // Whether an entry is the longest tail of its sum, and the sum is within the cap.
    ALWAYS_INLINE bool completes(u32 entry, int room) const {
        const int weight = int(entries[entry].weight);
        return weight <= room &&
               (chosen.empty() || weight + int(items[chosen.back()].weight) > table_cap);
    }

    void add_terms(int item, bool negated) {
        for (; item >= 0; item = items[item].rest) {
            const auto [generator, c] = items[item].term;
            terms.push_back({generator, negated ? floor.field->neg(c) : c});
        }
    }

    ALWAYS_INLINE Tracked entry_word(size_t place) const {
        Tracked word{};
        for (u32 i = 0; i < tracked; i++)
            word.bits[i] = entry_words[i][place];
        return word;
    }

    // The entry is subtracted. The negatives of all entries are all entries.
    void match(u32 entry, int room, const Tracked& word) {
        stint.tick(20 + (inner ? swept_words : 0));
        if constexpr (Solver::binary)
            if (tracked) return solver.lifts(word ^ entry_word(entry), inner, [&] { emit(); });
        const int spent = cap - room + int(entries[entry].weight);
        terms.clear();
        for (u32 item : chosen)
            add_terms(int(item), false);
        for (; entry; entry = entries[entry].rest)
            add_terms(int(entries[entry].item), true);
        solver.lifts(terms, digits, inner, int(target - task->word.size()) - spent,
                     [&] { emit(); });
    }

    ALWAYS_INLINE bool may_match(u64 key) const {
        const u64 hash = key * mixer;
        return !(marks_of(hash) & ~filter[(hash >> shift) / 64]);
    }

    void look_up(u32 from, int room, u64 key, const Tracked& word) {
        for (u32 link = heads[(key * mixer >> shift) / 32]; link && link <= ends[from];
             link = links[link - 1]) {
            stint.tick(3);
            if (keys[link - 1] == key && completes(link - 1, room)) match(link - 1, room, word);
        }
    }

    template <u32 W>
    ALWAYS_INLINE void scan(u32 from, int room, u64 key, const Tracked& word) {
        const size_t end = size_t(ends[from]) << folded;
        const u64* columns[W];
        for (u32 i = 0; i < W; i++)
            columns[i] = entry_words[i].data();
        const u64* residues = keys.data();
        const long limit = target;
        for (size_t at = 0; at < end; at += lanes) {
            Lanes weights = popcount(load_lanes(columns[0] + at) ^ word.bits[0]);
            for (u32 i = 1; i < W; i++)
                weights += popcount(load_lanes(columns[i] + at) ^ word.bits[i]);
            weights = load_lanes(residues + at) == key ? weights : weights + u64(limit + 1);
            for (u32 hits = at_most(weights, limit); __builtin_expect(hits, 0); hits &= hits - 1) {
                const size_t place = at + __builtin_ctz(hits);
                if (place < end && completes(u32(place >> folded), room))
                    solver.confirm((word ^ entry_word(place)).bits, [&] { emit(); });
            }
        }
        stint.tick(5 + end / 4);
    }

    ALWAYS_INLINE void probe(u32 from, int room, u64 key, const Tracked& word) {
        if constexpr (Solver::binary)
            if (scanning)
                return tracked == 1   ? scan<1>(from, room, key, word)
                       : tracked == 2 ? scan<2>(from, room, key, word)
                       : tracked == 3 ? scan<3>(from, room, key, word)
                                      : scan<4>(from, room, key, word);
        look_up(from, room, key, word);
    }

    // Visits those branches of a node that belong to the task, until the work must be put off.
    template <class Visit, class Skip>
    ALWAYS_INLINE void branch(u32 first, u32 last, Visit&& visit, Skip&& is_idle) {
        const size_t depth = path.size();
        if (depth <= task->path.size()) {
            const bool on_path = depth < task->path.size();
            first = std::max(first, on_path ? task->path[depth] : task->first);
            last = std::min(last, on_path ? task->path[depth] + 1 : task->last);
        }
        const float outer = share, each = share / float(last - first);
        stint.tick(last > first ? last - first : 1);
        path.push_back(0);
        for (u32 i = first; i < last; i++) {
            if (is_idle(i)) continue;
            path.back() = i;
            share = each;
            visit(i);
            if (i + 1 < last && (stint.over || sink.is_crowded(number, entries.size()))) {
                Task rest{task->word, task->stabiliser, path, i + 1, last};
                rest.share = each * float(last - i - 1);
                rest.path.pop_back();
                sink.put_off(number, rest);
                break;
            }
        }
        path.pop_back();
        share = outer;
    }

    // The probe is the `chosen` items. Further ones lie at the kept fibre `from` or later.
    void extend(u32 from, int room, u64 key, const Tracked& word) {
        if (path.size() > task->path.size()) probe(from, room, key, word);
        if (room <= table_cap || room < int(lightest_item)) return;
        const int idle_room = std::max(table_cap, int(lightest_item) - 1);
        const bool ends_here = room - int(lightest_item) <= idle_room;
        const Item* listed = items.data();
        const bool hashing = ends_here && !scanning;
        const auto is_idle = [&](u32 i) {
            return (hashing && !may_match(solver.add(key, listed[i].key))) ||
                   int(listed[i].weight) > room;
        };
        const auto visit = [&](u32 i) {
            const Item& item = listed[i];
            const u64 sum = solver.add(key, item.key);
            const Tracked more = tracked ? word ^ item_words[i] : word;
            chosen.push_back(i);
            if (ends_here)
                probe(item.next, room - int(item.weight), sum, more);
            else
                extend(item.next, room - int(item.weight), sum, more);
            chosen.pop_back();
        };
        branch(first_item[from], first_item.back(), visit, is_idle);
    }

    // Each word of the kernel past the inner ones gets each coefficient in turn.
    void shift_base(const Tracked& word) {
        const u32 d = inner + u32(digits.size());
        if (d == solver.kernel_dimension()) return extend(0, cap, solver.base_key(), word);
        const auto visit = [&](u32 c) {
            digits.push_back(c);
            if constexpr (Solver::binary)
                shift_base(c ? word ^ solver.kernel_word(d) : word);
            else
                shift_base(word);
            digits.pop_back();
        };
        branch(0, floor.field->q, visit, [](u32) { return false; });
    }

public:
    Lifter(const Tower& tower, u32 number_, Sink& sink_, Stint& stint_)
        : floor(tower.floors[number_]),
          number(number_),
          target(tower.target),
          sink(sink_),
          stint(stint_),
          solver(floor, tower.target),
          orderly(floor),
          lightest_item(floor.ground ? 1 : 2) {}

    void run(const Task& given) {
        task = &given;
        share = given.share;
        window.lifting = &floor.liftings[given.word.size()];
        const vector<int>& caps = window.lifting->caps;
        const auto visit = [&](u32 i) {
            prepare(i);
            if constexpr (Solver::binary)
                shift_base(solver.base_word());
            else
                shift_base({});
        };
        branch(0, u32(caps.size()), visit, [&](u32 i) { return caps[i] < 0; });
    }
};
