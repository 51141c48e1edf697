"""The slope of a formula at an end of the interval, where only one side counts."""

from typing import Any

import sympy

from exactspline.arithmetic import exact
from exactspline.errors import InputError
from exactspline.reading.symbolic import finite

_DEEPEST_ZERO = 8


def one_sided_slope(expression: Any, variable: Any, at: Any, inward: int) -> Any:
    def side(argument: Any) -> int:
        """The sign of `argument` just inside the interval."""
        for order in range(_DEEPEST_ZERO):
            value = finite(argument.diff(variable, order).subs(variable, at))
            if found := exact.sign(exact.from_value(value)):
                return int(found * inward**order)
        raise InputError("it is undefined; give the slopes as bc=(Slope(a), Slope(b))")

    smooth = expression.replace(
        lambda part: isinstance(part, (sympy.Abs, sympy.sign)) and part.has(variable),
        lambda part: side(part.args[0]) * (part.args[0] if isinstance(part, sympy.Abs) else 1),
    )
    slope = sympy.powsimp(smooth.diff(variable)).subs(variable, at)
    try:
        return finite(slope)
    except InputError as error:
        raise InputError(f"{error}; give the slopes as bc=(Slope(a), Slope(b))") from None
