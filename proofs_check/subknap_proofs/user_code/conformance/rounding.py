"""Whether double precision could decide one of a case's comparisons otherwise than we do.

Nothing is computed in floats here, since programs differ in their formulas. Doubles add and compare
whole numbers below 2^53 exactly. Any other two numbers must be further apart than rounding reaches.
"""

import json
from collections.abc import Iterable, Iterator
from enum import IntEnum
from fractions import Fraction
from itertools import accumulate, pairwise

from subknap.analysis.subsets import set_sizes
from subknap.api import ALGORITHMS
from subknap.numbers import Exact, ratio
from subknap_proofs.user_code.conformance.exercise import Exercise

# Relative to the numbers involved, 2^13 roundings; a sum over 12 items takes far fewer.
REACH = Fraction(1, 2**40)
_WHOLE_DOUBLES = 2**53


class Risk(IntEnum):
    """How easily rounding could change an answer."""

    NONE = 0
    # Equal densities of unlike items: gain / size keeps them equal, gain * (1 / size) may not.
    FORMULA = 1
    NEAR_TIE = 2


def risk_to_listing(case: Exercise) -> Risk:
    """The highest risk in the listing's comparisons, and in a few that a variant of it may make."""
    sizes = case.instance.sizes
    tried = [step.item for step, _ in case.choices]
    if ALGORITHMS[case.algorithm].is_policy:
        tried = case.instance.positions(case.expected)
    loads = (
        load + sizes[item]
        for count, load in enumerate(accumulate((sizes[item] for item in tried), initial=0))
        for item in range(len(sizes))
        if item not in tried[:count]
    )
    return max(_risk_to_fits(case, loads), *_risks_to_choices(case), Risk.NONE)


def risk_to_feasibility(case: Exercise) -> Risk:
    """The highest risk in deciding whether a set fits, over all sets."""
    if _has_whole_sizes(case):  # which saves adding up all sets
        return Risk.NONE
    return _risk_to_fits(case, [0, *(set_sizes(case.instance, 1 << len(case.instance)) or [])])


def _risk_to_fits(case: Exercise, loads: Iterable[Exact]) -> Risk:
    if _has_whole_sizes(case):
        return Risk.NONE
    sizes = case.instance.sizes
    error = REACH * (sum(sizes) + case.capacity)
    is_near = any(-error <= load - case.capacity <= error for load in loads) or any(
        larger - smaller <= error for smaller, larger in pairwise(sorted(set(sizes)))
    )
    return Risk.NEAR_TIE if is_near else Risk.NONE


def _risks_to_choices(case: Exercise) -> Iterator[Risk]:
    sizes, singles = case.instance.sizes, case.instance.problem.single_values
    error = 0 if _has_whole_values(case) else REACH * sum(singles)  # of any value or gain
    for step, rivals in case.choices:
        if error and any(
            abs(value - step.prefix_value) <= error for value in (step.gain, singles[step.item])
        ):
            yield Risk.NEAR_TIE
        size = sizes[step.item]
        best = ratio(step.gain, size)
        for rival, gain in rivals.items():
            if not error and gain == step.gain and (gain == 0 or sizes[rival] == size):
                continue  # equal by any formula
            lead = best - ratio(gain, sizes[rival])
            if not (lead or error) and _has_whole_sizes(case):
                yield Risk.FORMULA
            elif lead <= REACH * best + ratio(2 * error, min(size, sizes[rival])):
                yield Risk.NEAR_TIE


def _has_whole_sizes(case: Exercise) -> bool:
    numbers = [case.capacity, *case.instance.sizes]
    return all(number.denominator == 1 for number in numbers) and sum(numbers) < _WHOLE_DOUBLES


def _has_whole_values(case: Exercise) -> bool:
    items = [item | {"size": None} for item in case.document["items"]]
    has_fraction = "/" in json.dumps(case.document | {"format": None, "items": items})
    return not has_fraction and sum(case.instance.problem.single_values) < _WHOLE_DOUBLES
