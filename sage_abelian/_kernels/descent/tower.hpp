// A tower of quotient codes, as a descent climbs it. distance/trusted/towers.py states the lemma.
//
// Each *floor* is a code whose positions fall into *fibres*. A word of the floor below has one
// symbol for each fibre: a weighted sum of the word above. To *lift* a word is to list the words
// above it that weigh at most the target. The ground floor lifts the empty word.
#pragma once
#include <map>
#include <string>

#include "distance/orbits.hpp"
#include "distance/sums.hpp"

namespace abelian {

constexpr u32 most_tracked_words = 4;
constexpr u32 most_blocks = 16;

// How the words of one weight are lifted. The fibres under such a word are *erased*: they may hold
// anything. The others are cut into `caps.size()` blocks, and *window* i also erases the `erased`
// blocks from the i-th on. It lists the lifts that weigh at most caps[i] on the remaining fibres.
// The other members change only the time.
struct Lifting {
    vector<int> caps;
    u32 erased = 0;
    u32 table = 0;          // the greatest weight of a sum in the table
    u32 words = 1;          // only the first 64 * words checks are used, until a lift is confirmed
    bool tracked = false;   // whether each column carries its word through the elimination
    bool scanning = false;  // whether a probe meets the whole table, and not only its bucket
    u32 sieve_bits = 0;     // if 32 or 64, words are first tested on so many checks, many at once
    double seconds = 0;     // an estimate for one word, if it passes that test
    double sieving = 0;     // and for the test, on a random word
};

// Nonzero contents of a fibre that sum to zero. They combine the fibre's *generators*: generator t
// has the term 1 at position t + 1 of the fibre, and -1 at position 0. On the ground floor, each
// position is a fibre and its own generator, and nothing has to sum to zero.
struct Pattern {
    u32 weight, generator, coefficient;
    int rest;  // the pattern without its last generator, or -1
};

struct Floor {
    const Field* field;
    bool ground, turning;  // turning: maps that fix the floor below are transitive on each fibre
    u32 length, widest = 1;
    vector<vector<u32>> fibres;
    vector<u32> fibre_of, shuffled;  // shuffled: all fibres, in the order in which blocks take them
    vector<u16> inverses;            // of each position's coefficient in its fibre's sum
    Matrix checks;                   // a row for each position
    vector<u16> images, factors;     // of the maps, one after another; the identity is the first
    vector<vector<u32>> above;       // the maps that act on the floor below as each of its maps
    vector<u64> colours;
    vector<Lifting> liftings;          // by the weight of the word that is lifted
    vector<vector<Pattern>> patterns;  // by the number of generators; the lightest come first

    u32 generators(u32 fibre) const { return u32(fibres[fibre].size()) - !ground; }

    Floor(const Field* f, const vector<u32>& fibre_of_, const vector<u32>& coefficients,
          const u16* rows, size_t count, const vector<u32>& images_, const vector<u32>& factors_,
          const vector<u32>& below, bool ground_, bool turning_, const vector<Lifting>& liftings_)
        : field(f),
          ground(ground_),
          turning(turning_ && f->q == 2),
          length(u32(fibre_of_.size())),
          fibre_of(fibre_of_),
          checks(f, rows, length, count),
          images(images_.begin(), images_.end()),
          factors(factors_.begin(), factors_.end()),
          liftings(liftings_) {
        if (!length || length > 65535 || !count || coefficients.size() != length ||
            images.size() != below.size() * length || factors.size() != images.size())
            throw std::invalid_argument("bad floor");
        Random random{length};
        for (u32 x = 0; x < length; x++) {
            if (!coefficients[x]) throw std::invalid_argument("bad floor");
            if (fibre_of[x] >= fibres.size()) fibres.resize(fibre_of[x] + 1);
            fibres[fibre_of[x]].push_back(x);
            widest = std::max(widest, u32(fibres[fibre_of[x]].size()));
            inverses.push_back(u16(f->inv(coefficients[x])));
            colours.push_back(random.next() | 1);
        }
        for (u32 fibre = 0; fibre < fibres.size(); fibre++) {
            if (fibres[fibre].empty()) throw std::invalid_argument("bad floor");
            shuffled.push_back(fibre);
            std::swap(shuffled.back(), shuffled[random.below(fibre + 1)]);
        }
        for (u32 g = 0; g < below.size(); g++) {
            if (below[g] >= above.size()) above.resize(below[g] + 1);
            above[below[g]].push_back(g);
        }
        list_patterns();
    }

private:
    void list_patterns() {
        int most = 0;
        for (const Lifting& lifting : liftings) {
            if (lifting.caps.empty() || lifting.caps.size() > most_blocks ||
                lifting.erased > lifting.caps.size() || !lifting.words)
                throw std::invalid_argument("bad lifting");
            for (int cap : lifting.caps)
                most = std::max(most, cap);
        }
        patterns.resize(widest + 1);
        for (u32 fibre = 0; fibre < fibres.size(); fibre++)
            if (patterns[generators(fibre)].empty())
                patterns[generators(fibre)] = patterns_within(generators(fibre), u32(most));
    }

