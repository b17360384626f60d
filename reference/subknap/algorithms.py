"""The paper's algorithms as users call them: instances and names in, packings out."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any
from weakref import WeakKeyDictionary

from subknap import policy
from subknap.fast import engine
from subknap.fast.lazy import lazy_order
from subknap.greedy import Step
from subknap.instance import Instance
from subknap.numbers import NumberLike
from subknap.packing import Packing, packing_of
from subknap.problem import Problem

_ORDERS: WeakKeyDictionary[Instance, tuple[list[int], list[int]]] = WeakKeyDictionary()


def mgreedy(instance: Instance, capacity: NumberLike | None = None) -> Packing:
    """Algorithm 1. The capacity defaults to the instance's own."""
    known = instance.capacity_or_default(capacity)
    return packing_of(instance, engine.mgreedy(instance.problem, known))


def agreedy(instance: Instance, capacity: NumberLike | None = None) -> Packing:
    """Algorithm 2. The capacity defaults to the instance's own."""
    known = instance.capacity_or_default(capacity)
    return packing_of(instance, engine.agreedy(instance.problem, known))


def greedy_order(instance: Instance) -> tuple[Hashable, ...]:
    """All items, each the densest on top of those before it."""
    return instance.named(_greedy_order_and_policy(instance)[0])


def starting_policy(instance: Instance) -> tuple[Hashable, ...]:
    """Algorithm 3 on all items."""
    return instance.named(_greedy_order_and_policy(instance)[1])


def indispensable(instance: Instance) -> tuple[Hashable, ...]:
    """The items that AGreedy returns in place of the greedy prefix at some capacity."""
    return instance.named(engine.indispensable(instance.problem))


class Policy:
    """The adaptive policy of Algorithm 4 for one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    def run(self, fits: Callable[[Any], bool]) -> Packing:
        """Pack without knowing the capacity: `fits(name)` tries an item and says if it went in."""
        names = self.instance.names
        packed = engine.run_policy(self.instance.problem, lambda item: fits(names[item]))
        return packing_of(self.instance, packed)

    def pack(self, capacity: NumberLike | None = None) -> Packing:
        """What `run` packs into a knapsack of this capacity."""
        known = self.instance.capacity_or_default(capacity)
        return packing_of(self.instance, engine.pack_policy(self.instance.problem, known))


def _greedy_order_and_policy(instance: Instance) -> tuple[list[int], list[int]]:
    """Both come from one run of Algorithm 3, made once for an instance."""
    order: list[int] = []

    def recorded(problem: Problem, items: Iterable[int], packed: Iterable[int]) -> Iterator[Step]:
        for step in lazy_order(problem, items, packed):
            order.append(step.item)
            yield step

    if instance not in _ORDERS:
        problem = instance.problem.for_all_items()
        _ORDERS[instance] = order, policy.starting_policy(problem, problem.items, recorded)
    return _ORDERS[instance]
