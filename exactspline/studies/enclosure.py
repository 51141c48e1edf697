"""`max_error`: a proven enclosure of max |f^(k) - S^(k)|."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactspline import limits
from exactspline.arithmetic import exact
from exactspline.arithmetic.exact import ONE, ZERO
from exactspline.arithmetic.functions import Function, OpaqueFunction, read_function
from exactspline.errors import InputError, whole_number
from exactspline.notation.document import Cell, Paragraph, Table
from exactspline.splines.curve import Curve
from exactspline.splines.spline import Spline, curve_of
from exactspline.studies.branch_and_bound import Bounds, Singular, Stretch, bound_maximum
from exactspline.studies.difference import Difference, formula_of
from exactspline.studies.result import (
    Chart,
    Line,
    StudyResult,
    largest_error,
    named,
    rounded_down,
    rounded_up,
)
from exactspline.studies.sampling import Place, Sampler, errors_at, sampled_maximum

_CHART_POINTS = 600


@dataclass(frozen=True, repr=False)
class Enclosure(StudyResult):
    """lower <= the maximum <= upper, if `proven`; otherwise both are one sampled estimate."""

    lower: Fraction
    upper: Fraction
    at: Fraction  # where the error is at least `lower`
    derivative: int
    proven: bool
    tight: bool  # whether the width that was asked for was reached
    _digits: int = field(compare=False)
    _curve: Curve = field(compare=False)
    _function: Function = field(compare=False)

    def _caption(self) -> Paragraph:
        how = "Proven enclosure" if self.proven else "Sampled estimate, not proven,"
        return Paragraph(
            how, " of ", largest_error(self.derivative), " for ", named(self._function), "."
        )

    def _table(self) -> Table:
        digits = self._digits + 2
        row: list[Cell] = [
            self.derivative,
            rounded_down(self.lower, digits),
            rounded_up(self.upper, digits),
        ]
        row += [exact.significant(self.at, digits), "proven" if self.proven else "sampled"]
        return Table(["derivative", "lower", "upper", "at", "status"], [row])

    def _remarks(self) -> list[str]:
        if self.tight or not self.proven:
            return []
        return [
            f"The bounds hold, but the search ended before they agreed to {self._digits} digits."
        ]

    def _chart(self) -> Chart:
        places, sampler = spread_places(self._curve, _CHART_POINTS), Sampler(self._curve)
        errors = errors_at(self._curve, self._function, places, self.derivative)
        floor = self.lower / 10**6  # zeros of the error would stretch the axis without end
        points = [
            (sampler.x(p), max(abs(e), floor))
            for p, e in zip(places, errors, strict=True)
            if e is not None
        ]
        top = [(points[end][0], self.upper) for end in (0, -1)]
        lines = [Line("error", points), Line("maximum", top, reference=True)]
        return Chart("x", "error", lines, log_x=False)


def spread_places(curve: Curve, about: int) -> list[Place]:
    """Points for drawing: both ends of each piece, and enough between to show its shape."""
    count = len(curve.rows)
    steps = max(about // count, 4 if count <= 5 * about else 1)
    return [(j, Fraction(k, steps)) for j in range(count) for k in range(steps + 1)]


def whole(curve: Curve) -> list[Stretch]:
    return [(j, ZERO, ONE) for j in range(len(curve.rows))]


def _within_the_data(curve: Curve) -> list[Stretch]:
    """Less the slivers by which rounded end knots overshoot, where f may have no value."""
    x, stretches = curve.definition.x, whole(curve)
    if not x or not curve.arithmetic.epsilon:
        return stretches

    def share(at: exact.Exact, j: int, default: Fraction) -> Fraction:
        start = curve.exact_knot(j)
        u = (at - start) / (curve.exact_knot(j + 1) - start)
        return u if isinstance(u, Fraction) else default

    stretches[0] = (0, max(share(x[0], 0, ZERO), ZERO), ONE)
    last, low, _ = stretches[-1]
    stretches[-1] = (last, low, min(share(x[-1], last, ONE), ONE))
    return stretches


def true_function(curve: Curve, f: Any) -> Function:
    function = curve.definition.function if f is None else read_function(f)
    if function is None:
        raise InputError("this spline was not built from a function, so give f (--function)")
    return function


def maximum_bounds(
    curve: Curve, function: Function, order: int, digits: int, stretches: Sequence[Stretch]
) -> Bounds:
    if isinstance(function, OpaqueFunction):
        return sampled_maximum(Sampler(curve, order), function, stretches)
    formula = formula_of(function)
    return bound_maximum(
        lambda j, bits: Difference(curve, j, formula, order, bits), stretches, digits
    )


def max_error(spline: Spline, f: Any = None, derivative: int = 0, *, digits: int = 6) -> Enclosure:
    """Enclose max |f^(k) - S^(k)| over the knots' range to a relative width of 10**-digits.

    `f` defaults to the function that the spline was built from. A callable is only sampled.
    The cost is linear in the number of pieces.
    """
    curve = curve_of(spline)
    order, function = whole_number("derivative", derivative), true_function(curve, f)
    limits.DEGREE.check(order)
    limits.ENCLOSURE_DIGITS.check(whole_number("digits", digits, 1))
    try:
        bounds = maximum_bounds(curve, function, order, digits, whole(curve))
    except Singular:
        if (inner := _within_the_data(curve)) == whole(curve):
            raise
        bounds = maximum_bounds(curve, function, order, digits, inner)
    lower, upper, at, tight = bounds
    lower, upper = (
        Fraction(rounded_down(lower, digits + 4)),
        Fraction(rounded_up(upper, digits + 4)),
    )
    proven = not isinstance(function, OpaqueFunction)
    return Enclosure(
        lower, upper if proven else lower, at, order, proven, tight, digits, curve, function
    )
