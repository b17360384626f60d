"""Running all checks of a `verify` side by side, as tasks of one queue."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Future
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial

from subknap.instance import Instance
from subknap_proofs.claim import Claim, Predicate
from subknap_proofs.evidence import (
    Erratum,
    Evidence,
    ExactEvidence,
    ProofEvidence,
    PropertyEvidence,
)
from subknap_proofs.kernel.status import is_derived
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.paper.errata import recompute_errata
from subknap_proofs.processes.tasks import TaskQueue, dask_executor, or_undecided
from subknap_proofs.processes.workers import Workers
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.testing import checking
from subknap_proofs.testing.specimen import TooLarge
from subknap_proofs.verifier.symbolic import start_symbolic


@dataclass
class Findings:
    """The evidence on each claim and on each check of the code, by id."""

    evidence: dict[str, list[Evidence]]
    code: dict[str, Evidence] = field(default_factory=dict)
    errata: tuple[Erratum, ...] = ()
    # The claims that the kernel derived, perhaps only to settle whose fault a failure is.
    derived: set[str] = field(default_factory=set)


@dataclass(frozen=True)
class Run:
    """Schedules one `verify`. The fields are that function's arguments."""

    seed: int
    jobs: int
    progress: Callable[[int, int], None]
    thorough: bool = False
    items: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    smt2: str | os.PathLike[str] | None = None

    def on_paper(self, claims: Sequence[Claim]) -> Findings:
        ids = {claim.id for claim in claims}
        of_code = [name for name, check in CODE_CHECKS.items() if ids & {*check.run_with}]
        found = self._check(claims, of_code)
        self._check_other_code(found)
        return found

    def on_instance(self, claims: Sequence[Claim], instance: Instance) -> Findings:
        try:
            portable = checking.fit_for_workers(instance)
        except TooLarge as reason:
            return Findings({claim.id: [checking.skipped(str(reason))] for claim in claims})
        with Workers(self.jobs) as pool, TaskQueue(pool, self.progress) as queue:
            tasks = [(claim, queue.submit(_on_instance, claim.id, portable)) for claim in claims]
            queue.finish()
        found = Findings({claim.id: [_concrete_evidence(claim, task)] for claim, task in tasks})
        # No proof has been tried yet, and a proof alone may settle whose fault a failure is.
        self._check_accused(found, [])
        self._check_other_code(found)
        return found

    def _check_other_code(self, found: Findings) -> None:
        if left_out := [name for name in CODE_CHECKS if name not in found.code]:
            self._check_accused(found, left_out)

    def _check_accused(self, found: Findings, of_code: Iterable[str]) -> None:
        """Before a witness counts against the paper, check its claim's proof and this code."""
        failing = (i for i, pieces in found.evidence.items() if any(p.is_failure for p in pieces))
        if accused := [CLAIMS[claim] for claim in failing if claim not in found.derived]:
            more = Run(self.seed, self.jobs, self.progress)._check(accused, of_code)
            found.derived |= more.derived
            found.code |= {name: more.code[name] for name in more.code if name not in found.code}

    def _check(self, claims: Sequence[Claim], of_code: Iterable[str]) -> Findings:
        ids, seed, address = [claim.id for claim in claims], self.seed, self.scheduler
        with (
            Workers(self.jobs) as pool,
            nullcontext(pool) if address is None else dask_executor(address) as cluster,
            TaskQueue(pool, self.progress) as queue,
        ):
            # The longest tasks go first. While they run, this process runs the proof scripts.
            code = {name: queue.submit(_of_code, name, seed) for name in of_code}
            symbolic = start_symbolic(
                ids, queue, cluster, seed, self.thorough, self.items, self.checkpoint
            )
            concrete = {name: queue.submit(_of_claim, name, seed, self.thorough) for name in ids}
            errata = queue.submit(recompute_errata)
            proofs = or_undecided(
                partial(self._start_proofs, claims, queue), lambda why: lambda _: _no_proof(why)
            )
            queue.finish()
        found = Findings({}, errata=tuple(or_undecided(errata.result, _no_errata)))
        for claim in claims:
            paths = symbolic(claim.id)
            found.code |= {piece.check: piece for piece in paths if piece.about == "code"}
            found.evidence[claim.id] = [
                *(or_undecided(partial(proofs, claim.id), _no_proof) if claim.theorems else ()),
                *(piece for piece in paths if piece.about == "claim"),
                _concrete_evidence(claim, concrete[claim.id]),
            ]
        for name, task in code.items():
            found.code[name] = or_undecided(task.result, ExactEvidence.undecided)
        found.derived = {claim for claim in ids if is_derived(found.evidence[claim])}
        return found

    def _start_proofs(
        self, claims: Sequence[Claim], queue: TaskQueue
    ) -> Callable[[str], list[Evidence]]:
        # Only now, since the scripts take a while to import and not every run needs them.
        from subknap_proofs.paper.proofs import proofs_of
        from subknap_proofs.verifier.proofs import start_proofs

        ids = [claim.id for claim in claims if claim.theorems]
        return start_proofs(ids, proofs_of, queue, self.seed, self.smt2)


# The next three run in a worker.


def _of_claim(claim_id: str, seed: int, thorough: bool) -> Evidence:
    """The check that stands in the claim's own file."""
    if isinstance(check := CLAIMS[claim_id].check, Predicate):
        return checking.property_evidence(check, f"{claim_id}/{seed}", thorough)
    return checking.exact_evidence(check)


def _of_code(name: str, seed: int) -> Evidence:
    return checking.exact_evidence(CODE_CHECKS[name], seed)


def _on_instance(claim_id: str, instance: Instance) -> Evidence:
    check = CLAIMS[claim_id].check
    assert isinstance(check, Predicate)
    return checking.instance_evidence(check, instance)


def _concrete_evidence(claim: Claim, task: Future[Evidence]) -> Evidence:
    kind = PropertyEvidence if isinstance(claim.check, Predicate) else ExactEvidence
    return or_undecided(task.result, kind.undecided)


def _no_proof(reason: str) -> list[Evidence]:
    return [ProofEvidence.undecided(reason)]


def _no_errata(reason: str) -> list[Erratum]:
    why = f"undecided, since {reason}"
    lost = Erratum("not-recomputed", "All errata", "not recomputed", why, "none", confirmed=False)
    return [replace(lost, recomputed=False)]
