"""Lemma 4.3: the first item of the starting policy."""

from collections.abc import Iterator
from functools import partial

from subknap.paper import policy
from subknap_proofs.claim import NOT_MET, Case, Claim, Predicate
from subknap_proofs.kernel.language import *
from subknap_proofs.testing.specimen import Specimen

UNMOVED, MOVED = "of part (i)", "of part (ii)"


def cases(specimen: Specimen, any_size: bool = False) -> Iterator[Case]:
    everywhere = {specimen.indispensable_for(capacity) for capacity in specimen.capacities()}
    for threshold in specimen.thresholds:
        if not (items := specimen.problem.up_to(threshold)):
            continue
        first = policy.starting_policy(specimen.problem, items, specimen.order)[0]
        is_moved = (first,) != specimen.first_of_order(threshold, 1)  # k ≥ 1
        among = specimen.problem.items if any_size else items
        found = tuple(item for item in among if item in everywhere)
        if not (found or is_moved):
            yield NOT_MET
            continue
        first_size = specimen.sizes[first]
        yield Case(
            (specimen.indispensable_for(first_size) == first if is_moved else first not in found)
            and all(specimen.sizes[item] < first_size for item in found if item != first),
            {"threshold": threshold, "first": (first,), "indispensable": found},
            (MOVED if is_moved else UNMOVED,),
        )


_items = up_to(theta)
LEMMA_4_3_I = goal(
    "lemma_4_3_i",
    "Lemma 4.3 (i): without a swap, the head is larger than every indispensable item of N_θ.",
    [theta, x, b],
    [Eq(last_swap(_items), 0), member(x, _items), indispensable(x, b)],
    s(x) < s(head(_items)),
)
LEMMA_4_3_II = goal(
    "lemma_4_3_ii",
    "Lemma 4.3 (ii): with a swap, the head is indispensable and larger than every other such item.",
    [theta, x, b],
    [last_swap(_items) >= 1],
    indispensable(head(_items), s(head(_items))),
    Implies(
        And(member(x, _items), indispensable(x, b), ~Eq(x, head(_items))), s(x) < s(head(_items))
    ),
)
HEAD_BOUNDS_INDISPENSABLE = goal(
    "head_bounds_indispensable",
    "Lemma 4.3 as Theorem 4.4 uses it: for any set U that has all items up to the size of x.",
    [U, x, b],
    [indispensable(x, b), subset(up_to(s(x)), U)],
    Or(s(x) < s(head(U)), And(Eq(x, head(U)), last_swap(U) >= 1)),
)

CLAIM = Claim(
    id="lemma-4.3",
    position=(4, 3),
    title="Lemma 4.3",
    summary="No indispensable item outsizes the policy's first",
    statement=(
        "Run Algorithm 3 on the items of size at most θ. (i) If it moves no item to the front, "
        "its first item is larger than every indispensable one among them. (ii) If it does, that "
        "item is the largest indispensable one among them."
    ),
    formulas=(
        r"i_{k+1} = \Pi(1), \quad I = \{i \in N_\theta : i\ \mathrm{is\ indispensable}\}",
        r"\mathrm{(i)}\quad k = 0\ \Longrightarrow\ s(i) < s(i_{k+1})\ \mathrm{for\ all}\ i \in I",
        r"\mathrm{(ii)}\quad k \geq 1\ \Longrightarrow\ i_{k+1} = \arg\max_{i \in I}\ s(i)",
    ),
    theorems=[LEMMA_4_3_I, LEMMA_4_3_II, HEAD_BOUNDS_INDISPENSABLE],
    false_theorems=[LEMMA_4_3_I.without("(i) for items outside N_θ too", member(x, _items))],
    check=Predicate(
        cases,
        hypothesis="there is an indispensable item",
        twins={"the same for the indispensable items of any size": partial(cases, any_size=True)},
        branches={UNMOVED: 50, MOVED: 50},
        needs_chains=True,
        symbolic_in=("threshold", "capacity"),
    ),
)
