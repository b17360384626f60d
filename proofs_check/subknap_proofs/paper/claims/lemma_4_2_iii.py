"""Lemma 4.2 (iii): what first displaces such an item as the capacity grows."""

from collections.abc import Iterator
from functools import partial

from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.paper.definitions.swap_items import FORMULA, HYPOTHESIS, Swap, for_every_swap
from subknap_proofs.testing.specimen import Specimen

LEADS, INDISPENSABLE = "where the newcomer leads the order", "where it is indispensable"


def cases(specimen: Specimen, allowed: tuple[str, ...] = (LEADS, INDISPENSABLE)) -> Iterator[Case]:
    def first_change(swap: Swap) -> Case:
        size = specimen.sizes[swap.item]
        head = (*swap.prefix, swap.item)
        unchanged = specimen.first_of_order(size, len(head))
        for larger in sorted(other for other in specimen.sizes if other > size):
            if (changed := specimen.first_of_order(larger, len(head))) != unchanged:
                break
        else:
            return NOT_MET
        # The paper finds θ̃ against the order of N_s(i_(k+1)), and the newcomer against that of N_θ.
        place = swap.place(capacity=larger, changed_order=changed)
        newcomer = next((new for new, old in zip(changed, head, strict=True) if new != old), None)
        if newcomer == changed[0]:
            return Case(LEADS in allowed, place, (LEADS,))
        is_indispensable = newcomer is not None and specimen.indispensable_for(larger) == newcomer
        return Case(is_indispensable and INDISPENSABLE in allowed, place, (INDISPENSABLE,))

    return for_every_swap(specimen, first_change)


@named(
    "agree_before({0}, {1}, {2})",
    "The greedy orders of U and V have the same items before place m.",
    m,
    U,
    V,
)
def agree_before(index: Term, one: Term, other: Term) -> Term:
    return ForAll([ell], Implies(And(ell >= 1, ell < index), Eq(i(ell, one), i(ell, other))))


larger = variable("theta_2", "Real")  # the paper's θ with a tilde
_items = up_to(theta)
_swapped = i(n + 1, _items)
_narrow = name(
    "own({0}, {1})",
    "The items no larger than item n + 1 of the order of N_θ.",
    up_to(s(_swapped)),
    n,
    theta,
)
_wider = up_to(larger)
NO_EARLIER_CHANGE = name(
    "no_earlier_change({0}, {1}, {2})",
    "From the size of item n + 1 up to θ′, the first n + 1 places of the order stay as they are.",
    ForAll(
        [b, ell],
        Implies(
            And(b > s(_swapped), b < larger, between(1, ell, n + 1)),
            Eq(i(ell, up_to(b)), i(ell, _narrow)),
        ),
    ),
    n,
    theta,
    larger,
)


LEMMA_4_2_III = goal(
    "lemma_4_2_iii",
    "Lemma 4.2 (iii): let θ′ be the smallest larger capacity at which one of the first n + 1 "
    "places, say t, changes, and m the first place that differs. The item there is first, "
    "or indispensable for θ′.",
    [theta, n, larger, t, m],
    [
        is_swap(n, _items),
        larger > s(_swapped),
        between(1, t, n + 1),
        ~Eq(i(t, _wider), i(t, _narrow)),
        NO_EARLIER_CHANGE,
        m >= 1,
        agree_before(m, _wider, _items),
        ~Eq(i(m, _wider), i(m, _items)),
    ],
    Or(Eq(m, 1), indispensable(i(m, _wider), larger)),
)

CLAIM = Claim(
    id="lemma-4.2-iii",
    position=(4, 2),
    title="Lemma 4.2 (iii)",
    summary="What displaces it comes first or is indispensable",
    statement=(
        "Under the hypothesis of Lemma 4.2 (i), raise the capacity from that item's size until "
        "the first k + 1 places of the greedy order change. The item at the first changed place "
        "either leads the new order or is indispensable for that capacity."
    ),
    formulas=(
        FORMULA,
        r"\tilde{\theta} = \min\,\{t > s(i_{k+1})\ :\ "
        r"\mathrm{the\ first}\ k+1\ \mathrm{places\ differ\ for}\ N_t\}",
        r"j_m = \mathrm{the\ first\ item\ that\ differs\ for}\ N_{\tilde{\theta}}",
        r"\Longrightarrow\ m = 1,\ \mathrm{or}\ j_m\ \mathrm{is\ indispensable\ for}"
        r"\ B = \tilde{\theta}",
    ),
    theorems=[LEMMA_4_2_III],
    false_theorems=[LEMMA_4_2_III.without("any capacity, not the smallest", NO_EARLIER_CHANGE)],
    check=Predicate(
        cases,
        hypothesis=f"{HYPOTHESIS}, and a larger capacity changes the order up to it",
        twins={
            "the newcomer always leads the order": partial(cases, allowed=(LEADS,)),
            "the newcomer is always indispensable": partial(cases, allowed=(INDISPENSABLE,)),
        },
        branches={LEADS: 50, INDISPENSABLE: 50},
        needs_chains=True,
        symbolic_in=("threshold", "k"),
        samples_sizes=True,
    ),
)
