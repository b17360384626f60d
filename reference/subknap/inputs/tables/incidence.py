"""Incidence tables: a column for each element, with a 1 or a tick where the item covers it."""

from collections.abc import Sequence
from itertools import compress

from subknap.errors import InputError
from subknap.inputs.covers import INDICATORS
from subknap.inputs.reading import Reading, flag
from subknap.inputs.tables.amounts import DASHES, is_amount
from subknap.inputs.tables.cover_column import is_missing_mark
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import KNOWN_HEADERS, folded, listed
from subknap.inputs.tables.summaries import is_summary_word
from subknap.numbers import shown

_TICKS = {
    **INDICATORS,
    **dict.fromkeys(["1,0", "1.00", "1,00", "x", "×", "✓", "✔", "t", "y", "yes", "true"], True),
    **dict.fromkeys(["ja", "oui", "wahr", "vrai"], True),
    **dict.fromkeys(["0,0", "0.00", "0,00", "", *DASHES, "f", "n", "no", "false"], False),
    **dict.fromkeys(["nein", "non", "falsch", "faux"], False),
}


def element_columns(grid: Grid, reading: Reading) -> list[int]:
    """The columns that are elements. Unless the user has said so, nothing may speak against it."""
    header = grid.header
    elements, numbers, has_ticks = [], [], 0
    for position in header.spare():
        title, cells = header.cells[position], grid.column(position)
        is_index = not header.is_absent and folded(title) in ("", "unnamed 0", "id", "index")
        if is_index or is_summary_word(title):
            continue
        strays = [at for at, cell in enumerate(cells) if _tick(cell, reading) is None]
        if len(strays) < len(cells) and all(is_missing_mark(cells[at]) for at in strays):
            if strays:
                marks = ",".join(dict.fromkeys(cells[at] for at in strays))
                raise InputError(
                    f"{grid.place(position)(strays[0])}: {shown(cells[strays[0]])} is not 0 or 1; "
                    f"fill it in, or pass {flag('missing', marks)} if it means 0"
                )
            elements.append(position)
            has_ticks += any(cells)
        elif folded(title) not in KNOWN_HEADERS and any(map(is_amount, cells)):
            numbers.append((position, strays))
    # A column that is 0 or 1 in most rows has a fault or holds counts, and must not be left out.
    faulty = [(at, strays[0]) for at, strays in numbers if 2 * len(strays) <= len(grid.rows)]
    if reading.covers == "indicators" and elements and not faulty:
        if numbers:
            others = listed(header.cells[position] for position, _ in numbers)
            reading.notes.append(f"{others}: not all 0 or 1, and so not taken for an element")
        return elements
    if reading.covers is None and has_ticks > 1 and not numbers:
        reading.notes.append(
            "each column of 0s and 1s was taken for an element that the items cover: "
            + listed(header.cells[position] or str(position + 1) for position in elements)
        )
        return elements
    raise _question(grid, elements if has_ticks else [], [at for at, _ in numbers], faulty)


def covers(grid: Grid, columns: Sequence[int], reading: Reading) -> list[tuple[str, ...]]:
    header = grid.header
    names = [header.cells[position] or str(position + 1) for position in columns]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InputError(f"{header.at(header.line)}: two columns are {shown(twice)}; rename one")
    return [
        tuple(compress(names, (_tick(row[position], reading) for position in columns)))
        for row in grid.rows
    ]


def _tick(cell: str, reading: Reading) -> bool | None:
    return False if cell in (reading.missing or ()) else _TICKS.get(cell.casefold())


def _question(
    grid: Grid, elements: list[int], numbers: list[int], faulty: list[tuple[int, int]]
) -> InputError:
    header, ways = grid.header, []
    if elements and faulty:
        position, row = faulty[0]
        ways.append(
            f"if each column is an element, correct {shown(grid.rows[row][position])} in "
            f"{grid.place(position)(row)} to 0 or 1"
        )
    elif elements:
        ways.append("pass --covers indicators if each column of 0s and 1s is an element")
    if len(numbers) == 1 or (len(elements) == 1 and not numbers):
        position = (numbers or elements)[0]
        way = f"pass {header.flag('value', position)} if that column is the value"
        ways.insert(len(elements) > 1, way)
    elif numbers:
        ways.append(
            "pass --column value=HEADER if one column is the value; a column of benefits or "
            "probabilities for each client needs native JSON, or Instance.facility or .influence"
        )
    elif not elements:
        ways.append("rename one, or pass --column value=HEADER or --column covers=HEADER")
    return InputError(
        f"{header.at(header.line)}: no column for the value or covers among "
        f"{listed(header.cells)}; {'; '.join(ways)}"
    )
