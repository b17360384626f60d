"""CSV files. The `csv` module is not used, as its limit on a cell is one for the whole process."""

import re
from collections.abc import Iterator
from itertools import islice

from subknap.errors import InputError
from subknap.inputs.reading import TABLE_FLAGS, Reading
from subknap.inputs.source import lines
from subknap.inputs.tables.amounts import is_amount
from subknap.inputs.tables.grid import Row
from subknap.inputs.tables.header import LINES_SEARCHED, Candidate, find_header
from subknap.inputs.tables.table import read_table
from subknap.instance import Instance

_DELIMITERS = ",;\t|"
_LONGEST_HEADER = 1_000_000


def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    """A quoted cell, or a bare one, or else one whose quotation marks are amiss."""
    edge = re.escape(delimiter) + r"\n"
    blanks = rf"[^\S{edge}]*+"
    return re.compile(rf'{blanks}"((?:[^"]++|"")*+)"{blanks}(?![^{edge}])|( *+")?([^{edge}]*+)')


_CELLS = {delimiter: _cell_pattern(delimiter) for delimiter in _DELIMITERS}


def read(text: str, reading: Reading) -> Instance:
    reading.allow_only("a CSV file", "format", "encoding", *TABLE_FLAGS)
    header = find_header(_candidates(text), reading, "line")
    start = sum(map(len, islice(lines(text), header.line - 1)))
    line = header.line
    if not header.is_absent:
        _, end, _ = _record(text, start, header.delimiter)
        start, line = end, line + text.count("\n", start, end)
    reading.account.append("csv")
    return read_table(header, _rows(text, start, line, header.delimiter), reading)


def _candidates(text: str) -> Iterator[Candidate]:
    start = searched = 0
    for line, content in enumerate(lines(text), start=1):
        if content.strip(f"{_DELIMITERS} \n"):
            if (searched := searched + 1) > LINES_SEARCHED:
                return
            ahead = text[start : start + _LONGEST_HEADER]
            marks = sorted(_DELIMITERS, key=content.count, reverse=True)
            splits = [Candidate(line, mark, _record(ahead, 0, mark)[0]) for mark in marks]
            # A line of data is split best where most cells are numbers, but by some delimiter.
            yield from sorted(splits, key=_amounts, reverse=True)
        start += len(content)


def _amounts(split: Candidate) -> int:
    return sum(map(is_amount, split.cells[:100])) if len(split.cells) > 1 else -1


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
