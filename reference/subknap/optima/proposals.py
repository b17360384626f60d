"""The linear relaxation of facility location in floating point, by HiGHS.

Nothing that comes from here is trusted: it only suggests prices, packings and where to branch.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from math import inf, isfinite
from typing import NamedTuple

import highspy


class Proposal(NamedTuple):
    """Prices are in units of the largest benefit."""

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

    def solve(self, chosen: Collection[int], free: Collection[int], seconds: float) -> Proposal:
        """With the chosen items packed, and all but those and the free ones left out."""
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
        return Proposal(dict(zip(self._items, shares, strict=False)), prices[:-1], prices[-1])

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
