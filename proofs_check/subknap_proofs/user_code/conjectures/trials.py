"""A conjecture on concrete instances: one trial, and the random search. These run in a worker."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from numbers import Real
from typing import Any, NamedTuple

from subknap.analysis.user_columns import set_sizes
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap.objectives.table import members, tabulate
from subknap.user_algorithms import raised_text, with_capacity
from subknap_proofs.claim import Case
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.symbolic.witnesses import whole
from subknap_proofs.testing.specimen import Specimen
from subknap_proofs.user_code.purity import Purity
from subknap_proofs.user_code.quantities import is_quantity


@dataclass(frozen=True)
class Posed:
    """A conjecture as it travels to a worker."""

    functions: Parcel  # the conjecture, and the hypothesis or None
    curvature: Exact
    timeout: float


class Failure(NamedTuple):
    instance: Instance  # with its capacity
    fault: str | None = None  # None if the conjecture is false there


class _NoTruthValue(Exception):
    pass


class Conjecture:
    def __init__(self, posed: Posed) -> None:
        self.posed = posed
        self.claim, self.hypothesis = posed.functions.opened()
        self.purity = Purity(self.claim, self.hypothesis)

    def holds(self, instance: Any, capacity: Any) -> bool | None:
        """None if the hypothesis is not met. The numbers may be symbolic."""
        try:
            if self.hypothesis is not None and not _truth(self.hypothesis(instance, capacity)):
                return None
            return _truth(self.claim(instance, capacity))
        finally:
            self.purity.doubt()

    def trial(self, instance: Instance) -> Failure | bool:
        """At the instance's own capacity. Without a failure, whether it meets the hypothesis."""
        try:
            with killed_after(self.posed.timeout, doing=instance):
                holds = self.holds(with_capacity(instance, instance.capacity), instance.capacity)
        except _NoTruthValue as result:
            return Failure(instance, f"returns {result}, not a truth value")
        except BaseException as error:
            return Failure(instance, raised_text(error))
        return Failure(instance) if holds is False else holds is True


def _truth(result: Any) -> bool:
    """A generator or a pair would pass for true, and a missing `return` for false."""
    if is_quantity(result) or isinstance(result, Real) or getattr(result, "shape", None) == ():
        return bool(result)
    if result is None or result:
        raise _NoTruthValue("None" if result is None else f"a {type(result).__name__}")
    return False


class Searched(NamedTuple):
    instances: int
    cases: int
    met: int
    failure: Failure | None
    doubt: str | None


def search(posed: Posed, seed: int, rounds: int) -> Searched:
    from hypothesis.configuration import set_hypothesis_home_dir
    from hypothesis.errors import HypothesisException

    from subknap_proofs.testing.random_search import RandomSearch

    set_hypothesis_home_dir(os.devnull)  # or it leaves a folder in the user's
    conjecture = Conjecture(posed)
    smallest: Failure | None = None

    def cases(specimen: Specimen) -> Iterator[Case]:
        nonlocal smallest
        instance = _within_curvature(specimen.instance, posed.curvature)
        for capacity in _capacities(instance):
            outcome = conjecture.trial(with_capacity(instance, capacity))
            if isinstance(outcome, bool):
                yield Case(outcome or None, {})
            # A counterexample must not shrink into an exception, which would be another fault.
            elif not (outcome.fault and smallest and not smallest.fault):
                smallest = outcome
                yield Case(False, {})

    searching = RandomSearch(cases, False, str(seed))
    # Hypothesis objects to a function that answers the same question in two ways.
    with suppress(HypothesisException):
        while not smallest and searching.rounds < rounds:
            searching.next_round(shrink=True)
    tally = searching.tally
    doubt = conjecture.purity.doubt()
    return Searched(len(searching.seen), tally.cases, tally.nontrivial, smallest, doubt)


def replay(posed: Posed, instance: Instance) -> Failure | bool:
    return Conjecture(posed).trial(instance)


def _capacities(instance: Instance) -> list[Exact]:
    """The size of every set, one capacity between each two, and one below and above all."""
    exact_fits = set_sizes(instance, 1 << len(instance)) or []
    ends = pairwise([0, *exact_fits, exact_fits[-1] + 2])
    # Whole where it can be, since such an instance is easier to read.
    between = (b - 1 if b - a > 1 else simplest(Fraction(a + b, 2)) for a, b in ends)
    return [*exact_fits, *between]


def _within_curvature(instance: Instance, most: Exact) -> Instance:
    """Mixing f with the sum of its single values scales the curvature by f's share."""
    if instance.curvature <= most:
        return instance
    share = Fraction(most) / instance.curvature
    values = tabulate(instance.function, len(instance))
    mixed = (
        share * value + (1 - share) * sum(values[1 << item] for item in members(mask))
        for mask, value in enumerate(values)
    )
    return Instance.table(dict(zip(instance.names, instance.sizes, strict=True)), whole(mixed))
