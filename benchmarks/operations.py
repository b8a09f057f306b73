"""Operations on abelian codes of length about a million, which need no matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage_abelian import AbelianCode

from .tools import in_fresh_process, random_leaders, target, warm_up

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
    warm_up()
    code = AbelianCode(4, orders, random_leaders(4, orders, 2**19))
    small = AbelianCode.from_nonzeros(4, orders, random_leaders(4, orders, 100))
    return lambda: int(OPERATIONS[name](code, small).dimension())


def main() -> None:
    for orders in (1023, 1023), (2**20 - 1,):
        for name in OPERATIONS:
            target(
                f"{name} on {orders}", in_fresh_process(operation, name, orders)[0], "<=", 1, " s"
            )
