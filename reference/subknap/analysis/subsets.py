"""A small instance laid out in full: the size and the value of every subset."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, simplest, whole_multiples
from subknap.objectives.table import Table
from subknap.objectives.tabulation import subset_sums
from subknap.paper.problem import Problem
from subknap.progress import Progress


class Subsets:
    """The items of positive value, renumbered 0, 1, …, with sets as bit masks.

    Sizes and values are scaled to whole numbers, which changes no comparison and no ratio.
    """

    def __init__(self, instance: Instance, report: Progress) -> None:
        kept = instance.problem.items
        self._names = instance.named(kept)
        self.items = range(len(kept))
        self.sizes, self._size_scale = whole_multiples([instance.sizes[item] for item in kept])
        self.totals = subset_sums(self.sizes)
        self.values, self._value_scale = instance.function.on_all_subsets(kept, report)
        self.problem = Problem(self.sizes, Table(self.values), self.items)
        # Stands for infinity: no capacity from here on differs from the one before it.
        self.unbounded = self.totals[-1] + 1

    def named(self, items: Iterable[int]) -> tuple[Hashable, ...]:
        return tuple(self._names[item] for item in items)

    def scaled_size(self, size: Exact) -> Exact:
        return simplest(size * self._size_scale)

    def scaled_value(self, value: Exact) -> Exact:
        return simplest(value * self._value_scale)

    def true_size(self, scaled: Exact) -> Exact:
        return _divided(scaled, self._size_scale)

    def true_value(self, scaled: Exact) -> Exact:
        return _divided(scaled, self._value_scale)


def set_sizes(instance: Instance, most: int) -> list[Exact] | None:
    """The sizes of all sets but the empty one, worthless items included; None if they are more."""
    totals: set[Exact] = {0}
    for size in instance.sizes:
        totals |= {simplest(total + size) for total in totals}
        if len(totals) > most + 1:
            return None
    return sorted(totals)[1:]


def require_a_valuable_item(instance: Instance) -> None:
    if not instance.problem.items:
        raise InputError(
            "items: none has a positive value, so there is no ratio to compute; add one that has"
        )


def _divided(scaled: Exact, scale: int) -> Exact:
    return simplest(scaled if scale == 1 else Fraction(scaled, scale))
