"""What the algorithms work on: sizes and f by position, over any ordered number type."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from subknap.functions.base import SetFunction
from subknap.numbers import Number, ratio


@dataclass(frozen=True)
class Problem:
    """Sizes s, the function f, and the ground set N: ascending positions j with f({j}) > 0."""

    sizes: Sequence[Number]
    f: SetFunction
    items: Sequence[int]

    def size(self, items: Iterable[int]) -> Number:
        return sum(self.sizes[item] for item in items)

    def up_to(self, threshold: Number) -> list[int]:
        """N_θ: the items no larger than the threshold."""
        return [item for item in self.items if self.sizes[item] <= threshold]

    def curvature(self) -> Number:
        """c = 1 - min over j of f(j | N - j) / f(j); 0 if there is no item."""
        shares = map(ratio, self.f.last_gains(self.items), self.f.single_values(self.items))
        return 1 - min(shares, default=1)
