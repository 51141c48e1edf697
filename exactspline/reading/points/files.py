"""`read_points`: a text file in any common encoding, or a spreadsheet."""

import io
import os
import re
import zipfile
from collections.abc import Iterable, Sequence
from typing import Any

from exactspline import limits
from exactspline.errors import InputError, choose, located, quote, require, shorten
from exactspline.reading.decoding import decode, read_bytes
from exactspline.reading.points.grid import Grid, Literal, Row
from exactspline.reading.points.reader import Points, grid_points, text_grid

_BARE_FORMULA = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?: s="[0-9]+")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_SPREADSHEET_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_points(
    path: str | os.PathLike[str],
    *,
    columns: str | Sequence[str | int] | None = None,
    symbols: str | Iterable[Any] = (),
    decimal_mark: str | None = None,
    orientation: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> Points:
    """Read a file as `parse_points` reads text. `sheet` is a name, or a position from 1."""
    data = read_bytes(path, limits.TEXT_SIZE)
    with located(os.fspath(path)):
        return grid_points(
            file_grid(data, encoding, sheet), columns, symbols, decimal_mark, orientation
        )


def is_spreadsheet(data: bytes) -> bool:
    return data.startswith(_SPREADSHEET_SIGNATURES)


def file_grid(data: bytes, encoding: str | None, sheet: str | int | None) -> Grid:
    if not is_spreadsheet(data):
        return text_grid(decode(data, encoding))
    calamine = require("python_calamine", "reading a spreadsheet", ".[sheets]")
    try:
        if zipfile.is_zipfile(io.BytesIO(data)):
            _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        return _sheet_grid(_chosen_sheet(sheets, sheet))
    except (calamine.CalamineError, zipfile.BadZipFile, OSError) as error:
        raise InputError(
            f"this is not a readable xlsx, xls or ods file ({shorten(str(error))})"
        ) from None


def _check_archive(archive: zipfile.ZipFile) -> None:
    """A formula that was never worked out would read as an empty cell, and its row as blank."""
    limits.TEXT_SIZE.check(sum(member.file_size for member in archive.infolist()))
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and (cell := _BARE_FORMULA.search(archive.read(name))):
            raise InputError(
                f"the formula in cell {cell[1].decode()} has no saved value; "
                "open the file in a spreadsheet program and save it"
            )


def _chosen_sheet(sheets: dict[str, Any], wanted: str | int | None) -> Any:
    names = list(sheets)
    if wanted is not None:
        positions = {str(k): name for k, name in enumerate(names, 1)}
        name = wanted if wanted in sheets else positions.get(str(wanted), wanted)
        return sheets[choose("sheet", name, names)]
    filled = [name for name in names if sheets[name].height > 1 and sheets[name].width > 1]
    if len(filled) > 1:
        filled = [name for name in filled if _has_numbers(sheets[name])] or filled
    if len(filled) > 1:
        listed = ", ".join(map(quote, filled))
        raise InputError(
            f"the sheets {listed} all hold data; choose with --sheet (sheet= in Python)"
        )
    return sheets[(filled or names)[0]]


def _has_numbers(sheet: Any) -> bool:
    rows = sheet.to_python(nrows=200)
    return sum(any(isinstance(cell, int | float) for cell in row) for row in rows) > 1


def _sheet_grid(sheet: Any) -> Grid:
    rows = sheet.to_python(skip_empty_area=False)
    return Grid([Row(k, list(map(_shown, row))) for k, row in enumerate(rows, 1)], unit="row")


def _shown(value: Any) -> str:
    """A cell as its spreadsheet shows it: 0.1 + 0.2 is 0.3, but a long value keeps every digit."""
    if isinstance(value, float):
        rounded = f"{value:.15g}"
        return Literal(rounded if rounded == f"{value:.12g}" else repr(value).removesuffix(".0"))
    return str(value).strip()
