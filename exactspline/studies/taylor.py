"""Taylor coefficients of a formula over an interval, by automatic differentiation.

A series is a list whose item i encloses f^(i)(x) / i! for every x in the box. Trailing zeros
are left off, which makes the common linear argument cheap.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import factorial
from typing import Any

import sympy

from exactspline.arithmetic import intervals
from exactspline.errors import InputError, quote

Series = list[Any]
Expander = Callable[[Any, int], Series]  # (box, highest order) -> series

# f' and f'' of these are again one of them, up to sign.
_CYCLES = {
    "exp": (("exp", 1),),
    "sin": (("sin", 1), ("cos", 1), ("sin", -1), ("cos", -1)),
    "cos": (("cos", 1), ("sin", -1), ("cos", -1), ("sin", 1)),
    "sinh": (("sinh", 1), ("cosh", 1)),
    "cosh": (("cosh", 1), ("sinh", 1)),
}
_BY_DERIVATIVE = (
    "log",
    "tan",
    "cot",
    "tanh",
    "asin",
    "acos",
    "atan",
    "asinh",
    "acosh",
    "atanh",
    "erf",
)
_ARGUMENT = sympy.Dummy()


def _sum(left: Series, right: Series) -> Series:
    if len(left) < len(right):
        left, right = right, left
    return [a + b for a, b in zip(left, right, strict=False)] + left[len(right) :]


def _product(left: Series, right: Series, order: int) -> Series:
    result = []
    for k in range(min(order + 1, len(left) + len(right) - 1)):
        span = range(max(0, k - len(right) + 1), min(k + 1, len(left)))
        first, *rest = (left[i] * right[k - i] for i in span)
        result.append(sum(rest, first))
    return result


def _composed(outer: Series, inner: Series, order: int) -> Series:
    """The sum of outer[i] * (inner - inner[0])**i."""
    result, tail = outer[:1], inner[1:]
    power = tail
    for i in range(1, len(outer) if tail else 0):
        result = result[:i] + _sum(
            result[i:], [outer[i] * value for value in power[: order - i + 1]]
        )
        power = _product(power, tail, order - i - 1)
    return result


def _power_series(base: Any, exponent: Fraction, order: int) -> Series:
    series, binomial = [], Fraction(1)
    for i in range(order + 1):
        if not binomial:
            break
        series.append(intervals.power(base, exponent - i) * intervals.around(base.ctx, binomial))
        binomial *= (exponent - i) / (i + 1)
    return series


def _size_power_series(at: Any, exponent: Fraction, order: int) -> Series:
    """Of |u|**exponent, whose derivatives up to that order are bounded even across u = 0."""
    if 0 in at and order > exponent:
        raise intervals.Unbounded
    series = _power_series(intervals.apply("Abs", at), exponent, order)
    return [term * intervals.apply("sign", at) if i % 2 else term for i, term in enumerate(series)]


def _function_series(name: str, at: Any, order: int) -> Series:
    if name in _CYCLES:
        cycle = _CYCLES[name]
        values = {
            part: intervals.apply(part, at) for part in {part for part, _ in cycle[: order + 1]}
        }
        steps = (cycle[i % len(cycle)] for i in range(order + 1))
        return [values[part] / (sign * factorial(i)) for i, (part, sign) in enumerate(steps)]
    value = intervals.apply(name, at)
    if order == 0:
        return [value]
    if name in ("Abs", "sign"):
        # Across a kink the slope is bounded but the next derivative is not.
        if 0 in at and order > (name == "Abs"):
            raise intervals.Unbounded
        return [value, intervals.apply("sign", at)] if name == "Abs" else [value]
    slope = expander(getattr(sympy, name)(_ARGUMENT).fdiff(), _ARGUMENT, at.ctx)(at, order - 1)
    return [value, *(term / (i + 1) for i, term in enumerate(slope))]


@lru_cache(maxsize=256)
def expander(expression: Any, variable: Any, context: Any) -> Expander:
    """Compile `expression`. The result raises `Unbounded` or `Undefined` where it must."""
    if not expression.has(variable):
        constant = [intervals.enclose(expression, context, {})]
        return lambda box, order: constant
    if expression == variable:
        one = context.mpf(1)
        return lambda box, order: [box, one][: order + 1]
    name = type(expression).__name__
    if name in ("sec", "csc"):
        flipped = (sympy.cos if name == "sec" else sympy.sin)(expression.args[0])
        return expander(sympy.Pow(flipped, -1, evaluate=False), variable, context)
    if expression.is_Pow and not expression.exp.is_Rational:
        power = sympy.Mul(expression.exp, sympy.log(expression.base), evaluate=False)
        return expander(sympy.exp(power, evaluate=False), variable, context)
    if name not in ("Add", "Mul", "Pow", "Abs", "sign", *_CYCLES, *_BY_DERIVATIVE):
        raise InputError(
            f"no enclosure is known for {quote(name)}; pass a callable for an estimate"
        )
    is_of_size = name == "Pow" and isinstance(expression.base, sympy.Abs) and expression.exp > 1
    parts = expression.base.args if is_of_size else expression.args
    first, *rest = (expander(part, variable, context) for part in parts)

    def expand(box: Any, order: int) -> Series:
        series = first(box, order)
        if name == "Pow":
            exponent = Fraction(int(expression.exp.p), int(expression.exp.q))
            outer = _size_power_series if is_of_size else _power_series
            return _composed(outer(series[0], exponent, order), series, order)
        if name not in ("Add", "Mul"):
            return _composed(_function_series(name, series[0], order), series, order)
        for part in rest:
            other = part(box, order)
            series = _sum(series, other) if name == "Add" else _product(series, other, order)
        return series

    return expand
