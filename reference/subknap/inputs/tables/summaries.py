"""Telling totals, subtotals and averages from items, wherever they stand.

An item may be called Max or Total Recall, so a label only raises the suspicion. The numbers decide.
"""

import re
from bisect import bisect
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import repeat
from statistics import median
from typing import NamedTuple

from subknap.errors import InputError
from subknap.inputs.reading import Reading
from subknap.inputs.tables.header import folded
from subknap.numbers import Exact, shown

_SUMS = (
    "totals?|tot|sub ?totals?|sums?|summe|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme"
    "|somme|totale|totaal|totalt|suma|summa|soma|razem|celkem|toplam|yhteensä|итого|всего|сумма"
    "|ergebnis|合计|合計|总计|總計|小计|小計|합계|σ"
)
_MEANS = (
    "averages?|avg|mean|mittelwert|durchschnitt|moyenne|promedio|média|gemiddelde|ø|среднее|平均"
)
# Labels that need no more than their numbers to be believed, and that few items have.
_PLAIN = {
    "sum": re.compile(rf"(?:grand |sous |overall )?(?:{_SUMS})(?: général| general)?"),
    "mean": re.compile(_MEANS),
    "median": re.compile("median"),
    "other": re.compile(r"std|st ?dev|std dev|standard deviation|variance"),
}
_WITHIN = {
    "sum": re.compile(rf"\b(?:{_SUMS}|all|overall|combined|summary)\b"),
    "mean": re.compile(rf"\b(?:{_MEANS})\b|^media$"),
}
# Labels that count only beside another summary.
_WEAK = {
    "max": re.compile("max|maximum"),
    "min": re.compile("min|minimum"),
    "count": re.compile("count|anzahl"),
}
_QUARTILES = {"25%", "50%", "75%"}
_ANY = re.compile(
    "|".join(
        [_SUMS, _MEANS, "all|combined|media|std|st ?dev|standard dev|variance|max|min|count|anzahl"]
    )
)
_STATISTICS: Mapping[str, Callable[[list[Exact]], Exact]] = {
    "sum": sum,
    "mean": lambda numbers: Fraction(sum(numbers), len(numbers)),
    "median": lambda numbers: median(map(Fraction, numbers)),
    "max": max,
    "min": min,
    "count": len,
}
_FLOAT_NOISE = Fraction(1, 10**9)
_PLAIN_RANK, _WITHIN_RANK, _WEAK_RANK = range(3)


class Suspect(NamedTuple):
    label: str
    statistic: str
    rank: int

    @property
    def is_plain(self) -> bool:
        return self.rank == _PLAIN_RANK


BLANK = Suspect("", "sum", _WITHIN_RANK)


def suspect(label: str) -> Suspect | None:
    """What a row with this label would be, if it were a summary."""
    if label in _QUARTILES:
        return Suspect(label, "other", _WEAK_RANK)
    if len(label) > 100 or not (label == "∑" or _ANY.search(label.casefold())):
        return None
    words = folded(label.replace("∑", "sum"))
    for rank, patterns in enumerate((_PLAIN, _WITHIN, _WEAK)):
        for statistic, pattern in patterns.items():
            if pattern.search(words) if rank == _WITHIN_RANK else pattern.fullmatch(words):
                return Suspect(label, statistic, rank)
    return None


def is_summary_word(label: str) -> bool:
    found = suspect(label)
    return found is not None and found.is_plain


