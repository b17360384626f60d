"""Certified rational bounds on the one transcendental function of the paper."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from itertools import count
from typing import TypeAlias

from flint import arb, ctx, fmpq

from subknap.numbers import Exact

Bounds: TypeAlias = tuple[Fraction, Fraction]


def ball(number: Exact) -> arb:
    return arb(fmpq(number.numerator, number.denominator))


def bounds_of(enclosure: arb) -> Bounds:
    middle, radius = _exactly(enclosure.mid()), _exactly(enclosure.rad())
    return middle - radius, middle + radius


def are_within(one: Bounds, other: Bounds, distance: Fraction) -> bool | None:
    """Whether two enclosed numbers are at most so far apart. None if the bounds are too wide."""
    (low, high), (other_low, other_high) = one, other
    if max(high - other_low, other_high - low) <= distance:
        return True
    return False if max(low - other_high, other_low - high) > distance else None


def greedy_share_bounds(c: Exact, z: Exact, bits: int = 128) -> Bounds:
    """(1 - e^(-cz)) / c, which is z in the limit c = 0."""
    if c * z == 0:
        return Fraction(z), Fraction(z)
    with ctx.workprec(bits):
        return bounds_of(-ball(-c * z).expm1() / ball(c))


def compare_greedy_share(c: Exact, z: Exact, other: Exact) -> int:
    """The sign of (1 - e^(-cz)) / c - other.

    This ends: the exponential of a rational is irrational unless cz = 0, where bounds are exact.
    """
    bounds: Iterator[Bounds] = (greedy_share_bounds(c, z, 64 << step) for step in count())
    low, high = next((low, high) for low, high in bounds if low == high or not low <= other <= high)
    return (low > other) - (high < other)


def sign_change(
    is_past: Callable[[Fraction], bool], low: Fraction, high: Fraction, bits: int
) -> Bounds:
    """Encloses a point where `is_past` turns true, by halving the interval `bits` times."""
    if is_past(low) or not is_past(high):
        raise ArithmeticError(f"no change of sign between {low} and {high}")
    for _ in range(bits):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return low, high


@cache
def root_enclosure(c: Exact, bits: int) -> Bounds:
    """The root of the equation of Theorem 3.6, without the library's way of finding it."""
    if c == 0:
        return Fraction(1, 2), Fraction(1, 2)
    return sign_change(
        lambda z: compare_greedy_share(c, z, _right_side(c, z)) >= 0, Fraction(0), Fraction(1), bits
    )


def alpha_enclosure(c: Exact, bits: int) -> Bounds:
    low, high = root_enclosure(c, bits)
    return _right_side(c, high), _right_side(c, low)


def _right_side(c: Exact, z: Fraction) -> Fraction:
    return (1 - z) / (1 + c * (1 - z))


def _exactly(point: arb) -> Fraction:
    mantissa, exponent = point.man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)
