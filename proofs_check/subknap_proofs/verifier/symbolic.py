"""The symbolic checks of the claims, and of the code that those claims speak of."""

import os
import random
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import product

from subknap.errors import InputError
from subknap.numbers import shown, whole_number
from subknap_proofs.claim import Predicate
from subknap_proofs.evidence import SymbolicEvidence
from subknap_proofs.paper.claims import CLAIMS
from subknap_proofs.processes.tasks import TaskQueue
from subknap_proofs.self_checks.every_path import SYMBOLIC_CHECKS
from subknap_proofs.symbolic.portions import Exploration, Portion
from subknap_proofs.symbolic.runs import Checkpoint, SymbolicRun
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.testing.tally import judge

DEFAULT_ITEMS = 3
THOROUGH_ITEMS = 4
MOST_ITEMS = 6
# The number of items of each random list of sizes. One list of five costs more than all of these.
SAMPLES = (3, 3, 4, 4, 4, 4)
THOROUGH_SAMPLES = (3, 3, 4, 4, 4, 5) * 4
# Where the false twins are refuted: for all sizes, and in a run on sampled sizes.
TWIN_SHAPE, SAMPLED_TWIN_SHAPE = Shape(3), Shape(3, (4, 5, 6))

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
    # For each claim, one list for each piece of evidence: its explorations, and last the twin's.
    plans: dict[str, list[list[Exploration]]] = {claim: [] for claim in claim_ids}
    for name, check in CHECKS.items():
        ranges = [(shapes, TWIN_SHAPE)]
        if isinstance(check, Predicate) and check.samples_sizes:
            ranges.append((samples, SAMPLED_TWIN_SHAPE))
        for claim, (some, of_twin) in product(plans.keys() & (check.run_with or [name]), ranges):
            twin = Exploration(name, check, of_twin, twin=True)
            plans[claim].append([*(Exploration(name, check, shape) for shape in some), twin])
    explorations = [one for checks in plans.values() for check in checks for one in check]
    journal = Checkpoint(checkpoint) if checkpoint is not None and explorations else None
    run = SymbolicRun(queue, executor, journal)
    # The longest tasks go first, and those of one shape in a row, since they share its explorer.
    for exploration in sorted(explorations, key=lambda e: (-e.shape.items, e.shape.sizes or ())):
        run.start(Portion(exploration))
    return lambda claim: [_evidence(run, plan[:-1], plan[-1]) for plan in plans[claim]]


def _evidence(run: SymbolicRun, explored: list[Exploration], twin: Exploration) -> SymbolicEvidence:
    check, total, bound = twin.check, run.tally(explored), explored[-1].shape.items
    samples = [list(map(int, one.shape.sizes)) for one in explored if one.shape.sizes]
    twin_refuted = run.tally([twin]).refutation is not None
    sizes = f"{len(samples)} random lists of sizes" if samples else "all sizes"
    counts = f"{total.cases:,} paths"
    if not check.run_with:
        counts += f", {total.nontrivial:,} met the hypothesis"
    if total.resumed:
        counts += f", {total.resumed:,} from the checkpoint"
    verdict = judge(
        total,
        {next(iter(check.twins)): twin_refuted},
        held=f"every f and {sizes}, up to {bound} items ({counts})",
        failed_on="an instance that was replayed in exact arithmetic",
    )
    return SymbolicEvidence(
        *verdict._replace(detail=f"{check.finding}: {verdict.detail}"),
        check=twin.name,
        about="code" if check.run_with else "claim",
        items=bound,
        sizes="sampled" if samples else "all",
        samples=samples or None,
        paths=total.cases,
        nontrivial=total.nontrivial,
        twin_refuted=twin_refuted,
        resumed=total.resumed or None,
    )


def all_shapes(items: int | None, thorough: bool) -> list[Shape]:
    """All instances of up to `items` items."""
    if items is None:
        items = THOROUGH_ITEMS if thorough else DEFAULT_ITEMS
    return [Shape(count) for count in range(whole_number(items, "items", 1, MOST_ITEMS) + 1)]


def sampled_shapes(seed: int, thorough: bool) -> list[Shape]:
    """Random lists of sizes. They range widely, since a swap item is larger than its prefix."""
    draw = random.Random(seed)
    shapes: list[Shape] = []
    for count in THOROUGH_SAMPLES if thorough else SAMPLES:
        sizes: tuple[int, ...] = ()
        while len(set(sizes)) < 3 or Shape(count, sizes) in shapes:
            sizes = tuple(draw.randint(1, 2 ** draw.randint(1, 6)) for _ in range(count))
        shapes.append(Shape(count, sizes))
    return sorted(shapes, key=lambda shape: shape.items)
