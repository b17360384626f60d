"""The builders' work on arrays. This module is imported only when NumPy is worth its time."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np

from subknap.building.columns import WHOLE_FLOATS
from subknap.numbers import Exact, common_denominator
from subknap.objectives import arrays
from subknap.objectives.arrays.decimals import Rows
from subknap.objectives.arrays.influence import MatrixInfluence
from subknap.objectives.arrays.layouts import Matrix, Sparse
from subknap.objectives.influence import Influence

# Longer weights would overflow the floats that bound the gains.
_WEIGHT_BITS = 900


def from_cells(cells: Any, labels: Sequence[Hashable] | None) -> Matrix:
    """A NumPy array or SciPy's compressed rows as a Matrix. Truth values become 0 and 1."""
    cells = cells.astype("uint8") if cells.dtype == bool else cells
    if isinstance(cells, np.ndarray):
        return Matrix(cells, labels)
    return Sparse(cells.indptr, cells.indices, cells.data, cells.shape[1], labels)


def from_rows(rows: Sequence[Any]) -> Matrix | None:
    """Dictionaries, lists or arrays as one Matrix, or None if it would change some number."""
    types = set(map(type, rows))
    is_keyed = types == {dict}
    if not is_keyed and not (types <= {list, tuple, np.ndarray} and len(set(map(len, rows))) == 1):
        return None
    if types == {np.ndarray} and len({row.dtype for row in rows}) == 1:
        return from_cells(np.array(rows), None)
    numbers = list(chain.from_iterable(map(dict.values, rows) if is_keyed else rows))
    types = set(map(type, numbers))
    if not (types <= {int, float, np.int64, np.float64} or types in ({np.float32}, {np.int32})):
        return None
    values = np.array(numbers)
    # Beside floats, a whole number from 2^53 on has been rounded.
    has_both = values.dtype == np.float64 and types & {int, np.int64}
    if has_both and not abs(values).max() < WHOLE_FLOATS:
        return None
    if not is_keyed:
        return Matrix(values.reshape(len(rows), -1))
    places: dict[Hashable, int] = {}
    columns = [places.setdefault(key, len(places)) for row in rows for key in row]
    starts = list(accumulate(map(len, rows), initial=0))
    return Sparse(np.array(starts), np.array(columns), values, len(places), list(places))


def labelled_row(matrix: Matrix, item: int) -> dict[Hashable, Any]:
    """The entries of one row by the labels of their columns."""
    columns, values = matrix.row(item)
    return dict(zip(map(matrix.labels.__getitem__, columns.tolist()), values, strict=True))


def checked_rows(
    matrix: Matrix, most: float, checked: Callable[[int, Any], dict[Hashable, Exact]]
) -> Rows | list[dict[Hashable, Exact]]:
    """A copy of the matrix, or dictionaries if it is small or does not hold machine numbers.

    `checked` reads an item's row, and raises unless its numbers are finite and from 0 to `most`.
    """
    values = matrix.values
    if (
        values.dtype.kind not in "fiu"
        or values.itemsize > 8
        or values.size < arrays.FEWEST_IN_ARRAYS
    ):
        return [checked(item, labelled_row(matrix, item)) for item in range(matrix.count)]
    matrix = matrix.copied()
    values, largest = matrix.values, matrix.values.max()
    if not (values.min() >= 0 and largest <= most and largest < np.inf):
        is_fine = (values >= 0) & (values <= most) & (values < np.inf)
        item = matrix.item_at(int(is_fine.argmin()))
        checked(item, labelled_row(matrix, item))  # raises the error
    return Rows(matrix)


def influence_on(rows: Rows, weights: Mapping[Hashable, Exact]) -> Influence:
    scale = common_denominator(weights.values(), most_bits=_WEIGHT_BITS)
    if scale is None or max(weights.values(), default=0) > 2**_WEIGHT_BITS:
        return Influence(list(rows), weights)
    return MatrixInfluence(rows, weights, scale)


def ones(matrix: Matrix) -> list[list[Hashable]] | None:
    """The labels of the ones in each row, or None unless all entries are the numbers 0 and 1."""
    values = matrix.values
    if values.dtype.kind not in "iuf" or not ((values == 0) | (values == 1)).all():
        return None
    places = np.flatnonzero(values)
    columns = matrix.columns[places] if isinstance(matrix, Sparse) else places % matrix.width
    elements = list(map(matrix.labels.__getitem__, columns.tolist()))
    ends = places.searchsorted(matrix.lengths().cumsum()).tolist()
    return [elements[start:end] for start, end in pairwise([0, *ends])]
