// A descent, depth first, for a short time. Compiled once for each instruction set.
//
// Each floor has a stack of words that wait to be lifted to it. The highest floor that has any goes
// first, so the stacks stay short. What is left when time is up is handed back as bundles.
template <class Solver>
class Descent {
    static constexpr size_t crowd = 1 << 16;     // numbers on a stack, from which it is worked off
    static constexpr size_t overflow = 1 << 25;  // and at which the plan is given up

    struct Sieves {
        std::unique_ptr<LiftSieve<u32>> narrow;
        std::unique_ptr<LiftSieve<u64>> wide;
    };

    const Tower& tower;
    const Field& field;
    const Climb& job;
    const u32 floors;
    u32 below;
    Stint stint;
    Climbed result;
    vector<TaskStack> stacks;
    vector<vector<Sieves>> sieves;  // by floor and by weight
    vector<std::unique_ptr<Lifter<Solver, Descent>>> lifters;
    vector<u64> sum, scaled;

    bool guard_passes(const Sparse& word) {
        const Matrix& guards = tower.guards;
        sum.assign(guards.size, 0);
        for (u32 entry : word) {
            const u64* addend = guards.row(entry >> 16);
            if (!Solver::binary) {
                field.scale(scaled.data(), addend, entry & 65535, sum.size());
                addend = scaled.data();
            }
            field.add(sum.data(), sum.data(), addend, sum.size());
        }
        return !guards.columns ||
               std::any_of(sum.begin(), sum.end(), [](u64 bits) { return bits; });
    }

    void report(Sparse& word) {
        if (word.empty() || word.size() >= below || !guard_passes(word)) return;
        if (job.orbits) {
            if (word.size() < job.least) return;
            const u64 size = job.orbits->choose(word);
            result.orbits[std::string((const char*)word.data(), 4 * word.size())] = size;
            stint.tick(2000);
            return;
        }
        below = u32(word.size());
        result.lightest.assign(tower.guards.rows, 0);
        for (u32 entry : word)
            result.lightest[entry >> 16] = u16(entry);
        if (below <= job.enough) throw Enough();
    }

    template <class Bits>
    ALWAYS_INLINE void sift(std::unique_ptr<LiftSieve<Bits>>& sieve, u32 floor,
                            const Sparse& word) {
        if (!sieve)
            sieve.reset(new LiftSieve<Bits>(tower.floors[floor], u32(word.size()), tower.target));
        if (sieve->add(word)) stint.tick(sieve->flush(stacks[floor]));
    }

    void flush_sieves() {
        for (u32 floor = 0; floor < floors; floor++)
            for (Sieves& both : sieves[floor]) {
                if (both.narrow) both.narrow->flush(stacks[floor]);
                if (both.wide) both.wide->flush(stacks[floor]);
            }
    }

    int busy_floor() const {
        int floor = int(floors) - 1;
        while (floor >= 0 && stacks[floor].data.empty())
            floor--;
        return floor;
    }

    // A task comes from a checkpoint or from another process, so it is checked.
    void accept(const Bundle& bundle) {
        if (bundle.floor >= floors) throw std::invalid_argument("bad task");
        const Floor& floor = tower.floors[bundle.floor];
        TaskStack given{bundle.tasks};
        for (Task task; !given.data.empty();) {
            given.pop(task);
            bool fits = task.word.size() < floor.liftings.size();
            for (u32 entry : task.word)
                fits &= entry >> 16 < floor.fibres.size() && (entry & 65535) < field.q;
            for (u32 g : task.stabiliser)
                fits &= g < floor.above.size();
            if (!fits) throw std::invalid_argument("bad task");
        }
        vector<u32>& data = stacks[bundle.floor].data;
        data.insert(data.end(), bundle.tasks.begin(), bundle.tasks.end());
    }

    // Two bundles for each floor, so that the work spreads over the workers.
    void hand_back(u32 floor) {
        TaskStack halves[2];
        vector<double> loads[2];
        const auto put = [&](u32 half, const Task& task) {
            halves[half].push(task);
            loads[half].resize(tower.floors[floor].liftings.size());
            loads[half][task.word.size()] += task.share;
        };
        Task task;
        for (u32 turn = 0; !stacks[floor].data.empty(); turn++) {
            stacks[floor].pop(task);
            if (task.last != Task::all && task.last - task.first > 1) {
                Task later = task;
                later.first = task.last = task.first + (task.last - task.first) / 2;
                later.share = task.share /= 2;
                put(1 - turn % 2, later);
            }
            put(turn % 2, task);
        }
        for (u32 half = 0; half < 2; half++)
            if (!halves[half].data.empty())
                result.rest.push_back({floor, std::move(halves[half].data), loads[half]});
    }

    void climb() {
        Task task;
        do {
            if (busy_floor() < 0) flush_sieves();
            const int floor = busy_floor();
            if (floor < 0) break;
            stacks[floor].pop(task);
            lifters[floor]->run(task);
        } while (!stint.over);
        flush_sieves();
    }

public:
    struct Enough {};

    Descent(const Tower& t, const Climb& j)
        : tower(t),
          field(*t.field),
          job(j),
          floors(u32(t.floors.size())),
          below(j.below),
          stint(j.seconds),
          stacks(floors),
          sieves(floors),
          scaled(t.guards.size) {
        if (!floors || t.floors.back().length != t.guards.rows ||
            (j.orbits && j.orbits->length != t.guards.rows))
            throw std::invalid_argument("the tower is not whole");
        for (u32 floor = 0; floor < floors; floor++) {
            lifters.emplace_back(new Lifter<Solver, Descent>(t, floor, *this, stint));
            sieves[floor].resize(t.target + 1);
            result.counts.emplace_back(t.target + 1);
        }
    }

    bool is_top(u32 floor) const { return floor + 1 == floors; }

    ALWAYS_INLINE bool is_crowded(u32 floor, size_t table) const {
        return !is_top(floor) && stacks[floor + 1].data.size() > crowd + 4 * table;
    }

    void put_off(u32 floor, const Task& task) { stacks[floor].push(task); }

    ALWAYS_INLINE void take(u32 floor, Task& lift) {
        const u32 weight = u32(lift.word.size());
        result.counts[floor][weight]++;
        if (is_top(floor)) return report(lift.word);
        const Floor& next = tower.floors[floor + 1];
        const u32 bits = next.liftings[weight].sieve_bits;
        if (!bits || !lift.stabiliser.empty() ||
            !LiftSieve<u64>::serves(next, weight, tower.target))
            stacks[floor + 1].push(lift);
        else if (bits == 32)
            sift(sieves[floor + 1][weight].narrow, floor + 1, lift.word);
        else
            sift(sieves[floor + 1][weight].wide, floor + 1, lift.word);
        if (stacks[floor + 1].data.size() > overflow) throw std::bad_alloc();
    }

    Climbed run() {
        for (const Bundle& bundle : job.bundles)
            accept(bundle);
        try {
            climb();
        } catch (const Enough&) {
            result.finished = false;
            return std::move(result);
        }
        for (u32 floor = 0; floor < floors; floor++)
            hand_back(floor);
        return std::move(result);
    }
};

inline Climbed descend(const Tower& tower, const Climb& job) {
    if (tower.field->q == 2) return Descent<BinarySolver>(tower, job).run();
    return Descent<GeneralSolver>(tower, job).run();
}
