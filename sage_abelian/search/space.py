"""All codes on one group, as bit masks: bit i says that orbit i is among the nonzeros."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .. import _limits
from .._types import FieldLike, Orders
from .._work.checkpoint import State
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.defining_set import DefiningSet
from ..bernal_simon.ideal import Ideal
from ..codes.abelian import AbelianCode
from ..codes.abelian_definition import code_of_ideal
from ..groups import automorphisms
from ..groups.group import multiplicative_order
from ..linear.systematic import Basis
from .action import Action
from .masks import Blocks, Shifts, images, members


class Space:
    """The q-orbits of a group, and the maps of them that keep all weights."""

    def __init__(self, field: FieldLike, orders: Orders) -> None:
        self.ambient = Ambient(field, orders)
        self.group = self.ambient.group
        self._all = self.ambient.everything()
        self.sizes: list[int] = self._all.orbit_sizes.tolist()
        self.full = (1 << len(self.sizes)) - 1

    def __str__(self) -> str:
        return f"over GF({self.ambient.q}) on {self.group}"

    @cached_property
    def orbit_of(self) -> np.ndarray:
        return np.searchsorted(self._all.leaders, self.group.orbit_leaders(self.ambient.q))

    def _bits(self, mask: int) -> np.ndarray:
        packed = np.frombuffer(mask.to_bytes(len(self.sizes) // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, bitorder="little").astype(bool)

    def dimension(self, mask: int) -> int:
        return sum(self.sizes[i] for i in members(mask))

    def zeros(self, mask: int) -> DefiningSet:
        return self._all.with_mask(~self._bits(mask)[self.orbit_of])

    def ideal(self, mask: int) -> Ideal:
        return Ideal(self.ambient, self.zeros(mask))

    def code(self, mask: int) -> AbelianCode:
        return code_of_ideal(self.ideal(mask))

    def counts(self) -> list[int]:
        """The number of codes of each dimension."""
        counts = np.zeros(self.group.size + 1, object)
        counts[0] = 1
        for size in self.sizes:
            counts[size:] = counts[size:] + counts[:-size]
        return list(counts)

    @cached_property
    def owner(self) -> np.ndarray:
        """The orbit of each row of ``generators`` and of ``checks``."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    @cached_property
    def generators(self) -> np.ndarray:
        return self.ambient.minimal_ideals(self._all.leaders)

    @cached_property
    def blocks(self) -> Blocks:
        self.check_searchable()
        return Blocks(self.ambient.alphabet, self.generators, self.owner)

    @cached_property
    def checks(self) -> np.ndarray:
        return self.ambient.blocks(self._all.leaders)

    def basis(self, mask: int) -> Basis:
        inside = self._bits(mask)[self.owner]
        dual = bool(2 * inside.sum() > self.group.size)
        rows = self.checks[~inside] if dual else self.generators[inside]
        return Basis(self.ambient.alphabet, rows, dual)

    def owner_of_checkpoint(self) -> State:
        alphabet = self.ambient.alphabet
        return {"field": [alphabet.p, alphabet.modulus], "orders": self.group.orders}

    def check_searchable(self) -> None:
        _limits.check_kernel_field(self.ambient.q, "a search")
        _limits.check_matrix(self.group.size, self.group.size, "a search")

    def check_orbit_count(self) -> None:
        if len(self.sizes) > _limits.SEARCH_ORBITS:
            raise ValueError(
                f"there are 2^{len(self.sizes)} codes {self}: sorting them into classes is "
                f"limited to {_limits.SEARCH_ORBITS} orbits"
            )

    def on_orbits(self, permutation: np.ndarray) -> np.ndarray:
        return np.asarray(self.orbit_of[permutation[self._all.leaders]])

    @cached_property
    def equivalence(self) -> Action:
        """The group's automorphisms. Users get codes up to these."""
        self.check_orbit_count()
        matrices, order = automorphisms.stabiliser(self.group, self._all.mask, lambda: None)
        maps = [self.on_orbits(automorphisms.permutation(self.group, a)) for a in matrices]
        # An automorphism that keeps every orbit is one power map, and so a power of Frobenius.
        order //= multiplicative_order(self.ambient.q, self.group.period)
        return Action(maps or [np.arange(len(self.sizes))], order)

    @cached_property
    def rational(self) -> np.ndarray:
        """The characters with values in the field, in rows.

        Multiplying every word by one keeps its support, and shifts the defining set.
        """
        return self.group.exponents(self._all.leaders[self._all.orbit_sizes == 1])

    @cached_property
    def shifts(self) -> Shifts:
        self.check_orbit_count()
        group = self.group
        maps = np.array([self.on_orbits(group.translation(e)) for e in self.rational])
        return Shifts(maps, group.ravel(self.rational), self.orbit_of.reshape(group.orders))

    @cached_property
    def similarity(self) -> Action:
        """The automorphisms and the shifts. A search looks at one code up to these."""
        plain, group = self.equivalence, self.group
        if len(self.rational) == 1:
            return plain
        steps = np.diag(group.orders // np.gcd(group.orders, self.ambient.q - 1))
        shifts = [self.on_orbits(group.translation(step)) for step in steps]
        return Action(plain.generators + shifts, plain.order * len(self.rational))

    def similar_classes(self, mask: int) -> list[int]:
        """The codes that stand for the equivalence classes of this code's shifts."""
        return sorted(set(self.equivalence.canonical(images([mask], self.shifts.maps))))

    def least_classes(self) -> float:
        """How many classes a search has to look at, or a little less."""
        return 2 ** len(self.sizes) / self.similarity.order
