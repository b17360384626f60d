"""A priority queue whose heap stays small enough for the processor's cache."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from heapq import heapify, heappop, heappush, heappushpop
from math import isqrt

from subknap.engine.ranking import Entry

BUCKET_ENTRIES = 8192


class Queue:
    """Buckets of ascending ranges. The first is a heap; the others are unordered until then.

    `renew` may replace the entries of a bucket whose turn has come by ones that sort no earlier.
    """

    def __init__(
        self, entries: list[Entry], renew: Callable[[list[Entry]], Iterable[Entry]] | None = None
    ) -> None:
        self._renew = renew
        self._buckets = [entries]
        self._limits: list[Entry] = []  # the upper end of each bucket but the last
        self._split_first()
        heapify(self._buckets[0])

    def __len__(self) -> int:
        return sum(map(len, self._buckets))

    def pop(self) -> Entry | None:
        while not self._buckets[0]:
            if not self._limits:
                return None
            del self._buckets[0], self._limits[0]
            self._split_first()
            if self._renew:
                renewed, self._buckets[0] = self._renew(self._buckets[0]), []
                _distribute(renewed, self._buckets, self._limits)
            heapify(self._buckets[0])
        return heappop(self._buckets[0])

    def push(self, entry: Entry) -> None:
        if place := bisect_left(self._limits, entry):
            self._buckets[place].append(entry)
        else:
            heappush(self._buckets[0], entry)

    def push_pop(self, entry: Entry) -> Entry:
        if self._limits and self._limits[0] < entry:
            self._buckets[bisect_left(self._limits, entry)].append(entry)
            return self.pop()
        return heappushpop(self._buckets[0], entry)

    def keep(self, is_wanted: Callable[[Entry], bool]) -> None:
        self._buckets = [list(filter(is_wanted, bucket)) for bucket in self._buckets]
        heapify(self._buckets[0])

    def _split_first(self) -> None:
        """Split the first bucket at quantiles of a sample if it is large."""
        first = self._buckets[0]
        if len(first) > 2 * BUCKET_ENTRIES:
            stride = isqrt(BUCKET_ENTRIES)
            limits = sorted(first[::stride])[stride::stride]
            parts: list[list[Entry]] = [[] for _ in range(len(limits) + 1)]
            _distribute(first, parts, limits)
            self._buckets[:1], self._limits[:0] = parts, limits


def _distribute(entries: Iterable[Entry], buckets: list[list[Entry]], limits: list[Entry]) -> None:
    for entry in entries:
        buckets[bisect_left(limits, entry)].append(entry)
