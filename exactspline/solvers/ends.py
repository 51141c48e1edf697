"""End conditions of a cubic spline, each as one row of its linear system.

Rows are written once, for the left end. The right end is the left end of the mirror image
x -> -x, in which widths and c stay as they are while slopes change sign.
"""

from collections.abc import Sequence
from typing import NamedTuple

from exactspline.arithmetic.base import Arithmetic, Number
from exactspline.errors import InputError
from exactspline.solvers.tridiagonal import Row


class End(NamedTuple):
    """A name such as "natural", or "derivative" with that derivative's order and value."""

    kind: str
    order: int = 0
    value: Number = None


class Edge(NamedTuple):
    """The widths and secants nearest to an end, counted inwards, as seen from that end."""

    h: Sequence[Number]
    s: Sequence[Number]
    mirrored: bool


def edges(h: Sequence[Number], s: Sequence[Number], zero: Number) -> tuple[Edge, Edge]:
    return Edge(h[:3], s[:3], False), Edge(h[:-4:-1], [zero - v for v in s[:-4:-1]], True)


def effective_ends(left: End, right: End, pieces: int) -> tuple[End, End]:
    """Not-a-knot needs a knot to remove. Without one, follow SciPy: the parabola or the line."""
    kinds = {left.kind, right.kind}
    if kinds == {"parabolic"} and pieces == 1:
        raise InputError(
            "parabolic ends on 2 points are singular: both ask that the one piece be a parabola, "
            "and many parabolas pass through 2 points. Add a point, or change one end"
        )
    if kinds == {"not-a-knot"} and pieces == 2:
        return End("parabolic"), End("parabolic")
    if pieces == 1:
        left, right = (
            End("lagrange") if end.kind == "not-a-knot" else end for end in (left, right)
        )
    return left, right


def lagrange_slope(edge: Edge) -> Number:
    """The slope at the end of the polynomial through the nearest four points, or all there are."""
    h, s = edge.h, edge.s
    slope = s[0]
    if len(h) > 1:
        second = (s[1] - s[0]) / (h[0] + h[1])
        slope = slope - second * h[0]
        if len(h) > 2:
            third = ((s[2] - s[1]) / (h[1] + h[2]) - second) / (h[0] + h[1] + h[2])
            slope = slope + third * h[0] * (h[0] + h[1])
    return slope


def end_row(end: End, edge: Edge, arithmetic: Arithmetic) -> Row:
    row = _left_row(end, edge, arithmetic)
    return row._replace(lower=row.upper, upper=row.lower) if edge.mirrored else row


def _left_row(end: End, edge: Edge, arithmetic: Arithmetic) -> Row:
    zero, one, two, three = arithmetic._integers(0, 1, 2, 3)
    h, s = edge.h, edge.s
    if end.kind == "natural" or end.order == 2:
        return Row(zero, one, zero, zero if end.kind == "natural" else end.value / two)
    if end.kind == "parabolic":
        return Row(zero, one, zero - one, zero)
    if end.kind == "not-a-knot":
        # d_0 = d_1 involves three unknowns, and used as row 0 it has a zero pivot on even
        # spacing. So c_0 is eliminated from row 1 instead, and `outer_c` recovers it.
        alpha = three * (s[1] - s[0])
        return Row(zero, h[0] + two * h[1], h[1] - h[0], alpha * h[1] / (h[0] + h[1]))
    if end.kind == "lagrange":
        slope = lagrange_slope(edge)
    else:
        slope = zero - end.value if edge.mirrored else end.value
    return Row(zero, two * h[0], h[0], three * (s[0] - slope), clamped=True)


def outer_c(edge: Edge, near: Number, far: Number, arithmetic: Arithmetic) -> Number:
    """c_0 at a not-a-knot end, from c_1 and c_2: the sum of row 1 and d_0 = d_1."""
    (three,) = arithmetic._integers(3)
    return three * (edge.s[1] - edge.s[0]) / (edge.h[0] + edge.h[1]) - near - far
