"""A conjecture in a worker: on one instance, on random instances, and down every path."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import cycle, islice, pairwise
from numbers import Real
from time import process_time
from typing import Any, NamedTuple

from subknap.analysis.subsets import set_sizes
from subknap.analysis.user_algorithms import raised_text, with_capacity
from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, simplest
from subknap_proofs.drawing import instances as drawn
from subknap_proofs.drawing.shrinking import shrunk
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.symbolic.paths import Unsettled
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.symbolic.walks import Point, Walk
from subknap_proofs.user_code.purity import Purity
from subknap_proofs.user_code.quantities import is_quantity
from subknap_proofs.user_code.stand_ins import Ending, Follower, answering_symbolically

_SHRINKING_TRIES = 500
# An instance of a path is first tried with whole numbers up to each of these, to be easy to read.
_ROUNDED_TO = (3, 5, 8, 12, 20, 50, 100)


class Failure(NamedTuple):
    instance: Instance  # with its capacity
    fault: str | None = None  # None if the conjecture is false there


@dataclass
class Inquiry:
    """A conjecture and what is known of it so far. Each task of a worker adds to that."""

    functions: Parcel  # the conjecture, and the hypothesis or None, `with_sources`
    has_hypothesis: bool
    curvature: Exact
    timeout: float
    seconds_left: float  # for all paths
    failure: Failure | None = None
    impurity: str | None = None  # why no symbolic run of these functions can be relied on
    doubt: str | None = None  # why some path was not settled
    is_stuck: bool = False  # a path ran out of time, as those of more items probably would
    is_met_on_a_path: bool = False  # an actual instance on some path meets the hypothesis
    division: str | None = None  # a line of the user's on which `/` may round
    # What the function raises at capacity 0 and without items. Many a true statement divides by
    # the capacity or takes a maximum over the items, so this only narrows what is covered.
    left_out: dict[str, str] = field(default_factory=dict)
    # The counts that `check` returns.
    items: int = 0
    instances: int = 0
    cases: int = 0
    cases_met: int = 0
    paths: int = 0
    paths_met: int = 0


class _NoTruthValue(Exception):
    pass


class _Conjecture:
    """The user's functions, unpacked."""

    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry = inquiry
        self._purity = Purity(*inquiry.functions.opened())
        self.claim, self.hypothesis = self._purity.functions

    def holds(self, instance: Any, capacity: Any) -> bool | None:
        """The verdict, or None if the hypothesis is not met. The numbers may be symbolic."""
        try:
            if self.hypothesis is not None and not _truth(self.hypothesis(instance, capacity)):
                return None
            return _truth(self.claim(instance, capacity))
        finally:
            self.inquiry.impurity = self._purity.doubt() or self.inquiry.impurity

    def trial(self, instance: Instance) -> Failure | bool:
        """The failure at the instance's own capacity, or else whether it meets the hypothesis.

        A failure under the default names is tried again with text names, which every file has.
        """
        outcome = self._attempt(instance)
        if isinstance(outcome, bool) or 0 not in instance.names:
            return outcome
        with_text = self._attempt(drawn.renamed(instance, drawn.text_names))
        if outcome.fault and (isinstance(with_text, bool) or not with_text.fault):
            words = f"on items called 0, 1, …, which are not text, the function {outcome.fault}"
            self.inquiry.impurity = self.inquiry.impurity or words
            return with_text
        is_alike = isinstance(with_text, Failure) and with_text.fault == outcome.fault
        return with_text if is_alike else outcome

    def trials(self, instance: Instance, at_zero: bool) -> Iterator[Failure | bool]:
        capacities = [0] if at_zero else _capacities(instance)
        return (self.trial(with_capacity(instance, capacity)) for capacity in capacities)

    def _attempt(self, instance: Instance) -> Failure | bool:
        try:
            with killed_after(self.inquiry.timeout, doing=instance):
                holds = self.holds(with_capacity(instance, instance.capacity), instance.capacity)
        except _NoTruthValue as result:
            return Failure(instance, f"returns {result}, not a truth value")
        except BaseException as error:
            return Failure(instance, raised_text(error))
        return Failure(instance) if holds is False else holds is True


def _truth(result: Any) -> bool:
    """Read a truth value. None is refused, as is a generator or pair, which is always true."""
    if is_quantity(result) or isinstance(result, Real) or getattr(result, "shape", None) == ():
        return bool(result)
    if result is None or result:
        raise _NoTruthValue("None" if result is None else f"a {type(result).__name__}")
    return False


def _capacities(instance: Instance) -> list[Exact]:
    """The size of every set, one capacity between each two, and one below and above all."""
    exact_fits = set_sizes(instance, 1 << len(instance)) or []
    ends = pairwise([0, *exact_fits, sum(instance.sizes) + 2])
    # Whole where it can be, since such an instance is easier to read.
    between = (b - 1 if b - a > 1 else simplest(Fraction(a + b, 2)) for a, b in ends)
    return [*exact_fits, *between]


def replay(inquiry: Inquiry, instance: Instance) -> Failure | bool:
    return _Conjecture(inquiry).trial(instance)


