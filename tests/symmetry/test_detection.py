"""Finding the symmetry of a code that comes as a matrix."""

import random

import brute
import numpy as np
import pytest
from sage.coding.bch_code import BCHCode
from sage.coding.golay_code import GolayCode
from sage.misc.persist import dumps, loads
from support import hypergraph_product, plain, random_invariant, random_linear, ring_checks

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode
from sage_abelian.fields.symbols import symbols
from sage_abelian.symmetry import detection, probes


def as_matrix(code, columns=None):
    rows = code.generator_matrix()
    return InvariantCode(LinearCode(rows if columns is None else rows[:, list(columns)]))


def assert_keeps(code):
    """By Sage's own arithmetic."""
    convert, rows = symbols(code.base_ring()), code.generator_matrix()
    for g in code.definition.symmetry.maps:
        moved = convert.matrix(g.apply(convert.alphabet, convert.matrix_labels(rows)))
        assert moved.row_space() == rows.row_space()


def module(q, orders, blocks, twists=None, seed=0):
    chooser, convert = np.random.default_rng(seed), symbols(GF(q))
    ring = QuasiAbelianCode(q, orders, "1", twists)._module.ring
    row = [ring.polynomial(chooser.integers(0, q, ring.group.size)) for _ in range(blocks - 1)]
    return QuasiAbelianCode(convert.field, orders, [[1, *row]], twists)


@pytest.mark.parametrize(
    ("q", "orders", "blocks", "twists"),
    [
        (2, (13,), 3, None),
        (2, (12,), 2, None),
        (3, (10,), 2, -1),
        (4, (7,), 3, GF(4).gen()),
        (9, (5,), 4, GF(9).gen()),
        (2, (4, 6), 2, None),
        (5, (3, 4), 3, (2, 4)),
        (2, (2, 2, 3, 2), 2, None),
    ],
)
def test_blocks_side_by_side_and_interleaved(q, orders, blocks, twists):
    code = module(q, orders, blocks, twists)
    interleaved = np.arange(code.length()).reshape(blocks, -1).T.ravel().tolist()
    for found in as_matrix(code), as_matrix(code, interleaved), as_matrix(code.dual_code()):
        assert found.definition.symmetry.grid[0].size >= np.prod(orders)
        assert_keeps(found)
    assert as_matrix(code, interleaved).minimum_distance() == code.minimum_distance()


@pytest.mark.parametrize("q", [2, 3])
def test_a_tail_or_a_head_stays_fixed(q):
    code = module(q, (17,), 2).extended_code()
    rows = code.generator_matrix()
    for columns in [*range(35), 34, 34], [34, *range(34)]:
        found = InvariantCode(LinearCode(rows[:, columns]))
        assert found.definition.symmetry.grid.shape == (2, 17)
        assert 34 not in np.array(columns)[found.definition.symmetry.grid]
        assert_keeps(found)


@pytest.mark.parametrize("head", [1, 2, 4])
def test_each_step_along_the_grid_behind_a_fixed_head_keeps_the_code(head):
    """The cycle lemma takes this for granted."""
    rows = module(2, (17,), 2).extended_code().generator_matrix()
    code = InvariantCode(LinearCode(rows[:, [34] * head + list(range(34))]))
    grid, columns = code.definition.symmetry.grid, np.arange(code.length())
    columns[grid] = np.roll(grid, 1, axis=1)
    assert grid.shape == (2, 17)
    assert LinearCode(code.generator_matrix()[:, columns.tolist()]) == LinearCode(
        code.generator_matrix()
    )


@pytest.mark.parametrize("kind", ["abelian", "cyclic", "module", "twisted", "no group", "extended"])
def test_what_is_found_keeps_the_code_and_its_distance(kind, monkeypatch):
    monkeypatch.setattr(detection, "looking_seconds", lambda *_: -1.0)
    for seed in range(14):
        code = as_matrix(random_invariant(kind, (2, 3, 4, 2, 5, 9, 2)[seed % 7], 2**10, seed))
        assert code.minimum_distance() == brute.distance(code)
        assert_keeps(code)


def test_a_map_that_only_passes_the_probes_is_dropped(monkeypatch):
    monkeypatch.setattr(probes, "_PAIRS", 1)
    for seed in range(6):
        for code in (
            random_linear(GF(2), 24, 12, random.Random(seed)),
            module(2, (7,), 3, seed=seed),
        ):
            assert_keeps(as_matrix(code))
    assert_keeps(as_matrix(AbelianCode(2, 17, [1]).extended_code()))
    assert_keeps(as_matrix(AbelianCode(2, 31, [1, 3, 5]).extended_code()))


