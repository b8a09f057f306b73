"""Linear codes with a known group of automorphisms."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .. import _limits
from .._sage import (
    AbstractLinearCode,
    FiniteField,
    LinearCode,
    LinearCodeGeneratorMatrixEncoder,
    cached_method,
    on_main_thread,
    symmetric_group,
)
from ..bernal_simon.ideal import HasIdeal, Ideal, fingerprint, ideal_of
from ..decoding.algebraic import BoundedCorrector, FlagCorrector
from ..decoding.erasure_decoders import NearestDecoder
from ..distance.definition import Lead, SymmetrySearch
from ..distance.engine import SEARCH_WORTH, Engine
from ..distance.leads import Derivation, Formula
from ..fields import storage
from ..fields.symbols import symbols
from ..linear.given import Given, user_matrix
from ..linear.matrix_encoding import Encoding, MatrixEncoding
from ..linear.monomials import Monomial, Symmetry
from ..linear.systematic import Basis
from ..linear.user_maps import checked_images
from ..symmetry import detection
from ..theorems import formulas
from ..theorems.ideals import IdealProblem
from .coders import Coders
from .constructions import Constructions
from .equivalence import Equivalence
from .exports import Exports
from .inherited import Corrections
from .measures import Measures
from .permutation_decoding import PermutationDecoding


class InvariantCode(
    Measures, Constructions, Equivalence, Coders, Corrections, Exports, PermutationDecoding
):
    r"""
    A linear code with a known group of automorphisms, which speeds up its distances and weights.

    It has the words and the generator matrix of ``code``. When a proof would take long, it looks
    for the shifts and multipliers that show in the coordinates: see :doc:`own_codes`.

    INPUT:

    - ``code`` -- any Sage linear code over a finite field; one of this package keeps its group
    - ``automorphisms`` -- a Sage permutation group, or a list of generators, each a Sage
      permutation or a tuple of 0-based images; they are checked to preserve the code

    EXAMPLES::

        sage: from sage_abelian import InvariantCode
        sage: InvariantCode(codes.GolayCode(GF(2))).minimum_distance()
        8
        sage: InvariantCode(codes.BCHCode(GF(2), 255, 31)).minimum_distance()
        31
        sage: InvariantCode(codes.HammingCode(GF(2), 3), [(1, 0, 2, 3, 4, 5, 6)])
        Traceback (most recent call last):
        ...
        sage_abelian.linear.user_maps.NotPreserved: the permutation with images
        [1, 0, 2, 3, 4, 5, 6] does not preserve the code
    """

    # Sage adds its own encoders and decoders to these; without them it would write into
    # LinearCode's.
    _registered_encoders: ClassVar[dict[str, Any]] = {
        "GeneratorMatrix": LinearCodeGeneratorMatrixEncoder
    }
    _registered_decoders: ClassVar[dict[str, Any]] = {"Nearest": NearestDecoder}

    _code: Any = None  # the Sage code that this one wraps, if it does
    _rows: Given | None = None  # or the rows that it was made from
    _maps: Sequence[Monomial] = ()  # the user's automorphisms

    def __init__(self, code: Any, automorphisms: Any = ()) -> None:
        if not isinstance(code, AbstractLinearCode):
            raise TypeError(
                f"code must be a Sage linear code, not {code!r}; for a matrix, use "
                "InvariantCode(LinearCode(generators)) or InvariantCode.from_checks(checks)"
            )
        if not isinstance(code.base_ring(), FiniteField) or not code.length():
            raise ValueError(f"code must have a finite field made by GF, and a position: {code}")
        self._code = code
        self._set_up(code.base_ring(), code.length())
        if isinstance(automorphisms, str):
            if not isinstance(code, HasIdeal):
                raise ValueError(f"only an AbelianCode has a group named {automorphisms!r}")
            automorphisms = self._code.automorphism_subgroup(automorphisms)
        if not isinstance(automorphisms, tuple) or automorphisms:
            images = checked_images(automorphisms, self._basis, self._symbols.echelon)
            self._maps = list(map(Monomial, images))

    @classmethod
    def _of_rows(cls, field: Any, rows: Given) -> InvariantCode:
        code: InvariantCode = cls._blank()
        code._rows = rows
        code._set_up(field, rows.rows.shape[1])
        return code

    @staticmethod
    def from_checks(matrix: Any) -> InvariantCode:
        r"""
        Return the code that a parity check matrix annuls.

        Its rows may be dependent. They are kept as the ``parity_check_matrix()``, and if they are
        sparse, distances are proved through them.

        INPUT:

        - ``matrix`` -- a Sage matrix over a finite field; or a binary one as an array or a list

        EXAMPLES::

            sage: from sage_abelian import InvariantCode
            sage: C = InvariantCode.from_checks(matrix(GF(2), [[1, 1, 0], [0, 1, 1], [1, 0, 1]]))
            sage: C.dimension(), C.minimum_distance(), C.parity_check_matrix().nrows()
            (1, 3, 3)
        """
        convert, rows = user_matrix(matrix, "the checks")
        return InvariantCode._of_rows(convert.field, Given(rows, True))

    @cached_property
    def _given(self) -> Given | None:
        code = self._code
        if isinstance(code, InvariantCode):
            return code._given
        if code is None or self._cyclic is not None:
            return self._rows
        _limits.check_matrix(code.dimension(), code.length(), "the generator matrix")
        return Given(self._symbols.matrix_labels(code.generator_matrix()), False)

    @cached_property
    def _cyclic(self) -> Ideal | None:
        return detection.ideal_of_cyclic_code(self._code) if on_main_thread() else None

    @cached_property
    def _basis(self) -> Basis:
        if isinstance(self._code, InvariantCode):
            return self._code._basis
        if self._cyclic is not None:
            return self._cyclic.basis
        assert self._given is not None
        return Basis.spanned(self._symbols.alphabet, *self._given, self._symbols.echelon)

    @property
    def _is_a_matrix(self) -> bool:
        """Whether the code came as words alone. The subclasses know how theirs were made."""
        return self._code is not None or self._rows is not None

    def _known_symmetry(self) -> Symmetry:
        known = self._code._symmetry.maps if isinstance(self._code, InvariantCode) else []
        return Symmetry(self._symbols.alphabet, int(self.length()), [*known, *self._maps])

    @cached_property
    def _detected(self) -> detection.Detected:
        return detection.detect(self._basis, self._given, self._known_symmetry().maps)

    @cached_property
    def _symmetry(self) -> Symmetry:
        return self._detected.symmetry

    def _symmetry_search(self) -> SymmetrySearch | None:
        if not self._is_a_matrix:
            return None
        return SymmetrySearch(
            detection.looking_seconds(self._shape, self._given), self._known_symmetry
        )

    @cached_property
    def _recognised(self) -> IdealProblem | None:
        """The same words as an abelian code, if they are one in these coordinates."""
        if isinstance(self._code, HasIdeal):
            return IdealProblem(ideal_of(self._code))
        ideal = self._cyclic
        if ideal is None and self._is_a_matrix and on_main_thread():  # roots may need PARI
            ideal = detection.as_ideal(self.base_ring(), self._basis, self._detected.shifts)
        return None if ideal is None else IdealProblem(ideal)

    def _recognition(self) -> list[Lead]:
        """An abelian code's theorems, if the code turns out to be one."""

        def formula() -> Formula | None:
            if self._sparse_checks() is not None or self._recognised is None:
                return None  # with sparse checks, this code's own proofs may be far quicker
            return formulas.same_words(Engine(self._recognised))

        search = self._symmetry_search()
        seconds = SEARCH_WORTH * search.seconds if search and self._cyclic is None else -1
        return [Derivation("abelian", formula, seconds)]

    def _leads(self) -> list[Lead]:
        return self._recognition() if self._is_a_matrix else []

    def automorphism_subgroup(self, group: Any = None) -> Any:
        r"""
        Return the permutations that are known to keep the code, as a group that counts from 1.

        They are those given and those :doc:`found <own_codes>`; see
        :meth:`permutation_automorphism_group` for all. A map that also scales symbols, such as a
        constacyclic shift, speeds up distances but is no permutation.

        INPUT:

        - ``group`` -- permutations to check and return in their place

        EXAMPLES::

            sage: from sage_abelian import AbelianCode, InvariantCode
            sage: InvariantCode(codes.BCHCode(GF(2), 31, 5)).automorphism_subgroup().order()
            155
            sage: AbelianCode(GF(2), 23, [1]).extended_code().automorphism_subgroup().order()
            6072
        """
        if isinstance(group, str):
            raise ValueError(f"only an AbelianCode has a group named {group!r}")
        if group is None:
            generators = self._symmetry.permutations()
        else:
            generators = checked_images(group, self._basis, self._symbols.echelon)
        symmetric = symmetric_group(self.length())
        return symmetric.subgroup([symmetric((images + 1).tolist()) for images in generators])

    @cached_property
    def _generator_matrix(self) -> Any:
        if self._code is None:
            return self._echelon_matrix()
        matrix = self._code.generator_matrix().__copy__()
        matrix.set_immutable()
        return matrix

    @cached_method
    def parity_check_matrix(self) -> Any:
        r"""
        Return a parity check matrix. That of :meth:`from_checks` is the one that was given.

        EXAMPLES::

            sage: from sage_abelian import InvariantCode
            sage: InvariantCode(LinearCode(matrix(GF(3), [[1, 1]]))).parity_check_matrix()
            [1 2]
        """
        if self._rows is not None and self._rows.dual:
            return self._symbols.matrix(self._rows.rows)
        return super().parity_check_matrix()

    def _with_independent_checks(self) -> Any:
        return self if self._rows is None else InvariantCode(self)

    @cached_property
    def _encoding(self) -> Encoding:
        code = self._code
        if isinstance(code, InvariantCode):
            return code._encoding
        if code is None:
            return super()._encoding
        return MatrixEncoding(self._symbols, self._symbols.matrix_labels(self._generator_matrix))

    def _decodes_algebraically(self) -> bool:
        wrapped = isinstance(self._code, InvariantCode) and self._code._decodes_algebraically()
        return wrapped or self._recognised is not None

    @cached_property
    def _bounded_corrector(self) -> BoundedCorrector | None:
        if isinstance(self._code, InvariantCode) and self._code._decodes_algebraically():
            return self._code._bounded_corrector
        problem = self._recognised
        if problem is None:
            return None
        return FlagCorrector(problem.ideal, problem.algebraic if self.dimension() else None)

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        if self._rows is not None:
            field, rows = (
                storage.stored_field(self.base_ring()),
                storage.stored_rows(self._rows.rows),
            )
            return _restore_rows, (storage.VERSION, field, rows, self._rows.dual)
        code = self._code
        if not isinstance(code, InvariantCode):
            labels = self._symbols.matrix_labels(self._generator_matrix)
            code = (storage.stored_field(self.base_ring()), storage.stored_rows(labels))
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


def _restore_rows(version: int, field: Any, rows: tuple[Any, ...], dual: bool) -> InvariantCode:
    """Pickles name this function, so it must stay here."""
    storage.check_version(version)
    given = Given(storage.restored_rows(rows), dual)
    return InvariantCode._of_rows(storage.restored_field(field), given)
