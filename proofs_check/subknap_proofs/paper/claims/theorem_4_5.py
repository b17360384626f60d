"""Theorem 4.5: the main result."""

from fractions import Fraction

from subknap_proofs.claim import Claim
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.dominance import guarantee_of

THEOREM_4_5 = goal(
    "theorem_4_5",
    "Theorem 4.5: at every capacity the policy gets the share α(c) of the optimum.",
    [],
    OPTIMAL,
    f(POLICY) >= alpha(c) * f(OPT),
    size(POLICY) <= B,
)

CLAIM = Claim(
    id="theorem-4.5",
    position=(4, 5),
    title="Theorem 4.5",
    summary="The policy reaches α(c) of the optimum for every B",
    statement=(
        "There is a policy, that of Algorithm 4, which at every capacity packs at least α(c) "
        "times the optimum without knowing the capacity."
    ),
    formulas=(r"f(\Pi(B)) \geq \alpha(c)\,f(S^*(B)) \quad \mathrm{for\ all}\ B > 0",),
    theorems=[THEOREM_4_5],
    false_theorems=[
        THEOREM_4_5.concluding(
            "α(c) + 0.01 for α(c)", f(POLICY) >= (alpha(c) + Fraction(1, 100)) * f(OPT)
        )
    ],
    check=guarantee_of("policy", too_much=Fraction(1, 6)),
)
