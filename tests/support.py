"""Data, random codes and fresh processes for the tests."""

import json
import random
import subprocess
import sys
import textwrap
from itertools import product
from math import gcd, prod
from pathlib import Path

import pytest
from hypothesis import strategies as st

from sage_abelian import AbelianCode
from sage_abelian._sage import GF, LinearCode, PolynomialRing

DATA = Path(__file__).parent / "data"
ROOT = Path(__file__).parent.parent
FIELD_SIZES = (2, 3, 4, 5, 7, 8, 9, 16, 25, 27, 257)


def load(name):
    return json.loads((DATA / f"{name}.json").read_text())


def cases(name, having=None):
    chosen = [case for case in load(name) if having is None or having in case]
    ids = [case.get("name") or f"q{case['q']}-{case['orders']}-{case.get('k')}" for case in chosen]
    return pytest.mark.parametrize("case", chosen, ids=ids)


def code_of(case):
    return AbelianCode(case["q"], case["orders"], case["orbits"])


def plain(code):
    return LinearCode(code.generator_matrix())


def exponents(orders):
    return list(product(*map(range, orders)))


def all_orbits(q, orders):
    seen, orbits = set(), []
    for e in exponents(orders):
        orbit = []
        while e not in seen:
            seen.add(e)
            orbit.append(e)
            e = tuple(x * q % r for x, r in zip(e, orders))
        if orbit:
            orbits.append(orbit)
    return orbits


def every_code(field, orders):
    q = field if isinstance(field, int) else int(field.order())
    leaders = [orbit[0] for orbit in all_orbits(q, orders)]
    for chosen in product((0, 1), repeat=len(leaders)):
        yield AbelianCode(field, orders, [e for e, take in zip(leaders, chosen) if take])


def random_code(field, orders, dimension, seed):
    """A code of at most this dimension, and as near to it as a random greedy choice gets."""
    orbits = all_orbits(field if isinstance(field, int) else int(field.order()), orders)
    random.Random(seed).shuffle(orbits)
    nonzeros = []
    for orbit in orbits:
        if len(nonzeros) + len(orbit) <= dimension:
            nonzeros += orbit
    return AbelianCode.from_nonzeros(field, orders, nonzeros)


def other_modulus(q):
    """GF(q) with its own generator name and, where there is one, a modulus other than Conway's."""
    standard = GF(q)
    if standard.degree() == 1:
        return standard
    ring = PolynomialRing(standard.prime_subfield(), "x")
    moduli = ring.polynomials(of_degree=standard.degree())
    others = (f for f in moduli if f.is_monic() and f.is_irreducible() and f != standard.modulus())
    return GF(q, "w", modulus=next(others, standard.modulus()))


@st.composite
def groups(draw, sizes=FIELD_SIZES, longest=60, variables=(1, 5)):
    q = draw(st.sampled_from(sizes))
    count = draw(st.integers(*variables))
    orders = []
    for axis in range(count):
        room = longest // prod(orders)
        room = min(room, max(3, room // 2 ** (count - axis - 1)))
        orders.append(draw(st.sampled_from([r for r in range(room, 0, -1) if gcd(r, q) == 1])))
    return q, tuple(draw(st.permutations(orders)))


@st.composite
def codes(draw, sizes=FIELD_SIZES, longest=60, variables=(1, 5), most_words=None):
    q, orders = draw(groups(sizes, longest, variables))
    field = other_modulus(q) if draw(st.booleans()) else GF(q)
    n = prod(orders)
    top = max(k for k in range(n + 1) if most_words is None or q**k <= most_words)
    chooser = random.Random(draw(st.integers(0, 2**32)))
    return random_code(field, orders, chooser.randint(min(1, top), top), chooser.random())


def variable_orders(code):
    return st.permutations(range(len(code.orders())))


def python(source, *arguments, wait=True, **options):
    """Run some source in a fresh interpreter, and return what it prints."""
    command = [sys.executable, "-c", textwrap.dedent(source), *map(str, arguments)]
    if not wait:
        return subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options)
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()
