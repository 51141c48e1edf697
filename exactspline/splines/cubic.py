"""Building cubic splines."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactspline.arithmetic.base import Arithmetic, Number
from exactspline.arithmetic.choice import is_builtin
from exactspline.arithmetic.exact import Exact
from exactspline.errors import choose
from exactspline.solvers.cubic import CubicRun, solve_cubic
from exactspline.solvers.ends import End, effective_ends
from exactspline.solvers.fraction_free import solve_fraction_free
from exactspline.solvers.polynomials import Polynomial
from exactspline.splines.conditions import (
    CUBIC_ENDS,
    BoundaryConditions,
    Slope,
    both_ends,
)
from exactspline.splines.curve import Definition
from exactspline.splines.knots import convert_all, convert_knots
from exactspline.splines.problem import Problem, check_reduced_size, convert_end
from exactspline.splines.spline import Spline

METHODS = ("auto", "textbook")


def cubic_spline(
    x: Any,
    y: Any,
    bc: BoundaryConditions = "natural",
    *,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    method: str = "auto",
    extrapolate: str | None = None,
) -> Spline:
    """The C2 cubic spline through (x, y); `y` is a sequence of values or one function.

    `bc` is one condition or a (left, right) pair. Not-a-knot gives the parabola for 3 points
    and the line for 2. Time is linear in the number of points at a fixed precision, and
    quadratic in exact arithmetic, as the size of the answer is.
    """
    choose("method", method, METHODS)
    conditions = both_ends(bc)
    problem = Problem(x, y, arithmetic, digits)
    left = problem.end(conditions[0], "left", CUBIC_ENDS)
    right = problem.end(conditions[1], "right", CUBIC_ENDS)
    chosen = problem.arithmetic()
    if left.kind == "periodic":
        problem.check_periodic(chosen)
    knots, rows = _solve(problem, left, right, chosen, method)
    definition = Definition("cubic", 2, left=(left,), right=(right,))
    return problem.spline(knots, rows, 3, chosen, definition, extrapolate)


def natural_spline(x: Any, y: Any, **options: Any) -> Spline:
    """Burden & Faires' Algorithm 3.4. The options are those of `cubic_spline`."""
    return cubic_spline(x, y, "natural", **options)


def clamped_spline(x: Any, y: Any, left_slope: Any, right_slope: Any, **options: Any) -> Spline:
    """Burden & Faires' Algorithm 3.5. The options are those of `cubic_spline`."""
    return cubic_spline(x, y, (Slope(left_slope), Slope(right_slope)), **options)


def textbook_run(
    x: Sequence[Exact], y: Sequence[Exact], left: End, right: End, arithmetic: Arithmetic
) -> tuple[list[Number], CubicRun]:
    """Convert once, and run the generic recurrence."""
    knots, values = convert_knots(x, arithmetic), convert_all("y", y, arithmetic)
    left, right = (convert_end(end, arithmetic) for end in effective_ends(left, right, len(x) - 1))
    return knots, solve_cubic(knots, values, left, right, arithmetic)


def _solve(
    problem: Problem, left: End, right: End, arithmetic: Arithmetic, method: str
) -> tuple[Sequence[Number], Sequence[Polynomial]]:
    x: Any = problem.x
    y: Any = problem.y
    given = [end.value for end in (left, right) if end.value is not None]
    if method == "auto" and is_builtin(arithmetic) and {*map(type, x + y + given)} == {Fraction}:
        ends = effective_ends(left, right, len(x) - 1)
        if not arithmetic.epsilon:
            return x, solve_fraction_free(x, y, *ends)
        if arithmetic.name == "mpmath":
            from exactspline.solvers.mpfr import solve_with_mpfr

            if solved := solve_with_mpfr(x, y, ends, arithmetic):  # type: ignore[arg-type]
                return solved
    check_reduced_size(x, arithmetic, 3)
    problem.check_symbolic_size(arithmetic, (left, right))
    knots, run = textbook_run(x, y, left, right, arithmetic)
    return knots, run.pieces
