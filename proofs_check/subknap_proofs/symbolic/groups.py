"""Whether literals of one group agree with its facts. Literal 2a + 1 is atom a, 2a its negation.

In each query all literals but the last are known to agree.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import z3

from subknap_proofs.symbolic.densities import Formula
from subknap_proofs.symbolic.forms import Atom
from subknap_proofs.symbolic.space import Above, as_comparison


class LinearGroup:
    """Asks z3, which keeps the literals of the last query asserted."""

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
