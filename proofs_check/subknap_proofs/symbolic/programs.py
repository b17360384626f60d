"""What the symbolic checks run: a program that judges properties, or a claim's predicate."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

from subknap.numbers import Number
from subknap_proofs.claim import Predicate
from subknap_proofs.symbolic.space import Inputs
from subknap_proofs.testing.specimen import Specimen

T = TypeVar("T")
# One for each property whose hypothesis is met.
Verdicts: TypeAlias = dict[str, bool]


class Property(NamedTuple):
    words: str
    twin: str


@dataclass(frozen=True)
class Program:
    """`run` takes symbolic and exact numbers alike. Given True, it judges the false twins."""

    name: str
    run: Callable[[Inputs, bool], Verdicts] = field(compare=False, repr=False)
    properties: dict[str, Property] = field(compare=False, repr=False)
    # Which of capacity, threshold and k it reads, and so which belong in a witness.
    reads: tuple[str, ...] = field(default=("capacity",), compare=False, repr=False)
    has_hypothesis: bool = field(default=False, compare=False, repr=False)


def program_of(name: str, words: str, predicate: Predicate) -> Program:
    about = Property(words, next(iter(predicate.twins)))
    return Program(name, partial(_run, name, predicate), {name: about}, predicate.symbolic_in, True)


class OnePoint(Specimen):
    """One capacity, threshold and k. As symbols, they stand for all."""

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


def _run(name: str, predicate: Predicate, inputs: Inputs, twin: bool) -> Verdicts:
    cases = next(iter(predicate.twins.values())) if twin else predicate.cases
    met = [case.holds for case in cases(OnePoint(inputs)) if case.holds is not None]
    return {name: all(met)} if met else {}
