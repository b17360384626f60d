"""Recognises a matrix in plain Python rows, without importing NumPy for a few numbers."""

from collections.abc import Hashable, Sequence
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from subknap.objectives.arrays import Matrix

FEWEST_ENTRIES = 10_000


def as_matrix(rows: Sequence[Any]) -> "Matrix | None":
    """Many dictionaries, lists or arrays as one matrix, if it holds the very same numbers."""
    keyed = set(map(type, rows)) == {dict}
    if not keyed and not all(map(_is_plain_row, rows)):
        return None
    if not rows or sum(map(len, rows)) < FEWEST_ENTRIES:
        return None
    import numpy as np

    from subknap.objectives.arrays import Dense, Sparse

    if not keyed and len(set(map(len, rows))) > 1:
        return None
    if len({getattr(row, "dtype", None) for row in rows}) == 1 and hasattr(rows[0], "ndim"):
        return Dense(np.array(rows))
    numbers = list(chain.from_iterable(map(dict.values, rows) if keyed else rows))
    types = set(map(type, numbers))
    if not (types <= {int, float, np.int64, np.float64} or types in ({np.float32}, {np.int32})):
        return None
    values = np.array(numbers)
    # Beside floats, a whole number from 2^53 on has been rounded.
    if values.dtype == np.float64 and types & {int, np.int64} and not abs(values).max() < 2**53:
        return None
    if not keyed:
        return Dense(values.reshape(len(rows), -1))
    places: dict[Hashable, int] = {}
    columns = [places.setdefault(key, len(places)) for row in rows for key in row]
    starts = list(accumulate(map(len, rows), initial=0))
    return Sparse(np.array(starts), np.array(columns), values, len(places), list(places))


def _is_plain_row(row: Any) -> bool:
    return type(row) in (list, tuple) or (type(row).__name__ == "ndarray" and row.ndim == 1)
