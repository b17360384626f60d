"""Finding the header of a CSV file, its delimiter, and the role of each column."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from subknap.errors import InputError
from subknap.formats.reading import Reading
from subknap.formats.source import lines
from subknap.numbers import shown

# For each role its headers by rank. A lower rank counts only where no higher one is present.
_HEADERS = {
    "name": [["name", "names", "item name"], ["item", "items"], ["label"], ["id", "item id"]],
    "size": [["size", "sizes", "item size", "cost", "costs"], ["weight", "weights"]],
    "value": [["value", "values", "item value", "profit", "profits", "benefit", "utility"]],
    "covers": [["covers", "cover", "coverage", "elements"]],
}
_DELIMITERS = ",;\t|"
_UNIT = re.compile(r"\([^()]*\)$|\[[^\[\]]*\]$")
_LINES_SEARCHED = 100
_LONGEST_LINE = 100_000


@dataclass(frozen=True)
class Header:
    line: int
    delimiter: str
    cells: list[str]
    positions: Mapping[str, int]  # by role: size, value or covers, and perhaps name


def find_header(text: str, reading: Reading) -> Header:
    """The first line that names a size, and a value or covers. What is above it is a title."""
    for role in reading.columns:
        if role not in _HEADERS:
            raise InputError(f"--column: {shown(role)} is not one of {', '.join(_HEADERS)}")
    closest: tuple[tuple[int, int], int, list[str]] = (-1, 0), 1, []
    for line, delimiter, cells in _candidates(text):
        found = _matches(cells, reading.columns)
        if "size" in found and found.keys() & {"value", "covers"}:
            return Header(line, delimiter, cells, _positions(found, cells, line, reading))
        if (score := (len(found), min(sum(map(bool, cells)), 2))) > closest[0]:
            closest = score, line, cells
    raise _incomplete(closest[1], closest[2], reading)


def _candidates(text: str) -> Iterator[tuple[int, str, list[str]]]:
    filled = (row for row in enumerate(lines(text), start=1) if row[1].strip(f"{_DELIMITERS} \n"))
    for line, content in islice(filled, _LINES_SEARCHED):
        for delimiter in sorted(_DELIMITERS, key=content.count, reverse=True):
            row = csv.reader([content[:_LONGEST_LINE]], delimiter=delimiter, skipinitialspace=True)
            cells = [cell.strip() for cell in next(row, [])]
            # A comment may mention the columns. Only one that begins with a column is the header.
            if not content.startswith("#") or cells[0] == "#" or _matches(cells[:1], {}):
                yield line, delimiter, cells


def _folded(header: str) -> str:
    """Without case, punctuation or a unit: Item_Size (kg) becomes item size."""
    return " ".join(re.findall(r"[^\W_]+", _UNIT.sub("", header.strip(" :*")).casefold()))


def _matches(cells: list[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    """For each role that has any, the columns of the highest rank."""
    found = {}
    for role, header in chosen.items():
        for same in (str.strip, _folded):
            if columns := [i for i, c in enumerate(cells) if same(c) == same(header) != ""]:
                found[role] = columns
                break
    taken = {column for columns in found.values() for column in columns}
    free = [(i, _folded(cell)) for i, cell in enumerate(cells) if i not in taken]
    settled = {*chosen, "value", "covers"} if chosen.keys() & {"value", "covers"} else chosen
    for role, ranks in _HEADERS.items():
        for headers in [] if role in settled else ranks:
            if columns := [i for i, cell in free if cell in headers]:
                found[role] = columns
                break
    return found


def _positions(
    found: dict[str, list[int]], cells: list[str], line: int, reading: Reading
) -> dict[str, int]:
    if reading.columns.keys() - found.keys():
        raise _incomplete(line, cells, reading)
    for role, columns in found.items():
        if len(columns) > 1:
            first, second = cells[columns[0]], cells[columns[1]]
            remedy = "rename one" if first == second else f"choose with {_flag(role, first)}"
            raise InputError(
                f"line {line}: {shown(first)} and {shown(second)} could both be the {role}; "
                + remedy
            )
    positions = {role: columns[0] for role, columns in found.items()}
    if "value" in positions and "covers" in positions:
        value, covers = cells[positions["value"]], cells[positions["covers"]]
        raise InputError(
            f"line {line}: {shown(value)} and {shown(covers)} could both define f; "
            f"choose with {_flag('value', value)} or {_flag('covers', covers)}"
        )
    spare = [cell for i, cell in enumerate(cells) if cell and i not in positions.values()]
    if "name" not in positions and spare:
        reading.notes.append(
            "no column is called name, so the items are numbered from 1; "
            f"to name them, pass a flag such as {_flag('name', spare[0])}"
        )
    return positions


def _incomplete(line: int, cells: list[str], reading: Reading) -> InputError:
    found = _matches(cells, reading.columns)
    listed = ", ".join(map(shown, cells[:10])) + (", …" if len(cells) > 10 else "")
    for role, header in reading.columns.items():
        if role not in found:
            return InputError(
                f"line {line}: there is no column {shown(header)} among {listed}; "
                f"correct --column {role}"
            )
    if not found:
        return InputError(
            f"line {line}: {listed} is not JSON, not a benchmark format, and not a CSV header; "
            "begin with a line such as name,size,value, or pass --column ROLE=HEADER"
        )
    missing, role = ("size", "size") if "size" not in found else ("value or covers", "value")
    return InputError(
        f"line {line}: no column for the {missing} among {listed}; "
        f"rename one, or pass --column {role}=HEADER"
    )


def _flag(role: str, header: str) -> str:
    assignment = f"{role}={header}"
    return f"--column {assignment if header.isalnum() else repr(assignment)}"
