"""Counting how often a listing evaluates f."""

from subknap.numbers import Number
from subknap.objectives.base import Prefix, SetFunction


class Counted(SetFunction):
    """Counts what a user's callable would see: one call for each item on each growing set."""

    def __init__(self, f: SetFunction) -> None:
        self.f, self.evaluations = f, 0

    def empty(self) -> Prefix:
        return _CountedPrefix(self)


class _CountedPrefix(Prefix):
    def __init__(self, counted: Counted) -> None:
        self._counted, self._inner = counted, counted.f.empty()
        self._gains: dict[int, Number] = {}

    def gain(self, item: int) -> Number:
        if item not in self._gains:
            self._counted.evaluations += 1
            self._gains[item] = self._inner.gain(item)
        return self._gains[item]

    def _absorb(self, item: int) -> None:
        self._inner.add(item)
        self._gains = {}
