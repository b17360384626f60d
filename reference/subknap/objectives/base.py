"""The one interface between f and the algorithms. Items are positions 0, 1, … here."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from math import lcm
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from subknap.numbers import Exact, Number

if TYPE_CHECKING:
    from subknap.objectives.numbering import Array


class Prefix(ABC):
    """A set G that only grows, with f(G) and the gains on top of it."""

    value: Number = 0

    @abstractmethod
    def gain(self, item: int) -> Number:
        """f(item | G), for an item outside G."""

    def add(self, item: int) -> None:
        self.add_with_gain(item, self.gain(item))

    def add_with_gain(self, item: int, gain: Number) -> None:
        """`add`, for a caller that has just asked for the gain."""
        self.value = self.value + gain
        self._absorb(item)

    def undoer(self, item: int) -> Callable[[], None] | None:
        """Asked before adding the item: what takes it out again, leaving `value` to the caller.

        A family that offers none has its prefix built anew.
        """
        return None

    @abstractmethod
    def _absorb(self, item: int) -> None:
        """Update what later gains depend on."""


class BatchPrefix(Prefix):
    """A prefix that finds many gains together far sooner than one by one."""

    @abstractmethod
    def gains(self, items: Sequence[int]) -> list[Number]:
        """`gain` of each item."""


class ScreenedPrefix(Prefix):
    """A prefix of a `Screened` function."""

    @abstractmethod
    def ceilings(self, items: "Sequence[int] | Array") -> "Array":
        """For each item a positive float, perhaps infinite, that is at least its gain."""


class SetFunction(ABC):
    """A normalized, monotone and submodular function."""

    kind: ClassVar[str]

    @cached_property
    def denominator(self) -> int | None:
        """A common denominator of all values of f, if a short one is known."""
        return None

    @abstractmethod
    def empty(self) -> Prefix: ...

    def for_all_items(self) -> "SetFunction":
        """The same function, in the form that suits work on every item, such as a whole order."""
        return self

    def prefix(self, items: Iterable[int] = ()) -> Prefix:
        prefix = self.empty()
        for item in items:
            prefix.add(item)
        return prefix

    def value(self, items: Iterable[int]) -> Number:
        """f of distinct items."""
        return self.prefix(items).value

    def at_most(self, items: Sequence[int]) -> Number:
        """f of distinct items, or an upper bound on it where that would take very long."""
        return self.value(items)

    def single_values(self, items: Iterable[int]) -> list[Number]:
        """f({j}) for each j."""
        return list(map(self.empty().gain, items))

    def last_gains(self, items: Sequence[int]) -> list[Number]:
        """f(j | N - j) for each j of N = items. Families override this in linear time."""
        total = self.value(items)
        return [total - self.value(i for i in items if i != j) for j in items]


class LastGains(NamedTuple):
    """f(j | N - j) for the set N of all items: exactly, and at least `floors[j] * unit`."""

    exact: Callable[[int], Exact]
    floors: "Array"
    unit: Exact


class Screened(SetFunction):
    """A function whose exact gains are dear, while floats bound them cheaply."""

    @abstractmethod
    def empty(self) -> ScreenedPrefix: ...

    @abstractmethod
    def valuable_items(self) -> list[int]:
        """The j with f({j}) > 0."""

    @cached_property
    @abstractmethod
    def single_ceilings(self) -> "Array":
        """The ceilings of the empty prefix, by position."""

    @abstractmethod
    def screened_last_gains(self) -> LastGains: ...


def common_denominator(numbers: Iterable[Number], most_bits: int = 256) -> int | None:
    """The least common denominator; None if it is long, or if some number is not exact."""
    common = 1
    for number in numbers:
        if type(number) is not int:
            if type(number) is not Fraction:
                return None
            common = lcm(common, number.denominator)
            if common.bit_length() > most_bits:
                return None
    return common
