"""A table as CSV that a spreadsheet opens without running anything."""

import csv
import io
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from exactspline.notation.document import Cell, Table, cell_text
from exactspline.notation.escaping import escape_spreadsheet
from exactspline.progress import tracked


def _field(cell: Cell) -> str:
    text = cell_text(cell)
    if isinstance(cell, int | Fraction | Decimal):
        return text
    if not isinstance(cell, str) and text.startswith("-"):
        return f"({text})"  # still the same value to a program, and no formula to a spreadsheet
    return escape_spreadsheet(text)


def csv_line(cells: Sequence[Cell]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerow(map(_field, cells))
    return buffer.getvalue().removesuffix("\r\n")


def csv_lines(table: Table) -> Iterator[str]:
    yield csv_line(table.header)
    yield from map(csv_line, tracked(table.rows, "writing the table"))
