"""The marks that R, Mathematica and Python put around printed numbers."""

import re
from collections.abc import Callable

_PYTHON_NUMBER = re.compile(
    r"\b(?:\w{1,9}\.)?(?:(?:Fraction|Rational)\((-?\d+), ?(\d+)\)"
    r"|(?:mpf|Decimal|Float|float64|int64|Fraction)\(['\"]?([-+.\deE/]+)['\"]?\))"
)
_R_NAME = re.compile(r"(?m)^(?:> |\$)(\w{1,20}) *\n *\[1\]")
_R_CONTINUATION = re.compile(r"\n *\[(?!1\])\d+\](?= +[-\d])")
_INDEX = re.compile(r"(?m)^ *(?:\[1\]|\[\d+,\])(?= +[-\d])|\[,\d+\]|^(?:Out|In)\[\d+\]:?=?")


def padded(pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str], text: str) -> str:
    """Like `sub`, but each replacement is filled up with spaces to the length of its match."""
    return pattern.sub(lambda m: (new if isinstance(new, str) else new(m)).ljust(len(m[0])), text)


def without_console_marks(text: str) -> str:
    """Every other character keeps its position."""
    text = padded(_PYTHON_NUMBER, lambda m: m[3] or f"({m[1]}/{m[2]})", text)
    if "[1]" in text:
        text = padded(_R_CONTINUATION, "", padded(_R_NAME, lambda m: f"{m[1]} =", text))
    return padded(_INDEX, "", text)
