"""Errata in Section 1."""

from subknap import Instance, Policy, optimum
from subknap_proofs.paper.errata.entry import Counterexample, erratum


@erratum(
    "curvature-of-worthless-item",
    "omission",
    ["curvature-additive"],
    where="Section 1, the definition of curvature",
    printed="c is 1 less the minimum of (f(N) − f(N ∖ {j}))/f({j}) over all items j.",
    repair="Drop the items of value 0 first, as Section 2.1 goes on to do.",
)
def curvature_of_worthless_item() -> Counterexample:
    instance = Instance.additive({"a": 1, "b": 1}, [1, 0])
    last, alone = instance.gain("b", ["a"]), instance.value("b")
    return Counterexample(
        alone == 0,
        instance.curvature == 0,
        f"With additive items of values 1 and 0, the second quotient is {last}/{alone}.",
    )


@erratum(
    "robustness-of-nothing",
    "omission",
    ["theorem-4.5"],
    where="Section 1, the robustness factor",
    printed="The factor is the infimum of f(Π(B))/f(S*(B)) over the capacities B > 0.",
    repair="Take the infimum over the capacities at which some item fits.",
)
def robustness_of_nothing() -> Counterexample:
    instance = Instance.additive([2], [1])
    packed, best = Policy(instance).pack(1).value, optimum(instance, 1).value
    return Counterexample(
        best == 0,
        optimum(instance, 2).value > 0,
        f"With one item of size 2, the ratio at B = 1 is {packed}/{best}.",
    )
