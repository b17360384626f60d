"""Finding the header of a table, and the role of each column."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from subknap.errors import InputError
from subknap.inputs.numerals import is_amount
from subknap.inputs.reading import Reading, UnknownFormatError, flag, ordinal
from subknap.inputs.tables.grid import Grid
from subknap.numbers import first_few, shown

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
# The headers of a column that only numbers the rows.
ROW_NUMBERS = {"", "unnamed 0", "id", "index", "row", "row id", "line", "no", "nr", "number"}
LINES_SEARCHED = 100
_UNIT = re.compile(r"\([^()]*\)$|\[[^\[\]]*\]$")


class TwoColumnsError(InputError):
    """The header is known, but two of its columns could play the same part."""


def find_header(candidates: Iterable[Grid], reading: Reading) -> Grid:
    """The first candidate that names a size, and a value or covers, with its roles filled in.

    What stands above it is a title. If there is none, the closest one serves, if it names a size.
    """
    closest, best = Grid(1, "", []), (-1, 0)
    for candidate in candidates:
        titles = candidate.titles
        # A comment may mention the columns. Only one that begins with a column is the header.
        if titles[0].startswith("#") and titles[0] != "#" and not _matches(titles[:1], {}):
            continue
        found = _matches(titles, reading.columns)
        if "size" in found and found.keys() & {"value", "covers"}:
            return _with_roles(candidate, found, reading)
        if (score := (len(found), min(sum(map(bool, titles)), 2))) > best:
            closest, best = candidate, score
    found = _matches(closest.titles, reading.columns)
    if "size" not in found:
        raise _incomplete(closest, found, reading)
    long_form = [i for i, title in enumerate(closest.titles) if folded(title) in _LONG_FORM_HEADERS]
    if "name" in found and long_form and long_form[0] not in found["name"]:
        found["covers"] = long_form
    return _with_roles(closest, found, reading)


def folded(header: str) -> str:
    """A header without case, punctuation or a unit: Item_Size (kg) becomes item size."""
    return " ".join(re.findall(r"[^\W_]+", _UNIT.sub("", header.strip(" :*")).casefold()))


def _matches(titles: list[str], chosen: Mapping[str, str | int]) -> dict[str, list[int]]:
    """The columns that may play each role: the chosen ones, or those with the best header."""
    found = _by_position(titles, chosen)
    for role, header in chosen.items():
        for same in () if role in found or isinstance(header, int) else (str.strip, folded):
            if columns := [i for i, t in enumerate(titles) if same(t) == same(str(header)) != ""]:
                found[role] = columns
                break
    taken = {column for columns in found.values() for column in columns}
    free = [(i, folded(title)) for i, title in enumerate(titles) if i not in taken]
    settled = {*chosen, "value", "covers"} if chosen.keys() & {"value", "covers"} else chosen
    for role, ranks in _HEADERS.items():
        for headers in [] if role in settled else ranks:
            if columns := [i for i, title in free if title in headers]:
                found[role] = columns
                break
    return found


def _by_position(titles: list[str], chosen: Mapping[str, str | int]) -> dict[str, list[int]]:
    """The columns chosen by number, unless these numbers are headers."""
    if sum(map(bool, titles)) < 2:  # a title
        return {}
    numbers = {role: n for role, choice in chosen.items() if (n := ordinal(choice)) is not None}
    found = {role: [n - 1] for role, n in numbers.items() if 1 <= n <= len(titles)}
    is_header = (
        len(found) < len(numbers)
        or _hold_numbers(titles, found) != {True}
        or not KNOWN_HEADERS.isdisjoint(map(folded, titles))
    )
    return {} if is_header and all(chosen[role] in titles for role in numbers) else found


def _hold_numbers(titles: list[str], found: Mapping[str, list[int]]) -> set[bool]:
    """Whether this row has a number for the size, and for the value. Headers 0, 1, … are none."""
    filled = titles[1:] if titles[0] == "" else titles
    if filled == list(map(str, range(len(filled)))):
        return {False}
    return {is_amount(titles[found[role][0]]) for role in ("size", "value") if role in found}


def _with_roles(grid: Grid, found: dict[str, list[int]], reading: Reading) -> Grid:
    by_position = _by_position(grid.titles, reading.columns)
    is_all_by_position = "size" in by_position and by_position.keys() == reading.columns.keys()
    if grid.line and is_all_by_position and any(_hold_numbers(grid.titles, by_position)):
        found, grid = by_position, replace(grid, titles=[""] * len(grid.titles))
    if reading.columns.keys() - found.keys():
        raise _incomplete(grid, found, reading)
    rivals = []
    for role, (first, *others) in found.items():
        if role == "covers" and {grid.titles[other] for other in others} == {grid.titles[first]}:
            grid = replace(grid, more_covers=others)
        elif others:
            rivals.append((f"be the {role}", (role, first), (role, others[0])))
        number = ordinal(reading.columns.get(role)) or 0
        if 1 <= number <= len(grid.titles) and number != first + 1:
            reading.notes.append(
                f"the {role} is the column headed '{number}', which is column {first + 1}"
            )
    roles = {role: columns[0] for role, columns in found.items()}
    if "value" in roles and "covers" in roles:
        rivals.append(("define f", ("value", roles["value"]), ("covers", roles["covers"])))
    if rivals:
        part, one, other = rivals[0]
        raise TwoColumnsError(
            f"{grid.at()}: {grid.title(one[1])} and {grid.title(other[1])} could both {part}; "
            f"choose with {grid.flag(*one)} or {grid.flag(*other)}"
        )
    return replace(grid, roles=roles)


def _incomplete(grid: Grid, found: dict[str, list[int]], reading: Reading) -> InputError:
    at, cells = grid.at(), grid.titles
    for role, header in reading.columns.items():
        if role not in found and (found or len(cells) > 1):
            return InputError(
                f"{at}: there is no column {shown(header)} among {first_few(cells)}; "
                f"correct --column {role}"
            )
    if found and len(cells) > 1:
        also = "" if found.keys() & {"value", "covers"} else " and --column value=HEADER"
        return InputError(
            f"{at}: no column for the size among {first_few(cells)}; "
            f"rename one, or pass --column size=HEADER{also}"
        )
    if len(cells) > 1 and any(map(is_amount, cells)) and grid.line:
        return InputError(f"{at}: {_missing_header(cells, bool(grid.delimiter))}")
    remedy = "begin with a line such as name,size,value"
    if len(cells) > 1:
        remedy = "pass --column size=HEADER and --column value=HEADER or --column covers=HEADER"
    if not grid.delimiter:
        return InputError(f"{at}: no header is known among {first_few(cells)}; {remedy}")
    return UnknownFormatError(f"{at} has {first_few(cells)}; if this is a table, {remedy}")


def _missing_header(cells: list[str], is_text: bool) -> str:
    numeric = [position for position, cell in enumerate(cells, start=1) if is_amount(cell)]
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
    if is_text and len(cells) == len(numeric) == 2 and cells[0].isdigit():
        guess += " (or --format knapsack if this line is n and the capacity)"
    return (
        f"the header is missing above {first_few(cells)}; add one such as name,size,value, or say "
        f"which column is what, for instance {guess}"
    )
