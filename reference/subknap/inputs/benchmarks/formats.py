"""The layouts of the benchmark files. Each reader checks all counts before it reads a number."""

import re
from functools import partial
from itertools import accumulate, chain, compress, islice
from typing import Any

from subknap.building.columns import Columns, Place
from subknap.errors import InputError
from subknap.inputs.benchmarks.cursor import CountError, Cursor, rows, words
from subknap.inputs.numerals import Numerals
from subknap.inputs.reading import Reading, UnknownFormatError, numbered, ordinal
from subknap.inputs.source import line_at
from subknap.numbers import shown

# A spreadsheet that saved one of Pisinger's files has padded each line with delimiters.
_END = r"[ \t,;]*\n[\s,;]*"
PISINGER_HEAD = re.compile(
    rf"^[ \t]*(?P<name>[^\s,;][^\n,;]*+){_END}n[ \t,;]+(?P<count>[^\s,;]+){_END}"
    rf"c[ \t,;]+(?P<capacity>[^\s,;]+)(?:{_END}(?:z|time)[ \t,;][^\n]*)*",
    re.MULTILINE | re.IGNORECASE,
)
_DASHES = re.compile(r"^[ \t]*-{3,}", re.MULTILINE)
BMCP_HEAD = re.compile(
    r"\bm\s*=\s*([^\s,;]+)[\s,;]+n\s*=\s*([^\s,;]+)[\s,;]+knapsack\s+size\s*=\s*([^\s;]+)",
    re.IGNORECASE,
)
_HEADING = re.compile(r"^[ \t]*([^\W\d]{3}.*)", re.MULTILINE)
# The published files spell the last heading "Relation matix".
_SECTIONS = {
    "the weight of the items": r"weights?\s+of\b.*\bitems",
    "the profit of the elements": r"profits?\s+of\b.*\belements",
    "the relation matrix": r"relation|matr?ix",
}
_SET_UNION = re.compile(r"profits?\s+of\b.*\bitems|weights?\s+of\b.*\belements", re.IGNORECASE)


def knapsack(text: str, reading: Reading) -> Columns:
    """n and the capacity, in either order; n lines "value size"; perhaps a 0/1 solution."""
    cursor, widths = Cursor(text), list(map(len, rows(text)))
    if widths[:1] != [2] and widths[:2] != [1, 1]:
        found = shown(" ".join(next(rows(text), [])))
        raise CountError(f"{cursor.at(0)}: expected n and the capacity, but found {found}")
    first, second = islice(words(text), 2)
    body = widths[3 - widths[0] :]
    last = text.rstrip().rpartition("\n")[2].split()
    may_be_solution = len(last) == len(body) - 1 and set(last) <= {"0", "1"}
    # A last line of two words may be an item even if it looks like a solution.
    counts = {str(len(body) - may_be_solution), str(len(body)) if len(last) == 2 else ""}
    is_swapped = first not in counts and second in counts
    cursor.take(is_swapped, "the capacity")
    count = cursor.count("the number of items")
    cursor.take(not is_swapped, "the capacity")
    listed = cursor.lines(body, count, "value size")
    has_solution = may_be_solution and count == len(last) and cursor.take(count, "a solution")
    cursor.require_end(f"{count:,} items")
    if has_solution and (first, second) == ("2", "3"):
        raise InputError(
            f"{cursor.at(6)} may be a solution for 2 items, or the last of 3 items for the "
            "capacity 2; remove it, or write the number of items first"
        )
    if has_solution and count == 2:
        reading.notes.append(f"{cursor.at(6)} was taken for a solution, not for a third item")
    reading.layout.append("knapsack")
    if is_swapped:
        reading.layout.append(f"capacity {first} stands before the number of items")
    columns = _additive(cursor, 2, listed, _positions("knapsack", 0, reading))
    capacity = (first, cursor.at(0)) if is_swapped else (second, cursor.at(1))
    return _with_numbers(columns, reading, *capacity)


def jooken(text: str, reading: Reading) -> Columns:
    """n; n lines "id value size"; the capacity. Like all unnamed items, these count from 1."""
    cursor, widths = Cursor(text), list(map(len, rows(text)))
    count = cursor.count("the number of items")
    if widths[0] != 1:
        raise CountError(f"{cursor.at(0)}: expected only the number of items")
    listed = cursor.lines(widths[1:], count, "id value size")
    capacity = cursor.word(f"the capacity, after the {count:,} items that were promised")
    cursor.require_end(f"{count:,} items")
    reading.layout.append("jooken")
    columns = _additive(cursor, 1, listed, _positions("jooken", 1, reading))
    return _with_numbers(columns, reading, capacity, cursor.at(len(text)))


