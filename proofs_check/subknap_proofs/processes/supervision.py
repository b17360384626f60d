"""Starting a process that ends, with all that it started, no later than its starter.

A killed starter cannot clean up. So each process gets a guardian, a small second process that
waits for a pipe from the starter to close.
"""

import os
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import psutil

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
            python_calling(_guard),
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


class Family:
    """A process and its descendants. It adds up their processor time, and can kill them all."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        # Members are remembered, since a process whose parent has ended is nobody's descendant.
        self._seconds: dict[psutil.Process, float] = {}
        self._used = 0.0
        with suppress(psutil.Error):
            self._seconds[psutil.Process(pid)] = 0.0

    def seconds_used(self) -> float:
        """The processor time of all members so far, those that have ended included."""
        with_ended = 0.0  # only some systems add the time of ended children to their parent's
        for member in self._living():
            with suppress(psutil.Error):
                times = member.cpu_times()
                self._seconds[member] = times.user + times.system
                with_ended += self._seconds[member] + times.children_user + times.children_system
        self._used = max(self._used, with_ended, sum(self._seconds.copy().values()))
        return self._used

    def stop(self) -> None:
        """Kill all members."""
        frozen: set[psutil.Process] = set()
        try:
            # Frozen first, so that none can start another while the others are being killed.
            while fresh := self._living() - frozen:
                frozen |= fresh
                for member in fresh:
                    with suppress(psutil.Error):
                        member.suspend()
        finally:
            for member in frozen:
                with suppress(psutil.Error):
                    member.kill()
        if sys.platform != "win32" and hasattr(os, "killpg"):
            with suppress(OSError):  # the group also holds orphans that we never saw
                os.killpg(self._pid, signal.SIGKILL)

    def _living(self) -> set[psutil.Process]:
        living: set[psutil.Process] = set()
        for member in self._seconds.copy():
            with suppress(psutil.Error):
                if member not in living and member.is_running():
                    living.add(member)
                    living.update(member.children(recursive=True))
        return living


def _guard() -> None:
    """Read a process id, and stop that family when the input ends, however its writer has died."""
    if ward := sys.stdin.buffer.readline():
        family = Family(int(ward))
        sys.stdin.buffer.read()
        family.stop()


def usable_cores() -> int:
    """The number of cores that this process may run on."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def python_calling(function: Callable[[], None]) -> list[str]:
    """The command for a new Python process that does nothing but call the function."""
    module, name = function.__module__, function.__name__
    return [sys.executable, "-P", "-c", f"from {module} import {name}; {name}()"]


def python_environment() -> dict[str, str]:
    """The environment in which a child imports what we can, but not from the working folder."""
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
