"""Helpers for declaring shared options and reading their values."""

import re
from collections.abc import Callable
from dataclasses import fields
from typing import Any, TypeVar

from exactspline.errors import InputError, quote
from exactspline.reading.brackets import Span, check_nesting, inside, split
from exactspline.reading.points.delimited import words
from exactspline.splines.conditions import SecondDerivative, Slope

T = TypeVar("T")
Decorator = Callable[[Any], Any]
_GIVEN_END = re.compile(r"\s*(slope|second)\s*=(.*)", re.IGNORECASE | re.DOTALL)


def combined(*options: Decorator) -> Decorator:
    def decorate(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def take(group: type[T], given: dict[str, Any]) -> T:
    """The dataclass `group`, filled with whichever of its options the command has."""
    names = [field.name for field in fields(group)]  # type: ignore[arg-type]
    return group(**{name: given[name] for name in names if name in given})


def listed(option: str, text: str) -> list[str]:
    """The items of '0, 1/4, 1/2', '0 0.25 0.5' or '[0; pi]'."""
    check_nesting(text)
    whole = Span(text).stripped()
    whole = inside(whole) or whole
    parts = [part.text for part in split(whole, ";" if ";" in text else ",")]
    items = words(whole.text) if len(parts) == 1 else parts[: None if parts[-1] else -1]
    if not items or not all(items):
        raise InputError(f"{option}: a value is missing in {quote(text)}")
    return items


def end_conditions(text: str) -> Any:
    """`bc` from 'natural', 'natural,slope=1' or 'second=2'. An empty side is None."""

    def one(side: str) -> Any:
        given = _GIVEN_END.fullmatch(side)
        if not given:
            return side or None
        return (Slope if given[1].lower() == "slope" else SecondDerivative)(given[2].strip())

    sides = tuple(one(part.text) for part in split(Span(text), ","))
    if not any(sides):
        raise InputError("--bc is empty; give an end condition such as natural")
    return sides[0] if len(sides) == 1 else sides
