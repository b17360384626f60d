"""From a path to an instance in exact numbers that takes it, if the solver finds one."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import z3

from subknap.numbers import Exact, simplest
from subknap_proofs.symbolic.densities import Formula
from subknap_proofs.symbolic.forms import Form
from subknap_proofs.symbolic.paths import Explorer
from subknap_proofs.symbolic.space import SIZES, VALUES, Space

# In z3's own units of work, which do not depend on the machine's load.
EFFORT = 3_000_000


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
