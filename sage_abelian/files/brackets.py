"""Cutting printed text into rows of entries, and the notes around them."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from .entries import looks_like_an_entry
from .text import BadFile, Line, shown

_OPENING, _CLOSING = "[({", "])}"
_MARKS = {*_OPENING, *_CLOSING, ",", ";"}
_TOKEN = re.compile(r"""[\[\](){};,]|(?:Z\([0-9^,]*\)|[^\s\[\](){};,|&"'])+""")
_COMMENT = re.compile(r"#|%|//")
_RULE = re.compile(r"[\s\[\]|+]*[-=_*]{2}[-=_*+|\s\[\]]*|\[-\]")
_PARAMETERS = re.compile(r"\[+ ?[0-9]+(?: ?, ?[0-9]+){1,2} ?(?:\]\]|\]+_\{?[0-9]+\}?)")
_DEFINITION = re.compile(
    r"z = Z\([0-9^,]+\)|\w+(?:<\w+>)? *:= *[A-Za-z]+[(<][^\[\]]*;"
)  # of a field
_TIMES_ONE = re.compile(r"\*\s*(?:Z\(2\)(?!\^)|Z\([0-9^]+\)\^0\b|One\()")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


@dataclass
class Row:
    """``breaks`` counts its entries on each line. It has ``commas`` if any part them."""

    line: int
    bracketed: bool = False
    entries: list[str] = field(default_factory=list)
    breaks: dict[int, int] = field(default_factory=dict)
    commas: bool = False
    holds_rows: bool = False


def tokens(text: str) -> list[str]:
    if re.search(r"[^0-9\s,\[\]]", text):
        text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(_RAISED), text)
        text = re.sub(r"\^\{([0-9]+)\}", r"^\1", text).replace("\\", " ")
        text = re.sub(r"(?<=\S) ([-+]) (?=\S)", r"\1", text)  # Sage prints a + 1
    return _TOKEN.findall(text)


def _joined(lines: list[Line]) -> list[Line]:
    """GAP wraps a long line anywhere, with a backslash. LaTeX ends a row with two."""
    joined, start, parts = [], 0, []
    for number, text in lines:
        start = start or number
        goes_on = text.endswith("\\") and not text.endswith("\\\\")
        parts.append(text.removesuffix("\\") if goes_on else text)
        if not goes_on or number == lines[-1].number:
            joined.append(Line(start, "".join(parts)))
            start, parts = 0, []
    return joined


def _without_wrapping(line: Line) -> tuple[str, str]:
    """The brackets of a line such as ``G := Matrix(F, [[1, 0],``, and the rest of it."""
    head, body, tail = "", line.text, ""
    if match := re.match(r"[^\[]*?[A-Za-z][^\[]*[(,=|:]\s*(?=\[)|\s*[A-Za-z]\w*\s*:?=", body):
        head, body = match[0], body[match.end() :]
    before, bracket, after = body.rpartition("]")
    if bracket and re.match(r"\s*(?:[)*>]|,\s*[A-Za-z])", after):
        body, tail = before + bracket, after
    if "*" in tail and not _TIMES_ONE.search(tail):
        raise BadFile(f"the matrix is multiplied by {shown(tail.strip())}", line.number)
    return body, f"{head} {tail}"


class Printout:
    """The ``rows`` of a text, its ``comments``, and the ``prose`` above and below the rows."""

    def __init__(self, lines: list[Line], field: Any) -> None:
        self.rows: list[Row] = []
        self.comments: list[Line] = []
        self.prose: list[Line] = []
        self._field = field
        self._is_entry: dict[str, bool] = {}
        self._open: list[tuple[str, Row]] = []
        self._interruption: Line | None = None
        lines = _joined(lines)
        for line in lines:
            self._take(line, len(lines) > 1)
        if self._open:
            raise BadFile("this bracket is never closed", self._open[-1][1].line)

    def is_entry(self, token: str) -> bool:
        if token not in self._is_entry:
            self._is_entry[token] = looks_like_an_entry(token, self._field)
        return self._is_entry[token]

    def _take(self, line: Line, among_others: bool) -> None:
        if comment := _COMMENT.search(line.text):
            self.comments.append(Line(line.number, line.text[comment.start() :]))
            line = Line(line.number, line.text[: comment.start()])
        if not line.text.strip() or _RULE.fullmatch(line.text):
            return
        if _DEFINITION.fullmatch(line.text.strip()):
            return self.comments.append(line)
        if among_others and not self.rows and _PARAMETERS.fullmatch(line.text.strip()):
            return self.prose.append(line)
        body, wrapping = _without_wrapping(line)
        found = tokens(body)
        words = {token for token in set(found) - _MARKS if not self.is_entry(token)}
        if words or (not self._open and set(found) <= {*_CLOSING, ";"}):
            return self._take_prose(line, found, words)
        if self._interruption is not None:
            raise BadFile(
                f"{shown(self._interruption.text)} stands between rows; a file holds one matrix",
                self._interruption.number,
            )
        if wrapping.strip():
            self.comments.append(Line(line.number, wrapping))
        return self._take_entries(found, line.number)

    def _take_prose(self, line: Line, found: list[str], words: set[str]) -> None:
        digits, letters = (len(re.findall(kind, line.text)) for kind in ("[0-9]", r"[^\W0-9]"))
        is_title = re.search(r"[^\W0-9]{3}|[=:]|GF\(", line.text) or digits <= letters
        column_names = len(words) > 1 and not any(map(self.is_entry, found))
        if words and (self._open or not (is_title or column_names)):
            first = next(token for token in found if token in words)
            raise BadFile(f"cannot read the entry {shown(first)}", line.number)
        self.prose.append(line)
        if self.rows and self._interruption is None:
            self._interruption = line

    def _take_entries(self, found: list[str], line: int) -> None:
        bare, previous = Row(line), "["
        if self._open:
            previous = " "  # a wrapped line may start with its comma
        for token in found:
            row = self._open[-1][1] if self._open else bare
            if token not in _MARKS:
                row.entries.append(token)
                row.breaks[line] = row.breaks.get(line, 0) + 1
            elif token in _OPENING:
                row.holds_rows = True
                self._open.append((token, Row(line, bracketed=True)))
            elif token in _CLOSING:
                if not self._open or _CLOSING[_OPENING.index(self._open[-1][0])] != token:
                    raise BadFile(f"this {token} closes no bracket", line)
                self._finish(self._open.pop()[1])
            elif token == ";" and self._open:  # as in MATLAB
                self._finish(row)
                self._open[-1] = (self._open[-1][0], Row(line, bracketed=True))
            elif previous in ",;[" and not row.holds_rows and set(found) - _MARKS:
                raise BadFile("an entry is missing before a comma", line)
            else:
                row.commas = True
            previous = token
        if ";" in found[:-1] and bare.entries and found.count(";") < len(bare.entries) - 1:
            raise BadFile("a semicolon here could end an entry or a row", line)
        self._finish(bare)

    def _finish(self, row: Row) -> None:
        if row.entries and row.holds_rows:
            raise BadFile("entries stand beside a bracketed row", max(row.breaks))
        if row.entries:
            self.rows.append(row)
