"""The symbolic checks of the claims, and of the code that those claims speak of."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace

from subknap.errors import InputError
from subknap.numbers import shown
from subknap_proofs.claim import Predicate
from subknap_proofs.evidence import SymbolicEvidence
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.processes.tasks import TaskQueue
from subknap_proofs.self_checks.every_path import SYMBOLIC_CHECKS
from subknap_proofs.symbolic.checkpoint import Checkpoint
from subknap_proofs.symbolic.portions import Exploration, Portion
from subknap_proofs.symbolic.runs import SymbolicRun, all_shapes, explorations_of, sampled_shapes

_OF_CLAIMS = {
    claim.id: replace(claim.check, finding=claim.summary)
    for claim in CLAIMS.values()
    if claim.check.symbolic_in
}
CHECKS = _OF_CLAIMS | SYMBOLIC_CHECKS


def symbolic_evidence(
    claim_ids: str | Iterable[str],
    *,
    executor: Executor,
    seed: int,
    thorough: bool = False,
    items: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
) -> dict[str, list[SymbolicEvidence]]:
    """Run only the symbolic checks of `verify`, on an executor of your own.

    They follow every path of the library on all instances of up to `items` items: all positive
    real sizes and capacities, and every monotone submodular f, ties included. A check passes only
    if each path was followed to its end, some path met the hypothesis, and the same run refuted
    a false variant of the check.

    Parameters
    ----------
    claim_ids
        One id such as "theorem-4.4", or several. Prefixes are not accepted.
    executor
        Any `concurrent.futures.Executor`, such as a pool or that of a Dask client. Each task runs
        in a child process of its worker, so that a time limit never kills one of your workers.
    seed
        Fixes the random lists of sizes on which Lemma 4.2 is also checked.
    thorough
        Follow 4 items in place of 3, and try more and longer lists of sizes.
    items
        Another bound on the number of items, from 1 to 6.
    checkpoint
        A file that keeps the finished tasks, so that an interrupted run can resume.
    report
        Called with the numbers of finished tasks and of all tasks. The total grows as they split.

    Returns
    -------
    dict
        For each named claim that has a symbolic check, its evidence and that on the code which it
        speaks of. Each piece has `check`, `passed`, `detail`, `witness` and `paths`; `facts`
        gives its counts and settings as a dictionary.

    Raises
    ------
    InputError
        If an id is unknown, or none of the claims has a symbolic check.

    Examples
    --------
    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from subknap_proofs import symbolic_evidence
    >>> with ThreadPoolExecutor(1) as executor:
    ...     found = symbolic_evidence("prop-3.1", executor=executor, seed=0, items=2)
    >>> [piece.check for piece in found["prop-3.1"] if piece.passed]
    ['prop-3.1', 'greedy-feasible', 'fast-order', 'fast-greedy']
    """
    ids = [claim_ids] if isinstance(claim_ids, str) else list(claim_ids)
    for name in ids:
        if not isinstance(name, str) or name not in CLAIMS:
            raise InputError(f"claim {shown(name)}: no such id; the ids are {', '.join(CLAIMS)}")
    if not _OF_CLAIMS.keys() & ids:
        raise InputError(
            f"claims: none with a symbolic check is named; choose from {', '.join(_OF_CLAIMS)}"
        )
    with TaskQueue(executor, report) as queue:
        evidence = start_symbolic(ids, queue, executor, seed, thorough, items, checkpoint)
        queue.finish()
    return {claim: evidence(claim) for claim in _OF_CLAIMS if claim in ids}


def start_symbolic(
    claim_ids: Sequence[str],
    queue: TaskQueue,
    executor: Executor,
    seed: int,
    thorough: bool,
    items: int | None,
    checkpoint: str | os.PathLike[str] | None,
) -> Callable[[str], list[SymbolicEvidence]]:
    """Queue the checks. Once the queue has finished, the result gives each claim's evidence."""
    shapes, samples = all_shapes(items, thorough), sampled_shapes(seed, thorough)
    plans: dict[str, list[list[Exploration]]] = {claim: [] for claim in claim_ids}
    for name, check in CHECKS.items():
        for claim in plans.keys() & (check.run_with or [name]):
            plans[claim].append(explorations_of(name, check, shapes))
            if isinstance(check, Predicate) and check.samples_sizes:
                plans[claim].append(explorations_of(name, check, samples))
    explorations = [one for checks in plans.values() for check in checks for one in check]
    journal = Checkpoint(checkpoint) if checkpoint is not None and explorations else None
    run = SymbolicRun(queue, executor, journal)
    # The longest tasks go first, and those of one shape in a row, since they share its explorer.
    for exploration in sorted(explorations, key=lambda e: (-e.shape.items, e.shape.sizes or ())):
        run.start(Portion(exploration))
    return lambda claim: list(map(run.evidence, plans[claim]))
