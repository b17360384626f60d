"""Branch and bound for coverage and facility location, on Lagrangian bounds in whole numbers.

Coverage is facility location where each item offers an element its weight. For any prices p ≥ 0
of the clients and q ≥ 0 of the capacity, a packing S is worth at most

    Σ p + q + Σ over the i in S of its profit, Σ max(benefit - p, 0) - q·s(i)/B.

A linear program proposes the prices. Poor ones weaken the bound, but cannot make it wrong.
"""

from collections.abc import Hashable, Iterable
from fractions import Fraction
from typing import NamedTuple

from subknap.engine.lazy import lazy_order
from subknap.numbers import Exact
from subknap.objectives.coverage import Coverage
from subknap.objectives.deadline import check_deadline
from subknap.objectives.facility import Facility
from subknap.optima.proposals import LinearProgram, Proposal
from subknap.optima.search import Search

# Prices are rounded to this many steps of the largest benefit.
_STEPS = 1 << 48


class _Node(NamedTuple):
    """The packings that hold `chosen` and otherwise only items of `free`."""

    chosen: frozenset[int]
    free: list[int]
    bound: Exact


def branch_on_relaxation(search: Search, ceiling: Exact) -> Exact:
    """Improve the search's packing and return an upper bound. `ceiling` is one already known."""
    return _explore(search, ceiling, root_only=False)


def relaxation_bound(search: Search, ceiling: Exact) -> Exact:
    """The same, without branching."""
    return _explore(search, ceiling, root_only=True)


def _explore(search: Search, ceiling: Exact, root_only: bool) -> Exact:
    denominator, whole = search.problem.f.denominator, search.whole_sizes()
    if denominator is None or whole is None:
        return ceiling
    relaxation = _Relaxation(search, denominator, *whole)
    stack = [_Node(frozenset(), list(search.problem.items), ceiling)]
    while stack and search.seconds_left() > 0:
        if (node := stack.pop()).bound > search.best_value:
            stack += relaxation.children(node)
        if root_only:
            break
    return max([search.best_value, *(node.bound for node in stack)])


class _Relaxation:
    def __init__(
        self, search: Search, denominator: int, sizes: dict[int, int], capacity: int
    ) -> None:
        self._search, self._sizes, self._capacity = search, sizes, capacity
        self._denominator = denominator
        clients: dict[Hashable, int] = {}
        self._benefits = {
            item: [
                (clients.setdefault(client, len(clients)), int(benefit * denominator) * _STEPS)
                for client, benefit in _offers(search, item)
            ]
            for item in search.problem.items
        }
        self._largest = max(benefit for row in self._benefits.values() for _, benefit in row)
        self._program = LinearProgram(self._benefits, len(clients), self._largest, sizes, capacity)

    def children(self, node: _Node) -> list[_Node]:
        """Nodes that hold every packing of this one that could beat the best so far."""
        search, chosen = self._search, node.chosen
        room = self._capacity - sum(self._sizes[item] for item in chosen)
        if room < 0:
            return []
        free = [item for item in node.free if self._sizes[item] <= room]
        proposal = self._program.solve(chosen, set(free), search.seconds_left())
        shares = proposal.shares
        self._round(chosen, [item for item in free if shares[item] > 1e-6], shares, room)

        total, profits = self._priced(proposal, chosen, free)
        unit = _STEPS * self._capacity  # the least step of f, on the scale of `total`
        bound = min(node.bound, Fraction(total // unit, self._denominator))
        slack = total - (int(search.best_value * self._denominator) + 1) * unit
        if slack < 0 or not free:
            return []
        # To go against a profit costs the bound that much, which settles the item if too much.
        chosen = chosen.union(item for item in free if profits[item] > slack)
        free = [item for item in free if abs(profits[item]) <= slack]
        if not free:
            return [_Node(chosen, free, bound)]
        pivot = max(free, key=lambda i: min(shares[i], 1 - shares[i]) + 1e-3 * shares[i])
        free.remove(pivot)
        return [_Node(chosen, free, bound), _Node(chosen | {pivot}, free, bound)]

    def _priced(
        self, proposal: Proposal, chosen: Iterable[int], free: Iterable[int]
    ) -> tuple[int, dict[int, int]]:
        """The bound and the free items' profits, all multiplied by the capacity."""
        prices = list(map(self._whole_price, proposal.client_prices))
        capacity_price = self._whole_price(proposal.capacity_price)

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
        self, chosen: Iterable[int], used: list[int], shares: dict[int, float], room: int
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


def _offers(search: Search, item: int) -> Iterable[tuple[Hashable, Exact]]:
    check_deadline()
    f = search.problem.f
    if isinstance(f, Coverage):
        return [(element, f.weights.get(element, 1)) for element in f.covers[item]]
    assert isinstance(f, Facility)
    return f.benefits[item].items()
