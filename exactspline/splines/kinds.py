"""Choose a family by name or by degree, as the command and the studies do."""

from typing import Any

from exactspline.arithmetic import exact
from exactspline.errors import InputError, choose
from exactspline.solvers.ends import End
from exactspline.splines import families
from exactspline.splines.conditions import SecondDerivative, Slope
from exactspline.splines.cubic import cubic_spline
from exactspline.splines.curve import Curve
from exactspline.splines.interpolating import interpolating_spline
from exactspline.splines.spline import Spline

DEGREES = {
    "cubic": 3,
    "linear": 1,
    "quadratic": 2,
    "hermite": 3,
    "pchip": 3,
    "akima": 3,
    "makima": 3,
}


def is_cubic(kind: str | None, degree: int | None) -> bool:
    return kind == "cubic" or (kind is None and degree in (None, 3))


def build(
    kind: str | None,
    degree: int | None,
    x: Any,
    y: Any,
    bc: Any,
    slopes: Any = None,
    **options: Any,
) -> Spline:
    """A degree without a kind means the smoothest spline of that degree. `bc` may be None."""
    ends = {} if bc is None else {"bc": bc}
    if kind is not None and degree not in (None, DEGREES[choose("kind", kind, DEGREES)]):
        raise InputError(f"a {kind} spline has degree {DEGREES[kind]}, not {degree}")
    if is_cubic(kind, degree):
        return cubic_spline(x, y, **ends, **options)
    if options.pop("method", "auto") != "auto":
        raise InputError("the method can be chosen only for cubic splines")
    if kind is None:
        return interpolating_spline(x, y, degree or 0, **ends, **options)
    if kind == "quadratic":
        return families.quadratic_spline(x, y, **ends, **options)
    if ends:
        raise InputError(f"a {kind} spline takes no end conditions")
    if kind == "hermite":
        return families.hermite_spline(x, y, slopes, **options)
    if kind in ("akima", "makima"):
        return families.akima_spline(x, y, modified=kind == "makima", **options)
    return (families.linear_spline if kind == "linear" else families.pchip_spline)(x, y, **options)


def _condition(end: End) -> Any:
    if end.value is None:
        return end.kind
    value = exact.printable(end.value)
    return {1: Slope(value), 2: SecondDerivative(value)}.get(end.order, (end.order, value))


def posed_again(curve: Curve) -> dict[str, Any]:
    """The arguments of `build` that pose a spline's problem, in exact values."""
    definition = curve.definition
    if definition.family == "derived":
        raise InputError("this spline comes from others, so it has no data of its own")
    x, y, slopes = (
        list(map(exact.printable, values))
        for values in (definition.x, definition.y, definition.slopes)
    )
    sides = [list(map(_condition, side)) for side in (definition.left, definition.right)]
    bc = tuple(
        side[0] if len(side) == 1 and not isinstance(side[0], tuple) else side or None
        for side in sides
    )
    kind = None if definition.family == "interpolating" else definition.family
    return {
        "kind": kind,
        "degree": curve.degree,
        "x": x,
        "y": y,
        "bc": bc if any(sides) else None,
        "slopes": slopes,
    }


def rebuilt(curve: Curve, **changes: Any) -> Spline:
    """The exact spline of the same problem, but for `changes`."""
    return build(**(posed_again(curve) | changes))
