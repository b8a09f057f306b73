// One chosen image of a set under a permutation group, the same for all its images.
//
// A set is a mask of at most 256 points. The group comes as a stabiliser chain, and each of its
// moves as the list of its images.
#pragma once
#include "base/common.hpp"

namespace abelian {

// One level of a stabiliser chain. Every element of the group is one move of each level in turn.
// The later levels keep each point's colour.
struct Level {
    vector<vector<u8>> moves;
    vector<u64> colours;
};

// Level by level, the partial products are sorted by the sum of the colours of their images, and
// only the rarest sum is followed. Neither the sums nor how often they occur depend on which
// image we started from, so all starts end with the same images, of which we take the greatest.
class Canonicaliser {
    struct Image {
        Mask set;
        u64 times;
    };
    struct Try {
        u64 sum;
        u32 image, move;
    };
    vector<Image> images, next;
    vector<Try> tries;
    u8 points[256];
    Poll poll;

    size_t list(const Mask& set) {
        size_t count = 0;
        for (size_t w = 0; w < 4; w++)
            for (u64 bits = set[w]; bits; bits &= bits - 1)
                points[count++] = u8(64 * w + __builtin_ctzll(bits));
        return count;
    }

    void descend(const Level& level) {
        tries.clear();
        for (u32 i = 0; i < images.size(); i++) {
            const size_t count = list(images[i].set);
            for (u32 m = 0; m < level.moves.size(); m++) {
                u64 sum = 0;
                for (size_t j = 0; j < count; j++)
                    sum += level.colours[level.moves[m][points[j]]];
                tries.push_back({sum, i, m});
            }
            poll.tick(level.moves.size() * (count + 30));
        }
        std::sort(tries.begin(), tries.end(), [](Try a, Try b) { return a.sum < b.sum; });
        size_t from = 0, to = 0;
        u64 fewest = 0;
        for (size_t start = 0, end = 0; start < tries.size(); start = end) {
            u64 times = 0;
            for (; end < tries.size() && tries[end].sum == tries[start].sum; end++)
                times += images[tries[end].image].times;
            if (!start || times < fewest) {
                fewest = times;
                from = start;
                to = end;
            }
        }
        next.clear();
        for (; from < to; from++) {
            const Image& source = images[tries[from].image];
            const vector<u8>& move = level.moves[tries[from].move];
            Mask set{};
            for (size_t j = list(source.set); j--;)
                set[move[points[j]] / 64] |= u64(1) << move[points[j]] % 64;
            next.push_back({set, source.times});
        }
        std::sort(next.begin(), next.end(), [](auto& a, auto& b) { return a.set < b.set; });
        images.clear();
        for (const Image& image : next)
            if (images.empty() || images.back().set != image.set)
                images.push_back(image);
            else
                images.back().times += image.times;
    }

public:
    // A large set is handled through its complement in `full`.
    void apply(const vector<Level>& chain, const Mask& full, Mask& set) {
        int excess = 0;
        for (size_t w = 0; w < 4; w++)
            excess += 2 * __builtin_popcountll(set[w]) - __builtin_popcountll(full[w]);
        for (size_t w = 0; w < 4; w++)
            set[w] = (excess > 0 ? ~set[w] : set[w]) & full[w];
        images.assign(1, {set, 1});
        for (const Level& level : chain)
            descend(level);
        for (size_t w = 0; w < 4; w++)
            set[w] = images.back().set[w] ^ (excess > 0 ? full[w] : 0);
    }
};

inline void canonicalise(const vector<Level>& chain, const Mask& full, vector<Mask>& sets) {
    Canonicaliser canonicaliser;
    for (Mask& set : sets)
        canonicaliser.apply(chain, full, set);
}

}  // namespace abelian
