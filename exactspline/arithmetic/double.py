"""IEEE double precision."""

import sys
from decimal import Decimal
from fractions import Fraction
from math import isfinite

from exactspline.arithmetic import exact
from exactspline.arithmetic.base import OrderedArithmetic
from exactspline.errors import InputError

_ADVICE = "rescale the data, or use exact or mpmath arithmetic"


class FloatArithmetic(OrderedArithmetic):
    name = "float"
    epsilon = Fraction(1, 2**53)

    def convert(self, value: Fraction) -> float:
        try:
            result = float(value)
        except OverflowError:
            result = 0.0
        if value and abs(result) < sys.float_info.min:
            shown = f"{exact.significant(value, 6):g}"
            raise InputError(f"{shown} is outside the range of float; {_ADVICE}")
        return result

    def to_fraction(self, value: float) -> Fraction:
        return Fraction(self._publish(value))

    def _publish(self, value: float) -> float:
        if not isfinite(value):
            raise InputError(f"the computation overflows in float; {_ADVICE}")
        return value + 0.0  # no negative zero

    def _printable(self, value: float) -> Decimal:
        return Decimal(repr(self._publish(value)).removesuffix(".0"))

    def _description(self) -> str:
        return "double precision"
