"""Operations on abelian codes of length about a million, which need no matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from sage_abelian import AbelianCode

from .tools import in_fresh_process, target, warm_up

OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "sum": lambda code, small: code.sum(small),
    "intersection": lambda code, small: code.intersection(small),
    "schur_product": lambda code, small: code.schur_product(small),
    "hull": lambda code, small: code.hull(),
    "Hermitian hull": lambda code, small: code.hull(hermitian=True),
    "subfield_subcode": lambda code, small: code.subfield_subcode(2),
    "trace_code": lambda code, small: code.trace_code(2),
}


def operation(name: str, orders: tuple[int, ...]) -> Callable[[], int]:
    """One code has about half of the orbits as zeros, and the other has ten as nonzeros."""
    warm_up()
    exponents = np.random.default_rng(1).integers(0, orders, (2**16, len(orders)))
    code = AbelianCode(4, orders, exponents)
    small = AbelianCode.from_nonzeros(4, orders, exponents[:10] + 1)
    return lambda: int(OPERATIONS[name](code, small).dimension())


def main() -> None:
    for orders in (1023, 1023), (2**20 - 1,):
        for name in OPERATIONS:
            target(
                f"{name} on {orders}", in_fresh_process(operation, name, orders)[0], "<=", 1, " s"
            )
