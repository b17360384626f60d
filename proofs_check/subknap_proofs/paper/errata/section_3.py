"""Errata in Section 3."""

from fractions import Fraction

from flint import arb

from subknap import Instance, agreedy, mgreedy, optimum
from subknap.paper import greedy
from subknap.paper.alpha import root_bounds
from subknap.paper.tightness import tightness_instance
from subknap_proofs.paper.errata.entry import Counterexample, decimal, erratum
from subknap_proofs.testing.enclosures import ball


@erratum(
    "missing-factor",
    "slip",
    ["lemma-3.2"],
    where="Section 3, the outline before Lemma 3.2",
    printed="Lemma 2.1 (ii) bounds f(S* ∪ G) − f(G) from below by f(S*) − f(G) plus the single "
    "values of the items in G ∖ S*.",
    repair="The sum needs the factor 1 − c, which it has in the proof of Lemma 3.2.",
)
def missing_factor() -> Counterexample:
    instance = Instance.coverage({"a": 1, "b": 2}, [[1], [1, 2]])
    prefix, best = agreedy(instance, 2).items, optimum(instance, 2).items
    increase = instance.value([*prefix, *best]) - instance.value(prefix)
    missing = instance.value(best) - instance.value(prefix)
    singles = sum(instance.value([item]) for item in prefix if item not in best)
    return Counterexample(
        increase < missing + singles,
        increase >= missing + (1 - instance.curvature) * singles,
        "Sizes 1 and 2, f(a) = 1, f(b) = f(ab) = 2, B = 2, G = {a}: "
        f"the left side is {increase} and the bound {missing + singles}.",
    )


@erratum(
    "division-by-empty-rest",
    "omission",
    ["lemma-3.2"],
    where="Lemma 3.2, the proof",
    printed="Both sides are multiplied by s_j/s(S* ∖ G_(j−1)). To avoid a division by zero, the "
    "section excludes the case G_k = S*.",
    repair="First enlarge that size to B − s(S* ∩ G_(j−1)), which is positive, and divide by this.",
)
def division_by_empty_rest() -> Counterexample:
    instance, capacity, best = Instance.coverage({"a": 1, "b": 1}, [[1], [1]]), 2, {"a"}
    prefix = agreedy(instance, capacity).items
    applies = instance.value(best) == optimum(instance, capacity).value and set(prefix) != best
    rest = instance.size(best.difference(prefix[:1]))
    return Counterexample(
        applies and rest == 0,
        capacity - instance.size(best.intersection(prefix[:1])) > 0,
        "Two items of size 1 cover the same element, B = 2, S* = {a}, G_k = {a, b}: "
        f"at j = 2 the divisor is {rest}.",
    )


@erratum(
    "complement-at-zero",
    "omission",
    ["lemma-3.2"],
    where="Lemma 3.2, the proof",
    printed="The complement of Q_j is defined for j = 1, …, k. The next display sums over the "
    "complement of Q_(j−1), for j from 1 on.",
    repair="Define it for j = 0 too, as the empty set.",
)
def complement_at_zero() -> Counterexample:
    instance, capacity = Instance.additive([1, 2], [1, 2]), 2
    prefix, best = greedy.greedy_prefix(instance.problem, capacity)[0], {1}
    defined, used = range(1, len(prefix) + 1), range(len(prefix) + 1)
    lacking = sorted(set(used) - set(defined))
    return Counterexample(
        instance.value(best) == optimum(instance, capacity).value and bool(lacking),
        all(not prefix[:index] for index in lacking),
        f"Additive items of sizes and values 1 and 2, B = 2: k = {len(prefix)}, and the proof "
        f"needs the index {', '.join(map(str, lacking))} as well.",
    )


@erratum(
    "optimum-on-one-side",
    "typo",
    ["lemma-3.5"],
    where="Lemma 3.5, the proof",
    printed="The first two terms of the chain that bounds (1 − ∏(1 − c·s_ℓ/B))/c have no factor "
    "f(S*), and the last two have it.",
    repair="Write the factor in all four terms, or in none.",
)
def optimum_on_one_side() -> Counterexample:
    instance, capacity = Instance.coverage({"a": 1, "b": 2}, [[1], [1, 2]]), 2
    c, best = instance.curvature, optimum(instance, capacity).value
    prefix = agreedy(instance, capacity)
    k, share = len(prefix.items), Fraction(prefix.size, capacity)
    factors = [1 - c * Fraction(instance.size([item]), capacity) for item in prefix.items]
    second = (1 - Fraction(sum(factors), k) ** k) / c
    third = (1 - (1 - c * share / k) ** k) / c
    return Counterexample(
        second != third * best,
        second == third,
        "Sizes 1 and 2, f(a) = 1, f(b) = f(ab) = 2, B = 2: "
        f"the equation between the second and third term reads {second} = {third * best}.",
    )


