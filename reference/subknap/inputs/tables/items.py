"""From a table to the columns of an instance: a name, a size, and a value or what is covered."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import chain

from subknap.building.columns import Columns, as_text
from subknap.errors import InputError
from subknap.inputs.numerals import DASHES, Numerals, amount, is_amount
from subknap.inputs.reading import ROLES, Reading, note_lookalikes, numbered
from subknap.inputs.tables import covers, incidence, summaries
from subknap.inputs.tables.header import folded
from subknap.inputs.tables.table import Table
from subknap.numbers import Exact, shown

_SCALES = re.compile(r"[%‰kKM]|bn|mio\.?|Mio\.?|thousand|million|billion")


def read(table: Table, reading: Reading) -> Columns:
    roles = table.roles
    if "value" in roles:
        reading.forbid("a table with a column of values", "separator", "covers", "missing")
    elif "covers" not in roles:
        flags = ["separator", *["covers"] * (reading.covers == "elements")]
        reading.forbid("a table without a column of covers", *flags)
    elif "name" in roles:
        _fill_down(table)
    # Where semicolons delimit, the point is as likely to group thousands.
    cells = chain.from_iterable(map(table.cells, table.numeric))
    numerals = Numerals(reading.decimal, cells, doubt_points=table.delimiter == ";")
    table, (sizes, *values) = summaries.items_only(table, numerals, reading)
    if not table.lines:
        raise InputError(f"{table.at()}: no item follows the header; add a row for each")
    for column in [*roles.values(), *table.more_covers]:
        table.require_results(column)
    remarks = {role: _unit(table, role, reading.notes) for role in table.numeric}
    names = _names(table, reading.notes)
    rows: Sequence[int] = range(len(names))  # the first row of each item

    def locate(role: str, item: int) -> str:
        return (table.place(roles[role]) if role in roles else table.at)(rows[item])

    columns = Columns("additive" if values else "coverage", names, sizes, locate=locate)
    elements: list[int] = []
    if values:
        [columns.entries] = values
    elif "covers" in roles:
        is_long = len(set(names)) < len(names) and _is_long(table, names, sizes, reading)
        columns.entries, remarks["covers"] = covers.read(table, reading, is_long)
        _note_unused_columns(table, reading, is_long)
        if is_long:
            rows = _join_rows(table, columns, reading)
        else:
            _note_hidden_long_form(table, reading, names, sizes)
    else:
        totals = [at for at in table.spare if summaries.is_summary_word(table.titles[at])]
        for column in set(table.spare) - set(totals):
            table.require_results(column)
        columns.entries, elements = incidence.read(table, reading, totals)
    _describe(table, reading, remarks, elements)
    return columns


def _unit(table: Table, role: str, notes: list[str]) -> str:
    """Says which unit a column has, and notes where a cell counts otherwise than it may seem."""
    cells, place = table.cells(role), table.place(table.roles[role])
    written = [c for c in cells if isinstance(c, str) and not c.replace(".", "").isdigit()]
    amounts = {cell: amount(cell) for cell in dict.fromkeys(written)}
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


def _names(table: Table, notes: list[str]) -> Sequence[str]:
    if "name" not in table.roles:
        return numbered(len(table.lines))
    written = table.texts(table.roles["name"])
    if "" in written and any(written):
        row = written.index("")
        notes.append(f"{table.at(row)} has no name, so is called {row + 1}")
    return tuple(name or str(position) for position, name in enumerate(written, start=1))


def _fill_down(table: Table) -> None:
    """In the long form, only an item's first row needs its name and size."""
    names, sizes, elements = map(table.cells, ("name", "size", "covers"))
    for row in range(1, len(sizes)) if "" in sizes else ():
        above = names[row - 1]
        is_more = elements[row] != "" == sizes[row] and names[row] in ("", above) and above != ""
        is_summary = elements[row - 1] == "" and summaries.is_summary_word(as_text(above))
        if is_more and not is_summary:
            names[row], sizes[row] = above, sizes[row - 1]
            table.continued.add((table.lines[row], table.roles["size"]))


def _repeats(table: Table, names: Sequence[Hashable]) -> list[tuple[int, int]]:
    """Each row that states a name and a size again, after the first row of that name."""
    first: dict[Hashable, int] = {}
    return [
        (first[name], row)
        for row, name in enumerate(names)
        if first.setdefault(name, row) != row
        and not (
            names[row - 1] == name and (table.lines[row], table.roles["size"]) in table.continued
        )
    ]


