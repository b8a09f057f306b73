// One chosen image of a set under a permutation group, the same for all its images.
#pragma once
#include "common.hpp"

namespace abelian {

// One level of a stabiliser chain. Every element of the group is one move of each level in turn,
// and the later levels fix the points of `settled`.
struct Level {
    vector<vector<u8>> moves;
    Mask settled;
};

// Level by level, only the images that are greatest on the settled points can lead to the
// greatest image, so the others are dropped. A large set is handled through its complement.
inline void canonicalise(const vector<Level>& chain, const Mask& full, vector<Mask>& sets) {
    vector<Mask> images, next;
    Poll poll;
    for (Mask& set : sets) {
        int excess = 0;
        for (size_t w = 0; w < 4; w++)
            excess += 2 * __builtin_popcountll(set[w]) - __builtin_popcountll(full[w]);
        for (size_t w = 0; w < 4; w++) set[w] = (excess > 0 ? ~set[w] : set[w]) & full[w];
        images.assign(1, set);
        for (const Level& level : chain) {
            Mask greatest{};
            next.clear();
            for (const Mask& source : images) {
                u8 points[256];
                size_t count = 0;
                for (size_t w = 0; w < 4; w++)
                    for (u64 bits = source[w]; bits; bits &= bits - 1)
                        points[count++] = u8(64 * w + __builtin_ctzll(bits));
                for (const vector<u8>& move : level.moves) {
                    Mask image{}, known;
                    if (move.size() <= 64) {
                        u64 low = 0;
                        for (size_t i = 0; i < count; i++) low |= u64(1) << move[points[i]];
                        image[0] = low;
                    } else {
                        for (size_t i = 0; i < count; i++)
                            image[move[points[i]] / 64] |= u64(1) << move[points[i]] % 64;
                    }
                    for (size_t w = 0; w < 4; w++) known[w] = image[w] & level.settled[w];
                    if (known < greatest) continue;
                    if (greatest < known) greatest = known, next.clear();
                    next.push_back(image);
                }
                poll.tick(level.moves.size() * (count + 8));
            }
            std::sort(next.begin(), next.end());
            images.assign(next.begin(), std::unique(next.begin(), next.end()));
        }
        for (size_t w = 0; w < 4; w++) set[w] = images.back()[w] ^ (excess > 0 ? full[w] : 0);
    }
}

}  // namespace abelian
