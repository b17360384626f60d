"""Exact numbers as people read them."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context
from fractions import Fraction

from subknap.numbers import Exact, text

_READABLE_LENGTH = 24
# A bound is written exactly only up to this length, since its last digits say nothing.
_BOUND_LENGTH = 14


def readable(number: Exact, longest: int = _READABLE_LENGTH) -> str:
    """A number for people: "19/24", "481.069368" if that is shorter, "≈ 0.418921988" if long."""
    top, bottom = number.numerator, number.denominator
    if max(abs(top), bottom) < 10**_READABLE_LENGTH:
        forms = [text(number)]
        if 10**_READABLE_LENGTH % bottom == 0:
            decimal = _context(3 * _READABLE_LENGTH).divide(top, bottom)
            forms.insert(0, f"{decimal:f}")
        if len(shortest := min(forms, key=len)) <= longest:
            return shortest
    # Twenty digits and a last one that says whether more follow: enough to round correctly.
    shift = 20 - (top.bit_length() - bottom.bit_length()) * 30103 // 100000
    leading, rest = divmod(abs(top) * 10 ** max(shift, 0), bottom * 10 ** max(-shift, 0))
    digits = f"{'-' if top < 0 else ''}{leading}{min(rest, 1)}e{-shift - 1}"
    return f"≈ {_context(9).create_decimal(digits):g}"


def counted(count: int, one: str, several: str | None = None) -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def share_text(share: Exact) -> str:
    """A ratio for people, such as "19/24 ≈ 0.7917"."""
    fraction, decimal = text(share), decimal_text(share, 1, 4)
    if share.denominator == 1:
        return fraction
    sign = "=" if 10**4 % share.denominator == 0 else "≈"
    return f"{fraction} {sign} {decimal}" if len(fraction) <= 25 else f"≈ {decimal}"


def at_least(share: Exact) -> str:
    """A lower bound on a ratio, rounded down to four places."""
    return text(share) if share.denominator == 1 else decimal_text(share, 1, 4, down=True)


def at_most(bound: Exact) -> str:
    """An upper bound: exactly if that is short, and else rounded up to nine digits."""
    if not (short := readable(bound, _BOUND_LENGTH)).startswith("≈"):
        return short
    context = _context(9)
    nearest = context.create_decimal(short.removeprefix("≈ "))
    return f"{nearest if Fraction(nearest) >= bound else context.next_plus(nearest):g}"


def decimal_text(top: Exact, bottom: Exact, places: int, *, down: bool = False) -> str:
    halves = 2 * 10**places * top.numerator * bottom.denominator
    halves //= top.denominator * bottom.numerator
    digits = text((halves if down else halves + 1) // 2).rjust(places + 1, "0")
    return f"{digits[:-places]}.{digits[-places:]}"


def csv_cell(number: Exact | None) -> str:
    """Write a number as a decimal if that is exact, since a spreadsheet takes 5/2 for a date."""
    if number is None:
        return ""
    places = number.denominator.bit_length()
    if number.denominator == 1 or pow(10, places, number.denominator):
        return text(number)
    return decimal_text(number, 1, places).rstrip("0")


def _context(digits: int) -> Context:
    """A decimal context with every setting given, since a user may have changed the defaults."""
    return Context(digits, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, 1, 0, [], [])
