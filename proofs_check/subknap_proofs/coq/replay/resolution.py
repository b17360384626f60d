"""A small SAT solver that learns from conflicts, and keeps how each was derived.

A conflict is a set of literals that cannot hold together, with a reason that Coq can check.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from subknap_proofs.kernel.terms import Term

# A formula, and whether it holds.
Literal: TypeAlias = tuple[Term, bool]


@dataclass(frozen=True, eq=False)
class ByTactic:
    """A conflict that one tactic of Coq proves."""

    literals: tuple[Literal, ...]
    tactic: str
    # The applications or connectives that the tactic must look into. Others are mere operands.
    opened: tuple[Term, ...] = ()


@dataclass(frozen=True, eq=False)
class ByResolution:
    """A derived conflict: given the literals, each consequence follows, until `end` is met."""

    literals: tuple[Literal, ...]
    consequences: tuple[tuple[Literal, "Conflict"], ...]
    end: "Conflict"


Conflict: TypeAlias = ByTactic | ByResolution
# Finds a conflict within a complete assignment, or raises.
Theory: TypeAlias = Callable[[Mapping[Term, bool]], Conflict]


class SatSolver:
    """The search for a proof that the given literals cannot hold together."""

    def __init__(self, given: Sequence[Literal], conflicts: Iterable[Conflict]) -> None:
        self.given = given
        self.containing: dict[Literal, list[Conflict]] = defaultdict(list)
        self.activity: dict[Term, float] = dict.fromkeys((formula for formula, _ in given), 0.0)
        self.last_truth: dict[Term, bool] = {}
        self.truth: dict[Term, bool] = dict(given)
        self.level: dict[Term, int] = dict.fromkeys(self.truth, 0)
        self.reason: dict[Term, Conflict | None] = dict.fromkeys(self.truth)
        self.depth = 0
        self.unexamined: list[Conflict] = []
        for conflict in conflicts:
            self.add(conflict)

    def add(self, conflict: Conflict) -> None:
        self.unexamined.append(conflict)
        for literal in conflict.literals:
            self.containing[literal].append(conflict)
            self.activity.setdefault(literal[0], 0.0)

    def refutation(self, theory: Theory) -> ByResolution:
        weight = 1.0
        while True:
            if met := self.propagate():
                highest = max(self.level[formula] for formula, _ in met.literals)
                if highest == 0:
                    return self.derived(met, self.given)
                learnt = self.derived(met, self.cut(met, highest))
                weight = min(weight * 1.05, 1e100)
                for formula, _ in (*learnt.literals, *(pair[0] for pair in learnt.consequences)):
                    self.activity[formula] += weight
                levels = {self.level[formula] for formula, _ in learnt.literals}
                self.retreat(max(levels - {highest}, default=0))
                self.add(learnt)
            elif undecided := [formula for formula in self.activity if formula not in self.truth]:
                self.depth += 1
                chosen = max(undecided, key=self.activity.__getitem__)
                self.assign((chosen, self.last_truth.get(chosen, False)), None)
            else:
                self.add(theory(self.truth))

    def assign(self, literal: Literal, reason: Conflict | None) -> None:
        formula, truth = literal
        self.truth[formula] = self.last_truth[formula] = truth
        self.level[formula], self.reason[formula] = self.depth, reason
        self.unexamined += self.containing[literal]

    def propagate(self) -> Conflict | None:
        """Draw the forced consequences, the shortest chains first, until a conflict is met."""
        queue = self.unexamined
        for done, conflict in enumerate(queue):
            lacking = {one for one in conflict.literals if self.truth.get(one[0]) is not one[1]}
            if not lacking:
                del queue[: done + 1]
                return conflict
            formula, truth = lacking.pop()
            if not lacking and formula not in self.truth:
                self.assign((formula, not truth), conflict)
        queue.clear()
        return None

    def cut(self, met: Conflict, highest: int) -> list[Literal]:
        """Literals that lead to the conflict, just one of them from the highest level."""
        causes = {formula for formula, _ in met.literals}
        for formula in reversed(self.truth):
            if formula in causes and self.level[formula] == highest:
                reason = self.reason[formula]
                if reason is None or sum(self.level[cause] == highest for cause in causes) == 1:
                    break
                causes.update(cause for cause, _ in reason.literals)
                causes.remove(formula)
        return [literal for literal in self.truth.items() if literal[0] in causes]

    def derived(self, met: Conflict, literals: Sequence[Literal]) -> ByResolution:
        assumed = {formula for formula, _ in literals}
        needed = {formula for formula, _ in met.literals}
        consequences = []
        for formula in reversed(self.truth):
            if formula in needed and formula not in assumed and (reason := self.reason[formula]):
                consequences.append(((formula, self.truth[formula]), reason))
                needed.update(cause for cause, _ in reason.literals)
        return ByResolution(tuple(literals), tuple(reversed(consequences)), met)

    def retreat(self, depth: int) -> None:
        self.depth = depth
        while self.level[next(reversed(self.truth))] > depth:
            self.truth.popitem()
