"""The interface between f and the algorithms. Items are positions 0, 1, … here.

The engine's proof assumes what `Prefix`, `Path` and the first part of `SetFunction` promise.
EngineStatements.v states that, and tests/objectives/test_interface.py tests each kind against it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, ClassVar, TypeVar

from subknap.numbers import Exact, Number, ratio, whole_multiples
from subknap.objectives.tabulation import SCALE_BITS, Offers, Scaled, best_offer_sums
from subknap.progress import Progress

if TYPE_CHECKING:
    from subknap.objectives.arrays.relaxations import Relaxation

T = TypeVar("T")

# A longer common denominator of f's values would cost more time than it saves.
DENOMINATOR_BITS = 256


class Prefix(ABC):
    """A set G that only grows, with f(G) and the gains on top of it."""

    value: Number = 0
    screens = False  # whether `ceiling` is far quicker than `gain`
    batches = False  # whether `gains` is far quicker than `gain` of each item

    @abstractmethod
    def gain(self, item: int) -> Number:
        """f(item | G), for an item outside G."""

    def gains(self, items: Sequence[int]) -> list[Number]:
        """`gain` of each item."""
        return list(map(self.gain, items))

    def ceiling(self, item: int) -> Number:
        """At least `gain` times the function's `unit`, and the same whenever G was built alike."""
        return self.gain(item)

    def add(self, item: int) -> None:
        """Add an item from outside G."""
        self.add_with_gain(item, self.gain(item))

    def add_with_gain(self, item: int, gain: Number) -> None:
        """`add`, for a caller that knows the gain."""
        self.value = self.value + gain
        self._absorb(item)

    def undoer(self, item: int) -> Callable[[], None] | None:
        """A function that takes the item out again, leaving `value` alone. Ask before adding it.

        If a kind of f offers none, a `Path` builds its prefix anew.
        """
        return None

    def _absorb(self, item: int) -> None:  # noqa: B027, since not every kind needs it
        """Update whatever later gains depend on."""


class Path(Prefix):
    """A prefix that starts empty, and can go back to an earlier length."""

    def __init__(self, f: "SetFunction") -> None:
        self._f, self._prefix = f, f.empty()
        self.screens, self.batches = self._prefix.screens, self._prefix.batches
        # Each item, with the value before it and its undoer.
        self._steps: list[tuple[int, Number, Callable[[], None] | None]] = []

    def gain(self, item: int) -> Number:
        return self._prefix.gain(item)

    def gains(self, items: Sequence[int]) -> list[Number]:
        return self._prefix.gains(items)

    def ceiling(self, item: int) -> Number:
        return self._prefix.ceiling(item)

    def add_with_gain(self, item: int, gain: Number) -> None:
        prefix = self._prefix
        self._steps.append((item, self.value, prefix.undoer(item)))
        self.value = prefix.value = self.value + gain
        prefix._absorb(item)

    def shorten(self, length: int) -> None:
        """Keep only the first `length` items."""
        steps = self._steps
        while len(steps) > length:
            _, self.value, undo = steps.pop()
            if undo:
                undo()
            elif len(steps) == length:
                self._prefix = self._f.prefix(item for item, _, _ in steps)
        self._prefix.value = self.value


class SetFunction(ABC):
    """A normalized, monotone and submodular function. A kind of f need only define `empty`."""

    kind: ClassVar[str]
    is_additive: ClassVar[bool] = False
    # Whether each value is a call of the user's code, which may take any time.
    is_costly: ClassVar[bool] = False

    # What the engine uses.

    @abstractmethod
    def empty(self) -> Prefix:
        """A new prefix without items."""

    def path(self) -> Path:
        return Path(self)

    def prefix(self, items: Iterable[int] = ()) -> Prefix:
        prefix = self.empty()
        for item in items:
            prefix.add(item)
        return prefix

    def value(self, items: Iterable[int]) -> Number:
        """f of distinct items."""
        return self.prefix(items).value

    @cached_property
    def denominator(self) -> int | None:
        """A common denominator of all values of f, if a short one is quickly found."""
        return None

    @cached_property
    def is_exact(self) -> bool:
        """Whether all values are `int` or `Fraction`. The checks also pass symbolic numbers."""
        return True

    @cached_property
    def unit(self) -> int:
        """Ceilings count in steps of 1 / unit."""
        return 1

    def single_ceilings(self, count: int) -> Sequence[Number]:
        """For each of the `count` items: at least f({j}) times `unit`, and 0 just if that is 0."""
        return self.all_single_values(count)

    # What the curvature, the profiles and the optimum use.

    def single_values(self, items: Iterable[int]) -> list[Number]:
        """f({j}) for each j."""
        return list(map(self.empty().gain, items))

    def all_single_values(self, count: int) -> Sequence[Number]:
        """f({j}) for each of the `count` items, worked out only once."""
        if "_all_singles" not in vars(self):
            vars(self)["_all_singles"] = self.single_values(range(count))
        singles: Sequence[Number] = vars(self)["_all_singles"]
        return singles

    def last_gains(self, items: Sequence[int]) -> list[Number]:
        """f(j | N - j) for each j of N = items. Kinds override this in linear time."""
        total = self.value(items)
        return [total - self.value(i for i in items if i != j) for j in items]

    def least_share(self, items: Sequence[int], count: int) -> Number:
        """The least f(j | N - j) / f({j}) in N = items, those of the `count` with f({j}) > 0."""
        last_gains = self.last_gains(items)
        if self.is_exact and min(last_gains, default=1) == 0:  # common, and spares all divisions
            return 0
        singles = map(self.all_single_values(count).__getitem__, items)
        return min(map(ratio, last_gains, singles), default=1)

    def find_denominator(self) -> int | None:
        """`denominator`, for a caller that has the time to look for one."""
        return self.denominator

    def for_all_items(self) -> "SetFunction":
        """The same function, in the form that suits work on every item, such as a whole order."""
        return self

    def value_at_most(self, items: Sequence[int]) -> Number:
        """f of distinct items, or an upper bound on it where that would take very long."""
        return self.value(items)

    def given(self, packed: Sequence[int]) -> "SetFunction":
        """f(S | packed) on the other items, renumbered 0, 1, …. A file can hold the result."""
        raise NotImplementedError(f"no file holds a function of the kind {self.kind}")

    def tolerance(self, value: Exact) -> Exact:
        """How far rounding in f itself may move a gain, between sets worth about this much."""
        return 0

    def on_all_subsets(self, items: Sequence[int], report: Progress) -> Scaled:
        """f of each subset of the items, as whole numbers if one short denominator serves."""
        if (offers := self.as_offers(items, inf)) is not None:
            return best_offer_sums(offers, len(items))
        lows: list[tuple[int, ...]] = [()]
        for item in items[:8]:
            lows += [(*low, item) for low in lows]
        values: list[Exact] = []
        for mask in range(0, 1 << len(items), len(lows)):
            report(mask, 1 << len(items))
            high = tuple(item for bit, item in enumerate(items) if mask >> bit & 1)
            values += [self.value(low + high) for low in lows]
        return whole_multiples(values, SCALE_BITS)

    def as_offers(self, items: Sequence[int], most: float) -> Offers | None:
        """f as facility location, if it has that form with at most this many offers."""
        return None

    def relaxation(self, items: Sequence[int]) -> "Relaxation | None":
        """Upper bounds in floats on f of subsets of these items, if the kind has any."""
        return None


def without(per_item: Iterable[T], packed: Sequence[int]) -> list[T]:
    """What belongs to the items that are not packed."""
    gone = set(packed)
    return [part for item, part in enumerate(per_item) if item not in gone]
