"""How far the numbers of a row bear out that it sums up other rows."""

from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from functools import cache, partial
from itertools import accumulate
from math import gcd, isqrt, prod
from statistics import median, quantiles, variance
from typing import Any, NamedTuple

from subknap.numbers import Exact, whole_multiples

_STATISTICS: Mapping[str, Callable[[list[Any]], Any]] = {
    "sum": sum,
    "count": len,
    "min": min,
    "max": max,
    "mean": lambda numbers: Fraction(sum(numbers), len(numbers)),
    "median": lambda numbers: median(map(Fraction, numbers)),
    "variance": lambda numbers: variance(map(Fraction, numbers)),
    "std": lambda numbers: Fraction(isqrt(int(variance(map(Fraction, numbers)) * 10**24)), 10**12),
    "25%": lambda numbers: quantiles(map(Fraction, numbers), method="inclusive")[0],
    "75%": lambda numbers: quantiles(map(Fraction, numbers), method="inclusive")[2],
    "running sums": lambda numbers: {total: at for at, total in enumerate(accumulate(numbers))},
}
_FLOAT_NOISE = Fraction(1, 10**9)


class Label(NamedTuple):
    """What a row would be, going by its label."""

    statistic: str
    # Whether the label says nothing else, as Total does and Total Recall does not.
    is_plain: bool = False
    # Whether pivot tables call their margin so, which may be an average over rows that we lack.
    is_margin: bool = False


class Fit(IntEnum):
    NONE = 0
    BY_CHANCE = 1  # the numbers are right, but so may those of an item easily be
    PARTLY = 2  # they are not all right, but they are unlike those of an item
    WELL = 3
    BEYOND_CHANCE = 4


class _Group(NamedTuple):
    """The items that a row may sum up."""

    of: Callable[[str, int], Any]  # gives a statistic of a column
    is_all: bool
    is_above: bool  # whether it ends right above the row
    is_below: bool


def fits(labels: Mapping[int, Label], columns: Sequence[Sequence[Any]]) -> dict[int, Fit]:
    """How each labelled row fits, if all other rows are items. None is a missing number.

    A row may sum up all items, the group above or below it, or the groups of a section.
    """
    items = [row for row in range(len(columns[0])) if row not in labels]

    @cache
    def statistic(span: range, name: str, column: int) -> Any:
        return _STATISTICS[name]([columns[column][items[at]] or 0 for at in span])

    cuts = sorted({0, len(items), *(bisect(items, row) for row in labels)})
    everything, found, section = range(len(items)), dict.fromkeys(labels, Fit.NONE), 0
    for row, label in sorted(labels.items()):
        here = bisect(items, row)
        cut = bisect(cuts, here) - 1
        above = range(cuts[max(cut - 1, 0)], here)
        below = range(here, cuts[min(cut + 1, len(cuts) - 1)])
        numbers = {at: column[row] for at, column in enumerate(columns) if column[row] is not None}
        for span in {everything, above, below, range(section if row - 1 in labels else here, here)}:
            if numbers and len(span) >= (1 if label.statistic == "sum" else 2):
                of = partial(statistic, span)
                group = _Group(of, span == everything, here == span.stop, here == span.start)
                fit = _agreement(label, numbers, group) or _near_miss(label, numbers, group)
                found[row] = max(found[row], fit)
        if row - 1 in labels and row + 1 not in labels:
            section = here
    return found


def _agreement(label: Label, numbers: Mapping[int, Exact], group: _Group) -> Fit:
    """How much it shows if all numbers of a row are what its label says of the group."""
    name, of, count = label.statistic, group.of, group.of("count", 0)
    right = [_is_close(number, of(name, at), name) for at, number in numbers.items()]
    if name == "sum" and label.is_plain and right == [True, False]:
        # Beside the sum of the sizes may stand the average of the values.
        right[1] = _is_close(numbers[1], of("mean", 1), "mean")
    if not all(right):
        return Fit.NONE
    if name == "sum":
        return Fit.BEYOND_CHANCE if label.is_plain or count > 1 else Fit.BY_CHANCE
    varies = [of("min", at) < of("max", at) for at in numbers]
    if not (label.is_plain and any(varies)):
        return Fit.BY_CHANCE
    is_exact = count > 2 and all(varies) and all(n == of(name, at) for at, n in numbers.items())
    is_telling = _has_fraction(numbers) or (is_exact and group.is_all)
    return Fit.BEYOND_CHANCE if is_telling and (group.is_above or group.is_below) else Fit.WELL


def _near_miss(label: Label, numbers: Mapping[int, Exact], group: _Group) -> Fit:
    """Whether the row is like a total that has gone stale, or like an average of other data."""
    name, of, pairs = label.statistic, group.of, numbers.items()
    is_several = of("count", 0) > 1
    adds_up = name == "sum" and any(_is_close(n, of(name, at), name) for at, n in pairs)
    if adds_up and (group.is_all or (label.is_plain and is_several)):
        return Fit.PARTLY
    if not (group.is_all and is_several and (group.is_above or group.is_below)):
        return Fit.NONE
    if name == "sum" and label.is_plain:
        # Its formula may end above the last items, or count some that are gone.
        ends = {of("running sums", at).get(number, 0) for at, number in pairs}
        if (len(ends) == 1 and any(ends)) or all(n > of("max", at) for at, n in pairs):
            return Fit.PARTLY
    is_within = group.is_above and all(of("min", at) <= n <= of("max", at) for at, n in pairs)
    is_mean = all(of("min", at) < number == of("mean", at) for at, number in pairs)
    may_average = label.is_plain and name in ("sum", "mean") and (is_mean or _has_fraction(numbers))
    return Fit.PARTLY if is_within and (may_average or label.is_margin) else Fit.NONE


def _has_fraction(numbers: Mapping[int, Exact]) -> bool:
    return any(number.denominator > 1 for number in numbers.values())


def unlabelled(columns: Sequence[Sequence[Exact]]) -> list[int]:
    """The rows that sum up others in every column, whatever they are called.

    That is a total anywhere, perhaps beside an average at the end, or a subtotal to every group.
    """
    sizes, rows = columns[0], range(len(columns[0]))
    largest = sizes.index(most := max(sizes))
    if all(total <= 3 * most for total in accumulate(sizes)):
        for averages in (rows[:0], rows[-1:], rows[-2:-1]):
            names = dict.fromkeys(averages, "mean") | {largest: "sum"}
            others = [[c[row] for row in rows if row not in names] for c in columns]
            if len(others[0]) > 1 and all(
                _is_close(column[row], _STATISTICS[name](rest), name)
                for row, name in names.items()
                for column, rest in zip(columns, others, strict=True)
            ):
                return sorted(names)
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
    """Whether a written statistic is the true one, but for its rounding or that of floats."""
    if written.denominator == true.denominator == 1 and written < 2**53:
        return written == true
    slack: Exact = _FLOAT_NOISE * true
    if statistic not in ("sum", "count", "min", "max"):
        places = next((p for p in range(9) if 10**p % written.denominator == 0), 9)
        slack += Fraction(1, 2 * 10**places)
    return true - slack <= written <= true + slack
