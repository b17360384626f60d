"""Errata in the proof of Theorem 3.6. Everything is scaled to f(S*) = B = 1."""

from fractions import Fraction

from flint import arb

from subknap import Instance, agreedy, optimum
from subknap.paper import greedy
from subknap.paper.alpha import root_bounds
from subknap_proofs.paper.errata.entry import Finding, erratum, figure
from subknap_proofs.testing.enclosures import ball


def _slope_of_h(c: Fraction, y: Fraction, z: Fraction) -> Fraction:
    return (-1 + (1 - c) * y) / (1 + c * (1 - z)) ** 2


@erratum(
    "last-display",
    "error",
    ["theorem-3.6"],
    where="Theorem 3.6, the last display of the proof",
    printed="(∂h/∂z)/(∂g/∂z) < −(1 + c)/((1 − c)(1 + c(1 − z))²) where g and h meet.",
    repair="The theorem stands. The step divides by a lower bound on ∂g/∂z where an upper one is "
    "needed, and by 1 − c, which may be 0. In its place: below the root, add the bounds "
    "g and h with weights that cancel y; then use that (1 − e^(−cz))/c is 1-Lipschitz. "
    "`subknap explain theorem-3.6` has the steps.",
)
def last_display() -> Finding:
    half = Fraction(1, 2)
    low, high = root_bounds(half, 100)
    c, z = ball(half), ball(low).union(ball(high))
    spread, slope_of_g = 1 + c * (1 - z), (-c * z).exp()
    left, right = -1 / spread**2 / slope_of_g, -(1 + c) / ((1 - c) * spread**2)
    # What the display sets out to show: the same quotient for the derivatives in y is larger.
    aim = -(1 - c) / ((1 - c * z) * spread)
    return Finding(
        left > right,
        left <= aim,
        f"At c = 1/2, y = 0 and z = {figure(z)} the left side is {figure(left)} "
        f"and the right {figure(right)}.",
    )


@erratum(
    "no-item-misses",
    "omission",
    ["lemma-3.2", "theorem-3.6"],
    where="Lemma 3.2 for j = k + 1, and the proof of Theorem 3.6",
    printed="The lemma holds for each j up to k + 1, and the theorem uses it for the item "
    "i_(k+1). The case G_k = S* is set aside.",
    repair="Also set aside the case that no item is left over. Then G_k contains S*, and AGreedy "
    "is optimal.",
)
def no_item_misses() -> Finding:
    instance = Instance.coverage({"a": 1, "b": 1}, [[1], [1]])
    prefix, missed = greedy.greedy_prefix(instance.problem, 2)
    best = optimum(instance, 2).value
    return Finding(
        missed is None and instance.value("a") == best and len(prefix) > 1,
        agreedy(instance, 2).value == best,
        "Two items of size 1 cover the same element, B = 2, S* = {a}: "
        f"G_k has {len(prefix)} items and none is left.",
    )


@erratum(
    "strict-gain",
    "slip",
    ["theorem-3.6"],
    where="Theorem 3.6, the bound on f(i_(k+1) | G_k)",
    printed="f(i_(k+1) | G_k) > c(1 − z)(f(S*) − f(G_k)) + (1 − c)(1 − z)·B·δ_k.",
    repair="Write ≥; nothing later needs the strict form.",
)
def strict_gain() -> Finding:
    instance, capacity = Instance.coverage({"a": 2, "b": 2}, [[1], [1]]), 3
    prefix, best = agreedy(instance, capacity), instance.value("b")
    c, left = instance.curvature, 1 - Fraction(prefix.size, capacity)
    # No item of S* = {b} is packed, so B·δ_k = f(S*).
    bound = c * left * (best - prefix.value) + (1 - c) * left * best
    gain = instance.gain("b", prefix.items)
    return Finding(
        best == optimum(instance, capacity).value and "b" not in prefix.items and gain <= bound,
        gain >= bound,
        "Two items of size 2 cover the same element, B = 3, S* = {b}: "
        f"the sides are {gain} and {bound}.",
    )


@erratum(
    "strict-slopes",
    "slip",
    ["theorem-3.6"],
    where="Theorem 3.6, the bounds on ∂g/∂z and ∂h/∂z",
    printed="For c and z in (0, 1], putting f(S*)/2B in place of y gives a strict inequality in "
    "each of the two estimates.",
    repair="At c = 1 they can be equations. g still rises and h still falls strictly, as ∂g/∂z = "
    "1/e at z = 1, and ∂h/∂z < 0.",
)
def strict_slopes() -> Finding:
    c, z, y, half = Fraction(1), Fraction(1), Fraction(0), Fraction(1, 2)
    g_sides = [(1 - c * z) - ((1 - c * z) + c * (1 - z)) * at for at in (y, half)]
    h_sides = [_slope_of_h(c, at, z) for at in (y, half)]
    return Finding(
        g_sides[0] <= g_sides[1] and h_sides[0] >= h_sides[1],
        (-arb(1)).exp() > 0 and h_sides[0] < 0,
        f"At c = z = 1 and y = 0 they read {g_sides[0]} > {g_sides[1]} "
        f"and {h_sides[0]} < {h_sides[1]}.".replace("-", "−"),
    )


@erratum(
    "figure-3-caption",
    "omission",
    ["figure-3"],
    where="Figure 3, the caption",
    printed="The figure shows c = 0, 1/2 and 1. The points where g and h meet get lower as y "
    "decreases.",
    repair="They do for c > 0. At c = 0 they all have height 1/2, as the figure itself shows.",
)
def figure_3_caption() -> Finding:
    def meeting(y: Fraction) -> tuple[Fraction, Fraction]:
        z = (1 - 2 * y) / (2 - 2 * y)
        return z + (1 - z) * y, (1 - z) * (1 - y)

    low, high = meeting(Fraction(0)), meeting(Fraction(1, 4))
    return Finding(
        low[0] == low[1] and high[0] == high[1] and low[0] >= high[0],
        low[0] == high[0] == Fraction(1, 2),
        f"At c = 0 the heights for y = 0 and y = 1/4 are {low[0]} and {high[0]}.",
    )


ENTRIES = (last_display, no_item_misses, strict_gain, strict_slopes, figure_3_caption)
