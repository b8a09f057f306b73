// Streams the classes of codes on a group past a threshold for each dimension (see
// search/exhaustive/stream.py). Compiled once for each instruction set.
//
// A code is a mask of orbits, and the greatest mask of a class stands for it. Taking the lowest
// orbit off such a mask leaves another, so a search that adds ever lower orbits meets each once.

class Sifter {
    const Sifting& job;
    vector<vector<u64>> images;    // of the mask at each depth, under each symmetry
    vector<u32> lowest_threshold;  // from each dimension up to each other, in a square
    vector<u32> below;             // the size of all the orbits below each
    vector<u32> order;
    Hunter hunter;
    Poll poll;

    // Whether the mask with one more orbit is the greatest of its class.
    bool extend(size_t depth, u64 mask, u32 orbit) {
        const u64* __restrict from = images[depth].data(), * __restrict bits =
                                                               job.bits + orbit * job.symmetries;
        u64* __restrict to = images[depth + 1].data();
        for (size_t start = 0; start < job.symmetries; start += 64) {
            poll.tick(32);
            u64 greater = 0;
            for (size_t g = start, end = std::min(job.symmetries, start + 64); g < end; g++)
                greater |= mask - (to[g] = from[g] | bits[g]);
            if (greater >> 63) return false;
        }
        return true;
    }

    // A bound on the distance, from a holder of a known light word or else from a hunt.
    u32 bound(u64 mask, u32 threshold, u32 upper) {
        const u64* holders = job.holders.data();
        const size_t light = std::upper_bound(job.weights.begin(), job.weights.end(), threshold) -
                             job.weights.begin();
        for (size_t start = 0; start < light; start += 64) {
            poll.tick(16);
            u64 held = 0;
            for (size_t i = start, end = std::min(light, start + 64); i < end; i++)
                held |= (holders[i] & ~mask) - 1;
            if (!(held >> 63)) continue;
            while (holders[start] & ~mask)
                start++;
            return job.weights[start];
        }
        for (size_t r = 0; r < job.blocks->rows; r++)
            if (mask >> job.owner[r] & 1) hunter.add(job.blocks->row(r));
        Random random{mask};
        const u32 weight = hunter.hunt(order, job.rounds, threshold, random);
        if (weight <= threshold && !(++result.hunted & 15) &&
            result.words.size() < 16 * order.size()) {
            result.words.resize(result.words.size() + order.size());
            hunter.write(&result.words[result.words.size() - order.size()]);
        }
        return std::min(upper, weight);
    }

    void visit(size_t depth, u64 mask, u32 next, u32 dimension, u32 upper) {
        const u32 threshold = job.thresholds[dimension];
        if (mask && upper > threshold && job.rounds) upper = bound(mask, threshold, upper);
        if (upper > threshold) {
            result.masks.push_back(mask);
            result.uppers.push_back(upper);
        }
        // A code has the light words of its subcodes.
        for (u32 orbit = next; orbit-- > job.lowest;) {
            const u32 grown = dimension + below[orbit + 1] - below[orbit];
            if (upper > lowest_threshold[grown * job.thresholds.size() + dimension +
                                         below[orbit + 1]] &&
                extend(depth, mask | u64(1) << orbit, orbit))
                visit(depth + 1, mask | u64(1) << orbit, orbit, grown, upper);
        }
    }

public:
    Sifted result;

    explicit Sifter(const Sifting& j)
        : job(j),
          images(j.highest + 2, vector<u64>(j.symmetries)),
          below(j.orbits + 1),
          order(j.blocks->columns),
          hunter(*j.blocks, j.blocks->columns) {
        const size_t n = j.thresholds.size();
        for (u32 orbit : j.owner)
            below[orbit + 1]++;
        std::partial_sum(below.begin(), below.end(), below.begin());
        lowest_threshold.resize(n * n);
        for (size_t from = 0; from < n; from++)
            for (size_t to = from; to < n; to++)
                lowest_threshold[from * n + to] =
                    to > from ? std::min(lowest_threshold[from * n + to - 1], j.thresholds[to])
                              : j.thresholds[to];
        for (u64 prefix : j.prefixes) {
            u32 dimension = 0;
            std::fill(images[0].begin(), images[0].end(), 0);
            for (u64 rest = prefix; rest; rest &= rest - 1) {
                poll.tick(j.symmetries);
                const u32 orbit = __builtin_ctzll(rest);
                dimension += below[orbit + 1] - below[orbit];
                for (size_t g = 0; g < j.symmetries; g++)
                    images[0][g] |= j.bits[orbit * j.symmetries + g];
            }
            visit(0, prefix, j.highest, dimension, u32(n));
        }
    }
};

inline Sifted sift(const Sifting& job) {
    return Sifter(job).result;
}
