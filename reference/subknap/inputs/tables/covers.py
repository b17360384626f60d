"""What a `covers` column means: elements, or perhaps indicators, values or marks for "none"."""

import re
from collections.abc import Collection, Sequence
from itertools import chain, compress, count
from typing import Any

from subknap.building.columns import INDICATORS, Place, as_text, look_like_indicators
from subknap.errors import InputError
from subknap.inputs.numerals import DASHES, Formatted, amount, is_amount
from subknap.inputs.reading import Reading, flag, note_lookalikes
from subknap.inputs.tables.grid import Date, Grid
from subknap.inputs.tables.header import folded
from subknap.inputs.tables.splitting import Splitter
from subknap.numbers import first_few, shown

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
_CONTAINERS = (list, tuple, dict)
_BITS = re.compile(r"[01]+")
_DIGITS_KEPT = 15


def is_missing_mark(cell: str) -> bool:
    return cell.casefold() in _MISSING and cell not in _NAMES


def read(grid: Grid, reading: Reading, is_long: bool) -> tuple[list[tuple[str, ...]], str]:
    """The elements in each row, and in a few words how they were found."""
    columns, height = [grid.roles["covers"], *grid.more_covers], len(grid.lines)
    is_single, marks = is_long or len(columns) > 1, set(reading.missing or ())
    for column in columns if not grid.delimiter and grid.line else ():
        _doubt_conversions(grid, column, reading)

    def place(position: int) -> str:
        return grid.place(columns[position // height])(position % height)

    cells = [cell for column in columns for cell in grid.columns[column]]
    texts = [c if type(c) is str else "" if type(c) in _CONTAINERS else as_text(c) for c in cells]
    if reading.covers is None and "covers" not in reading.columns:
        filled = [c for c, t in zip(cells, texts, strict=True) if c != "" and t not in marks]
        _doubt_values(filled, grid, reading, is_single)
    # Marks such as n/a are blanked out first, so that they do not suggest a separator.
    written = set(texts) - marks
    alone = set(filter(is_missing_mark, written))
    if hidden := alone | marks - {""}:
        cells = ["" if text in hidden else cell for cell, text in zip(cells, texts, strict=True)]
    parts = Splitter(cells, reading, place, is_single)
    covers = parts.covers
    if reading.covers is None:
        _doubt_indicators(covers, cells, place, is_single)
    if alone:
        covers = [(text,) if text in alone else c for text, c in zip(texts, covers, strict=True)]
    if marks - {""} and reading.covers != "indicators":
        covers = [tuple(element for element in cover if element not in marks) for cover in covers]
    known = dict.fromkeys(filter(None, chain.from_iterable(covers)))
    if reading.missing is None:
        _doubt_marks(covers, known, written, reading, place)
    if len(columns) > 1:
        if reading.covers == "indicators" or known.keys() <= {"x", "X", "✓", "✔", *INDICATORS}:
            raise InputError(
                f"{grid.at()}: the columns under {grid.title(columns[0])} hold ticks; give each "
                "the name of its element as its header"
            )
        covers = [tuple(chain.from_iterable(covers[row::height])) for row in range(height)]
    if reading.covers == "indicators":
        return _indicated(covers, place), "as 0/1 indicators"
    note_lookalikes(known, reading.notes)
    if reading.covers is None and any(parts.bare) and not is_single:
        odd = [e for e in known if (e == "and" or not e.isalnum()) and len(e) < 100]
        for notation, remedy in _NOTATIONS.items():
            if element := next(filter(notation.fullmatch, odd), None):
                reading.notes.append(f"{shown(element)} was taken for one element; {remedy}")
    return covers, parts.description


def _doubt_conversions(grid: Grid, column: int, reading: Reading) -> None:
    """Refuse a date or a number that a spreadsheet may have made of a list such as 1/3 or 1,2."""
    cells, retype = grid.columns[column], "format the column as text, and type the cell again"
    are_dates = all(isinstance(cell, Date) and cell.is_whole for cell in cells if cell != "")
    has_lists = any(type(cell) is str and re.fullmatch(r"\d+(, ?\d+)+", cell) for cell in cells)
    for row, cell in enumerate(cells):
        is_grouped = isinstance(cell, Formatted) and "," in cell
        if isinstance(cell, Date) and not (are_dates or reading.covers):
            cause = f"made a date of this cell; {retype}, or pass --covers elements if it is one"
        elif is_grouped and sum(map(str.isdigit, cell)) > _DIGITS_KEPT:
            cause = f"made a number of this cell, and kept only {_DIGITS_KEPT} digits; {retype}"
        elif is_grouped and not reading.separator:
            cause = (
                "holds a number here; pass --separator , if it lists several elements, or "
                "--separator ';' if it is one"
            )
        elif type(cell) is float and cell % 1 and has_lists and not reading.covers:
            cause = f"holds a number here; {retype}, or pass --covers elements if it is one element"
        else:
            continue
        raise grid.fault(column, row, f"may have been a list, but the spreadsheet {cause}")


def _doubt_values(cells: Sequence[Any], grid: Grid, reading: Reading, is_single: bool) -> None:
    """Ask about a column of covers that may hold values, as one called coverage often does."""
    filled = [cell for cell in cells if not (isinstance(cell, str) and is_missing_mark(cell))]
    if reading.separator or not filled or not all(map(is_amount, filled)):
        return
    numbers, units = [as_text(amount(c).number) for c in filled], {amount(c).unit for c in filled}
    column, first = grid.roles["covers"], as_text(filled[0])
    is_measure = folded(grid.titles[column]) in ("coverage", "cover")
    # As numbers with grouped digits or a decimal comma, these would as well be lists.
    are_lists = any(re.search(r"\d[\s,]\d", number) for number in numbers)
    has_unit = len(units) == 1 and any(units)
    is_share = "%" in units or any(re.match(r"0[.,]\d+$", number) for number in numbers)
    doubt = f"column {grid.title(column)} has one number in each cell, such as {shown(first)}"
    as_value = f"{grid.flag('value', column)} if that is the item's value"
    if (
        (has_unit and (is_measure or "%" in units or (" " in first and len(filled) > 1)))
        or (is_share and (is_measure or not are_lists))
        or (is_measure and not (are_lists or is_single or any(units)))
    ):
        raise InputError(
            f"{grid.at()}: {doubt}; pass {as_value}, or "
            f"{grid.flag('covers', column)} if it names an element"
        )
    if not (is_single or are_lists or any(units)) and len(filled) > 1:
        reading.notes.append(f"{doubt}, which was taken for an element; pass {as_value}")


def _doubt_indicators(
    covers: list[tuple[str, ...]], cells: Sequence[Any], place: Place, is_single: bool
) -> None:
    filled = [cover for cover in covers if cover]
    words = [cover[0] for cover in filled if len(cover) == 1 and _BITS.fullmatch(cover[0])]
    are_bit_strings = (
        len(words) == len(filled)
        and len(set(map(len, words))) == 1
        and (len(words[0]) > 4 or any(len(word) > 2 and word[0] == "0" for word in words))
    )
    if look_like_indicators(filled) or (are_bit_strings and not is_single):
        position = covers.index(filled[0])
        raise InputError(
            f"{place(position)}: {shown(cells[position])} looks like a row of a 0/1 matrix; pass "
            "--covers indicators if it has a 0 or 1 for each element, or --covers elements if it "
            "lists the elements"
        )


def _indicated(covers: list[tuple[str, ...]], place: Place) -> list[tuple[str, ...]]:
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
    place: Place,
) -> None:
    """Ask about marks such as NA. If the column suggests that they are elements, only tell."""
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
            f"{place(position)}: {first_few(alone)} may mean that nothing is covered; pass "
            f"{as_missing} if so, or --missing '' if all are elements"
        )
    reading.notes.append(
        f"{place(position)}: {first_few(marks)} counted among the elements; if that means none, "
        f"pass {as_missing}"
    )
