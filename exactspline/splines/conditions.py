"""End conditions as users give them."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from exactspline.errors import InputError, choose, shorten

CUBIC_ENDS = ("natural", "clamped", "not-a-knot", "parabolic", "lagrange", "periodic")


@dataclass(frozen=True)
class Slope:
    """The end condition S'(end) = value."""

    value: Any


@dataclass(frozen=True)
class SecondDerivative:
    """The end condition S''(end) = value."""

    value: Any


EndCondition: TypeAlias = str | Slope | SecondDerivative
BoundaryConditions: TypeAlias = (
    EndCondition | tuple[EndCondition, EndCondition] | list[EndCondition]
)


def both_ends(bc: object) -> tuple[Any, Any]:
    if not isinstance(bc, tuple | list):
        return bc, bc
    if len(bc) != 2:
        raise InputError(f"bc takes one condition or a (left, right) pair, not {len(bc)} items")
    left, right = bc
    if (end_name(left) == "periodic") != (end_name(right) == "periodic"):
        raise InputError("periodic joins the two ends, so it cannot be mixed; use bc='periodic'")
    return left, right


def end_name(condition: object) -> str | None:
    """The name in its standard spelling, if the condition is a name."""
    if not isinstance(condition, str):
        return None
    return condition.strip().lower().replace("_", "-").replace(" ", "-")


def checked_name(condition: object, names: tuple[str, ...]) -> str:
    name = end_name(condition)
    if name is None:
        raise InputError(
            f"{shorten(repr(condition))} is not an end condition; give Slope(v), "
            f"SecondDerivative(v) or one of {', '.join(names)}"
        )
    return choose("end condition", name, names)


def condition_label(bc: object) -> str:
    if isinstance(bc, tuple | list):
        return "/".join(map(condition_label, bc))
    if isinstance(bc, Slope | SecondDerivative):
        return f"{'slope' if isinstance(bc, Slope) else 'second'}={bc.value}"
    return str(bc)
