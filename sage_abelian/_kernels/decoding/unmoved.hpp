// The question and the answer of unmoved.inc.
#pragma once
#include "base/common.hpp"

namespace abelian {

// Asks for sets that hold `fixed` and at most `more` positions of `pool`. Bit g of row x of
// `moved` says that permutation g sends x to a check position.
struct Unmoved {
    const u64* moved;
    size_t words, permutations, more, wanted;
    vector<u32> fixed, pool;
    u64 budget;
};

struct UnmovedSets {
    vector<vector<u32>> sets;
    u64 work = 0;  // above the budget if the search gave up
};

}  // namespace abelian
