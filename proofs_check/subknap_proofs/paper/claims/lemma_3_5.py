"""Lemma 3.5: the bound on the whole greedy prefix, in terms of how full the knapsack is."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.section_3 import *
from subknap_proofs.testing.enclosures import compare_greedy_share

DELTA_FELL = "with δ_k < δ_0"


def cases(at: Quantities, bonus_factor: int = 1) -> Iterator[Case]:
    c, k = at.curvature, at.k
    filled = at.used[k] / at.capacity
    fall = at.fall(k)
    bonus = bonus_factor * (1 - c * filled) * (at.capacity - at.used[k]) * fall
    holds = compare_greedy_share(c, filled, (at.value[k] - bonus) / at.optimum) <= 0
    place = at.place(k=k, value=at.value[k], curvature=c, second_term=bonus)
    yield Case(holds, place, (DELTA_FELL,) * (fall > 0))


WEIGHT = (1 - c * used(k)) * (B - size(G(k)))
LEMMA_3_5 = goal(
    "lemma_3_5",
    "Lemma 3.5: the value of G_k.",
    [],
    SETTING,
    f(G(k)) >= growth(c, used(k)) * f(OPT) + WEIGHT * fallen(k),
)

CLAIM = Claim(
    id="lemma-3.5",
    position=(3, 5),
    title="Lemma 3.5",
    summary="Filling z of B gives (1 − e^(−cz))/c of the optimum",
    statement=(
        "In the setting of Lemma 3.2, if G_k fills the share z of the knapsack, it is worth at "
        "least (1 − e^(−cz))/c of the optimum, plus (1 − cz)(1 − z)·B times the amount by which "
        "δ has fallen."
    ),
    formulas=(
        r"f(G_k) \geq \dfrac{1 - e^{-cz}}{c}\,f(S^*)"
        r" + (1 - cz)(1 - z)\,B\,(\delta_0 - \delta_k)^{+}",
        r"\mathrm{where}\ z = s(G_k)/B",
    ),
    theorems=[LEMMA_3_5],
    false_theorems=[
        LEMMA_3_5.concluding(
            "the bound with c/2 for c in its first term",
            f(G(k)) >= growth(Fraction(1, 2) * c, used(k)) * f(OPT) + WEIGHT * fallen(k),
        )
    ],
    check=Predicate(
        partial(in_every_setting, cases),
        HYPOTHESIS,
        twins={
            "the same with the second term doubled": partial(
                in_every_setting, cases, bonus_factor=2
            )
        },
        branches={DELTA_FELL: 200},
    ),
)
