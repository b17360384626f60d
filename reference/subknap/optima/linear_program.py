"""Branch and bound for coverage and facility location, on Lagrangian bounds in whole numbers.

Coverage is facility location where each item offers an element its weight. For any prices p ≥ 0
of the clients and q ≥ 0 of the capacity, a packing S is worth at most

    Σ p + q + Σ over the i in S of its profit, Σ max(benefit - p, 0) - q·s(i)/B.

A linear program proposes the prices. Poor ones weaken the bound, but cannot make it wrong.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from math import inf, isfinite
from typing import NamedTuple

import highspy

from subknap.engine.algorithms import lazy_order
from subknap.numbers import Exact
from subknap.objectives.tabulation import Offers
from subknap.optima.search import Node, Search
from subknap.progress import check_deadline

# Prices are rounded to this many steps of the largest benefit.
_STEPS = 1 << 48


def branch_on_prices(search: Search, offers: Offers, *, root_only: bool = False) -> None:
    """Improve the search's packing and bound. `offers` are those of its items, in order."""
    denominator, whole = search.denominator, search.whole_sizes
    if denominator is None or whole is None:
        return
    children = _Pricing(search, offers, denominator, *whole).children
    root = Node((), search.problem.items, whole[1], search.upper_bound)
    if root_only:
        search.tighten(search.bound_over(children(root)))
    else:
        search.tighten(search.branch_and_bound(root, children))


