"""Theorems 4.4 and 4.5, by two invariants of the loops of Algorithm 4. Ties are allowed."""

from subknap_proofs.paper.claims.theorem_4_4 import THEOREM_4_4
from subknap_proofs.paper.claims.theorem_4_5 import THEOREM_4_5
from subknap_proofs.paper.proofs.approximation import theorem_3_6
from subknap_proofs.paper.proofs.greedy_order import (
    choice_in_subset,
    cutoff_in_range,
    empty_prefix,
    iteration,
    nested,
    order_definition,
    prefix_fits,
    prefix_items,
    restriction,
)
from subknap_proofs.paper.proofs.indispensable_items import (
    head_bounds_indispensable,
    head_definition,
    head_place,
    indispensable_is_swap,
    lemma_4_2_i,
    swap_is_indispensable,
    swap_persists,
)
from subknap_proofs.paper.proofs.sets import (
    count_monotone,
    empty_size,
    peel,
    pick,
    removal,
    size_gap,
    size_not_negative,
)
from subknap_proofs.prover.language import *


@named(
    "head_at({0})",
    "The place in the greedy order of U of the head: the item that Algorithm 3 puts first.",
    U,
)
def head_at(items: Term) -> Term:
    return last_swap(items) + 1


@named(
    "catching_up({0})",
    "Algorithm 3 moved the head to the front, the head is packed, and items from before "
    "it are still to be tried.",
    t,
)
def catching_up(time: Term) -> Term:
    within = between(2, cursor(time), head_at(plan_items(time)))
    return And(Eq(plan_base(time), EMPTY), within)


@named(
    "on_plan({0})",
    "The first invariant. The items that remain are those of the plan that are not "
    "packed. The knapsack holds a prefix of the plan's greedy order, or, while catching "
    "up, the head and a shorter prefix.",
    t,
)
def on_plan(time: Term) -> Term:
    items, base, index = plan_items(time), plan_base(time), cursor(time)
    return And(
        index >= 1,
        Eq(remaining(time), minus(items, packed(time))),
        Eq(Eq(packed(time), EMPTY), And(Eq(base, EMPTY), Eq(index, 1))),
        Implies(catching_up(time), Eq(packed(time), plus(G(index - 2, items), head(items)))),
        Implies(~catching_up(time), Eq(packed(time), grown(items, base, index - 1))),
    )


_left, _in, _tried = remaining(t), packed(t), attempt(t)
_items, _base, _j = plan_items(t), plan_base(t), cursor(t)
_last = last_swap(_items)
_running = ~Eq(_left, EMPTY)
_fits = name(
    "fits({0})",
    "The item tried after t attempts fits on top of what is packed.",
    size(_in) + s(_tried) <= B,
    t,
)
_step = axiom("policy_step", t)


@lemma(
    "The item tried is a remaining one: the head, the next item before it, or the densest.",
    [t],
    [t >= 0, on_plan(t), _running],
    member(_tried, _left),
    Implies(Eq(_in, EMPTY), And(Eq(_tried, head(_items)), Eq(_left, _items))),
    Implies(catching_up(t), Eq(_tried, i(_j - 1, _items))),
    Implies(
        And(~Eq(_in, EMPTY), ~catching_up(t)),
        And(Eq(_tried, densest(_left, _in)), Eq(_tried, chosen(_items, _base, _j))),
    ),
)
def next_attempt(p: Proof) -> None:
    plan = [axiom("policy_attempt", t), axiom("starting", _items, _j)]
    has_head = head_place(_items)
    at_start = p.have(
        "With an empty knapsack it is the head.",
        Implies(
            Eq(_in, EMPTY), And(Eq(_tried, head(_items)), Eq(_left, _items), member(_tried, _left))
        ),
        plan,
        has_head,
        iteration(_items, _last + 1),
    )
    behind = p.have(
        "An item from before the head is not packed yet.",
        Implies(catching_up(t), And(Eq(_tried, i(_j - 1, _items)), member(_tried, _left))),
        plan,
        has_head,
        same(_left, EMPTY),
        iteration(_items, _j - 1),
        iteration(_items, _last + 1),
        nested(_items, _j - 1, _last),
    )
    p.done(
        plan,
        has_head,
        at_start,
        behind,
        axiom("greedy_order", _items, _base, _j),
        axiom("densest", _left, _in, pick(_left)),
        same(_left, EMPTY),
    )


