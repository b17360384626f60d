"""Two other policies for an unknown capacity, to hold the paper's against.

The skipping greedy always packs the densest item that still fits. The deterministic policy of
Kawase et al., as Section 4 describes it, first packs the most valuable single-valuable item that
fits, and goes on like the skipping greedy.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction

from subknap.engine.algorithms import lazy_order
from subknap.numbers import Exact
from subknap.paper.problem import Problem


def single_valuable(problem: Problem, optimum_exceeds: Callable[[Exact, Exact], bool]) -> list[int]:
    """The items with f(i) ≥ 2 f(OPT(s(i)/2)), the most valuable first.

    `optimum_exceeds(capacity, value)` decides f(OPT(capacity)) > value. An item is left out if
    one before it is no larger, since it would never be the first to fit.
    """
    singles = [(item, problem.single_values[item]) for item in problem.items]
    found: list[int] = []
    for item, value in sorted(singles, key=lambda pair: -pair[1]):
        size = problem.sizes[item]
        if found and size >= problem.sizes[found[-1]]:
            continue
        if not optimum_exceeds(Fraction(size, 2), Fraction(value, 2)):
            found.append(item)
    return found


def skipping_greedy(
    problem: Problem, capacity: Exact, first_tries: Iterable[int] = ()
) -> list[int]:
    """The first of `first_tries` that fits, if any does, and then always the densest that fits."""
    sizes = problem.sizes
    packed = [item for item in first_tries if sizes[item] <= capacity][:1]
    room = capacity - problem.size(packed)
    others = set(problem.items).difference(packed)
    while others := {item for item in others if sizes[item] <= room}:
        for step in lazy_order(problem, sorted(others), tuple(packed)):
            if sizes[step.item] > room:
                break
            packed.append(step.item)
            others.remove(step.item)
            room -= sizes[step.item]
    return packed
