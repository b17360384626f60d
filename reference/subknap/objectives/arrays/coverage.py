"""Coverage as a sparse matrix: dearer to set up, but quicker when every item is looked at often."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain, count
from typing import Any

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.arrays.layouts import Array, Sparse
from subknap.objectives.base import Prefix, SetFunction


class NumberedCoverage(SetFunction):
    """A row for each item, and a column for each element.

    Weights are kept as whole numbers of units, a unit being 1 / `denominator`.
    """

    kind = "coverage"
    denominator: int

    def __init__(
        self,
        covers: Sequence[Collection[Hashable]],
        weights: Mapping[Hashable, Exact],
        denominator: int,
    ) -> None:
        self.denominator = denominator
        elements, columns = number_values(chain.from_iterable(covers))
        starts = np.fromiter(accumulate(map(len, covers), initial=0), np.int64)
        ones = np.broadcast_to(np.True_, len(columns))
        self.matrix = Sparse(starts, columns, ones, len(elements), elements)
        self._units: Array = np.ones(len(elements), np.uint8)
        if weights:
            given = (weights.get(element, 1) for element in elements)
            units = [weight.numerator * denominator // weight.denominator for weight in given]
            # Machine integers overflow silently, so they serve only if no sum can get there.
            self._units = np.array(units, np.int64 if sum(units) < 2**63 else object)

    def empty(self) -> "_Uncovered":
        return _Uncovered(self, self._units.copy())

    def single_values(self, items: Iterable[int]) -> list[Exact]:
        return self.weigh_covers(list(items), self._units)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        times = np.zeros(self.matrix.width, np.intp)
        for block in self.matrix.blocks(items):
            np.add.at(times, block.columns, 1)
        return self.weigh_covers(items, self._units * (times == 1))

    def weigh_covers(self, items: Sequence[int], units: Array) -> list[Exact]:
        """The weight of each item's cover, given the units that each element counts for."""
        wide = np.result_type(units, np.int64)
        sums = (b.row_sums(units[b.columns], wide).tolist() for b in self.matrix.blocks(items))
        totals = chain.from_iterable(sums)
        return list(totals if self.denominator == 1 else map(self.weight, totals))

    def weight(self, units: int) -> Exact:
        return ratio(units, self.denominator) if units and self.denominator > 1 else units


class _Uncovered(Prefix):
    batches = True

    def __init__(self, f: NumberedCoverage, units: Array) -> None:
        self._f, self._units = f, units
        # A memory view is quicker for single entries, and gives Python's own integers.
        self._elements, self._starts = f.matrix.columns.data, f.matrix.starts.data
        self._units_view: Any = units if units.dtype == object else units.data
        self._whole_weight = f.weight(int(units.sum()))

    def gain(self, item: int) -> Exact:
        if self.value == self._whole_weight:  # as it often is for most of a greedy order
            return 0
        units, total = self._units_view, 0
        for element in self._cover(item):
            total += units[element]
        return self._f.weight(total)

    def gains(self, items: Sequence[int]) -> list[Exact]:
        return self._f.weigh_covers(items, self._units)

    def add_with_gain(self, item: int, gain: Exact) -> None:
        if gain:
            super().add_with_gain(item, gain)

    def undoer(self, item: int) -> Callable[[], None]:
        cover = np.asarray(self._cover(item))
        return partial(self._units.put, cover, self._units[cover])

    def _absorb(self, item: int) -> None:
        for element in self._cover(item):
            self._units_view[element] = 0

    def _cover(self, item: int) -> Sequence[int]:
        return self._elements[self._starts[item] : self._starts[item + 1]]


def number_values(values: Iterable[Hashable]) -> tuple[list[Hashable], Array]:
    """The distinct values, and each value's place among them."""
    places: dict[Hashable, int] = defaultdict(count().__next__)
    numbers = np.fromiter(map(places.__getitem__, values), np.uint32)
    return list(places), numbers
