"""From a table to the columns of an instance: a name, a size, and a value or what is covered."""

import re
from collections.abc import Sequence
from itertools import chain

from subknap.building.columns import Columns
from subknap.errors import InputError
from subknap.inputs.numerals import DASHES, Numerals, amount, are_bare, is_amount
from subknap.inputs.reading import ROLES, Reading, numbered
from subknap.inputs.tables import covers, incidence, long_form, summaries
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import folded
from subknap.numbers import first_few, shown

_SCALES = re.compile(r"[%‰kKM]|bn|mio\.?|Mio\.?|thousand|million|billion")


def read(grid: Grid, reading: Reading) -> Columns:
    roles = grid.roles
    if "value" in roles:
        reading.forbid("a table with a column of values", "separator", "covers", "missing")
    elif "covers" not in roles:
        flags = ["separator", *["covers"] * (reading.covers == "elements")]
        reading.forbid("a table without a column of covers", *flags)
    elif "name" in roles:
        long_form.fill_down(grid)
    # Where semicolons delimit, the point is as likely to group thousands.
    cells = chain.from_iterable(map(grid.cells, grid.numeric))
    numerals = Numerals(reading.decimal, cells, doubt_points=grid.delimiter == ";")
    grid, (sizes, *values) = summaries.items_only(grid, numerals, reading)
    if not grid.lines:
        raise InputError(f"{grid.at()}: no item follows the header; add a row for each")
    for column in [*roles.values(), *grid.more_covers]:
        grid.require_results(column)
    remarks = {role: _unit(grid, role, reading.notes) for role in grid.numeric}
    names = _names(grid, reading.notes)
    columns = Columns("additive" if values else "coverage", names, sizes, locate=grid.locate)
    elements: list[int] = []
    if values:
        [columns.f_data] = values
    elif "covers" in roles:
        if is_long := long_form.is_long(grid, columns):
            remarks["covers"] = long_form.join_rows(grid, columns, reading)
        else:
            columns.f_data, remarks["covers"] = covers.read(grid, reading, is_long=False)
        _note_unused_columns(grid, reading, is_long)
    else:
        totals = [at for at in grid.spare if summaries.is_summary_word(grid.titles[at])]
        for column in set(grid.spare) - set(totals):
            grid.require_results(column)
        columns.f_data, elements = incidence.read(grid, reading, totals)
    unused = [at for at in grid.spare if at not in elements]
    unused = [at for at in unused if grid.titles[at] or any(grid.texts(at))]
    _suggest_names(grid, reading, columns, unused)
    _describe(grid, reading, remarks, elements, unused)
    return columns


def _unit(grid: Grid, role: str, notes: list[str]) -> str:
    """Says which unit a column has, and notes where a cell counts otherwise than it may seem."""
    cells, place = grid.cells(role), grid.place(grid.roles[role])
    if are_bare(cells):
        return ""
    amounts = {cell: amount(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str)}
    if dash := next((cell for cell, a in amounts.items() if a.number in DASHES), None):
        notes.append(f"{place(cells.index(dash))}: a dash counts as 0")
    for cell, (number, unit, _) in amounts.items():
        if _SCALES.fullmatch(unit):
            notes.append(
                f"{place(cells.index(cell))}: {shown(cell)} counts as {number}, so every "
                f"{role}{' and the capacity' * (role == 'size')} is in {unit}"
            )
        if unit:
            return f"in {unit}"
    return ""


def _names(grid: Grid, notes: list[str]) -> Sequence[str]:
    if "name" not in grid.roles:
        return numbered(len(grid.lines))
    written = grid.texts(grid.roles["name"])
    if "" in written and any(written):
        row = written.index("")
        notes.append(f"{grid.at(row)} has no name, so is called {row + 1}")
    return tuple(name or str(position) for position, name in enumerate(written, start=1))


def _note_unused_columns(grid: Grid, reading: Reading, is_long: bool) -> None:
    own = folded(grid.titles[grid.roles["covers"]])
    for column in grid.spare:
        title = folded(grid.titles[column]).rstrip("0123456789 ")
        is_next = column == grid.roles["covers"] + 1 and title in ("", "unnamed")
        if own and (title == own or (is_next and any(grid.texts(column)))):
            remedy = "to count its elements, give it the very same header as the covers"
        elif is_long and title in ("weight", "weights", "probability"):
            remedy = "weights and probabilities of elements need native JSON"
        else:
            continue
        reading.notes.append(f"column {grid.title(column)} is not used; {remedy}")


def _suggest_names(grid: Grid, reading: Reading, columns: Columns, unused: list[int]) -> None:
    """Where the rows are merely numbered, another column may name the items, or group the rows."""
    count, own = len(grid.lines), grid.roles.get("name")
    if not unused or "name" in reading.columns or len(columns.names) < count:
        return
    has_ids = own is None or "id" in folded(grid.titles[own])
    if not (has_ids or all(str(name).isdigit() for name in columns.names)):
        return
    row_numbers = [numbered(count), ("0", *numbered(count - 1))]
    groups, names = [], []
    for column in unused:
        cells = grid.texts(column)
        distinct, is_numeric = len(set(cells)), all(map(is_amount, cells))
        if all(cells) and distinct == len(set(zip(cells, columns.sizes, strict=True))) < count:
            groups.append((distinct, not is_numeric, column))
        if grid.titles[column] or tuple(cells) not in row_numbers:
            names.append((distinct < count, is_numeric, column))
    if groups and "covers" in grid.roles:
        column = max(groups)[-1]
        reading.notes.append(
            f"each row was taken for an item, but column {grid.title(column)} repeats; if "
            f"the rows that agree there are one item, pass {grid.flag('name', column)}"
        )
    elif names and own is None:
        reading.notes.append(
            "no column is called name, so the items are numbered from 1; to name them, pass "
            f"a flag such as {grid.flag('name', min(names)[-1])}"
        )


def _describe(
    grid: Grid, reading: Reading, remarks: dict[str, str], elements: list[int], unused: list[int]
) -> None:
    """Tell which column was taken for what."""
    parts = []
    for role in filter(grid.roles.__contains__, ROLES):
        column = grid.roles[role]
        more = f"and {len(grid.more_covers)} more" * (role == "covers" and any(grid.more_covers))
        words = [grid.titles[column] and grid.title(column), more, remarks.get(role)]
        parts.append(" ".join([f"{role} = column {column + 1}", *filter(None, words)]))
    if elements:
        parts.append(f"covers = {len(elements):,} columns of 0/1 from {grid.title(elements[0])}")
    reading.layout.extend([*["no header"] * (not grid.has_header), ", ".join(parts)])
    if unused:
        titles = first_few(unused, 5, grid.title)
        reading.layout.append(f"not used: column{'s' * (len(unused) > 1)} {titles}")
