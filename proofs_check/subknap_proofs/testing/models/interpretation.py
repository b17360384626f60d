"""What each symbol of the vocabulary means on one concrete instance.

An attribute has the name of its symbol. The algorithms' symbols are computed by the library's
listings, so an axiom that misdescribes the code is false here. Items are positions, sets are
frozensets, and a real is a rational or, past exp, a certified ball. Where a symbol has no meaning,
such as an item beyond the end of an order, any value will do.
"""

import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from math import prod
from typing import Any, ClassVar, NamedTuple, TypeAlias

from flint import arb

from subknap.instance import Instance
from subknap.numbers import Exact, Number
from subknap.objectives.base import Prefix, SetFunction
from subknap.objectives.tightness import Tightness
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem
from subknap_proofs.testing.enclosures import alpha_enclosure, ball, root_enclosure

ItemSet: TypeAlias = frozenset[int]
Real: TypeAlias = Any
TightParameters: TypeAlias = tuple[Fraction, Fraction, Fraction]
BITS = 128


def as_ball(number: Real) -> arb:
    return number if isinstance(number, arb) else ball(number)


class State(NamedTuple):
    """Algorithm 4 after some number of attempts."""

    remaining: ItemSet
    packed: ItemSet
    plan_items: ItemSet
    plan_base: ItemSet
    cursor: int
    attempt: int
    evaluations: int


def _in_state(symbol: str) -> Callable[[Any, int], Any]:
    return lambda self, time: getattr(self._run[min(max(time, 0), len(self._run) - 1)], symbol)


