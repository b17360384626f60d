"""Running all kinds of checks side by side on one pool of workers."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future, as_completed
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

from subknap.errors import InputError
from subknap.instance import Instance
from subknap_proofs.claim import Claim, Predicate
from subknap_proofs.evidence import Erratum, Evidence
from subknap_proofs.processes.workers import Killed, Workers
from subknap_proofs.self_checks.concrete import CODE_CHECKS
from subknap_proofs.testing import enumeration
from subknap_proofs.verifier import in_workers
from subknap_proofs.verifier.results import CodeResult

Found: TypeAlias = dict[str, list[Evidence]]
Reporter: TypeAlias = Callable[[int, int], None]


@dataclass(frozen=True)
class Options:
    seed: int
    thorough: bool = False
    items: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None
    smt2: str | os.PathLike[str] | None = None


class Outcome(NamedTuple):
    found: Found
    code: list[CodeResult]
    errata: list[Erratum]


def code_checks_for(claims: Sequence[Claim]) -> list[str]:
    ids = {claim.id for claim in claims}
    return [name for name, check in CODE_CHECKS.items() if ids & {c.id for c in check.claims}]


def check_paper(
    claims: Sequence[Claim], of_code: Iterable[str], options: Options, jobs: int, progress: Reporter
) -> Outcome:
    ids = [claim.id for claim in claims]
    counts = _Counts(progress)
    with ExitStack() as stack:
        cluster = None
        if options.scheduler is not None:
            from subknap_proofs.processes.cluster import dask_executor

            cluster = stack.enter_context(dask_executor(options.scheduler))
        pool = stack.enter_context(Workers(jobs))
        concrete = {i: pool.submit(in_workers.code_evidence, i, options.seed) for i in of_code}
        own = {
            i: pool.submit(in_workers.own_evidence, i, options.seed, options.thorough) for i in ids
        }
        errata = pool.submit(in_workers.errata)
        proofs = _in_thread(partial(_proofs, claims, options, pool, counts.reporter()))
        symbolic = _in_thread(partial(_symbolic, ids, options, cluster or pool, counts.reporter()))
        _wait([*concrete.values(), *own.values(), errata, proofs, symbolic], counts.reporter())
    found: Found = {}
    code: list[CodeResult] = []
    for claim in claims:
        paths = _share("symbolic", symbolic, claim)
        code += [CodeResult(p.facts["check"], p) for p in paths if p.facts.get("about") == "code"]
        found[claim.id] = [
            *_share("proof", proofs, claim),
            *(piece for piece in paths if piece.facts.get("about") != "code"),
            _own(claim, own[claim.id]),
        ]
    for name, future in concrete.items():
        error = future.exception()
        code.append(
            CodeResult(name, Evidence("exact", False, _why(error)) if error else future.result())
        )
    if error := errata.exception():
        lost = Erratum(
            "not-recomputed",
            "All errata",
            "not recomputed",
            _why(error),
            "none",
            False,
            recomputed=False,
        )
        return Outcome(found, code, [lost])
    return Outcome(found, code, errata.result())


def check_instance(
    claims: Sequence[Claim], instance: Instance, jobs: int, progress: Reporter
) -> Found:
    if reason := enumeration.beyond_all_limits(instance):
        return {claim.id: [enumeration.skipped(reason)] for claim in claims}
    portable = enumeration.with_checked_function(instance)
    with Workers(min(jobs, len(claims))) as pool:
        futures = [
            pool.submit(in_workers.instance_evidence, claim.id, portable) for claim in claims
        ]
        _wait(futures, progress)
    return {claim.id: [_own(claim, future)] for claim, future in zip(claims, futures, strict=True)}


def _proofs(claims: Sequence[Claim], options: Options, pool: Workers, report: Reporter) -> Found:
    from subknap_proofs.paper.proofs import proofs_of
    from subknap_proofs.verifier.proofs import proof_evidence

    if not (ids := [claim.id for claim in claims if claim.theorems]):
        return {}
    return proof_evidence(
        ids, proofs_of, executor=pool, seed=options.seed, smt2=options.smt2, report=report
    )


def _symbolic(ids: list[str], options: Options, pool: Executor, report: Reporter) -> Found:
    from subknap_proofs.symbolic.evidence import item_bound
    from subknap_proofs.verifier.symbolic import CLAIM_PROGRAMS, symbolic_evidence

    item_bound(options.items, options.thorough)
    if not CLAIM_PROGRAMS.keys() & ids:
        return {}
    return symbolic_evidence(
        ids,
        executor=pool,
        seed=options.seed,
        thorough=options.thorough,
        items=options.items,
        checkpoint=options.checkpoint,
        report=report,
    )


class _Counts:
    """Adds up the progress that several threads report."""

    def __init__(self, progress: Reporter) -> None:
        self._progress = progress
        self._latest: dict[object, tuple[int, int]] = {}
        self._lock = threading.Lock()

    def reporter(self) -> Reporter:
        return partial(self._report, object())

    def _report(self, source: object, done: int, total: int) -> None:
        with self._lock:
            self._latest[source] = done, total
            self._progress(*map(sum, zip(*self._latest.values(), strict=True)))


def _in_thread(check: Callable[[], Found]) -> Future[Found]:
    """A daemon thread, since Ctrl-C must not wait for a thread that waits for the workers."""
    future: Future[Found] = Future()

    def run() -> None:
        try:
            future.set_result(check())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _wait(futures: Iterable[Future[Any]], report: Reporter) -> None:
    """Bad input ends the run at once. Any other error only leaves its own check undecided."""
    listed = list(futures)
    report(0, len(listed))
    for done, future in enumerate(as_completed(listed), start=1):
        if isinstance(error := future.exception(), InputError):
            raise error
        report(done, len(listed))


def _share(
    kind: Literal["proof", "symbolic"], future: Future[Found], claim: Claim
) -> list[Evidence]:
    if error := future.exception():
        facts = {"items": 0, "sizes": "all"} if kind == "symbolic" else {}
        return [Evidence(kind, False, _why(error), facts=facts)]
    return future.result().get(claim.id, [])


def _own(claim: Claim, future: Future[Evidence]) -> Evidence:
    if not (error := future.exception()):
        return future.result()
    if isinstance(claim.check, Predicate):
        return Evidence("property", False, _why(error), facts={"cases": 0, "nontrivial": 0})
    return Evidence("exact", False, _why(error))


def _why(error: BaseException) -> str:
    if isinstance(error, Killed):
        return "undecided, since the check was killed, at its time limit or from outside"
    return f"undecided, since the check raised {type(error).__name__}: {error}"
