"""Checking the proofs afresh: every solver step, the false twins, and the concrete trials."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future, as_completed
from pathlib import Path
from typing import Any, TypeVar

from subknap.errors import InputError
from subknap.files import write_whole
from subknap_proofs.evidence import Evidence
from subknap_proofs.kernel import smtlib, solvers
from subknap_proofs.kernel.award import award
from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.printing import readable
from subknap_proofs.kernel.solvers import Answers
from subknap_proofs.paper.proofs import Proofs
from subknap_proofs.processes.workers import Killed, killed_after
from subknap_proofs.prover.lemmas import Lemma, ProofStep, in_proof_order
from subknap_proofs.testing.models.trials import Trial, try_axiom, try_statement

TRIAL_SECONDS = 120

T = TypeVar("T")


# Finds the proofs of the claim with this id. Workers call it too, rather than be sent the scripts.
Finder = Callable[[str], Proofs]


def proof_evidence(
    claim_ids: Iterable[str],
    find: Finder,
    *,
    executor: Executor,
    seed: int,
    smt2: str | os.PathLike[str] | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, list[Evidence]]:
    """Both solvers must close every step. Each of the claims must have theorems."""
    claims = {name: find(name) for name in claim_ids}
    if not claims or not all(proofs.theorems for proofs in claims.values()):
        raise InputError("claims: name at least one, and only ones with a formal statement")
    theorems = [theorem for claim in claims.values() for theorem in claim.theorems]
    twins = [twin for claim in claims.values() for twin in claim.twins]
    steps = _steps(in_proof_order(theorems))
    if smt2 is not None:
        _export(steps, Path(smt2))

    by_z3 = solvers.submit(executor, "z3", (step.query for step in [*steps, *_steps(twins)]))
    by_cvc5 = solvers.submit(executor, "cvc5", (step.query for step in steps))
    names = sorted(_axioms_of(theorems))
    axioms = {name: executor.submit(_axiom_trial, name, seed) for name in names}
    trials = {name: executor.submit(_claim_trials, find, name, seed) for name in claims}
    identities = {name: executor.submit(_identities, find, name) for name in claims}
    groups: list[Mapping[Any, Future[Any]]] = [by_z3, by_cvc5, axioms, trials, identities]
    futures = [future for group in groups for future in group.values()]
    for done, _ in enumerate(as_completed(futures), start=1):
        report(done, len(futures))

    z3_said, cvc5_said = solvers.collect(by_z3), solvers.collect(by_cvc5)
    tried: Mapping[str, Any] = _results(trials)
    derived: Mapping[str, Any] = _results(identities)
    axiom_trials: Mapping[str, Any] = _results(axioms)
    return {
        name: [
            _proof(claim, z3_said, cvc5_said),
            *_by_sympy(derived[name]),
            _on_instances(claim, tried[name], axiom_trials),
            _twins(claim, tried[name], z3_said),
        ]
        for name, claim in claims.items()
    }


def _axiom_trial(name: str, seed: int) -> Trial:
    with killed_after(TRIAL_SECONDS):
        return try_axiom(AXIOMS[name].formula, seed)


def _claim_trials(find: Finder, claim_id: str, seed: int) -> dict[str, Trial]:
    claim = find(claim_id).claim
    with killed_after(TRIAL_SECONDS):
        goals = (*claim.theorems, *claim.false_theorems)
        return {goal.name: try_statement(goal, seed) for goal in goals}


def _identities(find: Finder, claim_id: str) -> list[tuple[str, bool]]:
    with killed_after(TRIAL_SECONDS):
        return [(one.formula, one.check()) for one in find(claim_id).identities]


def _steps(lemmas: Iterable[Lemma]) -> list[ProofStep]:
    return [step for lemma in lemmas for step in lemma.proof.steps]


def _axioms_of(theorems: Iterable[Lemma]) -> frozenset[str]:
    return frozenset().union(*(theorem.proof.theorem.axioms for theorem in theorems))


def _results(futures: Mapping[T, Future[Any]]) -> dict[T, Any]:
    """None where the worker was killed."""
    return {
        key: None if isinstance(future.exception(), Killed) else future.result()
        for key, future in futures.items()
    }


def _export(steps: Sequence[ProofStep], folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{folder}: cannot be made a folder ({error.strerror}); choose another path"
        ) from error
    for step in steps:
        header = f"; {step.words}\n; {readable(step.query.conclusion)}\n; Expected: unsat\n"
        write_whole(folder / f"{step.name}.smt2", header + smtlib.as_written(step.query))


def _proof(proofs: Proofs, z3_said: Answers, cvc5_said: Answers) -> Evidence:
    return award(
        proofs.claim.theorems,
        [lemma.proof.theorem for lemma in proofs.theorems],
        {"z3": z3_said, "cvc5": cvc5_said},
        beyond_goals=proofs.claim.beyond_theorems,
        step_names={step.query: step.name for step in _steps(in_proof_order(proofs.theorems))},
    )


def _by_sympy(checked: Sequence[tuple[str, bool]] | None) -> list[Evidence]:
    if checked is None:
        return [Evidence("proof", False, "sympy was killed at its time limit")]
    if failed := [formula for formula, holds in checked if not holds]:
        return [Evidence("proof", False, f"sympy did not derive {'; '.join(failed)}")]
    detail = f"sympy derived {'; '.join(formula for formula, _ in checked)}"
    return [Evidence("proof", True, detail, facts={"identities": len(checked)})] if checked else []


def _on_instances(
    proofs: Proofs, trials: Mapping[str, Trial] | None, axioms: Mapping[str, Trial | None]
) -> Evidence:
    if trials is None:
        return Evidence("proof", False, "the trial on instances was killed at its time limit")
    for theorem in proofs.claim.theorems:
        trial = trials[theorem.name]
        if trial.counterexample is not None:
            detail = f"the formal statement {theorem.name} is false on an instance"
            return Evidence("proof", False, detail, witness=trial.counterexample)
        if not trial.met:
            return Evidence("proof", False, f"no instance met the hypotheses of {theorem.name}")
    for name in sorted(_axioms_of(proofs.theorems)):
        tried = axioms[name]
        if tried is None or not tried.met or tried.counterexample is not None:
            detail = f"the axiom {name} was not borne out on instances"
            return Evidence("proof", False, detail, witness=tried.counterexample if tried else None)
    met = sum(trials[theorem.name].met for theorem in proofs.claim.theorems)
    detail = (
        "on instances run through the library, no axiom failed, nor did the formal statement "
        f"in {met} cases that met its hypotheses"
    )
    return Evidence("proof", True, detail, facts={"witnesses": met})


def _twins(proofs: Proofs, trials: Mapping[str, Trial] | None, z3_said: Answers) -> Evidence:
    if not proofs.twins:
        return Evidence("proof", False, "the claim has no false twin for its proof to fail on")
    for twin in proofs.twins:
        if not any(z3_said[step.query] == "sat" for step in twin.proof.steps):
            return Evidence("proof", False, f"the proof did not reject the twin: {twin.words}")
        if trials is None or trials[twin.name].counterexample is None:
            return Evidence("proof", False, f"no instance refuted the twin: {twin.words}")
    twins = "; ".join(twin.words for twin in proofs.twins)
    detail = f"the same proof fails on, and an instance refutes, each false twin: {twins}"
    return Evidence("proof", True, detail, facts={"twins": len(proofs.twins)})
