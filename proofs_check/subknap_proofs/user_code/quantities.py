"""The symbolic numbers that users' code gets.

Each operation either does what it does to an `int` or a `Fraction`, or leaves a doubt that names
the user's line. The doubt stays, whatever exceptions that code catches.
"""

import math
import operator
import sys
import traceback
from collections.abc import Callable, Sequence
from fractions import Fraction
from numbers import Number as AnyNumber
from typing import Any, NoReturn

from subknap.analysis.user_algorithms import users_line
from subknap.numbers import Exact, Number, ratio
from subknap_proofs.symbolic.forms import Symbolic
from subknap_proofs.symbolic.paths import Explorer

# Python rounds a quotient of two ints correctly. So two quotients of numbers below this compare as
# the exact ones do, since unless they are equal they differ by more than one part in 2^52.
ROUNDING_BOUND = 2**26
_MOST_POWER = 8
_USE_FRACTION = "; write Fraction(a, b) for a / b"

# The type that a number has on an instance of whole numbers.
INT, INT_OR_FRACTION, FRACTION = range(3)


class Unfollowed(BaseException):
    """Ends a path that cannot go on."""


class Doubts:
    """Records the first reason why the current path may differ from a run on real numbers."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.algebra = explorer, explorer.space.algebra
        self.one = self.algebra.lift(1)
        self.first: str | None = None
        self.division: str | None = None  # a line, of any path, whose / may round

    def note(self, what: str) -> None:
        if self.first is None:
            self.first = f"{_current_line()} {what}"

    def stop(self, what: str) -> NoReturn:
        self.note(what)
        raise Unfollowed

    def quantity(self, number: Number) -> Any:
        """Wrap a symbolic number for the user's code. An exact number stays as it is."""
        return Quantity(self, number, self.one) if type(number) is Symbolic else number

    def lifted(self, number: object) -> "Quantity | None":
        """Any number of the user's as a quantity, or None if this is not a number."""
        if is_quantity(number):
            return number  # type: ignore[return-value]
        if isinstance(number, float) and math.isfinite(number):
            # Going on can still lead to a counterexample.
            self.note(f"uses the float {number}; write a Fraction")
            number = Fraction(str(number))
        if isinstance(number, int):
            return Quantity(self, self.algebra.lift(int(number)), self.one)
        if isinstance(number, Fraction):
            return Quantity(self, self.algebra.lift(number), self.one, FRACTION)
        if isinstance(number, AnyNumber):
            self.stop(f"computes with a {type(number).__name__}; write a Fraction")
        return None


def is_quantity(number: object) -> bool:
    return issubclass(type(number), Quantity)  # `isinstance` may ask for `__class__`


def _arithmetic(combine: Callable[[Any, Any], tuple[Symbolic, Symbolic]]) -> tuple[Any, Any]:
    """Make the two methods of an operator, such as `__add__` and `__radd__`."""

    def apply(a: "Quantity", b: "Quantity") -> "Quantity":
        doubts, kind = a._doubts, max(a._kind, b._kind)
        if a._rounded or b._rounded:
            doubts.note("computes with a quotient, which for two ints is a float" + _USE_FRACTION)
        rounded = combine is _quotient and kind != FRACTION
        if rounded and doubts.division is None:
            doubts.division = _current_line()
        return Quantity(doubts, *combine(a, b), kind, rounded)

    def forward(self: "Quantity", other: object) -> Any:
        lifted = self._doubts.lifted(other)
        return NotImplemented if lifted is None else apply(self, lifted)

    def reflected(self: "Quantity", other: object) -> Any:
        lifted = self._doubts.lifted(other)
        return NotImplemented if lifted is None else apply(lifted, self)

    return forward, reflected


def _sum(a: "Quantity", b: "Quantity") -> tuple[Symbolic, Symbolic]:
    (p, q), (r, s) = a._parts(), b._parts()
    return (p + r, q) if q is s else (p * s + r * q, q * s)


def _product(a: "Quantity", b: "Quantity") -> tuple[Symbolic, Symbolic]:
    (p, q), (r, s) = a._parts(), b._parts()
    return p * r, q * s


def _quotient(a: "Quantity", b: "Quantity") -> tuple[Symbolic, Symbolic]:
    (p, q), (r, s) = a._parts(), b._parts()
    top, bottom = (p, r) if q is s else (p * s, q * r)
    if not (r.is_positive or r > 0):
        if not r < 0:
            raise ZeroDivisionError("division by zero")
        top, bottom = -top, -bottom
    constant = bottom.constant()
    return (top, bottom) if constant is None else (top * ratio(1, constant), a._doubts.one)


def _comparison(holds: Callable[[Any, Any], bool], by_order: Callable[[Any, Any], bool]) -> Any:
    def compare(self: "Quantity", other: object) -> Any:
        if type(other) is float and not math.isfinite(other):
            return holds(0, other)
        if (lifted := self._doubts.lifted(other)) is None:
            return NotImplemented
        if _may_break_a_tie(self, lifted) and _equal(self, lifted):
            self._doubts.note(
                "compares a quotient, which for two ints is a float, with a number that may "
                "equal it" + _USE_FRACTION
            )
        return by_order(self, lifted)

    return compare


def _may_break_a_tie(a: "Quantity", b: "Quantity") -> bool:
    """Whether rounding could make two equal numbers differ.

    It cannot if both are quotients of ints, or if a float holds them exactly.
    """
    if not (a._rounded or b._rounded) or a._kind == b._kind == INT:
        return False
    for exact in (number for number in (a, b) if not number._rounded):
        constant = exact._constant()
        if exact._kind == INT or (constant and not ROUNDING_BOUND % constant.denominator):
            return False
    return True


