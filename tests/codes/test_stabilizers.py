"""Stabiliser codes against brute force."""

import io
import random
from itertools import combinations, product

import brute
import numpy as np
import pytest
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, loads
from support import other_modulus

from sage_abelian import AbelianCode, QuasiAbelianCode, StabilizerCode, read_matrix
from sage_abelian._sage import LinearCode
from sage_abelian._work.run import Run
from sage_abelian.distance.definition import Question
from sage_abelian.distance.engine import Engine
from sage_abelian.fields.symbols import element
from sage_abelian.theorems import supports

FIVE = ["XZZXI", "IXZZX", "XIXZZ", "ZXIXZ"]


def commuting(rows):
    n = rows.ncols() // 2
    return rows[:, n:].augment(-rows[:, :n]).right_kernel()


def weight(vector):
    n = len(vector) // 2
    return sum(1 for i in range(n) if vector[i] or vector[n + i])


def random_stabilizers(field, n, count, chooser, css=False):
    """Each new row commutes with the earlier ones. Some are light, or dependent."""
    rows = matrix(field, 0, 2 * n)
    while rows.rank() < count:
        space, allowed = commuting(rows), list(range(2 * n))
        if css:
            allowed = chooser.choice([allowed[:n], allowed[n:]])
        if chooser.random() < 0.15:
            allowed = chooser.sample(allowed, min(2, len(allowed)))
        space = space.intersection(
            space.ambient_module().span([space.ambient_module().gen(i) for i in allowed])
        )
        scalars = [element(field, chooser.randrange(field.order())) for _ in space.basis()]
        rows = rows.stack(sum((c * b for c, b in zip(scalars, space.basis())), space.zero()))
    return rows


def by_brute_force(rows):
    n = rows.ncols() // 2
    words = brute.word_set(LinearCode(commuting(rows).basis_matrix()))
    inside = brute.word_set(LinearCode(rows)) if rows.rank() else set()
    counted = words - inside if rows.rank() < n else words
    pairs = np.frombuffer(b"".join(counted), np.uint16).reshape(-1, 2, n)
    weights = pairs.any(axis=1).sum(axis=1)
    return weights[weights > 0].min()


def samples(q, count):
    chooser, longest = random.Random(q), {2: 9, 3: 6, 4: 5, 5: 5, 8: 3, 9: 3}[q]
    for number in range(count):
        n = chooser.randint(1, longest) if number % 3 == 0 else longest
        k = min(n, chooser.choice([0, 0, 1, 1, 2]) if n > 3 or q > 5 else chooser.randint(0, n))
        yield random_stabilizers(
            other_modulus(q), n, n - min(k, 1 if q > 4 else n), chooser, number % 4 == 1
        )


@pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
@pytest.mark.slow
def test_against_brute_force(q):
    for rows in samples(q, 24 if q <= 5 else 8):
        distance, n = by_brute_force(rows), rows.ncols() // 2
        assert StabilizerCode(rows).minimum_distance() == distance
        assert StabilizerCode(rows).dimension() == n - rows.rank()
        bounds = StabilizerCode(rows).distance_bounds(0)
        assert bounds.lower <= distance <= bounds.upper == weight(bounds.codeword)
        operator = StabilizerCode(rows).minimum_weight_logical()
        assert weight(operator) == distance and operator in commuting(rows)
        assert (operator in rows.row_space()) == (rows.rank() == n)
        mixed = rows[:, [i + half for i in range(n) for half in (0, n)]]
        assert loads(dumps(StabilizerCode(mixed, interleaved=True))) == StabilizerCode(rows)


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_each_way_alone(q, monkeypatch):
    monkeypatch.setattr(supports, "_SETS_IN_A_TURN", 3)
    for rows in samples(q, 16):
        logicals, distance = StabilizerCode(rows)._logicals, by_brute_force(rows)
        if logicals.scale == 1:
            continue
        definition = logicals.distance.definition
        lead, proved = logicals.distance.first_leads.pop(), Engine(definition).proved
        definition.leads = list
        with Run(1) as run:
            while proved.word is None:
                assert lead.follow(run, proved, Question(), 1000)
            assert proved.lower == proved.upper == q * distance == logicals.distance.exact(run)


@pytest.mark.parametrize("p", [2, 3, 7, 101, 1009])
def test_the_five_qudit_code(p):
    x, z = [1, 0, 0, -1, 0], [0, 1, -1, 0, 0]
    rows = [x[-i:] + x[:-i] + z[-i:] + z[:-i] for i in range(4)]
    assert StabilizerCode(rows, p).minimum_distance() == 3


@pytest.mark.parametrize(
    "generators",
    [
        FIVE,
        iter(FIVE),
        np.array(FIVE),
        ["+XZZX_", "-_XZZX", "X_XZZ", "\u2212ZX_XZ"],
        "\r\n".join(FIVE) + "\n",
        " ".join(FIVE).lower(),
        ["X Z Z X I", "I⊗X⊗Z⊗Z⊗X", *FIVE[2:]],
    ],
)
def test_pauli_strings(generators):
    code = StabilizerCode(generators)
    assert code == StabilizerCode(FIVE) and hash(code) == hash(StabilizerCode(FIVE))
    assert repr(code) == "[[5, 1]] stabilizer code over GF(2)" and code.minimum_distance() == 3


