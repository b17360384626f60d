"""Any f, as its 2^n values indexed by bit mask. The first item is bit 0."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from subknap.numbers import Number, common_denominator, simplest
from subknap.objectives.base import DENOMINATOR_BITS, Prefix, SetFunction, without
from subknap.objectives.tabulation import subset_sums


@dataclass(frozen=True)
class Table(SetFunction):
    kind = "table"
    values: Sequence[Number]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(self.values, DENOMINATOR_BITS)

    @cached_property
    def is_exact(self) -> bool:
        return set(map(type, self.values)) <= {int, Fraction}

    def empty(self) -> Prefix:
        return _Mask(self.values)

    def value(self, items: Iterable[int]) -> Number:
        return self.values[sum(1 << item for item in items)]

    def given(self, packed: Sequence[int]) -> SetFunction:
        bits = [1 << item for item in range(len(self.values).bit_length() - 1)]
        start, masks = sum(bits[item] for item in packed), subset_sums(without(bits, packed))
        return Table([simplest(self.values[start | m] - self.values[start]) for m in masks])


class _Mask(Prefix):
    def __init__(self, values: Sequence[Number]) -> None:
        self._values = values
        self._mask = 0

    def gain(self, item: int) -> Number:
        return self._values[self._mask | 1 << item] - self._values[self._mask]

    def _absorb(self, item: int) -> None:
        self._mask |= 1 << item


def members(mask: int) -> list[int]:
    return [item for item in range(mask.bit_length()) if mask >> item & 1]


def tabulate(f: SetFunction, count: int) -> list[Number]:
    """The values of f on all sets of the first `count` items."""
    return [f.value(members(mask)) for mask in range(1 << count)]
