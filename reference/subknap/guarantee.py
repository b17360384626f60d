"""The guarantee α(c) of Theorems 3.6 and 4.5, and the root x that defines it.

With G(z) = (1 - e^(-cz))/c, the paper's equation G(z) = (1 - z)/(1 + c(1 - z)) is the same as
F(z) = (e^(cz) - 1)/c + z - 1 = 0, and α is either side at the root. In this form nothing cancels
when c is tiny. F' = e^(cz) + 1 > 1, so any z is within |F(z)| of the root: that is the
certificate, and Arb's ball arithmetic evaluates it.

For c > 0 both x and α are irrational, since e^(cx) = 1 + c - cx would else be rational. So
raising the precision settles every rounding and every comparison with a rational.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import count
from numbers import Integral
from threading import RLock

from flint import arb, ctx, fmpz

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.numbers import Exact, NumberLike, exact, in_unit_interval, shown

__all__ = ["alpha", "alpha_and_root", "alpha_bounds", "alpha_root", "at_least_alpha", "root_bounds"]

_GUARD_BITS = 32
_MAX_BITS = 4 * limits.ALPHA_DIGITS
_HALF = Fraction(1, 2)
# python-flint has one precision for the whole process.
_PRECISION_LOCK = RLock()


def alpha(c: NumberLike, digits: int = 30) -> Decimal:
    """α(c), correctly rounded to `digits` decimal places."""
    return _rounded(c, digits, [_alpha_at])[0]


def alpha_root(c: NumberLike, digits: int = 30) -> Decimal:
    """The root x of the paper's equation, correctly rounded to `digits` decimal places."""
    return _rounded(c, digits, [_root_itself])[0]


def alpha_and_root(c: NumberLike, digits: int = 30) -> tuple[Decimal, Decimal]:
    """`alpha` and `alpha_root` for the price of one."""
    value, root = _rounded(c, digits, [_alpha_at, _root_itself])
    return value, root


def alpha_bounds(c: NumberLike, bits: int) -> tuple[Fraction, Fraction]:
    """Rationals low ≤ α(c) ≤ high, at most 2^-bits apart."""
    return _bounds(in_unit_interval(c, "curvature"), _whole(bits, "bits", _MAX_BITS), _alpha_at)


def root_bounds(c: NumberLike, bits: int) -> tuple[Fraction, Fraction]:
    """Rationals low ≤ x ≤ high, at most 2^-bits apart."""
    return _bounds(in_unit_interval(c, "curvature"), _whole(bits, "bits", _MAX_BITS), _root_itself)


def at_least_alpha(ratio: NumberLike, c: NumberLike) -> bool:
    """Whether ratio ≥ α(c), decided exactly."""
    number, curvature = exact(ratio, "ratio"), in_unit_interval(c, "curvature")
    bits = 64
    low, high = _first_bounds(curvature, bits)
    while low <= number < high:
        bits *= 2
        low, high = _bounds(curvature, bits, _alpha_at)
    return number >= high


# A function of c and the root.
_Quantity = Callable[[Exact, arb], arb]


def _root_itself(c: Exact, root: arb) -> arb:
    return root


def _alpha_at(c: Exact, root: arb) -> arb:
    return (1 - root) / (1 + _times(c, 1 - root))


def _rounded(c: NumberLike, digits: int, quantities: list[_Quantity]) -> list[Decimal]:
    curvature = in_unit_interval(c, "curvature")
    places = _whole(digits, "digits", limits.ALPHA_DIGITS)
    if curvature == 0:  # both are 1/2; to no places, that tie goes to the even 0
        return [Decimal("0." + "5".ljust(places, "0")[:places]) for _ in quantities]
    scale = fmpz(10) ** places
    spare = _GUARD_BITS
    while True:
        bits = scale.bit_length() + spare
        with _precision(bits + _GUARD_BITS):
            root = _enclose_root(curvature, bits)
            nearest = [
                ((2 * quantity(curvature, root) * scale + 1) / 2).floor().unique_fmpz()
                for quantity in quantities
            ]
        if all(whole is not None for whole in nearest):
            return [Decimal(f"{whole}e-{places}") for whole in nearest]
        spare *= 4


def _bounds(c: Exact, bits: int, quantity: _Quantity) -> tuple[Fraction, Fraction]:
    if c == 0:
        return _HALF, _HALF
    for working in count(bits + _GUARD_BITS, _GUARD_BITS):
        with _precision(working + _GUARD_BITS):
            scaled = quantity(c, _enclose_root(c, working)) * (fmpz(1) << bits + 2)
            low, high = scaled.lower().floor().unique_fmpz(), scaled.upper().ceil().unique_fmpz()
        if low is not None and high is not None and high - low <= 4:
            break
    return Fraction(int(low), 4 << bits), Fraction(int(high), 4 << bits)


@lru_cache(maxsize=256)
def _first_bounds(c: Exact, bits: int) -> tuple[Fraction, Fraction]:
    return _bounds(c, bits, _alpha_at)


def _enclose_root(c: Exact, bits: int) -> arb:
    """A ball that holds the root for c > 0. Its radius is about 2^-bits.

    One exp at full precision is taken, at a guess with a fraction of the bits. Each Halley step
    from there triples the correct bits, and moves e^(cz) along by the exp of a tiny number,
    which is a short Taylor series with a bounded remainder.
    """
    if bits <= 128:
        guess, steps = arb(1) / 2, 5
    else:
        guess, steps = _enclose_root(c, bits // 8).mid(), 2
    with _precision(bits + _GUARD_BITS):
        grown = _times(c, guess).expm1()  # e^(cz) - 1, for z = guess
        residual = _over(c, grown) + guess - 1  # F(z)
        for _ in range(steps):
            power = grown + 1
            slope = power + 1
            step = (-residual / (slope - _times(c, power * residual / slope) / 2)).mid()
            growth = power * _times(c, step).expm1()
            guess, grown = guess + step, grown + growth
            residual += _over(c, growth) + step
        return guess + arb(0, residual.abs_upper())


def _times(c: Exact, ball: arb) -> arb:
    """c is applied as two integers, which for a short c takes linear time."""
    return ball * c.numerator / c.denominator


def _over(c: Exact, ball: arb) -> arb:
    return ball * c.denominator / c.numerator


@contextmanager
def _precision(bits: int) -> Iterator[None]:
    with _PRECISION_LOCK:
        before = ctx.prec
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec = before


def _whole(number: object, place: str, most: int) -> int:
    if isinstance(number, bool) or not isinstance(number, Integral) or number < 0:
        raise InputError(f"{place}: must be a whole number from 0 up, but is {shown(number)}")
    if int(number) > most:
        raise LimitError(f"{place}: {shown(number)} is beyond the limit; ask for {most:,} at most")
    return int(number)