def _exceeds(a: "Quantity", b: "Quantity") -> bool:
    # Comparing the curvature with a constant needs no product of unknowns.
    if type(a) is Curvature and (limit := b._constant()) is not None:
        return any(single * (1 - limit) > last for last, single in a._shares)
    if type(b) is Curvature and (limit := a._constant()) is not None:
        return all(last > single * (1 - limit) for last, single in b._shares)
    (p, q), (r, s) = a._parts(), b._parts()
    return p > r if q is s else p * s > r * q


def _equal(a: "Quantity", b: "Quantity") -> bool:
    return not (_exceeds(a, b) or _exceeds(b, a))


def _refusal(what: str) -> Any:
    return lambda self, *_: self._doubts.stop(what)


class Quantity:
    """`top / bottom`, where the path makes `bottom` positive. If `rounded`, it may be a float."""

    __slots__ = ("_doubts", "_fraction", "_kind", "_rounded")

    def __init__(
        self,
        doubts: Doubts,
        top: Symbolic,
        bottom: Symbolic,
        kind: int = INT,
        rounded: bool = False,
    ) -> None:
        self._doubts, self._kind, self._rounded = doubts, kind, rounded
        self._fraction = top, bottom

    def _parts(self) -> tuple[Symbolic, Symbolic]:
        return self._fraction

    def _constant(self) -> Exact | None:
        top, bottom = self._fraction
        return top.constant() if bottom is self._doubts.one else None

    __add__, __radd__ = _arithmetic(_sum)
    __sub__, __rsub__ = _arithmetic(lambda a, b: _sum(a, -b))
    __mul__, __rmul__ = _arithmetic(_product)
    __truediv__, __rtruediv__ = _arithmetic(_quotient)
    __gt__ = _comparison(operator.gt, _exceeds)
    __lt__ = _comparison(operator.lt, lambda a, b: _exceeds(b, a))
    __ge__ = _comparison(operator.ge, lambda a, b: not _exceeds(b, a))
    __le__ = _comparison(operator.le, lambda a, b: not _exceeds(a, b))
    __eq__ = _comparison(operator.eq, _equal)

    def __bool__(self) -> bool:
        return bool(self != 0)

    def __neg__(self) -> "Quantity":
        top, bottom = self._parts()
        return Quantity(self._doubts, -top, bottom, self._kind, self._rounded)

    def __abs__(self) -> "Quantity":
        return -self if self < 0 else self

    def __pos__(self, *_: object) -> "Quantity":
        return self

    __copy__ = __deepcopy__ = __pos__

    def __pow__(self, exponent: object, modulus: object = None) -> Any:
        if type(exponent) is not int or not 1 <= exponent <= _MOST_POWER or modulus is not None:
            self._doubts.stop(f"takes a power other than 1 to {_MOST_POWER}")
        return self if exponent == 1 else self * self ** (exponent - 1)

    __float__ = __complex__ = _refusal("turns a number into a float, as `math` does")
    __int__ = __index__ = _refusal("needs a number to be whole")
    __round__ = __floor__ = __ceil__ = __trunc__ = _refusal("rounds a number")
    __floordiv__ = __rfloordiv__ = _refusal("rounds a quotient with //")
    __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refusal("takes a remainder")
    __rpow__ = _refusal("takes a number as an exponent")
    __and__ = __or__ = __xor__ = __lshift__ = __rshift__ = _refusal("works on a number's bits")
    __rand__ = __ror__ = __rxor__ = __rlshift__ = __rrshift__ = __invert__ = __and__
    __hash__ = _refusal("hashes a number, as a set, a dict or a cache does")

    def __getattr__(self, name: str) -> NoReturn:
        self._doubts.stop(f"reads a number's `{name}`")

    def __repr__(self, *_: object) -> str:
        self._doubts.note("turns a number into text")
        return "?"

    __format__ = __repr__

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """Note a doubt when `isinstance` asks for the type, unless a Fraction's operator does."""
        asking = sys._getframe(1)
        while asking.f_globals.get("__name__") == "abc" and asking.f_back:
            asking = asking.f_back
        if asking.f_globals.get("__name__") != "fractions":
            self._doubts.note("depends on a number's type")
        return type(self)


class Curvature(Quantity):
    """1 − the least of f(j | N − j) / f(j). Only arithmetic forks the path on which j that is."""

    __slots__ = ("_shares",)

    def __init__(self, doubts: Doubts, shares: Sequence[tuple[Symbolic, Symbolic]]) -> None:
        self._doubts, self._kind, self._rounded = doubts, INT_OR_FRACTION, False
        self._shares = shares

    def _parts(self) -> tuple[Symbolic, Symbolic]:
        last, single = min(Quantity(self._doubts, *share) for share in self._shares)._parts()
        return single - last, single

    def _constant(self) -> None:
        return None


def as_fraction(numerator: Any, denominator: Any = None) -> Quantity:
    """`Fraction(…)`, where one of the two is a quantity."""
    doubts: Doubts = (numerator if is_quantity(numerator) else denominator)._doubts
    top, bottom = map(doubts.lifted, (numerator, 1 if denominator is None else denominator))
    if top is None or bottom is None:
        raise TypeError("both arguments should be Rational instances")
    if top._rounded or bottom._rounded:
        doubts.note("makes a Fraction of what for two ints is a float" + _USE_FRACTION)
    return Quantity(doubts, *_quotient(top, bottom), FRACTION)


def as_term(number: Any) -> Number:
    """Unwrap a quantity into the symbolic number that the listings take."""
    if number._rounded:
        number._doubts.note("passes on a quotient, which for two ints is a float" + _USE_FRACTION)
    top, bottom = number._parts()
    return top if bottom is number._doubts.one else top.over(bottom)


def _current_line() -> str:
    return users_line(traceback.walk_stack(sys._getframe())) or "the function"
