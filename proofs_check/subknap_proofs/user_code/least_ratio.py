"""The lowest ratio of an algorithm on fixed sizes: one linear program for each path."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product, starmap
from typing import Any

import z3

from subknap.analysis.user_algorithms import AlgorithmError, packing_by
from subknap.api import algorithm_named
from subknap.instance import Instance
from subknap.numbers import Exact, Number, ratio, shown, simplest
from subknap.objectives.table import members
from subknap.optima import optimum
from subknap.packing import Packing
from subknap.paper import greedy, policy
from subknap.paper.problem import Problem
from subknap_proofs.drawing.instances import NAMINGS, renamed, smallest_whole, submodular_table
from subknap_proofs.drawing.sketches import Dice
from subknap_proofs.processes.parcels import Parcel
from subknap_proofs.processes.workers import killed_after
from subknap_proofs.symbolic.densities import Formula
from subknap_proofs.symbolic.forms import ONE
from subknap_proofs.symbolic.paths import Conflicts, Explorer, Unsettled
from subknap_proofs.symbolic.space import VALUES, Shape
from subknap_proofs.symbolic.walks import Point, Walk, solved
from subknap_proofs.user_code.purity import Purity
from subknap_proofs.user_code.stand_ins import Ending, Follower, answering_symbolically

PATHS_PER_CALL = 100
RUN_SECONDS = 10.0  # of processor time, for one run of a user's algorithm
# How far above the infimum a witness may lie.
TOLERANCE = Fraction(1, 10**6)
_RENAMED_INSTANCES = 30


class UndecidedError(RuntimeError):
    """`worst_case` found no answer that it could confirm. The message says why."""


@dataclass(frozen=True)
class WorstCase:
    """The result of `worst_case`.

    Attributes
    ----------
    ratio
        The exact infimum of the algorithm's value over the optimum.
    instance
        A witness, with its capacity. Its `witness_ratio` is at most 1e-6 above the infimum.
    packing, optimum
        What the algorithm packs on the witness, and an optimal set there.
    paths
        How many paths through the algorithm were followed.
    """

    ratio: Exact
    instance: Instance
    packing: Packing
    optimum: Packing
    paths: int

    @property
    def witness_ratio(self) -> Exact:
        return simplest(ratio(self.packing.value, self.optimum.value))


@dataclass(frozen=True)
class WorstCaseQuery:
    """What `worst_case` was asked, as it travels to a worker."""

    shape: Shape
    capacity: Exact
    algorithm: str | Parcel  # one of ours by name, or a user's `with_sources`

    def instance(self, values: Sequence[Exact]) -> Instance:
        """The instance with these values of f. For a user's algorithm, the names are 1, 2, …"""
        sizes = enumerate(self.shape.sizes or (), start=1)
        named = {str(n) if isinstance(self.algorithm, str) else n: size for n, size in sizes}
        return Instance.table(named, values, capacity=self.capacity)

    @property
    def counting_instance(self) -> Instance:
        """The instance whose f counts the items."""
        return self.instance([mask.bit_count() for mask in range(1 << self.shape.items)])

    def packing(self, instance: Instance) -> Packing:
        """What the algorithm packs, on exact numbers."""
        if isinstance(self.algorithm, str):
            return algorithm_named(self.algorithm).pack(instance, self.capacity)
        [algorithm], _ = self.algorithm.opened()
        with killed_after(RUN_SECONDS, doing=instance):
            return packing_by(algorithm, instance, self.capacity)


