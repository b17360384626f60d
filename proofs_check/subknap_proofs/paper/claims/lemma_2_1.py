"""Lemma 2.1: what curvature says about gains."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap.numbers import Exact
from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.specimen import PAIRED_ITEMS, Specimen, subsets

ONE_ITEM, SEVERAL_ITEMS = "of part (i)", "of part (ii) with several items"


def cases(specimen: Specimen, loss: Exact = 1) -> Iterator[Case]:
    """A case of part (ii) for all disjoint S and T. If T has one item, that is part (i)."""
    specimen.require(PAIRED_ITEMS, "there are 3^n pairs of disjoint sets")
    items = specimen.problem.items
    kept = 1 - loss * specimen.instance.curvature
    for added in subsets(items):
        if not added:
            yield NOT_MET
            continue
        bound = kept * sum(specimen.value([item]) for item in added)
        branch = ONE_ITEM if len(added) == 1 else SEVERAL_ITEMS
        for base in subsets(item for item in items if item not in added):
            gain = specimen.value(base + added) - specimen.value(base)
            yield Case(
                gain >= bound, {"S": base, "T": added, "gain": gain, "bound": bound}, (branch,)
            )


LEMMA_2_1_I = goal(
    "lemma_2_1_i",
    "Lemma 2.1 (i): an item keeps the share 1 − c of its value.",
    [x, S],
    [~member(x, S)],
    gain(x, S) >= (1 - c) * f(single(x)),
)
LEMMA_2_1_II = goal(
    "lemma_2_1_ii",
    "Lemma 2.1 (ii): so does each item of a disjoint set.",
    [S, T],
    [Eq(common(S, T), EMPTY)],
    f(union(S, T)) >= f(S) + (1 - c) * gains(T, EMPTY),
)

CLAIM = Claim(
    id="lemma-2.1",
    position=(2, 1),
    title="Lemma 2.1",
    summary="An item always gains at least 1 − c of its value",
    statement=(
        "If f has curvature c, then (i) an item adds at least 1 − c of its own value to any set "
        "without it, and (ii) a set T adds at least 1 − c of the sum of its items' own values to "
        "any set disjoint from it."
    ),
    formulas=(
        r"\mathrm{(i)}\quad f(j \mid S) \geq (1-c)\,f(j) \quad (j \notin S)",
        r"\mathrm{(ii)}\quad f(S \cup T) \geq f(S) + (1-c) \sum_{i \in T} f(i)"
        r" \quad (S \cap T = \emptyset)",
    ),
    theorems=[LEMMA_2_1_I, LEMMA_2_1_II],
    false_theorems=[
        LEMMA_2_1_I.concluding(
            "(i) with 1 − 0.99c for 1 − c", gain(x, S) >= (1 - Fraction(99, 100) * c) * f(single(x))
        ),
        LEMMA_2_1_II.without("(ii) for sets that overlap", Eq(common(S, T), EMPTY)),
    ],
    check=Predicate(
        cases,
        hypothesis="T is not empty",
        twins={"the same with 0.99 c in place of c": partial(cases, loss=Fraction(99, 100))},
        branches={ONE_ITEM: 200, SEVERAL_ITEMS: 200},
    ),
)
