"""The kernel's derivations as Coq terms, rule by rule, for any signature that obeys the laws."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from subknap_proofs.coq.replay.formulas import (
    Unknown,
    binders,
    identifier_of,
    in_coq,
    inhabitant,
    unknowns_of,
)
from subknap_proofs.kernel.rules import SolverStep, Theorem
from subknap_proofs.kernel.terms import Term

# For each solver step: the name of its lemma, and the premises which that lemma takes.
StepLemmas = Mapping[SolverStep, tuple[str, Sequence[Term]]]


def step_of(theorem: Theorem) -> SolverStep:
    return SolverStep(tuple(one.formula for one in theorem.derivation.sources), theorem.formula)


def solver_steps(theorem: Theorem, seen: set[Theorem]) -> Iterable[SolverStep]:
    """The solver steps beneath the theorem, but not those beneath a theorem that was `seen`."""
    if theorem not in seen:
        seen.add(theorem)
        for source in theorem.derivation.sources:
            yield from solver_steps(source, seen)
        if theorem.derivation.rule == "solve":
            yield step_of(theorem)


class ReplayFile:
    """A Coq lemma for each named theorem, and one for each use of a solver step."""

    def __init__(self, steps: StepLemmas, step_modules: Iterable[str]) -> None:
        self.sentences = [f"From SubKnap Require Import Signature Rules {' '.join(step_modules)}."]
        self._steps = steps
        self._lemmas: dict[Theorem, tuple[str, list[Term]]] = {}
        self._hypotheses: dict[Term, str] = {}
        self._current = ""
        self._numbers = count(1)

    def add(self, name: str, statement: Term, theorem: Theorem) -> None:
        self._current = name
        self._lemma(name, [], statement, theorem)

    def _lemma(self, name: str, assumptions: list[Term], statement: Term, theorem: Theorem) -> None:
        mentioned: set[Unknown] = set()
        proof = self._by_rule(theorem, mentioned)
        bound = unknowns_of([*assumptions, statement])
        # A derivation may pass through a variable that its result does not mention.
        if strays := sorted(mentioned.difference(bound), key=identifier_of):
            proof = f"(fun{binders(strays)} => {proof}) {' '.join(map(inhabitant, strays))}"
        given = f"(M : signature) (L : laws M){binders(bound)}{self._assume(assumptions)}"
        self.sentences.append(
            f"Lemma {name} {given} :\n  {in_coq(statement)}.\nProof. exact ({proof}). Qed."
        )
        self._lemmas[theorem] = name, assumptions

    def _proof(self, theorem: Theorem, mentioned: set[Unknown]) -> str:
        if theorem not in self._lemmas:
            if theorem.derivation.rule != "solve":
                return f"({self._by_rule(theorem, mentioned)})"
            name = f"{self._current}'{next(self._numbers)}"
            assumptions = sorted(theorem.assumptions, key=in_coq)
            self._lemma(name, assumptions, theorem.formula, theorem)
        name, assumptions = self._lemmas[theorem]
        values = self._values([*assumptions, theorem.formula], mentioned)
        return f"({' '.join([name, 'M L', *values, *map(self._hypothesis, assumptions)])})"

    def _by_rule(self, theorem: Theorem, mentioned: set[Unknown]) -> str:
        rule, sources, terms = theorem.derivation
        mentioned.update(unknowns_of([theorem.formula, *terms]))
        if rule == "axiom":
            return f"by_{min(theorem.axioms)} M L"
        if rule == "assume":
            return self._hypothesis(theorem.formula)
        if rule == "solve":
            name, premises = self._steps[step_of(theorem)]
            source_of = {source.formula: source for source in sources}
            values = self._values([*premises, theorem.formula], mentioned)
            proofs = [f"\n    {self._proof(source_of[one], mentioned)}" for one in premises]
            return " ".join([name, "M", *values]) + "".join(proofs)
        proofs = [self._proof(source, mentioned) for source in sources]
        if rule == "instantiate":
            return " ".join([*proofs, *map(in_coq, terms)])
        if rule == "discharge":
            return f"fun{self._assume(terms)} => {proofs[0]}"
        if rule == "generalise":
            return f"fun{binders(terms)} => {proofs[0]}" if terms else proofs[0]
        n, bound = terms
        parts = (f"(fun{binders([n])} => {body})" for body in (in_coq(theorem.formula), *proofs))
        return f"induction_from {in_coq(bound)} {' '.join(parts)} {identifier_of(n)}"

    def _values(self, formulas: Sequence[Term], mentioned: set[Unknown]) -> list[str]:
        bound = unknowns_of(formulas)
        mentioned.update(bound)
        return list(map(identifier_of, bound))

    def _hypothesis(self, formula: Term) -> str:
        return self._hypotheses.setdefault(formula, f"h{len(self._hypotheses)}")

    def _assume(self, formulas: Iterable[Term]) -> str:
        return "".join(f" ({self._hypothesis(one)} : {in_coq(one)})" for one in formulas)
