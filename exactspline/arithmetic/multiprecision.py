"""mpmath floats at exactly the digits asked for, with no guard digits."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath

from exactspline.arithmetic import exact
from exactspline.arithmetic.base import Number, OrderedArithmetic
from exactspline.arithmetic.intervals import point_context, raw_to_fraction


class MpmathArithmetic(OrderedArithmetic):
    """Works in a private context; `_publish` moves a value to the global one unrounded."""

    name = "mpmath"
    digits: int

    def __init__(self, digits: int) -> None:
        self.digits = digits
        self.precision = int(mpmath.libmp.dps_to_prec(digits))
        self.epsilon = Fraction(1, 2**self.precision)
        self.context = point_context(self.precision)

    def convert(self, value: Fraction) -> Number:
        raw = mpmath.libmp.from_rational(value.numerator, value.denominator, self.precision, "n")
        return self.context.make_mpf(raw)

    def to_fraction(self, value: Number) -> Fraction:
        return raw_to_fraction(value._mpf_)

    def _publish(self, value: Number) -> Any:
        return mpmath.mp.make_mpf(value._mpf_)

    def _printable(self, value: Number) -> Decimal:
        return exact.significant(self.to_fraction(value), self.digits)

    def _description(self) -> str:
        return f"mpmath at {self.digits} digits"
