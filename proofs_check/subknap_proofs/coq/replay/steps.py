"""Solver steps as Coq lemmas. Each proof is one term, over small facts that tactics prove."""

from collections.abc import Sequence
from fractions import Fraction

from subknap_proofs.coq.replay.formulas import (
    SIGNATURE,
    binders,
    coq_type_of,
    identifier_of,
    in_coq,
    outermost,
    unknowns_of,
)
from subknap_proofs.coq.replay.resolution import ByResolution, ByTactic, Conflict, Literal
from subknap_proofs.kernel.terms import Symbol, Term


class StepFile:
    """Lemmas for solver steps. A fact that recurs is proved once."""

    def __init__(self) -> None:
        self.sentences = ["From SubKnap Require Import Signature Rules."]
        self._facts: dict[str, str] = {}
        self._current = ""

    def add(self, name: str, refutation: ByResolution) -> None:
        """The lemma `name`: the refutation's literals imply the opposite of the last one."""
        self._current = name
        formulas = [formula for formula, _ in refutation.literals]
        proof = _ProofTerm(self).of_step(refutation)
        statement = " ->\n  ".join(map(in_coq, formulas))
        self.sentences.append(
            f"Lemma {name} (M : signature){binders(unknowns_of(formulas))} :\n  {statement}.\n"
            f"Proof. exact (\n{proof}). Qed."
        )

    def fact(self, conflict: ByTactic) -> tuple[str, list[Term]]:
        """A lemma that states the conflict for any operands, and the operands that it has here."""
        operands: dict[Term, str] = {}
        symbols: dict[Symbol, None] = {}

        def general(term: Term) -> str:
            is_operator = isinstance(term.head, str | Fraction) and term.head != "forall"
            if not (term in conflict.opened or (is_operator and conflict.tactic != "tauto")):
                return operands.setdefault(term, f"v{len(operands)}")
            if isinstance(term.head, Symbol) and term.head not in SIGNATURE:
                symbols[term.head] = None
            return outermost(term, general)

        premises = [general(f) if truth else f"~ {general(f)}" for f, truth in conflict.literals]
        bound = "".join(f" ({name} : {coq_type_of(term)})" for term, name in operands.items())
        rest = (
            f"(M : signature){binders(symbols)}{bound} :\n  {' -> '.join(premises)} -> False.\n"
            f"Proof. intros; {conflict.tactic}. Qed."
        )
        if rest not in self._facts:
            self._facts[rest] = f"{self._current}'{len(self._facts)}"
            self.sentences.append(f"Lemma {self._facts[rest]} {rest}")
        return " ".join([self._facts[rest], "M", *map(identifier_of, symbols)]), list(operands)


class _ProofTerm:
    """Gives each formula, application and conflict a name, where it is first needed."""

    def __init__(self, file: StepFile) -> None:
        self._file = file
        self._names: dict[Term | Conflict, str] = {}
        self._lets: list[str] = []

    def of_step(self, refutation: ByResolution) -> str:
        *premises, (conclusion, _) = refutation.literals
        body = f"fun{self._assume([(conclusion, False)])} =>\n{self._chain(refutation)}"
        proof = f"NNPP {self._term(conclusion)} ({body})"
        if premises:
            proof = f"fun{self._assume(premises)} => {proof}"
        return "\n".join([*self._lets, proof])

    def _let(self, key: Term | Conflict, value: str) -> str:
        name = self._names[key] = f"t{len(self._names)}"
        self._lets.append(f"let {name} := {value} in")
        return name

    def _term(self, term: Term) -> str:
        if term in self._names:
            return self._names[term]
        text = outermost(term, self._term)
        is_named = term.sort == "Bool" or isinstance(term.head, Symbol)
        return self._let(term, text) if is_named else text

    def _hypothesis(self, literal: Literal) -> str:
        return f"{'y' if literal[1] else 'n'}{self._term(literal[0])}"

    def _assume(self, literals: Sequence[Literal]) -> str:
        return "".join(
            f" ({self._hypothesis((f, truth))} : {'' if truth else 'not '}{self._term(f)})"
            for f, truth in literals
        )

    def _met(self, conflict: Conflict) -> str:
        """False, from the hypotheses that the conflict names."""
        return " ".join([self._proof(conflict), *map(self._hypothesis, conflict.literals)])

    def _proof(self, conflict: Conflict) -> str:
        if conflict in self._names:
            return self._names[conflict]
        if isinstance(conflict, ByTactic):
            fact, values = self._file.fact(conflict)
            return self._let(conflict, " ".join([fact, *map(self._term, values)]))
        assumed = self._assume(conflict.literals)
        return self._let(conflict, f"fun{assumed} =>\n{self._chain(conflict)}")

    def _chain(self, conflict: ByResolution) -> str:
        lines = []
        for (formula, truth), reason in conflict.consequences:
            proof = f"fun{self._assume([(formula, not truth)])} => {self._met(reason)}"
            if truth:
                proof = f"NNPP {self._term(formula)} ({proof})"
            lines.append(f"  let {self._hypothesis((formula, truth))} := {proof} in")
        return "\n".join([*lines, f"  {self._met(conflict.end)}"])
