"""Telling the four benchmark formats apart. Each holds nothing but numbers."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from subknap.errors import InputError, LimitError
from subknap.inputs import tables
from subknap.inputs.benchmarks import words
from subknap.inputs.benchmarks.covering import read_rail, read_scp
from subknap.inputs.benchmarks.knapsack import read_jooken, read_knapsack
from subknap.inputs.reading import Reading, UnknownFormatError
from subknap.inputs.source import lines
from subknap.instance import Instance

_LAYOUTS = {"knapsack": read_knapsack, "jooken": read_jooken, "scp": read_scp, "rail": read_rail}
_COMMENT = re.compile(r"#[^\n]*")
_NUMBERS = re.compile(r"[\s;]*[+-]?[\d.][\d\s;.,/eE+-]*")
_COLUMNS = re.compile(r"[,;\t|]|\b(size|cost|weight|value|profit)s?\b", re.IGNORECASE)
_LINES_SAMPLED = 50
# A file of this length that has the shape and the counts of one format is not tried as another.
_BEYOND_COINCIDENCE = 100_000


def holds_only_numbers(text: str) -> bool:
    """Whether numbers begin the text, or follow a title that cannot be the header of a CSV file."""
    sample = list(filter(str.strip, islice(lines(_uncommented(text)), 20 * _LINES_SAMPLED)))
    title = next((i for i, line in enumerate(sample) if _NUMBERS.fullmatch(line)), None)
    if title is None:
        return False
    first, rest = sample[title], sample[title + 1 : title + _LINES_SAMPLED]
    if title == 0:
        # A year may be the title of a CSV file, but a stray word is not its header.
        return not any(re.search(r"[^\W\d]{2}.*[,;\t|].*[^\W\d]{2}", line[:500]) for line in rest)
    is_table = re.search(r"[;|]|,.*,|,\s", first) or _COLUMNS.search(sample[title - 1])
    return not is_table and all(map(_NUMBERS.fullmatch, rest))


def read_any(text: str, reading: Reading) -> Instance:
    """Read the file in the one format whose counts it bears out, or as a table without a header."""
    titled = replace(reading, notes=[])
    numbers = _numbers_only(text, titled)
    likely = _likely_format(numbers)
    found: dict[str, tuple[Instance, Reading]] = {}
    faults: dict[str, InputError] = {}
    # The formats whose counts are right. A reader gives its account as soon as it knows that.
    fitting = []
    for name in dict.fromkeys([likely, *_LAYOUTS]):
        if likely in fitting and len(numbers) > _BEYOND_COINCIDENCE:
            break
        attempt = replace(reading, notes=list(titled.notes), account=[])
        try:
            found[name] = _LAYOUTS[name](numbers, attempt), attempt
        except InputError as error:
            faults[name] = error.with_traceback(None)
        fitting += attempt.account[:1]
    if likely not in fitting and _is_bare_table(text) and (reading.columns or not found):
        return tables.read_csv(text, reading)
    if len(found) > 1:
        raise InputError(
            f"the numbers fit the formats {' and '.join(found)} alike; choose one with --format"
        )
    if not found:
        name = next(iter(fitting), likely)
        raise _refusal(name, faults[name], numbers, bool(fitting))
    [(name, (instance, attempt))] = found.items()
    # A knapsack file with a wrong count may happen to add up as a covering file.
    if name != likely and all(len(row) == 2 for _, row in words.rows(numbers)):
        doubt = f"(read as {likely}; if it is {name}, pass --format {name})"
        raise InputError(f"{faults[likely]} {doubt}")
    reading.notes.extend(attempt.notes)
    reading.account.extend(attempt.account)
    return instance


def _refusal(name: str, fault: InputError, numbers: str, fits: bool) -> InputError:
    """Only a file that is much like one format is told what is wrong with it as such."""
    overrule = f"(read as {name}; --format overrules that)"
    header, *body = [row for _, row in islice(words.rows(numbers), _LINES_SAMPLED)] or [[]]
    if fits or (isinstance(fault, LimitError) and len(header) <= 2):
        return type(fault)(f"{fault} {overrule}")
    is_alike = len(header) <= 2 or not body
    if name == "knapsack" and len(header) == 2:
        roomy = [_magnitude(row[-1]) < _magnitude(header[1]) for row in body]
        is_alike = 3 * sum(roomy) >= 2 * len(roomy)
    if not is_alike:
        return UnknownFormatError(
            "write the items as a CSV file with a header such as name,size,covers, or name the "
            "format with --format to see where the file departs from it"
        )
    cause = str(fault).partition("; correct")[0]
    return UnknownFormatError(f"if it is damaged, then {cause} {overrule}")


def _magnitude(word: str) -> float:
    digits = re.match(r"\d{0,300}", word, re.ASCII)
    return float(digits[0] or 0) if digits else 0


def _is_bare_table(text: str) -> bool:
    """Whether each of the first lines has the same number of one delimiter, and no other blanks."""
    sample = list(islice(filter(None, map(str.strip, lines(_uncommented(text)))), _LINES_SAMPLED))
    sample = [line for line in sample if _NUMBERS.fullmatch(line)]
    return any(
        len({line.count(mark) for line in sample}) == 1
        and mark in sample[0]
        and not any(re.search(r"\d +\d", line) for line in sample)
        for mark in ",;\t"
    )


def _read_as(name: str, text: str, reading: Reading) -> Instance:
    numbers = _numbers_only(text, reading)
    # A file begins with a count, so a comma there is no decimal mark.
    if re.match(r"\s*\d+,", numbers):
        numbers = numbers.replace(",", " ")
    return _LAYOUTS[name](numbers, reading)


READERS: dict[str, Callable[[str, Reading], Instance]] = {
    name: partial(_read_as, name) for name in _LAYOUTS
}


def _uncommented(text: str) -> str:
    return _COMMENT.sub("", text) if "#" in text else text


def _numbers_only(text: str, reading: Reading) -> str:
    """Without comments and a title. The lines keep their numbers."""
    text = _uncommented(text).replace(";", " ")
    start = skipped = 0
    for line in lines(text):
        if re.match(r"\s*[+-]?[\d.]", line):
            break
        start, skipped = start + len(line), skipped + 1
    if text[:start].strip():
        reading.notes.append(f"what stands above line {skipped + 1} was taken for a title")
        return "\n" * skipped + text[start:]
    return text


def _likely_format(text: str) -> str:
    """A guess from the shape of the first lines, which says whose error to report."""
    header, *body = [row for _, row in islice(words.rows(text), _LINES_SAMPLED)] or [[]]

    def most(fits: Callable[[list[str]], bool]) -> bool:
        return 3 * sum(map(fits, body)) >= 2 * len(body)

    if len(header) == 1 and body and len(body[0]) == 3:
        return "jooken"
    if len(header) == 1 or most(lambda row: len(row) == 2):
        return "knapsack"
    return "rail" if most(lambda row: row[1:2] == [str(len(row) - 2)]) else "scp"
