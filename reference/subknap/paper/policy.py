"""The starting policy (Algorithm 3), the adaptive policy (Algorithm 4), the update (Algorithm 5).

These listings are the specification. They run on any ordered number type. The paper counts the
places of a policy from 1, so its Π(j) is `policy[j - 1]`. `subknap certify` translates them into
Coq, so they keep to the Python that it knows.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from subknap.numbers import Number
from subknap.paper.greedy import Order, greedy_order
from subknap.paper.problem import Problem

# Tries to pack the item. If the answer is True, the item is in the knapsack for good.
Fits: TypeAlias = Callable[[int], bool]


def starting_policy(
    problem: Problem, items: Iterable[int], order: Order = greedy_order
) -> list[int]:
    """Algorithm 3: the greedy order, led by its last item that gains more than all before it."""
    sequence: list[int] = []
    k = 0
    for j, step in enumerate(order(problem, items, ()), start=1):  # lines 3-4
        if j >= 2 and step.gain > step.prefix_value:  # line 5
            k = j - 1  # line 6
        sequence.append(step.item)  # lines 7-8
    return sequence[k : k + 1] + sequence[:k] + sequence[k + 1 :]  # line 9


def update_policy(
    problem: Problem, items: Iterable[int], packed: Iterable[int], order: Order = greedy_order
) -> list[int]:
    """Algorithm 5: the greedy order of the items on top of those that are packed."""
    return [step.item for step in order(problem, items, packed)]


def adaptive_policy(problem: Problem, fits: Fits, order: Order = greedy_order) -> list[int]:
    """Algorithm 4: the items packed, in the order of packing. It never sees the capacity."""
    sizes = problem.sizes
    remaining = list(problem.items)  # N
    policy: list[int] = []  # Π
    packed: list[int] = []  # line 1
    while not packed:  # line 2
        if not remaining:  # nothing fits; the printed listing leaves this case open
            return packed
        policy = starting_policy(problem, remaining, order)  # line 3
        if fits(policy[0]):  # line 4
            packed.append(policy[0])  # line 5
            remaining.remove(policy[0])
        else:
            remaining = [i for i in remaining if sizes[i] < sizes[policy[0]]]  # line 7
    j = 2  # line 8
    while remaining:  # line 9
        item = policy[j - 1]
        if fits(item):  # line 10
            packed.append(item)  # line 11
            remaining.remove(item)
            j += 1  # line 12
        else:
            remaining = [i for i in remaining if sizes[i] < sizes[item]]  # line 14
            policy = update_policy(problem, remaining, packed, order)  # line 15
            j = 1  # line 16
    return packed  # line 17


def knapsack(problem: Problem, capacity: Number) -> Fits:
    """A `fits` callback for an empty knapsack of the given capacity."""
    used: Number = 0

    def fits(item: int) -> bool:
        nonlocal used
        if used + problem.sizes[item] <= capacity:
            used = used + problem.sizes[item]
            return True
        return False

    return fits
