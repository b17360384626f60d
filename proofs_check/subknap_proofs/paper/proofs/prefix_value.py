"""Lemmas 3.3 to 3.5: adding up the gains to a bound on the value of the greedy prefix."""

from subknap_proofs.paper.claims.lemma_3_3 import LEMMA_3_3
from subknap_proofs.paper.claims.lemma_3_4 import LEMMA_3_4
from subknap_proofs.paper.claims.lemma_3_5 import LEMMA_3_5, WEIGHT
from subknap_proofs.paper.proofs.greedy_order import (
    cutoff_in_range,
    empty_prefix,
    iteration,
    prefix_fits,
)
from subknap_proofs.paper.proofs.growth import growth_bounds, step_stays_above
from subknap_proofs.paper.proofs.increase import first_delta, lemma_3_2
from subknap_proofs.paper.proofs.submodularity import curvature_range, value_not_negative
from subknap_proofs.prover.language import *

_size = s(i(j))
_share = _size / B
_factor = 1 - c * _size / B


@lemma(
    "A prefix that fits takes a share between 0 and 1.",
    [j],
    [B > 0, between(0, j, k)],
    between(0, used(j), 1),
    between(0, c * used(j), c),
)
def used_range(p: Proof) -> None:
    p.done(
        prefix_fits(B, j),
        curvature_range(),
        times(size(G(j)), 1 / B),
        times(B - size(G(j)), 1 / B),
        part_of(used(j), c),
    )


@lemma(
    "Each item of G_k adds its share.",
    [j],
    [B > 0, between(1, j, k)],
    Eq(used(j), used(j - 1) + _share),
    Eq(c * used(j), c * used(j - 1) + c * _share),
    _share > 0,
    between(0, _factor, 1),
)
def used_step(p: Proof) -> None:
    adds = Eq(size(G(j)), size(G(j - 1)) + _size)
    p.done(
        prefix_fits(B, j),
        iteration(FITTING, j),
        used_range(j),
        used_range(j - 1),
        curvature_range(),
        scaled(adds, 1 / B),
        scaled(adds, c / B),
        times(_size, 1 / B),
        times(c, _share),
    )


@lemma(
    "The Weierstrass product inequality, for the factors 1 − c·s(i_m)/B.",
    [ell, j],
    [B > 0, between(0, ell, j), j <= k],
    between(1 - c * (used(j) - used(ell)), decay(ell, j), 1),
    decay(ell, j) >= 0,
    induction=j,
)
def weierstrass(p: Proof) -> None:
    before = decay(ell, j - 1)
    p.done(
        p.inductively(ell, j - 1),
        axiom("decay", ell, j),
        used_step(j),
        times(before, _factor),
        part_of(before, 1 - _factor),
    )


@lemma(
    "The inequality of Lemma 3.3 for the first m terms.",
    [m, j],
    [B > 0, m >= 0, m < j, j <= k],
    _factor * omegas(m, j - 1) >= (1 - c) * _size * fallen(m) + omegas(m, j),
    induction=m,
)
def omega_partial_sums(p: Proof) -> None:
    drop, space = delta(m - 1) - delta(m), B - size(G(j - 1))
    falls = And(m >= 1, drop > 0)
    shrinks = p.have(
        "One more factor, and one more item in the knapsack.",
        Implies(falls, Eq(_factor * omega(m, j - 1), omega(m, j) + decay(m, j) * _size * drop)),
        axiom("omega", m, j),
        axiom("omega", m, j - 1),
        axiom("decay", m, j),
        prefix_fits(B, j),
        iteration(FITTING, j),
        rewrite(omega(m, j - 1), decay(m, j - 1) * space * drop, _factor),
        rewrite(decay(m, j), decay(m, j - 1) * _factor, space * drop),
        rewrite(size(G(j)), size(G(j - 1)) + _size, decay(m, j) * drop),
    )
    large = p.have(
        "The product is at least 1 − c.",
        decay(m, j) >= 1 - c,
        weierstrass(m, j),
        used_range(j),
        used_range(m),
    )
    weight = p.have(
        "The weight of the fall of δ is not negative.",
        (1 - c) * _size >= 0,
        curvature_range(),
        times(1 - c, _size),
    )
    term = p.have(
        "So term m pays for the fall of δ in iteration m.",
        Implies(
            m >= 1,
            _factor * omega(m, j - 1)
            >= omega(m, j) + (1 - c) * _size * (fallen(m) - fallen(m - 1)),
        ),
        shrinks,
        axiom("omega", m, j),
        axiom("omega", m, j - 1),
        times(omega(m, j - 1), _factor),
        times(_size, drop),
        scaled(large, _size * drop),
        scaled(weight, drop - fallen(m) + fallen(m - 1)),
        scaled(weight, fallen(m) - fallen(m - 1)),
    )
    p.done(
        term,
        p.inductively(m - 1, j),
        axiom("omegas", m, j),
        axiom("omegas", m, j - 1),
        rewrite(omegas(m, j - 1), omegas(m - 1, j - 1) + omega(m, j - 1), _factor),
        times(omegas(m, j - 1), _factor),
        scaled(weight, fallen(m)),
    )