def test_nothing_is_looked_for_until_it_is_needed(monkeypatch):
    monkeypatch.setattr(detection, "detect", None)
    code = InvariantCode(random_linear(GF(2), 40, 12, random.Random(0)))
    assert code.minimum_distance() == brute.distance(code)


def test_multipliers():
    residues = "+".join(f"x^{i * i % 29}" for i in range(1, 15))
    code = QuasiAbelianCode(3, 29, [[1, residues, f"1 + 2*({residues})"]])
    for each in code, as_matrix(code):
        assert each.automorphism_subgroup().order() % (29 * 14) == 0
    # Inverting x swaps the blocks of a self-dual double circulant code.
    golay = QuasiAbelianCode(2, 12, [[1, "1 + x + x^3 + x^4 + x^5 + x^6 + x^8"]])
    assert golay.automorphism_subgroup().is_transitive()


def test_a_twisted_multiplier():
    code = QuasiAbelianCode(GF(4, "a"), 5, "x^2 + x + a", twists=GF(4, "a").gen())
    found = as_matrix(code)
    assert len(found.definition.symmetry.listing(1000)[1]) == 10
    assert_keeps(found)


@pytest.mark.parametrize(("q", "p"), [(2, 23), (2, 17), (3, 11), (3, 13), (4, 13), (5, 19), (9, 7)])
def test_extended_residue_codes_know_psl(q, p):
    code = AbelianCode(q, p, [i * i % p for i in range(1, p)]).extended_code()
    for each in code, as_matrix(code), as_matrix(code, [p, *range(p)]):
        assert len(each.definition.symmetry.listing(10**4)[1]) % (p * (p * p - 1) // 2) == 0
        assert_keeps(each)
    assert code.minimum_distance() == next(w for w, a in enumerate(code.spectrum()) if w and a)
    if q % 2 == 0:
        assert code.automorphism_subgroup().order() == p * (p * p - 1) // 2


def test_permutations_are_those_without_factors():
    for code in InvariantCode(GolayCode(GF(3))), QuasiAbelianCode(3, 10, "x^4+x^3-x+1", -1):
        assert all(
            map(plain(code).is_permutation_automorphism, code.automorphism_subgroup().gens())
        )
    assert AbelianCode(2, 7, [1]).automorphism_subgroup().order() == 21


@pytest.mark.parametrize(
    ("q", "n", "designed"), [(2, 255, 17), (2, 63, 27), (4, 63, 9), (3, 80, 8)]
)
def test_a_cyclic_code_gets_theorems_and_a_decoder(q, n, designed):
    bch = BCHCode(GF(q), n, designed)
    for make in InvariantCode, as_matrix:
        assert make(bch).distance_bounds(0.3).lower >= designed
        assert make(bch) == bch
        word, errors = bch.random_element(), sum(bch.ambient_space().gens()[: (designed - 1) // 2])
        assert make(bch).decoder("Algebraic").decode_to_code(word + errors) == word
    assert "Algebraic" in as_matrix(bch).extended_code().decoders_available()
    assert (
        as_matrix(bch.dual_code()).dual_code().decoder("Algebraic").designed_distance() >= designed
    )


def test_other_codes_have_no_algebraic_decoder():
    for code in as_matrix(module(2, (7,), 2)), as_matrix(QuasiAbelianCode(2, 8, "x + 1")):
        assert "Algebraic" not in code.decoders_available()
        with pytest.raises(ValueError, match="no decoder named"):
            code.decoder("Algebraic")


@pytest.mark.parametrize("q", [2, 3])
def test_the_tanner_graph_of_shuffled_checks(q):
    checks = hypergraph_product(ring_checks(q, 5), ring_checks(q, 7))[0]
    columns = random.Random(0).sample(range(70), 70)
    code = InvariantCode.from_checks(checks[:, columns])
    assert code.automorphism_subgroup().order() % 35 == 0
    assert_keeps(code)


def test_checks_are_kept_though_they_are_dependent():
    checks = ring_checks(3, 7)
    for code in InvariantCode.from_checks(checks), loads(dumps(InvariantCode.from_checks(checks))):
        assert code.parity_check_matrix() == checks and code.dimension() == 1
        assert code.covering_radius() == 4 and code.dual_code().dimension() == 6
        word = code.gens()[0]
        assert code.decode_to_code(word + code.ambient_space().gen(2)) == word in code


@pytest.mark.parametrize(
    ("checks", "cause"),
    [
        ([[1, 2]], "no field"),
        ([[1, 0], [1]], "one length"),
        ("checks.mtx", "read_matrix"),
        (np.ones(3, int), "rows and columns"),
        (np.ones((3, 0), int), "a column"),
    ],
)
def test_bad_checks(checks, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        InvariantCode.from_checks(checks)
