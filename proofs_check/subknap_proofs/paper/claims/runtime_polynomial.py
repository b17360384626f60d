"""The introduction's claim that the policy is polynomial, with explicit bounds.

The axioms `rounds_cost` and `evaluations` say what each step of the policy costs, and the kernel
proves the bound from them. The check below counts the evaluations of the listing, which shows that
the stated cost is the real one.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from subknap.paper import policy
from subknap.paper.problem import Problem
from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.models.interpretation import Counted
from subknap_proofs.testing.specimen import ENUMERATED_ITEMS, Specimen, questioned

ATTAINED = "at the bound on evaluations"


def stated_cost(problem: Problem, packed: list[int], tried: list[int], per_packed: int) -> int:
    """What the axioms charge for a run: a plan at the start, and one after each miss."""
    left, inside = list(problem.items), 0
    cost = sum(range(len(left) + 1))
    for item in tried:
        if item in packed:
            left = [other for other in left if other != item]
            inside += 1
        else:
            left = [other for other in left if problem.sizes[other] < problem.sizes[item]]
            cost += per_packed * inside + sum(range(len(left) + 1))
    return cost


def cases(
    specimen: Specimen, fewer_evaluations: int = 0, fewer_attempts: int = 0, per_packed: int = 1
) -> Iterator[Case]:
    specimen.require(ENUMERATED_ITEMS, "the listing runs afresh at up to 2^n capacities")
    problem, n = specimen.problem, len(specimen.problem.items)
    most = n * (n + 1) * (n + 2) // 6
    for capacity in specimen.capacities(policy=True):
        f = Counted(problem.f)
        packed, tried = questioned(policy.adaptive_policy, replace(problem, f=f), capacity)
        holds = (
            len(tried) <= n - fewer_attempts
            and f.evaluations <= most - fewer_evaluations
            and f.evaluations == stated_cost(problem, packed, tried, per_packed)
        )
        place = {"capacity": capacity, "attempts": len(tried), "evaluations": f.evaluations}
        yield Case(holds, place, (ATTAINED,) * (f.evaluations == most)) if n else NOT_MET


ATTEMPTS_BOUNDED = goal(
    "attempts_bounded",
    "No item remains after |N| attempts.",
    [],
    [B > 0],
    Eq(remaining(count(N)), EMPTY),
)

_n = count(N)
_CUBIC = _n * (_n + 1) * (_n + 2)
EVALUATIONS_BOUNDED = goal(
    "evaluations_bounded",
    "However long Algorithm 4 runs, it evaluates f at most |N|(|N| + 1)(|N| + 2)/6 times.",
    [t],
    [t >= 0],
    6 * evaluations(t) <= _CUBIC,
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
    theorems=[ATTEMPTS_BOUNDED, EVALUATIONS_BOUNDED],
    false_theorems=[
        ATTEMPTS_BOUNDED.concluding("one attempt fewer", Eq(remaining(count(N) - 1), EMPTY)),
        EVALUATIONS_BOUNDED.concluding("one evaluation fewer", 6 * (evaluations(t) + 1) <= _CUBIC),
        EVALUATIONS_BOUNDED.concluding("the cost of one plan", evaluations(t) <= rounds_cost(_n)),
    ],
    check=Predicate(
        cases,
        hypothesis="there is an item",
        twins={
            "one evaluation fewer is enough": partial(cases, fewer_evaluations=1),
            "one attempt fewer is enough": partial(cases, fewer_attempts=1),
            "a new plan does not evaluate what is packed": partial(cases, per_packed=0),
        },
        branches={ATTAINED: 10},
        symbolic_in=("capacity",),
    ),
)