def search(inquiry: Inquiry, seed: int, count: int) -> Inquiry:
    """Try so many random instances, each at all its capacities, and shrink the first failure."""
    conjecture = _Conjecture(inquiry)
    instances = [
        drawn.renamed(drawn.within_curvature(one, inquiry.curvature), naming)
        for one, naming in zip(islice(drawn.random_instances(seed), count), cycle(drawn.NAMINGS))
    ]
    # Ordinary cases come first, as they make better counterexamples.
    for at_zero in (False, True):
        for instance in (*instances, Instance.additive([], [])):
            edge = "Without items" if not instance.names else "At capacity 0" if at_zero else None
            inquiry.instances += edge is None
            for outcome in conjecture.trials(instance, at_zero):
                if isinstance(outcome, Failure) and outcome.fault and edge:
                    inquiry.left_out.setdefault(edge, outcome.fault)
                    continue
                inquiry.cases += 1
                inquiry.cases_met += outcome is not False
                if isinstance(outcome, Failure):
                    inquiry.failure = _smallest(conjecture, outcome)
                    return inquiry
    return inquiry


def _smallest(conjecture: _Conjecture, failure: Failure) -> Failure:
    def fails(instance: Instance) -> bool:
        nonlocal failure
        if 0 in failure.instance.names:  # shrinking turns all names into text
            instance = drawn.renamed(instance, range)
        if instance.curvature <= conjecture.inquiry.curvature:
            for outcome in conjecture.trials(instance, failure.instance.capacity == 0):
                # A counterexample must not shrink into an exception, which would be another fault.
                if isinstance(outcome, Failure) and (failure.fault or not outcome.fault):
                    failure = outcome
                    return True
        return False

    shrunk(with_capacity(failure.instance, None), fails, _SHRINKING_TRIES)
    return failure


def follow(inquiry: Inquiry, items: int) -> Inquiry:
    """Follow every path on the instances of so many items, with the default names 0, 1, …"""
    deadline = process_time() + inquiry.seconds_left
    try:
        walk = _ConjectureWalk(inquiry, items)
        with answering_symbolically():
            walk.advance(lambda: process_time() < deadline)
        if walk.pending:
            raise Unsettled(f"the time limit came before the last path for {items} items")
    except Unsettled as reason:
        inquiry.doubt = inquiry.doubt or str(reason)
    if not (inquiry.failure or inquiry.impurity or inquiry.doubt):
        inquiry.items = items
    inquiry.seconds_left = deadline - process_time()
    return inquiry


class _ConjectureWalk(Walk[Ending, Failure]):
    most_unconfirmed = 40

    def __init__(self, inquiry: Inquiry, items: int) -> None:
        self._inquiry, self._conjecture = inquiry, _Conjecture(inquiry)
        shape = Shape(items, None, inquiry.curvature, worthless=True)
        self._follower = Follower(shape, inquiry.timeout)
        super().__init__(self._follower.explorer)

    def run(self) -> Ending:
        return self._follower.run(self._conjecture.holds, self.explorer.inputs.capacity)

    def examine(self, ending: Ending | Exception) -> None:
        assert isinstance(ending, Ending), ending
        inquiry = self._inquiry
        inquiry.paths += 1
        inquiry.paths_met += ending.result is not None
        inquiry.division = inquiry.division or self._follower.doubts.division
        if ending.result is False or ending.raised or (ending.doubt and not self.doubt):
            unconfirmed = (
                f"it {'raises' if ending.raised else 'fails'} on a path that the solver did not "
                "rule out, though on no instance that was found for it"
            )
            self.suspect(ending.doubt or unconfirmed, is_false=ending.result is False)
        elif ending.result and inquiry.has_hypothesis and not inquiry.is_met_on_a_path:
            self.try_instances()
        if self._follower.is_stuck:
            inquiry.is_stuck, self.doubt = True, self.doubt or ending.doubt
            self.pending.clear()
        inquiry.doubt = inquiry.doubt or self.doubt
        # A counterexample from the search is worth more than an exception from here.
        if self.failure and not (self.failure.fault and inquiry.failure):
            inquiry.failure = self.failure

    def replay(self, point: Point) -> Failure | None:
        for instance in self._instances_near(point):
            if isinstance(outcome := self._conjecture.trial(instance), Failure):
                return outcome
            self._inquiry.is_met_on_a_path |= outcome
        return None

    def _instances_near(self, point: Point) -> Iterator[Instance]:
        """Rounded and scaled copies of the point, which may leave the path, and then the point."""
        space = self.explorer.space
        lengths = [point(length) for length in (*space.sizes, space.inputs.capacity)]
        exact: list[Sequence[Exact]] = [lengths, point.values()]
        whole: list[Sequence[Exact]] = [drawn.smallest_whole(numbers) for numbers in exact]
        rounded = ([_rounded(numbers, top) for numbers in whole] for top in _ROUNDED_TO)
        for (*sizes, capacity), values in (*rounded, whole, exact):
            with suppress(InputError):
                instance = Instance.table(sizes, values, capacity=capacity)
                if capacity and instance.curvature <= space.shape.curvature:
                    yield instance


def _rounded(numbers: Sequence[Exact], top: int) -> Sequence[Exact]:
    return [round(Fraction(number * top, max(*numbers, top))) for number in numbers]
