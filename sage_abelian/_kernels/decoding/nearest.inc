// The search for a nearest codeword (see nearest.hpp). Compiled once for each instruction set.

// Each form's check positions are the erased ones and then those that earlier sets held most. For
// a cyclic code, the information sets are then translates of the first.
inline vector<CosetForm> coset_forms(Matrix& parity, const vector<u8>& erased, size_t count) {
    vector<u32> usage(parity.columns), order(parity.columns);
    vector<CosetForm> forms;
    while (forms.size() < count) {
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](u32 a, u32 b) {
            return erased[a] != erased[b] ? erased[a] > erased[b] : usage[a] > usage[b];
        });
        const vector<u32> pivots = reduce(parity, order);
        forms.emplace_back(parity, pivots, erased, usage);
    }
    return forms;
}

// Keeps the error that is minus the chosen elements, and plus `last`, on the information set.
inline void keep_error(CosetSearch& s, size_t last, u32 weight) {
    const CosetForm& form = (*s.forms)[s.form];
    const Field& field = *form.columns.field;
    const size_t size = form.columns.size, units = field.q - 1;
    vector<u64> rest = s.syndrome, term(size);
    std::fill(s.error.begin(), s.error.end(), 0);
    for (size_t i = 0; i < s.levels[s.form]; i++) {
        const size_t e = i < s.chosen.size() ? s.chosen[i] : last, x = form.information[e / units];
        s.error[x] = u16(i < s.chosen.size() ? field.neg(u32(e % units + 1)) : e % units + 1);
        field.scale(term.data(), form.columns.row(x), field.neg(s.error[x]), size);
        field.add(rest.data(), rest.data(), term.data(), size);
    }
    for (size_t r = 0; r < form.checks.size(); r++)
        s.error[form.checks[r]] = u16(field.get(rest.data(), r));
    s.weight = weight;
}

inline void start_level(CosetSearch& s) {
    const CosetForm& form = (*s.forms)[s.form];
    const Field& field = *form.columns.field;
    const size_t size = form.columns.size, level = s.levels[s.form];
    vector<u64> term(size);
    s.syndrome.assign(size, 0);
    s.chosen.clear();
    s.sums.assign((level + 1) * size, 0);
    for (size_t x = 0; x < s.error.size(); x++) {
        if (!s.error[x]) continue;
        field.scale(term.data(), form.columns.row(x), s.error[x], size);
        field.add(s.syndrome.data(), s.syndrome.data(), term.data(), size);
    }
    for (size_t j = 0; j < size; j++)
        s.sums[j] = s.syndrome[j] & form.weighed[j];
    for (size_t i = 0; i + 1 < level; i++) {
        s.chosen.push_back(i * (field.q - 1));
        field.add(&s.sums[(i + 1) * size], &s.sums[i * size], &form.vectors[s.chosen[i] * size],
                  size);
    }
    s.under_way = level > 0;
    if (level) return;
    const u32 weight = distance(s.sums.data(), vector<u64>(size).data(), size, field.planes);
    if (weight < s.weight) keep_error(s, 0, weight);
    s.levels[s.form]++;
}

// Goes on with the level under way, until it ends, a lighter error turns up, or `budget` is spent.
inline void list_patterns(CosetSearch& s, double& budget, Poll& poll) {
    const CosetForm& form = (*s.forms)[s.form];
    const Field& field = *form.columns.field;
    const size_t size = form.columns.size, units = field.q - 1, depth = s.chosen.size();
    const size_t planes = field.planes, words = size / planes, weight = s.weight;
    size_t* chosen = s.chosen.data();
    const auto after = [units](size_t e) { return units > 1 ? (e / units + 1) * units : e + 1; };
    while (budget > 0 && s.weight == weight) {
        const u64* v = &s.sums[depth * size];
        const size_t from = depth ? after(chosen[depth - 1]) : 0;
        for (size_t e = from; e < form.elements; e += lanes) {
            const Lanes weights = size == 1 ? distances(v, 1, &form.table[e], 0, 1, 1)
                                            : distances(v, u32(planes), &form.table[e], form.stride,
                                                        u32(planes), words);
            for (u32 hits = at_most(weights, long(s.weight) - long(depth) - 2); hits;
                 hits &= hits - 1) {
                const size_t last = e + __builtin_ctz(hits);
                if (last >= form.elements) break;
                const u32 found =
                    u32(depth + 1) + distance(v, &form.vectors[last * size], size, u32(planes));
                if (found < s.weight) keep_error(s, last, found);
            }
        }
        budget -= double(form.elements - from + 16);
        poll.tick((form.elements - from + 16) * size);
        size_t i = depth;
        while (i && ++chosen[i - 1] + (depth - i + 1) * units >= form.elements)
            i--;
        if (!i) {
            s.under_way = false;
            s.levels[s.form]++;
            return;
        }
        for (i--; i < depth; i++) {
            field.add(&s.sums[(i + 1) * size], &s.sums[i * size], &form.vectors[chosen[i] * size],
                      size);
            if (i + 1 < depth) chosen[i + 1] = after(chosen[i]);
        }
    }
}

// Lists about `budget` patterns, and returns how many are left.
inline double seek_nearest(CosetSearch& s, double budget) {
    Poll poll;
    for (double left; (left = s.plan()) > 0; budget -= 200) {
        if (budget <= 0) return left;
        if (!s.under_way) start_level(s);
        if (s.under_way) list_patterns(s, budget, poll);
    }
    return 0;
}
