"""`rounding_study`: one problem in several arithmetics, against the exact answer."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from exactspline import limits
from exactspline.arithmetic import exact
from exactspline.arithmetic.base import Arithmetic
from exactspline.arithmetic.choice import choose_arithmetic
from exactspline.arithmetic.exact import ZERO, Exact
from exactspline.arithmetic.inputs import Inputs, is_sequence
from exactspline.arithmetic.multiprecision import MpmathArithmetic
from exactspline.errors import InputError, quote
from exactspline.notation.document import Cell, Paragraph, Table
from exactspline.notation.numbers import Fixed
from exactspline.progress import tracked
from exactspline.solvers.polynomials import Polynomial
from exactspline.solvers.tridiagonal import Row, eliminate
from exactspline.splines.conditions import BoundaryConditions
from exactspline.splines.cubic import cubic_spline, textbook_run
from exactspline.splines.curve import Curve, Definition
from exactspline.splines.kinds import rebuilt
from exactspline.splines.verification import verify
from exactspline.studies.result import Chart, Line, StudyResult, log10

DEFAULT_ARITHMETICS = ("round:4", "chop:4", "round:8", "float", "mpmath:30", "mpmath:50")
_MOST_CLOSED_FORMS = 25
SOURCES = ("inputs", "recurrence", "total")


class RoundingRow(NamedTuple):
    """`errors` and `digits_lost` map each of SOURCES to figures for a, b, c and d."""

    arithmetic: str
    epsilon: Fraction
    errors: dict[str, tuple[Fraction, ...]]
    digits_lost: dict[str, tuple[float, ...]]
    jumps: tuple[Fraction, ...]  # the largest in S, S' and S''
    failure: str | None = None


@dataclass(frozen=True, repr=False)
class RoundingStudy(StudyResult):
    rows: tuple[RoundingRow, ...]
    condition_number: Fraction
    interrupted: bool
    _pieces: int = field(compare=False)

    def _caption(self) -> Paragraph:
        condition = exact.significant(self.condition_number, 4)
        return Paragraph(
            f"Digits lost in each coefficient over {self._pieces} pieces, and the largest jumps. "
            f"The system's condition number is {condition:g}."
        )

    def _figures(self) -> dict[str, Any]:
        return {"condition_number": str(exact.significant(self.condition_number, 10))}

    def _table(self) -> Table:
        rows: list[list[Cell]] = []
        for row in self.rows:
            if row.failure:
                rows.append([row.arithmetic, "fails", *[""] * 7])
            for source, lost in row.digits_lost.items():
                jumps = [
                    exact.significant(jump, 2) if source == "total" else "" for jump in row.jumps
                ]
                rows.append([row.arithmetic, source, *(Fixed(f"{n:.1f}") for n in lost), *jumps])
        return Table(["arithmetic", "rounding", *"abcd", "jump S", "jump S'", "jump S''"], rows)

    def _remarks(self) -> list[str]:
        failures = [f"{row.arithmetic} fails: {row.failure}." for row in self.rows if row.failure]
        return failures + ["Interrupted: these are the rows that were finished."] * self.interrupted

    def _chart(self) -> Chart:
        rows = sorted((row for row in self.rows if not row.failure), key=lambda row: row.epsilon)
        lines = [
            Line(source, [(r.epsilon, max(r.errors[source])) for r in rows]) for source in SOURCES
        ]
        lines.append(Line("slope 1: no digits lost", [(r.epsilon, r.epsilon) for r in rows], True))
        return Chart("unit roundoff", "largest relative error", lines, log_x=True)


def _arithmetic(choice: str | Arithmetic) -> tuple[str, Arithmetic]:
    if isinstance(choice, Arithmetic):
        label, arithmetic = choice.name, choice
    else:
        label = str(choice).strip()
        name, _, digits = label.partition(":")
        if digits and not (digits.isdecimal() and len(digits) < 10):
            raise InputError(
                f"cannot read {quote(label)}; write float, round:4, chop:4 or mpmath:50"
            )
        arithmetic = choose_arithmetic(name, int(digits) if digits else None)
    if not arithmetic.epsilon:
        raise InputError(
            f"{quote(label)} does not round; write float, round:4, chop:4 or mpmath:50"
        )
    return label, arithmetic


def _true_curve(x: Any, y: Any, bc: BoundaryConditions, digits: int) -> Curve:
    """Long irrational data stand as fractions with ample digits, since closed forms are slow."""
    knots = Inputs().numbers("x", x)
    limits.ROUNDING_PIECES.check(len(knots) - 1)
    x, y = list(map(exact.printable, knots)), list(y) if is_sequence(y) else y
    is_rational = is_sequence(y) and all(
        isinstance(v, Fraction) for v in knots + Inputs().numbers("y", y)
    )
    if is_rational or len(knots) <= _MOST_CLOSED_FORMS:
        return cubic_spline(x, y, bc, arithmetic="sympy")._curve
    ample = 2 * digits + 40
    curve = cubic_spline(x, y, bc, digits=ample)._curve
    definition = curve.definition.mapped(lambda value: exact.approximate(value, ample))
    return rebuilt(replace(curve, definition=definition))._curve


def _largest(values: Sequence[Exact]) -> Fraction:
    return max(abs(Fraction(exact.significant(value, 10))) for value in values)


def _scales(curve: Curve) -> list[Fraction]:
    """The size of each kind of coefficient; that of the data where they are all zero."""
    span = exact.approximate(curve.exact_knot(-1) - curve.exact_knot(0))
    data = _largest(curve.definition.y) or Fraction(1)
    columns = zip(*curve.rows, strict=True)
    return [_largest(column) or data / span**k for k, column in enumerate(columns)]


def _row(true: Curve, scales: list[Fraction], label: str, arithmetic: Arithmetic) -> RoundingRow:
    definition, epsilon = true.definition, arithmetic.epsilon
    try:
        knots, run = textbook_run(
            definition.x, definition.y, definition.left[0], definition.right[0], arithmetic
        )
        computed = [tuple(map(arithmetic.to_fraction, row)) for row in run.pieces]
    except InputError as error:
        return RoundingRow(label, epsilon, {}, {}, (), str(error).partition(";")[0])
    rounded = definition.mapped(lambda v: arithmetic.to_fraction(arithmetic._from_exact(v)))
    ideal = rebuilt(replace(true, definition=rounded))._curve.rows

    def apart(one: Sequence[Polynomial], other: Sequence[Polynomial]) -> tuple[Fraction, ...]:
        gaps = ([a[k] - b[k] for a, b in zip(one, other, strict=True)] for k in range(4))
        return tuple(_largest(gap) / scale for gap, scale in zip(gaps, scales, strict=True))

    pairs = (ideal, true.rows), (computed, ideal), (computed, true.rows)
    errors = {source: apart(*pair) for source, pair in zip(SOURCES, pairs, strict=True)}
    lost = {
        s: tuple(log10(max(e / epsilon, Fraction(1))) for e in found) for s, found in errors.items()
    }
    stored = [arithmetic.to_fraction(knot) for knot in knots]
    joins = verify(
        Curve(stored, computed, 3, choose_arithmetic("fraction", None), Definition("derived", 2))
    )._joins
    jumps = tuple(
        max((abs(c.difference) for c in joins if c.order == k), default=ZERO) for k in range(3)
    )
    return RoundingRow(label, epsilon, errors, lost, jumps)


def condition_number(rows: Sequence[Row], arithmetic: Arithmetic) -> Fraction:
    """In the maximum norm, in linear time.

    With mu from eliminating downwards and nu upwards, each column of the inverse falls away from
    its diagonal by factors -mu above and -nu below, so its row sums obey two recurrences.
    """
    zero = arithmetic.convert(ZERO)
    mirrored = [Row(row.upper, row.diagonal, row.lower, zero) for row in rows[::-1]]
    down, up = eliminate(rows, arithmetic), eliminate(mirrored, arithmetic)
    nu = up.mu[::-1]
    pivots = zip(rows, down.l, up.l[::-1], strict=True)
    diagonal = [abs(1 / (above + below - row.diagonal)) for row, above, below in pivots]
    left, right = [zero], [zero]
    for j in range(1, len(rows)):
        left.append(abs(nu[j]) * (diagonal[j - 1] + left[-1]))
        right.append(abs(down.mu[-1 - j]) * (diagonal[-j] + right[-1]))
    inverse = max(map(sum, zip(left, diagonal, right[::-1], strict=True)))
    return arithmetic.to_fraction(inverse * max(sum(map(abs, row[:3])) for row in rows))


def rounding_study(
    x: Any,
    y: Any,
    bc: BoundaryConditions = "natural",
    *,
    arithmetics: Sequence[str | Arithmetic] = DEFAULT_ARITHMETICS,
) -> RoundingStudy:
    """Solve in each arithmetic, such as "float", "round:4" or "mpmath:50", and compare.

    "inputs" is the exact spline of the rounded data against the true one; "recurrence" is the
    computed spline against the former. Ctrl-C returns the rows that are finished.
    """
    names = arithmetics.split(",") if isinstance(arithmetics, str) else arithmetics
    if not is_sequence(names):
        raise InputError(f"arithmetics must be a list such as ['float'], not {quote(str(names))}")
    chosen = list(map(_arithmetic, names))
    true = _true_curve(x, y, bc, max((a.digits or 17 for _, a in chosen), default=17))
    scales, definition = _scales(true), true.definition
    widths = [exact.approximate(true.width(j)) for j in range(len(true.rows))]
    reach = max(abs(exact.approximate(definition.x[end])) for end in (0, -1))
    fine = MpmathArithmetic(30 + max(0, int(log10(reach / min(widths)))))
    system = textbook_run(
        definition.x, definition.y, definition.left[0], definition.right[0], fine
    )[1].rows
    condition = condition_number(system, fine)
    rows = []
    try:
        for label, arithmetic in tracked(chosen, "rounding"):
            rows.append(_row(true, scales, label, arithmetic))
    except KeyboardInterrupt:
        pass
    return RoundingStudy(tuple(rows), condition, len(rows) < len(chosen), len(true.rows))
