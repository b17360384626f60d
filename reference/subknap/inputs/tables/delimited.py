"""CSV files. The `csv` module is not used, as its limit on a cell is one for the whole process."""

import re
from collections.abc import Iterator
from itertools import islice

from subknap.building.columns import Columns
from subknap.errors import InputError
from subknap.inputs.numerals import is_amount
from subknap.inputs.reading import TABLE_FLAGS, Reading, ordinal
from subknap.inputs.source import lines
from subknap.inputs.tables import items
from subknap.inputs.tables.grid import Grid, Row
from subknap.inputs.tables.header import LINES_SEARCHED, find_header
from subknap.inputs.tables.summaries import is_summary_word
from subknap.numbers import shown

_DELIMITERS = ",;\t|"
_LONGEST_HEADER = 1_000_000


def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    """A quoted cell, or a bare one, or else one whose quotation marks are amiss."""
    edge = re.escape(delimiter) + r"\n"
    blanks = rf"[^\S{edge}]*+"
    return re.compile(rf'{blanks}"((?:[^"]++|"")*+)"{blanks}(?![^{edge}])|( *+")?([^{edge}]*+)')


_CELLS = {delimiter: _cell_pattern(delimiter) for delimiter in _DELIMITERS}


def read(text: str, reading: Reading) -> Columns:
    reading.allow_only("a CSV file", "format", "encoding", *TABLE_FLAGS)
    grid = find_header(_candidates(text), reading)
    start = sum(map(len, islice(lines(text), grid.line - 1)))
    end = _record(text, start, grid.delimiter)[1] if grid.has_header else start
    below = text, end, grid.line + text.count("\n", start, end), grid.delimiter
    if ordinal(reading.columns.get("size")) is None:
        _doubt_row_names(grid, _rows(*below))
    reading.layout.append("csv")
    return items.read(grid.filled(_well_formed(grid, _rows(*below)), reading.notes), reading)


def _doubt_row_names(grid: Grid, rows: Iterator[Row]) -> None:
    """Refuse a table that looks like R's, which has a name before each row but no header for it.

    If the last column is empty, that looks just like rows that end in a delimiter.
    """
    numeric = [grid.roles[role] + 1 for role in grid.numeric]
    width, names = len(grid.titles), set()
    for _, cells in (row for row in rows if any(row[1])):
        if len(cells) != width + 1 or not cells[0] or cells[0] in names:
            return
        is_named = grid.roles.get("name") == 0 and not cells[0].isdigit() and is_amount(cells[1])
        is_short = not cells[-1] and width - 1 not in grid.spare
        if is_named or is_short or not all(is_amount(cells[at]) for at in numeric):
            return
        names.add(cells[0])
    if names:
        moved = " ".join(f"--column {role}={at + 2}" for role, at in grid.roles.items())
        remedy = f", or pass {moved}" if width - 1 in grid.spare and not cells[-1] else ""
        raise InputError(
            f"{grid.at()}: each row has one cell more than the header. If the first names the "
            f"row, as R writes it, put {grid.delimiter!r} before the header{remedy}; if not, put "
            f"one after it, or quotation marks around a cell that contains {grid.delimiter!r}"
        )


def _well_formed(grid: Grid, rows: Iterator[Row]) -> Iterator[Row]:
    """The rows, unless one has too few cells or too many."""
    titles, roles, delimiter = grid.titles, grid.roles, grid.delimiter
    needed = max(roles.values()) + 1
    width = max([needed, *(at + 1 for at, t in enumerate(titles) if t or not grid.has_header)])
    needed = needed if roles.keys() & {"value", "covers"} else width
    may_end_empty = delimiter == "," and width - 1 in (*grid.spare, roles.get("covers"))
    for line, cells in rows:
        if len(cells) != width and any(cells) and not grid.is_comment(cells):
            # An unquoted decimal comma pushes a number into a last cell that was to be empty.
            is_pushed = may_end_empty and len(cells) > len(titles) and cells[width - 1].isdigit()
            is_short = len(cells) < needed and not is_summary_word(cells[0])
            if is_short or any(cells[width:]) or is_pushed:
                remedy = f"put quotation marks around a cell that contains {delimiter!r}"
                if is_short:
                    remedy = "complete the row or remove it, or see whether the file is cut off"
                raise InputError(
                    f"line {line}: the {'header' if grid.has_header else 'first row'} has {width} "
                    f"cells, but {shown(delimiter.join(cells))} has {len(cells)}; {remedy}"
                )
        yield line, cells


def _candidates(text: str) -> Iterator[Grid]:
    start = searched = 0
    for line, content in enumerate(lines(text), start=1):
        if content.strip(f"{_DELIMITERS} \n"):
            if (searched := searched + 1) > LINES_SEARCHED:
                return
            ahead = text[start : start + _LONGEST_HEADER]
            marks = sorted(_DELIMITERS, key=content.count, reverse=True)
            splits = [Grid(line, mark, _record(ahead, 0, mark)[0]) for mark in marks]
            # A line of data is split best where most cells are numbers, but by some delimiter.
            yield from sorted(splits, key=_amounts, reverse=True)
        start += len(content)


def _amounts(split: Grid) -> int:
    return sum(map(is_amount, split.titles[:100])) if len(split.titles) > 1 else -1


def _rows(text: str, start: int, line: int, delimiter: str) -> Iterator[Row]:
    while start < len(text):
        cells, end, is_sound = _record(text, start, delimiter)
        if not is_sound:
            raise InputError(
                f"line {line}: a quotation mark opens a cell but none closes it; "
                'close it, and write a quotation mark within a cell as ""'
            )
        yield line, cells
        start, line = end, line + text.count("\n", start, end)


def _record(text: str, start: int, delimiter: str) -> tuple[list[str], int, bool]:
    """The trimmed cells from `start`, where the next record starts, and if the quotes are sound."""
    end = text.find("\n", start) + 1 or len(text)
    if '"' not in (content := text[start:end]):
        return list(map(str.strip, content.split(delimiter))), end, True
    cells, is_sound = [], True
    while match := _CELLS[delimiter].match(text, start):
        quoted, stray, bare = match.groups()
        cell = bare.replace('"', "", bool(stray)) if quoted is None else quoted.replace('""', '"')
        cells.append(cell.strip())
        is_sound, start = is_sound and not stray, match.end() + 1
        if not text.startswith(delimiter, match.end()):
            break
    return cells, start, is_sound
