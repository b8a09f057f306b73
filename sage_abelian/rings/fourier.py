"""The Fourier transform on an abelian group, over a field that holds the roots of unity."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .._sage import Element, FiniteField
from .._work.run import Run
from ..fields.symbols import Symbols, element, symbols
from ..groups.group import Group, prime_factors

_MOST_STEPS = 2**33  # multiplications of labels
_MOST_SLOW_STEPS = 2**28  # and of Sage's elements, in a field that the kernels do not serve

# It gives total + factor * values.
AddMultiple = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def _steps(group: Group) -> int:
    return group.size * sum(p * e for r in group.orders for p, e in prime_factors(r).items())


def _along_the_rows(values: np.ndarray, powers: np.ndarray, add: AddMultiple) -> np.ndarray:
    """Row k of the result is the sum of ``powers[j * k]`` times row j, by Cooley and Tukey.

    With r = p m, write j = p a + b. The sums over a are p transforms of length m.
    """
    r, width = values.shape
    if r == 1:
        return values
    p = min(prime_factors(r))
    m, k = r // p, np.arange(r)
    parts = _along_the_rows(values.reshape(m, p * width), powers[::p], add).reshape(m, p, width)
    total = parts[k % m, 0]
    for b in range(1, p):
        total = add(total, powers[b * k % r, None], parts[k % m, b])
    return total


def transform(group: Group, roots: Sequence[Element], labels: np.ndarray, run: Run) -> np.ndarray:
    """The values of a polynomial at (roots[0]^e_1, ..., roots[n - 1]^e_n), for each exponent e."""
    convert = symbols(roots[0].parent())
    alphabet, steps, done = convert.alphabet, _steps(group), 0
    if steps > (_MOST_STEPS if alphabet.compiled else _MOST_SLOW_STEPS):
        raise ValueError(
            f"the Fourier transform on {group} takes {steps:,} steps, past the limit of 2^33, or "
            "of 2^28 in a field of more than 65,536 elements"
        )

    def add(total: np.ndarray, factor: np.ndarray, values: np.ndarray) -> np.ndarray:
        nonlocal done
        run.tick()
        done += total.size
        if not alphabet.compiled:
            return total + factor * values
        return alphabet.sum(np.array([total, alphabet.multiply(factor, values)]))

    def held(elements: list[Element]) -> np.ndarray:
        return convert.labels(elements) if alphabet.compiled else np.fromiter(elements, object)

    run.show(lambda: ("the Fourier transform", done / max(steps, 1)))
    values = labels if alphabet.compiled else held(convert.elements(labels))
    for root, r in zip(roots, group.orders):  # each turn moves its axis from first to last
        values = _along_the_rows(values.reshape(r, -1), held(root.powers(r)), add).T.ravel()
    return values if alphabet.compiled else convert.labels(values.tolist())


def embedded(labels: np.ndarray, embed: Element) -> np.ndarray:
    """The labels of some symbols in a larger field."""
    distinct, where = np.unique(labels, return_inverse=True)
    images = [embed(x) for x in symbols(embed.domain()).elements(distinct)]
    return symbols(embed.codomain()).labels(images)[where]


def _digit_matrix(convert: Symbols, labels: np.ndarray, prime_field: FiniteField) -> Element:
    digits = convert.alphabet.digits(labels)
    return symbols(prime_field).matrix(digits.astype(symbols(prime_field).alphabet.dtype))


def preimages(labels: np.ndarray, embed: Element) -> np.ndarray | None:
    """The inverse of :func:`embedded`; ``None`` if a symbol lies outside the smaller field."""
    field, large = embed.domain(), symbols(embed.codomain())
    small, prime_field = symbols(field).alphabet, field.prime_subfield()
    distinct, where = np.unique(labels, return_inverse=True)
    if len(distinct) > small.q:
        return None
    basis = large.labels([embed(element(field, small.p**i)) for i in range(small.degree)])
    rows, wanted = (_digit_matrix(large, each, prime_field) for each in (basis, distinct))
    if rows.stack(wanted).rank() > small.degree:
        return None
    digits = symbols(prime_field).matrix_labels(rows.solve_left(wanted))
    return small.labels(digits.astype(np.int64 if small.compiled else object))[where]
