"""Theorem 3.6. The bounds g and h are the paper's; a weighted sum replaces its last display."""

from subknap_proofs.paper.claims.guarantee_mgreedy import MGREEDY_GUARANTEE
from subknap_proofs.paper.claims.theorem_3_6 import THEOREM_3_6
from subknap_proofs.paper.proofs.greedy_order import (
    agreedy_value,
    cutoff_in_range,
    exhaustive,
    iteration,
    proposition_3_1,
)
from subknap_proofs.paper.proofs.growth import growth_increases
from subknap_proofs.paper.proofs.guarantee import alpha_facts
from subknap_proofs.paper.proofs.increase import first_delta, lemma_3_2
from subknap_proofs.paper.proofs.prefix_value import lemma_3_5, used_range
from subknap_proofs.paper.proofs.sets import feasible_items_fit
from subknap_proofs.paper.proofs.submodularity import curvature_range, value_not_negative
from subknap_proofs.prover.language import *

F, Y = variable("F", "Real"), variable("Y", "Real")
_result, _z, _y = f(agreedy(B)), used(k), B * fallen(k)


def above_g(value: Term, curvature: Term, share: Term, optimum: Term, fall: Term) -> Term:
    return (
        value >= growth(curvature, share) * optimum + (1 - curvature * share) * (1 - share) * fall
    )


def above_h(value: Term, curvature: Term, share: Term, optimum: Term, fall: Term) -> Term:
    left = 1 - share
    return (1 + curvature * left) * value >= left * optimum - (1 - curvature) * left * fall


@lemma("The paper's bound g, from Lemma 3.5.", [], SETTING, above_g(_result, c, _z, f(OPT), _y))
def bound_g(p: Proof) -> None:
    p.done(lemma_3_5(), agreedy_value(B), cancel(B, (1 - c * _z) * size(G(k)) * fallen(k)))


@lemma(
    "The paper's bound h, from Lemma 3.2 for the item that missed.",
    [],
    [*SETTING, k < count(FITTING)],
    above_h(_result, c, _z, f(OPT), _y),
)
def bound_h(p: Proof) -> None:
    missed, cut = i(k + 1), axiom("cutoff", B, k + 1)
    rate = c / B * (f(OPT) - f(G(k))) + (1 - c) * delta(k)
    increase = p.have(
        "Lemma 3.2 for j = k + 1.",
        gain(missed, G(k)) >= s(missed) * rate,
        lemma_3_2(k + 1),
        axiom("omega", k + 1, k + 1),
        cut,
    )
    by_room = p.have(
        "The item is larger than the room that is left. If the rate is negative, 0 is a bound.",
        _result >= (B - size(G(k))) * rate,
        increase,
        cut,
        iteration(FITTING, k + 1),
        agreedy_value(B),
        value_not_negative(agreedy(B)),
        times(s(missed) - B + size(G(k)), rate),
        times(B - size(G(k)), rate),
    )
    lowest = c * (f(OPT) - _result) + (1 - c) * (f(OPT) - _y)
    floor = p.have(
        "AGreedy gets at least f(G_k), and δ_k is at least δ_0 − fallen(k).",
        B * rate >= lowest,
        agreedy_value(B),
        curvature_range(),
        scaled(first_delta(), (1 - c) * B),
        cancel(B, f(OPT) - c * f(G(k))),
        times(c, _result - f(G(k))),
        times(1 - c, B),
        times((1 - c) * B, fallen(k) - delta(0) + delta(k)),
    )
    p.done(by_room, cut, used_range(k), scaled(floor, 1 - _z), cancel(B, size(G(k)) * rate))


