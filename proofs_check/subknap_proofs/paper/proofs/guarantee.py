"""The root of the equation in Theorem 3.6, and the guarantee α."""

from subknap_proofs.paper.claims.alpha_closed_form import CLOSED_FORM, CLOSED_ROOT, W
from subknap_proofs.paper.claims.alpha_root import (
    ALPHA_ADDITIVE,
    ALPHA_DECREASES,
    ALPHA_WOLSEY,
    ROOT_EXISTS,
    ROOT_UNIQUE,
)
from subknap_proofs.paper.proofs.growth import (
    exp_convex,
    exp_zero,
    growth_bounds,
    growth_falls_with_curvature,
    growth_increases,
    growth_rest,
)
from subknap_proofs.prover.language import *


def _balanced(value: Term, point: Term, curvature: Term = gamma) -> Term:
    return Eq(value, (1 - point) * (1 - curvature * value))


@lemma(
    "The equation without its fraction.",
    [gamma, z],
    [CURVATURE, between(0, z, 1)],
    Eq(is_root(gamma, z), _balanced(growth(gamma, z), z)),
)
def root_equation(p: Proof) -> None:
    denominator = 1 + gamma * (1 - z)
    p.done(
        times(gamma, 1 - z),
        times(denominator, growth(gamma, z) - (1 - z) / denominator),
        cancel(denominator, 1 - z),
    )


@lemma(
    "At a root z, exp(γz) = 1 + γ − γz.",
    [gamma, z],
    [gamma > 0],
    Eq(_balanced(growth(gamma, z), z), Eq(exp(gamma * z), 1 + gamma - gamma * z)),
)
def exponential_form(p: Proof) -> None:
    value, line = growth(gamma, z), 1 + gamma - gamma * z
    p.done(
        scaled(_balanced(value, z), gamma),
        scaled(growth_rest(gamma, z), line),
        axiom("exp_addition", gamma * z, -gamma * z),
        exp_zero(0),
        times(exp(-gamma * z), exp(gamma * z) - line),
    )


@lemma(
    "Lambert's W gives a root.",
    [gamma],
    [gamma > 0, gamma <= 1],
    is_root(gamma, CLOSED_ROOT),
    Eq(gamma * CLOSED_ROOT, 1 + gamma - W),
    Eq(exp(gamma * CLOSED_ROOT), W),
)
def lambert_root(p: Proof) -> None:
    power_of_e = 1 + gamma - W
    scale = p.have(
        "Call the candidate z.",
        Eq(gamma * CLOSED_ROOT, power_of_e),
        cancel(gamma, power_of_e),
    )
    fixed = p.have(
        "Divide w·exp(w) = exp(1 + γ) by exp(w).",
        Eq(exp(power_of_e), W),
        axiom("lambert", exp(1 + gamma)),
        axiom("exp_addition", power_of_e, W),
        times(exp(W), exp(power_of_e) - W),
    )
    inside = p.have(
        "The candidate lies in [0, 1].",
        between(0, CLOSED_ROOT, 1),
        scale,
        fixed,
        axiom("exp_tangent", power_of_e),
        exp_convex(power_of_e, 0),
        exp_zero(0),
        scaled(fixed, 1 - power_of_e),
        times(W - 1, 1 - power_of_e),
        part_of(CLOSED_ROOT, gamma),
    )
    p.done(
        scale,
        fixed,
        inside,
        root_equation(gamma, CLOSED_ROOT),
        exponential_form(gamma, CLOSED_ROOT),
    )


@proves(
    ROOT_EXISTS,
    idea="For γ > 0 the equation is exp(γz) = 1 + γ − γz, which Lambert's W solves; at γ = 0 "
    "the root is 1/2. The left side Γ rises with z and the right side falls, so there is "
    "no other root. A larger curvature lowers both sides, and so their common value α.",
)
def root_exists(p: Proof) -> None:
    additive = p.have(
        "At γ = 0 the root is 1/2.",
        Implies(Eq(gamma, 0), is_root(gamma, HALF)),
        root_equation(gamma, HALF),
        axiom("growth", gamma, HALF),
        times(gamma, growth(gamma, HALF)),
    )
    p.done(
        additive,
        lambert_root(gamma),
        axiom("root", gamma, HALF),
        axiom("root", gamma, CLOSED_ROOT),
    )


