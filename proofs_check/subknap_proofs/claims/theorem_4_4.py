"""Theorem 4.4: the adaptive policy against AGreedy."""

from collections.abc import Iterator

from subknap_proofs.claims.dominance import HYPOTHESIS, STRICTLY, never_worse
from subknap_proofs.claims.model import Case, Claim, Predicate
from subknap_proofs.claims.study import Study


def cases(study: Study) -> Iterator[Case]:
    capacities = study.policy_capacities | study.greedy_capacities
    return never_worse(study, capacities, policy=study.policy, agreedy=study.agreedy)


def against_mgreedy(study: Study) -> Iterator[Case]:
    capacities = study.policy_capacities | study.greedy_capacities
    return never_worse(study, capacities, policy=study.policy, mgreedy=study.mgreedy)


CLAIM = Claim(
    id="theorem-4.4",
    title="Theorem 4.4",
    summary="The policy is never worse than AGreedy",
    statement=(
        "At every capacity, the adaptive policy, which only learns whether items fit, packs at "
        "least the value of AGreedy, which knows the capacity. Both break ties by the same rule."
    ),
    formulas=(r"f(\Pi(B)) \geq f(\mathrm{AG}(B)) \quad \mathrm{for\ all}\ B > 0",),
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={"the policy is never worse than MGreedy": against_mgreedy},
        branches={STRICTLY: 200},
        needs_chains=True,
    ),
)
