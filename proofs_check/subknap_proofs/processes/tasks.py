"""One queue for all tasks of a run, on our own workers or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from subknap.errors import InputError
from subknap_proofs.processes.workers import Killed, in_worker

# The limit on one task's processor time. It only ends a task that hangs: most take a second.
TASK_SECONDS = 600.0
CONNECT_SECONDS = 10

T = TypeVar("T")


class TaskQueue(Executor):
    """Hands tasks to an executor. Leaving the block cancels those that have not finished.

    It has no thread of its own: `progress(done, total)` and all callbacks run inside `finish`.
    """

    def __init__(
        self, executor: Executor, progress: Callable[[int, int], None] = lambda done, total: None
    ) -> None:
        self._executor, self._progress = executor, progress
        self._open: dict[Future[Any], Callable[[Future[Any]], None] | None] = {}
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()
        self._done = 0

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        """Queue a call on the executor, which must be `Workers`, under the limit for one task."""
        return self.add(
            self._executor.submit(in_worker, TASK_SECONDS, partial(fn, *args, **kwargs))
        )

    def add(self, task: Future[T], then: Callable[[Future[T]], None] | None = None) -> Future[T]:
        """Wait for a task of any executor too, and call `then` with it once it has ended."""
        self._open[task] = then
        task.add_done_callback(self._finished.put)
        return task

    def finish(self) -> None:
        """Wait for all tasks. Bad input ends the wait at once; other errors stay in their task."""
        while self._open:
            task = self._finished.get()
            if not task.cancelled() and isinstance(error := task.exception(), InputError):
                raise error
            if then := self._open.pop(task):
                then(task)
            self._done += 1
            self._progress(self._done, self._done + len(self._open))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        for task in self._open:
            task.cancel()


def or_undecided(result: Callable[[], T], undecided: Callable[[str], T]) -> T:
    """The result of a check or, if it was killed or raised an error, `undecided(the reason)`."""
    try:
        return result()
    except InputError:
        raise
    except Killed:
        return undecided("the check was killed, at its time limit or from outside")
    except (CancelledError, Exception) as error:
        return undecided(f"the check raised {type(error).__name__}: {error}")


@contextmanager
def dask_executor(address: str) -> Iterator[Executor]:
    """Connect to the scheduler at the address. The cluster keeps running afterwards."""
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("scheduler: the address is empty; give one like tcp://127.0.0.1:8786")
    try:
        import distributed
    except ImportError:
        raise InputError(
            'scheduler: Dask is not installed; run pip install ".[dask]" in the checkout'
        ) from None
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"scheduler {address}: cannot connect ({error}); "
            "start one with `dask scheduler` and give the address that it prints"
        ) from None
    with client:
        if not client.nthreads():
            raise InputError(
                f"scheduler {address}: has no workers; start some with `dask worker {address}`"
            )
        yield client.get_executor(pure=False)