class Summaries:
    """`numbers` has the sizes, and perhaps the values. Only a suspect may have None for one.

    `cover_nothing` are the suspects whose covers cell is empty.
    """

    def __init__(
        self,
        suspects: Mapping[int, Suspect],
        numbers: Sequence[Sequence[Exact | None]],
        cover_nothing: set[int],
    ) -> None:
        self._suspects, self._numbers, self._cover_nothing = suspects, numbers, cover_nothing
        self._agreeing: set[int] = set()
        self._of_many: set[int] = set()  # those that agree with two items or more
        # A suspect that turns out to be an item belongs into the sums that the others are held to.
        for rank in (_WEAK_RANK, _WITHIN_RANK, _PLAIN_RANK):
            apart = sorted(self._agreeing | {r for r, s in suspects.items() if s.rank <= rank})
            self._agreeing |= self._agree(apart)
        if rest := suspects.keys() - self._agreeing:
            largest = max(rest, key=lambda row: numbers[0][row] or 0)
            self._agreeing |= self._agree(sorted({*self._agreeing, largest}))

    def rows(self, reading: Reading, at: Callable[[int], str]) -> set[int]:
        """The rows to leave out. Where the numbers contradict a label, ask or tell."""
        suspects, sizes = self._suspects, self._numbers[0]
        # One summary beyond doubt shows that the others were not counted as items.
        found = set(self._agreeing) if any(map(self._stands_alone, self._agreeing)) else set()
        found |= {row for row, s in suspects.items() if found and s.statistic == "other"}
        others = [size for row, size in enumerate(sizes) if size and row not in suspects]
        largest = max(others, default=0)
        last = max(set(range(len(sizes))) - found, default=None)
        for row, (label, statistic, rank) in suspects.items():
            is_large = statistic == "sum" and len(others) > 1 and (sizes[row] or 0) > largest
            if row in found or not (rank == _PLAIN_RANK or row in self._agreeing or is_large):
                continue
            if reading.summaries == "skip" and (label or row in self._agreeing):
                found.add(row)
            elif rank == _PLAIN_RANK and others and (is_large or row == last):
                raise InputError(
                    f"{at(row)}: {shown(label)} looks like {_called(statistic)}, but does not fit "
                    f"the other rows, whose sizes add up to {shown(sum(others))}; pass "
                    "--summaries skip to leave it out, or --summaries keep if it is an item"
                )
            elif label:
                reading.notes.append(
                    f"{at(row)}: {shown(label)} was taken for an item; if it is "
                    f"{_called(statistic)}, pass --summaries skip"
                )
        return found

    def _stands_alone(self, row: int) -> bool:
        label, statistic, rank = self._suspects[row]
        has_value = len(self._numbers) > 1 and self._numbers[1][row] is not None
        is_borne_out = has_value or row in self._cover_nothing or not label
        return rank == _PLAIN_RANK or (statistic == "sum" and is_borne_out and row in self._of_many)

    def _agree(self, apart: list[int]) -> set[int]:
        """Those that summarise all items, the group above or below, or the groups of a section."""
        count, left_out = len(self._numbers[0]), set(apart)
        items = [row for row in range(count) if row not in left_out]

        @cache
        def statistic(name: str, column: int, start: int, end: int) -> Exact:
            return _STATISTICS[name]([self._numbers[column][row] or 0 for row in items[start:end]])

        def agrees(row: int, start: int, end: int) -> bool:
            label, name, rank = self._suspects[row]
            if name == "other" or end - start < (1 if label and name == "sum" else 2):
                return False
            # A total of all sizes is one even if its value is stale, or is the average.
            is_sure = name == "sum" and end - start == len(items)
            is_sure &= rank == _PLAIN_RANK or (not label and row == count - 1)
            given = [(i, n) for i, ns in enumerate(self._numbers) if (n := ns[row]) is not None]
            return bool(given) and all(
                _is_close(number, statistic(name, column, start, end), name)
                for column, number in given[: 1 if is_sure else None]
            )

        cuts = sorted({0, len(items), *(bisect(items, row) for row in apart)})
        agreeing, section = set(), 0
        for row in apart:
            here = bisect(items, row)
            cut = bisect(cuts, here) - 1
            scopes = [(0, len(items)), (cuts[max(cut - 1, 0)], here)]
            scopes.append((here, cuts[min(cut + 1, len(cuts) - 1)]))
            if row - 1 in agreeing:
                scopes.append((section, here))
            has_no_size = self._suspects[row].rank == _PLAIN_RANK and self._numbers[0][row] is None
            lengths = [end - start for start, end in scopes if agrees(row, start, end)]
            if has_no_size or lengths:
                agreeing.add(row)
            if max(lengths, default=0) > 1:
                self._of_many.add(row)
            if row - 1 in left_out and row + 1 not in left_out:
                section = here
        return agreeing


def unlabelled(numbers: Sequence[Sequence[Exact]]) -> list[int]:
    """The rows that only their numbers show to be summaries, whatever they are called.

    That is a total anywhere, a total and an average at the end, or a subtotal to every group.
    """
    count = len(numbers[0])
    if count < 3:
        return []

    def summarises(row: int, others: range | list[int], name: str) -> bool:
        statistics = (_STATISTICS[name]([c[other] for other in others]) for c in numbers)
        return all(map(_is_close, (c[row] for c in numbers), statistics, repeat(name)))

    largest = numbers[0].index(max(numbers[0]))
    if summarises(largest, [*range(largest), *range(largest + 1, count)], "sum"):
        return [largest]
    last, above = [count - 2, count - 1], range(count - 2)
    if count > 3 and largest in last and summarises(largest, above, "sum"):
        return last if summarises(sum(last) - largest, above, "mean") else []
    return _heads(numbers, range(count)) or _heads(numbers, range(count)[::-1])[::-1]


def _heads(numbers: Sequence[Sequence[Exact]], order: range) -> list[int]:
    """The first rows of groups that make up the table, each the sum of two or more after it."""
    heads: list[int] = []
    left: list[Exact] = [0]
    for row in order:
        if not any(left):
            heads.append(row)
            left = [column[row] for column in numbers]
            continue
        left = [rest - column[row] for rest, column in zip(left, numbers, strict=True)]
        if min(left) < 0 or (not any(left) and abs(row - heads[-1]) == 1):
            return []
    return [] if any(left) else heads


def _called(statistic: str) -> str:
    return "a total" if statistic == "sum" else "a summary"


def _is_close(written: Exact, true: Exact, statistic: str) -> bool:
    """An average is rounded to the places that it shows, and a sum of floats is a little off."""
    if written.denominator == true.denominator == 1 and written < 2**53:
        return written == true
    slack: Exact = _FLOAT_NOISE * true
    if statistic in ("mean", "median"):
        places = next((p for p in range(9) if 10**p % written.denominator == 0), 9)
        slack += Fraction(1, 2 * 10**places)
    return true - slack <= written <= true + slack
