"""Heap entries that sort as the greedy order chooses: densest first, then first listed."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple, TypeAlias

from subknap.numbers import Exact, Number, ratio
from subknap.objectives.base import Screened
from subknap.paper.problem import Problem

Entry: TypeAlias = Any


class Ranking(NamedTuple):
    entry: Callable[[int, Number], Entry]  # of an item and its gain
    item: Callable[[Entry], int]


def ranking(problem: Problem) -> Ranking:
    """The cheapest entries that the problem's numbers allow. All kinds sort alike."""
    sizes = problem.sizes
    singles = () if isinstance(problem.f, Screened) else problem.single_values
    size_types = set(map(type, sizes))
    if not size_types.union(map(type, singles)) <= {int, Fraction}:
        return Ranking(
            lambda item, gain: _Ranked(ratio(gain, sizes[item]), item), attrgetter("item")
        )
    if (denominator := problem.f.denominator) is not None:
        whole = Fraction not in size_types
        numerators = sizes if whole else map(attrgetter("numerator"), sizes)
        largest = denominator * max(numerators, default=1)
        if largest.bit_length() <= 512:
            return _as_integers(problem, largest, whole and denominator == 1)
    return _as_fractions(problem)


def _as_integers(problem: Problem, largest_denominator: int, whole: bool) -> Ranking:
    """One integer an entry: the scaled density, rounded, with the item in the low bits.

    Two densities with denominators up to D are equal or at least 1/D² apart, so scaling by D²
    and rounding keeps every difference and every tie.
    """
    sizes = problem.sizes
    scale = -(largest_denominator**2)
    shift = len(sizes).bit_length()

    def of_whole_numbers(item: int, gain: int) -> int:
        entry: int = gain * scale // sizes[item] << shift | item
        return entry

    def of_fractions(item: int, gain: Exact) -> int:
        size: Exact = sizes[item]
        top, bottom = gain.numerator * size.denominator, gain.denominator * size.numerator
        return top * scale // bottom << shift | item

    return Ranking(of_whole_numbers if whole else of_fractions, ((1 << shift) - 1).__and__)


def _as_fractions(problem: Problem) -> Ranking:
    """The exact density, behind a rounded one that settles most comparisons sooner."""
    sizes = problem.sizes

    def entry(item: int, gain: Exact) -> tuple[int, Fraction, int]:
        falling = ratio(-gain, sizes[item])
        return (falling.numerator << 96) // falling.denominator, falling, item

    return Ranking(entry, itemgetter(-1))


@dataclass(eq=False)
class _Ranked:
    """For any ordered number type: one comparison of densities settles the order."""

    density: Number
    item: int

    def __lt__(self, other: "_Ranked") -> bool:
        if self.item < other.item:
            return bool(self.density >= other.density)
        return bool(self.density > other.density)
