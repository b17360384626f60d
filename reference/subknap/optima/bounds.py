"""Upper bounds on the optimum at about the cost of a greedy run.

For any set G, no packing is worth more than f(G) plus a fractional knapsack of the gains on top of
G, since f is monotone and submodular. The lazy queue gives those gains, densest first.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from subknap.engine.lazy import candidates_on
from subknap.numbers import Exact, ratio
from subknap.objectives.base import Prefix, Screened
from subknap.objectives.oracle import Oracle
from subknap.optima.search import Search, filled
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
    """Lowers a search's ceiling. If `thorough`, every greedy prefix is tried, with exact gains."""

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
        while search.is_open() and prefix.value < search.ceiling:
            step = candidates.take_densest(prefix)
            if step is None:
                search.lower_ceiling(prefix.value)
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
        while room > 0 and total < search.ceiling:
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
        search.lower_ceiling(total)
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
        search.lower_ceiling(bound)
        return bool(bound > search.best_value * _NEAR)


def affords_every_prefix(search: Search) -> bool:
    problem = search.problem
    most = EVERY_PREFIX_CALLS if isinstance(problem.f, Oracle) else EVERY_PREFIX_GAINS
    count = len(problem.items)
    sizes = (problem.sizes[item] for item in problem.items)
    return count <= most and count * most_that_fit(sizes, search.capacity) <= most


def most_that_fit(sizes: Iterable[Exact], room: Exact) -> int:
    return int(filled(((1, size) for size in sorted(sizes)), room))
