"""Lemma 3.4: a lower bound on the value of each greedy prefix."""

from collections.abc import Iterator
from functools import partial

from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.section_3 import *


def cases(at: Quantities, omega_factor: int = 1) -> Iterator[Case]:
    c = at.curvature
    for step in range(1, at.k + 1):
        share = (1 - at.product(1, step)) / c if c else at.used[step] / at.capacity
        omegas = sum(at.omega(ell, step) for ell in range(1, step + 1))
        bound = share * at.optimum + omega_factor * omegas
        place = at.place(j=step, value=at.value[step], bound=bound)
        yield Case(at.value[step] >= bound, place, (WITH_OMEGA,) * (omegas > 0))


LEMMA_3_4 = goal(
    "lemma_3_4",
    "Lemma 3.4: the value of each prefix. It holds for j = 0 as well.",
    [j],
    [*SETTING, between(0, j, k)],
    f(G(j)) >= reach(j) * f(OPT) + omegas(j, j),
)

CLAIM = Claim(
    id="lemma-3.4",
    position=(3, 4),
    title="Lemma 3.4",
    summary="Each greedy prefix holds a share of the optimum",
    statement=(
        "In the setting of Lemma 3.2, each prefix G_j that fits is worth at least the share "
        "(1 − Π(1 − c·s_ℓ/B))/c of the optimum, with the product over its items, plus what "
        "remains of their ω terms."
    ),
    formulas=(
        r"f(G_j) \geq \dfrac{1}{c} \left(1 - \prod_{\ell=1}^{j}"
        r" \left(1 - \dfrac{c\,s_\ell}{B}\right)\right) f(S^*) + \sum_{\ell=1}^{j} \omega_{\ell,j}",
        r"\mathrm{for}\ j = 1, \ldots, k",
    ),
    theorems=[LEMMA_3_4],
    false_theorems=[
        LEMMA_3_4.concluding(
            "the bound for c = 0 at every curvature", f(G(j)) >= used(j) * f(OPT) + omegas(j, j)
        )
    ],
    check=Predicate(
        partial(in_every_setting, cases),
        HYPOTHESIS,
        twins={"the same with ω doubled": partial(in_every_setting, cases, omega_factor=2)},
        branches={WITH_OMEGA: 200},
    ),
)
