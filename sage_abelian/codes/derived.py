"""Codes that are made from other codes. Pickles name these classes, so they must stay here."""

from __future__ import annotations

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from .. import _sage
from .._arguments import integers
from .._sage import (
    AbstractLinearCode,
    ExtendedCode,
    Integer,
    LinearCode,
    MatrixSpace,
    PuncturedCode,
    cached_method,
)
from .._work.run import Run
from ..bernal_simon.ideal import HasIdeal, ideal_of
from ..decoding import algebraic
from ..decoding.algebraic import BoundedCorrector
from ..decoding.erasure_decoders import NearestDecoder
from ..distance.definition import Lead, SymmetrySearch
from ..distance.leads import Derivation, Formula
from ..distance.questions import Counts
from ..encoding.encoders import BernalSimonEncoder
from ..encoding.parent_encoding import ExtendedEncoding, PuncturedEncoding, ShortenedEncoding
from ..fields import storage
from ..linear.given import Given
from ..linear.matrix_encoding import Encoding, MatrixEncoding
from ..linear.monomials import Symmetry
from ..linear.systematic import Basis
from ..theorems import formulas
from ..theorems.ideals import IdealProblem
from ..theorems.reed_muller import symmetry_of_extension
from .base import basis_of
from .invariant import InvariantCode

_NEAREST = {"Nearest": NearestDecoder}
_SMALL_MATRIX = 2**20  # entries; a parent with no larger a basis is eliminated quickly


class Derived(InvariantCode):
    """``_arguments`` rebuild it."""

    _arguments: tuple[Any, ...]

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        return self._written_class(), self._arguments

    @cached_property
    def _generator_matrix(self) -> Any:
        return self._echelon_matrix()

    def _formula(self) -> Formula | None:
        return None

    def _leads(self) -> list[Lead]:
        return [Derivation("parts", self._formula)]


class Dual(Derived):
    def __init__(self, code: InvariantCode) -> None:
        self._arguments, self._source = (code,), code
        self._set_up(code.base_ring(), code.length())

    @cached_property
    def _basis(self) -> Basis:
        return self._source._basis.of_dual(self._symbols.echelon)

    @cached_property
    def _symmetry(self) -> Symmetry:
        return self._source._symmetry.on_dual()

    @cached_property
    def _given(self) -> Given | None:
        given = self._source._given
        return None if given is None else given.of_dual()

    def _symmetry_search(self) -> SymmetrySearch | None:
        search = self._source._symmetry_search()
        if search is None:
            return None
        return SymmetrySearch(search.seconds, lambda: search.known().on_dual())

    @cached_property
    def _recognised(self) -> IdealProblem | None:
        problem = self._source._recognised
        if problem is None:
            return None
        return IdealProblem(problem.ideal.with_zeros(problem.ideal.zeros.dual()))

    def _leads(self) -> list[Lead]:
        return self._recognition()


class ExtendedDecoder(_sage.ExtendedCodeOriginalCodeDecoder):
    """Sage's own appends the sum of the symbols, where the code has its negative."""

    def decode_to_code(self, y: Any, **kwargs: Any) -> Any:
        decoded = super().decode_to_code(y, **kwargs)
        words = decoded if isinstance(decoded, list) else [decoded]
        for word in words:
            word[-1] = -sum(word[:-1])
        return decoded


