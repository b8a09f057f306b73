"""Sage's encoders with batches and long codes, and the one on the Bernal–Simón information set."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .. import _limits, _sage
from .._pickles import Reduced, by_arguments, by_state, stored_as
from .._sage import AbstractLinearCode, Encoder, Matrix, Vector, cached_method
from .._types import Axes, Rows, WordLike
from ..distance.definition import definition_of
from ..fields.symbols import Symbols, symbols
from ..linear.matrix_encoding import Encoding, MatrixEncoding
from ..theorems.ideals import IdealDefinition
from .ideal_encoding import IdealEncoding
from .parent_encoding import ShortenedEncoding

_SMALL_MATRIX = 2**18  # entries; Sage multiplies by such a generator matrix quickly

_CACHES = ("_encoding", "_symbols")  # a pickle leaves these out


class BatchEncoder(Encoder):
    """An encoder whose messages are those of the code's default one, unless a subclass differs."""

    @cached_property
    def _encoding(self) -> Encoding:
        return definition_of(self.code()).encoding

    @cached_property
    def _symbols(self) -> Symbols:
        return symbols(self.code().base_ring())

    def __reduce__(self) -> Reduced:
        return by_state(self)

    def __getstate__(self) -> dict[str, object]:
        return {key: value for key, value in vars(self).items() if key not in _CACHES}

    def encode(self, word: Vector) -> Vector:
        r"""
        Return the codeword of a message. A long code needs no matrix for this.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 65535, range(1, 23))
            sage: C.encode(vector(GF(2), [1] * 65359)).hamming_weight()
            65535
        """
        k, n = int(self.code().dimension()), int(self.code().length())
        if k * n <= _SMALL_MATRIX:
            return super().encode(word)
        if word not in self.message_space():
            raise ValueError(f"The value to encode must be in {self.message_space()}")
        message = self._symbols.word(self.message_space()(word), k)
        return self._symbols.vector(self._encoding.encode(message[None])[0])

    def encode_many(self, messages: Rows) -> Rows:
        r"""
        Encode each row of a Sage matrix or a NumPy array of :doc:`labels <conventions>`.

        OUTPUT: the codewords, in a new container of the same kind

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: import numpy
            sage: AbelianCode(GF(2), 7, [1]).encoder().encode_many(numpy.array([[1, 0, 0, 0]]))
            array([[1, 1, 0, 1, 0, 0, 0]])
        """
        labels = self._symbols.rows(messages, int(self.code().dimension()), "messages")
        return self._symbols.rows_like(messages, self._encoding.encode(labels))

    def unencode_nocheck(self, c: WordLike) -> Vector:
        r"""
        Return the message of ``c``, which is trusted to be a codeword.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: E = AbelianCode(GF(2), 7, [1]).encoder("BernalSimon")
            sage: E.unencode_nocheck(vector(GF(2), [1, 1, 0, 1, 0, 0, 0]))
            (1, 0, 0, 0)
        """
        word = self._symbols.word(c, int(self.code().length()))
        return self._symbols.vector(self._encoding.messages(word[None])[0])


@stored_as("generator matrix encoder")
class GeneratorMatrixEncoder(BatchEncoder, _sage.LinearCodeGeneratorMatrixEncoder):
    pass


@stored_as("extended encoder")
class ExtendedEncoder(BatchEncoder, _sage.ExtendedCodeExtendedMatrixEncoder):
    pass


@stored_as("punctured encoder")
class PuncturedEncoder(BatchEncoder, _sage.PuncturedCodePuncturedMatrixEncoder):
    pass


@stored_as("systematic encoder")
class SystematicEncoder(BatchEncoder, _sage.LinearCodeSystematicEncoder):
    @cached_property
    def _encoding(self) -> Encoding:
        return MatrixEncoding(self._symbols, self._symbols.matrix_labels(self.generator_matrix()))


