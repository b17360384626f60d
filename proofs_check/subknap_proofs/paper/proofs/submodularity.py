"""Section 2: diminishing gains, the inequality of Nemhauser et al., and Lemma 2.1."""

from subknap_proofs.paper.claims.lemma_2_1 import LEMMA_2_1_I, LEMMA_2_1_II
from subknap_proofs.paper.proofs.sets import peel, pick, rest
from subknap_proofs.prover.language import *


@lemma("No value is negative.", [S], [], f(S) >= 0)
def value_not_negative(p: Proof) -> None:
    p.done(axiom("normalized"), axiom("monotone", EMPTY, S))


@lemma("No gain or density is negative.", [x, S], [], gain(x, S) >= 0, density(x, S) >= 0)
def gain_not_negative(p: Proof) -> None:
    p.done(axiom("monotone", S, plus(S, x)), times(s(x), density(x, S)))


@lemma(
    "Gains and densities fall as the set grows.",
    [x, S, T],
    [subset(S, T), ~member(x, T)],
    gain(x, S) >= gain(x, T),
    density(x, S) >= density(x, T),
)
def diminishing(p: Proof) -> None:
    p.done(
        axiom("submodular", plus(S, x), T),
        same(union(plus(S, x), T), plus(T, x)),
        same(common(plus(S, x), T), S),
        times(s(x), density(x, S) - density(x, T)),
    )


@lemma(
    "The inequality of Nemhauser, Wolsey and Fisher.",
    [S, T],
    [subset(S, T)],
    f(T) <= f(S) + gains(minus(T, S), S),
    induction=count(minus(T, S)),
)
def nemhauser(p: Proof) -> None:
    new = minus(T, S)
    item = pick(new)
    fewer = without(T, item)
    p.done(
        peel(new),
        same(S, T),
        same(minus(fewer, S), rest(new)),
        same(plus(fewer, item), T),
        p.inductively(S, fewer),
        diminishing(item, S, fewer),
        axiom("gains", rest(new), item, S),
    )


@lemma("The curvature lies between 0 and 1.", [], [], c >= 0, c <= 1)
def curvature_range(p: Proof) -> None:
    others, value = without(N, most_curved), f(single(most_curved))
    p.done(
        axiom("curvature", most_curved),
        axiom("valuable", most_curved),
        axiom("normalized"),
        gain_not_negative(most_curved, others),
        diminishing(most_curved, EMPTY, others),
        part_of(c, value),
    )


@proves(
    LEMMA_2_1_I,
    idea="By the definition of the curvature, an item keeps the share 1 − c of its value when "
    "it comes last. On top of a smaller set it gains no less, which is (i). For (ii), add "
    "the items of T one at a time.",
)
def lemma_2_1_i(p: Proof) -> None:
    p.done(axiom("curvature", x), diminishing(x, S, without(N, x)))


@proves(LEMMA_2_1_II, induction=count(T))
def lemma_2_1_ii(p: Proof) -> None:
    item, before = pick(T), union(S, rest(T))
    p.done(
        peel(T),
        same(union(S, T), S),
        same(union(S, T), plus(before, item)),
        same(common(S, rest(T)), EMPTY),
        p.inductively(S, rest(T)),
        lemma_2_1_i(item, before),
        axiom("normalized"),
        axiom("gains", rest(T), item, EMPTY),
        times(c, gains(T, EMPTY)),
        rewrite(gains(T, EMPTY), gains(rest(T), EMPTY) + f(single(item)), c),
    )
