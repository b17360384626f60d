"""Facility location: each client counts the best benefit that a chosen item offers it."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

from subknap.numbers import Exact
from subknap.objectives.base import Prefix, SetFunction, common_denominator
from subknap.objectives.deadline import check_deadline


@dataclass(frozen=True)
class Facility(SetFunction):
    kind = "facility"
    benefits: Sequence[Mapping[Hashable, Exact]]

    @cached_property
    def denominator(self) -> int | None:
        return common_denominator(b for row in self.benefits for b in row.values())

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


class _Served(Prefix):
    def __init__(self, benefits: Sequence[Mapping[Hashable, Exact]]) -> None:
        self._benefits = benefits
        self._best: dict[Hashable, Exact] = {}

    def gain(self, item: int) -> Exact:
        check_deadline()
        best = self._best
        return sum(max(b - best.get(client, 0), 0) for client, b in self._benefits[item].items())

    def undoer(self, item: int) -> Callable[[], None]:
        before = {client: self._best.get(client, 0) for client in self._benefits[item]}
        return partial(self._best.update, before)

    def _absorb(self, item: int) -> None:
        for client, benefit in self._benefits[item].items():
            self._best[client] = max(benefit, self._best.get(client, 0))
