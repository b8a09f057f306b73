// The cheapest way to lift the words of each weight, by estimates. A wrong one only wastes time.
//
// The figures are nanoseconds, fitted on the AVX-512 path. The checks are taken for random ones.
#pragma once
#include <cmath>

#include "descent/tower.hpp"

namespace abelian {

// A floor with `fibres` of `size` positions each, and so many `checks` beyond those of the floor
// below.
struct FloorShape {
    u32 q, planes, length, fibres, size, checks;
    bool ground, turning;
};

class LiftPrices {
    static constexpr double most_entries = 3e6, most_patterns = 4096, never = 1e300;
    static constexpr double nanosecond = 2e-9;  // with the branches that the figures leave out
    static constexpr int windows[][2] = {{2, 1}, {3, 1}, {3, 2}, {4, 1}, {5, 1}, {5, 2},
                                         {7, 1}, {7, 2}, {7, 3}, {9, 4}, {10, 1}};
    const FloorShape shape;
    const u32 target;
    const bool binary;
    const double each;  // the generators of a fibre, on average
    const int step;     // which divides the weight of every pattern
    vector<double> patterns;

    // How many sums of patterns on so many fibres there are, up to each weight.
    vector<double> sums(double fibres, int most) const {
        vector<double> ways(most + 1);
        ways[0] = 1;
        for (int w = 1; w <= most && w <= fibres * shape.size; w++) {  // a power of a series
            for (int c = 1; c <= w && c < int(patterns.size()); c++)
                ways[w] += ((fibres + 1) * c - w) * patterns[c] * ways[w - c] / w;
            ways[w] = std::max(ways[w], 0.0);
        }
        std::partial_sum(ways.begin(), ways.end(), ways.begin());
        return ways;
    }

    double patterns_up_to(int cap) const {
        return std::accumulate(patterns.begin(),
                               patterns.begin() + std::min<size_t>(cap + 1, patterns.size()), 0.0);
    }

    // Caps that add up to just enough; see check_lifting in distance/trusted/towers.py.
    vector<int> caps_for(int room, int blocks, int erased) const {
        const int total = (blocks - erased) * (room / step) + 1;
        vector<int> caps;
        for (int i = 0; i < blocks; i++)
            caps.push_back(((total + blocks - 1 - i) / blocks - 1) * step);
        return caps;
    }

    double window(const Lifting& lifting, int cap, double erased, double kept,
                  const vector<double>& counts) const {
        if (cap < 0) return 0;
        const int table = std::min(cap, int(lifting.table));
        const double items = kept * patterns_up_to(cap), entries = counts[table];
        const double probes = counts[cap - table], word = (shape.length + 63) / 64;
        const double columns = erased + (items ? kept * each : 0);
        const double checks = std::min(shape.checks, 64 * lifting.words);
        const double spare = std::min(checks - erased, 60.0), pivots = std::min(erased, checks);
        const double matches = counts[cap] * std::pow(shape.q, -std::max(spare, 0.0));
        const double coset = std::pow(shape.q, std::min(std::max(-spare, 0.0), 200.0));
        const double far = entries > 1e5 ? 4 : entries > 1e4 ? 1.6 : 1;
        if (entries > most_entries) return never;
        if (!binary) {
            const double row = (lifting.words + word) * shape.planes;
            return 500 + columns * 25 * shape.planes +
                   pivots * (40 * shape.q + (columns - pivots / 2) * (6 + 1.2 * row)) + items * 90 +
                   far * (entries * 12 + probes * 2.5) +
                   matches * (120 * shape.planes + coset * (8 + 2 * word * shape.planes));
        }
        const double size = lifting.words + (lifting.tracked ? word : 0);
        const double solving = 120 + (items || erased > target * each ? 1.5 * shape.fibres : 0) +
                               columns * (2 + 1.2 * lifting.words) + items * (4 + size) +
                               pivots * (8 + (columns - pivots / 2) * size * 0.07);
        if (lifting.scanning) {
            const double copies = std::max(1.0, std::min(coset, 362 / entries));
            return solving + entries * (6 + copies * 0.25 * (word + 1)) +
                   probes * coset / copies * 12 + counts[cap] * coset * 0.05 * (word + 1);
        }
        const double each_match = lifting.tracked ? 16 : 50 + pivots;
        return solving + far * (entries * 11 + probes * 1.3) +
               counts[std::max(cap - table - step, 0)] * 15 +
               matches * (each_match + coset * (1.5 + word));
    }

