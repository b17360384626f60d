"""Worker processes that can be killed: neither solvers nor users' code keep to a limit.

They are not from `multiprocessing`, which cannot start them inside its own pools, joblib or Dask,
runs the user's script again, and imports from the working folder. Calls travel by cloudpickle, so
lambdas and the functions of a script or a notebook work.

Limits are on processor time, which unlike the clock does not depend on the machine's load. The
caller enforces them, since a solver that holds the interpreter's lock lets no thread of its own in.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from queue import Empty, LifoQueue, SimpleQueue
from time import monotonic
from typing import IO, Any, NamedTuple, Self, TypeVar, cast

from subknap_proofs.processes import serving
from subknap_proofs.processes.serving import killed_after
from subknap_proofs.processes.supervision import (
    Supervised,
    deaf_to_ctrl_c,
    python_calling,
    python_environment,
    working_folder,
)

__all__ = ["Finished", "Killed", "Worker", "Workers", "in_child", "in_worker", "killed_after"]

# The caller looks at a worker's processor time ten times in each limit, within these bounds.
SHORTEST_PAUSE, LONGEST_PAUSE = 0.05, 1.0
# A process that sleeps never reaches its limit. It counts as hung if it works for less than this
# share of a time as long as its limit, and at least so many seconds.
IDLE_SHARE, IDLE_SECONDS = 0.005, 5.0

T = TypeVar("T")

_thread = threading.local()


class Killed(Exception):
    """The worker ended without an answer. Callers report that as undecided.

    `at_limit` tells a time limit from a crash or a shutdown. For `doing`, see `killed_after`.
    """

    def __init__(self, why: str = "killed", at_limit: bool = False, doing: Any = None) -> None:
        super().__init__(why)
        self.at_limit, self.doing = at_limit, doing


class WorkerTraceback(Exception):
    """Where in the worker an error was raised."""


class Finished(NamedTuple):
    """What a program left. The status is None at its time limit, and negative if it was killed."""

    status: int | None
    stdout: str = ""
    stderr: str = ""


class Worker:
    """One process, for one thread at a time. It starts on demand, and afresh once it is killed."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._link: _Link | None = None
        self._is_closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def call(self, seconds: float, function: Callable[..., T], *arguments: Any) -> T:
        """Raise Killed if the call takes more than so much processor time."""
        return cast(T, self.run(in_worker, (seconds, function, *arguments), {}))

    def run(
        self, function: Callable[..., T], arguments: Sequence[Any], keywords: Mapping[str, Any]
    ) -> T:
        """Call a function that sets its own limits, with `killed_after`."""
        with self._lock:
            if self._is_closed:
                raise Killed("the worker was shut down")
            if self._link is None or not self._link.is_usable():
                self._link = _Link()
            link = self._link
        kind, answer, *where = link.ask(serving.pickled((function, arguments, keywords)))
        if kind == "raised":
            raise pickle.loads(answer) from WorkerTraceback(*where)
        return cast(T, pickle.loads(answer))

    def close(self) -> None:
        """Stop at once and for good. Any thread may call this."""
        with self._lock:
            self._is_closed = True
            if self._link is not None:
                self._link.child.stop()
            self._link = None


