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
    """One of the paper's algorithms, as its listing and as the engine runs it."""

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
    """MGreedy: pack the greedy prefix, or the first item that missed if that is worth more.

    The result is worth at least as much as AGreedy's, and so at least α(c) times the optimum,
    where c is the curvature of f.

    Parameters
    ----------
    capacity : number, optional
        The capacity B. It defaults to the instance's own.
    listing : bool
        Whether the paper's listing runs in place of the engine. It gives the same items, slowly.

    References
    ----------
    Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
    Knapsack Constraint", Algorithm 1 and Proposition 3.1.

    Examples
    --------
    >>> import subknap
    >>> subknap.mgreedy(subknap.load("example:figure-4"), 11)
    Packing(items=('i4',), size=10, value=20)
    """
    return ALGORITHMS["mgreedy"].pack(instance, capacity, listing=listing)


def agreedy(
    instance: Instance, capacity: NumberLike | None = None, *, listing: bool = False
) -> Packing:
    """AGreedy: pack the greedy prefix, or the first item that missed if that would add more.

    The result is worth at least α(c) times the optimum, where c is the curvature of f. That is
    1/2 for an additive f, and more than 0.35 for any.

    Parameters
    ----------
    capacity : number, optional
        The capacity B. It defaults to the instance's own.
    listing : bool
        Whether the paper's listing runs in place of the engine. It gives the same items, slowly.

    References
    ----------
    Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
    Knapsack Constraint", Algorithm 2 and Theorem 3.6.

    Examples
    --------
    >>> import subknap
    >>> subknap.agreedy(subknap.load("example:figure-4"), 11)
    Packing(items=('i1', 'i2'), size=10, value=19)
    """
    return ALGORITHMS["agreedy"].pack(instance, capacity, listing=listing)


@overridable
def greedy_order(instance: Instance) -> tuple[Hashable, ...]:
    """Order the items so that each has the most gain for its size on top of those before it.

    Of equally dense items, the first listed comes first. Items with f({j}) = 0 are left out. All
    algorithms of Klimm and Knaack build on this order, which by itself guarantees nothing.

    Examples
    --------
    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.greedy_order(pair)
    ('small', 'large')
    """
    return instance.named(_greedy_order_and_policy(instance)[0])


@overridable
def starting_policy(instance: Instance) -> tuple[Hashable, ...]:
    """Give the greedy order, led by its last item that gains more than all before it are worth.

    `Policy` tries the items in this order until one misses. If an item was moved to the front,
    it is the largest indispensable one.

    References
    ----------
    Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
    Knapsack Constraint", Algorithm 3 and Lemma 4.3.

    Examples
    --------
    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.starting_policy(pair)
    ('large', 'small')
    """
    return instance.named(_greedy_order_and_policy(instance)[1])


@overridable
def indispensable(instance: Instance) -> tuple[Hashable, ...]:
    """Find the items that AGreedy returns in place of the greedy prefix at some capacity.

    They come in the order in which the instance lists them.

    References
    ----------
    Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
    Knapsack Constraint", Definition 4.1.

    Examples
    --------
    >>> import subknap
    >>> pair = subknap.Instance.additive({"small": 1, "large": 10}, values=[2, 10])
    >>> subknap.indispensable(pair)
    ('large',)
    """
    return instance.named(engine.indispensable(instance.problem))


class Policy:
    """The adaptive policy, which packs a knapsack of unknown capacity by trying items.

    An item that fits stays packed. At every capacity the result is worth at least as much as
    AGreedy's, and so at least α(c) times the optimum, where c is the curvature of f.

    Parameters
    ----------
    listing : bool
        Whether the paper's listing runs in place of the engine. It tries the same items, slowly.

    References
    ----------
    Klimm and Knaack, "Maximizing a Submodular Function with Bounded Curvature under an Unknown
    Knapsack Constraint", Algorithm 4 and Theorems 4.4 and 4.5.

    Examples
    --------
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
        """Pack without knowing the capacity.

        Parameters
        ----------
        fits : callable
            Takes an item's name, tries to add the item to the knapsack, and says if it went in.
            It is called at most once for each item.
        """
        instance = self.instance

        def ask(item: int) -> bool:
            return fits(instance.names[item])

        if self.listing:
            return packing_of(instance, policy.adaptive_policy(listed_problem(instance), ask))
        return packing_of(instance, engine.run_policy(instance.problem, ask))

    def pack(self, capacity: NumberLike | None = None) -> Packing:
        """Give what `run` packs into a knapsack of this capacity, by default the instance's own."""
        return ALGORITHMS["policy"].pack(self.instance, capacity, listing=self.listing)


def listed_problem(instance: Instance) -> Problem:
    """The problem as the listings' own code makes it, with none of the engine's shortcuts."""
    instance.function.single_ceilings(len(instance))  # refuses a callable with some f({j}) < 0
    return without_worthless(instance.sizes, instance.function)


def _greedy_order_and_policy(instance: Instance) -> tuple[list[int], list[int]]:
    """The greedy order and the starting policy, from one run that is kept for the instance."""
    if instance not in _ORDERS:
        problem = Problem(instance.sizes, instance.function.for_all_items(), instance.problem.items)
        _ORDERS[instance] = engine.order_and_policy(problem)
    return _ORDERS[instance]