class _Pricing:
    def __init__(
        self, search: Search, offers: Offers, denominator: int, sizes: dict[int, int], capacity: int
    ) -> None:
        self._search, self._sizes, self._capacity = search, sizes, capacity
        self._denominator = denominator
        clients: dict[Hashable, int] = {}
        self._benefits: dict[int, list[tuple[int, int]]] = {}
        for item, row in zip(search.problem.items, offers, strict=True):
            check_deadline()
            self._benefits[item] = [
                (clients.setdefault(client, len(clients)), int(benefit * denominator) * _STEPS)
                for client, benefit in row
            ]
        self._largest = max(benefit for row in self._benefits.values() for _, benefit in row)
        self._program = LinearProgram(self._benefits, len(clients), self._largest, sizes, capacity)

    def children(self, node: Node) -> list[Node]:
        search, chosen, room = self._search, node.chosen, node.room
        free = [item for item in node.free if self._sizes[item] <= room]
        solution = self._program.solve(set(chosen), set(free), search.seconds_left())
        shares = solution.shares
        self._round(chosen, [item for item in free if shares[item] > 1e-6], shares, room)

        total, profits = self._priced(solution, chosen, free)
        unit = _STEPS * self._capacity  # the least step of f, on the scale of `total`
        bound = min(node.bound, Fraction(total // unit, self._denominator))
        slack = total - (int(search.best_value * self._denominator) + 1) * unit
        if slack < 0 or not free:
            return []
        # To go against a profit costs the bound that much, which settles the item if too much.
        settled = [item for item in free if profits[item] > slack]
        free = [item for item in free if abs(profits[item]) <= slack]
        additions = [settled]
        if free:
            pivot = max(free, key=lambda i: min(shares[i], 1 - shares[i]) + 1e-3 * shares[i])
            free.remove(pivot)
            additions.append([*settled, pivot])
        rooms = ((added, room - sum(map(self._sizes.__getitem__, added))) for added in additions)
        return [Node((*chosen, *added), free, left, bound) for added, left in rooms if left >= 0]

    def _priced(
        self, solution: "Solution", chosen: Iterable[int], free: Iterable[int]
    ) -> tuple[int, dict[int, int]]:
        """The bound and the free items' profits, all multiplied by the capacity."""
        prices = list(map(self._whole_price, solution.client_prices))
        capacity_price = self._whole_price(solution.capacity_price)

        def profit(item: int) -> int:
            margins = (benefit - prices[client] for client, benefit in self._benefits[item])
            earned = sum(margin for margin in margins if margin > 0)
            return earned * self._capacity - capacity_price * self._sizes[item]

        profits = {item: profit(item) for item in free}
        total = (sum(prices) + capacity_price) * self._capacity + sum(map(profit, chosen))
        return total + sum(gain for gain in profits.values() if gain > 0), profits

    def _whole_price(self, price: float) -> int:
        return max(round(price * _STEPS), 0) * (self._largest // _STEPS)

    def _round(
        self, chosen: Iterable[int], used: list[int], shares: dict[int, float], room: Exact
    ) -> None:
        """Offer a packing near the fractional one: its larger shares, then greedily the rest."""
        problem, packed = self._search.problem, list(chosen)
        rest = []
        for item in sorted(used, key=shares.__getitem__, reverse=True):
            if shares[item] > 0.5 and self._sizes[item] <= room:
                packed.append(item)
                room -= self._sizes[item]
            else:
                rest.append(item)
        for step in lazy_order(problem, rest, tuple(packed)):
            if self._sizes[step.item] > room:
                break
            packed.append(step.item)
            room -= self._sizes[step.item]
        self._search.offer(packed, problem.f.value(packed))


class Solution(NamedTuple):
    """A solution in floats, which is not trusted. Prices are in units of the largest benefit."""

    shares: dict[int, float]  # of each item in the fractional packing
    client_prices: list[float]
    capacity_price: float


class LinearProgram:
    """Maximize Σ b·y(client, b), where a client's y sum to at most 1, each y is at most the
    share of the items that offer the client just that benefit b, and the shares fit."""

    def __init__(
        self,
        benefits: Mapping[int, Sequence[tuple[int, int]]],
        clients: int,
        largest_benefit: int,
        sizes: Mapping[int, int],
        capacity: int,
    ) -> None:
        self._items, self._clients = list(benefits), clients
        offered_by: dict[tuple[int, int], list[int]] = defaultdict(list)
        for column, item in enumerate(self._items):
            for offer in benefits[item]:
                offered_by[offer].append(column)
        count = len(self._items)
        levels: list[list[int]] = [[] for _ in range(clients)]
        for column, (client, _) in enumerate(offered_by, start=count):
            levels[client].append(column)

        self._highs = highs = highspy.Highs()  # type: ignore[no-untyped-call]
        highs.setOptionValue("output_flag", False)
        width = count + len(offered_by)
        costs = [0.0] * count + [-benefit / largest_benefit for _, benefit in offered_by]
        highs.addVars(width, [0.0] * width, [1.0] * count + [inf] * len(offered_by))
        highs.changeColsCost(width, list(range(width)), costs)
        rows = [(1.0, columns, [1.0] * len(columns)) for columns in levels]
        rows.append((1.0, list(range(count)), [sizes[item] / capacity for item in self._items]))
        for column, offering in enumerate(offered_by.values(), start=count):
            rows.append((0.0, [*offering, column], [-1.0] * len(offering) + [1.0]))
        self._add_rows(rows)

    def solve(self, chosen: Collection[int], free: Collection[int], seconds: float) -> Solution:
        """Solve with the chosen items packed, and all but those and the free ones left out."""
        highs, count = self._highs, len(self._items)
        lower = [float(item in chosen) for item in self._items]
        upper = [float(item in chosen or item in free) for item in self._items]
        highs.changeColsBounds(count, list(range(count)), lower, upper)
        highs.setOptionValue("time_limit", highs.getRunTime() + max(seconds, 0.0))
        highs.run()
        solution = highs.getSolution()
        shares = solution.col_value if solution.value_valid else lower
        duals = solution.row_dual if solution.dual_valid else [0.0] * (self._clients + 1)
        prices = [-dual if isfinite(dual) else 0.0 for dual in duals[: self._clients + 1]]
        return Solution(dict(zip(self._items, shares, strict=False)), prices[:-1], prices[-1])

    def _add_rows(self, rows: list[tuple[float, list[int], list[float]]]) -> None:
        starts: list[int] = []
        columns: list[int] = []
        factors: list[float] = []
        for _, row_columns, row_factors in rows:
            starts.append(len(columns))
            columns += row_columns
            factors += row_factors
        most = [row[0] for row in rows]
        self._highs.addRows(
            len(rows), [-inf] * len(rows), most, len(columns), starts, columns, factors
        )
