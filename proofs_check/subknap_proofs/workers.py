"""Worker processes that can be killed: solvers do not keep to their own limits."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any, TypeVar, cast

from pebble import ProcessExpired, ProcessPool

T = TypeVar("T")

# What a future raises if its worker was killed. Callers report that as undecided.
Killed = ProcessExpired


class Workers(Executor):
    """A process pool that replaces a killed worker and leaves no process behind."""

    def __init__(self, jobs: int) -> None:
        context = cast(Any, multiprocessing.get_context("spawn"))
        self._pool = ProcessPool(max_workers=jobs, initializer=_end_with_parent, context=context)

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return cast(Future[T], self._pool.schedule(fn, list(args), kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop at once; work whose result nobody collected is lost."""
        self._pool.stop()  # type: ignore[no-untyped-call]
        self._pool.join()


@contextmanager
def killed_after(seconds: float) -> Iterator[None]:
    """Have the system kill this process once the block has used so much processor time.

    Processor time, unlike the clock, does not depend on the machine's load. Only for workers.
    """
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _end_with_parent() -> None:
    # With the default action, a worker that is stuck inside a solver still ends when told to.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