    void try_windows(Lifting& best, u32 weight, int blocks, int erased_blocks) const {
        Lifting lifting;
        lifting.caps = caps_for(int(target - weight), blocks, erased_blocks);
        lifting.erased = u32(erased_blocks);
        const int cap = lifting.caps[0];
        if (patterns_up_to(cap) > most_patterns) return;
        const double others = shape.fibres - weight,
                     kept = others * (blocks - erased_blocks) / blocks;
        const bool anchored = binary && shape.turning && weight;
        const double erased = (shape.fibres - kept) * each - anchored;
        const vector<double> counts = sums(std::ceil(kept), cap);
        const double spare = std::log(counts[cap]) / std::log(shape.q) + 4;
        lifting.words = u32(std::ceil(std::min<double>(erased + spare, shape.checks + 0.01) / 64));
        const int highest = int(std::count(lifting.caps.begin(), lifting.caps.end(), cap));
        const int modes = binary && shape.length <= 64 * most_tracked_words ? 3 : 1;
        for (int mode = 0; mode < modes; mode++)
            for (lifting.table = 0; int(lifting.table) <= (cap + step) / 2; lifting.table += step) {
                lifting.tracked = mode > 0;
                lifting.scanning = mode == 2;
                lifting.seconds = highest * window(lifting, cap, erased, kept, counts);
                if (highest < blocks)
                    lifting.seconds +=
                        (blocks - highest) * window(lifting, cap - step, erased, kept, counts);
                if (lifting.seconds < best.seconds) best = lifting;
            }
    }

    void try_sieve(Lifting& best, u32 weight) const {
        const double columns = weight * (shape.size - 1.0), unsieved = best.seconds;
        if (!binary || shape.ground || weight + 3 < target || columns >= 64) return;
        const double pairs = weight + 2 <= target ? shape.fibres * patterns[2] : 0;
        for (u32 bits : {32, 64}) {
            const double passing = (1 + pairs) * std::exp2(columns - std::min(bits, shape.checks));
            const double seconds = 6 + 0.6 * columns + passing * unsieved +
                                   (columns / 2 + pairs) * columns * bits * 0.0007;
            if (seconds < best.sieving) {
                best.sieving = seconds;
                best.sieve_bits = bits;
            }
        }
    }

public:
    LiftPrices(const FloorShape& s, u32 target_)
        : shape(s),
          target(target_),
          binary(s.q == 2),
          each(s.ground ? 1 : double(s.length - s.fibres) / s.fibres),
          step(binary && !s.ground ? 2 : 1),
          patterns(s.size + 1) {
        double places = 1;
        for (u32 w = 1; w <= s.size; w++) {
            places *= double(s.size - w + 1) / w;
            const double units = s.q - 1.0, sign = w % 2 ? -1 : 1;
            patterns[w] = s.ground ? units : places * (std::pow(units, w) + sign * units) / s.q;
        }
    }

    Lifting cheapest(u32 weight) const {
        Lifting best;
        best.caps = {0};
        best.erased = 1;
        best.seconds = never;
        try_windows(best, weight, 1, 0);
        try_windows(best, weight, 1, 1);
        for (auto [blocks, erased] : windows)
            if (int(target - weight) >= step) try_windows(best, weight, blocks, erased);
        best.sieving = best.seconds;
        try_sieve(best, weight);
        best.seconds *= nanosecond;
        best.sieving *= nanosecond;
        return best;
    }
};

inline vector<Lifting> cheapest_liftings(const FloorShape& shape, u32 target) {
    const LiftPrices prices(shape, target);
    vector<Lifting> liftings;
    Poll poll;
    for (u32 weight = 0; weight <= (shape.ground ? 0 : std::min(target, shape.fibres)); weight++) {
        liftings.push_back(prices.cheapest(weight));
        poll.tick(2000 * target);
    }
    return liftings;
}

}  // namespace abelian
