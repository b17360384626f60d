"""The function of the instance that ends Section 3."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from subknap.numbers import Exact, simplest
from subknap.objectives.base import Prefix, SetFunction
from subknap.objectives.coverage import Coverage
from subknap.objectives.tabulation import Scaled
from subknap.progress import Progress


@dataclass(frozen=True)
class Tightness(SetFunction):
    """Values of i_1, …, i_k, i_(k+1), i_0. Beside i_0, each of i_1, …, i_k loses the share c."""

    kind = "tightness"
    values: Sequence[Exact]
    curvature: Exact

    def empty(self) -> Prefix:
        return _Overlap(self)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        # No gain depends on whether the item itself is in the set.
        return list(map(self.prefix(items).gain, items))

    def given(self, packed: Sequence[int]) -> SetFunction:
        """f as coverage: each item has an element of its own, and i_0 shares one with each i_j."""
        shared = {f"shared {j}": self.curvature * v for j, v in enumerate(self.values[:-2], 1)}
        lists = [*([element] for element in shared), [], list(shared)]
        covers = [[f"own {j}", *elements] for j, elements in enumerate(lists, 1)]
        weights: dict[Hashable, Exact] = {e: simplest(weight) for e, weight in shared.items()}
        for (own, *elements), value in zip(covers, self.values, strict=True):
            weights[own] = simplest(value - sum(shared[element] for element in elements))
        return Coverage(covers, weights).given(packed)

    def on_all_subsets(self, items: Sequence[int], report: Progress) -> Scaled:
        return self.given(()).on_all_subsets(items, report)


class _Overlap(Prefix):
    def __init__(self, f: Tightness) -> None:
        self._f = f
        self._k = len(f.values) - 2
        self._small_total: Exact = 0
        self._has_i0 = False

    def gain(self, item: int) -> Exact:
        value = self._f.values[item]
        if item > self._k:
            return value - self._f.curvature * self._small_total
        if item < self._k and self._has_i0:
            return (1 - self._f.curvature) * value
        return value

    def _absorb(self, item: int) -> None:
        if item < self._k:
            self._small_total += self._f.values[item]
        self._has_i0 |= item > self._k
