"""One question to an implementation, and the listings' answer to it."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from subknap import greedy, policy
from subknap.formats.native import from_native, json_number
from subknap.instance import Instance
from subknap.numbers import Exact, ratio
from subknap.problem import Problem

ALGORITHMS = ("policy", "agreedy", "mgreedy")


@dataclass(frozen=True)
class Case:
    document: dict[str, Any]  # the instance as native JSON
    algorithm: str
    capacity: Exact

    @cached_property
    def instance(self) -> Instance:
        return from_native(self.document)

    @cached_property
    def expected(self) -> list[str]:
        """The names of the items that the listing packs, in its order."""
        return list(map(str, self.instance.named(self._run(greedy.greedy_order))))

    @cached_property
    def has_ties(self) -> bool:
        """Whether the listing ever chooses between two items of equal density."""
        tied = False

        def watched(
            problem: Problem, items: Iterable[int], packed: Iterable[int]
        ) -> Iterator[greedy.Step]:
            nonlocal tied
            left, chosen = set(items), list(packed)
            prefix = problem.f.prefix(chosen)
            for step in greedy.greedy_order(problem, sorted(left), chosen):
                left.remove(step.item)
                best = ratio(step.gain, problem.sizes[step.item])
                tied |= any(prefix.gain(item) == best * problem.sizes[item] for item in left)
                yield step
                prefix.add(step.item)

        self._run(watched)
        return tied

    @property
    def request(self) -> dict[str, Any]:
        capacity = json_number(self.capacity)
        return {"instance": self.document, "algorithm": self.algorithm, "capacity": capacity}

    @cached_property
    def line(self) -> str:
        return json.dumps(self.request)

    def _run(self, order: greedy.Order) -> list[int]:
        problem = self.instance.problem
        if self.algorithm == "policy":
            return policy.adaptive_policy(problem, policy.knapsack(problem, self.capacity), order)
        listing = greedy.agreedy if self.algorithm == "agreedy" else greedy.mgreedy
        return listing(problem, self.capacity, order)
