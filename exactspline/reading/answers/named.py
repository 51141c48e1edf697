"""Coefficients given by name: b_0 = 29/12, b = [2.417, 1.167], or a row headed b."""

from __future__ import annotations

import re
import unicodedata

from exactspline.errors import InputError, located, quote
from exactspline.reading.answers import cells, readings
from exactspline.reading.answers.cleaning import Lines
from exactspline.reading.answers.written import Coefficients, Expected
from exactspline.reading.brackets import Span, inside
from exactspline.reading.tree import Node

_NAME = re.compile(
    r"(?<![^\s,;:&|(\[{\"])(?P<letter>[A-Za-z])"
    r"(?:[_(\[{]{0,2}(?:(?P<index>[0-9₀-₉]{1,7})|[ijk])[)\]}]?)?\"?"
    r"(?:[ &]{0,40}(?P<sign>[=:])|(?=[ \t|&,;]+[-+.\d\\]))"
)
_END_OF_VALUE = re.compile(r",\s|[;&]|,$|\s[^\W\d]{2,}(?:\s|$)")


def _values(span: Span, many: bool, symbols: frozenset[str]) -> list[Node]:
    """The numbers after a name, up to any prose. Of b = 29/12 = 2.417, the last counts."""
    first, *more = span.text.strip().split("\n")
    if first.rstrip().endswith(" *"):
        raise InputError(f"cannot tell which numbers {quote(first.strip())} multiplies")
    if not many:
        value = _END_OF_VALUE.split(first.split("=")[-1].strip(" &"))[0].rstrip(" .,")
        if value.count(",") == 1:  # a decimal comma
            value = cells.cells_of(value + ";0")[0]
        return [cells.number_in(value, symbols)]
    text = re.sub(r"^(?:\w{1,9}\.)?(?:array|c)(?=\()", "", span.text.strip(" \t\n,;&|"))
    text = re.sub(r"^([-+.\de]+)\s*\}[\s,{\]\"]*$", r"\1", text)  # the end of a JSON record
    if listed := re.match(r"\(?\[[^\]]*\]\)?|\{[^}]*\}(?![{\w])", text):
        text = listed[0]
    while (contents := inside(Span(text))) and (
        re.search(r"[,;]|\d\s+[-\d]", text) or text[0] == "["
    ):
        text, more = contents.text.replace("\n", " "), []
    rows = [text.split("\n")[0], *more]
    found = [cell for cell in cells.cells_of(rows[0].strip(" ,&|")) if not cells.is_blank(cell)]
    for row in filter(str.strip, rows[1:]):  # MATLAB prints a column down the page
        if not all(cells.is_number(cell, symbols) for cell in cells.cells_of(row)):
            break
        found += cells.cells_of(row)
    return [cells.number_in(cell, symbols) for cell in found]


def named_coefficients(text: str, lines: Lines, expected: Expected) -> list[Coefficients]:
    letters = cells.LETTERS[: expected.degree + 1]
    names = [
        m
        for m in _NAME.finditer(text)
        if m["sign"]
        or not re.search(r"[^\s|]", text[text.rfind("\n", 0, m.start()) + 1 : m.start()])
    ]
    columns: dict[int, dict[int, Node]] = {}
    ends = [match.start() for match in names[1:]] + [len(text)]
    value = Span("")
    for match, end in reversed(list(zip(names, ends, strict=False))):
        following = Span(text[match.end() : end])
        value = following if following.text.strip(" &") else value  # c_0 = c_2 = 0
        if match["letter"].lower() not in letters or re.match(r"[^\n=]*_\{?\(?[ijk]\b", value.text):
            continue
        with located(lines.place(match.start())):
            numbers = _values(value, not match["index"], expected.symbols or frozenset())
        column = columns.setdefault(letters.index(match["letter"].lower()), {})
        if match["index"]:
            column.setdefault(int(unicodedata.normalize("NFKC", match["index"])), numbers[0])
        else:  # read from the end, so the keys count down
            lowest = min(column, default=0)
            column |= {lowest - len(numbers) + k: node for k, node in enumerate(numbers)}
    if not columns or not set(columns) - {0}:
        return []
    return readings.by_letters(_rows(columns, letters, len(expected.knots)), expected.degree)


def _rows(columns: dict[int, dict[int, Node]], letters: str, knots: int) -> list[dict[int, Node]]:
    if missing := [letters[k] for k in range(1, len(letters)) if k not in columns]:
        raise InputError(
            f"the answer gives no {' or '.join(missing)}; it needs each of {', '.join(letters)}"
        )
    first = min((index for column in columns.values() for index in column if index >= 0), default=0)
    aligned = {
        power: {
            index - (min(column) if index < 0 else first): node for index, node in column.items()
        }
        for power, column in columns.items()
    }
    indices = sorted({index for column in aligned.values() for index in column})
    rows = [{p: column[j] for p, column in aligned.items() if j in column} for j in indices]
    for j, row in zip(indices, rows, strict=True):
        if len(row) < len(columns) and not (row is rows[-1] and len(rows) == knots):
            absent = next(letters[power] for power in sorted(columns) if power not in row)
            if row is not rows[-1] or 1 in row:
                raise InputError(f"the answer lacks {absent}_{j + first}")
            return rows[:-1]
    return rows
