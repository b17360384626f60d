"""Checking the proofs afresh: every solver step, the false twins, and the concrete trials."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path
from typing import TypeAlias

from subknap.files import make_folder, write_whole
from subknap_proofs.evidence import Evidence, SafeguardEvidence
from subknap_proofs.kernel import smtlib, solvers
from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.printing import spelt_out
from subknap_proofs.kernel.solvers import Answers
from subknap_proofs.kernel.status import award
from subknap_proofs.paper.proofs import Proofs
from subknap_proofs.processes.tasks import or_undecided
from subknap_proofs.prover.lemmas import Lemma, ProofStep, in_proof_order
from subknap_proofs.testing.models.trials import try_axiom, try_statement
from subknap_proofs.testing.tally import Tally, judge

# Finds the proofs of the claim with this id. Workers call it too, rather than be sent the scripts.
Finder: TypeAlias = Callable[[str], Proofs]


def start_proofs(
    claim_ids: Iterable[str],
    find: Finder,
    executor: Executor,
    seed: int,
    smt2: str | os.PathLike[str] | None = None,
) -> Callable[[str], list[Evidence]]:
    """Submit the checks of these claims' proofs. The result waits for a claim's evidence."""
    claims = {name: find(name) for name in claim_ids}
    theorems = [theorem for claim in claims.values() for theorem in claim.theorems]
    twins = [twin for claim in claims.values() for twin in claim.twins]
    steps = _steps(in_proof_order(theorems))
    if smt2 is not None:
        _export(steps, Path(smt2))

    axioms = {name: executor.submit(_axiom_trial, name, seed) for name in _axioms_of(theorems)}
    trials = {name: executor.submit(_claim_trials, find, name, seed) for name in claims}
    identities = {
        name: executor.submit(_by_sympy, find, name)
        for name, proofs in claims.items()
        if proofs.identities
    }
    by_z3 = solvers.submit(executor, "z3", (step.query for step in [*steps, *_steps(twins)]))
    by_cvc5 = solvers.submit(executor, "cvc5", (step.query for step in steps))

    def evidence(name: str) -> list[Evidence]:
        proofs, z3_said, tried = claims[name], solvers.collect(by_z3), trials[name].result
        safeguards = [
            *([identities[name].result] if name in identities else []),
            lambda: _on_instances(proofs, tried(), axioms),
            lambda: _twins(proofs, tried(), z3_said),
        ]
        return [
            _proof(proofs, z3_said, solvers.collect(by_cvc5)),
            *(or_undecided(safeguard, SafeguardEvidence.undecided) for safeguard in safeguards),
        ]

    return evidence


def _axiom_trial(name: str, seed: int) -> Tally:
    return try_axiom(AXIOMS[name].formula, seed)


def _claim_trials(find: Finder, claim_id: str, seed: int) -> dict[str, Tally]:
    claim = find(claim_id).claim
    goals = (*claim.theorems, *claim.false_theorems)
    return {goal.name: try_statement(goal, seed) for goal in goals}


def _steps(lemmas: Iterable[Lemma]) -> list[ProofStep]:
    return [step for lemma in lemmas for step in lemma.proof.steps]


def _axioms_of(theorems: Iterable[Lemma]) -> list[str]:
    return sorted({name for theorem in theorems for name in theorem.proof.theorem.axioms})


def _export(steps: Sequence[ProofStep], folder: Path) -> None:
    make_folder(folder)
    for step in steps:
        header = f"; {step.words}\n; {spelt_out(step.query.conclusion)}\n; Expected: unsat\n"
        write_whole(folder / f"{step.name}.smt2", header + smtlib.as_written(step.query))


def _proof(proofs: Proofs, z3_said: Answers, cvc5_said: Answers) -> Evidence:
    return award(
        proofs.claim.theorems,
        [lemma.proof.theorem for lemma in proofs.theorems],
        {"z3": z3_said, "cvc5": cvc5_said},
        step_names={step.query: step.name for step in _steps(in_proof_order(proofs.theorems))},
    )


def _by_sympy(find: Finder, claim_id: str) -> SafeguardEvidence:
    identities = find(claim_id).identities
    if failed := [one.formula for one in identities if not one.check()]:
        return SafeguardEvidence(False, f"sympy did not derive {'; '.join(failed)}")
    detail = f"sympy derived {'; '.join(one.formula for one in identities)}"
    return SafeguardEvidence(True, detail, identities=len(identities))


def _on_instances(
    proofs: Proofs, trials: Mapping[str, Tally], axioms: Mapping[str, Future[Tally]]
) -> SafeguardEvidence:
    """Judge the trials: each statement and each axiom beneath it must be met, and must hold."""
    stated = {f"the formal statement {one.name}": trials[one.name] for one in proofs.claim.theorems}
    assumed = {f"the axiom {name}": axioms[name].result() for name in _axioms_of(proofs.theorems)}
    for what, trial in (stated | assumed).items():
        if trial.witness is not None:
            return SafeguardEvidence(False, f"{what} is false on an instance", trial.witness)
        if not trial.nontrivial:
            return SafeguardEvidence.undecided(f"no instance met the hypotheses of {what}")
    met = sum(trial.nontrivial for trial in stated.values())
    detail = (
        "on instances run through the library, no axiom failed, nor did the formal statement "
        f"in {met} cases that met its hypotheses"
    )
    return SafeguardEvidence(True, detail, witnesses=met)


def _twins(proofs: Proofs, trials: Mapping[str, Tally], z3_said: Answers) -> SafeguardEvidence:
    """Judge the twins: for each, z3 must reject a step of the proof, and an instance break it."""
    refuted = {
        twin.words: any(z3_said[step.query] == "sat" for step in twin.proof.steps)
        and trials[twin.name].witness is not None
        for twin in proofs.twins
    }
    twins = "; ".join(refuted)
    held = f"the same proof fails on, and an instance refutes, each false twin: {twins}"
    verdict = judge(Tally(), refuted, held=held, failed_on="", shortfalls=())
    return SafeguardEvidence(*verdict, twins=len(refuted))
