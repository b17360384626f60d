"""Finite sets and sums over them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from subknap_proofs.prover.language import *


@named("pick({0})", "Some item of A, unless A is empty.", A)
def pick(items: Term) -> Term:
    return outside(items, EMPTY)


def rest(items: Term) -> Term:
    return without(items, pick(items))


def empty_size() -> Fact:
    return axiom("size", U, x)


@lemma(
    "A set is an item of it and one item fewer.",
    [A, x],
    [member(x, A)],
    Eq(A, plus(without(A, x), x)),
    Eq(count(without(A, x)), count(A) - 1),
)
def removal(p: Proof) -> None:
    p.done(axiom("count", without(A, x), x))


def peel(items: Term) -> list[Fact]:
    """The set is empty, or `rest` plus `pick`: the cases of an induction over sets."""
    return [same(items, EMPTY), removal(items, pick(items))]


@lemma(
    "A subset has no more items.", [A, T], [subset(A, T)], count(A) <= count(T), induction=count(A)
)
def count_monotone(p: Proof) -> None:
    p.done(peel(A), removal(T, pick(A)), p.inductively(without(A, pick(A)), without(T, pick(A))))


def sum_splits(total: Symbol) -> Lemma:
    """For a sum over sets whose axiom has the symbol's name."""

    @lemma(
        "A sum over A splits into the parts inside and outside T.",
        [A, T],
        [],
        Eq(total(A), total(common(A, T)) + total(minus(A, T))),
        induction=count(A),
    )
    def splits(p: Proof) -> None:
        facts = [*peel(A), p.inductively(rest(A), T), axiom(total.name, rest(A), pick(A))]
        for part in (common, minus):
            whole, less = part(A, T), part(rest(A), T)
            facts += [same(whole, EMPTY), same(whole, less), same(whole, plus(less, pick(A)))]
            facts.append(axiom(total.name, less, pick(A)))
        p.done(facts)

    return replace(splits, name=f"{total.name}_splits")


def sum_not_negative(
    total: Symbol, given: Sequence[Term], about_item: Callable[[Term], list[Fact]]
) -> Lemma:
    @lemma("A sum of positive terms is at least 0.", [A], given, total(A) >= 0, induction=count(A))
    def not_negative(p: Proof) -> None:
        step = axiom(total.name, rest(A), pick(A))
        p.done(peel(A), p.inductively(rest(A)), step, about_item(pick(A)))

    return replace(not_negative, name=f"{total.name}_not_negative")


size_splits = sum_splits(size)
size_not_negative = sum_not_negative(size, [], lambda item: [])


@lemma("A subset is no larger.", [A, T], [subset(A, T)], size(A) <= size(T))
def size_monotone(p: Proof) -> None:
    p.done(size_splits(T, A), same(common(T, A), A), size_not_negative(minus(T, A)))


@lemma(
    "A subset that misses an item is smaller by that item.",
    [A, T, x],
    [subset(A, T), member(x, T), ~member(x, A)],
    size(A) + s(x) <= size(T),
)
def size_gap(p: Proof) -> None:
    p.done(size_monotone(plus(A, x), T), axiom("size", A, x))


@lemma("The items of a feasible set fit.", [A, b], [size(A) <= b], subset(A, up_to(b)))
def feasible_items_fit(p: Proof) -> None:
    item = outside(A, up_to(b))
    p.done(size_gap(EMPTY, A, item), axiom("size", A, item))