class Workers(ThreadPoolExecutor):
    """A process pool that replaces a killed worker and leaves no process behind."""

    def __init__(self, jobs: int) -> None:
        super().__init__(jobs)
        self._all = [Worker() for _ in range(jobs)]
        self._free: LifoQueue[Worker] = LifoQueue()
        for worker in self._all:
            self._free.put(worker)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(self._run, fn, args, kwargs)

    def start_program(
        self, command: Sequence[str], seconds: float, cwd: str | os.PathLike[str]
    ) -> Future[Finished]:
        """Have a worker run a program. If that cannot be started, the result raises OSError."""
        run = partial(
            subprocess.run, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace"
        )

        def finished() -> Finished:
            try:
                ran = self._run(in_worker, (seconds, run, command), {})
            except Killed as killed:
                return Finished(None if killed.at_limit else -1)
            return Finished(ran.returncode, ran.stdout, ran.stderr)

        return super().submit(finished)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop at once. Unfinished work ends in `Killed`, so that no thread waits for it."""
        for worker in self._all:
            worker.close()
        super().shutdown(wait)

    def _run(self, fn: Callable[..., T], args: Sequence[Any], kwargs: Mapping[str, Any]) -> T:
        worker = self._free.get()
        try:
            return worker.run(fn, args, kwargs)
        finally:
            self._free.put(worker)


def in_worker(seconds: float, function: Callable[..., T], *arguments: Any) -> T:
    """A call with a limit, to submit to `Workers`."""
    with killed_after(seconds):
        return function(*arguments)


def in_child(seconds: float, function: Callable[..., T], *arguments: Any) -> T:
    """A call with a limit, to submit to any other executor, whose processes must not be killed.

    Each thread keeps one worker, which ends when the thread does.
    """
    if not hasattr(_thread, "worker"):
        _thread.worker = Worker()
    return cast(Worker, _thread.worker).call(seconds, function, *arguments)


@dataclass
class Limit:
    """A block of `killed_after`. Its time counts from the first look, so it never ends early."""

    seconds: float
    doing: bytes | None = None
    _start: float | None = None
    _last_worked: float = 0.0
    _idle: float = 0.0

    def is_reached(self, used: float, paused: float) -> bool:
        """Take a look: `used` is the processor time so far, `paused` the wait since the last."""
        if self._start is None:
            self._start = self._last_worked = used
        patience = max(self.seconds, IDLE_SECONDS)
        self._idle += paused
        if used - self._last_worked >= IDLE_SHARE * patience:
            self._last_worked, self._idle = used, 0.0
        return used - self._start >= self.seconds or self._idle > patience


class _Link:
    """The caller's side of one process."""

    def __init__(self) -> None:
        pipe = subprocess.PIPE
        with deaf_to_ctrl_c() as options:
            self.child = Supervised(
                python_calling(serving.serve),
                env=python_environment(),
                stdin=pipe,
                stdout=pipe,
                **options,
            )
        self._starter = os.getpid()
        self._unsent = pickle.dumps(_imported_from(working_folder()))
        self._inbox: SimpleQueue[tuple[Any, ...]] = SimpleQueue()
        pipes = self.child.process.stdin, self.child.process.stdout
        threading.Thread(target=_listen, args=(*pipes, self._inbox), daemon=True).start()

    def is_usable(self) -> bool:
        return self._starter == os.getpid() and self.child.status() is None

    def ask(self, request: bytes) -> tuple[Any, ...]:
        try:
            requests = cast(IO[bytes], self.child.process.stdin)
            with suppress(OSError, ValueError):  # it has ended, as the wait will show
                requests.write(self._unsent + pickle.dumps(request))
                requests.flush()
            self._unsent = b""
            return self._await_answer()
        except BaseException:
            self.child.stop()
            raise

    def _await_answer(self) -> tuple[Any, ...]:
        limits: list[Limit] = []  # the innermost last

        def killed(why: str, at_limit: bool) -> Killed:
            doing = next((pickle.loads(one.doing) for one in limits[::-1] if one.doing), None)
            return Killed(f"the worker {why}", at_limit, doing)

        looked = monotonic()
        while True:
            pause = min([LONGEST_PAUSE, *(max(one.seconds / 10, SHORTEST_PAUSE) for one in limits)])
            try:
                message = self._inbox.get(timeout=max(looked + pause - monotonic(), 0))
            except Empty:
                # A fork of the worker may keep the pipe open after the worker has ended.
                message = ("look",) if self.child.status() is None else ("gone",)
            match message:
                case ("begin", seconds, doing):
                    limits.append(Limit(seconds, doing))
                case ("end", seconds):
                    # Whether a late answer counts must not depend on when we looked.
                    if seconds > limits[-1].seconds:
                        raise killed("was stopped at its time limit", True)
                    limits.pop()
                case ("look",):
                    # A longer gap means that we were suspended, and the worker with us.
                    paused, looked = min(monotonic() - looked, LONGEST_PAUSE), monotonic()
                    used = self.child.family.seconds_used() if limits else 0
                    if any(limit.is_reached(used, paused) for limit in limits):
                        raise killed("was stopped at its time limit", True)
                case ("gone",):
                    self.child.stop()  # which waits for the status
                    raise killed(f"ended with status {self.child.status()}", False)
                case _:
                    return message


def _listen(requests: IO[bytes], messages: IO[bytes], inbox: SimpleQueue[tuple[Any, ...]]) -> None:
    with suppress(Exception), requests, messages:
        try:
            while not (messages.readline() or serving.GREETING).endswith(serving.GREETING):
                pass
            while True:
                inbox.put(pickle.load(messages))
        finally:
            inbox.put(("gone",))


def _imported_from(folder: str | None) -> tuple[str | None, list[str]]:
    """The folder, and the modules that this process has imported from it."""
    names = []
    for name, module in sys.modules.copy().items():
        if "." in name or name == "__main__" or name in sys.stdlib_module_names:
            continue
        with suppress(AttributeError, TypeError, OSError):
            places = vars(module).get("__path__") or [vars(module).get("__file__")]
            if any(os.path.realpath(os.path.dirname(place)) == folder for place in places):
                names.append(name)
    return folder, names
