"""What the algorithms work on: sizes and f by position, over any ordered number type.

`without_worthless` and `curvature` are listings, which `subknap certify` translates into Coq.
The methods of `Problem` that do the same take the values of f from each family's shortcuts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from subknap.numbers import Number, ratio
from subknap.objectives.base import SetFunction


@dataclass(frozen=True)
class Problem:
    """Sizes s, the function f, and the ground set N: ascending positions j with f({j}) > 0."""

    sizes: Sequence[Number]
    f: SetFunction
    items: Sequence[int]

    @property
    def single_values(self) -> Sequence[Number]:
        """f({j}), by position."""
        return self.f.all_single_values(len(self.sizes))

    def size(self, items: Iterable[int]) -> Number:
        return sum(self.sizes[item] for item in items)

    def up_to(self, threshold: Number) -> list[int]:
        """N_θ: the items no larger than the threshold."""
        return [item for item in self.items if self.sizes[item] <= threshold]

    def within(self, threshold: Number) -> "Problem":
        """The problem on N_θ."""
        return Problem(self.sizes, self.f, self.up_to(threshold))

    def curvature(self) -> Number:
        """`curvature`, by the shortcuts that the kind of f has."""
        return 1 - self.f.least_share(self.items, len(self.sizes))


def without_worthless(sizes: Sequence[Number], f: SetFunction) -> Problem:
    """The problem on all positions j with f({j}) > 0."""
    return Problem(sizes, f, valuable([f.value([j]) for j in range(len(sizes))]))


def curvature(problem: Problem) -> Number:
    """c = 1 - min over j of f(j | N - j) / f(j); 0 if there is no item."""
    f = problem.f
    total = f.value(problem.items)
    last_gains = [total - f.value([i for i in problem.items if i != j]) for j in problem.items]
    return _curvature(last_gains, [f.value([j]) for j in problem.items])


def valuable(singles: Sequence[Number]) -> list[int]:
    return [j for j, value in enumerate(singles) if value > 0]


def _curvature(last_gains: Sequence[Number], singles: Sequence[Number]) -> Number:
    return 1 - min(
        [ratio(last, single) for last, single in zip(last_gains, singles, strict=True)], default=1
    )
