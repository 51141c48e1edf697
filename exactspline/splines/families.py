"""Building linear, quadratic, Hermite, PCHIP and Akima splines."""

from collections.abc import Callable, Sequence
from typing import Any

from exactspline.arithmetic.base import Arithmetic, Number
from exactspline.errors import InputError
from exactspline.solvers import local
from exactspline.splines.conditions import SecondDerivative, end_name
from exactspline.splines.curve import Definition
from exactspline.splines.knots import convert_all
from exactspline.splines.problem import Problem, convert_end
from exactspline.splines.spline import Spline

_QUADRATIC_ENDS = ("linear", "clamped")


def linear_spline(
    x: Any,
    y: Any,
    *,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    extrapolate: str | None = None,
) -> Spline:
    """Straight lines between the points."""
    problem = Problem(x, y, arithmetic, digits)
    chosen = problem.arithmetic()
    knots, values = problem.converted(chosen)
    rows = local.linear_pieces(knots, values)
    return problem.spline(knots, rows, 1, chosen, Definition("linear", 0), extrapolate)


def quadratic_spline(
    x: Any,
    y: Any,
    bc: Any = "first-linear",
    *,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    extrapolate: str | None = None,
) -> Spline:
    """The C1 quadratic spline with knots at the data, which takes one end condition.

    `bc` is "first-linear", "last-linear", Slope(v) or "clamped" for the left end, or
    (None, Slope(v)) for the right. For knots between the data, see `interpolating_spline`.
    """
    named = {"first-linear": ("linear", None), "last-linear": (None, "linear")}
    pair = named.get(end_name(bc) or "", bc if isinstance(bc, tuple | list) else (bc, None))
    given = [condition for condition in pair if condition is not None]
    is_known = all(
        not isinstance(c, SecondDerivative) and end_name(c) in (None, *_QUADRATIC_ENDS)
        for c in given
    )
    if len(pair) != 2 or len(given) != 1 or not is_known:
        raise InputError(
            "a quadratic spline takes one end condition: 'first-linear', 'last-linear', Slope(v) "
            "at the left, or (None, Slope(v)) at the right (--bc slope=V or --bc ,slope=V)"
        )
    problem, from_right = Problem(x, y, arithmetic, digits), pair[0] is None
    end = problem.end(given[0], "right" if from_right else "left", _QUADRATIC_ENDS)
    chosen = problem.arithmetic()
    problem.check_symbolic_size(chosen, [end], coupled=False)
    knots, values = problem.converted(chosen)
    rows = local.quadratic_pieces(knots, values, convert_end(end, chosen).value, from_right)
    definition = Definition(
        "quadratic", 1, left=() if from_right else (end,), right=(end,) * from_right
    )
    return problem.spline(knots, rows, 2, chosen, definition, extrapolate)


def hermite_spline(
    x: Any,
    y: Any,
    slopes: Any = None,
    *,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    extrapolate: str | None = None,
) -> Spline:
    """The C1 cubic with the given slope at every knot; those of `y` if it is a function."""
    problem = Problem(x, y, arithmetic, digits)
    if slopes is None and problem.function is None:
        raise InputError("a Hermite spline needs a slope at every point, or y as a function")
    given = problem.slopes(slopes)
    chosen = problem.arithmetic()
    knots, values = problem.converted(chosen)
    rows = local.hermite_pieces(knots, values, convert_all("slopes", given, chosen))
    return problem.spline(
        knots, rows, 3, chosen, Definition("hermite", 1, slopes=given), extrapolate
    )


def _from_slope_rule(
    problem: Problem,
    family: str,
    rule: Callable[[Sequence[Number], Sequence[Number], Arithmetic], list[Number]],
    extrapolate: str | None,
) -> Spline:
    chosen = problem.arithmetic()
    knots, values = problem.converted(chosen)
    rows = local.hermite_pieces(knots, values, rule(knots, values, chosen))
    return problem.spline(knots, rows, 3, chosen, Definition(family, 1), extrapolate)


def pchip_spline(
    x: Any,
    y: Any,
    *,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    extrapolate: str | None = None,
) -> Spline:
    """The C1 cubic that is monotone wherever the data are, as in SciPy and MATLAB."""
    return _from_slope_rule(
        Problem(x, y, arithmetic, digits), "pchip", local.pchip_slopes, extrapolate
    )


def akima_spline(
    x: Any,
    y: Any,
    *,
    modified: bool = False,
    arithmetic: str | Arithmetic = "auto",
    digits: int | None = None,
    extrapolate: str | None = None,
) -> Spline:
    """Akima's C1 cubic; with `modified`, the variant called makima, which keeps flat runs flat."""
    return _from_slope_rule(
        Problem(x, y, arithmetic, digits),
        "makima" if modified else "akima",
        lambda knots, values, chosen: local.akima_slopes(knots, values, modified, chosen),
        extrapolate,
    )
