"""The only place where a derivation becomes the evidence that earns a claim `proved`."""

from collections.abc import Mapping, Sequence
from functools import partial

from subknap_proofs.evidence import ProofEvidence
from subknap_proofs.kernel.rules import SolverStep, Theorem, is_established
from subknap_proofs.kernel.solvers import SOLVERS, Answers, SolverName
from subknap_proofs.kernel.statements import Goal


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
