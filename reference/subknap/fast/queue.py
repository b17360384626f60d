"""A priority queue whose heap stays small enough for the processor's cache."""

from collections.abc import Callable
from heapq import heapify, heappop, heappush, heappushpop

from subknap.fast.ranking import Entry

# Up to this many entries, one heap holds them all.
HEAP_ENTRIES = 16_384


class Queue:
    """The least entries are in a heap. The others wait in a list until the heap runs empty."""

    def __init__(self, entries: list[Entry]) -> None:
        self._heap: list[Entry] = []
        self._waiting = entries
        self._boundary: Entry | None = None  # between the two, if any entry waits

    def __len__(self) -> int:
        return len(self._heap) + len(self._waiting)

    def pop(self) -> Entry | None:
        if not self._heap:
            if not self._waiting:
                return None
            self._refill()
        return heappop(self._heap)

    def push(self, entry: Entry) -> None:
        if self._boundary is not None and self._boundary < entry:
            self._waiting.append(entry)
        else:
            heappush(self._heap, entry)

    def push_pop(self, entry: Entry) -> Entry:
        if self._boundary is not None and self._boundary < entry:
            self._waiting.append(entry)
            return self.pop()
        return heappushpop(self._heap, entry)

    def keep(self, is_wanted: Callable[[Entry], bool]) -> None:
        self._heap = list(filter(is_wanted, self._heap))
        self._waiting = list(filter(is_wanted, self._waiting))
        heapify(self._heap)

    def _refill(self) -> None:
        waiting = self._waiting
        if len(waiting) <= HEAP_ENTRIES:
            self._heap, self._waiting, self._boundary = waiting, [], None
            heapify(waiting)
            return
        # Each sort is paid for by the fixed share of the entries that it hands over.
        waiting.sort()
        share = max(HEAP_ENTRIES, len(waiting) // 16)
        self._heap, self._boundary = waiting[:share], waiting[share - 1]
        del waiting[:share]
