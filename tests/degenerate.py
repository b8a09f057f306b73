"""Recipes for ill-behaved codes. Each call of a recipe makes a fresh object, parents and all."""

import random
from functools import partial
from math import gcd

import brute
from support import random_code

from sage_abelian import AbelianCode, InvariantCode, QuasiAbelianCode
from sage_abelian._sage import GF, LinearCode, MatrixSpace
from sage_abelian.fields.symbols import element

SIZES = (2, 2, 2, 3, 3, 4, 5, 8, 9)
MOST_WORDS = 2**12
UNARY = ("dual_code", "extended_code", "punctured", "shortened", "wrapped")
BINARY = ("direct_sum", "juxtapose", "u_u_plus_v_code", "product_code", "construction_x")


def from_rows(field, n, rows):
    matrix = MatrixSpace(field, len(rows), n)([element(field, x) for row in rows for x in row])
    if matrix.is_zero():
        return AbelianCode(field, 1, [0]) if n == 1 else QuasiAbelianCode(field, n, "0")
    return InvariantCode(LinearCode(matrix))


def matrix_code(q, n, k, chooser):
    """Of dimension k, with some zero and repeated columns, and perhaps a word of weight one."""
    columns = [[int(i == j) for i in range(k)] for j in range(k)]
    for _ in range(n - k):
        drawn = [chooser.randrange(q) for _ in range(k)]
        columns.append(chooser.choice([drawn, drawn, [0] * k, *chooser.choices(columns or [[]])]))
    chooser.shuffle(columns)
    return partial(from_rows, GF(q), n, list(zip(*columns)))


def plain_recipe(q, chooser, n=None, k=None):
    given = n is not None or k is not None
    n = n or (k or 0) + chooser.randint(1, 9)
    if k is None:
        k = chooser.choice([0, 1, n - 1, n, chooser.randint(0, n), chooser.randint(0, n)])
    kind = 0 if given else chooser.randrange(3)
    if kind == 1:
        orders = [(n,), (n, 1), (3, 3), (2, 2, 2), (1, 2, 1, 2, 1), (5,), (7,)]
        orders = chooser.choice([o for o in orders if all(gcd(r, q) == 1 for r in o)])
        return partial(random_code, q, orders, k, chooser.random())
    if kind == 2:
        entries = ["0", "1", "x + 1", "x + 1", "x^2 + x + 1", "x - 1"]
        row = chooser.choices(entries, k=chooser.randint(1, 3))
        twist = element(GF(q), chooser.randrange(1, q))
        return partial(QuasiAbelianCode, q, chooser.randint(1, 5), [row], twist)
    return matrix_code(q, n, k, chooser)


def _apply(method, *recipes, arguments=()):
    first, *others = (recipe() for recipe in recipes)
    if method == "wrapped":
        return InvariantCode(first)
    return getattr(first, method)(*others, *arguments)


def subcode_recipe(code, dimension, chooser):
    rows = [brute.labels(row) for row in code.generator_matrix()]
    return partial(from_rows, code.base_ring(), code.length(), chooser.sample(rows, dimension))


def nested_recipe(q, chooser, depth):
    if not depth:
        return plain_recipe(q, chooser)
    inner = nested_recipe(q, chooser, depth - 1)
    code = inner()
    n, k = int(code.length()), int(code.dimension())
    method = chooser.choice(UNARY + BINARY if k and n <= 12 else UNARY)
    if method in ("punctured", "shortened"):
        positions = chooser.sample(range(n), chooser.randint(0, min(3, n - 1)))
        return partial(_apply, method, inner, arguments=[positions])
    if method == "construction_x" and k > 1:
        lower = chooser.randint(1, k - 1)
        tail = plain_recipe(q, chooser, k=k - lower)
        return partial(_apply, method, inner, subcode_recipe(code, lower, chooser), tail)
    if method == "juxtapose":
        return partial(_apply, method, inner, plain_recipe(q, chooser, k=k))
    if method == "u_u_plus_v_code":
        return partial(_apply, method, inner, plain_recipe(q, chooser, n=n))
    if method in ("direct_sum", "product_code"):
        other = nested_recipe(q, chooser, chooser.randint(0, 1))
        if other().dimension():
            return partial(_apply, method, inner, other)
    return partial(_apply, method if method in UNARY else "extended_code", inner)


def small_recipe(seed):
    """Up to three constructions deep, and with few enough words to list."""
    chooser = random.Random(seed)
    q, depth = chooser.choice(SIZES), chooser.choice([0, 1, 2, 3, 3])
    recipes = (nested_recipe(q, chooser, depth) for _ in range(1000))
    return next(recipe for recipe in recipes if q ** recipe().dimension() <= MOST_WORDS)


def long_recipe(seed):
    """Of dimension above 512, with a dual that is small enough to list."""
    chooser = random.Random(seed)
    q = chooser.choice([2, 2, 2, 3])
    if chooser.random() < 0.5:
        n = {2: 1023, 3: 728}[q]
        recipe = partial(AbelianCode, q, n, chooser.choice([[], [0], [1], [1], [0, 1]]))
    else:
        n = chooser.randint(525, 600)
        checks = matrix_code(q, n, chooser.randint(1, 5), chooser)
        recipe = partial(_apply, "dual_code", checks)
    for _ in range(chooser.randint(0, 3)):
        method = chooser.choice(UNARY[1:])
        positions = chooser.sample(range(500), chooser.randint(1, 2))
        arguments = [positions] if method in ("punctured", "shortened") else []
        recipe = partial(_apply, method, recipe, arguments=arguments)
    return recipe
