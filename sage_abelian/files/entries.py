"""Which field a file means, and which of its elements each entry is. Nothing is evaluated."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any

from .._sage import GF, Integer, PolynomialRing
from ..algebra.conway import conway_modulus
from ..algebra.roots import conway_root, gap_generator
from ..algebra.symbols import element, finite_field, label
from .text import BadFile, Line, shown

_SIZE = r"([0-9]{1,20})(?:\s*(?:\^|\*\*|,)\s*([0-9]{1,2})\b)?"
_RECORD = re.compile(rf"\bField\s*[:=]\s*(?:GF\s*\(|F_?)?\s*{_SIZE}", re.IGNORECASE)
_MENTION = re.compile(
    rf"(?:\b(?:GF|FiniteField|GaloisField|Z)\s*\(|\bof size|\bover F_?\{{?)\s*{_SIZE}"
)
_MODULUS = re.compile(r"(?:PrimitiveP\(x\)|Modulus)\s*:\s*([-+*^x0-9 ]*)")
_FORMAT = re.compile(r"\bFormat:\s*(\w*Int)\b")
_GAP = re.compile(rf"(0\*)?(Z\({_SIZE}\))(?:\^([0-9]{{1,20}}))?")
_NUMBER = re.compile(r"[-+]?[0-9]{1,40}(?:\.[0-9]{0,40})?(?:[eE][-+]?[0-9]{1,2})?")
_GENERATORS = r"alpha|omega|z[0-9]{0,2}|[awαω]|[A-Z$]\.1"
_LARGEST_NAMED_FIELD = 2**64


def _polynomial(text: str, names: str) -> tuple[list[tuple[int, int]], set[str]] | None:
    """The coefficient and the exponent of each term, and the names that occur."""
    term = rf"([-+]?)(?:(?:([0-9]{{1,20}})\*?)?({names})(?:\^([0-9]{{1,20}}))?|([0-9]{{1,20}}))"
    terms, used = [], set()
    for part in re.split(r"(?<=.)(?=[-+])", text):
        match = re.fullmatch(term, part)
        if match is None:
            return None
        sign, coefficient, name, exponent, constant = match.groups()
        terms.append((int(sign + (coefficient or constant or "1")), int(exponent or bool(name))))
        used |= {name} - {None}
    return terms, used


def _names(field: Any) -> str:
    own = field is not None and field.degree() > 1
    return f"{re.escape(field.variable_name())}|{_GENERATORS}" if own else _GENERATORS


def looks_like_an_entry(text: str, field: Any) -> bool:
    if re.fullmatch(r"[0-9.]+", text) or _NUMBER.fullmatch(text) or _GAP.fullmatch(text):
        return True
    return _polynomial(text, _names(field)) is not None


def _size(base: str, exponent: str | None, line: int) -> int:
    size = int(base) ** int(exponent or 1)
    if size > _LARGEST_NAMED_FIELD:
        raise BadFile("a field that a file names is limited to 2^64 elements", line)
    if not Integer(size).is_prime_power():
        raise BadFile(f"no finite field has {size} elements", line)
    return int(size)


def _sizes(pattern: re.Pattern[str], notes: list[Line]) -> dict[int, int]:
    """Each size of a field that is named, with a line that names it."""
    return {
        _size(match[1], match[2], number): number
        for number, text in notes
        for match in pattern.finditer(text)
    }


def _sizes_in_entries(entries: Iterable[Line]) -> dict[int, int]:
    """GAP's entries name their fields. This is the least field that holds them all."""
    found = [(match, n) for n, text in entries if (match := _GAP.fullmatch(text))]
    if not found:
        return {}
    powers = [Integer(_size(m[3], m[4], n)).is_prime_power(get_data=True) for m, n in found]
    degree = Integer(1)
    for _, exponent in powers:
        degree = degree.lcm(exponent)
    return {_size(str(powers[0][0]), str(degree), found[0][1]): found[0][1]}


