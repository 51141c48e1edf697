"""The library's exceptions, and helpers for wording them."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType


class SplineError(Exception):
    """Base of every error that the library raises."""


class InputError(SplineError, ValueError):
    """Bad input. The message names the value, where it stands, and what to do."""


class UndecidedError(SplineError):
    """A comparison of exact values could be neither proved nor refuted."""


class LimitError(InputError):
    """Input past a stated limit."""


class MissingExtraError(SplineError, ImportError):
    """A feature needs a package that is not installed."""


def shorten(text: str, width: int = 60) -> str:
    """`text` on one printable line, with its middle left out if it is long."""
    if len(text) > width:
        text = f"{text[: width * 2 // 3]} ... {text[-(width // 4) :]}"
    return "".join(char if char.isprintable() else " " for char in text)


def quote(text: str) -> str:
    return f"'{shorten(text)}'"


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def choose(what: str, value: object, choices: Collection[str]) -> str:
    """`value` if it is one of `choices`; otherwise an error that lists them."""
    if isinstance(value, str) and value in choices:
        return value
    from difflib import get_close_matches

    close = get_close_matches(str(value)[:60], list(choices), n=1)
    hint = f" Did you mean '{close[0]}'?" if close else ""
    raise InputError(f"unknown {what} {quote(str(value))}; choose from {', '.join(choices)}.{hint}")


def whole_number(what: str, value: object, least: int = 0) -> int:
    """`value` as an int, which must be `least` or more."""
    index = getattr(value, "__index__", None)
    if isinstance(value, bool) or index is None or index() < least:
        raise InputError(
            f"{what} must be a whole number, {least} or more, not {shorten(repr(value))}"
        )
    return int(index())


@contextmanager
def located(place: str) -> Iterator[None]:
    """Prefix errors raised inside with where the offending value stands."""
    try:
        yield
    except (InputError, UndecidedError) as error:
        raise type(error)(f"{place}: {error}") from None


def require(module: str, feature: str, requirement: str) -> ModuleType:
    """Import an optional package, or say how to install it."""
    try:
        return import_module(module)
    except ImportError:
        raise MissingExtraError(
            f"{feature} needs {module.partition('.')[0]}. "
            f'In your clone of exactspline, run: pip install "{requirement}"'
        ) from None
