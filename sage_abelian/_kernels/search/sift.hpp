// The question and the answer of sift.inc. A code is a mask of at most 63 orbits.
#pragma once
#include "base/field.hpp"

namespace abelian {

// Asks for the classes of codes in which no word at or under the threshold of their dimension turns
// up, among those that are a prefix and some orbits from `lowest` to below `highest`.
struct Sifting {
    const Matrix* blocks;
    vector<u32> owner, thresholds;
    const u64* bits;  // row x: the bit of orbit x's image under each symmetry
    size_t orbits, symmetries;
    vector<u64> prefixes, holders;  // a code that holds a holder has a word of its weight
    vector<u32> weights;            // ascending
    u32 lowest, highest, rounds;
};

struct Sifted {
    vector<u64> masks;
    vector<u32> uppers;
    vector<u16> words;  // some of the light words that hunts met
    u64 hunted = 0;
};

}  // namespace abelian
