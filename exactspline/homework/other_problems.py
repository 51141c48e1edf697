"""Causes in which the answer is the right spline for some other problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from exactspline.arithmetic import exact
from exactspline.arithmetic.exact import ZERO
from exactspline.errors import SplineError, plural
from exactspline.homework.comparison import Reference
from exactspline.homework.conditions import failing
from exactspline.homework.matching import Claim
from exactspline.homework.precision import graded
from exactspline.homework.terms import polynomial, size
from exactspline.homework.verdict import Remark
from exactspline.splines.conditions import SecondDerivative, Slope
from exactspline.splines.curve import Curve
from exactspline.splines.kinds import rebuilt
from exactspline.splines.verification import Check, Verification

_MOST_PIECES = 200  # each candidate is a spline to solve
_CLEAR_MARGIN = 5  # a condition that fails by less may fail by rounding alone
_OTHER_ENDS: dict[str, Any] = {
    "natural ends": "natural",
    "zero slopes at the ends; natural ends have S'' = 0, not S' = 0": Slope(0),
    "not-a-knot ends, the default of SciPy and MATLAB": "not-a-knot",
    "parabolic ends": "parabolic",
    "lagrange ends": "lagrange",
    "periodic ends": "periodic",
}


def unrounded(curve: Curve) -> Curve | None:
    """The exact spline of the problem that a rounded one was computed from, if it is small."""
    if not curve.arithmetic.epsilon or len(curve.rows) > _MOST_PIECES:
        return None
    function = curve.definition.function
    return _solved(curve, **({"y": function} if function and function.source else {}))


def _solved(curve: Curve, **changes: Any) -> Curve | None:
    try:
        return rebuilt(curve, **changes)._curve
    except SplineError:
        return None


def _fails_clearly(checks: Sequence[Check]) -> bool:
    return any(
        exact.is_symbolic(c.difference) or size(c.difference) > _CLEAR_MARGIN * c.tolerance
        for c in failing(checks)
    )


class OtherProblems:
    def __init__(self, reference: Reference, claims: Sequence[Claim]) -> None:
        self.reference, self.claims = reference, [c for c in claims if c.piece < reference.count]
        self.curve, self.definition = reference.curve, reference.curve.definition

    def _is_answer_to(self, **changes: Any) -> bool:
        other = self.reference.count <= _MOST_PIECES and _solved(self.curve, **changes)
        if not other or len(other.rows) != self.reference.count:
            return False
        pairs = Reference(other, self.reference.knots).all_pairs(self.claims)
        return all(grade.ok for grade in graded(pairs))

    def _other_ends(self) -> Iterator[tuple[str, Any]]:
        if self.definition.family == "quadratic":
            yield from ((f"the {end} piece linear", f"{end}-linear") for end in ("first", "last"))
        if self.definition.family != "cubic":
            return
        yield from _OTHER_ENDS.items()
        ends = self.definition.left[0], self.definition.right[0]
        if ends[0].order == ends[1].order != 0:
            values = [exact.printable(end.value) for end in ends]
            own, other = (Slope, SecondDerivative)[:: 1 if ends[0].order == 1 else -1]
            yield "the two end values exchanged", tuple(map(own, values[::-1]))
            yield "the end values taken for the wrong derivative", tuple(map(other, values))

    def _rounded_data(self) -> Iterator[tuple[int, list[Fraction]]]:
        values = self.definition.y
        for places in range(0 if any(map(exact.is_symbolic, values)) else 9):
            rounded = [Fraction(exact.fixed(value, places)) for value in values]
            if all(a - b == ZERO for a, b in zip(values, rounded, strict=True)):
                return
            yield places, rounded

    def _fits_own_values(self) -> bool:
        """Whether it is the spline through the values with which its own pieces start."""
        if not self.definition.is_on_knots(self.curve.degree) or not self.definition.y:
            return False
        values = list(self.definition.y)
        for claim in self.claims:
            if not claim.partial:
                values[claim.piece] = polynomial(claim.terms, self.reference.knots[claim.piece])[0]
        return self._is_answer_to(y=list(map(exact.printable, values)))

    def found(self, report: Verification) -> Iterator[Remark]:
        """`report` says which conditions the answer meets."""
        is_smooth, meets_data, meets_ends = (
            not failing(c) for c in (report._joins, report._data, report._ends)
        )
        ends_hint = "It is a smooth spline through the data, but for other end conditions."
        if is_smooth and meets_data:
            named = next(
                (words for words, bc in self._other_ends() if self._is_answer_to(bc=bc)), None
            )
            if named:
                yield Remark("end-condition", f"It is the spline with {named}.", ends_hint)
            elif _fails_clearly(report._ends):
                yield Remark("end-condition", ends_hint)
        if any(width != 1 for width in self.reference.widths) and self._is_answer_to(
            x=range(len(self.definition.x))
        ):
            yield Remark(
                "unit-spacing", "These are the coefficients for every width h_j taken as 1."
            )
        elif is_smooth and meets_ends:
            hint = "It is a valid spline, but through other data; check the copying and rounding."
            places = next((p for p, y in self._rounded_data() if self._is_answer_to(y=y)), None)
            if places is not None:
                yield Remark(
                    "other-data",
                    f"It is the spline of the data rounded to {plural(places, 'decimal')}.",
                    hint,
                )
            elif _fails_clearly(report._data) or (not meets_data and self._fits_own_values()):
                yield Remark("other-data", hint)
