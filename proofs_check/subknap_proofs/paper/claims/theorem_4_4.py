"""Theorem 4.4: the adaptive policy against AGreedy."""

from functools import partial

from subknap_proofs.claim import Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.dominance import HYPOTHESIS, STRICTLY, never_worse

THEOREM_4_4 = goal(
    "theorem_4_4",
    "Theorem 4.4: at every capacity the policy is at least as good as AGreedy.",
    [],
    [B > 0],
    f(POLICY) >= f(agreedy(B)),
    size(POLICY) <= B,
    Eq(remaining(count(N)), EMPTY),
)

CLAIM = Claim(
    id="theorem-4.4",
    position=(4, 4),
    title="Theorem 4.4",
    summary="The policy is never worse than AGreedy",
    statement=(
        "At every capacity, the adaptive policy, which only learns whether items fit, packs at "
        "least the value of AGreedy, which knows the capacity. Both break ties by the same rule."
    ),
    formulas=(r"f(\Pi(B)) \geq f(\mathrm{AG}(B)) \quad \mathrm{for\ all}\ B > 0",),
    theorems=[THEOREM_4_4],
    false_theorems=[THEOREM_4_4.concluding("MGreedy for AGreedy", f(POLICY) >= f(mgreedy(B)))],
    check=Predicate(
        partial(never_worse, "policy", "agreedy"),
        HYPOTHESIS,
        twins={"the policy is never worse than MGreedy": partial(never_worse, "policy", "mgreedy")},
        branches={STRICTLY: 200},
        needs_chains=True,
        symbolic_in=("capacity",),
    ),
)
