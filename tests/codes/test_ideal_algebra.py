"""Minimal subcodes, spectra, Gröbner bases and reshaping, against their definitions."""

import random
from itertools import combinations, product
from math import gcd, prod

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support import codes, exponents, random_code, random_module, variable_orders, with_own_roots

from sage_abelian import AbelianCode, QuasiAbelianCode
from sage_abelian._sage import GF, factor
from sage_abelian.fields.symbols import element

seeds = st.integers(0, 2**32)


def span(code):
    return code.generator_matrix().row_space()


def random_word(code, seed):
    field, chooser = code.base_field(), random.Random(seed)
    symbols = [element(field, chooser.randrange(field.order())) for _ in range(code.length())]
    return code.ambient_space()(symbols)


@given(codes(longest=24))
def test_minimal_subcodes_split_the_code(code):
    parts = code.minimal_subcodes()
    assert sum(part.dimension() for part in parts) == code.dimension()
    assert sum(map(span, parts), code.ambient_space().zero_subspace()) == span(code)
    for part in parts:
        word = part.codeword_to_polynomial(part.gens()[-1])
        assert part.dimension() == code.length() or (
            AbelianCode.from_generators(code.base_field(), code.orders(), word) == part
        )
    for left, right in combinations(parts[:4], 2):
        assert not code.polynomial_to_codeword(left.idempotent() * right.idempotent())


@given(codes(sizes=(2, 3, 4, 5, 8, 9), longest=24), seeds)
@example(AbelianCode(65537, (2, 4), [(1, 1)]), 0)
@example(AbelianCode(257**2, 5, [1]), 0)
@example(AbelianCode(2, 1, []), 0)
def test_the_transform_evaluates_and_inverts(code, seed):
    code = with_own_roots(code, seed) if seed % 2 else code
    word, roots, embed = random_word(code, seed), code.roots_of_unity(), code.field_embedding()
    points, spectrum = exponents(code.orders()), code.fourier_transform(word)
    for e, value in zip(points, spectrum, strict=True):
        powers = (prod(a ** (i * j) for a, i, j in zip(roots, e, x)) for x in points)
        assert value == sum(embed(c) * power for c, power in zip(word, powers))
    assert code.inverse_fourier_transform(spectrum) == word
    for codeword in code.gens()[:2]:
        values = code.fourier_transform(codeword)
        assert not any(values[code.coordinate(e)] for e in code.defining_set())


def test_a_long_transform_and_spectra_that_are_refused():
    code = AbelianCode(2, (63, 63), [(1, 1)])
    spectrum = code.fourier_transform(code.polynomial_to_codeword(code.idempotent()))
    assert [code.exponent(i) for i, x in enumerate(spectrum) if not x] == list(code.defining_set())
    with pytest.raises(ValueError, match="no word over GF"):
        AbelianCode(4, 5, []).inverse_fourier_transform([0, 1, 0, 0, 0])
    with pytest.raises(ValueError, match="past the limit"):
        AbelianCode(2, 131071, [1]).fourier_transform([0] * 131071)


class Lex:
    """Division of polynomials for one lexicographic order, which Sage's ring does not have."""

    def __init__(self, ring, order):
        self.ring, self.order = ring, order

    def terms(self, f):
        return {(e,) if self.ring.ngens() == 1 else tuple(e): c for e, c in f.dict().items()}

    def key(self, e):
        return [e[axis] for axis in reversed(self.order)]

    def lead(self, f):
        return max(self.terms(f), key=self.key)

    def times(self, f, target):
        """The multiple of a monic f that has this leading exponent."""
        return f * prod(x ** (a - b) for x, a, b in zip(self.ring.gens(), target, self.lead(f)))

    def divides(self, f, e):
        return all(a <= b for a, b in zip(self.lead(f), e))

    def reduces_to_zero(self, f, basis):
        while f:
            e = self.lead(f)
            g = next((g for g in basis if self.divides(g, e)), None)
            if g is None:
                return False
            f -= self.terms(f)[e] * self.times(g, e)
        return True


