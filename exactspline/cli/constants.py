"""`exactspline constants`."""

import re
from typing import Any

import click

from exactspline.cli.options import take
from exactspline.cli.output import DOCUMENT_FORMATS, Output, output_options
from exactspline.cli.problem import ProblemOptions, end_options
from exactspline.cli.sources import file_or_text
from exactspline.errors import located
from exactspline.homework.constants import find_constants

_FORMATS = (*DOCUMENT_FORMATS, "json")


class _SignedText(click.Command):
    """Pieces that begin with a minus sign are no option."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spaced = [f" {text}" if re.match(r"-[^-o].*\s", text) else text for text in args]
        return super().parse_args(ctx, spaced)


@click.command(cls=_SignedText)
@click.argument("data", metavar="FILE_OR_TEXT")
@end_options
@click.option("--through", metavar="POINTS", help='Points such as "(1,1) (2,1) (3,0)".')
@click.option("--degree", type=int, metavar="K", help="Of the spline [as the text says, or 3].")
@output_options(_FORMATS)
def constants(**given: Any) -> None:
    """Find the unknowns that make pieces a spline.

    With no unknowns, say whether the pieces are a spline, and whether it is natural.

    \b
    Examples:
      exactspline constants "x^3 on [0,1]; 1 + b(x-1) + c(x-1)^2 + d(x-1)^3 on [1,2]" --bc natural
      exactspline constants exercise.tex --through "(1,1) (2,1) (3,0)"
    """
    output = take(Output, given)
    format_name = output.chosen(_FORMATS)
    name, text = file_or_text(given["data"], "the pieces")
    bc = take(ProblemOptions, given).ends()
    with located(name):
        result = find_constants(text, bc, given["through"], degree=given["degree"])
    if format_name == "json":
        output.write([result.to_json()])
    else:
        output.write_document(result._document(), format_name)
