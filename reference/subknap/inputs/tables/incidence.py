"""Incidence tables: a column for each element, with a 1 or a tick where the item covers it."""

from collections.abc import Collection
from itertools import compress
from typing import Any

from subknap.building.columns import INDICATORS, as_text, first_repeat
from subknap.errors import InputError
from subknap.inputs.numerals import DASHES, Formatted, is_amount
from subknap.inputs.reading import Reading, flag
from subknap.inputs.tables.covers import is_missing_mark
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import KNOWN_HEADERS, folded
from subknap.numbers import first_few, shown

_TICKS = {
    **INDICATORS,
    **dict.fromkeys(["1,0", "1.00", "1,00", "x", "×", "✓", "✔", "t", "y", "yes", "true"], True),
    **dict.fromkeys(["ja", "oui", "wahr", "vrai"], True),
    **dict.fromkeys(["0,0", "0.00", "0,00", "", *DASHES, "f", "n", "no", "false"], False),
    **dict.fromkeys(["nein", "non", "falsch", "faux"], False),
}


def tick(cell: Any, reading: Reading) -> bool | None:
    """Whether the cell says that its element is covered, or None if it is no tick."""
    text = as_text(cell)
    if text in (reading.missing or ()):
        return False
    return _TICKS.get(cell.amount.number if isinstance(cell, Formatted) else text.casefold())


def possible_elements(grid: Grid) -> list[int]:
    """The spare columns, except those that number the rows."""
    if not grid.has_header:
        return grid.spare
    named = [column for column in grid.spare if grid.titles[column]]
    return [at for at in named if folded(grid.titles[at]) not in ("unnamed 0", "id", "index")]


def read(
    grid: Grid, reading: Reading, summaries: Collection[int]
) -> tuple[list[tuple[str, ...]], list[int]]:
    """The elements in each row, and their columns. `summaries` are titled like a total."""
    ticks: dict[int, list[Any]] = {}
    numbers: dict[int, list[int]] = {}  # other columns of numbers, with their rows without a tick
    for column in possible_elements(grid):
        cells = grid.columns[column]
        found = [tick(cell, reading) for cell in cells]
        strays = {row: as_text(cells[row]) for row, each in enumerate(found) if each is None}
        if not strays:
            ticks[column] = found
        elif column in summaries:
            continue
        elif len(strays) < len(cells) and all(map(is_missing_mark, strays.values())):
            marks = flag("missing", ",".join(dict.fromkeys(strays.values())))
            cause = f"is not 0 or 1; fill it in, or pass {marks} if it means 0"
            raise grid.fault(column, min(strays), cause)
        elif folded(grid.titles[column]) not in KNOWN_HEADERS and any(map(is_amount, cells)):
            numbers[column] = list(strays)
    # A column of ticks is a total only if it adds up the others.
    others = [found for column, found in ticks.items() if column not in summaries]
    for column in ticks.keys() & summaries:
        if ticks[column] == list(map(sum, zip(*others, strict=True))):
            del ticks[column]
    names = [grid.titles[column] or str(column + 1) for column in ticks]
    # A column that is 0 or 1 in most rows has a fault or holds counts, and must not be left out.
    faulty = [(at, rows[0]) for at, rows in numbers.items() if 2 * len(rows) <= len(grid.lines)]
    filled = sum(grid.columns[column].count("") < len(grid.lines) for column in ticks)
    if reading.covers == "indicators" and ticks and not faulty:
        if numbers:
            titles = first_few([grid.titles[column] for column in numbers])
            reading.notes.append(f"{titles}: not all 0 or 1, and so not taken for an element")
    elif reading.covers is None and filled > 1 and not numbers:
        reading.notes.append(
            f"each column of 0s and 1s was taken for an element to be covered: {first_few(names)}"
        )
    else:
        raise _question(grid, list(ticks) if filled else [], list(numbers), faulty)
    if twice := first_repeat(names):
        raise InputError(f"{grid.at()}: two columns are {shown(names[twice[0]])}; rename one")
    return [tuple(compress(names, row)) for row in zip(*ticks.values(), strict=True)], list(ticks)


def _question(
    grid: Grid, elements: list[int], numbers: list[int], faulty: list[tuple[int, int]]
) -> InputError:
    ways = []
    if elements and faulty:
        column, row = faulty[0]
        ways.append(
            f"if each column is an element, correct {shown(grid.columns[column][row])} in "
            f"{grid.place(column)(row)} to 0 or 1"
        )
    elif elements:
        ways.append("pass --covers indicators if each column of 0s and 1s is an element")
    if len(numbers) == 1 or (len(elements) == 1 and not numbers):
        way = f"pass {grid.flag('value', (numbers or elements)[0])} if that column is the value"
        ways.insert(len(elements) > 1, way)
    elif numbers:
        ways.append(
            "pass --column value=HEADER if one column is the value; a column of benefits or "
            "probabilities for each client needs native JSON, or Instance.facility or .influence"
        )
    elif not elements:
        ways.append("rename one, or pass --column value=HEADER or --column covers=HEADER")
    return InputError(
        f"{grid.at()}: no column for the value or covers among {first_few(grid.titles)}; "
        + "; ".join(ways)
    )
