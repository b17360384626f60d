"""The budgeted maximum coverage benchmark of Li, Wei, Hao and He."""

import re
from collections.abc import Callable
from itertools import compress, islice

from subknap.errors import InputError
from subknap.inputs.benchmarks import words
from subknap.inputs.numerals import Numerals
from subknap.inputs.reading import Reading, UnknownFormatError, numbered
from subknap.inputs.source import line_at
from subknap.instance import Instance
from subknap.numbers import non_negative, positive, shown
from subknap.objectives.coverage import Coverage

_HEAD = re.compile(
    r"\bm\s*=\s*([^\s,;]+)[\s,;]+n\s*=\s*([^\s,;]+)[\s,;]+knapsack\s+size\s*=\s*([^\s;]+)",
    re.IGNORECASE,
)
_HEADING = re.compile(r"^[ \t]*[^\W\d]{3}.*", re.MULTILINE)
# The published files spell the last heading "Relation matix".
_SECTIONS = {
    "the weight of the items": re.compile(r"weights?\s+of\b.*\bitems", re.IGNORECASE),
    "the profit of the elements": re.compile(r"profits?\s+of\b.*\belements", re.IGNORECASE),
    "the relation matrix": re.compile(r"relation|matr?ix", re.IGNORECASE),
}
_SET_UNION = re.compile(r"profits?\s+of\b.*\bitems|weights?\s+of\b.*\belements", re.IGNORECASE)


def recognise(text: str) -> bool:
    return _HEAD.search(text[:2000]) is not None


def read(text: str, reading: Reading) -> Instance:
    """m, n and the capacity; under headings m sizes, n weights, and m rows of n times 0 or 1."""
    reading.allow_only("the format bmcp", "format", "encoding", "decimal")
    head = _HEAD.search(text)
    if head is None:
        raise InputError("expected a line such as 'm=585 n=600 knapsack size=2000'")
    at_head = f"line {line_at(text, head.start())}"
    items, elements = words.count(head[1], f"{at_head}, m"), words.count(head[2], f"{at_head}, n")
    sizes, weights, matrix = _sections(text, head.end(), [items, elements, items * elements])
    numerals = Numerals(reading.decimal, [*sizes.words(), *weights.words(), head[3]])
    named = numbered(numerals.column(sizes.words(), positive, sizes.place))
    weighed = numerals.column(weights.words(), non_negative, weights.place)
    entries, covers = words.words(matrix.text), []
    for item in range(items):
        row = list(islice(entries, elements))
        if not set(row) <= {"0", "1"}:
            at, stray = next((at, word) for at, word in enumerate(row) if word not in ("0", "1"))
            raise InputError(f"{matrix.place(item * elements + at)}: {shown(stray)} is not 0 or 1")
        covers.append(tuple(compress(range(1, elements + 1), map("1".__eq__, row))))
    reading.account.extend(
        [
            "bmcp",
            f"size = the items' weights, covers = a row of the matrix, over {elements:,} elements "
            "that weigh their profits",
        ]
    )
    return Instance.around(
        named,
        Coverage(tuple(covers), dict(enumerate(weighed, start=1))),
        capacity=numerals.number(head[3], non_negative, f"{at_head}, knapsack size"),
    )


class _Section:
    def __init__(self, what: str, line: int, text: str) -> None:
        self.text = text
        self.place: Callable[[int], str] = lambda position: (
            f"line {line - 1 + words.line_of_word(text, position)}, {what}"
        )

    def words(self) -> list[str]:
        return self.text.split()


def _sections(text: str, start: int, counts: list[int]) -> list[_Section]:
    headings = list(islice(_HEADING.finditer(text, start), len(_SECTIONS) + 1))
    if any(_SET_UNION.search(heading[0]) for heading in headings):
        raise UnknownFormatError(
            "it is a set-union knapsack file, whose items have profits and whose elements have "
            "weights, and that is another problem than budgeted maximum coverage"
        )
    ends = [*(heading.start() for heading in headings[1:]), len(text)]
    sections = []
    for position, ((what, pattern), count) in enumerate(
        zip(_SECTIONS.items(), counts, strict=True)
    ):
        if position >= len(headings):
            raise InputError(f"the file ends before {what}; it seems to be cut off")
        heading = headings[position]
        line = line_at(text, heading.start())
        if not pattern.search(heading[0]):
            raise InputError(f"line {line}: expected {what}, but found {shown(heading[0])}")
        sections.append(_Section(what, line, text[heading.end() : ends[position]]))
        if (found := sum(1 for _ in words.words(sections[-1].text))) != count:
            raise InputError(
                f"line {line}: {what} has {found:,} numbers, where m and n promise {count:,}; "
                "the file is cut off, or a count is wrong"
            )
    if len(headings) > len(sections):
        raise InputError(
            f"line {line_at(text, headings[-1].start())}: {shown(headings[-1][0])} follows the "
            "matrix; keep one instance in a file"
        )
    return sections
