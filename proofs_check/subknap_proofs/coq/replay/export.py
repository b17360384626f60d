"""Every claim that the kernel proves, as Coq files that repeat its derivation."""

from collections.abc import Callable, Sequence

from subknap_proofs.coq.failures import Rejected, Undecided
from subknap_proofs.coq.replay.decomposition import NotDecomposed, decompose
from subknap_proofs.coq.replay.derivations import ReplayFile, solver_steps
from subknap_proofs.coq.replay.formulas import lawful_file, signature_file
from subknap_proofs.coq.replay.steps import StepFile
from subknap_proofs.kernel.axioms import AXIOMS
from subknap_proofs.kernel.rules import SolverStep, Theorem
from subknap_proofs.kernel.terms import KernelError, Term
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.proofs import all_lemmas, proofs_of
from subknap_proofs.processes.workers import Killed, Workers, killed_after
from subknap_proofs.prover.lemmas import Lemma, in_proof_order

# Each file costs Coq a second to start, and no more than one core.
STEPS_IN_A_FILE = 40
STEP_SECONDS = 60


def export(
    jobs: int, progress: Callable[[int, int], None]
) -> tuple[dict[str, str], dict[str, str]]:
    """The Coq text of each module, and in words what each of their lemmas stands for."""
    try:
        lemmas = all_lemmas()
    except KernelError as error:
        raise Rejected(f"the kernel refused a proof script: {error}") from error
    steps, subjects = _named(lemmas)
    listed = list(steps.items())
    batches = [listed[at : at + STEPS_IN_A_FILE] for at in range(0, len(listed), STEPS_IN_A_FILE)]
    modules: dict[str, str] = {}
    step_lemmas: dict[SolverStep, tuple[str, Sequence[Term]]] = {}
    with Workers(jobs) as workers:
        for number, future in enumerate([workers.submit(_step_file, one) for one in batches], 1):
            progress(number - 1, len(batches))
            try:
                modules[f"Steps{number}"], premises = future.result()
            except NotDecomposed as error:
                name, why = error.args
                raise Rejected(f"{subjects[name]} cannot be replayed: {why}") from None
            except Killed as error:
                raise Undecided(f"{subjects.get(error.doing, 'the export')}: {error}") from None
            for (step, name), used in zip(batches[number - 1], premises, strict=True):
                step_lemmas[step] = name, used
    replayed = ReplayFile(step_lemmas, modules)
    # A claim's own statement is what Coq must get, whatever the script says that it proves.
    claimed = {goal.name: goal.statement for claim in CLAIMS.values() for goal in claim.theorems}
    for lemma in lemmas:
        statement = claimed.get(lemma.name, lemma.statement)
        replayed.add(f"kernel_{lemma.name}", statement, lemma.proof.theorem)
    modules["Replayed"] = "\n\n".join(replayed.sentences)
    return modules | {"Signature": signature_file(), "Lawful": lawful_file()}, subjects


def _named(lemmas: Sequence[Lemma]) -> tuple[dict[SolverStep, str], dict[str, str]]:
    beneath = {claim: in_proof_order(proofs_of(claim).theorems) for claim in CLAIMS}
    steps: dict[SolverStep, str] = {}
    subjects = {f"{a}_{end}": f"the axiom {a}" for a in AXIOMS for end in ("holds", "is_a_law")}
    seen: set[Theorem] = set()
    for lemma in lemmas:
        owners = [claim for claim in CLAIMS if lemma in proofs_of(claim).theorems]
        users = owners or [claim for claim in CLAIMS if lemma in beneath[claim]]
        where = f"({'claim' if owners else 'beneath'} {', '.join(users)})"
        subjects[f"kernel_{lemma.name}"] = f"the kernel's theorem {lemma.name} {where}"
        written = {step.query: step.name for step in lemma.proof.steps}
        for number, step in enumerate(solver_steps(lemma.proof.theorem, seen), start=1):
            name = steps.setdefault(step, f"step_{lemma.name}_{number}")
            subjects.setdefault(name, f"the step {written.get(step, lemma.name)} {where}")
    return steps, subjects


def _step_file(steps: Sequence[tuple[SolverStep, str]]) -> tuple[str, list[list[Term]]]:
    """The text, and the premises that each step needed."""
    file, premises = StepFile(), []
    for step, name in steps:
        try:
            with killed_after(STEP_SECONDS, name):
                refutation = decompose(step)
        except NotDecomposed as error:
            raise NotDecomposed(name, str(error)) from None
        file.add(name, refutation)
        premises.append([formula for formula, _ in refutation.literals[:-1]])
    return "\n\n".join(file.sentences), premises
