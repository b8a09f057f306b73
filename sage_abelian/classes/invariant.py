"""Linear codes with a known group of automorphisms."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .._sage import AbstractLinearCode, FiniteField, LinearCode, LinearCodeGeneratorMatrixEncoder
from ..algebra import storage
from ..algebra.ideal import fingerprint
from ..algebra.matrix_encoding import Encoding, MatrixEncoding
from ..algebra.symbols import symbols
from ..algebra.symmetry import Monomial, Symmetry
from ..algebra.systematic import Basis
from ..decoding.algebraic import BoundedCorrector
from ..decoding.erasure_decoders import NearestDecoder
from ..decoding.groups import checked_images
from .base import basis_of
from .coders import Coders
from .constructions import Constructions
from .equivalence import Equivalence
from .inherited import Corrections
from .measures import Measures


class InvariantCode(Measures, Constructions, Equivalence, Coders, Corrections):
    r"""
    A linear code with a known group of automorphisms, which speeds up its distances and weights.

    It has the words and the generator matrix of ``code``. With no automorphisms it is a general
    tool for any linear code.

    INPUT:

    - ``code`` -- any Sage linear code over a finite field; one of this package keeps its group
    - ``automorphisms`` -- a Sage permutation group, or a list of generators, each a Sage
      permutation or a tuple of 0-based images; they are checked to preserve the code

    EXAMPLES::

        sage: from sage_abelian import InvariantCode
        sage: InvariantCode(codes.GolayCode(GF(2))).minimum_distance()
        8
        sage: shift = [*range(1, 63), 0]
        sage: InvariantCode(codes.BCHCode(GF(2), 63, 11), [shift]).minimum_distance()
        11
        sage: InvariantCode(codes.HammingCode(GF(2), 3), [(1, 0, 2, 3, 4, 5, 6)])
        Traceback (most recent call last):
        ...
        sage_abelian.decoding.groups.NotPreserved: the permutation with images
        [1, 0, 2, 3, 4, 5, 6] does not preserve the code
    """

    # Sage adds its own encoders and decoders to these; without them it would write into
    # LinearCode's.
    _registered_encoders: ClassVar[dict[str, Any]] = {
        "GeneratorMatrix": LinearCodeGeneratorMatrixEncoder
    }
    _registered_decoders: ClassVar[dict[str, Any]] = {"Nearest": NearestDecoder}

    def __init__(self, code: Any, automorphisms: Any = ()) -> None:
        if not isinstance(code, AbstractLinearCode):
            raise TypeError(f"code must be a Sage linear code, not {code!r}")
        if not isinstance(code.base_ring(), FiniteField) or not code.length():
            raise ValueError(f"code must have a finite field made by GF, and a position: {code}")
        self._code, self._maps = code, []
        self._set_up(code.base_ring(), code.length())
        if isinstance(automorphisms, str):
            if not hasattr(code, "automorphism_subgroup"):
                raise ValueError(f"only an AbelianCode has a group named {automorphisms!r}")
            automorphisms = code.automorphism_subgroup(automorphisms)
        if not isinstance(automorphisms, tuple) or automorphisms:
            images = checked_images(automorphisms, self._basis, self._symbols.echelon)
            self._maps = list(map(Monomial, images))

    @cached_property
    def _basis(self) -> Basis:
        return basis_of(self._code)

    @cached_property
    def _symmetry(self) -> Symmetry:
        known = self._code._symmetry.maps if isinstance(self._code, InvariantCode) else []
        return Symmetry(self._symbols.alphabet, int(self.length()), known + self._maps)

    @cached_property
    def _generator_matrix(self) -> Any:
        matrix = self._code.generator_matrix().__copy__()
        matrix.set_immutable()
        return matrix

    @cached_property
    def _encoding(self) -> Encoding:
        code = vars(self).get("_code")
        if isinstance(code, InvariantCode):
            return code._encoding
        if code is None:
            return super()._encoding
        return MatrixEncoding(self._symbols, self._symbols.matrix_labels(self._generator_matrix))

    @cached_property
    def _bounded_corrector(self) -> BoundedCorrector | None:
        code = vars(self).get("_code")
        return code._bounded_corrector if isinstance(code, InvariantCode) else None

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        code = self._code
        if not isinstance(code, InvariantCode):
            rows = self._symbols.matrix_labels(self._generator_matrix)
            code = (storage.stored_field(self.base_ring()), storage.stored_rows(rows))
        return _restore, (storage.VERSION, code, [g.images.tolist() for g in self._maps])

    def __eq__(self, other: object) -> bool:
        return bool(AbstractLinearCode.__eq__(self, other))

    def __hash__(self) -> int:
        return self._fingerprint

    @cached_property
    def _fingerprint(self) -> int:
        positions = np.arange(int(self.length()))
        checks = self._basis.systematic(positions[::-1], self._symbols.echelon).checks
        return fingerprint(self._symbols.alphabet.q, np.isin(positions, checks))


def _restore(version: int, code: Any, automorphisms: list[list[int]]) -> InvariantCode:
    """Pickles name this function, so it must stay here."""
    storage.check_version(version)
    if isinstance(code, InvariantCode):
        return InvariantCode(code, automorphisms)
    matrix = symbols(storage.restored_field(code[0])).matrix(storage.restored_rows(code[1]))
    restored = InvariantCode(LinearCode(matrix), automorphisms)
    restored._generator_matrix = matrix  # LinearCode may have echelonized it
    return restored