def pisinger(text: str, reading: Reading) -> Columns:
    """Many of these: a name; lines n, c, z and time; n lines "number,value,size,chosen"; dashes."""
    reading.allow_only("Pisinger's files", "format", "encoding", "pick")
    heads = list(PISINGER_HEAD.finditer(text))
    if not heads:
        raise InputError("expected an instance's name, then lines such as 'n 50' and 'c 995'")
    # An instance with a damaged head would shift the numbers of those after it.
    starts = [0, *(head.end() for head in heads)]
    ends = [*(head.start() for head in heads), len(text)]
    for start, end in zip(starts, ends, strict=True):
        if dashes := list(_DASHES.finditer(text, start, end))[bool(start) :]:
            raise InputError(
                f"line {line_at(text, dashes[0].start())}: the instance that ends here has no "
                "name, or no line n or c; restore them"
            )
    position = reading.picked([head["name"].strip() for head in heads], "instance")
    head, name = heads[position], heads[position]["name"].strip()
    count = Cursor(head["count"], line_at(text, head.start("count"))).count("n")
    body = re.sub("[,;]", " ", _DASHES.split(text[head.end() : ends[position + 1]])[0])
    cursor = Cursor(body, line_at(text, head.end()))
    listed = cursor.lines(list(map(len, rows(body))), count, "number value size chosen")
    cursor.require_end(f"{count:,} items")
    which = f"instance {position + 1:,} of {len(heads):,}, {shown(name)}"
    reading.layout.extend(["pisinger", which, "value = column 2, size = column 3"])
    columns = _additive(cursor, 0, listed, {"value": 1, "size": 2})
    columns.name = name
    line = line_at(text, head.start("capacity"))
    return _with_numbers(columns, reading, head["capacity"], f"line {line}")


def _additive(cursor: Cursor, start: int, listed: list[list[str]], at: dict[str, int]) -> Columns:
    """The items in the columns `listed`, whose first word is the cursor's word `start`."""

    def locate(role: str, item: int) -> str:
        return f"{cursor.at(start + item * len(listed) + at[role])}, {role}"

    sizes, values = listed[at["size"]], listed[at["value"]]
    return Columns("additive", numbered(len(sizes)), sizes, values, locate=locate)


def _with_numbers(columns: Columns, reading: Reading, capacity: str, place: str) -> Columns:
    """Read the sizes, the values and the capacity with one decimal mark."""
    numerals = Numerals(reading.decimal, chain(columns.sizes, columns.f_data, [capacity]))
    columns.sizes = numerals.column(columns.sizes, columns.place("size"))
    columns.f_data = numerals.column(columns.f_data, columns.place("value"))
    [columns.capacity] = numerals.column([capacity], lambda _: f"{place}, capacity")
    return columns


def _positions(format: str, value: int, reading: Reading) -> dict[str, int]:
    """Where the value and the size stand, which ends a line. Naming one moves the other."""
    reading.allow_only(f"the format {format}", "format", "encoding", "decimal", "columns")
    usual, width = {"value": value, "size": value + 1}, value + 2
    positions = dict(usual)
    for role, choice in reading.columns.items():
        if role not in usual or not 1 <= (number := ordinal(choice) or 0) <= width:
            raise InputError(
                f"--column {role}={choice} does not apply to the format {format}, which has only "
                f"a value and a size, in columns 1 to {width}; write one such as --column size=1"
            )
        positions[role] = number - 1
    if len(reading.columns) == 1 and positions["value"] == positions["size"]:
        positions = {"value": usual["size"], "size": usual["value"]}
    overrule = "" if reading.columns else " (--column overrules that)"
    reading.layout.append(
        f"value = column {positions['value'] + 1}, size = column {positions['size'] + 1}{overrule}"
    )
    return positions


def scp(text: str, reading: Reading) -> Columns:
    """m n; n costs; for each row a count and the columns that cover it."""
    cursor = Cursor(text)
    height, width = cursor.count("the number of rows"), cursor.count("the number of columns")
    costs = cursor.take(width, f"the {width:,} costs")
    covers: list[list[int]] = [[] for _ in costs]
    for row in range(1, height + 1):
        for column in cursor.indices(f"row {row} of {height}", "columns", width):
            covers[column - 1].append(row)
    cursor.require_end(f"{height:,} rows")
    return _set_cover("scp", reading, costs, covers, lambda column: cursor.at(2 + column))


