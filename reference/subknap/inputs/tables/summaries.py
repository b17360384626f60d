"""Which rows of a table are no items: totals, other summaries, and a second header.

A row is left out only if its label and its numbers agree beyond chance. If they give reason for
doubt, reading stops. A label alone changes nothing, and a row that covers something is an item.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from typing import Any

from subknap.building.columns import as_text
from subknap.errors import InputError
from subknap.inputs.numerals import Numerals, amount, is_amount
from subknap.inputs.reading import Reading, listed
from subknap.inputs.tables import incidence, sums
from subknap.inputs.tables.covers import is_missing_mark
from subknap.inputs.tables.header import folded
from subknap.inputs.tables.sums import Fit, Label
from subknap.inputs.tables.table import Table
from subknap.numbers import Exact, non_negative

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
    "25 percent": Label("25%", False),
    "75 percent": Label("75%", False),
    "max|maximum": Label("max", False),
    "min|minimum": Label("min", False),
    "count|anzahl": Label("count", False),
    "all|overall": Label("sum", False, is_margin=True),
    rf".*\b(?:{_SUMS}|overall|combined|summary)\b.*|all \w+": Label("sum", False),
    rf".*\b(?:{_MEANS})\b.*|media": Label("mean", False),
}
_HINT = re.compile(f"{_SUMS}|{_MEANS}|all|combined|media|st ?d|standard|var|max|min|count|anz|[%∑]")
_PERIODS = re.compile(
    r"|(?:\w+ )?(?:years?|yr|fy|jahr|année|año|anno|period|season|quarter|month|scenario|level.*)"
)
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
    table: Table, numerals: Numerals, reading: Reading
) -> tuple[Table, list[Sequence[Exact]]]:
    """The table without the rows that are no items, and its sizes and values."""
    if reading.summaries == "keep":
        return table, table.numbers(numerals)
    table = _settled(table, reading, (), _second_header(table), "a second header")
    if labels := _labels(table, reading):
        table = _settled(table, reading, *_judged(table, labels, numerals, reading))
    numbers = table.numbers(numerals)
    rows = sums.unlabelled(numbers) if len(table.lines) > 2 else []
    if rows and "value" not in table.roles:
        # The sizes alone prove little, unless the row has a count in place of elements.
        cells = table.texts(table.roles["covers"]) if "covers" in table.roles else []
        counts = [row for row, cell in enumerate(cells) if cell.isdigit()]
        is_total = rows[0] in counts and is_summary_word(_texts(table, rows[0])[0])
        rows = rows if rows == counts or is_total else []
    if not rows:
        return table, numbers
    is_likely = "value" not in table.roles or sums.odds(numbers, rows) >= _ODDS_WORTH_ASKING
    if is_likely or reading.summaries:
        table = _settled(table, reading, (), rows, "a total, as it adds up other rows")
        return table, table.numbers(numerals)
    reading.notes.append(
        f"{table.at(rows[0])}: this is the sum of other rows, and was taken for an item; if it "
        "is a total, pass --summaries skip"
    )
    return table, numbers


def _settled(
    table: Table, reading: Reading, sure: Collection[int], doubtful: Sequence[int], what: str
) -> Table:
    """Leave out the `sure` rows, and ask about those that may be `what`."""
    if doubtful and not reading.summaries:
        cells = [column[doubtful[0]] for column in table.columns]
        more = f", and so may {', '.join(map(table.at, doubtful[1:6]))}" * (len(doubtful) > 1)
        raise InputError(
            f"{table.at(doubtful[0])}: {listed(cells, 5)} may be {what}{more}; pass --summaries "
            "skip to leave out such rows, or --summaries keep if they are items"
        )
    if rows := sorted({*sure, *doubtful}):
        where = f"{table.at(rows[0])} was taken for a total or a heading, not for an item"
        if len(rows) > 1:
            lines = listed([table.lines[row] for row in rows])
            where = f"{table.at(0).split()[0]}s {lines} were taken for totals or headings"
        names = list(dict.fromkeys(filter(None, (_texts(table, row)[0] for row in rows))))
        overrule = "" if reading.summaries else "; --summaries keep overrules that"
        reading.notes.append(where + f" ({listed(names, 5)})" * bool(names) + overrule)
    return table.without(set(rows))


def _texts(table: Table, row: int) -> list[str]:
    """What may label a row: its name, or if it has none, its cells in the spare columns."""
    name = as_text(table.cells("name")[row]) if "name" in table.roles else ""
    spare = () if name else (as_text(table.columns[column][row]) for column in table.spare)
    return list(filter(None, spare)) or [name]


def _second_header(table: Table) -> list[int]:
    """The first rows, as far as they hold units, years or column numbers in place of an item."""
    columns = [column for role, column in table.roles.items() if role != "name"]
    numeric = [table.roles[role] for role in table.numeric]
    rows: list[int] = []
    for row in range(min(len(table.lines) - 1, 3) if table.has_header else 0):
        cells = [as_text(column[row]) for column in table.columns]
        own = [cells[column] for column in columns]
        years = [int(cell) for cell in own if re.fullmatch(r"19[5-9]\d|20[0-5]\d", cell)]
        is_period = bool(_PERIODS.fullmatch(folded(_texts(table, row)[0])))
        is_period &= bool(_texts(table, row)[0] or _texts(table, row + 1)[0])
        has_words = not any(is_amount(table.columns[column][row]) for column in numeric)
        if len(years) == len(own):
            is_alike = len(own) > 1 and max(years) - min(years) <= 1 and years[0] % 50 > 0
            is_header = is_period or is_alike
        elif has_words:
            is_header = any(cells[column] for column in numeric) or bool(rows)
        else:
            is_repeated = len(own) > 1 and len(set(own)) == 1 and not table.titles[0]
            is_counting = cells == [str(n + 1) for n in range(len(cells))] and len(cells) > 2
            is_counting &= not is_amount(table.columns[0][row + 1])
            is_header = (is_period and is_repeated) or is_counting
        if not is_header or label_of(_texts(table, row)[0]):
            break
        rows.append(row)
    return rows


def _labels(table: Table, reading: Reading) -> dict[int, Label]:
    """The rows that are labelled like a summary, or oddly have no name, and that cover nothing."""
    names = table.texts(table.roles["name"]) if "name" in table.roles else [""] * len(table.lines)
    found = {row: label for row, name in enumerate(names) if name and (label := label_of(name))}
    if nameless := [row for row, name in enumerate(names) if not name]:
        for column in table.spare:
            texts = table.texts(column)
            found = {row: label for row in nameless if (label := label_of(texts[row]))} | found
        if 2 * len(nameless) < len(names):
            found = dict.fromkeys(nameless, Label("sum", False)) | found
    if "value" in table.roles or not found:
        return found
    if "covers" in table.roles:
        cells = table.texts(table.roles["covers"])
        others = [cell for row, cell in enumerate(cells) if row not in found]
        has_numbers = any(re.search(r"(?<![\w.])\d", cell) for cell in others)
        # A number among names is a count, and pandas adds up text by joining it.
        nothing = {"", "[]", "".join(others) * (len(others) > 1)}
        return {
            row: label
            for row, label in found.items()
            if all(table.columns[column][row] == "" for column in table.more_covers)
            if (cell := cells[row]) in nothing
            or is_missing_mark(cell)
            or (is_amount(cell) and not has_numbers and any(others))
        }
    columns = [table.columns[column] for column in incidence.possible_elements(table)]
    ticks = [[incidence.tick(cell, reading) for cell in column] for column in columns]
    counts = [sum(bool(t) for row, t in enumerate(c) if row not in found) for c in ticks]
    kept = [at for at, column in enumerate(ticks) if column.count(None) <= len(found)]

    def covers_something(row: int) -> bool:
        own = [ticks[at][row] for at in kept]
        is_total = found[row].statistic == "sum" and own == [counts[at] for at in kept]
        return any(own) and None not in own and not is_total

    return {row: label for row, label in found.items() if not covers_something(row)}


def _judged(
    table: Table, labels: Mapping[int, Label], numerals: Numerals, reading: Reading
) -> tuple[set[int], list[int], str]:
    """Of the labelled rows, those that surely are summaries, and those that may be."""
    count, columns = len(table.lines), []
    for role, numbers in zip(table.numeric, table.without(labels).numbers(numerals), strict=True):
        cells, rest = enumerate(table.cells(role)), iter(numbers)
        columns.append([_number(c, numerals) if row in labels else next(rest) for row, c in cells])
    sizes, plain = columns[0], {row for row, label in labels.items() if label.is_plain}
    # Some labelled rows may be items, which the summaries then count. The best account wins.
    last_item = max(set(range(count)) - labels.keys(), default=-1)
    choices = [
        set(labels),
        {row for row, label in labels.items() if label.statistic not in sums.COMMON},
        plain,
        {row for row in plain if labels[row].statistic == "sum"},
        {row for row in labels if row > last_item},
        {max(labels, key=lambda row: sizes[row] or 0)},
    ]
    fits = max((sums.fits(labels, apart, columns) for apart in choices), key=_merit)
    sure = {row for row, fit in fits.items() if fit == Fit.BEYOND_CHANCE}
    # One summary beyond doubt shows that it did not count the others as items.
    doubtful = {row for row, fit in fits.items() if sure or fit >= Fit.PARTLY}
    sure |= {row for row, fit in fits.items() if sure and fit in (Fit.BY_CHANCE, Fit.WELL)}
    sure |= {row for row in plain if all(column[row] is None for column in columns)}
    doubtful = (doubtful | {row for row in plain if sizes[row] is None}) - sure
    if "covers" in table.roles:  # a row that covers nothing does no harm as an item
        doubtful -= {row for row in doubtful if table.cells("covers")[row] == "" and sizes[row]}
    plain -= sure | doubtful
    if reading.summaries and not doubtful and not sure:
        return plain, [], ""
    for row in sorted(plain)[:1]:
        remedy = "remove it" if sure or doubtful else "pass --summaries skip"
        reading.notes.append(
            f"{table.at(row)}: {listed(_texts(table, row), 1)} was taken for an item; if it is a "
            f"summary, {remedy}"
        )
    what = "a total or another summary, by its label and its numbers, but these do not prove it"
    return sure, sorted(doubtful), what


def _merit(fits: Mapping[int, Fit]) -> tuple[int, int, int]:
    found = list(fits.values())
    return found.count(Fit.BEYOND_CHANCE), sum(fit >= Fit.PARTLY for fit in found), -len(found)


def _number(cell: Any, numerals: Numerals) -> Exact | None:
    with suppress(InputError):
        return non_negative(numerals.column([amount(cell).number], str)[0], "")
    return None