# Sage registers these of its own encoders with our codes. Ours, on the right, stand in for them.
WITH_BATCHES = {
    _sage.LinearCodeGeneratorMatrixEncoder: GeneratorMatrixEncoder,
    _sage.ExtendedCodeExtendedMatrixEncoder: ExtendedEncoder,
    _sage.PuncturedCodePuncturedMatrixEncoder: PuncturedEncoder,
    _sage.LinearCodeSystematicEncoder: SystematicEncoder,
}


@stored_as("Bernal-Simon encoder")
class BernalSimonEncoder(BatchEncoder):
    r"""
    The encoder that copies a message to the Bernal–Simón information set.

    It is the default encoder of an abelian code, and is registered as ``"BernalSimon"``.
    A shortened abelian code has it too. There the message keeps the places that it has in the
    parent, as standard frames require. If a check position was taken out, the least of the
    message's monomials that can replace it becomes a check position.

    INPUT:

    - ``code`` -- an abelian code, or a shortened one
    - ``order`` -- the order of the variables, smallest first (default: as they stand)

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), (3, 5), [(0, 0), (1, 0), (1, 2)])
        sage: E = C.encoder("BernalSimon", order=(1, 0)); E
        Bernal-Simon encoder for [15, 8] abelian code over GF(2) on C3 x C5
        sage: word = E.encode(vector(GF(2), [1, 1, 0, 1, 0, 0, 0, 1]))
        sage: [word[i] for i in C.information_set_bernal_simon(order=(1, 0))]
        [1, 1, 0, 1, 0, 0, 0, 1]

    A shortened Reed–Solomon code. Coordinates ascend by degree, so a frame is a word reversed::

        sage: import numpy
        sage: RS = AbelianCode(GF(16), 15, [1, 2, 3, 4]).shortened(range(10, 15))
        sage: RS.encoder("BernalSimon").encode_many(numpy.array([[6, 5, 4, 3, 2, 1]]))[0, ::-1]
        array([ 1,  2,  3,  4,  5,  6, 13,  2,  4, 14])
    """

    def __init__(self, code: AbstractLinearCode, order: Axes | None = None) -> None:
        parent, self._removed = definition_of(code).unshortened()
        if not isinstance(parent, IdealDefinition):
            raise TypeError(f"code must be an AbelianCode or a shortened one, not {code!r}")
        super().__init__(code)
        self._ideal = parent.ideal
        self._axes = self._ideal.group.axes(order)

    def __reduce__(self) -> Reduced:
        return by_arguments(self, self.code(), self._axes)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, BernalSimonEncoder)
            and self.code() == other.code()
            and self.systematic_positions() == other.systematic_positions()
        )

    def __hash__(self) -> int:
        return hash(self.code())

    def _repr_(self) -> str:
        return f"Bernal-Simon encoder for {self.code()}"

    def _latex_(self) -> str:
        return rf"\textnormal{{Bernal--Sim\'on encoder for }}{self.code()._latex_()}"

    @cached_method
    def generator_matrix(self) -> Matrix:
        r"""
        Return the generator matrix that is the identity on the information set.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(3), 4, [1]).encoder("BernalSimon").generator_matrix()
            [1 0 1 0]
            [0 1 0 1]
        """
        if self._removed is None:
            return self._ideal.generator_matrix(self._axes)
        k = len(self._encoding.information)
        _limits.check_matrix(k, self._encoding.length, "the generator matrix")
        messages = np.eye(k, dtype=self._symbols.alphabet.dtype)
        return self._symbols.matrix(self._encoding.encode(messages))

    @cached_method
    def systematic_positions(self) -> tuple[int, ...]:
        r"""
        Return the coordinates at which a codeword shows its message.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).encoder("BernalSimon").systematic_positions()
            (3, 4, 5, 6)
        """
        return tuple(self._encoding.information.tolist())

    @cached_property
    def _encoding(self) -> Encoding:
        if self._removed is None:
            return IdealEncoding(self._ideal, self._axes)
        return ShortenedEncoding(self._ideal, self._removed, self._axes)
