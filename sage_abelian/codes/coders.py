"""Finding a code's encoders and decoders by name."""

from __future__ import annotations

import pickle
from collections.abc import Hashable
from functools import partial
from typing import Any, cast

import numpy as np

from .. import _sage
from .._arguments import frozen
from .._pickles import Recipe, kind_of, rebuilder, stored_as
from .._sage import AbstractLinearCode, Decoder, Encoder, Matrix, Vector
from .._types import Received
from .._work.progress import warn_the_caller
from ..decoding.erasure_decoders import AlgebraicDecoder, is_pair
from ..decoding.permutation.decoder import PermutationDecoder
from ..encoding.encoders import WITH_BATCHES, BernalSimonEncoder
from ..linear.cosets import few_errors_cover
from ..theorems.ideals import IdealDefinition
from .bare import OfOurCode, OfRows
from .derived import Extended, Punctured
from .holder import Code, code_of

_QUICK_TABLE = 5 * 10**4  # errors that Sage lists for its table of syndromes, in a few seconds
_HUGE_TABLE = 2 * 10**6

Frozen = tuple[Any, ...]  # a caller's arguments, in a form that can be hashed
Added = tuple[str, str, type | str]  # "encoder" or "decoder", a name, and a class or its kind


def _table_lists_at_most(code: Code, errors: int) -> bool:
    """Sage's table of syndromes lists every error up to the covering radius."""
    alphabet, n, k = code.definition.shape
    if k == n or not alphabet.compiled:
        return k == n
    q, checks = alphabet.q, n - k
    if checks >= errors.bit_length() or q**checks > errors or n * (q - 1) > errors:
        return False
    return few_errors_cover(alphabet, code.definition.basis.of_dual().generator(), errors)


def default_decoder_is_quick(code: Code) -> bool:
    definition = code.definition
    if isinstance(definition, Punctured):
        return False  # with a table, Sage's would guess the missing symbols
    if isinstance(definition, Extended):
        return default_decoder_is_quick(definition.parent)
    decide = partial(_table_lists_at_most, code, _QUICK_TABLE)
    return definition.remembered(default_decoder_is_quick, decide)


def _registered(code: Code | type, kind: str) -> dict[str, type]:
    """The table in which Sage keeps the classes of encoders or of decoders."""
    return getattr(code, f"_registered_{kind}s")


def _known(code: Code, kind: str) -> dict[str, type]:
    """The coders by name. One that a user has registered goes before ours of the same name."""
    registered, definition = _registered(code, kind), code.definition
    if kind == "encoder":
        is_abelian = isinstance(definition.unshortened()[0], IdealDefinition)
        return {"BernalSimon": BernalSimonEncoder} | registered if is_abelian else registered
    known = {"Permutation": PermutationDecoder} | registered
    if "Algebraic" not in known and definition.decodes_algebraically():  # this may take work
        return known | {"Algebraic": AlgebraicDecoder}
    return known


def _made(code: Code) -> dict[Hashable, Encoder | Decoder]:
    """The coders that have been asked for, by their kinds, names and arguments."""
    return vars(code).setdefault("_coders", {})


def _coder(code: Code, kind: str, name: str, args: Frozen, options: Frozen) -> Encoder | Decoder:
    """Unlike Sage's lookup, this takes lists, and keeps the cause of an argument's error."""
    known = _registered(code, kind)
    if name not in known:
        known = _known(code, kind)
    if name not in known:
        raise ValueError(f"there is no {kind} named {name!r}; the known ones are {sorted(known)}")
    key, made = (kind, name, args, options), _made(code)
    if key not in made:
        coder = WITH_BATCHES.get(_sage.loaded(known[name]), known[name])
        served = _with_independent_checks(code) if name == "Syndrome" else code
        made[key] = coder(served, *args, **dict(options))
    return made[key]


def _with_independent_checks(code: Code) -> AbstractLinearCode:
    """An equal code for Sage's syndrome decoder, which takes that for granted."""
    has_a_users_checks = isinstance(code.definition, OfRows) and code.definition.given.dual
    return code_of(OfOurCode(code)) if has_a_users_checks else code


def _decoder_for(
    code: Code,
    word: Received,
    name: str | None,
    args: tuple[object, ...],
    kwargs: dict[str, object],
) -> Decoder:
    unnamed = name is None and not (args or kwargs)
    if unnamed and (is_pair(word) or not default_decoder_is_quick(code)):
        return _coder(code, "decoder", "Nearest", (), ())
    return code.decoder(name, *args, **kwargs)


def _as_received(code: Code, word: Received) -> Received:
    """Sage's decoders take only vectors, where ours take lists and arrays too."""
    symbols = code.definition.symbols
    if isinstance(word, (list, tuple, np.ndarray)) and not is_pair(word):
        return symbols.vector(symbols.word(word, code.definition.length))
    return word


def _add(code: Code, kind: str, name: str, coder: type) -> None:
    registered = _registered(code, kind)
    if name in registered:
        raise ValueError(f"There is already a registered {kind} with this name")
    setattr(code, f"_registered_{kind}s", registered | {name: _sage.loaded(coder)})


