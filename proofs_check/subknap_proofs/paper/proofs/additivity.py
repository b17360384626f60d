"""The curvature is 0 exactly if f is additive."""

from subknap_proofs.paper.claims.curvature_additive import (
    ADDITIVE,
    ADDITIVE_IF_UNCURVED,
    UNCURVED_IF_ADDITIVE,
)
from subknap_proofs.paper.proofs.submodularity import lemma_2_1_ii, nemhauser
from subknap_proofs.prover.language import *


@proves(
    ADDITIVE_IF_UNCURVED,
    idea="By submodularity a set is worth at most the sum of its items' values, and by Lemma "
    "2.1 (ii) at least 1 − c times that sum. At c = 0 the two meet. Conversely, under an "
    "additive f each item gains its whole value even when it comes last, so the minimum "
    "that defines the curvature is 1.",
)
def additive_if_uncurved(p: Proof) -> None:
    at_most = p.have(
        "By submodularity, a set is worth at most the sum of its items' values.",
        f(S) <= gains(S, EMPTY),
        nemhauser(EMPTY, S),
        same(minus(S, EMPTY), S),
        axiom("normalized"),
    )
    at_least = p.have(
        "By Lemma 2.1 (ii), it is worth at least that sum.",
        f(S) >= gains(S, EMPTY),
        lemma_2_1_ii(EMPTY, S),
        same(common(EMPTY, S), EMPTY),
        same(union(EMPTY, S), S),
        axiom("normalized"),
        times(c, gains(S, EMPTY)),
    )
    p.done(at_most, at_least)


@proves(UNCURVED_IF_ADDITIVE)
def uncurved_if_additive(p: Proof) -> None:
    adds, others = p.hypothesis(ADDITIVE), without(N, most_curved)
    keeps = p.have(
        "The item that sets the curvature gains its whole value even when it comes last.",
        Eq(gain(most_curved, others), f(single(most_curved))),
        adds(others),
        adds(plus(others, most_curved)),
        axiom("gains", others, most_curved, EMPTY),
        axiom("normalized"),
    )
    p.done(
        keeps,
        axiom("curvature", most_curved),
        axiom("valuable", most_curved),
        times(c, f(single(most_curved))),
    )
