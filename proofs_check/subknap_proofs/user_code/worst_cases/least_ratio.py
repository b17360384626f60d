"""The lowest ratio of an algorithm on fixed sizes: one linear program for each path."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any

import z3

from subknap.api import algorithm_named
from subknap.instance import Instance
from subknap.numbers import Exact, Number, ratio
from subknap.objectives.table import members
from subknap.packing import Packing
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem
from subknap.user_algorithms import OwnAlgorithm, packing_by
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.symbolic.densities import Formula
from subknap_proofs.symbolic.forms import ONE, Form
from subknap_proofs.symbolic.paths import Conflicts, Explorer, Undecided
from subknap_proofs.symbolic.space import VALUES, Shape
from subknap_proofs.symbolic.witnesses import Point, solved, whole
from subknap_proofs.user_code.purity import Purity
from subknap_proofs.user_code.stand_ins import (
    Ending,
    Follower,
    answering_symbolically,
    item_names,
)

PATHS_PER_CALL = 100
RUN_SECONDS = 10.0  # of processor time, for one run of a user's algorithm
# How far above the infimum a witness may lie.
TOLERANCE = Fraction(1, 10**6)


@dataclass(frozen=True)
class Setup:
    shape: Shape
    capacity: Exact
    algorithm: str | Parcel  # one of ours by name, or a user's


@dataclass(frozen=True)
class Infimum:
    ratio: Exact
    values: Sequence[Exact]  # of a witness f
    paths: int


class _CannotBeatRecord(Exception):
    pass


class _Minimizer:
    """Keeps the lowest ratio so far, and minimizes only on the paths that can beat it."""

    def __init__(self, setup: Setup, explorer: Explorer | None = None) -> None:
        self.explorer = explorer = explorer or Explorer(setup.shape)
        self.space = space = explorer.space
        self._setup = setup
        problem = space.inputs.problem
        self.pending = [""]
        self.results = explorer.walk(self._run, self.pending)
        self.paths = 0
        fitting = [
            mask
            for mask in range(len(space.values))
            if problem.size(members(mask)) <= setup.capacity
        ]
        # f is monotone, so some optimum is among the maximal sets that fit.
        self.optima = [
            space.values[mask]
            for mask in fitting
            if not any(mask | other == other != mask for other in fitting)
        ]
        self.ratio: Exact = 1
        self._record: tuple[list[Formula], Number, Number] | None = None
        self._below: dict[int, Conflicts] = {}
        self._promising: set[tuple[int, ...]] = set()
        self._choices: list[int] = []

    def _run(self) -> Any:
        problem, capacity = self.space.inputs.problem, self._setup.capacity
        self._choices = []
        algorithm = algorithm_named(self._setup.algorithm)
        if not algorithm.is_policy:
            return algorithm.listing(problem, capacity, self._order)
        knapsack = policy.knapsack(problem, capacity)
        packed: list[int] = []

        def fits(item: int) -> bool:
            if knapsack(item):
                packed.append(item)
                return True
            # After a first miss the policy starts again without the largest items. Make those
            # additive and nearly worthless instead, and the same ratio arises on another path.
            if not packed:
                raise _CannotBeatRecord
            # What is packed stays, so its value bounds that of every longer path.
            if (state := (*packed, -1, *self._outline())) not in self._promising:
                if self._below_record(packed).excludes(self._outline()):
                    raise _CannotBeatRecord
                self._promising.add(state)
            return False

        return policy.adaptive_policy(problem, fits, self._order)

    def _order(
        self, problem: Problem, items: Iterable[int], packed: Iterable[int]
    ) -> Iterator[greedy.Step]:
        """The listing's greedy order. Notes how each item that it takes compares with the rest."""
        remaining, before = set(items), list(packed)
        mask = sum(1 << item for item in before)
        for step in greedy.greedy_order(problem, sorted(remaining), before):
            remaining.remove(step.item)
            for other in sorted(remaining):
                first, last = (self._density(item, mask) for item in sorted((other, step.item)))
                if (literal := self.explorer.settled(last - first)) is not None:
                    self._choices.append(literal)
            mask |= 1 << step.item
            yield step

    def _density(self, item: int, mask: int) -> Number:
        return self.space.terms(item, mask).density

    def _outline(self) -> list[int]:
        """Consequences of the path that many paths share: who won each arg max, but not how."""
        return [*self._choices, *self.explorer.literals([VALUES])]

    def _below_record(self, packed: Sequence[int]) -> Conflicts:
        mask = sum(1 << item for item in packed)
        if mask not in self._below:
            beats = self._beats_record(self.space.values[mask])
            self._below[mask] = Conflicts(self.explorer, beats)
        return self._below[mask]

    def examine(self, packed: Any) -> None:
        self.paths += 1
        if isinstance(packed, _CannotBeatRecord):
            return
        if isinstance(packed, Exception):
            raise packed
        value, below = self.space.inputs.problem.f.value(packed), self._below_record(packed)
        while not (below.excludes(self._outline()) or below.excludes(self.explorer.literals())):
            optimum = max(self.optima, key=Point(self.space, below.solver.model()))
            path = [*self.explorer.known, *map(self.explorer.formula, self.explorer.literals())]
            self.ratio = self._minimum(path, value, optimum)
            self._record = (path, value, optimum)
            for other, conflicts in self._below.items():
                conflicts.solver.add(self._beats_record(self.space.values[other]))

    def witness(self) -> Sequence[Exact]:
        if self._record is None:  # every f has the ratio 1
            return [mask.bit_count() for mask in range(len(self.space.values))]
        path, value, optimum = self._record
        formula = self.space.formula
        for bound in (self.ratio, self.ratio + TOLERANCE / 2):
            near = [formula(optimum) == 1, formula(value) <= formula(bound)]
            if point := solved(self.space, [*path, *near]):
                return self._values_at(point)
        raise Undecided("the solver found no instance near the infimum")

    def _values_at(self, point: Point) -> Sequence[Exact]:
        return whole(map(point, self.space.values))

    def _beats_record(self, value: Number) -> Formula:
        """f can be scaled, so this needs only bounds, on which z3's simplex is far quicker."""
        formula = self.space.formula
        reaches_one = z3.Or([formula(optimum) >= 1 for optimum in self.optima])
        return z3.And(formula(value) < formula(self.ratio), reaches_one)

    def _minimum(self, path: Sequence[Formula], value: Number, optimum: Number) -> Exact:
        """The path is convex and not empty, so its infimum is the minimum over its closure.

        The optimizer is trusted only for a point: the caller asks again whether a lower one exists.
        """
        program = z3.Optimize()
        program.add(self.space.formula(optimum) == 1, *map(_closed, path))
        program.minimize(self.space.formula(value))
        if program.check() == z3.sat:
            least = Point(self.space, program.model())(value)
            if least < self.ratio:
                return least
        raise Undecided("the solver did not solve a linear program")


