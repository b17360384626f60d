"""Facility location and influence on a matrix that stays an array of machine numbers.

Floats give ceilings on the gains, with rigorous error bounds. Every value that is returned, and
every gain on which an item is chosen, is exact.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from math import inf

from subknap.numbers import Exact, common_denominator, in_unit_interval, non_negative
from subknap.objectives.arrays.decimals import Rows
from subknap.objectives.arrays.facility import MatrixFacility
from subknap.objectives.arrays.influence import MatrixInfluence
from subknap.objectives.arrays.layouts import Dense, Matrix, Sparse
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence

__all__ = ["Dense", "Matrix", "Sparse", "facility_of", "influence_of"]

# With fewer entries, dictionaries of exact numbers are quicker.
FEWEST_IN_ARRAYS = 1000


def facility_of(matrix: Matrix, names: Sequence[Hashable]) -> Facility:
    reader = _Reader(matrix, names, "benefits", non_negative)
    if not _suits_arrays(matrix):
        return Facility(reader.dictionaries())
    return MatrixFacility(reader.rows(inf))


def influence_of(
    matrix: Matrix, names: Sequence[Hashable], weights: Mapping[Hashable, Exact]
) -> Influence:
    reader = _Reader(matrix, names, "reaches", in_unit_interval)
    scale = common_denominator(weights.values(), most_bits=900)
    if not _suits_arrays(matrix) or scale is None or max(weights.values(), default=0) > 2**900:
        return Influence(reader.dictionaries(), weights)
    return MatrixInfluence(reader.rows(1), weights, scale)


def _suits_arrays(matrix: Matrix) -> bool:
    values = matrix.values
    return values.dtype.kind in "fiu" and values.itemsize <= 8 and values.size >= FEWEST_IN_ARRAYS


class _Reader:
    """Checks the entries. An error names the first bad one."""

    def __init__(
        self,
        matrix: Matrix,
        names: Sequence[Hashable],
        what: str,
        read: Callable[[object, str], Exact],
    ) -> None:
        self._matrix, self._names, self._what, self._read = matrix, names, what, read

    def dictionaries(self) -> list[dict[Hashable, Exact]]:
        return list(map(self._dictionary, range(self._matrix.count)))

    def rows(self, most: float) -> Rows:
        matrix = self._matrix.copied()
        values = matrix.values
        largest = values.max()
        if not (values.min() >= 0 and largest <= most and largest < inf):
            fine = (values >= 0) & (values <= most) & (values < inf)
            self._dictionary(matrix.item_at(int(fine.argmin())))  # raises the error
        return Rows(matrix)

    def _dictionary(self, item: int) -> dict[Hashable, Exact]:
        place = f"{self._what} of item {self._names[item]!r}"
        columns, values = self._matrix.row(item)
        labels = map(self._matrix.labels.__getitem__, columns.tolist())
        return {
            label: self._read(entry, f"{place}, at {label!r}")
            for label, entry in zip(labels, values, strict=True)
        }
