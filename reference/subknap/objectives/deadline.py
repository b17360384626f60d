"""Stops work on f at a time limit, wherever it has got to."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from time import monotonic

_DEADLINE: ContextVar[float | None] = ContextVar("deadline", default=None)


class _OutOfTime(BaseException):
    """Like an interrupt, it must pass handlers of `Exception` in a user's callable."""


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
