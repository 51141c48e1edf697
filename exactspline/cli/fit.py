"""`exactspline fit`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from exactspline.cli.options import listed, take
from exactspline.cli.output import DOCUMENT_FORMATS, Output, display_options, output_options
from exactspline.cli.problem import ProblemOptions, problem_options
from exactspline.cli.terminal import tell
from exactspline.errors import InputError
from exactspline.notation.as_csv import csv_lines
from exactspline.notation.as_latex import latex_lines
from exactspline.notation.code import LANGUAGES, code_lines
from exactspline.notation.document import Block, Paragraph, Table, derivative_name
from exactspline.notation.piecewise import FORMS
from exactspline.splines import display, interop, storage
from exactspline.splines.display import Style
from exactspline.splines.queries import Answer, Queries, answers
from exactspline.splines.spline import Spline

FORMATS = (*DOCUMENT_FORMATS, "csv", "json", *LANGUAGES)
_PIECES_BESIDE_ANSWERS = 50  # more would bury the answers


@click.command()
@problem_options
@click.option("--at", multiple=True, metavar="X", help="Evaluate; repeat it, or give a list.")
@click.option("--derivative", type=click.IntRange(0), default=0, metavar="K", help="Work on S^(K).")
@click.option("--integrate", nargs=2, metavar="A B", help="The integral of S from A to B.")
@click.option("--roots", is_flag=True, help="Solve S(x) = 0.")
@click.option("--solve", multiple=True, metavar="Y", help="Solve S(x) = Y.")
@click.option("--extrema", is_flag=True, help="List the minima and maxima.")
@click.option("--form", type=click.Choice(FORMS), default="local", help="Of each piece [local].")
@click.option("--expanded", is_flag=True, help="The same as --form expanded.")
@click.option("--style", type=click.Choice(display.LATEX_STYLES), help="Of LaTeX [cases].")
@display_options
@click.option("--figure", is_flag=True, help="A LaTeX document with a pgfplots figure.")
@output_options(FORMATS)
def fit(**given: Any) -> None:
    """Find the spline through points or a function.

    DATA is a file of points, a saved .json spline, or - for standard input. Ends are natural
    unless you choose others.

    \b
    Examples:
      exactspline fit points.csv
      exactspline fit --points "(1,2) (2,3) (3,5)" --slopes 2 1 --format latex
      exactspline fit --function "cos(pi x)" --nodes "0, 1/4, 1/2, 3/4, 1" --decimals 6
      exactspline fit points.csv --digits 50 --at 1.5 --integrate 1 3 --format json
      exactspline fit points.csv --derivative 1 --extrema
    """
    output = take(Output, given)
    format_name = output.chosen(FORMATS)
    style = take(Style, given | ({"form": "expanded"} if given["expanded"] else {}))
    queries = Queries(
        [point for text in given["at"] for point in listed("--at", text)],
        given["derivative"],
        given["integrate"],
        ["0"] * given["roots"] + list(given["solve"]),
        given["extrema"],
    )
    if queries and format_name in LANGUAGES:
        raise InputError(f"--format {format_name} writes a function, so it answers no questions")
    spline, remark = take(ProblemOptions, given).spline_and_remark()
    is_prose = format_name in ("text", "markdown")
    if remark and not is_prose:
        tell(remark)
    if is_prose and not given["exact"]:
        style = display.readable(spline._curve, style)
    result = _Result(spline, queries, style, format_name)
    prints_rounded = style.rounds and not queries and format_name not in ("json", *LANGUAGES)
    if prints_rounded and (j := display.spoiled_piece(result.shown, style)) is not None:
        tell(
            f"Note: rounded like this, piece {j + style.first_index} is far from the spline. "
            "Show more digits, with --significant N."
        )
    if is_prose:
        output.write_document(list(result.report(remark, given["style"])), format_name)
    elif output.is_whole_document:
        figure = result.figure() if output.figure else ()
        output.write_document(list(result.report(None, given["style"])), format_name, figure)
    else:
        output.write(result.lines(given["style"]))


class _Result:
    def __init__(self, spline: Spline, queries: Queries, style: Style, format_name: str) -> None:
        self.spline, self.style, self.format_name = spline, style, format_name
        self.answers: list[Answer] = answers(spline, queries, style)
        order = 0 if queries else queries.derivative
        self.shown = spline.derivative(order)._curve
        self.shown_style = style
        if order and format_name not in LANGUAGES:
            self.shown_style = replace(style, name=derivative_name(order, style.name).text)

    def report(self, remark: str | None, layout: str | None) -> Iterator[Block]:
        curve, style = self.shown, self.shown_style
        yield display.title(self.spline._curve, self.style)
        yield from (Paragraph(words) for words in [remark] if words)
        if style.rounds:
            yield Paragraph(display.rounding_note(style))
        if not self.answers or len(curve.rows) <= _PIECES_BESIDE_ANSWERS:
            pieces = display.pieces(curve, style)
            if layout != "table":
                yield replace(pieces, aligned=layout == "align")
            if layout in (None, "table"):
                yield display.coefficient_table(pieces, curve.degree, style)
            yield self.spline.verify()._summary()
        yield from (answer.sentence for answer in self.answers)

    def figure(self) -> Iterator[str]:
        from exactspline.export.pgfplots import figure_lines

        return figure_lines(self.shown, self.shown_style)

    def lines(self, layout: str | None) -> Iterator[str]:
        curve, style = self.shown, self.shown_style
        if self.format_name == "latex":
            fragment = display.latex_fragment(curve, layout or "cases", style)
            is_among_prose = self.answers and layout in (None, "cases")
            yield f"\\[\n{fragment}\n\\]" if is_among_prose else fragment
            yield from (line for a in self.answers for line in ("", *latex_lines([a.sentence])))
        elif self.format_name == "csv" and self.answers:
            yield from csv_lines(Table(Answer._fields[:3], [a[:3] for a in self.answers]))
        elif self.format_name == "csv":
            pieces = display.pieces(curve, style)
            yield from csv_lines(display.coefficient_table(pieces, curve.degree, style))
        elif self.format_name == "json":
            results = {"results": [answer.record() for answer in self.answers]}
            yield from storage.json_lines(curve, results if self.answers else None)
        else:
            yield from code_lines(interop.double_pieces(curve), self.format_name, style.name)
