"""The setting of Section 3, and Lemma 3.2: what each iteration of the greedy algorithm gains."""

from subknap_proofs.paper.claims.lemma_3_2 import ITERATION, LEMMA_3_2, gained, plain_bound
from subknap_proofs.paper.proofs.greedy_order import (
    cutoff_in_range,
    empty_prefix,
    gains_by_density,
    iteration,
    nested,
    prefix_fits,
)
from subknap_proofs.paper.proofs.sets import (
    feasible_items_fit,
    size_gap,
    size_monotone,
    size_not_negative,
    size_splits,
)
from subknap_proofs.paper.proofs.submodularity import (
    curvature_range,
    diminishing,
    gain_not_negative,
    lemma_2_1_ii,
    nemhauser,
)
from subknap_proofs.prover.language import *

_item, _before = i(j), G(j - 1)
_size = s(_item)
_missing = f(OPT) - f(_before)


@lemma(
    "The denominator of δ_j is positive.",
    [j],
    [*SETTING, between(0, j, k)],
    room(j) > 0,
    between(B - size(G(j)), room(j), B),
    Eq(delta(j) * room(j), f(OPT) - optimal_gains(j)),
)
def delta_defined(p: Proof) -> None:
    shared = common(OPT, G(j))
    positive = p.have(
        "One of G_k and S* has an item that the other lacks, and both fit.",
        room(j) > 0,
        same(G(k), OPT),
        nested(FITTING, j, k),
        prefix_fits(B, k),
        size_gap(shared, OPT, outside(OPT, G(k))),
        size_gap(shared, G(k), outside(G(k), OPT)),
    )
    p.done(positive, size_monotone(shared, G(j)), size_not_negative(shared), axiom("delta", j))


@lemma("δ_0 is the optimum by the capacity.", [], SETTING, Eq(delta(0), f(OPT) / B))
def first_delta(p: Proof) -> None:
    whole = p.have(
        "No part of S* is packed yet.",
        Eq(room(0), B),
        empty_prefix(FITTING),
        same(common(OPT, G(0)), G(0)),
    )
    p.done(
        delta_defined(0),
        cutoff_in_range(B),
        axiom("optimal_gains", 0),
        scaled(whole, delta(0) / B),
        rewrite(delta(0) * room(0), f(OPT), 1 / B),
        cancel(B, delta(0)),
    )


@lemma(
    "The greedy items outside S* are worth at least what they gained.",
    [j],
    [between(0, j, count(FITTING))],
    between(0, f(G(j)) - optimal_gains(j), gains(minus(G(j), OPT), EMPTY)),
    induction=j,
)
def gains_outside_optimum(p: Proof) -> None:
    now, earlier = minus(G(j), OPT), minus(_before, OPT)
    p.done(
        p.inductively(j - 1),
        empty_prefix(FITTING),
        iteration(FITTING, j),
        axiom("optimal_gains", j),
        axiom("gains", earlier, _item, EMPTY),
        diminishing(_item, EMPTY, _before),
        gain_not_negative(_item, _before),
        same(now, EMPTY),
        same(now, earlier),
        same(now, plus(earlier, _item)),
    )


