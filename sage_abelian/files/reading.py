"""Reading a matrix from a file, whose format is told from its content."""

from __future__ import annotations

import os

from .._sage import Matrix
from .._types import FieldLike, Source
from ..fields.symbols import finite_field
from . import alist, arrays, matrix_market, rows
from .entries import Request
from .text import BadFile, lines_of, read_content


def _matrix(content: str | bytes, request: Request) -> Matrix:
    if isinstance(content, bytes) and arrays.is_array_file(content):
        return arrays.read(content, request)
    lines = lines_of(content)
    if (start := matrix_market.banner_index(lines)) is not None:
        return matrix_market.read(lines, start, request)
    if (start := alist.header_index(lines)) is not None:
        try:
            return alist.read(lines, start, request)
        except BadFile:
            if not alist.could_be_two_columns(lines):
                raise
    return rows.read(lines, request)


def read_matrix(
    source: Source, field: FieldLike | None = None, *, entries: str | None = None
) -> Matrix:
    r"""
    Return the Sage matrix in a file. Its format is told from its content, and nothing is evaluated.

    It reads MatrixMarket, MacKay's alist, NumPy's ``.npy`` and ``.npz`` files, and rows of symbols
    as Sage, Magma, GAP, MATLAB and codetables.de print them; :doc:`own_codes` has the details. What
    is broken or ambiguous raises ``ValueError`` with its line.

    INPUT:

    - ``source`` -- a path, or an open file
    - ``field`` -- a finite field, or its size `q`. By default it is the one that the file
      declares or has in its title, or else GF(2), and then every entry must be 0 or 1. This
      argument overrules a title, but must agree with a declaration such as ``Field: GF(7)``.
    - ``entries`` -- what the file's integers stand for: ``"labels"``, as in the
      :doc:`conventions`, or ``"exponents"``, with `-1` for zero. Both refer to the generator of
      ``field``, unless the file gives a modulus. An alist or MatrixMarket file over an extension
      field gets a warning if neither it nor this argument says which it holds.

    OUTPUT: a matrix; for a MatrixMarket file of complex type, the matrix `(X \mid Z)`

    EXAMPLES::

        sage: from sage_abelian import read_matrix
        sage: from io import StringIO
        sage: read_matrix(StringIO("The repetition code's checks\n110\n011"))
        [1 1 0]
        [0 1 1]
        sage: read_matrix(StringIO("[1 w w^2]"), GF(4, "w"))
        [    1     w w + 1]
        sage: read_matrix(StringIO("0 1 -1 3"), GF(8, "w"), entries="exponents")
        [    1     w     0 w + 1]
        sage: read_matrix(StringIO("1 0 1\n0 1 2"))
        Traceback (most recent call last):
        ...
        ValueError: line 2: cannot read the entry '2': with entries other than 0 and 1, name the
        field, as in field=3
    """
    if not (entries is None or (isinstance(entries, str) and entries in ("labels", "exponents"))):
        raise ValueError(f"entries must be None, 'labels' or 'exponents', not {entries!r}")
    request = Request(None if field is None else finite_field(field), entries)
    try:
        return _matrix(read_content(source), request)
    except BadFile as error:
        where = f"{os.fspath(source)}: " if isinstance(source, (str, os.PathLike)) else ""
        raise ValueError(f"{where}{error}") from None
