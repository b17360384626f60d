"""Theorem 3.6: the guarantee of AGreedy."""

from fractions import Fraction

from subknap_proofs.claim import Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.dominance import guarantee_of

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
    check=guarantee_of("agreedy", too_much=Fraction(1, 10)),
)
