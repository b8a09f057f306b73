// A quick test for the many heavy binary words. Compiled once for each instruction set.
//
// If a word weighs at least the target less 3, a lift of it is zero on all other fibres, but for at
// most one pair of positions in one fibre. So the base's syndrome lies in the span of the erased
// generators' syndromes, perhaps plus that of one pair. The same holds for any part of the
// syndromes, and nearly every word fails on 32 or 64 checks. Each lane tests another word.
template <class Bits>
class LiftSieve {
    typedef Bits Vector __attribute__((vector_size(sizeof(Lanes))));
    static constexpr u32 width = sizeof(Lanes) / sizeof(Bits), most_columns = 64, block = 4;

    const u32 each, weight;      // the generators of a fibre; the fibres of a word
    vector<Bits> fibres, pairs;  // for each fibre, its first position and then its generators
    vector<Bits> cells;          // column after column, a lane for each word; the base is last
    vector<u32> words;
    u32 count = 0;

    // Applies some pivots to a block of columns.
    ALWAYS_INLINE static void reduce(Vector* u, const Vector* pivots, const Vector* bits,
                                     u32 size) {
        for (u32 t = 0; t < size; t++)
            for (u32 i = 0; i < block; i++)
                u[i] = (u[i] & bits[t]) != 0 ? u[i] ^ pivots[t] : u[i];
    }

public:
    static bool serves(const Floor& floor, u32 weight, u32 target) {
        return floor.field->q == 2 && weight + 3 >= target &&
               weight * (floor.widest - 1) < most_columns;
    }

    LiftSieve(const Floor& floor, u32 weight_, u32 target)
        : each(floor.widest - 1),
          weight(weight_),
          fibres(floor.fibres.size() * floor.widest),
          cells((most_columns + block) * width),
          words(width * weight) {
        const auto column = [&](u32 x) { return Bits(floor.checks.row(x)[0]); };
        for (size_t fibre = 0; fibre < floor.fibres.size(); fibre++) {
            const vector<u32>& positions = floor.fibres[fibre];
            for (size_t t = 0; t < positions.size(); t++) {
                fibres[fibre * (each + 1) + t] =
                    column(positions[t]) ^ (t ? column(positions[0]) : 0);
                for (size_t u = 0; u < t && weight + 2 <= target; u++)
                    pairs.push_back(column(positions[t]) ^ column(positions[u]));
            }
        }
        pairs.resize((pairs.size() + block - 1) / block * block);
    }

    // Returns whether all lanes are now taken.
    ALWAYS_INLINE bool add(const Sparse& word) {
        Bits base = 0, *__restrict cell = &cells[count];
        u32* __restrict kept = words.data() + count * weight;
        const Bits* __restrict all = fibres.data();
        const u32 each = this->each;
        for (u32 entry : word) {
            const Bits* fibre = all + (entry >> 16) * (each + 1);
            base ^= fibre[0];
            if (each == 1)
                *cell = fibre[1], cell += width;
            else
                for (u32 t = 1; t <= each; t++, cell += width)
                    *cell = fibre[t];
            *kept++ = entry;
        }
        *cell = base;
        return ++count == width;
    }

    // Passes on the words that may have a lift, and returns the work.
    u64 flush(TaskStack& stack) {
        if (!count) return 0;
        const u32 size = weight * each;
        Vector pivots[most_columns + block], bits[most_columns + block];
        for (u32 start = 0; start <= size; start += block) {
            Vector u[block];
            std::memcpy(u, &cells[start * width], sizeof u);
            reduce(u, pivots, bits, start);
            for (u32 i = 0; i < block; i++) {
                pivots[start + i] = u[i];
                bits[start + i] = u[i] & (0 - u[i]);
                for (u32 j = i + 1; j < block; j++)
                    u[j] = (u[j] & bits[start + i]) != 0 ? u[j] ^ u[i] : u[j];
            }
        }
        const Vector residue = pivots[size];
        auto passing = residue == 0;
        for (size_t start = 0; start < pairs.size(); start += block) {
            Vector u[block];
            for (u32 i = 0; i < block; i++)
                u[i] = Vector{} + pairs[start + i];
            reduce(u, pivots, bits, size);
            for (u32 i = 0; i < block; i++)
                passing |= u[i] == residue;
        }
        for (u32 lane = 0; lane < count; lane++)
            if (passing[lane]) stack.push_word(words.data() + lane * weight, weight);
        count = 0;
        return (size / 2 + pairs.size()) * size / 2;
    }
};
