"""Raising Arb's precision for one block."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from flint import ctx

GUARD_BITS = 32
# python-flint has one precision for the whole process.
_PRECISION_LOCK = RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work with this many bits and some guard bits, then restore the caller's precision."""
    with _PRECISION_LOCK:
        before = ctx.prec
        ctx.prec = bits + GUARD_BITS
        try:
            yield
        finally:
            ctx.prec = before
