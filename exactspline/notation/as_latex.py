"""A document as LaTeX that stays on the page. Needs amsmath, booktabs and longtable."""

import re
from collections.abc import Iterator, Sequence

from exactspline.notation.document import (
    Block,
    Cell,
    Document,
    Equations,
    Heading,
    LinearSystem,
    Paragraph,
    Table,
    cell_latex,
)
from exactspline.notation.escaping import escape_latex
from exactspline.notation.line_breaking import breakable, width
from exactspline.notation.piecewise import Pieces

PAGE_WIDTH = 88  # digits across A4 or letter paper at 10 pt with one-inch margins
_PAGE_HEIGHT = 24  # displayed lines that may be kept together
_SMALL_PAGE_WIDTH = 108
_COLUMN_GAP = 2.4


def latex_lines(document: Document) -> Iterator[str]:
    for index, block in enumerate(document):
        if index:
            yield ""
        yield from _block(block)


def breakable_words(words: str) -> str:
    """Escaped text in which even a very long word can end a line."""
    runs = re.split(r"(?<=\S{25})(?=\S)", words)
    return r"\allowbreak{}".join(map(escape_latex, runs))


def _block(block: Block) -> Iterator[str]:
    if isinstance(block, Heading):
        yield rf"\subsection*{{{breakable_words(block.words)}}}"
    elif isinstance(block, Paragraph):
        yield _flowing("".join(map(_inline, block.parts)), hanging=False)
    elif isinstance(block, Equations):
        yield from (_flowing(_display(line.latex)) for line in block.lines)
    elif isinstance(block, Table):
        yield from _table(block)
    elif isinstance(block, LinearSystem):
        fits = block.small and _system_width(block) <= PAGE_WIDTH
        yield from [rf"\[ {matrix_equation(block)} \]"] if fits else _block(block.equations)
    else:
        yield from _pieces(block)


def _inline(cell: Cell) -> str:
    return breakable_words(cell) if isinstance(cell, str) else f"${breakable(cell_latex(cell))}$"


def _display(latex: str) -> str:
    # Source lines are kept short because TeX's input buffer is finite.
    source = re.sub(r"(.{200,}?) ", "\\1\n", breakable(latex))
    return rf"$\displaystyle {source}$"


def _flowing(content: str, hanging: bool = True) -> str:
    """A ragged paragraph: TeX itself then breaks the mathematics after + and -."""
    layout = r"\leftskip=2em \hangindent=2em \lineskiplimit=3pt \lineskip=3pt " if hanging else ""
    return rf"{{\raggedright {layout}{content}\par}}\smallskip"


def _pieces(pieces: Pieces) -> Iterator[str]:
    if pieces.fits(PAGE_WIDTH, _PAGE_HEIGHT):
        yield (
            pieces.align(PAGE_WIDTH) if pieces.aligned else f"\\[\n{pieces.cases(PAGE_WIDTH)}\n\\]"
        )
        return
    for j in range(len(pieces.rows)):
        formula = f"{pieces.label(j, True)} = {' '.join(pieces.chunks(j, True))}"
        yield _flowing(rf"{_display(formula)}, \quad {_display(pieces.condition(j, True))}")


def _table_cell(cell: Cell) -> str:
    return escape_latex(cell) if isinstance(cell, str) else f"${cell_latex(cell)}$"


def _column_widths(rows: Sequence[Sequence[Cell]]) -> list[float]:
    def size(cell: Cell) -> float:
        return 1.1 * len(cell) if isinstance(cell, str) else width(cell_latex(cell))

    return [max(map(size, column)) + _COLUMN_GAP for column in zip(*rows, strict=True)]


def tabular(table: Table, environment: str = "tabular") -> Iterator[str]:
    """A booktabs table."""
    yield rf"\begin{{{environment}}}{{{'r' * len(table.header)}}}"
    yield r"\toprule"
    yield " & ".join(map(_table_cell, table.header)) + r" \\"
    yield r"\midrule" + (r" \endhead" if environment == "longtable" else "")
    for row in table.rows:
        line = " & ".join(map(_table_cell, row))
        yield line + (r" \\[3pt]" if r"\frac" in line else r" \\")
    yield r"\bottomrule"
    yield rf"\end{{{environment}}}"


def _table(table: Table) -> Iterator[str]:
    key_width, *widths = _column_widths([table.header, *table.rows])
    if key_width + sum(widths) <= PAGE_WIDTH:
        yield from tabular(table, "longtable")
    elif key_width + sum(widths) <= _SMALL_PAGE_WIDTH:
        yield from (r"{\footnotesize\tabcolsep=4pt", *tabular(table, "longtable"), "}")
    elif key_width + max(widths) <= PAGE_WIDTH:
        yield from _table_in_parts(table, widths, PAGE_WIDTH - key_width)
    else:
        yield from _table_as_lines(table)


def _table_in_parts(table: Table, widths: Sequence[float], room: float) -> Iterator[str]:
    """Tables of as many columns as fit, each beside the first column."""
    start = 0
    while start < len(widths):
        end = max(k for k in range(start + 1, len(widths) + 1) if sum(widths[start:k]) <= room)
        header, *rows = ([row[0], *row[start + 1 : end + 1]] for row in (table.header, *table.rows))
        yield from tabular(Table(header, rows), "longtable")
        start = end


def _table_as_lines(table: Table) -> Iterator[str]:
    """One line a cell, under the row's first cell."""
    for key, *cells in table.rows:
        yield _flowing(f"{_inline(table.header[0])} = {_inline(key)}:", hanging=False)
        for name, cell in zip(table.header[1:], cells, strict=True):
            if cell != "":
                value = _inline(cell) if isinstance(cell, str) else _display(cell_latex(cell))
                yield _flowing(f"{_inline(name)} = {value}")


def _system_width(system: LinearSystem) -> float:
    rows = zip(system.matrix(), system.unknowns, system.right_sides, strict=True)
    return sum(_column_widths([[*row, unknown, right] for row, unknown, right in rows])) + 8


def matrix_equation(system: LinearSystem) -> str:
    def matrix(rows: Sequence[Sequence[Cell]]) -> str:
        body = r" \\[2pt] ".join(" & ".join(map(cell_latex, row)) for row in rows)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    unknowns = matrix([[unknown] for unknown in system.unknowns])
    right = matrix([[value] for value in system.right_sides])
    return f"{matrix(system.matrix())}\n{unknowns} =\n{right}"
