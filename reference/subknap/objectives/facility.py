"""Facility location: each client counts the best benefit that a chosen item offers it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from subknap.numbers import Exact, common_denominator, simplest
from subknap.objectives.base import DENOMINATOR_BITS, Prefix, SetFunction, without
from subknap.objectives.tabulation import Offers
from subknap.progress import check_deadline

if TYPE_CHECKING:
    from subknap.objectives.arrays.relaxations import Relaxation


@dataclass(frozen=True)
class Facility(SetFunction):
    kind = "facility"
    benefits: Sequence[Mapping[Hashable, Exact]]

    @cached_property
    def denominator(self) -> int | None:
        benefits = (benefit for row in self.benefits for benefit in row.values())
        return common_denominator(benefits, DENOMINATOR_BITS)

    def empty(self) -> Prefix:
        return _Served(self.benefits)

    def count_entries(self, items: Sequence[int]) -> int:
        return sum(len(self.benefits[item]) for item in items)

    def last_gains(self, items: Sequence[int]) -> list[Exact]:
        top_two: dict[Hashable, list[Exact]] = defaultdict(lambda: [0, 0])
        for item in items:
            for client, benefit in self.benefits[item].items():
                top_two[client] = sorted([*top_two[client], benefit])[1:]
        return [
            sum(max(b - top_two[client][0], 0) for client, b in self.benefits[item].items())
            for item in items
        ]

    def given(self, packed: Sequence[int]) -> SetFunction:
        served = _Served(self.benefits)
        for item in packed:
            served.add(item)
        best, rows = served.best, without(self.benefits, packed)
        return Facility(
            [{c: simplest(max(b - best.get(c, 0), 0)) for c, b in row.items()} for row in rows]
        )

    def as_offers(self, items: Sequence[int], most: float) -> Offers | None:
        if self.count_entries(items) > most:
            return None
        return (self.benefits[item].items() for item in items)

    def relaxation(self, items: Sequence[int]) -> "Relaxation | None":
        from subknap.objectives.arrays.relaxations import of_facility

        return of_facility(self.benefits, items, self.count_entries(items))


class _Served(Prefix):
    def __init__(self, benefits: Sequence[Mapping[Hashable, Exact]]) -> None:
        self._benefits = benefits
        self.best: dict[Hashable, Exact] = {}

    def gain(self, item: int) -> Exact:
        check_deadline()
        best = self.best
        return sum(max(b - best.get(client, 0), 0) for client, b in self._benefits[item].items())

    def undoer(self, item: int) -> Callable[[], None]:
        before = {client: self.best.get(client, 0) for client in self._benefits[item]}
        return partial(self.best.update, before)

    def _absorb(self, item: int) -> None:
        for client, benefit in self._benefits[item].items():
            self.best[client] = max(benefit, self.best.get(client, 0))
