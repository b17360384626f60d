"""Chooses the exact method that suits f, and keeps to the time limit."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from math import inf
from time import monotonic

from subknap.engine import engine
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, non_negative, ratio, simplest
from subknap.objectives.additive import Additive
from subknap.objectives.base import Screened
from subknap.objectives.coverage import Coverage
from subknap.objectives.deadline import until
from subknap.objectives.facility import Facility
from subknap.objectives.influence import Influence
from subknap.objectives.oracle import Oracle
from subknap.optima.bounds import GainBounds
from subknap.optima.branching import branch_and_bound
from subknap.optima.knapsack import expand_core
from subknap.optima.search import Search
from subknap.overriding import overridable
from subknap.packing import Packing, packing_of
from subknap.paper import policy
from subknap.paper.problem import Problem

# Up to here the general search is over before a linear program or a table is set up.
_FEW_ITEMS = 12
_QUICK_INCIDENCES = 50_000
_MOST_INCIDENCES = 2_000_000
# Setting up a linear program cannot be cut short, so its size is held to the time left.
_INCIDENCES_A_SECOND = 50_000
# The first packing and bound may run this long over the limit, and so may a step of the search.
GRACE_SECONDS = 0.7


@dataclass(frozen=True)
class Optimum(Packing):
    """The best packing found, in listed order. No packing is worth more than `upper_bound`."""

    upper_bound: Exact

    @property
    def is_optimal(self) -> bool:
        """Whether the value meets the bound."""
        return self.value == self.upper_bound


@overridable
def optimum(
    instance: Instance, capacity: NumberLike | None = None, *, time_limit: NumberLike | None = None
) -> Optimum:
    """An optimal packing; or, after `time_limit` seconds, the best one found and a bound.

    >>> import subknap
    >>> subknap.optimum(subknap.load("example:figure-4"), 15)
    Optimum(items=('i1', 'i4'), size=15, value=24, upper_bound=24)
    """
    unlimited = time_limit is None or time_limit == inf
    seconds = inf if unlimited else min(non_negative(time_limit, "time_limit"), 10**9)
    known, deadline = instance.capacity_or_default(capacity), monotonic() + float(seconds)
    search = _start(instance, known, deadline)
    with until(deadline + GRACE_SECONDS):
        _first_bounds(search)
        for method in _methods(search):
            if search.is_open() and search.seconds_left() > 0:
                search.lower_ceiling(method(search, search.ceiling))
    if search.ceiling == inf:
        search.lower_ceiling(_crude_bound(instance))
    found = packing_of(instance, sorted(search.best_items))
    return Optimum(found.items, found.size, found.value, simplest(max(search.ceiling, found.value)))


def upper_bound(instance: Instance, capacity: NumberLike | None = None) -> Exact:
    """A certified upper bound on the optimum, without a search."""
    search = _start(instance, instance.capacity_or_default(capacity), inf)
    _first_bounds(search)
    if search.is_open() and _suits_relaxation(search, _QUICK_INCIDENCES):
        from subknap.optima.relaxation import relaxation_bound

        search.lower_ceiling(relaxation_bound(search, search.ceiling))
    return simplest(max(search.ceiling, search.best_value))


def _start(instance: Instance, capacity: Exact, deadline: float) -> Search:
    """From the better of the policy's packing and the most valuable item, as far as time allows."""
    f, sizes = instance.function, instance.sizes
    problem = None
    with until(deadline + GRACE_SECONDS if isinstance(f, Oracle) else inf):
        problem = instance.problem.within(capacity)
    packed: list[int] = []
    search = Search(problem or Problem(sizes, f, range(len(sizes))), capacity, deadline)
    knapsack = policy.knapsack(search.problem, capacity)

    def fits(item: int) -> bool:
        if answer := knapsack(item):
            packed.append(item)
        return answer

    if problem is None:
        assert isinstance(f, Oracle)
        singles = {item: value for item, value in f.known_singles.items() if value > 0}
        for item in sorted(singles, key=lambda item: -ratio(singles[item], sizes[item])):
            fits(item)
    else:
        with until(deadline + GRACE_SECONDS):
            engine.run_policy(problem, fits)
    search.offer(packed, f.value(packed))
    if problem is not None and problem.items:
        worth = f.single_ceilings if isinstance(f, Screened) else problem.single_values
        single = max(problem.items, key=worth.__getitem__)
        search.offer([single], problem.single_values[single])
    return search


def _first_bounds(search: Search) -> None:
    items, gain_bounds = search.problem.items, GainBounds(search)
    search.lower_ceiling(search.problem.f.at_most(items))
    if search.is_open() and len(items) > _FEW_ITEMS:
        gain_bounds.try_set(search.best_items)
    if search.is_open():
        gain_bounds.try_prefixes(2 * search.capacity)


def _crude_bound(instance: Instance) -> Exact:
    """For when there was no time for a better one."""
    f = instance.function
    if isinstance(f, Oracle | Screened):
        return simplest(f.at_most(range(len(instance))))
    return simplest(sum(instance.problem.single_values))


def _methods(search: Search) -> Iterator[Callable[[Search, Exact], Exact]]:
    """Those that use the form of f, and the general one for what they leave open."""
    f = search.problem.f
    if isinstance(f, Additive):
        yield expand_core
    if isinstance(f, Facility | Influence) and len(search.problem.items) > _FEW_ITEMS:
        from subknap.optima.screening import branch_on_table

        yield branch_on_table
    in_time = _QUICK_INCIDENCES + _INCIDENCES_A_SECOND * search.seconds_left()
    if search.is_open() and _suits_relaxation(search, min(_MOST_INCIDENCES, in_time)):
        from subknap.optima.relaxation import branch_on_relaxation

        yield branch_on_relaxation
    yield branch_and_bound


def _suits_relaxation(search: Search, most_incidences: float) -> bool:
    f, items = search.problem.f, search.problem.items
    if not isinstance(f, Coverage | Facility) or len(items) <= _FEW_ITEMS:
        return False
    return f.count_entries(items) <= most_incidences
