"""`check`: a user's conjecture, on random instances and then on symbolic numbers."""

from collections.abc import Callable
from dataclasses import replace
from itertools import takewhile
from typing import Any, TypeAlias

from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import NumberLike, in_unit_interval, positive, shown, text
from subknap_proofs.processes.parcels import CannotTravel
from subknap_proofs.processes.workers import Killed, Worker
from subknap_proofs.user_code.conjectures.following import Followed, follow
from subknap_proofs.user_code.conjectures.results import Checked
from subknap_proofs.user_code.conjectures.trials import Failure, Posed, Searched, replay, search
from subknap_proofs.user_code.purity import with_sources

__all__ = ["Checked", "check"]

Statement: TypeAlias = Callable[[Instance, Any], object]

MOST_ITEMS = 5
SEARCHED_INSTANCES = 200
_LONGEST = 10**9  # seconds


def check(
    conjecture: Statement,
    items: int = 3,
    seed: int = 0,
    *,
    hypothesis: Statement | None = None,
    curvature: NumberLike = 1,
    timeout: NumberLike = 10,
    time_limit: NumberLike = 60,
    report: Callable[[int, int | None], None] = lambda done, total: None,
) -> Checked:
    """Check a conjecture of your own, on random instances and then on all small ones.

    The search tries 200 instances of 2 to 5 items, at capacity 0 and at every capacity where
    another set fits, and the instance without items. Their items have the default names 0, 1, …,
    or text names, in or out of order. Then the conjecture runs on symbolic numbers, down every
    path, so that it is also refuted if it fails at one exact ratio. It runs in a worker process.

    Parameters
    ----------
    conjecture
        A function `(instance, capacity)` that returns a truth value. It may be a lambda.
    items
        Follow every path for up to so many items, from 1 to 5.
    seed
        Chooses the random instances.
    hypothesis
        A function like `conjecture`. Only where it is true must the conjecture hold.
    curvature
        The highest curvature that f may have.
    timeout, time_limit
        Seconds of processor time for one call of the conjecture, and for all paths together.
    report
        Called as `report(done, total)` to show progress.

    Returns
    -------
    A result that is true unless it is "refuted" or "unknown", so `assert check(…)` is a test. Its
    attributes are `status`, `reason`, `instance`, `capacity`, `items`, `covers`, and the counts
    `instances`, `cases`, `cases_met`, `paths` and `paths_met`. The status is one of these:

    - "bounded": the conjecture holds on all the instances that `covers` describes.
    - "tested": no failure was found, and `reason` says why not every path could be followed.
    - "refuted": it is false on `instance` at `capacity`, also in a fresh process.
    - "unknown": it raised or hung there, or no instance met the hypothesis.

    Examples
    --------
    >>> import subknap, subknap_proofs
    >>> def always_optimal(instance, capacity):
    ...     best = subknap.optimum(instance, capacity)
    ...     return subknap.agreedy(instance, capacity).value == best.value
    >>> subknap_proofs.check(always_optimal, items=2).status
    'refuted'
    """
    for place, function in (("conjecture", conjecture), ("hypothesis", hypothesis)):
        if not callable(function) and (function is not None or place == "conjecture"):
            raise InputError(
                f"{place}: {shown(function)} is not a function of an instance and a capacity"
            )
    if type(items) is not int or items < 1:
        raise InputError(f"items: {shown(items)} is not a whole number from 1 to {MOST_ITEMS}")
    if items > MOST_ITEMS:
        raise LimitError(f"items: every path can be followed for at most {MOST_ITEMS} items")
    if type(seed) is not int:
        raise InputError(f"seed: {shown(seed)} is not a whole number")
    most = in_unit_interval(curvature, "curvature")
    for_a_call = float(min(positive(timeout, "timeout"), _LONGEST))
    for_all_paths = float(min(positive(time_limit, "time limit"), _LONGEST))
    result = Checked("unknown", "", has_hypothesis=hypothesis is not None)
    try:
        posed = Posed(with_sources(conjecture, hypothesis), most, for_a_call)
        with Worker() as worker:
            return _Checking(posed, worker, result, report).run(items, seed, for_all_paths)
    except CannotTravel as reason:
        return replace(result, reason=str(reason))


