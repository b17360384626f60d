"""Branch and bound for any f, on the inequality f(T) ≤ f(S) + Σ f(i | S) over the i in T - S."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from subknap.engine.ranking import ranking
from subknap.numbers import Exact
from subknap.optima.search import Search, filled


class _Node(NamedTuple):
    """The packings that hold `chosen` and otherwise only `offers[start:]`."""

    chosen: tuple[int, ...]
    value: Exact
    room: Exact
    offers: list[tuple[int, Exact]]  # (item, gain on top of `chosen`), densest first
    start: int
    bound: Exact


def branch_and_bound(
    search: Search, ceiling: Exact, held: Sequence[int] = (), among: Iterable[int] | None = None
) -> Exact:
    """Improve the search's packing and return an upper bound. `ceiling` is one already known.

    Both bounds are on the packings that have the items `held`, and otherwise only those `among`.
    """
    problem = search.problem
    sizes = problem.sizes
    entry = ranking(problem).entry

    def node(chosen: tuple[int, ...], room: Exact, free: Iterable[int], bound: Exact) -> _Node:
        prefix = problem.f.prefix(chosen)
        search.offer(chosen, prefix.value)
        gains = ((item, prefix.gain(item)) for item in free if sizes[item] <= room)
        offers = sorted((o for o in gains if o[1] > 0), key=lambda offer: entry(*offer))
        return bounded(_Node(chosen, prefix.value, room, offers, 0, bound))

    def bounded(it: _Node) -> _Node:
        rest = (it.offers[place] for place in range(it.start, len(it.offers)))
        bound = it.value + filled(((gain, sizes[item]) for item, gain in rest), it.room)
        return it._replace(bound=min(it.bound, search.attainable(bound)))

    room = search.capacity - problem.size(held)
    stack = [node(tuple(held), room, problem.items if among is None else among, ceiling)]
    while stack and search.seconds_left() > 0:
        top = stack.pop()
        if top.bound <= search.best_value:
            continue
        item, *free = (item for item, _ in top.offers[top.start :])
        everything = problem.f.at_most([*top.chosen, item, *free])
        if everything <= search.best_value:
            continue
        bound = min(top.bound, everything)
        stack.append(bounded(top._replace(start=top.start + 1, bound=bound)))
        stack.append(node((*top.chosen, item), top.room - sizes[item], free, bound))
    return max([search.best_value, *(open_node.bound for open_node in stack)])
