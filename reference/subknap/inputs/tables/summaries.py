"""Which rows of a table are no items: totals, other summaries, and a second header.

A row is left out only if its label and its numbers agree beyond chance. If they give reason for
doubt, reading stops. A label alone changes nothing, and a row that covers something is an item.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import takewhile
from typing import Any

from subknap.building.columns import as_text
from subknap.errors import InputError
from subknap.inputs.numerals import Numerals, amount, is_amount
from subknap.inputs.reading import Reading, numbered
from subknap.inputs.tables import incidence, sums
from subknap.inputs.tables.covers import is_missing_mark
from subknap.inputs.tables.grid import Grid
from subknap.inputs.tables.header import folded
from subknap.inputs.tables.sums import Fit, Label
from subknap.numbers import Exact, first_few, non_negative

_SUMS = (
    "totals?|tot|sub ?totals?|sums?|summe|gesamt(?:summe|ergebnis)?|insgesamt|zwischensumme"
    "|somme|totale|totaal|totalt|suma|summa|soma|razem|celkem|toplam|yhteensä|итого|всего|сумма"
    "|ergebnis|合计|合計|总计|總計|小计|小計|합계|σ"
)
_MEANS = (
    "averages?|avg|mean|mittelwert|durchschnitt|moyenne|promedio|média|gemiddelde|ø|среднее|平均"
)
# The first pattern that matches a whole label counts.
_LABELS = {
    "grand total|gesamtergebnis|total g[ée]n[ée]ral": Label("sum", True, is_margin=True),
    f"(?:grand |sous |overall )?(?:{_SUMS})": Label("sum", True),
    _MEANS: Label("mean", True),
    "median|50 percent": Label("median", True),
    "std|st ?dev|std dev|standard deviation": Label("std", True),
    "variance": Label("variance", True),
    "25 percent": Label("25%"),
    "75 percent": Label("75%"),
    "max|maximum": Label("max"),
    "min|minimum": Label("min"),
    "count|anzahl": Label("count"),
    "all|overall": Label("sum", is_margin=True),
    rf".*\b(?:{_SUMS}|overall|combined|summary)\b.*|all \w+": Label("sum"),
    rf".*\b(?:{_MEANS})\b.*|media": Label("mean"),
}
# Every label has a word that begins so. Most names are spared the patterns above.
_HINT = re.compile(
    rf"(?<![^\W_])(?:{_SUMS}|{_MEANS}|all|overall|combined|media|st|var|max|min|count|anz)|[%∑]"
)
# What a second header is called, if it is called anything.
_LEVELS = re.compile(
    r"|(?:\w+ )?(?:years?|yr|fy|jahr|année|año|anno|period|season|quarter|month|week|date|units?"
    r"|scenario|level.*)"
)
_YEAR = re.compile(r"19[5-9]\d|20[0-5]\d")
# Below these odds, a row without a label adds up by chance in many a small table.
_ODDS_WORTH_ASKING = 100


def label_of(text: str) -> Label | None:
    if len(text) > 100 or not _HINT.search(text.casefold()):
        return None
    words = folded(text.replace("∑", "sum").replace("%", " percent"))
    return next((_LABELS[pattern] for pattern in _LABELS if re.fullmatch(pattern, words)), None)


def is_summary_word(text: str) -> bool:
    label = label_of(text)
    return label is not None and (label.is_plain or label.is_margin)


def items_only(
    grid: Grid, numerals: Numerals, reading: Reading
) -> tuple[Grid, list[Sequence[Exact]]]:
    """The table without the rows that are no items, and its sizes and values."""
    if reading.summaries == "keep":
        return grid, grid.numbers(numerals)
    grid = _settled(grid, reading, (), _second_header(grid), "a second header")
    labels = _labels(grid, reading)
    numbers = grid.without(labels).numbers(numerals)
    if labels:
        columns = _with_labelled(grid, labels, numbers, numerals)
        grid = _settled(grid, reading, *_judged(grid, labels, columns, reading))
    if len(grid.lines) > len(numbers[0]):  # some labelled rows are items
        numbers = grid.numbers(numerals)
    rows = sums.unlabelled(numbers) if len(grid.lines) > 2 else []
    if rows and "value" not in grid.roles:
        # The sizes alone prove little, unless the row has a count in place of elements.
        cells = grid.texts(grid.roles["covers"]) if "covers" in grid.roles else []
        counts = [row for row, cell in enumerate(cells) if cell.isdigit()]
        is_total = rows[0] in counts and is_summary_word(_texts(grid, rows[0])[0])
        rows = rows if rows == counts or is_total else []
    if not rows:
        return grid, numbers
    is_likely = "value" not in grid.roles or sums.odds(numbers, rows) >= _ODDS_WORTH_ASKING
    if is_likely or reading.summaries:
        grid = _settled(grid, reading, (), rows, "a total, as it adds up other rows")
        return grid, grid.numbers(numerals)
    reading.notes.append(
        f"{grid.at(rows[0])}: this is the sum of other rows, and was taken for an item; if it "
        "is a total, pass --summaries skip"
    )
    return grid, numbers


def _settled(
    grid: Grid, reading: Reading, sure: Collection[int], doubtful: Sequence[int], what: str
) -> Grid:
    """Leave out the `sure` rows, and ask about those that may be `what`."""
    if doubtful and not reading.summaries:
        cells = [column[doubtful[0]] for column in grid.columns]
        more = f", and so may {', '.join(map(grid.at, doubtful[1:6]))}" * (len(doubtful) > 1)
        raise InputError(
            f"{grid.at(doubtful[0])}: {first_few(cells, 5)} may be {what}{more}; pass --summaries "
            "skip to leave out such rows, or --summaries keep if every row is an item"
        )
    if rows := sorted({*sure, *doubtful}):
        where = f"{grid.at(rows[0])} was taken for a total or a heading, not for an item"
        if len(rows) > 1:
            lines = first_few([grid.lines[row] for row in rows])
            where = f"{grid.at(0).split()[0]}s {lines} were taken for totals or headings"
        names = list(dict.fromkeys(filter(None, (_texts(grid, row)[0] for row in rows))))
        overrule = "" if reading.summaries else "; --summaries keep overrules that"
        reading.notes.append(where + f" ({first_few(names, 5)})" * bool(names) + overrule)
    return grid.without(set(rows))


def _texts(grid: Grid, row: int) -> list[str]:
    """What may label a row: its name, or if it has none, its cells in the spare columns."""
    name = as_text(grid.cells("name")[row]) if "name" in grid.roles else ""
    spare = () if name else (as_text(grid.columns[column][row]) for column in grid.spare)
    return list(filter(None, spare)) or [name]


def _second_header(grid: Grid) -> list[int]:
    """The first rows, as far as they hold units, years or column numbers in place of an item."""
    rows = range(min(len(grid.lines) - 1, 3) if grid.has_header else 0)
    return list(takewhile(partial(_may_be_header, grid), rows))


def _may_be_header(grid: Grid, row: int) -> bool:
    label, columns = _texts(grid, row)[0], [at for r, at in grid.roles.items() if r != "name"]
    own, following = ([as_text(grid.columns[at][r]) for at in columns] for r in (row, row + 1))
    if label_of(label):
        return False
    if not any(is_amount(grid.cells(role)[row]) for role in grid.numeric):
        return row > 0 or any(grid.cells(role)[row] != "" for role in grid.numeric)
    is_level = bool(_LEVELS.fullmatch(folded(label)) and (label or _texts(grid, row + 1)[0]))
    is_repeated = len(own) > 1 and len(set(own)) == 1
    if all(map(_YEAR.fullmatch, own)):
        return is_level or (is_repeated and int(own[0]) % 50 > 0)
    if is_repeated and not grid.titles[0]:
        # So pandas writes a level of columns. The index's name or a row of floats follows it.
        are_floats = own[0].isdigit() and all(cell.endswith(".0") for cell in following)
        return is_level or are_floats or not any(following)
    cells = [as_text(column[row]) for column in grid.columns]
    is_counting = len(cells) > 2 and cells == list(numbered(len(cells)))
    return is_counting and not is_amount(grid.columns[0][row + 1])


def _labels(grid: Grid, reading: Reading) -> dict[int, Label]:
    """The rows that are labelled like a summary, or oddly have no name, and that cover nothing."""
    names = grid.texts(grid.roles["name"]) if "name" in grid.roles else [""] * len(grid.lines)
    found = {row: label for row, name in enumerate(names) if name and (label := label_of(name))}
    if nameless := [row for row, name in enumerate(names) if not name]:
        for column in grid.spare:
            texts = grid.texts(column)
            found = {row: label for row in nameless if (label := label_of(texts[row]))} | found
        if 2 * len(nameless) < len(names):
            found = dict.fromkeys(nameless, Label("sum")) | found
    if "value" in grid.roles or not found:
        return found
    if "covers" in grid.roles:
        cells = grid.texts(grid.roles["covers"])
        others = [cell for row, cell in enumerate(cells) if row not in found]
        # A number among names is a count, and pandas adds up text by joining it.
        may_count = any(others) and not any(re.search(r"(?<![\w.])\d", cell) for cell in others)
        nothing = {"", "[]", "".join(others) * (len(others) > 1)}
        return {
            row: label
            for row, label in found.items()
            if all(grid.columns[column][row] == "" for column in grid.more_covers)
            if (cell := cells[row]) in nothing
            or is_missing_mark(cell)
            or (may_count and is_amount(cell))
        }
    columns = [grid.columns[column] for column in incidence.possible_elements(grid)]
    ticks = [[incidence.tick(cell, reading) for cell in column] for column in columns]
    ticks = [column for column in ticks if column.count(None) <= len(found)]
    counts = [sum(bool(t) for row, t in enumerate(c) if row not in found) for c in ticks]

    def covers_something(row: int) -> bool:
        own = [column[row] for column in ticks]
        return any(own) and None not in own and not (found[row].is_plain and own == counts)

    return {row: label for row, label in found.items() if not covers_something(row)}


def _with_labelled(
    grid: Grid, labels: Collection[int], numbers: list[Sequence[Exact]], numerals: Numerals
) -> list[list[Exact | None]]:
    """The `numbers` of the other rows with those of the labelled ones, which may have none."""

    def number(cell: Any) -> Exact | None:
        with suppress(InputError):
            return non_negative(numerals.column([amount(cell).number], str)[0], "")
        return None

    return [
        [number(cell) if row in labels else next(rest) for row, cell in enumerate(grid.cells(role))]
        for role, rest in zip(grid.numeric, map(iter, numbers), strict=True)
    ]


def _judged(
    grid: Grid, labels: Mapping[int, Label], columns: list[list[Exact | None]], reading: Reading
) -> tuple[set[int], list[int], str]:
    """The labelled rows that surely are summaries, those that may be, and words for the doubt."""
    sizes, plain = columns[0], {row for row, label in labels.items() if label.is_plain}
    # Some labelled rows may be items, which the summaries then count. The best fit decides.
    last_item = next((row for row in reversed(range(len(sizes))) if row not in labels), -1)
    totals = {row for row, label in labels.items() if label.statistic == "sum"}
    trailing = {row for row in labels if row > last_item}
    largest = {max(labels, key=lambda row: sizes[row] or 0)}
    choices = map(frozenset, (labels, totals, plain, plain & totals, trailing, largest))
    found = (sums.fits({r: labels[r] for r in rows}, columns) for rows in dict.fromkeys(choices))
    fits = max(found, key=_merit)
    right = {row for row, fit in fits.items() if fit not in (Fit.NONE, Fit.PARTLY)}
    # One summary beyond doubt shows that it did not count the others as items.
    sure = right if Fit.BEYOND_CHANCE in fits.values() else set()
    doubtful = {row for row, fit in fits.items() if sure or fit >= Fit.PARTLY}
    if len({tuple(column[row] for column in columns) for row in right}) > 1:
        doubtful |= right  # one row may agree by chance, but hardly two
    sure |= {row for row in plain if all(column[row] is None for column in columns)}
    doubtful = (doubtful | {row for row in plain if sizes[row] is None}) - sure
    if "covers" in grid.roles:
        # A count in place of elements is a reason for doubt. An empty row does no harm as an item.
        cells = grid.cells("covers")
        doubtful |= {row for row in plain - sure if is_amount(cells[row])}
        doubtful -= {row for row in doubtful if cells[row] == "" and sizes[row]}
    plain -= sure | doubtful
    if reading.summaries and not doubtful and not sure:
        return plain, [], ""
    for row in sorted(plain)[:1]:
        remedy = "remove it" if sure or doubtful else "pass --summaries skip"
        reading.notes.append(
            f"{grid.at(row)}: {first_few(_texts(grid, row), 1)} was taken for an item; if it is a "
            f"summary, {remedy}"
        )
    what = "a total or another summary, by its label and its numbers, but these do not prove it"
    return sure, sorted(doubtful), what


def _merit(fits: Mapping[int, Fit]) -> tuple[int, int]:
    found = list(fits.values())
    return found.count(Fit.BEYOND_CHANCE), len(found) - 2 * found.count(Fit.NONE)
