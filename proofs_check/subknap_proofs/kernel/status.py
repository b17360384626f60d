"""What each status takes, and the only place where a derivation earns a claim `proved`."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Literal, TypeAlias

from subknap_proofs.evidence import Evidence, ProofEvidence, SymbolicEvidence
from subknap_proofs.kernel.rules import SolverStep, Theorem, is_established
from subknap_proofs.kernel.solvers import SOLVERS, Answers, SolverName
from subknap_proofs.kernel.statements import Goal

Status: TypeAlias = Literal["proved", "bounded", "tested", "refuted", "unknown"]

MEANINGS: dict[Status, str] = {
    "proved": "machine-checked in the full generality of the statement",
    "bounded": "holds for every real-valued instance up to the stated number of items",
    "tested": "held on every instance tried",
    "refuted": "a witness breaks it, in exact arithmetic and by code that passed its own checks",
    "unknown": "a check was skipped, undecided or spoilt by a fault of the code, or met no case",
}


def is_derived(evidence: Sequence[Evidence]) -> bool:
    """Whether the kernel derived the claim. It is then true, whatever a run of the code shows."""
    return any(isinstance(piece, ProofEvidence) and piece.passed for piece in evidence)


def status_of(evidence: Sequence[Evidence], code_is_sound: bool = True) -> Status:
    """The status that all the evidence on a claim gives it, failures included.

    Every witness comes from running this package. So it refutes the claim only if the kernel did
    not derive the claim, nothing raised an exception, and all checks of the code passed.
    """
    derived = is_derived(evidence)
    failures = [piece for piece in evidence if piece.is_failure]
    if failures and code_is_sound and not derived and not any(one.raised for one in failures):
        return "refuted"
    is_settled = any(p.passed and p.complete and p.kind in ("proof", "exact") for p in evidence)
    for piece in evidence:
        # A proof needs no run of the code, except those that try its own axioms and statement.
        is_excused = derived and is_settled and piece.is_failure and piece.kind != "proof"
        if not piece.passed and not is_excused:
            return "unknown"
    if is_settled:
        return "proved"
    # Safeguards, checks of the code alone and cases that missed the hypothesis earn nothing.
    runs = [p for p in evidence if isinstance(p, SymbolicEvidence) and p.about == "claim"]
    if any(run.sizes == "all" and run.nontrivial for run in runs):
        return "bounded"
    tests = [p for p in evidence if p.kind in ("property", "exact") and not p.is_vacuous]
    return "tested" if tests or any(run.nontrivial for run in runs) else "unknown"


def award(
    goals: Sequence[Goal],
    theorems: Sequence[Theorem],
    answers: Mapping[SolverName, Answers],
    *,
    step_names: Mapping[SolverStep, str],
) -> ProofEvidence:
    """Passes if there are goals, and each solver's answers establish each goal by its theorem."""
    steps = frozenset().union(*(theorem.steps for theorem in theorems))
    axioms = len(frozenset().union(*(theorem.axioms for theorem in theorems)))
    confirmed = sum(answers["cvc5"].get(step) == "unsat" for step in steps)
    evidence = partial(ProofEvidence, steps=len(steps), confirmed=confirmed, axioms=axioms)
    pairs = list(zip(goals, theorems, strict=True))
    for solver in SOLVERS:
        said = answers[solver]
        if pairs and all(is_established(theorem, goal.statement, said) for goal, theorem in pairs):
            continue
        stuck = [
            f"{name} ({said.get(step, 'not asked')})"
            for step, name in step_names.items()
            if said.get(step) != "unsat"
        ]
        cause = f"{solver} did not close {', '.join(stuck)}" if stuck else "it shows something else"
        return evidence(False, f"no proof: {cause}")
    detail = (
        f"the kernel derived it from {axioms} axioms in {len(steps)} solver "
        f"step{'' if len(steps) == 1 else 's'}, by z3; cvc5 confirmed {confirmed}"
    )
    return evidence(True, detail, complete=True)
