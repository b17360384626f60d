"""Facility location and influence as dense tables of floats, which bound f from above.

No entry is below the exact one by more than one rounding, and f grows with each of its entries.
A relaxation gives numbers `base` and `gains` such that any set S of free items, with those chosen
already, is worth at most base + Σ gains over S. Both are sums of products of numbers from 0 up.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.arrays.entries import Rows, U, rounding
from subknap.objectives.deadline import check_deadline
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.numbering import Array

MOST_CELLS = 1 << 23
# On a sparser facility table, the linear program gives better bounds for the time.
LEAST_FILLED = 0.1

_ROOT_STEPS, _LATER_STEPS = 300, 25


class Aim(NamedTuple):
    sizes: Array  # of the free items
    room: float
    goal: float
    seconds_left: Callable[[], float]


class Relaxed(NamedTuple):
    base: float
    gains: Array
    shares: Array  # of the free items, in a fractional packing that is worth trying
    hint: Any  # helps with the next nodes


class Table(ABC):
    """A row for each item of a problem, in units of `unit`. A state stands for a set of rows."""

    unit: Exact
    start: Any
    # Whether the bound is the exact search's own, which can then settle a tie at once.
    bounds_by_gains: bool

    def __init__(self, cells: Array, excess: float) -> None:
        self.cells = cells
        self.excess = excess  # the share by which an entry may be too high

    @abstractmethod
    def after(self, state: Any, row: int) -> Any: ...

    @abstractmethod
    def value(self, state: Any) -> float: ...

    @abstractmethod
    def with_all(self, state: Any, free: Array) -> float:
        """The value if all free rows are added."""

    @abstractmethod
    def relax(self, state: Any, free: Array, aim: Aim, hint: Any) -> Relaxed:
        """Any result is valid. A good one has a fractional knapsack below the goal."""


class _Offers(Table):
    """The state is each client's best offer. Given any prices p at least as high, a set is worth
    at most Σ p, plus Σ max(offer - p, 0) for each item. Subgradient steps look for good prices."""

    bounds_by_gains = False

    def __init__(self, cells: Array, excess: float, unit: Exact) -> None:
        super().__init__(cells, excess)
        self.unit, self.start = unit, np.zeros(cells.shape[1])

    def after(self, state: Array, row: int) -> Array:
        return np.asarray(np.maximum(state, self.cells[row]))

    def value(self, state: Array) -> float:
        return float(state.sum())

    def with_all(self, state: Array, free: Array) -> float:
        return self.value(np.maximum(state, self.cells[free].max(axis=0)))

    def relax(self, state: Array, free: Array, aim: Aim, hint: Any) -> Relaxed:
        sizes, room, goal, seconds_left = aim
        offers = self.cells[free]
        margins = np.empty_like(offers)
        steps, shrink = (_ROOT_STEPS, 0.93) if hint is None else (_LATER_STEPS, 0.85)
        prices = np.maximum(0.9 * offers.max(axis=0) if hint is None else hint, state)
        least, stride, direction, average = np.inf, 1.5, np.zeros_like(prices), None
        for _ in range(steps):
            np.maximum(np.subtract(offers, prices, out=margins), 0, out=margins)
            base, gains = float(prices.sum()), margins.sum(axis=1)
            shares = _fractional_packing(gains, sizes, room)
            average = shares if average is None else 0.8 * average + 0.2 * shares
            if (bound := base + gains @ shares) < least:
                least, best = bound, (base, gains, prices)
            else:
                stride *= shrink
            # A client that is served more than once is too cheap.
            packed = np.flatnonzero(shares)
            slope = shares[packed] @ (margins[packed] > 0) - 1
            slope[(prices <= state) & (slope < 0)] = 0
            direction = slope + 0.6 * direction
            length = direction @ direction
            if least < goal or length < 1e-9 or stride < 0.01 or seconds_left() <= 0:
                break
            # Aiming at the goal itself would only ever approach it.
            step = stride * (bound - 0.999 * goal) / length
            prices = np.maximum(prices + step * direction, state)
        assert average is not None
        return Relaxed(best[0], best[1], average, best[2])


class _Chances(Table):
    """The state is the value so far, and the weight of each target that is not reached."""

    bounds_by_gains = True

    def __init__(self, cells: Array, excess: float, weights: Sequence[Exact]) -> None:
        super().__init__(np.minimum(cells, 1), excess)
        self.unit = max(weights)
        self.start = 0.0, np.array([float(ratio(weight, self.unit)) for weight in weights])

    def after(self, state: tuple[float, Array], row: int) -> tuple[float, Array]:
        value, left = state
        return value + float(self.cells[row] @ left), left * (1 - self.cells[row])

    def value(self, state: tuple[float, Array]) -> float:
        return state[0]

    def with_all(self, state: tuple[float, Array], free: Array) -> float:
        """The difference from 1 cancels, so it is raised by all the product's rounding."""
        value, left = state
        reached = 1 - (1 - self.cells[free]).prod(axis=0) + 2 * (len(free) + 1) * U
        return value + float(reached @ left)

    def relax(self, state: Any, free: Array, aim: Aim, hint: Any) -> Relaxed:
        value, left = state
        gains = self.cells[free] @ left
        return Relaxed(value, gains, _fractional_packing(gains, aim.sizes, aim.room), None)


