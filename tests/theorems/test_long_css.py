"""CSS codes that are too long for dense matrices. Small ones are sent the same way, to compare."""

import pickle
import random
from itertools import product

import numpy as np
import pytest
from sage.matrix.constructor import matrix
from scipy import sparse
from support import hypergraph_product, other_modulus, python, ring_checks

from sage_abelian import StabilizerCode
from sage_abelian.codes import stabilizer
from sage_abelian.codes.logicals import LongCssLogicals
from sage_abelian.distance import hunting
from sage_abelian.fields.symbols import element
from sage_abelian.linear import sparse as sparse_rows
from sage_abelian.symmetry import graphs
from sage_abelian.theorems import long_css


def as_long(x, z):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(stabilizer, "_LONGEST_DENSE", 0)
        code = StabilizerCode.css(x, z)
    assert isinstance(code._logicals, LongCssLogicals)
    return code


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(sparse_rows, "_BLOCK_ENTRIES", 200)


def random_product(seed):
    """Two classical codes with two or three symbols in each check, or rings."""
    chooser, field = random.Random(seed), other_modulus((2, 3, 4, 2, 5, 9)[seed % 6])

    def checks():
        n = chooser.randint(3, 6)
        if chooser.random() < 0.3:
            return ring_checks(field.characteristic(), n).change_ring(field)
        rows = matrix(field, n - chooser.randint(0, 2), n)
        for i in range(rows.nrows()):
            for j in chooser.sample(range(n), chooser.randint(2, 3)):
                rows[i, j] = element(field, chooser.randrange(1, field.order()))
        return rows

    return hypergraph_product(checks(), checks())


@pytest.mark.parametrize("seed", range(24))
def test_against_the_dense_way(seed):
    x, z = random_product(seed)
    dense, code = StabilizerCode.css(x, z), as_long(x.sparse_matrix(), z)
    assert code.dimension() == x.ncols() - x.rank() - z.rank()
    assert code.minimum_distance() == dense.minimum_distance()
    assert code == dense == pickle.loads(pickle.dumps(code)) == as_long(x[::-1], z)
    assert code.generator_matrix() == dense.generator_matrix()
    assert code._logicals.distance.definition.owner == dense._logicals.distance.definition.owner
    logical, n = code.minimum_weight_logical(), x.ncols()
    assert not z * logical[:n] and not x * logical[n:]
    assert not code.dimension() or logical not in code.generator_matrix().row_space()


@pytest.mark.parametrize("q", [2, 3])
def test_clusters_alone_with_the_group(monkeypatch, q):
    """The positions are shuffled, so the first operator is a heavy one. One map is false."""
    x, z = hypergraph_product(ring_checks(q, 6), ring_checks(q, 7))
    columns, found = random.Random(0).sample(range(84), 84), graphs.automorphisms_of_checks
    monkeypatch.setattr(long_css, "long_hunt_unit", lambda *_: None)
    false = np.roll(np.arange(84), 1)
    monkeypatch.setattr(graphs, "automorphisms_of_checks", lambda kinds: [*found(kinds), false])
    code = as_long(x[:, columns], z[:, columns])
    for part in code._logicals.distance.definition._parts:
        part.engine.use_whole_group()
        assert not part.definition.symmetry.transitive
        assert q > 2 or len(set(part.definition.symmetry.orbits)) == 2
    assert code.minimum_distance() == 6


def test_a_hunt_returns_a_logical_operator():
    x, z = hypergraph_product(ring_checks(3, 5), ring_checks(3, 5))
    definition = as_long(x, z)._logicals.distance.definition._parts[0].definition
    for seed in range(5):
        word = hunting.long_hunt_unit(
            definition.shape.alphabet, definition.checks, definition.guard, seed, 9, 0
        )
        word = x.row(0).parent()(word.tolist())
        assert not z * word and word not in x.row_space()


def test_each_kind_of_matrix_and_checks_that_do_not_commute():
    x, z = hypergraph_product(ring_checks(2, 3), ring_checks(2, 4))
    arrays = [np.array([list(map(int, row)) for row in checks]) for checks in (x, z)]
    for kind in np.array, sparse.csr_matrix, sparse.coo_matrix, matrix:
        assert as_long(*map(kind, arrays)) == StabilizerCode.css(x, z)
    assert as_long(x, z) != as_long(z, x) and as_long(x, z[:0]).minimum_distance() == 1
    z[7, 5] += 1
    i, j = next(pair for pair in product(range(12), repeat=2) if (x * z.T)[pair])
    with pytest.raises(ValueError, match=f"X check {i} and Z check {j} do not commute"):
        as_long(x, z)


def test_a_checkpoint_of_the_dense_way_serves(tmp_path):
    checks = hypergraph_product(ring_checks(2, 8), ring_checks(2, 8))
    assert StabilizerCode.css(*checks).minimum_distance(checkpoint=tmp_path / "work") == 8
    assert as_long(*checks).distance_bounds(0, checkpoint=tmp_path / "work").lower == 8


def test_the_toric_code_of_side_100_makes_no_dense_matrix():
    """One dense matrix of its checks would take 400 MB."""
    source = """
        import tracemalloc
        from scipy.sparse import eye, hstack, kron
        from sage_abelian import StabilizerCode

        one = eye(100, dtype=int)
        ring = one + eye(100, k=1, dtype=int) + eye(100, k=-99, dtype=int)
        x = hstack([kron(ring, one), kron(one, ring.T)])
        z = hstack([kron(one, ring), kron(ring.T, one)])
        tracemalloc.start()
        code = StabilizerCode.css(x, z)
        bounds = code.distance_bounds(0.5)
        print(code, bounds.upper >= 100, tracemalloc.get_traced_memory()[1] < 150e6)
    """
    assert python(source) == "[[20000, 2]] stabilizer code over GF(2) True True"
