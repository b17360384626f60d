"""The optimum of an additive f, by dynamic programming over a growing core (after Pisinger).

With the items by falling density, the greedy packing holds those before the first miss. The core
grows outwards from there. A state is that packing with some items of the core flipped in or out;
it is dropped if a lighter one is worth as much, or if its linear bound cannot beat the best.
"""

from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from math import inf
from operator import itemgetter
from typing import TypeAlias

from subknap.engine.keys import keys_of
from subknap.numbers import common_denominator
from subknap.optima.search import WHOLE_BITS, Search

# With more states than this, the depth-first search takes over; it needs little memory.
MAX_STATES = 1_000_000

_Flips: TypeAlias = "tuple[int, _Flips] | None"  # a linked list of places in the order
_State: TypeAlias = tuple[int, int, _Flips]  # size, value, flips


def expand_core(search: Search) -> None:
    """Improve the search's packing and bound."""
    problem = search.problem
    singles, entry = problem.single_values, keys_of(problem).entry
    scale = common_denominator((singles[item] for item in problem.items), WHOLE_BITS)
    if scale is None or (whole := search.whole_sizes) is None:
        return
    size_of, capacity = whole
    order = sorted(problem.items, key=lambda item: entry(item, singles[item], 0))
    core = _Core(
        [size_of[item] for item in order],
        [int(singles[item] * scale) for item in order],
        capacity,
        int(search.best_value * scale),
    )
    # A step cannot be cut short, and may take twice as long as the one before it.
    left, longest = search.seconds_left(), 0.0
    while 0 < len(core.states) <= MAX_STATES and left > 2 * longest:
        core.grow()
        before, left = left, search.seconds_left()
        longest = max(longest, before - left) if left < inf else 0
    search.offer((order[place] for place in core.best_places()), Fraction(core.best, scale))
    search.tighten(Fraction(core.upper_bound(), scale))


class _Core:
    """The states, lightest first, that decide the places `first` to `last` of the order."""

    def __init__(self, sizes: list[int], values: list[int], capacity: int, known: int) -> None:
        # An item worth nothing ends the order, so that there always is a next one to add.
        self._sizes, self._values, self._capacity = [*sizes, capacity + 1], [*values, 0], capacity
        self._missed = bisect_right(list(accumulate(sizes)), capacity)
        self._first, self._last = self._missed, self._missed - 1
        self._greedy = sum(sizes[: self._missed]), sum(values[: self._missed]), None
        self._best_flips: _Flips = None
        self.best = max(known, self._greedy[1])
        self.states: list[_State] = [self._greedy]

    def grow(self) -> None:
        can_add = self._last + 2 < len(self._sizes)
        if can_add and (self._first == 0 or (self._last - self._first) % 2):
            self._last += 1
            self._flip(self._last, 1)
        elif self._first > 0:
            self._first -= 1
            self._flip(self._first, -1)
        else:
            self.states = []

    def best_places(self) -> set[int]:
        """The packing worth `best`, if that is more than was known at the start."""
        places, flips = set(range(self._missed)), self._best_flips
        while flips:
            place, flips = flips
            places ^= {place}
        return places

    def upper_bound(self) -> int:
        return max([self.best, *(self._bound(size, value) for size, value, _ in self.states)])

    def _flip(self, place: int, sign: int) -> None:
        more_size, more_value = sign * self._sizes[place], sign * self._values[place]
        if self._priced(self._greedy[0] + more_size, self._greedy[1] + more_value) <= self.best:
            return
        flipped: list[_State] = [
            (s + more_size, v + more_value, (place, flips)) for s, v, flips in self.states
        ]
        states = list(_undominated(sorted(self.states + flipped, key=itemgetter(0))))
        if fitting := bisect_right(states, self._capacity, key=itemgetter(0)):
            _, value, flips = states[fitting - 1]
            if value > self.best:
                self.best, self._best_flips = value, flips
        self.states = [state for state in states if self._bound(state[0], state[1]) > self.best]

    def _priced(self, size: int, value: int) -> int:
        """Room priced at the density of the first miss: no further flip can raise this."""
        room = self._capacity - size
        return value + room * self._values[self._missed] // self._sizes[self._missed]

    def _bound(self, size: int, value: int) -> int:
        """The linear bound: fill at the density after the core, or shed at the one before it."""
        place = self._last + 1 if size <= self._capacity else self._first - 1
        if place < 0:
            return 0
        return value + (self._capacity - size) * self._values[place] // self._sizes[place]


def _undominated(by_size: list[_State]) -> Iterator[_State]:
    """Each state that is worth more than all before it, and than the next of the same size."""
    kept = by_size[0]
    for state in by_size:
        if state[1] > kept[1]:
            if state[0] > kept[0]:
                yield kept
            kept = state
    yield kept