@lemma(
    "A value a above both bounds is at least α·F. F stands for f(S*), and Y for B·fallen(k).",
    [gamma, z, F, Y, a],
    [
        CURVATURE,
        between(0, z, 1),
        F >= 0,
        Y >= 0,
        above_g(a, gamma, z, F, Y),
        above_h(a, gamma, z, F, Y),
    ],
    a >= alpha(gamma) * F,
)
def above_both_bounds(p: Proof) -> None:
    point, value, reached = root(gamma), alpha(gamma), growth(gamma, z)
    facts, damping = alpha_facts(gamma), 1 - gamma * z
    full = p.have(
        "From the root on, g alone is enough.",
        Implies(z >= point, a >= value * F),
        facts,
        growth_increases(gamma, point, z),
        times(reached - value, F),
        times(1 - gamma, z),
        times(damping, 1 - z),
        times(damping * (1 - z), Y),
    )
    weight = (1 - gamma) + damping * (1 + gamma * (1 - z))
    blend = (1 - gamma) * reached + damping * (1 - z)
    cancelled = p.have(
        "Add the bounds with weights 1 − γ and 1 − γz; this cancels Y.",
        weight * a >= blend * F,
        times(1 - gamma, z),
        scaled(above_g(a, gamma, z, F, Y), 1 - gamma),
        scaled(above_h(a, gamma, z, F, Y), damping),
    )
    product = p.have(
        "Below the root, z + α ≤ 1.",
        Implies(z < point, And(damping * (1 - gamma * value) >= 1 - gamma, weight > 0)),
        facts,
        times(gamma, 1 - z - value),
        times(gamma, z),
        times(gamma, value),
        times(gamma * z, gamma * value),
        times(damping, 1 + gamma * (1 - z)),
    )
    enough = p.have(
        "Γ is 1-Lipschitz, so what remains is at least α.",
        Implies(z < point, blend >= weight * value),
        facts,
        product,
        growth_increases(gamma, z, point),
        times(1 - gamma, point - z - value + reached),
        times(damping * (1 - gamma * value) - 1 + gamma, point - z),
        times(damping, value - (1 - point) * (1 - gamma * value)),
    )
    p.done(
        full,
        cancelled,
        product,
        enough,
        times(blend - weight * value, F),
        times(weight, a - value * F),
    )


@proves(
    THEOREM_3_6,
    idea="Let z be the share of the capacity that G_k takes. Lemma 3.5 bounds AGreedy by the "
    "value of G_k, which rises with z; Lemma 3.2 bounds it by the gain of the item that "
    "missed, which falls with z. From the root on, the first bound is enough. Below it, a "
    "weighted sum of the two cancels the fall of δ, and what remains is at least α. This "
    "sum replaces the end of the paper's proof.",
)
def theorem_3_6(p: Proof) -> None:
    basics = [curvature_range(), value_not_negative(OPT), cutoff_in_range(B)]
    optimal = p.have(
        "If G_k = S*, or everything fits, AGreedy is optimal.",
        Implies(Or(Eq(G(k), OPT), Eq(k, count(FITTING))), _result >= f(OPT)),
        agreedy_value(B),
        exhaustive(FITTING),
        feasible_items_fit(OPT, B),
        axiom("monotone", OPT, FITTING),
    )
    p.done(
        basics,
        optimal,
        alpha_facts(c),
        times(1 - alpha(c), f(OPT)),
        bound_g(),
        bound_h(),
        used_range(k),
        times(B, fallen(k)),
        above_both_bounds(c, _z, f(OPT), _y, _result),
    )


@proves(
    MGREEDY_GUARANTEE,
    idea="MGreedy is at least as good as AGreedy by Proposition 3.1, and AGreedy has the "
    "guarantee by Theorem 3.6.",
)
def mgreedy_guarantee(p: Proof) -> None:
    fits = p.have(
        "MGreedy returns the prefix that fits, or one item that fits.",
        size(mgreedy(B)) <= B,
        axiom("mgreedy", B),
        cutoff_in_range(B),
        iteration(FITTING, k + 1),
        axiom("size", EMPTY, i(k + 1)),
    )
    p.done(theorem_3_6(), proposition_3_1(B), fits)
