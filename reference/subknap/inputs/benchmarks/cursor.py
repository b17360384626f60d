"""One pass over the blank-separated words of a benchmark file."""

import re
from collections.abc import Iterator
from itertools import chain, filterfalse, islice

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.source import lines
from subknap.numbers import shown

_BLANK = re.compile(r"\s")
_BLOCK_CHARACTERS = 1 << 18


class CountError(InputError):
    """What follows a count does not bear it out, so the file may have another format."""


def rows(text: str) -> Iterator[list[str]]:
    """The words of each line that has any."""
    return filter(None, map(str.split, lines(text)))


def words(text: str) -> Iterator[str]:
    """Splits a block at a time, as a list of all words would take many times the file's size."""
    return chain.from_iterable(map(str.split, _blocks(text)))


def _blocks(text: str) -> Iterator[str]:
    start = 0
    while start < len(text):
        blank = _BLANK.search(text, start + _BLOCK_CHARACTERS)
        yield text[start : (start := blank.end() if blank else len(text))]


class Cursor:
    """Takes the words of a text in turn, and counts them so that an error can find its line."""

    def __init__(self, text: str, first_line: int = 1) -> None:
        self.text, self.taken = text, 0
        self._first_line, self._words = first_line, words(text)
        self._indices: dict[str, int] = {}

    def at(self, position: int) -> str:
        """The line of the word at this position, or the last line if there are not that many."""
        line = self._first_line
        for block in _blocks(self.text.rstrip()):
            if position < (count := len(block.split())):
                before = block[: -len(block.split(None, position)[-1])]
                return f"line {line + before.count(chr(10))}"
            position, line = position - count, line + block.count("\n")
        return f"line {line}"

    def take(self, count: int, what: str) -> list[str]:
        taken = list(islice(self._words, count))
        self.taken += len(taken)
        if len(taken) < count:
            raise self.cut_off(f"{'within' if taken else 'before'} {what}")
        return taken

    def word(self, what: str) -> str:
        for word in self._words:
            self.taken += 1
            return word
        raise self.cut_off(f"before {what}")

    def count(self, what: str) -> int:
        """A count that the file announces. Nothing may be allocated on its promise alone."""
        if (word := self.word(what)) in self._indices:
            return self._indices[word]
        if not (word.isascii() and word.isdigit()):
            raise CountError(
                f"{self.at(self.taken - 1)}, {what}: expected a whole number from 0, but found "
                f"{shown(word)}"
            )
        if len(word) > 20 or int(word) > limits.PROMISED_ITEMS:
            raise LimitError(
                f"{self.at(self.taken - 1)}, {what}: {shown(word)} is more than "
                f"{limits.PROMISED_ITEMS:,}, the limit for a count in a file; correct it, or use "
                "a smaller instance"
            )
        return int(word)

    def indices(self, what: str, members: str, last: int) -> tuple[int, ...]:
        """A count, and that many numbers from 1 to `last`. Each word is checked only once."""
        listed = self.take(self.count(what), what)
        for word in filterfalse(self._indices.__contains__, listed):
            if not (
                word.isascii() and word.isdigit() and len(word) <= 20 and 0 < int(word) <= last
            ):
                raise CountError(
                    f"{self.at(self.taken - len(listed) + listed.index(word))}: {what} lists "
                    f"{shown(word)}, but the {members} run from 1 to {last:,}; correct it, or a "
                    "count before it"
                )
            self._indices[word] = int(word)
        return tuple(map(self._indices.__getitem__, listed))

    def lines(self, widths: list[int], count: int, layout: str) -> list[list[str]]:
        """The columns of `count` lines of this layout. `widths` counts the words of each line."""
        width = len(layout.split())
        if set(widths[:count]) - {width}:
            item = next(item for item, found in enumerate(widths) if found != width)
            self.take(item * width, "")
            raise CountError(
                f"{self.at(self.taken)}: expected {layout!r} for item {item + 1:,} of {count:,}, "
                f"but found {shown(' '.join(self.take(widths[item], '')))}; correct this line or "
                "the count"
            )
        if len(widths) < count:
            raise self.cut_off(f"after {len(widths):,} of the {count:,} items that were promised")
        listed = self.take(count * width, "the items")
        return [listed[column::width] for column in range(width)]

    def require_end(self, promise: str) -> None:
        if (word := next(self._words, None)) is not None:
            raise CountError(
                f"{self.at(self.taken)}: {shown(word)} follows the {promise} that were "
                "promised; correct the count, or remove what is too much"
            )

    def cut_off(self, where: str) -> CountError:
        return CountError(
            f"{self.at(len(self.text))}: the file ends {where}; it is cut off, or a count is wrong"
        )
