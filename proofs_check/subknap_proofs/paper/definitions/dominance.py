"""Comparing one algorithm with another, or with α(c) times the optimum, capacity by capacity.

All of these values are step functions of the capacity, so it is enough to compare them at the
capacities where a step begins.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Literal, TypeAlias

from subknap.api import ALGORITHMS
from subknap.numbers import Exact, ratio
from subknap.paper.alpha import at_least_alpha
from subknap_proofs.claim import NOT_MET, Case, Predicate
from subknap_proofs.testing.specimen import Specimen

AlgorithmName: TypeAlias = Literal["mgreedy", "agreedy", "policy"]

HYPOTHESIS = "some item fits"
STRICTLY = "with a strict inequality"
_BELOW_OPTIMUM = "below the optimum"


def never_worse(one: AlgorithmName, other: AlgorithmName, specimen: Specimen) -> Iterator[Case]:
    """Check that the first algorithm is feasible, and reaches the value of the second."""
    for capacity in specimen.capacities(policy="policy" in (one, other)):
        packed = {str(name): getattr(specimen, name)(capacity) for name in (one, other)}
        better, worse = map(specimen.value, packed.values())
        feasible = all(specimen.problem.size(items) <= capacity for items in packed.values())
        if feasible and not specimen.problem.up_to(capacity):
            yield NOT_MET
        else:
            place = {"capacity": capacity, **packed, "value": better, "bound": worse}
            yield Case(feasible and better >= worse, place, (STRICTLY,) * (better > worse))


def guarantee_of(algorithm: AlgorithmName, too_much: Fraction) -> Predicate:
    """The check that the algorithm reaches α(c). Its false twin asks for `too_much` more."""
    who = "the policy" if algorithm == "policy" else ALGORITHMS[algorithm].title
    return Predicate(
        partial(_reaches_alpha, algorithm, 0),
        HYPOTHESIS,
        twins={f"{who} reaches α(c) + {too_much}": partial(_reaches_alpha, algorithm, too_much)},
        branches={_BELOW_OPTIMUM: 200},
    )


def _reaches_alpha(algorithm: AlgorithmName, surplus: Exact, specimen: Specimen) -> Iterator[Case]:
    """Check that the algorithm is feasible, and reaches α(c) + surplus times the optimum."""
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
            (_BELOW_OPTIMUM,) * (share < 1),
        )
