"""α in closed form, for sympy."""

from typing import Any

from subknap.errors import InputError
from subknap.numbers import in_unit_interval, shown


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
