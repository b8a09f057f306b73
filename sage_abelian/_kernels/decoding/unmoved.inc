// Sets of positions that no listed permutation moves into the check positions. Compiled once for
// each instruction set.
//
// Each position has a row of bits, one for each permutation. A depth-first search ANDs the rows of
// the positions chosen, and has found a set when no bit is left.

class UnmovedSearch {
    struct Candidate {
        u32 position, kills;
    };
    const Unmoved& job;
    vector<u32> chosen;
    vector<vector<u64>> alive;  // the permutations that serve all positions chosen so far
    vector<vector<Candidate>> candidates;
    Poll poll;

    static bool kills_more(const Candidate& a, const Candidate& b) {
        return a.kills != b.kills ? a.kills > b.kills : a.position < b.position;
    }

    bool over() const { return result.sets.size() >= job.wanted || result.work > job.budget; }

    void descend(size_t level, const Candidate* from, const Candidate* to) {
        const size_t words = job.words, left = job.more - level;
        const u64* now = alive[level].data();
        u64 living = 0;
        for (size_t w = 0; w < words; w++)
            living += __builtin_popcountll(now[w]);
        if (!living) return result.sets.push_back(chosen);
        if (!left) return;
        const u64 work = (to - from) * (left == 1 ? 2 : words + 16) + words;
        result.work += work;
        poll.tick(work);
        if (left == 1) {
            for (; from < to; from++) {
                const u64* moved = job.moved + from->position * words;
                size_t w = 0;
                while (w < words && !(now[w] & moved[w]))
                    w++;
                if (w < words) continue;
                result.sets.push_back(chosen);
                result.sets.back().push_back(from->position);
                if (over()) return;
            }
            return;
        }
        vector<Candidate>& next = candidates[level + 1];
        next.assign(from, to);
        for (Candidate& c : next) {
            const u64* moved = job.moved + c.position * words;
            c.kills = 0;
            for (size_t w = 0; w < words; w++)
                c.kills += __builtin_popcountll(now[w] & ~moved[w]);
        }
        std::sort(next.begin(), next.end(), kills_more);
        for (size_t i = 0; i < next.size() && !over(); i++) {
            // The positions still to come kill no more together than the best ones do apart.
            u64 reach = 0;
            for (size_t j = i; j < std::min(next.size(), i + left); j++)
                reach += next[j].kills;
            if (reach < living) return;
            const u64* moved = job.moved + next[i].position * words;
            for (size_t w = 0; w < words; w++)
                alive[level + 1][w] = now[w] & moved[w];
            chosen.push_back(next[i].position);
            descend(level + 1, next.data() + i + 1, next.data() + next.size());
            chosen.pop_back();
        }
    }

public:
    UnmovedSets result;

    explicit UnmovedSearch(const Unmoved& j)
        : job(j), chosen(j.fixed), alive(j.more + 1, vector<u64>(j.words)), candidates(j.more + 1) {
        for (size_t g = 0; g < j.permutations; g++)
            alive[0][g / 64] |= u64(1) << g % 64;
        for (u32 position : j.fixed)
            for (size_t w = 0; w < j.words; w++)
                alive[0][w] &= j.moved[position * j.words + w];
        for (u32 position : j.pool)
            candidates[0].push_back({position, 0});
        descend(0, candidates[0].data(), candidates[0].data() + candidates[0].size());
    }
};

inline UnmovedSets unmoved(const Unmoved& job) {
    return UnmovedSearch(job).result;
}