class _Checking:
    """The caller's side of one check, which gives the worker its tasks and judges the answers."""

    def __init__(
        self, posed: Posed, worker: Worker, blank: Checked, report: Callable[[int, int], None]
    ) -> None:
        self._posed, self._worker, self._report = posed, worker, report
        self._result = blank
        self._searched = Searched()
        self._failure: Failure | None = None
        self._followed: list[Followed] = []  # for 1, 2, … items

    def run(self, items: int, seed: int, seconds: float) -> Checked:
        try:
            self._search(seed)
            # After a failure, only a smaller counterexample is of interest.
            for count in range(1, items + 1):
                if self._failure and (self._failure.fault or len(self._failure.instance) < count):
                    break
                self._report(count, items + 1)
                found = self._follow(count, seconds - sum(f.seconds for f in self._followed))
                self._followed.append(found)
                if found.failure and not (found.failure.fault and self._failure):
                    self._failure = found.failure
                if found.is_stuck:
                    break
            self._result = replace(
                self._result,
                paths=sum(found.paths for found in self._followed),
                paths_met=sum(found.met for found in self._followed),
            )
            return self._failed(self._failure) if self._failure else self._passed()
        except Killed as killed:
            return self._at(killed.doing, status="unknown", reason=self._ended(killed))

    def _search(self, seed: int) -> None:
        found = self._worker.run(search, (self._posed, seed, SEARCHED_INSTANCES), {})
        self._searched, self._failure = found, found.failure
        self._result = replace(
            self._result, instances=found.instances, cases=found.cases, cases_met=found.met
        )

    def _follow(self, items: int, seconds: float) -> Followed:
        if seconds <= 0:
            return Followed(doubt=f"the time limit came before the paths for {items} items")
        try:
            # The worker keeps to the limit by itself, unless a solver or one path does not.
            limit = seconds + 4 * self._posed.timeout
            return self._worker.call(limit, follow, self._posed, items, seconds)
        except Killed as killed:
            if killed.doing is not None and not self._failure:
                raise
            return Followed(doubt=f"on the paths for {items} items, {killed}", is_stuck=True)

    def _failed(self, failure: Failure) -> Checked:
        with Worker() as fresh:
            again = fresh.run(replay, (self._posed, failure.instance), {})
        if isinstance(again, bool):
            cause = self._searched.doubt or "it may depend on the order of a set of names"
            what = failure.fault or "is false"
            reason = f"it {what} on this instance, but not in a fresh process: {cause}"
        elif again.fault:
            reason = f"on this instance the function {again.fault}"
        else:
            reason = "it is false on this instance, which was replayed in a fresh process"
            if 0 in failure.instance.names:
                reason += "; the names of its items are numbers"
            return self._at(failure.instance, status="refuted", reason=reason)
        return self._at(failure.instance, status="unknown", reason=reason)

    def _passed(self) -> Checked:
        result, followed = self._result, self._followed
        doubt = next((found.doubt for found in followed if found.doubt), self._searched.doubt)
        if result.has_hypothesis and not any(found.is_met for found in followed):
            if not result.cases_met:
                return replace(result, reason="no instance that was tried meets the hypothesis")
            doubt = doubt or f"no instance of up to {len(followed)} items meets the hypothesis"
        if doubt:
            clean = (
                0 if self._searched.doubt else len(list(takewhile(lambda f: not f.doubt, followed)))
            )
            return replace(result, status="tested", reason=doubt, items=clean)
        empty = self._follow(0, self._posed.timeout)
        if empty.failure and not empty.failure.fault:
            return self._failed(empty.failure)
        covers = self._coverage(with_empty=not (empty.failure or empty.doubt))
        reason = "it holds on every path"
        return replace(result, status="bounded", reason=reason, items=len(followed), covers=covers)

    def _coverage(self, with_empty: bool) -> str:
        items, curvature = len(self._followed), self._posed.curvature
        words = (
            f"every instance of {'at most' if with_empty else 'at least 1 and at most'} {items} "
            f"item{'s' * (items > 1)} with the default names 0, 1, …: all positive sizes, every "
            "capacity above 0, and every monotone submodular f"
            + (f" of curvature at most {text(curvature)}" if curvature < 1 else "")
            + ", with ties and worthless items. Other names and capacity 0 were only searched"
        )
        for where, fault in self._searched.left_out.items():
            words += f". {where.capitalize()} the function {fault}"
        if division := next((found.division for found in self._followed if found.division), None):
            words += (
                f". {division} divides with /, which rounds two ints to a float. So this covers "
                "only whole sizes, values and capacities, and only while the quotients and what "
                "they are compared with have numerators and denominators below 2^26. "
                "Fraction(a, b) lifts that"
            )
        return words

    def _at(self, instance: Instance | None, **verdict: Any) -> Checked:
        capacity = None if instance is None else instance.capacity
        return replace(self._result, instance=instance, capacity=capacity, **verdict)

    def _ended(self, killed: Killed) -> str:
        if killed.doing is None:
            return str(killed)
        if killed.at_limit:
            return f"on this instance the function hangs: no answer in {self._posed.timeout:g} s"
        return f"on this instance the function crashes: {killed}"
