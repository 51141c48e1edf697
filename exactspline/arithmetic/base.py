"""What the solvers and `Spline` need to know about a number type."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from exactspline.arithmetic import exact
from exactspline.arithmetic.exact import Exact
from exactspline.errors import InputError
from exactspline.notation.numbers import Printable

Number = Any  # a value of some arithmetic: it has + - * /, and nothing more is assumed


class Arithmetic(ABC):
    """A number type. Subclass it and define `convert` to run the recurrence on your own.

    Define `to_fraction` too unless the values have `as_integer_ratio()`, and set `epsilon`
    to the largest relative error of one operation if they round.
    """

    name = "custom"
    digits: int | None = None
    epsilon = Fraction(0)

    @abstractmethod
    def convert(self, value: Fraction) -> Number:
        """The number nearest to `value`."""

    def to_fraction(self, value: Number) -> Fraction:
        """The exact value of a number, for ordering and printing."""
        if not hasattr(value, "as_integer_ratio"):
            raise InputError(f"{type(self).__name__} must define to_fraction() for this")
        top, bottom = value.as_integer_ratio()
        return Fraction(int(top), int(bottom))

    def is_zero(self, value: Number) -> bool | None:
        """None if undecided."""
        return bool(value == self.convert(exact.ZERO))

    # The rest serves the package; users' subclasses inherit it as it is.

    def _integers(self, *values: int) -> list[Number]:
        return [self.convert(Fraction(value)) for value in values]

    def _compare(self, left: Number, right: Number) -> int:
        return exact.sign(self._to_exact(left) - self._to_exact(right))

    def _to_exact(self, value: Number) -> Exact:
        return self.to_fraction(value)

    def _from_exact(self, value: Exact) -> Number:
        if isinstance(value, Fraction):
            return self.convert(value)
        if value.is_symbolic or not self.epsilon:
            kind = "symbolic" if value.is_symbolic else "not rational"
            advice = "" if value.is_symbolic else ", or digits to round it"
            raise InputError(
                f"{exact.describe(value)} is {kind}, so {self.name} arithmetic cannot hold it; "
                f"use sympy arithmetic{advice}"
            )
        return self.convert(exact.settle(value, self._nearest, self._bits()))

    def _nearest(self, value: Fraction) -> Fraction:
        return self.to_fraction(self.convert(value))

    def _bits(self) -> int:
        return int(1 / self.epsilon).bit_length()

    def _for_knots(self, knots: Sequence[Exact]) -> Arithmetic:
        """The arithmetic to use with these knots; only symbolic ones make a difference."""
        return self

    def _publish(self, value: Number) -> Any:
        """The value in the type that the user asked for."""
        return value

    def _printable(self, value: Number) -> Printable:
        return exact.printable(self._to_exact(value))

    def _description(self) -> str:
        return f"{self.name} arithmetic"


class OrderedArithmetic(Arithmetic):
    """For types whose own comparisons are exact."""

    def is_zero(self, value: Number) -> bool:
        return not value

    def _compare(self, left: Number, right: Number) -> int:
        return int(left > right) - int(left < right)
