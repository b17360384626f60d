"""Sketches of instances, each aimed at one place where implementations go wrong.

The test vectors pin what `FOR_EXACT_NUMBERS` draws, so keep the order in which the dice are rolled.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import floor
from random import Random
from typing import TypeAlias, TypeVar

from subknap.numbers import Exact
from subknap.paper.tightness import tight

T = TypeVar("T")

_MOST_ITEMS = 12
_CURVATURES: list[Exact] = [0, Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), 1, 1]
_tight = cache(tight)


class Dice:
    """Random choices that are the same on every version of Python.

    They use `Random.random` alone, the one method whose sequence Python promises to keep.
    """

    def __init__(self, seed: int | str) -> None:
        self._unit = Random(seed).random

    def roll(self, low: int, high: int) -> int:
        """A whole number from `low` to `high`, both included."""
        return low + (int(self._unit() * 2**53) * (high - low + 1) >> 53)

    def one_in(self, count: int) -> bool:
        return self.roll(1, count) == 1

    def pick(self, options: Sequence[T]) -> T:
        return options[self.roll(0, len(options) - 1)]

    def shuffled(self, options: Iterable[T]) -> list[T]:
        return sorted(options, key=lambda _: self._unit())


@dataclass
class Sketch:
    """A weighted coverage instance, from which one of any kind is made."""

    sizes: list[int] = field(default_factory=list)
    covers: list[list[int]] = field(default_factory=list)
    weights: list[int] = field(default_factory=list)
    # Only a trap has a capacity. Some greedy rule fails there, provided that f is not varied.
    capacity: int | None = None
    curvature: Exact | None = None  # if the items are i_1, …, i_k, i_(k+1) and i_0 of Section 3

    def element(self, weight: int) -> int:
        self.weights.append(weight)
        return len(self.weights) - 1

    def add(self, size: int, private_value: int = 0, shared: list[int] | None = None) -> None:
        """Add an item that covers the shared elements, and one of its own if that has a value."""
        self.sizes.append(size)
        self.covers.append(
            [*(shared or []), *([self.element(private_value)] if private_value else [])]
        )

    def keep(self, items: Sequence[int]) -> None:
        """Leave only these items, in this order."""
        self.sizes = [self.sizes[item] for item in items]
        self.covers = [self.covers[item] for item in items]

    def some_elements(self, dice: Dice, most: int) -> list[int]:
        return sorted(dice.shuffled(range(len(self.weights)))[: dice.roll(0, most)])


Sketcher: TypeAlias = Callable[[Dice], Sketch]


def _overlapping(dice: Dice, sizes: list[int], heaviest: int) -> Sketch:
    sketch = Sketch()
    pool = [sketch.element(dice.roll(1, heaviest)) for _ in range(dice.roll(1, len(sizes) + 2))]
    for size in sizes:
        shared = sorted(dice.shuffled(pool)[: dice.roll(1, 3)])
        sketch.add(size, 0 if dice.one_in(3) else dice.roll(1, heaviest), shared)
    return sketch


def tiny(dice: Dice) -> Sketch:
    """Numbers so small that exact fits and equal values are the rule."""
    return _overlapping(dice, [dice.roll(1, 4) for _ in range(dice.roll(1, 4))], 3)


def overlapping(dice: Dice) -> Sketch:
    """Gains that fall as the knapsack fills, so that the order after a miss is a new one."""
    return _overlapping(dice, [dice.roll(1, 15) for _ in range(dice.roll(3, 7))], 20)


def many(dice: Dice) -> Sketch:
    """Enough items for a heap to have some depth, and for "i10" to sort before "i2"."""
    return _overlapping(dice, [dice.roll(1, 9) for _ in range(dice.roll(10, 12))], 6)


def equal_sizes(dice: Dice) -> Sketch:
    sizes = [dice.roll(1, 3), dice.roll(2, 6), dice.roll(4, 9)]
    return _overlapping(dice, [dice.pick(sizes) for _ in range(dice.roll(3, 7))], 9)


def ties(dice: Dice, items: int | None = None) -> Sketch:
    """Equal densities at the start, and others that become equal once an item is packed."""
    sketch = Sketch()
    shared = [sketch.element(dice.roll(1, 6)) for _ in range(2)]
    for _ in range(items or dice.roll(2, 6)):
        size = dice.roll(1, 6)
        sketch.add(size, size * dice.roll(1, 2), [dice.pick(shared)] if dice.one_in(3) else [])
    return sketch


def chain(dice: Dice, items: int | None = None) -> Sketch:
    """Items that each gain about as much as all denser ones: several are indispensable."""
    sketch = Sketch()
    total, density = 0, dice.roll(6, 12)
    links = dice.roll((items + 1) // 2, items) if items else dice.roll(2, 5)
    for _ in range(links):
        # One more than the total makes a swap item; the total itself just fails to.
        gain = total + dice.pick([-1, 0, 1, 1, 2, dice.roll(1, total + 1)]) if total else density
        shared = sketch.some_elements(dice, 2) if dice.one_in(3) else []
        sketch.add(-(-gain // density), gain, shared)
        total += gain
        density = max(density - dice.roll(0, 2), 1)
    for _ in range(items - links if items else dice.roll(0, 3)):
        size = dice.roll(1, dice.pick(sketch.sizes))
        sketch.add(size, dice.roll(1, size * density), sketch.some_elements(dice, 1))
    return sketch


def overshadowing(dice: Dice) -> Sketch:
    """Large items that repeat small ones, so that their own values and their gains differ."""
    sketch = Sketch()
    for _ in range(dice.roll(2, 4)):
        size = dice.roll(1, 4)
        sketch.add(size, size * dice.roll(3, 6))
    total, room = sum(sketch.weights), sum(sketch.sizes)
    for _ in range(dice.roll(1, 3)):
        private = dice.pick([total, dice.roll(1, total), dice.roll(total, 2 * total)])
        sketch.add(dice.roll(room, 3 * room), private, sketch.some_elements(dice, 3))
    return sketch


def close_densities(dice: Dice) -> Sketch:
    """Densities k + 1/s for sizes s near 2^27: they differ by less than a double can show."""
    sketch = Sketch()
    base, whole = dice.roll(2**27, 3 * 2**26), dice.roll(1, 2)
    for offset in dice.shuffled(range(4))[: dice.roll(2, 4)]:
        sketch.add(base + offset, whole * (base + offset) + 1)
    if dice.one_in(2):
        sketch.add(dice.roll(1, 3), dice.roll(1, 9))
    return sketch


def worthless(dice: Dice) -> Sketch:
    """An item worth nothing, which is never packed, and one whose gain falls to 0, which is."""
    sketch = tiny(dice)
    sketch.add(dice.roll(1, 5), 0, dice.pick(sketch.covers))
    sketch.add(dice.roll(1, 3), 0, [sketch.element(0)] if dice.one_in(2) else [])
    return sketch


def reordered(dice: Dice) -> Sketch:
    """A dense item misses, and of the two small ones left, the one that it repeats now leads."""
    sketch = Sketch()
    size, value = dice.roll(2, 5), dice.roll(10, 20)
    repeated = [sketch.element(value + dice.roll(1, 5))]
    sketch.add(size + 1, 9 * value)
    sketch.add(size + dice.roll(1, 2), 2 * value, repeated)
    sketch.add(size, 0, repeated)
    sketch.add(size, value)
    return sketch


def _small(dice: Dice, items: int) -> Sketch:
    """Sizes that often add up to the same total, and now and then a worthless item."""
    sketch = _overlapping(dice, [dice.roll(1, 9) for _ in range(items)], 9)
    if dice.roll(1, 6) == 6:
        sketch.covers[0] = [sketch.element(0)]
    return sketch


def decoy(dice: Dice) -> Sketch:
    """A small item, only just the densest, leaves no room for one that fills the knapsack."""
    capacity = dice.pick([dice.roll(3, 12), dice.roll(10, 1000)])
    sketch = Sketch(capacity=capacity)
    density = dice.roll(1, 3)
    for _ in range(dice.roll(1, 3)):
        size = dice.roll(1, 2)
        sketch.add(size, size * density + 1)
    sketch.add(capacity, capacity * density)
    return sketch


def heavy_prize(dice: Dice) -> Sketch:
    """The most valuable item fills the knapsack, where many that are almost as good would fit."""
    count, size, value = dice.roll(2, _MOST_ITEMS - 1), dice.roll(1, 3), dice.roll(5, 100)
    sketch = Sketch(capacity=count * size)
    sketch.add(count * size, value + 1)
    for _ in range(count):
        sketch.add(size, value)
    return sketch


def halves(dice: Dice) -> Sketch:
    """Two items fill the knapsack, and a slightly denser one leaves room for just one, or none."""
    half = dice.pick([dice.roll(2, 9), dice.roll(10, 1000)])
    sketch = Sketch(capacity=2 * half)
    size = dice.pick([1, half + 1])
    for own_size, value in ((half, half), (half, half), (size, size + 1)):
        sketch.add(own_size, value)
    return sketch


def copies(dice: Dice) -> Sketch:
    """The best items all cover the same, so an order that is fixed at the start gains once."""
    count, size, value = dice.roll(2, _MOST_ITEMS // 2), dice.roll(1, 3), dice.roll(5, 100)
    sketch = Sketch(capacity=count * size)
    shared = [sketch.element(value + 1)]
    for _ in range(count):
        sketch.add(size, 0, shared)
        sketch.add(size, value)
    return sketch


def nibbled(dice: Dice) -> Sketch:
    """Small items each take a share of the optimal ones, until none of those fits any more.

    With two optimal items and a free one, the better of greedy and the best item stays below 1/2.
    """
    count, worth, small = dice.roll(2, 4), 5000, 40
    steps = dice.pick([_MOST_ITEMS - 1 - count, dice.roll(2, _MOST_ITEMS - 1 - count)])
    large = (steps * small - 2) // (count - 1)
    sketch = Sketch(capacity=count * large + 1)
    left, bites = worth, []
    for _ in range(steps):
        bite = left * small // (count * large) + 1
        bites.append([sketch.element(bite) for _ in range(count)])
        sketch.add(small, 0, bites[-1])
        left -= bite
    for place in range(count):
        sketch.add(large, left, [bite[place] for bite in bites])
    if free := dice.pick([0, worth - count * (worth - left)]):
        sketch.add(1, max(free, 1))
    return sketch


def tightness(dice: Dice) -> Sketch:
    """The family that ends Section 3, in whole numbers and with no tie left to the adversary."""
    curvature, k = dice.pick(_CURVATURES), dice.pick([_MOST_ITEMS - 2, dice.roll(1, 5)])
    capacity = dice.pick([100 * k, 10_000])
    size = floor(_tight(curvature, k).sizes[0] * capacity) + 1
    sketch = Sketch(capacity=capacity, curvature=curvature)
    left, overlaps = capacity, []  # the gain of i_0, and what it shares with the small items
    for _ in range(k):
        value = size * left // capacity + 2
        overlap = floor(curvature * value)
        overlaps.append(sketch.element(overlap))
        sketch.add(size, value - overlap, overlaps[-1:])
        left -= overlap
    blocker = capacity - k * size + 1
    sketch.add(blocker, blocker * left // capacity + 1)
    sketch.add(capacity, left, overlaps)
    return sketch


# For any number of items, by the names that `subknap_proofs.strategies` gives them.
SHAPES_BY_NAME: dict[str, Callable[[Dice, int], Sketch]] = {
    "small": _small,
    "equal-sizes": lambda dice, items: _overlapping(dice, [dice.roll(1, 3)] * items, 9),
    "tied": ties,
    "spread": chain,
}

# The cases of `conform` take these in turn, so one that is listed twice comes twice as often.
FOR_EXACT_NUMBERS: tuple[Sketcher, ...] = (
    tiny,
    ties,
    chain,
    overlapping,
    worthless,
    overshadowing,
    equal_sizes,
    close_densities,
    chain,
    overlapping,
    many,
)
# Code in floats is spared the cases with ties. Few others show whether the order is renewed after a
# miss, so `reordered` joins in.
FOR_FLOATS = (*(one for one in FOR_EXACT_NUMBERS if one is not close_densities), reordered)
# On each of these some greedy rule loses much, at the capacity that comes with it.
TRAPS = (decoy, tightness, halves, heavy_prize, nibbled, copies, tightness)