def _is_long(table: Table, names: Sequence[str], sizes: Sequence[Exact], reading: Reading) -> bool:
    """Whether rows of one name are one item. Stops if the table suggests that they are not."""
    if len(set(zip(names, table.texts(table.roles["covers"]), strict=True))) == len(set(names)):
        return False  # the builder refuses rows that merely repeat
    first: dict[str, int] = {}
    for row, name in enumerate(names):
        if sizes[first.setdefault(name, row)] != sizes[row]:
            raise InputError(
                f"{table.at(row)}: duplicate name {shown(name)}, with another size at "
                f"{table.at(first[name])}; give all rows of an item the same size, "
                "or rename one if they are two items"
            )
    repeats = _repeats(table, names)
    for column in table.spare if repeats and reading.covers is None else ():
        cells = table.texts(column)
        is_row_number = len(set(cells)) == len(cells) and all(map(str.isdigit, cells))
        is_leading = column < table.roles["name"] and not is_row_number
        if is_leading or (all(cells) and not any(map(is_amount, set(cells)))):
            for rows in repeats:
                if "" != cells[rows[0]] != cells[rows[1]] != "":
                    raise _same_name(table, *rows, f"column {table.title(column)} differs")
    return True


def _same_name(table: Table, first: int, row: int, reason: str) -> InputError:
    return InputError(
        f"{table.at(row)}: duplicate name {shown(table.cells('name')[row])}, also used at "
        f"{table.at(first)}, and {reason}; rename one if they are two items, or pass "
        "--covers elements if all rows of a name list the elements of one item"
    )


def _join_rows(table: Table, columns: Columns, reading: Reading) -> list[int]:
    """Make one item of the rows of each name. Returns the first row of each."""
    for rows in () if reading.covers or reading.separator else _repeats(table, columns.names):
        if any(len(columns.entries[row]) > 1 for row in rows):
            raise _same_name(table, *rows, "each has a list of its own")
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for row, name in enumerate(columns.names):
        groups[name].append(row)
    columns.names = tuple(groups)
    columns.sizes = [columns.sizes[rows[0]] for rows in groups.values()]
    columns.entries = [
        [e for row in rows for e in columns.entries[row]] for rows in groups.values()
    ]
    note_lookalikes(map(str, groups), reading.notes, "items")
    reading.notes.append(
        "an item has several rows, so this is the long form: it covers the elements of all "
        "its rows, and its size counts once"
    )
    return [rows[0] for rows in groups.values()]


def _note_unused_columns(table: Table, reading: Reading, is_long: bool) -> None:
    own = folded(table.titles[table.roles["covers"]])
    for column in table.spare:
        title = folded(table.titles[column]).rstrip("0123456789 ")
        is_next = column == table.roles["covers"] + 1 and title in ("", "unnamed")
        if own and (title == own or (is_next and any(table.texts(column)))):
            remedy = "to count its elements, give it the very same header as the covers"
        elif is_long and title in ("weight", "weights", "probability"):
            remedy = "weights and probabilities of elements need native JSON"
        else:
            continue
        reading.notes.append(f"column {table.title(column)} is not used; {remedy}")


def _note_hidden_long_form(
    table: Table, reading: Reading, names: Sequence[str], sizes: Sequence[Exact]
) -> None:
    """Rows that are merely numbered may be grouped into items by another column."""
    has_ids = "name" not in table.roles or "id" in folded(table.titles[table.roles["name"]])
    if "name" in reading.columns or not (has_ids or all(map(str.isdigit, names))):
        return
    groups = []
    for column in table.spare:
        cells = table.texts(column)
        count = len(set(cells))
        if all(cells) and count < len(cells) and len(set(zip(cells, sizes, strict=True))) == count:
            groups.append((count, not is_amount(cells[0]), column))
    if groups:
        column = max(groups)[-1]
        reading.notes.append(
            f"each row was taken for an item, but column {table.title(column)} repeats; if "
            f"the rows that agree there are one item, pass {table.flag('name', column)}"
        )


def _describe(table: Table, reading: Reading, remarks: dict[str, str], elements: list[int]) -> None:
    """Tell which column was taken for what, and which one might name the items."""
    unused = {at: table.texts(at) for at in table.spare if at not in elements}
    unused = {at: cells for at, cells in unused.items() if table.titles[at] or any(cells)}
    if unused and "name" not in table.roles and not any("name=" in n for n in reading.notes):
        counting = [list(map(str, range(first, first + len(table.lines)))) for first in (0, 1)]
        if ranked := [
            (len(set(cells)) < len(cells), all(map(is_amount, cells)), at)
            for at, cells in unused.items()
            if table.titles[at] or cells not in counting
        ]:
            reading.notes.append(
                "no column is called name, so the items are numbered from 1; to name them, pass "
                f"a flag such as {table.flag('name', min(ranked)[-1])}"
            )
    parts = []
    for role in filter(table.roles.__contains__, ROLES):
        column = table.roles[role]
        more = f"and {len(table.more_covers)} more" * (role == "covers" and any(table.more_covers))
        words = [table.titles[column] and table.title(column), more, remarks.get(role)]
        parts.append(" ".join([f"{role} = column {column + 1}", *filter(None, words)]))
    if elements:
        parts.append(f"covers = {len(elements):,} columns of 0/1 from {table.title(elements[0])}")
    reading.layout.extend([*["no header"] * (not table.has_header), ", ".join(parts)])
    if unused:
        titles = ", ".join(map(table.title, list(unused)[:5])) + ", …" * (len(unused) > 5)
        reading.layout.append(f"not used: column{'s' * (len(unused) > 1)} {titles}")
