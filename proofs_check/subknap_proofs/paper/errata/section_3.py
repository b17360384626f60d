"""Errata around the lemmas of Section 3 and its tightness instance."""

from fractions import Fraction

from flint import arb

from subknap import Instance, agreedy, mgreedy, optimum
from subknap.paper import greedy
from subknap_proofs.paper.errata.entry import Finding, erratum, figure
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
def missing_factor() -> Finding:
    instance = Instance.coverage({"a": 1, "b": 2}, [[1], [1, 2]])
    prefix, best = agreedy(instance, 2).items, optimum(instance, 2).items
    increase = instance.value([*prefix, *best]) - instance.value(prefix)
    missing = instance.value(best) - instance.value(prefix)
    singles = sum(instance.value([item]) for item in prefix if item not in best)
    return Finding(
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
def division_by_empty_rest() -> Finding:
    instance, capacity, best = Instance.coverage({"a": 1, "b": 1}, [[1], [1]]), 2, {"a"}
    prefix = agreedy(instance, capacity).items
    applies = instance.value(best) == optimum(instance, capacity).value and set(prefix) != best
    rest = instance.size(best.difference(prefix[:1]))
    return Finding(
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
def complement_at_zero() -> Finding:
    instance, capacity = Instance.additive([1, 2], [1, 2]), 2
    prefix, best = greedy.greedy_prefix(instance.problem, capacity)[0], {1}
    defined, used = range(1, len(prefix) + 1), range(len(prefix) + 1)
    lacking = sorted(set(used) - set(defined))
    return Finding(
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
def optimum_on_one_side() -> Finding:
    instance, capacity = Instance.coverage({"a": 1, "b": 2}, [[1], [1, 2]]), 2
    c, best = instance.curvature, optimum(instance, capacity).value
    prefix = agreedy(instance, capacity)
    k, share = len(prefix.items), Fraction(prefix.size, capacity)
    factors = [1 - c * Fraction(instance.size([item]), capacity) for item in prefix.items]
    second = (1 - Fraction(sum(factors), k) ** k) / c
    third = (1 - (1 - c * share / k) ** k) / c
    return Finding(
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
def power_below_exp() -> Finding:
    def sides(x: int) -> tuple[arb, arb]:
        return (1 + arb(x) / 2) ** 2, arb(x).exp()

    (power, bound), (in_range, its_bound) = sides(-6), sides(-1)
    return Finding(
        power > bound,
        in_range <= its_bound,
        f"At k = 2 and x = −6 the left side is {figure(power)} and the right {figure(bound)}.",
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
def tight_only_in_the_limit() -> Finding:
    k, z = 100, Fraction(443, 1000)
    powers = [(1 - z / k) ** place for place in range(k + 1)]
    # The size of i_(k+1), and so the ε, for which this z is the balance at c = 1.
    middle = 1 / powers[k] - 1
    epsilon = middle - 1 + z
    values: list[Fraction] = [
        *(z / k * power for power in powers[:k]),
        middle * powers[k],
        Fraction(1),
    ]
    reached = mgreedy(Instance.tightness([*[z / k] * k, middle, 1], values, 1), 1).value
    printed = 1 - 1 / ball(2 + epsilon).exp().lambertw()
    return Finding(
        epsilon > 0 and sum(values[:k]) == values[k] and ball(reached) > printed,
        ball(reached - Fraction(1, k)) < printed,
        f"At c = 1, k = {k} and ε = {figure(ball(epsilon))} the balance is z = {float(z)}, and "
        f"f(MG) = {figure(ball(reached))}; the formula gives {figure(printed)}.",
    )


LEMMAS = (
    missing_factor,
    division_by_empty_rest,
    complement_at_zero,
    optimum_on_one_side,
    power_below_exp,
)
TIGHTNESS = (tight_only_in_the_limit,)
