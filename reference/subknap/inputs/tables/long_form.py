"""The long form of a table: an item has a row for each element that it covers.

Rows of one name are joined, unless the table gives reason to think that they are two items.
"""

from collections import defaultdict
from collections.abc import Hashable

from subknap.building.columns import Columns, as_text
from subknap.errors import InputError
from subknap.inputs.numerals import is_amount
from subknap.inputs.reading import Reading, note_lookalikes
from subknap.inputs.tables import covers
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import ROW_NUMBERS, folded
from subknap.inputs.tables.summaries import is_summary_word
from subknap.numbers import shown


def fill_down(grid: Grid) -> None:
    """Give a row with only an element the name and the size of the row above it."""
    names, sizes, elements = map(grid.cells, ("name", "size", "covers"))
    for row in range(1, len(sizes)) if "" in sizes else ():
        above = names[row - 1]
        is_more = elements[row] != "" == sizes[row] and names[row] in ("", above) and above != ""
        if is_more and not (elements[row - 1] == "" and is_summary_word(as_text(above))):
            names[row], sizes[row] = above, sizes[row - 1]
            grid.continued.add((grid.lines[row], grid.roles["size"]))


def is_long(grid: Grid, columns: Columns) -> bool:
    """Whether some name has rows with different covers. The builder refuses mere repeats."""
    count, names = len(set(columns.names)), columns.names
    cells = grid.texts(grid.roles["covers"]) if count < len(names) else ()
    return count < len(set(zip(names, cells, strict=False)))


def join_rows(grid: Grid, columns: Columns, reading: Reading) -> str:
    """Make one item of the rows of each name. Returns how the covers were read, in a few words."""
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for row, name in enumerate(columns.names):
        groups[name].append(row)
    # A row that only continues the one above it cannot be another item.
    repeats = [
        (rows[0], row)
        for rows in groups.values()
        for above, row in enumerate(rows[1:])
        if rows[above] < row - 1 or (grid.lines[row], grid.roles["size"]) not in grid.continued
    ]
    for first, *rows in groups.values():
        if others := [row for row in rows if columns.sizes[row] != columns.sizes[first]]:
            remedy = "give all rows of an item the same size"
            raise _same_name(grid, first, others[0], "the sizes differ", remedy)
    remedy = "pass --covers elements if all rows of a name list the elements of one item"
    for column in _possible_keys(grid) if reading.covers is None else ():
        cells = grid.texts(column)
        for first, row in repeats:
            if "" != cells[first] != cells[row] != "":
                raise _same_name(grid, first, row, f"column {grid.title(column)} differs", remedy)
    entries, description = covers.read(grid, reading, is_long=True)
    for first, row in () if reading.covers or reading.separator else repeats:
        if len(entries[first]) > 1 or len(entries[row]) > 1:
            raise _same_name(grid, first, row, "each has a list of its own", remedy)
    firsts = [rows[0] for rows in groups.values()]
    columns.names, columns.sizes = tuple(groups), [columns.sizes[row] for row in firsts]
    columns.f_data = [[e for row in rows for e in entries[row]] for rows in groups.values()]
    columns.locate = lambda role, item: grid.locate(role, firsts[item])
    note_lookalikes(map(str, groups), reading.notes, "items")
    reading.notes.append(
        "an item has several rows, so this is the long form: it covers the elements of all "
        "its rows, and its size counts once"
    )
    return description


def _possible_keys(grid: Grid) -> list[int]:
    """The spare columns that may tell two items of one name apart, as a site or a floor does.

    Row numbers do not. Nor do numbers and occasional remarks that follow the element.
    """

    def may_be_key(column: int) -> bool:
        cells = grid.texts(column)
        if all(map(str.isdigit, cells)) and folded(grid.titles[column]) in ROW_NUMBERS:
            return len(set(cells)) < len(cells)
        return column < grid.roles["covers"] or (all(cells) and not any(map(is_amount, {*cells})))

    return list(filter(may_be_key, grid.spare))


def _same_name(grid: Grid, first: int, row: int, reason: str, remedy: str) -> InputError:
    return InputError(
        f"{grid.at(row)}: duplicate name {shown(grid.cells('name')[row])}, also used at "
        f"{grid.at(first)}, and {reason}; rename one if they are two items, or {remedy}"
    )
