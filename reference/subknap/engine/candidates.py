"""The lazy queue: it finds the densest item while looking at the gains of only a few.

`subknap certify` translates this module into Coq, so it keeps to the Python that it knows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from typing import Annotated, TypeAlias

from subknap.engine.keys import Entry, Keys
from subknap.numbers import Number
from subknap.objectives.base import Prefix
from subknap.paper.greedy import Step

# A list that only `heapq` changes.
Heap: TypeAlias = Annotated[list[Entry], "heap"]

# Of more waiting entries than this, about one in SHARE enters the heap at a time.
FEW = 8192
SHARE = 4
# The border is estimated from one waiting entry in this many. At most FEW.
STRIDE = 64


@dataclass
class Candidates:
    """Items, each under an entry that overstates its density or gives it exactly.

    Gains only fall as the prefix grows, so an entry stays valid. An item that still leads once its
    entry is made exact is the densest. A large heap is slow, so the entries whose key is beyond
    `border` wait in a plain list.

    The first loop of Algorithm 4 also goes back to shorter prefixes. It sets `fork` to the size of
    an item that it may have to take out again, and new entries are marked with that size. When
    the item misses, they are discarded with it, and `rewind` brings back those that they replaced.
    """

    keys: Keys
    heap: Heap
    waiting: list[Entry]
    border: int
    too_large: Number | None  # items and forks of at least this size are discarded
    fork: Number  # 0 if the prefix only grows
    replaced: list[Entry]

    def take_densest(self, prefix: Prefix) -> Step | None:
        """Remove and return the greedy choice on top of the prefix; None if no item is left."""
        while self.heap or self.waiting:
            if not self.heap:
                self._refill(prefix)
                continue
            old = heappop(self.heap)
            if self.too_large is not None and not _counts(old, self.keys.sizes, self.too_large):
                continue
            if self.fork > 0:
                self.replaced.append(old)
            item = old[2]
            if prefix.screens:
                key = self.keys.rough(item, prefix.ceiling(item))
                if key > old[0]:
                    self._push((key, 0, item, self.fork))
                    continue
            gain = prefix.gain(item)
            exact = self.keys.entry(item, gain, self.fork)
            if exact[0] <= self.border and (not self.heap or not self.heap[0] < exact):
                return Step(item, gain, prefix.value)
            self._push(exact)
        return None

    def put_back(self, item: int, gain: Number) -> None:
        """Return an item that was taken with this gain, but not added to the prefix."""
        self._push(self.keys.entry(item, gain, self.fork))

    def discard_from(self, size: Number) -> None:
        """Discard, for good, the items that are at least this large."""
        too_large = self.too_large
        if too_large is None:
            self.too_large = size
        else:
            self.too_large = min([size, too_large])

    def rewind(self, fork: Number, mark: int) -> None:
        """Go back to an earlier fork, and to the moment when `mark` entries had been replaced."""
        self.fork = fork
        entries = _counting(self.replaced[mark:], self.keys.sizes, self.too_large)
        del self.replaced[mark:]
        for entry in entries:
            self._push(entry)

    def _push(self, entry: Entry) -> None:
        if entry[0] <= self.border:
            heappush(self.heap, entry)
        else:
            self.waiting.append(entry)

    def _refill(self, prefix: Prefix) -> None:
        """Move the border, and let the entries before it into the empty heap."""
        if not _counts(self.waiting[0], self.keys.sizes, self.too_large):
            self.waiting = _counting(self.waiting, self.keys.sizes, self.too_large)
            return
        border = _next_border(self.waiting)
        turn = [entry for entry in self.waiting if entry[0] <= border]
        self.waiting = [entry for entry in self.waiting if entry[0] > border]
        self.border = border
        if prefix.batches:
            self._push(turn[0])
            stale = _counting(turn[1:], self.keys.sizes, self.too_large)
            gains = prefix.gains([entry[2] for entry in stale])
            for entry, gain in zip(stale, gains, strict=True):
                if self.fork > 0:
                    self.replaced.append(entry)
                self._push(self.keys.entry(entry[2], gain, self.fork))
        else:
            for entry in turn:
                self._push(entry)


def candidates_of(keys: Keys, entries: Sequence[Entry], too_large: Number | None) -> Candidates:
    """A queue that starts with these entries, less the items of size `too_large` or more."""
    return Candidates(keys, [], list(entries), 0, too_large, 0, [])


def _counts(entry: Entry, sizes: Sequence[Number], too_large: Number | None) -> bool:
    if too_large is None:
        return True
    counts: bool = sizes[entry[2]] < too_large and entry[3] < too_large
    return counts


def _counting(
    entries: Sequence[Entry], sizes: Sequence[Number], too_large: Number | None
) -> list[Entry]:
    if too_large is None:
        return list(entries)
    return [entry for entry in entries if _counts(entry, sizes, too_large)]


def _next_border(waiting: Sequence[Entry]) -> int:
    """A key that at least one waiting entry does not exceed."""
    if len(waiting) <= FEW:
        return max([1] + [entry[0] for entry in waiting])
    sample = sorted([waiting[STRIDE * j][0] for j in range(len(waiting) // STRIDE)])
    return sample[len(sample) // SHARE]