def rail(text: str, reading: Reading) -> Columns:
    """m n; for each column its cost, a count and its rows."""
    cursor = Cursor(text)
    height, width = cursor.count("the number of rows"), cursor.count("the number of columns")
    costs, covers = [], []
    for column in range(1, width + 1):
        costs.append(cursor.word(what := f"column {column}"))
        covers.append(cursor.indices(what, "rows", height))
    cursor.require_end(f"{width:,} columns")

    def at(column: int) -> str:
        return cursor.at(2 + sum(2 + len(cover) for cover in covers[:column]))

    return _set_cover("rail", reading, costs, covers, at)


def _set_cover(format: str, reading: Reading, costs: list[str], covers: Any, at: Place) -> Columns:
    def locate(_: str, column: int) -> str:
        return f"{at(column)}, the cost of column {column + 1:,}"

    reading.allow_only(f"the format {format}", "format", "encoding", "decimal")
    reading.layout.extend([format, "a column is an item, size = its cost, covers = its rows"])
    sizes = Numerals(reading.decimal, costs).column(costs, partial(locate, "size"))
    names = numbered(len(costs))
    return Columns("coverage", names, sizes, covers, locate=locate, has_plain_elements=True)


def bmcp(text: str, reading: Reading) -> Columns:
    """m, n and the capacity; under headings m sizes, n weights, and m rows of n times 0 or 1."""
    reading.allow_only("the format bmcp", "format", "encoding", "decimal")
    if (head := BMCP_HEAD.search(text)) is None:
        raise InputError("expected a line such as 'm=585 n=600 knapsack size=2000'")
    line = line_at(text, head.start())
    count, width = Cursor(head[1], line).count("m"), Cursor(head[2], line).count("n")
    of_sizes, of_weights, matrix = _sections(text, head.end())
    sizes, weights = of_sizes.take(count, "the sizes"), of_weights.take(width, "the profits")
    covers = []
    for _ in range(count):
        if not set(row := matrix.take(width, "the relation matrix")) <= {"0", "1"}:
            at, stray = next((at, word) for at, word in enumerate(row) if word not in ("0", "1"))
            raise InputError(
                f"{matrix.at(matrix.taken - width + at)}: {shown(stray)} is not 0 or 1"
            )
        covers.append(tuple(compress(range(1, width + 1), map("1".__eq__, row))))
    for section in (of_sizes, of_weights, matrix):
        section.require_end(f"{section.taken:,} numbers")
    reading.layout.append("bmcp")
    reading.layout.append(
        f"size = the items' weights, covers = a row of the matrix, over {width:,} elements that "
        "weigh their profits"
    )
    numerals = Numerals(reading.decimal, [*sizes, *weights, head[3]])
    return Columns(
        "coverage",
        numbered(count),
        numerals.column(sizes, of_sizes.at),
        covers,
        dict(enumerate(numerals.column(weights, of_weights.at), start=1)),
        capacity=numerals.column([head[3]], lambda _: f"line {line}, knapsack size")[0],
        locate=lambda _, item: f"{of_sizes.at(item)}, the weight of the items",
        has_plain_elements=True,
    )


def _sections(text: str, start: int) -> list[Cursor]:
    """What stands under each of the three headings of a bmcp file."""
    before, *parts = _HEADING.split(text[start:], len(_SECTIONS))
    headings, bodies = parts[::2], parts[1::2]
    if any(map(_SET_UNION.search, headings)):
        raise UnknownFormatError(
            "it is a set-union knapsack file, whose items have profits and whose elements have "
            "weights, and that is another problem than budgeted maximum coverage"
        )
    first = line_at(text, start + len(before))
    lines = list(accumulate((body.count("\n") for body in bodies), initial=first))
    for at, (what, pattern) in enumerate(_SECTIONS.items()):
        if at >= len(headings):
            raise InputError(f"the file ends before {what}; it seems to be cut off")
        if not re.search(pattern, headings[at], re.IGNORECASE):
            raise InputError(f"line {lines[at]}: expected {what}, but found {shown(headings[at])}")
    return list(map(Cursor, bodies, lines))