@erratum(
    "power-below-exp",
    "slip",
    ["lemma-3.5"],
    where="Lemma 3.5, the proof",
    printed="(1 + x/k)^k ≤ e^x for all k ≥ 1 and all real x.",
    repair="It holds for x ≥ −k, which covers the x = −c·s(G_k)/B of the proof.",
)
def power_below_exp() -> Counterexample:
    def sides(x: int) -> tuple[arb, arb]:
        return (1 + arb(x) / 2) ** 2, arb(x).exp()

    (power, bound), (in_range, its_bound) = sides(-6), sides(-1)
    return Counterexample(
        power > bound,
        in_range <= its_bound,
        f"At k = 2 and x = −6 the left side is {decimal(power)} and the right {decimal(bound)}.",
    )


# In the errata on Theorem 3.6, everything is scaled to f(S*) = B = 1.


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
def last_display() -> Counterexample:
    half = Fraction(1, 2)
    low, high = root_bounds(half, 100)
    c, z = ball(half), ball(low).union(ball(high))
    spread, slope_of_g = 1 + c * (1 - z), (-c * z).exp()
    left, right = -1 / spread**2 / slope_of_g, -(1 + c) / ((1 - c) * spread**2)
    # What the display sets out to show: the same quotient for the derivatives in y is larger.
    wanted = -(1 - c) / ((1 - c * z) * spread)
    return Counterexample(
        left > right,
        left <= wanted,
        f"At c = 1/2, y = 0 and z = {decimal(z)} the left side is {decimal(left)} "
        f"and the right {decimal(right)}.",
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
def no_item_misses() -> Counterexample:
    instance = Instance.coverage({"a": 1, "b": 1}, [[1], [1]])
    prefix, missed = greedy.greedy_prefix(instance.problem, 2)
    best = optimum(instance, 2).value
    return Counterexample(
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
def strict_gain() -> Counterexample:
    instance, capacity = Instance.coverage({"a": 2, "b": 2}, [[1], [1]]), 3
    prefix, best = agreedy(instance, capacity), instance.value("b")
    c, left = instance.curvature, 1 - Fraction(prefix.size, capacity)
    # No item of S* = {b} is packed, so B·δ_k = f(S*).
    bound = c * left * (best - prefix.value) + (1 - c) * left * best
    gain = instance.gain("b", prefix.items)
    return Counterexample(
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
def strict_slopes() -> Counterexample:
    c, z, y, half = Fraction(1), Fraction(1), Fraction(0), Fraction(1, 2)
    g_sides = [(1 - c * z) - ((1 - c * z) + c * (1 - z)) * at for at in (y, half)]
    h_sides = [_slope_of_h(c, at, z) for at in (y, half)]
    return Counterexample(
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
def figure_3_caption() -> Counterexample:
    def meeting(y: Fraction) -> tuple[Fraction, Fraction]:
        z = (1 - 2 * y) / (2 - 2 * y)
        return z + (1 - z) * y, (1 - z) * (1 - y)

    low, high = meeting(Fraction(0)), meeting(Fraction(1, 4))
    return Counterexample(
        low[0] == low[1] and high[0] == high[1] and low[0] >= high[0],
        low[0] == high[0] == Fraction(1, 2),
        f"At c = 0 the heights for y = 0 and y = 1/4 are {low[0]} and {high[0]}.",
    )


@erratum(
    "tight-only-in-the-limit",
    "omission",
    ["tightness", "balanced-tightness"],
    where="Section 3, the value of MGreedy on the tightness instance",
    printed="Once z balances f(G_k) and f(i_(k+1)), f(MG) equals (1 − e^(−cx))/c for the root x "
    "of the equation with ε.",
    repair="Read it as the limit for k → ∞, which the paper takes for f(G_k) a few lines before.",
)
def tight_only_in_the_limit() -> Counterexample:
    k, z = 100, Fraction(443, 1000)
    # The ε for which this z is the balance at c = 1.
    epsilon = 1 / (1 - z / k) ** k - 2 + z
    instance = tightness_instance(1, k, z, epsilon)
    is_balanced = instance.value(instance.names[:k]) == instance.value([instance.names[k]])
    reached = mgreedy(instance).value
    printed = 1 - 1 / ball(2 + epsilon).exp().lambertw()
    return Counterexample(
        epsilon > 0 and is_balanced and ball(reached) > printed,
        ball(reached - Fraction(1, k)) < printed,
        f"At c = 1, k = {k} and ε = {decimal(ball(epsilon))} the balance is z = {float(z)}, and "
        f"f(MG) = {decimal(ball(reached))}; the formula gives {decimal(printed)}.",
    )
