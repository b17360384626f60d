"""The entry points that the public functions call. They also run on symbolic numbers."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from subknap.engine.heads import heads
from subknap.engine.lazy import candidates_on, lazy_order
from subknap.numbers import Number
from subknap.objectives.base import Screened, SetFunction
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem


def problem_of(sizes: Sequence[Number], f: SetFunction) -> Problem:
    """`Problem.of_valuable_items`, without working out exact values that may never be needed."""
    if isinstance(f, Screened):
        return _ScreenedProblem(sizes, f, f.valuable_items())
    return Problem.of_valuable_items(sizes, f)


def curvature(problem: Problem) -> Number:
    if isinstance(problem, _ScreenedProblem):
        from subknap.engine import ceilings

        return ceilings.curvature(problem)
    return problem.curvature()


def mgreedy(problem: Problem, capacity: Number) -> list[int]:
    return greedy.mgreedy(problem, capacity, lazy_order)


def agreedy(problem: Problem, capacity: Number) -> list[int]:
    return greedy.agreedy(problem, capacity, lazy_order)


def run_policy(problem: Problem, fits: policy.Fits) -> list[int]:
    """Asks `fits` the same questions as the listing, in the same order."""
    packed, last_miss = _pack_start(problem, fits)
    if not packed:
        return packed
    # Algorithm 5 re-orders greedily on top of what is packed, so one heap serves all updates.
    prefix = problem.f.prefix(packed)
    candidates = candidates_on(prefix, problem, _without(problem.items, packed))
    if last_miss is not None:
        candidates.discard_from(problem.sizes[last_miss])
    while step := candidates.take_densest(prefix):
        if fits(step.item):
            packed.append(step.item)
            prefix.add_with_gain(step.item, step.gain)
        else:
            candidates.discard_from(problem.sizes[step.item])
    return packed


def pack_policy(problem: Problem, capacity: Number) -> list[int]:
    """Items larger than the capacity only ever miss, and leave the order of the rest as it is."""
    return run_policy(problem.within(capacity), policy.knapsack(problem, capacity))


def indispensable(problem: Problem) -> list[int]:
    """By Lemma 4.3, each head that was swapped to the front is the next largest of them."""
    return sorted(head for head, passed_over in heads(problem) if passed_over)


def _pack_start(problem: Problem, fits: policy.Fits) -> tuple[list[int], int | None]:
    """Pack the first head that fits and the items it passed over. Also return the last miss."""
    last_miss = None
    for head, passed_over in heads(problem):
        if fits(head):
            packed = [head]
            for item in passed_over:
                if not fits(item):
                    return packed, item
                packed.append(item)
            return packed, last_miss
        last_miss = head
    return [], last_miss


def _without(items: Iterable[int], left_out: Iterable[int]) -> list[int]:
    gone = set(left_out)
    return [item for item in items if item not in gone]


class _ScreenedProblem(Problem):
    @cached_property
    def single_values(self) -> Sequence[Number]:
        return _SinglesOnDemand(self.f, len(self.sizes))


class _SinglesOnDemand(Sequence[Number]):
    def __init__(self, f: SetFunction, count: int) -> None:
        self._f, self._positions = f, range(count)
        self._known: dict[int, Number] = {}

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, item: Any) -> Any:
        if item not in self._known:
            self._known[item] = self._f.value([self._positions[item]])
        return self._known[item]
