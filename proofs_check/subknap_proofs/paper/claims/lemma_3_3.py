"""Lemma 3.3: how the ω terms carry over from one step to the next."""

from collections.abc import Iterator
from functools import partial

from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.section_3 import *


def cases(at: Quantities, discounted: bool = True) -> Iterator[Case]:
    if at.k < 2:
        yield NOT_MET
    for step in range(2, at.k + 1):
        before = sum(at.omega(ell, step - 1) for ell in range(1, step))
        after = sum(at.omega(ell, step) for ell in range(1, step))
        left = (1 - at.share[step]) * before
        right = (1 - at.curvature if discounted else 1) * at.size[step] * at.fall(step - 1) + after
        yield Case(
            left >= right, at.place(j=step, left=left, right=right), (WITH_OMEGA,) * (before > 0)
        )


_shrunk = (1 - c * s(i(j)) / B) * omegas(j - 1, j - 1)
LEMMA_3_3 = goal(
    "lemma_3_3",
    "Lemma 3.3: the terms ω pay for the fall of δ. It holds for j = 1 as well.",
    [j],
    [*SETTING, between(1, j, k)],
    _shrunk >= (1 - c) * s(i(j)) * fallen(j - 1) + omegas(j - 1, j),
)

CLAIM = Claim(
    id="lemma-3.3",
    position=(3, 3),
    title="Lemma 3.3",
    summary="The ω terms pay for a fall in δ",
    statement=(
        "In the setting of Lemma 3.2 and for each step j from 2 to k, the earlier ω terms, "
        "shrunk by the factor 1 − c·s_j/B, cover what remains of them after step j, and "
        "(1 − c)·s_j times the amount by which δ has fallen so far."
    ),
    formulas=(
        r"\left(1 - \dfrac{c\,s_j}{B}\right) \sum_{\ell=1}^{j-1} \omega_{\ell,j-1} \geq"
        r" (1-c)\,s_j\,(\delta_0 - \delta_{j-1})^{+} + \sum_{\ell=1}^{j-1} \omega_{\ell,j}",
        r"\mathrm{for}\ j = 2, \ldots, k",
    ),
    theorems=[LEMMA_3_3],
    false_theorems=[
        LEMMA_3_3.concluding(
            "the bound without its factor 1 − c",
            _shrunk >= s(i(j)) * fallen(j - 1) + omegas(j - 1, j),
        )
    ],
    check=Predicate(
        partial(in_every_setting, cases),
        hypothesis=f"k ≥ 2 and {HYPOTHESIS}",
        twins={
            "the same without the factor 1 − c": partial(in_every_setting, cases, discounted=False)
        },
        branches={WITH_OMEGA: 200},
    ),
)
