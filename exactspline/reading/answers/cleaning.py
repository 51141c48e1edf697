"""Strip an answer of its typesetting. Every character keeps its place, so errors can name lines.

Afterwards a newline ends a row, `&` is a gap within one, `<`, `>` and `=` stand for all their
spellings, and CONTINUES starts a row that carries on the one before.
"""

import re
from bisect import bisect_left

from exactspline.reading.consoles import padded, without_console_marks
from exactspline.reading.literals import SUPERSCRIPTS, normalize

CONTINUES = "\x02"
_LINE_BREAK = r"\\\\(?:\[[-\d.]+\w\w\])?"
_COLUMNS = r"(?:\[\w\])?\s*\{(?:[^{}]|\{[^{}]*\}){0,200}\}"
_ENVIRONMENT = re.compile(
    rf"\\begin\{{(?:array|tabular|longtable|alignat|alignedat)\*?\}}{_COLUMNS}|\\(begin|end)\{{\w+\*?\}}"
)
_WRAPPER = re.compile(
    r"\\(text(?:rm|bf|it)?|mbox|math(?:rm|bf|it)|operatorname|boxed|emph|num)\s*"
    r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
)
_INEQUALITY = re.compile(
    r"Inequality\[([^,]{1,99}), Less\w*, (\w+), Less\w*, ([^,]{1,99}?)\](?=\})"
)
_PRIMES = re.compile(
    r"\b(?P<name>[A-Za-z](?:_?\d|_\{\w\})?)(?:\^\{(?: ?\\prime|')+ ?\}|\^\\prime|\"(?=\())"
)
_TIMES_CASES = re.compile(r"(?:\\cdot|\\times|\*)(?=\s*(?:\\left\\\{|\\begin\{d?cases))")
_BRACED_THOUSANDS = re.compile(r"(?<![\d.])[1-9]\d{0,2}(?:\{,\}\d{3})+(?!\d)")
_RAISED_LINE = re.compile(r"(?m)^((?: +[2-9])+ *)\n(.*)")
_BOLD = re.compile(r"(?<![^\s|])\*\*([^\W\d][^*\n]{0,80})\*\*")
_WORDED_RANGE = re.compile(
    r"(?:\b[a-z] (?:is )?)?\b(?:from|between) (?:[a-z] ?= ?)?(-?[\d./]+) (?:to|and) "
    r"(?:[a-z] ?= ?)?(-?[\d./]*\d)"
)
_REPLACEMENTS = [
    (re.compile(pattern, re.MULTILINE), replacement)
    for pattern, replacement in (
        (rf"(?:{_LINE_BREAK}|\n)[\s&]{{0,40}}(?:\\q?quad\s*)?\{{\}}(?=\s*[-+])", "\n" + CONTINUES),
        (rf"{_LINE_BREAK}|\\(?:par|cr|newline|item)\b|\\[\[\]]|\$\$", "\n"),
        (
            r"\\(?:leftskip|hangindent|tabcolsep|lineskip(?:limit)?)=\S+|\\(?:label|tag|cline)\{[^{}]*\}",
            "",
        ),
        (r"\\(?:left|right)\s*\.|\\(?:left|right|[bB]igg?[lr]?)(?![A-Za-z])|\\[{}()]|[$`⎧-⎭]", ""),
        (r"\\(?:raggedright|footnotesize|smallskip|displaystyle|noindent)\b", ""),
        (r"\\(?:nonumber|notag|[lr]brace)\b|^[ |:]*\|[-|: ]*$", ""),
        (r"\\(?:hline|toprule|midrule|bottomrule|endhead|centering)\b|\\allowbreak\{\}", ""),
        (r"\\[,;:! ]|\\(?=[_*])|\\phantom\{[^{}]*\}", ""),
        # What Excel, Python and MATLAB print beside the numbers.
        (r"\bR(?:²|\^?2) = [\d.,]+ *$|^>>> [\w.]+(?:\([\w.]*\))? *$", ""),
        (
            r"^ *(?:form: 'pp'|(?:pieces|order|dim): \d+|breaks: \[.*\]|coefs: \[\d+.\d+ \w+\]) *$",
            "",
        ),
        (r"'(?=[a-h]':)|(?<='[a-h])'(?=:)|(?<=\"[a-h])'(?=:)", '"'),
        # How programs begin a function.
        (r"@\(\w\)|\blambda \w:|\bfunction ?\(\w\)", ""),
        (r"\b[a-z] ?(?:->|↦|\\mapsto\b)|(?<=\[\w)_(?=\])", ""),
        (r"(?<=\d{3})(?:\.\.\.|…|\\[lc]?dots\b)|[✓✔∎□]", ""),
        # Numbers of equations, then marks of list items.
        (r"(?<=[\w)}]) {0,80}(?:(?:\.{3,20}|…) ?\((?:\d{1,2}|[iv]{1,4})\)| \([iv]{1,4}\)) *$", ""),
        (r"(?:(?<=[\w)}]) {2,80}|(?<=[\^*]\d) )\(\d{1,2}(?:\.\d{1,2})?[a-z]?\) *$", ""),
        (r"^ {0,8}(?:\d{1,2}\.(?= -?\d.*[xt])|\(?[a-h]\)(?= [-\d\w])|•|\*(?= [-\dA-Z]))", ""),
        (r"&lt;=?|\\(?:leq?|leqslant|leqq|lt)(?![A-Za-z])|<=|=<|[≤⩽≦]", "<"),
        (r"^ *(?:>>>?|>(?= )|\d{1,3}\)(?= ))", ""),
        (r"&gt;=?|\\(?:geq?|geqslant|geqq|gt)(?![A-Za-z])|>=|[≥⩾≧]", ">"),
        (r"\\(?:approx|simeq|doteq)(?![A-Za-z])|:=|==|[≈≃]|(?<=\w )<-(?= )", "="),
        (r"\\in(?![A-Za-z])", "∈"),
        (r"\\(?:q?quad|wedge|land|forall|hspace\{[^{}]*\})|[∧∀]", "&"),
        (r",\s*dtype=[\w.]+", ""),
    )
]


