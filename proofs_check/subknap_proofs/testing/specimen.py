"""One instance under examination: the listings' results and the capacities where they change."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import cached_property, partial
from itertools import accumulate, combinations, islice, tee, zip_longest
from operator import itemgetter
from typing import NamedTuple, TypeAlias, TypeVar

from subknap.engine.algorithms import lazy_order
from subknap.instance import Instance
from subknap.numbers import Exact, Number, ratio
from subknap.paper import greedy, policy
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem

Items: TypeAlias = tuple[int, ...]
T = TypeVar("T")

# Limits on the number of items, by what a claim has to go through.
PAIRED_ITEMS = 12
ENUMERATED_ITEMS = 15
ORDERED_ITEMS = 1000
# The policy's packing can change at exponentially many capacities.
POLICY_ITEMS_TIMES_CAPACITIES = 2_000_000


class TooLarge(Exception):
    """The instance is beyond a limit; the message says which, and why there is one."""


class AskedTooOften(Exception):
    """Ends the run of a faulty policy, which might not stop."""


class _Optimum(NamedTuple):
    capacity: Exact
    value: Exact
    # Later capacities with the same value share the list and count more of it.
    sets: list[Items]
    feasible: int


class Specimen:
    """Runs the listings on one instance, and computes each greedy order only once.

    A predicate that ranges only over `capacities`, `thresholds` and `each` runs on symbolic
    numbers too.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._examine(instance.problem)

    def _examine(self, problem: Problem) -> None:
        self.problem = problem
        self.sizes = problem.sizes
        self._orders: dict[tuple[Items, frozenset[int]], Iterator[Step]] = {}
        self._values: dict[frozenset[int], Exact] = {}

    def require(self, limit: int, because: str) -> None:
        if (count := len(self.problem.items)) > limit:
            raise TooLarge(f"{count:,} items, over the limit of {limit:,}: {because}")

    def require_orders(self) -> None:
        self.require(ORDERED_ITEMS, "each size needs a greedy order of its own")

    def value(self, items: Iterable[int]) -> Exact:
        key = frozenset(items)
        if key not in self._values:
            self._values[key] = self.problem.f.value(sorted(key))
        return self._values[key]

    def order(
        self, problem: Problem, items: Iterable[int], packed: Iterable[int]
    ) -> Iterator[Step]:
        """The greedy order, for the listings to use. On large instances it is the lazy one."""
        key = tuple(sorted(items)), frozenset(packed)
        if key not in self._orders:
            (self._orders[key],) = tee(self._new_order(key[0], tuple(sorted(key[1]))), 1)
        return copy(self._orders[key])

    def _new_order(self, items: Items, packed: Items) -> Iterator[Step]:
        is_small = len(self.problem.items) <= ENUMERATED_ITEMS
        return (greedy.greedy_order if is_small else lazy_order)(self.problem, items, packed)

    def order_up_to(self, threshold: Exact) -> Iterator[Step]:
        """The greedy order of N_θ."""
        return self.order(self.problem, self.problem.up_to(threshold), ())

    def first_of_order(self, threshold: Exact, count: int) -> Items:
        return tuple(step.item for step in islice(self.order_up_to(threshold), count))

    def mgreedy(self, capacity: Exact) -> Items:
        return tuple(greedy.mgreedy(self.problem, capacity, self.order))

    def agreedy(self, capacity: Exact) -> Items:
        return tuple(greedy.agreedy(self.problem, capacity, self.order))

    def policy(self, capacity: Exact) -> Items:
        return tuple(self.attempts(capacity)[0])

    def attempts(self, capacity: Exact) -> tuple[list[int], list[int]]:
        """What the policy packs, and what it tries."""
        return questioned(partial(policy.adaptive_policy, order=self.order), self.problem, capacity)

    def indispensable_for(self, capacity: Exact) -> int | None:
        return greedy.indispensable_for(self.problem, capacity, self.order)

    def optimum(self, capacity: Exact) -> Exact:
        return self._optimum_at(capacity).value

    def optimal_sets(self, capacity: Exact) -> list[Items]:
        optimum = self._optimum_at(capacity)
        return optimum.sets[: optimum.feasible]

    def each(self, choices: Iterable[T]) -> Iterable[T]:
        """The choices that a predicate goes through: all here, one a path in a symbolic run."""
        return choices

    def capacities(self, *, policy: bool = False) -> list[Exact]:
        """Where the greedy algorithms' results change, and if asked the policy's."""
        return sorted(self.greedy_capacities.union(self.policy_capacities if policy else ()))

    @cached_property
    def thresholds(self) -> list[Exact]:
        """The values of θ at which N_θ changes."""
        self.require_orders()
        return sorted({self.sizes[item] for item in self.problem.items})

    @cached_property
    def greedy_capacities(self) -> set[Exact]:
        """Where U or G_k changes, and one capacity at which nothing fits."""
        found = {ratio(min(self.thresholds, default=1), 2), *self.thresholds}
        for threshold, following in zip_longest(self.thresholds, self.thresholds[1:]):
            for used in accumulate(self.sizes[step.item] for step in self.order_up_to(threshold)):
                if following is not None and used >= following:
                    break
                if used > threshold:
                    found.add(used)
        return found

    @cached_property
    def policy_capacities(self) -> set[Exact]:
        """Where the policy's run changes: each is the least that turns a miss into a fit."""
        self.require_orders()
        count = len(self.problem.items)
        found: set[Exact] = set()
        capacity: Exact = 0
        while misses := self._misses(capacity):
            if (len(found) + 1) * count > POLICY_ITEMS_TIMES_CAPACITIES:
                raise TooLarge(
                    f"the policy's run changes at more than {len(found):,} capacities, "
                    f"the limit for {count:,} items"
                )
            capacity = min(misses)
            found.add(capacity)
        return found

    @cached_property
    def optimum_capacities(self) -> set[Exact]:
        """Where the family of optimal sets changes."""
        return {optimum.capacity for optimum in self._optima[1:]}

    def _misses(self, capacity: Exact) -> list[Exact]:
        """The capacities that the attempts which fail at this one would have needed."""
        packed, asked = self.attempts(capacity)
        inside, used, needed = set(packed), 0, []
        for item in asked:
            if item in inside:
                used += self.sizes[item]
            else:
                needed.append(used + self.sizes[item])
        return needed

    def _optimum_at(self, capacity: Exact) -> _Optimum:
        return self._optima[bisect_right(self._optima, capacity, key=itemgetter(0)) - 1]

    @cached_property
    def _optima(self) -> list[_Optimum]:
        self.require(ENUMERATED_ITEMS, "the optimal sets are found among all 2^n sets")
        rated = [(self.problem.size(s), self.value(s), s) for s in subsets(self.problem.items)]
        optima: list[_Optimum] = []
        # Among sets of one size the best come first, so that a worse one is never recorded.
        for size, value, items in sorted(rated, key=lambda entry: (entry[0], -entry[1])):
            if not optima or value >= optima[-1].value:
                sets = optima[-1].sets if optima and value == optima[-1].value else []
                sets.append(items)
                optima.append(_Optimum(size, value, sets, len(sets)))
        return optima


def questioned(
    run: Callable[[Problem, policy.Fits], list[int]], problem: Problem, capacity: Number
) -> tuple[list[int], list[int]]:
    """What a policy packs, and the items that it asks about."""
    asked: list[int] = []
    knapsack = policy.knapsack(problem, capacity)

    def fits(item: int) -> bool:
        asked.append(item)
        if len(asked) > len(problem.items):
            raise AskedTooOften("the policy asked more questions than there are items")
        return knapsack(item)

    return run(problem, fits), asked


def subsets(items: Iterable[int]) -> Iterator[Items]:
    listed = tuple(items)
    for count in range(len(listed) + 1):
        yield from combinations(listed, count)
