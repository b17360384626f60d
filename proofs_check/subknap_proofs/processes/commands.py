"""Running external commands, each stopped with its children at a limit on processor time."""

import os
import tempfile
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import IO, Any, Self

from subknap_proofs.processes.limits import Limit
from subknap_proofs.processes.processes import APART, Supervised


@dataclass(frozen=True)
class Finished:
    """`status` is None if the command was stopped: at its limit, or as its `Commands` ended."""

    status: int | None
    stdout: str
    stderr: str


class Commands:
    """Runs commands for any number of threads. Leaving the block stops all that still run.

    Ctrl-C reaches the main thread alone, so this block belongs inside that of the threads:
    `with ThreadPoolExecutor(2) as threads, Commands() as commands`.
    """

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._running: set[Supervised] = set()
        self._is_over = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._is_over = True
            for child in self._running:
                child.stop()

    def run(
        self,
        command: Sequence[str | os.PathLike[str]],
        *,
        seconds: float,
        cwd: str | os.PathLike[str] | None = None,
        env: Mapping[str, str] | None = None,
        stdin: str = "",
    ) -> Finished:
        """Raise OSError if the command cannot be started. All its text is UTF-8."""
        file = tempfile.TemporaryFile
        with file() as given, file() as out, file() as err:
            given.write(stdin.encode())
            given.seek(0)
            with self._lock:
                if self._is_over:
                    return Finished(None, "", "")
                child = Supervised(
                    command, cwd=cwd, env=env, stdin=given, stdout=out, stderr=err, **APART
                )
                self._running.add(child)
            try:
                status = _status_within(child, Limit(seconds))
            finally:
                with self._lock:
                    was_stopped = not child.stop.alive
                    child.stop()
                    self._running.remove(child)
            return Finished(None if was_stopped else status, _text(out), _text(err))


def run_command(command: Sequence[str | os.PathLike[str]], **options: Any) -> Finished:
    """One command by itself, with the options of `Commands.run`."""
    return Commands().run(command, **options)


def _status_within(child: Supervised, limit: Limit) -> int | None:
    while (status := child.status(limit.pause)) is None:
        if limit.is_reached(child.family.seconds_used(), limit.pause):
            break
    return status


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace").replace("\r\n", "\n")
