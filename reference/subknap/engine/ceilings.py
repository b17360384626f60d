"""From float bounds on gains to bounds on densities and shares, each rounded the safe way."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from sys import float_info

import numpy as np

from subknap.numbers import Exact, ratio, simplest
from subknap.objectives.arrays.decimals import quietly
from subknap.objectives.arrays.layouts import Array
from subknap.objectives.base import Prefix, Screened, ScreenedPrefix
from subknap.objectives.deadline import check_deadline
from subknap.paper.problem import Problem

_FIRST_BATCH = 128


class DensityCeilings:
    """Ceilings on all items' densities, which stay valid as a prefix grows."""

    def __init__(self, problem: Problem) -> None:
        assert isinstance(problem.f, Screened)
        self._sizes, self._items = problem.sizes, np.asarray(problem.items, np.intp)
        self._size_floors = floors_of(problem.sizes)[self._items]
        singles = problem.f.float_singles[self._items]
        self._ceilings = density_ceilings(singles, self._size_floors)

    @quietly()
    def offers(
        self, prefix: Prefix, chosen: Sequence[int], room: Exact
    ) -> Iterator[tuple[Exact, Exact]] | None:
        """(gain ceiling, size) of the items not chosen, densest first; None after an overflow.

        The ceilings of those that fill the room are brought up to date.
        """
        assert isinstance(prefix, ScreenedPrefix)
        ceilings, fresh = self._ceilings, np.isin(self._items, chosen)
        ceilings[fresh] = 0
        batch = _FIRST_BATCH
        while True:
            check_deadline()
            order = (-ceilings).argsort()
            filling = self._size_floors[order].cumsum().searchsorted(nearest_float(room)) + 1
            if fresh[order[:filling]].all():
                break
            stale = order[~fresh[order]][: filling + batch]
            gains = prefix.ceilings(self._items[stale])
            ceilings[stale], fresh[stale] = density_ceilings(gains, self._size_floors[stale]), True
            batch *= 2
        if ceilings[order[0]] == inf:
            return None
        falling = ((ceilings[place], self._sizes[self._items[place]]) for place in order)
        return ((Fraction(density) * size, size) for density, size in falling)


@quietly()
def density_ceilings(gain_ceilings: Array, size_floors: Array) -> Array:
    return np.asarray(np.nextafter(gain_ceilings / size_floors, inf))


def curvature(problem: Problem) -> Exact:
    """Items are looked at exactly while a floor on f(j | N - j) / f(j) is below the least found."""
    assert isinstance(problem.f, Screened)
    last_gain, floors, unit = problem.f.screened_last_gains()
    items = np.asarray(problem.items, np.intp)
    with quietly():
        shares = np.maximum(np.nextafter(floors[items] / problem.f.float_singles[items], 0), 0)
    least: Exact = 1
    for place in shares.argsort():
        if ratio(*shares[place].as_integer_ratio()) * unit >= least:
            break
        item = int(items[place])
        least = min(least, (gain := last_gain(item)) and ratio(gain, problem.single_values[item]))
    return simplest(1 - least)


def nearest_float(number: Exact) -> float:
    """Of a number from 0 up; infinite if it is too large."""
    try:
        return float(number)
    except OverflowError:
        return inf


def floors_of(sizes: Sequence[Exact]) -> Array:
    """Finite floats, from 0 up to each size."""
    try:
        nearest = np.array(sizes, float)
    except OverflowError:
        nearest = np.array([min(nearest_float(size), float_info.max) for size in sizes])
    with quietly():
        return np.asarray(np.nextafter(nearest, 0))
