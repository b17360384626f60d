"""Exact numbers: reading them, dividing them and writing them."""

import re
import reprlib
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import inf, lcm
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias, TypeVar

from subknap import limits
from subknap.errors import InputError, LimitError

Exact: TypeAlias = int | Fraction
NumberLike: TypeAlias = int | Fraction | Decimal | float | str
# Any ordered number type with + - * /. The checks pass symbolic numbers through the algorithms.
Number: TypeAlias = Any
T = TypeVar("T")

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)
# Python's own int <-> str conversion can be capped as low as 640 digits, and is quadratic.
_SHORT_DIGITS = 600
_SHORT_BITS = 1900


class _Brief(reprlib.Repr):
    """A `repr` that neither deep nesting nor a long integer can break."""

    def repr_int(self, x: int, level: int) -> str:
        return shown(x)


_BRIEF = _Brief()
_BRIEF.maxother = _BRIEF.maxstring = 60


def simplest(number: Exact) -> Exact:
    """The same number, as an int if it is whole."""
    return number.numerator if number.denominator == 1 else number


def ratio(numerator: Number, denominator: Number) -> Number:
    """A quotient that stays exact where Python would make a float of two ints."""
    if isinstance(numerator, int) and isinstance(denominator, int):
        return Fraction(numerator, denominator)
    return numerator / denominator


def common_denominator(numbers: Iterable[Number], most_bits: float = inf) -> int | None:
    """The least common denominator; None if it is longer, or if some number is not exact."""
    common = 1
    for number in numbers:
        if type(number) is not int:
            if type(number) is not Fraction:
                return None
            common = lcm(common, number.denominator)
            if common.bit_length() > most_bits:
                return None
    return common


def whole_multiples(numbers: Sequence[Exact], most_bits: float = inf) -> tuple[list[Number], int]:
    """The numbers times their common denominator, and that; times 1 if it is too long."""
    if (scale := common_denominator(numbers, most_bits)) is None:
        return list(numbers), 1
    return [number.numerator * (scale // number.denominator) for number in numbers], scale


def exact(value: object, place: str) -> Exact:
    """Read a number exactly; a float counts as the decimal it prints as. Errors name `place`."""
    if type(value) is int:
        return value
    if type(value) is float or type(value) is str:
        return _parse(str(value).strip(), place)
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return simplest(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, str | Decimal | Real) and not isinstance(value, bool):
        return _parse(float_text(value).strip(), place)
    if getattr(value, "shape", None) == () and hasattr(value, "item"):  # an array of one number
        array: Any = value
        if getattr(array, "mask", False):
            raise InputError(f"{place}: is masked; fill in a number")
        # As a Python float, the float32 0.1 would be 0.10000000149.
        is_float = getattr(array, "dtype", None) in ("float16", "float32")
        return exact(array.__array__()[()] if is_float else array.item(), place)
    raise InputError(f"{place}: {shown(value)} is not a number; write one like 3, 0.1 or 1/3")


def float_text(number: Any) -> str:
    """The shortest decimal that rounds to a float. Unlike `str`, it ignores NumPy's settings."""
    if isinstance(number, float):
        return repr(float(number))
    if isinstance(number, Real) and type(number).__module__ == "numpy":
        import numpy

        scalar: Any = number
        return numpy.format_float_positional(scalar, trim="0")
    return str(number)


def positive(value: object, place: str) -> Exact:
    number = exact(value, place)
    if number.numerator <= 0:
        raise InputError(f"{place}: must be greater than 0, but is {shown(number)}")
    return number


def non_negative(value: object, place: str) -> Exact:
    number = exact(value, place)
    if number.numerator < 0:
        raise InputError(f"{place}: must be at least 0, but is {shown(number)}")
    return number


def in_unit_interval(value: object, place: str) -> Exact:
    number = exact(value, place)
    if not 0 <= number.numerator <= number.denominator:
        raise InputError(f"{place}: must lie between 0 and 1, but is {shown(number)}")
    return number


def whole_number(value: object, place: str, least: float = 1, most: float = inf) -> int:
    """A count or a seed that a caller gave. Beyond `most`, the error is a `LimitError`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        wanted = "a whole number" + f" of at least {least}" * (least > -inf)
        raise InputError(f"{place}: must be {wanted}, but is {shown(value)}")
    if int(value) > most:
        raise LimitError(f"{place}: {shown(value)} is beyond the limit; choose {most:,} at most")
    return int(value)


def text(number: Exact) -> str:
    """Lowest terms, "19" or "19/24", however many digits that takes."""
    if number.denominator == 1:
        return _digits(number.numerator)
    return f"{_digits(number.numerator)}/{_digits(number.denominator)}"


def shown(value: object) -> str:
    """A value as an error message quotes it: whole if short, else its two ends."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        full = text(value)
    else:
        full = repr(value) if isinstance(value, str) else _BRIEF.repr(value)
    return full if len(full) <= 60 else f"{full[:35]}…{full[-15:]}"


def first_few(values: Sequence[T], most: int | None = 10, write: Callable[[T], str] = shown) -> str:
    """The values with commas between them; beyond `most`, only their number."""
    chosen = values[:most]
    rest = f" and {len(values) - len(chosen):,} more" if len(chosen) < len(values) else ""
    return ", ".join(map(write, chosen)) + rest


def _parse(written: str, place: str) -> Exact:
    ones, _, places = written.partition(".")
    if (digits := ones + places).isdigit() and digits.isascii() and len(digits) <= _SHORT_DIGITS:
        return simplest(Fraction(int(digits), 10 ** len(places))) if places else int(digits)
    if len(written) > 2 * limits.NUMBER_DIGITS + 20:
        raise _too_long(written, place)
    if match := _FRACTION.fullmatch(written):
        sign, top, bottom = match.groups()
        if max(len(top), len(bottom)) > limits.NUMBER_DIGITS:
            raise _too_long(written, place)
        if not bottom.strip("0"):
            raise InputError(f"{place}: {shown(written)} divides by zero")
        number = Fraction(_integer(top), _integer(bottom))
    elif match := _DECIMAL.fullmatch(written):
        sign, ones, places, exponent = match.groups("")
        if len(exponent) > 20:
            raise _too_long(written, place)
        shift = int(exponent or 0) - len(places)
        if max(len(ones + places) + max(shift, 0), 1 - shift) > limits.NUMBER_DIGITS:
            raise _too_long(written, place)
        number = Fraction(_integer(ones + places) * 10 ** max(shift, 0), 10 ** max(-shift, 0))
    else:
        raise InputError(
            f"{place}: {shown(written)} is not a finite number; write one like 3, 0.1 or 1/3"
        )
    return simplest(-number if sign == "-" else number)


def _too_long(written: str, place: str) -> LimitError:
    return LimitError(
        f"{place}: {shown(written)} needs more than {limits.NUMBER_DIGITS:,} digits, "
        "the limit for one number; round or rescale it"
    )


def _integer(digits: str) -> int:
    if len(digits) <= _SHORT_DIGITS:
        return int(digits)
    from flint import fmpz

    return int(fmpz(digits))


def _digits(integer: int) -> str:
    if integer.bit_length() <= _SHORT_BITS:
        return str(integer)
    from flint import fmpz

    return str(fmpz(integer))
