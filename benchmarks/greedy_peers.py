"""AGreedy and the policy beside two floating-point libraries, on scpnrg1 at capacity 100."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy
from apricot import MaxCoverageSelection
from measuring import Row, comparison, require, timed
from scipy.sparse import csr_matrix
from submodlib import SetCoverFunction

import subknap
from subknap.objectives.coverage import Coverage

CAPACITY = 100
ROUNDS = 7
KNOWN_VALUE = 905


def rows(data: Path) -> Iterator[Row]:
    sizes, covers, element_count = as_python_sets(data / "scpnrg1.txt")
    matrix = csr_matrix([[float(e in cover) for e in range(element_count)] for cover in covers])
    costs = numpy.array(sizes, dtype=float)

    def agreedy() -> Iterable[Any]:
        return subknap.agreedy(subknap.Instance.coverage(sizes, covers), CAPACITY).items

    def policy() -> Iterable[Any]:
        return subknap.Policy(subknap.Instance.coverage(sizes, covers)).pack(CAPACITY).items

    def submodlib() -> Iterable[Any]:
        f = SetCoverFunction(len(covers), covers, element_count)
        picks = f.maximize(
            CAPACITY, "LazyGreedy", show_progress=False, costs=sizes, costSensitiveGreedy=True
        )
        return [item for item, _ in picks]

    def apricot() -> Iterable[Any]:
        selection = MaxCoverageSelection(CAPACITY, optimizer="lazy").fit(matrix, sample_cost=costs)
        return list(selection.ranking)

    def measure(solver: Callable[[], Iterable[Any]]) -> float:
        seconds, items = timed(solver)
        name, value = solver.__name__, len(set().union(*(covers[item] for item in items)))
        require(sum(sizes[item] for item in items) <= CAPACITY, f"{name}'s items must fit")
        slack = 0 if solver in (agreedy, policy) else KNOWN_VALUE // 50
        require(abs(value - KNOWN_VALUE) <= slack, f"{name} covers {value}, not {KNOWN_VALUE}")
        values[name] = value
        return seconds

    values: dict[str, int] = {}
    solvers = [agreedy, policy, submodlib, apricot]
    # The first round warms up.
    _, *rounds = ([measure(solver) for solver in solvers] for _ in range(ROUNDS + 1))
    by_agreedy, by_policy, by_submodlib, by_apricot = zip(*rounds, strict=True)
    work = f"AGreedy on scpnrg1 (value {values['agreedy']})"
    peer = f"submodlib-py (value {values['submodlib']})"
    yield comparison(work, peer, by_agreedy, by_submodlib, at_most=0.5)
    yield comparison(
        f"the policy on scpnrg1 (value {values['policy']})",
        peer,
        by_policy,
        by_submodlib,
        at_most=1,
    )
    peer = f"apricot-select (value {values['apricot']})"
    yield comparison(work, peer, by_agreedy, by_apricot, faster_by=20)


def as_python_sets(path: Path) -> tuple[list[int], list[set[int]], int]:
    instance = subknap.load(path)
    assert isinstance(instance.function, Coverage)
    numbers: dict[object, int] = {}
    covers = [
        {numbers.setdefault(element, len(numbers)) for element in cover}
        for cover in instance.function.covers
    ]
    return list(map(int, instance.sizes)), covers, len(numbers)
