"""Lemma 3.2: a lower bound on each greedy gain."""

from collections.abc import Iterator
from functools import partial

from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.section_3 import *

FIRST_MISS = "for j = k + 1"


def cases(at: Quantities, omega_factor: int = 1) -> Iterator[Case]:
    for step in range(1, len(at.order) + 1):
        omega = at.omega(step, step)
        bound = (
            at.share[step] * (at.optimum - at.value[step - 1])
            + (1 - at.curvature) * at.size[step] * at.delta[step - 1]
            + omega_factor * omega
        )
        branches = (WITH_OMEGA,) * (omega > 0) + (FIRST_MISS,) * (step > at.k)
        yield Case(
            at.gain[step] >= bound, at.place(j=step, gain=at.gain[step], bound=bound), branches
        )


ITERATION = [*SETTING, between(1, j, k + 1), j <= count(FITTING)]
gained = gain(i(j), G(j - 1))
plain_bound = c * s(i(j)) / B * (f(OPT) - f(G(j - 1))) + (1 - c) * s(i(j)) * delta(j - 1)
LEMMA_3_2 = goal(
    "lemma_3_2",
    "Lemma 3.2: the gain of iteration j.",
    [j],
    ITERATION,
    gained >= plain_bound + omega(j, j),
)

CLAIM = Claim(
    id="lemma-3.2",
    position=(3, 2),
    title="Lemma 3.2",
    summary="Each greedy step gains a share of what is missing",
    statement=(
        "Take the greedy order of the items that fit on their own, and an optimal set S* other "
        "than G_k. Each step up to the first miss gains at least c·s_j/B of the value that is "
        "still missing, plus (1 − c)·s_j·δ_(j−1), plus ω_(j,j)."
    ),
    formulas=(
        r"f(i_j \mid G_{j-1}) \geq \dfrac{c\,s_j}{B}\,(f(S^*) - f(G_{j-1}))"
        r" + (1-c)\,s_j\,\delta_{j-1} + \omega_{j,j}",
        r"\mathrm{for}\ j = 1, \ldots, k+1, \ \mathrm{as\ far\ as\ there\ is\ an\ item}\ i_j",
    ),
    theorems=[LEMMA_3_2],
    false_theorems=[
        LEMMA_3_2.concluding("the bound with 2ω for ω", gained >= plain_bound + 2 * omega(j, j))
    ],
    check=Predicate(
        partial(in_every_setting, cases),
        HYPOTHESIS,
        twins={"the same with ω doubled": partial(in_every_setting, cases, omega_factor=2)},
        branches={WITH_OMEGA: 200, FIRST_MISS: 200},
    ),
)
