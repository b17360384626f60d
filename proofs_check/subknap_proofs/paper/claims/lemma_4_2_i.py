"""Lemma 4.2 (i): an item that outweighs its prefix is larger than it."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from subknap.numbers import Exact
from subknap_proofs.claim import Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.swap_items import FORMULA, HYPOTHESIS, Swap, for_every_swap
from subknap_proofs.testing.specimen import Specimen


def cases(specimen: Specimen, factor: Exact = 1) -> Iterator[Case]:
    def is_larger(swap: Swap) -> Case:
        size, bound = specimen.sizes[swap.item], factor * specimen.problem.size(swap.prefix)
        return Case(size > bound, swap.place(size=size, bound=bound))

    return for_every_swap(specimen, is_larger)


LEMMA_4_2_I = goal(
    "lemma_4_2_i",
    "Lemma 4.2 (i): an item that gains more than its prefix is larger than that prefix. "
    "It holds for any set U of items.",
    [U, n],
    [is_swap(n, U)],
    s(i(n + 1, U)) > size(G(n, U)),
)

CLAIM = Claim(
    id="lemma-4.2-i",
    position=(4, 2),
    title="Lemma 4.2 (i)",
    summary="An item that outgains its prefix also outsizes it",
    statement=(
        "In the greedy order of the items of size at most θ, let item k + 1 (k ≥ 1) gain more "
        "than the first k are worth. Then it is larger than those k together."
    ),
    formulas=(FORMULA, r"\Longrightarrow\ s(i_{k+1}) > s(G_k)"),
    theorems=[LEMMA_4_2_I],
    false_theorems=[
        LEMMA_4_2_I.concluding(
            "the item is twice as large as the prefix", s(i(n + 1, U)) > 2 * size(G(n, U))
        )
    ],
    check=Predicate(
        cases,
        HYPOTHESIS,
        twins={"it is over 5/4 times as large as they are": partial(cases, factor=Fraction(5, 4))},
        needs_chains=True,
        symbolic_in=("threshold", "k"),
        samples_sizes=True,
    ),
)
