"""Interval enclosures of sympy expressions, in private mpmath contexts."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import Any

from mpmath import MPContext, MPIntervalContext, libmp

from exactspline import limits

# mpmath's intervals lack these. Each is monotone on the domain given.
_MONOTONE = {"asin": (-1, 1), "acos": (-1, 1), "atanh": (-1, 1), "acosh": (1, None)}
_MONOTONE |= dict.fromkeys(("atan", "asinh", "sinh", "tanh", "erf"), (None, None))  # type: ignore[arg-type]
_RECIPROCALS = {"sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}
_GUARD_BITS = 40
_EDGE = 2.0**-40


class Unbounded(ArithmeticError):
    """No finite enclosure: a pole may lie inside, or the precision is too low to exclude one."""


class Undefined(ArithmeticError):
    """The whole interval lies outside a function's real domain."""


@lru_cache(maxsize=64)
def interval_context(bits: int) -> Any:
    context = MPIntervalContext()
    context.prec = bits
    return context


@lru_cache(maxsize=64)
def point_context(bits: int) -> Any:
    context = MPContext()
    context.prec = bits
    return context


def raw_to_fraction(raw: tuple[Any, ...]) -> Fraction:
    """The exact value of mpmath's (sign, mantissa, exponent, bits) tuple."""
    negative, mantissa, exponent, _ = raw
    limits.NUMBER_DIGITS.check(abs(exponent) // 40)
    top = -int(mantissa) if negative else int(mantissa)
    return Fraction(top << exponent) if exponent >= 0 else Fraction(top, 1 << -exponent)


def ends(interval: Any) -> tuple[Fraction, Fraction]:
    low, high = finite(interval)._mpi_
    return raw_to_fraction(low), raw_to_fraction(high)


def between(context: Any, low: Fraction, high: Fraction) -> Any:
    return context.make_mpf(
        (
            libmp.from_rational(low.numerator, low.denominator, context.prec, "f"),
            libmp.from_rational(high.numerator, high.denominator, context.prec, "c"),
        )
    )


def around(context: Any, value: Fraction) -> Any:
    return between(context, value, value)


def finite(interval: Any) -> Any:
    if any(end in (libmp.finf, libmp.fninf, libmp.fnan) for end in interval._mpi_):
        raise Unbounded
    return interval


def reciprocal(interval: Any) -> Any:
    if 0 in interval:
        raise Unbounded
    return 1 / interval


def _clipped(interval: Any, low: int | None, high: int | None) -> Any:
    """The part inside a domain: rounding alone can push an end across its edge."""
    start, end = interval.a, interval.b
    if (low is not None and end < low) or (high is not None and start > high):
        raise Undefined
    if (low is not None and start < low - _EDGE) or (high is not None and end > high + _EDGE):
        raise Unbounded  # a narrower interval will show which side it is on
    start = low if low is not None and start < low else start
    end = high if high is not None and end > high else end
    return interval.ctx.mpf([start, end])


def _widened(context: Any, values: list[Any]) -> Any:
    """The hull of values that were computed with guard bits, moved outwards past their error."""
    hull = finite(context.make_mpf((min(values)._mpf_, max(values)._mpf_)))
    return hull * (1 + context.mpf([-1, 1]) / 2 ** (context.prec - 2))


def _monotone(name: str, interval: Any) -> Any:
    points = point_context(interval.ctx.prec + _GUARD_BITS)
    inside = _clipped(interval, *_MONOTONE[name])
    values = [getattr(points, name)(points.make_mpf(end)) for end in inside._mpi_]
    return _widened(interval.ctx, values)


def apply(name: str, interval: Any) -> Any:
    """The function that sympy calls `name`, over an interval."""
    context = interval.ctx
    if name in ("exp", "sinh", "cosh") and abs(interval).b > 1e15:
        if name != "exp" or interval.b > 1e5:
            raise Unbounded
        return context.mpf([0, context.exp(max(interval.b, context.mpf(-1e5))).b])
    if name in ("exp", "sin", "cos", "tan"):
        return finite(getattr(context, name)(interval))
    if name == "cot":  # mpmath's is 1 / tan, which has a false pole at each zero
        return context.cos(interval) * reciprocal(context.sin(interval))
    if name == "log":
        return finite(context.log(_clipped(interval, 0, None)))
    if name == "cosh":
        return context.sqrt(1 + _monotone("sinh", interval) ** 2)
    if name == "Abs":
        return abs(interval)
    if name == "sign":
        return context.mpf([1 if interval.a > 0 else -1, -1 if interval.b < 0 else 1])
    if name in _RECIPROCALS:
        return reciprocal(apply(_RECIPROCALS[name], interval))
    if name in _MONOTONE:
        return _monotone(name, interval)
    raise NotImplementedError(name)


def power(base: Any, exponent: Fraction) -> Any:
    if exponent < 0:
        return reciprocal(power(base, -exponent))
    if exponent.denominator == 1:
        return base**exponent.numerator
    context, base = base.ctx, _clipped(base, 0, None)
    if exponent.denominator == 2:
        return context.sqrt(base) ** exponent.numerator
    return finite(context.exp(context.log(base) * around(context, exponent)))


def enclose(expression: Any, context: Any, bindings: Mapping[Any, Any]) -> Any:
    """An interval that holds `expression` wherever its symbols range over `bindings`."""
    if expression.is_Rational:
        return around(context, Fraction(int(expression.p), int(expression.q)))
    if expression.is_Symbol:
        return bindings[expression]
    name = type(expression).__name__
    if name in ("Pi", "Exp1"):
        return +(context.pi if name == "Pi" else context.e)
    try:
        return _compound(expression, name, context, bindings)
    except NotImplementedError:
        if not expression.is_number:
            raise
    # Constants such as gamma(1/3) and algebraic numbers rest on sympy's own error control.
    points = point_context(context.prec + _GUARD_BITS)
    if name == "ComplexRootOf":  # its evalf loses digits when roots lie close together
        expression = expression.eval_rational(n=points.dps)
    estimate = expression.evalf(points.dps)
    if not estimate.is_Float:
        raise Undefined
    if estimate._prec < context.prec:
        raise Unbounded
    return _widened(context, [points.make_mpf(estimate._mpf_)])


def _compound(expression: Any, name: str, context: Any, bindings: Mapping[Any, Any]) -> Any:
    if expression.is_Pow:
        base, exponent = expression.args
        inner = enclose(base, context, bindings)
        if exponent.is_Rational:
            return power(inner, Fraction(int(exponent.p), int(exponent.q)))
        return apply("exp", apply("log", inner) * enclose(exponent, context, bindings))
    if expression.is_Add or expression.is_Mul:
        total, *rest = (enclose(part, context, bindings) for part in expression.args)
        for part in rest:
            total = total + part if expression.is_Add else total * part
        return total
    if expression.is_Function and len(expression.args) == 1:
        return apply(name, enclose(expression.args[0], context, bindings))
    raise NotImplementedError(name)
