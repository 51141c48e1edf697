"""`exactspline study`."""

from typing import Any

import click

from exactspline.cli import problem
from exactspline.cli.options import end_conditions, listed, take
from exactspline.cli.results import ResultWriter, result_options
from exactspline.cli.terminal import tell
from exactspline.errors import InputError, quote
from exactspline.splines.conditions import CUBIC_ENDS, end_name
from exactspline.splines.kinds import posed_again
from exactspline.splines.meshes import MESHES
from exactspline.splines.spline import Spline
from exactspline.studies.convergence import convergence_study
from exactspline.studies.rounding import DEFAULT_ARITHMETICS, rounding_study


@click.group()
def study() -> None:
    """Study convergence or rounding error."""


def _counts(text: str) -> list[int]:
    items = listed("--pieces", text)
    if not all(item.isdecimal() and len(item) < 10 for item in items):
        raise InputError(f"--pieces takes whole numbers such as 4,8,16, not {quote(text)}")
    return list(map(int, items))


def _compared_ends(text: str) -> list[Any]:
    """Three names cannot be a left and a right end, so they are a list to compare."""
    ends = end_conditions(text)
    is_list = isinstance(ends, tuple) and len(ends) > 2
    return list(ends) if is_list and all(end_name(end) in CUBIC_ENDS for end in ends) else [ends]


@study.command()
@problem.function_option
@problem.interval_option
@click.option("--pieces", metavar="LIST", help="[4,8,16,32,64, or more for a high degree]")
@click.option("--mesh", type=click.Choice(MESHES), default="even", help="The spacing [even].")
@click.option("--nodes", multiple=True, metavar="LIST", help="A mesh of your own; repeat it.")
@click.option("--bc", multiple=True, metavar="ENDS", help=f"{problem.BC_HELP} Repeat to compare.")
@problem.family_options
@click.option("--derivative", type=int, default=0, metavar="K", help="Of f - S [0].")
@click.option("--integral", is_flag=True, help="The error of the integral.")
@click.option("--interior", is_flag=True, help="Only the middle half of the range.")
@result_options
def convergence(**given: Any) -> None:
    """Errors and observed orders as the mesh is refined.

    \b
    Examples:
      exactspline study convergence --function "e^x" --interval 0 1
      exactspline study convergence --function "e^x" --interval 0 1 --bc natural --interior
    """
    writer = ResultWriter(given)
    if given["function"] is None or bool(given["interval"]) == bool(given["nodes"]):
        raise InputError("give --function, and either --interval A B or --nodes for each mesh")
    result = convergence_study(
        given["function"],
        given["interval"],
        None if given["pieces"] is None else _counts(given["pieces"]),
        bc=[ends for text in given["bc"] for ends in _compared_ends(text)] or None,
        mesh=[listed("--nodes", text) for text in given["nodes"]] or given["mesh"],
        **{key: given[key] for key in ("derivative", "integral", "interior", "kind", "degree")},
    )
    writer.write(result)


@study.command()
@problem.data_options
@click.option(
    "--arithmetics",
    default=",".join(DEFAULT_ARITHMETICS),
    metavar="LIST",
    help=f"[{', '.join(DEFAULT_ARITHMETICS)}]",
)
@result_options
def rounding(**given: Any) -> None:
    """Digits lost in several arithmetics, against the exact cubic spline.

    \b
    Examples:
      exactspline study rounding points.csv
      exactspline study rounding points.csv --arithmetics float,round:6,mpmath:100
    """
    writer = ResultWriter(given)
    posed = take(problem.ProblemOptions, given).posed()
    if isinstance(posed, Spline):
        if posed._curve.definition.family != "cubic":
            raise InputError("a rounding study is for cubic splines")
        arguments = posed_again(posed._curve)
        posed = problem.Posed(arguments["x"], arguments["y"], arguments["bc"])
    if posed.remark:
        tell(posed.remark)
    arithmetics = listed("--arithmetics", given["arithmetics"])
    writer.write(rounding_study(posed.x, posed.y, posed.bc or "natural", arithmetics=arithmetics))
