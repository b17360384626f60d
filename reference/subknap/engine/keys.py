"""Heap entries that sort as the greedy order chooses: densest first, then first listed.

`subknap certify` translates this module into Coq, so it keeps to the Python that it knows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from subknap.numbers import Number, ratio
from subknap.paper.problem import Problem

# The density, negated, scaled and rounded; a tie-break; the item; the `fork` of `Candidates`.
Entry: TypeAlias = tuple[int, Number, int, Number]

# Beyond this scale, short keys with an exact tie-break are quicker than long ones without.
LARGEST_SCALE = 2**1024
# Any positive number is correct here. The larger, the rarer the tie-break is needed.
PRECISION = 2**64


@dataclass(frozen=True)
class Keys:
    """Makes the entries of one problem."""

    sizes: Sequence[Number]
    unit: int  # a ceiling counts in steps of 1 / unit
    scale: int  # 0 for numbers that can be compared but not rounded, such as symbolic ones
    separates: bool  # whether different densities always round to different integers
    whole: bool  # whether the amounts tend to be ints, for which `//` is quicker than `rounded`

    def rounded(self, item: int, amount: Number, factor: int) -> int:
        """-amount · factor · scale / size, rounded down."""
        if self.scale == 0:
            return 0
        top, bottom = amount.as_integer_ratio()
        size_top, size_bottom = self.sizes[item].as_integer_ratio()
        key: int = -top * factor * size_bottom * self.scale // (bottom * size_top)
        return key

    def rough(self, item: int, ceiling: Number) -> int:
        """The key for a ceiling on the item's gain."""
        if self.whole:
            key: int = ceiling * -self.scale // self.sizes[item]
            return key
        return self.rounded(item, ceiling, 1)

    def entry(self, item: int, gain: Number, fork: Number) -> Entry:
        """The exact entry. One of the form (rounded ceiling, 0, item, …) never sorts after it."""
        if self.whole and self.separates:
            return gain * (-self.unit * self.scale) // self.sizes[item], 0, item, fork
        key = self.rounded(item, gain, self.unit)
        if self.separates:
            return key, 0, item, fork
        return key + 1, ratio(-gain, self.sizes[item]), item, fork

    def first_entries(self, items: Sequence[int], ceilings: Sequence[Number]) -> list[Entry]:
        """Entries that hold on top of any set, given ceilings on the single values by position."""
        zero: Number = 0
        if self.whole:
            factor = -self.scale
            return [(ceilings[i] * factor // self.sizes[i], zero, i, zero) for i in items]
        return [(self.rough(i, ceilings[i]), zero, i, zero) for i in items]


def keys_of(problem: Problem) -> Keys:
    """The quickest keys that the problem's numbers allow. All kinds of keys sort alike.

    If all values are multiples of 1/D and no size has a numerator above L, two densities are
    equal or at least 1/(D·L²) apart. Scaled by D·L², they keep every difference when rounded.
    """
    sizes = problem.sizes
    f = problem.f
    if not f.is_exact:
        return Keys(sizes, f.unit, 0, False, False)
    largest = 1
    for item in problem.items:
        if not isinstance(sizes[item], (int, Fraction)):
            return Keys(sizes, f.unit, 0, False, False)
        numerator, _ = sizes[item].as_integer_ratio()
        if numerator > largest:
            largest = numerator
    denominator = f.denominator
    if denominator is None:
        return Keys(sizes, f.unit, PRECISION * largest, False, True)
    scale = denominator * largest * largest
    if scale > LARGEST_SCALE:
        return Keys(sizes, f.unit, PRECISION * largest, False, denominator == 1)
    return Keys(sizes, f.unit, scale, True, denominator == 1)