class Spelling:
    """How one file writes field elements.

    ``notes`` are its comments and titles, and ``field`` is the caller's. Of its ``entries``, one
    of each kind is enough. With ``powers``, an integer may be an exponent, as QDistRnd has it.
    """

    def __init__(
        self, notes: list[Line], field: Any, entries: Iterable[Line] = (), *, powers: bool = False
    ) -> None:
        named = _sizes(_RECORD, notes) or _sizes(_MENTION, notes)
        self._reduces = powers and bool(named)
        self._named = self._agreed(named, field) or (field is None and _sizes_in_entries(entries))
        self._notes, self._generator_name = notes, ""
        self._is_known = field is not None or bool(self._named)
        self.field = self._own_field() if field is None else field
        formats = [match[1] for _, text in notes if (match := _FORMAT.search(text))]
        self._format = formats[0] if formats else "PowerInt" if self._reduces else "AdditiveInt"
        self._labels: dict[str, int] = {}

    @staticmethod
    def _agreed(named: dict[int, int], field: Any) -> dict[int, int]:
        if not named:
            return named
        fields, line = " and ".join(f"GF({size})" for size in named), max(named.values())
        if field is None and len(named) > 1:
            raise BadFile(f"the file names {fields}: say which it means, with field=", line)
        if field is not None and field.order() not in named:
            raise BadFile(f"the file names {fields}, and the call GF({field.order()})", line)
        return named

    def _modulus(self, size: int) -> Any:
        """The minimal polynomial of the file's generator, if it gives one."""
        p, degree = Integer(size).is_prime_power(get_data=True)
        if degree == 1:
            return None
        for number, text in self._notes:
            if match := _MODULUS.search(text):
                terms, _ = _polynomial(match[1].replace(" ", ""), "x") or ([], None)
                x = PolynomialRing(GF(p), "x").gen()
                modulus = sum((c * x ** min(e, degree + 1) for c, e in terms), 0 * x)
                if modulus.degree() != degree or not modulus.is_irreducible():
                    raise BadFile(f"{shown(match[1])} is no modulus for GF({size})", number)
                return modulus.monic()
            if re.search(r"modulus|ext\s*<|ExtensionField", text) and not _RECORD.search(text):
                raise BadFile(
                    f"the field has a modulus of its own: start the file with a line such as "
                    f"'# Field: GF({size}) Modulus: x^{degree}+x+1'",
                    number,
                )
        return None

    def _own_field(self) -> Any:
        size = next(iter(self._named or [2]))
        field, modulus = finite_field(size), self._modulus(size)
        return field if modulus in (None, field.modulus()) else GF(size, "w", modulus=modulus)

    @cached_property
    def _root(self) -> Any:
        """The element that the file takes as its generator; ``None`` if it does not say."""
        field, modulus = self.field, self._modulus(int(self.field.order()))
        if modulus is None:
            return None
        if modulus == field.modulus():
            return field.gen()
        return min(modulus.change_ring(field).roots(multiplicities=False), key=label)

    def _standard_root(self) -> Any:
        """GAP, Magma and QDistRnd take the root of a Conway polynomial."""
        if self._root is not None:
            return self._root
        if conway_modulus(self.field.characteristic(), self.field.degree()) is None:
            raise ValueError("the field has no Conway polynomial, so the file must give a modulus")
        return conway_root(self.field)

    def _generator(self, names: set[str]) -> Any:
        field = self.field
        if field.degree() == 1:
            raise ValueError(f"GF({field.order()}) has no generator of that name")
        if len(names := names | ({self._generator_name} - {""})) > 1:
            raise ValueError(f"{' and '.join(sorted(names))} cannot both be the generator")
        (self._generator_name,) = names
        if self._root is None and self._generator_name == field.variable_name():
            return field.gen()
        if self._root is None and self._standard_root() != field.gen():
            raise ValueError(
                f"the field has a modulus of its own, and calls its generator "
                f"{field.variable_name()}: give it the file's name, or pass GF({field.order()})"
            )
        return self._standard_root()

    def of_label(self, value: int) -> Any:
        """The element whose coefficients in the file's generator are the digits of a number."""
        if not 0 <= value < self.field.order():
            raise ValueError(f"it is no label of GF({self.field.order()})")
        if value < self.field.characteristic():
            return self.field(value)
        return element(self.field, value).polynomial()(self._standard_root())

    def _of_integer(self, value: int) -> Any:
        field, p, q = self.field, self.field.characteristic(), self.field.order()
        if not self._is_known and value not in (0, 1):
            raise ValueError("with entries other than 0 and 1, name the field, as in field=3")
        if p < q and self._format == "PowerInt":
            if not -1 <= value < q - 1:
                raise ValueError(
                    f"the entries are exponents from 0 to {q - 2}, or -1 for zero; "
                    "for labels, add 'Format: VectorInt' to the field's line"
                )
            return field.zero() if value < 0 else self._standard_root() ** value
        if abs(value) < p or (self._reduces and p == q):
            return field(value)
        if p < q and (q == 4 or self._format == "VectorInt"):  # over GF(4), all numberings agree
            return self.of_label(value)
        if p < q:
            raise ValueError(
                "it could be a label or a logarithm. Write powers such as w^2, or for labels, "
                f"start the file with '# Field: GF({q}) Format: VectorInt'"
            )
        raise ValueError(f"it is no element of GF({q})")

    def _element(self, text: str) -> Any:
        if text == ".":
            return self.field.zero()
        if _NUMBER.fullmatch(text):
            if Decimal(text) != int(Decimal(text)):
                raise ValueError("it is no integer")
            return self._of_integer(int(Decimal(text)))
        if match := _GAP.fullmatch(text):
            power = gap_generator(self.field, match[2]) ** int(match[5] or 1)
            return 0 * power if match[1] else power
        terms, names = _polynomial(text, _names(self.field)) or ([], set())
        if not names:
            raise ValueError("it is no number, and no polynomial in the field's generator")
        if not self._is_known:
            raise ValueError("with entries other than 0 and 1, name the field, as in field=4")
        generator = self._generator(names)
        if any(abs(coefficient) >= max(2, self.field.characteristic()) for coefficient, _ in terms):
            raise ValueError("a coefficient is not below the characteristic")
        return sum(coefficient * generator**exponent for coefficient, exponent in terms)

    def label(self, text: str, line: int) -> int:
        if text not in self._labels:
            try:
                self._labels[text] = label(self._element(text))
            except BadFile:
                raise
            except ValueError as error:
                raise BadFile(f"cannot read the entry {shown(text)}: {error}", line) from None
        return self._labels[text]

    def is_digit(self, character: str) -> bool:
        """Whether one character could be an entry."""
        return character in ".0123456789"[: 1 + min(10, int(self.field.order()))]
