"""Derivatives and integrals, worked on the coefficients."""

from dataclasses import replace
from functools import reduce
from operator import add

from exactspline.arithmetic.base import Number
from exactspline.arithmetic.exact import ZERO
from exactspline.solvers.polynomials import differentiated, integrated, multiplied, value_at
from exactspline.splines.curve import Curve, Definition
from exactspline.splines.evaluation import evaluate, locate
from exactspline.splines.ratios import whole_areas


def derivative(curve: Curve, order: int) -> Curve:
    if order == 0:
        return curve
    source = curve.definition
    definition = Definition(
        "derived",
        max(source.smoothness - order, -1),
        inherited_error=source.inherited_error[order:],
    )
    result = curve.with_rows(lambda row: differentiated(row, order, curve.arithmetic))
    return replace(result, degree=max(curve.degree - order, 0), definition=definition)


def antiderivative(curve: Curve) -> Curve:
    """The one that is 0 at the first knot."""
    arithmetic = curve.arithmetic
    total = zero = arithmetic.convert(ZERO)
    rows = []
    for j, row in enumerate(curve.rows):
        rows.append(integrated(row, total, arithmetic))
        total = value_at(rows[-1], curve.width(j))
    mode, tails = curve.outside
    if mode == "periodic":
        period = curve.knots[-1] - curve.knots[0]
        constant, slope, *rest = drift = integrated(tails[0], zero, arithmetic)
        tails = ((constant, slope + (total - value_at(drift, period)) / period, *rest),)
    elif tails:
        tails = integrated(tails[0], zero, arithmetic), integrated(tails[1], total, arithmetic)
    errors = curve.definition.inherited_error
    definition = Definition(
        "derived",
        curve.definition.smoothness + 1,
        inherited_error=(ZERO, *errors) if errors else (),
    )
    outside = curve.outside._replace(rows=tails)
    return Curve(curve.knots, rows, curve.degree + 1, arithmetic, definition, outside)


def integral(curve: Curve, start: Number, end: Number) -> Number:
    first, last = locate(curve, start), locate(curve, end)
    if min(first, last) < 0 or max(first, last) == len(curve.rows):
        whole = antiderivative(curve)
        return evaluate(whole, end) - evaluate(whole, start)
    zero = curve.arithmetic.convert(ZERO)
    if first > last:
        return zero - integral(curve, end, start)

    def area(j: int, up_to: Number) -> Number:
        return value_at(integrated(curve.rows[j], zero, curve.arithmetic), up_to - curve.knots[j])

    if curve.arithmetic.name == "fraction":
        areas = [whole_areas(curve.rows, {j: curve.width(j) for j in range(first, last)})]
    else:
        areas = [area(j, curve.knots[j + 1]) for j in range(first, last)]
    return reduce(add, [*areas, area(last, end)]) - area(first, start)


def energy(curve: Curve) -> Number:
    """The integral of the squared second derivative, piece by piece."""
    zero = curve.arithmetic.convert(ZERO)
    squared = derivative(curve, 2).with_rows(lambda row: multiplied(row, row, zero))
    return integral(squared, curve.knots[0], curve.knots[-1])
