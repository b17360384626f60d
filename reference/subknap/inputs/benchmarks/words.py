"""The blank-separated numbers of a benchmark file, read in one pass."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.source import line_at, lines
from subknap.numbers import shown

_BLANK = re.compile(r"\s")
_WORD = re.compile(r"\S+")
_BLOCK_CHARACTERS = 1 << 18


def words(text: str) -> Iterator[str]:
    """Splits a block at a time, as a list of all words would take many times the file's size."""
    return chain.from_iterable(text[start:end].split() for start, end in _blocks(text))


def rows(text: str) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that has any."""
    return (row for row in enumerate(map(str.split, lines(text)), start=1) if row[1])


def line_of_word(text: str, index: int) -> int:
    """The line of the word at this index, or the last line if there are not that many."""
    for start, end in _blocks(text):
        count = len(text[start:end].split())
        if index < count:
            word = next(islice(_WORD.finditer(text, start, end), index, None))
            return line_at(text, word.start())
        index -= count
    return line_at(text, len(text.rstrip()))


def count(word: str, place: str) -> int:
    """A count that a file announces. Nothing may be allocated on its promise alone."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{place}: expected a whole number from 0, but found {shown(word)}")
    if len(word) > 20 or int(word) > limits.PROMISED_ITEMS:
        raise LimitError(
            f"{place}: {shown(word)} is more than {limits.PROMISED_ITEMS:,}, the limit for a "
            "count in a file; correct it, or use a smaller instance"
        )
    return int(word)


def _blocks(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    while start < len(text):
        blank = _BLANK.search(text, start + _BLOCK_CHARACTERS)
        end = blank.end() if blank else len(text)
        yield start, end
        start = end
