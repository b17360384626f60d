"""Upper bounds in floats on facility location and influence, for the search for an optimum.

f is copied into a dense array of floats. No entry is below the exact one by more than one rounding,
and f grows with each of its entries.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.arrays.decimals import Rows, U, quietly, rounding
from subknap.objectives.arrays.layouts import Array
from subknap.progress import check_deadline

_ExactRows: TypeAlias = Sequence[Mapping[Hashable, Exact]]

MOST_CELLS = 1 << 23
# If a smaller share of the benefits is positive, a linear program gives better bounds for the time.
LEAST_FILLED = 0.1

_ROOT_STEPS, _LATER_STEPS = 300, 25


class Subproblem(NamedTuple):
    """Can some of the free rows, within the room, bring the value up to the goal?"""

    free: Array
    sizes: Array  # of the free rows
    room: float
    goal: float
    seconds_left: Callable[[], float]


class LinearBound(NamedTuple):
    """A bound: with any set S of free rows added, the value is at most `base` + Σ `gains` of S.

    Both are sums of products of numbers from 0 up.
    """

    base: float
    gains: Array
    shares: Array  # of the free rows, in a fractional packing that is worth trying
    hint: Any  # helps to bound the next subproblems


class Relaxation(ABC):
    """A row of `cells` for each item. Values are in units of `unit`; a state is a set of rows."""

    cells: Array
    excess: float  # the share by which a cell may be too high
    unit: Exact
    start: Any  # the state of the empty set
    # Whether the bound is the exact search's own, which can then settle a tie at once.
    bounds_by_gains: bool

    def useful_rows(self, sizes: Sequence[int]) -> Array:
        """Rows among which there is an optimal packing."""
        return np.arange(len(sizes))

    @abstractmethod
    def after(self, state: Any, row: int) -> Any: ...

    @abstractmethod
    def value(self, state: Any) -> float: ...

    @abstractmethod
    def with_all(self, state: Any, free: Array) -> float:
        """The value if all free rows are added."""

    @abstractmethod
    def bound(self, state: Any, asked: Subproblem, hint: Any) -> LinearBound:
        """A bound for the subproblem, if possible one that shows the goal to be out of reach."""


class _Offers(Relaxation):
    """Facility location. The state is each client's best offer.

    Given any prices p that are at least as high, a set is worth at most Σ p, plus
    Σ max(offer - p, 0) for each item. Subgradient steps look for good prices.
    """

    bounds_by_gains = False

    def __init__(self, cells: Array, excess: float, unit: Exact, exact: Callable[[int], object]):
        self.cells, self.excess, self.unit, self._exact_row = cells, excess, unit, exact
        self.start = np.zeros(cells.shape[1])

    def useful_rows(self, sizes: Sequence[int]) -> Array:
        """One row for each set of facilities with the very same benefits: the smallest."""
        firsts: dict[int, int] = {}
        useful = []
        for row in sorted(range(len(sizes)), key=sizes.__getitem__):
            check_deadline()
            first = firsts.setdefault(hash(self.cells[row].tobytes()), row)
            if first == row or self._exact_row(first) != self._exact_row(row):
                useful.append(row)
        return np.array(useful)

    def after(self, state: Array, row: int) -> Array:
        return np.asarray(np.maximum(state, self.cells[row]))

    def value(self, state: Array) -> float:
        return float(state.sum())

    def with_all(self, state: Array, free: Array) -> float:
        return self.value(np.maximum(state, self.cells[free].max(axis=0)))

    def bound(self, state: Array, asked: Subproblem, hint: Any) -> LinearBound:
        free, sizes, room, goal, seconds_left = asked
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
        return LinearBound(best[0], best[1], average, best[2])


class _Chances(Relaxation):
    """Influence. The state is the value so far, and the unreached weight of each target."""

    bounds_by_gains = True

    def __init__(self, cells: Array, excess: float, weights: Sequence[Exact]) -> None:
        self.cells, self.excess, self.unit = np.minimum(cells, 1), excess, max(weights)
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

    def bound(self, state: Any, asked: Subproblem, hint: Any) -> LinearBound:
        value, left = state
        gains = self.cells[asked.free] @ left
        return LinearBound(value, gains, _fractional_packing(gains, asked.sizes, asked.room), None)


def _fractional_packing(gains: Array, sizes: Array, room: float) -> Array:
    order = (-gains / sizes).argsort()
    ordered, shares = sizes[order], np.empty(len(sizes))
    shares[order] = np.minimum(np.maximum((room - ordered.cumsum()) / ordered + 1, 0), 1)
    return shares


def of_facility(benefits: _ExactRows, items: Sequence[int], offers: int) -> Relaxation | None:
    """The relaxation; None if its array would be too large or sparse, or a float overflows."""
    if not (copy := _in_floats(benefits, items, min(MOST_CELLS, offers / LEAST_FILLED))):
        return None
    cells, _, excess, unit = copy
    largest = cells.max()
    if not np.isfinite(largest) or np.count_nonzero(cells) < LEAST_FILLED * cells.size:
        return None
    cells /= largest
    return _Offers(cells, excess, unit * Fraction(largest), lambda row: benefits[items[row]])


def of_influence(
    reaches: _ExactRows, items: Sequence[int], weights: Mapping[Hashable, Exact]
) -> Relaxation | None:
    """The relaxation; None if its array would be too large."""
    if not (copy := _in_floats(reaches, items, MOST_CELLS, unit=1)):
        return None
    cells, targets, excess, _ = copy
    return _Chances(cells, excess, [weights.get(target, 1) for target in targets])


@quietly()
def _in_floats(
    rows: _ExactRows, items: Sequence[int], most_cells: float, unit: Exact | None = None
) -> tuple[Array, Sequence[Hashable], float, Exact] | None:
    """These items' rows as cells, the labels of the columns, the cells' excess, and their unit."""
    if isinstance(rows, Rows):
        matrix, used = rows.matrix, rows.matrix.used_columns()
        if len(items) * len(used) > most_cells:
            return None
        cells = np.zeros((len(items), len(used)))
        for place, (columns, values) in enumerate(map(matrix.row, items)):
            if values.dtype.kind == "f":  # the next float is above the decimal that one stands for
                values = np.where(values > 0, np.nextafter(values, values.dtype.type(np.inf)), 0)
            cells[place, used.searchsorted(columns)] = values
        return cells, [matrix.labels[c] for c in used.tolist()], 4 * rounding(matrix.values)[0], 1
    labels = list({label: None for item in items for label in rows[item]})
    if len(items) * len(labels) > most_cells:
        return None
    unit = unit or max(max(rows[item].values()) for item in items)
    column_of = {label: column for column, label in enumerate(labels)}
    cells = np.zeros((len(items), len(labels)))
    for place, item in enumerate(items):
        check_deadline()
        cells[place, list(map(column_of.__getitem__, rows[item]))] = [
            x.numerator * unit.denominator / (x.denominator * unit.numerator)
            for x in rows[item].values()
        ]
    return cells, labels, 0.0, unit
