"""Find all packings of a policy in one walk, which is far quicker than one run for each.

f is a `Table`, and sets are bit masks. The numbers may be symbolic: `verify` compares the walk
with the listing of Algorithm 4 on every small instance.
"""

from collections.abc import Iterable, Sequence
from typing import cast

from subknap.numbers import Number
from subknap.objectives.table import Table
from subknap.paper.policy import starting_policy
from subknap.paper.problem import Problem


def policy_packings(problem: Problem, only: Number | None = None) -> list[int]:
    """All packings of Algorithm 4. Each round of its first loop gives the plan for one range."""
    plans = []
    remaining = list(problem.items)
    while remaining:
        plans.append(starting_policy(problem, remaining))
        remaining = [i for i in remaining if problem.sizes[i] < problem.sizes[plans[-1][0]]]
    return planned_packings(problem, plans, only)


def planned_packings(
    problem: Problem, plans: Iterable[Sequence[int]], only: Number | None = None
) -> list[int]:
    """Follow the first plan whose first item fits until a miss, then the densest item that fits.

    A question splits the capacities in two, so the walk meets each packing once, smallest first:
    it is the answer from its own size up to that of the next. Given `only`, the walk leaves out
    the branches that this capacity does not take.
    """
    sizes, values = problem.sizes, cast(Table, problem.f).values
    packings = []

    def walk(
        packed: int, used: Number, below: Number, others: list[int], plan: Sequence[int]
    ) -> None:
        while others := [i for i in others if used + sizes[i] < below]:
            if plan and plan[0] not in others:
                plan = ()
            item = plan[0] if plan else densest(values, sizes, others, packed)
            others.remove(item)
            if only is None or only < used + sizes[item]:
                walk(packed, used, used + sizes[item], others, ())
                if only is not None:
                    return
            packed, used, plan = packed | 1 << item, used + sizes[item], plan[1:]
        packings.append(packed)

    openings = []
    below = problem.size(problem.items) + 1
    for plan in plans:
        first = plan[:1]
        if (used := problem.size(first)) < below:
            others = [item for item in problem.items if item not in first]
            openings.append((sum(1 << item for item in first), used, below, others, plan[1:]))
            below = used
    if only is not None:
        openings = [opening for opening in openings if opening[1] <= only][:1]
    for opening in reversed(openings):
        walk(*opening)
    return packings


def densest(
    values: Sequence[Number], sizes: Sequence[Number], candidates: list[int], packed: int
) -> int:
    """The greedy choice on top of a set. Of equals, the first candidate wins."""
    base = values[packed]
    best = candidates[0]
    best_gain = values[packed | 1 << best] - base
    for item in candidates[1:]:
        gain = values[packed | 1 << item] - base
        if gain * sizes[best] > best_gain * sizes[item]:
            best, best_gain = item, gain
    return best
