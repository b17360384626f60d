"""What the algorithms work on: sizes and f by position, over any ordered number type.

`without_worthless` and `curvature` are listings, which `subknap certify` translates into Coq.
The methods of `Problem` that do the same take the values of f from each family's shortcuts.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from subknap.numbers import Number, ratio
from subknap.objectives.base import SetFunction


@dataclass(frozen=True)
class Problem:
    """Sizes s, the function f, and the ground set N: ascending positions j with f({j}) > 0."""

    sizes: Sequence[Number]
    f: SetFunction
    items: Sequence[int]

    @classmethod
    def of_valuable_items(cls, sizes: Sequence[Number], f: SetFunction) -> "Problem":
        """`without_worthless`, with all single values found at once."""
        everything = cls(sizes, f, range(len(sizes)))
        return everything._with(f, valuable(everything.single_values))

    @cached_property
    def single_values(self) -> Sequence[Number]:
        """f({j}), by position."""
        return self.f.single_values(range(len(self.sizes)))

    def size(self, items: Iterable[int]) -> Number:
        return sum(self.sizes[item] for item in items)

    def up_to(self, threshold: Number) -> list[int]:
        """N_θ: the items no larger than the threshold."""
        return [item for item in self.items if self.sizes[item] <= threshold]

    def within(self, threshold: Number) -> "Problem":
        """The problem on N_θ."""
        return self._with(self.f, self.up_to(threshold))

    def for_all_items(self) -> "Problem":
        """The same problem, with f in the form that suits work on every item."""
        return self._with(self.f.for_all_items(), self.items)

    def curvature(self) -> Number:
        """`curvature`, with all last gains found at once."""
        singles = list(map(self.single_values.__getitem__, self.items))
        return _curvature(self.f.last_gains(self.items), singles)

    def _with(self, f: SetFunction, items: Sequence[int]) -> "Problem":
        """A problem on the same function, which need not compute the single values again."""
        part = Problem(self.sizes, f, items)
        vars(part)["single_values"] = self.single_values
        return part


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
        (ratio(last, single) for last, single in zip(last_gains, singles, strict=True)), default=1
    )
