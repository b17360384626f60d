"""The greedy order of any set of items, the prefix that fits, and Proposition 3.1."""

from subknap_proofs.paper.claims.prop_3_1 import PROPOSITION_3_1
from subknap_proofs.paper.proofs.sets import (
    empty_size,
    peel,
    pick,
    removal,
    rest,
    size_monotone,
    size_not_negative,
)
from subknap_proofs.paper.proofs.submodularity import diminishing
from subknap_proofs.prover.language import *

_last, _before = i(j, U), G(j - 1, U)


def order_definition(items: Term, index: Operand) -> Fact:
    return axiom("greedy_order", items, EMPTY, index)


def cutoff_in_range(capacity: Term) -> Fact:
    """k lies between 0 and the number of items, and G_k fits."""
    return axiom("cutoff", capacity, 0)


@lemma(
    "G_j consists of j distinct items of U.",
    [U, j],
    [between(0, j, count(U))],
    subset(G(j, U), U),
    Eq(count(G(j, U)), j),
    Eq(count(minus(U, G(j, U))), count(U) - j),
    Implies(j >= 1, ~member(_last, _before)),
    induction=j,
)
def prefix_items(p: Proof) -> None:
    left = minus(U, _before)
    p.done(
        p.inductively(U, j - 1),
        order_definition(U, j),
        same(minus(U, EMPTY), U),
        same(left, EMPTY),
        axiom("densest", left, _before, pick(left)),
        axiom("count", _before, _last),
        removal(left, _last),
        same(without(left, _last), minus(U, G(j, U))),
    )


@lemma(
    "The greedy order starts empty.",
    [U],
    [],
    Eq(G(0, U), EMPTY),
    Eq(size(G(0, U)), 0),
    Eq(f(G(0, U)), 0),
)
def empty_prefix(p: Proof) -> None:
    p.done(order_definition(U, 0), empty_size(), axiom("normalized"))


@lemma(
    "Each iteration adds a new item of U.",
    [U, j],
    [between(1, j, count(U))],
    member(_last, U),
    ~member(_last, _before),
    Eq(G(j, U), plus(_before, _last)),
    Eq(size(G(j, U)), size(_before) + s(_last)),
    Eq(f(G(j, U)), f(_before) + gain(_last, _before)),
)
def iteration(p: Proof) -> None:
    p.done(prefix_items(U, j), order_definition(U, j), axiom("size", _before, _last))


@lemma(
    "No remaining item is denser than the one taken.",
    [U, j, x],
    [j >= 1, member(x, U), ~member(x, _before)],
    density(x, _before) <= density(_last, _before),
)
def taken_is_densest(p: Proof) -> None:
    p.done(order_definition(U, j), axiom("densest", minus(U, _before), _before, x))


@lemma("Prefixes are nested.", [U, m, j], [between(0, m, j)], subset(G(m, U), G(j, U)), induction=j)
def nested(p: Proof) -> None:
    p.done(p.inductively(U, m, j - 1), order_definition(U, j))


@lemma("The greedy order takes every item.", [U], [], Eq(G(count(U), U), U))
def exhaustive(p: Proof) -> None:
    p.done(prefix_items(U, count(U)), peel(minus(U, G(count(U), U))))


@lemma(
    "The remaining items gain at most their size times the density of the one taken.",
    [U, j, A],
    [j >= 1, subset(A, minus(U, _before))],
    gains(A, _before) <= size(A) * density(_last, _before),
    induction=count(A),
)
def gains_by_density(p: Proof) -> None:
    item, best = pick(A), density(_last, _before)
    p.done(
        peel(A),
        p.inductively(U, j, rest(A)),
        axiom("gains", rest(A), item, _before),
        axiom("size", rest(A), item),
        taken_is_densest(U, j, item),
        times(s(item), best - density(item, _before)),
        times(size(A), best),
        rewrite(size(A), size(rest(A)) + s(item), best),
    )


@lemma(
    "The greedy choice from a set is also the choice from any subset that has it. "
    "This is where the tie rule is needed.",
    [A, V, S],
    [subset(V, A), member(densest(A, S), V)],
    Eq(densest(V, S), densest(A, S)),
)
def choice_in_subset(p: Proof) -> None:
    p.done(axiom("densest", A, S, densest(V, S)), axiom("densest", V, S, densest(A, S)))


@lemma(
    "Leaving out items that a greedy prefix does not use leaves that prefix as it is.",
    [U, V, j],
    [between(0, j, count(U)), subset(V, U), subset(G(j, U), V)],
    j <= count(V),
    Eq(G(j, V), G(j, U)),
    Implies(j >= 1, And(Eq(i(j, V), _last), Eq(G(j - 1, V), _before))),
    induction=j,
)
def restriction(p: Proof) -> None:
    p.done(
        p.inductively(U, V, j - 1),
        order_definition(U, j),
        order_definition(V, j),
        iteration(U, j),
        exhaustive(V),
        choice_in_subset(minus(U, _before), minus(V, _before), _before),
    )


_fitting, _k = up_to(b), cutoff(b)


@lemma(
    "The prefixes up to G_k fit.",
    [b, j],
    [b > 0, between(0, j, _k)],
    _k <= count(_fitting),
    between(0, size(G(j, _fitting)), b),
)
def prefix_fits(p: Proof) -> None:
    p.done(
        axiom("cutoff", b, j),
        nested(_fitting, j, _k),
        size_monotone(G(j, _fitting), G(_k, _fitting)),
        size_not_negative(G(j, _fitting)),
    )


_prefix, _missed = G(_k, _fitting), i(_k + 1, _fitting)


@lemma(
    "AGreedy gets at least the prefix's value, and at least the gain of the item that missed.",
    [b],
    [b > 0],
    f(agreedy(b)) >= f(_prefix),
    Implies(_k < count(_fitting), f(agreedy(b)) >= gain(_missed, _prefix)),
)
def agreedy_value(p: Proof) -> None:
    p.done(
        axiom("agreedy", b),
        cutoff_in_range(b),
        axiom("normalized"),
        iteration(_fitting, _k + 1),
        diminishing(_missed, EMPTY, _prefix),
    )


@proves(
    PROPOSITION_3_1,
    idea="Both algorithms choose between the same two sets, G_k and the item that missed. "
    "MGreedy takes the better one.",
)
def proposition_3_1(p: Proof) -> None:
    p.done(axiom("mgreedy", b), axiom("agreedy", b))
