"""The tables that come with the package. ``doc/formats.rst`` describes their file."""

from __future__ import annotations

import base64
import gzip
import json
from functools import cache
from pathlib import Path

import numpy as np

from .._sage import Integer
from .._types import FieldLike, Orders
from .._work.checkpoint import State
from ..bernal_simon.ambient import Ambient
from ..bernal_simon.ideal import Ideal
from ..codes.abelian_definition import code_of_ideal
from ..distance.questions import engine_of
from ..groups.group import Group
from ..theorems.subgroups import Frame, frame_of
from .listing import abelian_groups
from .table import DistanceTable, TableEntry

PATH = Path(__file__).with_name("census.json.gz")
FORMAT = "sage-abelian census"
VERSION = 1


def packed(symbols: np.ndarray, q: int) -> str:
    """Labels as text, in as many bits each as the field needs."""
    bits = symbols.astype(int)[:, None] >> np.arange((q - 1).bit_length()) & 1
    return base64.b64encode(np.packbits(bits, bitorder="little").tobytes()).decode()


def unpacked(text: str, q: int, length: int) -> np.ndarray:
    width, data = (q - 1).bit_length(), np.frombuffer(base64.b64decode(text), np.uint8)
    bits = np.unpackbits(data, count=length * width, bitorder="little").reshape(length, width)
    return (bits @ (1 << np.arange(width))).astype(np.uint16)


def read(path: Path) -> State:
    content: State = json.loads(gzip.decompress(path.read_bytes()))
    if (content["format"], content["version"]) != (FORMAT, VERSION):
        raise ValueError(f"{path} is no census in format {VERSION}")
    return content


@cache
def tables() -> dict[tuple[int, tuple[int, ...]], State]:
    """The stored tables, by the field's size and the group's invariant factors."""
    return {(table["q"], tuple(table["orders"])): table for table in read(PATH)["tables"]}


def _invariant_frame(group: Group) -> Frame:
    """Axes whose orders each divide the next: the group's own, if they do."""
    axes = frame_of(group, np.ones(group.size, bool)).axes[::-1]
    same = Frame(group, axes).group == group
    return Frame(group, np.eye(len(axes), dtype=int) if same else axes)


def _coverage() -> str:
    parts = []
    for q in sorted({q for q, _ in tables()}):
        lengths = [int(np.prod(orders)) for size, orders in tables() if size == q]
        sizes = [n for n in range(1, max(lengths) + 1) if np.gcd(n, q) == 1]
        complete = [lengths.count(n) == len(abelian_groups(n)) for n in sizes]
        whole = sizes[[*complete, False].index(False) - 1]
        more = sum(n > whole for n in lengths)
        parts.append(f"over GF({q}) every group of order up to {whole}")
        if more:
            parts[-1] += f" and {more} more up to {max(lengths)}"
    return "; ".join(parts)


def census(field: FieldLike, orders: Orders) -> DistanceTable:
    r"""
    Return the table of :func:`distance_table` at once, from those that come with the package.

    Each code knows a word whose weight is its distance. The :doc:`census <census>` says which
    fields and groups are there.

    INPUT:

    - ``field``, ``orders`` -- as for :class:`AbelianCode`; the group may be written in any way,
      and the codes come on these orders

    EXAMPLES::

        sage: from sage_abelian import census
        sage: entry = census(GF(2), (5, 21))[43]
        sage: entry.distance, entry.code
        (20, [105, 43] abelian code over GF(2) on C5 x C21)
        sage: entry.code.distance_bounds(0).codeword.hamming_weight()
        20
    """
    ambient = Ambient(field, orders)
    group, q = ambient.group, ambient.q
    known = group.size <= max(int(np.prod(orders)) for _, orders in tables())
    frame = _invariant_frame(group) if known else None
    if frame is None or (table := tables().get((q, frame.group.orders))) is None:
        raise ValueError(
            f"the census has no table over GF({q}) on {group}; distance_table computes one, and "
            f"find_code looks for a single code. The census holds {_coverage()}"
        )
    # The stored root is a power of this Sage's standard root.
    power, root = 1, ambient.roots.standard
    if tuple(table["root"]) != root.signature:
        power = root.power_with(tuple(table["root"]), root.zeta, root.embed)
    characters, points = frame.restrict(np.arange(group.size)), frame.points()
    entries, everything = {}, ambient.everything()
    for k, distance, zeros, symbols in table["rows"]:
        mask = unpacked(zeros, 2, group.size)[characters] > 0
        code = code_of_ideal(Ideal(ambient, everything.with_mask(mask).scaled(power)))
        word = np.zeros(group.size, np.uint16)
        word[points] = unpacked(symbols, q, group.size)
        engine_of(code.definition).proved.offer(word)
        entries[k] = TableEntry(Integer(distance), code)
    return DistanceTable(entries)
