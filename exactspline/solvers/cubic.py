"""The textbook cubic spline in any arithmetic, in time linear in the number of knots.

With h_j = x_{j+1} - x_j and s_j = (a_{j+1} - a_j) / h_j, asking for C2 gives

    h_{j-1} c_{j-1} + 2 (x_{j+1} - x_{j-1}) c_j + h_j c_{j+1} = 3 (s_j - s_{j-1})
    b_j = s_j - h_j (2 c_j + c_{j+1}) / 3          d_j = (c_{j+1} - c_j) / (3 h_j)
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from exactspline.arithmetic.base import Arithmetic, Number
from exactspline.solvers.ends import End, edges, end_row, outer_c
from exactspline.solvers.tridiagonal import Elimination, Row, eliminate


class CubicRun(NamedTuple):
    """Everything that one run computed. `rows[k]` is the equation for c_{first + k}."""

    h: list[Number]
    s: list[Number]
    first: int
    rows: list[Row]
    elimination: Elimination
    c: list[Number]
    pieces: list[tuple[Number, ...]]


def widths_and_secants(
    x: Sequence[Number], a: Sequence[Number]
) -> tuple[list[Number], list[Number]]:
    h = [right - left for left, right in pairwise(x)]
    return h, [(a[j + 1] - a[j]) / width for j, width in enumerate(h)]


def solve_cubic(
    x: Sequence[Number], a: Sequence[Number], left: End, right: End, arithmetic: Arithmetic
) -> CubicRun:
    zero, one, two, three = arithmetic._integers(0, 1, 2, 3)
    h, s = widths_and_secants(x, a)
    n = len(h)
    inner = [
        Row(h[j - 1], two * (x[j + 1] - x[j - 1]), h[j], three * (s[j] - s[j - 1]))
        for j in range(1, n)
    ]
    near, far = edges(h, s, zero)
    first, cut = left.kind == "not-a-knot", right.kind == "not-a-knot"
    if left.kind == "periodic":

        def neighbours(end_value: Number, loaded: bool) -> tuple[Number, Number]:
            fixed = Row(zero, one, zero, end_value)
            middle = inner if loaded else [row._replace(alpha=zero) for row in inner]
            c = eliminate([fixed, *middle, fixed], arithmetic).c
            return c[1], c[-2]

        top = bottom = Row(zero, one, zero, periodic_c(h, s, neighbours, arithmetic))
    else:
        top, bottom = end_row(left, near, arithmetic), end_row(right, far, arithmetic)
    rows = [top, *inner[first : n - 1 - cut], bottom]
    elimination = eliminate(rows, arithmetic)
    c = list(elimination.c)
    if first:
        c.insert(0, outer_c(near, c[0], c[1], arithmetic))
    if cut:
        c.append(outer_c(far, c[-1], c[-2], arithmetic))
    pieces = [
        (
            a[j],
            s[j] - h[j] * (two * c[j] + c[j + 1]) / three,
            c[j],
            (c[j + 1] - c[j]) / (three * h[j]),
        )
        for j in range(n)
    ]
    return CubicRun(h, s, int(first), rows, elimination, c, pieces)


def periodic_c(
    h: Sequence[Number],
    s: Sequence[Number],
    neighbours: Callable[[Number, bool], tuple[Number, Number]],
    arithmetic: Arithmetic,
) -> Number:
    """c_0 = c_n of a periodic spline, with no square root and no cyclic solver.

    By linearity c = u + c_0 v, where u has ends 0, and v has ends 1 and no right-hand side.
    `neighbours(ends, loaded)` gives (c_1, c_{n-1}) of either; the row across the seam fixes c_0.
    """
    zero, one, two, three = arithmetic._integers(0, 1, 2, 3)
    (u_first, u_last), (v_first, v_last) = neighbours(zero, True), neighbours(one, False)
    top = three * (s[0] - s[-1]) - h[0] * u_first - h[-1] * u_last
    return top / (two * (h[0] + h[-1]) + h[0] * v_first + h[-1] * v_last)
