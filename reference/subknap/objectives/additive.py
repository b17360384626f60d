"""Every item has a value of its own: curvature 0."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from subknap.numbers import Number
from subknap.objectives.base import Prefix, SetFunction, common_denominator


@dataclass(frozen=True)
class Additive(SetFunction):
    kind = "additive"
    values: Sequence[Number]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(self.values)

    def empty(self) -> Prefix:
        return _Sum(self.values)

    def value(self, items: Iterable[int]) -> Number:
        return sum(self.single_values(items))

    def single_values(self, items: Iterable[int]) -> list[Number]:
        return list(map(self.values.__getitem__, items))

    def last_gains(self, items: Sequence[int]) -> list[Number]:
        return self.single_values(items)


class _Sum(Prefix):
    def __init__(self, values: Sequence[Number]) -> None:
        self._values = values

    def gain(self, item: int) -> Number:
        return self._values[item]

    def undoer(self, item: int) -> Callable[[], None]:
        return lambda: None

    def _absorb(self, item: int) -> None:
        """No gain depends on the set."""