@lemma(
    "An attempt keeps the first invariant, whichever way it goes.",
    [t],
    [t >= 0, on_plan(t)],
    on_plan(t + 1),
)
def plan_is_kept(p: Proof) -> None:
    tried = next_attempt(t)
    miss = p.have(
        "A miss starts a new plan.",
        Implies(And(_running, ~_fits), on_plan(t + 1)),
        _step,
        axiom("greedy_order", plan_items(t + 1), plan_base(t + 1), 0),
    )
    first_hit = p.have(
        "The head goes in.",
        Implies(And(_running, _fits, Eq(_in, EMPTY)), on_plan(t + 1)),
        _step,
        tried,
        head_place(_items),
        order_definition(_items, 1),
    )
    catch_up = p.have(
        "An item from before the head goes in.",
        Implies(And(_running, _fits, catching_up(t)), on_plan(t + 1)),
        _step,
        tried,
        head_definition(_items),
        order_definition(_items, _j - 1),
        order_definition(_items, _j),
    )
    greedy_hit = p.have(
        "The densest item goes in.",
        Implies(And(_running, _fits, ~Eq(_in, EMPTY), ~catching_up(t)), on_plan(t + 1)),
        _step,
        tried,
        axiom("greedy_order", _items, _base, _j),
    )
    p.done(_step, miss, first_hit, catch_up, greedy_hit)


@lemma("The first invariant always holds.", [t], [t >= 0], on_plan(t), induction=t)
def plan_invariant(p: Proof) -> None:
    start = p.have(
        "At the start.",
        Implies(Eq(t, 0), on_plan(t)),
        axiom("policy_start", t),
        empty_prefix(N),
    )
    p.done(start, p.inductively(t - 1), plan_is_kept(t - 1))


@lemma(
    "The item tried was not packed before, and fewer items remain afterwards.",
    [t],
    [t >= 0, _running],
    ~member(_tried, _in),
    count(remaining(t + 1)) < count(_left),
)
def attempt_removes(p: Proof) -> None:
    fresh = p.have(
        "It is one of those that remain.",
        And(member(_tried, _left), ~member(_tried, _in)),
        plan_invariant(t),
        next_attempt(t),
    )
    shrinks = count_monotone(remaining(t + 1), without(_left, _tried))
    p.done(fresh, _step, removal(_left, _tried), shrinks)


@lemma(
    "After t attempts at most |N| − t items remain, and the packed items always fit.",
    [t],
    [t >= 0, B > 0],
    Or(Eq(_left, EMPTY), count(_left) <= count(N) - t),
    size(_in) <= B,
    induction=t,
)
def progress(p: Proof) -> None:
    p.done(
        attempt_removes(t - 1),
        p.inductively(t - 1),
        axiom("policy_start", t),
        axiom("policy_step", t - 1),
        axiom("size", packed(t - 1), attempt(t - 1)),
    )


@lemma(
    "Algorithm 4 stops after at most |N| attempts, with a feasible set.",
    [],
    [B > 0],
    Eq(remaining(count(N)), EMPTY),
    size(POLICY) <= B,
)
def policy_terminates(p: Proof) -> None:
    p.done(progress(count(N)), peel(remaining(count(N))))


_target = f(agreedy(B))