def _fractional_packing(gains: Array, sizes: Array, room: float) -> Array:
    order = (-gains / sizes).argsort()
    ordered, shares = sizes[order], np.empty(len(sizes))
    shares[order] = np.minimum(np.maximum((room - ordered.cumsum()) / ordered + 1, 0), 1)
    return shares


def table_of(f: Facility | Influence, items: Sequence[int]) -> Table | None:
    """None if it would be too large or too sparse, or a float would overflow."""
    rows = f.benefits if isinstance(f, Facility) else f.reaches
    least_filled = LEAST_FILLED if isinstance(f, Facility) else 0
    labels: Sequence[Hashable]
    if isinstance(rows, Rows):
        columns = rows.matrix.used_columns()
        labels = [rows.matrix.labels[column] for column in columns.tolist()]
    else:
        labels = list({label: None for item in items for label in rows[item]})
    count = len(items) * len(labels)
    if count > MOST_CELLS or f.count_entries(items) < least_filled * count:
        return None
    unit: Exact = 1
    if isinstance(rows, Rows):
        cells, excess = _raised(rows, items, columns), 4 * rounding(rows.matrix.values)[0]
    else:
        if isinstance(f, Facility):
            unit = max(max(rows[item].values()) for item in items)
        cells, excess = _rounded(rows, items, labels, unit), 0.0
    largest = cells.max()
    if not np.isfinite(largest) or np.count_nonzero(cells) < least_filled * count:
        return None
    if isinstance(f, Influence):
        return _Chances(cells, excess, [f.weights.get(label, 1) for label in labels])
    cells /= largest
    return _Offers(cells, excess, unit * Fraction(largest))


def _raised(rows: Rows, items: Sequence[int], columns: Array) -> Array:
    """The next float after an entry, in its own type, is above the decimal that it stands for."""
    cells = np.zeros((len(items), len(columns)))
    for place, item in enumerate(items):
        used, values = rows.matrix.row(item)
        if values.dtype.kind == "f":
            values = np.where(values > 0, np.nextafter(values, values.dtype.type(np.inf)), 0)
        cells[place, columns.searchsorted(used)] = values
    return cells


def _rounded(
    rows: Sequence[Mapping[Hashable, Exact]],
    items: Sequence[int],
    labels: Sequence[Hashable],
    unit: Exact,
) -> Array:
    columns = {label: column for column, label in enumerate(labels)}
    cells = np.zeros((len(items), len(labels)))
    for place, item in enumerate(items):
        check_deadline()
        cells[place, list(map(columns.__getitem__, rows[item]))] = [
            x.numerator * unit.denominator / (x.denominator * unit.numerator)
            for x in rows[item].values()
        ]
    return cells