class _Minimizer(Walk[Any, None]):
    """Keeps the lowest ratio so far, and minimizes only on the paths that can beat that record."""

    most_unconfirmed = 1

    def __init__(self, query: WorstCaseQuery, explorer: Explorer) -> None:
        super().__init__(explorer)
        self.space, self.query = explorer.space, query
        masks = range(len(self.space.values))
        size = self.space.inputs.problem.size
        fitting = [mask for mask in masks if size(members(mask)) <= query.capacity]
        # f is monotone, so some optimum is among the maximal sets that fit.
        self.optima = [
            self.space.values[mask]
            for mask in fitting
            if not any(mask | other == other != mask for other in fitting)
        ]
        self.ratio: Exact = 1
        # The literals of the path with the lowest ratio, the value packed there, and the optimum.
        self._record: tuple[list[int], Number, Number] | None = None
        self._below: dict[int, Conflicts] = {}

    def minimize(self, packed: Sequence[int], outline: Sequence[int]) -> None:
        """Lower the record as far as the current path allows, on which these items are packed.

        `outline` has some consequences of the path. If they rule it out, they rule out many more.
        """
        value, below = self.space.inputs.problem.f.value(packed), self.below_record(packed)
        literals = self.explorer.literals()
        while not (below.excludes(outline) or below.excludes(literals)):
            best = max(self.optima, key=Point(self.space, below.solver.model()))
            self.ratio = self._minimum(self._conditions(literals), value, best)
            self._record = (literals, value, best)
            for mask, conflicts in self._below.items():
                conflicts.solver.add(self._beats_record(self.space.values[mask]))

    def below_record(self, packed: Sequence[int]) -> Conflicts:
        """The solver that tells whether these items can have a ratio below the record."""
        mask = sum(1 << item for item in packed)
        if mask not in self._below:
            beats = self._beats_record(self.space.values[mask])
            self._below[mask] = Conflicts(self.explorer, beats)
        return self._below[mask]

    def replay(self, point: Point) -> None:
        """Run the algorithm on the point. A fault ends the search, as an AlgorithmError."""
        for values in (smallest_whole(point.values()), self._unscaled(point)):
            self.query.packing(self.query.instance(values))

    def worst_case(self) -> WorstCase:
        """The record, with a witness that confirms it in exact arithmetic."""
        instance = self._witness()
        packing = self.query.packing(instance)
        worst = WorstCase(self.ratio, instance, packing, optimum(instance), self.paths)
        is_near = 0 <= worst.witness_ratio - self.ratio <= TOLERANCE
        if not is_near or instance.curvature > self.query.shape.curvature:
            raise Unsettled("the solver's witness does not replay in exact arithmetic")
        return worst

    def _witness(self) -> Instance:
        """An instance whose ratio is within the tolerance of the record."""
        if self._record is None:  # every f has the ratio 1
            return self.query.counting_instance
        literals, value, best = self._record
        formula, atoms = self.space.formula, self.space.algebra.atoms
        has_constants = any(name == ONE for one in literals for name, _ in atoms[one >> 1].form)
        for bound in (self.ratio, self.ratio + TOLERANCE / 2):
            near = [formula(best) == 1, formula(value) <= formula(bound)]
            if point := solved(self.space, [*self._conditions(literals), *near]):
                values = self._unscaled(point) if has_constants else smallest_whole(point.values())
                return self.query.instance(values)
        raise Unsettled("the solver found no instance near the infimum")

    def _unscaled(self, point: Point) -> list[Exact]:
        """f at the scale at which the algorithm's constants have their real values."""
        return [ratio(value, point(self.space.unit)) for value in point.values()]

    def _conditions(self, literals: Iterable[int]) -> list[Formula]:
        return [*self.explorer.known, *map(self.explorer.formula, literals)]

    def _beats_record(self, value: Number) -> Formula:
        """A ratio below the record, with f scaled so that the optimum is at least 1.

        That makes it a matter of bounds alone, on which z3's simplex is far quicker.
        """
        formula = self.space.formula
        reaches_one = z3.Or([formula(best) >= 1 for best in self.optima])
        return z3.And(formula(value) < formula(self.ratio), reaches_one)

    def _minimum(self, path: Sequence[Formula], value: Number, best: Number) -> Exact:
        """The path is convex and not empty, so its infimum is the minimum over its closure.

        The optimizer is trusted only for a point: the caller asks again whether a lower one exists.
        """
        program = z3.Optimize()
        program.add(self.space.formula(best) == 1, *map(_closed, path))
        program.minimize(self.space.formula(value))
        if program.check() == z3.sat:
            least = Point(self.space, program.model())(value)
            if least < self.ratio:
                return least
        raise Unsettled("the solver did not solve a linear program")


class _CannotBeatRecord(Exception):
    pass


