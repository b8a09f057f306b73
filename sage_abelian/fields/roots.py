"""Roots of unity over a finite field.

For each field F and each N coprime to its size, the package fixes one *standard* root of unity zeta
of order N. On a group with the orders r_i, whose lcm is N, any other choice of roots is alpha_i =
zeta^(u_i N / r_i) for some units u_i, up to a power of the Frobenius map. The u_i are called the
*multipliers* of that choice.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from itertools import count
from math import gcd, lcm, prod
from typing import Any

import numpy as np

from .. import _limits, _sage
from .._arguments import is_collection, listed
from .._sage import GF, Element, FiniteField, Integer, Parent, PolynomialRing
from ..groups.group import Group, multiplicative_order, prime_factors
from .conway import conway_modulus, is_conway
from .symbols import element, label, symbols


def has_order(root: Element, order: int) -> bool:
    """Whether ``root`` has exactly this multiplicative order.

    Only ``order`` is factored, and not the order of the field's multiplicative group.
    """
    return bool(root**order == 1) and all(root ** (order // p) != 1 for p in prime_factors(order))


def _least_root(coefficients: Any, field: FiniteField) -> Element:
    _sage.require_main_thread("find the roots of a polynomial")
    lifted = PolynomialRing(field, "x")([int(c) for c in coefficients])
    return min(lifted.roots(multiplicities=False), key=label)


def embedding(field: FiniteField, extension: FiniteField) -> Element:
    """An embedding of ``field`` into ``extension``.

    It is Sage's coercion if there is one. Otherwise it is chosen by a fixed rule, so that it is the
    same in every process.
    """
    if extension.has_coerce_map_from(field):
        return extension.coerce_map_from(field)
    if field.degree() == 1:
        return field.hom([extension(int(field.gen()))], extension, check=False)
    if is_conway(field) and is_conway(extension):
        image = extension.gen() ** ((extension.order() - 1) // (field.order() - 1))
    else:
        image = _least_root(field.modulus().list(), extension)
    return field.hom([image], extension, check=False)


@lru_cache(maxsize=64)
def conway_root(field: FiniteField) -> Element:
    """A root in ``field`` of the field's Conway polynomial.

    This is the field's generator if the modulus is the Conway polynomial, and otherwise the root of
    least label. For a prime field it is Sage's multiplicative generator.
    """
    if field.degree() == 1:
        return field.multiplicative_generator()
    if is_conway(field):
        return field.gen()
    return _least_root(conway_modulus(field.characteristic(), field.degree()), field)


def gap_generator(field: FiniteField, name: str) -> Element:
    """The element of ``field`` that GAP prints as ``name``, such as ``Z(9)`` or ``Z(3^2)``.

    It is a root of the Conway polynomial of the subfield of that size.
    """
    base, _, exponent = name[2:-1].replace(",", "^").partition("^")
    p, size = field.characteristic(), int(base) ** int(exponent or 1)
    degrees = [d for d in range(1, field.degree() + 1) if field.degree() % d == 0 and p**d == size]
    if not degrees:
        raise ValueError(f"GAP's {name} is no element of GF({field.order()})")
    if field.degree() > 1 and conway_modulus(p, field.degree()) is None:
        raise ValueError(f"GAP's {name} needs a Conway polynomial for GF({field.order()})")
    return conway_root(field) ** ((field.order() - 1) // (size - 1))


def _is_in_tower(root: Element) -> bool:
    """Whether ``root`` lies in a *tower*: a finite quotient K[y]/(f) that is not made by ``GF``.

    Sage's ``K.extension(f)`` can return such a quotient.
    """
    parent: Parent = root.parent() if hasattr(root, "parent") else None
    quotient = hasattr(parent, "polynomial_ring") and hasattr(parent, "modulus")
    return quotient and not isinstance(parent, FiniteField) and parent.is_finite()


def _flattened(field: FiniteField, roots: list[Element]) -> list[Element]:
    """Return ``roots``, with those that lie in towers mapped into one field made by ``GF``."""
    _sage.require_main_thread("flatten a tower of fields")
    p, degree = field.characteristic(), field.degree()
    for tower in (root.parent() for root in roots if _is_in_tower(root)):
        if tower.characteristic() != p or not tower.is_field():
            raise ValueError(f"the roots must lie in an extension of {field}, not in {tower}")
        degree = lcm(degree, tower.order().exact_log(p))
    conway = degree == 1 or conway_modulus(p, degree)
    home = GF(p**degree) if conway else GF(p**degree, "zt")
    ring = PolynomialRing(home, "y")

    def image(x: Element) -> Element:
        if not _is_in_tower(x):
            return embedding(x.parent(), home)(x)
        modulus = ring([image(c) for c in x.parent().modulus().list()])
        return ring([image(c) for c in x.list()])(
            min(modulus.roots(multiplicities=False), key=label)
        )

    return [image(root) if _is_in_tower(root) else root for root in roots]


def _unit_leaders(q: int, order: int) -> list[int]:
    """One unit from each q-cyclotomic coset of units modulo ``order``."""
    leaders = np.unique(Group((order,)).orbit_leaders(q % order))
    return list(leaders[np.gcd(leaders, order) == 1].tolist())


class StandardRoot:
    """The standard root of unity ``zeta`` of a given order over ``field``.

    It lies in the splitting field ``extension``, and ``embed`` maps ``field`` into that. If the
    splitting field has a Conway polynomial, zeta is a power of that polynomial's root, as in Sage's
    cyclic codes. Otherwise zeta is a root whose minimal polynomial is least, first over GF(p) and
    then over ``field``, so that it does not depend on how the splitting field was constructed.
    """

    def __init__(self, field: FiniteField, order: int) -> None:
        self.field, self.order = field, order
        p, q = field.characteristic(), int(field.order())
        relative = multiplicative_order(q, order)
        degree = relative * field.degree()
        if not self.affordable(field, order):
            raise ValueError(
                f"the roots of unity of order {order} lie in GF({p}^{degree}), "
                "past the limit of 2^16384 elements"
            )
        modulus = conway_modulus(p, degree) if degree > 1 else None
        conway = p < 2**64 if degree == 1 else modulus is not None
        without_pari = conway and (p == 2 or (degree > 1 and p**degree < 2**16))
        _sage.require_main_thread("find roots of unity", unless=without_pari and is_conway(field))
        # To make a field with its default name, Sage reads its whole table of Conway polynomials.
        # So an extension of a prime field gets another name, until ``for_users`` is needed.
        self._renamed = conway and field.degree() == 1 < relative
        if relative == 1:
            self.extension = field
        elif conway and is_conway(field) and not self._renamed:
            self.extension = field.extension(Integer(relative))
        else:
            if not conway:
                modulus = [int(c) for c in _sage.pari().ffinit(p, degree).lift().Vecrev()]
            # Naming the generator stops Sage from choosing a coercion into the field at random.
            self.extension = GF(p**degree, "zt", modulus=modulus, check_irreducible=False)
        self._traces: dict[int, np.ndarray] = {}
        cofactor = (self.extension.order() - 1) // order
        self.zeta = conway_root(self.extension) ** cofactor if conway else self._least(cofactor)

    @cached_property
    def embed(self) -> Element:
        _sage.require_main_thread("embed a field", unless=not _sage.lives_in_pari(self.extension))
        return embedding(self.field, self.extension)

    @cached_property
    def for_users(self) -> tuple[Element, Element]:
        """``zeta`` and ``embed`` as users see them.

        If the splitting field was given another name only to save time, they are moved to the field
        that Sage's ``field.extension`` returns.
        """
        if not self._renamed:
            return self.zeta, self.embed
        _sage.require_main_thread("make a field", unless=not _sage.lives_in_pari(self.extension))
        extension = self.field.extension(self.extension.degree())
        return element(extension, label(self.zeta)), embedding(self.field, extension)

    @staticmethod
    def affordable(field: FiniteField, order: int) -> bool:
        """Whether the splitting field for this order is within the limit on its size."""
        q = int(field.order())
        relative = multiplicative_order(q, order)
        return relative == 1 or relative * (q - 1).bit_length() <= _limits.SPLITTING_FIELD_BITS

    def _least(self, cofactor: Integer) -> Element:
        """The root of unity with the least minimal polynomial, as the class describes it.

        ``cofactor`` is the order of the splitting field's multiplicative group, divided by the
        order of the root.
        """
        p = int(self.field.characteristic())
        start = p if self.extension.degree() > 1 else 1
        candidates = (element(self.extension, value) ** cofactor for value in count(start))
        root = next(c for c in candidates if has_order(c, self.order))
        units = _unit_leaders(p, self.order)
        if len(units) > 1:
            root = min((root**u for u in units), key=lambda z: list(map(int, z.minpoly())))
        conjugates = [root ** (p**i) for i in range(self.field.degree())]
        least = self._factors(root)[0]
        return next(z for z in conjugates if self._is_root(z, least))

    def _is_root(self, candidate: Element, polynomial: Element) -> bool:
        """Whether an element of the splitting field is a root of a polynomial over ``field``.

        Horner's rule is used, as Sage takes milliseconds to make a new ring of polynomials.
        """
        value = self.extension.zero()
        for coefficient in reversed(polynomial.list()):
            value = value * candidate + self.embed(coefficient)
        return not value

    def _factors(self, root: Element) -> list[Element]:
        """Factor the minimal polynomial of ``root`` over GF(p) into irreducibles over ``field``.

        The factors are sorted by the labels of their coefficients, the constant first.
        """
        by_ntl = "ntl" in type(root).__module__ and self.field.degree() == 1
        _sage.require_main_thread("find a minimal polynomial", unless=by_ntl)
        polynomial = PolynomialRing(self.field, "x")([int(c) for c in root.minpoly()])
        if gcd(polynomial.degree(), self.field.degree()) == 1:
            return [polynomial]
        return sorted((f for f, _ in polynomial.factor()), key=lambda f: list(map(label, f)))

    def minimal_polynomial(self, root: Element) -> Element:
        """The minimal polynomial over ``field`` of an element of the splitting field."""
        if self.extension is self.field:
            return PolynomialRing(self.field, "x")([-root, 1])
        *others, last = self._factors(root)
        return next((f for f in others if self._is_root(root, f)), last)

    @cached_property
    def signature(self) -> tuple[int, ...]:
        """The labels of the coefficients of zeta's minimal polynomial over ``field``.

        This polynomial determines which code each defining set gives.
        """
        return tuple(map(label, self.minimal_polynomial(self.zeta)))

    def traces(self, order: int) -> np.ndarray:
        """The labels of the traces of b^0, ..., b^(order - 1) from F(b) to the field F.

        Here b = zeta^(N / order), where N is the order of zeta and ``order`` divides N.
        """
        if order not in self._traces:
            minimal = self.minimal_polynomial(self.zeta ** (self.order // order))
            # Summed over the conjugates c of b, the polynomials (x^order - 1) / (x - c) have the
            # power sums of the conjugates, which are the traces, as their coefficients.
            sums = minimal.derivative() * ((minimal.parent().gen() ** order - 1) // minimal)
            self._traces[order] = symbols(self.field).labels(sums.padded_list(order)[::-1])
        return self._traces[order]

    def power_with(self, signature: tuple[int, ...], root: Element, embed: Element) -> int:
        """An exponent u such that the minimal polynomial of root^u has the labels ``signature``.

        ``root`` must have the same order as zeta, and ``embed`` maps ``field`` into its field.
        """
        coefficients = [embed(element(self.field, value)) for value in signature]
        polynomial = PolynomialRing(root.parent(), "x")(coefficients)
        for u in _unit_leaders(int(self.field.order()), self.order):
            if not polynomial(root**u):
                return u
        raise ValueError(f"this polynomial has no root of order {self.order}")


@lru_cache(maxsize=64)
def standard_root(field: FiniteField, order: int) -> StandardRoot:
    return StandardRoot(field, order)


class Roots:
    """The roots of unity alpha_1, ..., alpha_n to which a code's defining set refers.

    They are the roots ``given`` by the user or, by default, powers of the standard root.
    """

    def __init__(
        self, field: FiniteField, group: Group, given: Any = None, embed: Element | None = None
    ) -> None:
        self.field, self.group = field, group
        self.given = None if given is None else self._checked(given)
        if self.given is not None and embed is None:
            embed = embedding(field, self.given[0].parent())
        self._embed = embed

    def _checked(self, roots: Any) -> tuple[Element, ...]:
        several = is_collection(roots) and not _is_in_tower(roots)
        roots = listed(roots, "roots", _limits.VARIABLES) if several else [roots]
        roots = _flattened(self.field, roots) if any(map(_is_in_tower, roots)) else roots
        orders, field = self.group.orders, self.field
        if len(roots) != len(orders):
            raise ValueError(f"roots must have {len(orders)} entries, not {len(roots)}")
        parents = [root.parent() for root in roots if hasattr(root, "parent")]
        fields = [parent for parent in parents if isinstance(parent, FiniteField)]
        home = max([*fields, field], key=lambda parent: parent.order())
        _sage.require_main_thread("check roots", unless=not any(map(_sage.lives_in_pari, fields)))
        p, degree = field.characteristic(), lcm(field.degree(), *(f.degree() for f in fields))
        alike = len(fields) == len(roots) and all(f.characteristic() == p for f in fields)
        # Fields defined by Conway polynomials have canonical embeddings into each other.
        if alike and all(map(is_conway, [*fields, field])):
            if home.degree() < degree and conway_modulus(p, degree):
                home = GF(p**degree)
            if home.degree() == degree:
                roots = [embedding(root.parent(), home)(root) for root in roots]
        if home.characteristic() != field.characteristic() or home.degree() % field.degree():
            raise ValueError(f"the roots must lie in an extension of {field}, not in {home}")
        try:
            roots = [symbols(home).symbol(root) for root in roots]
        except ValueError as error:
            raise ValueError(f"the roots must lie in one extension of {field}: {error}") from None
        for root, r in zip(roots, orders):
            if not has_order(root, r):
                raise ValueError(f"the root {root} must have multiplicative order {r}")
        return tuple(roots)

    @property
    def standard(self) -> StandardRoot:
        return standard_root(self.field, self.group.period)

    def values(self) -> tuple[Element, ...]:
        if self.given is not None:
            return self.given
        _sage.require_main_thread(
            "compute in the splitting field",
            unless=not _sage.lives_in_pari(self.standard.extension),
        )
        zeta, _ = self.standard.for_users
        return tuple(zeta ** (self.group.period // r) for r in self.group.orders)

    @property
    def embed(self) -> Element:
        return self.standard.for_users[1] if self.given is None else self._embed

    @cached_property
    def multipliers(self) -> tuple[int, ...]:
        """The units u_i with alpha_i = zeta^(u_i N / r_i), up to a power of the Frobenius map."""
        orders, period = self.group.orders, self.group.period
        if self.given is None or period == 1:
            return (1,) * len(orders)
        _sage.require_main_thread("take logarithms of roots")
        pairs = list(zip(self.given, orders))
        primitive = prod(
            next(root ** (r // p**e) for root, r in pairs if r % p**e == 0)
            for p, e in prime_factors(period).items()
        )
        zeta = primitive ** self.standard.power_with(self.standard.signature, primitive, self.embed)
        return tuple(
            int(_sage.discrete_log(root, zeta ** (period // r), ord=Integer(r))) if r > 1 else 1
            for root, r in pairs
        )
