"""A small instance laid out in full: the size and the value of every subset."""

from collections.abc import Hashable, Iterable
from fractions import Fraction

from subknap.analysis import Report
from subknap.analysis.tabulation import scaled_values, subset_sums, whole_multiples
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap.objectives.oracle import OPT_OUT, Oracle
from subknap.objectives.table import Table
from subknap.objectives.validity import check_table
from subknap.paper.problem import Problem


class Subsets:
    """The items of positive value, renumbered 0, 1, …, with sets as bit masks.

    Sizes and values are scaled to whole numbers, which changes no comparison and no ratio.
    """

    def __init__(self, instance: Instance, report: Report) -> None:
        kept = instance.problem.items
        self._names = instance.named(kept)
        self.items = range(len(kept))
        self.sizes, self._size_scale = whole_multiples([instance.sizes[item] for item in kept])
        self.totals = subset_sums(self.sizes)
        self.values, self._value_scale = scaled_values(instance.function, kept, report)
        self.problem = Problem(self.sizes, Table(self.values), self.items)
        # Stands for infinity: no capacity from here on differs from the one before it.
        self.unbounded = self.totals[-1] + 1
        if isinstance(instance.function, Oracle) and instance.function.watch:
            self._check_callable(instance.function.rounding)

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

    def _check_callable(self, rounding: Exact) -> None:
        """Every gain has been seen, so every gain is checked."""
        try:
            check_table(self.values, self._names, rounding)
        except InputError:
            # Only a failure is worth the slow fractions, which the message has to quote.
            try:
                check_table(list(map(self.true_value, self.values)), self._names, rounding)
            except InputError as error:
                raise InputError(f"{error}; {OPT_OUT}") from None


def require_a_valuable_item(instance: Instance) -> None:
    if not instance.problem.items:
        raise InputError(
            "items: none has a positive value, so there is no ratio to compute; add one that has"
        )


def _divided(scaled: Exact, scale: int) -> Exact:
    return simplest(scaled if scale == 1 else Fraction(scaled, scale))
