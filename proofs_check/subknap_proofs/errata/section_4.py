"""Slips in Section 4."""

from fractions import Fraction

from subknap import Instance, Policy, agreedy, alpha, greedy, policy
from subknap_proofs.errata.slip import Finding, slip


@slip(
    "one-tie-rule",
    "Section 4.1, on ties; Theorem 4.4",
    "Assuming that there are no ties serves only the ease of exposition.",
    "Ties do occur, as in the tightness instance, and the policy and AGreedy must break them by "
    "the same fixed order, such as the lexicographic one that the paper suggests. "
    "With that, all of Section 4 holds with ties.",
)
def one_tie_rule() -> Finding:
    covers = {"a": [1], "b": [1, 2]}
    prefers_a = Instance.coverage({"a": 1, "b": 2}, covers)
    prefers_b = Instance.coverage({"b": 2, "a": 1}, covers)
    packed, rival = Policy(prefers_a).pack(2).value, agreedy(prefers_b, 2).value
    return Finding(
        packed < rival,
        all(Policy(one).pack(2).value >= agreedy(one, 2).value for one in (prefers_a, prefers_b)),
        "Sizes 1 and 2, f(a) = 1, f(b) = f(ab) = 2, B = 2: "
        f"a policy that prefers a gets {packed}, an AGreedy that prefers b gets {rival}.",
    )


@slip(
    "change-at-theta",
    "Lemma 4.3, the proof",
    "If an item is indispensable for ω < θ but not swapped in the order of N_θ, then the order "
    "before it changes at a capacity strictly between ω and θ.",
    "The change may come at θ itself. The argument goes through unchanged.",
)
def change_at_theta() -> Finding:
    problem = Instance.additive([1, 3, 4], [1, 2, 8]).problem
    item, low, high = 1, 3, 4

    def order(threshold: int) -> list[greedy.Step]:
        return list(greedy.greedy_order(problem, problem.up_to(threshold), ()))

    changes = [size for size in problem.sizes if size > low and order(size)[:2] != order(low)[:2]]
    step = next(step for step in order(high) if step.item == item)
    applies = greedy.indispensable_for(problem, low) == item and step.gain <= step.prefix_value
    return Finding(
        applies and not any(size < high for size in changes),
        any(size <= high for size in changes),
        "Additive items of sizes 1, 3, 4 and values 1, 2, 8, with ω = 3 and θ = 4: "
        f"the only change is at {', '.join(map(str, changes))}.",
    )


@slip(
    "nothing-fits",
    "Algorithm 4, the first loop",
    "The loop asks for the first item of the starting policy until one fits.",
    "Stop with the empty set when no item remains.",
)
def nothing_fits() -> Finding:
    instance, capacity = Instance.additive([2], [1]), 1
    problem = instance.problem
    head = policy.starting_policy(problem, problem.items)[0]
    left = [item for item in problem.items if problem.sizes[item] < problem.sizes[head]]
    second = policy.starting_policy(problem, left)
    return Finding(
        problem.sizes[head] > capacity and not second,
        Policy(instance).pack(capacity).items == (),
        f"With one item of size 2 and B = 1, the second round's policy has {len(second)} items.",
    )


@slip(
    "threshold-after-a-miss",
    "Section 4.2, the description of Algorithm 4",
    "After the first item i misses, the remaining items are N_θ with θ = s(i).",
    "They are the items strictly smaller than i, as in the listing.",
)
def threshold_after_a_miss() -> Finding:
    problem = Instance.additive([1, 2], [1, 4]).problem
    head = policy.starting_policy(problem, problem.items)[0]
    smaller = [item for item in problem.items if problem.sizes[item] < problem.sizes[head]]
    again = policy.starting_policy(problem, problem.up_to(problem.sizes[head]))[0]
    return Finding(
        again == head,
        policy.starting_policy(problem, smaller)[0] != head,
        f"Additive items of sizes 1, 2 and values 1, 4: the item of size {problem.sizes[head]} "
        f"misses B = 1, and N_θ would start with the item of size {problem.sizes[again]} again.",
    )


@slip(
    "curvature-zero",
    "Theorem 4.5, and Lemmas 3.4 and 3.5",
    "They are stated with the factor 1/c for every instance, and Theorem 4.5 cites Theorem 3.6, "
    "which leaves out c = 0.",
    "Read each such term as its limit. All of them then hold at c = 0, with α = 1/2.",
)
def curvature_zero() -> Finding:
    c = Instance.additive([1, 2], [1, 4]).curvature
    return Finding(
        c == 0,
        Fraction(alpha(c)) == Fraction(1, 2),
        f"Additive items of values 1 and 4 have curvature {c}, so 1/c is undefined.",
    )


SLIPS = (one_tie_rule, change_at_theta, nothing_fits, threshold_after_a_miss, curvature_zero)
