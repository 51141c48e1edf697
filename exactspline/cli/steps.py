"""`exactspline steps`."""

from typing import Any

import click

from exactspline.cli.options import take
from exactspline.cli.output import DOCUMENT_FORMATS, Output, display_options, output_options
from exactspline.cli.problem import ProblemOptions, problem_options
from exactspline.homework.steps import CONVENTIONS, WorkedSolution
from exactspline.splines.display import Style, readable


@click.command()
@problem_options
@click.option(
    "--convention",
    type=click.Choice(CONVENTIONS),
    default=CONVENTIONS[0],
    help="Solve for c_j, or for the second derivatives M_j = 2 c_j.",
)
@display_options
@output_options(DOCUMENT_FORMATS)
def steps(**given: Any) -> None:
    """Show a worked solution, step by step.

    \b
    Examples:
      exactspline steps --points "(1,2) (2,3) (3,5)"
      exactspline steps points.csv --arithmetic round --digits 4
      exactspline steps points.csv --convention moments -o solution.pdf
    """
    output, style = take(Output, given), take(Style, given)
    format_name = output.chosen(DOCUMENT_FORMATS)
    spline = take(ProblemOptions, given).spline()
    if format_name != "latex" and not given["exact"]:
        style = readable(spline._curve, style)
    solution = WorkedSolution(spline, given["convention"], style)
    output.write_document(solution._document(), format_name)
