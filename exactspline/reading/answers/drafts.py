"""Join an answer's items into whole formulas, each with its label and its interval."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from exactspline.reading.answers.cleaning import CONTINUES
from exactspline.reading.answers.items import Cutter, Item, Label

_BULLETS = "-*•" + CONTINUES
_LOOK_AHEAD = 12


@dataclass(eq=False)
class Draft:
    """A formula that may turn out to be a piece."""

    sides: list[str]  # of p = q = r
    start: int
    label: Label | None
    in_prose: bool
    varies: bool
    bounds: Item | None = None
    equals: list[Label] = field(default_factory=list)  # the earlier labels of S(0) = S(1) = 2
    strays: list[Item] = field(default_factory=list)  # words or numbers that hang on its end


class Drafter:
    def __init__(self, cutter: Cutter) -> None:
        self.drafts: list[Draft] = []
        self.loose: list[Item] = []  # intervals on rows of their own
        self._cutter = cutter
        self._label: Item | None = None  # one that awaits its formula, perhaps on a later row
        self._equals: list[Item] = []
        rows = [[item for item in row if item.kind != "|"] for row in cutter.rows()]
        self._bounds_trail = any(map(_ends_with_bounds, rows))
        for row in rows:
            self._take_row(row)
        if self._label and self._label.span.text.endswith("="):
            self.drafts.append(Draft([""], self._label.span.start, self._label.label, False, False))

    def _take_row(self, row: list[Item]) -> None:
        own: list[Draft] = []
        bounds: list[tuple[int, Item]] = []  # each with the number of drafts before it
        in_prose = any(item.kind == "word" for item in row)
        before = "start"
        for k, item in enumerate(row):
            if item.kind == "label":
                self._equals = (
                    [*self._equals, self._label] if self._label and before == "label" else []
                )
                self._label = item
            elif item.kind == "bounds":
                bounds.append((len(own), item))
            elif item.kind == "word":
                if not any(later.kind in ("bounds", "label") for later in row[k : k + _LOOK_AHEAD]):
                    self._label = None
                    if before in ("text", "&") and own:
                        own[-1].strays.append(item)
            elif item.kind == "text" and item.span.text.strip(_BULLETS):
                if own and not self._label and _hangs_on(own[-1], item, row[k - 1], before):
                    own[-1].strays.append(item)
                elif (draft := self._take_text(item, before, in_prose, row)) not in own[-1:]:
                    own.append(draft)
            if item.kind != "&" or before == "text":
                before = item.kind
        self._attach(own, bounds)

    def _take_text(self, item: Item, before: str, in_prose: bool, row: list[Item]) -> Draft:
        text = item.span.text.lstrip(CONTINUES)
        last = self.drafts[-1] if self.drafts and not self._label else None
        is_next_piece = last and last.bounds and any(other.kind == "bounds" for other in row)
        if last and before == "=" and not is_next_piece:
            last.sides.append(text)
        elif last and before in ("start", "&") and self._continues(last, item.span.text, before):
            last.sides[-1] += " " + text
        else:
            last = Draft(
                [text], item.span.start, self._label and self._label.label, in_prose, False
            )
            last.equals = [other.label for other in self._equals if other.label and last.label]
            self.drafts.append(last)
        last.varies |= self._cutter.has_variable(text)
        self._label = None
        return last

    def _continues(self, last: Draft, text: str, before: str) -> bool:
        """Whether `text` goes on with the formula before it. A minus sign may begin a new one."""
        if text[0] in CONTINUES + "+*" or last.sides[-1][-1] in "+-*/":
            return True
        is_named = bool(last.label and last.label.subscript)
        awaits_bounds = self._bounds_trail and last.bounds is None and not last.in_prose
        return text[0] == "-" and (before == "&" or (last.varies and (is_named or awaits_bounds)))

    def _attach(self, own: list[Draft], bounds: list[tuple[int, Item]]) -> None:
        """Give each of a row's intervals to the formula before it, or after it if they lead."""
        candidates = [k for k, draft in enumerate(own) if draft.varies]
        if len(own) == 1 and (own[0].label or not own[0].in_prose):
            candidates = [0]
        if not candidates:
            self.loose += [item for _, item in bounds if len(bounds) == 1]
            return
        leads = bool(bounds) and bounds[0][0] <= candidates[0] and len(bounds) <= len(candidates)
        for position, item in bounds:
            near = [k for k in candidates if (k >= position) == leads]
            if near and (draft := own[near[0 if leads else -1]]).bounds is None:
                draft.bounds = item


def _ends_with_bounds(row: list[Item]) -> bool:
    kinds = [item.kind for item in row if item.kind not in ",:&"]
    return kinds[0] in ("text", "label") and kinds[-1] == "bounds"


def _hangs_on(draft: Draft, item: Item, previous: Item, before: str) -> bool:
    """Whether `item` is neither a part of the formula before it nor clearly a new one."""
    if before == ",":  # 2,5 may have a decimal comma
        touches = previous.span.start + 1 == item.span.start and draft.sides[-1][-1].isdigit()
        return touches and draft.varies and bool(re.fullmatch(r"\d+", item.span.text))
    is_formula = draft.varies or draft.label or re.search(r"\d\s*[-+*]", draft.sides[-1])
    is_sign = item.span.text[0] in CONTINUES + "+-*" or draft.sides[-1][-1] in "+-*/"
    return bool(
        is_formula
        and draft.bounds is None
        and ((before == "word" and draft.strays) or (before == "&" and not is_sign))
    )
