"""Lemma 4.2 (ii): such an item is indispensable for its own size."""

from collections.abc import Iterator
from functools import partial

from subknap.paper.greedy import Step
from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.swap_items import *
from subknap_proofs.testing.specimen import Specimen


def cases(specimen: Specimen, condition: Condition = gains_more) -> Iterator[Case]:
    def is_indispensable(swap: Swap) -> Case:
        capacity = specimen.sizes[swap.item]
        place = swap.place(capacity=capacity, agreedy=specimen.agreedy(capacity))
        return Case(specimen.indispensable_for(capacity) == swap.item, place)

    return for_every_swap(specimen, is_indispensable, condition)


def is_worth_more(specimen: Specimen, step: Step) -> bool:
    return bool(specimen.value([step.item]) > step.prefix_value)


_swapped = i(n + 1, up_to(theta))
LEMMA_4_2_II = goal(
    "lemma_4_2_ii",
    "Lemma 4.2 (ii): it is indispensable for the capacity that equals its size.",
    [theta, n],
    [is_swap(n, up_to(theta))],
    indispensable(_swapped, s(_swapped)),
    Eq(agreedy(s(_swapped)), single(_swapped)),
)

CLAIM = Claim(
    id="lemma-4.2-ii",
    position=(4, 2),
    title="Lemma 4.2 (ii)",
    summary="Such an item is indispensable for its own size",
    statement=(
        "Under the hypothesis of Lemma 4.2 (i), when the capacity is that item's size, AGreedy "
        "returns it in place of the greedy prefix."
    ),
    formulas=(
        FORMULA,
        r"\Longrightarrow\ i_{k+1}\ \mathrm{is\ indispensable\ for}\ B = s(i_{k+1})",
    ),
    theorems=[LEMMA_4_2_II],
    false_theorems=[
        LEMMA_4_2_II.concluding(
            "the item is indispensable for the capacity θ", indispensable(_swapped, theta)
        )
    ],
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={
            "the same if only its own value, not its gain, exceeds f(G_k)": partial(
                cases, condition=is_worth_more
            )
        },
        needs_chains=True,
        symbolic_in=("threshold", "k"),
        samples_sizes=True,
    ),
)
