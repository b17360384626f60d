"""The weight of the elements that the items cover."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from subknap.functions.base import Prefix, SetFunction, common_denominator
from subknap.numbers import Exact


@dataclass(frozen=True)
class Coverage(SetFunction):
    """No cover repeats an element. An element missing from `weights` weighs 1."""

    kind = "coverage"
    covers: Sequence[Collection[Hashable]]
    weights: Mapping[Hashable, Exact]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(self.weights.values())

    def empty(self) -> Prefix:
        return _Covered(self)

    def weigh(self, elements: Iterable[Hashable]) -> Exact:
        return sum(self.weights.get(element, 1) for element in elements)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        times = Counter(chain.from_iterable(self.covers[item] for item in items))
        return [self.weigh(e for e in self.covers[item] if times[e] == 1) for item in items]


class _Covered(Prefix):
    def __init__(self, f: Coverage) -> None:
        self._f = f
        self._covered: set[Hashable] = set()

    def gain(self, item: int) -> Exact:
        cover = self._f.covers[item]
        if not self._f.weights:
            return len(cover) - len(self._covered.intersection(cover))
        return self._f.weigh(e for e in cover if e not in self._covered)

    def _absorb(self, item: int) -> None:
        self._covered.update(self._f.covers[item])
