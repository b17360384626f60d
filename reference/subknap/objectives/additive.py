"""Every item has a value of its own: curvature 0."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from subknap.numbers import Number, common_denominator, whole_multiples
from subknap.objectives.base import DENOMINATOR_BITS, Path, Prefix, SetFunction, without
from subknap.objectives.tabulation import Scaled, subset_sums
from subknap.progress import Progress


@dataclass(frozen=True)
class Additive(SetFunction):
    kind = "additive"
    is_additive = True
    values: Sequence[Number]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(self.values, DENOMINATOR_BITS)

    @cached_property
    def is_exact(self) -> bool:
        return set(map(type, self.values)) <= {int, Fraction}

    def empty(self) -> Prefix:
        return _Sum(self.values)

    def path(self) -> Path:
        return _Sums(self)

    def value(self, items: Iterable[int]) -> Number:
        return sum(self.single_values(items))

    def single_values(self, items: Iterable[int]) -> list[Number]:
        return list(map(self.values.__getitem__, items))

    def least_share(self, items: Sequence[int], count: int) -> Number:
        return 1

    def given(self, packed: Sequence[int]) -> SetFunction:
        return Additive(without(self.values, packed))

    def on_all_subsets(self, items: Sequence[int], report: Progress) -> Scaled:
        values, scale = whole_multiples(self.single_values(items))
        return subset_sums(values), scale


class _Sum(Prefix):
    def __init__(self, values: Sequence[Number]) -> None:
        self._values = values

    def gain(self, item: int) -> Number:
        return self._values[item]


class _Sums(Path):
    """The path of an additive f. No gain depends on the set, so only values are undone."""

    def __init__(self, f: Additive) -> None:
        super().__init__(f)
        self._values = f.values
        self._earlier: list[Number] = []

    def gain(self, item: int) -> Number:
        return self._values[item]

    def add_with_gain(self, item: int, gain: Number) -> None:
        self._earlier.append(self.value)
        self.value = self.value + gain

    def shorten(self, length: int) -> None:
        while len(self._earlier) > length:
            self.value = self._earlier.pop()
