"""exp, and the curve Γ(γ, z) = (1 − exp(−γz))/γ that the greedy prefix follows."""

from subknap_proofs.prover.language import *

r = variable("r", "Real")


@lemma("exp(0) is 1.", [a], [Eq(a, 0)], Eq(exp(a), 1))
def exp_zero(p: Proof) -> None:
    p.done(axiom("exp_addition", a, a), times(exp(a), exp(a) - 1))


@lemma("exp lies above each of its tangents.", [a, b], [], exp(b) >= exp(a) * (1 + b - a))
def exp_convex(p: Proof) -> None:
    p.done(axiom("exp_addition", a, b - a), scaled(axiom("exp_tangent", b - a), exp(a)))


@lemma(
    "What Γ leaves over, for γ = 0 too.",
    [gamma, z],
    [],
    Eq(1 - gamma * growth(gamma, z), exp(-gamma * z)),
)
def growth_rest(p: Proof) -> None:
    p.done(
        axiom("growth", gamma, z),
        exp_zero(-gamma * z),
        times(gamma, z),
        times(gamma, growth(gamma, z)),
    )


@lemma(
    "The addition law of Γ.",
    [gamma, a, b],
    [],
    Eq(growth(gamma, a + b), growth(gamma, a) + growth(gamma, b) * (1 - gamma * growth(gamma, a))),
)
def growth_addition(p: Proof) -> None:
    of_a, of_b = growth(gamma, a), growth(gamma, b)
    rests = p.have(
        "The addition law of exp, in terms of Γ.",
        Eq(1 - gamma * growth(gamma, a + b), (1 - gamma * of_a) * (1 - gamma * of_b)),
        growth_rest(gamma, a + b),
        axiom("exp_addition", -gamma * a, -gamma * b),
        scaled(growth_rest(gamma, a), exp(-gamma * b)),
        scaled(growth_rest(gamma, b), 1 - gamma * of_a),
    )
    p.done(
        rests,
        scaled(p.lemma.then, gamma),
        times(gamma, of_a * of_b),
        [axiom("growth", gamma, point) for point in (a, b, a + b)],
    )


@lemma(
    "Γ is concave: it lies below z, and above the line with its slope at z.",
    [gamma, z],
    [gamma >= 0, z >= 0],
    growth(gamma, z) <= z,
    growth(gamma, z) >= z * (1 - gamma * growth(gamma, z)),
    growth(gamma, z) >= 0,
    Implies(z > 0, growth(gamma, z) > 0),
)
def growth_bounds(p: Proof) -> None:
    value, left_over = growth(gamma, z), 1 - gamma * growth(gamma, z)
    p.done(
        axiom("growth", gamma, z),
        axiom("exp_tangent", -gamma * z),
        times(gamma, z - value),
        exp_convex(-gamma * z, 0),
        exp_zero(0),
        scaled(growth_rest(gamma, z), gamma * z),
        times(gamma, value - z * left_over),
        times(gamma, value * z),
        times(z, left_over),
    )


@lemma(
    "Γ is strictly increasing and 1-Lipschitz in z.",
    [gamma, a, b],
    [gamma >= 0, between(0, a, b)],
    between(0, growth(gamma, b) - growth(gamma, a), b - a),
    Implies(a < b, growth(gamma, a) < growth(gamma, b)),
)
def growth_increases(p: Proof) -> None:
    start, step = growth(gamma, a), growth(gamma, b - a)
    p.done(
        growth_addition(gamma, a, b - a),
        growth_bounds(gamma, a),
        growth_bounds(gamma, b - a),
        growth_rest(gamma, a),
        times(step, 1 - gamma * start),
        times(gamma, start),
        times(step, gamma * start),
    )


@lemma(
    "Γ falls as γ grows.",
    [gamma, higher, z],
    [gamma >= 0, gamma < higher, z >= 0],
    growth(higher, z) <= growth(gamma, z),
)
def growth_falls_with_curvature(p: Proof) -> None:
    low, high = growth(gamma, z), growth(higher, z)
    slope = z * (1 - gamma * low)
    tangent = p.have(
        "The tangent of exp at −γz.",
        higher * high <= gamma * low + (higher - gamma) * slope,
        exp_convex(-gamma * z, -higher * z),
        growth_rest(higher, z),
        scaled(growth_rest(gamma, z), (higher - gamma) * z),
    )
    p.done(
        tangent,
        growth_bounds(gamma, z),
        times(higher - gamma, low - slope),
        times(higher, low - high),
    )


@lemma(
    "A step of length b along the slope 1 − γr stays above Γ.",
    [gamma, r, a, b],
    [gamma >= 0, b >= 0, gamma * b <= 1, r >= growth(gamma, a)],
    r + b * (1 - gamma * r) >= growth(gamma, a + b),
)
def step_stays_above(p: Proof) -> None:
    p.done(
        growth_addition(gamma, a, b),
        growth_bounds(gamma, b),
        growth_rest(gamma, a),
        times(r - growth(gamma, a), 1 - gamma * b),
        times(b - growth(gamma, b), 1 - gamma * growth(gamma, a)),
    )


@lemma(
    "Such a step gets ahead of Γ by at most b² more.",
    [gamma, r, a, b],
    [between(0, gamma, 1), a >= 0, b >= 0, r >= growth(gamma, a)],
    r + b * (1 - gamma * r) - growth(gamma, a + b) <= r - growth(gamma, a) + b * b,
)
def step_stays_close(p: Proof) -> None:
    start, step = growth(gamma, a), growth(gamma, b)
    short = p.have(
        "Γ(b) is within b² of b.",
        between(0, b - step, b * b),
        growth_bounds(gamma, b),
        times(1 - gamma, step),
        times(b, b - gamma * step),
    )
    p.done(
        short,
        growth_addition(gamma, a, b),
        growth_bounds(gamma, a),
        times(gamma, start),
        times(b - step, gamma * start),
        times(gamma, b),
        times(r - start, gamma * b),
    )
