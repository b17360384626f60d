"""From a path or standard input to clean text, however the file was saved."""

import codecs
import io
import os
import re
import sys
import unicodedata
from collections.abc import Iterator
from operator import itemgetter
from typing import IO

from subknap import limits
from subknap.errors import InputError, LimitError
from subknap.inputs.reading import Reading, UnknownFormatError
from subknap.numbers import shown

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
ZIP_SIGNATURE = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save the sheet as CSV or .xlsx",
    rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|.{257}ustar[\0 ]": (
        "an archive, or packed otherwise than once with gzip; unpack it first"
    ),
    rb"PAR1[\0-\x1f]|ARROW1\0": "a Parquet or Arrow file; read it into a frame, and load that",
    rb"\x93NUMPY|\x80[\2-\5]|\x89HDF|MATLAB \d": "a program's own data; use the Python API",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|SQLite format": "a document, picture or database; export CSV",
}
# An accented letter of UTF-8, or a whole word in another alphabet.
_NOT_WESTERN = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|[\x80-\xff]{4}")
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_BLOCK_BYTES = 1 << 20


def read_bytes(source: str | os.PathLike[str]) -> bytes:
    """The content, unpacked if gzip has packed it."""
    data = _stored_bytes(source)
    if not data.startswith(_GZIP):
        return data
    import gzip
    import zlib

    try:
        return _read_bounded(gzip.GzipFile(fileobj=io.BytesIO(data)), " when unpacked")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"gzip cannot unpack it ({error}); it is damaged or cut off") from None


def decoded(data: bytes, reading: Reading) -> str:
    """The text, with \\n between lines."""
    for signature, what in _FOREIGN.items():
        if re.match(signature, data, re.DOTALL):
            raise UnknownFormatError(f"it is {what}")
    # Old DOS programs end a file with Ctrl-Z.
    text = _decode(data, reading.encoding, reading).lstrip("\ufeff").rstrip("\x1a\0")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise (UnknownFormatError if text.count("\0") > 1 else InputError)(
            f"line {line_at(text, text.index(chr(0)))} is binary data and not text; "
            "save it as CSV or JSON, or name its encoding with --encoding"
        )
    if not text or text.isspace():
        raise InputError("the file is empty; `subknap convert example:figure-4 -` shows a sample")
    return text


def composed(text: str) -> str:
    """The text with each accented letter as one character, and without byte-order marks."""
    return unicodedata.normalize("NFC", text.replace("\ufeff", ""))


def tidied(cell: str) -> str:
    """The text of a cell in a workbook or a frame, as it would be read from a CSV file."""
    return composed(cell.replace("\r\n", "\n").replace("\r", "\n")).strip()


def paired(text: str) -> str:
    """The text with each pair of surrogates joined. Escapes write a character beyond U+FFFF so."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def lines(text: str) -> Iterator[str]:
    """The lines with their ends, one at a time."""
    return map(itemgetter(0), _LINE.finditer(text))


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def _stored_bytes(source: str | os.PathLike[str]) -> bytes:
    try:
        if source == "-":
            return _standard_input()
        with open(source, "rb") as stream:
            check_length(os.fstat(stream.fileno()).st_size)
            return _read_bounded(stream)
    except LimitError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"cannot be read ({getattr(error, 'strerror', None) or error}); give the path of a "
            "file, - for standard input, or a built-in that `subknap examples` lists"
        ) from None


def _standard_input() -> bytes:
    if sys.stdin is None or sys.stdin.closed:
        raise OSError("it is closed")
    if hasattr(sys.stdin, "buffer"):
        return _read_bounded(sys.stdin.buffer)
    # In a notebook it has only text.
    data = sys.stdin.read(limits.FILE_BYTES + 1).encode()
    check_length(len(data))
    return data


def _read_bounded(stream: IO[bytes] | io.BufferedIOBase, state: str = "") -> bytes:
    blocks, length = [], 0
    while block := stream.read(_BLOCK_BYTES):
        blocks.append(block)
        length += len(block)
        check_length(length, state)
    return b"".join(blocks)


def check_length(length: int, state: str = "") -> None:
    """Refuse a file of more bytes than the limit."""
    if length > limits.FILE_BYTES:
        raise LimitError(
            f"longer than {limits.FILE_BYTES:,} bytes{state}, the limit for one file; "
            "build the instance in Python instead"
        )


def _decode(data: bytes, encoding: str | None, reading: Reading) -> str:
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
