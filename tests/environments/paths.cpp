// Runs every kernel that has vector code on each path of this processor, and compares the results
// with those of the portable path. It needs no Python, so it also runs under an emulator.
#include <cstdio>

#include "kernels.hpp"

using namespace abelian;

struct Case {
    const Field& field;
    size_t n, k;
    Random random{n * 1000 + k};
    vector<u64> results{};

    vector<u16> labels(size_t count) {
        vector<u16> drawn(count);
        for (u16& label : drawn)
            label = u16(random.below(field.q));
        return drawn;
    }
    Matrix matrix(size_t rows) { return Matrix(&field, labels(rows * n).data(), rows, n); }
    static vector<u32> range(size_t count) {
        vector<u32> numbers(count);
        std::iota(numbers.begin(), numbers.end(), 0);
        return numbers;
    }
    template <class Values>
    void note(const Values& values) {
        if (values.empty()) throw std::logic_error("a kernel gave nothing to compare");
        results.insert(results.end(), values.begin(), values.end());
    }

    void eliminate_and_hunt(const Path& path) {
        Matrix rows = matrix(k);
        vector<u16> word(n);
        path.hunt(rows, n, range(n), 20, 0, 1, false, word.data());
        note(word);
        note(path.reduce(rows, range(n)));
        note(rows.data);
        note(path.histogram(matrix(field.q == 2 ? 11 : 3), matrix(3), 0, 1));
    }

    // Lists every word that is light enough, so the order in which they are met does not matter.
    void join(const Path& path) {
        const size_t places = k + 1, words = (n - places + 63) / 64;
        const Elements elements(&field, labels(k * (n - k)).data(), k, n - k, nullptr, 0, range(n),
                                range(places), range(places), words);
        const Table table(&elements, {1, 2});
        const Orbits trivial(&field, range(n), vector<u16>(n, 1).data(), n, range(n));
        const u32 below = u32(3 + (n - places) * (field.q - 1) / field.q);
        const Probing job{{0}, u32(places - 2), below, 0, 0, long(below), 0, 1, &trivial};
        vector<u8> bytes;
        for (const auto& [word, size] : path.join(table, job).orbits)
            bytes.insert(bytes.end(), word.begin(), word.end());
        note(bytes);
    }

    void nearest(const Path& path) {
        Matrix parity = matrix(n - (field.q == 2 ? 12 : 4));
        const vector<CosetForm> forms = path.coset_forms(parity, vector<u8>(n), 3);
        const vector<u16> word = labels(n);
        CosetSearch search(&forms, word.data(), u32(n - std::count(word.begin(), word.end(), 0)),
                           0);
        path.seek_nearest(search, 1e12);
        note(vector<u32>{search.weight});
    }

    void unmoved(const Path& path) {
        vector<u64> moved(n);
        for (u64& bits : moved)
            bits = random.next() & random.next();
        vector<u32> positions;
        for (const vector<u32>& set :
             path.unmoved({moved.data(), 1, 64, 3, 5, {}, range(n), 1 << 30}).sets)
            positions.insert(positions.end(), set.begin(), set.end());
        note(positions);
    }

    vector<u64> run(const Path& path) {
        eliminate_and_hunt(path);
        join(path);
        nearest(path);
        unmoved(path);
        return results;
    }
};

int main() {
    const vector<Field> fields{{2, {0}},       {3, {0}},    {2, {1, 1}},      {7, {0}},
                               {2, {1, 1, 0}}, {3, {2, 2}}, {2, {1, 1, 0, 0}}};
    const vector<Path> paths = available_paths();
    int differences = 0;
    for (size_t i = 1; i < paths.size(); i++) {
        int cases = 0;
        for (const Field& field : fields)
            for (size_t n : {30, 65, 130, 200, 290})
                for (size_t k : {7, 12, 17}) {
                    cases++;
                    if (Case{field, n, k}.run(paths[0]) == Case{field, n, k}.run(paths[i]))
                        continue;
                    std::printf("%s differs for [%zu, %zu] over GF(%u)\n", paths[i].name.c_str(), n,
                                k, field.q);
                    differences++;
                }
        std::printf("%s: %d cases compared\n", paths[i].name.c_str(), cases);
    }
    return differences || paths.size() < 2;
}
