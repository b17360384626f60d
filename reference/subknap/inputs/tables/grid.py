"""The rows below a header: without comments, all of one width, and each with its line."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from operator import itemgetter
from typing import TypeAlias

from subknap.errors import InputError
from subknap.inputs.reading import Reading
from subknap.inputs.tables.header import Header
from subknap.inputs.tables.summaries import is_summary_word
from subknap.numbers import shown

Row: TypeAlias = tuple[int, list[str]]


@dataclass(frozen=True)
class Grid:
    header: Header
    lines: list[int]
    rows: list[list[str]]

    def column(self, position: int) -> list[str]:
        return list(map(itemgetter(position), self.rows))

    def at(self, row: int) -> str:
        return self.header.at(self.lines[row])

    def place(self, position: int) -> Callable[[int], str]:
        return lambda row: f"{self.at(row)}, column {self.header.title(position)}"

    def without(self, rows: Collection[int]) -> "Grid":
        if not rows:
            return self
        kept = [row for row in range(len(self.rows)) if row not in rows]
        return Grid(self.header, [self.lines[k] for k in kept], [self.rows[k] for k in kept])


def gather(header: Header, rows: Iterable[Row], reading: Reading) -> Grid:
    grid, positions = Grid(header, [], []), header.positions
    needed = max(positions.values()) + 1
    titled = [at + 1 for at, cell in enumerate(header.cells) if cell or header.is_absent]
    width = max([needed, *titled])
    if not positions.keys() & {"value", "covers"}:
        needed = width
    never_empty = [at for role, at in positions.items() if role != "covers"]
    may_be_empty = header.delimiter == "," and width - 1 not in never_empty
    comments, lookalikes = [], []
    for line, cells in rows:
        if not any(cells) or cells == header.cells:
            continue
        if cells[0].startswith("#"):
            if not _has_number(cells, positions["size"]):
                comments.append(line)
                continue
            if not cells[0][1:2].isdigit():
                lookalikes.append(line)
        # An unquoted decimal comma pushes a number into a last cell that was meant to be empty.
        is_pushed = may_be_empty and len(cells) > len(header.cells) and cells[width - 1].isdigit()
        is_short = len(cells) < needed and not is_summary_word(cells[0])
        # In a workbook or a frame no cell can have slipped, and a remark may stand at the side.
        if header.delimiter and (is_short or any(cells[width:]) or is_pushed):
            raise _misshapen(line, cells, width, header)
        grid.lines.append(line)
        grid.rows.append(cells + [""] * lack if (lack := len(header.cells) - len(cells)) else cells)
    if comments:
        reading.notes.append(f"lines that begin with # are comments, the first being {comments[0]}")
    if lookalikes:
        reading.notes.append(
            f"{header.at(lookalikes[0])} has a size, so it is an item despite its #"
        )
    return grid


def _has_number(cells: list[str], position: int) -> bool:
    return any(character.isdigit() for cell in cells[position : position + 1] for character in cell)


def _misshapen(line: int, cells: list[str], width: int, header: Header) -> InputError:
    remedy = (
        f"put quotation marks around a cell that contains {header.delimiter!r}"
        if len(cells) > width
        else "complete the row or remove it, or see whether the file is cut off"
    )
    return InputError(
        f"line {line}: the {'first row' if header.is_absent else 'header'} has {width} cells, but "
        f"{shown(header.delimiter.join(cells))} has {len(cells)}; {remedy}"
    )
