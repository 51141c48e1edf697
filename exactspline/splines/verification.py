"""Hold a spline's coefficients to its definition. Nothing is taken from the solver."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from exactspline.arithmetic import exact
from exactspline.arithmetic.base import Arithmetic, Number
from exactspline.arithmetic.exact import ZERO
from exactspline.lazy import Lazy
from exactspline.notation.document import (
    Cell,
    Document,
    Paragraph,
    Table,
    derivative_name,
    math,
    symbol,
)
from exactspline.notation.report import Report
from exactspline.progress import tracked
from exactspline.solvers.cubic import widths_and_secants
from exactspline.solvers.ends import End, edges, effective_ends, lagrange_slope
from exactspline.solvers.polynomials import differentiated, value_at
from exactspline.splines.curve import Curve
from exactspline.splines.evaluation import locate
from exactspline.splines.noise import noise
from exactspline.splines.ratios import equal, ratio_at

_LONG = 100  # pieces past which the gcds of Fraction arithmetic take most of the time
Allowances = Callable[[int], Sequence[Fraction]]


class Check(NamedTuple):
    """One requirement on the derivative of some order at a knot."""

    name: str
    order: int
    at: Number
    difference: Number
    tolerance: Fraction
    ok: bool | None


class Residual(NamedTuple):
    """`value` should be 0. `ok` is None where that is undecided."""

    condition: str
    derivative: int
    at: Any
    value: Any
    ok: bool | None


@dataclass(frozen=True, repr=False)
class Verification(Report):
    """`ok` is true only if every condition is proved, or within rounding where there is any."""

    _arithmetic: Arithmetic
    _smoothness: int
    _data: Sequence[Check]
    _joins: Sequence[Check]
    _ends: Sequence[Check]

    def _all(self) -> list[Check]:
        return [*self._data, *self._joins, *self._ends]

    def _published(self, checks: Sequence[Check]) -> tuple[Residual, ...]:
        publish = self._arithmetic._publish
        return tuple(
            Residual(c.name, c.order, publish(c.at), publish(c.difference), c.ok) for c in checks
        )

    @property
    def ok(self) -> bool:
        return all(check.ok for check in self._all())

    @property
    def undecided(self) -> bool:
        """Nothing fails, but something could not be proved."""
        return not self.ok and all(check.ok is not False for check in self._all())

    @property
    def residuals(self) -> tuple[Residual, ...]:
        """S(x_j) - y_j at each data point, then the same for any given slopes."""
        return self._published(self._data)

    @property
    def jumps(self) -> tuple[Residual, ...]:
        """Right limit minus left limit of each continuous derivative at each interior knot."""
        return self._published(self._joins)

    @property
    def ends(self) -> tuple[Residual, ...]:
        return self._published(self._ends)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Verification ok={self.ok}>"

    def _summary(self) -> Paragraph:
        failed = [check for check in self._all() if not check.ok]
        if failed:
            worst = next((check for check in failed if check.ok is False), failed[0])
            verdict = "is undecided" if self.undecided else "FAILS"
            return Paragraph(
                f"Continuity check {verdict}: {len(failed)} of {len(self._all())} conditions, "
                f"such as {worst.name} (",
                derivative_name(worst.order),
                ") at ",
                self._arithmetic._printable(worst.at),
                ".",
            )
        if self._smoothness < 0:
            return Paragraph("Continuity: none is promised; the pieces may jump at the knots.")
        how = "exactly"
        if self._arithmetic.epsilon:
            jumps = (abs(self._arithmetic.to_fraction(c.difference)) for c in self._joins)
            largest = exact.significant(max(jumps, default=ZERO), 2)
            how = f"within rounding (largest jump {largest:.2g})"
        orders = range(self._smoothness + 1)
        names: list[Cell] = [part for k in orders for part in (", ", derivative_name(k))]
        del names[0]
        if len(names) > 1:
            names[-2] = " and "
        met = " and ".join(
            w for w, c in (("data", self._data), ("end conditions", self._ends)) if c
        )
        verb = "are" if len(names) > 1 else "is"
        rest = f"; the {met} are met." if met else "."
        return Paragraph("Continuity: ", *names, f" {verb} continuous at every knot, {how}{rest}")

    def _document(self) -> Document:
        checks, show = self._all(), self._arithmetic._printable
        words = {True: "yes", False: "NO", None: "undecided"}

        def row(j: int) -> list[Cell]:
            c = checks[j]
            return [c.name, derivative_name(c.order), show(c.at), show(c.difference), words[c.ok]]

        header = ["condition", "on", math(symbol("x")), "residual", "holds"]
        return [self._summary(), Table(header, Lazy(len(checks), row, keep=False))]


class _Verifier:
    def __init__(self, curve: Curve, allowances: Allowances | None) -> None:
        self.curve = curve
        self.arithmetic = curve.arithmetic
        self.zero = curve.arithmetic.convert(ZERO)
        self.last = len(curve.rows) - 1
        self.is_long = len(curve.rows) > _LONG and curve.arithmetic.name == "fraction"
        self.is_rounded = bool(allowances or curve.arithmetic.epsilon)
        self.noise = allowances or lru_cache(maxsize=4)(lambda j: noise(curve, j))

    def value(self, j: int, order: int, at: Number) -> Number:
        row = differentiated(self.curve.rows[j], order, self.arithmetic)
        return row[0] if at is self.curve.knots[j] else value_at(row, at - self.curve.knots[j])

    def ratio(self, j: int, order: int, at: Fraction) -> tuple[int, int]:
        return ratio_at(self.curve.rows, j, order, at - self.curve.knots[j])

    def tolerance(self, order: int, *pieces: int) -> Fraction:
        if not self.is_rounded or order > self.curve.degree:
            return ZERO
        if order < self.curve.degree or order == 0 or not self.arithmetic.epsilon:
            return sum((self.noise(j)[order] for j in pieces), ZERO)
        # The top derivative is a difference quotient of the one below it.
        narrowest = min(self.arithmetic.to_fraction(self.curve.width(j)) for j in pieces)
        return self.tolerance(order - 1, *pieces) / narrowest

    def check(
        self, name: str, order: int, at: Number, left: Number, right: Number, tolerance: Fraction
    ) -> Check:
        difference = right - left
        if self.arithmetic.epsilon:
            ok: bool | None = abs(self.arithmetic.to_fraction(difference)) <= tolerance
        elif tolerance and not exact.is_symbolic(difference):
            ok = abs(exact.approximate(difference)) <= tolerance
        else:
            ok = self.arithmetic.is_zero(difference)
        return Check(name, order, at, difference, tolerance, ok)

    def data(self) -> Iterator[Check]:
        definition, convert = self.curve.definition, self.arithmetic._from_exact
        on_knots = definition.is_on_knots(self.curve.degree)
        for order, values in enumerate((definition.y, definition.slopes)):
            for k, given in enumerate(values):
                at = convert(definition.x[k])
                j = max(0, min(k if on_knots else locate(self.curve, at), self.last))
                wanted = convert(given)
                if self.is_long and equal(self.ratio(j, order, at), wanted.as_integer_ratio()):
                    yield Check("data", order, at, ZERO, ZERO, True)
                    continue
                got, tolerance = self.value(j, order, at), self.tolerance(order, j)
                yield self.check("data", order, at, wanted, got, tolerance)

    def join(self, name: str, k: int, order: int) -> Check:
        at = self.curve.knots[k]
        if self.is_long and equal(self.ratio(k - 1, order, at), self.ratio(k, order, at)):
            return Check(name, order, at, ZERO, ZERO, True)
        left, right = self.value(k - 1, order, at), self.value(k, order, at)
        return self.check(name, order, at, left, right, self.tolerance(order, k - 1, k))

    def joins(self) -> Iterator[Check]:
        for k in tracked(range(1, self.last + 1), "checking continuity"):
            for order in range(self.curve.definition.smoothness + 1):
                yield self.join("continuity", k, order)

    def ends(self) -> Iterator[Check]:
        definition = self.curve.definition
        left, right = definition.left, definition.right
        if definition.family == "cubic":
            one, other = effective_ends(left[0], right[0], self.last + 1)
            left, right = (one,), (other,)
        if left and left[0].kind == "periodic":
            start, end = self.curve.knots[0], self.curve.knots[-1]
            for order in range(definition.smoothness + 1):
                sides = self.value(self.last, order, end), self.value(0, order, start)
                tolerance = self.tolerance(order, 0, self.last)
                yield self.check("periodic", order, start, *sides, tolerance)
            return
        for is_right, ends in enumerate((left, right)):
            for end in ends:
                yield from self.end(end, bool(is_right))

    def end(self, end: End, is_right: bool) -> Iterator[Check]:
        degree, j = self.curve.degree, self.last * is_right
        kind = "given" if end.kind == "derivative" else end.kind
        name = f"{kind} {'right' if is_right else 'left'} end"
        at = self.curve.knots[-1 if is_right else 0]
        if end.kind == "not-a-knot":  # an even degree has no knots to remove
            for k in range(1, (degree + 1) // 2 if degree % 2 else 0):
                yield self.join(name, self.last + 1 - k if is_right else k, degree)
            return
        slack = ZERO
        if end.kind == "natural":
            wanted = dict.fromkeys(range((degree + 1) // 2, degree), self.zero)
        elif end.kind == "derivative":
            wanted = {end.order: self.arithmetic._from_exact(end.value)}
        elif end.kind == "lagrange":
            wanted = {1: self.lagrange(is_right, self.value(j, 1, at))}
            slack = self.tolerance(1, j)
        else:
            wanted = {degree: self.zero}
        for order, value in wanted.items():
            tolerance = 2 * self.tolerance(order, j) + slack
            yield self.check(name, order, at, value, self.value(j, order, at), tolerance)

    def lagrange(self, is_right: bool, found: Number) -> Number:
        """A solver works from the rounded data, but a converted spline from the exact ones."""
        definition, nearest = self.curve.definition, slice(-4, None) if is_right else slice(4)
        arithmetic, data = self.arithmetic, (definition.x[nearest], definition.y[nearest])

        def slope(x: Sequence[Number], y: Sequence[Number], zero: Number) -> Number:
            inward = lagrange_slope(edges(*widths_and_secants(x, y), zero)[is_right])
            return zero - inward if is_right else inward

        x, y = (list(map(arithmetic._from_exact, values)) for values in data)
        if not arithmetic.epsilon:
            return slope(x, y, self.zero)
        both = slope(x, y, self.zero), arithmetic._from_exact(slope(*data, ZERO))
        return min(both, key=lambda value: abs(arithmetic.to_fraction(value - found)))


def verify(curve: Curve, allowances: Allowances | None = None) -> Verification:
    """`allowances(j)` bounds the errors in S, S', ... on piece j of an exact curve."""
    verifier = _Verifier(curve, allowances)
    joins = list(verifier.joins())
    data, ends = list(verifier.data()), list(verifier.ends())
    return Verification(curve.arithmetic, curve.definition.smoothness, data, joins, ends)
