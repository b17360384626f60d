"""What each algorithm earns as a step function of the capacity, from its true breakpoints."""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction

from subknap.analysis.subsets import Subsets
from subknap.analysis.walk import planned_packings, policy_packings
from subknap.api import Algorithm
from subknap.numbers import Exact
from subknap.paper.greedy import greedy_breakpoints


@dataclass
class Steps:
    """A step function of the scaled capacity: `values[j]` holds from `starts[j]` to the next."""

    starts: list[Exact] = field(default_factory=lambda: [0])
    values: list[Exact] = field(default_factory=lambda: [0])

    def append(self, start: Exact, value: Exact) -> None:
        if value != self.values[-1]:
            self.starts.append(start)
            self.values.append(value)

    def index(self, capacity: Exact) -> int:
        return bisect_right(self.starts, capacity) - 1

    def at(self, capacity: Exact) -> Exact:
        return self.values[self.index(capacity)]


def optimum_steps(subsets: Subsets) -> Steps:
    """The value of the best set that fits, at every capacity."""
    steps = Steps()
    best_of_size: dict[int, Exact] = {}
    for size, value in zip(subsets.totals, subsets.values, strict=True):
        if value > best_of_size.get(size, 0):
            best_of_size[size] = value
    for size in sorted(best_of_size):
        if best_of_size[size] > steps.values[-1]:
            steps.append(size, best_of_size[size])
    return steps


def algorithm_steps(subsets: Subsets, algorithm: Algorithm) -> Steps:
    """The values of a paper's algorithm. A greedy one is run wherever U or G_k may change."""
    problem = subsets.problem
    if algorithm.is_policy:
        return _steps_of(subsets, policy_packings(problem))
    steps = Steps()
    for capacity in sorted(set(greedy_breakpoints(problem))):
        steps.append(capacity, problem.f.value(algorithm.listing(problem, capacity)))
    return steps


def skipping_steps(subsets: Subsets, first_tries: Iterable[int] = ()) -> Steps:
    """The values of `baselines.skipping_greedy` at every capacity, found in one walk."""
    plans = [*([item] for item in first_tries), []]
    return _steps_of(subsets, planned_packings(subsets.problem, plans))


def _steps_of(subsets: Subsets, packings: Iterable[int]) -> Steps:
    steps = Steps()
    for packed in packings:
        steps.append(subsets.totals[packed], subsets.values[packed])
    return steps


def lowest_ratio(earned: Steps, benchmark: Steps) -> tuple[Fraction, Exact]:
    """The least quotient where something fits, and the first capacity at which it is reached."""
    starts = sorted({*earned.starts, *benchmark.starts} - {0})
    worst = starts[0]
    top, bottom = earned.at(worst), benchmark.at(worst)
    for start in starts:
        value, standard = earned.at(start), benchmark.at(start)
        if value * bottom < top * standard:
            worst, top, bottom = start, value, standard
    return Fraction(top, bottom), worst
