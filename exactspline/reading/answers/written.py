"""What the readers of answers hand on."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from exactspline.errors import InputError
from exactspline.reading.tree import Node


class Expected(NamedTuple):
    """What is known of the spline, and helps to read an answer about it."""

    degree: int
    knots: Sequence[Fraction | None]  # approximate; None where symbolic
    symbols: frozenset[str] | None  # None allows any unknown


class Bounds(NamedTuple):
    """An interval; a side that is open-ended or left unsaid is None."""

    low: Node | None = None
    high: Node | None = None


class WrittenPiece(NamedTuple):
    formulas: Sequence[Node]  # several where the answer says p = q
    place: str
    number: int | None
    bounds: Bounds | None


class ValueAt(NamedTuple):
    """One side of a condition, such as S'(2)."""

    order: int
    at: Node


class Formulas(NamedTuple):
    variable: str
    pieces: Sequence[WrittenPiece]
    unread: InputError | None  # from a line that might have been a piece, or might be prose
    equations: Sequence[Sequence[ValueAt | Node]]  # the sides of each S'(0) = S'(2) or d = 2


class Coefficients(NamedTuple):
    """One way to read a table: `rows[j]` maps a power to its coefficient."""

    rows: Sequence[dict[int, Node]]
    expanded: bool
    how: str
    knots: Sequence[Bounds] = ()  # what each row says of its interval, if anything
