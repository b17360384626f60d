"""Following every path of a program, by running it again for each.

A comparison forks unless the earlier comparisons of its own group (sizes, values or densities)
settle it. That follows every path that a real instance takes, and some that none takes;
`Explorer.possible` looks at all groups together and rules those out. All queries are linear.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import z3

from subknap_proofs.symbolic.lemmas import Formula, lemmas_hold
from subknap_proofs.symbolic.space import DENSITIES, GROUPS, SIZES, VALUES, Shape, Space
from subknap_proofs.symbolic.terms import Atom

T = TypeVar("T")

MOST_COMPARISONS = 100_000  # on one path
MOST_REMEMBERED = 500_000  # states, of about 1 kB each


class Undecided(BaseException):
    """The path cannot be settled. No `except Exception` in the code under test may catch this."""


class _State:
    """A set of literals of one group. Literal 2a + 1 says that atom a holds, and 2a that not."""

    __slots__ = ("literals", "mask", "outcomes", "parent")

    def __init__(self, parent: "_State | None", literals: tuple[int, ...], mask: int) -> None:
        self.parent = parent
        self.literals = literals
        self.mask = mask
        self.outcomes: dict[int, bool | tuple[_State, _State]] = {}


class _Solver:
    """One group's facts, with the literals of the last query still asserted."""

    def __init__(self, facts: Sequence[Formula], formula: Callable[[int], Formula]) -> None:
        self._solver = z3.SimpleSolver()
        self._solver.add(facts)
        self._formula = formula
        self._stack: list[int] = []

    def allows(self, literals: Sequence[int]) -> bool:
        # z3's Python classes would cost more than the query itself.
        context, solver = self._solver.ctx.ref(), self._solver.solver
        shared = 0
        for old, new in zip(self._stack, literals, strict=False):
            if old != new:
                break
            shared += 1
        z3.Z3_solver_pop(context, solver, len(self._stack) - shared)
        for literal in literals[shared:]:
            z3.Z3_solver_push(context, solver)
            z3.Z3_solver_assert(context, solver, self._formula(literal).ast)
        self._stack = list(literals)
        return bool(z3.Z3_solver_check(context, solver) != z3.Z3_L_FALSE)


class Conflicts:
    """Decides whether a path agrees with some formulas, and remembers why others did not."""

    def __init__(self, explorer: "Explorer", *formulas: Formula) -> None:
        self._explorer = explorer
        self._cores: list[int] = []
        self.solver = z3.SimpleSolver()
        self.solver.add(*explorer.known, *formulas)

    def excludes_path(self) -> bool:
        mask = self._explorer.mask()
        for place, core in enumerate(self._cores):
            if core & mask == core:
                self._cores.insert(0, self._cores.pop(place))
                return True
        formulas = {
            literal: self._explorer.formula(literal) for literal in self._explorer.literals()
        }
        if not is_unsatisfiable(self.solver, list(formulas.values())):
            return False
        needed = {formula.get_id() for formula in self.solver.unsat_core()}
        self._cores.insert(0, sum(1 << i for i, f in formulas.items() if f.get_id() in needed))
        return True


def is_unsatisfiable(solver: z3.Solver, assumptions: Sequence[Formula] = ()) -> bool:
    array = (z3.Ast * len(assumptions))(*(formula.ast for formula in assumptions))
    answer = z3.Z3_solver_check_assumptions(solver.ctx.ref(), solver.solver, len(array), array)
    if answer == z3.Z3_L_UNDEF:
        raise Undecided(f"the solver answered unknown ({solver.reason_unknown()})")
    return bool(answer == z3.Z3_L_FALSE)


