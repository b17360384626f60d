"""The OR-Library's two formats for set covering. A column is an item, and f counts the rows.

Line breaks mean nothing in either.
"""

from collections.abc import Collection, Iterable
from itertools import islice
from typing import NamedTuple

from subknap.errors import InputError
from subknap.inputs.benchmarks import words
from subknap.inputs.covers import distinct
from subknap.inputs.numerals import Numerals
from subknap.inputs.reading import Reading, numbered
from subknap.instance import Instance
from subknap.numbers import positive, shown
from subknap.objectives.coverage import Coverage


def read_scp(text: str, reading: Reading) -> Instance:
    """m n; n costs; for each row a count and the columns that cover it."""
    stream = _Stream(text)
    rows, columns = stream.header()
    costs = list(islice(stream.words, columns))
    stream.taken += len(costs)
    if len(costs) < columns:
        raise stream.cut_off(f"after {len(costs):,} of the {columns:,} costs")
    covers: list[list[int]] = [[] for _ in costs]
    indices = _Indices("column", columns)
    for row in range(1, rows + 1):
        for column in stream.record(indices, "row", row, rows):
            covers[column - 1].append(row)
    stream.require_end(f"{rows:,} rows")
    return _instance("scp", stream, costs, range(2, 2 + columns), covers, reading)


def read_rail(text: str, reading: Reading) -> Instance:
    """m n; for each column its cost, a count and its rows."""
    stream = _Stream(text)
    rows, columns = stream.header()
    indices = _Indices("row", rows)
    costs, covers = [], []
    for column in range(1, columns + 1):
        costs.append(next(stream.words, ""))
        stream.taken += 1
        covers.append(stream.record(indices, "column", column, columns))
    stream.require_end(f"{columns:,} columns")

    def cost_positions() -> Iterable[int]:
        position = 2
        for cover in covers:
            yield position
            position += 2 + len(cover)

    return _instance("rail", stream, costs, cost_positions(), covers, reading)


class _Indices(NamedTuple):
    """The rows or the columns, which a record refers to by number."""

    what: str
    last: int

    def read(self, listed: list[str]) -> tuple[int, ...] | None:
        """The numbers, or None if one of the words is not among them."""
        if not listed:
            return ()
        digits = "".join(listed)
        if not (digits.isascii() and digits.isdigit()) or max(map(len, listed)) > 20:
            return None
        numbers = tuple(map(int, listed))
        return numbers if min(numbers) >= 1 and max(numbers) <= self.last else None


class _Stream:
    """The words of a file, with a count of those taken, from which an error finds its line."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.words = words.words(text)
        self.taken = 0
        self._lengths: dict[str, int] = {}

    def line(self, position: int) -> str:
        return f"line {words.line_of_word(self.text, position)}"

    def header(self) -> tuple[int, int]:
        header = list(islice(self.words, 2))
        self.taken = 2
        if len(header) < 2:
            raise self.cut_off("before the numbers of rows and columns")
        columns = words.count(header[1], f"{self.line(1)}, the number of columns")
        return words.count(header[0], f"{self.line(0)}, the number of rows"), columns

    def record(self, indices: _Indices, what: str, number: int, total: int) -> tuple[int, ...]:
        """A count and that many indices."""
        word = next(self.words, None)
        if word is None:
            raise self.cut_off(f"after {number - 1:,} of the {total:,} {what}s")
        if (length := self._lengths.get(word)) is None:
            try:
                length = self._lengths[word] = words.count(word, "")
            except InputError as error:
                place = f"{self.line(self.taken)}, the count of {what} {number:,}"
                raise type(error)(f"{place}{error}") from None
        listed = list(islice(self.words, length))
        if len(listed) < length:
            raise self.cut_off(f"within {what} {number:,} of {total:,}")
        if (record := indices.read(listed)) is None:
            stray = next(word for word in listed if indices.read([word]) is None)
            raise InputError(
                f"{self.line(self.taken + 1 + listed.index(stray))}: {what} {number:,} lists "
                f"{shown(stray)}, but the {indices.what}s run from 1 to {indices.last:,}; "
                "correct it, or a count before it"
            )
        self.taken += 1 + length
        return record

    def require_end(self, promise: str) -> None:
        if (word := next(self.words, None)) is not None:
            raise InputError(
                f"{self.line(self.taken)}: {shown(word)} follows the {promise} that were "
                "promised; correct the count, or remove what is too much"
            )

    def cut_off(self, where: str) -> InputError:
        return InputError(
            f"{self.line(len(self.text))}: the file ends {where}; "
            "it is cut off, or a count is wrong"
        )


def _instance(
    format: str,
    stream: _Stream,
    costs: list[str],
    cost_positions: Iterable[int],
    covers: Iterable[Collection[int]],
    reading: Reading,
) -> Instance:
    def place(column: int) -> str:
        position = next(islice(cost_positions, column, None))
        return f"{stream.line(position)}, the cost of column {column + 1:,}"

    reading.account.extend([format, "a column is an item, size = its cost, covers = its rows"])
    reading.allow_only(f"the format {format}", "format", "encoding", "decimal")
    sizes = Numerals(reading.decimal, costs).column(costs, positive, place)
    return Instance.around(numbered(sizes), Coverage(tuple(map(distinct, covers)), {}))
