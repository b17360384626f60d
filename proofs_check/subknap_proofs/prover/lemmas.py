"""How proofs are written: a statement, then named steps that each cite their premises."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

from subknap_proofs.kernel import rules
from subknap_proofs.kernel.rules import SolverStep, Theorem
from subknap_proofs.kernel.statements import Goal, implication
from subknap_proofs.kernel.terms import And, Eq, ForAll, Operand, Term, variable
from subknap_proofs.prover.routine import routine_facts


@dataclass(frozen=True)
class Fact:
    """A theorem, and the name under which a step cites it."""

    name: str
    theorem: Theorem
    lemma: "Lemma | None" = None

    def __call__(self, *values: Operand) -> "Fact":
        return replace(self, theorem=rules.instantiate(self.theorem, values))


Premise: TypeAlias = Fact | Iterable[Fact]
Script: TypeAlias = Callable[["Proof"], None]


def axiom(name: str, *values: Operand) -> Fact:
    fact = Fact(name, rules.axiom(name))
    return fact(*values) if values else fact


@dataclass(frozen=True)
class ProofStep:
    name: str
    words: str
    cites: tuple[Fact, ...]
    query: SolverStep


@dataclass(frozen=True, eq=False)
class Lemma(Goal):
    """A goal with the script that proves it."""

    script: Script
    # An integer term that is at least 0 under the hypotheses, if the proof is by induction on it.
    induction: Term | None
    # How the proof of a claim goes, in a few sentences.
    idea: str = ""

    @cached_property
    def proof(self) -> "Proof":
        proof = Proof(self)
        self.script(proof)
        return proof

    def __call__(self, *values: Operand) -> Fact:
        fact = Fact(self.name, self.proof.theorem, self)
        return fact(*values) if self.variables else fact


def lemma(
    words: str,
    variables: Sequence[Term],
    given: Sequence[Term],
    *then: Term,
    induction: Term | None = None,
) -> Callable[[Script], Lemma]:
    """Decorates a proof script with its statement."""
    return lambda script: Lemma(
        script.__name__, words, variables, given, And(*then), script, induction
    )


def proves(goal: Goal, induction: Term | None = None, idea: str = "") -> Callable[[Script], Lemma]:
    """Decorates the proof script of a statement that stands in a claim's file."""
    return lambda script: Lemma(
        goal.name, goal.words, goal.variables, goal.given, goal.then, script, induction, idea
    )


def cited_lemmas(lemma: Lemma) -> Iterator[Lemma]:
    return (fact.lemma for step in lemma.proof.steps for fact in step.cites if fact.lemma)


def in_proof_order(roots: Iterable[Lemma], stop_at: frozenset[Lemma] = frozenset()) -> list[Lemma]:
    """The roots and all lemmas below them, each after those that it cites."""
    found: dict[Lemma, None] = {}

    def visit(lemma: Lemma) -> None:
        if lemma not in found and lemma not in stop_at:
            for cited in cited_lemmas(lemma):
                visit(cited)
            found[lemma] = None

    for lemma in roots:
        visit(lemma)
    return list(found)


_n = variable("induction", "Int")


class Proof:
    """The steps of one lemma. Each step may use the lemma's hypotheses."""

    theorem: Theorem
    # The steps up to the conclusion, without the bookkeeping of an induction.
    written_steps: list[ProofStep]

    def __init__(self, statement: Lemma) -> None:
        self.lemma = statement
        self.steps: list[ProofStep] = []
        self._given = list(statement.given)
        if statement.induction is not None:
            self._given.append(Eq(statement.induction, _n))
        self._hypotheses = [Fact("", rules.assume(And(*self._given)))] if self._given else []

    def have(self, words: str, formula: Term, *premises: Premise) -> Fact:
        return self._solve(words, formula, [*self._hypotheses, *premises])

    def hypothesis(self, formula: Term) -> Fact:
        """A quantified hypothesis on its own, ready to be instantiated."""
        return self.have("By hypothesis.", formula)

    def inductively(self, *values: Operand) -> Fact:
        """The induction hypothesis, for these values of the variables."""
        return Fact("induction hypothesis", rules.assume(self._claim_at(_n - 1)))(*values)

    def done(self, *premises: Premise) -> None:
        """The last step: the lemma's conclusion."""
        theorem = self._closed(self.have("Hence the conclusion.", self.lemma.then, *premises))
        self.written_steps = list(self.steps)
        if self.lemma.induction is not None:
            theorem = self._by_induction(theorem, self.lemma.induction)
        self.theorem = theorem

    def _closed(self, conclusion: Fact) -> Theorem:
        theorem = conclusion.theorem
        if self._given:
            theorem = rules.discharge(And(*self._given), theorem)
        return rules.generalise(self.lemma.variables, theorem)

    def _claim_at(self, value: Term) -> Term:
        assert self.lemma.induction is not None
        given = [*self.lemma.given, Eq(self.lemma.induction, value)]
        return ForAll(self.lemma.variables, implication(given, self.lemma.then))

    def _by_induction(self, from_smaller: Theorem, measure: Term) -> Theorem:
        negative = Fact("", rules.assume(_n < 0))
        start = self.have("The induction starts: no case lies below 0.", self.lemma.then, negative)
        below = rules.discharge(_n < 0, self._closed(start))
        step = rules.discharge(self._claim_at(_n - 1), from_smaller)
        for_each = rules.generalise([_n], rules.induct(_n, 0, below, step))
        # The variables are bound inside the claim, so the measure goes in after they are freed.
        claim = rules.instantiate(for_each, [_n])
        opened = rules.generalise([_n], rules.instantiate(claim, self.lemma.variables))
        instance = Fact("induction", opened)(measure)
        body = implication(self.lemma.given, self.lemma.then)
        result = self._solve("The induction is complete.", body, [instance])
        return rules.generalise(self.lemma.variables, result.theorem)

    def _solve(self, words: str, formula: Term, premises: Iterable[Premise]) -> Fact:
        cited = [fact for p in premises for fact in ([p] if isinstance(p, Fact) else p)]
        theorems = [fact.theorem for fact in cited]
        theorems += routine_facts([theorem.formula for theorem in theorems], formula)
        query = SolverStep(tuple(theorem.formula for theorem in theorems), formula)
        name = f"{self.lemma.name}.{len(self.steps) + 1}"
        self.steps.append(ProofStep(name, words, tuple(cited), query))
        return Fact(name, rules.solve(formula, theorems))
