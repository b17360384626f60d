"""Lemmas 4.2 and 4.3: indispensable items and the head of the starting policy, with ties."""

from subknap_proofs.paper.claims.lemma_4_2_i import LEMMA_4_2_I
from subknap_proofs.paper.claims.lemma_4_2_ii import LEMMA_4_2_II
from subknap_proofs.paper.claims.lemma_4_2_iii import (
    LEMMA_4_2_III,
    NO_EARLIER_CHANGE,
    agree_before,
    larger,
)
from subknap_proofs.paper.claims.lemma_4_3 import (
    HEAD_BOUNDS_INDISPENSABLE,
    LEMMA_4_3_I,
    LEMMA_4_3_II,
)
from subknap_proofs.paper.proofs.greedy_order import (
    choice_in_subset,
    empty_prefix,
    exhaustive,
    iteration,
    nested,
    order_definition,
    prefix_fits,
    prefix_items,
    restriction,
    taken_is_densest,
)
from subknap_proofs.paper.proofs.sets import (
    empty_size,
    feasible_items_fit,
    peel,
    size_gap,
    size_not_negative,
)
from subknap_proofs.paper.proofs.submodularity import diminishing, gain_not_negative
from subknap_proofs.prover.language import *


def head_definition(items: Term) -> Fact:
    return axiom("starting", items, 1)


def last_swap_definition(items: Term) -> Fact:
    return axiom("last_swap", items, 0)


@lemma(
    "A greedy prefix is at least as dense as any remaining item on top of it.",
    [U, j, x],
    [between(0, j, count(U)), member(x, U), ~member(x, G(j, U))],
    f(G(j, U)) >= size(G(j, U)) * density(x, G(j, U)),
    induction=j,
)
def prefix_is_dense(p: Proof) -> None:
    now, before, item = G(j, U), G(j - 1, U), i(j, U)
    p.done(
        p.inductively(U, j - 1, x),
        empty_prefix(U),
        iteration(U, j),
        taken_is_densest(U, j, x),
        diminishing(x, before, now),
        size_not_negative(now),
        times(size(now), density(x, now)),
        times(size(now), density(x, before) - density(x, now)),
        times(s(item), density(item, before) - density(x, before)),
        rewrite(size(now), size(before) + s(item), density(x, before)),
    )


@proves(
    LEMMA_4_2_I,
    idea="A greedy prefix is at least as dense as any item that remains on top of it. So an "
    "item can gain more than the prefix is worth only by being larger than the prefix.",
)
def lemma_4_2_i(p: Proof) -> None:
    item, prefix = i(n + 1, U), G(n, U)
    p.done(
        iteration(U, n + 1),
        prefix_is_dense(U, n, item),
        gain_not_negative(item, prefix),
        times(s(item) - size(prefix), density(item, prefix)),
    )


@lemma(
    "An item that passes the test keeps its place at each smaller capacity that it fits.",
    [U, n, b],
    [is_swap(n, U), s(i(n + 1, U)) <= b, subset(up_to(b), U)],
    is_swap(n, up_to(b)),
    Eq(i(n + 1, up_to(b)), i(n + 1, U)),
    Eq(G(n, up_to(b)), G(n, U)),
    Eq(G(n + 1, up_to(b)), G(n + 1, U)),
    size(G(n, U)) < b,
)
def swap_persists(p: Proof) -> None:
    p.done(
        lemma_4_2_i(U, n),
        feasible_items_fit(G(n, U), b),
        iteration(U, n + 1),
        restriction(U, up_to(b), n + 1),
    )


@lemma(
    "Such an item is indispensable as long as it fits alone but not with its prefix.",
    [U, n, b],
    [is_swap(n, U), s(i(n + 1, U)) <= b, subset(up_to(b), U), size(G(n + 1, U)) > b],
    indispensable(i(n + 1, U), b),
    Eq(agreedy(b), single(i(n + 1, U))),
)
def swap_is_indispensable(p: Proof) -> None:
    persists = swap_persists(U, n, b)
    stops = p.have(
        "The greedy prefix ends just before it.",
        Eq(cutoff(b), n),
        persists,
        axiom("cutoff", b, n),
        prefix_fits(b, n + 1),
    )
    p.done(persists, stops, axiom("indispensable", i(n + 1, U), b), axiom("agreedy", b))


_items = up_to(theta)
_swapped = i(n + 1, _items)


@proves(
    LEMMA_4_2_II,
    idea="By part (i) the item is larger than its whole prefix. So at the capacity that equals "
    "its size, the greedy order is the same up to it, the prefix fits, and the item "
    "misses. It gains more than the prefix is worth, so AGreedy returns it.",
)
def lemma_4_2_ii(p: Proof) -> None:
    p.done(
        swap_is_indispensable(_items, n, s(_swapped)),
        iteration(_items, n + 1),
        iteration(_items, n),
        size_not_negative(G(n - 1, _items)),
    )


