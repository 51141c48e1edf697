"""`exactspline error`."""

from typing import Any

import click

from exactspline.cli.options import take
from exactspline.cli.problem import ProblemOptions, problem_options
from exactspline.cli.results import ResultWriter, result_options
from exactspline.studies.bounds import error_bound
from exactspline.studies.enclosure import max_error


@click.command()
@problem_options
@click.option("--derivative", type=int, default=0, metavar="K", help="Of f - S [0].")
@click.option("--error-digits", type=int, default=6, metavar="N", help="To prove [6].")
@click.option("--bound", is_flag=True, help="The bounds for clamped ends, beside the true errors.")
@click.option("--tolerance", metavar="T", help="--bound, and how many even pieces guarantee T.")
@result_options
def error(**given: Any) -> None:
    """Prove how far a spline is from its function.

    With DATA or --points, --function is the true f to compare with.

    \b
    Examples:
      exactspline error --function "cos(pi x)" --interval 0 1 --pieces 4
      exactspline error points.csv --function "e^x" --derivative 1 --error-digits 20
      exactspline error --function "e^x" --interval 0 3 --pieces 3 --bc clamped --tolerance 1e-9
    """
    writer = ResultWriter(given)
    spline, f = take(ProblemOptions, given).spline(compares=True), given["function"]
    if given["bound"] or given["tolerance"] is not None:
        writer.write(error_bound(spline, f, tolerance=given["tolerance"]))
    else:
        writer.write(max_error(spline, f, given["derivative"], digits=given["error_digits"]))
