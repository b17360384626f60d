"""The `covers` column of a CSV file, where one cell lists several elements."""

import re
from collections.abc import Callable, Sequence

from subknap.errors import InputError
from subknap.formats.reading import note_lookalikes
from subknap.numbers import shown

_SEPARATORS = ";|,\n"
_BRACKETED = re.compile(r"\[(.*)\]|\{(.*)\}|set\(\)", re.DOTALL)


class _Elements(dict[str, str]):
    """Trims each distinct spelling once, and keeps one copy of each element."""

    def __missing__(self, written: str) -> str:
        element = " ".join(written.split())
        if len(element) >= 2 and element[0] == element[-1] and element[0] in "'\"":
            element = element[1:-1]
        kept = self[written] = self.setdefault(element, element)
        return kept


def split_covers(
    cells: Sequence[str], separator: str | None, place: Callable[[int], str], notes: list[str]
) -> list[tuple[str, ...]]:
    """One separator holds for the whole column: the one that occurs in it, or else the blank."""
    cells = list(map(_unbracketed, cells))
    mark = separator or _evident_separator(cells, place)
    elements = _Elements()
    covers = [
        tuple(filter(None, map(elements.__getitem__, cell.split(None if mark == " " else mark))))
        for cell in cells
    ]
    known = set(elements.values())
    if separator is None and mark != " ":
        doubtful = {name for name in known if " " in name and known.issuperset(name.split())}
        for position, cover in enumerate(covers if doubtful else ()):
            if doubtful.intersection(cover):
                raise InputError(
                    f"{place(position)}: {shown(min(doubtful.intersection(cover)))} may be one "
                    f"element or several; put {mark!r} between them, or pass --separator {mark!r}"
                )
    note_lookalikes(elements.values(), notes)
    return covers


def _unbracketed(cell: str) -> str:
    """pandas writes a list or a set in Python's notation."""
    match = _BRACKETED.fullmatch(cell)
    return match[1] or match[2] or "" if match else cell


def _evident_separator(cells: Sequence[str], place: Callable[[int], str]) -> str:
    first = {
        mark: position
        for mark in _SEPARATORS
        if (position := next((i for i, cell in enumerate(cells) if mark in cell), -1)) >= 0
    }
    if len(first) > 1:
        first.pop("\n", None)
    if len(first) > 1:
        one, other, *_ = first
        raise InputError(
            f"{place(max(first[one], first[other]))}: both {one!r} and {other!r} could separate "
            f"the elements; use only one, or choose with --separator {one!r}"
        )
    return next(iter(first), " ")
