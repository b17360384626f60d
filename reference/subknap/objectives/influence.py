"""The expected weight of the targets reached, when items reach them independently."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from subknap.numbers import Exact, ratio, simplest
from subknap.objectives.base import Prefix, SetFunction
from subknap.objectives.deadline import check_deadline

_MOST_ENTRIES_IN_BOUND = 20_000


@dataclass(frozen=True)
class Influence(SetFunction):
    """A target missing from `weights` weighs 1."""

    kind = "influence"
    reaches: Sequence[Mapping[Hashable, Exact]]
    weights: Mapping[Hashable, Exact]

    def elements(self) -> set[Hashable]:
        """The targets that some item mentions."""
        return set().union(*self.reaches)

    def empty(self) -> Prefix:
        return _Reached(self)

    def at_most(self, items: Sequence[int]) -> Exact:
        """The digits of a value grow with each item that reaches a target."""
        if self.count_entries(items) <= _MOST_ENTRIES_IN_BOUND:
            return simplest(self.value(items))
        return sum(self.weights.get(target, 1) for target in self.elements())

    def count_entries(self, items: Sequence[int]) -> int:
        return sum(len(self.reaches[item]) for item in items)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        # A factor 1 - p = 0 cannot be divided out again, so sure hits are counted apart.
        sure: Counter[Hashable] = Counter()
        unreached = dict(self.weights)
        for item in items:
            for target, chance in self.reaches[item].items():
                if chance == 1:
                    sure[target] += 1
                else:
                    unreached[target] = unreached.get(target, 1) * (1 - chance)

        def last_gain(target: Hashable, chance: Exact) -> Exact:
            if chance == 1:
                return unreached.get(target, 1) if sure[target] == 1 else 0
            return 0 if sure[target] else ratio(unreached[target] * chance, 1 - chance)

        return [sum(last_gain(*hit) for hit in self.reaches[item].items()) for item in items]


class _Reached(Prefix):
    def __init__(self, f: Influence) -> None:
        self._f = f
        self._unreached: dict[Hashable, Exact] = {}

    def _left(self, target: Hashable) -> Exact:
        return self._unreached.get(target, self._f.weights.get(target, 1))

    def gain(self, item: int) -> Exact:
        check_deadline()
        return sum(chance * self._left(target) for target, chance in self._f.reaches[item].items())

    def undoer(self, item: int) -> Callable[[], None]:
        before = {target: self._left(target) for target in self._f.reaches[item]}
        return partial(self._unreached.update, before)

    def _absorb(self, item: int) -> None:
        for target, chance in self._f.reaches[item].items():
            self._unreached[target] = self._left(target) * (1 - chance)