@lemma(
    "A larger item that takes a place before such an item is itself first or one of its kind.",
    [U, V, n, j],
    [
        is_swap(n, V),
        subset(V, U),
        between(0, j, n),
        j < count(U),
        Eq(G(j, U), G(j, V)),
        s(i(j + 1, U)) > s(i(n + 1, V)),
    ],
    Or(Eq(j, 0), is_swap(j, U)),
)
def overtaking(p: Proof) -> None:
    old, new, shared = i(n + 1, V), i(j + 1, U), G(j, U)
    denser = p.have(
        "The new item is at least as dense.",
        density(new, shared) >= density(old, shared),
        iteration(V, n + 1),
        nested(V, j, n),
        taken_is_densest(U, j + 1, old),
    )
    p.done(
        scaled(denser, s(new)),
        gain_not_negative(old, shared),
        times(s(new) - s(old), density(old, shared)),
        iteration(V, n + 1),
        nested(V, j, n),
        diminishing(old, shared, G(n, V)),
        axiom("monotone", shared, G(n, V)),
    )


@lemma(
    "Two greedy orders that agree so far go on alike if the next item lies in the smaller set.",
    [U, V, j],
    [subset(V, U), j >= 0, Eq(G(j, U), G(j, V)), j < count(U), member(i(j + 1, U), V)],
    Eq(i(j + 1, U), i(j + 1, V)),
    Eq(G(j + 1, U), G(j + 1, V)),
)
def agree_further(p: Proof) -> None:
    p.done(
        iteration(U, j + 1),
        order_definition(U, j + 1),
        order_definition(V, j + 1),
        choice_in_subset(minus(U, G(j, U)), minus(V, G(j, U)), G(j, U)),
    )


@lemma(
    "Orders that agree item by item have the same prefixes.",
    [U, V, m, j],
    [agree_before(m, U, V), j >= 0, j < m],
    Eq(G(j, U), G(j, V)),
    induction=j,
)
def same_prefixes(p: Proof) -> None:
    p.done(
        p.inductively(U, V, m, j - 1),
        p.hypothesis(agree_before(m, U, V))(j),
        order_definition(U, j),
        order_definition(V, j),
    )


_narrow, _wider = up_to(s(_swapped)), up_to(larger)


@proves(
    LEMMA_4_2_III,
    idea="The first item that differs must be new among those that fit, or it would have been "
    "taken before. Since no smaller capacity changes these places, its size is θ′. So it "
    "is larger than item n + 1, and at least as dense, and hence gains more than "
    "the items before it are worth. Unless it is first, part (ii) applies to it.",
)
def lemma_4_2_iii(p: Proof) -> None:
    new = i(m, _wider)
    inside = p.have(
        "The first n + 1 items are no larger than the last of them.",
        And(
            subset(_narrow, _items),
            subset(G(n + 1, _items), _narrow),
            is_swap(n, _narrow),
            Eq(i(n + 1, _narrow), _swapped),
        ),
        iteration(_items, n + 1),
        swap_persists(_items, n, s(_swapped)),
        prefix_items(_narrow, n + 1),
    )
    early = p.have(
        "So the first difference lies among the first n + 1 places.",
        m <= t,
        inside,
        nested(_items, t, n + 1),
        restriction(_items, _narrow, t),
        p.hypothesis(agree_before(m, _wider, _items))(t),
    )
    agree = p.have(
        "Up to there, the orders for θ′ and for the item's own size agree.",
        And(Eq(G(m - 1, _wider), G(m - 1, _narrow)), ~Eq(new, i(m, _narrow))),
        inside,
        early,
        nested(_items, m, n + 1),
        restriction(_items, _narrow, m),
        same_prefixes(_wider, _items, m, m - 1),
    )
    exists = p.have(
        "The order for θ′ has an m-th item.",
        And(m <= count(_wider), subset(G(m - 1, _wider), _narrow)),
        inside,
        early,
        agree,
        iteration(_narrow, m),
        prefix_items(_narrow, m - 1),
        exhaustive(_wider),
        nested(_wider, count(_wider), m - 1),
    )
    is_larger = p.have(
        "That item is larger, or it would have been taken before.",
        And(s(new) > s(_swapped), s(new) <= larger),
        agree,
        exists,
        iteration(_wider, m),
        agree_further(_wider, _narrow, m - 1),
    )
    exact = p.have(
        "Its size is θ′, since no smaller capacity changes these places.",
        Eq(s(new), larger),
        early,
        agree,
        exists,
        is_larger,
        iteration(_wider, m),
        restriction(_wider, up_to(s(new)), m),
        p.hypothesis(NO_EARLIER_CHANGE)(s(new), m),
    )
    p.done(
        inside,
        early,
        agree,
        exists,
        exact,
        overtaking(_wider, _narrow, n, m - 1),
        lemma_4_2_ii(larger, m - 1),
    )


