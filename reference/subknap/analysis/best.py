"""The best robustness factor of any deterministic policy, by exact game search.

At any moment a policy knows only that the capacity lies between s(S), the size of what it has
packed, and the lowest total that has missed. A narrower range is never harder. So, for a target
ratio, each set S has a "reach": the highest upper end for which a policy that has packed S can
still beat the target. To stop at S gives a first value for it. If that exceeds s(S + i), the policy
can afford to try i, since a miss does no harm; then S reaches at least as far as S + i. One pass
from large sets to small ones thus decides whether the target can be beaten.
"""

from bisect import bisect_left
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Literal

from subknap.analysis.steps import Steps, algorithm_steps, lowest_ratio, optimum_steps
from subknap.analysis.subsets import Subsets, require_a_valuable_item
from subknap.analysis.trees import Leaf, Question, Tree
from subknap.analysis.walk import densest
from subknap.api import ALGORITHMS
from subknap.display import Displayed
from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import Exact, shown, simplest
from subknap.packing import Packing
from subknap.progress import Progress, silent

BEST_POLICY_ITEMS = 16


@dataclass(frozen=True)
class BestPolicy(Displayed):
    """The highest `ratio` to the benchmark that a policy keeps everywhere, and a `tree` for it."""

    against: str
    ratio: Exact
    worst_capacity: Exact
    tree: Tree
    adaptive_ratio: Exact  # what Algorithm 4 keeps of the same benchmark


def best_policy(
    instance: Instance,
    against: Literal["optimum", "mgreedy"] = "optimum",
    *,
    report: Progress = silent,
) -> BestPolicy:
    """Find the best robustness factor of any deterministic policy, for up to 16 items.

    Parameters
    ----------
    against
        What a policy is compared with at each capacity.

    Returns
    -------
    BestPolicy
        The best `ratio`, a `tree` that keeps it, that tree's `worst_capacity`, the `adaptive_ratio`
        of the paper's policy, and `against`.

    Examples
    --------
    >>> import subknap
    >>> subknap.best_policy(subknap.load("example:figure-4"), against="mgreedy").ratio
    Fraction(19, 20)
    """
    if against not in ("optimum", "mgreedy"):
        raise InputError(f'against: {shown(against)} is not "optimum" or "mgreedy"')
    require_a_valuable_item(instance)
    if (count := len(instance.problem.items)) > BEST_POLICY_ITEMS:
        raise LimitError(
            f"items: the best policy is found for at most {BEST_POLICY_ITEMS} items, not for "
            f"{count:,}; use `profile` to see how well the paper's policy does"
        )
    subsets = Subsets(instance, report)
    benchmark = (
        optimum_steps(subsets)
        if against == "optimum"
        else algorithm_steps(subsets, ALGORITHMS[against])
    )
    game = _Game(subsets, benchmark)

    # Only the last test proves the ratio best. Halving the gap keeps the rounds few.
    best = game.beating(Fraction(0))
    assert best is not None, "the greedy order always packs something"
    too_high = Fraction(1)
    rounds = 0
    while better := game.beating(best.ratio):
        report(rounds := rounds + 1, None)
        middle = (better.ratio + too_high) / 2
        if bolder := game.beating(middle):
            best = bolder
        else:
            best, too_high = better, middle
    adaptive_ratio, _ = lowest_ratio(algorithm_steps(subsets, ALGORITHMS["policy"]), benchmark)
    return BestPolicy(
        against,
        simplest(best.ratio),
        subsets.true_size(best.worst_capacity),
        game.tree(best.choices),
        simplest(adaptive_ratio),
    )


@dataclass(frozen=True)
class _Strategy:
    ratio: Fraction
    worst_capacity: Exact
    # The item to try for each packed set and lowest total that missed.
    choices: dict[tuple[int, int], int]


class _Game:
    def __init__(self, subsets: Subsets, benchmark: Steps) -> None:
        self._subsets = subsets
        self._benchmark = benchmark
        self._first_step = list(map(benchmark.index, subsets.totals))
        self._by_size = sorted((size, 1 << item) for item, size in enumerate(subsets.sizes))

    def beating(self, target: Fraction) -> _Strategy | None:
        """A policy whose ratio exceeds the target at every capacity, if there is one."""
        subsets, sizes = self._subsets, self._subsets.sizes
        reach = self._reaches(target)
        if reach[0] < subsets.unbounded:
            return None
        choices = {}
        earned = Steps()

        def play(packed: int, below: int) -> None:
            # Packing more never hurts, so the policy goes on while an item can fit.
            used = subsets.totals[packed]
            safe = [
                item
                for item in subsets.items
                if not packed >> item & 1
                and used + sizes[item] < below <= reach[packed | 1 << item]
            ]
            if not safe:
                earned.append(used, subsets.values[packed])
                return
            item = choices[packed, below] = densest(subsets.values, sizes, safe, packed)
            play(packed, used + sizes[item])
            play(packed | 1 << item, below)

        play(0, subsets.unbounded)
        return _Strategy(*lowest_ratio(earned, self._benchmark), choices)

    def tree(self, choices: dict[tuple[int, int], int]) -> Tree:
        subsets = self._subsets

        def grow(order: tuple[int, ...], packed: int, below: int) -> Tree:
            if (item := choices.get((packed, below))) is None:
                size = subsets.true_size(subsets.totals[packed])
                value = subsets.true_value(subsets.values[packed])
                end = None if below == subsets.unbounded else subsets.true_size(below)
                return Leaf(Packing(subsets.named(order), size, value), end)
            needs = subsets.totals[packed | 1 << item]
            return Question(
                subsets.named([item])[0],
                subsets.true_size(needs),
                fits=grow((*order, item), packed | 1 << item, below),
                misses=grow(order, packed, needs),
            )

        return grow((), 0, subsets.unbounded)

    def _reaches(self, target: Fraction) -> list[Exact]:
        subsets = self._subsets
        ends = [*self._benchmark.starts, subsets.unbounded]
        demands = [value * target.numerator for value in self._benchmark.values]
        # MGreedy can earn less at a larger capacity, so bisection only gives a place to start.
        highest_so_far = list(accumulate(demands, max))
        reach: list[Exact] = [0] * len(subsets.totals)
        for packed in reversed(range(len(reach))):
            used, offer = subsets.totals[packed], subsets.values[packed] * target.denominator
            # The ratio is not defined on the first step, where nothing fits.
            step = bisect_left(highest_so_far, offer, max(self._first_step[packed], 1))
            while step < len(demands) and demands[step] < offer:
                step += 1
            widest = max(used, ends[step])
            for size, bit in self._by_size:
                if used + size > widest:
                    break
                if not packed & bit and reach[packed | bit] > widest:
                    widest = reach[packed | bit]
            reach[packed] = widest
        return reach