class Extended(Derived, ExtendedCode):
    _registered_encoders: ClassVar[dict[str, Any]] = dict(ExtendedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, Any]] = _NEAREST | {"OriginalDecoder": ExtendedDecoder}
    _repr_, _latex_ = ExtendedCode._repr_, ExtendedCode._latex_

    def __init__(self, code: InvariantCode) -> None:
        self._arguments, self._source = (code,), code
        ExtendedCode.__init__(self, code)

    @cached_property
    def _bounded_corrector(self) -> BoundedCorrector | None:
        parent = self._source._bounded_corrector
        if parent is None:
            return None
        return algebraic.ExtendedCorrector(parent, self._symbols.alphabet)

    def _decodes_algebraically(self) -> bool:
        return self._source._decodes_algebraically()

    @cached_property
    def _encoding(self) -> Encoding:
        return ExtendedEncoding(self._source._encoding, self._symbols.alphabet)

    @cached_property
    def _default_decoder_is_quick(self) -> bool:
        return self._source._default_decoder_is_quick

    @cached_property
    def _basis(self) -> Basis:
        return self._source._basis.extended(self._symbols.echelon)

    @cached_property
    def _symmetry(self) -> Symmetry:
        source = self._source
        if isinstance(source, HasIdeal) and self._symbols.alphabet.compiled:
            affine = symmetry_of_extension(ideal_of(source))
            if affine is not None:
                return affine
        return formulas.extended_symmetry(source._symmetry, self._basis)

    def _formula(self) -> Formula:
        transitive = self._symbols.alphabet.q > 2 and self._symmetry.transitive
        return formulas.extended(self._source._distance.engine, transitive)

    def _derived_counts(self) -> Counts | None:
        source, binary = self._source, self._symbols.alphabet.q == 2
        kept = None if binary else source._summing_to_zero()

        def counts(run: Run, most: int) -> list[int]:
            # A word keeps its weight if its symbols sum to zero, and else gains one.
            every = source._distance.counts(run, most)
            same = [a * (1 - w % 2) for w, a in enumerate(every)]
            same = same if kept is None else kept._distance.counts(run, most)
            return [1, *(same[w] + every[w - 1] - same[w - 1] for w in range(1, most + 1))]

        return counts if binary or kept is not None else None


class _Cut(Derived):
    """A code with some positions taken out."""

    _corrector_class: Any
    _encoding_class: Any

    @cached_property
    def _encodes_through_parent(self) -> bool:
        """Whether that needs fewer rows than the parent's basis has, and so is the quicker way."""
        if not (isinstance(self._source, HasIdeal) and self._symbols.alphabet.compiled):
            return False
        n, k = int(self._source.length()), int(self._source.dimension())
        rows = min(k, n - k)
        return n * rows > _SMALL_MATRIX and len(self._removed) < rows

    @cached_property
    def _encoding(self) -> Encoding:
        if self._encodes_through_parent:
            return self._encoding_class(ideal_of(self._source), self._removed)
        return super()._encoding

    @cached_property
    def _dimension(self) -> Any:
        if self._encodes_through_parent:
            return Integer(len(self._encoding.information))
        return Integer(self._basis.dimension)

    @cached_method
    def parity_check_matrix(self) -> Any:
        """Sage's own would first make the generator matrix, which may be far larger."""
        return self.dual_code().generator_matrix()

    @cached_property
    def _bounded_corrector(self) -> BoundedCorrector | None:
        parent = self._source._bounded_corrector
        if parent is None:
            return None
        return self._corrector_class(parent, int(self._source.length()), self._removed)

    def _decodes_algebraically(self) -> bool:
        return self._source._decodes_algebraically()

    def _cut(self, code: InvariantCode, positions: tuple[int, ...]) -> None:
        self._arguments, self._source = (code, positions), code
        self._removed = np.array(positions, int)

    @cached_property
    def _symmetry(self) -> Symmetry:
        return self._source._symmetry.without(self._removed)

    def _at_any_position(self) -> bool:
        """Whether one position is taken out, and each would give the same weights."""
        return len(self._removed) == 1 and self._source._symmetry.transitive


class PuncturedDecoder(_sage.PuncturedCodeOriginalCodeDecoder):
    """Sage's own would pass the arguments of the parent's default decoder to one of ours."""

    def __init__(
        self, code: Any, strategy: str | None = None, original_decoder: Any = None, **kwargs: Any
    ) -> None:
        if strategy is None and original_decoder is None:
            strategy = "random-values" if kwargs else "error-erasure"
        super().__init__(code, strategy, original_decoder, **kwargs)


