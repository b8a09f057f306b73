// Draws random codes (see draw.hpp) and hunts in each, until one shows no light word.
// Compiled once for each instruction set.

class Drawer {
    const Drawing& job;
    const Field& field;
    const size_t length;
    Random random;
    RowDrawer rows;
    Matrix basis;  // of the code at hand, summand after summand
    Hunter hunter;
    vector<u16> shifted;
    vector<u64> sum, term;
    vector<u32> order;
    Poll poll;

    static size_t greatest_dimension(const Drawing& job) {
        size_t greatest = 0;
        for (const vector<u32>& type : job.types) {
            size_t dimension = 0;
            for (u32 summand : type)
                dimension += job.summands[summand].monomials.size();
            greatest = std::max(greatest, dimension);
        }
        return greatest;
    }

    void shift(const u16* row, u32 monomial) {
        const u16* images = &job.images[monomial * job.size];
        const u16* factors = &job.factors[monomial * job.size];
        for (size_t start = 0; start < length; start += job.size)
            for (size_t t = 0; t < job.size; t++) {
                const u16 label = row[start + t];
                shifted[start + images[t]] =
                    factors[t] == 1 ? label : u16(field.mul(label, factors[t]));
            }
    }

    bool make_code(const vector<u32>& type) {
        rows.start_a_code();
        result.rows.resize(type.size() * length);
        size_t made = 0;
        for (size_t i = 0; i < type.size(); i++) {
            u16* row = &result.rows[i * length];
            if (!rows.draw(type[i], row)) return false;
            for (u32 monomial : job.summands[type[i]].monomials) {
                shift(row, monomial);
                field.pack(basis.row(made++), shifted.data(), length);
                poll.tick(length);
            }
        }
        return true;
    }

    // Gives the hunter a combination of `count` rows of the basis.
    void add_combination(const u16* coefficients, size_t first, size_t count) {
        std::fill(sum.begin(), sum.end(), 0);
        for (size_t r = 0; r < count; r++) {
            if (!coefficients[r]) continue;
            field.scale(term.data(), basis.row(first + r), coefficients[r], basis.size);
            field.add(sum.data(), sum.data(), term.data(), basis.size);
        }
        hunter.add(sum.data());
    }

    // Gives the hunter the words of a trial, and returns their dimension.
    size_t load(const vector<u32>& type, const Trial& trial) {
        size_t first = 0, loaded = 0;
        for (u32 summand : type) {
            const Summand& part = job.summands[summand];
            const size_t count = part.monomials.size();
            first += count;
            if (part.outer && !trial.outer) continue;
            if (trial.subgroup < 0) {
                for (size_t r = first - count; r < first; r++)
                    hunter.add(basis.row(r));
                loaded += count;
                continue;
            }
            const vector<u16>& fixed = part.fixed[trial.subgroup];
            for (size_t i = 0; i < fixed.size(); i += count)
                add_combination(&fixed[i], first - count, count);
            loaded += fixed.size() / count;
        }
        return loaded;
    }

    bool survives(const vector<u32>& type) {
        u32 survived = 0;  // rounds of the hunts in all words
        for (const Trial& trial : job.trials) {
            const size_t dimension = load(type, trial);
            if (!dimension) continue;
            const u32 weight = hunter.hunt(order, trial.rounds, trial.goal - 1, random);
            result.work += double(hunter.rounds_done) * dimension / basis.rows;
            if (hunter.rank_met < dimension) return false;
            if (trial.subgroup < 0) {
                if (!survived) result.hunted++;
                survived += hunter.rounds_done;
                result.longest = std::max(result.longest, survived);
            }
            if (weight < trial.goal) return false;
        }
        return true;
    }

public:
    Drawn result;

    explicit Drawer(const Drawing& drawing)
        : job(drawing),
          field(*job.field),
          length(size_t(job.size) * job.blocks),
          random{job.seed},
          rows(job, random),
          basis(&field, greatest_dimension(job), length),
          hunter(basis, length),
          shifted(length),
          sum(basis.size),
          term(basis.size),
          order(length) {
        while (result.work < job.budget) {
            const size_t type = result.tried++ % job.types.size();
            result.work += job.rounds_per_code;
            if (make_code(job.types[type]) && survives(job.types[type])) {
                result.type = int(type);
                return;
            }
        }
    }
};

inline Drawn draw(const Drawing& job) {
    return Drawer(job).result;
}
