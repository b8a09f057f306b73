// One chosen word from each orbit of a listed group of monomial maps and the scalars.
//
// The maps lie one after another, each as its images and its factors. A word is the sorted list of
// its nonzero entries.
#pragma once
#include "base/field.hpp"

namespace abelian {

// A sparse word: each entry is a coordinate times 2^16, plus its symbol.
using Sparse = vector<u32>;

class Orbits {
    const Field& field;
    vector<u32> images;           // map g sends coordinate x to images[g * length + x]
    vector<u16> factors;          // and multiplies its symbol by this
    vector<u32> bases;            // the least coordinate in each coordinate's orbit
    vector<vector<u32>> senders;  // the maps that send each coordinate to its base
    vector<u64> colours;

public:
    const size_t length, order;

    // No two of the maps may differ by a scalar alone.
    Orbits(const Field* f, const vector<u32>& images_, const u16* factors_, size_t n,
           const vector<u32>& bases_)
        : field(*f),
          images(images_),
          factors(factors_, factors_ + images_.size()),
          bases(bases_),
          senders(n),
          colours(n),
          length(n),
          order(n ? images_.size() / n : 0) {
        if (n > 65536 || bases.size() != n) throw std::invalid_argument("bad length");
        Random random{0};
        for (u64& colour : colours)
            colour = random.next();
        for (u32 g = 0; g < order; g++)
            for (size_t x = 0; x < n; x++)
                if (images[g * n + x] == bases[x]) senders[x].push_back(g);
    }

    // Replaces a nonzero word by the chosen one, and returns the size of its orbit.
    //
    // The choice is among the images that are nonzero at the least base that any image is: the
    // least by the sum of its colours, and then by its entries. The maps that give it are one coset
    // of the word's stabiliser.
    u64 choose(Sparse& word) const {
        u32 base = u32(length);
        for (u32 entry : word)
            base = std::min(base, bases[entry >> 16]);
        Sparse chosen, image(word.size());
        u64 least = ~u64(0), ties = 0;
        for (u32 start : word) {
            if (bases[start >> 16] != base) continue;
            for (size_t g : senders[start >> 16]) {
                const u32* to = &images[g * length];
                u64 sum = 0;
                for (u32 entry : word)
                    sum += colours[to[entry >> 16]];
                if (sum > least) continue;
                const u16* by = &factors[g * length];
                const u32 scale = field.inv(field.mul(start & 65535, by[start >> 16]));
                for (size_t i = 0; i < word.size(); i++)
                    image[i] = to[word[i] >> 16] << 16 |
                               field.mul(scale, field.mul(word[i] & 65535, by[word[i] >> 16]));
                std::sort(image.begin(), image.end());
                if (!ties || sum < least || image < chosen) {
                    chosen = image;
                    least = sum;
                    ties = 1;
                } else
                    ties += image == chosen;
            }
        }
        if (!ties) throw std::invalid_argument("the maps are no group");
        word = chosen;
        return order / ties * (field.q - 1);
    }
};

}  // namespace abelian
