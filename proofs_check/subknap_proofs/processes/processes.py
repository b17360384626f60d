"""Starting a process that does not outlive its starter, and Python without the working folder."""

import os
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from subknap_proofs.processes.family import Family, guard

_DYING_SECONDS = 10
# Out of reach of the terminal's signals. Each system ignores the other's option.
APART: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
}


class Supervised:
    """A process that ends with all that it started: at `stop`, or when this one ends or is killed.

    The options are those of `subprocess.Popen`.
    """

    def __init__(self, command: Sequence[str | os.PathLike[str]], **options: Any) -> None:
        guardian = subprocess.Popen(
            python_calling(guard),
            env=python_environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            bufsize=0,
            **APART,
        )
        assert guardian.stdin is not None
        try:
            self.process: subprocess.Popen[bytes] = subprocess.Popen(command, **options)
        except BaseException:
            _dismiss(guardian)
            raise
        self.family = Family(self.process.pid)
        self.stop = weakref.finalize(self, _stop, os.getpid(), self.process, self.family, guardian)
        with suppress(OSError):
            guardian.stdin.write(b"%d\n" % self.process.pid)

    def status(self, patience: float = 0) -> int | None:
        """The exit status, if the process ends within so many seconds of the clock."""
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(patience)
        return self.process.returncode


def usable_cores() -> int:
    """Those that this process may run on, where the system says."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def python_calling(function: Callable[[], None]) -> list[str]:
    """The command for a new Python process that does nothing but call the function."""
    module, name = function.__module__, function.__name__
    return [sys.executable, "-P", "-c", f"from {module} import {name}; {name}()"]


def python_environment() -> dict[str, str]:
    """Lets a child import what we can, except what happens to lie in the working folder."""
    installed = str(Path(__file__).resolve().parents[2])
    shunned = {working_folder()} - {installed}
    folders = []
    for entry in sys.path:
        with suppress(OSError):  # relative to a folder that is gone
            folders.append(os.path.realpath(entry))
    kept = [folder for folder in folders if folder not in shunned and os.pathsep not in folder]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(kept)}


def working_folder() -> str | None:
    with suppress(OSError):
        return os.path.realpath(os.getcwd())
    return None


@contextmanager
def deaf_to_ctrl_c() -> Iterator[dict[str, Any]]:
    """Options for a process that shares our job, and so our Ctrl-Z, but leaves Ctrl-C to us."""
    if sys.platform == "win32" or not hasattr(signal, "pthread_sigmask"):
        yield APART
        return
    # The mask belongs to this thread alone, and the child inherits it from its first instruction.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield {}
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _stop(
    starter: int,
    process: subprocess.Popen[bytes],
    family: Family,
    guardian: subprocess.Popen[bytes],
) -> None:
    if os.getpid() != starter:  # a fork has copied the object, but the process is not its own
        return
    family.stop()
    with suppress(subprocess.TimeoutExpired):
        process.wait(_DYING_SECONDS)
    _dismiss(guardian)


def _dismiss(guardian: subprocess.Popen[bytes]) -> None:
    with guardian:
        guardian.kill()
