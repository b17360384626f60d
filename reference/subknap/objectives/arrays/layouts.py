"""A matrix with a row for each item, dense or sparse, worked on in blocks that fit the cache."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

BLOCK_ENTRIES = 1 << 15

Array: TypeAlias = NDArray[Any]
Positions: TypeAlias = Sequence[int] | Array


class Block(NamedTuple):
    """Some rows of a matrix. For any vector, `vector[columns]` has the shape of their `values`."""

    values: Array
    columns: Any
    lengths: Array | None  # of the rows, if they are sparse and so lie end to end

    def row_sums(self, terms: Array, dtype: Any = float) -> Array:
        """The sum in each row of an array that is shaped like `values`."""
        if self.lengths is None:
            return np.asarray(np.einsum("ij->i", terms, dtype=dtype))
        sums = np.zeros(len(self.lengths), dtype)
        filled = self.lengths > 0  # `reduceat` would give an empty row the entry that follows it
        starts = (self.lengths.cumsum() - self.lengths)[filled]
        sums[filled] = np.add.reduceat(terms, starts, dtype=dtype)
        return sums

    def fold(self, operation: np.ufunc, totals: Array, terms: Array) -> None:
        """Combine the terms in each column into that column's total."""
        if self.lengths is None:
            operation(totals, operation.reduce(terms, axis=0), out=totals)
        else:
            operation.at(totals, self.columns, terms)


class Matrix:
    """A matrix that stores all its entries. `labels` name the columns, by default 0, 1, …."""

    count: int  # of rows
    width: int
    longest: int  # the most entries in a row

    def __init__(self, values: Array, labels: Sequence[Hashable] | None = None) -> None:
        self.values = np.asarray(values)
        self.count, self.width = self.values.shape
        self.longest = self.width
        self.labels = range(self.width) if labels is None else labels
        self.columns, self._ones = np.arange(self.width), np.ones(self.width)

    def row(self, item: int) -> tuple[Array, Array]:
        """The columns and the values of the row's entries."""
        return self.columns, self.values[item]

    def beside(self, item: int, vector: Array) -> tuple[Array, Array]:
        """The values of the row's entries, and those of a vector in the same columns."""
        return self.values[item], vector

    def overlap(self, item: int, vector: Array, scratch: Array) -> float:
        """The sum, in float64, of the lesser of each pair that `beside` gives.

        `scratch` is an array like `vector` that may be written over.
        """
        return float(np.minimum(self.values[item], vector, out=scratch).dot(self._ones))

    def blocks(self, items: Positions) -> Iterator[Block]:
        """These items' rows in turn, as copies that may be written to."""
        height = BLOCK_ENTRIES // (self.longest + 1) + 1
        for first in range(0, len(items), height):
            yield Block(self.values.take(items[first : first + height], axis=0), slice(None), None)

    def whole(self) -> Block:
        """All rows, not copied."""
        return Block(self.values, slice(None), None)

    def transposed(self) -> "Matrix":
        return Matrix(self.values.T)

    def copied(self) -> "Matrix":
        """A copy that later changes to the user's arrays do not reach."""
        return Matrix(_copy(self.values), self.labels)

    def lengths(self) -> Array:
        """The number of entries in each row."""
        lengths = self.whole().lengths
        return np.full(self.count, self.longest) if lengths is None else lengths

    def item_at(self, place: int) -> int:
        """The row of `values.flat[place]`."""
        return int(self.lengths().cumsum().searchsorted(place, side="right"))

    def used_columns(self) -> Array:
        """The columns that have an entry, if only a 0."""
        return np.flatnonzero(np.bincount(self.columns))

    def smallest(self) -> Any:
        """The least positive entry; 1 if that is less."""
        if (least := self.values.min(initial=1)) > 0:
            return least
        blocks = self.blocks(np.arange(self.count))
        return min(np.where(b.values > 0, b.values, 1).min(initial=1) for b in blocks)


class Sparse(Matrix):
    """Compressed rows: those of item i are the entries from `starts[i]` to `starts[i + 1]`."""

    def __init__(
        self,
        starts: Array,
        columns: Array,
        values: Array,
        width: int,
        labels: Sequence[Hashable] | None = None,
    ) -> None:
        self.starts, self.columns, self.values, self.width = starts, columns, values, width
        self.count, self.longest = len(starts) - 1, int(np.diff(starts).max(initial=0))
        self.labels = range(width) if labels is None else labels

    def row(self, item: int) -> tuple[Array, Array]:
        entries = slice(self.starts[item], self.starts[item + 1])
        return self.columns[entries], self.values[entries]

    def beside(self, item: int, vector: Array) -> tuple[Array, Array]:
        columns, values = self.row(item)
        return values, vector[columns]

    def overlap(self, item: int, vector: Array, scratch: Array) -> float:
        return float(np.add.reduce(np.minimum(*self.beside(item, vector)), dtype=float))

    def blocks(self, items: Positions) -> Iterator[Block]:
        chosen = np.asarray(items, np.intp)
        starts = self.starts[chosen]
        lengths = self.starts[chosen + 1] - starts
        ends = lengths.cumsum()
        first = 0
        while first < len(chosen):
            part = slice(first, int(ends.searchsorted(ends[first] + BLOCK_ENTRIES)))
            places = np.repeat(starts[part] + lengths[part] - ends[part], lengths[part])
            places += np.arange(ends[first] - lengths[first], ends[part.stop - 1])
            yield Block(self.values[places], self.columns[places], lengths[part])
            first = part.stop

    def whole(self) -> Block:
        return Block(self.values, self.columns, np.diff(self.starts))

    def transposed(self) -> Matrix:
        order = self.columns.argsort()
        starts = self.columns[order].searchsorted(np.arange(self.width + 1))
        items = np.repeat(np.arange(self.count), np.diff(self.starts))
        return Sparse(starts, items[order], self.values[order], self.count)

    def copied(self) -> Matrix:
        arrays = self.starts.astype(np.intp), _copy(self.columns), _copy(self.values)
        return Sparse(*arrays, self.width, self.labels)


def _copy(values: Array) -> Array:
    return np.array(values, values.dtype.newbyteorder("="), order="C")
