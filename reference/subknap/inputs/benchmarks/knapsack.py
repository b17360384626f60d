"""The two formats of 0/1 knapsack benchmarks, with one line for each item."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import TypeAlias

from subknap.errors import InputError
from subknap.inputs.benchmarks import words
from subknap.inputs.numerals import Check, Numerals
from subknap.inputs.reading import Reading, numbered, ordinal
from subknap.instance import Instance
from subknap.numbers import Exact, non_negative, positive, shown

Row: TypeAlias = tuple[int, list[str]]


def read_knapsack(text: str, reading: Reading) -> Instance:
    """n and the capacity, on one line or two; n lines "value size"; perhaps a 0/1 solution."""
    rows = words.rows(text)
    line, header = _next(rows, "n and the capacity", 1, 2)
    count = words.count(header[0], f"line {line}, the number of items")
    capacity = (line, header[1:]) if len(header) == 2 else _next(rows, "the capacity", 1)
    listed = items(rows, count, "value size")
    if (last := next(rows, None)) is not None:
        if len(last[1]) != count or not set(last[1]) <= {"0", "1"}:
            raise _surplus(last, count)
        if count == 2:
            reading.notes.append(f"line {last[0]} was taken for a solution, not for a third item")
        require_end(rows, count)
    positions = _positions("knapsack", {"value": 0, "size": 1}, reading)
    return instance(text, listed, positions, capacity, reading)


def read_jooken(text: str, reading: Reading) -> Instance:
    """n; n lines "id value size"; the capacity. Like all unnamed items, these count from 1."""
    rows = words.rows(text)
    line, header = _next(rows, "n", 1)
    count = words.count(header[0], f"line {line}, the number of items")
    listed = items(rows, count, "id value size")
    capacity = _next(rows, f"the capacity, after the {count:,} items that were promised", 1)
    require_end(rows, count)
    positions = _positions("jooken", {"value": 1, "size": 2}, reading)
    return instance(text, listed, positions, capacity, reading)


def _next(rows: Iterator[Row], what: str, *lengths: int) -> Row:
    row = next(rows, None)
    if row is None:
        raise InputError(f"the file ends before {what}; it seems to be cut off")
    if len(row[1]) not in lengths:
        raise InputError(f"line {row[0]}: expected {what}, but found {shown(' '.join(row[1]))}")
    return row


def items(rows: Iterator[Row], count: int, layout: str) -> list[Row]:
    width = len(layout.split())
    found: list[Row] = []
    for row in islice(rows, count):
        if len(row[1]) != width:
            raise InputError(
                f"line {row[0]}: expected {layout!r} for item {len(found) + 1:,} of {count:,}, "
                f"but found {shown(' '.join(row[1]))}; correct this line or the count"
            )
        found.append(row)
    if len(found) < count:
        place = f"line {found[-1][0]}" if found else "the header"
        raise InputError(
            f"{place}: the file ends after {len(found):,} of the {count:,} items that were "
            "promised; it is cut off, or the count is wrong"
        )
    return found


def require_end(rows: Iterator[Row], count: int) -> None:
    if (row := next(rows, None)) is not None:
        raise _surplus(row, count)


def _surplus(row: Row, count: int) -> InputError:
    return InputError(
        f"line {row[0]}: {shown(' '.join(row[1]))} follows the {count:,} items that were "
        "promised; correct the count, or remove what is too much"
    )


def _positions(format: str, usual: Mapping[str, int], reading: Reading) -> dict[str, int]:
    """Where the value and the size stand in a line. Naming one of them moves the other."""
    reading.account.append(format)
    reading.allow_only(f"the format {format}", "format", "encoding", "decimal", "columns")
    width, positions = max(usual.values()) + 1, dict(usual)
    for role, choice in reading.columns.items():
        if role not in usual or not 1 <= (number := ordinal(choice) or 0) <= width:
            raise InputError(
                f"--column {role}={choice} does not apply to the format {format}, which has only "
                f"a value and a size, in columns 1 to {width}; write one such as --column size=1"
            )
        positions[role] = number - 1
    if len(reading.columns) == 1 and positions["value"] == positions["size"]:
        positions = {"value": usual["size"], "size": usual["value"]}
    overrule = "" if reading.columns else " (--column overrules that)"
    reading.account.append(
        f"value = column {positions['value'] + 1}, size = column {positions['size'] + 1}{overrule}"
    )
    return positions


def instance(
    text: str, rows: list[Row], positions: Mapping[str, int], capacity: Row, reading: Reading
) -> Instance:
    numerals = Numerals(reading.decimal, words.words(text))

    def column(role: str, check: Check) -> list[Exact]:
        cells = [row[positions[role]] for _, row in rows]
        return numerals.column(cells, check, lambda i: f"line {rows[i][0]}, {role}")

    return Instance.additive(
        numbered(column("size", positive)),
        column("value", non_negative),
        capacity=numerals.number(capacity[1][0], non_negative, f"line {capacity[0]}, capacity"),
    )
