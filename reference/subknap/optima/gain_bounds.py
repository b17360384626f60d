"""Upper bounds on the optimum at about the cost of a greedy run.

For any set G, no packing is worth more than f(G) plus a fractional knapsack of the gains on top of
G, since f is monotone and submodular. The lazy queue gives those gains, densest first.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from subknap.engine.lazy import candidates_on
from subknap.engine.ranking import ranking
from subknap.numbers import Exact, ratio
from subknap.objectives.base import Prefix, Screened
from subknap.optima.search import Node, Search, filled
from subknap.paper.greedy import Step

if TYPE_CHECKING:
    from subknap.engine.ceilings import DensityCeilings
    from subknap.engine.lazy import Candidates
    from subknap.engine.screening import ScreenedCandidates

# Every greedy prefix is tried while the items times the greedy steps are at most this many.
EVERY_PREFIX_GAINS = 20_000
EVERY_PREFIX_CALLS = 200
# A bound from floats that comes this near to the best packing is worked out exactly.
_NEAR = Fraction(100_001, 100_000)


class GainBounds:
    """Tightens a search's bound. If `thorough`, every greedy prefix is tried, with exact gains."""

    def __init__(self, search: Search, thorough: bool = False) -> None:
        self._search, self._problem, self._thorough = search, search.problem, thorough

    def try_set(self, items: Sequence[int]) -> None:
        problem = self._problem
        prefix = problem.f.prefix(items)
        if not self._settled_by(self._ceilings(), prefix, items):
            others = sorted(set(problem.items).difference(items))
            self._fill(prefix, candidates_on(prefix, problem, others))

    def try_prefixes(self, reach: Exact) -> None:
        """The greedy prefixes, up to the first that is larger than `reach`.

        Unless `thorough`: one for each quarter of the capacity, and the last that fits.
        """
        search, problem = self._search, self._problem
        prefix = problem.f.empty()
        candidates = candidates_on(prefix, problem, problem.items)
        ceilings = self._ceilings()
        chosen: list[int] = []
        used: Exact = 0
        next_stop: Exact = 0
        while search.is_open() and prefix.value < search.upper_bound:
            step = candidates.take_densest(prefix)
            if step is None:
                search.tighten(prefix.value)
                return
            after = used + problem.sizes[step.item]
            is_stop = self._thorough or used >= next_stop or used <= search.capacity < after
            if is_stop and not self._settled_by(ceilings, prefix, chosen):
                self._fill(prefix, candidates, step)
            if used >= next_stop:
                next_stop = used + ratio(search.capacity, 4)
            if used > reach or search.seconds_left() <= 0:
                return
            prefix.add_with_gain(step.item, step.gain)
            chosen.append(step.item)
            used = after

    def _fill(
        self,
        prefix: Prefix,
        candidates: "Candidates | ScreenedCandidates",
        densest: Step | None = None,
    ) -> None:
        """`densest` has been taken from the candidates already. All others are put back."""
        search, sizes = self._search, self._problem.sizes
        total, room, taken = prefix.value, search.capacity, []
        while room > 0 and total < search.upper_bound:
            if densest is not None:
                step, densest = densest, None
            elif next_step := candidates.take_densest(prefix):
                taken.append(step := next_step)
            else:
                break
            if step.gain <= 0:
                break
            total += filled([(step.gain, sizes[step.item])], room)
            room -= sizes[step.item]
        search.tighten(total)
        for step in taken:
            candidates.put_back(step.item, step.gain)

    def _ceilings(self) -> "DensityCeilings | None":
        """On a matrix, ceilings on the densities give nearly the same bounds far sooner."""
        if self._thorough or not isinstance(self._problem.f, Screened):
            return None
        from subknap.engine.ceilings import DensityCeilings

        return DensityCeilings(self._problem)

    def _settled_by(
        self, ceilings: "DensityCeilings | None", prefix: Prefix, chosen: Sequence[int]
    ) -> bool:
        search = self._search
        if not ceilings or not (offers := ceilings.offers(prefix, chosen, search.capacity)):
            return False
        bound = prefix.value + filled(offers, search.capacity)
        search.tighten(bound)
        return bool(bound > search.best_value * _NEAR)


def affords_every_prefix(search: Search) -> bool:
    problem = search.problem
    most = EVERY_PREFIX_CALLS if problem.f.is_costly else EVERY_PREFIX_GAINS
    count = len(problem.items)
    sizes = (problem.sizes[item] for item in problem.items)
    return count <= most and count * most_that_fit(sizes, search.capacity) <= most


def most_that_fit(sizes: Iterable[Exact], room: Exact) -> int:
    return int(filled(((1, size) for size in sorted(sizes)), room))


def branch_on_gains(search: Search) -> None:
    """Improve the search's packing and bound, for any f."""
    search.tighten(search_below(search, (), search.problem.items, search.upper_bound))


def search_below(search: Search, held: Sequence[int], among: Iterable[int], known: Exact) -> Exact:
    """Search the packings that have the items `held`, and otherwise only some of those `among`.

    Returns an upper bound on them, which is at most the one that is `known`.
    """
    problem, sizes = search.problem, search.problem.sizes
    entry = ranking(problem).entry

    # A node's free items are pairs (item, gain), densest first, and its note is f of those chosen.
    def opened(chosen: tuple[int, ...], free: Iterable[int], room: Exact, bound: Exact) -> Node:
        prefix = problem.f.prefix(chosen)
        search.offer(chosen, prefix.value)
        gains = ((item, prefix.gain(item)) for item in free if sizes[item] <= room)
        offers = sorted((o for o in gains if o[1] > 0), key=lambda offer: entry(*offer))
        return bounded(Node(chosen, offers, room, bound, prefix.value))

    def bounded(node: Node) -> Node:
        bound = node.notes + filled(((gain, sizes[item]) for item, gain in node.free), node.room)
        return node._replace(bound=min(node.bound, search.attainable(bound)))

    def children(node: Node) -> Iterator[Node]:
        item, *others = (item for item, _ in node.free)
        bound = min(node.bound, problem.f.value_at_most([*node.chosen, item, *others]))
        if bound > search.best_value:
            yield bounded(node._replace(free=node.free[1:], bound=bound))
            yield opened((*node.chosen, item), others, node.room - sizes[item], bound)

    root = opened(tuple(held), among, search.capacity - problem.size(held), known)
    return search.branch_and_bound(root, children)
