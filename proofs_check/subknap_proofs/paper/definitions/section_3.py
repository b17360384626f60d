"""G_j, δ and ω on a concrete instance, and the capacities at which Section 3 is tested."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from math import prod
from typing import Any

from subknap.numbers import Exact
from subknap.paper import greedy
from subknap_proofs.claim import NOT_MET, Case
from subknap_proofs.testing.specimen import Items, Specimen

WITH_OMEGA = "with ω > 0"
HYPOTHESIS = "G_k is not the optimal set"


class Quantities:
    """The quantities of Section 3, for one capacity and one optimal set.

    Lists are indexed as in the paper, so that `size[j]` is s_j and `delta[j]` is δ_j.
    """

    def __init__(self, specimen: Specimen, capacity: Exact, optimal: Items) -> None:
        prefix, missed = greedy.greedy_prefix(specimen.problem, capacity, specimen.order)
        self.capacity = Fraction(capacity)
        self.curvature = specimen.instance.curvature
        self.optimal = optimal
        self.optimum = specimen.value(optimal)
        self.k = len(prefix)
        self.is_set_aside = set(prefix) == set(optimal)
        # The greedy order of the items that fit on their own, up to i_(k+1) if there is one.
        self.order = (*prefix, missed.item) if missed else tuple(prefix)
        self.size = [0, *(specimen.sizes[item] for item in self.order)]
        self.used = list(accumulate(self.size))  # s(G_j)
        self.value = [specimen.value(self.order[:j]) for j in range(len(self.order) + 1)]  # f(G_j)
        self.gain = [0, *(after - before for before, after in pairwise(self.value))]
        # For each j ≤ k, over the items of G_j that are in S*: their gains and their sizes.
        shared = [False, *(item in optimal for item in prefix)]
        self._shared_gain = list(accumulate(self.gain[j] * is_in for j, is_in in enumerate(shared)))
        self._shared_size = list(accumulate(self.size[j] * is_in for j, is_in in enumerate(shared)))

    @cached_property
    def delta(self) -> list[Fraction]:
        return [
            (self.optimum - gain) / (self.capacity - size)
            for gain, size in zip(self._shared_gain, self._shared_size, strict=True)
        ]

    @cached_property
    def share(self) -> list[Fraction]:
        """c s_j / B."""
        rate = self.curvature / self.capacity
        return [rate * size for size in self.size]

    def product(self, first: int, last: int) -> Exact:
        """The product of 1 - c s_m / B over m = first, …, last."""
        return prod(1 - self.share[m] for m in range(first, last + 1))

    def omega(self, ell: int, j: int) -> Exact:
        if ell > self.k or not self.delta[ell] < self.delta[ell - 1]:
            return 0
        drop = self.delta[ell - 1] - self.delta[ell]
        return self.product(ell + 1, j) * (self.capacity - self.used[j]) * drop

    def fall(self, j: int) -> Fraction:
        """The positive part of δ_0 - δ_j."""
        return max(self.delta[0] - self.delta[j], Fraction(0))

    def crossings(self) -> Iterator[Fraction]:
        """The capacities at which two of the δ_j would be equal, were G_k and S* to stay."""
        states = dict.fromkeys(zip(self._shared_gain, self._shared_size, strict=True))
        for (gain, size), (later_gain, later_size) in combinations(states, 2):
            if later_gain != gain:
                yield size + Fraction(self.optimum - gain) * (later_size - size) / (
                    later_gain - gain
                )

    def place(self, **found: Any) -> dict[str, Any]:
        return {"capacity": self.capacity, "optimal": self.optimal, "order": self.order, **found}


def in_every_setting(
    cases: Callable[..., Iterator[Case]], specimen: Specimen, **changes: Any
) -> Iterator[Case]:
    """The cases for every optimal set, at and between the capacities where anything changes.

    Between two such capacities the sets stay, but the bounds move with B, and not monotonically.
    So each stretch is tried at its start, wherever an ω or a positive part switches on or off,
    in its middle, and just before its end. `cases` gets the quantities, and a twin's `changes`.
    """
    starts = sorted(specimen.optimum_capacities | specimen.greedy_capacities)
    for start, end in pairwise([*starts, 2 * starts[-1]]):
        inside = {start + (end - start) * part for part in (Fraction(1, 2), Fraction(999, 1000))}
        for optimal in specimen.optimal_sets(start):
            first = Quantities(specimen, start, optimal)
            if first.is_set_aside:
                yield NOT_MET
                continue
            yield from cases(first, **changes)
            switches = {
                b for b in first.crossings() if start < b and (b < end or start == starts[-1])
            }
            for capacity in sorted(inside | switches):
                yield from cases(Quantities(specimen, capacity, optimal), **changes)
