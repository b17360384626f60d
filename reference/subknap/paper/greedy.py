"""The greedy order, MGreedy (Algorithm 1), AGreedy (Algorithm 2) and Definition 4.1.

These listings are the specification. They run on any ordered number type. `subknap certify`
translates Algorithms 1 and 2 into Coq, so they keep to the Python that it knows.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from subknap.numbers import Number, ratio
from subknap.paper.problem import Problem


class Step(NamedTuple):
    """One iteration j of the greedy order."""

    item: int  # i_j
    gain: Number  # f(i_j | G_(j-1))
    prefix_value: Number  # f(G_(j-1))


# A source of the greedy order of some items, on top of others that are packed already.
Order: TypeAlias = Callable[[Problem, Iterable[int], Iterable[int]], Iterator[Step]]


def greedy_order(problem: Problem, items: Iterable[int], packed: Iterable[int]) -> Iterator[Step]:
    """Take the densest remaining item again and again. Of equals, the first listed wins."""
    prefix = problem.f.prefix(packed)
    remaining = sorted(items)
    while remaining:
        item = max(remaining, key=lambda i: ratio(prefix.gain(i), problem.sizes[i]))
        yield Step(item, prefix.gain(item), prefix.value)
        prefix.add(item)
        remaining.remove(item)


def greedy_prefix(
    problem: Problem, capacity: Number, order: Order = greedy_order
) -> tuple[list[int], Step | None]:
    """The loop of Algorithms 1 and 2: G_k, and step k + 1 unless U ran empty."""
    prefix: list[int] = []  # G_0 ← ∅
    used: Number = 0
    candidates = problem.up_to(capacity)  # U ← {i : s(i) ≤ B}
    for step in order(problem, candidates, ()):  # while U ≠ ∅: i_j ← arg max
        if used + problem.sizes[step.item] <= capacity:  # if s(G_(j-1) ∪ {i_j}) ≤ B
            prefix.append(step.item)
            used = used + problem.sizes[step.item]
        else:
            return prefix, step  # break
    return prefix, None


def mgreedy(problem: Problem, capacity: Number, order: Order = greedy_order) -> list[int]:
    """Algorithm 1: the better of the greedy prefix and the first item that missed."""
    prefix, missed = greedy_prefix(problem, capacity, order)
    if missed is None:  # if U = ∅
        return prefix
    if missed.prefix_value >= problem.f.value([missed.item]):  # if f(G_k) ≥ f(i_(k+1))
        return prefix
    return [missed.item]


def agreedy(problem: Problem, capacity: Number, order: Order = greedy_order) -> list[int]:
    """Algorithm 2: the greedy prefix, unless the first item that missed would add more."""
    prefix, missed = greedy_prefix(problem, capacity, order)
    if missed is None:  # if U = ∅
        return prefix
    if missed.prefix_value >= missed.gain:  # if f(G_k) ≥ f(i_(k+1) | G_k)
        return prefix
    return [missed.item]


def indispensable_for(
    problem: Problem, capacity: Number, order: Order = greedy_order
) -> int | None:
    """The item that AGreedy returns in place of G_k at this capacity, if it does."""
    prefix, _ = greedy_prefix(problem, capacity, order)
    result = agreedy(problem, capacity, order)
    return None if result == prefix else result[0]


def greedy_breakpoints(problem: Problem, order: Order = greedy_order) -> Iterator[Number]:
    """Capacities, some repeated, among which are all at which U or G_k changes."""
    for threshold in (problem.sizes[item] for item in problem.items):
        yield threshold
        used = 0
        for step in order(problem, problem.up_to(threshold), ()):
            used = used + problem.sizes[step.item]
            yield used


def indispensable(problem: Problem, order: Order = greedy_order) -> list[int]:
    """Definition 4.1, by trying every capacity that matters; in listed order."""
    capacities = greedy_breakpoints(problem, order)
    found = {indispensable_for(problem, capacity, order) for capacity in capacities}
    return [item for item in problem.items if item in found]