@lemma(
    "What the other proofs use about α and the root.",
    [gamma],
    [CURVATURE],
    Eq(alpha(gamma), growth(gamma, root(gamma))),
    _balanced(alpha(gamma), root(gamma)),
    root(gamma) > 0,
    root(gamma) < 1,
    alpha(gamma) > 0,
    gamma * alpha(gamma) < 1,
    alpha(gamma) + root(gamma) <= 1,
)
def alpha_facts(p: Proof) -> None:
    point, value = root(gamma), alpha(gamma)
    is_growth = p.have("By definition.", Eq(value, growth(gamma, point)), axiom("alpha", gamma))
    balance = p.have(
        "The equation, in terms of α.",
        And(between(0, point, 1), _balanced(value, point), gamma * value < 1),
        root_exists(gamma),
        root_equation(gamma, point),
        growth_rest(gamma, point),
        scaled(is_growth, gamma * point),
    )
    p.done(
        is_growth,
        balance,
        growth_bounds(gamma, point),
        times(gamma, value),
        times(1 - point, gamma * value),
    )


@proves(ROOT_UNIQUE)
def root_unique(p: Proof) -> None:
    point, value, other = root(gamma), alpha(gamma), growth(gamma, z)
    p.done(
        alpha_facts(gamma),
        root_equation(gamma, z),
        growth_increases(gamma, z, point),
        growth_increases(gamma, point, z),
        times(gamma, 1 - z),
        times(other - value, 1 + gamma * (1 - z)),
        times(point - z, 1 - gamma * value),
    )


@proves(ALPHA_ADDITIVE)
def alpha_additive(p: Proof) -> None:
    p.done(
        alpha_facts(gamma),
        axiom("growth", gamma, root(gamma)),
        times(gamma, alpha(gamma) * (1 - root(gamma))),
    )


@proves(
    CLOSED_FORM,
    idea="With w = W(exp(1 + γ)), the number (1 + γ − w)/γ solves the equation, and there is "
    "only one root. Then exp(γ·root) = w, which gives α.",
)
def closed_form(p: Proof) -> None:
    point, value = root(gamma), alpha(gamma)
    is_closed = p.have(
        "There is only one root.",
        Eq(point, CLOSED_ROOT),
        lambert_root(gamma),
        root_unique(gamma, CLOSED_ROOT),
    )
    exponential = p.have(
        "So w is exp(γ·root).",
        And(Eq(exp(gamma * point), W), Eq(gamma * point, 1 + gamma - W)),
        lambert_root(gamma),
        scaled(is_closed, gamma),
    )
    left_over = p.have(
        "And 1/w is what α leaves over.",
        Eq(1 - gamma * value, 1 / W),
        exponential,
        alpha_facts(gamma),
        scaled(_balanced(value, point), gamma),
        rewrite(gamma * point, 1 + gamma - W, 1 - gamma * value),
        times(W, 1 - gamma * value - 1 / W),
    )
    p.done(is_closed, exponential, scaled(left_over, 1 / gamma), cancel(gamma, value))


@proves(ALPHA_WOLSEY)
def alpha_wolsey(p: Proof) -> None:
    p.done(
        root_exists(gamma),
        root_equation(gamma, root(gamma)),
        exponential_form(gamma, root(gamma)),
        alpha_facts(gamma),
        growth_rest(gamma, root(gamma)),
        rewrite(gamma, 1, root(gamma)),
        rewrite(gamma, 1, growth(gamma, root(gamma))),
    )


@proves(ALPHA_DECREASES)
def alpha_decreases(p: Proof) -> None:
    low, high = alpha(gamma), alpha(higher)
    facts = [alpha_facts(gamma), alpha_facts(higher)]
    earlier = p.have(
        "If the root moves left, the left side of the equation has fallen.",
        Implies(root(higher) < root(gamma), high < low),
        facts,
        growth_falls_with_curvature(gamma, higher, root(higher)),
        growth_increases(gamma, root(higher), root(gamma)),
    )
    later = p.have(
        "Otherwise the right side has.",
        Implies(root(higher) >= root(gamma), high < low),
        facts,
        times(higher, high - low),
        times(higher - gamma, low),
        times(1 - root(higher), higher * high - gamma * low),
        times(root(higher) - root(gamma), 1 - gamma * low),
    )
    p.done(earlier, later)
