"""`check`: gives a worker its tasks about a user's conjecture, and judges the answers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from textwrap import fill
from typing import Any, Literal, TypeAlias

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Exact, NumberLike, in_unit_interval, positive, shown, text, whole_number
from subknap.progress import Progress, silent
from subknap.render.instance import instance_lines
from subknap.render.numbers import counted
from subknap_proofs.processes.parcels import CannotTravel
from subknap_proofs.processes.workers import Killed, Worker
from subknap_proofs.user_code.purity import with_sources
from subknap_proofs.user_code.stand_ins import fatal_fault
from subknap_proofs.user_code.trials import Failure, Inquiry, follow, replay, search

UserStatement: TypeAlias = Callable[[Instance, Any], object]
ConjectureStatus: TypeAlias = Literal["refuted", "bounded", "tested", "unknown"]

MOST_ITEMS = 5
SEARCHED_INSTANCES = 200
COUNTS = ("items", "instances", "cases", "cases_met", "paths", "paths_met")
_LONGEST = 10**9  # seconds


@dataclass(frozen=True)
class Checked:
    """The result of `check`, whose docstring describes the attributes."""

    status: ConjectureStatus
    reason: str
    instance: Instance | None = None
    covers: str | None = None
    items: int = 0
    instances: int = 0
    cases: int = 0
    cases_met: int = 0
    paths: int = 0
    paths_met: int = 0
    has_hypothesis: bool = False

    @property
    def capacity(self) -> Exact | None:
        return None if self.instance is None else self.instance.capacity

    def __bool__(self) -> bool:
        return self.status in ("bounded", "tested")

    def __str__(self) -> str:
        rows = {"status": self.status, "reason": self.reason, "covers": self.covers}
        tried = f"{counted(self.cases, 'capacity', 'capacities')} on "
        for label, count, what, met in (
            ("search", self.cases, tried + counted(self.instances, "instance"), self.cases_met),
            ("symbolic", self.paths, counted(self.paths, "path"), self.paths_met),
        ):
            meeting = f", of which {met:,} met the hypothesis" if self.has_hypothesis else ""
            rows[label] = what + meeting if count else None
        lines = [
            fill(f"{label:<10}{words}", 100, subsequent_indent=" " * 10, break_on_hyphens=False)
            for label, words in rows.items()
            if words
        ]
        if self.instance is not None:
            lines += ["", *instance_lines(self.instance)]
        return "\n".join(lines)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def check(
    conjecture: UserStatement,
    items: int = 3,
    seed: int = 0,
    *,
    hypothesis: UserStatement | None = None,
    curvature: NumberLike = 1,
    timeout: NumberLike = 10,
    time_limit: NumberLike = 60,
    report: Progress = silent,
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
    `status` is one of these, and its `reason` says what happened:

    - "bounded": the conjecture holds on all the instances that `covers` describes.
    - "tested": no failure was found, and `reason` says why not every path could be followed.
    - "refuted": it is false on `instance` at `capacity`, also in a fresh process.
    - "unknown": it raised or hung there, or no instance met the hypothesis.

    Every path held for up to `items` items. The search tried `instances` instances at `cases`
    capacities, and `paths` paths were followed; `cases_met` and `paths_met` met the hypothesis.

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
        is_left_out = place == "hypothesis" and function is None
        if not (callable(function) or is_left_out):
            words = f"{shown(function)} is not a function of an instance and a capacity"
            raise InputError(f"{place}: {words}")
    items, seed = whole_number(items, "items", 1, MOST_ITEMS), whole_number(seed, "seed", -inf)
    most = in_unit_interval(curvature, "curvature")
    for_a_call = float(min(positive(timeout, "timeout"), _LONGEST))
    for_all_paths = float(min(positive(time_limit, "time limit"), _LONGEST))
    try:
        functions = with_sources(conjecture, hypothesis)
        inquiry = Inquiry(functions, hypothesis is not None, most, for_a_call, for_all_paths)
        with Worker() as worker:
            return _checked(worker, inquiry, items, seed, report)
    except CannotTravel as reason:
        return Checked("unknown", str(reason))


def _checked(worker: Worker, inquiry: Inquiry, items: int, seed: int, report: Progress) -> Checked:
    try:
        inquiry = worker.run(search, (inquiry, seed, SEARCHED_INSTANCES), {})
        for count in range(1, items + 1):
            failure = inquiry.failure
            # After a failure, only a counterexample with no more items is of interest.
            if inquiry.is_stuck or (failure and (failure.fault or len(failure.instance) < count)):
                break
            report(count, items + 1)
            inquiry = _followed(worker, inquiry, count)
        return _replayed(inquiry, inquiry.failure) if inquiry.failure else _passed(worker, inquiry)
    except Killed as killed:
        fault = f"on this instance the function {fatal_fault(killed, inquiry.timeout)}"
        reason = str(killed) if killed.doing is None else fault
        return _result(inquiry, "unknown", reason, killed.doing)


def _followed(worker: Worker, inquiry: Inquiry, items: int) -> Inquiry:
    """Have the worker follow all paths for so many items. Running out of time is a doubt."""
    doubt = f"the time limit came before the paths for {items} items"
    try:
        if inquiry.seconds_left > 0:
            # The worker keeps to the limit by itself, unless a solver or one path does not.
            return worker.call(inquiry.seconds_left + 4 * inquiry.timeout, follow, inquiry, items)
    except Killed as killed:
        if killed.doing is not None and not inquiry.failure:
            raise
        doubt = f"on the paths for {items} items, {killed}"
    return replace(inquiry, doubt=inquiry.doubt or doubt, is_stuck=True)


def _passed(worker: Worker, inquiry: Inquiry) -> Checked:
    """Judge a conjecture of which no failure was found."""
    doubt = inquiry.impurity or inquiry.doubt
    if inquiry.has_hypothesis and not inquiry.is_met_on_a_path:
        if not inquiry.cases_met:
            return _result(inquiry, "unknown", "no instance that was tried meets the hypothesis")
        doubt = doubt or f"no instance of up to {inquiry.items} items meets the hypothesis"
    if doubt:
        return _result(inquiry, "tested", doubt)
    empty = _followed(worker, replace(inquiry, seconds_left=inquiry.timeout), 0)
    if empty.failure and not empty.failure.fault:
        return _replayed(inquiry, empty.failure)
    covers = _coverage(inquiry, with_empty=not (empty.failure or empty.impurity or empty.doubt))
    return replace(_result(inquiry, "bounded", "it holds on every path"), covers=covers)


def _replayed(inquiry: Inquiry, failure: Failure) -> Checked:
    """Judge a failure. It refutes the conjecture only if it happens again in a fresh process."""
    with Worker() as fresh:
        again = fresh.run(replay, (inquiry, failure.instance), {})
    if isinstance(again, bool):
        cause = inquiry.impurity or "it may depend on the order of a set of names"
        what = failure.fault or "is false"
        reason = f"it {what} on this instance, but not in a fresh process: {cause}"
    elif again.fault:
        reason = f"on this instance the function {again.fault}"
    else:
        reason = "it is false on this instance, which was replayed in a fresh process"
        if 0 in failure.instance.names:
            reason += "; it matters that the items have the default names 0, 1, …"
        return _result(inquiry, "refuted", reason, failure.instance)
    return _result(inquiry, "unknown", reason, failure.instance)


def _result(
    inquiry: Inquiry, status: ConjectureStatus, reason: str, at: Instance | None = None
) -> Checked:
    counts = {name: getattr(inquiry, name) for name in COUNTS}
    result = Checked(status, reason, at, has_hypothesis=inquiry.has_hypothesis, **counts)
    return result if result else replace(result, items=0)


def _coverage(inquiry: Inquiry, with_empty: bool) -> str:
    items, curvature = inquiry.items, inquiry.curvature
    words = (
        f"every instance of {'at most' if with_empty else 'at least 1 and at most'} "
        f"{counted(items, 'item')} with the default names 0, 1, …: all positive sizes, every "
        "capacity above 0, and every monotone submodular f"
        + (f" of curvature at most {text(curvature)}" if curvature < 1 else "")
        + ", with ties and worthless items. Other names and capacity 0 were only searched"
    )
    for edge, fault in inquiry.left_out.items():
        words += f". {edge} the function {fault}"
    if inquiry.division:
        words += (
            f". {inquiry.division} divides with /, which rounds two ints to a float. So this "
            "covers only whole sizes, values and capacities, and only while the quotients and what "
            "they are compared with have numerators and denominators below 2^26. "
            "Fraction(a, b) lifts that"
        )
    return words
