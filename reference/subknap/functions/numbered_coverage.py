"""Coverage in flat arrays: dearer to set up, but quicker when every item is looked at often."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, MutableSequence, Sequence
from itertools import accumulate, chain, count, islice
from operator import itemgetter
from typing import Any

from subknap.functions.base import Prefix, SetFunction, common_denominator
from subknap.numbers import Exact


class NumberedCoverage(SetFunction):
    """The elements are numbered 0, 1, …, and all covers lie end to end."""

    kind = "coverage"

    def __init__(
        self, covers: Sequence[Collection[Hashable]], weights: Mapping[Hashable, Exact]
    ) -> None:
        numbers: dict[Hashable, int] = defaultdict(count().__next__)
        self._elements = array("I")
        incidences = chain.from_iterable(covers)
        # Look-ups in batches wait for memory together. A lone key would not give a tuple.
        while batch := list(islice(incidences, 512)):
            self._elements.extend(itemgetter(*batch, batch[0])(numbers)[:-1])
        self._starts = array("Q", accumulate(map(len, covers), initial=0))
        self._weights: MutableSequence[Any] = (
            [weights.get(element, 1) for element in numbers]
            if weights
            else bytearray([1]) * len(numbers)
        )
        self.denominator = common_denominator(weights.values())

    def empty(self) -> "_Uncovered":
        return _Uncovered(self._elements, self._starts, self._weights[:])

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        """An item's last gain is the weight of the elements that no second item covers."""
        alone = self.empty()
        seen = bytearray(len(self._weights))
        for element in chain.from_iterable(map(alone.cover, items)):
            if seen[element]:
                alone.left[element] = 0
            seen[element] = 1
        return list(map(alone.gain, items))


class _Uncovered(Prefix):
    def __init__(
        self, elements: Sequence[int], starts: Sequence[int], weights: MutableSequence[Any]
    ) -> None:
        self._elements, self._starts = elements, starts
        self.left = weights

    def cover(self, item: int) -> Sequence[int]:
        return self._elements[self._starts[item] : self._starts[item + 1]]

    def gain(self, item: int) -> Exact:
        left, total = self.left, 0
        for element in self.cover(item):
            total += left[element]
        return total

    def _absorb(self, item: int) -> None:
        for element in self.cover(item):
            self.left[element] = 0
