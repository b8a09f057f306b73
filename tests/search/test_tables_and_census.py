"""The ways to prune a table, against searches without them; and the census."""

import gzip
import json
import random
import subprocess
import sys
from itertools import combinations, groupby
from math import gcd, prod

import numpy as np
import pytest
from support import ROOT, guava, load, other_modulus

from sage_abelian import AbelianCode, abelian_codes, abelian_groups, best_codes, distance_table
from sage_abelian import census as census_of
from sage_abelian._sage import GF
from sage_abelian._work.run import Run
from sage_abelian.codes import native
from sage_abelian.search import census, table
from sage_abelian.search.exhaustive import ledger, levels, stream
from sage_abelian.search.exhaustive.holders import Holders
from sage_abelian.search.exhaustive.sifting import Sieve, sift_unit
from sage_abelian.search.space import Space

GROUPS = [(2, (3, 15)), (3, (2, 2, 4)), (4, (3, 5)), (5, (2, 2, 3)), (9, (2, 4))]
groups = pytest.mark.parametrize(("q", "orders"), GROUPS)


def values(found):
    return {k: entry.distance for k, entry in found.items()}


def afresh(code):
    return AbelianCode(code.base_field(), code.orders(), code.defining_set())


@pytest.fixture
def streaming(monkeypatch):
    """Every table is streamed, in many short prefixes, from thresholds that are far too low."""
    monkeypatch.setattr(table, "_HELD_CLASSES", 0)
    monkeypatch.setattr(table, "_STREAMING_GAIN", 10**9)
    monkeypatch.setattr(stream, "_SUFFIX_ORBITS", 4)
    monkeypatch.setattr(stream, "_MOST_ROUNDS", 0)


@groups
@pytest.mark.slow
def test_pruned_searches_equal_a_loop_over_all_classes(monkeypatch, request, q, orders):
    classes = {c: c.minimum_distance() for c in abelian_codes(q, orders, up_to_equivalence=True)}
    expected = {}
    for code, distance in classes.items():
        expected[code.dimension()] = max(distance, expected.get(code.dimension(), 0))
    del expected[0]
    for distance in set(expected.values()):
        top = max(k for k in expected if expected[k] >= distance)
        winners = {c for c, d in classes.items() if c.dimension() == top and d >= distance}
        found = best_codes(q, orders, distance)
        assert set(found) == winners and len(found) == len(winners)
    tables = [distance_table(q, orders)]
    monkeypatch.setattr(ledger, "_MANY_SYMMETRIES", 0)
    tables.append(distance_table(q, orders))
    request.getfixturevalue("streaming")
    tables.append(distance_table(q, orders))
    monkeypatch.setattr(stream, "MOST_SYMMETRIES", 8)
    tables.append(distance_table(q, orders))
    for found in tables:
        assert values(found) == expected
        assert all(e.code.minimum_distance() == e.distance for e in found.values())


@groups
def test_each_class_is_met_once(monkeypatch, q, orders):
    space = Space(q, orders)
    expected = set(space.similarity.canonical(range(1, space.full + 1)))
    bits = np.uint64(1) << space.similarity.listed(10**6).T.astype(np.uint64)
    sieve, thresholds = Sieve(space.blocks, space.checks, bits.copy()), [0] * (space.group.size + 1)
    streamed = sift_unit(sieve, thresholds, ([], []), [0], (0, len(space.sizes)), 0)[0][1:]
    assert sorted(space.similarity.canonical(streamed)) == sorted(expected)

    held = []
    monkeypatch.setattr(ledger, "_MANY_SYMMETRIES", 0)
    monkeypatch.setattr(levels, "settle", lambda _, k, masks, uppers: held.extend(masks) or 0)
    with Run() as run:
        list(levels.records(ledger.Ledger(space, run, {}, None)))
    assert sorted(space.similarity.canonical(held)) == sorted(expected)


@pytest.mark.parametrize(("q", "orders"), [(2, (3, 9)), (3, (2, 4)), (4, (9,)), (7, (2, 4))])
def test_the_sieve_loses_no_code_that_beats_its_bar(each_path, q, orders):
    space, chooser = Space(q, orders), random.Random(0)
    exact = {m: space.code(m).minimum_distance() for m in range(1, space.full + 1)}
    thresholds = [99, *(chooser.randrange(1, 7) for _ in range(space.group.size))]
    known = sorted((exact[m], m) for m in chooser.choices(sorted(exact), k=200))
    bits = np.uint64(1) << np.arange(len(space.sizes), dtype=np.uint64)[:, None]
    sieve, span = Sieve(space.blocks, space.checks, bits), (0, len(space.sizes))
    for library in ([], []), tuple(map(list, zip(*known))):
        masks, uppers, facts = sift_unit(sieve, thresholds, library, [0], span, 50)
        assert set(masks) == {m for m, d in exact.items() if d > thresholds[space.dimension(m)]}
        assert all(upper >= exact[m] for m, upper in zip(masks, uppers))
        assert all(exact[holder] <= weight for weight, holder in facts)


