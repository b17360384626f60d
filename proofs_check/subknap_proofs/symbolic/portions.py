"""One task of a symbolic run: following those paths of a check that begin with given prefixes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import ceil
from typing import NamedTuple, TypeVar

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import Number
from subknap_proofs.claim import Case, Check, Predicate
from subknap_proofs.drawing.instances import smallest_whole
from subknap_proofs.symbolic.paths import Explorer, Unsettled
from subknap_proofs.symbolic.space import Inputs, Shape
from subknap_proofs.symbolic.walks import Point, Walk
from subknap_proofs.testing.specimen import Specimen
from subknap_proofs.testing.tally import Tally

# A portion hands back its other paths after so many comparisons: a few seconds' work.
COMPARISONS_PER_PORTION = 2_000_000

T = TypeVar("T")

explorer_for = lru_cache(maxsize=2)(Explorer)


class OnePoint(Specimen):
    """A specimen with one capacity, threshold and k. If they are symbols, that covers any value."""

    def __init__(self, inputs: Inputs) -> None:
        self._examine(inputs.problem)
        self._inputs = inputs
        self.thresholds = [inputs.threshold]

    def capacities(self, *, policy: bool = False) -> list[Number]:
        return [self._inputs.capacity]

    def each(self, choices: Iterable[T]) -> Iterator[T]:
        for number, choice in enumerate(choices, start=1):
            if self._inputs.k <= number:
                yield choice
                return


@dataclass(frozen=True)
class Exploration:
    """All paths of one check, or of its first false twin, on one shape of instance."""

    name: str
    check: Check[...] = field(compare=False, repr=False)
    shape: Shape
    twin: bool = False

    def holds(self, inputs: Inputs) -> bool | None:
        """The verdict on symbolic or exact numbers. None if no case meets the hypothesis."""
        cases = next(iter(self.check.twins.values())) if self.twin else self.check.cases
        given = OnePoint(inputs) if isinstance(self.check, Predicate) else inputs
        verdicts = [case.holds for case in cases(given) if case.meets_hypothesis]
        if any(verdict is None for verdict in verdicts):
            raise Unsettled("a case could not be decided")
        return all(verdicts) if verdicts else None


@dataclass(frozen=True)
class Portion:
    """The paths of an exploration that begin with one of the prefixes."""

    exploration: Exploration
    prefixes: tuple[str, ...] = ("",)
    comparisons: int = COMPARISONS_PER_PORTION


class Explored(NamedTuple):
    tally: Tally
    # The prefixes of the paths that are still to be followed.
    left: list[str]


def given_up(reason: str) -> Explored:
    return Explored(Tally(undecided=reason), [])


def explore(portion: Portion) -> Explored:
    """Follow paths until none is left, one fails, or the portion has made its comparisons."""
    try:
        walk = _CheckingWalk(portion)
        walk.advance(lambda: walk.comparisons < portion.comparisons)
    except Unsettled as reason:
        return given_up(str(reason))
    tally = Tally(walk.paths, walk.nontrivial, undecided=walk.doubt)
    if walk.failure is not None:
        tally.witness, tally.error = walk.failure.witness, walk.failure.error
    return Explored(tally, walk.pending)


class _CheckingWalk(Walk[bool | None, Tally]):
    most_unconfirmed = 8

    def __init__(self, portion: Portion) -> None:
        super().__init__(explorer_for(portion.exploration.shape), portion.prefixes)
        self._exploration = portion.exploration
        self.nontrivial = 0

    def run(self) -> bool | None:
        return self._exploration.holds(self.explorer.inputs)

    def examine(self, result: bool | Exception | None) -> None:
        # With fixed sizes, only paths that an instance really takes count as having met anything.
        is_doubtful = result is not True or self._exploration.shape.sizes is not None
        if result is None or (is_doubtful and not self.explorer.possible()):
            return
        self.nontrivial += 1
        if result is not True:
            what = f"raises {result!r}" if isinstance(result, Exception) else "fails"
            self.suspect(f"a path {what}, but no instance was found that replays it")

    def try_instances(self) -> bool:
        """Replay the path, but never dismiss it: `verify` trusts no nonlinear query."""
        super().try_instances()
        return True

    def replay(self, point: Point) -> Tally | None:
        symbols = self.explorer.inputs
        lengths = (*self.explorer.space.sizes, symbols.capacity, symbols.threshold)
        *sizes, capacity, threshold = smallest_whole(list(map(point, lengths)))
        try:
            instance = Instance.table(sizes, smallest_whole(point.values()), capacity=capacity)
        except InputError:  # an irrational value was rounded
            return None
        inputs = Inputs(instance.problem, capacity, threshold, max(1, ceil(point(symbols.k))))
        at = {name: getattr(inputs, name) for name in self._exploration.check.symbolic_in}
        replayed = Tally().count(
            lambda: [Case(self._exploration.holds(inputs) is not False, {})], instance, **at
        )
        return None if replayed.witness is None else replayed
