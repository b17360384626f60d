"""Branch and bound on a relaxation in floats. A packing counts only with its exact value.

Given a `LinearBound` and any price q ≥ 0 of room, no packing in a node is worth more than

    base + q·room + Σ max(profit, 0), where an item's profit is its gain - q·size.

Its array has n rows and m columns, and the capacity counts as 1. Each term of `base`, a gain or a
size has been through at most 3n + m + 4 roundings, and the sum above adds n + 4. No term exceeds
M = base + Σ gains + q(1 + Σ sizes). So 8(n + m + 8)·u·M, with u = 2^-53, bounds the error of the
sum, with or without one more profit. It also covers underflow, as the best value is not tiny.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from subknap.numbers import ratio
from subknap.objectives.arrays.decimals import U, quietly
from subknap.objectives.arrays.layouts import Array
from subknap.objectives.arrays.relaxations import Relaxation, Subproblem
from subknap.optima.gain_bounds import search_below
from subknap.optima.search import Node, Search

# A smaller size is raised to this, which the error bound covers too.
_LEAST_SIZE = 2.0**-200


@quietly()
def branch_on_floats(search: Search, relaxation: Relaxation) -> None:
    """Improve the search's packing and bound."""
    if (whole := search.whole_sizes) and search.best_value * 2**500 >= relaxation.unit:
        sizes, capacity = list(whole[0].values()), whole[1]
        free, notes = relaxation.useful_rows(sizes), (relaxation.start, None)
        children = _Tree(search, relaxation, sizes, capacity).children
        root = Node((), free, capacity, search.upper_bound, notes)
        search.tighten(search.branch_and_bound(root, children))


class _Tree:
    """The search tree. Its nodes hold rows, not items, and their notes are a state and a hint."""

    def __init__(self, search: Search, relaxation: Relaxation, sizes: list[int], capacity: int):
        self._search, self._items, self._relaxation = search, search.problem.items, relaxation
        self._sizes, self._capacity = sizes, capacity
        self._size_array = np.array(sizes, np.int64 if capacity < 2**63 else object)
        self._float_sizes = np.array([max(size / capacity, _LEAST_SIZE) for size in sizes])
        self._error = 8 * (sum(relaxation.cells.shape) + 8) * U
        self._goal = self._least_improvement()

    def children(self, node: Node) -> Iterator[Node]:
        relaxation, (state, hint) = self._relaxation, node.notes
        self._offer(node.chosen, state)
        free = node.free[self._size_array[node.free] <= node.room]
        if not len(free):
            return
        sizes, room = self._float_sizes[free], float(node.room / self._capacity)
        asked = Subproblem(free, sizes, room, self._goal, self._search.seconds_left)
        base, gains, shares, hint = relaxation.bound(state, asked, hint)
        price = _price_of_room(gains, sizes, room)
        profits = gains - price * sizes
        error = self._error * (base + gains.sum() + price * (1 + sizes.sum()))
        priced = base + price * room + np.maximum(profits, 0).sum() + error
        if priced < self._goal:
            return
        bound = min(priced, relaxation.with_all(state, free) * (1 + self._error))
        self._round(node, free[(-shares).argsort()])
        if bound < self._goal:
            return
        node = self._lowered(node._replace(free=free, notes=(state, hint)), bound)
        nearly_goal = self._goal * (1 + 4 * relaxation.excess) + 4 * error
        if relaxation.bounds_by_gains and bound <= nearly_goal:
            yield from self._settled_exactly(node)
            return
        # To go against a profit costs the bound that much, which settles the item if too much.
        wanted = priced + profits >= self._goal
        promise = profits if relaxation.bounds_by_gains else shares * sizes
        pivot = int(np.where(wanted, promise, -np.inf).argmax())
        if not wanted[pivot]:
            return
        wanted[pivot] = False
        row, others = int(free[pivot]), free[wanted]
        if (without := priced - max(profits[pivot], 0)) >= self._goal:
            yield self._lowered(node._replace(free=others), without)
        notes = relaxation.after(state, row), hint
        yield Node((*node.chosen, row), others, node.room - self._sizes[row], node.bound, notes)

    def _lowered(self, node: Node, bound: float) -> Node:
        exact = self._search.attainable(Fraction(bound) * self._relaxation.unit)
        return node._replace(bound=exact) if exact < node.bound else node

    def _settled_exactly(self, node: Node) -> Iterator[Node]:
        """Search the node with exact numbers, since floats cannot tell a tie from a narrow win.

        If the time runs out, the node is given back.
        """
        chosen, free = ([self._items[row] for row in rows] for rows in (node.chosen, node.free))
        bound = search_below(self._search, chosen, free, node.bound)
        self._goal = self._least_improvement()
        if bound > self._search.best_value:
            yield node

    def _round(self, node: Node, rows: Array) -> None:
        """Offer the node's chosen rows, with each of these in turn that still fits."""
        chosen, state, room = list(node.chosen), node.notes[0], node.room
        for row in rows.tolist():
            if self._sizes[row] <= room:
                chosen.append(row)
                state, room = self._relaxation.after(state, row), room - self._sizes[row]
        self._offer(tuple(chosen), state)

    def _offer(self, rows: tuple[int, ...], state: Any) -> None:
        if self._relaxation.value(state) * (1 + self._error) >= self._goal:
            items = [self._items[row] for row in rows]
            if set(items) != set(self._search.best_items):
                self._search.offer(items, self._search.problem.f.value(items))
                self._goal = self._least_improvement()

    def _least_improvement(self) -> float:
        """A float that is at most the value of any packing that beats the best."""
        denominator = self._search.denominator
        least = self._search.best_value + (Fraction(1, denominator) if denominator else 0)
        return float(min(ratio(least, self._relaxation.unit), 2**500)) * (1 - 4 * U)


def _price_of_room(gains: Array, sizes: Array, room: float) -> float:
    """The density of the first item that does not fit whole."""
    densities = gains / sizes
    order = (-densities).argsort()
    fitting = sizes[order].cumsum().searchsorted(room, side="right")
    return float(densities[order[fitting]]) if fitting < len(order) else 0.0
