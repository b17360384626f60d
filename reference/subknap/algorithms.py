"""The paper's algorithms as users call them: instances and names in, packings out."""

from collections.abc import Callable, Hashable
from typing import Any
from weakref import WeakKeyDictionary

from subknap import policy
from subknap.fast import engine
from subknap.fast.lazy import lazy_order
from subknap.greedy import Step
from subknap.instance import Instance
from subknap.numbers import NumberLike
from subknap.packing import Packing, packing_of

_GREEDY_STEPS: WeakKeyDictionary[Instance, list[Step]] = WeakKeyDictionary()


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
    return instance.named(step.item for step in _greedy_steps(instance))


def starting_policy(instance: Instance) -> tuple[Hashable, ...]:
    """Algorithm 3 on all items."""
    problem, steps = instance.problem, _greedy_steps(instance)
    return instance.named(policy.starting_policy(problem, problem.items, lambda *_: iter(steps)))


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


def _greedy_steps(instance: Instance) -> list[Step]:
    """The whole greedy order, computed once for an instance."""
    if instance not in _GREEDY_STEPS:
        problem = instance.problem
        _GREEDY_STEPS[instance] = list(lazy_order(problem, problem.items, ()))
    return _GREEDY_STEPS[instance]
