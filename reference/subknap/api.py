"""The paper's algorithms as users call them: instances and names in, packings out.

`ALGORITHMS` is the one table of them, which every command, trace and check reads.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Literal
from weakref import WeakKeyDictionary

from subknap.engine import algorithms as engine
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Number, NumberLike, shown
from subknap.overriding import overridable
from subknap.packing import Packing, packing_of
from subknap.paper import greedy, policy
from subknap.paper.greedy import Order
from subknap.paper.problem import Problem, without_worthless

_ORDERS: WeakKeyDictionary[Instance, tuple[list[int], list[int]]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Algorithm:
    title: str
    listing: Callable[..., list[int]]  # of a problem, a capacity and, optionally, an `Order`
    fast: Callable[[Problem, Number], list[int]]
    # What a greedy algorithm holds against its prefix: this of the first item that missed.
    weighs: Literal["gain", "value"] | None = None

    @property
    def is_policy(self) -> bool:
        return self.weighs is None

    @overridable
    def pack(
        self, instance: Instance, capacity: NumberLike | None = None, *, listing: bool = False
    ) -> Packing:
        known = instance.capacity_or_default(capacity)
        if listing:
            return packing_of(instance, self.listing(listed_problem(instance), known))
        return packing_of(instance, self.fast(instance.problem, known))


def _policy_in_knapsack(
    problem: Problem, capacity: Number, order: Order = greedy.greedy_order
) -> list[int]:
    return policy.adaptive_policy(problem, policy.knapsack(problem, capacity), order)


ALGORITHMS = {
    "policy": Algorithm("policy", _policy_in_knapsack, engine.pack_policy),
    "agreedy": Algorithm("AGreedy", greedy.agreedy, engine.lazy_agreedy, weighs="gain"),
    "mgreedy": Algorithm("MGreedy", greedy.mgreedy, engine.lazy_mgreedy, weighs="value"),
}


def algorithm_named(name: object) -> Algorithm:
    if not isinstance(name, str) or name not in ALGORITHMS:
        raise InputError(f"algorithm: {shown(name)} is not one of {', '.join(ALGORITHMS)}")
    return ALGORITHMS[name]


def mgreedy(
    instance: Instance, capacity: NumberLike | None = None, *, listing: bool = False
) -> Packing:
    """Algorithm 1: the greedy prefix, or the first item that missed if that is worth more.

    The capacity defaults to the instance's own. With `listing`, the proved listing runs in place
    of the fast engine.

    >>> import subknap
    >>> subknap.mgreedy(subknap.load("example:figure-4"), 11)
    Packing(items=('i4',), size=10, value=20)
    """
    return ALGORITHMS["mgreedy"].pack(instance, capacity, listing=listing)


def agreedy(
    instance: Instance, capacity: NumberLike | None = None, *, listing: bool = False
) -> Packing:
    """Algorithm 2: the greedy prefix, or the first item that missed if that would add more.

    The capacity defaults to the instance's own. With `listing`, the proved listing runs in place
    of the fast engine.

    >>> import subknap
    >>> subknap.agreedy(subknap.load("example:figure-4"), 11)
    Packing(items=('i1', 'i2'), size=10, value=19)
    """
    return ALGORITHMS["agreedy"].pack(instance, capacity, listing=listing)


@overridable
def greedy_order(instance: Instance) -> tuple[Hashable, ...]:
    """All items, each the densest on top of those before it.

    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.greedy_order(pair)
    ('small', 'large')
    """
    return instance.named(_greedy_order_and_policy(instance)[0])


@overridable
def starting_policy(instance: Instance) -> tuple[Hashable, ...]:
    """Algorithm 3: the greedy order, led by its last item that gains more than all before it.

    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.starting_policy(pair)
    ('large', 'small')
    """
    return instance.named(_greedy_order_and_policy(instance)[1])


@overridable
def indispensable(instance: Instance) -> tuple[Hashable, ...]:
    """The items that AGreedy returns in place of the greedy prefix at some capacity.

    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.indispensable(pair)
    ('large',)
    """
    return instance.named(engine.indispensable(instance.problem))


class Policy:
    """Algorithm 4, which packs one instance without knowing the capacity.

    With `listing`, the proved listing runs in place of the fast engine.

    >>> import subknap
    >>> policy = subknap.Policy(subknap.load("example:figure-4"))
    >>> policy.run(lambda name: name != "i3") == policy.pack(20)
    True
    """

    def __init__(self, instance: Instance, *, listing: bool = False) -> None:
        self.instance = instance
        self.listing = listing

    @overridable
    def run(self, fits: Callable[[Any], bool]) -> Packing:
        """Pack without knowing the capacity: `fits(name)` tries an item and says if it went in."""
        instance = self.instance

        def ask(item: int) -> bool:
            return fits(instance.names[item])

        if self.listing:
            return packing_of(instance, policy.adaptive_policy(listed_problem(instance), ask))
        return packing_of(instance, engine.run_policy(instance.problem, ask))

    def pack(self, capacity: NumberLike | None = None) -> Packing:
        """What `run` packs into a knapsack of this capacity."""
        return ALGORITHMS["policy"].pack(self.instance, capacity, listing=self.listing)


def listed_problem(instance: Instance) -> Problem:
    """The problem as the listings' own code makes it, with none of the engine's shortcuts."""
    instance.function.single_ceilings(len(instance))  # refuses a callable with some f({j}) < 0
    return without_worthless(instance.sizes, instance.function)


def _greedy_order_and_policy(instance: Instance) -> tuple[list[int], list[int]]:
    """Both come from one run, made once for an instance."""
    if instance not in _ORDERS:
        problem = Problem(instance.sizes, instance.function.for_all_items(), instance.problem.items)
        _ORDERS[instance] = engine.order_and_policy(problem)
    return _ORDERS[instance]