@lemma(
    "If the head of a superset of the fitting items fits, then AGreedy returns that head, "
    "or it returns a prefix that reaches the head's place.",
    [U],
    [B > 0, subset(FITTING, U), ~Eq(U, EMPTY), s(head(U)) <= B],
    Or(
        Eq(agreedy(B), single(head(U))),
        And(
            Eq(agreedy(B), G(k)),
            head_at(U) <= k,
            Eq(G(head_at(U), U), G(head_at(U))),
        ),
    ),
)
def first_packed_item(p: Proof) -> None:
    last, missed = last_swap(U), i(k + 1)
    whole, place_of_head = G(last + 1, U), head_place(U)
    shared = p.have(
        "Up to the head, AGreedy sees the same order.",
        And(Eq(whole, G(last + 1)), last + 1 <= count(FITTING), member(head(U), whole)),
        place_of_head,
        swap_persists(U, last, B),
        empty_prefix(U),
        iteration(U, last + 1),
        restriction(U, FITTING, last + 1),
    )
    alone = p.have(
        "If that prefix is too large, the head is indispensable for B.",
        Implies(size(whole) > B, Eq(agreedy(B), single(head(U)))),
        place_of_head,
        swap_is_indispensable(U, last, B),
        empty_prefix(U),
        iteration(U, last + 1),
    )
    within = p.have(
        "Otherwise the head lies in G_k.",
        Implies(size(whole) <= B, And(last + 1 <= k, s(head(U)) <= size(G(k)))),
        place_of_head,
        shared,
        axiom("cutoff", B, last + 1),
        nested(FITTING, last + 1, k),
        size_gap(EMPTY, G(k), head(U)),
        empty_size(),
    )
    none = p.have(
        "Then no item is indispensable for B: by Lemma 4.2 (i) it would be larger than the head, "
        "against Lemma 4.3.",
        Implies(size(whole) <= B, ~indispensable(missed, B)),
        within,
        indispensable_is_swap(missed, B),
        lemma_4_2_i(FITTING, k),
        head_bounds_indispensable(U, missed, B),
    )
    p.done(
        shared,
        alone,
        within,
        none,
        cutoff_in_range(B),
        axiom("indispensable", missed, B),
        axiom("agreedy", B),
    )


@named(
    "on_course({0})",
    "The policy is on its way to G_k. It has discarded no item that fits on its own. Once "
    "something is packed, G_k is what AGreedy returns. The knapsack holds a prefix of "
    "G_k, or will when the policy has caught up.",
    t,
)
def on_course(time: Term) -> Term:
    inside, items = packed(time), plan_items(time)
    reaches = head_at(items)
    return And(
        subset(FITTING, union(remaining(time), inside)),
        Implies(~Eq(inside, EMPTY), Eq(agreedy(B), G(k))),
        Implies(catching_up(time), And(reaches <= k, Eq(G(reaches, items), G(reaches)))),
        Implies(~catching_up(time), And(count(inside) <= k, Eq(inside, G(count(inside))))),
    )


@named(
    "matches({0})",
    "The second invariant. The policy has the value of AGreedy already, or is on course for it.",
    t,
)
def matches(time: Term) -> Term:
    return Or(f(packed(time)) >= _target, on_course(time))


_COURSE = hypotheses(
    "under_way({0})",
    "After t attempts the policy is on plan and on course, and has items left.",
    [t >= 0, B > 0, on_plan(t), on_course(t), _running],
    t,
)


@lemma(
    "The first loop: a miss discards only items that do not fit, and a hit sets the course.",
    [t],
    [*_COURSE, Eq(_in, EMPTY)],
    matches(t + 1),
)
def course_in_first_loop(p: Proof) -> None:
    basics = [_step, next_attempt(t), axiom("size", _in, _tried)]
    miss = p.have(
        "After a miss, only items larger than the capacity are gone.",
        Implies(~_fits, on_course(t + 1)),
        basics,
    )
    p.done(
        basics,
        miss,
        first_packed_item(_items),
        head_place(_items),
        order_definition(_items, 1),
        axiom("count", _in, _tried),
    )


@lemma(
    "The items from before the head all fit.",
    [t],
    [*_COURSE, catching_up(t)],
    on_course(t + 1),
)
def course_while_catching_up(p: Proof) -> None:
    whole = G(_last + 1, _items)
    basics = [next_attempt(t), head_definition(_items), order_definition(_items, _j - 1)]
    fits = p.have(
        "Together with the head they form a prefix of G_k.",
        _fits,
        basics,
        order_definition(_items, _last + 1),
        nested(_items, _j - 1, _last),
        size_gap(_in, whole, _tried),
        prefix_fits(B, _last + 1),
    )
    p.done(
        basics,
        fits,
        _step,
        order_definition(_items, _j),
        same(packed(t + 1), whole),
        prefix_items(FITTING, _last + 1),
        cutoff_in_range(B),
    )


