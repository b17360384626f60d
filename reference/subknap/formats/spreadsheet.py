"""CSV files as spreadsheets and people write them: a name, a size, and a value or covers."""

import csv
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, islice

from subknap.errors import InputError
from subknap.formats.cover_cells import split_covers
from subknap.formats.header import Header, find_header
from subknap.formats.numerals import Numerals
from subknap.formats.reading import Reading, by_name
from subknap.formats.source import lines
from subknap.instance import Instance
from subknap.numbers import non_negative, positive, shown

_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)


def read(text: str, reading: Reading) -> Instance:
    header = find_header(text, reading)
    with _cells_up_to(len(text)):
        line_numbers, columns = _columns(text, header, reading)
    if not line_numbers:
        raise InputError(f"line {header.line}: no item follows the header; add a row for each")

    def place(role: str) -> Callable[[int], str]:
        title = shown(header.cells[header.positions[role]])
        return lambda position: f"line {line_numbers[position]}, column {title}"

    # Where semicolons delimit, the point is as likely to group thousands.
    numerals = Numerals(
        reading.decimal,
        chain(columns["size"], columns.get("value", ())),
        doubt_points=header.delimiter == ";",
    )
    if _ends_with_total(columns, numerals, place("size")):
        reading.notes.append(f"line {line_numbers[-1]} was taken for a total, not for an item")
        columns = {role: cells[:-1] for role, cells in columns.items()}
    sizes = numerals.column(columns["size"], positive, place("size"))
    written = columns.get("name", [""] * len(sizes))
    names = [name or str(position) for position, name in enumerate(written, start=1)]
    named = by_name(names, sizes, lambda position: f"line {line_numbers[position]}")
    if "value" in columns:
        values = numerals.column(columns["value"], non_negative, place("value"))
        return Instance.additive(named, values)
    covers = split_covers(columns["covers"], reading.separator, place("covers"), reading.notes)
    return Instance.coverage(named, covers)


def _columns(text: str, header: Header, reading: Reading) -> tuple[list[int], dict[str, list[str]]]:
    """The line of each item, and its cell for each role."""
    line_numbers: list[int] = []
    columns: dict[str, list[str]] = {role: [] for role in header.positions}
    targets = [(columns[role].append, position) for role, position in header.positions.items()]
    needed = max(header.positions.values()) + 1
    width = max(position for position, cell in enumerate(header.cells) if cell) + 1
    size_at = header.positions["size"]
    never_empty = [at for role, at in header.positions.items() if role != "covers"]
    may_be_empty = header.delimiter == "," and width - 1 not in never_empty
    comments, lookalikes = [], []
    for line, row in _rows(text, header):
        cells = list(map(str.strip, row))
        if not any(cells) or cells == header.cells:
            continue
        if cells[0].startswith("#"):
            if not _has_number(cells, size_at):
                comments.append(line)
                continue
            if not cells[0][1:2].isdigit():
                lookalikes.append(line)
        # An unquoted decimal comma pushes a number into a last cell that was meant to be empty.
        is_pushed = may_be_empty and len(cells) > len(header.cells) and cells[width - 1].isdigit()
        if len(cells) < needed or any(cells[width:]) or is_pushed:
            raise _misshapen(line, cells, width, header)
        line_numbers.append(line)
        for append, position in targets:
            append(cells[position])
    if comments:
        reading.notes.append(f"lines that begin with # are comments, the first being {comments[0]}")
    if lookalikes:
        reading.notes.append(f"line {lookalikes[0]} has a size, so it is an item despite its #")
    return line_numbers, columns


def _rows(text: str, header: Header) -> Iterator[tuple[int, list[str]]]:
    """The records below the header, each with the line that it starts on."""
    if '" ' in text or "\t" in text:
        # The strict reader, which notices an unclosed quote, allows no blank beside a quoted cell.
        edge = re.escape(header.delimiter) + r"\n"
        blanks = rf"(?:(?![{edge}])\s)*+"
        quoted = rf'(?<![^{edge}]){blanks}("(?:[^"]++|"")*+"){blanks}(?![^{edge}])'
        text = re.sub(quoted, r"\1", text) if '"' in text else text
    body = islice(lines(text), header.line, None)
    reader = csv.reader(body, delimiter=header.delimiter, skipinitialspace=True, strict=True)
    line = header.line + 1
    try:
        for row in reader:
            yield line, row
            line = header.line + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {line}: a quotation mark opens a cell but none closes it; "
            'close it, and write a quotation mark within a cell as ""'
        ) from None


def _has_number(cells: list[str], position: int) -> bool:
    return any(character.isdigit() for cell in cells[position : position + 1] for character in cell)


def _misshapen(line: int, cells: list[str], width: int, header: Header) -> InputError:
    remedy = (
        f"put quotation marks around a cell that contains {header.delimiter!r}"
        if len(cells) > width
        else "complete the row or remove it, or see whether the file is cut off"
    )
    return InputError(
        f"line {line}: the header has {width} cells, but {shown(header.delimiter.join(cells))} "
        f"has {len(cells)}; {remedy}"
    )


def _ends_with_total(
    columns: dict[str, list[str]], numerals: Numerals, place: Callable[[int], str]
) -> bool:
    """Whether the last row is called Total, and has no size or the sum of the sizes above it."""
    names, sizes = columns.get("name", []), columns["size"]
    if len(names) < 2 or not (_TOTAL.fullmatch(names[-1]) or (all(names[:-1]) and not names[-1])):
        return False
    if not sizes[-1]:
        return bool(names[-1])
    *others, last = numerals.column(sizes, positive, place)
    if names[-1] and sum(others) != last:
        raise InputError(
            f"{place(len(others))}: {shown(names[-1])} looks like a total, but the sizes above it "
            f"add up to {shown(sum(others))}; remove the row, or rename it if it is an item"
        )
    return bool(sum(others) == last) and (bool(names[-1]) or len(others) > 1)


@contextmanager
def _cells_up_to(length: int) -> Iterator[None]:
    """The csv module's own limit on a cell is global, and too low for a long list of elements."""
    before = csv.field_size_limit(max(length, csv.field_size_limit()))
    try:
        yield
    finally:
        csv.field_size_limit(before)
