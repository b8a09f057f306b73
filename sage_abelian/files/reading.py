"""Reading a matrix from a file, whose format is told from its content."""

from __future__ import annotations

import os
from typing import Any

from ..algebra.symbols import finite_field
from . import alist, matrix_market, rows
from .text import BadFile, Line, read_lines


def _matrix(lines: list[Line], field: Any) -> Any:
    if (start := matrix_market.banner_index(lines)) is not None:
        return matrix_market.read(lines, start, field)
    if (start := alist.header_index(lines)) is not None:
        try:
            return alist.read(lines, start, field)
        except BadFile:
            # Two entries in every line are more likely a narrow matrix than a broken alist.
            if any(len(line.text.split()) != 2 for line in lines[start + 1 :]):
                raise
    return rows.read(lines, field)


def read_matrix(source: Any, field: Any = None) -> Any:
    r"""
    Return the Sage matrix in a file. Its format is told from its content, and nothing is evaluated.

    It reads MatrixMarket, MacKay's alist, and rows of symbols as Sage, Magma, GAP and codetables.de
    print them; :doc:`own_codes` has the details. What is broken or ambiguous raises ``ValueError``
    with its line.

    INPUT:

    - ``source`` -- a path, or an open file
    - ``field`` -- a finite field, or its size `q`. By default it is the one that the file names, or
      else GF(2), and then every entry must be 0 or 1.

    OUTPUT: a matrix; for a MatrixMarket file of complex type, the matrix `(X \mid Z)`

    EXAMPLES::

        sage: from sage_abelian import read_matrix
        sage: from io import StringIO
        sage: read_matrix(StringIO("The repetition code's checks\n110\n011"))
        [1 1 0]
        [0 1 1]
        sage: read_matrix(StringIO("[1 w w^2]"), GF(4, "w"))
        [    1     w w + 1]
        sage: read_matrix(StringIO("1 0 1\n0 1 2"))
        Traceback (most recent call last):
        ...
        ValueError: line 2: cannot read the entry '2': with entries other than 0 and 1, name the
        field, as in field=3
    """
    field = None if field is None else finite_field(field)
    try:
        return _matrix(read_lines(source), field)
    except BadFile as error:
        where = f"{os.fspath(source)}: " if isinstance(source, (str, os.PathLike)) else ""
        raise ValueError(f"{where}{error}") from None
