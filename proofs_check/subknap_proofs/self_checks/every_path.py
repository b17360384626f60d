"""The listings' feasibility, and the engine against the listings, on symbolic numbers."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias
from unittest.mock import patch

from subknap.analysis.walk import policy_packings
from subknap.engine import algorithms as engine
from subknap.engine.keys import Keys
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem
from subknap_proofs.claim import NOT_MET, Case, Check, Claim, self_check
from subknap_proofs.paper.claims import lemma_4_3, prop_3_1, theorem_4_4
from subknap_proofs.symbolic.portions import OnePoint
from subknap_proofs.symbolic.space import Inputs
from subknap_proofs.testing.specimen import questioned, subsets

# The verdict on some inputs, or on the false twin; None if there is nothing to judge.
Judge: TypeAlias = Callable[[Inputs, bool], bool | None]
SYMBOLIC_CHECKS: dict[str, Check[[Inputs]]] = {}


def check(
    claim: Claim, words: str, twin: str, reads: tuple[str, ...] = ("capacity",)
) -> Callable[[Judge], Judge]:
    """Declares the function as a check on every path, under its name."""

    def register(judge: Judge) -> Judge:
        name = judge.__name__.replace("_", "-")
        SYMBOLIC_CHECKS[name] = self_check(partial(_cases, judge), words, twin, [claim], reads)
        return judge

    return register


class TwoWayTuple(tuple[Any, ...]):
    """A heap entry that sorts as any tuple does, but on fewer paths.

    Python first asks whether two numbers are equal, which makes three paths. This looks ahead to
    see who would win a tie, and then asks either `<` or `<=`, which makes two.
    """

    def __lt__(self, other: Sequence[Any]) -> bool:
        if not self or not other:
            return len(self) < len(other)
        mine, theirs = self[0], other[0]
        if isinstance(mine, int) and isinstance(theirs, int) and mine != theirs:
            return mine < theirs
        return bool(mine <= theirs if TwoWayTuple(self[1:]) < other[1:] else mine < theirs)


def _cases(judge: Judge, inputs: Inputs, twin: bool) -> list[Case]:
    entry = Keys.entry
    with patch.object(Keys, "entry", lambda *arguments: TwoWayTuple(entry(*arguments))):
        return [NOT_MET if (holds := judge(inputs, twin)) is None else Case(holds, {})]


_GREEDY, _POLICY, _SWAPS = prop_3_1.CLAIM, theorem_4_4.CLAIM, lemma_4_3.CLAIM
_NEVER_FULL = "the knapsack is never exactly full"
_LISTED_ORDER = "it packs them in listed order"
_FIRST_ONLY = "only the first starting policy counts"
_SWAPPED = "gives the items that Algorithm 3 swaps while nothing fits"


@check(_GREEDY, "MGreedy's and AGreedy's results are feasible", _NEVER_FULL)
def greedy_feasible(inputs: Inputs, twin: bool) -> bool:
    results = (run(inputs.problem, inputs.capacity) for run in (greedy.mgreedy, greedy.agreedy))
    return all(_feasible(inputs, items, twin) for items in results)


@check(
    _GREEDY,
    "the lazy order is the greedy order, on top of any packed set",
    "the packed set makes no difference",
    ("k",),
)
def fast_order(inputs: Inputs, twin: bool) -> bool | None:
    problem = inputs.problem
    for packed in OnePoint(inputs).each(subsets(problem.items)):
        items = [item for item in problem.items if item not in packed]
        expected = list(greedy.greedy_order(problem, items, () if twin else packed))
        return list(engine.lazy_order(problem, items, packed)) == expected
    return None


@check(
    _GREEDY,
    "the fast MGreedy and AGreedy give the listings' items in their order",
    "each gives the other's items",
)
def fast_greedy(inputs: Inputs, twin: bool) -> bool:
    problem, capacity = inputs.problem, inputs.capacity
    expected = [greedy.mgreedy(problem, capacity), greedy.agreedy(problem, capacity)]
    got = [engine.lazy_mgreedy(problem, capacity), engine.lazy_agreedy(problem, capacity)]
    return got == (expected[::-1] if twin else expected)


@check(_POLICY, "the policy's result is feasible", _NEVER_FULL)
def policy_feasible(inputs: Inputs, twin: bool) -> bool:
    return _feasible(inputs, _listed_run(inputs)[0], twin)


@check(
    _POLICY, "the policy terminates and tries no item twice", "it never tries all of several items"
)
def policy_terminates(inputs: Inputs, twin: bool) -> bool:
    _, asked = _listed_run(inputs)
    return len(set(asked)) == len(asked) and not (
        twin and len(asked) == len(inputs.problem.items) > 1
    )


@check(
    _POLICY,
    "the fast policy asks the listing's questions and packs its items in its order",
    _LISTED_ORDER,
)
def fast_policy(inputs: Inputs, twin: bool) -> bool:
    packed, asked = _listed_run(inputs)
    got = questioned(engine.run_policy, inputs.problem, inputs.capacity)
    return got == (sorted(packed) if twin else packed, asked)


@check(
    _POLICY,
    "given the capacity, the fast policy packs the listing's items in its order",
    _LISTED_ORDER,
)
def fast_packing(inputs: Inputs, twin: bool) -> bool:
    packed, _ = _listed_run(inputs)
    got = engine.pack_policy(inputs.problem, inputs.capacity)
    return got == (sorted(packed) if twin else packed)


@check(
    _POLICY,
    "profile and best-policy take the listing's packing at every capacity",
    "they take AGreedy's",
)
def profile_walk(inputs: Inputs, twin: bool) -> bool:
    problem, capacity = inputs.problem, inputs.capacity
    packed = greedy.agreedy(problem, capacity) if twin else _listed_run(inputs)[0]
    expected = [sum(1 << item for item in packed)] if packed else []
    return policy_packings(problem, only=capacity) == expected


@check(_SWAPS, f"Definition 4.1 {_SWAPPED}", _FIRST_ONLY, reads=())
def indispensable(inputs: Inputs, twin: bool) -> bool:
    return _swapped_to_front(inputs.problem, twin) == greedy.indispensable(inputs.problem)


@check(_SWAPS, f"the fast search {_SWAPPED}", _FIRST_ONLY, reads=())
def fast_indispensable(inputs: Inputs, twin: bool) -> bool:
    return _swapped_to_front(inputs.problem, twin) == engine.indispensable(inputs.problem)


def _listed_run(inputs: Inputs) -> tuple[list[int], list[int]]:
    return questioned(policy.adaptive_policy, inputs.problem, inputs.capacity)


def _swapped_to_front(problem: Problem, only_first: bool) -> list[int]:
    """The items that Algorithm 3 swaps to the front while nothing fits, in listed order.

    Two searches are each compared with this, since that takes far fewer paths than one with the
    other.
    """
    swapped = []
    items = list(problem.items)
    while items:
        head = policy.starting_policy(problem, items)[0]
        if head != next(greedy.greedy_order(problem, items, ())).item:
            swapped.append(head)
        if only_first:
            break
        items = [item for item in items if problem.sizes[item] < problem.sizes[head]]
    return sorted(swapped)


def _feasible(inputs: Inputs, items: list[int], strictly: bool) -> bool:
    size = inputs.problem.size(items)
    fits = size < inputs.capacity if strictly else size <= inputs.capacity
    return bool(fits) and len(set(items) & set(inputs.problem.items)) == len(items)
