"""Find the pieces among an answer's formulas, working and prose."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace

from exactspline.errors import InputError, LimitError, located, quote
from exactspline.reading import tree
from exactspline.reading.answers.cleaning import CONTINUES, Lines
from exactspline.reading.answers.items import Cutter, Item, Label
from exactspline.reading.answers.variables import find_variable, without_shorthand
from exactspline.reading.answers.written import Bounds, Formulas, WrittenPiece
from exactspline.reading.brackets import Span
from exactspline.reading.lexer import Dialect
from exactspline.reading.parser import parse

KNOT_NAME = re.compile(r"[^\W\d_]+(?:\d+|_[ijk])")
_ENDLESS = re.compile(r"[-+]?\s*(?:\\infty|∞|oo|inf|infinity)", re.IGNORECASE)


@dataclass
class _Draft:
    """A formula that may turn out to be a piece."""

    sides: list[str]
    start: int
    row: int
    label: Label | None
    in_prose: bool
    bounds: Item | None = None
    strays: list[Item] = field(default_factory=list)  # words or numbers that hang on its end


class _Reader:
    def __init__(self, text: str, lines: Lines, symbols: frozenset[str] | None) -> None:
        text, self.shorthand = without_shorthand(text)
        self.lines, self.symbols = lines, symbols
        letters = [self.shorthand.letter] if self.shorthand else []
        variable = find_variable(text, (symbols or frozenset()) | {*letters})
        self.variable = variable.name
        has_powers = re.search(rf"\^|\*\*|[²³]|- *{re.escape(variable.spelling)}\d", text)
        self.dialect = Dialect(
            frozenset({variable.name, *(symbols or ()), *(["E"] if symbols is None else [])}),
            variable.name,
            products=symbols is None,
            lost_superscripts=not has_powers and not any(map(KNOT_NAME.fullmatch, symbols or ())),
        )
        self.cutter = Cutter(text, [variable.spelling, *letters], self.dialect)
        self.drafts: list[_Draft] = []
        self.loose: list[Item] = []  # intervals on rows of their own
        self.unread: InputError | None = None
        self.label: Label | None = None

    def varies(self, draft: _Draft) -> bool:
        return any(map(self.cutter.has_variable, draft.sides))

    def read(self) -> Formulas:
        rows = list(self.cutter.rows())
        self.trailing_bounds = any(
            row[0].kind == "text" or row[0].kind == "label"
            for row in rows
            if _last(row).kind == "bounds"
        )
        for number, row in enumerate(rows):
            self.take_row(number, row)
        stems = {
            d.label.name for d in self.drafts if d.label and self.is_own(d.label) and self.varies(d)
        }
        drafts = [draft for draft in self.drafts if self.is_piece(draft, stems)]
        drafts = [d for d in drafts if not (d.label and d.label.primed)] or drafts
        parsed = [
            (draft, nodes) for draft in self.main_series(drafts) if (nodes := self.parsed(draft))
        ]
        unbounded = [draft for draft, _ in parsed if draft.bounds is None]
        if len(unbounded) == len(self.loose):
            for draft, bounds in zip(unbounded, self.loose, strict=True):
                draft.bounds = bounds
        pieces = [
            self.piece(draft, nodes, k, len(parsed)) for k, (draft, nodes) in enumerate(parsed)
        ]
        return Formulas(self.variable, pieces, self.unread)

    def take_row(self, number: int, row: list[Item]) -> None:
        in_prose = any(item.kind == "word" for item in row)
        own: list[_Draft] = []
        bounds: list[tuple[int, Item]] = []  # each with the number of drafts before it
        before = "start"
        for k, item in enumerate(row):
            last = self.drafts[-1] if self.drafts else None
            if item.kind == "label":
                self.label = item.label
            elif item.kind == "bounds":
                bounds.append((len(own), item))
            elif item.kind == "word" and before in ("text", "&") and own:
                if not any(later.kind in ("bounds", "label") for later in row[k : k + 12]):
                    own[-1].strays.append(item)
            elif item.kind == "word" and not any(other.kind == "bounds" for other in row[:12]):
                self.label = None
            elif item.kind == "text" and item.span.text.strip("-*•" + CONTINUES):
                text = item.span.text.lstrip(CONTINUES)
                if last and before == "=" and not self.label:
                    last.sides.append(text)
                elif last and not self.label and self.continues(last, item.span.text, before):
                    last.sides[-1] += " " + text
                else:
                    last = _Draft([text], item.span.start, number, self.label, in_prose)
                    self.drafts.append(last)
                    if own and not self.label and before not in (",", "bounds"):
                        own[-1].strays.append(item)
                    elif (
                        own
                        and not self.label
                        and text[0].isdigit()
                        and row[k - 1].span.start + 1 == item.span.start
                        and own[-1].sides[-1][-1].isdigit()
                        and not self.varies(last)
                    ):
                        own[-1].strays.append(item)  # perhaps a decimal comma
                own += [] if own and own[-1] is last else [last]
                self.label = None
            if item.kind not in ("&", "joining") or before == "text":
                before = "&" if item.kind == "joining" else item.kind
        self.attach(own, bounds)

    def continues(self, last: _Draft, text: str, before: str) -> bool:
        """Whether `text` goes on with the formula before it. A minus sign may begin a new one."""
        if before not in ("start", "&"):
            return False
        if text[0] in CONTINUES + "+*" or last.sides[-1][-1] in "+-*/":
            return True
        is_named = bool(last.label and last.label.subscript and self.varies(last))
        awaits_bounds = (
            self.trailing_bounds and last.bounds is None and not last.in_prose and self.varies(last)
        )
        return text[0] == "-" and (before == "&" or is_named or awaits_bounds)

    def attach(self, own: list[_Draft], bounds: list[tuple[int, Item]]) -> None:
        """Give each of a row's intervals to the formula before it, or after it if they lead."""
        candidates = [k for k, draft in enumerate(own) if self.varies(draft)] or [0][
            : len(own) == 1
        ]
        if not candidates:
            self.loose += [item for _, item in bounds if len(bounds) == 1 and not own]
            return
        leads = bool(bounds) and bounds[0][0] <= candidates[0] and len(bounds) <= len(candidates)
        for position, item in bounds:
            nearest = [k for k in candidates if (k >= position) == leads][:: 1 if leads else -1]
            if nearest and own[nearest[0]].bounds is None:
                own[nearest[0]].bounds = item
        if (
            len(own) == len(bounds) == 1
            and own[0].in_prose
            and not own[0].label
            and not self.varies(own[0])
            and bounds[0][0] == 0
        ):
            own[0].bounds = None

    def is_own(self, label: Label) -> bool:
        """S(x) and S_0 name a piece; S(1) names a value."""
        return label.argument is None or self.cutter.is_variable(label.argument)

    def is_piece(self, draft: _Draft, stems: set[str]) -> bool:
        label = draft.label
        if label is None:
            is_bare = self.cutter.is_variable(draft.sides[0])
            if draft.bounds:
                return len(draft.sides) == 1 and (
                    self.varies(draft)
                    or not draft.in_prose
                    or (bool(re.fullmatch(r"[-\d./ ]+", draft.sides[0])) and bool(stems))
                )
            return len(draft.sides) == 1 and self.varies(draft) and not (is_bare and draft.in_prose)
        if not self.is_own(label):
            return False
        return self.varies(draft) or label.argument is not None or label.name in stems

    @staticmethod
    def main_series(drafts: list[_Draft]) -> list[_Draft]:
        """Beside S_0 and S_1, a lone f(x) = ... states the problem."""
        numbered = Counter(d.label.name for d in drafts if d.label and d.label.subscript)
        if not numbered and sum(bool(d.bounds) for d in drafts) < 2:
            return drafts
        return [
            d
            for d in drafts
            if not d.label
            or d.label.subscript
            or d.bounds
            or d.label.name in numbered
            or d.label.name != "f"
        ]

    def parsed(self, draft: _Draft) -> list[tree.Node]:
        """Empty for a general form such as a_j + b_j (x - x_j), and for unreadable prose."""
        if draft.label and re.search("[a-z]", draft.label.subscript):
            return []
        try:
            with located(self.lines.place(draft.start)):
                if draft.strays:
                    stray, formula = quote(draft.strays[0].span.text), quote(draft.sides[-1])
                    raise InputError(f"cannot read {stray} after {formula}")
                nodes = [(parse(side, self.dialect), side) for side in draft.sides]
                return [node for node, side in nodes if not self.is_general_form(node, side)]
        except InputError as error:
            is_sure = draft.label or (draft.bounds and self.varies(draft))
            if is_sure or isinstance(error, LimitError):
                raise
            self.unread = self.unread or error
            return []

    def is_general_form(self, node: tree.Node, text: str) -> bool:
        if self.symbols is None:
            return False
        known = {self.variable, *self.symbols, *(self.shorthand or [""])[:1]}
        strays = sorted(name for name in tree.symbols_in(node) if name not in known)
        strays = [n for n in strays if not (KNOT_NAME.fullmatch(n) and n.startswith(self.variable))]
        error = InputError(f"cannot read {quote(text)}: {', '.join(strays)} should be a number")
        if 0 < len(strays) < 3:
            raise error
        self.unread = self.unread or (error if strays else None)
        return bool(strays)

    def piece(self, draft: _Draft, nodes: list[tree.Node], k: int, count: int) -> WrittenPiece:
        place = self.lines.place(draft.start)
        digits = (
            re.findall(r"\d+", unicodedata.normalize("NFKC", draft.label.subscript))
            if draft.label
            else []
        )
        with located(place):
            bounds = draft.bounds and Bounds(
                self.bound(draft.bounds.low), self.bound(draft.bounds.high)
            )
            if self.shorthand:
                letter, meanings = self.shorthand
                if len(meanings) not in (1, count):
                    raise InputError(f"define {letter} once for all pieces, or once for each")
                meaning = parse(
                    meanings[k % len(meanings)].text, replace(self.dialect, lost_superscripts=False)
                )
                nodes = [tree.substituted(node, letter, meaning) for node in nodes]
        return WrittenPiece(nodes, place, int(digits[0]) if digits else None, bounds)

    def bound(self, span: Span | None) -> tree.Node | None:
        if span is None or _ENDLESS.fullmatch(span.text.strip()):
            return None
        return parse(span.text.strip(), replace(self.dialect, lost_superscripts=False))


def _last(row: list[Item]) -> Item:
    return next(item for item in reversed(row) if item.kind not in ",:&|")


def read_formulas(text: str, lines: Lines, symbols: frozenset[str] | None) -> Formulas:
    """`text` is cleaned. `symbols` may stand in the formulas; None allows any unknown."""
    return _Reader(text, lines, symbols).read()
