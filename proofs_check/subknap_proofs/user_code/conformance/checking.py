"""Putting cases to an implementation until one fails, and then shrinking that one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, cycle, islice
from typing import Literal, NamedTuple, Self, TypeAlias

from subknap.analysis.user_algorithms import infeasibility, with_capacity
from subknap.api import algorithm_named
from subknap.errors import InputError
from subknap.inputs.native import from_native, json_number
from subknap.instance import Instance
from subknap.numbers import Exact, shown, whole_number
from subknap.paper.alpha import at_least_alpha
from subknap.progress import Progress, silent
from subknap_proofs.drawing.instances import KINDS, Document, document_of, documents_with_capacities
from subknap_proofs.drawing.shrinking import shrink
from subknap_proofs.drawing.sketches import FOR_EXACT_NUMBERS, FOR_FLOATS, TRAPS
from subknap_proofs.user_code.conformance.exercise import Exercise
from subknap_proofs.user_code.conformance.rounding import Risk, risk_to_feasibility, risk_to_listing

DEFAULT_CASES = 2_000

# The share of the optimum that is demanded in place of the listing's items.
Guarantee: TypeAlias = Exact | Literal["alpha"]
Fault: TypeAlias = Literal["error", "disagreement", "infeasible", "ratio"]


class NoAnswerError(Exception):
    """The implementation gave no answer to a case."""


class BrokenProgramError(NoAnswerError):
    """The implementation gave no answer, and cannot be asked again."""


@dataclass(frozen=True)
class Plan:
    """Which cases to put, and what to demand of the answers."""

    algorithms: Sequence[str]
    kind: str = "coverage"
    ties: bool = True
    ordered: bool = False
    fractions: bool = False
    seed: int = 0
    cases: int = DEFAULT_CASES  # for each algorithm
    floats: bool = False
    guarantee: Guarantee | None = None

    def __post_init__(self) -> None:
        for algorithm in self.algorithms:
            algorithm_named(algorithm)
        if self.kind not in KINDS:
            raise InputError(f"kind: {shown(self.kind)} is not in {', '.join(KINDS)}")
        whole_number(self.cases, "cases", 1, 10**9)
        if self.ordered and self.guarantee is not None:
            raise InputError(
                "ordered: a guarantee says nothing of the order; leave one of them out"
            )

    def draw(self) -> Iterator[Exercise]:
        sketchers = FOR_FLOATS if self.floats else FOR_EXACT_NUMBERS
        if self.guarantee is not None:  # every other case is a trap
            turns = islice(zip(cycle(TRAPS), cycle(sketchers)), len(TRAPS) * len(sketchers))
            sketchers = tuple(chain.from_iterable(turns))
        for algorithm in self.algorithms:
            drawn = documents_with_capacities(self.seed, self.kind, sketchers, self.fractions)
            cases = (Exercise(document, one, algorithm, draw()) for document, one, draw in drawn)
            yield from islice(filter(self.admits, cases), self.cases)

    def edge_cases(self) -> Iterator[tuple[str, Exercise]]:
        """The cases at capacity 0 and without items, each after the words that describe it."""
        first = next(self.draw())
        top = {"values": [0]} if self.kind == "table" else {}
        empty = document_of(self.kind, [], [], ([], top))
        for algorithm in self.algorithms:
            yield "at capacity 0", replace(first, algorithm=algorithm, capacity=0)
            if self.kind != "tightness":
                yield "without items", Exercise(empty, from_native(empty), algorithm, 1)

    def admits(self, case: Exercise) -> bool:
        """Whether the case is fair to an implementation with floats or another tie rule."""
        if self.floats and self.risk(case):
            return False
        return self.ties or self.guarantee is not None or not case.has_ties

    def risk(self, case: Exercise) -> Risk:
        """How far rounding alone could make a right program fail on this case."""
        return risk_to_listing(case) if self.guarantee is None else risk_to_feasibility(case)

    def fault(self, case: Exercise, got: list[str]) -> Fault | None:
        """What is wrong with an answer, if anything."""
        if self.guarantee is None:
            agrees = got == case.expected if self.ordered else sorted(got) == sorted(case.expected)
            return None if agrees else "disagreement"
        if infeasibility(case.instance, got, case.capacity):
            return "infeasible"
        if (share := case.share(got)) is None:
            return None
        if self.guarantee == "alpha":
            return None if at_least_alpha(share, case.instance.curvature) else "ratio"
        return None if share >= self.guarantee else "ratio"


@dataclass(frozen=True)
class WrongAnswer:
    """A case with the wrong answer that it `got`, or with the `error` that came in its place.

    It has both if the program broke on a smaller case.
    """

    case: Exercise
    got: list[str] | None = None
    error: str | None = None
    fault: Fault = "error"


class LowestRatio(NamedTuple):
    ratio: Exact
    case: Exercise


class Examination:
    """Puts a plan's cases to an implementation, and keeps what they show."""

    def __init__(self, answer: Callable[[Exercise], list[str]], plan: Plan) -> None:
        self._answer, self.plan = answer, plan
        self._is_broken = False
        self.cases = 0
        self.failure: WrongAnswer | None = None
        self.lowest: LowestRatio | None = None  # of all answers to a guarantee, shrinking included
        self.notes: dict[str, str] = {}

    def run(self, report: Progress = silent) -> Self:
        """Go on until a case fails, and shrink that one.

        The edge cases come last. A wrong answer fails there too, but no answer is only noted,
        since an implementation may well refuse an empty knapsack.
        """
        for case in self.plan.draw():
            self.cases += 1
            if failure := self._attempt(case):
                return self._shrink(failure)
            report(self.cases, self.plan.cases * len(self.plan.algorithms))
        for number, (edge, case) in enumerate(self.plan.edge_cases(), start=1):
            if (failure := self._attempt(case)) and failure.got is not None:
                self.cases += number
                return self._shrink(failure)
            if failure:
                self.notes[edge] = f"note: there is no answer {edge}: {failure.error}"
            if self._is_broken:
                break
        return self

    def _attempt(self, case: Exercise) -> WrongAnswer | None:
        try:
            got = self._answer(case)
        except NoAnswerError as error:
            self._is_broken = isinstance(error, BrokenProgramError)
            return WrongAnswer(case, error=str(error))
        share = None if self.plan.guarantee is None else case.share(got)
        if share is not None and (self.lowest is None or share < self.lowest.ratio):
            self.lowest = LowestRatio(share, case)
        fault = self.plan.fault(case, got)
        return None if fault is None else WrongAnswer(case, got, fault=fault)

    def _shrink(self, simplest: WrongAnswer) -> Self:
        plan = self.plan

        def fails(document: Document, instance: Instance) -> bool:
            nonlocal simplest
            bare = {key: value for key, value in document.items() if key != "capacity"}
            capacity = instance.capacity_or_default(None)
            case = Exercise(bare, with_capacity(instance, None), simplest.case.algorithm, capacity)
            failure = self._attempt(case) if not self._is_broken and plan.admits(case) else None
            if failure and self._is_broken:
                simplest = replace(simplest, error=f"on a smaller case, {failure.error}")
                return False
            # The smaller case must show the same fault, and no new near tie that could explain it.
            if failure is None or failure.fault != simplest.fault:
                return False
            if plan.risk(case) == Risk.NEAR_TIE != plan.risk(simplest.case):
                return False
            simplest = failure
            return True

        if not self._is_broken:
            case = simplest.case
            shrink(case.document | {"capacity": json_number(case.capacity)}, fails)
        self.failure = simplest
        return self