def _without_surroundings(text: str) -> str:
    """Less comments, code fences, and a document's preamble, headings and figure."""
    for start, end in (("documentclass", "begin{document}"), ("begin{tikz", "end{tikzpicture}")):
        first, last = text.find("\\" + start), text.rfind("\\" + end)
        if 0 <= first < last:
            text = text[:first] + " " * (last + len(end) + 1 - first) + text[last + len(end) + 1 :]
    return padded(re.compile(r"(?m)(?<!\S)(?:%|```|# |\\(?:sub)*section\b).*"), "", text)


def _joined_source_lines(text: str) -> str:
    """Where LaTeX marks its own rows, a newline in the source is only a space."""
    parts, done, depth = [], 0, 0
    for match in _ENVIRONMENT.finditer(text):
        step = 0 if "document" in match[0] else -min(depth, 1) if match[1] == "end" else 1
        between = text[done : match.start()]
        parts.append(between.replace("\n", " ") if depth and "\\\\" in text else between)
        is_inner = "aligned}" in match[0] and depth + step > 0 < depth and "cases}" in text
        parts.append(("" if is_inner else "\n").ljust(len(match[0])))
        done, depth = match.end(), depth + step
    text = "".join([*parts, text[done:]])
    return re.sub(r"(?<!\$)\$\\displaystyle[^$]*\$", lambda m: m[0].replace("\n", " "), text)


def _lowered(match: re.Match[str]) -> str:
    """NumPy's poly1d prints its exponents on the line above."""
    above, chars = match[1], list(match[2].ljust(len(match[1].rstrip())))
    for digit in re.finditer(r"\d", above):
        k = digit.start()
        if chars[k] != " " or not (chars[k - 1].isalpha() or chars[k - 1] == ")"):
            return match[0]
        chars[k] = SUPERSCRIPTS[int(digit[0])]
    return ("\n" + "".join(chars)).rjust(len(match[0]))


def _primes(match: re.Match[str]) -> str:
    """The marks close up to what follows them."""
    count = 2 if match[0][-1] == '"' else len(re.findall(r"prime|'", match[0]))
    return (match["name"] + "'" * count).rjust(len(match[0]))


def _unwrapped(match: re.Match[str]) -> str:
    return match[2].rjust(len(match[0]) - 1)


def cleaned(source: str) -> str:
    if re.search(r"\b0·\d\d", source) and not re.search(r"\d\.\d", source):  # raised points
        source = re.sub(r"(?<=\d)·(?=\d)", ".", source)
    text = normalize(source).replace("″(", '"(')
    text = re.sub("[\0-\x08]", "\ufffd", text)  # these serve as marks here
    text = without_console_marks(text).translate({0x3016: "(", 0x3017: ")"})  # Word's brackets
    text = padded(_BOLD, lambda m: m[1].center(len(m[0])), text)
    text = padded(_WORDED_RANGE, lambda m: f"&[{m[1]},{m[2]}]", text)
    text = padded(_TIMES_CASES, "", padded(_PRIMES, _primes, text))
    text = _joined_source_lines(_without_surroundings(text))
    text = padded(_INEQUALITY, lambda m: f"&{m[1]}<{m[2]}<{m[3]}", text)
    text = _RAISED_LINE.sub(_lowered, text)
    for _ in range(2):
        text = padded(_WRAPPER, _unwrapped, text)
    if re.search(r"\d\.\d", text):  # beside decimal points, 1{,}200 can only be thousands
        text = padded(_BRACED_THOUSANDS, lambda m: m[0].replace("{,}", "").rjust(len(m[0])), text)
    # The digits close up, and the spaces that keep the length follow the number.
    text = padded(re.compile(r"(?<=\d)\{,\}(\d+)"), lambda m: f".{m[1]}", text)
    for pattern, replacement in _REPLACEMENTS:
        text = padded(pattern, replacement, text)
    return text


class Lines:
    """Names the line of the source on which a position falls."""

    def __init__(self, source: str) -> None:
        self._ends = [match.start() for match in re.finditer("\n", source)]

    def place(self, position: int) -> str:
        return f"line {bisect_left(self._ends, position) + 1}"
