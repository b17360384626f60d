"""The public functions `optimum` and `bound`: they choose the methods, and keep to the time."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from math import inf
from time import monotonic

from subknap.display import Displayed
from subknap.engine.algorithms import run_policy
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, non_negative, ratio, shown, simplest
from subknap.optima import gain_bounds
from subknap.optima.additive import expand_core
from subknap.optima.search import Search
from subknap.overriding import overridable
from subknap.packing import Packing, packing_of
from subknap.paper import policy
from subknap.paper.problem import Problem
from subknap.progress import check_deadline, until

# Up to here the general search is over before a linear program or a relaxation is set up.
_FEW_ITEMS = 12
_QUICK_OFFERS = 50_000
_MOST_OFFERS = 2_000_000
# Setting up a linear program cannot be cut short, so its size is held to the time left.
_OFFERS_A_SECOND = 50_000
# Work that has begun may go on this long after the time limit, so that there is a result.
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
    """Find an optimal packing, by a search that may take exponential time.

    Parameters
    ----------
    capacity : number, optional
        It defaults to the instance's own.
    time_limit : number, optional
        After about this many seconds, the search returns the best packing that it has found.

    Returns
    -------
    Optimum
        A packing, with an exact `upper_bound` on the value of any that fits. The two are equal,
        and `is_optimal` is true, unless the time ran out.

    Examples
    --------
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
        for method in (_by_core, _by_floats, _by_prices, gain_bounds.branch_on_gains):
            if search.is_open() and search.seconds_left() > 0:
                method(search)
    if search.upper_bound == inf:
        search.tighten(_crude_bound(instance))
    found = packing_of(instance, sorted(search.best_items))
    most = simplest(max(search.upper_bound, found.value))
    return Optimum(found.items, found.size, found.value, most)


def upper_bound(instance: Instance, capacity: NumberLike | None = None) -> Exact:
    """A certified upper bound on the optimum, without a search."""
    search = _start(instance, instance.capacity_or_default(capacity), inf)
    _first_bounds(search)
    if search.is_open():
        _by_prices(search, root_only=True)
    return simplest(max(search.upper_bound, search.best_value))


@dataclass(frozen=True)
class Bound(Displayed):
    """A packing's `value`, and an `upper_bound` on that of any packing that fits."""

    value: Exact
    upper_bound: Exact

    @property
    def ratio_at_least(self) -> Exact:
        """The share of the optimum that the packing is certain to have; 1 if that is 0."""
        return simplest(ratio(self.value, self.upper_bound)) if self.upper_bound > 0 else 1


def bound(
    instance: Instance, packing: Packing | Iterable[Hashable], capacity: NumberLike | None = None
) -> Bound:
    """Certify how near a packing is to the optimum, at about the cost of a greedy run.

    The bound holds for every monotone, submodular f: no packing is worth more than a set G plus a
    fractional knapsack of the gains on top of G.

    Parameters
    ----------
    packing : Packing, or the names of its items
        It must fit.
    capacity : number, optional
        It defaults to the instance's own.

    Examples
    --------
    >>> import subknap
    >>> instance = subknap.load("example:figure-4")
    >>> subknap.bound(instance, subknap.agreedy(instance, 10), 10).ratio_at_least
    Fraction(19, 22)
    """
    known = instance.capacity_or_default(capacity)
    if isinstance(packing, str):
        raise InputError(f"packing: expected a list of names, but got {shown(packing)}")
    items = instance.positions(packing.items if isinstance(packing, Packing) else packing)
    given = packing_of(instance, items)
    if given.size > known:
        raise InputError(
            f"packing: its size is {shown(given.size)}, more than the capacity {shown(known)}; "
            "give the capacity that it was packed for"
        )
    f, problem = instance.function, instance.problem.within(known)
    search = Search(problem, known, best_items=items, best_value=given.value)
    every = gain_bounds.affords_every_prefix(search)
    if every or not f.is_costly:  # a callable may take very long on all the items
        search.tighten(f.value_at_most(problem.items))
    if search.is_open():
        gain_bounds.bound_at_set(search, items, thorough=every)
    if search.is_open():
        gain_bounds.bound_at_prefixes(search, 2 * known if every else known, thorough=every)
    most = max(search.upper_bound, given.value)
    if problem.items and (tolerance := f.tolerance(2 * most)):
        # Each item of G may lose the tolerance, and each of an optimal set may gain it twice.
        most += 4 * (gain_bounds.most_that_fit(instance.sizes, known) + 1) * tolerance
    return Bound(given.value, simplest(most))


def _start(instance: Instance, capacity: Exact, deadline: float) -> Search:
    """A search that starts from the policy's packing or the most valuable item.

    If the time runs out first, it starts from what has been packed by then.
    """
    f, sizes = instance.function, instance.sizes
    problem = None
    singles: dict[int, Exact] = {}
    with until(deadline + GRACE_SECONDS if f.is_costly else inf):
        if f.is_costly:  # the time may run out before every item has been valued
            singles.update((item, f.value([item])) for item in range(len(sizes)))
        problem = instance.problem.within(capacity)
    packed: list[int] = []
    search = Search(problem or Problem(sizes, f, range(len(sizes))), capacity, deadline)
    knapsack = policy.knapsack(search.problem, capacity)

    def fits(item: int) -> bool:
        check_deadline()
        if answer := knapsack(item):
            packed.append(item)
        return answer

    if problem is None:
        valuable = (item for item in singles if singles[item] > 0)
        for item in sorted(valuable, key=lambda item: -ratio(singles[item], sizes[item])):
            fits(item)
    else:
        with until(deadline + GRACE_SECONDS):
            run_policy(problem, fits)
    search.offer(packed, f.value(packed))
    if problem is not None and problem.items:
        single = max(problem.items, key=f.single_ceilings(len(sizes)).__getitem__)
        search.offer([single], f.value([single]))
    return search


def _first_bounds(search: Search) -> None:
    items = search.problem.items
    search.tighten(search.problem.f.value_at_most(items))
    if search.is_open() and len(items) > _FEW_ITEMS:
        gain_bounds.bound_at_set(search, search.best_items)
    if search.is_open():
        gain_bounds.bound_at_prefixes(search, 2 * search.capacity)


def _crude_bound(instance: Instance) -> Exact:
    """An upper bound that takes hardly any time: f of all items, or the sum of their values."""
    f = instance.function
    if f.is_costly:
        return simplest(f.value_at_most(range(len(instance))))
    return simplest(ratio(sum(f.single_ceilings(len(instance))), f.unit))


def _by_core(search: Search) -> None:
    if search.problem.f.is_additive:
        expand_core(search)


def _by_floats(search: Search) -> None:
    f, items = search.problem.f, search.problem.items
    if len(items) > _FEW_ITEMS and (relaxation := f.relaxation(items)):
        from subknap.optima.float_search import branch_on_floats

        branch_on_floats(search, relaxation)


def _by_prices(search: Search, root_only: bool = False) -> None:
    f, items = search.problem.f, search.problem.items
    in_time = _QUICK_OFFERS + (0 if root_only else _OFFERS_A_SECOND * search.seconds_left())
    if len(items) > _FEW_ITEMS and (offers := f.as_offers(items, min(_MOST_OFFERS, in_time))):
        from subknap.optima.linear_program import branch_on_prices

        branch_on_prices(search, offers, root_only=root_only)
