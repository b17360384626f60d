"""How well the numbers of a row bear out that it sums up other rows."""

from bisect import bisect
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cache
from itertools import accumulate
from math import gcd, isqrt, prod
from statistics import median, quantiles, variance
from typing import Any, NamedTuple

from subknap.numbers import Exact, whole_multiples

_STATISTICS: Mapping[str, Callable[[list[Any]], Any]] = {
    "sum": sum,
    "mean": lambda numbers: Fraction(sum(numbers), len(numbers)),
    "median": lambda numbers: median(map(Fraction, numbers)),
    "variance": lambda numbers: variance(map(Fraction, numbers)),
    "std": lambda numbers: Fraction(isqrt(int(variance(map(Fraction, numbers)) * 10**24)), 10**12),
    "25%": lambda numbers: quantiles(map(Fraction, numbers), method="inclusive")[0],
    "75%": lambda numbers: quantiles(map(Fraction, numbers), method="inclusive")[2],
    "max": max,
    "min": min,
    "count": len,
}
# Ordinary items often have these numbers.
COMMON = ("max", "min", "count")
_FLOAT_NOISE = Fraction(1, 10**9)


class Label(NamedTuple):
    """What a row would be, going by its label."""

    statistic: str
    # Whether the label says nothing else, as Total does and Total Recall does not.
    is_plain: bool
    # Whether pivot tables call their margin so, which may be an average over rows that we lack.
    is_margin: bool = False


class Fit(IntEnum):
    NONE = 0
    BY_CHANCE = 1  # the numbers are right, as those of an item may easily be
    PARTLY = 2  # they are not all right, but unlike those of an item
    WELL = 3
    BEYOND_CHANCE = 4


def fits(
    labels: Mapping[int, Label], apart: Collection[int], columns: Sequence[Sequence[Any]]
) -> dict[int, Fit]:
    """How each of the rows `apart` fits, if all others are items. None is a missing number.

    A row may sum up all items, the group above or below it, or the groups of a section.
    """
    items = [row for row in range(len(columns[0])) if row not in apart]

    @cache
    def statistic(name: str, column: int, start: int, end: int) -> Any:
        return _STATISTICS[name]([columns[column][row] or 0 for row in items[start:end]])

    def fit(row: int, here: int, start: int, end: int) -> Fit:
        name, is_plain, is_margin = labels[row]
        given = [(at, column[row]) for at, column in enumerate(columns) if column[row] is not None]
        count, is_all = end - start, end - start == len(items)
        if not given or count < (1 if name == "sum" else 2):
            return Fit.NONE

        def of(name: str) -> list[tuple[Exact, Exact]]:
            return [(number, statistic(name, at, start, end)) for at, number in given]

        right = [_is_close(*pair, name) for pair in of(name)]
        has_fraction = any(number.denominator > 1 for _, number in given)
        if name == "sum" and any(right):
            # Beside a sum, another column may have its average.
            averages = [count > 1 and _is_close(*pair, "mean") for pair in of("mean")]
            if all(right) or (is_plain and right[0] and all(averages[1:])):
                if is_plain or (count > 1 and len(given) == len(columns)):
                    return Fit.BEYOND_CHANCE
                return Fit.WELL if count > 1 or is_all else Fit.BY_CHANCE
            if is_all or (is_plain and count > 1):
                return Fit.PARTLY
        ranges = [(n, low, high) for (n, low), (_, high) in zip(of("min"), of("max"), strict=True)]
        if name != "sum" and all(right):
            varies = [low < high for _, low, high in ranges]
            is_exact = count > 2 and all(varies) and all(a == b for a, b in of(name))
            if is_plain and here in (start, end) and any(varies) and (has_fraction or is_exact):
                return Fit.BEYOND_CHANCE
            is_telling = all(varies) or (any(varies) and is_plain and name == "mean")
            return Fit.WELL if is_telling else Fit.BY_CHANCE
        if is_all and count > 1 and here in (start, end):
            is_stale_total = is_plain and name == "sum" and all(n > high for n, _, high in ranges)
            is_average = here == end and all(low <= n <= high for n, low, high in ranges)
            may_average = is_margin or (is_plain and name in ("sum", "mean") and has_fraction)
            if is_stale_total or (is_average and may_average):
                return Fit.PARTLY
        return Fit.NONE

    cuts = sorted({0, len(items), *(bisect(items, row) for row in apart)})
    found, section = {}, 0
    for row in sorted(apart):
        here = bisect(items, row)
        cut = bisect(cuts, here) - 1
        starts = [cuts[max(cut - 1, 0)], *[section] * (row - 1 in apart)]
        below = here, cuts[min(cut + 1, len(cuts) - 1)]
        scopes = [(0, len(items)), below, *((start, here) for start in starts)]
        found[row] = max(fit(row, here, *scope) for scope in scopes)
        if row - 1 in apart and row + 1 not in apart:
            section = here
    return found


def unlabelled(columns: Sequence[Sequence[Exact]]) -> list[int]:
    """The rows that sum up others in every column, whatever they are called.

    That is a total anywhere, perhaps beside an average at the end, or a subtotal to every group.
    """
    sizes, rows = columns[0], range(len(columns[0]))
    largest = sizes.index(most := max(sizes))
    is_possible = all(total <= 3 * most for total in accumulate(sizes))
    for averages in (rows[:0], rows[-1:], rows[-2:-1]) if is_possible else ():
        names = {largest: "sum", **dict.fromkeys(averages, "mean")}
        others = [row for row in rows if row not in names]
        if (
            len(others) > 1
            and largest not in averages
            and all(
                _is_close(column[row], _STATISTICS[name]([column[at] for at in others]), name)
                for row, name in names.items()
                for column in columns
            )
        ):
            return list(names)
    return _subtotals(columns, rows) or _subtotals(columns, rows[::-1])[::-1]


def odds(columns: Sequence[Sequence[Exact]], rows: Sequence[int]) -> int:
    """Roughly, the odds against these rows being sums by chance.

    A sum of n steps is met once in n tries. A column that is a multiple of another adds nothing.
    """
    scaled = [whole_multiples(column)[0] for column in columns]
    steps = {tuple(number // step for number in c) for c in scaled if (step := gcd(*c))}
    found: int = prod(max(column[row], 1) for column in steps for row in rows[:2])
    return found * (len(columns[0]) - 2)


def _subtotals(columns: Sequence[Sequence[Exact]], order: range) -> list[int]:
    """The first rows of groups that make up the table, each the sum of two or more after it."""
    firsts: list[int] = []
    left: list[Exact] = [0]
    for row in order:
        if not any(left):
            firsts.append(row)
            left = [column[row] for column in columns]
            continue
        left = [rest - column[row] for rest, column in zip(left, columns, strict=True)]
        if min(left) < 0 or (not any(left) and abs(row - firsts[-1]) == 1):
            return []
    return [] if any(left) else [row for row in firsts if columns[0][row]]


def _is_close(written: Exact, true: Exact, statistic: str) -> bool:
    """An average is rounded to the places that it shows, and a sum of floats is a little off."""
    if written.denominator == true.denominator == 1 and written < 2**53:
        return written == true
    slack: Exact = _FLOAT_NOISE * true
    if statistic not in ("sum", *COMMON):
        places = next((p for p in range(9) if 10**p % written.denominator == 0), 9)
        slack += Fraction(1, 2 * 10**places)
    return true - slack <= written <= true + slack
