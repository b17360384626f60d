"""Telling the benchmark formats from each other and from a table without a header."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from subknap.building.builders import checked_sizes
from subknap.building.columns import Columns
from subknap.errors import InputError, LimitError
from subknap.inputs.benchmarks import formats
from subknap.inputs.benchmarks.cursor import CountError, rows
from subknap.inputs.reading import Reading, UnknownFormatError
from subknap.inputs.source import lines

# These formats hold nothing but numbers.
_NUMERIC = {
    "knapsack": formats.knapsack,
    "jooken": formats.jooken,
    "scp": formats.scp,
    "rail": formats.rail,
}
# These have words, and are known by their first lines.
_WORDY = {
    "pisinger": (formats.PISINGER_HEAD, formats.pisinger),
    "bmcp": (formats.BMCP_HEAD, formats.bmcp),
}
FORMATS = (*_NUMERIC, *_WORDY)
_COMMENT = re.compile(r"#[^\n]*")
_NUMBERS = re.compile(r"[\s;]*[+-]?[\d.][\d\s;.,/eE+-]*")
_COLUMNS = re.compile(r"[,;\t|]|\b(size|cost|weight|value|profit)s?\b", re.IGNORECASE)
_LINES_SAMPLED = 50
# A file of this length that has the shape and the counts of one format is not tried as another.
_BEYOND_COINCIDENCE = 100_000


def read(text: str, reading: Reading) -> Columns | None:
    """The columns of a benchmark file, or None if the text is to be read as a table."""
    for name, (head, reader) in _WORDY.items():
        if reading.format == name or (not reading.format and head.search(text[:2000])):
            return reader(text, reading)
    text = _COMMENT.sub("", text) if "#" in text else text
    sample = list(filter(str.strip, islice(lines(text), 20 * _LINES_SAMPLED)))
    if not reading.format and not _holds_only_numbers(sample):
        return None
    numbers, title_lines = _without_title(text.replace(";", " "))
    if reading.format:
        # A file begins with a count, so a comma there is no decimal mark.
        numbers = numbers.replace(",", " ") if re.match(r"\s*\d+,", numbers) else numbers
        columns: Columns | None = _NUMERIC[reading.format](numbers, reading)
    else:
        columns = _recognised(numbers, _is_bare_table(sample), reading)
    if title_lines and columns:
        reading.notes.append(f"what stands above line {title_lines + 1} was taken for a title")
    return columns


def _holds_only_numbers(sample: list[str]) -> bool:
    """Whether numbers begin the text, or follow a title that cannot be the header of a CSV file."""
    title = next((i for i, line in enumerate(sample) if _NUMBERS.fullmatch(line)), None)
    if title is None:
        return False
    first, rest = sample[title], sample[title + 1 : title + _LINES_SAMPLED]
    if title == 0:
        # A year may be the title of a CSV file, but a stray word is not its header.
        return not any(re.search(r"[^\W\d]{2}.*[,;\t|].*[^\W\d]{2}", line[:500]) for line in rest)
    is_table = re.search(r"[;|]|,.*,|,\s", first) or _COLUMNS.search(sample[title - 1])
    return not is_table and all(map(_NUMBERS.fullmatch, rest))


def _is_bare_table(sample: list[str]) -> bool:
    """Whether each of the first lines has the same number of one delimiter, and no other blanks."""
    sample = [line.strip() for line in sample[:_LINES_SAMPLED] if _NUMBERS.fullmatch(line)]
    return not any(re.search(r"\d +\d", line) for line in sample) and any(
        len({line.count(mark) for line in sample}) == 1 and mark in sample[0] for mark in ",;\t"
    )


def _without_title(text: str) -> tuple[str, int]:
    """The text with a title blanked out, and the number of lines above the first number if so."""
    start = match.start() if (match := re.search(r"(?m)^[^\S\n]*[+-]?[\d.]", text)) else len(text)
    if not text[:start].strip():
        return text, 0
    count = text.count("\n", 0, start)
    return "\n" * count + text[start:], count


def _recognised(numbers: str, may_be_table: bool, reading: Reading) -> Columns | None:
    """Read the one format whose counts the file bears out, or return None for a table."""
    header, *body = list(islice(rows(numbers), _LINES_SAMPLED)) or [[]]
    likely = _likely_format(header, body)
    # A table's first row may look like a capacity and a count. Naming both columns settles that.
    others = [str(sum(1 for _ in rows(numbers)) - 1)] if len(reading.columns) > 1 else None
    if may_be_table and header[-1:] == others != header[:1]:
        return None
    if len(numbers) > _BEYOND_COINCIDENCE:
        with suppress(CountError):
            return _NUMERIC[likely](numbers, reading)
    faults = {name: _fault(name, numbers, reading) for name in _NUMERIC}
    fitting = [name for name in faults if not isinstance(faults[name], CountError | LimitError)]
    # Counts that fit by chance often leave a size of 0.
    sound = [name for name in fitting if name == likely or faults[name] is None]
    if may_be_table and likely not in sound and (reading.columns or not sound):
        return None
    if len(sound) > 1:
        raise InputError(
            f"the numbers fit the formats {' and '.join(sound)} alike; choose one with --format"
        )
    if not fitting:
        raise _refusal(likely, faults[likely], header, body)
    name = (sound or fitting)[0]
    # A knapsack file with a wrong count may happen to add up as a covering file.
    if name != likely and all(len(row) == 2 for row in rows(numbers)):
        doubt = f"(read as {likely}; if it is {name}, pass --format {name})"
        raise InputError(f"{faults[likely]} {doubt}")
    return _NUMERIC[name](numbers, reading)


def _fault(name: str, numbers: str, reading: Reading) -> InputError | None:
    """What is wrong with the file in this format."""
    trial = replace(reading, notes=[], layout=[])
    try:
        checked_sizes(_NUMERIC[name](numbers, trial), bool(reading.free))
    except InputError as error:
        return error.with_traceback(None)
    return None


def _likely_format(header: list[str], body: list[list[str]]) -> str:
    """A guess from the shape of the first lines, which says whose error to report."""
    if len(header) == 1 and body and len(body[0]) == 3:
        return "jooken"
    if len(header) == 1 or _most(body, lambda row: len(row) == 2):
        return "knapsack"
    return "rail" if _most(body, lambda row: row[1:2] == [str(len(row) - 2)]) else "scp"


def _refusal(name: str, fault: object, header: list[str], body: list[list[str]]) -> InputError:
    """The error for a file of no format. It names a fault only if the file is much like one."""
    overrule = f"(read as {name}; --format overrules that)"
    if isinstance(fault, LimitError) and len(header) <= 2:
        return LimitError(f"{fault} {overrule}")
    is_alike = len(header) <= 2 or not body
    if name == "knapsack" and len(header) == 2:
        capacity = max(map(_magnitude, header))
        is_alike = _most(body, lambda row: _magnitude(row[-1]) < capacity)
    if not is_alike:
        return UnknownFormatError(
            "write the items as a CSV file with a header such as name,size,covers, or name the "
            "format with --format to see where the file departs from it"
        )
    cause = str(fault).partition("; correct")[0]
    return UnknownFormatError(f"if it is damaged, then {cause} {overrule}")


def _most(body: list[list[str]], fits: Callable[[list[str]], bool]) -> bool:
    return 3 * sum(map(fits, body)) >= 2 * len(body)


def _magnitude(word: str) -> float:
    digits = re.match(r"\d{0,300}", word, re.ASCII)
    return float(digits[0] or 0) if digits else 0