class _OwnMinimizer(_Minimizer):
    """For a user's algorithm, of which nothing is known that could save a path."""

    def __init__(self, setup: Setup, algorithm: Parcel) -> None:
        self._follower = Follower(setup.shape, RUN_SECONDS)
        super().__init__(setup, self._follower.explorer)
        self._algorithm = algorithm.opened()
        self._purity = Purity(self._algorithm)
        self._record_forms: list[Form] = []

    def _run(self) -> Ending:
        def packed(instance: Any, capacity: Exact) -> list[int]:
            items = packing_by(self._algorithm, instance, capacity).items
            return self._follower.naming.positions(items)

        return self._follower.run(packed, self._setup.capacity)

    def examine(self, packed: Any) -> None:
        ending: Ending = packed
        if not (doubt := self._purity.doubt() or ending.doubt) and not ending.raised:
            record = self._record
            super().examine(ending.result)
            if self._record is not record:
                atoms = self.space.algebra.atoms
                self._record_forms = [atoms[lit >> 1].form for lit in self.explorer.literals()]
        elif self._purity.doubt() or self._follower.is_stuck or self.explorer.possible():
            path = [*self.explorer.known, *map(self.explorer.formula, self.explorer.literals())]
            if point := solved(self.space, path):
                for values in (whole(map(point, self.space.values)), self._unscaled(point)):
                    packed_in_worker(self._algorithm, own_instance(self._setup, values))
            raise Undecided(
                doubt or "the algorithm fails on a path, but on no instance found for it"
            )

    def _values_at(self, point: Point) -> Sequence[Exact]:
        names = {name for form in self._record_forms for name, _ in form}
        return self._unscaled(point) if ONE in names else super()._values_at(point)

    def _unscaled(self, point: Point) -> list[Exact]:
        return [ratio(point(value), point(self.space.unit)) for value in self.space.values]


def own_instance(setup: Setup, values: Sequence[Exact]) -> Instance:
    sizes = zip(item_names(setup.shape.items), setup.shape.sizes or (), strict=True)
    return Instance.table(dict(sizes), values, capacity=setup.capacity)


def packed_in_worker(algorithm: OwnAlgorithm | Parcel, instance: Instance) -> Packing:
    opened = algorithm.opened() if isinstance(algorithm, Parcel) else algorithm
    with killed_after(RUN_SECONDS, doing=instance):
        return packing_by(opened, instance, instance.capacity)


def _closed(condition: Formula) -> Formula:
    if z3.is_gt(condition):
        return condition.arg(0) >= condition.arg(1)
    if z3.is_lt(condition):
        return condition.arg(0) <= condition.arg(1)
    return condition


@lru_cache(maxsize=1)
def _minimizer(setup: Setup) -> _Minimizer:
    if isinstance(setup.algorithm, Parcel):
        return _OwnMinimizer(setup, setup.algorithm)
    return _Minimizer(setup)


def advance(setup: Setup) -> Infimum | int | str:
    """Follow some more paths. Returns the answer, the paths so far, or why there is no answer."""
    try:
        minimizer = _minimizer(setup)
        with answering_symbolically() if isinstance(setup.algorithm, Parcel) else nullcontext():
            for result in islice(minimizer.results, PATHS_PER_CALL):
                minimizer.examine(result)
        if minimizer.pending:
            return minimizer.paths
        return Infimum(minimizer.ratio, minimizer.witness(), minimizer.paths)
    except Undecided as reason:
        return str(reason)
