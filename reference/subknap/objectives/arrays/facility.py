"""Facility location on a matrix. Taking a maximum is exact, so only sums need an error bound."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import localcontext
from functools import cached_property, partial
from math import ceil, inf, ldexp
from typing import Any

import numpy as np

from subknap.numbers import Exact
from subknap.objectives.arrays.decimals import (
    TINY,
    UNROUNDED,
    Rows,
    U,
    as_exact,
    decimals,
    quietly,
    rounding,
)
from subknap.objectives.arrays.layouts import Array, Matrix, Positions
from subknap.objectives.arrays.screened import LastGains, Screened
from subknap.objectives.base import DENOMINATOR_BITS, Prefix
from subknap.objectives.facility import Facility
from subknap.progress import check_deadline


@dataclass(frozen=True)
class MatrixFacility(Screened, Facility):
    benefits: Rows
    denominator = None

    @property
    def matrix(self) -> Matrix:
        return self.benefits.matrix

    def find_denominator(self) -> int | None:
        common = self.benefits.denominator
        return common if common.bit_length() <= DENOMINATOR_BITS else None

    def empty(self) -> Prefix:
        return _Served(self)

    def value(self, items: Iterable[int]) -> Exact:
        best = self._best_offers(list(items))
        with localcontext(UNROUNDED):
            return as_exact(sum(decimals(best[best > 0])))

    @cached_property
    @quietly()
    def float_singles(self) -> Array:
        return np.where(self._row_sums > 0, self._row_sums + self.errors, 0)

    @quietly()
    def screened_last_gains(self) -> LastGains:
        items = np.arange(self.matrix.count)
        second = self._second_best(items)
        blocks = self.matrix.blocks(items)
        lost = [b.row_sums(np.minimum(b.values, second[b.columns], out=b.values)) for b in blocks]
        floors = self._row_sums - np.concatenate(lost) - self.errors
        return LastGains(partial(self._gain_over, second), np.where(floors > 0, floors, 0), 1)

    @property
    @quietly()
    def errors(self) -> Array:
        """For each item, a bound on the error of its gain in floats, on top of any set.

        Let the row have L entries x, of sum S, and let b be the best offers so far. The gain is
        Σ d(x) - Σ d(min(x, b)), which is within 2εS + 2Lη of Σ x - Σ min(x, b) (see `decimals`).
        Taking each of the two sums in float64, in any order, adds at most LuS / (1 - Lu), with
        u = 2^-53. What we take beyond these pays for rounding in S, in this bound, in adding it
        and in the difference. An overflow makes it infinite.
        """
        relative, absolute = rounding(self.matrix.values)
        terms = self.matrix.longest + 4
        return (3 * relative + 4 * terms * U) * self._row_sums + 3 * terms * max(absolute, TINY)

    @cached_property
    @quietly()
    def _row_sums(self) -> Array:
        whole = self.matrix.whole()
        return whole.row_sums(whole.values)

    def _best_offers(self, items: Positions) -> Array:
        best = np.zeros(self.matrix.width, self.matrix.values.dtype)
        for block in self.matrix.blocks(items):
            block.fold(np.maximum, best, block.values)
        return best

    def _second_best(self, items: Positions) -> Array:
        """Each client's second best offer. An item's last gain is what it offers beyond these."""
        best = self._best_offers(items)
        second, leaders = np.zeros_like(best), np.zeros(len(best), np.intp)
        for block in self.matrix.blocks(items):
            leads = block.values == best[block.columns]
            block.fold(np.add, leaders, leads.astype(np.intp))
            block.values[leads] = 0
            block.fold(np.maximum, second, block.values)
        return np.where(leaders > 1, best, second)

    def _gain_over(self, others: Array, item: int) -> Exact:
        offers, theirs = self.matrix.beside(item, others)
        better = offers > theirs
        with localcontext(UNROUNDED):
            return as_exact(sum(decimals(offers[better])) - sum(decimals(theirs[better])))


class _Served(Prefix):
    screens = True

    def __init__(self, f: MatrixFacility) -> None:
        self._matrix, self._shift = f.matrix, f.shift
        self._singles: Any = f.float_singles.data  # a memory view gives Python's own floats
        # Each client's best offer, and the decimal that it stands for.
        self._best = np.zeros(f.matrix.width, f.matrix.values.dtype)
        self._decimals = np.zeros(f.matrix.width, object)
        self._scratch = np.empty_like(self._best)
        # Converting to decimals takes longest, so the offers of the latest gain are kept for `add`.
        self._latest: tuple[int, Array, Array, Array] | None = None

    def gain(self, item: int) -> Exact:
        clients, _, exact = self._better_offers(item)
        with localcontext(UNROUNDED):
            return as_exact(sum(exact.tolist()) - sum(self._decimals[clients].tolist()))

    def ceiling(self, item: int) -> int:
        if (single := self._singles[item]) == inf:
            return ceil(self.gain(item))
        overlap = self._matrix.overlap(item, self._best, self._scratch)
        return ceil(ldexp(single - overlap, self._shift))

    def undoer(self, item: int) -> Callable[[], None]:
        clients = self._better_offers(item)[0]
        return partial(self._serve, clients, self._best[clients], self._decimals[clients])

    def _absorb(self, item: int) -> None:
        self._serve(*self._better_offers(item))

    def _serve(self, clients: Array, offers: Array, exact: Array) -> None:
        self._best[clients], self._decimals[clients], self._latest = offers, exact, None

    def _better_offers(self, item: int) -> tuple[Array, Array, Array]:
        """The clients that the item would serve better, its offers, and those as decimals."""
        if self._latest is None or self._latest[0] != item:
            check_deadline()
            offers, best = self._matrix.beside(item, self._best)
            (better,) = (offers > best).nonzero()
            clients, offers = self._matrix.row(item)[0][better], offers[better]
            self._latest = item, clients, offers, np.fromiter(decimals(offers), object, len(offers))
        return self._latest[1:]
