"""Running the portions of symbolic checks on an executor, and resuming from a checkpoint."""

import hashlib
import json
import os
import sys
from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import z3

import subknap
from subknap.errors import InputError
from subknap.files import write_whole
from subknap_proofs.processes.tasks import TASK_SECONDS, TaskQueue, or_undecided
from subknap_proofs.processes.workers import Workers, in_child, in_worker
from subknap_proofs.symbolic.portions import Exploration, Explored, Portion, explore, given_up
from subknap_proofs.testing.tally import Tally

HEADER = b'{"format": "subknap-checkpoint/1"}\n'


@cache
def fingerprint() -> str:
    """A digest of the source of the library and of all checks, and of what they run on."""
    digest = hashlib.sha256(f"{z3.get_version_string()} {sys.version_info[:2]}".encode())
    for folder in (Path(subknap.__file__).parent, Path(__file__).parents[1]):
        for file in sorted(folder.rglob("*.py")):
            digest.update(file.relative_to(folder).as_posix().encode())
            digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


class Checkpoint:
    """A journal of finished portions. Failures are never stored: each run finds them anew.

    Each entry is sealed with a digest of its content and of the code. A line whose seal does not
    match is ignored, and its portion runs again.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = Path(path)
        self._entries: dict[str, Explored] = {}
        try:
            content = _content(self._path)
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror}); choose another") from None
        if content is None:
            raise InputError(f"{path}: is not a checkpoint; choose another path")
        if not content:
            write_whole(path, HEADER)
        self._append("\n" if content and not content.endswith(b"\n") else "")
        for line in content.splitlines()[1:]:
            with suppress(ValueError, TypeError, RecursionError):  # a damaged line
                seal, key, paths, met, left = json.loads(line)
                if seal == _seal([key, paths, met, left]):
                    self._entries[key] = Explored(Tally(paths, met, resumed=paths), left)

    def get(self, portion: Portion) -> Explored | None:
        return self._entries.get(_key(portion))

    def put(self, portion: Portion, explored: Explored) -> None:
        tally, left = explored
        if tally.witness is None and tally.undecided is None:
            entry = [_key(portion), tally.cases, tally.nontrivial, left]
            self._append(json.dumps([_seal(entry), *entry]) + "\n")

    def _append(self, line: str) -> None:
        try:
            with self._path.open("a", encoding="utf-8") as stream:
                stream.write(line)
        except OSError as error:
            raise InputError(
                f"{self._path}: cannot be written ({error.strerror}); choose another path"
            ) from error


def _content(path: Path) -> bytes | None:
    """The checkpoint's bytes: empty if there is no file, None if something else is there."""
    if not path.is_file():
        return None if path.exists() else b""
    with path.open("rb") as stream:
        start = stream.read(len(HEADER) - 1)
        return start + stream.read() if start in (b"", HEADER[:-1]) else None


def _key(portion: Portion) -> str:
    return hashlib.sha256(repr(portion).encode()).hexdigest()


def _seal(entry: object) -> str:
    return hashlib.sha256((fingerprint() + json.dumps(entry)).encode()).hexdigest()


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
