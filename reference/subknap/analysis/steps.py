"""What each algorithm earns as a step function of the capacity, from its true breakpoints."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from subknap.analysis.subsets import Subsets
from subknap.greedy import greedy_breakpoints
from subknap.numbers import Exact
from subknap.policy import starting_policy
from subknap.problem import Problem


@dataclass
class Steps:
    """`values[j]` holds from capacity `starts[j]` up to the next start, in scaled units."""

    starts: list[int] = field(default_factory=lambda: [0])
    values: list[Exact] = field(default_factory=lambda: [0])

    def append(self, start: int, value: Exact) -> None:
        if value != self.values[-1]:
            self.starts.append(start)
            self.values.append(value)

    def index(self, capacity: Exact) -> int:
        return bisect_right(self.starts, capacity) - 1

    def at(self, capacity: Exact) -> Exact:
        return self.values[self.index(capacity)]


def optimum_steps(subsets: Subsets) -> Steps:
    steps = Steps()
    best_of_size: dict[int, Exact] = {}
    for size, value in zip(subsets.totals, subsets.values, strict=True):
        if value > best_of_size.get(size, 0):
            best_of_size[size] = value
    for size in sorted(best_of_size):
        if best_of_size[size] > steps.values[-1]:
            steps.append(size, best_of_size[size])
    return steps


def listing_steps(subsets: Subsets, listing: Callable[[Problem, Exact], list[int]]) -> Steps:
    """MGreedy or AGreedy, run wherever the candidates or the greedy prefix change."""
    steps = Steps()
    problem = subsets.problem
    for capacity in sorted(set(greedy_breakpoints(problem))):
        steps.append(capacity, problem.f.value(listing(problem, capacity)))
    return steps


def policy_steps(subsets: Subsets) -> Steps:
    """Algorithm 4. Each round of its first loop opens one range of capacities."""
    plans = []
    remaining = list(subsets.items)
    while remaining:
        plans.append(starting_policy(subsets.problem, remaining))
        remaining = [i for i in remaining if subsets.sizes[i] < subsets.sizes[plans[-1][0]]]
    return _adaptive_steps(subsets, plans)


def skipping_steps(subsets: Subsets, first_tries: Iterable[int] = ()) -> Steps:
    """The first of `first_tries` that fits, if any does, and then always the densest that fits."""
    return _adaptive_steps(subsets, [*([item] for item in first_tries), []])


def _adaptive_steps(subsets: Subsets, plans: Iterable[Sequence[int]]) -> Steps:
    """Follow the first plan whose first item fits until a miss, then the densest item that fits.

    A question splits the capacities in two, so one walk meets each packing once: a packing is the
    answer from its own size up to the lowest total that missed on the way to it.
    """
    steps = Steps()
    sizes = subsets.sizes

    def walk(packed: int, used: int, below: int, others: list[int], plan: Sequence[int]) -> None:
        while others := [i for i in others if used + sizes[i] < below]:
            if plan and plan[0] not in others:
                plan = ()
            item = plan[0] if plan else subsets.densest(others, packed)
            others.remove(item)
            walk(packed, used, used + sizes[item], others, ())
            packed, used, plan = packed | 1 << item, used + sizes[item], plan[1:]
        steps.append(used, subsets.values[packed])

    openings = []
    below = subsets.unbounded
    for plan in plans:
        first = plan[:1]
        if (used := sum(sizes[item] for item in first)) < below:
            others = [item for item in subsets.items if item not in first]
            openings.append((sum(1 << item for item in first), used, below, others, plan[1:]))
            below = used
    for opening in reversed(openings):
        walk(*opening)
    return steps


def lowest_ratio(earned: Steps, benchmark: Steps) -> tuple[Fraction, int]:
    """The least quotient where something fits, and the first capacity at which it is reached."""
    starts = sorted({*earned.starts, *benchmark.starts} - {0})
    worst = starts[0]
    top, bottom = earned.at(worst), benchmark.at(worst)
    for start in starts:
        value, standard = earned.at(start), benchmark.at(start)
        if value * bottom < top * standard:
            worst, top, bottom = start, value, standard
    return Fraction(top, bottom), worst