def test_a_holder_rules_out_just_the_codes_that_contain_it():
    holders, facts = Holders(70), [(5, 0b011), (9, 0b100), (4, 1 << 69 | 0b1000)]
    holders.add(facts)
    masks = [sum(1 << i for i in s) for k in (1, 2, 3) for s in combinations((0, 1, 2, 3, 69), k)]
    for enough in 3, 4, 5, 9:
        found = holders.within(masks, enough)
        for mask in masks:
            held = [(w, h) for w, h in facts if w <= enough and h & mask == h]
            assert found.get(mask) in (held or [None])


def test_a_stream_resumes_and_does_not_depend_on_the_workers(streaming, monkeypatch, tmp_path):
    whole, sift, prefixes = distance_table(2, (3, 21), threads=3), stream.Stream._sift, []

    def interrupted(self, batch, *arguments):
        if len(calls) == 2:
            raise KeyboardInterrupt
        calls.append(None), prefixes.extend(batch)
        return sift(self, batch, *arguments)

    monkeypatch.setattr(stream.Stream, "_sift", interrupted)
    for interrupts in range(999):  # noqa: B007
        try:
            calls = []
            resumed = distance_table(2, (3, 21), threads=1, checkpoint=tmp_path / "table")
            break
        except KeyboardInterrupt:
            pass
    assert resumed == whole and interrupts > 1 and prefixes == sorted(set(prefixes))


def test_a_stream_starts_from_good_codes(monkeypatch):
    monkeypatch.setattr(table, "_HELD_CLASSES", 0)
    (case,) = (case for case in load("tables") if case["orders"] == [3, 15])
    assert {str(k): d for k, d in values(distance_table(2, (3, 15))).items()} == case["best"]


@pytest.mark.parametrize("q", [2, 3, 4])
def test_every_word_of_the_census(q):
    for (size, orders), stored in census.tables().items():
        if size != q:
            continue
        space, n = Space(q, orders), prod(orders)
        assert tuple(stored["root"]) == space.ambient.roots.standard.signature
        ks, distances, zeros, words = zip(*stored["rows"])
        zeros = np.array([census.unpacked(text, 2, n) for text in zeros])
        words = np.array([census.unpacked(text, q, n) for text in words])
        assert list(ks) == [k for k, count in enumerate(space.counts()) if k and count]
        assert (n - zeros.sum(axis=1)).tolist() == list(ks)
        assert np.count_nonzero(words, axis=1).tolist() == list(distances)
        assert (zeros == zeros[:, space.group.scaling(q)]).all()
        leaders = np.unique(space.orbit_of, return_index=True)[1]
        syndromes = space.ambient.alphabet.product(words, space.checks.T)
        assert not (syndromes * zeros[:, leaders[space.owner]]).any(), orders


def test_the_census_has_every_binary_group_up_to_133():
    wanted = {(2, orders) for n in range(1, 134, 2) for orders in abelian_groups(n)}
    assert wanted <= set(census.tables())
    for case in load("tables"):
        assert {str(k): d for k, d in values(census_of(2, case["orders"])).items()} == case["best"]


def stored_values(q, orders):
    return dict(row[:2] for row in census.tables()[q, orders]["rows"])


def test_the_bounds_beside_a_table_are_guavas_and_gap_is_left_as_it_was():
    libgap = guava()
    reader = libgap.get_global("ReadPackage")
    for q, n in (2, 189), (3, 52), (4, 45):
        for k, bounds in native.tabulated_bounds(q, n, (7, 20, 33)).items():
            theirs = libgap.BoundsMinimumDistance(n, k, q)
            assert bounds == (theirs["lowerBound"], theirs["upperBound"])
    assert libgap.IsIdenticalObj(reader, libgap.get_global("ReadPackage"))
    assert libgap.IsReadOnlyGlobal("ReadPackage")


def test_no_distance_in_a_sample_of_the_census_passes_the_bound_for_linear_codes():
    guava()
    for q, orders in random.Random(0).sample(sorted(census.tables()), 30):
        best = stored_values(q, orders)
        bounds = native.tabulated_bounds(q, prod(orders), best)
        assert all(d <= bounds[k][1] for k, d in best.items()), (q, orders)