class _ListingMinimizer(_Minimizer):
    """The search for one of the paper's algorithms, whose hopeless paths can be cut short."""

    def __init__(self, query: WorstCaseQuery) -> None:
        super().__init__(query, Explorer(query.shape))
        self._promising: set[tuple[int, ...]] = set()
        self._choices: list[int] = []

    def run(self) -> Any:
        problem, capacity = self.space.inputs.problem, self.query.capacity
        self._choices = []
        algorithm = algorithm_named(self.query.algorithm)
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
                if self.below_record(packed).excludes(self._outline()):
                    raise _CannotBeatRecord
                self._promising.add(state)
            return False

        return policy.adaptive_policy(problem, fits, self._order)

    def examine(self, packed: Any) -> None:
        if not isinstance(packed, Exception):
            self.minimize(packed, self._outline())
        elif not isinstance(packed, _CannotBeatRecord):
            raise packed

    def _order(
        self, problem: Problem, items: Iterable[int], packed: Iterable[int]
    ) -> Iterator[greedy.Step]:
        """The listing's greedy order. Notes how each item that it takes compares with the rest."""
        remaining, before = set(items), list(packed)
        mask = sum(1 << item for item in before)
        for step in greedy.greedy_order(problem, sorted(remaining), before):
            remaining.remove(step.item)
            for other in sorted(remaining):
                first, last = (
                    self.space.terms(i, mask).density for i in sorted((other, step.item))
                )
                if (literal := self.explorer.settled(last - first)) is not None:
                    self._choices.append(literal)
            mask |= 1 << step.item
            yield step

    def _outline(self) -> list[int]:
        """Consequences of the path that many paths share: who won each arg max, but not how."""
        return [*self._choices, *self.explorer.literals([VALUES])]


class _UserMinimizer(_Minimizer):
    """The search for a user's algorithm. Nothing is known of it, so no path is cut short."""

    def __init__(self, query: WorstCaseQuery, parcel: Parcel) -> None:
        self._follower = Follower(query.shape, RUN_SECONDS, first_name=1)
        super().__init__(query, self._follower.explorer)
        self._purity = Purity(*parcel.opened())
        [self._algorithm] = self._purity.functions

    def run(self) -> Ending:
        def packed(instance: Any, capacity: Exact) -> list[int]:
            items = packing_by(self._algorithm, instance, capacity).items
            return self._follower.naming.positions(items)

        return self._follower.run(packed, self.query.capacity)

    def examine(self, ending: Any) -> None:
        doubt = self._purity.doubt() or ending.doubt
        if not (doubt or ending.raised):
            self.minimize(ending.result, self.explorer.literals([VALUES]))
            return
        self.suspect(doubt or "the algorithm fails on a path, but on no instance found for it")
        if self.doubt or self._purity.doubt() or self._follower.is_stuck:
            raise Unsettled(self.doubt or doubt)


def _closed(condition: Formula) -> Formula:
    """The condition with ≤ in place of <."""
    if z3.is_gt(condition):
        return condition.arg(0) >= condition.arg(1)
    if z3.is_lt(condition):
        return condition.arg(0) <= condition.arg(1)
    return condition


@lru_cache(maxsize=1)
def _minimizer(query: WorstCaseQuery) -> _Minimizer:
    if isinstance(query.algorithm, Parcel):
        return _UserMinimizer(query, query.algorithm)
    return _ListingMinimizer(query)


def advance(query: WorstCaseQuery) -> WorstCase | int:
    """Follow some more paths. Returns the answer, or else the number of paths so far."""
    try:
        minimizer = _minimizer(query)
        with answering_symbolically() if isinstance(query.algorithm, Parcel) else nullcontext():
            minimizer.advance(lambda: minimizer.paths % PATHS_PER_CALL > 0)
        return minimizer.paths if minimizer.pending else minimizer.worst_case()
    except Unsettled as reason:
        raise UndecidedError(str(reason)) from None


def warning_on_names(query: WorstCaseQuery, worst: WorstCase) -> str | None:
    """Rename the items of the witness and of random instances, and say if that lowers the ratio."""
    dice, shape = Dice(0), query.shape
    instances = [worst.instance]
    for _ in range(_RENAMED_INSTANCES):
        singles = [dice.roll(1, 4) for _ in range(shape.items)]
        values = submodular_table(dice, singles, dice.pick([0, shape.curvature]))
        instances.append(query.instance(values))
    for instance in starmap(renamed, product(instances, NAMINGS)):
        # An algorithm that was written for the names 1, 2, … need not run on others.
        with suppress(AlgorithmError):
            lower = ratio(query.packing(instance).value, optimum(instance).value)
            if lower < worst.ratio:
                return (
                    f"the algorithm depends on the names of the items: the ratio "
                    f"{shown(worst.ratio)} holds if they are called 1, 2, …, but with the names "
                    f"{list(instance.names)} it gets as little as {shown(lower)}"
                )
    return None
