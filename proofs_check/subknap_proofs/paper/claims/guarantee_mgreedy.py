"""The guarantee of MGreedy, which the paper draws from Proposition 3.1 and Theorem 3.6."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap.numbers import Exact
from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.abbreviations import OPTIMAL
from subknap_proofs.kernel.statements import goal
from subknap_proofs.kernel.vocabulary import OPT, B, alpha, c, f, mgreedy, size
from subknap_proofs.paper.definitions.dominance import BELOW_OPTIMUM, HYPOTHESIS, reaches_alpha
from subknap_proofs.testing.specimen import Specimen


def cases(specimen: Specimen, surplus: Exact = 0) -> Iterator[Case]:
    capacities = specimen.optimum_capacities | specimen.greedy_capacities
    return reaches_alpha(specimen, capacities, specimen.mgreedy, surplus)


MGREEDY_GUARANTEE = goal(
    "mgreedy_guarantee",
    "MGreedy gets the share α(c) of the optimum, with a set that fits.",
    [],
    OPTIMAL,
    f(mgreedy(B)) >= alpha(c) * f(OPT),
    size(mgreedy(B)) <= B,
)

CLAIM = Claim(
    id="guarantee-mgreedy",
    position=(3, 7),
    title="MGreedy's guarantee",
    summary="MGreedy reaches α(c) of the optimum",
    statement=(
        "At every capacity, MGreedy's result is worth at least α(c) times the optimum. The paper "
        "states this in Section 1.1; for c = 1 it is Wolsey's result."
    ),
    formulas=(r"f(\mathrm{MG}) \geq \alpha(c)\,f(S^*)",),
    theorems=[MGREEDY_GUARANTEE],
    false_theorems=[
        MGREEDY_GUARANTEE.concluding(
            "α(c) + 0.01 for α(c)", f(mgreedy(B)) >= (alpha(c) + Fraction(1, 100)) * f(OPT)
        )
    ],
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={"MGreedy reaches α(c) + 1/5": partial(cases, surplus=Fraction(1, 5))},
        branches={BELOW_OPTIMUM: 200},
    ),
)