def test_the_manual_lists_what_the_census_holds():
    page, rows = (ROOT / "doc/census.rst").read_text(), []
    for q, orders in census.tables():
        if len(orders) == 1 or (q, (prod(orders),)) not in census.tables():
            continue
        best, cyclic = stored_values(q, orders), stored_values(q, (prod(orders),))
        better = {k: best[k] > cyclic[k] for k in best if k in cyclic}
        runs = [list(ks) for wins, ks in groupby(better, better.get) if wins]
        spans = ", ".join(f"{ks[0]}" + f"–{ks[-1]}" * (len(ks) > 1) for ks in runs)
        rows += [f"   {q}; {prod(orders)}; {orders}; {spans}"] * bool(runs)
    assert page.endswith("\n\n" + "\n".join(rows) + "\n"), "\n".join(rows)

    every = [orders for n in range(1, 256, 2) for orders in abelian_groups(n)]
    missing = [orders for orders in every if (2, orders) not in census.tables()]
    names = ", ".join(str(orders[0] if len(orders) == 1 else orders) for orders in missing)
    assert f"all but these {len(missing)}: {names}." in " ".join(page.split())
    for q in 3, 4:
        orders = (o for n in range(1, 64) if gcd(n, q) == 1 for o in abelian_groups(n))
        assert all((q, o) in census.tables() for o in orders)


def test_a_sample_of_the_census_is_computed_again():
    cheap = [key for key in census.tables() if prod(key[1]) <= {2: 101, 3: 38, 4: 35}[key[0]]]
    cheap = [key for key in cheap if Space(*key).least_classes() < 3000]
    for q, orders in random.Random(0).sample(cheap, 12):
        assert values(census_of(q, orders)) == values(distance_table(q, orders)), (q, orders)


@pytest.mark.parametrize(
    ("field", "orders"),
    [
        (2, (15, 3)),
        (2, (5, 1, 3, 3)),
        (2, (7, 3, 3)),
        (2, (9, 3)),
        (2, (7, 5)),
        (2, (1, 1)),
        (3, (4, 5, 2)),
        (GF(4, "w"), (5, 3, 3)),
        (GF(3, "a", modulus=GF(3)["x"].gen() - 2), (2, 7)),
    ],
    ids=str,
)
@pytest.mark.slow
def test_the_census_on_any_orders(field, orders):
    for k, entry in census_of(field, orders).items():
        code, word = entry.code, entry.code.distance_bounds(0).codeword
        assert (code.orders(), code.dimension()) == (orders, k) and word in afresh(code)
        assert afresh(code).minimum_distance() == word.hamming_weight() == entry.distance


@pytest.mark.parametrize(("q", "orders", "power"), [(2, (31,), 3), (4, (3, 15), 7), (3, (13,), 2)])
def test_the_census_from_a_sage_with_another_standard_root(monkeypatch, q, orders, power):
    space, stored = Space(q, orders), dict(census.tables()[q, orders])
    root, back = space.ambient.roots.standard, space.group.scaling(power)
    theirs = space.ambient.symbols.labels(root.minimal_polynomial(root.zeta**power).list())
    assert tuple(theirs) != root.signature
    stored["root"], n = theirs.tolist(), space.group.size
    stored["rows"] = [
        [k, d, census.packed(census.unpacked(zeros, 2, n)[back], 2), word]
        for k, d, zeros, word in stored["rows"]
    ]
    expected = census_of(q, orders)
    monkeypatch.setitem(census.tables(), (q, orders), stored)
    assert census_of(q, orders) == expected


@pytest.mark.parametrize(("q", "orders"), [(2, (15, 15)), (5, 4), (2, 2**25 - 1), (8, 7)])
def test_groups_that_the_census_lacks(q, orders):
    with pytest.raises(ValueError, match=r"distance_table.*GF\(2\) every group of order up to 133"):
        census_of(other_modulus(q) if q == 8 else q, orders)


@pytest.mark.slow
def test_making_the_census(tmp_path):
    script, path = ROOT / "scripts/census.py", tmp_path / "census.gz"
    outputs = [
        subprocess.check_output([sys.executable, script, "--output", path, "--longest", longest])
        for longest in ("5", "9")
    ]
    made = json.loads(gzip.decompress(path.read_bytes()))["tables"]
    count = sum(len(abelian_groups(n)) for q in (2, 3, 4) for n in range(10) if gcd(n, q) == 1)
    assert len(made) == count == sum(output.count(b"done in") for output in outputs)
    for one in made:
        stored = census.tables()[one["q"], tuple(one["orders"])]
        assert [row[:3] for row in one["rows"]] == [row[:3] for row in stored["rows"]]