@proves(
    LEMMA_3_3,
    idea="Compare the two sums term by term. One more item in the knapsack frees from each ω "
    "its size times the fall of δ times a product. By the Weierstrass inequality that "
    "product is at least 1 − c, and the single falls add up to at least the whole fall.",
)
def lemma_3_3(p: Proof) -> None:
    p.done(omega_partial_sums(j - 1, j))


@lemma("The factor of f(S*) starts at 0.", [], [], Eq(reach(0), 0))
def reach_start(p: Proof) -> None:
    p.done(
        axiom("reach", 0),
        axiom("decay", 0, 0),
        empty_prefix(FITTING),
        times(c, reach(0)),
        times(size(G(0)), 1 / B),
    )


_next_reach = reach(j - 1) + _share * (1 - c * reach(j - 1))


@lemma("Its recursion, for c = 0 too.", [j], [B > 0, between(1, j, k)], Eq(reach(j), _next_reach))
def reach_step(p: Proof) -> None:
    p.done(
        axiom("reach", j),
        axiom("reach", j - 1),
        axiom("decay", 0, j),
        used_step(j),
        times(c, _share * reach(j - 1)),
        scaled(p.lemma.then, c),
        rewrite(c * reach(j - 1), 1 - decay(0, j - 1), _factor),
    )


@proves(
    LEMMA_3_4,
    induction=j,
    idea="Induction on j. Lemma 3.2 adds the gain of i_j to the bound for G_(j−1). It has "
    "δ_(j−1) where the recursion of the factor needs δ_0, and Lemma 3.3 makes up the "
    "difference from the terms ω.",
)
def lemma_3_4(p: Proof) -> None:
    earlier = f(G(j - 1)) >= reach(j - 1) * f(OPT) + omegas(j - 1, j - 1)
    start = p.have(
        "The empty prefix.",
        Implies(Eq(j, 0), f(G(j)) >= reach(j) * f(OPT) + omegas(j, j)),
        reach_start(),
        empty_prefix(FITTING),
        axiom("omegas", 0, j),
        times(reach(j), f(OPT)),
    )
    paid = p.have(
        "What Lemma 3.3 yields makes up for δ_(j−1) < δ_0.",
        (1 - c) * _size * (fallen(j - 1) + delta(j - 1) - f(OPT) / B) >= 0,
        first_delta(),
        curvature_range(),
        times(1 - c, _size),
        times((1 - c) * _size, fallen(j - 1) + delta(j - 1) - f(OPT) / B),
    )
    p.done(
        start,
        paid,
        p.inductively(j - 1),
        lemma_3_2(j),
        lemma_3_3(j),
        prefix_fits(B, j),
        iteration(FITTING, j),
        used_step(j),
        reach_step(j),
        axiom("omegas", j, j),
        scaled(earlier, _factor),
        rewrite(reach(j), _next_reach, f(OPT)),
    )


@lemma(
    "The factor of f(S*) is at least Γ. This uses exp(t) ≥ 1 + t in place of the paper's means.",
    [j],
    [B > 0, between(0, j, k)],
    reach(j) >= growth(c, used(j)),
    induction=j,
)
def reach_above_growth(p: Proof) -> None:
    p.done(
        p.inductively(j - 1),
        reach_start(),
        reach_step(j),
        used_step(j),
        curvature_range(),
        step_stays_above(c, reach(j - 1), used(j - 1), _share),
        empty_prefix(FITTING),
        times(size(G(j)), 1 / B),
        growth_bounds(c, used(j)),
    )


@lemma(
    "The first m terms ω_(ℓ,k) cover the fall of δ up to m.",
    [m],
    [B > 0, between(0, m, k)],
    omegas(m, k) >= WEIGHT * fallen(m),
    induction=m,
)
def omega_total(p: Proof) -> None:
    drop, space = delta(m - 1) - delta(m), B - size(G(k))
    weight = p.have(
        "The weight of the fall of δ is not negative.",
        WEIGHT >= 0,
        used_range(k),
        prefix_fits(B, k),
        curvature_range(),
        times(1 - c * used(k), space),
    )
    term = p.have(
        "The Weierstrass inequality, for term m.",
        Implies(m >= 1, And(omega(m, k) >= WEIGHT * drop, omega(m, k) >= 0)),
        axiom("omega", m, k),
        weierstrass(m, k),
        used_range(m),
        prefix_fits(B, k),
        times(space, drop),
        times(decay(m, k) - 1 + c * used(k), space * drop),
        scaled(weight, drop),
    )
    p.done(
        term,
        p.inductively(m - 1),
        axiom("omegas", m, k),
        scaled(weight, fallen(m)),
        scaled(weight, fallen(m) - fallen(m - 1)),
        scaled(weight, drop - fallen(m) + fallen(m - 1)),
    )


@proves(
    LEMMA_3_5,
    idea="Take Lemma 3.4 for j = k. Its factor follows the slope of the concave curve Γ in "
    "straight steps, so it stays above Γ; this replaces the paper's inequality of the "
    "means. By the Weierstrass inequality, the terms ω add up to at least a multiple of "
    "the fall of δ.",
)
def lemma_3_5(p: Proof) -> None:
    p.done(
        cutoff_in_range(B),
        lemma_3_4(k),
        omega_total(k),
        reach_above_growth(k),
        value_not_negative(OPT),
        times(reach(k) - growth(c, used(k)), f(OPT)),
    )
