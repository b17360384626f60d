"""A conjecture on concrete instances: one trial, and the random search. These run in a worker."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import cycle, islice, pairwise
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from subknap.analysis.user_columns import set_sizes
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap.user_algorithms import raised_text, with_capacity
from subknap_proofs.drawing.instances import (
    NAMINGS,
    random_instances,
    renamed,
    within_curvature,
)
from subknap_proofs.drawing.shrinking import shrunk
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.user_code.purity import Purity
from subknap_proofs.user_code.quantities import is_quantity

Naming: TypeAlias = Callable[[int], Sequence[Hashable]]

_SHRINKING_TRIES = 500


@dataclass(frozen=True)
class Posed:
    """A conjecture as it travels to a worker."""

    functions: Parcel  # the conjecture, and the hypothesis or None, `with_sources`
    curvature: Exact
    timeout: float


class Failure(NamedTuple):
    instance: Instance  # with its capacity
    fault: str | None = None  # None if the conjecture is false there


class _NoTruthValue(Exception):
    pass


class Conjecture:
    """The user's functions, in the worker."""

    def __init__(self, posed: Posed) -> None:
        self.posed = posed
        (self.claim, self.hypothesis), sources = posed.functions.opened()
        self._purity = Purity([self.claim, self.hypothesis], sources)
        self._needs_text: str | None = None

    def doubt(self) -> str | None:
        """Why the symbolic runs of these functions cannot be relied on, if so."""
        return self._purity.doubt() or self._needs_text

    def holds(self, instance: Any, capacity: Any) -> bool | None:
        """None if the hypothesis is not met. The numbers may be symbolic."""
        try:
            if self.hypothesis is not None and not _truth(self.hypothesis(instance, capacity)):
                return None
            return _truth(self.claim(instance, capacity))
        finally:
            self._purity.doubt()

    def trial(self, instance: Instance) -> Failure | bool:
        """The failure at the instance's own capacity, or else whether it meets the hypothesis.

        A function that needs names to be text, as they are in every file, is given such names.
        """
        outcome = self._attempt(instance)
        if isinstance(outcome, Failure) and outcome.fault and 0 in instance.names:
            with_text = self._attempt(renamed(instance, NAMINGS["text"](len(instance))))
            if isinstance(with_text, bool) or not with_text.fault:
                words = f"on items called 0, 1, …, which are not text, the function {outcome.fault}"
                self._needs_text = self._needs_text or words
                return with_text
        return outcome

    def _attempt(self, instance: Instance) -> Failure | bool:
        try:
            with killed_after(self.posed.timeout, doing=instance):
                holds = self.holds(with_capacity(instance, instance.capacity), instance.capacity)
        except _NoTruthValue as result:
            return Failure(instance, f"returns {result}, not a truth value")
        except BaseException as error:
            return Failure(instance, raised_text(error))
        return Failure(instance) if holds is False else holds is True


def _truth(result: Any) -> bool:
    """Refuses a generator or a pair, which would pass for true, and a missing `return`."""
    if is_quantity(result) or isinstance(result, Real) or getattr(result, "shape", None) == ():
        return bool(result)
    if result is None or result:
        raise _NoTruthValue("None" if result is None else f"a {type(result).__name__}")
    return False


def replay(posed: Posed, instance: Instance) -> Failure | bool:
    return Conjecture(posed).trial(instance)


@dataclass
class Searched:
    """What the random search found."""

    instances: int = 0
    cases: int = 0
    met: int = 0
    failure: Failure | None = None
    doubt: str | None = None
    # The function's faults "at capacity 0" and "without items". Many a true statement divides by
    # the capacity or takes a maximum over the items, so these only narrow what is covered.
    left_out: dict[str, str] = field(default_factory=dict)


def search(posed: Posed, seed: int, count: int) -> Searched:
    """Try so many random instances, each at all its capacities, and shrink the first failure."""
    conjecture, found = Conjecture(posed), Searched()
    for instance, naming, capacities in _questions(seed, count, posed.curvature):
        edge = "without items" if not instance.names else "at capacity 0" * (capacities is _zero)
        found.instances += capacities is not _zero
        for outcome in _trials(conjecture, instance, naming, capacities):
            if isinstance(outcome, Failure) and outcome.fault and edge:
                found.left_out.setdefault(edge, outcome.fault)
                continue
            found.cases += 1
            found.met += outcome is not False
            if isinstance(outcome, Failure):
                found.failure = _smallest(conjecture, outcome, naming, capacities)
                break
        if found.failure:
            break
    found.doubt = conjecture.doubt()
    return found


Capacities: TypeAlias = Callable[[Instance], Sequence[Exact]]


def _questions(
    seed: int, count: int, curvature: Exact
) -> Iterator[tuple[Instance, Naming, Capacities]]:
    """The namings take turns. Ordinary cases come first, as they make better counterexamples."""
    drawn = [within_curvature(one, curvature) for one in islice(random_instances(seed), count)]
    instances = [*drawn, Instance.additive([], [])] if count else []
    for capacities in (_positive_capacities, _zero):
        for instance, naming in zip(instances, cycle(NAMINGS.values())):
            yield instance, naming, capacities


def _zero(instance: Instance) -> list[Exact]:
    return [0]


def _positive_capacities(instance: Instance) -> list[Exact]:
    """The size of every set, one capacity between each two, and one below and above all."""
    exact_fits = set_sizes(instance, 1 << len(instance)) or []
    ends = pairwise([0, *exact_fits, sum(instance.sizes) + 2])
    # Whole where it can be, since such an instance is easier to read.
    between = (b - 1 if b - a > 1 else simplest(Fraction(a + b, 2)) for a, b in ends)
    return [*exact_fits, *between]


def _trials(
    conjecture: Conjecture, instance: Instance, naming: Naming, capacities: Capacities
) -> Iterator[Failure | bool]:
    named = renamed(instance, naming(len(instance)))
    return (conjecture.trial(with_capacity(named, capacity)) for capacity in capacities(named))


def _smallest(
    conjecture: Conjecture, failure: Failure, naming: Naming, capacities: Capacities
) -> Failure:
    def fails(instance: Instance) -> bool:
        nonlocal failure
        if instance.curvature <= conjecture.posed.curvature:
            for outcome in _trials(conjecture, instance, naming, capacities):
                # A counterexample must not shrink into an exception, which would be another fault.
                if isinstance(outcome, Failure) and (failure.fault or not outcome.fault):
                    failure = outcome
                    return True
        return False

    shrunk(with_capacity(failure.instance, None), fails, _SHRINKING_TRIES)
    return failure
