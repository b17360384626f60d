"""What the methods for the optimum share: the best packing and bound so far, and the clock."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from math import gcd, inf
from time import monotonic
from typing import Any, NamedTuple

from subknap.numbers import Exact, Number, common_denominator, ratio
from subknap.paper.problem import Problem

# Methods that work in whole numbers step aside if the common denominator is longer.
WHOLE_BITS = 4096


class Node(NamedTuple):
    """The packings that hold `chosen`, and otherwise only some of `free` within the `room`."""

    chosen: tuple[int, ...]
    free: Any
    room: Exact
    bound: Exact  # none of them is worth more
    notes: Any = None  # what a method hands from a node to its children


@dataclass
class Search:
    """One search for an optimum. Every item of `problem` fits on its own."""

    problem: Problem
    capacity: Exact
    deadline: float = inf
    best_items: Sequence[int] = field(default_factory=list)
    best_value: Exact = 0
    upper_bound: Number = inf  # no packing is worth more

    def offer(self, items: Iterable[int], value: Exact) -> None:
        """Keep this packing if it is the best so far."""
        if value > self.best_value:
            self.best_items, self.best_value = list(items), value

    def tighten(self, bound: Exact) -> None:
        """Keep this upper bound if it is the lowest so far."""
        self.upper_bound = min(self.upper_bound, self.attainable(bound))

    def is_open(self) -> bool:
        return bool(self.upper_bound > self.best_value)

    def seconds_left(self) -> float:
        return self.deadline - monotonic()

    def branch_and_bound(self, root: Node, children: Callable[[Node], Iterable[Node]]) -> Exact:
        """Search depth first while time remains, and return an upper bound for the root.

        `children` offers packings, and splits a node into some that hold every packing of it that
        could still beat the best. The last of them is searched first.
        """
        stack = [root]
        while stack and self.seconds_left() > 0:
            if (node := stack.pop()).bound > self.best_value:
                stack += children(node)
        return self.bound_over(stack)

    def bound_over(self, nodes: Iterable[Node]) -> Exact:
        """The upper bound that holds if only these nodes are left to search."""
        return max([self.best_value, *(node.bound for node in nodes)])

    @cached_property
    def whole_sizes(self) -> tuple[dict[int, int], int] | None:
        """The sizes and the capacity as whole numbers; None if those would be too long."""
        sizes, items = self.problem.sizes, self.problem.items
        denominator = common_denominator((sizes[item] for item in items), WHOLE_BITS)
        if denominator is None:
            return None
        unit = ratio(gcd(*(int(sizes[item] * denominator) for item in items)), denominator)
        return {item: sizes[item] // unit for item in items}, self.capacity // unit

    @cached_property
    def denominator(self) -> int | None:
        """A common denominator of all values of f, if there is a short one."""
        return self.problem.f.find_denominator()

    def attainable(self, bound: Exact) -> Exact:
        """The bound, rounded down to a value that f can take."""
        if (denominator := self.denominator) is None:
            return bound
        return Fraction(bound * denominator // 1, denominator) if denominator > 1 else bound // 1


def fractional_value(offers: Iterable[tuple[Exact, Exact]], room: Exact) -> Exact:
    """What fits into the room if items may be cut. The (gain, size) pairs come densest first."""
    total: Exact = 0
    for gain, size in offers:
        if size > room:
            cut: Exact = ratio(gain * room, size)
            return total + cut
        total, room = total + gain, room - size
    return total
