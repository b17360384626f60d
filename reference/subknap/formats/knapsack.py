"""The two formats of 0/1 knapsack benchmarks, with one line for each item."""

from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from subknap.errors import InputError
from subknap.formats import words
from subknap.formats.numerals import Numerals
from subknap.formats.reading import Reading, numbered
from subknap.instance import Instance
from subknap.numbers import non_negative, positive, shown

Row: TypeAlias = tuple[int, list[str]]


def read_knapsack(text: str, reading: Reading) -> Instance:
    """n and the capacity, on one line or two; n lines "value size"; perhaps a 0/1 solution."""
    rows = words.rows(text)
    line, header = _next(rows, "n and the capacity", 1, 2)
    count = words.count(header[0], f"line {line}, the number of items")
    capacity = (line, header[1:]) if len(header) == 2 else _next(rows, "the capacity", 1)
    items = _items(rows, count, "value size")
    if (last := next(rows, None)) is not None:
        if len(last[1]) != count or not set(last[1]) <= {"0", "1"}:
            raise _surplus(last, count)
        if count == 2:
            reading.notes.append(f"line {last[0]} was taken for a solution, not for a third item")
        _require_end(rows, count)
    return _instance(text, items, capacity, reading)


def read_jooken(text: str, reading: Reading) -> Instance:
    """n; n lines "id value size"; the capacity. Like all unnamed items, these count from 1."""
    rows = words.rows(text)
    line, header = _next(rows, "n", 1)
    count = words.count(header[0], f"line {line}, the number of items")
    items = _items(rows, count, "id value size")
    capacity = _next(rows, f"the capacity, after the {count:,} items that were promised", 1)
    _require_end(rows, count)
    return _instance(text, items, capacity, reading)


def _next(rows: Iterator[Row], what: str, *lengths: int) -> Row:
    row = next(rows, None)
    if row is None:
        raise InputError(f"the file ends before {what}; it seems to be cut off")
    if len(row[1]) not in lengths:
        raise InputError(f"line {row[0]}: expected {what}, but found {shown(' '.join(row[1]))}")
    return row


def _items(rows: Iterator[Row], count: int, layout: str) -> list[Row]:
    width = len(layout.split())
    items: list[Row] = []
    for row in islice(rows, count):
        if len(row[1]) != width:
            raise InputError(
                f"line {row[0]}: expected {layout!r} for item {len(items) + 1:,} of {count:,}, "
                f"but found {shown(' '.join(row[1]))}; correct this line or the count"
            )
        items.append(row)
    if len(items) < count:
        place = f"line {items[-1][0]}" if items else "the header"
        raise InputError(
            f"{place}: the file ends after {len(items):,} of the {count:,} items that were "
            "promised; it is cut off, or the count is wrong"
        )
    return items


def _require_end(rows: Iterator[Row], count: int) -> None:
    if (row := next(rows, None)) is not None:
        raise _surplus(row, count)


def _surplus(row: Row, count: int) -> InputError:
    return InputError(
        f"line {row[0]}: {shown(' '.join(row[1]))} follows the {count:,} items that were "
        "promised; correct the count, or remove what is too much"
    )


def _instance(text: str, items: list[Row], capacity: Row, reading: Reading) -> Instance:
    numerals = Numerals(reading.decimal, words.words(text))
    values = [cells[-2] for _, cells in items]
    sizes = [cells[-1] for _, cells in items]
    return Instance.additive(
        numbered(numerals.column(sizes, positive, lambda i: f"line {items[i][0]}, size")),
        numerals.column(values, non_negative, lambda i: f"line {items[i][0]}, value"),
        capacity=numerals.number(capacity[1][0], non_negative, f"line {capacity[0]}, capacity"),
    )
