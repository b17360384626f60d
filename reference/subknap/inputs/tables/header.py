"""Finding the header of a table, its delimiter, and the role of each column."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from subknap.errors import InputError
from subknap.inputs.reading import Reading, UnknownFormatError, flag, ordinal
from subknap.inputs.tables.amounts import is_amount
from subknap.numbers import shown

# For each role its headers by rank. A lower rank counts only where no higher one is present.
_HEADERS = {
    "name": [["name", "names", "item name"], ["item", "items"], ["label"], ["id", "item id"]],
    "size": [["size", "sizes", "item size", "cost", "costs"], ["weight", "weights"]],
    "value": [["value", "values", "item value", "profit", "profits", "benefit", "utility"]],
    "covers": [["covers", "cover", "coverage", "elements"]],
}
# These are the covers only in a table that has names, and nothing else to define f.
_LONG_FORM_HEADERS = ["element", "covered"]
KNOWN_HEADERS = {header for ranks in _HEADERS.values() for rank in ranks for header in rank}
LINES_SEARCHED = 100
_UNIT = re.compile(r"\([^()]*\)$|\[[^\[\]]*\]$")
_NUMERIC_ROLES = ("size", "value")


class Candidate(NamedTuple):
    line: int
    delimiter: str  # empty in a workbook or a frame
    cells: list[str]


@dataclass(frozen=True)
class Header:
    line: int  # that of the first row if the header is absent
    delimiter: str
    cells: list[str]
    positions: Mapping[str, int]  # by role; without value and covers in an incidence table
    is_absent: bool
    line_word: str

    def at(self, line: int) -> str:
        return _at(self.line_word, line)

    def title(self, position: int) -> str:
        return shown(self.cells[position]) if self.cells[position] else str(position + 1)

    def flag(self, role: str, position: int) -> str:
        return _flag(role, self.cells, position)

    def with_names(self, position: int) -> "Header":
        return replace(self, positions={**self.positions, "name": position})

    def spare(self) -> list[int]:
        return [at for at in range(len(self.cells)) if at not in self.positions.values()]


def find_header(candidates: Iterable[Candidate], reading: Reading, line_word: str) -> Header:
    """The first line that names a size, and a value or covers. What is above it is a title.

    Failing that, the line that comes closest, if it names a size.
    """
    closest: tuple[tuple[int, int], Candidate] = (-1, 0), Candidate(1, "", [])
    for candidate in candidates:
        cells = candidate.cells
        # A comment may mention the columns. Only one that begins with a column is the header.
        if cells[0].startswith("#") and cells[0] != "#" and not _matches(cells[:1], {}):
            continue
        found = _matches(cells, reading.columns)
        if "size" in found and found.keys() & {"value", "covers"}:
            return _header(candidate, found, reading, line_word)
        if (score := (len(found), min(sum(map(bool, cells)), 2))) > closest[0]:
            closest = score, candidate
    candidate = closest[1]
    found = _matches(candidate.cells, reading.columns)
    if "size" not in found:
        raise _incomplete(candidate, found, reading, line_word)
    in_long_form = [i for i, c in enumerate(candidate.cells) if folded(c) in _LONG_FORM_HEADERS]
    if "name" in found and in_long_form and in_long_form[0] not in found["name"]:
        found["covers"] = in_long_form
    return _header(candidate, found, reading, line_word)


def folded(header: str) -> str:
    """Without case, punctuation or a unit: Item_Size (kg) becomes item size."""
    return " ".join(re.findall(r"[^\W_]+", _UNIT.sub("", header.strip(" :*")).casefold()))


def listed(cells: Iterable[str], most: int = 10) -> str:
    quoted = list(map(shown, cells))
    return ", ".join(quoted[:most]) + (", …" if len(quoted) > most else "")


def _at(line_word: str, line: int) -> str:
    return f"{line_word} {line}" if line else "the header"


def _matches(cells: list[str], chosen: Mapping[str, str | int]) -> dict[str, list[int]]:
    """For each role that has any, the columns of the highest rank."""
    found = _by_position(cells, chosen)
    for role, header in chosen.items():
        for same in () if role in found or isinstance(header, int) else (str.strip, folded):
            if columns := [i for i, c in enumerate(cells) if same(c) == same(str(header)) != ""]:
                found[role] = columns
                break
    taken = {column for columns in found.values() for column in columns}
    free = [(i, folded(cell)) for i, cell in enumerate(cells) if i not in taken]
    settled = {*chosen, "value", "covers"} if chosen.keys() & {"value", "covers"} else chosen
    for role, ranks in _HEADERS.items():
        for headers in [] if role in settled else ranks:
            if columns := [i for i, cell in free if cell in headers]:
                found[role] = columns
                break
    return found


def _by_position(cells: list[str], chosen: Mapping[str, str | int]) -> dict[str, list[int]]:
    """The columns chosen by number, unless these numbers are headers."""
    numbers = {role: n for role, choice in chosen.items() if (n := ordinal(choice)) is not None}
    found = {role: [n - 1] for role, n in numbers.items() if 1 <= n <= len(cells)}
    amounts = [cells[found[role][0]] for role in _NUMERIC_ROLES if role in found]
    if sum(map(bool, cells)) < 2:  # a title
        return {}
    is_header = (
        len(found) < len(numbers)
        or not (amounts and all(map(is_amount, amounts)))
        or _counts_from_zero(cells)
        or not KNOWN_HEADERS.isdisjoint(map(folded, cells))
    )
    return {} if is_header and all(chosen[role] in cells for role in numbers) else found


def _counts_from_zero(cells: list[str]) -> bool:
    """As pandas heads columns that have no names."""
    filled = cells[1:] if cells[0] == "" else cells
    return filled == list(map(str, range(len(filled))))


def _header(
    candidate: Candidate, found: dict[str, list[int]], reading: Reading, line_word: str
) -> Header:
    line, delimiter, cells = candidate
    at = _at(line_word, line)
    by_position = _by_position(cells, reading.columns)
    is_absent = (
        line > 0
        and "size" in by_position
        and by_position.keys() == reading.columns.keys()
        and any(is_amount(cells[found[role][0]]) for role in _NUMERIC_ROLES if role in by_position)
        and not _counts_from_zero(cells)
    )
    if is_absent:
        found, cells = by_position, [""] * len(cells)
    if reading.columns.keys() - found.keys():
        raise _incomplete(candidate, found, reading, line_word)
    for role, (first, *others) in found.items():
        if others:
            raise InputError(
                f"{at}: {shown(cells[first])} and {shown(cells[others[0]])} could both be the "
                f"{role}; choose with {_flag(role, cells, first)} or "
                f"{_flag(role, cells, others[0])}"
            )
        number = ordinal(reading.columns.get(role)) or 0
        if 1 <= number <= len(cells) and number != first + 1:
            reading.notes.append(
                f"the {role} is the column headed '{number}', which is column {first + 1}"
            )
    positions = {role: columns[0] for role, columns in found.items()}
    if "value" in positions and "covers" in positions:
        value, covers = positions["value"], positions["covers"]
        raise InputError(
            f"{at}: {shown(cells[value])} and {shown(cells[covers])} could both define f; "
            f"choose with {_flag('value', cells, value)} or {_flag('covers', cells, covers)}"
        )
    return Header(line, delimiter, cells, positions, is_absent, line_word)


def _incomplete(
    candidate: Candidate, found: dict[str, list[int]], reading: Reading, line_word: str
) -> InputError:
    line, delimiter, cells = candidate
    at = _at(line_word, line)
    for role, header in reading.columns.items():
        if role not in found and (found or len(cells) > 1):
            return InputError(
                f"{at}: there is no column {shown(header)} among {listed(cells)}; "
                f"correct --column {role}"
            )
    numeric = [position for position, cell in enumerate(cells, start=1) if is_amount(cell)]
    if found and len(cells) > 1:
        also = "" if found.keys() & {"value", "covers"} else " and --column value=HEADER"
        return InputError(
            f"{at}: no column for the size among {listed(cells)}; "
            f"rename one, or pass --column size=HEADER{also}"
        )
    if len(cells) > 1 and numeric and line:
        return InputError(f"{at}: {_missing_header(cells, numeric, bool(delimiter))}")
    remedy = "begin with a line such as name,size,value"
    if len(cells) > 1:
        remedy = "pass --column size=HEADER and --column value=HEADER or --column covers=HEADER"
    if not delimiter:
        return InputError(f"{at}: no header is known among {listed(cells)}; {remedy}")
    return UnknownFormatError(f"{at} has {listed(cells)}; if this is a table, {remedy}")


def _missing_header(cells: list[str], numeric: list[int], is_text: bool) -> str:
    others = [position for position in range(1, len(cells) + 1) if position not in numeric]
    if len(numeric) == 1:
        roles = {"size": numeric[0], "covers": others[-1]}
    elif others:
        roles = {"size": numeric[-2], "value": numeric[-1]}
    else:
        roles = {"value": numeric[-2], "size": numeric[-1]}  # as in the knapsack benchmarks
    if others and others[0] not in roles.values():
        roles = {"name": others[0]} | roles
    guess = " ".join(flag("column", f"{role}={position}") for role, position in roles.items())
    return (
        f"the header is missing above {listed(cells)}; add one such as name,size,value, or say "
        f"which column is what, for instance {guess}"
    ) + (
        " (or --format knapsack if this line is n and the capacity)"
        if is_text and len(cells) == len(numeric) == 2 and cells[0].isdigit()
        else ""
    )


def _flag(role: str, cells: list[str], position: int) -> str:
    header = cells[position]
    is_usable = header and header.isprintable() and len(header) <= 60 and cells.count(header) == 1
    return flag("column", f"{role}={header if is_usable else position + 1}")
