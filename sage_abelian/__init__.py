"""Abelian codes for SageMath. The names in ``__all__`` are the whole public interface."""

from importlib import import_module
from importlib.util import find_spec
from multiprocessing import parent_process
from threading import current_thread, main_thread
from typing import TYPE_CHECKING, Any

if find_spec("sage") is None or find_spec("sage.coding") is None:
    raise ImportError(
        "sage-abelian needs Sage, and this Python has none. To get one, run "
        '`python -m pip install ".[passagemath]"` in the source folder. If you have SageMath, run '
        "`python -m pip install .` with its own Python: that of its conda environment, or else "
        "`sage -python`"
    )

if TYPE_CHECKING:
    from .affine import AffineInvariantCode
    from .classes.invariant import InvariantCode
    from .classes.quasi_abelian import QuasiAbelianCode
    from .classes.stabilizer import StabilizerCode
    from .code import AbelianCode
    from .cyclic import cyclic_check_positions
    from .files.reading import read_matrix
    from .search.census import census
    from .search.exhaustive.best import best_codes
    from .search.listing import abelian_codes, abelian_groups, codes_with_check_positions
    from .search.randomised.finder import find_code
    from .search.randomised.records import find_records
    from .search.table import distance_table

__version__ = "1.2.0"
__all__ = [
    "AbelianCode",
    "AffineInvariantCode",
    "InvariantCode",
    "QuasiAbelianCode",
    "StabilizerCode",
    "abelian_codes",
    "abelian_groups",
    "best_codes",
    "census",
    "codes_with_check_positions",
    "cyclic_check_positions",
    "distance_table",
    "find_code",
    "find_records",
    "read_matrix",
]

_HOMES = {
    "AbelianCode": "code",
    "AffineInvariantCode": "affine",
    "InvariantCode": "classes.invariant",
    "QuasiAbelianCode": "classes.quasi_abelian",
    "StabilizerCode": "classes.stabilizer",
    "read_matrix": "files.reading",
    "cyclic_check_positions": "cyclic",
    "abelian_codes": "search.listing",
    "abelian_groups": "search.listing",
    "best_codes": "search.exhaustive.best",
    "census": "search.census",
    "codes_with_check_positions": "search.listing",
    "distance_table": "search.table",
    "find_code": "search.randomised.finder",
    "find_records": "search.randomised.records",
}


# Workers import this package to unpickle their units. They need no Sage, which cannot even start
# off the main thread. So the public names are fetched on first use.
if parent_process() is None and current_thread() is main_thread():
    import_module("._sage", __name__)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
