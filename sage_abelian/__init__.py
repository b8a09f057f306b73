"""Abelian codes for SageMath. The names in ``__all__`` are the whole public interface."""

from importlib import import_module
from importlib.util import find_spec
from multiprocessing import parent_process
from threading import current_thread, main_thread
from typing import TYPE_CHECKING

from . import _moved, _pickles

if find_spec("sage") is None or find_spec("sage.coding") is None:
    raise ImportError(
        "sage-abelian needs Sage, and this Python has none. To get one, run "
        '`python -m pip install ".[passagemath]"` in the source folder. If you have SageMath, run '
        "`python -m pip install .` with its own Python: that of its conda environment, or else "
        "`sage -python`"
    )

if TYPE_CHECKING:
    from .bernal_simon.check_tensor import CheckTensor
    from .bernal_simon.staircase import Staircase
    from .codes.abelian import AbelianCode
    from .codes.affine_invariant import AffineInvariantCode
    from .codes.cross_check import CrossCheck
    from .codes.group_code import GroupCode
    from .codes.invariant import InvariantCode
    from .codes.quasi_abelian import QuasiAbelianCode
    from .codes.recorded import Record
    from .codes.sage_cyclic import cyclic_check_positions
    from .codes.stabilizer import StabilizerCode
    from .decoding.erasure_decoders import AlgebraicDecoder, NearestDecoder
    from .decoding.permutation.decoder import PermutationDecoder
    from .decoding.permutation.pd_set import PDSet
    from .distance.bounds import DistanceBounds
    from .encoding.encoders import BernalSimonEncoder
    from .files.reading import read_matrix
    from .search.catalogue import record_codes
    from .search.census import census
    from .search.exhaustive.best import best_codes
    from .search.listing import (
        abelian_codes,
        abelian_groups,
        codes_with_check_positions,
        group_codes,
    )
    from .search.randomised.finder import find_code
    from .search.randomised.records import find_records
    from .search.table import DistanceTable, distance_table

__version__ = "1.3.0"
__all__ = [
    "AbelianCode",
    "AffineInvariantCode",
    "AlgebraicDecoder",
    "BernalSimonEncoder",
    "CheckTensor",
    "CrossCheck",
    "DistanceBounds",
    "DistanceTable",
    "GroupCode",
    "InvariantCode",
    "NearestDecoder",
    "PDSet",
    "PermutationDecoder",
    "QuasiAbelianCode",
    "Record",
    "StabilizerCode",
    "Staircase",
    "abelian_codes",
    "abelian_groups",
    "best_codes",
    "census",
    "codes_with_check_positions",
    "cyclic_check_positions",
    "distance_table",
    "find_code",
    "find_records",
    "group_codes",
    "read_matrix",
    "record_codes",
]

_HOMES = {
    "AbelianCode": "codes.abelian",
    "AffineInvariantCode": "codes.affine_invariant",
    "GroupCode": "codes.group_code",
    "InvariantCode": "codes.invariant",
    "QuasiAbelianCode": "codes.quasi_abelian",
    "StabilizerCode": "codes.stabilizer",
    "read_matrix": "files.reading",
    "cyclic_check_positions": "codes.sage_cyclic",
    "abelian_codes": "search.listing",
    "abelian_groups": "search.listing",
    "group_codes": "search.listing",
    "best_codes": "search.exhaustive.best",
    "census": "search.census",
    "record_codes": "search.catalogue",
    "codes_with_check_positions": "search.listing",
    "distance_table": "search.table",
    "find_code": "search.randomised.finder",
    "find_records": "search.randomised.records",
    "AlgebraicDecoder": "decoding.erasure_decoders",
    "BernalSimonEncoder": "encoding.encoders",
    "CheckTensor": "bernal_simon.check_tensor",
    "CrossCheck": "codes.cross_check",
    "DistanceBounds": "distance.bounds",
    "DistanceTable": "search.table",
    "NearestDecoder": "decoding.erasure_decoders",
    "PDSet": "decoding.permutation.pd_set",
    "PermutationDecoder": "decoding.permutation.decoder",
    "Record": "codes.recorded",
    "Staircase": "bernal_simon.staircase",
}

_restore = _pickles.restore  # the one function that new pickles name
_moved.install()

# Workers import this package to unpickle their units. They need no Sage, which cannot even start
# off the main thread. So the public names are fetched on first use.
if parent_process() is None and current_thread() is main_thread():
    import_module("._sage", __name__)


def __getattr__(name: str) -> object:
    if name == "decoding":  # an import of one of its old modules has not imported it
        return import_module(".decoding", __name__)
    if name not in _HOMES:
        return _moved.submodule(__name__, name)
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
