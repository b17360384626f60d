"""Following every path of a program, by running it again for each.

A comparison forks unless the earlier comparisons of its own group (sizes, values or densities)
or a shortcut settle it. That follows every path that a real instance takes, and some that none
takes; `Explorer.possible` looks at all groups together to rule those out. All queries are linear.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import TypeVar

import z3

from subknap_proofs.symbolic.densities import Formula, lemmas_hold
from subknap_proofs.symbolic.forms import Atom, Symbolic
from subknap_proofs.symbolic.space import (
    DENSITIES,
    GROUPS,
    SIZES,
    VALUES,
    Above,
    Shape,
    Shortcut,
    Space,
    as_comparison,
    shortcuts,
)

T = TypeVar("T")

MOST_COMPARISONS = 100_000  # on one path
MOST_REMEMBERED = 500_000  # states, of about 1 kB each


class Unsettled(BaseException):
    """The path cannot be settled. No `except Exception` in the code under test may catch this."""


class _State:
    """A set of literals of one group. Literal 2a + 1 says that atom a holds, and 2a that not."""

    __slots__ = ("consequences", "literals", "mask", "outcomes", "parent")

    def __init__(self, parent: "_State | None", literals: tuple[int, ...], mask: int) -> None:
        self.parent = parent
        self.literals = literals
        self.mask = mask
        self.outcomes: dict[int, bool | tuple[_State, _State]] = {}
        # Of densities only: the literals on sizes that a literal on values brings with it.
        self.consequences: dict[int, list[int | None]] = {}


class Conflicts:
    """Decides whether literals agree with some formulas, and remembers why others did not."""

    def __init__(self, explorer: "Explorer", *formulas: Formula) -> None:
        self._explorer = explorer
        self._cores: list[int] = []
        self.solver = z3.SimpleSolver()
        self.solver.add(*explorer.known, *formulas)

    def excludes(self, literals: Collection[int]) -> bool:
        mask = sum(1 << literal for literal in set(literals))
        for place, core in enumerate(self._cores):
            if core & mask == core:
                self._cores.insert(0, self._cores.pop(place))
                return True
        formulas = {literal: self._explorer.formula(literal) for literal in literals}
        if not is_unsatisfiable(self.solver, list(formulas.values())):
            return False
        needed = {formula.get_id() for formula in self.solver.unsat_core()}
        self._cores.insert(0, sum(1 << i for i, f in formulas.items() if f.get_id() in needed))
        return True


def is_unsatisfiable(solver: z3.Solver, assumptions: Sequence[Formula] = ()) -> bool:
    array = (z3.Ast * len(assumptions))(*(formula.ast for formula in assumptions))
    answer = z3.Z3_solver_check_assumptions(solver.ctx.ref(), solver.solver, len(array), array)
    if answer == z3.Z3_L_UNDEF:
        raise Unsettled(f"the solver answered unknown ({solver.reason_unknown()})")
    return bool(answer == z3.Z3_L_FALSE)


class Explorer:
    """Runs programs on the symbols of one shape. Its caches never change the paths."""

    def __init__(self, shape: Shape) -> None:
        self.space = space = Space(shape)
        self.inputs = space.inputs
        space.algebra.decide = self._decide
        self._formulas: dict[int, Formula] = {}
        self._groups: dict[int, int] = {}
        self._solvers: list[LinearGroup | OrderedGroup] = [
            OrderedGroup(space.density_order, space.algebra.atoms)
            if group == DENSITIES
            else LinearGroup(space.facts[group], self.formula)
            for group in GROUPS
        ]
        self.links = list(space.links())
        self.known = [*space.facts[SIZES], *space.facts[VALUES], *self.links]
        self._conflicts = Conflicts(self)
        if shape.sizes is None and not lemmas_hold(shape.items):
            raise Unsettled("the lemmas on densities were not proved")
        doubt = z3.Not(z3.And(space.facts[DENSITIES]))
        if not is_unsatisfiable(self._conflicts.solver, [doubt]):
            raise Unsettled("the facts on densities do not follow from the lemmas")
        if is_unsatisfiable(self._conflicts.solver):
            raise Unsettled("the assumptions contradict each other")
        self._shortcuts = shortcuts(space)
        self._confirmed: set[Shortcut] = set()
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
                raise Unsettled("the code did not take the same path twice")
            yield result

    def literals(self, groups: Iterable[int] = GROUPS) -> list[int]:
        """The conditions of the current path."""
        return [literal for group in groups for literal in self._current[group].literals]

    def settled(self, term: Symbolic) -> int | None:
        """The literal that says whether the term is above 0, if the current path implies one."""
        atom = self.space.algebra.positive(term)
        assert not isinstance(atom, bool)
        group = self.space.group(atom.form)
        outcome = self._outcome(self._current[group], atom.number, group)
        return 2 * atom.number + outcome if isinstance(outcome, bool) else None

    def formula(self, literal: int) -> Formula:
        if literal not in self._formulas:
            form = self.space.condition(self.space.algebra.atoms[literal >> 1].form)
            self._formulas[literal] = form > 0 if literal & 1 else form <= 0
        return self._formulas[literal]

    def possible(self) -> bool:
        """False if no instance takes the current path. With fixed sizes, True if one does."""
        return not self._conflicts.excludes(self.literals())

    def _forget(self) -> None:
        self._roots = [_State(None, (), 0) for _ in GROUPS]
        self._states: dict[int, _State] = {}

    def _decide(self, atom: Atom) -> bool:
        self.comparisons += 1
        if self.comparisons > MOST_COMPARISONS:
            raise Unsettled(f"a path did not end within {MOST_COMPARISONS:,} comparisons")
        number = atom.number
        group = self._groups.get(number)
        if group is None:
            group = self._groups[number] = self.space.group(atom.form)
        state = self._current[group]
        outcome = state.outcomes.get(number)
        if outcome is None:
            outcome = self._outcome(state, number, group)
        if outcome is True or outcome is False:
            return outcome
        if group == VALUES:
            without, with_it = self._sizes_after(2 * number), self._sizes_after(2 * number + 1)
            holds = self._fork() if without and with_it else without is None
            self._current[SIZES] = (with_it if holds else without) or self._current[SIZES]
        else:
            holds = self._fork()
        self._current[group] = outcome[holds]
        return holds

    def _fork(self) -> bool:
        depth = len(self.path)
        if depth < len(self._prefix):
            self.path += self._prefix[depth]
        else:
            self._pending.append(self.path + "1")
            self.path += "0"
        return self.path[depth] == "1"

    def _sizes_after(self, literal: int) -> _State | None:
        """The state of the sizes once a literal on values holds; None if it cannot hold."""
        sizes = self._current[SIZES]
        for consequence in self._consequences(literal):
            if consequence is None:
                return None
            outcome = self._outcome(sizes, consequence >> 1, SIZES)
            if not isinstance(outcome, bool):
                sizes = outcome[consequence & 1]
            elif outcome != consequence & 1:
                return None
        return sizes

    def _consequences(self, literal: int) -> list[int | None]:
        densities = self._current[DENSITIES]
        if literal not in densities.consequences:
            densities.consequences[literal] = [
                self._confirm(shortcut).size
                for shortcut in self._shortcuts.get(literal, ())
                if all(
                    self._outcome(densities, needed >> 1, DENSITIES) is bool(needed & 1)
                    for needed in shortcut.densities
                )
            ]
        return densities.consequences[literal]

    def _confirm(self, shortcut: Shortcut) -> Shortcut:
        if shortcut not in self._confirmed:
            denial = [shortcut.value, *shortcut.densities]
            denial += [] if shortcut.size is None else [shortcut.size ^ 1]
            if not is_unsatisfiable(self._conflicts.solver, list(map(self.formula, denial))):
                raise Unsettled("a shortcut does not follow from the lemmas")
            self._confirmed.add(shortcut)
        return shortcut

    def _outcome(self, state: _State, atom: int, group: int) -> bool | tuple[_State, _State]:
        if atom not in state.outcomes:
            state.outcomes[atom] = self._settle(state, atom, group)
        return state.outcomes[atom]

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


class LinearGroup:
    """Whether literals agree with a group's facts. z3 keeps those of the last query asserted."""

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


class OrderedGroup:
    """Symbols that are only compared: a contradiction is a cycle with a strict step in it."""

    def __init__(self, facts: Iterable[Above], atoms: Sequence[Atom]) -> None:
        self._facts: dict[str, list[Above]] = defaultdict(list)
        for fact in facts:
            self._facts[fact.upper].append(fact)
        self._atoms = atoms

    def allows(self, literals: Sequence[int]) -> bool:
        """Whether the last literal agrees with the others, which are known to agree."""
        *known, new = map(self._step, literals)
        reached = {(new.lower, new.strictly)}
        unvisited = list(reached)
        while unvisited:
            symbol, strictly = unvisited.pop()
            if symbol == new.upper and strictly:
                return False
            for step in (*self._facts[symbol], *(s for s in known if s.upper == symbol)):
                if (below := (step.lower, strictly or step.strictly)) not in reached:
                    reached.add(below)
                    unvisited.append(below)
        return True

    def _step(self, literal: int) -> Above:
        step = as_comparison(self._atoms[literal >> 1].form)
        assert step is not None
        return step if literal & 1 else Above(step.lower, step.upper, strictly=False)
