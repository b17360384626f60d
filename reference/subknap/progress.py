"""Long work: reporting how far it has got, and stopping it there at a time limit."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic
from typing import TypeAlias

# Called during long work with the number of steps done and, if it is known, their total.
Progress: TypeAlias = Callable[[int, int | None], None]

_DEADLINE: ContextVar[float | None] = ContextVar("deadline", default=None)


class _OutOfTime(BaseException):
    """Ends the block of `until`. It is no `Exception`, so that a user's f cannot catch it."""


def silent(done: int, total: int | None) -> None:
    """The default `Progress`, which shows nothing."""


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """Leave the block at the first `check_deadline` after this time on the monotonic clock."""
    token = _DEADLINE.set(deadline)
    try:
        yield
    except _OutOfTime:
        pass
    finally:
        _DEADLINE.reset(token)


def check_deadline() -> None:
    if (deadline := _DEADLINE.get()) is not None and monotonic() > deadline:
        raise _OutOfTime
