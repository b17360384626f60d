"""The two definitions of submodularity agree, for a set function g of which nothing is known."""

from subknap_proofs.paper.claims.submodular_definitions import (
    DIMINISHING,
    GAINS_FALL_IF_SUBMODULAR,
    SUBMODULAR,
    SUBMODULAR_IF_GAINS_FALL,
    submodular_on,
)
from subknap_proofs.paper.proofs.sets import peel, pick, rest
from subknap_proofs.prover.language import *


@proves(
    GAINS_FALL_IF_SUBMODULAR,
    idea="The first definition, for the sets S ∪ {x} and T, is the second. For the converse, "
    "take the items of S ∖ T out of S one at a time: each gains at least as much in S as "
    "in S ∪ T, and once none is left both sides are equal. Only the axioms on finite sets "
    "are used.",
)
def gains_fall_if_submodular(p: Proof) -> None:
    p.done(
        p.hypothesis(SUBMODULAR)(plus(S, x), T),
        same(union(plus(S, x), T), plus(T, x)),
        same(common(plus(S, x), T), S),
    )


@proves(SUBMODULAR_IF_GAINS_FALL, induction=count(minus(S, T)))
def submodular_if_gains_fall(p: Proof) -> None:
    extra = minus(S, T)
    item = pick(extra)
    fewer = without(S, item)
    inside = p.have(
        "If S lies in T, both sides are equal.",
        Implies(Eq(extra, EMPTY), submodular_on(S, T)),
        same(union(S, T), T),
        same(common(S, T), S),
    )
    step = p.have(
        "An item of S ∖ T gains at least as much in S as it does in S ∪ T.",
        Implies(member(item, extra), g(S) - g(fewer) >= g(union(S, T)) - g(union(fewer, T))),
        p.hypothesis(DIMINISHING)(item, fewer, union(fewer, T)),
        same(plus(fewer, item), S),
        same(plus(union(fewer, T), item), union(S, T)),
    )
    p.done(
        inside,
        step,
        peel(extra),
        same(minus(fewer, T), rest(extra)),
        same(common(fewer, T), common(S, T)),
        p.inductively(fewer, T),
    )
