"""One case that is put to an implementation, and the listings' answer to it."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from subknap.analysis.user_algorithms import infeasibility
from subknap.api import ALGORITHMS
from subknap.inputs.native import json_number
from subknap.instance import Instance
from subknap.numbers import Exact, ratio, simplest
from subknap.optima import optimum
from subknap.packing import Packing
from subknap.paper import greedy
from subknap.paper.problem import Problem


@dataclass(frozen=True)
class Exercise:
    document: dict[str, Any]  # the instance as native JSON, as the implementation gets it
    instance: Instance
    algorithm: str
    capacity: Exact

    @cached_property
    def expected(self) -> list[str]:
        """The names of the items that the listing packs, in its order."""
        return list(map(str, self.instance.named(self._run(greedy.greedy_order))))

    @cached_property
    def optimum(self) -> Packing:
        return optimum(self.instance, self.capacity)

    @cached_property
    def choices(self) -> list[tuple[greedy.Step, dict[int, Exact]]]:
        """Each step of a greedy order that the listing takes, with the gains of its rivals."""
        made = []

        def watched(
            problem: Problem, items: Iterable[int], packed: Iterable[int]
        ) -> Iterator[greedy.Step]:
            left, chosen = set(items), list(packed)
            prefix = problem.f.prefix(chosen)
            for step in greedy.greedy_order(problem, sorted(left), chosen):
                left.remove(step.item)
                made.append((step, {item: prefix.gain(item) for item in left}))
                yield step
                prefix.add(step.item)

        self._run(watched)
        return made

    @property
    def has_ties(self) -> bool:
        """Whether the listing ever chooses between two items of equal density."""
        sizes = self.instance.sizes
        return any(
            gain * sizes[step.item] == step.gain * sizes[rival]
            for step, rivals in self.choices
            for rival, gain in rivals.items()
        )

    def share(self, got: Sequence[str]) -> Exact | None:
        """The answer's share of the optimum. None if it is infeasible, or the optimum is 0."""
        if infeasibility(self.instance, got, self.capacity) or not self.optimum.value:
            return None
        return simplest(ratio(self.instance.value(got), self.optimum.value))

    @property
    def request(self) -> dict[str, Any]:
        capacity = json_number(self.capacity)
        return {"instance": self.document, "algorithm": self.algorithm, "capacity": capacity}

    @cached_property
    def line(self) -> str:
        return json.dumps(self.request)

    def _run(self, order: greedy.Order) -> list[int]:
        return ALGORITHMS[self.algorithm].listing(self.instance.problem, self.capacity, order)