class Explorer:
    """Which paths there are depends on the program alone, never on what is remembered here."""

    def __init__(self, shape: Shape) -> None:
        self.space = space = Space(shape)
        self.case = replace(space.case, possible=self.possible)
        space.algebra.decide = self._decide
        self._formulas: dict[int, Formula] = {}
        self._groups: dict[int, int] = {}
        self._solvers = [_Solver(space.facts[group], self.formula) for group in GROUPS]
        self.known = [*space.facts[SIZES], *space.facts[VALUES], *space.links()]
        self._conflicts = Conflicts(self)
        if shape.sizes is None and not lemmas_hold(shape.items):
            raise Undecided("the lemmas on densities were not proved")
        doubt = z3.Not(z3.And(space.facts[DENSITIES]))
        if not is_unsatisfiable(self._conflicts.solver, [doubt]):
            raise Undecided("the facts on densities do not follow from the lemmas")
        if is_unsatisfiable(self._conflicts.solver):
            raise Undecided("the assumptions contradict each other")
        self._forget()

    def walk(self, program: Callable[[], T], pending: list[str]) -> Iterator[T | Exception]:
        """Yield what the program returns or raises on each path that begins with a prefix.

        A prefix spells the outcomes of forks in 0 and 1. If the caller stops early, `pending`
        holds the prefixes of exactly the paths that are left.
        """
        self._pending = pending
        while pending:
            if len(self._states) > MOST_REMEMBERED:
                self._forget()
            self._prefix = pending.pop()
            self.path = ""
            self._current = list(self._roots)
            self.comparisons = 0
            result: T | Exception
            try:
                result = program()
            except Exception as error:
                result = error
            if len(self.path) < len(self._prefix):
                raise Undecided("the code did not take the same path twice")
            yield result

    def literals(self) -> list[int]:
        """The forks of the current path."""
        return [literal for state in self._current for literal in state.literals]

    def mask(self) -> int:
        sizes, values, densities, other = self._current
        return sizes.mask | values.mask | densities.mask | other.mask

    def formula(self, literal: int) -> Formula:
        if literal not in self._formulas:
            form = self.space.formula(self.space.algebra.atoms[literal >> 1].form)
            self._formulas[literal] = form > 0 if literal & 1 else form <= 0
        return self._formulas[literal]

    def possible(self) -> bool:
        """False if no instance takes the current path. With fixed sizes, True if one does."""
        return not self._conflicts.excludes_path()

    def _forget(self) -> None:
        self._roots = [_State(None, (), 0) for _ in GROUPS]
        self._states: dict[int, _State] = {}

    def _decide(self, atom: Atom) -> bool:
        self.comparisons += 1
        if self.comparisons > MOST_COMPARISONS:
            raise Undecided(f"a path did not end within {MOST_COMPARISONS:,} comparisons")
        number = atom.number
        group = self._groups.get(number)
        if group is None:
            group = self._groups[number] = self.space.group(atom.form)
        state = self._current[group]
        outcome = state.outcomes.get(number)
        if outcome is None:
            outcome = state.outcomes[number] = self._settle(state, number, group)
        if outcome is True or outcome is False:
            return outcome
        depth = len(self.path)
        if depth < len(self._prefix):
            holds = self._prefix[depth] == "1"
        else:
            holds = False
            self._pending.append(self.path + "1")
        self.path += "1" if holds else "0"
        self._current[group] = outcome[holds]
        return holds

    def _settle(self, state: _State, atom: int, group: int) -> bool | tuple[_State, _State]:
        no, yes = 2 * atom, 2 * atom + 1
        if state.mask >> no & 3:
            return bool(state.mask >> yes & 1)
        earlier = state.parent
        while earlier is not None:
            if isinstance(settled := earlier.outcomes.get(atom), bool):
                return settled
            earlier = earlier.parent
        for literal in (no, yes):
            seen = (state.mask | 1 << literal) in self._states
            if not seen and not self._solvers[group].allows((*state.literals, literal)):
                return literal == no
        return self._after(state, no), self._after(state, yes)

    def _after(self, state: _State, literal: int) -> _State:
        mask = state.mask | 1 << literal
        if mask not in self._states:
            self._states[mask] = _State(state, (*state.literals, literal), mask)
        return self._states[mask]
