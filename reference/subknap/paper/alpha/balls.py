"""Arb's balls at a precision of our own, which no other code or thread gets to see.

python-flint has one precision for the whole process, and its operations take no other.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain, starmap
from typing import Any

from flint import arb, ctx, fmpz

GUARD_BITS = 32

_BITS = ContextVar("bits", default=2 * GUARD_BITS)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """This thread's `Ball`s work with this many bits and some guard bits."""
    token = _BITS.set(bits + GUARD_BITS)
    try:
        yield
    finally:
        _BITS.reset(token)


def _at_our_precision(operation: Callable[..., Any]) -> Callable[..., "Ball"]:
    """Turn an operation of Arb into a method that runs at this thread's precision.

    Saving the precision, setting it, the operation and restoring it are one call of `list`. No
    Python code runs between them, so the interpreter cannot switch to another thread.
    """

    def method(*operands: Any) -> "Ball":
        plain = [each.arb if isinstance(each, Ball) else each for each in operands]
        saved: list[int] = []
        steps: Iterator[Any] = chain(
            map(saved.append, map(getattr, [ctx], ["prec"])),
            map(setattr, [ctx], ["prec"], [_BITS.get()]),
            starmap(operation, [plain]),
            map(setattr, [ctx], ["prec"], saved),
        )
        try:
            return Ball(list(steps)[2])
        finally:
            list(steps)  # what a failed operation left undone

    return method


class Ball:
    """The part of `flint.arb` that we use."""

    __slots__ = ("arb",)

    def __init__(self, middle: arb | fmpz | int, radius: "Ball | None" = None) -> None:
        whole = middle if isinstance(middle, arb) else arb(middle)
        self.arb: arb = whole if radius is None else arb(whole, radius.arb)

    def __gt__(self, other: int) -> bool:
        return bool(self.arb > other)

    def unique_fmpz(self) -> fmpz | None:
        return self.arb.unique_fmpz()

    __pos__ = _at_our_precision(arb.__pos__)
    __neg__ = _at_our_precision(arb.__neg__)
    __add__ = __radd__ = _at_our_precision(arb.__add__)
    __sub__ = _at_our_precision(arb.__sub__)
    __rsub__ = _at_our_precision(arb.__rsub__)
    __mul__ = __rmul__ = _at_our_precision(arb.__mul__)
    __truediv__ = _at_our_precision(arb.__truediv__)
    __pow__ = _at_our_precision(pow)
    exp = _at_our_precision(arb.exp)
    expm1 = _at_our_precision(arb.expm1)
    log = _at_our_precision(arb.log)
    mid = _at_our_precision(arb.mid)
    floor = _at_our_precision(arb.floor)
    ceil = _at_our_precision(arb.ceil)
    lower = _at_our_precision(arb.lower)
    upper = _at_our_precision(arb.upper)
    abs_upper = _at_our_precision(arb.abs_upper)
