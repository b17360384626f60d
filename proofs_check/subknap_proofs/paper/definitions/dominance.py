"""Comparing one algorithm with another, or with α(c) times the optimum, capacity by capacity.

All of these values are step functions of the capacity, so it is enough to compare them at the
capacities where a step begins.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Literal

from subknap.numbers import Exact, ratio
from subknap.paper.alpha import at_least_alpha
from subknap_proofs.claim import NOT_MET, Case
from subknap_proofs.testing.specimen import Items, Specimen

HYPOTHESIS = "some item fits"
STRICTLY = "with a strict inequality"
BELOW_OPTIMUM = "below the optimum"


def never_worse(
    specimen: Specimen, capacities: Iterable[Exact], **algorithms: Callable[[Exact], Items]
) -> Iterator[Case]:
    """The first of two algorithms is feasible and reaches the value of the second."""
    for capacity in capacities:
        packed = {name: algorithm(capacity) for name, algorithm in algorithms.items()}
        better, worse = map(specimen.value, packed.values())
        feasible = all(specimen.problem.size(items) <= capacity for items in packed.values())
        if feasible and not specimen.problem.up_to(capacity):
            yield NOT_MET
        else:
            place = {"capacity": capacity, **packed, "value": better, "bound": worse}
            yield Case(feasible and better >= worse, place, (STRICTLY,) * (better > worse))


def reaches_alpha(
    algorithm: Literal["mgreedy", "agreedy", "policy"], specimen: Specimen, surplus: Exact = 0
) -> Iterator[Case]:
    """The algorithm is feasible and reaches α(c) + surplus times the optimum."""
    steps = specimen.policy_capacities if algorithm == "policy" else specimen.greedy_capacities
    curvature = specimen.instance.curvature
    for capacity in sorted(specimen.optimum_capacities | steps):
        if (optimum := specimen.optimum(capacity)) == 0:
            yield NOT_MET
            continue
        packed = getattr(specimen, algorithm)(capacity)
        share = ratio(specimen.value(packed), optimum)
        yield Case(
            specimen.problem.size(packed) <= capacity
            and at_least_alpha(share - surplus, curvature),
            {"capacity": capacity, "packed": packed, "ratio": share, "curvature": curvature},
            (BELOW_OPTIMUM,) * (share < 1),
        )
