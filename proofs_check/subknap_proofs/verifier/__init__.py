"""Verifying the paper: every check of the chosen claims, run afresh."""

import os
import platform
from collections.abc import Callable, Iterable
from importlib import metadata

from subknap.errors import InputError, LimitError
from subknap.instance import Instance
from subknap.numbers import shown
from subknap_proofs.claim import Claim
from subknap_proofs.paper.claims import ABOUT_INSTANCES, CLAIMS, select
from subknap_proofs.processes.processes import usable_cores
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.verifier.attribution import attributed, is_derived
from subknap_proofs.verifier.results import ClaimResult, CodeResult, Report
from subknap_proofs.verifier.scheduling import (
    Options,
    Outcome,
    check_instance,
    check_paper,
    code_checks_for,
)

__all__ = ["ClaimResult", "CodeResult", "Report", "verify"]

MOST_JOBS = 256
# More would take longer to start than a default run lasts.
MOST_DEFAULT_JOBS = 8
PACKAGES = ("subknap", "z3-solver", "cvc5", "sympy", "mpmath", "python-flint", "hypothesis")


def verify(
    claims: str | Iterable[str] = (),
    *,
    instance: Instance | None = None,
    thorough: bool = False,
    seed: int = 0,
    jobs: int | None = None,
    items: int | None = None,
    scheduler: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    smt2: str | os.PathLike[str] | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Report:
    """Check the claims with these ids or prefixes, or all of them. See docs/claims.md.

    With an `instance`, the claims are only tried on that instance, and nothing is proved.

    >>> import subknap, subknap_proofs
    >>> figure = subknap.load("example:figure-4")
    >>> report = subknap_proofs.verify("theorem-4.4", instance=figure, jobs=1)
    >>> report.ok, [(claim.id, claim.status) for claim in report.claims]
    (True, [('theorem-4.4', 'tested')])
    """
    chosen = _chosen([claims] if isinstance(claims, str) else list(claims), instance is not None)
    if type(seed) is not int or not 0 <= seed < 2**53:
        raise InputError(f"seed: must be a whole number from 0 to 2^53 - 1, but is {shown(seed)}")
    workers = _workers(jobs, is_long=thorough or items is not None)
    options = Options(seed, thorough, items, scheduler, checkpoint, smt2)
    if instance is None:
        outcome = check_paper(chosen, code_checks_for(chosen), options, workers, progress)
    else:
        idle = {"items": items, "scheduler": scheduler, "checkpoint": checkpoint, "smt2": smt2}
        for name, value in idle.items():
            if value is not None:
                raise InputError(
                    f"{name}: no solver runs on a given instance; leave one of them out"
                )
        if not isinstance(instance, Instance):
            raise InputError(f"instance: {shown(instance)} is no Instance; see subknap.load")
        outcome = Outcome(check_instance(chosen, instance, workers, progress), [], [])
    results, code = _verdicts(outcome, instance is not None, seed, workers, progress)
    is_thorough = thorough and instance is None
    errata = tuple(outcome.errata)
    return Report(
        tuple(results), errata, seed, _versions(), is_thorough, items, instance, tuple(code)
    )


def _verdicts(
    outcome: Outcome,
    on_instance: bool,
    seed: int,
    workers: int,
    progress: Callable[[int, int], None],
) -> tuple[list[ClaimResult], list[CodeResult]]:
    """Before a witness counts against the paper, its claim's proof and all the code are checked."""
    found, code = outcome.found, {check.id: check for check in outcome.code}
    derived = {claim for claim in found if is_derived(found[claim])}
    left_out = [name for name in CODE_CHECKS if name not in code]
    # A run on an instance has tried no proof, and a proof may settle the matter alone.
    passes: list[list[str]] = ([[]] if on_instance else []) + ([left_out] if left_out else [])
    for of_code in passes:
        failing = (claim for claim in found if any(piece.is_failure for piece in found[claim]))
        if accused := [CLAIMS[claim] for claim in failing if claim not in derived]:
            more = check_paper(accused, of_code, Options(seed), workers, progress)
            derived |= {claim for claim in more.found if is_derived(more.found[claim])}
            code |= {check.id: check for check in more.code if check.id not in code}
    return attributed(found, list(code.values()), derived)


def _chosen(names: list[str], on_instance: bool) -> list[Claim]:
    if not on_instance:
        return select(names or CLAIMS)
    for name in names:
        if not any(claim.id in ABOUT_INSTANCES for claim in select([name])):
            raise InputError(
                f"claim {shown(name)}: says nothing about a given instance; verify it without one"
            )
    return [claim for claim in select(names or CLAIMS) if claim.id in ABOUT_INSTANCES]


def _workers(jobs: int | None, is_long: bool) -> int:
    if jobs is None:
        return min(usable_cores(), MOST_JOBS if is_long else MOST_DEFAULT_JOBS)
    if type(jobs) is not int or jobs < 1:
        raise InputError(f"jobs: must be a whole number from 1 up, but is {shown(jobs)}")
    if jobs > MOST_JOBS:
        raise LimitError(f"jobs: {shown(jobs)} is beyond the limit; choose {MOST_JOBS} at most")
    return jobs


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in PACKAGES:
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return versions
