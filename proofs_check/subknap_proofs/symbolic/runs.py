"""Running checks on every path of the code, split into tasks, and judging what the paths showed."""

import random
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor, Future
from dataclasses import replace
from functools import partial

from subknap.errors import InputError, LimitError
from subknap.numbers import shown
from subknap_proofs.claim import Check
from subknap_proofs.evidence import SymbolicEvidence
from subknap_proofs.processes.tasks import TASK_SECONDS, TaskQueue, or_undecided
from subknap_proofs.processes.workers import Workers, in_child, in_worker
from subknap_proofs.symbolic.checkpoint import Checkpoint, fingerprint
from subknap_proofs.symbolic.portions import Exploration, Explored, Portion, explore, given_up
from subknap_proofs.symbolic.space import Shape
from subknap_proofs.testing.tally import Tally, judge

DEFAULT_ITEMS = 3
THOROUGH_ITEMS = 4
MOST_ITEMS = 6
# The number of items of each random list of sizes. One list of five costs more than all of these.
SAMPLES = (3, 3, 4, 4, 4, 4)
THOROUGH_SAMPLES = (3, 3, 4, 4, 4, 5) * 4
# Where the false twins are refuted.
TWIN_SHAPE = Shape(3)
SAMPLED_TWIN_SHAPE = Shape(3, (4, 5, 6))


class SymbolicRun:
    """Explorations on an executor. Their results are there once the queue has finished.

    How an exploration is cut into portions depends on neither the executor nor the clock.
    """

    def __init__(
        self, queue: TaskQueue, executor: Executor, checkpoint: Checkpoint | None = None
    ) -> None:
        self._queue, self._executor, self._checkpoint = queue, executor, checkpoint
        self._tallies: dict[Exploration, dict[tuple[str, ...], Tally]] = defaultdict(dict)

    def start(self, portion: Portion) -> None:
        """Queue the portion. The paths that it leaves become two more, and so on."""
        task = or_undecided(partial(self._submit, portion), lambda why: _finished(given_up(why)))
        self._queue.add(task, then=partial(self._collect, portion))

    def _submit(self, portion: Portion) -> Future[Explored]:
        if stored := self._checkpoint and self._checkpoint.get(portion):
            return _finished(stored)
        if isinstance(self._executor, Workers):
            return self._executor.submit(in_worker, TASK_SECONDS, explore, portion)
        return self._executor.submit(
            in_child, TASK_SECONDS, _explore_same_code, portion, fingerprint()
        )

    def _collect(self, portion: Portion, task: Future[Explored]) -> None:
        tally, left = explored = or_undecided(task.result, given_up)
        if self._checkpoint and not tally.resumed:
            self._checkpoint.put(portion, explored)
        self._tallies[portion.exploration][portion.prefixes] = tally
        for half in filter(None, (left[0::2], left[1::2])):
            self.start(replace(portion, prefixes=tuple(half)))

    def tally(self, explorations: Iterable[Exploration]) -> Tally:
        """The sum of their portions, in an order that does not depend on which ended first."""
        total = Tally()
        for exploration in explorations:
            for _, part in sorted(self._tallies[exploration].items()):
                total.add(part)
        return total

    def evidence(self, explorations: list[Exploration]) -> SymbolicEvidence:
        """The verdict on one check, given what `explorations_of` returned for it."""
        *own, twin = explorations
        check, total, bound = twin.check, self.tally(own), own[-1].shape.items
        samples = [list(map(int, one.shape.sizes)) for one in own if one.shape.sizes]
        twin_refuted = self.tally([twin]).refutation is not None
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


def explorations_of(name: str, check: Check[...], shapes: list[Shape]) -> list[Exploration]:
    """One for each shape, and last that of the false twin."""
    twin_shape = TWIN_SHAPE if shapes[0].sizes is None else SAMPLED_TWIN_SHAPE
    own = (Exploration(name, check, shape) for shape in shapes)
    return [*own, Exploration(name, check, twin_shape, twin=True)]


def all_shapes(items: int | None, thorough: bool) -> list[Shape]:
    """All instances of up to `items` items."""
    if items is None:
        items = THOROUGH_ITEMS if thorough else DEFAULT_ITEMS
    if type(items) is not int or items < 1:
        raise InputError(f"items: {shown(items)} is not a whole number from 1 to {MOST_ITEMS}")
    if items > MOST_ITEMS:
        raise LimitError(f"items: every path can be followed for at most {MOST_ITEMS} items")
    return [Shape(count) for count in range(items + 1)]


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


def _finished(explored: Explored) -> Future[Explored]:
    task: Future[Explored] = Future()
    task.set_result(explored)
    return task


def _explore_same_code(portion: Portion, expected: str) -> Explored:
    if fingerprint() != expected:
        raise InputError(
            "a worker has other code than this machine; install the same subknap and z3 on all"
        )
    return explore(portion)
