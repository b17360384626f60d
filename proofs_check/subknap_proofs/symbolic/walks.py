"""The one loop over a program's paths, for `verify`, `check` and `worst-case`.

A path that looks wrong proves nothing, since perhaps no instance takes it. So the solver is asked
for instances on it, and the program runs on those in exact arithmetic.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Generic, TypeVar

import z3

from subknap.numbers import Exact, simplest
from subknap_proofs.symbolic.densities import Formula
from subknap_proofs.symbolic.forms import Form
from subknap_proofs.symbolic.paths import Explorer
from subknap_proofs.symbolic.space import SIZES, VALUES, Space

# In z3's own units of work, which do not depend on the machine's load.
EFFORT = 3_000_000

Result = TypeVar("Result")
Refutation = TypeVar("Refutation")


class NoInstance(Exception):
    """The solver has shown that no instance takes the path."""


class Point:
    """A model that gives each symbolic number a rational value."""

    def __init__(self, space: Space, model: z3.ModelRef) -> None:
        self._space = space
        self._model = model

    def __call__(self, number: Any) -> Exact:
        formula = self._space.formula(number)
        if formula.ctx is not self._model.ctx:
            formula = formula.translate(self._model.ctx)
        value = self._model.eval(formula, model_completion=True)
        if z3.is_algebraic_value(value):
            value = value.approx(20)
        return simplest(Fraction(value.as_fraction()))

    def values(self) -> list[Exact]:
        """f on all sets, by bit mask."""
        return list(map(self, self._space.values))


def solved(space: Space, formulas: Sequence[Formula], effort: int = 0) -> Point | None:
    """A point that satisfies the formulas. It does not depend on what was solved before."""
    solver = _solver(formulas, effort)
    return Point(space, solver.model()) if solver.check() == z3.sat else None


def _solver(formulas: Sequence[Formula], effort: int) -> z3.Solver:
    solver = z3.Solver(ctx=z3.Context())
    solver.set(rlimit=effort)
    solver.add(z3.And(*formulas, True).translate(solver.ctx))
    return solver


def points_on_path(explorer: Explorer) -> Iterator[Point]:
    """Exact numbers that take the current path, if the solver finds any. May raise `NoInstance`.

    The sizes are guessed from the lemmas on densities, and then by a nonlinear query. Once they
    are fixed, the rest is linear.
    """
    if not explorer.possible():
        raise NoInstance
    space, literals = explorer.space, explorer.literals()
    formula = space.formula
    known = [*space.facts[SIZES], *space.facts[VALUES], *map(explorer.formula, literals)]
    forms = [space.algebra.atoms[literal >> 1].form for literal in literals]
    definitions = list(_definitions(space, forms))
    for extra in (explorer.links, definitions):
        solver = _solver([*known, *extra], EFFORT)
        answer = solver.check()
        if answer == z3.unsat:
            raise NoInstance
        if answer == z3.sat:
            guess = Point(space, solver.model())
            sizes = [formula(size) == formula(guess(size)) for size in space.sizes]
            if point := solved(space, [*known, *definitions, *sizes], EFFORT):
                yield point


def _definitions(space: Space, forms: Iterable[Form]) -> Iterator[Formula]:
    """What the quotients and products in these forms stand for."""
    algebra, formula = space.algebra, space.formula
    for name in sorted({name for form in forms for name, _ in form}):
        if parts := algebra.quotients.get(name):
            yield formula(algebra.symbol(name)) * formula(parts[1]) == formula(parts[0])
            yield formula(parts[1]) != 0
        elif parts := algebra.products.get(name):
            yield formula(algebra.symbol(name)) == formula(parts[0]) * formula(parts[1])
        yield from _definitions(space, parts or ())


class Walk(ABC, Generic[Result, Refutation]):
    """Checks a program on each path. It passes if it ends with no `failure` and no `doubt`."""

    # So many paths of one sort may look wrong without an instance that shows it.
    most_unconfirmed: ClassVar[int]

    def __init__(self, explorer: Explorer, prefixes: Iterable[str] = ("",)) -> None:
        self.explorer = explorer
        self.pending = list(prefixes)
        self.paths = self.comparisons = 0
        self.failure: Refutation | None = None
        self.doubt: str | None = None
        self._unconfirmed: Counter[bool] = Counter()

    @abstractmethod
    def run(self) -> Result:
        """Run the program once, on the explorer's symbolic numbers."""

    @abstractmethod
    def examine(self, result: Result | Exception) -> None:
        """Take note of how the current path ended, and call `suspect` if that looks wrong."""

    @abstractmethod
    def replay(self, point: Point) -> Refutation | None:
        """Run the program on the exact numbers of the point."""

    def advance(self, goes_on: Callable[[], bool]) -> None:
        """Follow at least one more path, and further ones for as long as `goes_on()`."""
        for result in self.explorer.walk(self.run, self.pending):
            self.paths += 1
            self.comparisons += self.explorer.comparisons
            self.examine(result)
            if self.failure is not None or self._unconfirmed[True] == self.most_unconfirmed:
                self.pending.clear()
            if not goes_on():
                return

    def suspect(self, doubt: str, *, is_false: bool = True) -> None:
        """Turn the current path into a failure or a doubt, unless no instance takes it.

        Too many doubts end the walk if the program was plainly false on their paths. If it only
        could not be followed, the walk goes on, since another path may still show a failure.
        """
        if self._unconfirmed[is_false] < self.most_unconfirmed and self.try_instances():
            self._unconfirmed[is_false] += 1
            if self.failure is None:
                self.doubt = self.doubt or doubt

    def try_instances(self) -> bool:
        """Replay the current path until an instance fails. False only if no instance takes it."""
        try:
            for point in points_on_path(self.explorer):
                self.failure = self.replay(point)
                if self.failure is not None:
                    break
        except NoInstance:
            return False
        return True
