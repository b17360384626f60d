"""What facility location and influence on a matrix share: floats screen the items.

An exact gain is dear, while a float with an error bound gives a ceiling on it cheaply.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import cache, cached_property
from math import ceil, frexp, inf
from typing import NamedTuple

import numpy as np

from subknap.numbers import Exact, ratio
from subknap.objectives.arrays.decimals import quietly
from subknap.objectives.arrays.layouts import Array, Matrix
from subknap.objectives.base import SetFunction

# Ceilings in units stay below 2 to this power, unless the floats themselves are larger.
_MOST_BITS = 1000


class LastGains(NamedTuple):
    """The gains f(j | N - j) of all items N: each is `exact(j)`, and at least `floors[j]·unit`."""

    exact: Callable[[int], Exact]
    floors: Array
    unit: Exact


class Screened(SetFunction):
    """A function on a matrix with a row for each item."""

    @property
    @abstractmethod
    def matrix(self) -> Matrix: ...

    @cached_property
    @abstractmethod
    def float_singles(self) -> Array:
        """Floats, perhaps infinite, that are at least each f({j}), and 0 just if that is 0."""

    @abstractmethod
    def screened_last_gains(self) -> LastGains: ...

    def resolved_bits(self) -> int:
        """By how many bits the steps of a ceiling are finer than the least single value."""
        return 48

    @cached_property
    def shift(self) -> int:
        """The exponent of `unit`, a power of 2. Any from 0 up is correct; a poor one costs time."""
        singles = self.float_singles
        least, most = float(singles.min(where=singles > 0, initial=inf)), float(singles.max())
        wanted, room = self.resolved_bits() - frexp(least)[1], _MOST_BITS - frexp(most)[1]
        return max(min(wanted, room), 0) if most < inf else 0

    @cached_property
    def unit(self) -> int:
        return 1 << self.shift

    def single_ceilings(self, count: int) -> Sequence[int]:
        return self._single_ceilings

    @cached_property
    def _single_ceilings(self) -> list[int]:
        """The ceilings, rounded up to 12 bits so that a million items share a few thousand ints."""
        with quietly():
            fractions, exponents = np.frexp(self.float_singles)
            coarse = np.ldexp(np.ceil(fractions * 4096), exponents + (self.shift - 12))
        if coarse.max() < inf:
            return list(map(cache(ceil), coarse.tolist()))
        return [ceil(self.value([item]) * self.unit) for item in range(self.matrix.count)]

    def least_share(self, items: Sequence[int], count: int) -> Exact:
        """The least share, with an exact last gain only for items that may lower it."""
        last_gain, floors, unit = self.screened_last_gains()
        places = np.asarray(items, np.intp)
        with quietly():
            shares = np.maximum(np.nextafter(floors[places] / self.float_singles[places], 0), 0)
        least: Exact = 1
        for place in shares.argsort():
            if ratio(*shares[place].as_integer_ratio()) * unit >= least:
                break
            item = items[place]
            least = min(least, (gain := last_gain(item)) and ratio(gain, self.value([item])))
        return least

    def count_entries(self, items: Sequence[int]) -> int:
        return int(self.matrix.lengths()[list(items)].sum())
