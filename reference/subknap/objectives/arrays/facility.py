"""Facility location on a matrix. Taking a maximum is exact, so only sums need an error bound."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property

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
from subknap.objectives.arrays.layouts import Array, Items, Matrix
from subknap.objectives.base import DENOMINATOR_BITS, LastGains, Screened, ScreenedPrefix
from subknap.objectives.deadline import check_deadline
from subknap.objectives.facility import Facility


@dataclass(frozen=True)
class MatrixFacility(Facility, Screened):
    benefits: Rows

    @property
    def matrix(self) -> Matrix:
        return self.benefits.matrix

    @cached_property
    def denominator(self) -> int | None:
        common = self.benefits.denominator
        return common if common.bit_length() <= DENOMINATOR_BITS else None

    def empty(self) -> "_Served":
        return _Served(self, self._best_offers([]))

    def value(self, items: Iterable[int]) -> Exact:
        best = self._best_offers(list(items))
        with localcontext(UNROUNDED):
            return as_exact(sum(decimals(best[best > 0])))

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        return list(map(self._second_best(items).gain, items))

    def count_entries(self, items: Sequence[int]) -> int:
        return int(self.matrix.lengths()[list(items)].sum())

    def valuable_items(self) -> list[int]:
        return np.flatnonzero(self._row_sums).tolist()

    @cached_property
    @quietly()
    def float_singles(self) -> Array:
        return np.asarray(self._row_sums + self.errors)

    @quietly()
    def screened_last_gains(self) -> LastGains:
        items = np.arange(self.matrix.count)
        others = self._second_best(items)
        gains = others.estimates(items)
        floors = np.where(np.isfinite(gains), np.maximum(gains - self.errors, 0), 0)
        return LastGains(others.gain, floors, 1)

    @cached_property
    @quietly()
    def errors(self) -> Array:
        """For each item, a bound on |gain - estimate| on top of any set.

        Let the row have L entries x, of sum S, and let b be the best offers so far. The gain is
        Σ d(x) - d(b) over the x > b, which is within 2εS + 2Lη of Σ x - b (see `decimals`).
        Rounding the differences adds at most εS. Converting them to float64 and adding them up, in
        any order, adds at most LuS / (1 - Lu), with u = 2^-53. What we take beyond these pays
        for rounding in S, in this bound, and in adding it. An overflow makes it infinite.
        """
        relative, absolute = rounding(self.matrix.values)
        terms = self.matrix.longest + 4
        return (4 * relative + 2 * terms * U) * self._row_sums + 2 * terms * max(absolute, TINY)

    @cached_property
    @quietly()
    def _row_sums(self) -> Array:
        whole = self.matrix.whole()
        return whole.row_sums(whole.values)

    def _best_offers(self, items: Items) -> Array:
        best = np.zeros(self.matrix.width, self.matrix.values.dtype)
        for block in self.matrix.blocks(items):
            block.fold(np.maximum, best, block.values)
        return best

    def _second_best(self, items: Items) -> "_Served":
        """Over each client's second best offer, one of these items gains what it gains last."""
        best = self._best_offers(items)
        second, leaders = np.zeros_like(best), np.zeros(len(best), np.intp)
        for block in self.matrix.blocks(items):
            leads = block.values == best[block.columns]
            block.fold(np.add, leaders, leads.astype(np.intp))
            block.values[leads] = 0
            block.fold(np.maximum, second, block.values)
        return _Served(self, np.where(leaders > 1, best, second))


class _Served(ScreenedPrefix):
    def __init__(self, f: MatrixFacility, best: Array) -> None:
        self._f, self._matrix, self._best = f, f.matrix, best
        # Converting to decimals takes longest, so the offers of the latest gain are kept for `add`.
        self._decimals: dict[int, Decimal] = {}  # of some clients' best offers
        self._latest: tuple[int, dict[int, Decimal]] = -1, {}

    def gain(self, item: int) -> Exact:
        check_deadline()
        clients, offers = self._better_offers(item)
        gained = dict(zip(clients.tolist(), decimals(offers), strict=True))
        self._latest = item, gained
        served = clients[self._best[clients] > 0].tolist()
        if unknown := [client for client in served if client not in self._decimals]:
            self._decimals.update(zip(unknown, decimals(self._best[unknown]), strict=True))
        with localcontext(UNROUNDED):
            return as_exact(sum(gained.values()) - sum(map(self._decimals.__getitem__, served)))

    @quietly()
    def ceilings(self, items: Items) -> Array:
        return np.asarray(self.estimates(items) + self._f.errors[items])

    def estimates(self, items: Items) -> Array:
        sums = []
        for block in self._matrix.blocks(items):
            offers, best = block.values, self._best[block.columns]
            np.maximum(offers, best, out=offers)
            offers -= best
            sums.append(block.row_sums(offers))
        return np.concatenate(sums)

    def undoer(self, item: int) -> Callable[[], None]:
        clients, _ = self._better_offers(item)
        before = self._best[clients]

        def undo() -> None:
            self._best[clients] = before
            self._decimals, self._latest = {}, (-1, {})

        return undo

    def _absorb(self, item: int) -> None:
        if self._latest[0] != item:
            self.gain(item)
        self._decimals.update(self._latest[1])
        self._best.put(*self._better_offers(item))

    def _better_offers(self, item: int) -> tuple[Array, Array]:
        clients, offers = self._matrix.row(item)
        better = offers > self._best[clients]
        return clients[better], offers[better]