def _dominated(item: Term) -> Term:
    return Or(Eq(item, head(U)), s(item) < s(head(U)))


@lemma(
    "The head is the last item that passes the test of Algorithm 3, or else the first item.",
    [U],
    [~Eq(U, EMPTY)],
    Eq(head(U), i(last_swap(U) + 1, U)),
    between(0, last_swap(U), count(U) - 1),
    Or(Eq(last_swap(U), 0), is_swap(last_swap(U), U)),
)
def head_place(p: Proof) -> None:
    p.done(head_definition(U), last_swap_definition(U), peel(U))


@lemma(
    "The head is larger than any other item that comes first or passes the test of Algorithm 3.",
    [U, j],
    [Or(Eq(j, 0), is_swap(j, U))],
    _dominated(i(j + 1, U)),
)
def head_dominates(p: Proof) -> None:
    last = last_swap(U)
    p.done(
        head_definition(U),
        axiom("last_swap", U, j),
        lemma_4_2_i(U, last),
        order_definition(U, j + 1),
        nested(U, j + 1, last),
        size_gap(EMPTY, G(last, U), i(j + 1, U)),
        empty_size(),
    )


_tested = i(n + 1, V)


@lemma(
    "The order of U follows that of the items up to a swapped item's size, "
    "until a larger item takes over.",
    [U, V, n, j],
    [is_swap(n, V), Eq(V, up_to(s(_tested))), subset(V, U), between(0, j, n + 1)],
    Or(
        s(_tested) < s(head(U)),
        And(
            j <= count(U),
            Eq(G(j, U), G(j, V)),
            Implies(j >= 1, And(Eq(i(j, U), i(j, V)), Eq(G(j - 1, U), G(j - 1, V)))),
        ),
    ),
    induction=j,
)
def follows_or_is_overtaken(p: Proof) -> None:
    goes_on = p.have(
        "While the orders agree, U has a further item.",
        Implies(And(j >= 1, Eq(G(j - 1, U), G(j - 1, V))), j <= count(U)),
        iteration(V, j),
        exhaustive(U),
        nested(U, count(U), j - 1),
    )
    p.done(
        goes_on,
        p.inductively(U, V, n, j - 1),
        empty_prefix(U),
        empty_prefix(V),
        agree_further(U, V, j - 1),
        overtaking(U, V, n, j - 1),
        head_dominates(U, j - 1),
    )


@lemma(
    "Conversely, an indispensable item gains more than a prefix that is not empty.",
    [x, b],
    [indispensable(x, b)],
    is_swap(cutoff(b), up_to(b)),
    Eq(x, i(cutoff(b) + 1, up_to(b))),
    s(x) <= b,
)
def indispensable_is_swap(p: Proof) -> None:
    p.done(
        axiom("indispensable", x, b),
        axiom("cutoff", b, cutoff(b) + 1),
        iteration(up_to(b), cutoff(b) + 1),
        empty_prefix(up_to(b)),
    )


@proves(HEAD_BOUNDS_INDISPENSABLE)
def head_bounds_indispensable(p: Proof) -> None:
    no_larger, index = up_to(s(x)), cutoff(b)
    swap = p.have(
        "The item is swapped among the items up to its own size.",
        And(is_swap(index, no_larger), Eq(i(index + 1, no_larger), x)),
        indispensable_is_swap(x, b),
        swap_persists(up_to(b), index, s(x)),
    )
    p.done(
        swap,
        follows_or_is_overtaken(U, no_larger, index, index + 1),
        head_dominates(U, index),
        axiom("last_swap", U, index),
    )


@proves(
    LEMMA_4_3_I,
    idea="An indispensable item x passes the test of Algorithm 3 among the items up to its own "
    "size. Follow the greedy order of a larger set along that one. Either they agree up "
    "to x, which then passes the test there too, or a larger item takes over, which is "
    "first or passes the test. By Lemma 4.2 (i), the head is the largest of all such "
    "items.",
)
def lemma_4_3_i(p: Proof) -> None:
    p.done(head_bounds_indispensable(_items, x, b))


@proves(LEMMA_4_3_II)
def lemma_4_3_ii(p: Proof) -> None:
    p.done(
        head_bounds_indispensable(_items, x, b),
        head_definition(_items),
        last_swap_definition(_items),
        lemma_4_2_ii(theta, last_swap(_items)),
    )
