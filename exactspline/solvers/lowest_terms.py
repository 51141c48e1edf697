"""Pieces of a fraction-free solution, put in lowest terms when they are looked at."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import gcd
from typing import Any

from exactspline.lazy import Lazy

Ratio = tuple[Any, Any]  # numerator and positive denominator, not reduced; ints or gmpy2's


def long_integer(rows: int) -> Callable[[int], Any]:
    return int


class RationalPieces(Lazy[tuple[Fraction, ...]]):
    def __init__(
        self, a: Sequence[Fraction], h: list[Ratio], s: list[Ratio], c: list[Ratio]
    ) -> None:
        super().__init__(len(h), self._reduced)
        self._a, self._h, self._s, self._c = a, h, s, c

    def ratios(self, j: int) -> tuple[Ratio, Ratio, Ratio]:
        """b_j, c_j and d_j, not reduced."""
        (run, run_bottom), (slope, slope_bottom) = self._h[j], self._s[j]
        (here, bottom), (after, after_bottom) = self._c[j], self._c[j + 1]
        if after_bottom is not bottom:
            common = gcd(bottom, after_bottom)
            here, after = here * (after_bottom // common), after * (bottom // common)
            bottom = bottom * (after_bottom // common)
        b = bottom * (3 * slope * run_bottom) - (2 * here + after) * (run * slope_bottom)
        d = (after - here) * run_bottom
        return (b, bottom * (3 * run_bottom * slope_bottom)), self._c[j], (d, bottom * (3 * run))

    def _reduced(self, j: int) -> tuple[Fraction, ...]:
        return self._a[j], *(Fraction(*ratio) for ratio in self.ratios(j))
