"""A process with all that it started: their processor time, and their end."""

import os
import signal
import sys
from contextlib import suppress

import psutil


class Family:
    def __init__(self, pid: int) -> None:
        self._pid = pid
        # Members are remembered, since a process whose parent has ended is nobody's descendant.
        self._seconds: dict[psutil.Process, float] = {}
        self._used = 0.0
        with suppress(psutil.Error):
            self._seconds[psutil.Process(pid)] = 0.0

    def seconds_used(self) -> float:
        """Processor time so far. Only some systems add that of ended children to their parent's."""
        with_ended = 0.0
        for member in self._living():
            with suppress(psutil.Error):
                times = member.cpu_times()
                self._seconds[member] = times.user + times.system
                with_ended += self._seconds[member] + times.children_user + times.children_system
        self._used = max(self._used, with_ended, sum(self._seconds.copy().values()))
        return self._used

    def stop(self) -> None:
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
            with suppress(OSError):  # orphans that were never seen, if it led a group
                os.killpg(self._pid, signal.SIGKILL)

    def _living(self) -> set[psutil.Process]:
        living: set[psutil.Process] = set()
        for member in self._seconds.copy():
            with suppress(psutil.Error):
                if member not in living and member.is_running():
                    living.add(member)
                    living.update(member.children(recursive=True))
        return living


def guard() -> None:
    """Read a process id, and stop that family when the input ends, however its writer has died."""
    if ward := sys.stdin.buffer.readline():
        family = Family(int(ward))
        sys.stdin.buffer.read()
        family.stop()
