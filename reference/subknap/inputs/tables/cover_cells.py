"""Taking apart the cells of a `covers` column, each of which lists several elements."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from subknap.errors import InputError
from subknap.inputs.reading import Reading, flag
from subknap.inputs.tables import literals
from subknap.numbers import shown

_SEPARATORS = ";|,\n"
_RARE_SEPARATORS = "/+&"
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


class _Elements(dict[str, str]):
    """Trims each distinct spelling once, and keeps one copy of each element."""

    def __missing__(self, written: str) -> str:
        element = " ".join(written.split())
        if len(element) >= 2 and element[0] == element[-1] and element[0] in "'\"":
            element = element[1:-1]
        kept = self[written] = self.setdefault(element, element)
        return kept


class CoverCells:
    """Literals are parsed. One separator holds for all other cells of the column.

    That is the user's, or the one that occurs in them, or else the blank. In the long form,
    where a row has one element, it is none.
    """

    def __init__(
        self, cells: Sequence[str], reading: Reading, place: Callable[[int], str], is_long: bool
    ) -> None:
        self._written, self._reading, self._place = cells, reading, place
        self._cells = list(cells)
        self._parsed: dict[int, tuple[str, ...]] = {}
        self._parse_literals(is_long)
        self.mark = reading.separator or (self._none() if is_long else self._evident_separator())
        elements = _Elements()
        self.covers = [
            tuple(filter(None, map(elements.__getitem__, _split(cell, self.mark))))
            for cell in self._cells
        ]
        self._refuse_fragments(set(elements.values()))
        for position, cover in self._parsed.items():
            self.covers[position] = cover
        if reading.separator is None and self.mark:
            self._doubt_the_separator()

    @property
    def has_bare_cells(self) -> bool:
        return any(self._cells)

    @property
    def description(self) -> str:
        if self._parsed and not self.has_bare_cells:
            return "as lists"
        how = {"": "one element a row", " ": "split at blanks"}
        overrule = "" if self._reading.separator else " unless --separator says otherwise"
        return how.get(self.mark, f"split at {self.mark!r}") + overrule

    def _fault(self, position: int, cause: str) -> InputError:
        return InputError(f"{self._place(position)}: {shown(self._written[position])} {cause}")

    def _parse_literals(self, is_long: bool) -> None:
        """Move literals to `_parsed`, and take the brackets off lists of bare words."""
        cells, separator = self._cells, self._reading.separator
        is_foreign = separator not in (None, ",", " ")
        tuples = self._tuples()
        if tuples and is_long and separator is None:
            raise self._one_or_several(min(tuples), ",")
        has_missing = None
        for position, cell in enumerate(cells):
            members = None
            is_list = cell[:1] in ("[", "{") or (position in tuples and not is_foreign)
            if is_list or (cell.endswith(")") and _CALL.fullmatch(cell)):
                members = self._literal(position, cell)
            elif cell[:1] in ("'", '"') and not is_foreign:
                members = self._literal(position, f"[{cell}]")
            if members is None:
                cells[position] = self._plain(position, is_list)
                continue
            if None in members and has_missing is None:
                has_missing = position
            self._parsed[position], cells[position] = tuple(filter(None, members)), ""
        if has_missing is not None:
            self._reading.notes.append(
                f"{self._place(has_missing)}: None, nan and the like in a list are no elements"
            )
        if is_foreign and not any(cells) and any(len(c) > 1 for c in self._parsed.values()):
            self._reading.forbid("cells that are lists in brackets", "separator")

    def _literal(self, position: int, cell: str) -> list[str | None] | None:
        try:
            return literals.elements(cell)
        except InputError as error:
            raise self._fault(position, str(error)) from None

    def _tuples(self) -> set[int]:
        """The cells in parentheses, unless other cells show that these belong to an element."""
        cells = self._cells
        found = {
            position
            for position, cell in enumerate(cells)
            if cell.startswith("(")
            and (_IN_PARENTHESES.fullmatch(cell) or self._literal(position, cell) is not None)
        }
        if not any(re.search(r"[,\s]|\(\)", cells[position]) for position in found):
            return set()
        others = (cell for position, cell in enumerate(cells) if position not in found)
        plain = (cell for cell in others if not (_BRACKETED.match(cell) or _CALL.fullmatch(cell)))
        return set() if any(re.search(r"[(;|]", cell) for cell in plain) else found

    def _plain(self, position: int, is_list: bool) -> str:
        cell = self._cells[position]
        if ("..." in cell or "…" in cell) and _ELISION.search(cell):
            raise self._fault(
                position,
                "was shortened when it was saved, as NumPy and pandas do with a long array, so "
                "elements are lost; save it again with array.tolist() in each cell",
            )
        inner = cell[1:-1]
        is_list = is_list and (cell.startswith("(") or bool(_BRACKETED.fullmatch(cell)))
        if (is_list and (_NO_PLAIN_LIST.search(inner) or (cell[0] == "{" and ": " in inner))) or (
            re.search("[<:(]", cell) and _OBJECT.search(cell)
        ):
            raise self._fault(
                position,
                "is a mapping or another object, and no list of elements; save a list of names "
                "or numbers in each cell",
            )
        if cell[:1] in ("[", "{") and not _is_balanced(cell, "[]{}"):
            is_interval = self._reading.separator not in (None, ",", " ") and ")" in cell
            if not is_interval:
                raise self._fault(position, "opens a bracket that it does not close; close it")
        return inner if is_list else cell

    def _first(self, mark: str) -> int | None:
        return next((position for position, cell in enumerate(self._cells) if mark in cell), None)

    def _unused_mark(self) -> str:
        return next((mark for mark in ";|~^" if self._first(mark) is None), ";;")

    def _one_or_several(self, position: int, mark: str) -> InputError:
        whole = f"{flag('separator', self._unused_mark())} if each cell is one element"
        parts = f"{flag('separator', mark)} if it lists several"
        first, second = (parts, whole) if mark in ";|" else (whole, parts)
        return self._fault(
            position,
            f"may be one element or several, in a table where names repeat; pass {first}, "
            f"or {second}",
        )

    def _none(self) -> str:
        for mark in _SEPARATORS:
            if (position := self._first(mark)) is not None:
                raise self._one_or_several(position, mark)
        whole = set(self._cells)
        for position, cell in enumerate(self._cells):
            words = cell.split()
            if len(words) > 1 and not (_has_capitalised_word(cell) and whole.isdisjoint(words)):
                raise self._one_or_several(position, " ")
        return ""

    def _evident_separator(self) -> str:
        first = {mark: at for mark in _SEPARATORS if (at := self._first(mark)) is not None}
        if len(first) > 1:
            first.pop("\n", None)
        if len(first) > 1:
            one, other, *_ = first
            raise InputError(
                f"{self._place(max(first[one], first[other]))}: both {one!r} and {other!r} could "
                f"separate the elements; use only one, or choose with {flag('separator', one)}"
            )
        in_lists = any("," in self._written[position] for position in self._parsed)
        return next(iter(first), "," if in_lists else " ")

    def _refuse_fragments(self, elements: set[str]) -> None:
        """A guessed separator must not cut through brackets or quotation marks."""
        if self._reading.separator is not None:
            return
        fragments = set(filter(_is_fragment, elements))
        for position, cover in enumerate(self.covers if fragments else ()):
            if len(fragments.intersection(cover)) > 1:
                blank_suits = not any(map(_is_fragment, " ".join(self._cells).split()))
                remedy = (
                    f"{flag('separator', ' ')} if blanks separate them"
                    if blank_suits
                    else f"{flag('separator', self._unused_mark())} if each cell is one element, "
                    "or else put that mark between the elements too"
                )
                raise self._fault(
                    position, f"would be cut within its brackets or quotes; pass {remedy}"
                )

    def _doubt_the_separator(self) -> None:
        if self.mark != " ":
            known = set(chain.from_iterable(self.covers))
            doubtful = {name for name in known if " " in name and known.issuperset(name.split())}
            for position, cover in enumerate(self.covers if doubtful else ()):
                if position not in self._parsed and (names := doubtful.intersection(cover)):
                    raise InputError(
                        f"{self._place(position)}: {shown(min(names))} may be one element or "
                        f"several; put {self.mark!r} between them, or pass "
                        f"{flag('separator', self.mark)}"
                    )
            return
        filled = [cell for cell in self._cells if cell]
        for mark in _RARE_SEPARATORS:
            having = [cell for cell in filled if mark in cell[1:-1]]
            if 2 * len(having) >= len(filled) > 0 or any(mark in cell.split() for cell in having):
                self._reading.notes.append(
                    f"{shown(having[0])} was not split at {mark!r}; if that separates the "
                    f"elements, pass {flag('separator', mark)}"
                )
                return
        if name := next((c for c in filled if " " in c and _has_capitalised_word(c)), None):
            self._reading.notes.append(
                f"{shown(name)} was split at blanks; if each cell is one element, pass "
                f"{flag('separator', self._unused_mark())}"
            )


def _split(cell: str, mark: str) -> Iterable[str]:
    return cell.split(None if mark == " " else mark) if mark else [cell]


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
