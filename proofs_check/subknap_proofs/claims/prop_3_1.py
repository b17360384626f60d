"""Proposition 3.1: MGreedy against AGreedy."""

from collections.abc import Iterator

from subknap_proofs.claims.dominance import HYPOTHESIS, STRICTLY, never_worse
from subknap_proofs.claims.model import Case, Claim, Predicate
from subknap_proofs.claims.study import Study


def cases(study: Study) -> Iterator[Case]:
    return never_worse(study, study.greedy_capacities, mgreedy=study.mgreedy, agreedy=study.agreedy)


def flipped(study: Study) -> Iterator[Case]:
    return never_worse(study, study.greedy_capacities, agreedy=study.agreedy, mgreedy=study.mgreedy)


CLAIM = Claim(
    id="prop-3.1",
    title="Proposition 3.1",
    summary="MGreedy is never worse than AGreedy",
    statement="At every capacity, MGreedy's result is worth at least as much as AGreedy's.",
    formulas=(r"f(\mathrm{MG}) \geq f(\mathrm{AG})",),
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={"AGreedy is never worse than MGreedy": flipped},
        branches={STRICTLY: 10},
    ),
)
