"""The algorithms as they run by default: the listings' items, in the listings' order, sooner.

`subknap certify` translates this module into Coq and proves that, so it keeps to the Python that
it knows. All that it asks of f is stated in EngineStatements.v.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from subknap.engine.candidates import Candidates, candidates_of
from subknap.engine.keys import Entry, Keys, keys_of
from subknap.numbers import Number
from subknap.objectives.base import Path, SetFunction
from subknap.paper.greedy import Step, agreedy, mgreedy
from subknap.paper.policy import Fits, knapsack
from subknap.paper.problem import Problem, valuable

__all__ = [
    "indispensable",
    "lazy_agreedy",
    "lazy_mgreedy",
    "lazy_order",
    "order_and_policy",
    "pack_policy",
    "problem_of",
    "run_policy",
]


def problem_of(sizes: Sequence[Number], f: SetFunction) -> Problem:
    """The problem on all positions j with f({j}) > 0."""
    return Problem(sizes, f, valuable(f.single_ceilings(len(sizes))))


def lazy_order(problem: Problem, items: Iterable[int], packed: Iterable[int]) -> Iterator[Step]:
    """The steps of `greedy_order`."""
    keys = keys_of(problem)
    prefix = problem.f.prefix(packed)
    singles = problem.f.single_ceilings(len(problem.sizes))
    candidates = candidates_of(keys, keys.first_entries(list(items), singles), None)
    while True:
        step = candidates.take_densest(prefix)
        if step is None:
            return
        yield step
        prefix.add_with_gain(step.item, step.gain)


def lazy_mgreedy(problem: Problem, capacity: Number) -> list[int]:
    """Algorithm 1."""
    return mgreedy(problem, capacity, lazy_order)


def lazy_agreedy(problem: Problem, capacity: Number) -> list[int]:
    """Algorithm 2."""
    return agreedy(problem, capacity, lazy_order)


def order_and_policy(problem: Problem) -> tuple[list[int], list[int]]:
    """The greedy order of all items, and their starting policy (Algorithm 3), from one run."""
    order: list[int] = []
    k = 0
    for step in lazy_order(problem, problem.items, ()):
        if step.gain > step.prefix_value:
            k = len(order)
        order.append(step.item)
    return order, order[k : k + 1] + order[:k] + order[k + 1 :]


def run_policy(problem: Problem, fits: Fits) -> list[int]:
    """Algorithm 4. It asks `fits` the same questions as the listing, in the same order."""
    start = _start_of(problem)
    heads = _heads_of(start)
    heads.walk()
    while heads.forks:
        head, place, _, _ = heads.forks[-1]
        if fits(head):
            return _second_loop(start, head, heads.order[:place], heads.candidates.too_large, fits)
        heads.miss()
    return []


def pack_policy(problem: Problem, capacity: Number) -> list[int]:
    """Algorithm 4 in a known knapsack. Larger items would only miss, so they are left out."""
    within = Problem(problem.sizes, problem.f, problem.up_to(capacity))
    return run_policy(within, knapsack(problem, capacity))


def indispensable(problem: Problem) -> list[int]:
    """Definition 4.1, in listed order. By Lemma 4.3, these are the heads that were swapped."""
    heads = _heads_of(_start_of(problem))
    heads.walk()
    swapped: list[int] = []
    while heads.forks:
        head, place, _, _ = heads.forks[-1]
        if place > 0:
            swapped.append(head)
        heads.miss()
    return sorted(swapped)


@dataclass(frozen=True)
class _Start:
    """What both loops of Algorithm 4 start from."""

    problem: Problem
    keys: Keys
    singles: Sequence[Number]  # ceilings on the single values, by position
    entries: Sequence[Entry]


def _start_of(problem: Problem) -> _Start:
    keys = keys_of(problem)
    singles = problem.f.single_ceilings(len(problem.sizes))
    return _Start(problem, keys, singles, keys.first_entries(problem.items, singles))


def _second_loop(
    start: _Start, head: int, passed_over: Sequence[int], too_large: Number | None, fits: Fits
) -> list[int]:
    """The head is packed. Try the items before it in the greedy order, and then all others."""
    packed = [head]
    for item in passed_over:
        if not fits(item):
            return _fill(start, packed, start.problem.sizes[item], fits)
        packed.append(item)
    return _fill(start, packed, too_large, fits)


def _fill(start: _Start, given: Sequence[int], too_large: Number | None, fits: Fits) -> list[int]:
    """Pack greedily on top of the given items. One queue serves all updates by Algorithm 5."""
    packed = list(given)
    prefix = start.problem.f.prefix(given)
    gone = frozenset(given)
    others = [entry for entry in start.entries if entry[2] not in gone]
    candidates = candidates_of(start.keys, others, too_large)
    while True:
        step = candidates.take_densest(prefix)
        if step is None:
            return packed
        if fits(step.item):
            packed.append(step.item)
            prefix.add_with_gain(step.item, step.gain)
        else:
            candidates.discard_from(start.problem.sizes[step.item])


@dataclass
class _Heads:
    """The items that the first loop of Algorithm 4 tries, without a fresh start after each miss.

    The head of a starting policy is its last swap item: one that gains more than the prefix before
    it is worth, as the first item always does. Two facts save work:

    - No swap item comes once the prefix is worth as much as the most valuable single item.
    - All items before a swap item are smaller than it (Lemma 4.2 (i)). They outlast its miss, so
      the next greedy order starts with them, and only the steps from the swap item on are undone.
    """

    problem: Problem
    singles: Sequence[Number]
    candidates: Candidates
    path: Path
    order: list[int]  # the items of the path
    # The swap items, each with its place and what `rewind` needs to undo it.
    forks: list[tuple[int, int, Number, int]]
    most: Number  # the largest of the singles among the items that are not discarded
    by_worth: list[tuple[Number, Number]]  # their singles and sizes; made at the first miss

    def walk(self) -> None:
        """Follow the greedy order until the last of the forks is the head."""
        while self.path.value * self.problem.f.unit < self.most:
            step = self.candidates.take_densest(self.path)
            if step is None:
                return
            if step.gain > step.prefix_value:
                mark = len(self.candidates.replaced)
                self.forks.append((step.item, len(self.order), self.candidates.fork, mark))
                self.candidates.fork = self.problem.sizes[step.item]
            self.order.append(step.item)
            self.path.add_with_gain(step.item, step.gain)

    def miss(self) -> None:
        """Discard the head and all items that are at least as large, and find the next head."""
        head, place, fork, mark = self.forks[-1]
        del self.forks[-1:]
        del self.order[place:]
        self.path.shorten(place)
        self.candidates.discard_from(self.problem.sizes[head])
        self.candidates.rewind(fork, mark)
        self._lower_most(self.problem.sizes[head])
        self.walk()

    def _lower_most(self, too_large: Number) -> None:
        if not self.by_worth:
            sizes = self.problem.sizes
            self.by_worth = sorted(
                [(self.singles[i], sizes[i]) for i in self.problem.items if sizes[i] < too_large]
            )
        while self.by_worth:
            most, size = self.by_worth[-1]
            if size < too_large:
                self.most = most
                return
            del self.by_worth[-1:]


def _heads_of(start: _Start) -> _Heads:
    problem = start.problem
    most = max([start.singles[item] for item in problem.items], default=0)
    return _Heads(
        problem,
        start.singles,
        candidates_of(start.keys, start.entries, None),
        problem.f.path(),
        [],
        [],
        most,
        [],
    )
