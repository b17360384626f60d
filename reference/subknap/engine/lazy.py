"""The greedy order with lazily evaluated gains."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from subknap.engine.queue import Queue
from subknap.engine.ranking import Entry, Ranking, ranking
from subknap.numbers import Number
from subknap.objectives.base import BatchPrefix, Prefix, ScreenedPrefix
from subknap.objectives.deadline import check_deadline
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem

if TYPE_CHECKING:
    from subknap.engine.screening import ScreenedCandidates


def lazy_order(problem: Problem, items: Iterable[int], packed: Iterable[int]) -> Iterator[Step]:
    """The steps of `greedy.greedy_order`."""
    prefix = problem.f.prefix(packed)
    candidates = candidates_on(prefix, problem, items)
    while step := candidates.take_densest(prefix):
        yield step
        prefix.add_with_gain(step.item, step.gain)


def candidates_on(
    prefix: Prefix, problem: Problem, items: Iterable[int]
) -> "Candidates | ScreenedCandidates":
    """The queue that suits f, for choices on top of this prefix as it grows."""
    if isinstance(prefix, ScreenedPrefix):
        from subknap.engine.screening import ScreenedCandidates

        return ScreenedCandidates(problem, items)
    return Candidates(problem, items, prefix)


class Candidates:
    """Items in a queue, each under the density that it had when last looked at.

    Gains only fall as the prefix grows, so an item that still leads once its density is brought
    up to date is the densest. Given the one prefix that all choices will be made on, a whole bucket
    is brought up to date when its turn comes, if that prefix can find gains in batches.
    """

    def __init__(
        self, problem: Problem, items: Iterable[int], prefix: Prefix | None = None
    ) -> None:
        self._sizes = problem.sizes
        self._entry, self._item = order = ranking(problem)
        singles = problem.single_values
        renew = partial(_renewed, order, prefix) if isinstance(prefix, BatchPrefix) else None
        self._queue = Queue([self._entry(item, singles[item]) for item in items], renew)
        self._too_large: Number | None = None
        self._skips_to_sweep = len(self._queue) // 8

    def take_densest(self, prefix: Prefix) -> Step | None:
        """Remove and return the greedy choice on top of the prefix; None if no item is left."""
        check_deadline()
        queue, too_large = self._queue, self._too_large
        entry = queue.pop()
        while entry is not None:
            item = self._item(entry)
            if too_large is not None and self._sizes[item] >= too_large:
                self._count_skip()
                entry = queue.pop()
                continue
            gain = prefix.gain(item)
            current = self._entry(item, gain)
            entry = queue.push_pop(current)
            if entry is current:
                return Step(item, gain, prefix.value)
        return None

    def put_back(self, item: int, gain: Number) -> None:
        """Return an item that was taken with this gain, but not added to the prefix."""
        self._queue.push(self._entry(item, gain))

    def discard_from(self, size: Number) -> None:
        """Discard, for good, the items that are at least this large."""
        if self._too_large is None or size < self._too_large:
            self._too_large = size

    def _count_skip(self) -> None:
        """Discarded items leave when they come to the top, or all at once if many have."""
        self._skips_to_sweep -= 1
        if self._skips_to_sweep < 0:
            sizes, item, too_large = self._sizes, self._item, self._too_large
            self._queue.keep(lambda entry: sizes[item(entry)] < too_large)
            self._skips_to_sweep = len(self._queue) // 8


def _renewed(order: Ranking, prefix: BatchPrefix, entries: list[Entry]) -> Iterator[Entry]:
    items = list(map(order.item, entries))
    return map(order.entry, items, prefix.gains(items))
