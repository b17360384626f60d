"""What a `covers` column means: elements, or perhaps indicators, values or marks for "none"."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import chain, compress, count

from subknap.errors import InputError
from subknap.inputs.covers import INDICATORS, look_like_indicators
from subknap.inputs.reading import Reading, flag, note_lookalikes
from subknap.inputs.tables.amounts import DASHES, is_amount, split_unit
from subknap.inputs.tables.cover_cells import CoverCells
from subknap.inputs.tables.header import Header, folded, listed
from subknap.numbers import shown

_MISSING = DASHES | {
    *("na", "n/a", "n.a.", "n/d", "nan", "nat", "<na>", "none", "null", "nil", "\\n", "?", "."),
    *("(none)", "(null)", "(blank)", "(empty)", "missing", "unknown", "undefined", "nothing"),
    *("#n/a", "#ref!", "#value!", "#name?", "#div/0!", "#num!", "#null!", "tbd", "∅"),
    *("not available", "not applicable", "no data", "character(0)", "integer(0)", "numeric(0)"),
}
_NAMES = {"Na", "Nan", "Nat", "Nil"}
# Notations that are not understood, and so would pass for the name of one element.
_NOTATIONS = {
    re.compile(r"\d+ ?(?:[-–:]|\.\.) ?\d+"): "if it is a range, write out its numbers",
    re.compile(r".*[^\W\d].*[:=] ?\d*\.\d+"): "numbers for each element need native JSON",
    re.compile(r"(?:.+ )?and(?: .+)?"): "if 'and' joins two, write the separator in its place",
}
_BITS = re.compile(r"[01]+")


def is_missing_mark(cell: str) -> bool:
    return cell.casefold() in _MISSING and cell not in _NAMES


def read_covers(
    cells: Sequence[str],
    header: Header,
    reading: Reading,
    place: Callable[[int], str],
    is_long: bool,
) -> tuple[list[tuple[str, ...]], str]:
    """The elements in each cell, and in a few words how they were found."""
    marks = set(reading.missing or ())
    cells = ["" if cell in marks else cell for cell in cells] if marks else cells
    if reading.covers is None and "covers" not in reading.columns:
        _doubt_values(cells, header, reading, is_long)
    # A mark is none of the evidence for a separator.
    alone = {cell for cell in set(cells) if is_missing_mark(cell)}
    parts = CoverCells(["" if cell in alone else cell for cell in cells], reading, place, is_long)
    covers = parts.covers
    if reading.covers is None:
        _doubt_indicators(covers, cells, place, is_long)
    if alone:
        covers = [(cell,) if cell in alone else c for cell, c in zip(cells, covers, strict=True)]
    known = dict.fromkeys(chain.from_iterable(covers))
    if reading.missing is None:
        _doubt_marks(covers, known, set(cells), reading, place)
    if reading.covers == "indicators":
        return _indicated(covers, place), "as 0/1 indicators"
    if marks:
        covers = [tuple(element for element in cover if element not in marks) for cover in covers]
        known = {element: None for element in known if element not in marks}
    note_lookalikes(known, reading.notes)
    if reading.covers is None and parts.has_bare_cells and not is_long:
        for notation, remedy in _NOTATIONS.items():
            if element := next((e for e in known if len(e) < 100 and notation.fullmatch(e)), None):
                reading.notes.append(f"{shown(element)} was taken for one element; {remedy}")
    return covers, parts.description


def _doubt_values(cells: Sequence[str], header: Header, reading: Reading, is_long: bool) -> None:
    """A column called coverage is as often a share or a count as a list."""
    filled = [cell for cell in cells if cell and not is_missing_mark(cell)]
    if reading.separator or not filled or not all(map(is_amount, filled)):
        return
    numbers, units = zip(*map(split_unit, filled), strict=True)
    position = header.positions["covers"]
    is_measure = folded(header.cells[position]) in ("coverage", "cover")
    # As numbers with grouped digits or a decimal comma, these would as well be lists.
    are_lists = any(re.search(r"\d[\s,]\d", number) for number in numbers)
    has_unit = len(set(units)) == 1 and units[0] != ""
    is_share = "%" in units or any(re.match(r"0[.,]\d+$", number) for number in numbers)
    doubt = (
        f"column {header.title(position)} has one number in each cell, such as {shown(filled[0])}"
    )
    as_value = f"{header.flag('value', position)} if that is the item's value"
    if (
        (has_unit and (is_measure or units[0] == "%" or (" " in filled[0] and len(filled) > 1)))
        or (is_share and (is_measure or not are_lists))
        or (is_measure and not (are_lists or is_long or any(units)))
    ):
        raise InputError(
            f"{header.at(header.line)}: {doubt}; pass {as_value}, or "
            f"{header.flag('covers', position)} if it names an element"
        )
    if not (is_long or are_lists or any(units)) and len(filled) > 1:
        reading.notes.append(f"{doubt}, which was taken for an element; pass {as_value}")


def _doubt_indicators(
    covers: list[tuple[str, ...]], cells: Sequence[str], place: Callable[[int], str], is_long: bool
) -> None:
    filled = [cover for cover in covers if cover]
    words = [cover[0] for cover in filled if len(cover) == 1 and _BITS.fullmatch(cover[0])]
    are_bit_strings = (
        len(words) == len(filled)
        and len(set(map(len, words))) == 1
        and (len(words[0]) > 4 or any(len(word) > 2 and word[0] == "0" for word in words))
    )
    if look_like_indicators(filled) or (are_bit_strings and not is_long):
        position = covers.index(filled[0])
        raise InputError(
            f"{place(position)}: {shown(cells[position])} looks like a row of a 0/1 matrix; pass "
            "--covers indicators if it has a 0 or 1 for each element, or --covers elements if it "
            "lists the elements"
        )


def _indicated(covers: list[tuple[str, ...]], place: Callable[[int], str]) -> list[tuple[str, ...]]:
    """The positions of the ones, from 1."""
    rows: list[Collection[str]] = [
        cover[0] if len(cover) == 1 and _BITS.fullmatch(cover[0]) else cover for cover in covers
    ]
    width = max(map(len, rows), default=0)
    for position, row in enumerate(rows):
        if strays := [entry for entry in row if entry not in INDICATORS]:
            raise InputError(
                f"{place(position)}: {shown(strays[0])} is not 0 or 1; correct it, or leave out "
                "--covers indicators"
            )
        if 0 < len(row) < width:
            raise InputError(
                f"{place(position)}: has {len(row):,} indicators, where another row has "
                f"{width:,}; give each row one for every element"
            )
    return [tuple(map(str, compress(count(1), map(INDICATORS.get, row)))) for row in rows]


def _doubt_marks(
    covers: list[tuple[str, ...]],
    known: Collection[str],
    cells: set[str],
    reading: Reading,
    place: Callable[[int], str],
) -> None:
    """Ask, unless the rest of the column suggests that the marks are elements; then tell."""
    marks = list(filter(is_missing_mark, known))
    if "0" in cells and len(known) > 1 and sum(any(map(str.isdigit, e)) for e in known) == 1:
        marks.append("0")
    if not marks:
        return
    in_lists = {element for cover in covers if len(cover) > 1 for element in cover}
    # Among codes such as EU and AS, NA is North America or Namibia.
    are_codes = len(known) > len(marks) and all(len(e) > 1 and e.isupper() for e in known)
    in_lists |= {"NA"} if are_codes else set()
    alone = [mark for mark in marks if mark in cells and mark not in in_lists]
    position = next(at for at, cover in enumerate(covers) if (alone or marks)[0] in cover)
    as_missing = flag("missing", ",".join(alone or marks))
    if alone:
        raise InputError(
            f"{place(position)}: {listed(alone)} may mean that nothing is covered; pass "
            f"{as_missing} if so, or --missing '' if all are elements"
        )
    reading.notes.append(
        f"{place(position)}: {listed(marks)} counted among the elements; if that means none, "
        f"pass {as_missing}"
    )
