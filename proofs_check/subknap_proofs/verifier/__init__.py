"""Verifying the paper: every check of the chosen claims, run afresh."""

import os
import platform
from collections.abc import Callable, Iterable
from importlib import metadata

from subknap.errors import InputError
from subknap.instance import Instance
from subknap.numbers import shown, whole_number
from subknap_proofs.claim import Claim
from subknap_proofs.paper.claims import ABOUT_INSTANCES, CLAIMS, select
from subknap_proofs.processes.supervision import usable_cores
from subknap_proofs.verifier.results import ClaimResult, CodeResult, Report, attributed
from subknap_proofs.verifier.scheduling import Run
from subknap_proofs.verifier.symbolic import MOST_ITEMS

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
    """Check the claims of Klimm and Knaack's paper and this package's code, and list the errata.

    Everything is computed afresh. A claim is `proved` only if the kernel derived its formal
    statement and both z3 and cvc5 closed each step, or if a finite computation settles it. A
    time-out or an unknown answer is never a pass. The result depends on the seed and on the
    packages' versions, but not on `jobs` or on the machine's load.

    Parameters
    ----------
    claims
        Ids such as "theorem-3.6", or prefixes such as "lemma-4.2". Without any, all are checked.
    instance
        Only try the claims on this instance, at every capacity where anything changes. That
        proves nothing, and leaves out the errata.
    thorough
        Follow every path of the code on 4 items in place of 3, and try more random instances.
    seed
        Fixes the random instances.
    jobs
        The number of worker processes. By default one a core, and at most 8 unless the run is long.
    items
        Another bound on the number of items for the symbolic checks, from 1 to 6.
    scheduler
        The address of a Dask scheduler, whose workers then run the symbolic checks.
    checkpoint
        A file that keeps the symbolic checks' finished tasks, so that a run can resume.
    smt2
        A folder that gets each solver step of the proofs as an SMT-LIB file.
    progress
        Called with the numbers of finished tasks and of all tasks. The total may grow.

    Returns
    -------
    Report
        It is `ok` if every check passed, and has `failed` if one found a counterexample. If it is
        neither, some check is undecided.

    Examples
    --------
    >>> import subknap, subknap_proofs
    >>> figure = subknap.load("example:figure-4")
    >>> report = subknap_proofs.verify("theorem-4.4", instance=figure, jobs=1)
    >>> report.ok, [(claim.id, claim.status) for claim in report.claims]
    (True, [('theorem-4.4', 'tested')])
    """
    chosen = _chosen([claims] if isinstance(claims, str) else list(claims), instance is not None)
    seed = whole_number(seed, "seed", 0, 2**53 - 1)
    items = None if items is None else whole_number(items, "items", 1, MOST_ITEMS)
    cores = min(usable_cores(), MOST_JOBS if thorough or items else MOST_DEFAULT_JOBS)
    workers = whole_number(cores if jobs is None else jobs, "jobs", 1, MOST_JOBS)
    run = Run(seed, workers, progress, thorough, items, scheduler, checkpoint, smt2)
    if instance is None:
        outcome = run.on_paper(chosen)
    else:
        idle = {"items": items, "scheduler": scheduler, "checkpoint": checkpoint, "smt2": smt2}
        for name, value in idle.items():
            if value is not None:
                raise InputError(
                    f"{name}: no solver runs on a given instance; leave one of them out"
                )
        if not isinstance(instance, Instance):
            raise InputError(f"instance: {shown(instance)} is no Instance; see subknap.load")
        outcome = run.on_instance(chosen, instance)
    results, code = attributed(outcome.evidence, outcome.code, outcome.derived)
    is_thorough = thorough and instance is None
    return Report(results, outcome.errata, seed, _versions(), is_thorough, items, instance, code)


def _chosen(names: list[str], on_instance: bool) -> list[Claim]:
    if not on_instance:
        return select(names or CLAIMS)
    for name in names:
        if not any(claim.id in ABOUT_INSTANCES for claim in select([name])):
            raise InputError(
                f"claim {shown(name)}: says nothing about a given instance; verify it without one"
            )
    return [claim for claim in select(names or CLAIMS) if claim.id in ABOUT_INSTANCES]


def _versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in PACKAGES:
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return versions
