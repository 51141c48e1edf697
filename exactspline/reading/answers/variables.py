"""Which letter an answer uses as its variable, and any shorthand such as t = x - x_j."""

import re
from collections import Counter
from typing import NamedTuple

from exactspline.notation.escaping import greek_name
from exactspline.reading.brackets import Span
from exactspline.reading.consoles import padded

_LETTER = r"\\[a-z]{2,7}|[^\W\d_]"
_CLUES = (
    r"(?<=[\w}' ])\(\s*(\\?[^\W\d_]{1,20})\s*\)[ &]{0,40}=",
    rf"(?<![\w\\])({_LETTER})(?:\s*[<>∈]|\s+in\s*[(\[])",
    r"(?<![A-Za-z_\\])(x)(?![A-Za-z_])",
    rf"\(\s*({_LETTER})\s*[-+]\s*[\d\\.]",
    rf"(?<![A-Za-z_\\])({_LETTER})(?:\^|\*\*|[²³])",
    r"[\d*)] ?([^\W\d_])(?!\w)",
)


class Variable(NamedTuple):
    spelling: str

    @property
    def name(self) -> str:
        return (len(self.spelling) == 1 and greek_name(self.spelling)) or self.spelling.lstrip("\\")


class Shorthand(NamedTuple):
    letter: str
    meanings: list[Span]  # one for all pieces, or one for each


def find_variable(text: str, taken: frozenset[str]) -> Variable:
    for clue in _CLUES:
        counts = Counter(map(Variable, re.findall(clue, text)))
        for variable, _ in counts.most_common():
            if variable.name not in (*taken, "e", "E", "pi", "π", "i", "j", "k", "n"):
                return variable
    return Variable("x")


def without_shorthand(text: str) -> tuple[str, Shorthand | None]:
    """The text less its definitions, if it defines a letter that it also raises to a power."""
    for letter in sorted(set(re.findall(r"(?<![A-Za-z_\\])([a-df-wz])(?:\^|\*\*|[²³])", text))):
        pattern = re.compile(
            rf"(?<![\w\\]){letter} *= *(\(? *x(?![A-Za-z_])[^,;:&\n=<>]{{0,60}}?)"
            r"(?= *(?:[,;:&\n]|$| [a-z]{2,} ))"
        )
        meanings = [Span(m[1].rstrip(". "), m.start(1)) for m in pattern.finditer(text)]
        if meanings:
            return padded(pattern, "&", text), Shorthand(letter, meanings)
    return text, None
