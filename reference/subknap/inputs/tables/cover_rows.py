"""Tables with a `covers` column, where an item has one row or, in the long form, several."""

from itertools import pairwise

from subknap.errors import InputError
from subknap.inputs.covers import distinct
from subknap.inputs.reading import Reading, by_name, note_lookalikes
from subknap.inputs.tables import summaries
from subknap.inputs.tables.amounts import is_amount
from subknap.inputs.tables.cover_column import read_covers
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import folded
from subknap.instance import Instance
from subknap.numbers import Exact, shown
from subknap.objectives.coverage import Coverage


def fill_down(grid: Grid) -> None:
    """In the long form, only an item's first row needs its name and size."""
    name, size, covers = (grid.header.positions[role] for role in ("name", "size", "covers"))
    for above, row in pairwise(grid.rows):
        is_more = row[covers] and not row[size] and row[name] in ("", above[name])
        if is_more and above[name] and not summaries.is_summary_word(above[name]):
            row[name], row[size] = above[name], above[size]


def instance(
    grid: Grid, reading: Reading, names: list[str], sizes: list[Exact]
) -> tuple[Instance, str]:
    """Also says in a few words how the cells were taken apart."""
    cells = grid.column(grid.header.positions["covers"])
    is_long = len(set(names)) < len(set(zip(names, cells, strict=True)))
    named = _one_size_each(grid, names, sizes) if is_long else by_name(names, sizes, grid.at)
    place = grid.place(grid.header.positions["covers"])
    covers, how = read_covers(cells, grid.header, reading, place, is_long)
    _note_unused_columns(grid, reading, is_long)
    if not is_long:
        _note_hidden_long_form(grid, reading, names, sizes)
        return Instance.around(named, Coverage(tuple(map(distinct, covers)), {})), how
    note_lookalikes(named, reading.notes, "items")
    merged: dict[str, list[str]] = {name: [] for name in named}
    for name, cover in zip(names, covers, strict=True):
        merged[name] += cover
    reading.notes.append(
        "an item has several rows, so this is the long form: it covers the elements of all "
        "its rows, and its size counts once"
    )
    return Instance.around(named, Coverage(tuple(map(distinct, merged.values())), {})), how


def _note_unused_columns(grid: Grid, reading: Reading, is_long: bool) -> None:
    header = grid.header
    own = folded(header.cells[grid.header.positions["covers"]])
    for position in header.spare():
        title, unused = folded(header.cells[position]), f"column {header.title(position)}"
        if own and title != own == title.rstrip("0123456789 "):
            remedy = "to count its elements, put all of an item's into one cell"
        elif is_long and title in ("weight", "weights", "probability"):
            remedy = "weights and probabilities of elements need native JSON"
        else:
            continue
        reading.notes.append(f"{unused} is not used; {remedy}")


def _one_size_each(grid: Grid, names: list[str], sizes: list[Exact]) -> dict[str, Exact]:
    named: dict[str, Exact] = {}
    for row, (name, size) in enumerate(zip(names, sizes, strict=True)):
        if named.setdefault(name, size) != size:
            raise InputError(
                f"{grid.at(row)}: duplicate name {shown(name)}, with another size at "
                f"{grid.at(names.index(name))}; give all rows of an item the same size, "
                "or rename one if they are two items"
            )
    return named


def _note_hidden_long_form(
    grid: Grid, reading: Reading, names: list[str], sizes: list[Exact]
) -> None:
    """Rows that are merely numbered may be grouped into items by another column."""
    header = grid.header
    title = (
        folded(header.cells[grid.header.positions["name"]])
        if "name" in grid.header.positions
        else "id"
    )
    if "name" in reading.columns or not ("id" in title or all(map(str.isdigit, names))):
        return
    groups = []
    for position in header.spare():
        cells = grid.column(position)
        count = len(set(cells))
        if all(cells) and count < len(cells) and len(set(zip(cells, sizes, strict=True))) == count:
            groups.append((count, not is_amount(cells[0]), position))
    if groups:
        position = max(groups)[-1]
        reading.notes.append(
            f"each row was taken for an item, but column {header.title(position)} repeats; if "
            f"the rows that agree there are one item, pass {header.flag('name', position)}"
        )
