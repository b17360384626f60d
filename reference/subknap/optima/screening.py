"""Branch and bound on a table of floats. A packing counts only with its exact value.

Given a relaxation and any price q ≥ 0 of room, no packing in a node is worth more than

    base + q·room + Σ max(profit, 0), where an item's profit is its gain - q·size.

The table has n rows and m columns, and the capacity counts as 1. Each term of `base`, a gain or a
size has been through at most 3n + m + 4 roundings, and the sum above adds n + 4. No term exceeds
M = base + Σ gains + q(1 + Σ sizes). So 8(n + m + 8)·u·M, with u = 2^-53, bounds the error of the
sum, with or without one more profit. It also covers underflow, as the best value is not tiny.
"""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.arrays.entries import U, quietly
from subknap.objectives.deadline import check_deadline
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.numbering import Array
from subknap.optima.branching import branch_and_bound
from subknap.optima.search import Search
from subknap.optima.tables import Aim, Table, table_of

# A smaller size is raised to this, which the error bound covers too.
_LEAST_SIZE = 2.0**-200


class _Node(NamedTuple):
    """The packings that hold the rows `chosen` and otherwise only rows of `free`."""

    chosen: tuple[int, ...]
    state: Any
    room: int
    free: Array
    bound: float
    hint: Any


@quietly()
def branch_on_table(search: Search, ceiling: Exact) -> Exact:
    """Improve the search's packing and return an upper bound. `ceiling` is one already known."""
    f, whole = search.problem.f, search.whole_sizes()
    assert isinstance(f, Facility | Influence)
    table = whole and table_of(f, search.problem.items)
    if not whole or not table or search.best_value * 2**500 < table.unit:
        return ceiling
    tree = _Tree(search, table, *whole)
    stack = [_Node((), table.start, whole[1], _useful_rows(search, table), np.inf, None)]
    while stack and search.seconds_left() > 0 and search.best_value < ceiling:
        if (node := stack.pop()).bound >= tree.goal:
            stack += tree.children(node)
    highest = max((node.bound for node in stack), default=0)
    if highest == np.inf:
        return ceiling
    return max(search.best_value, search.attainable(Fraction(highest) * table.unit))


def _useful_rows(search: Search, table: Table) -> Array:
    """Of facilities with the very same benefits, only the smallest is worth packing."""
    f, items, sizes = search.problem.f, search.problem.items, search.problem.sizes
    if not isinstance(f, Facility):
        return np.arange(len(items))
    firsts: dict[int, int] = {}
    useful = []
    for row in sorted(range(len(items)), key=lambda row: sizes[items[row]]):
        check_deadline()
        first = firsts.setdefault(hash(table.cells[row].tobytes()), row)
        if first == row or f.benefits[items[first]] != f.benefits[items[row]]:
            useful.append(row)
    return np.array(useful)


class _Tree:
    def __init__(self, search: Search, table: Table, sizes: dict[int, int], capacity: int) -> None:
        self._search, self._table, self._capacity = search, table, capacity
        self._items = search.problem.items
        self._sizes = [sizes[item] for item in self._items]
        self._size_array = np.array(self._sizes, np.int64 if capacity < 2**63 else object)
        self._float_sizes = np.array([max(size / capacity, _LEAST_SIZE) for size in self._sizes])
        self._error = 8 * (sum(table.cells.shape) + 8) * U
        self.goal = self._least_improvement()

    def children(self, node: _Node) -> Iterator[_Node]:
        """Nodes that hold every packing of this one that could beat the best so far."""
        table = self._table
        self._offer(node.chosen, node.state)
        free = node.free[self._size_array[node.free] <= node.room]
        if not len(free):
            return
        sizes, room = self._float_sizes[free], node.room / self._capacity
        aim = Aim(sizes, room, self.goal, self._search.seconds_left)
        base, gains, shares, hint = table.relax(node.state, free, aim, node.hint)
        price = _price_of_room(gains, sizes, room)
        profits = gains - price * sizes
        error = self._error * (base + gains.sum() + price * (1 + sizes.sum()))
        priced = base + price * room + np.maximum(profits, 0).sum() + error
        if priced < self.goal:
            return
        bound = min(node.bound, priced, table.with_all(node.state, free) * (1 + self._error))
        self._round(node, free[(-shares).argsort()])
        if bound < self.goal:
            return
        node = node._replace(free=free, bound=bound, hint=hint)
        if table.bounds_by_gains and bound <= self.goal * (1 + 4 * table.excess) + 4 * error:
            yield from self._settled_exactly(node)
            return
        # To go against a profit costs the bound that much, which settles the item if too much.
        wanted = priced + profits >= self.goal
        promise = profits if table.bounds_by_gains else shares * sizes
        pivot = int(np.where(wanted, promise, -np.inf).argmax())
        if not wanted[pivot]:
            return
        wanted[pivot] = False
        row, node = int(free[pivot]), node._replace(free=free[wanted])
        yield node._replace(bound=min(bound, priced - max(profits[pivot], 0)))
        state, left = table.after(node.state, row), node.room - self._sizes[row]
        yield node._replace(chosen=(*node.chosen, row), state=state, room=left)

    def _settled_exactly(self, node: _Node) -> Iterator[_Node]:
        """Floats cannot tell a tie from a narrow win. The node stays if the time runs out."""
        search, items = self._search, self._items
        chosen, free = ([items[row] for row in rows] for rows in (node.chosen, node.free))
        bound = branch_and_bound(search, Fraction(node.bound) * self._table.unit, chosen, free)
        self.goal = self._least_improvement()
        if bound > search.best_value:
            yield node

    def _round(self, node: _Node, rows: Array) -> None:
        chosen, state, room = list(node.chosen), node.state, node.room
        for row in rows.tolist():
            if self._sizes[row] <= room:
                chosen.append(row)
                state, room = self._table.after(state, row), room - self._sizes[row]
        self._offer(tuple(chosen), state)

    def _offer(self, rows: tuple[int, ...], state: Any) -> None:
        if self._table.value(state) * (1 + self._error) >= self.goal:
            items = [self._items[row] for row in rows]
            if set(items) != set(self._search.best_items):
                self._search.offer(items, self._search.problem.f.value(items))
                self.goal = self._least_improvement()

    def _least_improvement(self) -> float:
        """A float that no packing better than the best is below."""
        denominator = self._search.problem.f.denominator
        least = self._search.best_value + (Fraction(1, denominator) if denominator else 0)
        return float(min(ratio(least, self._table.unit), 2**500)) * (1 - 4 * U)


def _price_of_room(gains: Array, sizes: Array, room: float) -> float:
    """The density of the first item that does not fit whole."""
    densities = gains / sizes
    order = (-densities).argsort()
    fitting = sizes[order].cumsum().searchsorted(room, side="right")
    return float(densities[order[fitting]]) if fitting < len(order) else 0.0