@lemma("Lemma 3.2 without its term ω.", [j], ITERATION, gained >= plain_bound)
def plain_increase(p: Proof) -> None:
    both, extra, absent = union(OPT, _before), minus(_before, OPT), minus(OPT, _before)
    best, space = density(_item, _before), room(j - 1)
    unclaimed = f(OPT) - optimal_gains(j - 1)
    from_below = p.have(
        "Lemma 2.1 (ii), and the items outside S* are worth what they gained.",
        f(both) - f(_before) >= c * _missing + (1 - c) * unclaimed,
        lemma_2_1_ii(OPT, extra),
        same(common(OPT, extra), EMPTY),
        same(union(OPT, extra), both),
        gains_outside_optimum(j - 1),
        curvature_range(),
        times(1 - c, gains(extra, EMPTY) - f(_before) + optimal_gains(j - 1)),
    )
    from_above = p.have(
        "The inequality of Nemhauser et al., and no item of S* is denser than i_j.",
        f(both) - f(_before) <= size(absent) * best,
        nemhauser(_before, both),
        same(minus(both, _before), absent),
        feasible_items_fit(OPT, B),
        gains_by_density(FITTING, j, absent),
    )
    combined = p.have(
        "The rest of S* fits into the room that its packed part leaves. Nothing is divided by it.",
        space * best >= c * _missing + (1 - c) * unclaimed,
        from_below,
        from_above,
        size_splits(OPT, _before),
        gain_not_negative(_item, _before),
        times(space - size(absent), best),
    )
    behind = p.have(
        "S* is optimal.",
        c * _missing / B >= 0,
        p.hypothesis(NONE_BETTER)(_before),
        prefix_fits(B, j - 1),
        curvature_range(),
        times(c, _missing),
        times(c * _missing, 1 / B),
    )
    wanted = best >= c * _missing / B + (1 - c) * delta(j - 1)
    per_size = p.have(
        "Divide by that room, which is at most B.",
        wanted,
        combined,
        delta_defined(j - 1),
        scaled(behind, B - space),
        cancel(B, c * _missing),
        rewrite(delta(j - 1) * space, unclaimed, c),
        scaled(wanted, space),
    )
    p.done(scaled(per_size, _size))


@proves(
    LEMMA_3_2,
    idea="Estimate what S* adds to G_(j−1) in two ways. It is at most the size of the rest of "
    "S* times the density of i_j. By Lemma 2.1 (ii) it is at least what is missing to the "
    "optimum, plus the share 1 − c of the greedy items outside S*. That gives the bound "
    "without ω. If δ falls, then i_j lies in S* and gains more than its size times "
    "δ_(j−1), and this surplus covers ω.",
)
def lemma_3_2(p: Proof) -> None:
    old, new = delta(j - 1), delta(j)
    falls = And(j <= k, new < old)
    defined = [delta_defined(j - 1), delta_defined(j)]
    shared, shared_before = common(OPT, G(j)), common(OPT, _before)
    rooms = p.have(
        "Only an item of S* takes room.",
        And(
            Implies(member(_item, OPT), Eq(room(j), room(j - 1) - _size)),
            Implies(~member(_item, OPT), Eq(room(j), room(j - 1))),
        ),
        iteration(FITTING, j),
        same(shared, shared_before),
        same(shared, plus(shared_before, _item)),
        axiom("size", shared_before, _item),
    )
    surplus = p.have(
        "If δ falls, then i_j lies in S* and gains more than s(i_j)·δ_(j−1).",
        Implies(falls, Eq(gained - _size * old, room(j) * (old - new))),
        rooms,
        defined,
        axiom("optimal_gains", j),
        times(room(j), old - new),
        times(room(j) - room(j - 1) + _size, old),
    )
    covers_omega = p.have(
        "That surplus covers ω_(j,j).",
        Implies(falls, gained - _size * old >= omega(j, j)),
        surplus,
        defined,
        axiom("omega", j, j),
        axiom("decay", j, j),
        rewrite(decay(j, j), 1, (B - size(G(j))) * (old - new)),
        times(room(j) - B + size(G(j)), old - new),
    )
    steep = p.have(
        "δ_(j−1) is at least what is missing, by the capacity.",
        old >= _missing / B,
        delta_defined(j - 1),
        gains_outside_optimum(j - 1),
        p.hypothesis(NONE_BETTER)(_before),
        prefix_fits(B, j - 1),
        times(old, room(j - 1)),
        times(old, B - room(j - 1)),
        times(B, old - _missing / B),
        cancel(B, _missing),
    )
    p.done(
        plain_increase(j),
        covers_omega,
        axiom("omega", j, j),
        curvature_range(),
        times(c, _size),
        scaled(steep, c * _size),
    )
