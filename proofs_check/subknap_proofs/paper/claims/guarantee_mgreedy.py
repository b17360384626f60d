"""The guarantee of MGreedy, which the paper draws from Proposition 3.1 and Theorem 3.6."""

from fractions import Fraction

from subknap_proofs.claim import Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.dominance import guarantee_of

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
    check=guarantee_of("mgreedy", too_much=Fraction(1, 5)),
)
