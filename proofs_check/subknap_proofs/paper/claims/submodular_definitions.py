"""Section 2.1: the two definitions of submodularity agree, for any set function."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from subknap_proofs.claim import Case, Check, Claim
from subknap_proofs.kernel.language import *

ITEMS, VALUES = 3, (-1, 0, 1)
SUBMODULAR_ONES, OTHERS = "submodular", "not submodular"


def cases(outside_only: bool = True, from_empty_only: bool = False) -> Iterator[Case]:
    """A case for every function with these values. Sets are bit masks."""
    sets = range(1 << ITEMS)
    pairs = list(product(sets, sets))
    triples = [
        (item, small, large)
        for item in (1 << place for place in range(ITEMS))
        for small, large in pairs
        if small & large == small
        and not (outside_only and item & large)
        and not (from_empty_only and small)
    ]
    for v in product(VALUES, repeat=len(sets)):
        by_pairs = all(v[a] + v[b] >= v[a | b] + v[a & b] for a, b in pairs)
        by_gains = all(v[a | u] - v[a] >= v[b | u] - v[b] for u, a, b in triples)
        branch = SUBMODULAR_ONES if by_pairs else OTHERS
        yield Case(by_pairs == by_gains, {"values by bit mask": str(list(v))}, (branch,))


def submodular_on(one: Term, other: Term) -> Term:
    return g(one) + g(other) >= g(union(one, other)) + g(common(one, other))


def gain_falls(item: Term, small: Term, large: Term) -> Term:
    return g(plus(small, item)) - g(small) >= g(plus(large, item)) - g(large)


SUBMODULAR = name(
    "submodular_g", "The first definition, by pairs of sets.", ForAll([A, V], submodular_on(A, V))
)
DIMINISHING = name(
    "diminishing_g",
    "The second definition, by an item's gains.",
    ForAll([y, A, V], Implies(And(subset(A, V), ~member(y, V)), gain_falls(y, A, V))),
)

GAINS_FALL_IF_SUBMODULAR = goal(
    "gains_fall_if_submodular",
    "If g is submodular, then an item's gain falls as the set grows.",
    [x, S, T],
    [SUBMODULAR, subset(S, T), ~member(x, T)],
    gain_falls(x, S, T),
)
SUBMODULAR_IF_GAINS_FALL = goal(
    "submodular_if_gains_fall",
    "If each item's gain falls as the set grows, then g is submodular.",
    [S, T],
    [DIMINISHING],
    submodular_on(S, T),
)

CLAIM = Claim(
    id="submodular-definitions",
    position=(2, 0),
    title="Submodularity (Section 2.1)",
    summary="The two definitions of submodularity agree",
    statement=(
        "For any real function g on the subsets of a finite set, these are equivalent: two sets "
        "are together worth at least as much as their union and their intersection; and the gain "
        "of an item never rises as the set without it grows."
    ),
    formulas=(
        r"g(S) + g(T) \geq g(S \cup T) + g(S \cap T) \quad \mathrm{for\ all}\ S, T",
        r"\Longleftrightarrow\ g(u \mid S) \geq g(u \mid T)"
        r" \quad \mathrm{for\ all}\ S \subseteq T,\ u \notin T",
    ),
    theorems=[GAINS_FALL_IF_SUBMODULAR, SUBMODULAR_IF_GAINS_FALL],
    false_theorems=[
        GAINS_FALL_IF_SUBMODULAR.without("gains fall for items of T too", ~member(x, T)),
        SUBMODULAR_IF_GAINS_FALL.without("every g is submodular", DIMINISHING),
    ],
    check=Check(
        cases,
        finding=(
            f"the definitions agree on every function on {ITEMS} items with values from "
            f"{min(VALUES)} to {max(VALUES)}"
        ),
        twins={
            "the same for items of T too": partial(cases, outside_only=False),
            "it is enough to compare with S = ∅": partial(cases, from_empty_only=True),
        },
    ),
)
