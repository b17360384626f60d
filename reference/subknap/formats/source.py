"""From a path or standard input to clean text, however the file was saved."""

import codecs
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from operator import itemgetter
from typing import BinaryIO

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.formats.reading import Reading
from subknap.numbers import shown

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTAINERS = {
    b"PK\x03\x04": "a workbook or a zip archive; save the sheet as CSV, or unpack the archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook; save the sheet as CSV",
    b"\x1f\x8b": "compressed with gzip; unpack it first",
}
# An accented letter of UTF-8, or a whole word in another alphabet.
_NOT_WESTERN = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\x80-\xff]{4}")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_BLOCK_BYTES = 1 << 20


def read_text(source: str | os.PathLike[str], encoding: str | None, reading: Reading) -> str:
    """The text with \\n between lines and each accented letter as one character."""
    text = _decode(_read_bytes(source), encoding, reading)
    # Old DOS programs end a file with Ctrl-Z, and joined files have marks in the middle.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise InputError(
            f"line {line_at(text, text.index(chr(0)))}: this is binary data and not text; "
            "save it as CSV or JSON, or name its encoding with --encoding"
        )
    if not text or text.isspace():
        raise InputError("the file is empty; `subknap convert example:figure-4 -` shows a sample")
    return unicodedata.normalize("NFC", text)


def lines(text: str) -> Iterator[str]:
    """The lines with their ends, one at a time."""
    return map(itemgetter(0), _LINE.finditer(text))


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _read_bytes(source: str | os.PathLike[str]) -> bytes:
    try:
        if source == "-":
            return _read_bounded(sys.stdin.buffer)
        with open(source, "rb") as stream:
            _check_length(os.fstat(stream.fileno()).st_size)
            return _read_bounded(stream)
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror}); give the path of a file, - for standard input, "
            "or a built-in that `subknap examples` lists"
        ) from None


def _read_bounded(stream: BinaryIO) -> bytes:
    blocks, length = [], 0
    while block := stream.read(_BLOCK_BYTES):
        blocks.append(block)
        length += len(block)
        _check_length(length)
    return b"".join(blocks)


def _check_length(length: int) -> None:
    if length > limits.FILE_BYTES:
        raise LimitError(
            f"longer than {limits.FILE_BYTES:,} bytes, the limit for one file; "
            "build the instance in Python instead"
        )


def _decode(data: bytes, encoding: str | None, reading: Reading) -> str:
    for signature, what in _CONTAINERS.items():
        if data.startswith(signature):
            raise InputError(f"this is {what}")
    known = encoding or _evident_encoding(data)
    try:
        return data.decode(known or "utf-8")
    except LookupError:
        raise InputError(
            f"encoding: {shown(encoding)} is not a text encoding; try utf-8 or cp1252"
        ) from None
    except UnicodeError as error:
        start = getattr(error, "start", 0)
    line = data.count(b"\n", 0, start) + 1
    if known is None and not _NOT_WESTERN.search(data):
        try:
            text = data.decode("cp1252")
        except UnicodeError:
            pass
        else:
            reading.notes.append(
                f"line {line} is not UTF-8, so the file was read as Windows-1252; "
                "if names look wrong, pass --encoding"
            )
            return text
    raise InputError(
        f"line {line}: byte {start + 1} is not valid {known or 'utf-8'}; "
        "save the file as UTF-8, or name its encoding with --encoding"
    )


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte beside each digit and Latin letter.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if abs(even - odd) > min(len(data), 4000) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
