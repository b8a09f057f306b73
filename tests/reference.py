"""Plain, slow versions of what the package computes. They share no code with it."""

from itertools import combinations, product

import numpy as np
from support import all_orbits, exponents


def lexicographic_pivots(code, order):
    """The pivots of a parity check matrix that Sage finds, with the largest variable first."""
    points = exponents(code.orders())
    columns = sorted(range(len(points)), key=lambda x: [points[x][a] for a in reversed(order)])
    parity = code.check_tensor().matrix().matrix_from_columns(columns)
    return tuple(sorted(columns[i] for i in parity.pivots()))


def slid_down(code, order):
    """The ones of the defining set, slid towards 0 along each axis from the largest."""
    array = np.zeros(code.orders(), bool)
    for e in code.defining_set():
        array[e] = True
    for axis in reversed(order):
        array = ~np.sort(~array, axis=axis)
    return tuple(np.flatnonzero(array).tolist())


def minimum_distance(code):
    """Enumeration on one information set.

    The group is transitive, so once all messages of weight at most w are done, any word not yet
    met, up to translation, weighs at least ceil((w + 1) n / k).
    """
    n, k = int(code.length()), int(code.dimension())
    rows = code.generator_matrix().echelon_form().rows()
    units = [c for c in code.base_field() if c]
    best = n
    for w in range(1, k + 1):
        if -(-w * n // k) >= best:
            break
        for first, *others in combinations(rows, w):
            for scalars in product(units, repeat=w - 1):
                word = sum((c * row for c, row in zip(scalars, others)), first)
                best = min(best, word.hamming_weight())
    return best


def array_distance(array):
    """The apparent distance of a nonzero 0/1 array, from its definition."""
    best = 1
    for axis in range(array.ndim):
        planes = list(np.moveaxis(array, axis, 0))
        runs = "".join("1" if plane.any() else "0" for plane in planes * 2).split("1")
        inner = max(array_distance(np.asarray(plane)) for plane in planes if plane.any())
        best = max(best, (1 + max(map(len, runs))) * inner)
    return best


def apparent_distance(code):
    """The minimum over all nonempty unions of nonzero orbits."""
    nonzeros = set(code.nonzeros())
    orbits = [
        o for o in all_orbits(int(code.base_field().order()), code.orders()) if o[0] in nonzeros
    ]
    best = int(code.length())
    for size in range(1, len(orbits) + 1):
        for union in combinations(orbits, size):
            array = np.zeros(code.orders(), bool)
            array[tuple(np.array([e for orbit in union for e in orbit]).T)] = True
            best = min(best, array_distance(array))
    return best


def automorphisms(orders):
    """Every automorphism of the group, as a list of the images of the coordinates."""
    points = np.array(exponents(orders))
    choices = [[p for p in points if not (p * r % orders).any()] for r in orders]
    for rows in product(*choices):
        images = np.ravel_multi_index(tuple((points @ np.array(rows) % orders).T), orders).tolist()
        if len(set(images)) == len(points):
            yield images


def group_elements(code, group):
    """Every element of a named group, as the images of the coordinates."""
    orders, q = code.orders(), int(code.base_field().order())
    points = np.array(exponents(orders))

    def coordinates(array):
        return tuple(np.ravel_multi_index(tuple((array % orders).T), orders).tolist())

    if group == "affine":
        # A permutation keeps the code when Sage finds that it does.
        matrix = code.generator_matrix()
        linear = [
            images
            for images in automorphisms(orders)
            if matrix.stack(matrix.matrix_from_columns(images)).rank() == matrix.nrows()
        ]
    else:
        powers = range(len(points) if group == "lambda" else 1)
        linear = {coordinates(points * pow(q, i, len(points))) for i in powers}
    return {coordinates(points[list(images)] + shift) for images in linear for shift in points}


def first_unmoved(permutations, checks, length, errors):
    """The first set of positions that no permutation moves into the checks, or None."""
    checks = set(checks)
    good = [
        sum(1 << g for g, images in enumerate(permutations) if images[x] in checks)
        for x in range(length)
    ]
    for positions in combinations(range(length), errors):
        alive = (1 << len(permutations)) - 1
        for x in positions:
            alive &= good[x]
        if not alive:
            return positions
    return None


def distance_by_ranks(code):
    """The least number of dependent columns of a parity check matrix; column 0 is among them."""
    parity = code.generator_matrix().right_kernel_matrix()
    for size in range(1, code.length() + 1):
        for others in combinations(range(1, code.length()), size - 1):
            if parity.matrix_from_columns([0, *others]).rank() < size:
                return size
    return code.length()
