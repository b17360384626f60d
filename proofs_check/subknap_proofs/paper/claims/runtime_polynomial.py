"""The introduction's claim that the policy is polynomial, with explicit bounds.

Algorithm 4 makes a new greedy order only after a miss, which discards an item. An order of m
items evaluates f m(m + 1)/2 times, and the sum of that over m ≤ n is the bound. An item that is
packed is evaluated once more for each later order, but takes a larger term out of that sum. The
kernel has no notion of an evaluation, so this argument is checked only by running the listing.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from subknap.numbers import Number
from subknap.objectives.base import Prefix, SetFunction
from subknap.paper import policy
from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.statements import goal
from subknap_proofs.kernel.terms import Eq
from subknap_proofs.kernel.vocabulary import EMPTY, B, N, count, remaining
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS, Specimen, questioned

ATTAINED = "at the bound on evaluations"


class Counted(SetFunction):
    """Counts what a user's callable would see: one call for each item on each growing set."""

    def __init__(self, f: SetFunction) -> None:
        self.f, self.evaluations = f, 0

    def empty(self) -> Prefix:
        return _CountedPrefix(self)


class _CountedPrefix(Prefix):
    def __init__(self, counted: Counted) -> None:
        self._counted, self._inner = counted, counted.f.empty()
        self._gains: dict[int, Number] = {}

    def gain(self, item: int) -> Number:
        if item not in self._gains:
            self._counted.evaluations += 1
            self._gains[item] = self._inner.gain(item)
        return self._gains[item]

    def _absorb(self, item: int) -> None:
        self._inner.add(item)
        self._gains = {}


def cases(
    specimen: Specimen, fewer_evaluations: int = 0, fewer_attempts: int = 0
) -> Iterator[Case]:
    specimen.require(ENUMERATED_ITEMS, "the listing runs afresh at up to 2^n capacities")
    n = len(specimen.problem.items)
    most = n * (n + 1) * (n + 2) // 6
    for capacity in specimen.capacities(policy=True):
        f = Counted(specimen.problem.f)
        _, tried = questioned(policy.adaptive_policy, replace(specimen.problem, f=f), capacity)
        holds = len(tried) <= n - fewer_attempts and f.evaluations <= most - fewer_evaluations
        place = {"capacity": capacity, "attempts": len(tried), "evaluations": f.evaluations}
        yield Case(holds, place, (ATTAINED,) * (f.evaluations == most)) if n else NOT_MET


ATTEMPTS_BOUNDED = goal(
    "attempts_bounded",
    "No item remains after |N| attempts.",
    [],
    [B > 0],
    Eq(remaining(count(N)), EMPTY),
)

CLAIM = Claim(
    id="runtime-polynomial",
    position=(4, 9),
    title="The policy is polynomial",
    summary="The policy takes ≤ n attempts and O(n³) calls of f",
    statement=(
        "The paper calls its algorithm polynomial, and gives no bound. On n items and at any "
        "capacity, Algorithm 4 makes at most n attempts and evaluates f at most n(n + 1)(n + 2)/6 "
        "times."
    ),
    formulas=(
        r"\mathrm{attempts} \leq n, \qquad \mathrm{evaluations\ of}\ f \leq \dfrac{n(n+1)(n+2)}{6}",
    ),
    theorems=[ATTEMPTS_BOUNDED],
    false_theorems=[
        ATTEMPTS_BOUNDED.concluding("one attempt fewer", Eq(remaining(count(N) - 1), EMPTY))
    ],
    beyond_theorems="the bound on evaluations",
    check=Predicate(
        cases,
        hypothesis="there is an item",
        twins={
            "one evaluation fewer is enough": partial(cases, fewer_evaluations=1),
            "one attempt fewer is enough": partial(cases, fewer_attempts=1),
        },
        branches={ATTAINED: 10},
        symbolic_in=("capacity",),
    ),
)
