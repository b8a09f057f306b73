"""The distance of a stabiliser code, expressed as a distance problem for a classical linear code.

The distance is the least weight of a logical operator. If the code has no logical qudit, it is the
least weight of a nonzero linear combination of the generators.

The generators of a subsystem code need not commute. They span its *gauge group*, whose centre is
the stabiliser. The operators that count for the distance are then those that commute with the
centre and lie outside the gauge group.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from .. import _limits
from .._sage import GF, Matrix
from ..distance.costs import elimination_seconds
from ..distance.questions import Distance, distance_of, engine_of
from ..distance.trusted.divisibility import Weights
from ..fields.roots import embedding
from ..fields.symbols import Symbols, element, label, symbols
from ..linear import paulis
from ..linear.given import Given, sparse_matrix
from ..linear.monomials import Monomial, carries, identity, keeps
from ..linear.sparse import SparseRows, first_nonzero_product
from ..linear.systematic import Basis
from ..symmetry import detection, graphs
from ..theorems.long_css import LongCss, LongCssHalf
from ..theorems.outside import Lighter, Outside, mirrored
from ..theorems.supports import Supports
from .bare import OfRows, code_of_rows
from .holder import code_of
from .invariant import InvariantCode
from .measures import distance_outside

# Over a larger field, the classical code of ``SpreadLogicals`` has too many parity checks for them
# to be of use, so it is given by generators instead.
_LARGEST_SPARSE_FIELD = 5


class Logicals:
    """The logical operators of a stabiliser code. Each subclass suits one form of such a code.

    The ``rows`` (X|Z), over the field of ``symbols``, span the stabiliser or, for a subsystem code,
    the gauge group. ``distance`` is the classical problem, in which an operator of weight w is a
    word of weight ``scale`` * w.
    """

    symbols: Symbols
    scale = 1
    gauge_qudits = 0

    @cached_property
    def rows(self) -> np.ndarray:
        raise NotImplementedError

    @property
    def length(self) -> int:
        return int(self.rows.shape[1]) // 2

    @cached_property
    def stabilizers(self) -> InvariantCode:
        return code_of_rows(self.symbols, self.rows, dual=False)

    @property
    def dimension(self) -> int:
        return self.length - int(self.stabilizers.dimension()) + self.gauge_qudits

    def generator_matrix(self) -> Matrix:
        return self.symbols.matrix(self.rows)

    @cached_property
    def distance(self) -> Distance:
        raise NotImplementedError

    def operator(self, word: np.ndarray) -> np.ndarray:
        """Return the operator (X|Z) for which a word of the classical problem stands."""
        return word

    def reason(self, how: str) -> str:
        return how


def _outside(code: InvariantCode, subcode: InvariantCode) -> Distance:
    """Return the problem of the least weight in ``code`` outside ``subcode``.

    If the subcode is zero or is the whole code, every nonzero word counts.
    """
    trivial = subcode.dimension() in (0, code.dimension())
    return distance_outside(code, None if trivial else subcode)


def _require_commuting(pair: tuple[int, int] | None) -> None:
    if pair is not None:
        raise ValueError(f"X check {pair[0]} and Z check {pair[1]} do not commute")


def _sparse_checks(*codes: InvariantCode) -> list[SparseRows] | None:
    rows = [code.definition.given for code in codes]
    if any(given is None or given.dual or not given.is_sparse() for given in rows):
        return None
    return [SparseRows.of(given.rows) for given in rows if given is not None]


class CssLogicals(Logicals):
    """The logical operators of a CSS code.

    Some lightest logical operator has only X or only Z, so there is one classical problem for each
    of the two kinds. A map that exchanges the X checks and the Z checks makes one of them enough.
    ``hint`` is a candidate for such a map, and is checked before it is used.
    """

    def __init__(
        self,
        x_checks: InvariantCode,
        z_checks: InvariantCode,
        gauge: bool = False,
        hint: Monomial | None = None,
    ) -> None:
        self.x_checks, self.z_checks, self.symbols = x_checks, z_checks, x_checks.definition.symbols
        self._hint = hint
        x, z = map(spanning_rows, (x_checks, z_checks))
        products = self.symbols.alphabet.product(x, z.T)
        pair = paulis.first_nonzero(products)
        if gauge and pair is not None:
            self.gauge_qudits = len(self.symbols.echelon(products, np.arange(len(z)))[1])
        else:
            _require_commuting(pair)

    @cached_property
    def rows(self) -> np.ndarray:
        x, z = map(spanning_rows, (self.x_checks, self.z_checks))
        _limits.check_matrix(len(x) + len(z), 2 * self.length, "listing the generators")
        return np.block([[x, np.zeros_like(x)], [np.zeros_like(z), z]])

    @property
    def length(self) -> int:
        return int(self.x_checks.length())

    @property
    def dimension(self) -> int:
        return (
            self.length
            + self.gauge_qudits
            - int(self.x_checks.dimension() + self.z_checks.dimension())
        )

    @cached_property
    def _common_maps(self) -> list[Monomial]:
        """Candidates for automorphisms, from the Tanner graph of the X and Z checks together.

        There are none unless both kinds of checks are sparse.
        """
        checks = _sparse_checks(self.x_checks, self.z_checks)
        return [] if checks is None else list(map(Monomial, graphs.automorphisms_of_checks(checks)))

    def _side(self, own: InvariantCode, other: InvariantCode) -> Distance:
        """Return the classical problem for the logical operators of one kind, X or Z.

        ``own`` has the checks of that kind. The operators that count commute with the stabilisers
        of the ``other`` kind, and lie outside the span of ``own``.
        """
        centre = other.intersection(own.dual_code()) if self.gauge_qudits else other
        whole, part = centre.dual_code().definition, own.definition
        if not part.dimension:
            return Distance(whole.measured_as())

        def maps() -> list[Monomial]:
            return [*filter(keeps(part.basis), self._common_maps), *part.symmetry.maps]

        return Distance(Outside(engine_of(whole), part.basis, maps, part.given))

    def _mirror(self) -> Monomial | None:
        """Return a map that is checked to carry the logical X operators onto the logical Z ones.

        Return ``None`` if no such map is found.
        """
        x, z = self.x_checks.definition.basis, self.z_checks.definition.basis
        if x.dual != z.dual:
            return None
        x_onto_z = carries(x, z)

        def exchanges(g: Monomial) -> bool:
            return x_onto_z(g) and carries(z, x)(g.on_dual(x.alphabet))

        def candidates() -> Iterator[Monomial]:
            yield self._hint or identity(self.length)
            if checks := _sparse_checks(self.x_checks, self.z_checks):
                yield from map(Monomial, graphs.exchanges_of_checks(*checks))

        return next(filter(exchanges, candidates()), None)

    @cached_property
    def distance(self) -> Distance:
        x, z = self.x_checks, self.z_checks
        if not self.dimension:
            return Distance(Lighter(distance_of(x.definition), distance_of(z.definition)))
        _limits.check_kernel_field(self.symbols.alphabet.q, "the minimum distance")
        left, right = self._side(x, z), self._side(z, x)
        if x.dimension() == z.dimension():
            seconds = elimination_seconds(x.definition.shape)
            if self._hint is None:
                seconds += detection.looking_seconds(x.definition.shape, x.definition.given)
            right.first_leads.append(mirrored(left, self._mirror, seconds))
        return Distance(Lighter(left, right))


class LongCssLogicals(Logicals):
    """The logical operators of a CSS code whose sparse checks are too large to be made dense."""

    def __init__(self, convert: Symbols, x_checks: SparseRows, z_checks: SparseRows) -> None:
        _require_commuting(first_nonzero_product(convert.alphabet, x_checks, z_checks))
        self.symbols, self.code = convert, LongCss(convert.alphabet, x_checks, z_checks)

    @property
    def length(self) -> int:
        return self.code.length

    @property
    def dimension(self) -> int:
        return self.code.dimension

    def _sparse_rows(self) -> SparseRows:
        x, z = self.code.checks
        return SparseRows.stacked([x.widened(0, self.length), z.widened(self.length, 0)])

    @cached_property
    def rows(self) -> np.ndarray:
        rows = self._sparse_rows()
        _limits.check_matrix(*rows.shape, "listing the generators")
        return rows.dense()

    def generator_matrix(self) -> Matrix:
        return sparse_matrix(self.symbols, self._sparse_rows())

    @cached_property
    def distance(self) -> Distance:
        # With no logical qudit, the distance is the least weight in the span of the X checks or of
        # the Z checks. That problem gains nothing from sparse matrices.
        if not self.dimension:
            codes = (code_of_rows(self.symbols, c.dense(), dual=False) for c in self.code.checks)
            return CssLogicals(*codes).distance
        left, right = (Distance(LongCssHalf(self.symbols, self.code, side)) for side in (1, 0))
        right.first_leads.append(mirrored(left, self.code.mirror, self.code.graph_seconds))
        return Distance(Lighter(left, right))


def spanning_rows(code: InvariantCode) -> np.ndarray:
    """Return rows that span a code: those that the user gave, or else its generator matrix."""
    given = code.definition.given
    if given is not None and not given.dual:
        return given.rows
    return code.definition.symbols.matrix_labels(code.generator_matrix())


class HermitianLogicals(Logicals):
    """The logical operators of the code that a Hermitian self-orthogonal code over GF(r^2) gives.

    The symbol x + zt, where t is the generator of GF(r^2), stands for the pair (x, z) over GF(r).
    """

    def __init__(self, code: InvariantCode) -> None:
        self.code, large = code, code.definition.symbols.alphabet
        r, field, rows = large.root_of_q(), code.base_ring(), spanning_rows(code)
        _limits.check_kernel_field(large.q, "a Hermitian code")
        conjugates = large.power(rows, r)
        if pair := paulis.first_nonzero(large.product(rows, conjugates.T)):
            raise ValueError(
                f"rows {pair[0]} and {pair[1]} are not orthogonal under the Hermitian form, so "
                "they do not commute; the code must lie in its Hermitian dual"
            )
        self.symbols = symbols(GF(r))
        embed, t = embedding(GF(r), field), np.array(label(field.gen()))
        small = np.array([label(embed(element(GF(r), value))) for value in range(r)], np.uint16)
        sums = large.sum(np.array(np.broadcast_arrays(small[:, None], large.multiply(small, t))))
        self._pairs = np.argsort(sums.ravel())  # maps the label of x + zt to x * r + z
        self.rows = self.operator(np.vstack([rows, large.multiply(rows, t)]))

    def operator(self, word: np.ndarray) -> np.ndarray:
        halves = np.divmod(self._pairs[word], self.symbols.alphabet.q)
        return np.concatenate(halves, axis=-1).astype(np.uint16)

    @cached_property
    def distance(self) -> Distance:
        return _outside(self.code.hermitian_dual(), self.code)


class SpreadLogicals(Logicals):
    """The logical operators of a general stabiliser code, whose generators mix X and Z.

    The pair (x, z) on each qudit is *spread* into q + 1 symbols: z, and x + cz for each c in the
    field. Exactly q of them are nonzero unless the pair is zero. So the Hamming weight of a spread
    operator is q times the number of qudits on which the operator acts.
    """

    def __init__(self, convert: Symbols, rows: np.ndarray, gauge: bool = False) -> None:
        self.symbols, self.rows, self.scale = convert, rows, convert.alphabet.q
        self._centre, alphabet = rows, convert.alphabet
        if gauge and paulis.anticommuting_pair(alphabet, rows):
            products = alphabet.product(rows, paulis.twisted(alphabet, rows).T)
            central = Basis(alphabet, products, True).systematic(
                np.arange(len(rows)), convert.echelon
            )
            self._centre = alphabet.product(central.generator(), rows)
            self.gauge_qudits = len(central.checks) // 2

    def _spread(self, rows: np.ndarray) -> np.ndarray:
        alphabet, (count, width) = self.symbols.alphabet, rows.shape
        length = width // 2 * (alphabet.q + 1)
        _limits.check_matrix(count, length, "the distance of this stabiliser code")
        x, z = np.hsplit(rows[..., None], 2)
        multiples = alphabet.multiply(z, np.arange(alphabet.q))
        sums = alphabet.sum(np.array(np.broadcast_arrays(x, multiples)))
        return np.concatenate([z, sums], axis=2).reshape(count, length)

    def _normaliser(self) -> Given:
        """Return the classical code of the spread operators that commute with the stabiliser.

        Over a small field it is given by parity checks, which are sparse if the generators of the
        stabiliser are. Over a larger field it is given by generators.
        """
        alphabet, q, n = self.symbols.alphabet, self.scale, self.rows.shape[1] // 2
        checks = paulis.twisted(alphabet, self._centre)
        if q > _LARGEST_SPARSE_FIELD:
            return Given(self._spread(Basis.spanned(alphabet, checks, True).generator()), False)
        _limits.check_matrix(
            len(checks) + n * q, n * (q + 1), "the distance of this stabiliser code"
        )
        commuting = np.zeros((len(checks), n, q + 1), np.uint16)
        commuting[..., 1], commuting[..., 0] = np.hsplit(checks, 2)
        minus_one = (alphabet.p - 1) * np.eye(q - 1, dtype=np.uint16)
        on_one_qudit = np.column_stack([np.arange(1, q), np.ones(q - 1), minus_one])
        spreading = np.kron(np.eye(n, dtype=np.uint16), on_one_qudit.astype(np.uint16))
        return Given(np.vstack([commuting.reshape(len(checks), n * (q + 1)), spreading]), True)

    @cached_property
    def distance(self) -> Distance:
        q = self.symbols.alphabet.q
        _limits.check_kernel_field(q, "the minimum distance")
        normaliser = OfRows(self.symbols, self._normaliser())
        # Every weight is a multiple of q. For a binary code the divisor of the weights is computed
        # anyway, and may be greater than 2.
        if q > 2:
            normaliser.weights = Weights(repeats=q)
        stabilizers = code_of_rows(self.symbols, self._spread(self.rows), dual=False)
        distance = _outside(code_of(normaliser), stabilizers)
        if not self.gauge_qudits:
            distance.first_leads.append(Supports(self.symbols.alphabet, self.rows, self._spread))
        return distance

    def operator(self, word: np.ndarray) -> np.ndarray:
        qudits = word.reshape(-1, self.scale + 1)
        return np.concatenate([qudits[:, 1], qudits[:, 0]])

    def reason(self, how: str) -> str:
        return f"a linear code whose weights are {self.scale} times as great, and for that, {how}"
