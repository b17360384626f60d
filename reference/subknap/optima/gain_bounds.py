"""Upper bounds on the optimum from gains, and the branch and bound that rests on them alone.

For any set G, no packing is worth more than f(G) plus a fractional knapsack of the gains on top of
G, since f is monotone and submodular. The engine's queue gives those gains, densest first.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import inf

from subknap.engine.candidates import Candidates, candidates_of
from subknap.engine.keys import Keys, keys_of
from subknap.numbers import Exact, ratio
from subknap.objectives.additive import Additive
from subknap.objectives.base import Prefix
from subknap.optima.search import Node, Search, fractional_value
from subknap.paper.greedy import Step
from subknap.paper.problem import Problem
from subknap.progress import check_deadline

# Every greedy prefix is tried while the items times the greedy steps are at most this many.
EVERY_PREFIX_GAINS = 20_000
EVERY_PREFIX_CALLS = 200
# A bound from ceilings that comes this near to the best packing is worked out exactly.
_NEAR = Fraction(100_001, 100_000)


def bound_at_set(search: Search, items: Sequence[int], thorough: bool = False) -> None:
    """Tighten the search's bound with G = items. If `thorough`, only exact gains are used."""
    _GrowingSet(search, items, thorough).tighten()


def bound_at_prefixes(search: Search, reach: Exact, thorough: bool = False) -> None:
    """Tighten the search's bound with greedy prefixes, up to the first that is beyond `reach`.

    If `thorough`, every prefix is used. Otherwise it is one for each quarter of the capacity, and
    the last that fits.
    """
    chosen = _GrowingSet(search, (), thorough)
    used: Exact = 0
    next_stop: Exact = 0
    while search.is_open() and chosen.prefix.value < search.upper_bound:
        step = chosen.by_gain.take_densest(chosen.prefix)
        if step is None:
            search.tighten(chosen.prefix.value)
            return
        after = used + search.problem.sizes[step.item]
        if thorough or used >= next_stop or used <= search.capacity < after:
            chosen.tighten(step)
        if used >= next_stop:
            next_stop = used + ratio(search.capacity, 4)
        if used > reach or search.seconds_left() <= 0:
            return
        chosen.prefix.add_with_gain(step.item, step.gain)
        chosen.items.add(step.item)
        used = after


class _GrowingSet:
    """A set G, with queues of the other items. On a matrix, ceilings stand in for the gains."""

    def __init__(self, search: Search, items: Sequence[int], thorough: bool) -> None:
        self._search, self._problem = search, search.problem
        self.prefix, self.items = search.problem.f.prefix(items), set(items)
        self._singles = search.problem.f.single_ceilings(len(search.problem.sizes))
        self._screens = self.prefix.screens and not thorough

    @cached_property
    def by_gain(self) -> Candidates:
        return self._queue(keys_of(self._problem))

    @cached_property
    def _by_ceiling(self) -> Candidates:
        """The queue by ceilings. They are whole numbers, so it takes the keys of whole values."""
        problem = self._problem
        return self._queue(keys_of(Problem(problem.sizes, Additive([1]), problem.items)))

    def tighten(self, densest: Step | None = None) -> None:
        """Use the bound at G. `densest` has been taken from `by_gain` already."""
        search = self._search
        if self._screens:
            ceilings = _Ceilings(self.prefix, self.items)
            search.tighten(
                bound := self._bound_from(self._by_ceiling, ceilings, self._problem.f.unit)
            )
            if bound > search.best_value * _NEAR:
                return
        search.tighten(self._bound_from(self.by_gain, self.prefix, 1, densest))

    def _queue(self, keys: Keys) -> Candidates:
        others = [item for item in self._problem.items if item not in self.items]
        return candidates_of(keys, keys.first_entries(others, self._singles), None)

    def _bound_from(
        self, queue: Candidates, on: Prefix, unit: int, first: Step | None = None
    ) -> Exact:
        """f(G) plus the fractional knapsack, cut short once it is no better than what is known."""
        search, sizes, value = self._search, self._problem.sizes, self.prefix.value
        useless = inf if search.upper_bound == inf else (search.upper_bound - value) * unit
        total: Exact = 0
        room, taken = search.capacity, []
        while room > 0 and total < useless:
            check_deadline()
            if first is not None:
                step, first = first, None
            elif next_step := queue.take_densest(on):
                taken.append(step := next_step)
            else:
                break
            if step.gain <= 0:
                break
            total += fractional_value([(step.gain, sizes[step.item])], room)
            room -= sizes[step.item]
        for step in taken:
            queue.put_back(step.item, step.gain)
        bound: Exact = value + ratio(total, unit)
        return bound


class _Ceilings(Prefix):
    """Shows the ceilings on top of a prefix as if they were its gains.

    Rounding may raise one a little as the prefix grows, and so disturb their order. The bound
    holds all the same: no item in the queue is truly denser than any that was taken from it.
    """

    def __init__(self, prefix: Prefix, items: set[int]) -> None:
        self._prefix, self._items = prefix, items

    def gain(self, item: int) -> Exact:
        return 0 if item in self._items else int(self._prefix.ceiling(item))


def affords_every_prefix(search: Search) -> bool:
    problem = search.problem
    most = EVERY_PREFIX_CALLS if problem.f.is_costly else EVERY_PREFIX_GAINS
    count = len(problem.items)
    sizes = (problem.sizes[item] for item in problem.items)
    return count <= most and count * most_that_fit(sizes, search.capacity) <= most


def most_that_fit(sizes: Iterable[Exact], room: Exact) -> int:
    return int(fractional_value(((1, size) for size in sorted(sizes)), room))


def branch_on_gains(search: Search) -> None:
    """Improve the search's packing and bound, for any f."""
    search.tighten(search_below(search, (), search.problem.items, search.upper_bound))


def search_below(search: Search, held: Sequence[int], among: Iterable[int], known: Exact) -> Exact:
    """Search the packings that have the items `held`, and otherwise only some of those `among`.

    Returns an upper bound on them, which is at most the one that is `known`.
    """
    problem, sizes = search.problem, search.problem.sizes
    entry = keys_of(problem).entry

    # A node's free items are pairs (item, gain), densest first, and its note is f of those chosen.
    def opened(chosen: tuple[int, ...], free: Iterable[int], room: Exact, bound: Exact) -> Node:
        prefix = problem.f.prefix(chosen)
        search.offer(chosen, prefix.value)
        gains = ((item, prefix.gain(item)) for item in free if sizes[item] <= room)
        offers = sorted((o for o in gains if o[1] > 0), key=lambda o: entry(o[0], o[1], 0))
        return bounded(Node(chosen, offers, room, bound, prefix.value))

    def bounded(node: Node) -> Node:
        bound = node.notes + fractional_value(
            ((gain, sizes[item]) for item, gain in node.free), node.room
        )
        return node._replace(bound=min(node.bound, search.attainable(bound)))

    def children(node: Node) -> Iterator[Node]:
        item, *others = (item for item, _ in node.free)
        bound = min(node.bound, problem.f.value_at_most([*node.chosen, item, *others]))
        if bound > search.best_value:
            yield bounded(node._replace(free=node.free[1:], bound=bound))
            yield opened((*node.chosen, item), others, node.room - sizes[item], bound)

    root = opened(tuple(held), among, search.capacity - problem.size(held), known)
    return search.branch_and_bound(root, children)
