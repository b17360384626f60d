"""Putting cases to an implementation until one fails, and then shrinking that one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from time import monotonic

from subknap.errors import InputError
from subknap.numbers import shown
from subknap_proofs.conformance.case import ALGORITHMS, Case
from subknap_proofs.conformance.dice import Dice
from subknap_proofs.conformance.drawing import KINDS, draw_instances
from subknap_proofs.conformance.shrinking import shrink

DEFAULT_CASES = 2_000
_SHRINKING_SECONDS = 10


class NoAnswerError(Exception):
    """The implementation failed on this case, but can be asked another."""


class BrokenProgramError(Exception):
    """The implementation cannot be asked again."""


@dataclass(frozen=True)
class Plan:
    """Which cases to put, and how strictly to compare."""

    algorithms: Sequence[str]
    kind: str
    ties: bool
    ordered: bool
    fractions: bool
    seed: int
    cases: int  # for each algorithm

    def __post_init__(self) -> None:
        for algorithm in self.algorithms:
            if algorithm not in ALGORITHMS:
                raise InputError(f"algorithm: {shown(algorithm)} is not in {', '.join(ALGORITHMS)}")
        if self.kind not in KINDS:
            raise InputError(f"kind: {shown(self.kind)} is not in {', '.join(KINDS)}")
        if type(self.cases) is not int or not 1 <= self.cases <= 10**9:
            raise InputError(f"cases: must be from 1 to 10^9, but is {shown(self.cases)}")

    def draw(self) -> Iterator[Case]:
        for algorithm in self.algorithms:
            instances = draw_instances(Dice(self.seed), self.kind, fractions=self.fractions)
            cases = (Case(document, algorithm, capacity()) for document, capacity in instances)
            yield from islice(filter(self.admits, cases), self.cases)

    def admits(self, case: Case) -> bool:
        return self.ties or not case.has_ties

    def accepts(self, case: Case, got: list[str]) -> bool:
        return got == case.expected if self.ordered else sorted(got) == sorted(case.expected)


@dataclass(frozen=True)
class Failure:
    """A wrong answer `got`, or an `error` in place of one. Both, if shrinking broke the program."""

    case: Case
    got: list[str] | None = None
    error: str | None = None


@dataclass(frozen=True)
class Outcome:
    cases: int
    failure: Failure | None


def check(
    answer: Callable[[Case], list[str]],
    plan: Plan,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> Outcome:
    def attempt(case: Case) -> Failure | None:
        try:
            got = answer(case)
        except NoAnswerError as error:
            return Failure(case, error=str(error))
        return None if plan.accepts(case, got) else Failure(case, got)

    done = 0
    for done, case in enumerate(plan.draw(), start=1):
        try:
            failure = attempt(case)
        except BrokenProgramError as error:
            return Outcome(done, Failure(case, error=str(error)))
        if failure is not None:
            return Outcome(done, _shrunk(failure, attempt, plan))
        report(done, plan.cases * len(plan.algorithms))
    return Outcome(done, None)


def _shrunk(simplest: Failure, attempt: Callable[[Case], Failure | None], plan: Plan) -> Failure:
    def fails(case: Case) -> bool:
        nonlocal simplest
        failure = attempt(case) if plan.admits(case) else None
        # A wrong answer must not shrink into an exception, which would be another fault.
        if failure is None or (failure.got is None) != (simplest.got is None):
            return False
        simplest = failure
        return True

    deadline = monotonic() + _SHRINKING_SECONDS
    try:
        shrink(simplest.case, fails, lambda: monotonic() < deadline)
    except BrokenProgramError as error:
        return replace(simplest, error=f"on a smaller case, {error}")
    return simplest