@given(codes(sizes=(2, 3, 4, 5, 9), longest=30), st.data())
def test_the_groebner_basis_meets_buchbergers_criterion(code, data):
    order = data.draw(variable_orders(code))
    ring, basis = code.polynomial_ring(), code.groebner_basis(order)
    lex = Lex(ring, order)
    assert all(code.polynomial_to_codeword(g) in code for g in basis)
    assert all(lex.terms(g)[lex.lead(g)] == 1 for g in basis)
    keys = [lex.key(lex.lead(g)) for g in basis]
    assert keys == sorted(keys, reverse=True)
    for f, g in combinations(basis, 2):
        common = tuple(map(max, lex.lead(f), lex.lead(g)))
        assert lex.reduces_to_zero(lex.times(f, common) - lex.times(g, common), basis)
        assert not any(lex.divides(a, e) for a, b in ((f, g), (g, f)) for e in lex.terms(b))
    generators = [x**r - 1 for x, r in zip(ring.gens(), code.orders())] + [code.idempotent()]
    assert all(lex.reduces_to_zero(f, basis) for f in generators)
    standard = [e for e in exponents(code.orders()) if not any(lex.divides(g, e) for g in basis)]
    assert tuple(standard) == code.check_positions(order, as_tuples=True)


def test_the_groebner_bases_of_the_zero_code_and_the_whole_space():
    x, y = AbelianCode(5, (2, 4), []).polynomial_ring().gens()
    assert AbelianCode(5, (2, 4), []).groebner_basis() == (1,)
    assert AbelianCode.from_nonzeros(5, (2, 4), []).groebner_basis() == (y**4 - 1, x**2 - 1)


def isomorphic_orders(orders, chooser):
    parts, axes = [int(p**e) for r in orders for p, e in factor(r)], [1]
    for part in chooser.sample(parts, len(parts)):
        axis = chooser.randrange(len(axes))
        if gcd(axes[axis], part) == 1 and chooser.random() < 0.7:
            axes[axis] *= part
        else:
            axes.append(part)
    return chooser.sample(axes, len(axes))


@given(codes(sizes=(2, 4, 7, 11, 13), longest=64, variables=(1, 4)), seeds)
@example(random_code(GF(2), (15, 9), 60, 1), 3)
def test_a_reshaped_code_has_the_same_words(code, seed):
    code = with_own_roots(code, seed) if seed % 2 else code
    orders = isomorphic_orders(code.orders(), random.Random(seed))
    other, positions = code.reshaped(orders)
    assert other.orders() == tuple(orders) and sorted(positions) == list(range(code.length()))
    assert other.generator_matrix().matrix_from_columns(positions).row_space() == span(code)


def test_reshaping_follows_the_paper_and_refuses_another_group():
    code, positions = AbelianCode(2, 15, [0, 1, 3]).reshaped((3, 5))
    checks = [t for t in range(15) if positions[t] in code.check_positions()]
    assert checks == [0, 1, 3, 5, 6, 9, 10, 11, 12]
    with pytest.raises(ValueError, match="C3 x C3 is not isomorphic to C9"):
        AbelianCode(2, 9, [1]).reshaped((3, 3))


@given(codes(sizes=(2, 3, 4, 5), longest=36, variables=(1, 3)))
def test_the_best_roots_against_all_choices(code):
    orders, zeros = code.orders(), code.defining_set()
    choices = product(*([u for u in range(1, r + 1) if gcd(u, r) == 1] for r in orders))
    scaled = ([[u * x for u, x in zip(units, e)] for e in zeros] for units in choices)
    best = max(AbelianCode(code.base_field(), orders, each).apparent_distance() for each in scaled)
    assert code.apparent_distance(best_roots=True) == best


def test_the_best_roots_of_a_disguised_bch_code():
    code = AbelianCode(2, 63, [5, 15, 25, 35])
    assert (code.apparent_distance(), code.apparent_distance(best_roots=True)) == (4, 9)
    with pytest.raises(ValueError, match="choices of roots"):
        AbelianCode(2, (1023, 1023), [(1, 1)]).apparent_distance(best_roots=True)


@given(st.sampled_from([2, 3, 4, 9]), st.integers(2, 18), seeds)
def test_the_polynomials_of_a_constacyclic_code(q, n, seed):
    code = random_module(GF(q), (n,), 1, True, q**n, random.Random(seed))
    for each in code, code.dual_code():
        g, h = each.generator_polynomial(), each.check_polynomial()
        assert g.is_monic() and g in each and h.degree() == each.dimension()
        assert g * h == g.parent().gen() ** n - each.twists()[0]
    with pytest.raises(ValueError, match="one variable and one block"):
        QuasiAbelianCode(q, n, [["1", "x"]]).check_polynomial()
