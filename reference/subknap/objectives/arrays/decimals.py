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
from typing import Any

import numpy as np
import orjson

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
    # orjson writes the digits that `repr` does, in a tenth of the time.
    listed = orjson.dumps(values.ravel(), option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].decode()
    return list(map(Decimal, listed.split(","))) if listed else []


def as_exact(number: Decimal | int, denominator: int = 1) -> Exact:
    top, bottom = number.as_integer_ratio()
    return simplest(Fraction(top, bottom * denominator))


class Rows(Sequence[Mapping[Hashable, Exact]]):
    """The matrix as a dictionary of exact numbers for each item, made when asked for."""

    def __init__(self, matrix: Matrix) -> None:
        self.matrix = matrix

    def __len__(self) -> int:
        return self.matrix.count

    def __getitem__(self, item: Any) -> Any:
        columns, values = self.matrix.row(range(len(self))[item])
        labels = map(self.matrix.labels.__getitem__, columns.tolist())
        return dict(zip(labels, map(as_exact, decimals(values)), strict=True))

    @cached_property
    def denominator(self) -> int:
        """A common denominator. For a large matrix of long decimals it is a power of ten."""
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
                    return int(10 ** (16 - decimals(np.array([matrix.smallest()]))[0].adjusted()))
        return common
