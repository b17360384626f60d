"""Splitting explorations by path prefix over an executor, and adding up what comes back."""

import queue
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Executor, Future
from dataclasses import replace

from subknap.errors import InputError
from subknap_proofs.processes.workers import Killed, Workers, in_child, in_worker
from subknap_proofs.symbolic.checkpoint import Checkpoint, fingerprint
from subknap_proofs.symbolic.portions import (
    COMPARISONS_PER_PORTION,
    Exploration,
    Findings,
    Portion,
    explore,
    given_up,
)

PORTION_SECONDS = 600.0  # of processor time


def run_explorations(
    explorations: Sequence[Exploration],
    executor: Executor,
    checkpoint: Checkpoint | None = None,
    report: Callable[[int, int], None] = lambda done, total: None,
    *,
    comparisons: int = COMPARISONS_PER_PORTION,
    seconds: float = PORTION_SECONDS,
) -> dict[Exploration, Findings]:
    """How an exploration is cut into portions depends on neither the executor nor the clock."""
    waiting = [
        Portion(exploration, comparisons=comparisons) for exploration in reversed(explorations)
    ]
    running: dict[Future[Findings], Portion] = {}
    finished: queue.SimpleQueue[Future[Findings]] = queue.SimpleQueue()
    parts: dict[Exploration, dict[tuple[str, ...], Findings]] = {
        exploration: {} for exploration in explorations
    }
    done, total = 0, len(waiting)

    def collect(portion: Portion, findings: Findings) -> None:
        nonlocal done, total
        parts[portion.exploration][portion.prefixes] = findings
        halves = [tuple(half) for half in (findings.left[0::2], findings.left[1::2]) if half]
        waiting.extend(replace(portion, prefixes=half) for half in halves)
        done, total = done + 1, total + len(halves)
        report(done, total)

    try:
        while waiting or running:
            if not waiting:
                future = finished.get()
                portion = running.pop(future)
                findings = _outcome(future, portion)
                if checkpoint:
                    checkpoint.put(portion, findings)
                collect(portion, findings)
                continue
            portion = waiting.pop()
            if checkpoint and (stored := checkpoint.get(portion)):
                collect(portion, stored)
                continue
            future = _submit(executor, portion, seconds)
            running[future] = portion
            future.add_done_callback(finished.put)
    finally:
        for future in running:
            future.cancel()
    totals = {exploration: Findings() for exploration in explorations}
    for exploration, findings in totals.items():
        for prefixes in sorted(parts[exploration]):
            findings.add(parts[exploration][prefixes])
    return totals


def _submit(executor: Executor, portion: Portion, seconds: float) -> Future[Findings]:
    if isinstance(executor, Workers):
        return executor.submit(in_worker, seconds, explore, portion)
    return executor.submit(in_child, seconds, _explore_same_code, portion, fingerprint())


def _explore_same_code(portion: Portion, expected: str) -> Findings:
    if fingerprint() != expected:
        raise InputError(
            "a worker has other code than this machine; install the same subknap and z3 on all"
        )
    return explore(portion)


def _outcome(future: Future[Findings], portion: Portion) -> Findings:
    try:
        return future.result()
    except Killed:
        return given_up(portion.exploration, "a task was killed, at its time limit or from outside")
    except InputError:
        raise
    except (CancelledError, Exception) as error:
        return given_up(portion.exploration, f"a task was lost ({error!r})")
