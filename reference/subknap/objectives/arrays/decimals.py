"""What the entries of a matrix stand for, and how far a float is from that.

An entry x stands for d(x), the shortest decimal that rounds to x in the matrix's own type. So d
is strictly increasing: entries compare as their decimals do, and only sums need care. And

    |d(x) - x| ≤ ε·x + η,

where ε is half the type's machine epsilon, and η is its least subnormal number. η is needed
only if x is subnormal. For whole-number types, d(x) = x and ε = η = 0.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, Inexact
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import Any, overload

import numpy as np

from subknap.numbers import Exact, simplest
from subknap.objectives.arrays.layouts import Array, Matrix

# Sums and products of decimals are exact in this context.
UNROUNDED = Context(prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[Inexact])
# ε and η of float64, in which all sums are taken.
U = 2.0**-53
TINY = 2.0**-1074

_FEW_ENTRIES = 50_000


@contextmanager
def quietly() -> Iterator[None]:
    """Overflow and underflow are provided for, whatever the user has told NumPy to do on them."""
    with np.errstate(all="ignore"):
        yield


def rounding(values: Array) -> tuple[float, float]:
    """ε and η."""
    if values.dtype.kind != "f":
        return 0.0, 0.0
    limits = np.finfo(values.dtype)
    return float(limits.eps) / 2, float(limits.smallest_subnormal)


def decimals(values: Array) -> list[Decimal]:
    """d of each entry."""
    if values.dtype.kind != "f":
        return list(map(Decimal, values.tolist()))
    if values.dtype != np.float64:
        # Unlike `str`, this does not depend on NumPy's print options.
        return list(map(Decimal, map(np.format_float_scientific, values)))
    return list(map(Decimal, map(repr, values.tolist())))


def as_exact(number: Decimal | int, denominator: int = 1) -> Exact:
    top, bottom = number.as_integer_ratio()
    return simplest(Fraction(top, bottom * denominator))


class Rows(Sequence[Mapping[Hashable, Exact]]):
    """The matrix as a dictionary of exact numbers for each item, made when asked for."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix
        self._latest: tuple[int, Mapping[Hashable, Exact]] | None = None

    def __len__(self) -> int:
        return self.matrix.count

    @overload
    def __getitem__(self, item: int) -> Mapping[Hashable, Exact]: ...
    @overload
    def __getitem__(self, item: slice) -> Sequence[Mapping[Hashable, Exact]]: ...
    def __getitem__(self, item: Any) -> Any:
        if isinstance(place := range(len(self))[item], range):
            return [self[each] for each in place]
        if (latest := self._latest) is None or latest[0] != place:
            columns, values = self.matrix.row(place)
            labels = map(self.matrix.labels.__getitem__, columns.tolist())
            numbers = map(as_exact, decimals(values))
            latest = self._latest = place, dict(zip(labels, numbers, strict=True))
        return latest[1]

    @cached_property
    def denominator(self) -> int:
        """Common to all entries; the least one, unless there are many and they have many places."""
        matrix = self.matrix
        if matrix.values.dtype.kind != "f":
            return 1
        is_large, common = matrix.values.size > _FEW_ENTRIES, 1
        seen: set[float] = set()
        for block in matrix.blocks(np.arange(matrix.count)):
            for entry in set(np.unique(block.values).tolist()) - seen:
                seen.add(entry)
                (number,) = decimals(np.array([entry], block.values.dtype))
                common = lcm(common, number.as_integer_ratio()[1])
                if is_large and (common > _FEW_ENTRIES or len(seen) > _FEW_ENTRIES):
                    # No d(x) has more than 17 digits.
                    return int(10 ** (16 - decimals(np.array([matrix.smallest]))[0].adjusted()))
        return common
