"""Slips in Section 1."""

from flint import arb

from subknap import Instance, Policy, optimum
from subknap_proofs.errata.slip import Finding, figure, slip


@slip(
    "matroid-curvature",
    "Section 1, after the definition of curvature",
    "The rank function of a matroid has curvature 1.",
    "Add that the matroid has a circuit of two or more elements.",
)
def matroid_curvature() -> Finding:
    free = Instance([1, 1], len).curvature
    uniform = Instance([1, 1], lambda items: min(len(items), 1)).curvature
    return Finding(
        free != 1,
        uniform == 1,
        f"The free matroid on two elements has curvature {free}; with rank one it has {uniform}.",
    )


@slip(
    "better-guarantee",
    "Section 1, on the algorithm of Sviridenko et al.",
    "1 − c/e − ε is a better guarantee than (1 − e^(−c))/c, for any ε > 0.",
    "It is better for 0 < c < 1 and a small enough ε.",
)
def better_guarantee() -> Finding:
    def both(c: arb) -> tuple[arb, arb]:
        return 1 - c / arb(1).exp() - arb(1) / 1000, (1 - (-c).exp()) / c

    (theirs, greedy), (theirs_inside, greedy_inside) = both(arb(1)), both(arb(1) / 2)
    return Finding(
        theirs < greedy,
        theirs_inside > greedy_inside,
        f"At c = 1 and ε = 0.001 the two are {figure(theirs)} and {figure(greedy)}.",
    )


@slip(
    "robustness-of-nothing",
    "Section 1, the robustness factor",
    "The factor is the infimum of f(Π(B))/f(S*(B)) over all capacities B > 0.",
    "Take the infimum over the capacities at which some item fits.",
)
def robustness_of_nothing() -> Finding:
    instance = Instance.additive([2], [1])
    packed, best = Policy(instance).pack(1).value, optimum(instance, 1).value
    return Finding(
        best == 0,
        optimum(instance, 2).value > 0,
        f"With one item of size 2, the ratio at B = 1 is {packed}/{best}.",
    )


SLIPS = (matroid_curvature, better_guarantee, robustness_of_nothing)