    // A pattern's rest has a term less, so it is no heavier, and stays in front of it.
    vector<Pattern> patterns_within(u32 count, u32 most) const {
        struct Partial {
            Pattern pattern;
            u32 terms, sum;
        };
        vector<Partial> found;
        for (int rest = -1; rest < int(found.size()); rest++) {
            const Partial from = rest < 0 ? Partial{} : found[rest];
            for (u32 t = rest < 0 ? 0 : from.pattern.generator + 1; t < count; t++)
                for (u32 c = 1; c < field->q; c++) {
                    const u32 sum = field->add(from.sum, c);
                    const u32 weight = from.terms + 1 + (sum && !ground);
                    if (weight <= most)
                        found.push_back({{weight, t, c, rest}, from.terms + 1, sum});
                }
            if (found.size() > 1 << 20) throw std::invalid_argument("too many patterns");
        }
        vector<u32> order(found.size()), place(found.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](u32 a, u32 b) {
            return found[a].pattern.weight < found[b].pattern.weight;
        });
        vector<Pattern> sorted;
        for (u32 i : order) {
            place[i] = u32(sorted.size());
            sorted.push_back(found[i].pattern);
            if (sorted.back().rest >= 0) sorted.back().rest = int(place[sorted.back().rest]);
        }
        return sorted;
    }
};

struct Tower {
    const Field* field;
    u32 target;
    vector<Floor> floors;
    Matrix guards;  // a row for each top position; if it has columns, a word's sum must not be zero

    Tower(const Field* f, u32 target_, const u16* guard, size_t length, size_t forms)
        : field(f), target(target_), guards(f, guard, length, forms) {}

    void add(const Floor& floor) {
        const size_t below = floors.empty() ? 0 : floors.back().length;
        const size_t maps = floors.empty() ? 1 : floors.back().images.size() / below;
        if (floor.ground != floors.empty() || floor.above.size() != maps ||
            floor.fibres.size() != (floor.ground ? floor.length : below) ||
            floor.liftings.size() != std::min<size_t>(target, below) + 1)
            throw std::invalid_argument("the floors do not fit");
        floors.push_back(floor);
    }
};

// A word to lift to some floor, or a part of that work. The work is a tree, whose first level is
// the windows. The part is the branches `first` to `last` of the node that `path` leads to.
struct Task {
    static constexpr u32 all = ~u32(0);
    Sparse word;
    vector<u32> stabiliser;  // maps other than the identity that fix the word, up to a scalar
    vector<u32> path;
    u32 first = 0, last = all;
    float share = 1;  // of the work on the word, by a rough estimate
};

// Tasks one after another. Each ends with its sizes, so that the last can be taken off.
class TaskStack {
    static constexpr u32 trailer = 6;

public:
    vector<u32> data;

    void push(const Task& task) {
        for (const vector<u32>* part : {&task.word, &task.stabiliser, &task.path})
            data.insert(data.end(), part->begin(), part->end());
        u32 share;
        std::memcpy(&share, &task.share, sizeof share);
        data.insert(data.end(), {u32(task.word.size()), u32(task.stabiliser.size()),
                                 u32(task.path.size()), task.first, task.last, share});
    }

    // All the work on a word that only the identity is known to fix.
    void push_word(const u32* entries, u32 weight) { push({{entries, entries + weight}, {}, {}}); }

    void pop(Task& task) {
        if (data.size() < trailer) throw std::invalid_argument("bad task");
        const u32* sizes = data.data() + data.size() - trailer;
        const u64 total = u64(sizes[0]) + sizes[1] + sizes[2];
        if (total + trailer > data.size()) throw std::invalid_argument("bad task");
        task.first = sizes[3];
        task.last = sizes[4];
        std::memcpy(&task.share, sizes + 5, sizeof task.share);
        const u32* from = sizes - total;
        for (vector<u32>* part : {&task.word, &task.stabiliser, &task.path}) {
            part->assign(from, from + *sizes);
            from += *sizes++;
        }
        data.resize(data.size() - total - trailer);
    }
};

