"""The defining sets of affine-invariant codes, and the information sets of the paper's sequels.

Such a code has a position for each x in GF(q^m). Its *zeros*, held as a mask, are the s in
0..q^m - 1 for which every word has the sum of c_x x^s equal to 0. The exponent 0 says that a word's
symbols sum to zero. The others are the defining set of the cyclic code that it extends, with
q^m - 1 for 0.
"""

from __future__ import annotations

import math
from itertools import combinations

import numpy as np

from ..groups.group import Group, multiplicative_order, prime_factors
from .construction import Construction
from .defining_set import DefiningSet


def extended_zeros(cyclic: np.ndarray) -> np.ndarray:
    return np.concatenate([[True], cyclic[1:], cyclic[:1]])


def cyclic_zeros(zeros: np.ndarray) -> np.ndarray:
    return np.concatenate([zeros[-1:], zeros[1:-1]])


def dual_zeros(zeros: np.ndarray) -> np.ndarray:
    return ~zeros[::-1]


def missing_exponent(p: int, zeros: np.ndarray) -> tuple[int, int] | None:
    """A zero, and an exponent that is no zero although its base-p digits are no larger.

    By Kasami, Lin and Peterson, the affine maps keep the code exactly if there is no such pair.
    """
    place = 1
    while place < len(zeros):
        by_digit = zeros.reshape(-1, p, place)
        lacking = by_digit[:, 1:] > by_digit[:, :-1]
        if lacking.any():
            high, digit, low = np.unravel_index(lacking.argmax(), lacking.shape)
            missing = int((high * p + digit) * place + low)
            return missing + place, missing
        place *= p
    return None


def _digit_sums(q: int, variables: int) -> np.ndarray:
    sums = np.zeros(1, np.min_scalar_type(variables * (q - 1)))
    for _ in range(variables):
        sums = np.add.outer(np.arange(q, dtype=sums.dtype), sums).ravel()
    return sums


def reed_muller_zeros(q: int, variables: int, order: int) -> np.ndarray:
    return np.asarray(_digit_sums(q, variables) < variables * (q - 1) - order)


def reed_muller_order(q: int, variables: int, zeros: np.ndarray) -> int | None:
    """The order of the nonzero Reed–Muller code with these zeros, if there is one."""
    if zeros.all():
        return None
    order = variables * (q - 1) - int(_digit_sums(q, variables)[~zeros].min())
    return order if np.array_equal(zeros, reed_muller_zeros(q, variables, order)) else None


def reed_muller_distance(q: int, variables: int, order: int) -> int:
    whole, rest = divmod(order, q - 1)
    return int((q - rest) * q ** (variables - whole) // q)


def _splittings(q: int, variables: int) -> list[tuple[int, int]]:
    """The coprime r1 and r2 above 1 with product q^m - 1, such that q has order m modulo r1."""
    n = q**variables - 1
    powers = [p**e for p, e in prime_factors(n).items()]
    subsets = (subset for size in range(1, len(powers)) for subset in combinations(powers, size))
    firsts = sorted(map(math.prod, subsets))
    return [(r, n // r) for r in firsts if multiplicative_order(q, r) == variables]


def _errors_moved(variables: int, factors: tuple[int, ...]) -> int:
    """Some column has few enough of them to leave m consecutive cells free."""
    return ((factors[0] - 1) // variables + 1) * math.prod(factors[1:]) - 1


def best_factors(q: int, variables: int) -> tuple[int, ...]:
    splittings: list[tuple[int, ...]] = [*_splittings(q, variables)] or [(q**variables - 1,)]
    return max(splittings, key=lambda factors: _errors_moved(variables, factors))


def sequel_errors(q: int, variables: int) -> int:
    """How many errors the multiplications move off the first-order code's Gamma."""
    return _errors_moved(variables, best_factors(q, variables))


def construction(q: int, zeros: np.ndarray, factors: tuple[int, ...]) -> Construction:
    """Of the dual, punctured at the origin: a cyclic code, written on these coprime orders."""
    group, exponents = Group(factors), np.flatnonzero(cyclic_zeros(dual_zeros(zeros)))
    mask = np.zeros(factors, bool)
    mask[tuple(exponents % r for r in factors)] = True
    return Construction(DefiningSet(q, group, mask.ravel()), tuple(range(len(factors))))


def information_exponents(q: int, zeros: np.ndarray, factors: tuple[int, ...]) -> np.ndarray:
    """The t whose remainders lie in Gamma, ascending, by the Chinese remainder theorem."""
    n = math.prod(factors)
    cells = np.nonzero(construction(q, zeros, factors).check_mask.reshape(factors))
    terms = (cell * (n // r * pow(n // r, -1, r)) for cell, r in zip(cells, factors))
    return np.sort(np.asarray(sum(terms)) % n)
