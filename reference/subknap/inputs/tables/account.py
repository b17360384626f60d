"""Telling the user which column of a table was taken for what."""

from collections.abc import Mapping, Sequence

from subknap.inputs.reading import ROLES, Reading
from subknap.inputs.tables.amounts import is_amount
from subknap.inputs.tables.grid import Grid


def give_account(
    grid: Grid, reading: Reading, remarks: Mapping[str, str], elements: Sequence[int]
) -> None:
    header = grid.header
    spare = [at for at in sorted(set(header.spare()) - set(elements)) if _is_filled(grid, at)]
    if "name" not in header.positions and not any("name=" in note for note in reading.notes):
        _note_possible_names(grid, reading, spare)
    parts = []
    for role in filter(header.positions.__contains__, ROLES):
        position = header.positions[role]
        title = header.title(position) if header.cells[position] else ""
        words = [f"{role} = column {position + 1}", title, remarks.get(role)]
        parts.append(" ".join(filter(None, words)))
    if elements:
        parts.append(f"covers = {len(elements):,} columns of 0/1 from {header.title(elements[0])}")
    if header.is_absent:
        reading.account.append("no header")
    reading.account.append(", ".join(parts))
    if spare:
        more = ", …" if len(spare) > 5 else ""
        titles = ", ".join(map(header.title, spare[:5]))
        reading.account.append(f"not used: column{'s' * (len(spare) > 1)} {titles}{more}")


def _is_filled(grid: Grid, position: int) -> bool:
    return bool(grid.header.cells[position]) or any(grid.column(position))


def _note_possible_names(grid: Grid, reading: Reading, spare: list[int]) -> None:
    def rank(position: int) -> tuple[bool, bool]:
        cells = grid.column(position)
        return len(set(cells)) < len(cells), all(map(is_amount, cells))

    counting = [list(map(str, range(first, first + len(grid.rows)))) for first in (0, 1)]
    spare = [at for at in spare if grid.header.cells[at] or grid.column(at) not in counting]
    if spare:
        reading.notes.append(
            "no column is called name, so the items are numbered from 1; to name them, pass "
            f"a flag such as {grid.header.flag('name', min(spare, key=rank))}"
        )
