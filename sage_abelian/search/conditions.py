"""The conditions that ``where=`` puts on a code and its dual. This needs no Sage."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..fields.alphabet import Alphabet

_KINDS = ("self-orthogonal", "self-dual", "lcd")


class Condition(NamedTuple):
    """The form is the sum of the products x y^``conjugation``. An empty ``kind`` admits all."""

    kind: str = ""
    conjugation: int = 1

    @classmethod
    def read(cls, where: str | None, alphabet: Alphabet) -> Condition:
        if where is None:
            return cls()
        words = where.lower().split() if isinstance(where, str) else []
        if not words or words[-1] not in _KINDS or words[:-1] not in ([], ["hermitian"]):
            error = ValueError if isinstance(where, str) else TypeError
            raise error(
                'where must be "self-orthogonal", "self-dual" or "lcd", each perhaps with '
                f'"hermitian " in front; not {where!r}'
            )
        return cls(words[-1], alphabet.root_of_q() if words[:-1] else 1)

    @property
    def is_orthogonal(self) -> bool:
        """Whether the codes must lie in their duals."""
        return self.kind in ("self-orthogonal", "self-dual")

    def adjective(self) -> str:
        """The words to put before "code", with a space after each."""
        form = "Hermitian " if self.conjugation > 1 else ""
        return self.kind and f"{form}{self.kind.replace('lcd', 'LCD')} "

    def conjugate(self, alphabet: Alphabet, words: np.ndarray) -> np.ndarray:
        return words if self.conjugation == 1 else alphabet.power(words, self.conjugation)

    def products(self, alphabet: Alphabet, left: np.ndarray, right: np.ndarray) -> np.ndarray:
        """The form on each row of ``left`` with each row of ``right``."""
        return alphabet.product(left, self.conjugate(alphabet, right).T)
