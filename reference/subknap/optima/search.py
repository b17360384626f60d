"""What the exact methods share: the best packing so far, the clock, and fractional filling."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import gcd, inf
from time import monotonic

from subknap.numbers import Exact, Number, ratio
from subknap.objectives.base import common_denominator
from subknap.paper.problem import Problem


@dataclass
class Search:
    """One search for an optimum. Every item of `problem` fits on its own."""

    problem: Problem
    capacity: Exact
    deadline: float = inf
    best_items: Sequence[int] = field(default_factory=list)
    best_value: Exact = 0
    ceiling: Number = inf  # no packing is worth more

    def offer(self, items: Iterable[int], value: Exact) -> None:
        if value > self.best_value:
            self.best_items, self.best_value = list(items), value

    def lower_ceiling(self, bound: Exact) -> None:
        self.ceiling = min(self.ceiling, self.attainable(bound))

    def is_open(self) -> bool:
        return bool(self.ceiling > self.best_value)

    def seconds_left(self) -> float:
        return self.deadline - monotonic()

    def whole_sizes(self) -> tuple[dict[int, int], int] | None:
        """Sizes and capacity in the largest unit that makes the sizes whole, unless it is tiny."""
        sizes, items = self.problem.sizes, self.problem.items
        denominator = common_denominator((sizes[item] for item in items), most_bits=4096)
        if denominator is None:
            return None
        unit = ratio(gcd(*(int(sizes[item] * denominator) for item in items)), denominator)
        return {item: sizes[item] // unit for item in items}, self.capacity // unit

    def attainable(self, bound: Exact) -> Exact:
        """The bound, rounded down to a value that f can take."""
        denominator = self.problem.f.denominator
        if denominator is None:
            return bound
        return Fraction(bound * denominator // 1, denominator) if denominator > 1 else bound // 1


def filled(offers: Iterable[tuple[Exact, Exact]], room: Exact) -> Exact:
    """The most that (gain, size) pairs, densest first, bring if the last may be cut to fit."""
    total: Exact = 0
    for gain, size in offers:
        if size > room:
            cut: Exact = ratio(gain * room, size)
            return total + cut
        total, room = total + gain, room - size
    return total
