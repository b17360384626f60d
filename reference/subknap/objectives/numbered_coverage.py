"""Coverage in flat arrays: dearer to set up, but quicker when every item is looked at often."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain
from typing import Any

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.base import BatchPrefix, SetFunction
from subknap.objectives.numbering import Array, number_values


class NumberedCoverage(SetFunction):
    """The elements are numbered 0, 1, …, and all covers lie end to end.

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
        self.distinct, self.elements = number_values(chain.from_iterable(covers))
        self.starts = np.fromiter(accumulate(map(len, covers), initial=0), np.int64)
        self._units: Array = np.ones(len(self.distinct), np.uint8)
        if weights:
            given = (weights.get(element, 1) for element in self.distinct)
            units = [weight.numerator * denominator // weight.denominator for weight in given]
            # Machine integers overflow silently, so they serve only if no sum can get there.
            self._units = np.array(units, np.int64 if sum(units) < 2**63 else object)

    def empty(self) -> "_Uncovered":
        return _Uncovered(self, self._units.copy())

    def single_values(self, items: Iterable[int]) -> list[Exact]:
        return self.weigh_covers(list(items), self._units)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        elements, _ = self._covers(items)
        times = np.bincount(elements, minlength=len(self._units))
        return self.weigh_covers(items, self._units * (times == 1))

    def weigh_covers(self, items: Sequence[int], units: Array) -> list[Exact]:
        """The weight of each item's cover, given the units that each element counts for."""
        elements, lengths = self._covers(items)
        sums = np.zeros(len(items), np.result_type(units, np.int64))
        filled = lengths > 0  # `reduceat` would give an empty cover the element that follows it
        starts = (lengths.cumsum() - lengths)[filled]
        sums[filled] = np.add.reduceat(units[elements], starts, dtype=sums.dtype)
        return list(map(self.weight, sums.tolist()))

    def weight(self, units: int) -> Exact:
        return ratio(units, self.denominator) if units and self.denominator > 1 else units

    def _covers(self, items: Sequence[int]) -> tuple[Array, Array]:
        """These items' covers end to end, and the length of each."""
        chosen = np.array(items, np.int64)
        ends = self.starts[chosen + 1]
        lengths = ends - self.starts[chosen]
        places = np.repeat(ends - lengths.cumsum(), lengths)
        places += np.arange(len(places))
        return self.elements[places], lengths


class _Uncovered(BatchPrefix):
    def __init__(self, f: NumberedCoverage, units: Array) -> None:
        self._f, self._units = f, units
        # A memory view is quicker for single entries, and gives Python's own integers.
        self._elements, self._starts = f.elements.data, f.starts.data
        self._units_view: Any = units if units.dtype == object else units.data

    def gain(self, item: int) -> Exact:
        units, total = self._units_view, 0
        for element in self._cover(item):
            total += units[element]
        return self._f.weight(total)

    def gains(self, items: Sequence[int]) -> list[Exact]:
        return self._f.weigh_covers(items, self._units)

    def undoer(self, item: int) -> Callable[[], None]:
        cover = np.asarray(self._cover(item))
        return partial(self._units.put, cover, self._units[cover])

    def _absorb(self, item: int) -> None:
        for element in self._cover(item):
            self._units_view[element] = 0

    def _cover(self, item: int) -> Sequence[int]:
        return self._elements[self._starts[item] : self._starts[item + 1]]
