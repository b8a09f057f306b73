"""Finding a code's encoders and decoders by name."""

from __future__ import annotations

import pickle
from functools import cached_property
from typing import Any

import numpy as np

from .. import _sage
from .._arguments import frozen
from .._work.progress import warn_the_caller
from ..decoding.erasure_decoders import AlgebraicDecoder, HasCorrectors, is_pair
from ..decoding.nearest import NearestCorrector
from ..decoding.permutation.decoder import PermutationDecoder
from ..decoding.table_size import lists_at_most
from ..encoding.encoders import WITH_BATCHES
from ..linear.matrix_encoding import Encoding, FormEncoding
from .base import CodeBase

_QUICK_TABLE = 5 * 10**4  # errors that Sage lists for its table of syndromes, in a few seconds
_HUGE_TABLE = 2 * 10**6
_SMALL_MATRIX = 2**18  # entries; Sage multiplies by such a parity check matrix quickly


class Coders(HasCorrectors, CodeBase):
    @cached_property
    def _nearest_corrector(self) -> NearestCorrector:
        try:
            bounded = self._bounded_corrector
        except ValueError:  # it is past a limit, which the search may not be
            bounded = None
        return NearestCorrector(lambda: self._basis, self._symbols, bounded)

    def _table_lists_at_most(self, errors: int) -> bool:
        n, alphabet = int(self.length()), self._symbols.alphabet
        if not alphabet.compiled:
            return bool(self.dimension() == n)
        return lists_at_most(alphabet, n, n - int(self.dimension()), lambda: self._basis, errors)

    @cached_property
    def _default_decoder_is_quick(self) -> bool:
        return self._table_lists_at_most(_QUICK_TABLE)

    @cached_property
    def _encoding(self) -> Encoding:
        """The default encoder's. This one goes with a generator matrix in echelon form."""
        positions = np.arange(int(self.length()))
        return FormEncoding(self._basis.systematic(positions, self._symbols.echelon))

    def _entries_for_a_syndrome(self) -> int:
        """The size of the matrices that Sage needs to compute one."""
        return int(self.length()) ** 2

    def _word_of_polynomials(self, value: Any) -> np.ndarray | None:
        """The labels of a word that is given by polynomials, if the code has any."""
        return None

    def __contains__(self, word: Any) -> bool:
        if (labels := self._word_of_polynomials(word)) is not None:
            return len(labels) == self.length() and self._encoding.holds(labels)
        if self._entries_for_a_syndrome() <= _SMALL_MATRIX:
            return bool(super().__contains__(word))
        if word not in self.ambient_space():
            return False
        labels = self._symbols.word(self.ambient_space()(word), int(self.length()))
        return self._encoding.holds(labels)

    @cached_property
    def _coders(self) -> dict[Any, Any]:
        return {}

    def generator_matrix(self, encoder_name: str | None = None, **kwargs: Any) -> Any:
        r"""
        Return the generator matrix of an encoder.

        For an abelian code, the default is the identity on its ``information_set()``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [0, 1]).generator_matrix()
            [1 0 1 1 1 0 0]
            [1 1 1 0 0 1 0]
            [0 1 1 1 0 0 1]
        """
        if encoder_name is None and self._default_encoder_name == "GeneratorMatrix":
            return self._generator_matrix
        return self.encoder(encoder_name, **kwargs).generator_matrix()

    def encoder(self, encoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return an encoder. An abelian code's default is ``"BernalSimon"``, which takes an ``order``.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).encoder(order=[1, 0])
            Bernal-Simon encoder for [15, 11] abelian code over GF(2) on C3 x C5
        """
        name = encoder_name or self._default_encoder_name
        return self._coder("encoder", name, frozen(args), frozen(kwargs))

    def decoder(self, decoder_name: str | None = None, *args: Any, **kwargs: Any) -> Any:
        r"""
        Return a decoder by name. The default is Sage's ``"Syndrome"``, which warns of a huge table.

        Ours are ``"Nearest"``, ``"Algebraic"`` and ``"Permutation"``: :doc:`decoding` says which
        to pick.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(3), (4, 4), [(0, 1), (1, 0), (1, 1)]).decoder("Permutation")
            Permutation decoder for [16, 10] abelian code over GF(3) on C4 x C4, correcting 1 error
        """
        name = decoder_name or self._default_decoder_name
        building = name == "Syndrome" and ("decoder", name, (), ()) not in self._coders
        if building and not (args or kwargs or self._table_lists_at_most(_HUGE_TABLE)):
            warn_the_caller(
                f"Sage's syndrome decoder will list millions of errors for the {self}; "
                'decoder("Nearest") gives a nearest codeword with no table'
            )
        return self._coder("decoder", name, frozen(args), frozen(kwargs))

    def _coder(self, kind: str, name: str, args: Any, options: Any) -> Any:
        """Unlike Sage's lookup, this takes lists, and keeps the cause of an argument's error."""
        known = getattr(self, f"_registered_{kind}s")
        known = known if name in known else self._known(kind)
        if name not in known:
            raise ValueError(
                f"there is no {kind} named {name!r}; the known ones are {sorted(known)}"
            )
        key = (kind, name, args, options)
        if key not in self._coders:
            coder = WITH_BATCHES.get(_sage.loaded(known[name]), known[name])
            code = self._with_independent_checks() if name == "Syndrome" else self
            self._coders[key] = coder(code, *args, **dict(options))
        return self._coders[key]

    def _with_independent_checks(self) -> Any:
        """An equal code for Sage's syndrome decoder, which takes that for granted."""
        return self

    def _decoder_for(self, word: Any, name: str | None, args: Any, kwargs: Any) -> Any:
        unnamed = name is None and not (args or kwargs)
        if unnamed and (is_pair(word) or not self._default_decoder_is_quick):
            return self._coder("decoder", "Nearest", (), ())
        return self.decoder(name, *args, **kwargs)

    def _as_received(self, word: Any) -> Any:
        """Sage's decoders take only vectors, where ours take lists and arrays too."""
        if isinstance(word, (list, tuple, np.ndarray)) and not is_pair(word):
            return self._symbols.vector(self._symbols.word(word, int(self.length())))
        return word

    def decode_to_code(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        r"""
        Decode a word to a codeword. The further arguments go to the decoder.

        With no decoder named, it is ``"Nearest"``, unless Sage's table is quick to build. A pair
        of a word and its erasures is taken too.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 127, range(1, 21))
            sage: C.decode_to_code(sum(C.ambient_space().gens()[:11])).is_zero()
            True
        """
        return self._decoder_for(word, decoder_name, args, kwargs).decode_to_code(
            self._as_received(word)
        )

    def decode_to_message(
        self, word: Any, decoder_name: str | None = None, *args: Any, **kwargs: Any
    ) -> Any:
        r"""
        Decode a word to a message. The decoder is chosen as in :meth:`decode_to_code`.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.decode_to_message(vector(GF(2), [1, 1, 0, 1, 0, 1, 0]), "Permutation", errors=1)
            (1, 0, 0, 0)
        """
        decoder = self._decoder_for(word, decoder_name, args, kwargs)
        word = self._as_received(word)
        if hasattr(decoder, "original_decoder"):  # Sage connects these to the parent's encoder
            return self.unencode(decoder.decode_to_code(word))
        return decoder.decode_to_message(word)

    def add_encoder(self, name: str, encoder: Any) -> None:
        r"""
        Register a class of encoders with this code alone. A pickle keeps it.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.add_encoder("Mine", codes.encoders.LinearCodeSystematicEncoder)
            sage: "Mine" in loads(dumps(C)).encoders_available()
            True
        """
        self._add("encoder", name, encoder)

    def add_decoder(self, name: str, decoder: Any) -> None:
        r"""
        Register a class of decoders with this code alone. A pickle keeps it.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.add_decoder("Mine", codes.decoders.LinearCodeSyndromeDecoder)
            sage: "Mine" in loads(dumps(C)).decoders_available()
            True
        """
        self._add("decoder", name, decoder)

    def _add(self, kind: str, name: str, coder: Any) -> None:
        known = getattr(self, f"_registered_{kind}s")
        if name in known:
            raise ValueError(f"There is already a registered {kind} with this name")
        setattr(self, f"_registered_{kind}s", known | {name: _sage.loaded(coder)})

    def _decodes_algebraically(self) -> bool:
        return False

    def _known(self, kind: str) -> dict[str, Any]:
        """The coders by name. Whether a code has the algebraic decoder may take work to find."""
        known: dict[str, Any] = getattr(self, f"_registered_{kind}s")
        if kind == "encoder":
            return known
        known = {"Permutation": PermutationDecoder} | known  # a user's own may have either name
        if "Algebraic" not in known and self._decodes_algebraically():
            return known | {"Algebraic": AlgebraicDecoder}
        return known

    def encoders_available(self, classes: bool = False) -> Any:
        r"""
        Return the names of this code's encoders, or with ``classes``, a dictionary of them.

        EXAMPLES::

            sage: from sage_abelian import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).shortened([6]).encoders_available()
            ['BernalSimon', 'GeneratorMatrix', 'Systematic']
        """
        known = self._known("encoder")
        return dict(known) if classes else sorted(known)

    def decoders_available(self, classes: bool = False) -> Any:
        r"""
        Return the names of this code's decoders, or with ``classes``, a dictionary of them.

        EXAMPLES::

            sage: from sage_abelian import InvariantCode
            sage: "Algebraic" in InvariantCode(codes.BCHCode(GF(2), 15, 5)).decoders_available()
            True
        """
        known = self._known("decoder")
        return dict(known) if classes else sorted(known)

    def _added(self) -> list[tuple[str, str, Any]]:
        """The kind, name and class of each coder that the user registered."""
        return [
            (kind, name, coder)
            for kind in ("encoder", "decoder")
            for name, coder in getattr(self, f"_registered_{kind}s").items()
            if name not in getattr(type(self), f"_registered_{kind}s")
        ]

    def _recipe(self) -> tuple[Any, tuple[Any, ...]]:
        """A function that rebuilds the code, and its arguments."""
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        added = []
        for kind, name, coder in self._added():
            try:
                pickle.dumps(coder)
                added.append((kind, name, coder))
            except (pickle.PicklingError, AttributeError, TypeError) as error:
                warn_the_caller(f"the pickle leaves out the {kind} {name!r}: {error}")
        return (_restore, (*self._recipe(), added)) if added else self._recipe()

    def __copy__(self) -> Any:
        return _restore(*self._recipe(), self._added())


def _restore(rebuild: Any, arguments: tuple[Any, ...], added: list[tuple[str, str, Any]]) -> Any:
    """Pickles name this function, so it must stay here."""
    code = rebuild(*arguments)
    for coder in added:
        code._add(*coder)
    return code
