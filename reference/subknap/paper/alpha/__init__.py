"""The guarantee α(c) of Theorems 3.6 and 4.5, and the root x that defines it.

`enclosure` gives balls that certainly hold them. Here those become correctly rounded decimals,
rational bounds and exact comparisons. For c > 0 both x and α are irrational, since
e^(cx) = 1 + c - cx would else be rational. So a higher precision settles every such question.
"""

from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias, overload

from flint import fmpz

from subknap import limits
from subknap.errors import InputError
from subknap.numbers import Exact, NumberLike, exact, in_unit_interval, shown, whole_number
from subknap.overriding import overridable
from subknap.paper.alpha.balls import GUARD_BITS, Ball, precision
from subknap.paper.alpha.elementwise import for_each
from subknap.paper.alpha.enclosure import alpha_at, enclose_root

_MAX_BITS = 4 * limits.ALPHA_DIGITS
# A function of c and the root.
_Quantity: TypeAlias = Callable[[Exact, Ball], Ball]


@overload
def alpha(c: NumberLike, digits: int = 30) -> Decimal: ...
@overload
def alpha(c: Iterable[Any], digits: int = 30) -> Any: ...
def alpha(c: Any, digits: int = 30) -> Any:
    """Compute α(c), the share of the optimum that is guaranteed at curvature c.

    α(c) = (1 − e^(−cx))/c, where x is the root in [0, 1] of (1 − e^(−cx))/c = (1 − x)/(1 + c − cx),
    and α(0) = 1/2. See Klimm and Knaack, Theorems 3.6 and 4.5.

    Parameters
    ----------
    c
        A number from 0 to 1. A list, mapping, array or Series gives a result of the same shape.
    digits
        Decimal places. The result is rounded to the nearest, so it can lie above the true value.

    Examples
    --------
    >>> import subknap
    >>> subknap.alpha("1/3", digits=20)
    Decimal('0.44335980443120577283')
    >>> subknap.alpha([0, 1], digits=4)
    [Decimal('0.5000'), Decimal('0.3578')]
    """
    return for_each(c, lambda one: _rounded(one, digits, [alpha_at])[0])


@overload
def alpha_root(c: NumberLike, digits: int = 30) -> Decimal: ...
@overload
def alpha_root(c: Iterable[Any], digits: int = 30) -> Any: ...
def alpha_root(c: Any, digits: int = 30) -> Any:
    """Compute the root x that defines α(c). The parameters are those of `alpha`.

    >>> import subknap
    >>> subknap.alpha_root(1, digits=10)
    Decimal('0.4428544010')
    """
    return for_each(c, lambda one: _rounded(one, digits, [_root_itself])[0])


def alpha_and_root(c: NumberLike, digits: int = 30) -> tuple[Decimal, Decimal]:
    """`alpha` and `alpha_root` for the price of one."""
    value, root = _rounded(c, digits, [alpha_at, _root_itself])
    return value, root


def alpha_bounds(c: NumberLike, bits: int) -> tuple[Fraction, Fraction]:
    """Enclose α(c) in two fractions, low ≤ α(c) ≤ high, that are at most 2^(−bits) apart.

    >>> import subknap
    >>> subknap.alpha_bounds(1, bits=8)
    (Fraction(183, 512), Fraction(367, 1024))
    """
    return _bounds(c, bits, alpha_at)


def root_bounds(c: NumberLike, bits: int) -> tuple[Fraction, Fraction]:
    """Rationals low ≤ x ≤ high, at most 2^(-bits) apart."""
    return _bounds(c, bits, _root_itself)


@overridable
def at_least_alpha(ratio: NumberLike, c: NumberLike) -> bool:
    """Decide exactly whether ratio ≥ α(c), with as many digits of α as that takes.

    >>> import subknap
    >>> subknap.at_least_alpha("0.4999999999", "1e-100")
    False
    """
    number, curvature = exact(ratio, "ratio"), in_unit_interval(c, "curvature")
    bits = 64
    low, high = _first_bounds(curvature, bits, alpha_at)
    while low <= number < high:
        bits *= 2
        low, high = _bounds(curvature, bits, alpha_at)
    return number >= high


def _root_itself(c: Exact, root: Ball) -> Ball:
    return root


def _rounded(c: NumberLike, digits: int, quantities: list[_Quantity]) -> list[Decimal]:
    curvature = in_unit_interval(c, "curvature")
    places = whole_number(digits, "digits", 0, limits.ALPHA_DIGITS)
    if curvature == 0:  # both are 1/2; to no places, that tie goes to the even 0
        return [Decimal("0." + "5".ljust(places, "0")[:places]) for _ in quantities]
    scale = fmpz(10) ** places
    spare = GUARD_BITS
    while True:
        bits = scale.bit_length() + spare
        with precision(bits):
            root = enclose_root(curvature, bits)
            nearest = [
                ((2 * quantity(curvature, root) * scale + 1) / 2).floor().unique_fmpz()
                for quantity in quantities
            ]
        if all(units is not None for units in nearest):
            return [Decimal(f"{units}e-{places}") for units in nearest]
        spare *= 4


def _bounds(curvature: NumberLike, bits: int, quantity: _Quantity) -> tuple[Fraction, Fraction]:
    c, bits = in_unit_interval(curvature, "curvature"), whole_number(bits, "bits", 0, _MAX_BITS)
    if c == 0:
        return Fraction(1, 2), Fraction(1, 2)
    scale = 4 << bits
    spare = GUARD_BITS
    while True:
        with precision(bits + spare):
            scaled = quantity(c, enclose_root(c, bits + spare)) * scale
            low, high = scaled.lower().floor().unique_fmpz(), scaled.upper().ceil().unique_fmpz()
        if low is not None and high is not None and high - low <= 4:
            return Fraction(int(low), scale), Fraction(int(high), scale)
        spare *= 4


_first_bounds = lru_cache(maxsize=256)(_bounds)


def alpha_expression(c: Any) -> Any:
    """α(c) = (1 - 1/W(e^(1+c)))/c as a sympy expression, where W is Lambert's function.

    `c` is a number from 0 to 1, read exactly, or a sympy symbol or expression. Unless that is
    known not to be 0, the result is a `Piecewise` that has the limit 1/2 there.

    >>> import subknap
    >>> subknap.alpha_expression(1)
    1 - 1/LambertW(exp(2))
    """
    import sympy

    if not isinstance(c, sympy.Expr) or c.is_Number:
        number = in_unit_interval(c, "curvature")
        c = sympy.Rational(number.numerator, number.denominator)
    elif c.is_real is False or c.is_negative or (c - 1).is_positive:
        raise InputError(f"curvature: must lie between 0 and 1, but is {shown(c)}")
    limit = sympy.Rational(1, 2)
    if c.is_zero:
        return limit
    closed = (1 - 1 / sympy.LambertW(sympy.exp(1 + c))) / c
    return (
        closed if c.is_zero is False else sympy.Piecewise((limit, sympy.Eq(c, 0)), (closed, True))
    )