def test_qubits_are_counted_and_not_bits():
    code = StabilizerCode(["XXXXXXXX", "ZZZZZZZZ", "IXIXYZYZ", "IXZYIXZY", "IYXZXZIY"])
    assert (code.length(), code.dimension(), code.minimum_distance()) == (8, 3, 3)


def test_signs_that_contradict_each_other():
    matrices = {
        "I": np.eye(2),
        "X": [[0, 1], [1, 0]],
        "Y": [[0, -1j], [1j, 0]],
        "Z": [[1, 0], [0, -1]],
    }
    operators = {a + b: np.kron(matrices[a], matrices[b]) for a, b in product("IXYZ", repeat=2)}
    refused = 0
    for names in combinations(list(operators)[1:], 3):
        a, b, c = map(operators.get, names)
        if np.allclose(a @ b, b @ a) and abs(trace := np.trace(a @ b @ c)):
            right, wrong = "+-" if trace.real > 0 else "-+"
            assert StabilizerCode([right + names[0], *names[1:]]).dimension() == 0
            with pytest.raises(ValueError, match="is -I"):
                StabilizerCode([wrong + names[0], *names[1:]])
            refused += 1
    assert refused == 15


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: StabilizerCode(["XX", "ZZ", "ZI"]), "0 and 2 do not commute: XX and ZI"),
        (lambda: StabilizerCode([[1, 0, 0, 0], [0, 0, 1, 0]]), "0 and 1.*interleaved=True"),
        (lambda: StabilizerCode([[1, 0, 0, 0], [0, 1, 0, 0]], interleaved=True), "=False"),
        (lambda: StabilizerCode(["XX", "Z"]), "one length"),
        (lambda: StabilizerCode(["iXZ"]), "cannot read"),
        (lambda: StabilizerCode(["X0 Z1"]), "cannot read"),
        (lambda: StabilizerCode(FIVE, 3), "over GF.2."),
        (lambda: StabilizerCode(""), "must be a generator"),
        (lambda: StabilizerCode([[1, 0, 1]]), "even number"),
        (lambda: StabilizerCode([[1, 2]]), "no field"),
        (
            lambda: StabilizerCode.css([[1, 1, 0]], [[1, 1, 0], [0, 1, 1]]),
            "X check 0 and Z check 1",
        ),
        (lambda: StabilizerCode.css([[1, 1]], [[1, 1, 0]]), "one length"),
        (lambda: StabilizerCode.hermitian(AbelianCode(2, 7, [0, 1])), "square size"),
        (lambda: StabilizerCode.hermitian(AbelianCode(4, 5, [1])), "Hermitian dual"),
    ],
)
def test_refusals(make, cause):
    with pytest.raises(ValueError, match=cause):
        make()


@pytest.mark.parametrize(
    "code",
    [
        AbelianCode(4, 5, [0, 1]),
        AbelianCode(4, 5, [1]).extended_code(),
        QuasiAbelianCode(9, 2, [[1, "z2"]]),
        AbelianCode.from_nonzeros(other_modulus(9), 8, [1]),
        QuasiAbelianCode(4, 3, [[1, "x^2 + x + z2"]]),
    ],
    ids=str,
)
def test_hermitian_codes(code):
    for given in code, code.generator_matrix():
        quantum = loads(dumps(StabilizerCode.hermitian(given)))
        rows = quantum.generator_matrix()
        assert quantum.dimension() == code.length() - 2 * code.dimension()
        assert quantum.minimum_distance() == StabilizerCode(rows).minimum_distance()
        operator = quantum.minimum_weight_logical()
        assert operator in commuting(rows) and weight(operator) == quantum.minimum_distance()


def test_css_codes_keep_their_symmetry():
    x = QuasiAbelianCode(2, (12, 6), [["x^3 + y + y^2", "y^3 + x + x^2"]])
    z = QuasiAbelianCode(2, (12, 6), [["y^-3 + x^-1 + x^-2", "x^-3 + y^-1 + y^-2"]])
    code = loads(dumps(StabilizerCode.css(x, z)))
    assert (code.length(), code.dimension(), code.minimum_distance()) == (144, 12, 12)
    for part in code._logicals.distance.definition._parts:
        assert len(set(part.definition.symmetry.orbits)) <= 2


@pytest.mark.parametrize("q", [2, 3, 4, 9])
@pytest.mark.parametrize("name", ["magma", "gap", "mtx", "alist", "rows"])
def test_exports_are_read_back(q, name):
    rows = random_stabilizers(other_modulus(q), 4, 3, random.Random(q))
    text = io.StringIO(StabilizerCode(rows).export(name))
    assert StabilizerCode(read_matrix(text, rows.base_ring())) == StabilizerCode(rows)