@lemma(
    "From then on the item tried is AGreedy's next one, or too large for the empty knapsack.",
    [t],
    [*_COURSE, ~Eq(_in, EMPTY), ~catching_up(t), count(_in) < k],
    on_course(t + 1),
)
def course_in_greedy_order(p: Proof) -> None:
    tried, taken = next_attempt(t), count(_in)
    is_next = p.have(
        "If it is among the items that AGreedy considers, it is the next one, and fits.",
        Implies(member(_tried, FITTING), And(Eq(G(taken + 1), plus(_in, _tried)), _fits)),
        tried,
        choice_in_subset(_left, minus(FITTING, _in), _in),
        order_definition(FITTING, taken + 1),
        prefix_fits(B, taken + 1),
        axiom("size", _in, _tried),
    )
    p.done(tried, is_next, _step, axiom("count", _in, _tried), size_not_negative(_in))


@lemma("The second invariant always holds.", [t], [t >= 0, B > 0], matches(t), induction=t)
def course_invariant(p: Proof) -> None:
    before, earlier = t - 1, packed(t - 1)
    start = p.have(
        "At the start.",
        Implies(Eq(t, 0), on_course(t)),
        axiom("policy_start", t),
        cutoff_in_range(B),
        empty_prefix(FITTING),
    )
    grows = p.have(
        "The value never falls.",
        Implies(t >= 1, f(_in) >= f(earlier)),
        axiom("policy_step", before),
        axiom("monotone", earlier, _in),
    )
    stopped = p.have(
        "Once the algorithm has stopped, nothing changes.",
        Implies(And(t >= 1, Eq(remaining(before), EMPTY), on_course(before)), on_course(t)),
        axiom("policy_step", before),
    )
    arrived = p.have(
        "A policy on course that has packed k items has what AGreedy returns.",
        Implies(
            And(on_course(before), ~Eq(earlier, EMPTY), ~catching_up(before), count(earlier) >= k),
            f(earlier) >= _target,
        ),
    )
    p.done(
        start,
        grows,
        stopped,
        arrived,
        p.inductively(before),
        plan_invariant(before),
        course_in_first_loop(before),
        course_while_catching_up(before),
        course_in_greedy_order(before),
    )


@proves(
    THEOREM_4_4,
    idea="Two invariants hold after every attempt of Algorithm 4. The first, on_plan, says "
    "where in its plan the policy stands; it gives the item tried next, and that the run "
    "ends. The second, matches, compares the policy with AGreedy. Look at the first item "
    "that is packed. By Lemmas 4.2 and 4.3, AGreedy returns either that very item, or its "
    "prefix G_k, which then holds the item. In the second case the policy catches up on "
    "the items before it, and goes on in AGreedy's order until it holds all of G_k. Up to "
    "then, only items too large for the empty knapsack can miss, so none of G_k is "
    "discarded.",
)
def theorem_4_4(p: Proof) -> None:
    fitting = p.have(
        "AGreedy returns only items that fit.",
        subset(agreedy(B), FITTING),
        axiom("agreedy", B),
        cutoff_in_range(B),
        prefix_items(FITTING, k),
        iteration(FITTING, k + 1),
    )
    complete = p.have(
        "At the end no item remains, so a policy that is still on course has packed all of those.",
        Implies(on_course(count(N)), f(POLICY) >= _target),
        policy_terminates(),
        fitting,
        axiom("monotone", agreedy(B), POLICY),
    )
    p.done(policy_terminates(), course_invariant(count(N)), complete)


@proves(
    THEOREM_4_5,
    idea="The policy is at least as good as AGreedy by Theorem 4.4, and AGreedy has the "
    "guarantee by Theorem 3.6.",
)
def theorem_4_5(p: Proof) -> None:
    p.done(theorem_3_6(), theorem_4_4())
