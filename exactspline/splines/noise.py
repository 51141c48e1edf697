"""How much rounding a piece may hold, from the precision and the size of its terms."""

from collections.abc import Sequence
from fractions import Fraction
from math import perm
from typing import Any

from exactspline.arithmetic.exact import ZERO
from exactspline.splines.curve import Curve, Definition

# Roundings that may pile up between the data and one value of a cubic piece.
_ROUNDINGS = 4


def coarse(value: Fraction) -> Fraction:
    """A power of two near |value| and not below it; tolerances need no more."""
    if not value:
        return ZERO
    return Fraction(2) ** (abs(value.numerator).bit_length() - value.denominator.bit_length() + 1)


def term_sizes(row: Sequence[Any], width: Fraction) -> list[Fraction]:
    """For each order, the sum of the sizes of that derivative's terms; `row` is not negative."""
    sizes = []
    for order in range(len(row)):
        size = ZERO
        for k in range(len(row) - 1, order - 1, -1):
            size = size * width + perm(k, order) * row[k]
        sizes.append(size)
    return sizes


def inherited(definition: Definition, order: int) -> Fraction:
    errors = definition.inherited_error
    return errors[order] if order < len(errors) else ZERO


def noise(curve: Curve, j: int) -> list[Fraction]:
    """The rounding to expect in S, S', ... on piece j; zeros in exact arithmetic."""
    epsilon = curve.arithmetic.epsilon
    if not epsilon:
        return [ZERO] * (curve.degree + 1)
    unit = epsilon * max(_ROUNDINGS, curve.degree + 1)
    to_fraction = curve.arithmetic.to_fraction
    sizes = term_sizes([abs(to_fraction(v)) for v in curve.rows[j]], to_fraction(curve.width(j)))
    return [unit * size + inherited(curve.definition, k) for k, size in enumerate(sizes)]


def overall_noise(curve: Curve, knots_move: bool = False) -> tuple[Fraction, ...]:
    """The largest `noise`, and with `knots_move` the effect of rounding the knots as well."""
    if not curve.arithmetic.epsilon:
        return ()
    count = len(curve.rows)
    errors = [max(column) for column in zip(*(noise(curve, j) for j in range(count)), strict=True)]
    if knots_move:
        reach = max(abs(curve.arithmetic.to_fraction(curve.knots[end])) for end in (0, -1))
        errors = [
            error + reach * slope for error, slope in zip(errors, [*errors[1:], ZERO], strict=True)
        ]
    return tuple(map(coarse, errors))
