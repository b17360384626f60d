"""Taking apart the cells of a `covers` column, each of which may list several elements."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from subknap.building.columns import Place, as_text
from subknap.errors import InputError
from subknap.inputs.reading import Reading, flag
from subknap.inputs.tables import literals
from subknap.numbers import shown

_SEPARATORS = ";|,\n"
_RARE_SEPARATORS = "/+&"
_MAY_BE_PRINTED = re.compile(r"""[\[({<'":…]|\.\.\.""")
_BRACKETED = re.compile(r"\[.*\]|\{.*\}", re.DOTALL)
_CALL = re.compile(r"[A-Za-z_][\w.]*\(.*\)", re.DOTALL)
_IN_PARENTHESES = re.compile(r"\([^()]*\)")
_ELISION = re.compile(r"(?:^|[\s,;|\[({])(?:\.\.\.|…)(?:$|[\s,;|\])}])|^[\[({].*(?:\.\.\.|…)$")
# What Python prints for an object, for a Series, and for a call that is no list.
_OBJECT = re.compile(
    r"""^<\w+\ object|\ at\ 0x[0-9a-fA-F]+>|^<\w+Array>|^<[\w.]+:\ |\bdtype[:=]|^shape:\ \(
    |\nCategories\ \(|^[\w.]+\(\s*(?:[\[{'"<]|\w+=)|^(?:range|slice)\(\d+,""",
    re.VERBOSE,
)
# Within brackets: a dictionary, a list, an object, or a call with arguments.
_NO_PLAIN_LIST = re.compile(r"""['"]\s*:|[\[\]{}]|<\w.*>|\w\([^()]*['",=]""")
_CAPITALISED = re.compile(r"(?:^|\s)(\w)(\w)")
_NO_LIST = (
    "is a mapping, a nested list or another object; save one flat list of names or numbers in "
    "each cell, with a tuple for a pair"
)


class Splitter:
    """Finds the elements in each cell, as `covers`. A missing member of a list is "".

    Lists are taken as they are, and literals are parsed. One separator holds for all other cells:
    the user's, or the one that occurs in them, or else the blank. If a cell `is_single`, as in the
    long form, there is none.
    """

    def __init__(self, cells: Sequence[Any], reading: Reading, place: Place, is_single: bool):
        self._written, self._reading, self._place = cells, reading, place
        # The text that is left to split, and the members of the cells that are lists.
        self.bare = [cell if isinstance(cell, str) else "" for cell in cells]
        self._lists: dict[int, tuple[str, ...]] = {}
        self._take_lists(is_single)
        find_separator = self._no_separator if is_single else self._evident_separator
        self.mark = reading.separator or find_separator()
        trimmed, at = cache(_trimmed), None if self.mark == " " else self.mark
        parts = (cell.split(at) if self.mark else [cell] for cell in self.bare)
        self.covers = [tuple(filter(None, map(trimmed, cover))) for cover in parts]
        if reading.separator is None and self.mark:
            self._doubt_separator(set().union(*self.covers))
        for position, cover in self._lists.items():
            self.covers[position] = cover

    @property
    def description(self) -> str:
        if self._lists and not any(self.bare):
            return "as lists"
        how = {"": "one element a cell", " ": "split at blanks"}
        overrule = "" if self._reading.separator else " unless --separator says otherwise"
        return how.get(self.mark, f"split at {self.mark!r}") + overrule

    def _fault(self, position: int, cause: str) -> InputError:
        return InputError(f"{self._place(position)}: {shown(self._written[position])} {cause}")

    def _take_lists(self, is_single: bool) -> None:
        """Move lists and literals to `_lists`, and take the brackets off lists of bare words."""
        # With another separator, commas and parentheses belong to the elements.
        is_other = self._reading.separator not in (None, ",", " ")
        tuples = set() if is_other else self._tuples()
        if tuples and is_single and self._reading.separator is None:
            raise self._one_or_several(min(tuples), ",")
        named: Callable[[Any], str] = cache(as_text)
        for position, cell in enumerate(self._written):
            if isinstance(cell, str):
                if not _MAY_BE_PRINTED.search(cell):
                    continue
                members = None
                is_list = cell[:1] in ("[", "{") or position in tuples
                if is_list or (cell.endswith(")") and _CALL.fullmatch(cell)):
                    members = literals.members(cell)
                elif cell[:1] in ("'", '"') and not is_other:
                    members = literals.members(f"[{cell}]")
                if members is None:
                    self.bare[position] = self._bare(position, is_list, is_other)
                    continue
            else:
                members = cell if isinstance(cell, list) or position in tuples else [cell]
            try:
                self._lists[position], self.bare[position] = tuple(map(named, members)), ""
            except TypeError:  # a member that cannot be hashed
                raise self._fault(position, _NO_LIST) from None
        if is_other and not any(self.bare) and any(len(c) > 1 for c in self._lists.values()):
            self._reading.forbid("cells that are lists in brackets", "separator")

    def _tuples(self) -> set[int]:
        """The cells in parentheses, unless other cells show that these belong to an element."""
        cells = self.bare
        typed = {position for position, cell in enumerate(self._written) if type(cell) is tuple}
        found = {
            position
            for position, cell in enumerate(cells)
            if cell.startswith("(") and (_IN_PARENTHESES.fullmatch(cell) or literals.members(cell))
        }
        if not any(re.search(r"[,\s]|\(\)", cells[position]) for position in found):
            return typed
        others = (cell for position, cell in enumerate(cells) if position not in found)
        plain = (cell for cell in others if not (_BRACKETED.match(cell) or _CALL.fullmatch(cell)))
        return typed if any(re.search(r"[(;|]", cell) for cell in plain) else typed | found

    def _bare(self, position: int, is_list: bool, may_be_interval: bool) -> str:
        """A cell that is no literal, without the brackets around it."""
        cell = self.bare[position]
        if ("..." in cell or "…" in cell) and _ELISION.search(cell):
            raise self._fault(
                position,
                "was shortened when it was saved, as NumPy and pandas do with a long array, so "
                "elements are lost; save it again with array.tolist() in each cell",
            )
        inner = cell[1:-1]
        is_list = is_list and (cell.startswith("(") or bool(_BRACKETED.fullmatch(cell)))
        is_nested = is_list and (_NO_PLAIN_LIST.search(inner) or (cell[0] == "{" and ": " in inner))
        if is_nested or (("<" in cell or ":" in cell or "(" in cell) and _OBJECT.search(cell)):
            raise self._fault(position, _NO_LIST)
        is_open = cell[:1] in ("[", "{") and not _is_balanced(cell, "[]{}")
        if is_open and not (may_be_interval and ")" in cell):
            raise self._fault(position, "opens a bracket that it does not close; close it")
        return inner if is_list else cell

    def _first(self, mark: str) -> int | None:
        return next((position for position, cell in enumerate(self.bare) if mark in cell), None)

    def _unsplit(self) -> str:
        """The advice for cells that are one element each: a separator that occurs nowhere."""
        unused = next((mark for mark in ";|~^" if self._first(mark) is None), ";;")
        return f"{flag('separator', unused)} if each cell is one element"

    def _one_or_several(self, position: int, mark: str) -> InputError:
        ways = [self._unsplit(), f"{flag('separator', mark)} if it lists several"]
        return self._fault(
            position,
            "may be one element or several, where an item has several cells; pass "
            f"{', or '.join(ways[::-1] if mark in ';|' else ways)}; but if rows of one name are "
            "two items, rename one",
        )

    def _no_separator(self) -> str:
        """Ask if a cell that should hold one element looks like several."""
        for mark in _SEPARATORS:
            if (position := self._first(mark)) is not None:
                raise self._one_or_several(position, mark)
        whole = set(self.bare)
        for position, cell in enumerate(self.bare):
            words = cell.split()
            if len(words) > 1 and not (_has_capitalised_word(cell) and whole.isdisjoint(words)):
                raise self._one_or_several(position, " ")
        return ""

    def _evident_separator(self) -> str:
        first = {mark: at for mark in _SEPARATORS if (at := self._first(mark)) is not None}
        if len(marks := [mark for mark in first if mark != "\n"]) > 1:
            one, other, *_ = marks
            raise InputError(
                f"{self._place(max(first[one], first[other]))}: both {one!r} and {other!r} could "
                f"separate the elements; use only one, or choose with {flag('separator', one)}"
            )
        lists = (self._written[position] for position in self._lists)
        has_commas = any("," in c if type(c) is str else type(c) is list for c in lists)
        return next(iter(first), "," if has_commas else " ")

    def _doubt_separator(self, elements: set[str]) -> None:
        """Ask or tell, where the separator that was found may be the wrong one."""
        fragments = set(filter(_is_fragment, elements))
        several = {name for name in elements if " " in name and elements.issuperset(name.split())}
        for position, cover in enumerate(self.covers if fragments or several else ()):
            if len(fragments.intersection(cover)) > 1:
                remedy = f"{flag('separator', ' ')} if blanks separate them"
                if any(map(_is_fragment, " ".join(self.bare).split())):
                    remedy = f"{self._unsplit()}, or else put that mark between the elements too"
                cause = f"would be cut within its brackets or quotes; pass {remedy}"
                raise self._fault(position, cause)
            if names := several.intersection(cover):
                raise InputError(
                    f"{self._place(position)}: {shown(min(names))} may be one element or several; "
                    f"put {self.mark!r} between them, or pass {flag('separator', self.mark)}"
                )
        filled = list(filter(None, self.bare)) if self.mark == " " else []
        for mark in _RARE_SEPARATORS:
            having = [cell for cell in filled if mark in cell[1:-1]]
            if 2 * len(having) >= len(filled) > 0 or any(mark in cell.split() for cell in having):
                self._reading.notes.append(
                    f"{shown(having[0])} was not split at {mark!r}; if that separates the "
                    f"elements, pass {flag('separator', mark)}"
                )
                return
        if name := next((c for c in filled if " " in c and _has_capitalised_word(c)), None):
            self._reading.notes.append(f"{shown(name)} was split at blanks; pass {self._unsplit()}")


def _trimmed(written: str) -> str:
    element = " ".join(written.split())
    is_quoted = len(element) >= 2 and element[0] == element[-1] and element[0] in "'\""
    return element[1:-1] if is_quoted else element


def _has_capitalised_word(cell: str) -> bool:
    starts = _CAPITALISED.findall(cell) if cell != cell.lower() else ()
    return any(one.isupper() and two.islower() for one, two in starts)


def _is_balanced(text: str, pairs: str) -> bool:
    return sum(map(text.count, pairs[::2])) == sum(map(text.count, pairs[1::2]))


def _is_fragment(element: str) -> bool:
    if element.isalnum():
        return False
    is_half_quoted = (element[:1] in ("'", '"')) != (element[-1:] in ("'", '"'))
    is_odd = element.count("'") % 2 or element.count('"') % 2
    return bool(is_half_quoted and is_odd) or not _is_balanced(element, "()[]{}")
