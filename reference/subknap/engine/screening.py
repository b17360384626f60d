"""The lazy queue for a function whose gains have float ceilings that are cheap, in batches.

Floats only ever rule items out. An item is chosen when its exact density leads a queue in which
every other item stands under its own exact density or under a rigorous ceiling on it.
"""

from collections.abc import Iterable
from heapq import heappop, heappush
from itertools import repeat
from math import inf
from typing import Any, TypeAlias

import numpy as np

from subknap.engine.ceilings import density_ceilings, floors_of, nearest_float
from subknap.numbers import Exact, Number, ratio
from subknap.objectives.arrays.layouts import Array
from subknap.objectives.base import Prefix, Screened, ScreenedPrefix
from subknap.objectives.deadline import check_deadline
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem

FIRST_BATCH = 16
LARGEST_BATCH = 1024
LET_IN_AT_ONCE = 2048
# In the heap, this stands for the first item that is waiting outside it.
_NEXT_WAITING = -1

# (-ceiling, -inf, item), or (-d rounded, -d, item) for an exact density d. Rounding is monotone, so
# a rounded d above a ceiling means that d is above it. At equal floats, the ceiling comes first.
_Entry: TypeAlias = tuple[float, Any, int]


class ScreenedCandidates:
    """As `lazy.Candidates`. If `rewindable`, it keeps the entries that it replaces."""

    def __init__(self, problem: Problem, items: Iterable[int], rewindable: bool = False) -> None:
        assert isinstance(problem.f, Screened)
        self._sizes, self._size_floors = problem.sizes, floors_of(problem.sizes)
        self._too_large: Number = inf
        self._rewindable = rewindable
        self.history: list[_Entry] = []
        listed = np.fromiter(items, np.intp)
        self._first_ceilings = np.zeros(len(self._sizes))
        ceilings = density_ceilings(problem.f.float_singles[listed], self._size_floors[listed])
        self._first_ceilings[listed] = ceilings
        # Most items of a large instance never come near the top, so they wait outside the heap.
        self._waiting = listed[(-ceilings).argsort()]
        self._heap: list[_Entry] = []
        # For each item that was let in: its one entry that counts, or None if it is taken.
        self._valid: dict[int, _Entry | None] = {}
        self._let_in()

    def take_densest(self, prefix: Prefix) -> Step | None:
        assert isinstance(prefix, ScreenedPrefix)
        screened: set[int] = set()
        gains: dict[int, Exact] = {}
        batch = FIRST_BATCH
        while True:
            check_deadline()
            if stale := self._pop_unscreened(batch, screened):
                items = [entry[2] for entry in stale]
                ceilings = density_ceilings(prefix.ceilings(items), self._size_floors[items])
                self._lower(stale, _entries(items, ceilings))
                batch = min(2 * batch, LARGEST_BATCH)
            elif not self._heap:
                return None
            elif (item := (entry := heappop(self._heap))[2]) in gains:
                self._valid[item] = None
                self._remember([entry])
                return Step(item, gains[item], prefix.value)
            else:
                gains[item] = prefix.gain(item)
                self._remember([entry])
                self.put_back(item, gains[item])

    def put_back(self, item: int, gain: Exact) -> None:
        density = ratio(gain, self._sizes[item])
        entry = self._valid[item] = -nearest_float(density), -density, item
        heappush(self._heap, entry)

    def discard_from(self, size: Number) -> None:
        self._too_large = min(size, self._too_large)

    def rewind(self, history_length: int) -> None:
        earliest = {entry[2]: entry for entry in reversed(self.history[history_length:])}
        del self.history[history_length:]
        self._valid.update(earliest)
        for entry in earliest.values():
            heappush(self._heap, entry)

    def _pop_unscreened(self, most: int, screened: set[int]) -> list[_Entry]:
        """The leading entries, up to the first that has been looked at on this prefix."""
        heap, valid, sizes, too_large = self._heap, self._valid, self._sizes, self._too_large
        popped: list[_Entry] = []
        while heap and len(popped) < most:
            item = (entry := heap[0])[2]
            if item == _NEXT_WAITING:
                heappop(heap)
                self._let_in()
                continue
            if valid[item] is entry and sizes[item] < too_large:
                if item in screened:
                    break
                screened.add(item)
                popped.append(entry)
            heappop(heap)
        return popped

    def _lower(self, old: list[_Entry], new: list[_Entry]) -> None:
        """An exact density is kept if it still says more, so that ties are not gone over again."""
        self._remember(old)
        for entry in map(max, old, new):
            self._valid[entry[2]] = entry
            heappush(self._heap, entry)

    def _remember(self, entries: list[_Entry]) -> None:
        if self._rewindable:
            self.history += entries

    def _let_in(self) -> None:
        turn, self._waiting = self._waiting[:LET_IN_AT_ONCE], self._waiting[LET_IN_AT_ONCE:]
        items = [item for item in turn.tolist() if self._sizes[item] < self._too_large]
        entries = _entries(items, self._first_ceilings[items])
        self._valid.update(zip(items, entries, strict=True))
        entries += _entries([_NEXT_WAITING], self._first_ceilings[self._waiting[:1]])
        for entry in entries:
            heappush(self._heap, entry)


def _entries(items: list[int], ceilings: Array) -> list[_Entry]:
    return list(zip((-ceilings).tolist(), repeat(-inf), items, strict=False))
