"""What a figure shows, as plain points; `plots` and `pgfplots` draw it."""

from collections.abc import Sequence
from fractions import Fraction
from math import nan
from typing import NamedTuple

from exactspline.arithmetic import exact
from exactspline.arithmetic.exact import ZERO
from exactspline.arithmetic.functions import Function
from exactspline.errors import InputError
from exactspline.splines.curve import Curve
from exactspline.studies.enclosure import spread_places
from exactspline.studies.result import log10
from exactspline.studies.sampling import Sampler, errors_at

_FLOAT_DECADES = 250


class Trace(NamedTuple):
    x: list[float]
    y: list[float]  # NaN leaves a gap


class Drawing(NamedTuple):
    spline: Trace
    data: Trace
    function: Trace | None
    error: Trace | None
    error_exponent: int  # the error is drawn in units of 10 to this power
    derivatives: dict[int, Trace]


def _floats(values: Sequence[Fraction | None]) -> list[float]:
    try:
        return [nan if value is None else float(value) for value in values]
    except OverflowError:
        raise InputError("the values are beyond the range of a plot; rescale the data") from None


def drawing(curve: Curve, function: Function | None, orders: Sequence[int], points: int) -> Drawing:
    places, sampler = spread_places(curve, points), Sampler(curve, digits=30)
    x = _floats(list(map(sampler.x, places)))

    def trace(order: int) -> Trace:
        values = _floats(list(map(Sampler(curve, order, digits=30).value, places)))
        result = Trace([], [])
        for (_, u), at, value in zip(places, x, values, strict=True):
            if u == 0 and result.x and order > curve.definition.smoothness:
                result.x.append(at)
                result.y.append(nan)
            result.x.append(at)
            result.y.append(value)
        return result

    definition = curve.definition
    data = Trace(*(_floats(list(map(exact.approximate, v))) for v in (definition.x, definition.y)))
    derivatives = {order: trace(order) for order in orders}
    if function is None:
        return Drawing(trace(0), data, None, None, 0, derivatives)
    errors = errors_at(curve, function, places)
    true = [e if e is None else sampler.value(p) + e for p, e in zip(places, errors, strict=True)]
    largest = max((abs(error) for error in errors if error), default=ZERO)
    exponent = int(log10(largest)) if largest and log10(largest) < -_FLOAT_DECADES else 0
    scaled = _floats([error and error * 10**-exponent for error in errors])
    return Drawing(trace(0), data, Trace(x, _floats(true)), Trace(x, scaled), exponent, derivatives)