class Punctured(_Cut, PuncturedCode):
    _registered_encoders: ClassVar[dict[str, Any]] = dict(PuncturedCode._registered_encoders)
    _registered_decoders: ClassVar[dict[str, Any]] = _NEAREST | {"OriginalCode": PuncturedDecoder}
    _corrector_class = algebraic.PuncturedCorrector
    _encoding_class = PuncturedEncoding
    _default_decoder_is_quick = False  # with a table, Sage's would guess the missing symbols
    _repr_, _latex_ = PuncturedCode._repr_, PuncturedCode._latex_

    def __init__(self, code: InvariantCode, positions: tuple[int, ...]) -> None:
        self._cut(code, positions)
        PuncturedCode.__init__(self, code, set(positions))

    def encode(
        self, m: Any, original_encode: bool = False, encoder_name: str | None = None, **kwargs: Any
    ) -> Any:
        """Sage's own fails with ``original_encode``."""
        if not original_encode:
            return self.encoder(encoder_name, **kwargs).encode(m)
        word = self._symbols.word(
            self._source.encode(m, encoder_name=encoder_name, **kwargs), self._source.length()
        )
        return self._symbols.vector(np.delete(word, self._removed))

    @cached_property
    def _basis(self) -> Basis:
        return self._source._basis.punctured(self._removed, self._symbols.echelon)

    def _formula(self) -> Formula:
        return formulas.punctured(self._source._distance.engine, self._removed, self.dimension())

    def _derived_counts(self) -> Counts | None:
        source, n = self._source, int(self._source.length())

        def counts(run: Run, most: int) -> list[int]:
            # Of the words of weight w, a share of w / n is nonzero at the position.
            every = source._distance.counts(run, most + 1)
            return [((n - w) * every[w] + (w + 1) * every[w + 1]) // n for w in range(most + 1)]

        return (
            counts if self._at_any_position() and self.dimension() == source.dimension() else None
        )


class Shortened(_Cut):
    _registered_decoders: ClassVar[dict[str, Any]] = dict(_NEAREST)
    _corrector_class = algebraic.ShortenedCorrector
    _encoding_class = ShortenedEncoding

    def __init__(self, code: InvariantCode, positions: tuple[int, ...]) -> None:
        self._cut(code, positions)
        self._set_up(code.base_ring(), code.length() - len(positions))

    @cached_property
    def _shortening(self) -> tuple[InvariantCode, np.ndarray]:
        """The first parent that is not shortened, and all the positions that it has lost."""
        if not isinstance(self._source, Shortened):
            return self._source, self._removed
        parent, removed = self._source._shortening
        kept = np.setdiff1d(np.arange(parent.length()), removed)
        return parent, np.concatenate([removed, kept[self._removed]])

    @cached_property
    def _dimension(self) -> Any:
        """A long parent's own information set gives it with no matrix, if few checks are lost."""
        parent, removed = self._shortening
        if isinstance(parent, HasIdeal):
            ideal = ideal_of(parent)
            rows = min(ideal.dimension, ideal.zeros.size)
            lost_checks = np.count_nonzero(ideal.construction().check_mask[removed])
            if ideal.length * rows > _SMALL_MATRIX and lost_checks < min(rows, len(removed)):
                encoding = ShortenedEncoding(ideal, removed, ideal.group.axes(None))
                return Integer(len(encoding.information))
        return super()._dimension

    def _known(self, kind: str) -> dict[str, Any]:
        if kind == "encoder" and isinstance(self._shortening[0], HasIdeal):
            return {"BernalSimon": BernalSimonEncoder} | super()._known(kind)
        return super()._known(kind)

    @cached_property
    def _basis(self) -> Basis:
        return self._source._basis.shortened(self._removed, self._symbols.echelon)

    @cached_property
    def _given(self) -> Given | None:
        given = self._source._given
        if given is None or not given.dual:
            return None
        return Given(np.delete(given.rows, self._removed, axis=1), True)

    def _formula(self) -> Formula:
        return formulas.shortened(self._source._distance.engine, self._removed)

    def _derived_counts(self) -> Counts | None:
        source, n = self._source, int(self._source.length())

        def counts(run: Run, most: int) -> list[int]:
            return [(n - w) * a // n for w, a in enumerate(source._distance.counts(run, most))]

        return counts if self._at_any_position() else None


def _positions(code: InvariantCode, positions: Any) -> tuple[int, ...]:
    listed = list(positions) if isinstance(positions, (set, frozenset)) else positions
    chosen = tuple(dict.fromkeys(integers(listed, "the positions")))
    if chosen and not 0 <= min(chosen) <= max(chosen) < code.length():
        raise ValueError(f"the positions must lie in 0..{code.length() - 1}, not {list(chosen)}")
    return chosen


def punctured(code: InvariantCode, positions: Any) -> InvariantCode | PuncturedCode:
    """A code with no position left is one of Sage's own."""
    chosen = _positions(code, positions)
    if len(chosen) == code.length():
        return PuncturedCode(code, set(chosen))
    return Punctured(code, chosen)


def shortened(code: InvariantCode, positions: Any) -> InvariantCode | LinearCode:
    chosen = _positions(code, positions)
    if len(chosen) == code.length():
        return code._plain().shortened(chosen)
    return Shortened(code, chosen)


class _Combined(Derived):
    """The result of Sage's method ``_method`` on several codes."""

    _method: ClassVar[str]

    def __init__(self, *codes: Any) -> None:
        for code in codes:
            if not isinstance(code, AbstractLinearCode):
                raise TypeError(f"{self._method} takes Sage linear codes, not {code!r}")
        self._made = self._make(*codes)
        self._parts = [c if isinstance(c, InvariantCode) else InvariantCode(c) for c in codes]
        self._set_up(self._made.base_ring(), self._made.length())
        self._alike = all(code.base_ring() == self.base_ring() for code in codes)

    def _make(self, *codes: Any) -> Any:
        return getattr(LinearCode, self._method)(*codes)

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        # Another Sage may choose other rows, and Construction X then has other words.
        rows = storage.stored_rows(self._symbols.matrix_labels(self._generator_matrix))
        return _restore, (storage.VERSION, self._written_class(), self._parts, rows)

    @cached_property
    def _basis(self) -> Basis:
        return basis_of(self._made)

    @cached_property
    def _generator_matrix(self) -> Any:
        return self._made.generator_matrix()

    @cached_property
    def _encoding(self) -> Encoding:
        return MatrixEncoding(self._symbols, self._symbols.matrix_labels(self._generator_matrix))

    def _surviving(self, first: Symmetry, second: Symmetry) -> Symmetry:
        return formulas.continued_symmetry(first, self._problem.form)

    @cached_property
    def _symmetry(self) -> Symmetry:
        alphabet = self._symbols.alphabet
        if not (self._alike and alphabet.compiled and self.dimension()):
            return Symmetry(alphabet, int(self.length()))
        return self._surviving(self._parts[0]._symmetry, self._parts[1]._symmetry)

    def _combine(self, *engines: Any) -> Formula | None:
        raise NotImplementedError

    def _formula(self) -> Formula | None:
        if not (self._alike and all(part.dimension() for part in self._parts)):
            return None
        return self._combine(*(part._distance.engine for part in self._parts))


def _restore(version: int, kind: Any, parts: list[Any], rows: tuple[Any, ...]) -> Any:
    """Pickles name this function, so it must stay here."""
    storage.check_version(version)
    code = kind(*parts)
    matrix = code._symbols.matrix(storage.restored_rows(rows))
    matrix.set_immutable()
    code._made, code._generator_matrix = LinearCode(matrix), matrix
    return code


class DirectSum(_Combined):
    _method = "direct_sum"

    def _surviving(self, first: Symmetry, second: Symmetry) -> Symmetry:
        return formulas.sum_symmetry(first, second)

    def _combine(self, *engines: Any) -> Formula:
        return formulas.direct_sum(*engines)

    def _derived_counts(self) -> Counts | None:
        def counts(run: Run, most: int) -> list[int]:
            left, right = (np.array(p._distance.counts(run, most), object) for p in self._parts)
            return list(np.convolve(left, right)[: most + 1])

        return counts if self._alike else None


class Product(_Combined):
    _method = "product_code"

    def _surviving(self, first: Symmetry, second: Symmetry) -> Symmetry:
        return formulas.product_symmetry(first, second)

    def _combine(self, *engines: Any) -> Formula:
        return formulas.product(*engines)


class Plotkin(_Combined):
    _method = "u_u_plus_v_code"

    def _surviving(self, first: Symmetry, second: Symmetry) -> Symmetry:
        return formulas.doubled_symmetry(first, second, self._basis)

    def _combine(self, *engines: Any) -> Formula:
        return formulas.u_u_plus_v(*engines)


class Juxtaposed(_Combined):
    _method = "juxtapose"

    def _combine(self, *engines: Any) -> Formula:
        return formulas.juxtaposed(engines[0], engines[1], self._problem.form)


class ConstructionX(_Combined):
    _method = "construction_x"

    def _make(self, *codes: Any) -> Any:
        """Sage's own matrix, by one elimination where Sage does one for each row."""
        code, subcode, tail = codes
        same_field = code.base_ring() == subcode.base_ring() == tail.base_ring()
        if not same_field or subcode.length() != code.length():
            return super()._make(*codes)
        rows = subcode.generator_matrix().stack(code.generator_matrix())
        rows = rows.matrix_from_rows(rows.transpose().pivots())
        if rows.nrows() > code.dimension():
            raise ValueError(f"{subcode} is not a subcode of {code}")
        if tail.dimension() > code.dimension():
            raise ValueError(f"the tail {tail} has a greater dimension than {code}")
        zeros = MatrixSpace(code.base_ring(), code.dimension() - tail.dimension(), tail.length())(0)
        return LinearCode(rows.augment(zeros.stack(tail.generator_matrix())))

    def _combine(self, *engines: Any) -> Formula | None:
        code, subcode, tail = engines
        dimensions = [part.dimension() for part in self._parts]
        if dimensions[1] + dimensions[2] < dimensions[0]:  # some cosets have no tail
            return None
        return formulas.construction_x(code, subcode, tail, self._problem.form)


class ConstructionXX(_Combined):
    _method = "construction_xx"

    def _make(self, *codes: Any) -> Any:
        """Sage has no such method."""
        code, first, second, first_tail, second_tail = codes
        if any(other.base_ring() != code.base_ring() for other in codes):
            raise ValueError("the codes of Construction XX must all be over one field")
        echelon = code._symbols.echelon
        rows = code._basis.systematic(np.arange(code.length()), echelon).generator()
        columns = [rows]
        for subcode, tail in (first, first_tail), (second, second_tail):
            if subcode.length() != code.length() or not subcode.is_subcode(code):
                raise ValueError(f"{subcode} is not a subcode of {code}")
            codimension = code.dimension() - subcode.dimension()
            if tail.dimension() != codimension:
                raise ValueError(
                    f"a subcode of codimension {codimension} needs a tail of that dimension, "
                    f"not {tail}"
                )
            columns.append(formulas.tails_of(rows, basis_of(subcode), basis_of(tail), echelon))
        return LinearCode(code._symbols.matrix(np.hstack(columns)))

    def _combine(self, *engines: Any) -> Formula | None:
        common = self._parts[1].dual_code().generator_matrix()
        common = common.stack(self._parts[2].dual_code().generator_matrix())
        intersection = InvariantCode.from_checks(common)
        if not intersection.dimension():
            return None
        return formulas.construction_xx(
            [*engines, intersection._distance.engine], self._problem.form
        )