// Some tasks for one floor. `loads` sums their shares, by the weights of their words.
struct Bundle {
    u32 floor;
    vector<u32> tasks;
    vector<double> loads;
};

// The lightest word under `below` is wanted, though one of weight `enough` ends the search. With
// `orbits`, it is one word of each orbit from the weight `least` on.
struct Climb {
    vector<Bundle> bundles;
    double seconds;
    u32 below, enough, least;
    const Orbits* orbits;
};

struct Climbed {
    bool finished = true;  // if so, all the work that was not done is in `rest`
    vector<u16> lightest;
    std::map<std::string, u64> orbits;
    vector<Bundle> rest;
    vector<vector<u64>> counts;  // of the words met on each floor, by weight
};

// The clock of one call. When its time is up, the work is put off at the next branch.
class Stint {
    Poll poll;
    u64 work = 0;
    double end;
    bool extended = false;

public:
    bool over;

    explicit Stint(double seconds) : end(now() + seconds), over(seconds <= 0) {}
    static double now() { return Budget::read(CLOCK_MONOTONIC); }

    ALWAYS_INLINE void tick(u64 nanoseconds) {
        if ((work += nanoseconds) < 1 << 15) return;
        poll.tick(work);
        work = 0;
        over = now() > end;
    }

    // The first table that is slow to build is used for some time, even if that is past the end.
    void amortise(double since) {
        const double taken = now() - since;
        if (extended || taken < 1e-3) return;
        end = std::max(end, now() + 4 * taken);
        extended = true;
        over = false;
    }
};

// Keeps one lift of a word from each orbit of the word's stabiliser: the one of the least colour.
// Whatever the colours are, each lift has an image that is kept.
class Orderly {
    const Floor& floor;
    const Field& field;
    Sparse image;

    // A number that only the image of a word, up to scalars, determines.
    ALWAYS_INLINE u64 colour(const Sparse& word, u32 g, u32 anchor, bool& anchored) const {
        const u16* to = &floor.images[size_t(g) * floor.length];
        u64 sum = 0;
        if (field.q == 2) {
            for (u32 entry : word) {
                sum += floor.colours[to[entry >> 16]];
                anchored |= to[entry >> 16] == anchor;
            }
            return sum;
        }
        const u32 scale = scale_of(word, g);
        for (u32 entry : word)
            sum += Random{floor.colours[to[entry >> 16]] + moved(entry, g, scale)}.next();
        return sum;
    }

    u32 moved(u32 entry, u32 g, u32 scale) const {
        const u32 factor = floor.factors[size_t(g) * floor.length + (entry >> 16)];
        return field.mul(field.mul(entry & 65535, factor), scale);
    }

    // The scalar that makes the first symbol of an image 1.
    u32 scale_of(const Sparse& word, u32 g) const {
        const u16* to = &floor.images[size_t(g) * floor.length];
        const auto earlier = [to](u32 a, u32 b) { return to[a >> 16] < to[b >> 16]; };
        if (word.empty()) return 1;
        return field.inv(moved(*std::min_element(word.begin(), word.end(), earlier), g, 1));
    }

    bool fixes(const Sparse& word, u32 g) {
        if (word.empty()) return true;
        const u16* to = &floor.images[size_t(g) * floor.length];
        const u32 scale = field.mul(scale_of(word, g), word[0] & 65535);
        image.clear();
        for (u32 entry : word)
            image.push_back(u32(to[entry >> 16]) << 16 | moved(entry, g, scale));
        std::sort(image.begin(), image.end());
        return image == word;
    }

public:
    static constexpr u32 no_anchor = ~u32(0);

    explicit Orderly(const Floor& f) : floor(f), field(*f.field) {}

    // Whether a lift is kept. If it is, it gets its stabiliser. If only the lifts that are nonzero
    // at an `anchor` are listed, then only those are compared.
    bool keeps(Task& lift, const vector<u32>& stabiliser_below, u32 anchor, Stint& clock) {
        bool unused = false;
        const u64 own = colour(lift.word, 0, anchor, unused);
        for (size_t i = 0; i <= stabiliser_below.size(); i++)
            for (u32 g : floor.above[i ? stabiliser_below[i - 1] : 0]) {
                if (!g) continue;
                bool anchored = anchor == no_anchor;
                const u64 other = colour(lift.word, g, anchor, anchored);
                clock.tick(lift.word.size() + 4);
                if (other < own && anchored) return false;
                if (other == own && fixes(lift.word, g)) lift.stabiliser.push_back(g);
            }
        return true;
    }
};

}  // namespace abelian
