"""From a table's rows to an instance: a name, a size, and a value or what is covered."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import chain

from subknap.errors import InputError
from subknap.inputs.numerals import Check, Numerals
from subknap.inputs.reading import Reading, Uncomputed, by_name
from subknap.inputs.tables import cover_rows, incidence, summaries
from subknap.inputs.tables.account import give_account
from subknap.inputs.tables.amounts import split_unit, without_unit
from subknap.inputs.tables.cover_column import is_missing_mark
from subknap.inputs.tables.grid import Grid, Row, gather
from subknap.inputs.tables.header import Header, listed
from subknap.instance import Instance
from subknap.numbers import Exact, non_negative, positive, shown
from subknap.objectives.coverage import Coverage

_CHECKS: dict[str, Check] = {"size": positive, "value": non_negative}
_SCALES = re.compile(r"[%‰kKM]|bn|mio\.?|Mio\.?|thousand|million|billion")


def read_table(header: Header, rows: Iterable[Row], reading: Reading) -> Instance:
    """`reading.account` has the format already."""
    if "value" in header.positions:
        reading.forbid("a table with a column of values", "separator", "covers", "missing")
    elif "covers" not in header.positions:
        reading.forbid("a table without a column of covers", "separator")
        if reading.covers == "elements":
            reading.forbid("a table without a column of covers", "covers")
    return _Table(gather(header, rows, reading), reading).instance()


class _Table:
    def __init__(self, grid: Grid, reading: Reading) -> None:
        self._grid, self._header, self._reading = grid, grid.header, reading
        self._positions = positions = grid.header.positions
        self._numeric = [role for role in _CHECKS if role in positions]
        self._remarks: dict[str, str] = {}
        cells = chain.from_iterable(grid.column(positions[role]) for role in self._numeric)
        # Where semicolons delimit, the point is as likely to group thousands.
        self._numerals = Numerals(
            reading.decimal,
            (split_unit(cell)[0] for cell in cells),
            doubt_points=grid.header.delimiter == ";",
        )

    def instance(self) -> Instance:
        header, reading = self._header, self._reading
        if self._positions.keys() >= {"name", "covers"}:
            cover_rows.fill_down(self._grid)
        if reading.summaries != "keep":
            self._skip(self._summary_rows())
        if not self._grid.rows:
            raise InputError(
                f"{header.at(header.line)}: no item follows the header; add a row for each"
            )
        self._refuse_formulas()
        numbers = [self._numbers(self._grid, role) for role in self._numeric]
        self._note_assumptions_on_numbers()
        if totals := self._unlabelled_summaries(numbers):
            self._skip(totals)
            numbers = [self._numbers(self._grid, role) for role in self._numeric]
        elements: list[int] = []
        names = self._names()
        if "value" in self._positions:
            instance = Instance.additive(by_name(names, numbers[0], self._grid.at), numbers[1])
        elif "covers" in self._positions:
            instance, self._remarks["covers"] = cover_rows.instance(
                self._grid, reading, names, numbers[0]
            )
        else:
            elements = incidence.element_columns(self._grid, reading)
            covers = tuple(incidence.covers(self._grid, elements, reading))
            instance = Instance.around(
                by_name(names, numbers[0], self._grid.at), Coverage(covers, {})
            )
        give_account(self._grid, reading, self._remarks, elements)
        return instance

    def _cells(self, role: str) -> list[str]:
        return self._grid.column(self._positions[role])

    def _numbers(self, grid: Grid, role: str) -> list[Exact]:
        position = self._positions[role]
        cells, unit = without_unit(grid.column(position), grid.place(position))
        self._remarks[role] = f"in {unit}" if unit else ""
        if "-" in cells:
            cells = ["0" if cell == "-" else cell for cell in cells]
        return self._numerals.column(cells, _CHECKS[role], grid.place(position))

    def _note_assumptions_on_numbers(self) -> None:
        for role in self._numeric:
            cells, place = self._cells(role), self._grid.place(self._positions[role])
            if _SCALES.fullmatch(self._remarks[role].removeprefix("in ")):
                self._reading.notes.append(
                    f"{place(0)}: {shown(cells[0])} counts as {split_unit(cells[0])[0]}, so every "
                    f"{role}{' and the capacity' * (role == 'size')} is {self._remarks[role]}"
                )
            dashes = (
                at for at, c in enumerate(cells) if not c.isdigit() and split_unit(c)[0] == "-"
            )
            if (row := next(dashes, None)) is not None:
                self._reading.notes.append(f"{place(row)}: a dash counts as 0")

    def _refuse_formulas(self) -> None:
        is_incidence = not self._positions.keys() & {"value", "covers"}
        used = range(len(self._header.cells)) if is_incidence else self._positions.values()
        for position in () if self._header.delimiter else used:
            for row, cell in enumerate(self._grid.column(position)):
                if isinstance(cell, Uncomputed):
                    raise InputError(
                        f"{self._grid.place(position)(row)}: the workbook holds no result for "
                        f"{shown(cell)}; open it in a spreadsheet program, and save it again"
                    )

    def _suspects(self) -> dict[int, summaries.Suspect]:
        """A summary's label stands in place of the name, or beside a name that is empty."""
        rows, spare = self._grid.rows, self._header.spare()
        names = self._cells("name") if "name" in self._positions else [""] * len(rows)
        blank_is_odd = 2 * names.count("") < len(names)
        found = {}
        for row, name in enumerate(names):
            labels = [name] if name else [rows[row][position] for position in spare]
            suspect = next(filter(None, map(summaries.suspect, labels)), None)
            suspect = suspect or (summaries.BLANK if blank_is_odd and not name else None)
            if suspect and (suspect.is_plain or not self._lists_elements(row, name)):
                found[row] = suspect
        return found

    def _covers_of(self, row: int) -> str | None:
        if "covers" not in self._positions:
            return None
        cell = self._grid.rows[row][self._positions["covers"]]
        return "" if is_missing_mark(cell) else cell

    def _lists_elements(self, row: int, name: str) -> bool:
        """Whether it has more than a count. A nameless last row may list all that is covered."""
        is_footer = not name and row == len(self._grid.rows) - 1
        return not is_footer and not (self._covers_of(row) or "0").isdigit()

    def _summary_rows(self) -> set[int]:
        grid, suspects = self._grid, self._suspects()
        if not suspects:
            return set()
        ordinary, columns = grid.without(suspects), []
        for role in self._numeric:
            sure = iter(self._numbers(ordinary, role))
            columns.append(
                [
                    self._number_if_any(cell) if row in suspects else next(sure)
                    for row, cell in enumerate(self._cells(role))
                ]
            )
        cover_nothing = {row for row in suspects if self._covers_of(row) == ""}
        return summaries.Summaries(suspects, columns, cover_nothing).rows(self._reading, grid.at)

    def _number_if_any(self, cell: str) -> Exact | None:
        with suppress(InputError):
            return self._numerals.number(split_unit(cell)[0], non_negative, "")
        return None

    def _unlabelled_summaries(self, numbers: list[list[Exact]]) -> set[int]:
        """Such a row may be a bundle of others, so only the user can have it skipped."""
        reading = self._reading
        rows = [] if reading.summaries == "keep" else summaries.unlabelled(numbers)
        if rows and "value" not in self._positions:
            # The sizes alone prove little, unless the row has a count in place of elements.
            cells = self._cells("covers") if "covers" in self._positions else []
            counts = [row for row, cell in enumerate(cells) if cell.isdigit()]
            rows = rows if rows == counts else []
        if reading.summaries == "skip":
            return set(rows)
        if rows and not any("--summaries skip" in note for note in reading.notes):
            reading.notes.append(
                f"{self._grid.at(rows[0])}: this is the sum of other rows, and was taken for an "
                "item; if it is a total, pass --summaries skip"
            )
        return set()

    def _skip(self, rows: set[int]) -> None:
        if not rows:
            return
        grid, first = self._grid, min(rows)
        if len(rows) == 1:
            note = f"{grid.at(first)} was taken for a total or another summary, not for an item"
        else:
            lines = [str(grid.lines[row]) for row in sorted(rows)]
            some = ", ".join(lines[:10]) + (", …" if len(lines) > 10 else "")
            note = f"{self._header.line_word}s {some} were taken for totals or other summaries"
        if "name" in self._positions:
            names = self._cells("name")
            labels = list(dict.fromkeys(filter(None, (names[row] for row in sorted(rows)))))
            note += f" ({listed(labels, 5)})" if labels else ""
        overrule = "" if self._reading.summaries else "; --summaries keep overrules that"
        self._reading.notes.append(note + overrule)
        self._grid = grid.without(rows)

    def _names(self) -> list[str]:
        if "name" not in self._positions:
            return list(map(str, range(1, len(self._grid.rows) + 1)))
        written = self._cells("name")
        if "" in written and any(written):
            row = written.index("")
            self._reading.notes.append(f"{self._grid.at(row)} has no name, so is called {row + 1}")
        return [name or str(position) for position, name in enumerate(written, start=1)]
