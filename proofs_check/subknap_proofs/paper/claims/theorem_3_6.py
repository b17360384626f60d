"""Theorem 3.6: the guarantee of AGreedy."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap.numbers import Exact
from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.abbreviations import OPTIMAL
from subknap_proofs.kernel.statements import goal
from subknap_proofs.kernel.vocabulary import OPT, B, agreedy, alpha, c, f
from subknap_proofs.paper.definitions.dominance import BELOW_OPTIMUM, HYPOTHESIS, reaches_alpha
from subknap_proofs.testing.specimen import Specimen


def cases(specimen: Specimen, surplus: Exact = 0) -> Iterator[Case]:
    capacities = specimen.optimum_capacities | specimen.greedy_capacities
    return reaches_alpha(specimen, capacities, specimen.agreedy, surplus)


THEOREM_3_6 = goal(
    "theorem_3_6",
    "Theorem 3.6: AGreedy gets the share α(c) of the optimum; for c = 0 too.",
    [],
    OPTIMAL,
    f(agreedy(B)) >= alpha(c) * f(OPT),
)

CLAIM = Claim(
    id="theorem-3.6",
    position=(3, 6),
    title="Theorem 3.6",
    summary="AGreedy reaches α(c) of the optimum",
    statement=(
        "At every capacity, AGreedy's result is worth at least α(c) = (1 − e^(−cx))/c times the "
        "optimum, where x is the root in [0, 1] of (1 − e^(−cz))/c = (1 − z)/(1 + c(1 − z))."
    ),
    formulas=(
        r"f(\mathrm{AG}) \geq \alpha(c)\,f(S^*)",
        r"\alpha(c) = \dfrac{1 - e^{-cx}}{c} = \dfrac{1 - x}{1 + c\,(1 - x)}, \quad x \in [0, 1]",
    ),
    theorems=[THEOREM_3_6],
    false_theorems=[
        THEOREM_3_6.concluding(
            "α(c) + 0.01 for α(c)", f(agreedy(B)) >= (alpha(c) + Fraction(1, 100)) * f(OPT)
        )
    ],
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={"AGreedy reaches α(c) + 1/10": partial(cases, surplus=Fraction(1, 10))},
        branches={BELOW_OPTIMUM: 200},
    ),
)
