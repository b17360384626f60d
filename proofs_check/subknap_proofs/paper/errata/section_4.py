"""Errata in Section 4."""

from fractions import Fraction

from subknap import Instance, Policy, alpha
from subknap.paper import greedy, policy
from subknap_proofs.paper.errata.entry import Counterexample, erratum


@erratum(
    "change-at-theta",
    "typo",
    ["lemma-4.3"],
    where="Lemma 4.3, the proof",
    printed="If i_j is indispensable for a capacity ω < θ but not for θ, the greedy order in "
    "front of it changes at a capacity strictly between ω and θ.",
    repair="The change may come at θ itself. The argument goes through unchanged.",
)
def change_at_theta() -> Counterexample:
    problem = Instance.additive([1, 3, 4], [1, 2, 8]).problem
    item, low, high = 1, 3, 4

    def order(threshold: int) -> list[greedy.Step]:
        return list(greedy.greedy_order(problem, problem.up_to(threshold), ()))

    changes = [size for size in problem.sizes if size > low and order(size)[:2] != order(low)[:2]]
    step = next(step for step in order(high) if step.item == item)
    applies = greedy.indispensable_for(problem, low) == item and step.gain <= step.prefix_value
    return Counterexample(
        applies and not any(size < high for size in changes),
        any(size <= high for size in changes),
        "Additive items of sizes 1, 3, 4 and values 1, 2, 8, with ω = 3 and θ = 4: "
        f"the only change is at {', '.join(map(str, changes))}.",
    )


@erratum(
    "nothing-fits",
    "omission",
    ["theorem-4.4"],
    where="Algorithm 4, the first loop",
    printed="While nothing is packed, compute the starting policy of the remaining items and try "
    "its first item.",
    repair="Stop with the empty set when no item remains.",
)
def nothing_fits() -> Counterexample:
    instance, capacity = Instance.additive([2], [1]), 1
    problem = instance.problem
    head = policy.starting_policy(problem, problem.items)[0]
    left = [item for item in problem.items if problem.sizes[item] < problem.sizes[head]]
    second = policy.starting_policy(problem, left)
    return Counterexample(
        problem.sizes[head] > capacity and not second,
        Policy(instance).pack(capacity).items == (),
        f"With one item of size 2 and B = 1, the second round's policy has {len(second)} items.",
    )


@erratum(
    "threshold-after-a-miss",
    "typo",
    ["theorem-4.4"],
    where="Section 4.2, the description of Algorithm 4",
    printed="After the first item i misses, the remaining items are N_θ with θ = s(i).",
    repair="They are the items strictly smaller than i, as in the listing and the sentence before.",
)
def threshold_after_a_miss() -> Counterexample:
    problem = Instance.additive([1, 2], [1, 4]).problem
    head = policy.starting_policy(problem, problem.items)[0]
    smaller = [item for item in problem.items if problem.sizes[item] < problem.sizes[head]]
    again = policy.starting_policy(problem, problem.up_to(problem.sizes[head]))[0]
    return Counterexample(
        again == head,
        policy.starting_policy(problem, smaller)[0] != head,
        f"Additive items of sizes 1, 2 and values 1, 4: the item of size {problem.sizes[head]} "
        f"misses B = 1, and N_θ would start with the item of size {problem.sizes[again]} again.",
    )


@erratum(
    "head-tried-again",
    "typo",
    ["theorem-4.4"],
    where="Theorem 4.4, the proof",
    printed="If k ≥ 1, then after i_(k+1) the packing goes on with i_1, …, i_k, and then with the "
    "items from i_(k+1) on.",
    repair="From i_(k+2) on, as in Algorithm 3 and in the next paragraph of the proof.",
)
def head_tried_again() -> Counterexample:
    problem = Instance.additive([1, 3, 4], [2, 5, 1]).problem
    order = [step.item for step in greedy.greedy_order(problem, problem.items, ())]
    head, *later = policy.starting_policy(problem, problem.items)
    k = order.index(head)
    return Counterexample(
        k >= 1 and later != order[:k] + order[k:],
        later == order[:k] + order[k + 1 :],
        f"Additive items of sizes 1, 3, 4 and values 2, 5, 1: k = {k}, and after i_{k + 1} come "
        f"{', '.join(f'i_{order.index(item) + 1}' for item in later)}.",
    )


@erratum(
    "curvature-zero",
    "omission",
    ["lemma-3.4", "lemma-3.5", "theorem-4.5"],
    where="Lemmas 3.4 and 3.5, and Theorem 4.5",
    printed="Their bounds have the factor 1/c. Theorem 4.5 is obtained from Theorem 3.6, which is "
    "for c in (0, 1].",
    repair="At c = 0 read each such term as its limit, as the paper does after Theorem 3.6. All "
    "three then hold there, with α = 1/2.",
)
def curvature_zero() -> Counterexample:
    c = Instance.additive([1, 2], [1, 4]).curvature
    return Counterexample(
        c == 0,
        Fraction(alpha(c)) == Fraction(1, 2),
        f"Additive items of values 1 and 4 have curvature {c}, so 1/c is undefined.",
    )
