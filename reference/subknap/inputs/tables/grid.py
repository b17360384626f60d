"""The grid of a table's typed cells, whose columns have roles.

A cell is text, which is "" if it is empty. In a workbook or a frame it may also be a number or a
truth value, and in a frame a list or a tuple.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import itemgetter
from typing import Any, TypeAlias

from subknap.building.columns import Place, as_text, exact_column
from subknap.errors import InputError
from subknap.inputs.numerals import Numerals, without_units
from subknap.inputs.reading import flag
from subknap.numbers import Exact, shown

# The number of a line, and its cells.
Row: TypeAlias = tuple[int, list[Any]]


class Uncomputed(str):
    """A formula whose result the workbook does not hold."""


class Date(str):
    """A date or a time in a workbook. A spreadsheet makes one of any input that looks like it."""

    is_whole = False  # whether it shows a day, a month and a year


@dataclass(frozen=True)
class Grid:
    # The header's line, which is 0 in a frame. Without a header it is that of the first row.
    line: int
    delimiter: str  # empty in a workbook or a frame
    titles: list[str]
    # The column of the name, size, value and covers. An incidence table has neither of the last.
    roles: Mapping[str, int] = field(default_factory=dict)
    # Further columns under the same title as the covers.
    more_covers: Sequence[int] = ()
    lines: Sequence[int] = ()
    columns: Sequence[list[Any]] = ()
    # The line and the column of each cell that only continues the cell above it.
    continued: set[tuple[int, int]] = field(default_factory=set)

    @property
    def has_header(self) -> bool:
        return any(self.titles)

    @property
    def spare(self) -> list[int]:
        """The columns without a role."""
        used = {*self.roles.values(), *self.more_covers}
        return [column for column in range(len(self.titles)) if column not in used]

    def cells(self, role: str) -> list[Any]:
        return self.columns[self.roles[role]]

    def texts(self, column: int) -> list[str]:
        return [cell if type(cell) is str else as_text(cell) for cell in self.columns[column]]

    @property
    def numeric(self) -> list[str]:
        return ["size", "value"] if "value" in self.roles else ["size"]

    def numbers(self, numerals: Numerals) -> list[Sequence[Exact]]:
        """The sizes and perhaps the values, without their units. A dash is 0."""
        found = []
        for column in map(self.roles.__getitem__, self.numeric):
            self.require_results(column)
            place = self.place(column)
            cells = without_units(self.columns[column], place)
            cells = ["0" if cell == "-" else cell for cell in cells] if "-" in cells else cells
            found.append(exact_column(numerals.column(cells, place), place))
        return found

    def require_results(self, column: int) -> None:
        types = [] if self.delimiter else list(map(type, self.columns[column]))
        if Uncomputed in types:
            cause = "has no result in the workbook; let a spreadsheet compute it, and save again"
            raise self.fault(column, types.index(Uncomputed), cause)

    def at(self, row: int | None = None) -> str:
        """Where a row stands in the source, or else the header."""
        line = self.line if row is None else self.lines[row]
        return f"{'line' if self.delimiter else 'row'} {line}" if line else "the header"

    def title(self, column: int) -> str:
        return shown(self.titles[column]) if self.titles[column] else str(column + 1)

    def place(self, column: int) -> Place:
        return lambda row: f"{self.at(row)}, column {self.title(column)}"

    def locate(self, role: str, row: int) -> str:
        return self.place(self.roles[role])(row) if role in self.roles else self.at(row)

    def fault(self, column: int, row: int, cause: str) -> InputError:
        return InputError(f"{self.place(column)(row)}: {shown(self.columns[column][row])} {cause}")

    def flag(self, role: str, column: int) -> str:
        """The flag that gives a column this role."""
        title = self.titles[column]
        is_usable = 0 < len(title) <= 60 and title.isprintable() and self.titles.count(title) == 1
        return flag("column", f"{role}={title if is_usable else column + 1}")

    def without(self, rows: Collection[int]) -> "Grid":
        if not rows:
            return self
        kept = [row not in rows for row in range(len(self.lines))]
        columns = [list(compress(column, kept)) for column in self.columns]
        return replace(self, lines=list(compress(self.lines, kept)), columns=columns)

    def is_comment(self, cells: list[Any]) -> bool:
        """Whether a row begins with # and has no size."""
        size = "".join(map(as_text, cells[self.roles["size"] :][:1]))
        return as_text(cells[0]).startswith("#") and not any(map(str.isdigit, size))

    def filled(self, rows: Iterable[Row], notes: list[str]) -> "Grid":
        """The grid with these rows, except empty ones, comments and repeats of the header."""
        lines: list[int] = []
        kept, comments, lookalikes, width = [], [], [], len(self.titles)
        for line, cells in rows:
            if cells.count("") == len(cells) or cells == self.titles:
                continue
            cells += [""] * (width - len(cells))
            if isinstance(cells[0], str) and cells[0].startswith("#"):
                if self.is_comment(cells):
                    comments.append(line)
                    continue
                lookalikes += [] if cells[0][1:2].isdigit() else [len(lines)]
            lines.append(line)
            kept.append(cells)
        columns = [list(map(itemgetter(column), kept)) for column in range(width)]
        grid = replace(self, lines=lines, columns=columns)
        if comments:
            notes.append(f"lines that begin with # are comments, the first being {comments[0]}")
        if lookalikes:
            notes.append(f"{grid.at(lookalikes[0])} has a size, so it is an item despite its #")
        return grid