@dataclass(frozen=True, eq=False)
class Interpretation:
    """A problem without worthless items, and any values for B, S*, (c′, z′, ε) and g."""

    problem: Problem
    B: Exact
    OPT: ItemSet
    tight_c: Fraction
    tight_z: Fraction
    epsilon: Fraction
    g: Callable[[ItemSet], Exact] = lambda items: len(items) ** 2

    # Numbers

    def inverse(self, a: Real) -> Real:
        return 1 / a if isinstance(a, arb) else (Fraction(1) / a if a else 0)

    def positive_part(self, a: Exact) -> Exact:
        return max(a, 0)

    def exp(self, a: Real) -> Real:
        return 1 if a == 0 else as_ball(a).exp()

    def lambert(self, a: Real) -> Real:
        return as_ball(a).lambertw() if a > 0 else 0

    def growth(self, curvature: Exact, z: Real) -> Real:
        if curvature == 0 or z == 0:
            return z
        return (1 - (-ball(curvature) * as_ball(z)).exp()) / ball(curvature)

    def root(self, curvature: Exact) -> Real:
        return _enclosed(*root_enclosure(curvature, BITS)) if 0 <= curvature <= 1 else 0

    def alpha(self, curvature: Exact) -> Real:
        return _enclosed(*alpha_enclosure(curvature, BITS)) if 0 <= curvature <= 1 else 0

    # Finite sets

    empty: ClassVar[ItemSet] = frozenset()
    subset, count = operator.le, len
    union, common, minus = operator.or_, operator.and_, operator.sub

    @cached_property
    def N(self) -> ItemSet:
        return frozenset(self.problem.items)

    def member(self, item: int, items: ItemSet) -> bool:
        return item in items

    def outside(self, items: ItemSet, others: ItemSet) -> int:
        return min(items - others, default=0)

    def plus(self, items: ItemSet, item: int) -> ItemSet:
        return items | {item}

    def place(self, item: int) -> int:
        return item + 1

    def listed(self, place: int) -> int:
        return place - 1 if place - 1 in self.problem.items else 0

    def first(self, count: int) -> ItemSet:
        return self.N & frozenset(range(count))

    # The instance

    def s(self, item: int) -> Real:
        return self.problem.sizes[item]

    def size(self, items: ItemSet) -> Real:
        return self.problem.size(items)

    def up_to(self, threshold: Exact) -> ItemSet:
        return frozenset(self.problem.up_to(threshold))

    def smaller(self, items: ItemSet, bound: Exact) -> ItemSet:
        return frozenset(item for item in items if self.s(item) < bound)

    def f(self, items: ItemSet) -> Real:
        return self.problem.f.value(items)

    def gain(self, item: int, base: ItemSet) -> Real:
        return self.problem.f.prefix(base).gain(item)

    def gains(self, items: ItemSet, base: ItemSet) -> Real:
        return sum(self.gain(item, base) for item in items)

    def density(self, item: int, base: ItemSet) -> Real:
        return Fraction(self.gain(item, base)) / self.s(item)

    @cached_property
    def c(self) -> Real:
        return self.problem.curvature()

    @cached_property
    def most_curved(self) -> int:
        def kept(item: int) -> Real:
            return Fraction(self.gain(item, self.N - {item})) / self.f(frozenset([item]))

        return min(self.N, key=kept)

    # The greedy algorithms

    def densest(self, items: ItemSet, base: ItemSet) -> int:
        return next((step.item for step in greedy.greedy_order(self.problem, items, base)), 0)

    def chosen(self, items: ItemSet, base: ItemSet, index: int) -> int:
        return _at(self._order(items, base), index)

    def grown(self, items: ItemSet, base: ItemSet, index: int) -> ItemSet:
        return base.union(self.chosen(items, base, place) for place in range(1, index + 1))

    def cutoff(self, capacity: Exact) -> int:
        return len(greedy.greedy_prefix(self.problem, capacity)[0])

    def mgreedy(self, capacity: Exact) -> ItemSet:
        return frozenset(greedy.mgreedy(self.problem, capacity))

    def agreedy(self, capacity: Exact) -> ItemSet:
        return frozenset(greedy.agreedy(self.problem, capacity))

    def indispensable(self, item: int, capacity: Exact) -> bool:
        return greedy.indispensable_for(self.problem, capacity) == item

    @cached_property
    def _order(self) -> Callable[[ItemSet, ItemSet], list[int]]:
        return cache(lambda items, base: policy.update_policy(self.problem, items - base, base))

    # Section 3, by the paper's closed formulas and not by the axioms' recursions

    def _item(self, index: int) -> int:
        return self.chosen(self.up_to(self.B), frozenset(), index)

    def _prefix(self, index: int) -> ItemSet:
        return self.grown(self.up_to(self.B), frozenset(), index)

    def optimal_gains(self, index: int) -> Real:
        places = (place for place in range(1, index + 1) if self._item(place) in self.OPT)
        return sum(self.gain(self._item(place), self._prefix(place - 1)) for place in places)

    def delta(self, index: int) -> Real:
        room = self.B - self.size(self.OPT & self._prefix(index))
        return (self.f(self.OPT) - self.optimal_gains(index)) * self.inverse(room)

    def decay(self, after: int, last: int) -> Real:
        rate = self.c * self.inverse(self.B)
        return prod(1 - rate * self.s(self._item(place)) for place in range(after + 1, last + 1))

    def omega(self, place: int, last: int) -> Real:
        drop = self.delta(place - 1) - self.delta(place)
        if drop <= 0 or place > self.cutoff(self.B):
            return 0
        return self.decay(place, last) * (self.B - self.size(self._prefix(last))) * drop

    def omegas(self, count: int, last: int) -> Real:
        return sum(self.omega(place, last) for place in range(1, count + 1))

    def reach(self, index: int) -> Real:
        if self.c == 0:
            return self.size(self._prefix(index)) * self.inverse(self.B)
        return (1 - self.decay(0, index)) * self.inverse(self.c)

    # The policy

    def last_swap(self, items: ItemSet) -> int:
        return self._order(items, frozenset()).index(self.starting(items, 1)) if items else 0

    def starting(self, items: ItemSet, index: int) -> int:
        return _at(policy.starting_policy(self.problem, items), index)

    remaining, packed, plan_items, plan_base, cursor, attempt, evaluations = map(
        _in_state, State._fields
    )

    def rounds_cost(self, count: int) -> int:
        items = range(count)
        f = Counted(Instance.additive([1] * len(items), [1] * len(items)).problem.f)
        policy.starting_policy(Problem([1] * len(items), f, items), items)
        return f.evaluations

    @cached_property
    def _run(self) -> list[State]:
        """Algorithm 4 as seen from outside: the orders that it asks for and the items it tries."""
        states: list[State] = []
        inside: ItemSet = frozenset()
        plan: tuple[ItemSet, ItemSet, int] = (inside, inside, 1)
        knapsack = policy.knapsack(self.problem, self.B)
        f = Counted(self.problem.f)

        def order(
            problem: Problem, items: Iterable[int], base: Iterable[int]
        ) -> Iterator[greedy.Step]:
            nonlocal plan
            plan = frozenset(items), frozenset(base), 1
            return greedy.greedy_order(problem, plan[0], plan[1])

        def fits(item: int) -> bool:
            nonlocal inside, plan
            states.append(State(plan[0] - inside, inside, *plan, item, f.evaluations))
            if not knapsack(item):
                plan = frozenset(), inside, 1
                return False
            inside, plan = inside | {item}, (plan[0], plan[1], plan[2] + 1)
            return True

        result = frozenset(policy.adaptive_policy(replace(self.problem, f=f), fits, order))
        return [*states, State(plan[0] - result, result, *plan, 0, f.evaluations)]

    # The tightness instance

    def power(self, index: int) -> Real:
        small_size = self.tight_z * self.inverse(len(self.N) - 2)
        return (1 - self.tight_c * small_size) ** max(index, 0)

    def worth(self, item: int) -> Real:
        small = len(self.N) - 2
        if item < small:
            return self.tight_z / small * self.power(item)
        return (1 - self.tight_z + self.epsilon) * self.power(small) if item == small else 1

    def small_worth(self, items: ItemSet) -> Real:
        return sum(self.worth(item) for item in items if item < len(self.N) - 2)

    def phi(self, items: ItemSet) -> Real:
        return self.tight_function.value(items)

    @cached_property
    def tight_function(self) -> Tightness:
        return Tightness(tuple(map(self.worth, self.problem.items)), self.tight_c)


def tight_parameters(instance: Instance) -> TightParameters:
    """The c, z and ε of a tightness instance, read off its curvature and its sizes."""
    k = len(instance) - 2
    z = Fraction(k * instance.sizes[0])
    return Fraction(instance.curvature), z, instance.sizes[k] - 1 + z


def _at(order: list[int], place: int) -> int:
    return order[place - 1] if 1 <= place <= len(order) else 0


def _enclosed(low: Fraction, high: Fraction) -> Real:
    return low if low == high else ball(low).union(ball(high))


class Counted(SetFunction):
    """An f that counts the calls that a user's callable would get: one for each gain."""

    def __init__(self, f: SetFunction) -> None:
        self.f, self.evaluations = f, 0

    def empty(self) -> Prefix:
        return _CountedPrefix(self)


class _CountedPrefix(Prefix):
    def __init__(self, counted: Counted) -> None:
        self._counted, self._inner = counted, counted.f.empty()
        self._gains: dict[int, Number] = {}

    def gain(self, item: int) -> Number:
        if item not in self._gains:
            self._counted.evaluations += 1
            self._gains[item] = self._inner.gain(item)
        return self._gains[item]

    def _absorb(self, item: int) -> None:
        self._inner.add(item)
        self._gains = {}