def added_coders(code: Code) -> list[Added]:
    """Those that the user registered."""
    return [
        (kind, name, kind_of(coder) or coder)
        for kind in ("encoder", "decoder")
        for name, coder in _registered(code, kind).items()
        if name not in _registered(type(code), kind)
    ]


def with_coders(code: Code, added: list[Added]) -> AbstractLinearCode:
    for kind, name, coder in added:
        _add(code, kind, name, cast(type, rebuilder(coder)) if isinstance(coder, str) else coder)
    return code


def recipe_with_coders(code: Code) -> Recipe:
    """A code's recipe, with those of the added coders that can be pickled."""
    recipe, kept = code.definition.recipe(), []
    for kind, name, coder in added_coders(code):
        try:
            pickle.dumps(coder)
            kept.append((kind, name, coder))
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            warn_the_caller(f"the pickle leaves out the {kind} {name!r}: {error}")
    return Recipe("code with coders", (*recipe, kept)) if kept else recipe


@stored_as("code with coders")
def _restored_with_coders(
    kind: str, state: tuple[object, ...], added: list[Added]
) -> AbstractLinearCode:
    return with_coders(Recipe(kind, state).rebuilt(), added)


def generator_matrix(self: Code, encoder_name: str | None = None, **kwargs: object) -> Matrix:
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
        return self.definition.generator_matrix
    return self.encoder(encoder_name, **kwargs).generator_matrix()


def encoder(
    self: Code, encoder_name: str | None = None, *args: object, **kwargs: object
) -> Encoder:
    r"""
    Return an encoder. An abelian code's default is ``"BernalSimon"``, which takes an ``order``.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), (3, 5), [(1, 1)]).encoder(order=[1, 0])
        Bernal-Simon encoder for [15, 11] abelian code over GF(2) on C3 x C5
    """
    name = encoder_name or self._default_encoder_name
    return _coder(self, "encoder", name, frozen(args), frozen(kwargs))


def decoder(
    self: Code, decoder_name: str | None = None, *args: object, **kwargs: object
) -> Decoder:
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
    building = name == "Syndrome" and ("decoder", name, (), ()) not in _made(self)
    if building and not (args or kwargs or _table_lists_at_most(self, _HUGE_TABLE)):
        warn_the_caller(
            f"Sage's syndrome decoder will list millions of errors for the {self}; "
            'decoder("Nearest") gives a nearest codeword with no table'
        )
    return _coder(self, "decoder", name, frozen(args), frozen(kwargs))


def decode_to_code(
    self: Code, word: Received, decoder_name: str | None = None, *args: object, **kwargs: object
) -> Vector:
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
    return _decoder_for(self, word, decoder_name, args, kwargs).decode_to_code(
        _as_received(self, word)
    )


def decode_to_message(
    self: Code, word: Received, decoder_name: str | None = None, *args: object, **kwargs: object
) -> Vector:
    r"""
    Decode a word to a message. The decoder is chosen as in :meth:`decode_to_code`.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: C.decode_to_message(vector(GF(2), [1, 1, 0, 1, 0, 1, 0]), "Permutation", errors=1)
        (1, 0, 0, 0)
    """
    decoder = _decoder_for(self, word, decoder_name, args, kwargs)
    word = _as_received(self, word)
    if hasattr(decoder, "original_decoder"):  # Sage connects these to the parent's encoder
        return self.unencode(decoder.decode_to_code(word))
    return decoder.decode_to_message(word)


def add_encoder(self: Code, name: str, encoder: type) -> None:
    r"""
    Register a class of encoders with this code alone. A pickle keeps it.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: C.add_encoder("Mine", codes.encoders.LinearCodeSystematicEncoder)
        sage: "Mine" in loads(dumps(C)).encoders_available()
        True
    """
    _add(self, "encoder", name, encoder)


def add_decoder(self: Code, name: str, decoder: type) -> None:
    r"""
    Register a class of decoders with this code alone. A pickle keeps it.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: C = AbelianCode(GF(2), 7, [1])
        sage: C.add_decoder("Mine", codes.decoders.LinearCodeSyndromeDecoder)
        sage: "Mine" in loads(dumps(C)).decoders_available()
        True
    """
    _add(self, "decoder", name, decoder)


def encoders_available(self: Code, classes: bool = False) -> list[str] | dict[str, type]:
    r"""
    Return the names of this code's encoders, or with ``classes``, a dictionary of them.

    EXAMPLES::

        sage: from sage_abelian import AbelianCode
        sage: AbelianCode(GF(2), 7, [1]).shortened([6]).encoders_available()
        ['BernalSimon', 'GeneratorMatrix', 'Systematic']
    """
    known = _known(self, "encoder")
    return dict(known) if classes else sorted(known)


def decoders_available(self: Code, classes: bool = False) -> list[str] | dict[str, type]:
    r"""
    Return the names of this code's decoders, or with ``classes``, a dictionary of them.

    EXAMPLES::

        sage: from sage_abelian import InvariantCode
        sage: "Algebraic" in InvariantCode(codes.BCHCode(GF(2), 15, 5)).decoders_available()
        True
    """
    known = _known(self, "decoder")
    return dict(known) if classes else sorted(known)
