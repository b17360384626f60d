"""Sketches on which a greedy rule loses much, each with the capacity at which it does."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from math import floor

from subknap.numbers import Exact
from subknap.paper.tightness import tight
from subknap_proofs.drawing.sketches import Dice, Sketch

_MOST_ITEMS = 12
_CURVATURES: list[Exact] = [0, Fraction(1, 4), Fraction(1, 2), Fraction(3, 4), 1, 1]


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
    size = floor(_small_size(curvature, k) * capacity) + 1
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


@cache
def _small_size(curvature: Exact, k: int) -> Exact:
    return tight(curvature, k).sizes[0]


TRAPS: tuple[Callable[[Dice], Sketch], ...] = (
    decoy,
    tightness,
    halves,
    heavy_prize,
    nibbled,
    copies,
    tightness,
)
